/* What a point needs beyond its four nodes: when it is near a wall, in one, or off the map. */
#include "map.h"

uint32_t st_cuts_round(const steer_world *world, const Map *map, int32_t column, int32_t row, Point point) {
  const uint8_t *marks = marks_of(map);
  uint32_t all = 0;
  for (int corner = 0; corner < 4; corner++) {
    int32_t x = column + corner % 2, y = row + corner / 2, node = y * map->columns + x;
    if (map->lengths[node] == FAR) continue;
    bool hidden = marks[node] & NEAR_WALL && !st_in_sight(world, point, node_place(map, x, y), 0);
    uint32_t cuts = (hidden ? CUT_HIDDEN : 0) | (is_walled_off(map, node, -1) ? CUT_LEFT : 0) |
                    (is_walled_off(map, node, 1) ? CUT_RIGHT : 0) |
                    (is_walled_off(map, node, -map->columns) ? CUT_ABOVE : 0) |
                    (is_walled_off(map, node, map->columns) ? CUT_BELOW : 0);
    all |= cuts << corner * CUT_BITS;
  }
  return all;
}

/* From off the map, where nothing is in the way, to the best node of one side: coarsely, then finely. */
static void enter(const Map *map, Point point, bool upright, int32_t line, Flow *flow) {
  int32_t low = 1, high = (upright ? map->rows : map->columns) - 2, best = 0;
  for (int32_t stride = 0; stride != 1;) {
    double shortest = (double)FAR;
    stride = 1 + (high - low) / 12;
    for (int32_t i = low; i < high + stride; i += stride) {
      int32_t place = i < high ? i : high, column = upright ? line : place, row = upright ? place : line;
      Point offset = from_to(point, node_place(map, column, row));
      double length = (double)map->lengths[row * map->columns + column] + norm(offset);
      if (length < shortest) shortest = length, best = place;
      if (length < flow->remaining) flow->remaining = length, flow->direction = normalized(offset);
    }
    low = best - stride + 1 > low ? best - stride + 1 : low;
    high = best + stride - 1 < high ? best + stride - 1 : high;
  }
}

/* For a point within the clearance of a wall. */
static void join(const steer_world *world, const Map *map, Point point, Point at, Flow *flow) {
  int32_t reach = (int32_t)least(2 + 1.5 * map->clearance / map->cell, 1000), stride = 1 + reach / 8;
  double best = (double)FAR;
  for (int32_t row = (int32_t)at.y - reach; row <= (int32_t)at.y + reach; row += stride)
    for (int32_t column = (int32_t)at.x - reach; column <= (int32_t)at.x + reach; column += stride) {
      if (column < 0 || row < 0 || column >= map->columns || row >= map->rows) continue;
      Point place = node_place(map, column, row), offset = from_to(point, place);
      double length = (double)map->lengths[row * map->columns + column], score = length + 2 * norm(offset);
      if (score >= best || !st_in_sight(world, point, place, 0)) continue;
      best = score;
      *flow = (Flow){normalized(offset), length + norm(offset)};
    }
}

Flow st_way_onto_map(const steer_world *world, const Map *map, Point point) {
  Flow flow = {{0, 0}, (double)FAR};
  Point at = in_cells(map, point),
        inside = {within(at.x, 1, map->columns - 2), within(at.y, 1, map->rows - 2)};
  if (is_on_map(map, at) || world->def.edges != STEER_OPEN) {
    join(world, map, point, inside, &flow);
    return flow;
  }
  if (at.x != inside.x) enter(map, point, true, (int32_t)inside.x, &flow);
  if (at.y != inside.y) enter(map, point, false, (int32_t)inside.y, &flow);
  return flow;
}
