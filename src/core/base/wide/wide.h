/* `wide` is LANES floats that take the C operators; with one lane it is a plain float.
 * Every operation here rounds as IEEE 754 says, so all widths give the same bits. */
#ifndef STEER_WIDE_H
#define STEER_WIDE_H

#include "base/compiler.h"
#include "base/floats.h"
#include "steer.h"

#include <math.h>
#include <string.h>

#ifndef LANES
#define LANES 1
#endif

#ifdef HAS_GNU_C
#ifdef __OPTIMIZE__
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static inline /* unoptimized, every inlined copy would keep its own stack slots */
#endif
#define APART static __attribute__((noinline))
#define SELDOM APART /* or it would be worked out ahead, in case it is needed */
#define PREFETCH(address) __builtin_prefetch(address)
#define UNROLL_TWICE _Pragma("GCC unroll 2")
#define UNROLL_FULLY _Pragma("GCC unroll 8") /* a loop of up to so many turns */
/* A short loop is vectorized only if it is not unrolled first. */
#define SIDE_BY_SIDE _Pragma("GCC unroll 1")
#else
#define INLINE static inline
#define APART static
#define SELDOM static
#define PREFETCH(address) ((void)(address))
#define SIDE_BY_SIDE
#define UNROLL_TWICE
#define UNROLL_FULLY
#endif

/* Fetches a cache line for writing. A plain fetch of one that another core holds leaves it shared, and the
 * write then waits for a second trip, which is long between dies. */
#if defined(HAS_GNU_C) && defined(__x86_64__)
#define CLAIM(address) __asm__("prefetchw %0" : : "m"(*(const char *)(address)))
#elif defined(HAS_GNU_C)
#define CLAIM(address) __builtin_prefetch(address, 1)
#else
#define CLAIM(address) ((void)(address))
#endif

enum { QUAD_SIZE = 4 * sizeof(float) };

#if LANES == 1
#include "scalar.h"
#else
typedef float wide __attribute__((vector_size(LANES * 4)));
typedef uint32_t wide_bits __attribute__((vector_size(LANES * 4)));
typedef struct {
  wide x, y;
} wide_vec;
typedef struct {
  wide a, b, c, d;
} wide_quad;
#define LANE(value, lane) ((value)[lane])
#define QUAD_AT(row, offset) ((float *)(void *)((char *)(row) + (offset)))
INLINE wide to_wide(wide_bits whole) {
  typedef int32_t wide_int __attribute__((vector_size(LANES * 4)));
  return __builtin_convertvector((wide_int)whole, wide);
}
#if LANES == 16
#include "avx512.h"
#elif LANES == 8
#include "avx2.h"
#elif defined(__aarch64__)
#include "neon.h"
#elif defined(__wasm_simd128__)
#include "simd128.h"
#else
#include "sse2.h"
#endif
#endif

#if LANES != 16
/* Each lane's record of four quads. */
INLINE void load_records(void *const rows[LANES], wide_quad quads[4]) {
  for (size_t i = 0; i < 4; i++) quads[i] = load_quads(rows, i * QUAD_SIZE);
}
#endif

/* Subtracting +0 keeps every value as it is, -0 included. */
INLINE wide splat(float value) { return value - (wide){0}; }
INLINE wide_bits splat_bits(uint32_t value) { return value | (wide_bits){0}; }
INLINE wide_bits bits_of(wide value) {
  wide_bits bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}
