/* Two solid movers in contact, and which of them has the way. */
#ifndef STEER_PAIR_H
#define STEER_PAIR_H

#include "party.h"

/* Cosines. */
#define IN_THE_WAY 0.3f /* from a mover's wish, within which another blocks it... */
#define WIDENING 0.4f   /* ...less this for each second that it has been blocked... */
#define WIDEST (-0.3f)  /* ...down to this */
#define ONCOMING (-0.4f)
#define OPPOSED (-0.7f)
#define AT_THE_GOAL 3    /* times two radii: there, those who come from all sides are not opposed */
#define PACK_WEDGED 2.0f /* seconds, after which the first of a pack makes the others give it room */
enum { ROWS_MAKING_ROOM = 3 };

typedef struct Pair {
  wide_vec toward; /* the other */
  wide room, gap;
  const Party *own, *other;
  mask fellows;   /* bound for one goal */
  mask behind;    /* the other is nearer to it */
  mask immovable; /* the other is, for this one */
} Pair;

INLINE wide_vec way_of(const Party *party) {
  return pick_vec(has(party->role, YIELDS | ROUNDS), party->give, party->wish);
}

INLINE mask are_fellows(const steer_world *world, const Party *a, const Party *b, wide room) {
  wide_vec apart = offset_between(world, a->goal, b->goal);
  return has(a->role & b->role, HAS_GOAL) &
         ((has(a->subject, ~0U) & same_bits(a->subject, b->subject)) |
          below(dot(apart, apart), room * room)) &
         (above(dot(a->wish, b->wish), splat(OPPOSED)) | chases(a) |
          below(lesser(a->left, b->left), room * AT_THE_GOAL));
}

/* To the goal of two fellows. */
INLINE mask is_nearer(const Party *a, const Party *b) {
  mask by_way = below(a->left, b->left) | unless(precedes(a->slot, b->slot), above(a->left, b->left));
  return pick_mask(has(a->flags ^ b->flags, ARRIVED), has(a->flags, ARRIVED),
                   pick_mask(has(a->role ^ b->role, SHUT_OUT), has(b->role, SHUT_OUT), by_way));
}

INLINE Pair pair_of(const steer_world *world, const Party *own, const Party *other, mask same_goal) {
  wide_vec offset = offset_between(world, own->start, other->start);
  wide room = own->radius + other->radius, distance = length(offset);
  return (Pair){scaled(offset, ratio(splat(1), distance)),
                room,
                distance - room,
                own,
                other,
                (same_goal & has(own->flags | other->flags, ARRIVED)) | are_fellows(world, own, other, room),
                is_nearer(other, own),
                is_immovable(other->flags, own->flags)};
}

INLINE mask heads_into(const Party *party, wide_vec toward) {
  wide waited = keep(invert(has(party->role, YIELDS | SHUT_OUT)), at_least(party->blocked, 0));
  return has_direction(way_of(party)) &
         above(dot(way_of(party), toward), at_least(IN_THE_WAY - waited * WIDENING, WIDEST));
}

/* Of fellows the nearer has the way, whatever their claims; and a few rows behind it make room. */
INLINE mask leads(const Party *a, const Party *b, mask nearer) {
  mask presses = (has(a->role, INSISTS) & above(a->blocked, splat(HELD_UP))) |
                 (has(a->role, GIVES_WAY) & precedes(a->claim.hops, splat_bits(ROWS_MAKING_ROOM)));
  return unless(presses & nearer,
                has(a->role, SHUT_OUT) | (has(b->role, CLOSES_IN) & below(a->blocked, splat(PACK_WEDGED))));
}

INLINE mask may_shove(const Party *a, const Party *b, mask fellows, mask nearer) {
  return has(a->role, INSISTS | GIVES_WAY) &
         ((fellows & leads(a, b, nearer)) | (has(b->role, YIELDS) & is_stronger(a->claim, b->claim)));
}

#endif
