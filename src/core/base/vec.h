/* 2D vectors at any width. With one lane a wide_vec is a steer_vec. */
#ifndef STEER_VEC_H
#define STEER_VEC_H

#include "base/wide/wide.h"

#define PI 3.14159265358979323846
#define LN_2 0.69314718055994530942
#define TINY 1e-15f   /* a length below this has no direction */
#define ENDLESS 1e15f /* above any length, but safe to square */
#define FAR 1e30f     /* above any squared distance */

INLINE wide_vec splat_vec(steer_vec v) { return (wide_vec){splat(v.x), splat(v.y)}; }
INLINE wide_vec zero_vec(void) { return (wide_vec){splat(0), splat(0)}; }
INLINE steer_vec lane_vec(wide_vec v, int lane) { return (steer_vec){LANE(v.x, lane), LANE(v.y, lane)}; }
INLINE void set_lane(wide_vec *v, int lane, steer_vec value) {
  LANE(v->x, lane) = value.x;
  LANE(v->y, lane) = value.y;
}

INLINE wide_vec plus(wide_vec a, wide_vec b) { return (wide_vec){a.x + b.x, a.y + b.y}; }
INLINE wide_vec minus(wide_vec a, wide_vec b) { return (wide_vec){a.x - b.x, a.y - b.y}; }
INLINE wide_vec negated(wide_vec a) { return (wide_vec){-a.x, -a.y}; }
INLINE wide_vec scaled(wide_vec a, wide by) { return (wide_vec){a.x * by, a.y * by}; }
INLINE wide_vec plus_scaled(wide_vec a, wide_vec b, wide by) { return plus(a, scaled(b, by)); }
INLINE wide dot(wide_vec a, wide_vec b) { return a.x * b.x + a.y * b.y; }
INLINE wide cross(wide_vec a, wide_vec b) { return a.x * b.y - a.y * b.x; }
INLINE wide length(wide_vec a) { return root(dot(a, a)); }
/* A quarter turn from +x toward +y. */
INLINE wide_vec sideways(wide_vec a) { return (wide_vec){-a.y, a.x}; }
/* Turned by the angle of the unit vector `by`. */
INLINE wide_vec turned(wide_vec a, wide_vec by) {
  return (wide_vec){a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x};
}

INLINE wide_vec pick_vec(mask m, wide_vec a, wide_vec b) {
  return (wide_vec){pick(m, a.x, b.x), pick(m, a.y, b.y)};
}
INLINE wide_vec keep_vec(mask m, wide_vec a) { return (wide_vec){keep(m, a.x), keep(m, a.y)}; }
INLINE wide_vec add_vec_if(mask m, wide_vec sum, wide_vec a) {
  return (wide_vec){add_if(m, sum.x, a.x), add_if(m, sum.y, a.y)};
}
INLINE wide_vec add_finite_vec_if(mask m, wide_vec sum, wide_vec a) {
  return (wide_vec){add_finite_if(m, sum.x, a.x), add_finite_if(m, sum.y, a.y)};
}
INLINE wide_vec clamp_vec(wide_vec a, float most) {
  return (wide_vec){clamp(a.x, -most, most), clamp(a.y, -most, most)};
}

INLINE mask has_direction(wide_vec a) { return above(dot(a, a), splat(TINY * TINY)); }
/* a / b, finite even where b is 0. */
INLINE wide ratio(wide a, wide b) { return a / at_least(b, TINY); }
INLINE wide_vec unit_or(wide_vec a, wide_vec fallback) {
  return pick_vec(has_direction(a), scaled(a, ratio(splat(1), length(a))), fallback);
}
INLINE wide_vec unit(wide_vec a) { return unit_or(a, zero_vec()); }
INLINE wide_vec truncated(wide_vec a, wide most) {
#if LANES == 1
  if (!(dot(a, a) > most * most)) return a;
#endif
  return scaled(a, pick(above(dot(a, a), most * most), ratio(most, length(a)), splat(1)));
}

/* The sine of an angle in whole turns, to about 1e-7. */
INLINE wide sine_of_turns(wide turns) {
  wide t = turns - rounded(turns);
  t = greater(lesser(t, 0.5f - t), -0.5f - t) * (float)(2 * PI);
  wide s = t * t;
  return t * (1.0f +
              s * (-1.0f / 6 +
                   s * (1.0f / 120 + s * (-1.0f / 5040 + s * (1.0f / 362880 + s * (-1.0f / 39916800.0f))))));
}
INLINE wide_vec direction_of_turns(wide turns) {
  return (wide_vec){sine_of_turns(turns + 0.25f), sine_of_turns(turns)};
}
INLINE wide_vec direction_of(wide angle) { return direction_of_turns(angle * (float)(0.5 / PI)); }

INLINE wide_bits scrambled(wide_bits x) {
  x = (x ^ x >> 16) * 0x7FEB352DU;
  x = (x ^ x >> 15) * 0x846CA68BU;
  return x ^ x >> 16;
}
/* From 0 up to 1. */
INLINE wide fraction_of(wide_bits bits) { return to_wide(bits >> 8) * (1.0f / 16777216); }
/* A way for each slot to go when nothing else tells it apart; the golden ratio spreads them evenly. */
INLINE wide_vec own_direction(wide_bits slot) { return direction_of_turns(fraction_of(slot * 0x9E3779B9U)); }

/* The short way round a world that wraps. */
INLINE wide_vec folded(wide_vec offset, steer_vec size) {
  return (wide_vec){offset.x - size.x * rounded(offset.x * (1 / size.x)),
                    offset.y - size.y * rounded(offset.y * (1 / size.y))};
}

#endif
