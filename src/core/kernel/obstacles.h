/* Which lanes have to look at the obstacles one by one. */
#ifndef STEER_KERNEL_OBSTACLES_H
#define STEER_KERNEL_OBSTACLES_H

#include "batch.h"

/* A bit for each lane that may have an obstacle within `reach` of `point`. */
INLINE unsigned near_obstacles(const Batch *batch, wide_vec point, wide reach) {
  const Terrain *terrain = &batch->world->terrain;
  if (!has_obstacles(batch->world)) return 0;
  void *rows[LANES];
  for (int lane = 0; lane < LANES; lane++)
    rows[lane] = (Clearing *)terrain->clearings.data + slot_in(batch, lane);
  wide_quad clearing = load_quads(rows, 0);
  mask clear = below(length(minus(point, (wide_vec){clearing.a, clearing.b})) + reach, clearing.c);
  unsigned lanes = lanes_of(
               either(invert(clear), differ(bits_of(clearing.d), splat_bits((uint32_t)terrain->version)))),
           near = 0;
  if (lanes)
    EACH_LANE (lane, batch)
      if (lanes >> lane & 1U &&
          st_may_touch(batch->world, slot_in(batch, lane), lane_vec(point, lane), LANE(reach, lane)))
        near |= 1U << lane;
  return near;
}

#endif
