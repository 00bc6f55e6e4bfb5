/* Setting up one search for many movers, and splitting it where their sizes or reaches differ too much. */
#ifndef STEER_PASSES_H
#define STEER_PASSES_H

#include "index.h"

enum { NEIGHBORS_AT_ONCE = 64 /* that a search hands over */ };

/* What a search must bring. */
typedef enum Needs {
  NEEDS_NEIGHBORS = 1,
  NEEDS_HARMLESS = 2,  /* also those whose course is no threat */
  NEEDS_BODIES = 4,    /* their headings, radii and flags */
  NEEDS_OWN_REACH = 8, /* the reach differs from mover to mover */
  NEEDS_RIMS = 16,     /* without a `radius`, it runs to the neighbors' rims, not their centers */
  NEEDS_IDENTITY = 32, /* who they are */
  NEEDS_PACKING = 64   /* each costs so much that a lane is better off with a list of its own; with bodies */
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
/* Whether movers of these reaches are better served apart. */
static inline bool is_uneven(Interval reach, float padding) {
  return reach.most + padding > 3 * (reach.least + padding);
}

/* The movers whose reach is *most or not much less. Leaves the next lower reach in *most, or -1. */
steer_status st_take_bucket(steer_world *world, Slots movers, const float *reaches, float padding,
                            float *most, Slots *bucket);

/* Finds the grid for a search by these movers, and puts them in the order that suits it. */
steer_status st_prepare_search(steer_world *world, Source source, float range, unsigned needs, Slots *movers,
                               const Grid **grid, bool *stale);

#endif
