/* The goals of a search, of which the cheapest to reach wins. */
#ifndef STEER_GOALS_H
#define STEER_GOALS_H

#include "navigation/graph/graph.h"

enum { GOALS_IN_BLOCK = 32, MOST_ENDS = 4 /* of one goal */ };

typedef struct GoalEntry {
  Box box;
  uint32_t number, rank; /* among the goals; along a Morton curve */
} GoalEntry;

typedef struct Goals {
  const Goal *list;
  uint32_t count; /* those that are alive */
  uint64_t key;   /* a hash of them, and of where they are */
  bool some_move; /* an obstacle among them keeps moving */
  /* Of many: the living ones in blocks that lie together, so that a search can pass over the far
   * ones. */
  const GoalEntry *entries;
  const Box *blocks;
  uint32_t except; /* the number + 1 of one that is the follower itself, or 0 */
} Goals;

typedef struct GoalIndex {
  Goals goals;
  Buffer entries, blocks;
  uint64_t checked_at; /* the graphs' `changes` + 1, when the goals were last hashed */
} GoalIndex;

/* Of all that makes the map differ from one who searches to another. */
static inline uint32_t hash_of_view(const Navigator *nav) {
  return (uint32_t)mixed_in(
      mixed_in(mixed_in(0, nav->graph->hash, (uint32_t)nav->walls.ignores), nav->keys, nav->landed_at),
      !(nav->walls.ignores & MOVING), nav->toll_hash);
}

bool st_goal_is_alive(const steer_world *world, const Goal *goal);
Box st_box_of_goal(const steer_world *world, const Goal *goal);
/* The obstacles among them must be alive. */
Goals st_few_goals(const steer_world *world, const Goal *list, uint32_t count);
/* Brings an index up to date with a list. */
steer_status st_index_goals(steer_world *world, const Goal *list, uint32_t count, GoalIndex *index);
/* The number of the one that is nearest to a point in a straight line. */
uint32_t st_nearest_goal(const steer_world *world, const Goals *goals, steer_vec point);
/* Of goals with an index: the same for up to `most` within a reach, nearest first, the short way round.
 * Returns how many. */
uint32_t st_nearest_goals(const steer_world *world, const Goals *goals, steer_vec point, float reach,
                          uint32_t *numbers, uint32_t most);
/* Where a disc that comes from a place ends, for a goal. */
steer_vec st_end_at(const steer_world *world, const Goal *goal, steer_vec from, float radius);
/* The clear places that stand for a point; returns how many. */
uint32_t st_places_for(const Navigator *nav, steer_vec point, steer_vec places[MOST_ENDS]);

#endif
