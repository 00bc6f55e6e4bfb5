/* Searches round one point, on a grid that may be out of date. */
#include "world.h"

enum { CHUNK = 512, RANKED = 8 };

/* Takes candidates, and returns the sample level below which it wants no more. */
typedef uint32_t Sink(void *context, const uint32_t *slots, uint32_t count);

typedef struct Scan {
  const steer_world *world;
  const Query *query;
  float range2; /* in range is below this */
  bool exact;   /* the grid is up to date, and holds no one but the source */
  Sink *sink;
  void *context;
  uint32_t level, count;
  uint32_t slots[CHUNK];
} Scan;

static float distance2_to(const steer_world *world, steer_vec from, uint32_t slot) {
  steer_vec offset = offset_between(world, from, mover_at(world, slot)->position);
  return dot(offset, offset);
}

/* `plain` is a constant: no seam, group, band or strays to mind. */
INLINE uint32_t keep_in_range(Scan *scan, const float *travel, bool plain) {
  const steer_world *world = scan->world;
  const Query query = *scan->query;
  const Mover *movers = mover_at(world, 0);
  const float range2 = scan->range2;
  uint32_t kept = 0;
  for (uint32_t i = 0, count = scan->count; i < count; i++) {
    uint32_t slot = scan->slots[i];
    steer_vec offset = plain ? minus(movers[slot].position, query.center)
                             : offset_between(world, query.center, movers[slot].position);
    bool wanted =
        (dot(offset, offset) < range2) & (slot != query.except) & ((movers[slot].flags & ALIVE) != 0);
    if (!plain) wanted &= in_band(query.source.band, movers[slot].radius);
    if (!plain && query.source.group) wanted &= mind_at(world, slot)->group == query.source.group;
    if (!plain && travel) wanted &= travel[slot] >= 0;
    scan->slots[kept] = slot;
    kept += wanted;
  }
  return kept;
}

/* Hands on those candidates that are in range as they stand now. */
static void flush(Scan *scan, bool from_grid) {
  const steer_world *world = scan->world;
  const float *travel =
      from_grid && world->index.stray_count && scan->query->grid->version != world->index.version
          ? world->index.travel.data
          : NULL;
  bool plain = !travel && world->def.edges != STEER_WRAP && !scan->query->source.group &&
               is_any_size(scan->query->source.band);
  uint32_t kept = from_grid && scan->exact ? scan->count
                  : plain                  ? keep_in_range(scan, NULL, true)
                                           : keep_in_range(scan, travel, false);
  scan->count = 0;
  scan->level = scan->sink(scan->context, scan->slots, kept);
}

static void scan_list(Scan *scan, const uint32_t *slots, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    scan->slots[scan->count++] = slots ? slots[i] : i;
    if (scan->count == CHUNK) flush(scan, false);
  }
  flush(scan, false);
}

/* At most CHUNK / 2 at a time. */
INLINE void sift(Scan *scan, uint32_t begin, uint32_t end, float reach) {
  const Entry *entries = grid_entries(scan->query->grid) + begin;
  const uint32_t *slots = (const uint32_t *)scan->query->grid->slots.data + begin;
  const steer_vec center = scan->query->center, size = scan->world->def.size;
  const bool wraps = scan->world->def.edges == STEER_WRAP;
  if (scan->count + (end - begin) > CHUNK) flush(scan, true);
  const size_t count = end - begin;
  const uint32_t except = scan->query->except;
  const float limit = scan->exact ? scan->range2 : reach * reach + 1e-37f;
  uint32_t wanted[CHUNK / 2], *next = scan->slots + scan->count;
  for (size_t i = 0; wraps && i < count; i++) {
    steer_vec offset = folded(minus(entries[i].position, center), size);
    wanted[i] = (dot(offset, offset) < limit) & (slots[i] != except);
  }
  for (size_t i = 0; !wraps && i < count; i++) {
    steer_vec offset = minus(entries[i].position, center);
    wanted[i] = (dot(offset, offset) < limit) & (slots[i] != except);
  }
  for (size_t i = 0; i < count; next += wanted[i++]) *next = slots[i];
  scan->count = (uint32_t)(next - scan->slots);
}

static void scan_span(Scan *scan, Span span, float reach) {
  const Grid *grid = scan->query->grid;
  const uint32_t *starts = grid_starts(grid), *slots = grid->slots.data;
  if (starts[span.end] - starts[span.begin] <= CHUNK / 2) {
    sift(scan, starts[span.begin], starts[span.end], reach);
    return;
  }
  for (uint32_t key = span.begin; key < span.end; key++)
    for (uint32_t i = starts[key], end = starts[key + 1]; i < end; i += CROWDED_CELL) {
      if (i > starts[key] && !in_sample(slots[i], scan->level)) break;
      sift(scan, i, end - i < CROWDED_CELL ? end : i + CROWDED_CELL, reach);
    }
}

