/* Clang has flags that overrule base/floats.h and define no macro, such as -ffp-contract=fast. So each kernel
 * tries a few sums in two ways: as the compiler likes, and through volatiles, which it must leave alone. */
#ifndef STEER_PROBE_H
#define STEER_PROBE_H

#include "base/wide/wide.h"

INLINE float opaque(float value) {
  volatile float kept = value;
  return kept;
}

INLINE bool is_exactly(float a, float b) { return memcmp(&a, &b, sizeof a) == 0; } /* NOLINT: -0 is not 0 */

static bool computes_as_written(void) {
  const float odd = 1.0f + 1.0f / 4096, big = 12582912.0f;
  const bool unfused = is_exactly(opaque(odd) * opaque(odd) - opaque(1), opaque(opaque(odd) * odd) - 1);
  const bool in_order = is_exactly(opaque(odd) + big - big, opaque(opaque(odd) + big) - big);
  const bool divides = is_exactly(opaque(5) / 3, opaque(5) / opaque(3));
  const bool signs_zero = is_exactly(opaque(-0.0f) + 0, opaque(-0.0f) + opaque(0));
  return unfused && in_order && divides && signs_zero && isnan(opaque(NAN)) && isinf(opaque(INFINITY));
}

#endif
