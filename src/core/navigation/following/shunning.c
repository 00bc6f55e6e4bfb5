/* A follower shuns ground that is much dearer than any which the next two legs of its route lead onto. */
#include "shunning.h"

#define STOPPED 0.02f /* of max_speed */
#define TRIFLE 8.0f   /* radii: it does not turn back for ground that would add less */
#define PATIENCE 5.0f /* seconds without gaining ground, after which it wades */
#define DETOUR 0.15   /* of an area's breadth: about what it adds to go round it */

/* It need not come back to the ground that it starts on. */
float st_dearest_ahead(const Follower *follower, const Waypoint *waypoints, uint32_t count) {
  const Walls walls = walls_on(follower);
  Point from = exact(follower->mover->position);
  float dearest = 0;
  for (uint32_t i = 0; has_dear_ground(walls) && i < count && i < 2; from = exact(waypoints[i++].place))
    dearest = greater(dearest, st_dearest_along(walls, from, exact(waypoints[i].place),
                                                (double)(SLIVER * size_on(follower)),
                                                i ? 0 : st_cost_at(walls, from)));
  return dearest;
}

void st_admit_next_leg(const Follower *follower) {
  Route *route = follower->route;
  const Waypoint *next = &follower->corridor->waypoints[route->next];
  if (route->next + 1 < route->count && has_dear_ground(walls_on(follower)))
    route->dearest = greater(route->dearest,
                             st_dearest_along(walls_on(follower), exact(next[0].place), exact(next[1].place),
                                              (double)(SLIVER * size_on(follower)), 0));
}

/* It never rises here, or one who was shoved behind lava would have leave to cross it. */
void st_forget_ground_behind(const Follower *follower) {
  Route *route = follower->route;
  if (route->dearest > FAR_DEARER)
    route->dearest =
        lesser(route->dearest, st_dearest_ahead(follower, follower->corridor->waypoints + route->next,
                                                route->count - route->next));
}

/* One that is too sluggish for a pinch may overshoot it again and again. Others are held up by each other. */
void st_watch_ground(const Follower *follower) {
  Route *route = follower->route;
  const Mover *mover = follower->mover;
  if (!has_dear_ground(walls_on(follower))) {
    route->marks &= ~(uint32_t)WADES;
    return;
  }
  const float left = at_most(length_left(follower->world, mover->position, route), ENDLESS),
              gain = lesser(TRIFLE * size_on(follower), mover->max_speed * PATIENCE / 4);
  const bool is_left_alone =
      route->crowding == 0 && !(mover->flags & WAS(QUEUING)) && follower->steering->route_say == SAY_LASTS;
  if (!is_left_alone || route->nearest == 0 ||
      magnitude(left - route->nearest) > (left < route->nearest ? gain : 4 * gain) ||
      mover->flags & ARRIVED || is_moving(follower->order))
    route->nearest = left, route->gained_at = mover->age, route->marks &= ~(uint32_t)WADES;
  else if (since(mover, route->gained_at) > PATIENCE)
    route->marks |= WADES;
}

/* A mover slides off a corner that it brushes, unless that has stopped it. The middle of a march does not. */
bool st_crosses_shunned(const Follower *follower, steer_vec to, float brush) {
  const Walls walls = walls_on(follower);
  const Mover *mover = follower->mover;
  const Point from = exact(mover->position);
  if (!has_dear_ground(walls) || is_wading(follower->route)) return false;
  const float start = st_cost_at(walls, from), limit = most_borne(follower->route), size = size_on(follower);
  if (st_dearest_along(walls, from, exact(to), (double)(SLIVER * size), start) <= limit) return false;
  if (brush == 0 || follower->breadth > 0 || length(mover->velocity) < STOPPED * mover->max_speed)
    return true;
  const double usual = distance_between(from, exact(to)) * (double)at_least(follower->route->dearest, 1);
  return st_dearest_along(walls, from, exact(to), (double)brush, start) > limit &&
         st_cost_along(walls, from, exact(to)) > usual + (double)(TRIFLE * size);
}

/* A route that heeds such areas knows best how to leave one. */
bool st_shuns(Walls walls, const Route *route, const Outline *area, Point place) {
  const float cost = cost_of_area(area, costs_of(walls));
  if (cost <= most_borne(route)) return false;
  return route->marks & HEEDS_MOVING
             ? !st_outline_holds(area, place)
             : (double)(cost - 1) * st_thickness_of(area) > DETOUR * (double)area->breadth;
}
