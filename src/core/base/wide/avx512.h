/* Masks here are a bit a lane, in registers of their own. */
#include <immintrin.h>
#define X86(name) _mm512_##name

typedef __mmask16 mask;

INLINE mask below(wide a, wide b) { return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ); }
INLINE mask equal(wide a, wide b) { return _mm512_cmp_ps_mask(a, b, _CMP_EQ_OQ); }
INLINE mask differ(wide_bits a, wide_bits b) { return _mm512_cmpneq_epi32_mask((__m512i)a, (__m512i)b); }
INLINE mask same_bits(wide_bits a, wide_bits b) { return _mm512_cmpeq_epi32_mask((__m512i)a, (__m512i)b); }
INLINE mask both(mask a, mask b) { return a & b; }
INLINE mask either(mask a, mask b) { return a | b; }
INLINE mask invert(mask a) { return (mask)~a; }
INLINE unsigned lanes_of(mask m) { return m; }
INLINE wide pick(mask m, wide a, wide b) { return _mm512_mask_blend_ps(m, b, a); }
INLINE wide keep(mask m, wide a) { return _mm512_maskz_mov_ps(m, a); }
INLINE wide unordered_if(mask m, wide a) { return pick(m, (wide) ~(wide_bits){0}, a); }
INLINE bool all_zero(wide_bits a) { return !_mm512_test_epi32_mask((__m512i)a, (__m512i)a); }

INLINE wide load_row(void *const *rows, size_t offset) {
  wide row = _mm512_castps128_ps512(_mm_loadu_ps(QUAD_AT(rows[0], offset)));
  row = _mm512_insertf32x4(row, _mm_loadu_ps(QUAD_AT(rows[4], offset)), 1);
  row = _mm512_insertf32x4(row, _mm_loadu_ps(QUAD_AT(rows[8], offset)), 2);
  return _mm512_insertf32x4(row, _mm_loadu_ps(QUAD_AT(rows[12], offset)), 3);
}
INLINE void store_row(void *const *rows, size_t offset, wide row) {
  _mm_storeu_ps(QUAD_AT(rows[0], offset), _mm512_castps512_ps128(row));
  _mm_storeu_ps(QUAD_AT(rows[4], offset), _mm512_extractf32x4_ps(row, 1));
  _mm_storeu_ps(QUAD_AT(rows[8], offset), _mm512_extractf32x4_ps(row, 2));
  _mm_storeu_ps(QUAD_AT(rows[12], offset), _mm512_extractf32x4_ps(row, 3));
}

#include "x86.h"

INLINE wide load_halves(const void *low, const void *high, size_t offset) {
  return (wide)_mm512_insertf64x4(_mm512_castpd256_pd512((__m256d)_mm256_loadu_ps(QUAD_AT(low, offset))),
                                  (__m256d)_mm256_loadu_ps(QUAD_AT(high, offset)), 1);
}
/* Half a record at a time, which takes half the loads that load_quads would. */
INLINE void load_records(void *const rows[LANES], wide_quad quads[4]) {
  for (size_t half = 0; half < 2; half++) {
    wide parts[2][4];
    for (int row = 0; row < 4; row++) {
      wide ab = load_halves(rows[row], rows[row + 4], half * 2 * QUAD_SIZE),
           cd = load_halves(rows[row + 8], rows[row + 12], half * 2 * QUAD_SIZE);
      parts[0][row] = _mm512_shuffle_f32x4(ab, cd, 0x88), parts[1][row] = _mm512_shuffle_f32x4(ab, cd, 0xDD);
    }
    for (size_t i = 0; i < 2; i++)
      quads[2 * half + i] = transposed((wide_quad){parts[i][0], parts[i][1], parts[i][2], parts[i][3]});
  }
}
