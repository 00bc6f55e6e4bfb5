/* Brings the neighbors of a batch, tile by tile, to a function.
 *
 * Each lane meets its own neighbors in an order that depends on the state alone, and all else adds
 * zero. So sums have the same bits however the movers are put into lanes and threads. */
#ifndef STEER_NEIGHBORS_H
#define STEER_NEIGHBORS_H

#include "loose.h"
#include "sampling.h"

static bool search_fresh(const Search *search, bool may_sample) {
  Patch patch;
  find_patch(&patch, search->batch, search->grid);
  if (patch.candidates > STEER_MAX_NEIGHBORS && !may_sample &&
      any(overflows(search, &patch, 0, positive(splat(1)))))
    return false;
  if (patch.candidates > STEER_MAX_NEIGHBORS && may_sample) {
    Sampling sampling = find_sampling(search, &patch);
    if (any(below(sampling.limit, splat(sample_limit(0))))) {
      walk_sample(search, &patch, &sampling);
      return true;
    }
  }
  walk_patch(search, &patch);
  return true;
}

/* Returns false, having done nothing, if a lane has too many in range and it may not sample. */
INLINE bool search_neighbors(const Search *search, bool loose, bool may_sample) {
  return loose ? search_loose(search, may_sample) : search_fresh(search, may_sample);
}

#endif
