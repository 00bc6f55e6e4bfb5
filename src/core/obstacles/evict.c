/* Takes movers out of tiles that are about to turn solid. Afterward those could not be told from older walls,
 * and the nearest way out might lead through one. */
#include "neighbors/index.h"
#include "tiles.h"

enum { WINDOW = 33 /* tiles across, round the mover */ };

static bool is_in(steer_tile_area area, int64_t column, int64_t row) {
  return (uint64_t)(column - area.column) < area.columns && (uint64_t)(row - area.row) < area.rows;
}

/* Past a map's rim there may be another map's wall, or the end of the world. */
static bool is_floor(Walls walls, const TileMap *map, int64_t column, int64_t row) {
  Point center =
      exact(st_placed(walls.world, storable(from_tiles(map, (double)column + 0.5, (double)row + 0.5))));
  return st_in_bounds(walls.world, center, 0) && st_tile_holder(walls, center) == NO_SLOT;
}

/* Breadth first over what is still floor, to the nearest place outside the area. */
static bool find_refuge(Walls walls, const TileMap *map, steer_tile_area area, Point at, double margin,
                        Point *refuge) {
  int64_t left = whole_below(at.x) - WINDOW / 2, top = whole_below(at.y) - WINDOW / 2;
  uint16_t line[WINDOW * WINDOW] = {WINDOW * WINDOW / 2};
  bool seen[WINDOW * WINDOW] = {[WINDOW * WINDOW / 2] = true};
  double nearest = (double)FAR;
  for (int next = 0, count = 1; next < count; next++) {
    int x = line[next] % WINDOW, y = line[next] / WINDOW;
    if (!is_floor(walls, map, left + x, top + y)) continue;
    if (!is_in(area, left + x, top + y)) {
      Point place = {within(at.x, (double)(left + x) + margin, (double)(left + x + 1) - margin),
                     within(at.y, (double)(top + y) + margin, (double)(top + y + 1) - margin)};
      if (distance_between(at, place) < nearest) nearest = distance_between(at, place), *refuge = place;
      continue;
    }
    for (int side = 0; side < 4; side++) {
      int beside_x = x + (side == 0) - (side == 1), beside_y = y + (side == 2) - (side == 3);
      if (beside_x < 0 || beside_y < 0 || beside_x == WINDOW || beside_y == WINDOW ||
          seen[beside_y * WINDOW + beside_x])
        continue;
      seen[line[count++] = (uint16_t)(beside_y * WINDOW + beside_x)] = true;
    }
  }
  return nearest < (double)FAR;
}

typedef struct Eviction {
  steer_world *world;
  const TileMap *map;
  steer_tile_area area;
  uint32_t tags;
  Array *found;
  steer_status status;
} Eviction;

static uint32_t take_caught(void *context, const uint32_t *slots, uint32_t count) {
  Eviction *eviction = context;
  for (const uint32_t *slot = slots; slot < slots + count && eviction->status == STEER_OK; slot++) {
    const Mover *mover = mover_at(eviction->world, *slot);
    Point at = in_tiles(eviction->map, exact(mover->position));
    if (is_in(eviction->area, whole_below(at.x), whole_below(at.y)) && !(mover->flags & PINNED) &&
        !(traits_of(eviction->world, *slot).ignores & eviction->tags))
      eviction->status = append(eviction->world, eviction->found, slot, sizeof *slot);
  }
  return 0;
}

steer_status st_evict(steer_world *world, const TileMap *map, steer_tile_area area, uint32_t tags) {
  Box box = box_of_tiles(map, area);
  Query query = {.source = {.radii = ANY_SIZE},
                 .center = st_placed(world, scaled(plus(box.low, box.high), 0.5f)),
                 .range = at_most(length(minus(box.high, box.low)) * 0.51f, STEER_MAX_VALUE),
                 .except = NO_SLOT};
  Eviction eviction = {world, map, area, tags, &world->tree->caught, STEER_OK};
  eviction.found->count = 0;
  TRY(st_grid_unless_first(world, query.source, query.range, &query.grid));
  st_scan(world, &query, take_caught, &eviction);
  TRY(eviction.status);
  for (uint32_t i = 0; i < eviction.found->count; i++) {
    uint32_t slot = ((const uint32_t *)eviction.found->buffer.data)[i];
    Mover *mover = mover_at(world, slot);
    steer_vec from = mover->position;
    Point refuge = {0, 0};
    if (!find_refuge((Walls){world, traits_of(world, slot).ignores}, map, area, in_tiles(map, exact(from)),
                     within((double)(mover->radius / map->cell), 0.01, 0.5), &refuge))
      continue;
    mover->position = st_placed(world, storable(from_tiles(map, refuge.x, refuge.y)));
    st_index_moved(world, slot, from);
  }
  return STEER_OK;
}
