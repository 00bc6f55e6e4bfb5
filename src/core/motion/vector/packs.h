/* Arrival in company. Those with one goal press toward it as a liquid would, which makes their pack round.
 * Each settles once that gains it no more ground, if it leans on one who has arrived. One who still gains
 * sends a ripple through the pack, and the settled whom it reaches press again, so that it stays round as it
 * grows. */
#ifndef STEER_PACKS_H
#define STEER_PACKS_H

#include "pair.h"

#define PATIENCE 1.5f      /* seconds without gaining a radius */
#define STANDS_FOR 0.3f    /* seconds stalled before it settles: time to get going, if it was just woken */
#define RIPPLE 9.0f        /* hops: with a third as many, a pack that is joined from one side grows a tail */
#define SHIFTS_WITHIN 3.0f /* hops of one who gains: from farther, the first row would mill about */
#define DISPLACED 0.2f     /* radii from where it settled: it closes the gap */
#define SET_BACK 6.0f      /* radii from its nearest: more than a jostle, so it starts afresh */
#define INNERMOST 1.2f     /* radii from its goal: three who touch round it are each 1.15 from it */
#define WEDGE 3.0f         /* times the sideways part of a push: or one from behind would move no one */

/* What a mover gathers from its neighbors. */
typedef struct Pack {
  wide_vec shift;
  wide ripple;
  mask company, leans; /* it touches one with its goal; and a nearer one who has arrived */
  mask supported;      /* by such a one, or by one who stands on its goal */
  mask packed, jostled;
} Pack;

INLINE mask covers_goal(const Self *self) { return below(self->intent.distance, self->agent.radius); }
INLINE mask is_arriving(const Self *self) {
  return has(self->agent.flags, ARRIVING) & has(self->intent.goal_id, ~0U);
}
INLINE mask is_settled(const Agent *agent) { return invert(has(~agent->flags, SETTLED | ARRIVED)); }

INLINE void meet_in_pack(const Self *self, const Pair *pair, Pack *pack) {
  const Agent *other = pair->other;
  mask fellow = pair->touching & pair->same_goal, leans = pair->leads & has(other->flags, ARRIVED);
  pack->company |= fellow;
  pack->leans |= leans;
  pack->ripple = greater(pack->ripple, keep(fellow & has(other->role, PACKED), other->ripple - 1.0f));
  /* Two who have settled for one point cannot each hold the other off it. */
  pack->supported |= leans | unless(pair->on_goal, pair->same_goal & has(other->flags, SETTLED));
  /* But one who is not in this update cannot be shoved off it. */
  pack->supported |= unless(fellow & pair->on_goal, has(other->flags, IN_PLAY)) &
                     below(self->intent.distance, self->agent.radius * INNERMOST);
  pack->packed |= pair->on_goal | leans | (pair->leads & has(other->role, PACKED));
  pack->jostled |= pair->touching &
                   (has(other->role, YIELDS | SHIFTS) | unless(has_direction(other->drive), pair->same_goal));
  /* The first row moves along for the second, and so closes round a target. */
  mask shifts = unless(fellow & pair->presses & covers_goal(self), is_immovable(pair->own, other)),
       passed_on = has(other->role, SHIFTS);
  if (!any(shifts)) return;
  shifts &= passed_on | (above(other->ripple, splat(RIPPLE - SHIFTS_WITHIN)) &
                         above(other->distance, self->intent.distance + pair->radii * DISPLACED));
  wide_vec along = plus_scaled(negated(pair->normal), self->inward, dot(pair->normal, self->inward));
  along = truncated(scaled(along, pick(passed_on, splat(1), splat(WEDGE))), splat(1));
  pack->shift = add_vec_if(shifts, pack->shift, scaled(along, pair->pressure));
}

/* Brings its progress up to date. Returns the lanes that are settled, if they are arriving. */
INLINE mask settle(Self *self, const Pack *pack, Agent *next) {
  const Agent *own = &self->agent;
  wide lost = ratio(self->intent.distance - self->nearest, own->radius);
  mask was_settled = is_settled(own), goal_moved = unless(has(own->flags, SETTLED), was_settled),
       afresh = invert(has(own->flags, IN_CROWD)) | above(lost, splat(SET_BACK)) | goal_moved,
       gains = afresh | below(lost, splat(-1));
  self->patience = keep(invert(gains), at_most(self->patience + self->dt, STEER_MAX_DT));
  mask eager = below(self->patience, splat(PATIENCE)),
       supported = pack->supported | (pack->company & covers_goal(self)),
       stays = unless(supported | pack->packed, above(lost, splat(DISPLACED))) | pack->jostled |
               has(next->role, YIELDS | SHIFTS),
       stands = above(next->stalled, splat(STANDS_FOR)) | invert(has_direction(self->direction)),
       settled = pick_mask(was_settled, stays, unless(supported & stands, eager));
  /* Ground that it has yielded is not taken back, or a pack would refill the doorway that it cleared. */
  self->nearest =
      pick(pick_mask(was_settled, below(lost, splat(0)) | has(next->role, YIELDS), gains | settled),
           self->intent.distance, self->nearest);
  self->patience = pick(settled, splat(STEER_MAX_DT), self->patience); /* for good, unless it gains again */
  next->ripple = pick(unless(eager, has(own->flags, ARRIVED)), splat(RIPPLE),
                      keep(has(next->role, PACKED), pack->ripple));
  return settled;
}

#endif
