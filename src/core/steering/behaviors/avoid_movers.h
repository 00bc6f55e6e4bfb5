#pragma once

#include "steering/vector/behavior.h"

enum { SIDESTEP_X, SIDESTEP_Y, CONFLICT };
#define HORIZON 2.0f             /* seconds */
#define SOONEST 0.3f             /* seconds added to each time to impact, which bounds the response */
#define EASING 0.15f             /* seconds */
#define KEEP_RIGHT_IN_STEP 0.35f /* of the berth: a bias, for two who go the same way */
#define HARDEST 0.6f             /* of max_speed: the most that it asks to change, which is its strength */
#define BEARING 1.0f             /* times the sidesteps that cancel: how hard it bears right */
#define MOST_BEARING 0.5f        /* of its strength, as are these two: */
#define IN_A_CROWD 0.42f
#define FOR_ONE_THREAT 0.54f /* on top of that */
#define FULL_WITHIN 3        /* a threat counts in full until the last 1 / this of the horizon */
#define SIDESTEP 4           /* radii that it must have time to step aside by */
#define FADED 1e-3f          /* of max_speed: a sidestep that is over */
#define LEAST_SIGHT 8        /* radii */
#define SIGHT_MARGIN 3       /* radii */

INLINE wide avoid_movers_reach(const Batch *batch, const steer_term *term) {
  wide size = size_of(batch),
       walked = batch->max_speed * at_most(given_or(term->time, splat(HORIZON)), STEER_MAX_DT);
  /* Far enough to step aside for one who comes head on, but not so far that a crowd is slow to search. */
  wide sidestep =
      batch->max_speed * (root(size * (2 * SIDESTEP) / acceleration_of(batch)) + lag_of(batch)) * 2;
  wide reach = given_or(
      term->radius, at_most(lesser(walked * 2, greater(size * LEAST_SIGHT, sidestep)) + size * SIGHT_MARGIN,
                            STEER_MAX_VALUE));
  mask hemmed = has(batch->flags, SETTLED);
  if (any_has(batch->flags, IN_CROWD))
    hemmed |= has(batch->flags, IN_CROWD) & has(bits_of(load_drives(batch).d), HEMMED);
  return pick(hemmed, splat(NO_REACH), reach);
}

/* From the goal that it had last tick; *distance is FAR for one that is not arriving. */
INLINE wide_vec way_to_goal(const Batch *batch, wide *distance) {
  wide_quad steering = load_steering(batch, offsetof(SteeringState, aim));
  wide_vec offset = offset_to(batch, (wide_vec){steering.c, steering.d});
  mask arriving = has(batch->flags, WAS(ARRIVING));
  *distance = pick(arriving, length(offset), splat(FAR));
  return pick_vec(arriving, offset, (wide_vec){splat(ENDLESS), splat(0)});
}

/* Adds up the changes of velocity that would make each neighbor pass clear. */
INLINE void avoid_movers_gather(const Batch *batch, const View *view, wide *sums) {
  const Neighbors *neighbors = view->neighbors;
  wide left, size = size_of(batch), soonest = greater(batch->last_dt, splat(SOONEST));
  wide_vec goal = way_to_goal(batch, &left), sum = {sums[SIDESTEP_X], sums[SIDESTEP_Y]};
  /* What it would hit only after it has stopped is no threat, but one at rest still steps aside. */
  wide horizon =
      lesser(given_or(view->term->time, splat(HORIZON)),
             at_most(ratio(lesser(left, splat(ENDLESS)), length(batch->velocity)), STEER_MAX_DT) + soonest);
  wide per_horizon = ratio(splat(1), horizon), conflict = sums[CONFLICT];
  for (int k = 0; k < neighbors->count; k++) {
    wide_vec offset = neighbors->offset[k];
    Passing passing = passing_of(batch, offset, neighbors->velocity[k], size + neighbors->radius[k]);
    wide room = passing.room;
    mask threatens = both(sees(view, k), passing.threatens);
    if (!any(threatens)) continue;
    wide_vec from_goal = minus(offset, goal);
    threatens = unless(threatens, either(has(neighbors->body_bits[k], BODY_FLAGS(SETTLED)),
                                         below(dot(from_goal, from_goal), room * room)));
    wide per_speed = ratio(splat(1), root(passing.speed2)), aside = passing.miss * per_speed;
    wide time = at_least(passing.approach - root(at_least(passing.spare, 0)), 0) * per_speed * per_speed;
    /* Near dead center both keep right, which is what ends a symmetric stand-off. */
    wide alike = at_least(dot(batch->heading, neighbors->heading[k]), 0);
    wide side = passing_side(ratio(aside, room), alike * alike * KEEP_RIGHT_IN_STEP);
    wide share = pick(has(neighbors->body_bits[k], BODY_FLAGS(WAS(AVOIDING))), splat(1), splat(2));
    wide change = (room + side * aside) * share * clamp((1.0f - time * per_horizon) * FULL_WITHIN, 0, 1) /
                  (time + soonest);
    sum = add_vec_if(threatens, sum, scaled(sideways(passing.closing), side * change * per_speed));
    conflict = add_if(threatens, conflict, change);
  }
  sums[SIDESTEP_X] = sum.x;
  sums[SIDESTEP_Y] = sum.y;
  sums[CONFLICT] = conflict;
}

INLINE wide_vec avoid_movers_force(Batch *batch, const Call *call) {
  batch->flags |= AVOIDING;
  wide_vec change = {call->sums[SIDESTEP_X], call->sums[SIDESTEP_Y]};
  wide strongest = lesser(batch->max_force * batch->reaction_time, batch->max_speed * HARDEST);
  /* Where the sidesteps cancel, it is hemmed in. It then bears right, and a jam turns into a roundabout. */
  wide hemmed =
      lesser(at_least(call->sums[CONFLICT] - length(change), 0) * BEARING, strongest * MOST_BEARING);

  wide agreement = ratio(length(change), call->sums[CONFLICT]);
  change = plus_scaled(change, sideways(batch->heading), hemmed);
  /* One clear threat gets nearly all its strength; a crowd gets little, or no one would get anywhere. */
  change = truncated(
      change, strongest * (IN_A_CROWD + FOR_ONE_THREAT * agreement * agreement * agreement * agreement));
  /* Threats come and go from tick to tick in a crowd; easing from one answer to the next keeps it from
   * trembling. */
  wide_quad steering = load_steering(batch, offsetof(SteeringState, sidestep));
  wide_vec last = keep_vec(has(batch->flags, WAS(AVOIDING)), (wide_vec){steering.c, steering.d});
  wide eased = pick(positive(batch->last_dt), batch->last_dt / (batch->last_dt + EASING), splat(1));
  change = plus_scaled(last, minus(change, last), eased);
  change =
      keep_vec(unless(either(positive(call->sums[CONFLICT]), above(length(change), batch->max_speed * FADED)),
                      has(batch->flags, SETTLED)),
               change);
  store_steering(batch, positive(splat(1)), offsetof(SteeringState, sidestep), change);
  return force_to_change(batch, change);
}
