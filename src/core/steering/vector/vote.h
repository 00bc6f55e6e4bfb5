/* The intent that a whole mix comes to. */
#ifndef STEER_VOTE_H
#define STEER_VOTE_H

#include "state/intent.h"

#define AGREES 0.3f /* a cosine: a term of equal weight bends a force by less, unless it pulls back */

/* The force that changes the velocity by this much. */
INLINE wide_vec force_to_change(const Batch *batch, wide_vec change) {
  return scaled(change,
                ratio(batch->max_force, greater(length(change), batch->max_force * batch->reaction_time)));
}

INLINE mask agrees(wide_vec a, wide_vec b) { return above(dot(a, b), length(a) * length(b) * AGREES); }

/* The velocity that a force asks for. One at its limit asks for all the speed that there is. */
INLINE wide_vec velocity_asked_by(const Batch *batch, wide_vec force) {
  wide_vec direction = unit(force);
  wide across = cross(direction, batch->velocity),
       to_full_speed = root(at_least(batch->max_speed * batch->max_speed - across * across, 0)) -
                       dot(direction, batch->velocity),
       change = lesser(length(force), batch->max_force) * batch->reaction_time;
  change = pick(above(length(force), batch->max_force * 0.99f), greater(change, to_full_speed), change);
  return truncated(plus_scaled(batch->velocity, direction, change), batch->max_speed);
}

/* The winning bid stands where `force` bears it out, less one sidestep (the weight of that is not known).
 * Elsewhere other terms have outvoted it, and there is no goal. As this looks at the force alone, it does not
 * matter how the script made that. */
INLINE WideIntent vote(const Batch *batch, WideIntent bid, wide_vec force) {
  if (any_has(batch->flags, AVOIDING)) {
    wide_quad steering = load_steering(batch, offsetof(SteeringState, sidestep));
    wide_vec sidestep = force_to_change(batch, (wide_vec){steering.a, steering.b});
    force = minus(force, keep_vec(has(batch->flags, AVOIDING), sidestep));
  }
  wide_vec asked = velocity_asked_by(batch, force);
  mask stands =
      has(batch->flags, AIMING | ARRIVING) & (has(batch->flags, ARRIVED) | agrees(asked, bid.velocity) |
                                              agrees(force, minus(bid.velocity, batch->velocity)));
  bid.velocity = pick_vec(stands, bid.velocity, asked);
  bid.goal_id = pick_bits(stands, bid.goal_id, splat_bits(NO_GOAL));
  bid.straight = pick(stands, bid.straight, batch->radius * 2);
  return bid;
}

/* Once all the forces of a tick are in. `queue` has held the vote on its input, as the force of one who waits
 * does not tell what it wants; but more than max_force is not from `queue` alone. */
INLINE WideIntent intent_of(const Batch *batch) {
  WideIntent bid = load_intent(batch->world, batch->slot), intent = vote(batch, bid, batch->force);
  mask waits = has(batch->flags, QUEUING) & below(length(batch->force), batch->max_force * 1.01f);
  intent.velocity = pick_vec(waits, bid.velocity, intent.velocity);
  intent.goal_id = pick_bits(waits, bid.goal_id, intent.goal_id);
  intent.straight = pick(waits, bid.straight, intent.straight);
  return intent;
}

#endif
