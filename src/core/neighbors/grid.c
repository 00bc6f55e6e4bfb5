#include "kernel.h"
#include "sort.h"

enum { GRAIN = 4096, FINEST = 4, AHEAD = 12 };

typedef struct Extremes {
  Box places, velocities;
} Extremes;

typedef struct Build {
  const steer_world *world;
  const Grid *grid;
  const uint32_t *slots;
  Entry *unsorted;
  uint32_t *keys;
  Extremes *extremes; /* by part */
} Build;

/* The one pass over the movers' records; the rest of the build reads this compact copy. */
static void copy_entries(void *context, Part part) {
  const Build *build = context;
  const Mover *movers = mover_at(build->world, 0);
  const uint32_t *slots = build->slots;
  Entry *unsorted = build->unsorted;
  float low[4] = {FAR, FAR, FAR, FAR}, high[4] = {-FAR, -FAR, -FAR, -FAR}; /* a whole entry is one vector */
  UNROLL_TWICE
  for (size_t i = part.begin; i < part.end; i++) {
    float entry[4];
    memcpy(entry, &movers[slots[i]], sizeof entry);
    memcpy(&unsorted[i], entry, sizeof entry);
    SIDE_BY_SIDE
    for (int k = 0; k < 4; k++) low[k] = lesser(low[k], entry[k]), high[k] = greater(high[k], entry[k]);
  }
  build->extremes[part.index] =
      (Extremes){{{low[0], low[1]}, {high[0], high[1]}}, {{low[2], low[3]}, {high[2], high[3]}}};
}

static steer_status begin_build(steer_world *world, const Grid *grid, Slots movers, Build *build,
                                Extremes *all) {
  Extremes each[MAX_PARTS];
  TRY(st_reserve(world, &world->scratch[SCRATCH_UNSORTED],
                 movers.count * (sizeof(Entry) + sizeof(uint32_t))));
  Entry *unsorted = world->scratch[SCRATCH_UNSORTED].data;
  *build = (Build){
      world, grid, movers.slots, unsorted, movers.count ? (uint32_t *)(unsorted + movers.count) : NULL, each};
  int parts = movers.count ? st_parts(&world->jobs, movers.count, GRAIN) : 0;
  st_parallel(&world->jobs, copy_entries, build, movers.count, parts);
  build->extremes = NULL;
  *all = parts ? each[0] : (Extremes){0};
  for (int i = 1; i < parts; i++)
    *all = (Extremes){joined(all->places, each[i].places), joined(all->velocities, each[i].velocities)};
  if (!parts || world->def.edges == STEER_WRAP) all->places = (Box){{0, 0}, world->def.size};
  return STEER_OK;
}

static uint32_t power_of_two_from(double least) {
  uint32_t power = 1;
  while (power < least) power *= 2;
  return power;
}

static uint32_t most_keys(uint32_t count) { return power_of_two_from(count * 1.5); }

static void lay_out(const steer_world *world, Grid *grid, Box bounds) {
  double width = (double)bounds.high.x - (double)bounds.low.x,
         height = (double)bounds.high.y - (double)bounds.low.y;
  if (grid->range == 0)
    grid->range =
        (float)(2 * (sqrt(width * height / (grid->count + 1)) + (width + height) / (grid->count + 1)));
  grid->range = at_least(grid->range, STEER_MIN_VALUE);
  double cell = (double)grid->range * 1.001, keys = most_keys(grid->count);
  double rows = floor(height / cell) + 1;
  grid->reach = FINEST;
  while (grid->reach > 1 && (width / cell + 2) * grid->reach * rows > keys) grid->reach /= 2;
  grid->left = (double)bounds.low.x;
  grid->top = (double)bounds.low.y;
  grid->per_x = grid->reach / cell;
  grid->per_y = 1 / cell;
  double columns = floor(width * grid->per_x) + 1;
  if (world->def.edges == STEER_WRAP) {
    /* Whole cells, so that crossing a seam is a fixed step in keys. */
    columns = fmax(columns - 1, 1);
    rows = fmax(rows - 1, 1);
    grid->per_x = columns / width;
    grid->per_y = rows / height;
  }
  grid->columns = (uint32_t)(int64_t)columns;
  grid->rows = (uint32_t)(int64_t)rows;
  grid->compact = columns < 1e9 && rows < 1e9;
  bool fits = grid->whole = columns * rows <= keys;
  grid->key_mask = (fits ? power_of_two_from(columns * rows) : (uint32_t)keys) - 1;
  double stride = fits ? columns : fmin(columns, fmax(sqrt(keys * grid->reach), keys / rows));
  grid->stride = fits ? (uint32_t)stride : (uint32_t)stride | 1U;
}

