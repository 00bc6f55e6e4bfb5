/* Dijkstra's search from some goals outward, from portal to portal; with a guide, A*. It goes a step at a
 * time, and after so many steps it is the same however it came there. So it can stop at the end of a tick's
 * budget, and be run again to that point after a restore. */
#ifndef STEER_SEARCH_H
#define STEER_SEARCH_H

#include "goals.h"
#include "heap.h"

/* A search that explores begins at a follower's start, and looks for how near it can get to its guide. */
typedef enum Guidance { UNGUIDED, GUIDED, HURRIED /* it may miss the cheapest way */, EXPLORING } Guidance;

/* A clear place, or an obstacle, that stands for a goal. */
typedef struct End {
  Goal goal;
  uint32_t number; /* among the goals */
  float direct;    /* the cost of the straight way from the guide, or FAR */
} End;

/* The way from a vertex to a place in its sector. */
typedef struct Hop {
  float cost;
  uint32_t next; /* a vertex, or this: */
} Hop;
#define STRAIGHT_THERE 0x80000000U /* beside the number of the End */

/* A sector that the search has come to. */
typedef struct Visit {
  Sector *sector;
  uint64_t serial;
  uint32_t quad;
  uint32_t labels; /* where its rows begin */
  uint32_t hops;   /* its vertices' first, if an End is in it; or NO_SLOT */
} Visit;

/* A visit's three rows, by portal. */
typedef struct Labels {
  float *costs;      /* to the goal */
  float *bounds;     /* below the cost on to the guide; FAR once it is settled */
  uint32_t *parents; /* the next portal on the way, in this sector; or one of these: */
} Labels;
#define SEED UINT32_MAX
#define CROSSES 0x80000000U /* beside its twin in the sector beyond */

/* A place that a link brings nearer to the guide than it is in a straight line. */
typedef struct Beacon {
  steer_vec place;
  float bound; /* below the cost between the two */
} Beacon;
enum { MOST_BEACONS = 16 };

typedef struct Search {
  Navigator nav;
  Goals goals;
  Guidance guidance;
  steer_vec guide;
  float weight; /* of the distance to the guide */
  Beacon beacons[MOST_BEACONS];
  uint32_t beacon_count;
  float ceiling;       /* below the bound of any that there was no room for */
  bool is_exact;       /* it passes over no link, however little that saves */
  uint32_t setup_work; /* which its first step pays for */
  uint32_t steps;
  Box seen;              /* holds all that those depend on */
  float widest_shut;     /* of its sectors */
  float nearest, enough; /* while exploring: how near the guide it has come, and the key to stop at */
  Array waiting;         /* a heap of the goals that it has yet to take up, and of blocks of them */
  Array frontier;        /* a heap of visits, by their best open portals */
  Array ends, visits, labels, hops;
  Buffer places, visit_of_quad, open;
  Array copies; /* a Buffer for each sector that it has put tolls on, and more to spare */
  uint32_t copied;
  bool is_sound; /* no step has failed halfway */
  uint64_t key, changes;
} Search;

static inline Visit *visit_at(const Search *search, uint32_t index) {
  return (Visit *)search->visits.buffer.data + index;
}
static inline const End *end_at(const Search *search, uint32_t index) {
  return (const End *)search->ends.buffer.data + index;
}
static inline Hop *hops_of(const Search *search, const Visit *visit) {
  return (Hop *)search->hops.buffer.data + visit->hops;
}
static inline Labels labels_of(const Search *search, const Visit *visit) {
  float *costs = (float *)search->labels.buffer.data + visit->labels;
  return (Labels){costs, costs + visit->sector->stride,
                  (uint32_t *)search->labels.buffer.data + visit->labels + 2 * (size_t)visit->sector->stride};
}
/* NO_SLOT if it has not come there. */
static inline uint32_t visit_to(const Search *search, uint32_t quad) {
  uint32_t index = quad < search->visit_of_quad.size / sizeof(uint32_t)
                       ? ((const uint32_t *)search->visit_of_quad.data)[quad]
                       : NO_SLOT;
  return index < search->visits.count && visit_at(search, index)->quad == quad ? index : NO_SLOT;
}
/* No way that it has yet to find costs less; FAR when it has been everywhere. */
static inline float next_key(const Search *search) {
  return lesser(least_key(&search->waiting), least_key(&search->frontier));
}

/* ---- search.c ---- */

#define ANY_STEPS UINT32_MAX

/* Brings it to so many steps, free of charge: from where it is, if nothing that it has seen has changed. */
steer_status st_search_resume(Search *search, const Navigator *nav, const Goals *goals, Guidance guidance,
                              steer_vec guide, uint32_t steps);
/* Takes up a goal or settles a portal, unless it must pause. *changed is set if that may have changed the
 * quad `watched`. */
steer_status st_search_step(Search *search, uint32_t watched, bool *changed);
enum { SEARCH_BUFFERS = 9 };
void st_search_buffers(Search *search, Buffer *buffers[SEARCH_BUFFERS]);
void st_search_release(steer_world *world, Search *search);

/* ---- beacons.c ---- */

/* Before a search's first step. */
/* The same for a row of a sector's portals. */
void st_lower_bounds(const Search *search, const Sector *sector, float *bounds);
steer_status st_light_beacons(Search *search);
/* What the way between the guide and a box costs at the least, if links are taken. */
float st_bound_by_links(const Search *search, Box box);

/* ---- hops.c ---- */

/* Adds one for each vertex, with no way yet. */
steer_status st_add_hops(steer_world *world, Array *hops, const Sector *sector);
/* Lowers the hops of a sector's vertices by the ways to a goal, which is `extra` short of the real one. */
steer_status st_join(const Navigator *nav, const Sector *sector, const Goal *goal, uint32_t end, float extra,
                     Hop *hops, Buffer *memory);

#endif
