/* The way on from any point of a map. */
#include "map.h"

typedef struct Guide {
  Point offset, direction;
  double weight, length;
} Guide;

static double slope(const Map *map, int32_t node, int32_t stride) {
  float before = length_beside(map, node, -stride), after = length_beside(map, node, stride),
        here = map->lengths[node];
  return (double)(after <= before ? greater(here - after, 0) : -greater(here - before, 0));
}

/* False if the node has no way on, or a wall hides it from the point. */
static bool guide_at(const steer_world *world, const Map *map, int32_t column, int32_t row, Point point,
                     bool wary, Guide *guide) {
  if (column < 1 || row < 1 || column + 1 >= map->columns || row + 1 >= map->rows) return false;
  int32_t node = row * map->columns + column;
  Point place = node_place(map, column, row);
  if (map->lengths[node] == FAR ||
      ((wary || marks_of(map)[node] & NEAR_WALL) && !st_in_sight(world, point, place, 0)))
    return false;
  Point downhill = {slope(map, node, 1), slope(map, node, map->columns)};
  guide->offset = from_to(point, place);
  guide->direction = normalized(along(downhill, downhill) > 0 ? downhill : from_to(place, map->goal));
  guide->length = (double)map->lengths[node] - along(from_to(place, point), guide->direction);
  return true;
}

/* Among the four nodes round the point. On a ridge between two ways, only those of the better count. */
static bool blend(const steer_world *world, const Map *map, Point point, Point at, Flow *flow) {
  Guide guides[4];
  int count = 0, best = 0;
  Point corner = {floor(at.x), floor(at.y)}, share = from_to(corner, at), sum = {0, 0}, center = {0, 0};
  for (int i = 0; i < 4; i++) {
    if (!guide_at(world, map, (int32_t)corner.x + i % 2, (int32_t)corner.y + i / 2, point, false,
                  &guides[count]))
      continue;
    guides[count].weight = (i % 2 ? share.x : 1 - share.x) * (i / 2 ? share.y : 1 - share.y) + 1e-6;
    if (guides[count].length < guides[best].length) best = count;
    count++;
  }
  if (!count) return false;
  double weight = 0;
  for (int i = 0; i < count; i++) {
    double agreeing = along(guides[i].direction, guides[best].direction) > 0.3 ? guides[i].weight : 0;
    sum = step(sum, guides[i].direction, agreeing);
    center = step(center, guides[i].offset, guides[i].weight);
    weight += guides[i].weight;
  }
  /* With all four there, `center` is zero; else it leads away from the wall that hides the others. */
  flow->direction =
      normalized(step(normalized(sum), center, 0.9 / (weight * most(map->cell, norm(center) / weight))));
  flow->remaining = most(guides[best].length, distance_between(point, map->goal));
  return true;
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
      Guide guide;
      if (!guide_at(world, map, column, row, point, true, &guide)) continue;
      double length = (double)map->lengths[row * map->columns + column],
             score = length + 2 * norm(guide.offset);
      if (score >= best) continue;
      best = score;
      flow->direction = normalized(guide.offset);
      flow->remaining = length + norm(guide.offset);
    }
}

Flow st_flow_at(const steer_world *world, const Map *map, Point point) {
  Flow flow = {{0, 0}, map->goal, (double)FAR};
  Point at = times(from_to(map->origin, point), 1 / map->cell),
        inside = {within(at.x, 1, map->columns - 2), within(at.y, 1, map->rows - 2)};
  bool on_map = distance_between(at, inside) < 1;
  if (!on_map && world->def.edges == STEER_OPEN) {
    if (at.x != inside.x) enter(map, point, true, (int32_t)inside.x, &flow);
    if (at.y != inside.y) enter(map, point, false, (int32_t)inside.y, &flow);
  } else if (!on_map || !blend(world, map, point, at, &flow)) {
    join(world, map, point, inside, &flow);
  }

  /* Near a goal that is in plain view, the straight line is better than the grid's. */
  double straight = distance_between(point, map->goal), close = 2 * (map->cell + map->clearance);
  bool likely = !on_map || straight < close ||
                (straight < 64 * map->cell && flow.remaining < straight * 1.03 + map->cell);
  if (likely && st_in_sight(world, point, map->goal, straight < close ? 0 : map->clearance * 1.5))
    return (Flow){normalized(from_to(point, map->goal)), map->goal, straight};
  return flow;
}
