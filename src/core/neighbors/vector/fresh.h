/* Neighbors from a fresh grid: the lanes lie close together and share their candidates. */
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

/* Most candidates are of no use to any lane, so they are sifted before most of their vectors are written out.
 */
typedef struct Sifted {
  Neighbors neighbors;
  uint32_t entries[NEIGHBORS_AT_ONCE];
  int count;
  bool folds;
  const wide *limit; /* NULL, or each lane's bound on the scrambled slots that are in its sample */
} Sifted;

INLINE wide_vec offset_of_entry(const NeighborSearch *search, size_t i, bool folds) {
  wide_vec offset = minus(splat_vec(grid_entries(search->grid)[i].position), search->batch->position);
  return folds ? folded(offset, search->batch->world->def.size) : offset;
}

INLINE mask counts_entry(const NeighborSearch *search, size_t i, const wide *limit) {
  uint32_t slot = ((const uint32_t *)search->grid->slots.data)[i];
  mask other = differ(search->batch->slot, splat_bits(slot));
  return limit ? both(other, below(splat(sample_rank(slot)), *limit)) : other;
}

/* Writes where entry i is as neighbor k, and returns the squared distance. */
INLINE wide place_entry(const NeighborSearch *search, Neighbors *neighbors, size_t k, size_t i, bool folds,
                        const wide *limit) {
  const wide_vec offset = offset_of_entry(search, i, folds);
  const wide distance2 = pick(counts_entry(search, i, limit), dot(offset, offset), splat(FAR));
  neighbors->offset[k].x = offset.x, neighbors->offset[k].y = offset.y, neighbors->distance2[k] = distance2;
  return distance2;
}

static void hand_over(const NeighborSearch *given, Sifted *sifted) {
  const NeighborSearch search = *given;
  const Entry *entries = grid_entries(search.grid);
  const uint32_t *slots = search.grid->slots.data;
  const size_t count = (size_t)sifted->count;
  Neighbors *neighbors = &sifted->neighbors;
  for (size_t k = 0; k < count; k++) {
    size_t i = sifted->entries[k];
    if (!(search.needs & NEEDS_HARMLESS)) place_entry(&search, neighbors, k, i, sifted->folds, sifted->limit);
    neighbors->velocity[k] = splat_vec(entries[i].velocity);
    if (search.needs & NEEDS_IDENTITY) neighbors->mover[k] = splat_bits(slots[i]) + 1U;
    if (!(search.needs & NEEDS_BODIES)) continue;
    const Body *body = (const Body *)search.grid->bodies.data + i;
    neighbors->heading[k] = splat_vec(body->heading), neighbors->radius[k] = splat(body->radius),
    neighbors->body_bits[k] = splat_bits(body->body_bits);
  }
  neighbors->weight = sifted->limit ? sample_weight(*sifted->limit) : splat(1);
  neighbors->shared = true;
  neighbors->count = sifted->count;
  sifted->count = 0;
  search.take(search.context, neighbors);
}

/* Few are threats, so those are placed only once they are sifted. */
INLINE mask threatens(const NeighborSearch *search, size_t i, bool folds, const wide *limit, wide range2,
                      wide size) {
  wide_vec offset = offset_of_entry(search, i, folds);
  mask wanted = below(dot(offset, offset), range2);
  if (limit) wanted = both(wanted, counts_entry(search, i, limit));
  return both(wanted, passing_of(search->batch, offset, splat_vec(grid_entries(search->grid)[i].velocity),
                                 size + ((const Body *)search->grid->bodies.data)[i].radius)
                          .threatens);
}

/* `folds` and `threats` are constants, and so is a `limit` of NULL. */
INLINE void sift_entries(const NeighborSearch *search, Sifted *sifted, size_t begin, size_t end, bool folds,
                         const wide *limit, bool threats) {
  /* Copies, which the stores below cannot change. */
  const Grid grid = {
      .entries = search->grid->entries, .slots = search->grid->slots, .bodies = search->grid->bodies};
  NeighborSearch own = *search;
  Batch batch;
  batch.position = own.batch->position, batch.velocity = own.batch->velocity, batch.slot = own.batch->slot;
  batch.world = own.batch->world;
  const wide range2 = own.range * own.range, size = size_of(own.batch);
  own.grid = &grid, own.batch = &batch;
  while (begin < end) {
    size_t kept = (size_t)sifted->count, room = NEIGHBORS_AT_ONCE - kept;
    for (size_t stop = end - begin < room ? end : begin + room; begin < stop; begin++) {
      mask wanted = threats ? threatens(&own, begin, folds, limit, range2, size)
                            : below(place_entry(&own, &sifted->neighbors, kept, begin, folds, limit), range2);
      sifted->entries[kept] = (uint32_t)begin;
      kept += any(wanted);
    }
    sifted->count = (int)kept;
    if (kept > NEIGHBORS_AT_ONCE * 3 / 4) hand_over(search, sifted);
  }
}

/* With constants, so that each common case gets a loop without tests. */
INLINE void sift_run(const NeighborSearch *search, Sifted *sifted, uint32_t begin, uint32_t end) {
  bool threats = !(search->needs & NEEDS_HARMLESS);
  if (sifted->folds || sifted->limit)
    sift_entries(search, sifted, begin, end, sifted->folds, sifted->limit, threats);
  else if (threats)
    sift_entries(search, sifted, begin, end, false, NULL, true);
  else
    sift_entries(search, sifted, begin, end, false, NULL, false);
}

static void walk_neighborhood(const NeighborSearch *search, const Neighborhood *neighborhood) {
  const uint32_t *starts = grid_starts(search->grid);
  Sifted sifted;
  sifted.count = 0, sifted.folds = neighborhood->folds, sifted.limit = NULL;
  for (const Span *span = neighborhood->spans; span < neighborhood->spans + neighborhood->count; span++)
    sift_run(search, &sifted, starts[span->begin], starts[span->end]);
  if (sifted.count) hand_over(search, &sifted);
}

#endif
