/* Setting up one search for many movers, and splitting it where their sizes or reaches differ too much. */
#ifndef STEER_PASSES_H
#define STEER_PASSES_H

#include "index.h"

/* What a search must bring. */
typedef enum Needs {
  NEEDS_NEIGHBORS = 1,
  NEEDS_HARMLESS = 2,  /* also those whose course is no threat */
  NEEDS_BODIES = 4,    /* their headings, radii and flags */
  NEEDS_OWN_REACH = 8, /* the reach differs from mover to mover */
  NEEDS_RIMS = 16      /* without a `radius`, it runs to the neighbors' rims, not their centers */
} Needs;

#define NO_REACH (-FAR) /* of a mover that needs no neighbors in this tick */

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
