/* `near`, `nearest`, `touching`, and one mover's neighbors. */
#include "base/sort.h"
#include "passes.h"

static float distance2_to(const steer_world *world, steer_vec from, uint32_t slot) {
  steer_vec offset = offset_between(world, from, mover_at(world, slot)->position);
  return dot(offset, offset);
}

/* Sorting these as numbers puts the nearest first, and the lower slot first among equals. */
static uint64_t ranked(const steer_world *world, steer_vec center, uint32_t slot) {
  return (uint64_t)bits_of(distance2_to(world, center, slot)) << 32 | slot;
}

typedef struct Finds {
  steer_world *world;
  steer_vec center;
  float radius;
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

static bool has_lower_id(const void *a, const void *b) {
  return ((const steer_mover *)a)->id < ((const steer_mover *)b)->id;
}

static steer_status begin_query(steer_world *world, steer_search search, float range, Query *query) {
  Source source;
  st_forget_filters(world);
  TRY(check_vec(world, "point", search.point));
  TRY(st_find_source(world, &search, &source));
  *query = (Query){NULL, source, st_placed(world, search.point), range,
                   pool_slot(&world->pools[STEER_MOVER], search.except.id)};
  return STEER_OK;
}

static steer_status end_query(steer_world *world, const Finds *finds, const steer_mover **found,
                              uint32_t *count) {
  TRY(finds->status);
  steer_mover *items = world->scratch[SCRATCH_FOUND].data;
  shell_sort(items, finds->count, sizeof *items, has_lower_id);
  for (uint32_t i = 0; i < finds->count; i++) items[i] = mover_id(world, (uint32_t)items[i].id);
  *found = items;
  *count = finds->count;
  return STEER_OK;
}

steer_status steer_world_near(steer_world *world, steer_search search, float radius,
                              const steer_mover **found, uint32_t *count) {
  Query query;
  TRY(check_length(world, "radius", radius));
  TRY(begin_query(world, search, radius, &query));
  TRY(st_stale_grid(world, query.source, radius, &query.grid));
  Finds finds = {.world = world, .center = query.center};
  st_scan(world, &query, take_all, &finds);
  return end_query(world, &finds, found, count);
}

static uint32_t take_touching(void *context, const uint32_t *slots, uint32_t count) {
  const Finds *finds = context;
  for (uint32_t i = 0; i < count; i++) {
    float room = finds->radius + mover_at(finds->world, slots[i])->radius;
    if (!traits_of(finds->world, slots[i]).ride &&
        distance2_to(finds->world, finds->center, slots[i]) <= room * room)
      take_all(context, slots + i, 1);
  }
  return 0;
}

steer_status steer_world_touching(steer_world *world, steer_search search, const steer_mover **found,
                                  uint32_t *count) {
  uint32_t slot;
  Query query;
  TRY(find_slot(world, STEER_MOVER, search.except.id, &slot));
  search.point = mover_at(world, slot)->position;
  TRY(begin_query(world, search, 0, &query));
  Finds finds = {.world = world, .center = query.center, .radius = mover_at(world, slot)->radius};
  for (int size_class = 0; !traits_of(world, slot).ride && size_class < st_classes_to_search(world, true);
       size_class++) {
    st_narrow_to_class(world, true, size_class, &query.source, &query.range);
    query.range += finds.radius;
    TRY(st_stale_grid(world, query.source, query.range, &query.grid));
    st_scan(world, &query, take_touching, &finds);
  }
  return end_query(world, &finds, found, count);
}

/* The distance to the nearest of a sample, so that a search from afar can pass over most. */
static float range_that_finds(const steer_world *world, const Query *query) {
  float range2 = 16 * STEER_MAX_VALUE * STEER_MAX_VALUE;
  for (uint32_t i = 0; query->grid && i < query->grid->count; i += 1 + query->grid->count / 128) {
    uint32_t slot = ((const uint32_t *)query->grid->slots.data)[i];
    bool counts =
        slot != query->except && mover_at(world, slot)->flags & ALIVE && is_among(world, query->source, slot);
    if (counts) range2 = lesser(range2, distance2_to(world, query->center, slot));
  }
  return root(range2) * 1.00001f;
}

uint32_t st_nearest(steer_world *world, Query query) {
  const float limit = query.range;
  Finds finds = {.world = world, .center = query.center, .best = UINT64_MAX};
  float range = query.grid ? query.grid->range / 2 : 0;
  for (int tries = query.grid ? 4 : 0; tries >= 0; tries--) {
    query.range = lesser(tries ? range : range_that_finds(world, &query), limit);
    st_scan(world, &query, take_best, &finds);
    if (finds.best != UINT64_MAX || query.range == limit) break;
    range *= 2;
  }
  return finds.best == UINT64_MAX ? NO_SLOT : (uint32_t)finds.best;
}

steer_status st_prepare_nearest(steer_world *world, Query *query, int parts) {
  TRY(st_stale_grid(world, query->source, 0, &query->grid));
  if (parts == 1 || !query->grid || is_exact(world->index, query)) return STEER_OK;
  st_index_drop(world);
  return st_stale_grid(world, query->source, 0, &query->grid);
}

static steer_status find_nearest(steer_world *world, steer_search search, float radius, steer_mover *found) {
  Query query;
  TRY(begin_query(world, search, radius, &query));
  TRY(st_stale_grid(world, query.source, 0, &query.grid));
  uint32_t slot = st_nearest(world, query);
  *found = slot == NO_SLOT ? (steer_mover){0} : mover_id(world, slot);
  return STEER_OK;
}

steer_status steer_world_nearest(steer_world *world, steer_search search, steer_mover *found) {
  return find_nearest(world, search, INFINITY, found);
}

steer_status steer_world_nearest_within(steer_world *world, steer_search search, float radius,
                                        steer_mover *found) {
  TRY(check_range(world, "radius", radius, 0, INFINITY));
  return find_nearest(world, search, radius, found);
}

steer_status steer_mover_neighbors(steer_world *world, steer_search search, float radius, float fov,
                                   steer_neighbors *neighbors) {
  uint32_t slot;
  Query query;
  TRY(find_slot(world, STEER_MOVER, search.except.id, &slot));
  TRY(check_length(world, "radius", radius));
  TRY(check_fov(world, fov));
  const Mover *mover = mover_at(world, slot);
  search.point = mover->position;
  TRY(begin_query(world, search, radius, &query));
  TRY(st_stale_grid(world, query.source, shared_range(world->index, query.source, radius), &query.grid));
  const Found *found = st_collect(world, &query);
  neighbors->count = 0, neighbors->weight = sample_weight(sample_limit(found->level));
  for (uint32_t i = 0; i < found->count; i++) {
    steer_vec offset = offset_between(world, mover->position, mover_at(world, found->slots[i])->position);
    if (narrows_view(fov) && is_out_of_view(offset, dot(offset, offset), mover->heading, view_cosine(fov)))
      continue;
    neighbors->movers[neighbors->count] = mover_id(world, found->slots[i]);
    neighbors->offsets[neighbors->count++] = offset;
  }
  return STEER_OK;
}
