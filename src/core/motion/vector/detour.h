/* Movers that cannot be shifted are a wall that no route knows of. It is followed by Pledge's algorithm: turn
 * aside while it is in the way, turn back while it is not, and count the turns until they add up to none. */
#ifndef STEER_DETOUR_H
#define STEER_DETOUR_H

#include "pair.h"

/* Against the turn that would take it round one of its own size at full speed. */
#define TURNS_ASIDE 2.0f /* quickly, as it stands meanwhile */
#define TURNS_BACK 0.7f  /* slowly, or it would dip into every notch */
#define PLAY 0.15f       /* turns past straight on, before it forgets which hand it kept to the wall */
#define NEW_WAY                                                                                              \
  4.0f /* radii by which its way grows or shrinks in a tick: its turns were from another one                 \
        */
#define CORNERED_AFTER 1.5f /* seconds stalled, longer than a half turn takes: it tries the other hand */

/* What a mover gathers from its neighbors. */
typedef struct Detour {
  wide aside; /* how far to its right they are */
  mask blocked;
  mask wall_to_left, wall_to_right; /* of one who is about to turn aside */
} Detour;

INLINE void meet_immovable(const Self *self, const Pair *pair, Detour *detour) {
  mask blocks = unless(pair->touching & pair->immovable, pair->on_goal) &
                above(dot(pair->own->drive, pair->normal), pair->own->max_speed * SLIGHT);
  detour->blocked |= blocks;
  detour->aside = add_if(blocks, detour->aside, cross(self->direction, pair->normal));
}

INLINE mask is_on_detour(const Self *self) { return positive(magnitude(self->detour)); }

INLINE mask is_about_to_turn(const Self *self, const Detour *detour) {
  return unless(detour->blocked, is_on_detour(self));
}

INLINE void turn_detour(Self *self, const Detour *detour, Agent *next) {
  if (!any(is_on_detour(self) | detour->blocked)) return;
  mask cornered = is_on_detour(self) & above(next->stalled, splat(CORNERED_AFTER));
  wide hand = pick(is_on_detour(self), pick(positive(self->detour) ^ cornered, splat(1), splat(-1)),
                   passing_side(detour->aside, splat(0))),
       rate = ratio(self->agent.max_speed * self->dt, self->agent.radius * (float)(4 * PI)),
       turns = pick(detour->blocked, at_least(magnitude(self->detour) + rate * TURNS_ASIDE, PLAY),
                    magnitude(self->detour) - rate * TURNS_BACK);
  hand = pick(detour->wall_to_left ^ detour->wall_to_right, pick(detour->wall_to_left, splat(1), splat(-1)),
              hand);
  turns = pick(cornered, splat(PLAY), at_most(turns, 1));
  mask has_new_way = above(magnitude(self->intent.distance - self->agent.distance),
                           self->agent.radius * NEW_WAY + self->agent.max_speed * self->dt);
  self->detour =
      keep(unless(has_direction(self->direction) & positive(turns), has_new_way & is_on_detour(self)),
           hand * turns);
  next->stalled = keep(invert(cornered), next->stalled);
}

INLINE wide_vec velocity_on_detour(const Self *self) {
  return turned(self->intent.velocity, direction_of_turns(self->detour - clamp(self->detour, -PLAY, PLAY)));
}

#endif
