#include "index.h"

void st_index_drop(steer_world *world) {
  Index *index = world->index;
  index->version++;
  index->was_scanned = false;
  if (!index->live) return;
  index->live = 0;
  index->tracking = false;
  index->slack = 0;
  index->stray_count = 0;
  index->waste = index->worth = 0;
}

/* A mover's place in `travel`, or NULL once the grids are given up. */
static float *travel_of(steer_world *world, uint32_t slot) {
  Index *index = world->index;
  index->version++;
  if (!index->live) return NULL;
  if (slot >= index->travel.size / sizeof(float) || index->stray_count == MAX_STRAYS) {
    st_index_drop(world);
    return NULL;
  }
  if (!index->tracking) memset(index->travel.data, 0, index->travel.size);
  index->tracking = true;
  return (float *)index->travel.data + slot;
}

static void list_stray(Index *index, float *travel, uint32_t slot) {
  *travel = -1;
  ((uint32_t *)index->strays.data)[index->stray_count++] = slot;
}

void st_index_stray(steer_world *world, uint32_t slot) {
  float *travel = travel_of(world, slot);
  if (travel && *travel >= 0) list_stray(world->index, travel, slot);
}

void st_index_moved(steer_world *world, uint32_t slot, steer_vec from) {
  Index *index = world->index;
  float *travel = travel_of(world, slot);
  if (!travel || *travel < 0) return;
  *travel += length(offset_between(world, from, mover_at(world, slot)->position));
  if (*travel > 3 * index->finest)
    list_stray(index, travel, slot);
  else
    index->slack = greater(index->slack, *travel);
}

void st_index_release(steer_world *world) {
  Index *index = world->index;
  for (Grid *grid = index->grids; grid < index->grids + MAX_GRIDS; grid++) {
    st_release(world, &grid->starts);
    st_release(world, &grid->slots);
    st_release(world, &grid->entries);
    st_release(world, &grid->bodies);
  }
  st_release(world, &index->filters);
  st_release(world, &index->travel);
  st_release(world, &index->strays);
}

static steer_status build(steer_world *world, Source source, float range, const Grid **built) {
  Index *index = world->index;
  if (index->live == MAX_GRIDS || index->slack > 3 * range) st_index_drop(world);
  Grid *grid = &index->grids[index->live];
  TRY(st_grid_build(world, grid, source, range));
  index->finest = index->live++ ? lesser(index->finest, grid->range) : grid->range;
  index->worth += 4 * (uint64_t)grid->count + FEW;
  *built = grid;
  return STEER_OK;
}

steer_status st_fresh_grid(steer_world *world, Source source, float range, const Grid **found) {
  Index *index = world->index;
  range = at_least(range, STEER_MIN_VALUE);
  if (index->live && index->grids[index->live - 1].version != index->version) st_index_drop(world);
  for (const Grid *grid = index->grids; grid < index->grids + index->live; grid++) {
    *found = grid;
    if (grid->version == index->version && grid->range == range && same_source(grid->source, source))
      return STEER_OK;
  }
  return build(world, source, range, found);
}

static const Grid *find_stale(const Index *index, Source source, float range) {
  for (const Grid *grid = index->grids; grid < index->grids + index->live; grid++)
    if (same_source(grid->source, source) &&
        (range == 0 || (grid->range < 3 * range && range < 2 * grid->range)))
      return grid;
  return NULL;
}

steer_status st_stale_grid(steer_world *world, Source source, float range, const Grid **found) {
  Index *index = world->index;
  const Pool *movers = &world->pools[STEER_MOVER];
  *found = NULL;
  if ((source.group ? group_at(world, source.group - 1)->count : movers->used) <= FEW) return STEER_OK;
  if (range > 0) range = at_least(range, STEER_MIN_VALUE);
  if (index->waste > index->worth) st_index_drop(world);
  *found = find_stale(index, source, range);
  /* With many groups at once, they share a grid of everyone rather than push each other out. */
  if (!*found && is_narrowed(source) && index->live >= MAX_GRIDS / 2) {
    source.group = source.filter = 0;
    *found = find_stale(index, source, range);
  }
  size_t travel = (movers->used + (size_t)MAX_STRAYS) * sizeof(float);
  if (index->travel.size < movers->used * sizeof(float)) {
    st_index_drop(world);
    *found = NULL;
    TRY(st_reserve(world, &index->strays, MAX_STRAYS * sizeof(uint32_t)));
    TRY(st_reserve(world, &index->travel, travel));
  }
  return *found ? STEER_OK : build(world, source, range, found);
}

steer_status st_grid_unless_first(steer_world *world, Source source, float range, const Grid **found) {
  Index *index = world->index;
  if (index->was_scanned) return st_stale_grid(world, source, range, found);
  index->was_scanned = true;
  *found = NULL;
  return STEER_OK;
}