static Block block_round(const steer_world *world, const Grid *grid, steer_vec center, double reach) {
  double x = (double)center.x, y = (double)center.y;
  steer_vec size = world->def.size;
  bool wraps = world->def.edges == STEER_WRAP;
  if (reach * grid->per_y > MAX_ROWS) return (Block){.rows = MAX_ROWS + 1};
  int64_t column = grid_column(grid, x - reach), row = grid_row(grid, y - reach);
  return (Block){(uint32_t)row * grid->stride + (uint32_t)column,
                 (uint32_t)fmin((double)(grid_column(grid, x + reach) - column + 1), 1e9),
                 (uint32_t)(grid_row(grid, y + reach) - row + 1),
                 wraps && x < reach,
                 wraps && x + reach >= (double)size.x,
                 wraps && y < reach,
                 wraps && y + reach >= (double)size.y};
}

static void scan(steer_world *world, const Query *query, bool inclusive, Sink *sink, void *context) {
  Index *index = &world->index;
  Scan state;
  state.world = world, state.query = query, state.sink = sink, state.context = context;
  state.level = state.count = 0;
  state.range2 = from_bits(bits_of(query->range * query->range) + inclusive); /* + 1 is the next float up */
  state.exact = query->grid && query->grid->version == index->version &&
                same_source(query->grid->source, query->source);
  if (!query->grid) {
    Slots all = query->source.group ? members_of(group_at(world, query->source.group - 1))
                                    : (Slots){NULL, world->pools[STEER_MOVER].used};
    scan_list(&state, all.slots, all.count);
    return;
  }
  float reach = (query->range + index->slack) * 1.001f;
  if (world->def.edges == STEER_WRAP) reach += (world->def.size.x + world->def.size.y) * 1e-6f;
  Span spans[MAX_SPANS];
  int count =
      st_grid_spans(query->grid, block_round(world, query->grid, query->center, (double)reach), spans);
  uint32_t seen = 0;
  for (int i = 0; i < count; i++) {
    scan_span(&state, spans[i], reach);
    seen += grid_starts(query->grid)[spans[i].end] - grid_starts(query->grid)[spans[i].begin];
  }
  flush(&state, true);
  if (index->stray_count && query->grid->version != index->version)
    scan_list(&state, index->strays.data, index->stray_count);
  index->waste +=
      index->stray_count + (uint64_t)((float)(seen < CHUNK ? seen : CHUNK) * ratio(index->slack, reach));
}

typedef struct Sample {
  uint32_t level, count;
  uint32_t slots[STEER_MAX_NEIGHBORS + RANKED];
} Sample;

static uint32_t take_sample(void *context, const uint32_t *slots, uint32_t count) {
  Sample *sample = context;
  if (!sample->level && sample->count + count <= STEER_MAX_NEIGHBORS) {
    memcpy(sample->slots + sample->count, slots, count * sizeof *slots);
    sample->count += count;
    return 0;
  }
  for (uint32_t i = 0; i < count; i++) {
    sample->slots[sample->count] = slots[i];
    sample->count += !sample->level || in_sample(slots[i], sample->level);
    while (sample->count > STEER_MAX_NEIGHBORS) {
      uint32_t kept = 0;
      sample->level++;
      for (uint32_t k = 0; k < sample->count; k++) {
        sample->slots[kept] = sample->slots[k];
        kept += in_sample(sample->slots[k], sample->level);
      }
      sample->count = kept;
    }
  }
  return sample->level;
}

/* Counting who comes before has no branches to mispredict, and compilers vectorize it. */
static void sort_slots(Sample *sample, uint32_t *sorted) {
  memset(sample->slots + sample->count, 0, RANKED * sizeof(uint32_t));
  for (uint32_t first = 0; first < sample->count; first += RANKED) {
    const uint32_t *own = sample->slots + first;
    uint32_t before[RANKED] = {0};
    int32_t mine[RANKED];
    memcpy(mine, own, sizeof mine);
    for (uint32_t k = 0, count = sample->count; k < count; k++) {
      int32_t other = (int32_t)sample->slots[k];
      SIDE_BY_SIDE
      for (int i = 0; i < RANKED; i++) before[i] += other < mine[i];
    }
    for (uint32_t i = 0, left = sample->count - first; i < RANKED && i < left; i++)
      sorted[before[i]] = own[i];
  }
}

const Found *st_collect(steer_world *world, const Query *query) {
  Found *found = &world->index.found;
  const Query *last = &found->query;
  if (found->version == world->index.version + 1 && last->except == query->except &&
      last->range == query->range && same_source(last->source, query->source))
    return found;
  Sample sample;
  sample.level = sample.count = 0;
  scan(world, query, false, take_sample, &sample);
  sort_slots(&sample, found->slots);
  found->query = *query, found->version = world->index.version + 1, found->count = sample.count,
  found->sampled = sample.level > 0;
  return found;
}

