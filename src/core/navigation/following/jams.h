/* Jams. A census finds the gates at which solid movers are held up, counts those who are bound for each, and
 * measures its flow, which tells how long one would wait there. A few at a time then search with those waits
 * as tolls; the rest go by the map alone, and share their searches as ever. */
#ifndef STEER_JAMS_H
#define STEER_JAMS_H

#include "follower.h"

#define HELD_UP 0.3f /* of max_speed */
#define AT_GATE 4.0f /* radii: those so near are in it */
#define PACKING 0.4f /* a gate's capacity, against that for bodies that pass side by side at full speed */
/* Of that. A crowd that stands still will soon move again, unless it is stuck on a guard. */
#define LEAST_SHARE 0.3f
enum { LINGERS = 4 /* censuses in which no one is held up, before a jam has cleared */ };

static inline bool is_held_up(const Mover *mover) {
  return mover->flags & (IN_CROWD | WAS(QUEUING)) && length(mover->velocity) < HELD_UP * mover->max_speed;
}
/* Its width, times the time that it takes to pass. */
static inline float bulk_of(const Follower *follower) {
  return at_most(ratio(4 * size_on(follower) * size_on(follower), follower->mover->max_speed), ENDLESS);
}
static inline float capacity_of_passage(const Gate *gate, float bulk) {
  return clamp(ratio(PACKING * length(minus(gate->b, gate->a)), bulk), STEER_MIN_VALUE, STEER_MAX_VALUE);
}

/* What lies ahead of a follower, as far as it knows. */
typedef struct Way {
  steer_vec points[CORRIDOR_SIZE + 1];
  uint32_t count;
  uint32_t link; /* the end that it leads to, or 0 */
} Way;

_Static_assert(SHUNNED_JAM / FIRST_JAM == MOST_JAMS - 1, "a Route's marks can name any jam");

/* Of one with HEEDS_JAMS. It is all zeros if it has cleared. */
static inline const Jam *shunned_jam(const Follower *follower) {
  return &follower->world->jams.list[(follower->route->marks & SHUNNED_JAM) / FIRST_JAM];
}

/* ---- gates.c ---- */

Way st_way_ahead(const Follower *follower);
/* How many legs of a way come before the gate; NO_SLOT if it does not lead through. */
uint32_t st_legs_before(const Way *way, const Gate *gate);
float st_distance_to_gate(const Gate *gate, steer_vec point);
/* These look for one that the follower's way leads through: the narrows beside its next corner, or a gap that
 * is shut by those whom it cannot shift. */
bool st_find_narrows(const Follower *follower, Gate *gate);
bool st_find_guarded(const Follower *follower, Gate *gate, uint32_t *guard);
/* Returns whether the gate is still shut, and finds to whom. */
bool st_review_guard(const steer_world *world, Jam *jam);
/* Whether a jam's guard is in this follower's way. */
bool st_is_barred(const Follower *follower, const Jam *jam);

/* ---- new_jams.c ---- */

/* These are dear, so each is done for one follower in a tick. */
typedef struct Tried {
  bool narrows, guards;
} Tried;

/* `ahead` is as from st_jam_ahead. */
void st_look_for_jam(const Follower *follower, uint32_t ahead, Tried *tried);

/* ---- waits.c ---- */

/* Tallies one who is bound for it; and works out `within` from a finished tally. */
void st_count_in_ring(Jam *jam, steer_vec place);
void st_sum_up_rings(Jam *jam);
/* One on its way whose guard bars it, or else the first; or NO_SLOT. */
uint32_t st_jam_ahead(const Follower *follower);
/* Seconds that it would lose there. */
float st_wait_at(const Follower *follower, const Jam *jam);
/* Whether one who has turned from it may forget it. */
bool st_is_clear_of(const Follower *follower, const Jam *jam);
/* Whether it is among those who have most to gain by another way. */
bool st_should_weigh(const Follower *follower, const Jam *jam);

#endif
