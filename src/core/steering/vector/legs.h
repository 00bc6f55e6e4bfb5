/* Steering along the legs that the movers' routes have given them. */
#ifndef STEER_LEGS_H
#define STEER_LEGS_H

#include "steering/behaviors/arrive.h"

#define SWERVE 1.5f /* radii: the circle on which a wheeled mover comes round to its way */

typedef struct WideLeg {
  wide_vec aim, end;
  wide remaining, top_speed, receding;
  wide_bits marks, goal_id; /* the second with LEG_OWN_GOAL */
} WideLeg;

static inline void note_route(const Batch *batch, const Call *call, const WideLeg *leg) {
  const uint32_t slot = slot_in(batch, 0), routes = (LANE(leg->marks, 0) & LEG_ROUTES) / LEG_FIRST_ROUTE;
  wide_vec from = leg->aim;
  if (!any(has(leg->marks, LEG_GOES))) return;
  note(batch, call, STEER_NOTE_LINE, "route", batch->position, from, splat(0));
  if (!routes) return;
  const Route *route = nth_route(batch->world, slot, lowest_bit(routes));
  for (uint32_t i = route->next + 1; i < route->count; i++) {
    wide_vec to = splat_vec(nth_corridor(batch->world, slot, lowest_bit(routes))->waypoints[i].place);
    note(batch, call, STEER_NOTE_LINE, "route", from, to, splat(0));
    from = to;
  }
  const uint32_t end = nth_corridor(batch->world, slot, lowest_bit(routes))->link;
  if (route->marks & TO_LINK && is_an_end(batch->world, end))
    note(batch, call, STEER_NOTE_LINE, "link", splat_vec(place_of_end(batch->world, end)),
         splat_vec(place_of_end(batch->world, other_end(end))), splat(0));
}

/* It also marks the movers as routed. The term must have legs. */
INLINE WideLeg take_legs(Batch *batch, const Call *call) {
  const Resolved *resolved = resolved_of(call);
  void *rows[LANES];
  for (int lane = 0; lane < LANES; lane++)
    rows[lane] = resolved->legs + (resolved->by_member ? steering_in(batch, lane)->member : 0);
  wide_quad places = load_quads(rows, offsetof(Leg, aim)), rest = load_quads(rows, offsetof(Leg, remaining));
  WideLeg leg = {{places.a, places.b}, {places.c, places.d}, rest.a, rest.b, rest.c,
                 bits_of(rest.d),      splat_bits(0)};
  if (any_has(leg.marks, LEG_OWN_GOAL)) leg.goal_id = bits_of(load_quads(rows, offsetof(Leg, top_speed)).d);
  batch->flags |= flag_if(has(leg.marks, LEG_FIRST_ROUTE), ROUTED);
  return leg;
}

INLINE wide speed_for(const Batch *batch, const WideLeg *leg, wide_vec direction) {
  wide speed = lesser(batch->max_speed, leg->top_speed);
  if (!any_has(batch->flags, WHEELED) || !has_obstacles(batch->world)) return speed;
  wide bend = at_least(1.0f - dot(batch->heading, direction), SLIGHTEST_BEND * SLIGHTEST_BEND);
  wide turn_speed = at_most(load_steering(batch, offsetof(SteeringState, face)).c * size_of(batch) *
                                (SWERVE * TURN_RESERVE),
                            ENDLESS) /
                    bend;
  return pick(both(has(batch->flags, WHEELED), has(batch->flags, TURN_LIMITED)), lesser(speed, turn_speed),
              speed);
}

INLINE WideIntent intent_along(const Batch *batch, const WideLeg *leg, wide_vec velocity, wide_bits goal_id) {
  return (WideIntent){velocity,
                      leg->end,
                      leg->remaining,
                      pick_bits(has(leg->marks, LEG_OWN_GOAL), leg->goal_id, goal_id),
                      length(minus(leg->aim, batch->position)),
                      splat(0)};
}

/* Those with nowhere to go brake. */
INLINE wide_vec force_along_legs(Batch *batch, const Call *call, const WideLeg *leg) {
  mask goes = has(leg->marks, LEG_GOES);
  wide_vec direction = unit(minus(leg->aim, batch->position));
  wide speed = speed_for(batch, leg, direction);
  WideIntent intent = intent_along(batch, leg, scaled(direction, speed), goal_id_of(batch, call));
  if (LANES == 1 && batch->watched) note_route(batch, call, leg);
  mask runs = has(leg->marks, LEG_RUNS);
  /* It plans to stop where a target that moves away could. */
  wide lead = stopping_distance(batch, leg->receding) + leg->receding * (2 * CLOSING_TIME);
  if (call->term->keep_speed) /* One that can get no nearer rests all the same. */
    runs |= both(goes, either(has(leg->marks, LEG_OPEN_END),
                              above(leg->remaining, stopping_distance(batch, speed) * 2 + size_of(batch))));
  if (any(runs) && heeds_aims(batch->world)) bid(batch, runs, intent, leg->aim, AIMING);
  wide_vec resting = force_to_arrive(batch, unless(goes, runs), intent, direction,
                                     at_most(leg->remaining + lead, ENDLESS), speed, 0);
  return any(runs) ? pick_vec(runs, force_for(batch, intent.velocity), resting) : resting;
}

#endif
