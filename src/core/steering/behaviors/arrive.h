#pragma once

#include "brake.h"

#define ARRIVED_WITHIN 0.1f /* of the radius */
#define ARRIVED_BELOW 0.05f /* of max_speed */
#define CLOSING_TIME 0.1f   /* seconds, at most, in which it means to use up the spare distance */
#define HARD_BRAKING 0.5f   /* of the backward wish that would stop it in one tick, or in: */
#define QUICKEST_STOP 3     /* its lag over this */
#define CLOSE_ENOUGH 1e-3f  /* of the radius */
#define FLOAT_STEP 2e-7f    /* of a coordinate */
#define LOST_STEPS 64       /* tolerances: a slower creep than this rounds to no move at all */
#define TURN_RESERVE 0.3f   /* of its turn rate: what a wheeled mover plans to use on the approach */
#define SLIGHTEST_BEND 1e-3f

/* How far a mover goes if it wants to stand still from now on: at full force, then easing off. */
INLINE wide stopping_distance(const Batch *batch, wide speed) {
  wide lag = lag_of(batch), acceleration = acceleration_of(batch);
  wide hard = at_least(speed - acceleration * lag, 0);
  return speed * at_least(lag - batch->last_dt, 0) + hard * hard / (acceleration * 2);
}

/* The most to want, `distance` from a place to stop at, when closing on it at `closing`. It steers the
 * point where the mover would come to rest, which therefore never passes that place. */
INLINE wide approach_speed(const Batch *batch, wide distance, wide closing) {
  wide spare = distance - stopping_distance(batch, at_least(closing, 0));
  wide speed =
      spare / greater(at_most(lag_of(batch), CLOSING_TIME), at_least(batch->last_dt, STEER_MIN_VALUE));
  /* Below zero it brakes harder, but never so hard that it would turn round. */
  speed = greater(
      speed,
      at_least(closing, 0) *
          at_least(ratio(lag_of(batch), greater(batch->last_dt, lag_of(batch) / QUICKEST_STOP)) - 1.0f, 0) *
          -HARD_BRAKING);
  return lesser(speed, root(acceleration_of(batch) * 2 * at_least(distance, 0)));
}

/* Nearer than this, floats cannot tell which way the point is. */
INLINE wide tolerance_at(const Batch *batch, wide_vec point) {
  return size_of(batch) * CLOSE_ENOUGH + (magnitude(point.x) + magnitude(point.y)) * FLOAT_STEP;
}

/* Bids to stop at a goal, and returns the lanes that should stand still where they are.
 * `aiming` is AIMING if the way there is meant to be straight, else 0. */
INLINE mask come_to(Batch *batch, mask lanes, WideIntent intent, wide distance, uint32_t aiming) {
  wide size = size_of(batch);
  wide_vec goal = intent.goal;
  /* Far from the origin, a step that is too short is lost to rounding, and it stands whatever its speed. */
  wide lost = ratio(greater(magnitude(goal.x), magnitude(goal.y)) * (FLOAT_STEP / 2), batch->last_dt);
  mask slow = invert(above(length(batch->velocity), greater(batch->max_speed * ARRIVED_BELOW, lost)));
  mask there = both(slow, below(distance, size * ARRIVED_WITHIN + tolerance_at(batch, goal) * LOST_STEPS));
  there = either(there, both(has(batch->flags, ARRIVED), below(distance, size)));
  mask settled = both(lanes, has(batch->flags, SETTLED));
  if (any(settled)) {
    wide_quad steering = load_steering(batch, offsetof(SteeringState, aim));
    settled = both(
        settled, below(length(offset_between(batch->world, goal, (wide_vec){steering.c, steering.d})), size));
  }
  lanes = bid(batch, lanes, intent, goal, aiming | ARRIVING);
  batch->flags =
      (batch->flags & ~flag_if(lanes, ARRIVED)) | flag_if(both(lanes, either(there, settled)), ARRIVED);
  return settled;
}

/* Along a unit `direction`, to stop at the intent's goal after `distance`. */
INLINE wide_vec force_to_arrive(Batch *batch, mask lanes, WideIntent intent, wide_vec direction,
                                wide distance, wide top_speed, uint32_t aiming) {
  wide speed =
      approach_speed(batch, distance - tolerance_at(batch, intent.goal), dot(batch->velocity, direction));
  intent.velocity = scaled(direction, lesser(at_least(speed, 0), top_speed));
  mask still = either(come_to(batch, lanes, intent, distance, aiming), invert(lanes));
  if (any_has(batch->flags, WHEELED)) {
    /* Too fast for the turn, it would circle its goal; and once there, it would turn on the spot for ever. */
    mask steers = both(has(batch->flags, WHEELED), has(batch->flags, TURN_LIMITED));
    wide bend =
        pick(positive(dot(batch->heading, direction)), magnitude(cross(batch->heading, direction)), splat(1));
    wide turn_speed =
        at_most(load_steering(batch, offsetof(SteeringState, face)).c * distance * TURN_RESERVE, ENDLESS) /
        at_least(bend, SLIGHTEST_BEND);
    speed = pick(steers, lesser(speed, turn_speed), speed);
    still = either(still, both(has(batch->flags, WHEELED), has(batch->flags, ARRIVED)));
  }
  return force_for(batch, scaled(direction, keep(invert(still), lesser(speed, top_speed))));
}

INLINE wide_vec force_to_arrive_at(Batch *batch, const Call *call, mask lanes, wide_vec point,
                                   wide_bits goal_id, Option slow_radius) {
  WideIntent intent = straight_to(batch, point, goal_id);
  wide top_speed = batch->max_speed;
  if (slow_radius.is_given) top_speed *= at_most(intent.distance / slow_radius.value, 1);
  note_circle(batch, call, "target", point, slow_radius.value);
  return force_to_arrive(batch, lanes, intent, unit(offset_to(batch, point)), intent.distance, top_speed,
                         AIMING);
}

INLINE wide_vec arrive_force(Batch *batch, const Call *call) {
  mask known;
  wide_vec point = point_of(batch, call, &known),
           force = force_to_arrive_at(batch, call, known, point, goal_id_of(batch, call),
                                      option_of(call->term->radius));
  return call->term->nearest ? keep_vec(known, force) : force;
}
