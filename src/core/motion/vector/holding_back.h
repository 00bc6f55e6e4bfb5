/* Slowing down in place of pressing: a mover's step is cut to the room that there is. */
#ifndef STEER_HOLDING_BACK_H
#define STEER_HOLDING_BACK_H

#include "pair.h"

/* Of max_speed, how fast it may still press. */
#define SHOVING 0.5f     /* with the right of way */
#define IN_PASSING 0.2f  /* which keeps crossing crowds fluid; and to center a pack on its goal */
#define IN_STEP 0.5f     /* of a fellow's speed that it counts on, as that one may stop dead */
#define OUTWEIGHS 2      /* times the mass, from which it presses as it likes */
#define VEER 0.9f        /* of the step that it loses to one who comes the other way: lanes form from this */
#define VEERS_RIGHT 0.6f /* the sine of the angle to its right, up to which it still passes on that side */

/* A step may go at most so far in a direction. */
typedef struct Limit {
  wide_vec toward;
  wide most, veer;
  mask holds;
} Limit;

/* The idle and the light are shoved aside as they would be by any body. */
INLINE mask holds_back(const Pair *pair) {
  const Party *own = pair->own, *other = pair->other;
  mask careful =
      unless(has(own->flags, WAS(STEERS)), has(own->flags, KNOCKED) | is_immovable(own->flags, other->flags));
  return careful & (pair->immovable | (above(other->mass * OUTWEIGHS, own->mass) &
                                       (pair->fellows | has_direction(other->wish))));
}

INLINE Limit limit_of(const Contacts *contacts, const Pair *pair, mask lanes, mask shoves) {
  const Party *own = pair->own, *other = pair->other;
  mask brushes = pick_mask(pair->fellows, has(own->role, CLOSES_IN),
                           unless(below(own->blocked, splat(HELD_UP)), pair->immovable)),
       veers = unless(below(dot(own->wish, other->wish), splat(ONCOMING)),
                      pair->fellows | has(own->role, YIELDS | ROUNDS));
  /* What a blocked fellow only means to do would add up, row by row, to pressure. */
  wide_quad before = LOAD_BY_SLOT(other->slot, contacts->touches, Touches, velocity);
  wide_vec velocity =
      pick_vec(pair->fellows & has(other->flags, IN_PLAY), (wide_vec){before.a, before.b}, other->velocity);
  wide speed = at_least(dot(velocity, pair->toward), 0) *
                   pick(unless(pair->fellows, brushes), splat(IN_STEP), splat(1)) +
               pick(shoves, splat(SHOVING), keep(brushes, splat(IN_PASSING))) * own->max_speed;
  wide veer = pick(below(cross(own->wish, pair->toward), splat(VEERS_RIGHT)), splat(VEER), splat(-VEER));
  return (Limit){pair->toward, at_least(pair->gap, 0) / 2 + speed * contacts->dt, keep(veers, veer),
                 lanes & holds_back(pair)};
}

/* It slides past each in turn, and then shortens what is left until all allow it. */
INLINE wide_vec limited(wide_vec step, const Limit *limits, uint32_t count) {
  for (const Limit *limit = limits; limit < limits + count; limit++)
    step = pick_vec(limit->holds,
                    plus_scaled(step, plus_scaled(limit->toward, sideways(limit->toward), -limit->veer),
                                at_most(limit->most - dot(step, limit->toward), 0)),
                    step);
  wide share = splat(1), rounding = (magnitude(step.x) + magnitude(step.y)) * 1e-4f;
  for (const Limit *limit = limits; limit < limits + count; limit++) {
    wide into = dot(step, limit->toward);
    mask over = limit->holds & above(into * share, limit->most * 1.001f + rounding);
    share = pick(over, limit->most / pick(over, into, splat(1)), share);
  }
  return scaled(step, share);
}

#endif