static steer_status sort_by_key(steer_world *world, Build *build, uint32_t count, Buffer *starts_buffer,
                                Buffer *sorted_buffer, Entry *entries) {
  TRY(st_reserve(world, starts_buffer, (most_keys(build->grid->count) + 1) * sizeof(uint32_t)));
  TRY(st_reserve(world, sorted_buffer, (count + MOST_LANES) * sizeof(uint32_t)));
  st_parallel(&world->jobs, world->kernels->neighbors->find_keys,
              &(Keying){build->grid, build->unsorted, build->keys}, count,
              st_parts(&world->jobs, count, GRAIN));
  st_sort(&world->jobs, &(Sort){build->keys, build->slots, build->unsorted, count, build->grid->key_mask + 1,
                                starts_buffer->data, sorted_buffer->data, entries});
  return STEER_OK;
}

static void sort_by_rank(uint32_t *slots, uint32_t count) {
  for (uint32_t level = 1; count > 1 && level < 32; level++) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
      if (!in_sample(slots[i], level)) continue;
      uint32_t slot = slots[i];
      slots[i] = slots[kept];
      slots[kept++] = slot;
    }
    count = kept;
  }
}

/* A crowded cell holds one of every CROWDED_CELL places, so only those need a look. */
static void rank_crowded_cells(const steer_world *world, const Grid *grid) {
  uint32_t *slots = grid->slots.data;
  Entry *entries = grid->entries.data;
  for (uint32_t i = 0; i < grid->count; i += CROWDED_CELL) {
    const uint32_t *start = grid_starts(grid) + grid_key(grid, entries[i].position);
    if (start[1] - start[0] <= CROWDED_CELL) continue;
    sort_by_rank(slots + start[0], start[1] - start[0]);
    for (i = start[0]; i < start[1]; i++)
      entries[i] = (Entry){mover_at(world, slots[i])->position, mover_at(world, slots[i])->velocity};
    i = start[1] - CROWDED_CELL;
  }
}

static void fill_bodies(void *context, Part part) {
  const Build *build = context;
  const Mover *movers = mover_at(build->world, 0);
  Body *bodies = build->grid->bodies.data;
  for (uint32_t i = part.begin; i < part.end; i++) {
    if (i + AHEAD < part.end) PREFETCH(&movers[build->slots[i + AHEAD]]);
    const Mover *mover = &movers[build->slots[i]];
    bodies[i] = (Body){mover->heading, mover->radius, build->slots[i] | BODY_FLAGS(mover->flags)};
  }
}

steer_status st_grid_add_bodies(steer_world *world, Grid *grid) {
  if (grid->has_bodies || !grid->count) return STEER_OK;
  TRY(st_reserve(world, &grid->bodies, grid->count * sizeof(Body)));
  Build build = {.world = world, .grid = grid, .slots = grid->slots.data};
  st_parallel(&world->jobs, fill_bodies, &build, grid->count, st_parts(&world->jobs, grid->count, GRAIN));
  grid->has_bodies = true;
  return STEER_OK;
}

static steer_status sift_source(steer_world *world, Source source, Slots movers) {
  TRY(st_reserve(world, &world->scratch[SCRATCH_SOURCE], movers.count * sizeof(uint32_t)));
  uint32_t *kept = world->scratch[SCRATCH_SOURCE].data, count = 0;
  for (uint32_t i = 0; i < movers.count; i++) {
    kept[count] = movers.slots[i];
    bool is_of_size = in_interval(source.radii, mover_at(world, movers.slots[i])->radius);
    count += (!source.filter || is_among(world, source, movers.slots[i])) & is_of_size;
  }
  world->index->sifted = (SiftedSource){source, count, world->index->version + 1};
  return STEER_OK;
}

