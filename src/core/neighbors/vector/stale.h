/* Neighbors from a stale grid: the lanes may be anywhere, and each has its own list. */
#ifndef STEER_STALE_H
#define STEER_STALE_H

#include "list.h"

/* Up to NEIGHBORS_AT_ONCE rows of the lists. `needs` and `wraps` are constants. */
INLINE void list_rows(const Batch *batch, Neighbors *neighbors, uint32_t (*rows)[LANES], int count,
                      unsigned needs, bool wraps) {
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
    neighbors->offset[k] = offset;
    neighbors->distance2[k] =
        LANES == 1 ? dot(offset, offset) : pick(differ(slot, batch->slot), dot(offset, offset), splat(FAR));
    neighbors->velocity[k] = (wide_vec){quad.c, quad.d};
    if (!(needs & NEEDS_BODIES)) continue;
    quad = load_quads(records, offsetof(Mover, force));
    neighbors->heading[k] = (wide_vec){quad.c, quad.d};
    quad = load_quads(records, offsetof(Mover, radius));
    neighbors->radius[k] = quad.a;
    neighbors->body_bits[k] = slot | BODY_FLAGS(bits_of(quad.d));
  }
  neighbors->count = count;
}

static bool search_stale(const NeighborSearch *search, bool may_sample) {
  const Batch *batch = search->batch;
  uint32_t rows[STEER_MAX_NEIGHBORS][LANES],
      longest = 0; /* a lane with fewer neighbors has itself in their place */
  wide limit = splat(sample_limit(0));
  EACH_LANE (lane, batch) {
    Query query = {search->grid, search->source, lane_vec(batch->position, lane), LANE(search->range, lane),
                   slot_in(batch, lane)};
    const Found *found = st_collect(batch->world, &query);
    if (found->level && !may_sample) return false;
    if (found->level) LANE(limit, lane) = sample_limit(found->level);
    for (; LANES > 1 && longest < found->count; longest++)
      memcpy(rows[longest], &batch->slot, sizeof batch->slot);
    for (uint32_t n = 0, count = found->count; n < count; n++) rows[n][lane] = found->slots[n];
    if (LANES == 1) longest = found->count;
  }
  bool wraps = batch->world->def.edges == STEER_WRAP;
  for (uint32_t first = 0; first < longest; first += NEIGHBORS_AT_ONCE) {
    Neighbors neighbors;
    int count = longest - first < NEIGHBORS_AT_ONCE ? (int)(longest - first) : NEIGHBORS_AT_ONCE;
    if (wraps || search->needs & NEEDS_BODIES)
      list_rows(batch, &neighbors, rows + first, count, search->needs, wraps);
    else
      list_rows(batch, &neighbors, rows + first, count, 0, false);
    if (search->needs & NEEDS_IDENTITY) memcpy(neighbors.mover, rows + first, (size_t)count * sizeof *rows);
    for (int k = 0; search->needs & NEEDS_IDENTITY && k < count; k++) neighbors.mover[k] += 1U;
    neighbors.weight = sample_weight(limit), neighbors.shared = false;
    search->take(search->context, &neighbors);
  }
  return true;
}

#endif
