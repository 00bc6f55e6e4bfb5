/* A mover on its way: what a behavior orders, and the leg that it is given to steer along. */
#ifndef STEER_JOURNEY_H
#define STEER_JOURNEY_H

#include "state/world.h"

/* The top byte of a subject; the rest is a slot. */
typedef enum Errand { TO_POINT, TO_MOVER, TO_OBSTACLE, BY_FIELD, TO_SPOT, TO_COVER } Errand;

typedef struct Order {
  Errand errand;
  uint32_t slot, generation; /* of the mover, obstacle or field */
  steer_vec point;           /* the goal; for cover, the threat */
  steer_vec velocity;        /* of a mover */
  float within;              /* near enough; below 0, as Journey.excess */
  bool falls_short;          /* the spot is in a march that cannot reach its goal */
  bool second;               /* the mover's Journey is taken, by an earlier term */
} Order;

/* In quads, for the vector code. */
typedef struct Leg {
  steer_vec aim, end;
  float remaining, top_speed;
  float receding; /* how fast the end moves away */
  uint32_t marks;
} Leg;

enum {
  LEG_GOES = 1 << 0,     /* else there is nowhere to go */
  LEG_STRAIGHT = 1 << 1, /* the aim is the goal */
  LEG_KEPT = 1 << 2,     /* it is from the mover's Journey */
  LEG_OPEN_END = 1 << 4, /* the way ends at the goal itself */
  LEG_TAKEN = 1 << 3,    /* this or an earlier term has the Journey */
  LEG_URGENT = 1 << 5,   /* it asks for a search, in this line... */
  LEG_ROUTINE = 1 << 6,  /* ...or that */
  LEG_AFRESH = 1 << 7    /* it is for a second goal in one tick, and has yet to be worked out */
};

static inline Urgency urgency_of(const Leg *leg) { return leg->marks & LEG_URGENT ? URGENT : ROUTINE; }

typedef struct OldJourney {
  uint32_t slot;
  Journey journey;
} OldJourney;

/* ---- journey.c ---- */

/* Looks where the mover is, and gives the leg to go now. Any thread may call it. Returns whether it changed
 * the Journey, which it has then copied to *old. */
bool st_travel(steer_world *world, uint32_t slot, const Order *order, Leg *leg, OldJourney *old);
/* Then, on one thread, for a leg that st_is_served. */
steer_status st_search_for_leg(steer_world *world, uint32_t slot, const Order *order, Leg *leg);

static inline bool is_routed(const Mover *mover) { return mover->flags & (ROUTED | WAS_ROUTED); }
/* The journey is NULL unless it is routed. It rests short of a goal that it cannot reach as it would on one.
 */
static inline bool has_arrived(const Mover *mover, const Journey *journey) {
  return mover->flags & ARRIVED &&
         (!journey || ((journey->marks & (HAS_WAY | SHORT)) == HAS_WAY && journey->excess >= 0));
}
/* Likewise. */
steer_progress st_progress(const steer_world *world, const Mover *mover, const Journey *journey);
/* From the fields of a Journey. */
INLINE wide length_of_way(const steer_world *world, wide_vec position, wide_vec aim, wide beyond,
                          wide_bits marks) {
  return length(pick_vec(has(marks, DIRECT), offset_between(world, position, aim), minus(aim, position))) +
         beyond;
}
#if LANES == 1
/* Along the way of one that is routed. */
static inline float way_left(const steer_world *world, uint32_t slot) {
  const Journey *journey = journey_at(world, slot);
  return length_of_way(world, mover_at(world, slot)->position, journey->aim, journey->beyond, journey->marks);
}
#endif

/* ---- dispatch.c ---- */

/* Room for every mover's; they count as there from st_begin_journeys on. */
steer_status st_reserve_journeys(steer_world *world, uint32_t slots);

/* What a call found, so that it can be undone if the call fails. */
typedef struct Checkpoint {
  bool had_journeys;
  Dispatch dispatch;
} Checkpoint;

steer_status st_begin_journeys(steer_world *world, Checkpoint *checkpoint);
/* Puts all back if the call failed, or if no one in the world has set out. */
void st_end_journeys(steer_world *world, const Checkpoint *checkpoint, steer_status status);
/* Room for so many, which count once they are handed to st_keep_backups, in the order in which they lie. */
steer_status st_reserve_backups(steer_world *world, uint32_t count, OldJourney **room);
void st_keep_backups(steer_world *world, const OldJourney *backups, uint32_t count);
/* Whether a leg asks for a search, and gets one in this tick. */
bool st_is_served(steer_world *world, uint32_t slot, const Leg *leg);
/* So many movers have ended their tick, which earns searches. */
void st_earn_searches(steer_world *world, uint32_t movers);

/* Where a disc that comes from a place would touch an obstacle. */
steer_vec st_touching_place(const steer_world *world, uint32_t obstacle, steer_vec from, float radius);

#endif
