/* How far movers search, and who may therefore search together. */
#ifndef STEER_REACHES_H
#define STEER_REACHES_H

#include "neighbors/passes.h"
#include "range_filter.h"
#include "state/batch.h"

typedef struct WideReaches {
  wide least, most;
  uint32_t without;
} WideReaches;

INLINE WideReaches no_reaches(void) { return (WideReaches){splat(FAR), splat(0), 0}; }

INLINE void add_reaches(WideReaches *reaches, const Batch *batch, wide reach) {
  const mask none = below(reach, splat(0));
  reaches->least = pick(none, reaches->least, lesser(reaches->least, reach));
  reaches->most = greater(reaches->most, reach);
  if (any(none)) reaches->without += count_bits(active_of(batch, none));
}

INLINE Reaches over_all_lanes(WideReaches reaches) {
  return (Reaches){{-greatest_lane(-reaches.least), greatest_lane(reaches.most)}, reaches.without};
}

static uint32_t take_bucket(Slots movers, const float *reaches, float padding, float *most,
                            uint32_t *bucket) {
  const float longest = *most;
  uint32_t *end = bucket;
  wide next = splat(-1);
  for (uint32_t i = 0; i < movers.count; i += LANES) {
    const uint32_t left = movers.count - i;
    wide reach;
    memcpy(&reach, reaches + i, sizeof reach);
    const mask waiting =
                   unless(mask_of((1U << (left < LANES ? left : LANES)) - 1), above(reach, splat(longest))),
               later = are_uneven(reach, longest, padding);
    next = pick(waiting & later, greater(next, reach), next);
    end = append_lanes(end, load_slots(movers.slots + i, left), lanes_of(unless(waiting, later)));
  }
  *most = greatest_lane(next);
  return (uint32_t)(end - bucket);
}

#endif
