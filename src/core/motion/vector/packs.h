/* Whom a mover that arrives in company can lean on. It decides from the flags as they stand; packs.c writes.
 */
#ifndef STEER_PACKS_H
#define STEER_PACKS_H

#include "party.h"

#define STILL_BELOW 0.05f   /* of max_speed */
#define CLEARLY_NEARER 0.2f /* of two radii */

typedef struct Arrival {
  wide_vec goal;
  wide_vec way_round; /* an obstacle, which may lead away from the goal at first; or zero */
  wide distance;
  mask arriving, supported, jostled;
} Arrival;

INLINE wide distance_to(const steer_world *world, wide_vec from, wide_vec to) {
  return length(offset_between(world, from, to));
}

/* By its way, if it has one. */
INLINE wide distance_left(const steer_world *world, const Party *party, wide straight) {
  if (!any_has(party->flags, WAS_ROUTED)) return straight;
  wide_quad aim = LOAD_BY_SLOT(party->slot, world->journeys.data, Journey, aim),
            rest = LOAD_BY_SLOT(party->slot, world->journeys.data, Journey, beyond);
  return pick(has(party->flags, WAS_ROUTED),
              length_of_way(world, party->position, (wide_vec){aim.a, aim.b}, rest.a, bits_of(rest.c)),
              straight);
}

INLINE wide_vec last_goal_of(const steer_world *world, const Party *party) {
  wide_quad quad = LOAD_BY_SLOT(party->slot, world->steering.data, SteeringState, aim);
  return (wide_vec){quad.c, quad.d};
}

INLINE Arrival begin_arrival(const Contacts *contacts, const Party *own) {
  const steer_world *world = contacts->world;
  Arrival arrival = {.arriving = has(own->flags, WAS(ARRIVING)), .goal = last_goal_of(world, own)};
  wide_quad quad = LOAD_BY_SLOT(own->slot, world->steering.data, SteeringState, patience);
  mask left = has(own->flags, WAS(DODGING_LEFT)), right = has(own->flags, WAS(DODGING_RIGHT));
  arrival.way_round = keep_vec(unless(left | right, left & right), (wide_vec){quad.b, quad.c});
  arrival.distance = distance_left(world, own, distance_to(world, own->position, arrival.goal));
  /* The first of a large pack may never get the last of the way, and need not once it covers the goal. */
  arrival.supported = differ(kth_touch(contacts->touches, own->slot, 2), own->slot) &
                      below(arrival.distance, own->radius) &
                      (has(own->flags, SETTLED) | invert(below(quad.a, splat(PATIENCE))));
  return arrival;
}

/* Returns the lanes in which the two are bound for the same goal. */
INLINE mask arrive_beside(const steer_world *world, const Party *own, const Party *other, mask lanes,
                          Arrival *arrival) {
  lanes &= arrival->arriving;
  if (!any(lanes)) return lanes;
  wide room = own->radius + other->radius,
       other_distance = distance_to(world, other->position, arrival->goal),
       between_goals = distance_to(world, last_goal_of(world, other), arrival->goal);
  mask same = has(other->flags, WAS(ARRIVING)) &
              (below(between_goals, room) | (chases(own) & same_bits(own->subject, other->subject)));
  mask still = has(other->flags, ARRIVED) |
               invert(same | above(length(other->velocity), own->max_speed * STILL_BELOW));
  arrival->jostled |= unless(lanes, same | still);
  if (!any(lanes & still)) return lanes & same;
  /* Of two who have settled for one point, only the nearer may hold the other off it. */
  mask rival = unless(same & has(other->flags, SETTLED), above(between_goals, own->radius / 2));
  mask on_goal = below(other_distance, pick(rival, lesser(room, arrival->distance), room));
  mask nearer = below(distance_left(world, other, other_distance),
                      arrival->distance - keep(invert(has(own->flags, SETTLED)), room * CLEARLY_NEARER)) |
                positive(dot(arrival->way_round, offset_between(world, own->position, other->position)));
  arrival->supported |= lanes & still & (on_goal | (same & nearer));
  return lanes & same;
}

#endif
