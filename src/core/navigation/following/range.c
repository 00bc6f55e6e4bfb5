/* Holding a range from a target. In the open a follower goes straight toward it or away; elsewhere it takes a
 * route to a post, or from a threat to a refuge. */
#include "follower.h"

#define MARGIN 0.5f    /* radii inside the range, where it comes to rest */
#define NARROWEST 2.0f /* radii: the depth of a range that has only a near side */
#define TOLERANCE 0.2f /* radii, for one that has no room for margins */
#define NEARING                                                                                              \
  1.5f /* times the range: from farther it takes the way to the target, which others may share */
#define OPEN_RUN 3.0f    /* times the range: a threat is run straight away from if there is so much room */
#define TRIES_AFTER 0.4f /* seconds, for a better post */

static float range_depth(const Follower *follower) {
  const Order *order = follower->order;
  return order->kind == TO_SAFETY ? ENDLESS
         : order->within > 0      ? at_least(order->within - order->beyond, 0)
                                  : NARROWEST * size_on(follower);
}

static float margin_of(const Follower *follower) {
  return lesser(MARGIN * size_on(follower), range_depth(follower) / 2);
}

/* Within the margins. The target is on the follower's side of a seam. */
Range st_range_of(const Follower *follower) {
  const Order *order = follower->order;
  const steer_vec position = follower->mover->position,
                  target = order->kind == TO_OBSTACLE ? touching_place(follower, order->slot, position)
                                                      : order->point;
  return (Range){plus(position, offset_between(follower->world, position, target)),
                 order->beyond > 0 ? order->beyond + margin_of(follower) : 0,
                 order->beyond + range_depth(follower) - margin_of(follower), order->sight};
}

static bool is_in_range(const Follower *follower, Range range, steer_vec place) {
  const float distance = length(minus(place, range.target)),
              slack = greater(margin_of(follower), TOLERANCE * size_on(follower));
  return distance >= range.nearest - slack && distance <= range.farthest + slack;
}

static bool has_sight(const Follower *follower, Range range, steer_vec place, float radius) {
  const Walls walls = {follower->world, follower->route->ignores}; /* whatever moves can hide a target too */
  const float spared =
      lesser(2 * radius, length(minus(range.target, place))); /* as the target may stand by a wall */
  return !range.sight ||
         (st_in_sight(walls, exact(place), exact(range.target), 0) &&
          (radius == 0 ||
           st_in_sight(walls, exact(place),
                       exact(plus_scaled(range.target, unit(minus(place, range.target)), spared)),
                       (double)radius)));
}

static steer_vec way_from_target(const Follower *follower, Range range) {
  return unit_or(minus(follower->mover->position, range.target), own_direction(follower->steering->stream));
}

static bool has_room_behind(const Follower *follower, Range range, float run) {
  const Point from = exact(follower->mover->position), way = exact(way_from_target(follower, range));
  const Walls walls = walls_on(follower);
  return st_in_bounds(follower->world, step(from, way, (double)run), (double)follower->mover->radius) &&
         !st_is_in_way(walls, from, way, (double)run, (double)follower->mover->radius * 0.98) &&
         (!has_costs(walls) || st_cost_along(walls, from, step(from, way, (double)run)) <=
                                   (double)(MUCH_DEARER * run * st_cost_at(walls, from)));
}

/* A solid follower goes on to a post of its own, or all would stop at the first place that will do. */
static bool keeps_post(const Follower *follower, Range range) {
  Route *route = follower->route;
  if (!(route->marks & POSTED) || !route->count || follower->order->kind == TO_SAFETY) return false;
  if (!is_in_range(follower, range, route->end) || !has_sight(follower, range, route->end, 0))
    route->marks |= STALE;
  return !(route->marks & (STALE | LOST)) && follower->mover->flags & SOLID &&
         !(follower->mover->flags & ARRIVED) &&
         length_left(follower->world, follower->mover->position, route) > size_on(follower);
}

