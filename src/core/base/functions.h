/* Elementary functions at any width, to about a float's last digits. Each passes a NaN on. */
#ifndef STEER_FUNCTIONS_H
#define STEER_FUNCTIONS_H

#include "vec.h"

#define ALL_WHOLE 8388608.0f /* floats from here up have no fraction */

INLINE mask no_more(wide a, wide b) { return either(below(a, b), equal(a, b)); }
INLINE wide negated_if(mask m, wide a) { return pick(m, -a, a); }

INLINE wide floor_of(wide a) {
  wide nearest = negated_if(below(a, splat(0)), (magnitude(a) + ALL_WHOLE) - ALL_WHOLE);
  return pick(below(magnitude(a), splat(ALL_WHOLE)), nearest - keep(below(a, nearest), splat(1)), a);
}

/* With the sign of b, as in Lua. The quotient may round across a whole number, which is then made good. */
INLINE wide modulo_of(wide a, wide b) {
  wide times = floor_of(a / b),
       rest = a - keep(invert(equal(times, splat(0))), times * b); /* b may be infinite */
  rest = pick(below(negated_if(below(b, splat(0)), rest), splat(0)), rest + b, rest);
  return pick(below(magnitude(rest), magnitude(b)), rest, rest - b);
}

/* Whole turns go in two parts, of which the first is exact (Cody and Waite 1980). */
INLINE wide turns_of(wide angle) {
  wide whole = rounded(angle * (float)(0.5 / PI));
  return ((angle - whole * 6.28125f) - whole * (float)(2 * PI - 6.28125)) * (float)(0.5 / PI);
}

INLINE wide arctangent_of(wide y, wide x) {
  const float root_3 = 1.7320508f;
  mask steep = above(magnitude(y), magnitude(x));
  wide t = pick(steep, magnitude(x), magnitude(y)) / pick(steep, magnitude(y), magnitude(x));
  mask folds = above(t, splat(2 - root_3));
  t = pick(folds, (t * root_3 - 1.0f) / (t + root_3), t);
  wide s = t * t;
  wide angle =
      keep(folds, splat((float)(PI / 6))) +
      t * (1.0f + s * (-1.0f / 3 + s * (1.0f / 5 + s * (-1.0f / 7 + s * (1.0f / 9 - s * (1.0f / 11))))));
  angle = pick(steep, (float)(PI / 2) - angle, angle);
  angle = negated_if(below(y, splat(0)), pick(below(x, splat(0)), (float)PI - angle, angle));
  return keep(invert(both(equal(x, splat(0)), equal(y, splat(0)))), angle);
}

/* For a whole n from -126 to 127. */
INLINE wide power_of_two(wide n) { return from_bits((bits_of(n + 12582912.0f) + 127U) << 23); }

INLINE wide exponential_of(wide a) {
  wide x = clamp(a, -104, 89), doublings = rounded(x * (float)(1 / LN_2)), half = rounded(doublings * 0.5f);
  x = (x - doublings * 0.693359375f) - doublings * (float)(LN_2 - 0.693359375);
  wide series = splat(1);
  for (int n = 7; n > 0; n--) series = 1.0f + series * (x * (1.0f / (float)n));
  return pick(equal(a, a), series * power_of_two(half) * power_of_two(doublings - half), a);
}

INLINE wide logarithm_of(wide a) {
  mask subnormal = below(a, splat(FLT_MIN));
  wide_bits bits =
      bits_of(pick(subnormal, a * ALL_WHOLE, a)) + (0x3F800000U - 0x3F3504F3U); /* from root 1/2 */
  wide doublings = to_wide(bits >> 23) - 127.0f - keep(subnormal, splat(23)),
       mantissa = from_bits((bits & 0x7FFFFFU) + 0x3F3504F3U), t = (mantissa - 1.0f) / (mantissa + 1.0f),
       s = t * t;
  wide logarithm = doublings * (float)LN_2 +
                   t * (2.0f + s * (2.0f / 3 + s * (2.0f / 5 + s * (2.0f / 7 + s * (2.0f / 9)))));
  return pick(both(positive(a), below(a, splat(INFINITY))), logarithm,
              pick(equal(a, splat(0)), splat(-INFINITY), root(a)));
}

/* Small whole powers are products, so that 2^3 is 8. */
INLINE wide power_of(wide base, wide exponent) {
  mask whole = equal(exponent, floor_of(exponent)),
       small = both(whole, below(magnitude(exponent), splat(64)));
  wide_bits bits = bits_of(keep(small, magnitude(exponent)) + ALL_WHOLE);
  wide product = splat(1), square = base;
  for (uint32_t bit = 1; bit < 64; bit *= 2) {
    product = pick(has(bits, bit), product * square, product);
    square *= square;
  }
  product = pick(below(exponent, splat(0)), 1.0f / product, product);
  if (!any(invert(small))) return product;
  wide power = exponential_of(exponent * logarithm_of(pick(whole, magnitude(base), base)));
  return pick(
      small, product,
      negated_if(both(below(base, splat(0)), above(exponent * 0.5f, floor_of(exponent * 0.5f))), power));
}

#endif
