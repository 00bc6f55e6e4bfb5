/* Keeps solid movers out of each other.
 *
 * Before the move, each solid mover lists those that it may touch. After it, all step out of their
 * overlaps at once, round after round, until none is deep; each round reads only the last one's
 * positions, so lanes and threads cannot change the result. Later rounds take only those in or beside an
 * overlap, so that one jam does not keep the whole world busy. */
#ifndef STEER_CONTACTS_H
#define STEER_CONTACTS_H

#include "navigation/journeys/journey.h"
#include "neighbors/passes.h"
#include "obstacles/obstacles.h"

enum {
  MAX_TOUCHES = 10,    /* the nearest so many */
  SAME_GOAL = 1 << 24, /* beside the other's slot, as are these: */
  SHOVES = 1 << 25,    /* the other has the right of way */
  IS_SHOVED = 1 << 26,
  PACK_FLAGS = ARRIVED | SETTLED
};
/* Of the smaller radius: how far off a pair at rest is still listed. A queue keeps some space, and its claims
 * must still pass from one to the next. */
#define TOUCH_MARGIN 0.25f
#define QUEUE_MARGIN 0.4f

#define GAINING 0.3f  /* of max_speed: any slower, and a mover is held up */
#define PATIENCE 1.5f /* seconds without gaining, after which it may settle */

/* One for each slot. While rounds run, a mover's `force` holds where it began the tick. */
typedef struct Touches {
  steer_vec push;     /* this round's */
  steer_vec velocity; /* before this tick */
  steer_vec planned;  /* where it would be, but for the others */
  union {
    float farthest; /* while listing, of a full list: the distance to that one's rim */
    float fastest;  /* then: the top speed among it and them */
  };
  uint8_t count;
  union {
    uint8_t farthest_place; /* while listing */
    uint8_t round;          /* then: the last that it was listed for */
  };
  bool restless;      /* its last round found an overlap */
  bool supported : 1; /* by one who has arrived */
  bool jostled : 1;   /* by one on its way elsewhere */
  uint32_t others[MAX_TOUCHES];
} Touches;

typedef struct Contacts {
  steer_world *world;
  const uint32_t *slots;
  Touches *touches;
  struct Verdict *verdicts; /* in the order of `touching` */
  uint32_t room;            /* in each list of slots */
  float dt;
  /* While listing. */
  const Grid *grid;
  Source source;
  float padding;
  bool stale;
  /* While pushing. */
  int round;
  float *deepest; /* by part: the worst overlap, as a share of the two radii */
  Slots solid, touching;
  bool track; /* tell the index of each move */
} Contacts;

/* A push or a road may take a mover past its own. */
INLINE wide top_speed_of(wide max_speed, wide_vec velocity) {
  mask faster = above(dot(velocity, velocity), max_speed * max_speed * 1.001f);
  return any(faster) ? pick(faster, length(velocity), max_speed) : max_speed;
}

INLINE wide touch_margin(wide_bits flags) {
  return pick(has(flags, QUEUING | WAS(QUEUING)), splat(QUEUE_MARGIN), splat(TOUCH_MARGIN));
}

/* From a mover's center to the rims that it may touch in this tick. */
INLINE wide touch_reach(wide radius, wide_bits flags, wide max_speed, float dt) {
  return radius * (1 + touch_margin(flags)) + lesser(max_speed * (2 * dt), radius * 2);
}

/* Does all that can fail, and changes no state. */
steer_status st_list_contacts(steer_world *world, Slots movers, float dt, bool track, Contacts *contacts);
/* Around the move. */
void st_begin_contacts(Contacts *contacts);
void st_resolve_contacts(Contacts *contacts);

PartFn st_settle_packs; /* takes a Contacts */

#endif
