/* The contacts between solid movers, for one tick. docs/crowds.md has the model. */
#ifndef STEER_CONTACTS_H
#define STEER_CONTACTS_H

#include "neighbors/passes.h"
#include "obstacles/obstacles.h"

#include <assert.h>

enum { MAX_TOUCHES = 10 /* the nearest so many */ };
#define SLOP 0.004f /* of two radii: the overlap that is left alone, so that a pack can be still */
/* Of the smaller radius: how far off a pair at rest is still listed. A queue keeps some space, and its claims
 * must still pass from one to the next. */
#define TOUCH_MARGIN 0.25f
#define QUEUE_MARGIN 0.4f

/* One for each slot. It is apart from the Touches so that a pass over everyone stays in the cache. */
typedef struct Entrant {
  uint32_t place; /* in `touching` */
  uint32_t count; /* of its touches */
  uint32_t flags; /* its mover's */
  uint32_t verdict;
} Entrant;

/* One for each slot. */
typedef struct Touches {
  uint32_t others[MAX_TOUCHES];
  float farthest; /* of a full list: the distance to that one's rim */
  uint32_t farthest_place;
} Touches;

enum { SETTLES = 1 << 0, TAKES_TICKET = 1 << 1, OVERRIDDEN = 1 << 2 };

/* Of a mover's negotiation, until it is committed. */
typedef struct Outcome {
  CrowdState state;
  uint32_t verdict;
} Outcome;

/* What the passes between two iterations need to know of a SolverBlock. */
typedef struct BlockStatus {
  uint32_t first_row, rows; /* among the constraints */
  uint16_t pushed;          /* a bit for each lane whose step has changed since the last of those passes */
  uint16_t due;             /* and for each that takes part in the next iteration */
} BlockStatus;

/* A first look at the movers of an update, which also clears their Entrants. */
typedef struct Survey {
  steer_world *world;
  float dt;
  const uint32_t *slots;
  Entrant *entrants;
  float *reaches; /* in the order of `slots`; NO_REACH for one who is pinned or not solid */
  Reaches *by_part;
} Survey;

typedef struct Contacts {
  steer_world *world;
  float dt;
  bool track; /* tell the index of each move */
  Slots solid, touching;
  Entrant *entrants;
  Touches *touches;
  /* While listing. */
  const uint32_t *slots;
  const Grid *grid;
  Source source;
  float padding;
  bool stale;
  uint32_t *by_place, placed; /* the solid ones again, as they lie in the last grids */
  /* From then on. */
  const struct MotionKernel *kernel;
  Outcome *outcomes; /* in the order of `touching` */
  void *blocks,
      *constraints; /* likewise, of the kernel's width: a SolverBlock for each batch, and its rows */
  BlockStatus *statuses;
  uint32_t block_count;
  /* Likewise; and one more that stays zero, for those who do not move in this update. An iteration reads the
   * first list and writes the second. */
  steer_vec *steps, *next_steps;
  int iteration;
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
/* Before the move: settles who gives way to whom. */
void st_negotiate(Contacts *contacts);

/* ---- walls.c: of an Intent they need the goal, `straight`, and a velocity of length 1 ---- */

/* It heads straight for a place behind a wall, so no one's yielding would help it. */
bool st_is_shut_out(Walls walls, const Mover *mover, const Intent *intent);
/* To the other side, if there is no room for the sidestep; and along any wall that it would then go into. */
steer_vec st_fit_retreat(Walls walls, const Mover *mover, steer_vec velocity, steer_vec sidestep);
/* It stands in a narrow place, on its way to a goal that has room round it. */
bool st_plugs_doorway(Walls walls, const Mover *mover, const Intent *intent);
bool st_has_wall_to_left(Walls walls, const Mover *mover, const Intent *intent);
bool st_has_wall_to_right(Walls walls, const Mover *mover, const Intent *intent);

#endif
