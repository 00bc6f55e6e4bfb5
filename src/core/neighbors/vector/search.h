/* Brings the neighbors of a batch, a list at a time, to a function.
 *
 * Each lane meets its own neighbors in an order that depends on the state alone, and all else adds
 * zero. So sums have the same bits however the movers are put into lanes and threads. */
#ifndef STEER_SEARCH_H
#define STEER_SEARCH_H

#include "sampling.h"
#include "stale.h"

static bool search_fresh(const NeighborSearch *search, bool may_sample) {
  Neighborhood neighborhood;
  find_neighborhood(&neighborhood, search->batch, search->grid);
  if (neighborhood.candidates > STEER_MAX_NEIGHBORS && !may_sample &&
      any(overflows(search, &neighborhood, 0, positive(splat(1)))))
    return false;
  if (neighborhood.candidates > STEER_MAX_NEIGHBORS && may_sample) {
    Sampling sampling = find_sampling(search, &neighborhood);
    if (any(below(sampling.limit, splat(sample_limit(0))))) {
      walk_sample(search, &neighborhood, &sampling);
      return true;
    }
  }
  walk_neighborhood(search, &neighborhood);
  return true;
}

/* Returns false, having done nothing, if a lane has too many in range and it may not sample. */
INLINE bool search_neighbors(const NeighborSearch *search, bool stale, bool may_sample) {
  return stale ? search_stale(search, may_sample) : search_fresh(search, may_sample);
}

#endif
