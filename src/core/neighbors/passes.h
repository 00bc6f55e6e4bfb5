/* Setting up one search for many movers, and splitting it where their sizes or reaches differ too much. */
#ifndef STEER_PASSES_H
#define STEER_PASSES_H

#include "index.h"

enum { NEIGHBORS_AT_ONCE = 64 /* that a search hands over */ };

/* What a search must bring. */
typedef enum Needs {
  NEEDS_NEIGHBORS = 1,
  NEEDS_THREATS = 2, /* those on a course that would take them too near */
  NEEDS_AHEAD = 4,   /* those ahead, and those within a BERTH */
  NEEDS_THE_REST = 8,
  NEEDS_ALL = NEEDS_THREATS | NEEDS_AHEAD | NEEDS_THE_REST,
  NEEDS_BODIES = 16,    /* their headings, radii and flags */
  NEEDS_OWN_REACH = 32, /* the reach differs from mover to mover */
  NEEDS_RIMS = 64,      /* without a `radius`, it runs to the neighbors' rims, not their centers */
  NEEDS_IDENTITY = 128, /* who they are */
  NEEDS_PACKING = 256   /* each costs so much that a lane is better off with a list of its own; with bodies */
} Needs;

#define NO_REACH (-FAR) /* of a mover that needs no neighbors in this tick */

static inline bool narrows_view(float fov) { return fov > 0 && fov < (float)(2 * PI); }
INLINE wide view_cosine(float fov) { return direction_of(splat(fov / 2)).x; }
INLINE mask is_out_of_view(wide_vec offset, wide distance2, wide_vec heading, wide cosine) {
  return below(dot(offset, heading), cosine * root(distance2));
}

/* How many times a pass must run, and the pass for each of those times. */
int st_classes_to_search(steer_world *world, bool to_rims);
void st_narrow_to_class(const steer_world *world, bool to_rims, int size_class, Source *source,
                        float *padding);

/* Of some movers. */
typedef struct Reaches {
  Interval extent;  /* the least and the most, among those who have any */
  uint32_t without; /* how many have NO_REACH */
} Reaches;
Reaches st_join_reaches(const Reaches *parts, int count);

/* Whether movers of these reaches are better served apart. */
INLINE mask are_uneven(wide least, float most, float padding) {
  return above(splat(most + padding), 3 * (least + padding));
}
static inline bool is_uneven(Interval reach, float padding) {
  return any(are_uneven(splat(reach.least), reach.most, padding));
}

/* The movers whose reach is *most or not much less. Leaves the next lower reach in *most, or -1. `reaches` is
 * read up to MOST_LANES past its end. */
steer_status st_take_bucket(steer_world *world, Slots movers, const float *reaches, float padding,
                            float *most, Slots *bucket);

/* Finds the grid for a search by these movers, and puts them in the order that suits it. */
steer_status st_prepare_search(steer_world *world, Source source, float range, unsigned needs, Slots *movers,
                               const Grid **grid, bool *stale);

#endif