INLINE wide from_bits(wide_bits bits) {
  wide value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

INLINE wide_bits load_bits(const uint32_t words[LANES]) {
  wide_bits bits;
  memcpy(&bits, words, sizeof bits);
  return bits;
}

/* Of bits that are not all zero. */
INLINE uint32_t lowest_bit(unsigned bits) {
#ifdef HAS_GNU_C
  return (uint32_t)__builtin_ctz(bits);
#else
  uint32_t place = 0;
  while (!(bits >> place & 1U)) place++;
  return place;
#endif
}

/* Of up to 16. */
INLINE uint32_t count_bits(unsigned bits) {
  bits -= bits >> 1 & 0x5555U;
  bits = (bits & 0x3333U) + (bits >> 2 & 0x3333U);
  return ((bits + (bits >> 4)) & 0x0F0FU) * 0x0101U >> 8 & 0x1FU;
}

INLINE bool any(mask m) { return lanes_of(m) != 0; }
INLINE bool in_lane(mask m, int lane) { return (lanes_of(m) >> lane & 1U) != 0; }
/* The inverse of lanes_of. */
INLINE mask mask_of(unsigned lanes) {
  wide_bits bits = {0};
  for (int lane = 0; lane < LANES; lane++) LANE(bits, lane) = 1U << lane;
  return differ(bits & lanes, splat_bits(0));
}
INLINE mask above(wide a, wide b) { return below(b, a); }
INLINE mask positive(wide a) { return below(splat(0), a); }
INLINE mask has(wide_bits flags, uint32_t wanted) { return differ(flags & wanted, splat_bits(0)); }
/* Cheaper than any(has()). */
INLINE bool any_has(wide_bits flags, uint32_t wanted) { return !all_zero(flags & wanted); }
INLINE mask unless(mask a, mask b) { return both(a, invert(b)); }
INLINE wide_bits flag_if(mask m, uint32_t flag) { return bits_of(keep(m, from_bits(splat_bits(flag)))); }
INLINE mask pick_mask(mask m, mask a, mask b) { return either(both(m, a), unless(b, m)); }
INLINE wide_bits pick_bits(mask m, wide_bits a, wide_bits b) {
  return bits_of(pick(m, from_bits(a), from_bits(b)));
}
/* Shifts each lane up by a bit, and sets the lowest where `m` holds. */
INLINE wide_bits shift_in(wide_bits bits, mask m) {
#if LANES == 1
  return bits + bits + m;
#elif LANES == 16
  return bits + bits + flag_if(m, 1);
#else
  return bits + bits - m;
#endif
}
/* Of the one bit that is set: a float's exponent says where it is. */
INLINE wide_bits place_of_bit(wide_bits bit) { return (bits_of(to_wide(bit)) >> 23 & 0xFFU) - 127U; }
INLINE wide magnitude(wide a) { return from_bits(bits_of(a) & 0x7FFFFFFFU); }
INLINE wide at_least(wide a, float least) { return greater(a, splat(least)); }
INLINE wide at_most(wide a, float most) { return lesser(a, splat(most)); }
INLINE wide clamp(wide a, float least, float most) { return at_most(at_least(a, least), most); }
INLINE float greatest_lane(wide values) {
  float greatest = LANE(values, 0);
  for (int lane = 1; lane < LANES; lane++)
    greatest = LANE(values, lane) > greatest ? LANE(values, lane) : greatest;
  return greatest;
}
/* `sum` must not be -0, which holds for any sum that began at +0. */
INLINE wide add_if(mask m, wide sum, wide a) {
#if LANES == 16
  return _mm512_mask_add_ps(sum, m, sum, a);
#else
  return sum + keep(m, a);
#endif
}
/* The same for a finite `a`, and quicker where several sums share a mask. A product with 0 or 1 is exact, so
 * fusing it changes no bit. It is assembly because the compiler is forbidden to fuse. */
INLINE wide add_finite_if(mask m, wide sum, wide a) {
#if LANES == 8
  __asm__("vfmadd231ps %2, %1, %0" : "+x"(sum) : "x"(keep(m, splat(1))), "x"(a));
  return sum;
#else
  return add_if(m, sum, a);
#endif
}
/* To the nearest whole number, for magnitudes below 2^22. */
INLINE wide rounded(wide a) { return (a + 12582912.0f) - 12582912.0f; }

#endif
