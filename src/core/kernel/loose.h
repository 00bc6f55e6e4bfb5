/* Neighbors from a loose grid: the lanes may be anywhere, and each has its own list. */
#ifndef STEER_LOOSE_H
#define STEER_LOOSE_H

#include "tile.h"

/* Up to TILE rows of the lists. `needs` and `wraps` are constants, as in tile_entries. */
INLINE void tile_rows(const Batch *batch, Tile *tile, uint32_t (*rows)[LANES], int count, unsigned needs,
                      bool wraps) {
  Mover *movers = mover_at(batch->world, 0);
  const wide_vec position = batch->position;
  const steer_vec size = batch->world->def.size;
  for (int k = 0; k < count; k++) {
    void *records[LANES];
    wide_bits slot;
    for (int lane = 0; lane < LANES; lane++) records[lane] = movers + rows[k][lane];
    memcpy(&slot, rows[k], sizeof slot);
    wide_quad quad = load_quads(records, offsetof(Mover, position));
    wide_vec offset = minus((wide_vec){quad.a, quad.b}, position);
    if (wraps) offset = folded(offset, size);
    tile->offset[k] = offset;
    tile->distance2[k] =
        LANES == 1 ? dot(offset, offset) : pick(differ(slot, batch->slot), dot(offset, offset), splat(FAR));
    tile->velocity[k] = (wide_vec){quad.c, quad.d};
    if (!(needs & NEEDS_BODIES)) continue;
    quad = load_quads(records, offsetof(Mover, force));
    tile->heading[k] = (wide_vec){quad.c, quad.d};
    quad = load_quads(records, offsetof(Mover, radius));
    tile->radius[k] = quad.a;
    tile->tag[k] = slot | TAG(bits_of(quad.d));
  }
  tile->count = count;
}

static bool search_loose(const Search *search, bool may_sample) {
  const Batch *batch = search->batch;
  uint32_t rows[STEER_MAX_NEIGHBORS][LANES],
      longest = 0; /* a lane with fewer neighbors has itself in their place */
  EACH_LANE (lane, batch) {
    Query query = {search->grid, search->source, lane_vec(batch->position, lane), LANE(search->range, lane),
                   slot_in(batch, lane)};
    const Found *found = st_collect(batch->world, &query);
    if (found->sampled && !may_sample) return false;
    for (; LANES > 1 && longest < found->count; longest++)
      memcpy(rows[longest], &batch->slot, sizeof batch->slot);
    for (uint32_t n = 0, count = found->count; n < count; n++) rows[n][lane] = found->slots[n];
    if (LANES == 1) longest = found->count;
  }
  bool wraps = batch->world->def.edges == STEER_WRAP;
  for (uint32_t first = 0; first < longest; first += TILE) {
    Tile tile;
    int count = longest - first < TILE ? (int)(longest - first) : TILE;
    if (wraps || search->needs & NEEDS_BODIES)
      tile_rows(batch, &tile, rows + first, count, search->needs, wraps);
    else
      tile_rows(batch, &tile, rows + first, count, 0, false);
    search->take(search->context, &tile);
  }
  return true;
}

#endif