static steer_status list_source(steer_world *world, Source source, Slots *movers) {
  const SiftedSource *sifted = &world->index->sifted;
  if (source.group)
    *movers = members_of(group_at(world, source.group - 1));
  else
    TRY(st_everyone(world, movers));
  if (is_any_size(source.radii) && !source.filter) return STEER_OK;
  if (sifted->version != world->index->version + 1 || !same_source(sifted->source, source))
    TRY(sift_source(world, source, *movers));
  *movers = (Slots){world->scratch[SCRATCH_SOURCE].data, sifted->count};
  return STEER_OK;
}

/* How many share a typical mover's cell. */
static float crowding_of(const Grid *grid) {
  float sum = 0, samples = 0;
  for (uint32_t i = 0; i < grid->count; i += 1 + grid->count / 32) {
    const uint32_t *start = grid_starts(grid) + grid_key(grid, grid_entries(grid)[i].position);
    sum += (float)(start[1] - start[0]);
    samples++;
  }
  return ratio(sum, samples);
}

steer_status st_grid_build(steer_world *world, Grid *grid, Source source, float range) {
  Slots movers;
  TRY(list_source(world, source, &movers));
  TRY(st_reserve(world, &grid->entries, (movers.count + MOST_LANES) * sizeof(Entry)));
  grid->source = source;
  grid->has_bodies = false;
  grid->range = range;
  grid->count = movers.count;
  Build build;
  Extremes extremes;
  TRY(begin_build(world, grid, movers, &build, &extremes));
  const Box velocities = extremes.velocities;
  grid->fastest = length((steer_vec){greater(-velocities.low.x, velocities.high.x),
                                     greater(-velocities.low.y, velocities.high.y)});
  for (int tries = range > 0 ? 1 : 5; tries; tries--) {
    lay_out(world, grid, extremes.places);
    TRY(sort_by_key(world, &build, movers.count, &grid->starts, &grid->slots, grid->entries.data));
    float crowding = tries > 1 ? crowding_of(grid) : 0;
    if (crowding < CROWDED_CELL) break;
    grid->range /= sqrtf(crowding); /* the bounds misled: the movers are in clumps */
  }
  rank_crowded_cells(world, grid);
  grid->version = world->index->version;
  return STEER_OK;
}

steer_status st_grid_order(steer_world *world, const Grid *grid, Slots movers, Slots *ordered) {
  Build build;
  Extremes extremes;
  Grid unbounded = *grid; /* these movers may lie outside it */
  unbounded.compact = false;
  TRY(begin_build(world, &unbounded, movers, &build, &extremes));
  TRY(sort_by_key(world, &build, movers.count, &world->scratch[SCRATCH_COUNTS],
                  &world->scratch[SCRATCH_ORDER], NULL));
  *ordered = (Slots){world->scratch[SCRATCH_ORDER].data, movers.count};
  return STEER_OK;
}

static int insert_span(Span *spans, int count, Span span) {
  int i = count;
  for (; i > 0 && spans[i - 1].begin > span.begin; i--) spans[i] = spans[i - 1];
  spans[i] = span;
  return count + 1;
}

static int insert_rows(const Grid *grid, Block block, uint32_t first, Span *spans, int count) {
  uint32_t keys = grid->key_mask + 1;
  for (uint32_t row = 0; row < block.rows; row++) {
    uint32_t begin = (first + row * grid->stride) & grid->key_mask, end = begin + block.width;
    if (end > keys) count = insert_span(spans, count, (Span){0, end - keys});
    count = insert_span(spans, count, (Span){begin, end > keys ? keys : end});
  }
  return count;
}

int st_grid_spans(const Grid *grid, Block block, Span spans[MAX_SPANS]) {
  if (block.width > grid->key_mask || block.rows > MAX_ROWS) {
    spans[0] = (Span){0, grid->key_mask + 1};
    return 1;
  }
  if (is_plain(grid, block)) return plain_spans(grid, block, spans);
  int count = 0;
  for (int down = -block.bottom; down <= block.top; down++)
    for (int across = -block.right; across <= block.left; across++)
      count = insert_rows(grid, block,
                          block.first + (uint32_t)down * grid->rows * grid->stride +
                              (uint32_t)across * grid->columns,
                          spans, count);
  int last = 0;
  for (int i = 1; i < count; i++) {
    if (spans[i].begin > spans[last].end)
      spans[++last] = spans[i];
    else if (spans[i].end > spans[last].end)
      spans[last].end = spans[i].end;
  }
  return last + 1;
}
