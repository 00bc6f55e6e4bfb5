/* The ends of links, and who may pass. An end is a number from 1: two for each slot. */
#ifndef STEER_LINKS_H
#define STEER_LINKS_H

#include "world.h"

enum { LAST_END = 2 * STEER_MAX_MOVERS };

static inline uint32_t link_end(uint32_t slot, uint32_t side) { return 2 * slot + side + 1; }
static inline uint32_t slot_of_end(uint32_t end) { return (end - 1) / 2; }
static inline uint32_t other_end(uint32_t end) { return ((end - 1) ^ 1U) + 1; }
static inline Link *link_of(const steer_world *world, uint32_t end) {
  return link_at(world, slot_of_end(end));
}
static inline steer_vec place_of_end(const steer_world *world, uint32_t end) {
  return link_of(world, end)->ends[(end - 1) % 2];
}

static inline bool is_an_end(const steer_world *world, uint32_t end) {
  return pool_holds(&world->pools[STEER_LINK], slot_of_end(end));
}

/* Whether one with these tags may get on there. */
static inline bool admits(const steer_world *world, uint32_t end, uint32_t tags) {
  if (!is_an_end(world, end)) return false;
  const Link *link = link_of(world, end);
  return !link->closed && (end % 2 || !link->one_way) && (!link->needs || link->needs & tags);
}

static inline bool is_full(const Link *link) {
  return link->is_backed_up ? link->riders > 0 : link->capacity && link->riders >= link->capacity;
}

static inline bool is_same_to_routes(const Link *a, const Link *b) {
  return a->cost == b->cost && a->one_way == b->one_way && a->closed == b->closed && a->needs == b->needs &&
         a->ends[0].x == b->ends[0].x && a->ends[0].y == b->ends[0].y && a->ends[1].x == b->ends[1].x &&
         a->ends[1].y == b->ends[1].y;
}

/* These keep the world's LinkSummary: for a new link, and after any other change. */
void st_add_to_links(steer_world *world, uint32_t slot);
void st_sum_up_links(steer_world *world);

/* NOLINTBEGIN(bugprone-macro-parentheses): `end` is a name to declare */
#define EACH_END(end, world)                                                                                 \
  for (uint32_t end = 1; end <= 2 * (world)->pools[STEER_LINK].used; end++)                                  \
    if (is_an_end(world, end))
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
