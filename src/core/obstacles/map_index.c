#include "tiles.h"

#define SEAM 1e-3f /* of a tile: maps that overlap by less lie side by side */

static void add_to_bands(Bands *bands, uint32_t place, float low, float high) {
  double rounding = 4 * skin_at((Point){(double)low, (double)high});
  bands->begun_by[band_of(bands, (double)low - rounding)].words[place / 32] |= 1U << place % 32;
  bands->ending_from[band_of(bands, (double)high + rounding)].words[place / 32] |= 1U << place % 32;
}

static void accumulate(Bands *bands) {
  for (int band = 1; band < BANDS; band++)
    for (int i = 0; i < MAP_WORDS; i++) {
      bands->begun_by[band].words[i] |= bands->begun_by[band - 1].words[i];
      bands->ending_from[BANDS - 1 - band].words[i] |= bands->ending_from[BANDS - band].words[i];
    }
}

static Box inside_of(const TileMap *map) { return widened(box_of_map(map), -SEAM * map->cell); }

static float least_cost_at(const steer_world *world, steer_vec point) {
  float cost = 1;
  EACH_MAP_AT (map, world, exact(point))
    if (overlap(inside_of(map), (Box){point, point})) cost *= map->terrain.least_cost;
  return cost;
}

/* Costs multiply where maps overlap, and every such overlap begins where two of them do. */
static float least_cost_on(const steer_world *world, const TileMap *map) {
  Box box = inside_of(map);
  float cost = map->terrain.least_cost;
  EACH_MAP_IN (other, world, box) {
    Box other_box = inside_of(other);
    if (other > map && other->terrain.least_cost < 1 && overlap(box, other_box))
      cost = lesser(cost, least_cost_at(world, (steer_vec){greater(box.low.x, other_box.low.x),
                                                           greater(box.low.y, other_box.low.y)}));
  }
  return at_least(cost, 1 / STEER_MAX_TILE_FACTOR);
}

void st_index_maps(steer_world *world) {
  if (!has_tiles(world)) return;
  MapIndex *index = memset(world->tree->map_index.data, 0, sizeof *index);
  index->bounds = NO_BOX, index->terrain.least_cost = 1;
  for (uint32_t slot = 0; slot < world->pools[STEER_TILES].used; slot++) {
    const TileMap *map = tile_map_at(world, slot);
    if (!map->columns) continue;
    index->slots[index->count++] = slot;
    index->bounds = joined(index->bounds, box_of_map(map));
    index->terrain.changes_speed |= map->terrain.changes_speed;
    index->terrain.changes_cost |= map->terrain.changes_cost;
    index->terrain.raises_cost |= map->terrain.raises_cost;
    index->terrain.tags |= map->terrain.tags;
  }
  Point low = exact(index->bounds.low), size = from_to(low, exact(index->bounds.high));
  index->across.low = low.x, index->across.per_length = BANDS / most(size.x, 1e-9);
  index->down.low = low.y, index->down.per_length = BANDS / most(size.y, 1e-9);
  for (uint32_t place = 0; place < index->count; place++) {
    Box box = box_of_map(tile_map_at(world, index->slots[place]));
    add_to_bands(&index->across, place, box.low.x, box.high.x);
    add_to_bands(&index->down, place, box.low.y, box.high.y);
  }
  accumulate(&index->across);
  accumulate(&index->down);
  for (uint32_t place = 0; place < index->count; place++) {
    const TileMap *map = tile_map_at(world, index->slots[place]);
    if (map->terrain.least_cost < 1)
      index->terrain.least_cost = lesser(index->terrain.least_cost, least_cost_on(world, map));
  }
}
