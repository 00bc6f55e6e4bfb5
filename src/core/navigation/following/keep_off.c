/* Ground that a route goes round is a wall to the follower's center: no sidestep or shove takes it there. */
#include "follower.h"

#define GRAZE 0.05f    /* radii of ground that do not count as crossing it */
#define SAME_GOAL 4.0f /* radii */

static float most_borne(const Route *route) { return MUCH_DEARER * at_least(route->dearest, 1); }

/* It need not come back to the ground that it starts on. */
float st_dearest_ahead(const Follower *follower, const Waypoint *waypoints, uint32_t count) {
  const Walls walls = walls_on(follower);
  Point from = exact(follower->mover->position);
  float dearest = 0;
  for (uint32_t i = 0; has_costs(walls) && i < count; from = exact(waypoints[i++].place))
    dearest = greater(dearest,
                      st_dearest_along(walls, from, exact(waypoints[i].place),
                                       (double)(GRAZE * size_on(follower)), i ? 0 : st_cost_at(walls, from)));
  return dearest;
}

bool st_crosses_shunned(const Follower *follower, steer_vec to, float length) {
  const Walls walls = walls_on(follower);
  const Point from = exact(follower->mover->position);
  return has_costs(walls) &&
         st_dearest_along(walls, from, exact(to), (double)greater(length, GRAZE * size_on(follower)),
                          st_cost_at(walls, from)) > most_borne(follower->route);
}

static bool is_bound_for(const Route *route, const Corridor *corridor, steer_vec goal, float size) {
  const steer_vec end =
      route->marks & TO_LINK ? corridor->waypoints[route->count ? route->count - 1 : 0].place : route->end;
  return route->marks & HAS_ROUTE && length(minus(goal, end)) < SAME_GOAL * size;
}

Walls st_walls_of_route(const steer_world *world, uint32_t slot) {
  const Route *route = route_at(world, slot);
  const uint32_t field = route->subject - ((uint32_t)BY_FIELD << 24);
  const uint32_t costs = field < world->pools[STEER_FIELD].used ? field_at(world, field)->def.costs
                                                                : traits_of(world, slot).costs;
  return (Walls){world, with_costs(route->ignores | MOVING, costs)};
}

/* It slides along the edge of a tile or of an area, whichever takes it farthest. */
bool st_keep_off(const steer_world *world, uint32_t slot, steer_vec goal, steer_vec from, steer_vec *to,
                 steer_vec *velocity) {
  const Route *route = route_at(world, slot);
  const Walls walls = st_walls_of_route(world, slot);
  const float size = size_on(&(Follower){.mover = mover_at(world, slot)}),
              limit = greater(most_borne(route), st_cost_at(walls, exact(from)));
  if (st_cost_at(walls, exact(*to)) <= limit ||
      !is_bound_for(route, nth_corridor(world, slot, 0), goal, size))
    return false;
  const steer_vec stride = minus(*to, from);
  const Touch edge = has_areas(world)
                         ? st_nearest_shape(areas_of(walls), exact(from), (double)length(stride), 0)
                         : (Touch){0};
  const steer_vec along = sideways(inexact(edge.normal)),
                  strides[] = {{stride.x, 0}, {0, stride.y}, scaled(along, dot(stride, along))};
  *to = from;
  for (size_t i = 0; i < sizeof strides / sizeof *strides; i++)
    if (length(strides[i]) > length(minus(*to, from)) &&
        st_cost_at(walls, exact(plus(from, strides[i]))) <= limit)
      *to = plus(from, strides[i]);
  const steer_vec way = unit(minus(*to, from));
  *velocity = scaled(way, at_least(dot(*velocity, way), 0));
  return true;
}
