#pragma once

#include "steering/formation.h"
#include "steering/vector/legs.h"

/* The velocity to add to a moving spot's, so as to come to rest on it. */
INLINE wide_vec closing_on(Batch *batch, mask lanes, wide_vec spot, wide_vec spot_velocity) {
  WideIntent intent = straight_to(batch, spot, splat_bits(POINT_GOAL));
  wide_vec toward = unit(offset_to(batch, spot));
  wide speed = lesser(approach_speed(batch, intent.distance - tolerance_at(batch, spot),
                                     dot(minus(batch->velocity, spot_velocity), toward)),
                      batch->max_speed + length(spot_velocity));
  intent.velocity = truncated(plus_scaled(spot_velocity, toward, speed), batch->max_speed);
  return scaled(toward, keep(invert(come_to(batch, lanes, intent, intent.distance, AIMING)), speed));
}

INLINE wide_vec force_to_hold(Batch *batch, const Call *call, mask lanes, wide_vec spot,
                              wide_vec spot_velocity) {
  note_point(batch, call, "spot", spot);
  wide_vec desired = plus(spot_velocity, closing_on(batch, lanes, spot, spot_velocity));
  return keep_vec(lanes, force_for(batch, truncated(desired, batch->max_speed)));
}

SELDOM wide_vec fitted_to_map(const Batch *batch, const steer_term *term, wide_vec spot) {
  EACH_ACTIVE_LANE (lane, batch) {
    bool moves = norm(exact(term->target.velocity)) > (double)(LANE(batch->max_speed, lane) * ARRIVED_BELOW);
    set_lane(
        &spot, lane,
        st_fit_spot(walls_of(batch, lane), term, lane_vec(spot, lane), LANE(batch->radius, lane), moves));
  }
  return spot;
}

/* For those whose spot is out of sight, the velocity that goes round; returns which those are. */
INLINE mask find_way_round(Batch *batch, const Call *call, wide_vec *desired) {
  WideLeg leg = take_legs(batch, call);
  mask goes_round = unless(
      has(leg.marks, LEG_GOES),
      unless(either(has(leg.marks, LEG_STRAIGHT), has(batch->flags, SETTLED)), has(leg.marks, LEG_TO_LINK)));
  if (!any(goes_round)) return goes_round;
  if (LANES == 1 && batch->watched) note_route(batch, call, &leg);
  wide_vec direction = unit(minus(leg.aim, batch->position));
  wide speed =
      pick(has(leg.marks, LEG_RUNS), batch->max_speed,
           approach_speed(batch, leg.remaining, dot(batch->velocity, direction)) +
               keep(invert(has(leg.marks, LEG_TO_LINK)), length(splat_vec(call->term->target.velocity))));
  *desired =
      pick_vec(goes_round, scaled(direction, lesser(speed, speed_for(batch, &leg, direction))), *desired);
  WideIntent intent = intent_along(batch, &leg, *desired, splat_bits(POINT_GOAL));
  wide_quad steering = load_steering(batch, offsetof(SteeringState, aim));
  bid(batch, goes_round, intent, (wide_vec){steering.a, steering.b}, AIMING | ARRIVING);
  return goes_round;
}

INLINE wide_vec force_to_keep(Batch *batch, const Call *call, wide_vec offset) {
  Target leader = target_of(batch, &call->term->target);
  wide_vec spot = plus(leader.position, turned(offset, leader.heading)), round = zero_vec();
  if (has_obstacles(batch->world) || batch->world->def.edges == STEER_SOLID)
    spot = fitted_to_map(batch, call->term, spot);
  wide_vec force = force_to_hold(batch, call, leader.other, spot, leader.velocity);
  if (resolved_of(call)->legs) {
    mask goes_round = find_way_round(batch, call, &round);
    force = pick_vec(goes_round, force_for(batch, round), force);
  }
  /* At rest on its spot, it comes round to face as the leader does. */
  mask resting =
      both(has(batch->flags, ARRIVED), below(length(batch->velocity), batch->max_speed * ARRIVED_BELOW));
  resting = unless(both(leader.other, resting), has(batch->flags, FACING));
  if (!any(resting)) return force;
  wide aside = cross(batch->heading, leader.heading);
  aside = pick(below(dot(batch->heading, leader.heading), splat(0)),
               pick(below(aside, splat(0)), splat(-1), splat(1)), aside);
  wide_vec face =
      unit(plus_scaled(batch->heading, sideways(batch->heading), aside * at_most(batch->last_dt * 6, 1)));
  EACH_ACTIVE_LANE (lane, batch) {
    if (in_lane(resting, lane)) steering_in(batch, lane)->face = lane_vec(face, lane);
  }
  batch->flags |= flag_if(resting, FACING);
  return force;
}

INLINE wide_vec keep_offset_force(Batch *batch, const Call *call) {
  return force_to_keep(batch, call, splat_vec(call->term->vector));
}