/* Sorting these as numbers puts the nearest first, and the lower slot first among equals. */
static uint64_t ranked(const steer_world *world, steer_vec center, uint32_t slot) {
  return (uint64_t)bits_of(distance2_to(world, center, slot)) << 32 | slot;
}

typedef struct Finds {
  steer_world *world;
  steer_vec center;
  uint32_t count;
  uint64_t best;
  steer_status status;
} Finds;

static uint32_t take_all(void *context, const uint32_t *slots, uint32_t count) {
  Finds *finds = context;
  Buffer *found = &finds->world->scratch[SCRATCH_FOUND];
  if (finds->status == STEER_OK)
    finds->status = st_reserve(finds->world, found, (finds->count + count) * sizeof(steer_mover));
  for (uint32_t i = 0; i < count && finds->status == STEER_OK; i++)
    ((steer_mover *)found->data)[finds->count++].id = ranked(finds->world, finds->center, slots[i]);
  return 0;
}

static uint32_t take_best(void *context, const uint32_t *slots, uint32_t count) {
  Finds *finds = context;
  for (uint32_t i = 0; i < count; i++) {
    uint64_t rank = ranked(finds->world, finds->center, slots[i]);
    if (rank < finds->best) finds->best = rank;
  }
  return 0;
}

/* Shell sort: qsort may allocate. */
static void sort_ids(steer_mover *items, uint32_t count) {
  for (uint32_t gap = count; gap > 1;) {
    gap = gap < 8 ? 1 : (gap * 5 / 11) | 1U;
    for (uint32_t i = gap; i < count; i++) {
      steer_mover item = items[i];
      uint32_t k = i;
      for (; k >= gap && items[k - gap].id > item.id; k -= gap) items[k] = items[k - gap];
      items[k] = item;
    }
  }
}

static steer_status begin_query(steer_world *world, steer_search search, float range, Query *query) {
  uint32_t group = NO_SLOT;
  TRY(check_vec(world, "point", search.point));
  if (search.among.id) TRY(find_slot(world, STEER_GROUP, search.among.id, &group));
  *query = (Query){NULL,
                   {group + 1, ANY_SIZE},
                   st_placed(world, search.point),
                   range,
                   pool_slot(&world->pools[STEER_MOVER], search.except.id)};
  return st_loose_grid(world, query->source, range, &query->grid);
}

steer_status steer_world_near(steer_world *world, steer_search search, float radius,
                              const steer_mover **found, uint32_t *count) {
  Query query;
  TRY(check_length(world, "radius", radius));
  TRY(begin_query(world, search, radius, &query));
  Finds finds = {.world = world, .center = query.center};
  scan(world, &query, true, take_all, &finds);
  TRY(finds.status);
  steer_mover *items = world->scratch[SCRATCH_FOUND].data;
  sort_ids(items, finds.count);
  for (uint32_t i = 0; i < finds.count; i++) items[i] = mover_id(world, (uint32_t)items[i].id);
  *found = items;
  *count = finds.count;
  return STEER_OK;
}

/* The distance to the nearest of a sample, so that a search from afar can pass over most. */
static float range_that_finds(const steer_world *world, const Query *query) {
  float range2 = 16 * STEER_MAX_VALUE * STEER_MAX_VALUE;
  for (uint32_t i = 0; query->grid && i < query->grid->count; i += 1 + query->grid->count / 128) {
    uint32_t slot = ((const uint32_t *)query->grid->slots.data)[i];
    bool counts = slot != query->except && mover_at(world, slot)->flags & ALIVE &&
                  (!query->source.group || mind_at(world, slot)->group == query->source.group);
    if (counts) range2 = lesser(range2, distance2_to(world, query->center, slot));
  }
  return root(range2) * 1.00001f;
}

steer_status steer_world_nearest(steer_world *world, steer_search search, steer_mover *found) {
  Query query;
  TRY(begin_query(world, search, 0, &query));
  Finds finds = {.world = world, .center = query.center, .best = UINT64_MAX};
  query.range = query.grid ? query.grid->range / 2 : 0;
  for (int tries = query.grid ? 4 : 0; tries && finds.best == UINT64_MAX; tries--) {
    scan(world, &query, true, take_best, &finds);
    query.range *= 2;
  }
  if (finds.best == UINT64_MAX) {
    query.range = range_that_finds(world, &query);
    scan(world, &query, true, take_best, &finds);
  }
  *found = finds.best == UINT64_MAX ? (steer_mover){0} : mover_id(world, (uint32_t)finds.best);
  return STEER_OK;
}
