#pragma once

#include "arrive.h"
#include "avoid_movers.h"
#include "first.h"
#include "separate.h"

enum { NEARNESS = ON_ONE_SPOT + 1, FRONT_X, FRONT_Y, PASSING, THRONG };
/* Of the smaller radius. Both are within motion's QUEUE_MARGIN, so that one who waits can claim the way;
 * and within a BERTH, as the search brings no others from behind. */
#define STANDS_OFF 0.1f
#define KEEPS_OFF 0.24f
#define ONCOMING_BIAS 0.27f /* to keep right */
#define SAME_LINE 0.5f      /* the cosine between two headings; those who cross are for avoid_movers */
/* Fitted together, to Weidmann's speeds of people and to their flow through doors. */
#define THRONG_WITHIN 7.0f /* radii; or less, for one who is slow for its size: */
#define THRONG_BODY 1.4f   /* radii, and... */
#define THRONG_TIME 0.73f  /* ...seconds at max_speed */
#define THRONG_SLOWS 0.75f
#define THRONG_SPREADS 1.1f /* of max_force, toward the thinner side */
#define SHUFFLE 0.35f       /* of max_speed: the slowest that a throng makes it */
#define IN_LINE 1.15f       /* of max_speed, behind one at the far end of its probe */
#define LOOKS_AHEAD 0.15f   /* seconds, to where that one will be */

/* The probe runs from the mover to a point ahead, and is this wide to each side. */
INLINE wide probe_radius(const Batch *batch, const steer_term *term) {
  return given_or(term->radius, size_of(batch) * 1.6f);
}

INLINE wide probe_length(const Batch *batch, const steer_term *term) {
  wide size = size_of(batch), braking = at_most(stopping_distance(batch, batch->max_speed), STEER_MAX_VALUE);
  if (term->style == STEER_QUEUE_STOP)
    return given_or(term->distance, size * 1.6f + batch->max_speed * batch->last_dt);
  return given_or(term->distance, term->style == STEER_QUEUE_BRAKE ? size * 1.6f + braking
                                                                   : greater(size * 3.6f, braking * 2));
}

/* A probe that the user has sized is all that counts. */
INLINE bool minds_throng(const steer_term *term) {
  return term->style != STEER_QUEUE_STOP && term->style != STEER_QUEUE_BRAKE && term->distance == 0 &&
         term->radius == 0;
}

INLINE wide throng_reach(const Batch *batch) {
  return lesser(size_of(batch) * THRONG_WITHIN,
                size_of(batch) * THRONG_BODY + batch->max_speed * THRONG_TIME);
}

/* How thick the queue is ahead, and on which side: nearer ones, and those straight on, count for more. */
INLINE void add_to_throng(const Batch *batch, const View *view, int k, wide per_reach, wide *sums) {
  const Neighbors *neighbors = view->neighbors;
  wide forward = dot(neighbors->offset[k], batch->heading) * per_reach,
       aside = cross(batch->heading, neighbors->offset[k]) * per_reach,
       near = 1.0f - view->distance2[k] * per_reach * per_reach;
  mask counts = sees(view, k) & positive(forward) & positive(near) &
                has(neighbors->body_bits[k], BODY_FLAGS(WAS(QUEUING)));
  near *= at_least(dot(batch->heading, neighbors->heading[k]), 0);
  sums[THRONG] = add_if(counts, sums[THRONG], forward * near);
  sums[PASSING] = add_if(counts, sums[PASSING], aside * near * -THRONG_SPREADS);
}

INLINE wide queue_reach(const Batch *batch, const steer_term *term) {
  wide probe = probe_length(batch, term) + probe_radius(batch, term);
  return minds_throng(term) ? greater(probe, throng_reach(batch)) : probe;
}

