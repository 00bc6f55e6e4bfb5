/* The searches of a follower that keeps a range, and when it asks for one. */
#include "follower.h"

#define TRIES_AFTER 0.2f /* seconds: while things change, and while it is cornered or waits for room: */
#define WAITS_FOR 1.5f
#define TAKES_UP_IN 0.7f /* seconds, as a rule, for a post */
#define FLANKS 1.5f      /* times `beyond`, from where it would back to: another threat is in its way */
#define NOTICES 3.0f     /* likewise, from where it is */
#define AIMED 0.9f       /* a cosine */
enum { THREAT_WORK = 40 };

Urgency st_need_of_post(const Follower *follower) {
  const Route *route = follower->route;
  const Order *order = follower->order;
  const float elapsed = since(follower->mover, route->planned_at);
  if (elapsed <= TRIES_AFTER) return NO_NEED;
  if (route->marks & DIRECT)
    return is_stalled(follower) || (order->kind == TO_SAFETY && order->threats) ? ROUTINE : NO_NEED;
  if (!(route->marks & (POSTED | SHORT))) return ROUTINE;
  const bool has_moved = has_target_moved(follower), is_there = follower->mover->flags & ARRIVED;
  if (order->kind == TO_SAFETY)
    return has_moved || (is_there && (route->cost > size_on(follower) || elapsed > WAITS_FOR)) ? ROUTINE
                                                                                               : NO_NEED;
  if (route->marks & SHORT)
    return has_moved || (route->marks & POSTED && follower->mover->flags & SOLID && elapsed > WAITS_FOR)
               ? ROUTINE
               : NO_NEED;
  return is_there || (is_stalled(follower) && elapsed > WAITS_FOR) ? ROUTINE : NO_NEED;
}

/* The nearest few besides its target, on its side of a seam. */
static steer_status find_others(const Follower *follower, steer_vec target, Effort *effort, Threats *others) {
  const steer_vec position = follower->mover->position;
  const Order *order = follower->order;
  uint32_t numbers[MOST_THREATS];
  Goals goals;
  others->count = 0;
  if (!order->threats || order->beyond == 0) return STEER_OK;
  TRY(st_gather_choices(follower, order->threats, effort, &goals));
  charge(effort, THREAT_WORK);
  const uint32_t count =
      st_nearest_goals(follower->world, &goals, position, NOTICES * order->beyond, numbers, MOST_THREATS);
  for (uint32_t i = 0; i < count && others->count + 1 < MOST_THREATS; i++) {
    const steer_vec place = st_end_at(follower->world, &goals.list[numbers[i]], position,
                                      order->kind == TO_SAFETY ? 0 : follower->mover->radius);
    others->places[others->count] = plus(position, offset_between(follower->world, position, place));
    others->count += length(minus(others->places[others->count], target)) > size_on(follower);
  }
  return STEER_OK;
}

static void note_flanks(const Follower *follower, Range range, const Threats *others) {
  const steer_vec position = follower->mover->position, away = unit(minus(position, range.target)),
                  station = plus_scaled(range.target, away, range.nearest);
  const float reach = (follower->order->kind == TO_SAFETY ? FLANKS : 1) * follower->order->beyond;
  follower->route->marks &= ~(uint32_t)FLANKED;
  for (const steer_vec *other = others->places; other < others->places + others->count; other++)
    if (dot(minus(*other, position), away) > 0 && length(minus(*other, station)) < reach)
      follower->route->marks |= FLANKED;
}

static steer_status find_refuge(const Follower *follower, Pathfinder *finder, const Request *request,
                                Range range, Threats threats, Answer *answer) {
  const Mover *mover = follower->mover;
  const bool is_hunted = has_direction(follower->order->velocity);
  threats.places[threats.count++] = range.target;
  const Chase chase = {
      threats,
      truncated(scaled(mover->velocity, ratio(1, mover->max_speed)), 1),
      .distance = range.nearest,
      .size = size_on(follower),
      .run_up = at_most(ratio(mover->max_speed * mover->max_speed * mover->mass, 2 * mover->max_force),
                        range.nearest),
      .odds = is_hunted ? clamp(ratio(follower->order->threat_speed, mover->max_speed), LEAST_ODDS, 1)
                        : LEAST_ODDS,
      .is_hunted = is_hunted,
      .is_aimed_at =
          dot(unit(follower->order->velocity), unit(minus(mover->position, range.target))) > AIMED};
  return st_find_refuge(follower->world, finder, *request, chase, answer);
}

steer_status st_find_station(const Follower *follower, Pathfinder *finder, const Request *request,
                             Answer *answer, Station *station) {
  const Order *order = follower->order;
  Route *route = follower->route;
  const bool is_solid = follower->mover->flags & SOLID,
             is_waiting =
                 (route->marks & (POSTED | SHORT)) == (POSTED | SHORT) && !has_target_moved(follower);
  Posting posting = {st_range_of(follower),
                     .size = size_on(follower),
                     .lead = length(order->velocity) * TAKES_UP_IN,
                     .taste = follower->steering->stream,
                     .self = spreads(follower) ? slot_of(follower) : NO_SLOT,
                     .is_stalled = is_stalled(follower),
                     .waits_for_room = is_solid && (is_stalled(follower) || is_waiting)};
  if (has_point(order))
    posting.range.target =
        plus(request->from, offset_between(follower->world, request->from, request->own->goal));
  TRY(find_others(follower, posting.range.target, request->effort, &posting.others));
  note_flanks(follower, posting.range, &posting.others);
  if (order->threats && !(route->marks & (STALE | OUTLASTS_TICK | WEIGHS_JAM)) && !is_stalled(follower) &&
      st_go_into_range(follower)) {
    *station = IN_THE_OPEN, route->planned_at = follower->mover->age;
    return STEER_OK;
  }
  *station = st_wants_post(follower) ? AT_POST : TOWARD_TARGET;
  if (*station == TOWARD_TARGET) return STEER_OK;
  if (order->kind == TO_SAFETY)
    return find_refuge(follower, finder, request, posting.range, posting.others, answer);
  TRY(st_find_post(follower->world, finder, *request, &posting, answer));
  /* With no post to be had, one who is too far gets as near as it can, and one who is too near stays. */
  if (!answer->reached && !(answer->is_crowded && posting.waits_for_room) &&
      length(minus(request->from, posting.range.target)) >= order->beyond)
    *station = TOWARD_TARGET;
  if (!answer->reached) clear_route(finder);
  return STEER_OK;
}
