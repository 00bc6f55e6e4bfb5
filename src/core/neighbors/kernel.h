/* The face of the code in vector/. */
#ifndef STEER_NEIGHBOR_KERNEL_H
#define STEER_NEIGHBOR_KERNEL_H

#include "index.h"

enum { SORTED_AT_ONCE = 24 };

typedef struct Keying {
  const Grid *grid;
  const Entry *entries;
  uint32_t *keys;
} Keying;

/* Keeps the entries whose squared distance from the center is below the limit. */
typedef struct RangeFilter {
  const Grid *grid;
  steer_vec center, size;
  bool wraps;
  float limit;
  uint32_t except;
} RangeFilter;

typedef struct NeighborKernel {
  PartFn *find_keys; /* takes a Keying */
  /* Appends the slots that pass, from runs of entries. It may write MOST_LANES more than it keeps. */
  uint32_t *(*filter_entries)(const RangeFilter *filter, const Span *runs, int count, uint32_t *kept);
  /* `slots` needs room for SORTED_AT_ONCE more. */
  void (*sort_slots)(uint32_t *slots, uint32_t count, uint32_t *sorted);
  /* For st_take_bucket. Returns how many it has put in `bucket`, where it may write MOST_LANES more. */
  uint32_t (*take_bucket)(Slots movers, const float *reaches, float padding, float *most, uint32_t *bucket);
} NeighborKernel;

#endif
