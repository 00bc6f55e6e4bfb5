/* Searches round one point, on a grid that may be out of date. */
#include "kernel.h"

enum { CHUNK = 2 * STEER_MAX_NEIGHBORS };

typedef struct Scan {
  const steer_world *world;
  const Query *query;
  float range2; /* in range is below this */
  bool exact;
  bool samples; /* for a behavior: the sink may want only a sample, and the range itself is out */
  FoundFn *sink;
  void *context;
  uint32_t level, count;
  RangeFilter filter;
  uint32_t slots[CHUNK + MOST_LANES];
} Scan;

/* `plain` is a constant: no seam, group, size or strays to mind. */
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
    if (!plain) wanted &= in_interval(query.source.radii, movers[slot].radius);
    if (!plain) wanted &= is_among(world, query.source, slot);
    if (!plain && travel) wanted &= travel[slot] >= 0;
    scan->slots[kept] = slot;
    kept += wanted;
  }
  return kept;
}

static bool meets_strays(const Scan *scan) {
  const Index *index = scan->world->index;
  return index->stray_count && scan->query->grid->version != index->version;
}

/* Hands on those candidates that are in range as they stand now. */
static void flush(Scan *scan, bool from_grid) {
  const steer_world *world = scan->world;
  const float *travel = from_grid && meets_strays(scan) ? world->index->travel.data : NULL;
  bool plain = !travel && world->def.edges != STEER_WRAP && !is_narrowed(scan->query->source) &&
               is_any_size(scan->query->source.radii);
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

/* Runs of at most CHUNK entries in all. */
INLINE void filter_entries(Scan *scan, const Span *runs, int count, uint32_t entries) {
  if (scan->count + entries > CHUNK) flush(scan, true);
  scan->count = (uint32_t)(scan->world->kernels->neighbors->filter_entries(&scan->filter, runs, count,
                                                                           scan->slots + scan->count) -
                           scan->slots);
}

INLINE void filter_run(Scan *scan, uint32_t begin, uint32_t end) {
  filter_entries(scan, &(Span){begin, end}, 1, end - begin);
}

static void scan_span(Scan *scan, Span span) {
  const Grid *grid = scan->query->grid;
  const uint32_t *starts = grid_starts(grid), *slots = grid->slots.data;
  if (!scan->samples || entries_in(grid, span) <= CHUNK / 2) {
    for (uint32_t i = starts[span.begin], end = starts[span.end]; i < end; i += CHUNK / 2)
      filter_run(scan, i, end - i < CHUNK / 2 ? end : i + CHUNK / 2);
    return;
  }
  for (uint32_t key = span.begin; key < span.end; key++)
    for (uint32_t i = starts[key], end = starts[key + 1]; i < end; i += CROWDED_CELL) {
      if (i > starts[key] && !in_sample(slots[i], scan->level)) break;
      filter_run(scan, i, end - i < CROWDED_CELL ? end : i + CROWDED_CELL);
    }
}

INLINE Block block_round(const steer_world *world, const Grid *grid, steer_vec center, double reach) {
  double x = (double)center.x, y = (double)center.y;
  steer_vec size = world->def.size;
  bool wraps = world->def.edges == STEER_WRAP;
  if (reach * grid->per_y > MAX_ROWS) return (Block){.rows = MAX_ROWS + 1};
  int64_t column = grid_column(grid, x - reach), row = grid_row(grid, y - reach);
  return (Block){(uint32_t)row * grid->stride + (uint32_t)column,
                 (uint32_t)least((double)(grid_column(grid, x + reach) - column + 1), 1e9),
                 (uint32_t)(grid_row(grid, y + reach) - row + 1),
                 wraps && x < reach,
                 wraps && x + reach >= (double)size.x,
                 wraps && y < reach,
                 wraps && y + reach >= (double)size.y};
}

/* Returns how many candidates there were. */
INLINE uint32_t scan_block(Scan *scan, Block block) {
  const Grid *grid = scan->query->grid;
  Span spans[MAX_SPANS], runs[MAX_SPANS];
  int count = is_plain(grid, block) && block.rows <= MAX_ROWS ? plain_spans(grid, block, spans)
                                                              : st_grid_spans(grid, block, spans);
  uint32_t seen = 0;
  for (int i = 0; i < count; i++) {
    runs[i] = (Span){grid_starts(grid)[spans[i].begin], grid_starts(grid)[spans[i].end]};
    seen += runs[i].end - runs[i].begin;
  }
  if (seen <= CHUNK)
    filter_entries(scan, runs, count, seen);
  else
    for (int i = 0; i < count; i++) scan_span(scan, spans[i]);
  return seen;
}

/* The cells of one row from column `from` to column `to`, which may lie outside the grid. */
static void scan_row(Scan *scan, uint32_t row, double from, double to) {
  const Grid *grid = scan->query->grid;
  uint32_t first = row * grid->stride, columns = grid->columns;
  if (scan->filter.wraps && to - from + 2 >= columns) {
    scan_span(scan, (Span){first, first + columns});
    return;
  }
  for (int turn = -scan->filter.wraps; turn <= scan->filter.wraps; turn++) {
    double shift = (double)turn * columns;
    uint32_t begin = (uint32_t)within(from + shift, 0, columns),
             end = (uint32_t)within(to + shift + 1, 0, columns);
    if (begin < end) scan_span(scan, (Span){first + begin, first + end});
  }
}

/* For a long reach: of each row, only the chord that the circle cuts from it. */
static void scan_circle(Scan *scan, double reach) {
  const Grid *grid = scan->query->grid;
  Point center = exact(scan->query->center);
  double column = (center.x - grid->left) * grid->per_x, level = (center.y - grid->top) * grid->per_y;
  for (uint32_t row = 0; row < grid->rows; row++) {
    double rows_off = fabs(row + 0.5 - level);
    if (scan->filter.wraps) rows_off = least(rows_off, grid->rows - rows_off);
    double height = most(rows_off - 0.5, 0) / grid->per_y;
    if (height > reach) continue;
    double half = sqrt(reach * reach - height * height) * grid->per_x;
    scan_row(scan, row, column - half, column + half);
  }
}

/* Whether only the range can rule out a candidate. Without strays no one is new, so an equal count means that
 * no one is gone. */
static bool wants_all_in_range(const Scan *scan) {
  const Query *query = scan->query;
  return !is_narrowed(query->source) && is_any_size(query->source.radii) && !meets_strays(scan) &&
         query->grid->count == mover_count(scan->world);
}

/* Their records lie all over memory. Rather than wait for those, it sends for them and goes on. */
static void flush_loosely(Scan *scan) {
  for (uint32_t i = 0; i < scan->count; i++) PREFETCH(mover_at(scan->world, scan->slots[i]));
  scan->sink(scan->context, scan->slots, scan->count);
}

/* Returns whether the sink may have got some who are out of range, which happens only with `samples`, and
 * only among too few for a sample to be drawn. */
INLINE bool scan(steer_world *world, const Query *query, bool samples, FoundFn *sink, void *context) {
  Index *index = world->index;
  const Grid *grid = query->grid;
  Scan state;
  state.world = world, state.query = query, state.samples = samples, state.sink = sink,
  state.context = context;
  state.level = state.count = 0;
  state.range2 = from_bits(bits_of(query->range * query->range) + !samples); /* + 1 is the next float up */
  state.exact = is_exact(index, query);
  if (!grid) {
    Slots all = query->source.group ? members_of(group_at(world, query->source.group - 1))
                                    : (Slots){NULL, world->pools[STEER_MOVER].used};
    scan_list(&state, all.slots, all.count);
    return false;
  }
  bool wraps = world->def.edges == STEER_WRAP;
  float reach = (query->range + index->slack) * 1.001f;
  if (wraps) reach += (world->def.size.x + world->def.size.y) * 1e-6f;
  state.filter = (RangeFilter){grid,
                               query->center,
                               world->def.size,
                               wraps,
                               state.exact ? state.range2 : reach * reach + 1e-37f,
                               query->except};
  Block block = block_round(world, grid, query->center, (double)reach);
  uint32_t seen = CHUNK;
  if (block.rows > MAX_ROWS && grid->whole)
    scan_circle(&state, (double)reach);
  else
    seen = scan_block(&state, block);
  const bool loose = samples && !state.exact && seen <= STEER_MAX_NEIGHBORS && wants_all_in_range(&state);
  if (loose)
    flush_loosely(&state);
  else
    flush(&state, true);
  if (meets_strays(&state)) scan_list(&state, index->strays.data, index->stray_count);
  if (state.exact) return false; /* threads may share such a search */
  index->waste +=
      index->stray_count + (uint64_t)((float)(seen < CHUNK ? seen : CHUNK) * ratio(index->slack, reach));
  return loose;
}

void st_scan(steer_world *world, const Query *query, FoundFn *sink, void *context) {
  scan(world, query, false, sink, context);
}

typedef struct Sample {
  uint32_t level, count;
  uint32_t slots[STEER_MAX_NEIGHBORS + SORTED_AT_ONCE];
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

static void search_anew(steer_world *world, const Query *query, float range) {
  LastSearch *last = &world->index->last;
  Sample sample;
  sample.level = sample.count = 0;
  last->query = *query, last->query.range = range, last->version = world->index->version + 1;
  last->loose = scan(world, &last->query, true, take_sample, &sample);
  world->kernels->neighbors->sort_slots(sample.slots, sample.count, last->found.slots);
  last->found.count = sample.count, last->found.level = sample.level;
}

/* `part` may be the last search's own list. */
static const Found *part_in_range(const steer_world *world, const LastSearch *last, float range,
                                  Found *part) {
  const Mover *movers = mover_at(world, 0);
  const steer_vec center = last->query.center;
  const bool wraps = world->def.edges == STEER_WRAP;
  uint32_t kept = 0;
  for (uint32_t i = 0, count = last->found.count; i < count; i++) {
    uint32_t slot = last->found.slots[i];
    steer_vec offset =
        wraps ? offset_between(world, center, movers[slot].position) : minus(movers[slot].position, center);
    part->slots[kept] = slot;
    kept += dot(offset, offset) < range * range;
  }
  part->count = kept;
  return part;
}

const Found *st_collect_loosely(steer_world *world, const Query *query) {
  Index *index = world->index;
  if (!follows_last_search(index, query)) {
    search_anew(world, query, shared_range(index, query->source, query->range));
    index->last.first_range = index->last.widest_range = query->range;
  }
  if (!recollect(index, query)) search_anew(world, query, query->range);
  return &index->last.found;
}

const Found *st_collect(steer_world *world, const Query *query) {
  LastSearch *last = &world->index->last;
  st_collect_loosely(world, query);
  if (query->range < last->query.range) return part_in_range(world, last, query->range, &last->part);
  if (last->loose) part_in_range(world, last, query->range, &last->found);
  last->loose = false;
  return &last->found;
}