bool st_go_into_range(const Follower *follower) {
  const Range range = st_range_of(follower);
  const steer_vec position = follower->mover->position, away = way_from_target(follower, range);
  const float distance = length(minus(position, range.target)),
              closing = at_least(dot(follower->order->velocity, away), 0),
              backing = range.nearest - distance + closing * CLOSING_LEAD;
  const bool is_there = is_in_range(follower, range, position);
  const steer_vec station =
      is_there ? position
               : clamp_vec(plus_scaled(range.target, away, clamp(distance, range.nearest, range.farthest)),
                           STEER_MAX_VALUE);
  if (keeps_post(follower, range)) return false;
  if (range.nearest > 0 && backing > margin_of(follower) &&
      !has_room_behind(follower, range,
                       follower->order->kind == TO_SAFETY ? OPEN_RUN * range.nearest : backing))
    return false;
  /* It is quicker to keep sight than to gain it. */
  return has_sight(follower, range, station,
                   follower->route->marks & (DIRECT | POSTED) && is_there ? 0 : size_on(follower) / 2) &&
         st_go_direct(follower, station);
}

bool st_wants_post(const Follower *follower) {
  const Range range = st_range_of(follower);
  return follower->route->marks & SHORT || length(minus(follower->mover->position, range.target)) <
                                               NEARING * range.farthest + 4 * size_on(follower);
}

Urgency st_need_of_post(const Follower *follower) {
  const Route *route = follower->route;
  const Mover *mover = follower->mover;
  const Order *order = follower->order;
  const float elapsed = since(mover, route->planned_at);
  if (route->marks & DIRECT) return mover->flags & SETTLED && elapsed > TRIES_AFTER ? ROUTINE : NO_NEED;
  if (!(route->marks & (POSTED | SHORT))) return elapsed > TRIES_AFTER / 2 ? ROUTINE : NO_NEED;
  const bool has_moved =
      length(offset_between(follower->world, route->planned, order->point)) > size_on(follower);
  if (order->kind == TO_SAFETY) return has_moved && elapsed > TRIES_AFTER / 2 ? ROUTINE : NO_NEED;
  const bool is_over = route->marks & SHORT ? has_moved : mover->flags & ARRIVED && route->marks & MISPLACED;
  return is_over && elapsed > TRIES_AFTER ? ROUTINE : NO_NEED;
}

void st_fill_leg_to_range(const Follower *follower, Leg *leg) {
  Route *route = follower->route;
  const Range range = st_range_of(follower);
  const steer_vec position = follower->mover->position, away = way_from_target(follower, range);
  const float distance = length(minus(position, range.target)),
              receding = -dot(follower->order->velocity, away), too_far = distance - range.farthest,
              too_near = range.nearest > 0 ? range.nearest - distance : -ENDLESS;
  const bool backs = too_near - receding * CLOSING_LEAD > too_far + receding * CLOSING_LEAD;
  const steer_vec way = backs ? away : negated(away);
  const float error = backs ? too_near : too_far, remaining = at_least(error, 0);
  route->aim = route->end = clamp_vec(plus_scaled(position, way, remaining), STEER_MAX_VALUE);
  *leg = (Leg){plus_scaled(position, way, greater(remaining, size_on(follower))),
               route->end,
               remaining,
               STEER_MAX_VALUE,
               at_least((backs ? -receding : receding) + at_most(error, 0) / CLOSING_LEAD, 0),
               LEG_GOES | LEG_STRAIGHT | LEG_OWN_GOAL,
               POINT_GOAL};
}

/* Sight is tried at each look, and only a DIRECT route has passed. */
void st_note_range(const Follower *follower) {
  Route *route = follower->route;
  const bool is_placed =
      route->marks & DIRECT && is_in_range(follower, st_range_of(follower), follower->mover->position);
  route->marks = is_placed ? route->marks & ~(uint32_t)MISPLACED : route->marks | MISPLACED;
}
