/* A follower of a route: what a behavior orders, and the leg that it is given to steer along. */
#ifndef STEER_ROUTE_H
#define STEER_ROUTE_H

#include "neighbors/index.h"
#include "obstacles/obstacles.h"
#include "state/links.h"

/* The top byte of a subject; the rest is a slot. */
typedef enum GoalKind {
  TO_POINT,
  TO_MOVER,
  TO_OBSTACLE,
  BY_FIELD,
  TO_SPOT,
  TO_COVER,
  TO_SAFETY,
  TO_ANY
} GoalKind;

/* Several goals, of which each follower takes the nearest by its route. */
typedef struct Choices {
  const steer_goal *list;
  uint32_t count;
  const uint32_t *table; /* a hash table of that list: places + 1, in a power of two of them */
  uint32_t mask;
  Source movers;              /* none, unless it is narrowed */
  uint32_t tags;              /* of obstacles */
  uint32_t identity, version; /* hashes: of the tags and groups; of the list */
} Choices;

typedef struct Order {
  GoalKind kind;
  uint32_t slot, generation; /* of the mover, obstacle or field */
  steer_vec point;           /* the goal; for cover and safety, the threat */
  steer_vec velocity;        /* of a mover */
  float within;              /* near enough; below 0, as Route.excess */
  float beyond;              /* too near */
  float clearance;
  float threat_speed; /* its top speed */
  bool sight;
  bool runs_into;         /* a mover, rather than arrives beside it */
  bool falls_short;       /* the spot is in a march that cannot reach its goal */
  const Choices *choices; /* with TO_ANY, and once that has given way to the one chosen */
  const Choices *threats; /* all that it keeps `beyond` from, if they are several */
} Order;

/* In quads, for the vector code. */
typedef struct Leg {
  steer_vec aim, end;
  float remaining, top_speed;
  float receding; /* how fast the end moves away */
  uint32_t marks;
  uint32_t goal_id; /* for the Intent, with LEG_OWN_GOAL */
} Leg;

enum {
  LEG_GOES = 1 << 0,     /* else there is nowhere to go */
  LEG_STRAIGHT = 1 << 1, /* the aim is the goal */
  LEG_OPEN_END = 1 << 2, /* the route ends at the goal itself */
  LEG_URGENT = 1 << 3,   /* it asks for a search, in this queue... */
  LEG_ROUTINE = 1 << 4,  /* ...or that */
  LEG_UNPLACED = 1 << 5, /* there is no table for its Route, so it has yet to be worked out */
  LEG_NEW = 1 << 6,      /* the order is so new that a short search may be tried out of turn */
  LEG_OWN_GOAL = 1 << 7, /* it does not lead to the term's own target */
  LEG_RUNS = 1 << 16,    /* it need not stop at the end */
  LEG_TO_LINK = 1 << 17,
  LEG_WAITS = LEG_URGENT | LEG_ROUTINE | LEG_UNPLACED,
  LEG_FIRST_ROUTE = 1 << 8, /* it is from the mover's first Route; the next bits are for the others */
  LEG_ROUTES = ((1 << ROUTES_EACH) - 1) * LEG_FIRST_ROUTE,
  LEG_TAKEN = LEG_ROUTES << ROUTES_EACH /* likewise, those that this or an earlier term has */
};

#define MARCH_IDS 0x80000000U /* and above, among followers' ids */

/* A mover, or the middle of a march. */
typedef struct Follower {
  steer_world *world;
  uint32_t id; /* no two have the same; 0 if its Route will not be kept */
  const Mover *mover;
  const SteeringState *steering;
  const Traits *traits; /* or NULL */
  float breadth;        /* of a formation, from its middle */
  const Order *order;
  Route *route;
  Corridor *corridor;
} Follower;

/* Room in the log of what a call has changed in Routes. An entry has the words that differ, as they were. */
typedef struct Backups {
  uint32_t *first, *next, *end;
} Backups;

/* The log is read backward, so an entry ends with a mask of its words and the Route's address. */
enum {
  ROUTE_WORDS = sizeof(Route) / sizeof(uint32_t),
  BACKUP_TRAILER = 3,
  LONGEST_BACKUP = ROUTE_WORDS + BACKUP_TRAILER
};

static inline bool has_room_for_backup(const Backups *backups) {
  return backups->end - backups->next >= LONGEST_BACKUP;
}

/* ---- follower.c ---- */

/* Fills in the goal of an order for one that follows a mover. */
void st_order_to_mover(const steer_world *world, uint32_t slot, const Mover *follower, Order *order);

/* Looks where the follower is, and gives the leg to go now. Any thread may call it. Returns whether it may
 * have changed the Route, which it has then copied to *old. */
