/* Right of way.
 *
 * A mover that steers among others does not press on them: its step is cut short. One that is blocked takes a
 * ticket, and its claim passes to those who block it. Each of them that has no stronger claim either goes on
 * its own way, if that makes room, or yields; and passes the claim to those who block it in turn. So the
 * oldest claim clears a way through any number, and one that gets nowhere goes to the back. */
#ifndef STEER_STANDING_H
#define STEER_STANDING_H

#include "contacts.h"

enum { ROUNDS = ROUNDS_LEFT | ROUNDS_RIGHT, MOST_HOPS = 60 };

/* In seconds of being blocked. */
#define HELD_UP 0.9f   /* it takes a ticket */
#define LONG_WAIT 3.0f /* it no longer waits for one who is bound elsewhere */

/* What a mover makes of its neighbors' standings, before any of them changes. */
typedef struct Verdict {
  Claim claim;
  steer_vec give;
  bool passed, yields; /* a claim was passed to it; and it must get out of the way */
  bool for_fellow;
  bool touched, blocked, waits, in_line, opposed, closes_in;
  bool walled; /* by one that cannot be shifted */
  bool wants_ticket;
} Verdict;

#if LANES == 1
typedef Claim WideClaim;
#else
typedef struct WideClaim {
  wide priority;
  wide_bits ticket, hops;
} WideClaim;
#endif

/* For counts, which may wrap round. */
INLINE mask precedes(wide_bits a, wide_bits b) { return has(a - b, 1U << 31); }

INLINE mask is_stronger(WideClaim a, WideClaim b) {
  mask earlier = invert(has(b.ticket, ~0U)) | (has(a.ticket, ~0U) & precedes(a.ticket, b.ticket));
  return above(a.priority, b.priority) |
         unless(pick_mask(same_bits(a.ticket, b.ticket), precedes(a.hops, b.hops), earlier),
                below(a.priority, b.priority));
}

/* Movers that are driven by bare forces are left to physics. After the move, the intents are the last tick's.
 */
#define STEERS (AIMING | ARRIVING | AVOIDING | QUEUING)

/* By their flags. */
INLINE mask is_immovable(wide_bits other, wide_bits own) {
  return has(other & ~(own & UNPUSHABLE), PINNED | UNPUSHABLE);
}

INLINE WideClaim own_claim(wide_vec wish, wide_bits role, wide priority, wide_bits ticket) {
  mask wishes = has_direction(wish);
  return (WideClaim){pick(unless(wishes, has(role, HUMBLED)), priority, splat(-FAR)),
                     pick_bits(wishes, ticket, splat_bits(0)), splat_bits(0)};
}

/* ---- standing.c ---- */

/* Before the move: notes what the mover wants, and puts the force of its role in the place of its own. */
void st_act_on_role(steer_world *world, uint32_t slot, float dt);
PartFn st_update_standings;
/* On one thread: gives out tickets, and writes the flags that neighbors were reading. */
void st_close_standings(const Contacts *contacts);

/* ---- way_round.c ---- */

/* Begins, follows or ends a way round those who cannot be shifted. It reads only their positions. */
void st_find_way_round(const Contacts *contacts, uint32_t slot, bool walled);

#endif
