/* Where a graph's disc can stand and go. */
#include "graph.h"

enum { RINGS = 6, SPOKES = 12, SWEEP_WORK = 7, SHAPES_WORK = 8, COST_WORK = 4 };

Box st_bounds_for(const steer_world *world, float radius) {
  steer_vec size = world->def.size, margin = {lesser(radius, size.x / 2), lesser(radius, size.y / 2)};
  if (world->def.edges == STEER_OPEN) return widened((Box){{0, 0}, {0, 0}}, STEER_MAX_VALUE);
  return world->def.edges == STEER_WRAP ? (Box){{0, 0}, size} : (Box){margin, minus(size, margin)};
}

bool st_is_clear(const Navigator *nav, Point point) {
  return is_within(nav->frame.bounds, point) && st_holder(nav->walls, point) == NO_SLOT &&
         !st_nearest_piece(nav->walls, point, (double)nav->frame.girth).hit;
}

Point st_clear_place(const Navigator *nav, Point point) {
  if (st_is_clear(nav, point)) return point;
  double radius = (double)nav->frame.radius;
  Box bounds = st_bounds_for(nav->world, nav->frame.radius);
  point = st_way_out(nav->walls, brought_into(bounds, point), radius);
  point = exact(inexact(point));
  if (st_is_clear(nav, point)) return point;
  /* It is in a crack or a sharp corner. */
  for (int ring = 1; ring <= RINGS; ring++)
    for (int spoke = 0; spoke < SPOKES; spoke++) {
      Point place = step(point, exact(direction_of_turns((float)spoke / SPOKES)), radius * ring * ring / 6);
      if (st_holder(nav->walls, place) != NO_SLOT) continue;
      place = exact(inexact(st_way_out(nav->walls, place, radius)));
      if (st_is_clear(nav, place) && st_in_sight(nav->walls, point, place, 0)) return place;
    }
  return point;
}

static float cost_of_ground(const Navigator *nav, steer_vec from, steer_vec to) {
  if (!nav->has_costs) return (float)distance_between(exact(from), exact(to));
  charge(nav->effort, COST_WORK);
  if (from.x != to.x && from.y != to.y) return (float)st_cost_along(nav->walls, exact(from), exact(to));
  /* Between two portals it may run along the edge of a tile, and then counts as on the dearer side. */
  const Point aside = from.x == to.x ? (Point){skin_at(exact(from)), 0} : (Point){0, skin_at(exact(from))};
  return (float)most(st_cost_along(nav->walls, step(exact(from), aside, 1), step(exact(to), aside, 1)),
                     st_cost_along(nav->walls, step(exact(from), aside, -1), step(exact(to), aside, -1)));
}

float st_cost_between(const Navigator *nav, steer_vec from, steer_vec to) {
  const float cost = cost_of_ground(nav, from, to);
  return nav->tolls ? cost + st_toll_between(nav, from, to) : cost;
}

bool st_is_blocked(const Navigator *nav, steer_vec from, steer_vec to) {
  Point way = from_to(exact(from), exact(to));
  double distance = norm(way);
  charge(nav->effort, SWEEP_WORK + (nav->has_shapes ? SHAPES_WORK : 0));
  if (distance == 0) return false;
  way = times(way, 1 / distance);
  return nav->near
             ? st_is_any_in_way(nav->walls, nav->near, exact(from), way, distance, (double)nav->frame.girth)
             : st_is_in_way(nav->walls, exact(from), way, distance, (double)nav->frame.girth);
}

float st_passage(const Navigator *nav, steer_vec from, steer_vec to) {
  return st_is_blocked(nav, from, to) ? FAR : st_cost_between(nav, from, to);
}
