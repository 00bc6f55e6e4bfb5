/* libm's exponential differs between platforms in the last bit. This uses only + - * / and ldexp. */
#include "vec.h"

double steer_exp(double power) {
  static const double ln_2_head = 0.6931471803691238, ln_2_tail = 1.9082149292705877e-10;
  if (!(fabs(power) < 750)) return power > 0 ? HUGE_VAL : power < 0 ? 0 : power;
  double doublings = floor(power / LN_2 + 0.5), x = (power - doublings * ln_2_head) - doublings * ln_2_tail;
  double series = 1;
  for (int n = 14; n > 0; n--) series = 1 + series * (x / n);
  return ldexp(series, (int)doublings);
}