INLINE void queue_gather(const Batch *batch, const View *view, wide *sums) {
  const Neighbors *neighbors = view->neighbors;
  wide ahead = probe_length(batch, view->term), width = probe_radius(batch, view->term),
       reach = ahead + width, size = size_of(batch);
  wide per_reach = ratio(splat(1), throng_reach(batch));
  for (int k = 0; k < neighbors->count; k++) {
    if (minds_throng(view->term)) add_to_throng(batch, view, k, per_reach, sums);
    wide_vec offset = neighbors->offset[k];
    wide forward = dot(offset, batch->heading), beyond = at_least(forward - ahead, 0),
         aside = cross(batch->heading, offset);
    mask probed =
        both(both(sees(view, k), positive(forward)), below(beyond * beyond + aside * aside, width * width));
    wide room = size + neighbors->radius[k], smaller = lesser(size, neighbors->radius[k]),
         space = room + smaller * KEEPS_OFF;
    mask close = both(sees(view, k), below(view->distance2[k], space * space));
    if (!any(either(probed, close))) continue;
    /* Of two who are both on their way, only the one behind waits, so they never wait for each other. */
    mask waits =
        both(probed, either(invert(has(neighbors->body_bits[k], BODY_FLAGS(WAS(QUEUING)))),
                            above(dot(offset, plus(batch->heading, neighbors->heading[k])), size * 0.01f)));
    if (minds_throng(view->term))
      waits = unless(waits, has(neighbors->body_bits[k], BODY_FLAGS(WAS(QUEUING))) &
                                below(dot(batch->heading, neighbors->heading[k]), splat(SAME_LINE)));
    wide distance = root(view->distance2[k]), touching = lesser(room + smaller * STANDS_OFF, reach * 0.9f);
    wide lead = at_least(dot(neighbors->velocity[k], batch->heading), 0) *
                (minds_throng(view->term) ? LOOKS_AHEAD : 0);
    wide nearness = at_least(ratio(reach - distance - lead, reach - touching), TINY);
    /* Ties go by the offset, not by who is met first, which differs between a Mover and a Group. */
    mask wins_tie = either(above(offset.x, sums[FRONT_X]),
                           unless(above(offset.y, sums[FRONT_Y]), below(offset.x, sums[FRONT_X])));
    mask nearest = both(
        waits, either(above(nearness, sums[NEARNESS]), unless(wins_tie, below(nearness, sums[NEARNESS]))));
    sums[NEARNESS] = pick(nearest, nearness, sums[NEARNESS]);
    sums[FRONT_X] = pick(nearest, offset.x, sums[FRONT_X]);
    sums[FRONT_Y] = pick(nearest, offset.y, sums[FRONT_Y]);

    wide_vec away = scaled(offset, -ratio(at_least(ratio(space - distance, smaller * 2), 0), distance));
    mask oncoming =
        both(unless(probed, waits), below(dot(batch->heading, neighbors->heading[k]), splat(-0.7f)));
    sums[AWAY_X] = add_if(close, sums[AWAY_X], away.x);
    sums[AWAY_Y] = add_if(close, sums[AWAY_Y], away.y);
    sums[ON_ONE_SPOT] =
        add_if(both(close, below(view->distance2[k], splat(ONE_SPOT))), sums[ON_ONE_SPOT], splat(1));
    sums[PASSING] = add_if(oncoming, sums[PASSING], passing_side(ratio(aside, room), splat(ONCOMING_BIAS)));
  }
}

/* Such a one need not wait for whoever stands beyond its goal. */
INLINE mask is_almost_there(const Batch *batch) {
  wide left = splat(FAR);
  if (any_has(batch->flags, WAS(ARRIVING))) way_to_goal(batch, &left);
  return either(below(left, size_of(batch)), has(batch->flags, ARRIVED));
}

INLINE wide_vec queue_force(Batch *batch, const Call *call) {
  const steer_term *term = call->term;
  const bool has_say = batch->weight > 0;
  wide_vec input = next_input(batch, call), force = truncated(input, batch->max_force),
           front = unit((wide_vec){call->sums[FRONT_X], call->sums[FRONT_Y]});
  wide nearness = call->sums[NEARNESS];
  note(batch, call, STEER_NOTE_LINE, "probe", batch->position,
       plus_scaled(batch->position, batch->heading, probe_length(batch, term)), probe_radius(batch, term));
  wide_vec wish = plus_scaled(batch->velocity, force, batch->reaction_time);
  batch->flags |= flag_if(above(length(wish), batch->max_speed * NEGLIGIBLE), QUEUING);
  /* The force of one who waits does not tell what it wants, so the intent is that of the input. */
  if (has_say && any_has(batch->flags, SOLID))
    store_intent(batch, has(batch->flags, SOLID) & has(batch->flags, QUEUING),
                 vote(batch, load_intent(batch->world, batch->slot), input));
  /* One who wants to go elsewhere is not in this line. */
  mask waits = unless(positive(nearness), either(below(dot(wish, front), splat(0)), is_almost_there(batch))),
       touches = both(waits, above(nearness, splat(1)));
  if (any(waits))
    note_point(batch, call, "waits for",
               plus(batch->position, (wide_vec){call->sums[FRONT_X], call->sums[FRONT_Y]}));

  wide_vec waiting = zero_vec();
  /* In proportion to its wish, or one who only creeps would turn on the spot. */
  wide passes = keep(invert(is_almost_there(batch)),
                     clamp(call->sums[PASSING], -1, 1) * at_most(ratio(length(wish), batch->max_speed), 1));
  wide_vec passing = scaled(sideways(batch->heading), passes * batch->max_force);
  wide in_throng = batch->max_speed * at_least(1.0f - call->sums[THRONG] * THRONG_SLOWS, SHUFFLE);
  force = pick_vec(both(positive(call->sums[THRONG]), above(length(wish), in_throng)),
                   force_for(batch, truncated(wish, in_throng)), force);
  if (term->style == STEER_QUEUE_STOP) {
    batch->flags |= flag_if(waits, HALTING);
  } else if (term->style == STEER_QUEUE_BRAKE) {
    waiting = plus_scaled(brake_force(batch, call), force, keep(invert(touches), splat(0.2f)));
  } else {
    /* The speed toward the one in front falls with the gap, as people's does. */
    wide allowed = lesser(batch->max_speed * at_least(1.0f - nearness, 0) * IN_LINE, in_throng);
    waiting = force_for(batch, plus_scaled(truncated(wish, allowed),
                                           truncated(way_apart(batch, call->sums), splat(0.25f)),
                                           batch->max_speed * 2));
    waiting = plus(waiting, passing);
    batch->flags |=
        flag_if(both(touches, above(dot(batch->velocity, front), batch->max_speed * 0.1f)), HALTING);
  }
  return truncated(pick_vec(waits, waiting, plus(force, passing)), batch->max_force);
}
