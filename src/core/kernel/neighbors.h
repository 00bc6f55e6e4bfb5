/* Brings the neighbors of a batch, tile by tile, to a function.
 *
 * Each lane meets its own neighbors in an order that depends on the state alone, and all else adds
 * zero. So sums have the same bits however the movers are put into lanes and threads. */
#ifndef STEER_NEIGHBORS_H
#define STEER_NEIGHBORS_H

#include "tile.h"

typedef void TileFn(void *context, const Tile *tile);

typedef struct Search {
  const Batch *batch;
  const Grid *grid;
  Source source;
  unsigned needs;
  wide range;
  TileFn *take;
  void *context;
} Search;

/* ---- From a fresh grid: the lanes lie close together and share their candidates ---- */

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

static void walk_patch(const Search *search, const Patch *patch) {
  const uint32_t *starts = grid_starts(search->grid);
  Tile tile;
  tile.count = 0;
  for (const Span *span = patch->spans; span < patch->spans + patch->count; span++) {
    uint32_t begin = starts[span->begin], end = starts[span->end];
    /* Constants, so that each common case gets a loop without tests. */
    if (patch->folds)
      tile_entries(search, &tile, begin, end, true, NULL, search->needs);
    else if (search->needs & NEEDS_BODIES)
      tile_entries(search, &tile, begin, end, false, NULL, ~0U);
    else if (search->needs & NEEDS_VELOCITIES)
      tile_entries(search, &tile, begin, end, false, NULL, NEEDS_VELOCITIES);
    else
      tile_entries(search, &tile, begin, end, false, NULL, 0);
  }
  if (tile.count) search->take(search->context, &tile);
}

/* Where the sample of this level ends in a cell. Small cells are not sorted, and are taken whole. */
INLINE uint32_t sample_end(const Grid *grid, uint32_t key, uint32_t level) {
  uint32_t low = grid_starts(grid)[key], high = grid_starts(grid)[key + 1];
  if (!level || high - low <= CROWDED_CELL) return high;
  while (low < high) {
    uint32_t middle = low + (high - low) / 2;
    if (in_sample(((const uint32_t *)grid->slots.data)[middle], level))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* Which of these lanes have too many in range at this level. */
static mask overflows(const Search *search, const Patch *patch, uint32_t level, mask lanes) {
  const Batch *batch = search->batch;
  const Entry *entries = grid_entries(search->grid);
  const wide range2 = search->range * search->range, most = splat(STEER_MAX_NEIGHBORS);
  wide count = splat(0);
  for (const Span *span = patch->spans; span < patch->spans + patch->count; span++)
    for (uint32_t key = span->begin; key < span->end; key++) {
      uint32_t begin = grid_starts(search->grid)[key], end = sample_end(search->grid, key, level);
      bool sifted = !level || grid_starts(search->grid)[key + 1] - begin > CROWDED_CELL;
      for (uint32_t i = begin; i < end; i++) {
        uint32_t slot = ((const uint32_t *)search->grid->slots.data)[i];
        if (!sifted && !in_sample(slot, level)) continue;
        wide_vec offset = minus(splat_vec(entries[i].position), batch->position);
        if (patch->folds) offset = folded(offset, batch->world->def.size);
        count = add_if(both(below(dot(offset, offset), range2), differ(batch->slot, splat_bits(slot))), count,
                       splat(1));
        if (i % 64 == 0 && !any(unless(lanes, above(count, most)))) return lanes;
      }
    }
  return both(lanes, above(count, most));
}

typedef struct Sampling {
  wide limit;     /* on sample_rank, for each lane */
  uint32_t level; /* the lowest of any lane */
} Sampling;

static Sampling find_sampling(const Search *search, const Patch *patch) {
  mask open = positive(splat(1));
  uint32_t level = 0;
  while (patch->candidates >> level > 2 * STEER_MAX_NEIGHBORS) level++;
  while (any(overflows(search, patch, level, open))) level++;
  wide limit = splat(sample_limit(level));
  while (level) {
    open = unless(open, overflows(search, patch, level - 1, open));
    if (!any(open)) break;
    limit = pick(open, splat(sample_limit(--level)), limit);
  }
  return (Sampling){limit, level};
}

static void walk_sample(const Search *search, const Patch *patch, const Sampling *sampling) {
  Tile tile;
  tile.count = 0;
  for (const Span *span = patch->spans; span < patch->spans + patch->count; span++)
    for (uint32_t key = span->begin; key < span->end; key++)
      tile_entries(search, &tile, grid_starts(search->grid)[key],
                   sample_end(search->grid, key, sampling->level), patch->folds, &sampling->limit,
                   search->needs);
  if (tile.count) search->take(search->context, &tile);
}

static bool search_fresh(const Search *search, bool may_sample) {
  Patch patch;
  find_patch(&patch, search->batch, search->grid);
  if (patch.candidates > STEER_MAX_NEIGHBORS && !may_sample &&
      any(overflows(search, &patch, 0, positive(splat(1)))))
    return false;
  if (patch.candidates > STEER_MAX_NEIGHBORS && may_sample) {
    Sampling sampling = find_sampling(search, &patch);
    if (any(below(sampling.limit, splat(sample_limit(0))))) {
      walk_sample(search, &patch, &sampling);
      return true;
    }
  }
  walk_patch(search, &patch);
  return true;
}

/* ---- From a loose grid: the lanes may be anywhere, and each has its own list ---- */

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

/* Returns false, having done nothing, if a lane has too many in range and it may not sample. */
INLINE bool search_neighbors(const Search *search, bool loose, bool may_sample) {
  return loose ? search_loose(search, may_sample) : search_fresh(search, may_sample);
}

#endif
