/* A neighborhood in a crush, where a sample stands for all who are in range. */
#ifndef STEER_SAMPLING_H
#define STEER_SAMPLING_H

#include "sifting.h"

INLINE bool is_ranked(const Grid *grid, uint32_t key) {
  return entries_in(grid, (Span){key, key + 1}) > CROWDED_CELL;
}

/* Where the sample of this level ends in a cell. Small cells are not sorted, and are taken whole. */
INLINE uint32_t sample_end(const Grid *grid, uint32_t key, uint32_t level) {
  uint32_t low = grid_starts(grid)[key], high = grid_starts(grid)[key + 1];
  if (!level || !is_ranked(grid, key)) return high;
  while (low < high) {
    uint32_t middle = low + (high - low) / 2;
    if (in_sample(grid_slots(grid)[middle], level))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* `folds` is a constant. */
INLINE wide count_in_range(const NeighborSearch *search, size_t begin, size_t end, bool folds, wide count) {
  const wide range2 = search->range * search->range;
  for (size_t i = begin; i < end; i++) {
    wide_vec offset = offset_of_entry(search, i, folds);
    count = add_if(both(below(dot(offset, offset), range2), counts_entry(search, i, NULL)), count, splat(1));
  }
  return count;
}

/* Which of these lanes have too many in range at this level. */
static mask overflows(const NeighborSearch *search, const Neighborhood *neighborhood, uint32_t level,
                      mask lanes) {
  enum { STRIDE = 32 };
  const Grid *grid = search->grid;
  const wide most = splat(STEER_MAX_NEIGHBORS);
  wide count = splat(0);
  for (const Span *span = neighborhood->spans; span < neighborhood->spans + neighborhood->count; span++)
    for (uint32_t key = span->begin; key < span->end; key++) {
      bool sorted = !level || is_ranked(grid, key);
      for (uint32_t i = grid_starts(grid)[key], end = sample_end(grid, key, level); i < end;
           i += sorted ? STRIDE : 1) {
        if (!sorted && !in_sample(grid_slots(grid)[i], level)) continue;
        uint32_t stop = !sorted ? i + 1 : end - i < STRIDE ? end : i + STRIDE;
        count = neighborhood->folds ? count_in_range(search, i, stop, true, count)
                                    : count_in_range(search, i, stop, false, count);
        if (!any(unless(lanes, above(count, most)))) return lanes;
      }
    }
  return both(lanes, above(count, most));
}

typedef struct Sampling {
  wide limit;     /* on sample_rank, for each lane */
  uint32_t level; /* the lowest of any lane */
} Sampling;

/* Each lane takes the lowest level at which it does not overflow. The search goes both ways from a guess. */
static Sampling find_sampling(const NeighborSearch *search, const Neighborhood *neighborhood) {
  uint32_t guess = 0;
  while (neighborhood->candidates >> guess > 2 * STEER_MAX_NEIGHBORS) guess++;
  mask all = positive(splat(1)), over = overflows(search, neighborhood, guess, all), open = unless(all, over);
  Sampling sampling = {splat(sample_limit(guess)), guess};
  for (uint32_t level = guess + 1; any(over); level++) {
    if (!any(invert(over))) sampling.level = level;
    sampling.limit = pick(over, splat(sample_limit(level)), sampling.limit);
    over = overflows(search, neighborhood, level, over);
  }
  while (sampling.level && any(open)) {
    open = unless(open, overflows(search, neighborhood, sampling.level - 1, open));
    if (any(open)) sampling.limit = pick(open, splat(sample_limit(--sampling.level)), sampling.limit);
  }
  return sampling;
}

static void walk_sample(const NeighborSearch *search, const Neighborhood *neighborhood,
                        const Sampling *sampling) {
  const Grid *grid = search->grid;
  Sifted sifted;
  begin_sifting(&sifted, neighborhood, &sampling->limit);
  for (const Span *span = neighborhood->spans; span < neighborhood->spans + neighborhood->count; span++)
    for (uint32_t key = span->begin; key < span->end; key++)
      sift_run(search, &sifted, grid_starts(grid)[key], sample_end(grid, key, sampling->level));
  end_sifting(search, &sifted);
}

#endif
