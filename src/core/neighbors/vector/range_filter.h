/* The vector half of a search round one point: here the lanes are the candidates. */
#ifndef STEER_RANGE_FILTER_H
#define STEER_RANGE_FILTER_H

#include "neighbors/kernel.h"

/* Writes LANES words, of which the wanted ones come first, and returns the place after those. */
INLINE uint32_t *append_lanes(uint32_t *to, wide_bits values, unsigned wanted) {
#if LANES == 16
  _mm512_storeu_si512(to, _mm512_maskz_compress_epi32((mask)wanted, (__m512i)values));
  return to + __builtin_popcount(wanted);
#elif LANES == 8
  static const int32_t order[16][4] = {{0},    {0},       {1},       {0, 1},      {2},    {0, 2},
                                       {1, 2}, {0, 1, 2}, {3},       {0, 3},      {1, 3}, {0, 1, 3},
                                       {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
  __m256 packed =
      _mm256_permutevar_ps(from_bits(values), _mm256_loadu2_m128i((const void *)order[wanted >> 4],
                                                                  (const void *)order[wanted & 15]));
  _mm_storeu_ps((void *)to, _mm256_castps256_ps128(packed));
  _mm_storeu_ps((void *)(to + __builtin_popcount(wanted & 15)), _mm256_extractf128_ps(packed, 1));
  return to + __builtin_popcount(wanted);
#else
  for (int lane = 0; lane < LANES; to += wanted >> lane++ & 1U) *to = LANE(values, lane);
  return to;
#endif
}

INLINE uint32_t *filter_run(const RangeFilter *filter, Span run, bool wraps, uint32_t *kept) {
  Entry *entries = filter->grid->entries.data;
  const uint32_t *slots = grid_slots(filter->grid);
  for (size_t i = run.begin; i < run.end; i += LANES) {
    void *rows[LANES];
    wide_bits slot;
    for (int lane = 0; lane < LANES; lane++) rows[lane] = entries + i + lane;
    memcpy(&slot, slots + i, sizeof slot);
    wide_quad quad = load_quads(rows, offsetof(Entry, position));
    wide_vec offset = minus((wide_vec){quad.a, quad.b}, splat_vec(filter->center));
    if (wraps) offset = folded(offset, filter->size);
    size_t left = run.end - i < LANES ? run.end - i : LANES;
    mask near =
        unless(below(dot(offset, offset), splat(filter->limit)), same_bits(slot, splat_bits(filter->except)));
    kept = append_lanes(kept, slot, lanes_of(near) & ((1U << left) - 1));
  }
  return kept;
}

static uint32_t *filter_runs(const RangeFilter *given, const Span *runs, int count, uint32_t *kept) {
  const RangeFilter filter = *given;
  for (int i = 0; filter.wraps && i < count; i++) kept = filter_run(&filter, runs[i], true, kept);
  for (int i = 0; !filter.wraps && i < count; i++) kept = filter_run(&filter, runs[i], false, kept);
  return kept;
}

/* Counting who comes before has no branches to mispredict, and compilers widen it for each kernel. */
static void sort_slots(uint32_t *slots, uint32_t count, uint32_t *sorted) {
  enum { THIRD = SORTED_AT_ONCE / 3 };
  memset(slots + count, 0, SORTED_AT_ONCE * sizeof *slots);
  for (size_t first = 0; first < count; first += SORTED_AT_ONCE) {
    const int32_t *own = (const int32_t *)slots + first;
    uint32_t before[SORTED_AT_ONCE] = {0};
    for (size_t k = 0; k < count; k++) {
      int32_t other = (int32_t)slots[k];
      SIDE_BY_SIDE
      for (int i = 0; i < THIRD; i++) {
        before[i] += other < own[i];
        before[i + THIRD] += other < own[i + THIRD];
        before[i + 2 * THIRD] += other < own[i + 2 * THIRD];
      }
    }
    size_t left = count - first < SORTED_AT_ONCE ? count - first : SORTED_AT_ONCE;
    for (size_t i = 0; i < left; i++) sorted[before[i]] = slots[first + i];
  }
}

#endif
