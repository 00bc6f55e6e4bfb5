/* Turns a follower's order into a request, and the answer into its Route. */
#include "follower.h"

#define SOON 4.0f /* seconds: a hurried route is not reviewed if its corridor runs out within these */

#define FAR_BETTER 0.9f /* of the length, less half a second's travel */

void st_take_route(const Follower *follower, const Pathfinder *finder, const Answer *answer) {
  Route *route = follower->route;
  Corridor *corridor = follower->corridor;
  const Waypoint *waypoints = waypoints_of(finder);
  /* The corridor ends at the first link. The first waypoint is where it stands, unless that was not clear. */
  const uint32_t total = finder->waypoints.count,
                 walked = finder->rides.count ? rides_of(finder)->waypoint + 1 : total,
                 first = walked > 1 &&
                         length(minus(waypoints[0].place, follower->mover->position)) < size_on(follower) / 2;
  route->count = walked - first < CORRIDOR_SIZE ? walked - first : CORRIDOR_SIZE;
  route->marks = (route->marks & KEPT_MARKS) | HAS_ROUTE | (answer->reached ? 0 : SHORT) |
                 (walked - first > CORRIDOR_SIZE ? PARTIAL
                  : finder->rides.count          ? TO_LINK
                                                 : 0);
  *corridor = (Corridor){.link = route->marks & TO_LINK ? rides_of(finder)->end : 0,
                         .version = corridor->version,
                         .area = corridor->area,
                         .area_generation = corridor->area_generation};
  for (uint32_t i = 0; i < route->count; i++)
    corridor->waypoints[i] =
        (Waypoint){clamp_vec(waypoints[first + i].place, STEER_MAX_VALUE), waypoints[first + i].outward};
  route->aim = route->end =
      total ? clamp_vec(waypoints[total - 1].place, STEER_MAX_VALUE) : follower->mover->position;
  route->beyond = route->tail =
      total ? at_most(st_length_from(finder, first + route->count - 1), ENDLESS) : 0;
  route->cost = answer->reached ? at_most(answer->cost, ENDLESS) : 0;
  route->dearest = st_dearest_ahead(follower, corridor->waypoints, route->count);
  route->next = 0, route->room = -1;
  route->planned_at = follower->mover->age;
  route->revision = follower->world->budget.revision;
}

bool st_is_far_shorter(const Follower *follower, float length, float old) {
  return length < FAR_BETTER * old - follower->mover->max_speed * 0.5f;
}

/* A far better route may lead through an obstacle that has merely stirred, and that will rest there again. */
static bool is_too_good(const Follower *follower, const Pathfinder *finder, const Answer *answer,
                        steer_vec goal) {
  const steer_world *world = follower->world;
  const Route *route = follower->route;
  if (world->tree->moving_count == world->tree->moving_areas || !(walls_on(follower).ignores & MOVING) ||
      (route->marks & (HAS_ROUTE | ON_LINK | RECHOOSE)) != HAS_ROUTE || !answer->reached ||
      keeps_range(follower->order))
    return false;
  return route->marks & SHORT || st_is_far_shorter(follower, st_length_from(finder, 0),
                                                   length_left(world, follower->mover->position, route) -
                                                       length(minus(goal, route->planned)));
}

static Request request_for(const Follower *follower, const Goal *goal, SlowQuery *query, Effort *effort) {
  const steer_world *world = follower->world;
  const Route *route = follower->route;
  return (Request){query->from,
                   st_few_goals(world, goal, 1),
                   follower->mover->radius,
                   -1,
                   walls_on(follower).ignores,
                   .or_nearest = true,
                   .hurried = query->hurried,
                   .wanted = CORRIDOR_SIZE + 1,
                   .may_share =
                       follower->order->kind <= TO_OBSTACLE &&
                       !(route->marks & (OUTLASTS_TICK | (world->tree->moving_count ? HEEDS_MOVING : 0))),
                   .tags = traits_on(follower).tags,
                   .landed_at = route->marks & ON_LINK ? follower->corridor->link : 0,
                   .tolls = query->tolls,
                   .hazard = &query->hazard,
                   .effort = effort,
                   .own = query};
}

static steer_status plan_to_goal(const Follower *follower, Pathfinder *finder, SlowQuery *query,
                                 Effort *effort, Answer *answer) {
  steer_world *world = follower->world;
  const Order *order = follower->order;
  Route *route = follower->route;
  const Goal goal = order->kind == TO_OBSTACLE
                        ? (Goal){.obstacle = order->slot + 1, .generation = order->generation}
                        : (Goal){.point = query->goal};
  Request request = request_for(follower, &goal, query, effort);
  Station station = TOWARD_TARGET;
  if (keeps_range(order)) TRY(st_find_station(follower, finder, &request, answer, &station));
  if (station == IN_THE_OPEN) return STEER_OK;
  const bool is_posted = station == AT_POST;
  if (order->kind == BY_FIELD) TRY(st_field_request(world, order->slot, &request));
  if (!is_posted)
    TRY(order->kind == TO_COVER
            ? st_find_cover(world, finder, request, query->goal, size_on(follower), answer)
            : st_find_route(world, finder, &request, answer));
  if (route->marks & WEIGHS_JAM) {
    bool turns;
    TRY(st_weigh_jam(follower, finder, answer, &turns));
    route->marks &= ~(uint32_t)OUTLASTS_TICK;
    if (!turns && !(route->marks & (LOST | STALE))) return STEER_OK;
  }
  if (is_too_good(follower, finder, answer, query->goal)) {
    route->marks = (route->marks & ~(uint32_t)OUTLASTS_TICK) | HEEDS_MOVING | STALE;
    return STEER_OK;
  }
  st_take_route(follower, finder, answer);
  route->planned = query->goal;
  route->marks |= is_posted ? POSTED : 0;
  if (order->kind == BY_FIELD) {
    const Goal *chosen = &request.goals.list[answer->goal];
    route->chosen = !answer->reached   ? NO_GOAL
                    : chosen->obstacle ? OBSTACLE_GOAL | chosen->obstacle
                                       : POINT_GOAL | (answer->goal + 1);
    follower->corridor->version = field_at(world, order->slot)->version;
  }
  bool runs_out =
      route->marks & PARTIAL && st_length_from(finder, 0) - route->tail < SOON * follower->mover->max_speed;
  if (answer->is_rough && !runs_out) route->marks |= STALE;
  return STEER_OK;
}

/* A choice gives the way to the target itself, so one who keeps a range goes on to look for its place. */
steer_status st_plan_route(const Follower *follower, Pathfinder *finder, SlowQuery *query, Effort *effort,
                           Answer *answer) {
  const Order *order = follower->order;
  if (!order->choices || (order->kind != TO_ANY && !(follower->route->marks & RECHOOSE)))
    return plan_to_goal(follower, finder, query, effort, answer);
  bool needs_place;
  TRY(st_choose(follower, finder, request_for(follower, &(Goal){0}, query, effort), answer, &needs_place));
  const Order chosen = st_order_as_chosen(follower);
  Follower chooser = *follower;
  chooser.order = &chosen, query->goal = chosen.point;
  return needs_place && keeps_range(&chosen) && st_wants_post(&chooser)
             ? plan_to_goal(&chooser, finder, query, effort, answer)
             : STEER_OK;
}
