/* Candidates from a fresh grid: the lanes lie close together, and so share them. */
#ifndef STEER_FRESH_H
#define STEER_FRESH_H

#include "list.h"

typedef struct Neighborhood {
  Span spans[MAX_SPANS];
  int count;
  uint32_t candidates;
  bool folds;      /* it reaches across a seam */
  bool three_rows; /* the spans are the rows above, through and below the batch */
} Neighborhood;

INLINE void take_whole_grid(Neighborhood *neighborhood, const Grid *grid, bool folds) {
  neighborhood->spans[0] = (Span){0, grid->key_mask + 1};
  neighborhood->count = 1, neighborhood->candidates = grid->count;
  neighborhood->folds = folds, neighborhood->three_rows = false;
}

INLINE void find_neighborhood(Neighborhood *neighborhood, const Batch *batch, const Grid *grid) {
  if (grid->count <= HANDFUL) {
    take_whole_grid(neighborhood, grid, batch->world->def.edges == STEER_WRAP);
    return;
  }
  uint32_t first = grid_key(grid, lane_vec(batch->position, 0)),
           last = grid_key(grid, lane_vec(batch->position, LANES - 1));
  Block block = {
      .first = first - grid->stride - grid->reach, .width = last - first + 2 * grid->reach + 1, .rows = 3};
  if (batch->world->def.edges == STEER_WRAP) {
    steer_vec size = batch->world->def.size;
    wide near = splat(grid->range * 1.001f + (size.x + size.y) * 1e-6f);
    block.left = any(below(batch->position.x, near));
    block.right = any(below(size.x - batch->position.x, near));
    block.top = any(below(batch->position.y, near));
    block.bottom = any(below(size.y - batch->position.y, near));
  }
  neighborhood->folds = block.left || block.right || block.top || block.bottom;
  neighborhood->three_rows = is_plain(grid, block);
  neighborhood->count = neighborhood->three_rows ? plain_spans(grid, block, neighborhood->spans)
                                                 : st_grid_spans(grid, block, neighborhood->spans);
  uint32_t candidates = 0;
  for (int i = 0; i < neighborhood->count; i++) candidates += entries_in(grid, neighborhood->spans[i]);
  neighborhood->candidates = candidates;
}

INLINE wide_vec offset_of_entry(const NeighborSearch *search, size_t i, bool folds) {
  wide_vec offset = minus(splat_vec(grid_entries(search->grid)[i].position), search->batch->position);
  return folds ? folded(offset, search->batch->world->def.size) : offset;
}

/* The lane whose own entry it is, if any. */
INLINE mask is_entry(const NeighborSearch *search, size_t i) {
  return same_bits(search->batch->slot, splat_bits(grid_slots(search->grid)[i]));
}

INLINE mask counts_entry(const NeighborSearch *search, size_t i, const wide *limit) {
  const mask other = invert(is_entry(search, i));
  return limit ? both(other, below(splat(sample_rank(grid_slots(search->grid)[i])), *limit)) : other;
}

#endif
