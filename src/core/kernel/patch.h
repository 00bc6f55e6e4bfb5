/* Neighbors from a fresh grid: the lanes lie close together and share their candidates. */
#ifndef STEER_PATCH_H
#define STEER_PATCH_H

#include "tile.h"

typedef struct Patch {
  Span spans[MAX_SPANS];
  int count;
  uint32_t candidates;
  bool folds;      /* it reaches across a seam */
  bool three_rows; /* the spans are the rows above, through and below the batch */
} Patch;

INLINE void find_patch(Patch *patch, const Batch *batch, const Grid *grid) {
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
  patch->folds = block.left || block.right || block.top || block.bottom;
  patch->three_rows = is_plain(grid, block);
  patch->count =
      patch->three_rows ? plain_spans(grid, block, patch->spans) : st_grid_spans(grid, block, patch->spans);
  uint32_t candidates = 0;
  for (int i = 0; i < patch->count; i++) candidates += entries_in(grid, patch->spans[i]);
  patch->candidates = candidates;
}

/* `limit` is NULL, or each lane's bound on the scrambled slots that are in its sample. */
INLINE void tile_entries(const Search *search, Tile *tile, uint32_t begin, uint32_t end, bool folds,
                         const wide *limit, unsigned needs) {
  const wide_vec position = search->batch->position;
  const wide_bits self = search->batch->slot;
  const wide range2 = search->range * search->range;
  const Entry *entries = grid_entries(search->grid);
  const uint32_t *slots = search->grid->slots.data;
  const steer_vec size = search->batch->world->def.size;
  int k = tile->count;
  for (uint32_t i = begin; i < end; i++) {
    wide_vec offset = minus(splat_vec(entries[i].position), position);
    if (folds) offset = folded(offset, size);
    wide distance2 = dot(offset, offset);
    mask counts = differ(self, splat_bits(slots[i]));
    if (limit) counts = both(counts, below(splat(sample_rank(slots[i])), *limit));
    tile->offset[k] = offset;
    tile->distance2[k] = pick(counts, distance2, splat(FAR));
    if (needs & NEEDS_VELOCITIES) tile->velocity[k] = splat_vec(entries[i].velocity);
    if (needs & NEEDS_BODIES) {
      const Body *body = (const Body *)search->grid->bodies.data + i;
      tile->heading[k] = splat_vec(body->heading), tile->radius[k] = splat(body->radius),
      tile->tag[k] = splat_bits(body->tag);
    }
    k += any(both(counts, below(distance2, range2)));
    if (k < TILE) continue;
    tile->count = k;
    search->take(search->context, tile);
    k = 0;
  }
  tile->count = k;
}

/* With constants, so that each common case gets a loop without tests. */
INLINE void tile_run(const Search *search, Tile *tile, uint32_t begin, uint32_t end, bool folds) {
  if (folds)
    tile_entries(search, tile, begin, end, true, NULL, search->needs);
  else if (search->needs & NEEDS_BODIES)
    tile_entries(search, tile, begin, end, false, NULL, ~0U);
  else if (search->needs & NEEDS_VELOCITIES)
    tile_entries(search, tile, begin, end, false, NULL, NEEDS_VELOCITIES);
  else
    tile_entries(search, tile, begin, end, false, NULL, 0);
}

static void walk_patch(const Search *search, const Patch *patch) {
  const uint32_t *starts = grid_starts(search->grid);
  Tile tile;
  tile.count = 0;
  for (const Span *span = patch->spans; span < patch->spans + patch->count; span++)
    tile_run(search, &tile, starts[span->begin], starts[span->end], patch->folds);
  if (tile.count) search->take(search->context, &tile);
}

#endif
