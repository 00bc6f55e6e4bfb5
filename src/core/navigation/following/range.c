/* Holding a range from a target. In the open a follower goes straight toward it or away; elsewhere it takes a
 * route to a post, or from a threat to a refuge. */
#include "follower.h"

#define MARGIN 0.5f    /* radii inside the range, where it comes to rest */
#define NARROWEST 2.0f /* radii: the depth of a range that has only a near side */
#define TOLERANCE 0.2f /* radii, for one that has no room for margins */
#define NEARING                                                                                              \
  1.5f /* times the range: from farther it takes the way to the target, which others may share */
#define LOOKS_ROUND 3.0f /* seconds of travel: the same, for a range that has no far side */
#define HEAD_START 1.2f  /* times the range: how far it runs from a threat that moves */
#define OPEN_RUN 8.0f    /* times the range: a threat is run straight away from if there is so much room */

static float range_depth(const Follower *follower) {
  const Order *order = follower->order;
  if (order->within > 0) return at_least(order->within - order->beyond, 0);
  return order->kind == TO_SAFETY || order->sight ? ENDLESS : NARROWEST * size_on(follower);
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
         (st_sees(walls, st_placed(follower->world, place), zero_vec(), range.target, 0, 0) &&
          (radius == 0 ||
           st_in_sight(walls, exact(place),
                       exact(plus_scaled(range.target, unit(minus(place, range.target)), spared)),
                       (double)radius)));
}

static steer_vec way_from_target(const Follower *follower, Range range) {
  return unit_or(minus(follower->mover->position, range.target), own_direction(follower->steering->stream));
}

static bool has_room_behind(const Follower *follower, Range range, float run) {
  const steer_world *world = follower->world;
  const Point from = exact(follower->mover->position), way = exact(way_from_target(follower, range));
  const Walls walls = walls_on(follower);
  if (world->def.edges == STEER_WRAP) run = lesser(run, lesser(world->def.size.x, world->def.size.y) / 3);
  const Point to = step(from, way, (double)run);
  return st_in_bounds(world, to, (double)follower->mover->radius) &&
         st_is_open_to(follower, st_placed(world, storable(to))) &&
         (!has_costs(walls) ||
          st_cost_along(walls, from, to) <= (double)(MUCH_DEARER * run * st_cost_at(walls, from)));
}

/* It goes on to a post of its own, or all would stop at the first place that will do. If none was free, it
 * waits. */
static bool keeps_post(const Follower *follower, Range range, bool is_there) {
  Route *route = follower->route;
  if (!(route->marks & POSTED)) return false;
  if (follower->order->kind == TO_SAFETY)
    return route->count && has_direction(follower->order->velocity) && !(follower->mover->flags & ARRIVED) &&
           length(minus(follower->mover->position, range.target)) < HEAD_START * range.nearest;
  if (!route->count) return follower->mover->flags & SOLID && !is_there && !has_target_moved(follower);
  const steer_vec post = plus(range.target, offset_between(follower->world, range.target, route->end));
  if (!is_in_range(follower, range, post) || !has_sight(follower, range, post, 0) ||
      st_is_under_hazard(walls_on(follower), post))
    route->marks |= STALE;
  return !(route->marks & (STALE | LOST)) && spreads(follower) && !(is_there && is_stalled(follower)) &&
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
  /* No route crosses a seam, so there any straight way will do. */
  const bool runs_on = follower->order->kind == TO_SAFETY &&
                       (follower->world->def.edges != STEER_WRAP ||
                        is_within(st_bounds_for(follower->world, 0),
                                  step(exact(position), exact(away), (double)range.nearest / 2)));
  if (keeps_post(follower, range, is_there) ||
      (follower->order->kind != TO_SAFETY && st_is_under_hazard(walls_on(follower), station)))
    return false;
  if (range.nearest > 0 && backing > margin_of(follower) &&
      (follower->route->marks & FLANKED ||
       !has_room_behind(follower, range,
                        runs_on ? OPEN_RUN * range.nearest : backing + closing * CLOSING_LEAD)))
    return false;
  /* It is quicker to keep sight than to gain it. */
  return has_sight(follower, range, station,
                   follower->route->marks & (DIRECT | POSTED) && is_there ? 0 : size_on(follower) / 2) &&
         st_go_direct(follower, st_placed(follower->world, station));
}

bool st_wants_post(const Follower *follower) {
  const Range range = st_range_of(follower);
  const float near = range_depth(follower) < ENDLESS || follower->order->kind == TO_SAFETY
                         ? NEARING * range.farthest
                         : range.nearest + LOOKS_ROUND * follower->mover->max_speed;
  return follower->route->marks & SHORT ||
         length(minus(follower->mover->position, range.target)) < near + 4 * size_on(follower);
}

bool st_goes_straight(const Follower *follower) {
  return (follower->route->marks & (HAS_ROUTE | DIRECT)) != HAS_ROUTE;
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
  /* The margin is not worth pushing for. */
  const bool stays = follower->mover->flags & (IN_CROWD | ARRIVED) && is_in_range(follower, range, position);
  const float error = at_most(backs ? too_near : too_far, stays ? 0 : FAR), remaining = at_least(error, 0);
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