bool st_follow(const Follower *follower, Leg *leg, Route *old);
/* Then, on one thread, for a leg that asks for a search. It gets one if the budget allows. */
steer_status st_serve(const Follower *follower, Leg *leg);

/* ---- movers.c ---- */

/* The same for a mover, with the first of its Routes that is free in this tick. The leg comes with the marks
 * of LEG_TAKEN. There must be room for a backup. */
void st_follow_as_mover(steer_world *world, uint32_t slot, const Order *order, Leg *leg, Backups *backups);
steer_status st_serve_mover(steer_world *world, uint32_t slot, const Order *order, Leg *leg);
/* Lists a leg that waits for st_make_forecasts, if it is likely to be served. */
steer_status st_forecast_for_mover(steer_world *world, uint32_t slot, const Order *order, const Leg *leg);

static inline bool is_routed(const Mover *mover) { return mover->flags & (ROUTED | WAS_ROUTED); }
/* The route is NULL unless it is routed. It rests short of a goal that it cannot reach as it would on one. */
static inline bool has_arrived(const Mover *mover, const Route *route) {
  return mover->flags & ARRIVED &&
         (!route || ((route->marks & (HAS_ROUTE | SHORT | TO_LINK | MISPLACED | ON_LINK)) == HAS_ROUTE &&
                     route->excess >= 0));
}
/* Likewise. */
steer_progress st_progress(const steer_world *world, uint32_t slot, const Mover *mover, const Route *route);

#if LANES == 1
static inline float length_left(const steer_world *world, steer_vec position, const Route *route) {
  return length(route->marks & DIRECT ? offset_between(world, position, route->aim)
                                      : minus(route->aim, position)) +
         route->beyond;
}
/* Of one that is routed. */
static inline float route_left(const steer_world *world, uint32_t slot) {
  return length_left(world, mover_at(world, slot)->position, route_at(world, slot));
}
#endif

/* ---- choices.c ---- */

/* How many words its table needs; then it is filled in, with the version. */
uint32_t st_table_size(uint32_t goal_count);
void st_index_choices(const steer_world *world, Choices *choices, uint32_t *table);

/* ---- boarding.c ---- */

/* Whether one of its routes has come to its last steps to that end. */
bool st_is_bound_for_link(const steer_world *world, uint32_t slot, uint32_t end);
/* The end of a link that a mover with this Intent is at, and means to get on; or 0. *is_in_reach is false if
 * it is only near enough to wait its turn. */
uint32_t st_link_at_hand(const steer_world *world, uint32_t slot, const Intent *intent, float dt,
                         bool *is_in_reach);
/* These tell a route, or all of a mover's, that it has got on there. */
void st_board_route(const steer_world *world, Route *route, Corridor *corridor, uint32_t end);
void st_note_boarding(const steer_world *world, uint32_t slot, uint32_t end);

/* ---- keep_off.c ---- */

/* Once in an update: `goal` is that of the mover's Intent, and the force may bear that out. */
void st_weigh_route(const steer_world *world, uint32_t slot, steer_vec goal, bool is_borne_out, float dt);
/* Bends a step so that it does not lead onto ground which the mover's route goes round, if that has a say. It
 * takes from the velocity what went there, and returns whether it did. */
bool st_keep_off(const steer_world *world, uint32_t slot, steer_vec from, steer_vec *to, steer_vec *velocity);

/* ---- forecast.c ---- */

bool st_wants_forecast(const steer_world *world);
steer_status st_make_forecasts(steer_world *world);
void st_drop_forecasts(steer_world *world);

/* ---- transaction.c ---- */

/* Room for every mover's; they count as there from st_begin_routes on. */
steer_status st_reserve_routes(steer_world *world, uint32_t slots);
/* Gives every mover one more. */
steer_status st_add_side_routes(steer_world *world);

/* What a call found, so that it can be undone if the call fails. */
typedef struct Checkpoint {
  bool had_routes;
  uint32_t side_routes;
  SearchBudget budget;
} Checkpoint;

steer_status st_begin_routes(steer_world *world, Checkpoint *checkpoint);
/* Puts all back if the call failed, or if no one in the world has set out. */
void st_end_routes(steer_world *world, const Checkpoint *checkpoint, steer_status status);
/* Room for so many at the least. What is written there counts once it is handed to st_keep_backups, in the
 * order in which it lies. */
steer_status st_reserve_backups(steer_world *world, uint32_t count, Backups *room);
void st_back_up(Backups *backups, Route *route, const Route *old);
void st_keep_backups(steer_world *world, const Backups *backups);

/* ---- budget.c ---- */

/* Some movers of a world with routes have been updated, which may end a tick. */
void st_count_update(steer_world *world, Slots movers, float dt);
/* A leg that waits, but has none of these marks, may as well not ask in this tick. */
uint32_t st_marks_in_turn(const steer_world *world);

#endif
