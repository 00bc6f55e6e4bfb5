/* Which lanes have to look at the obstacles one by one. */
#ifndef STEER_KERNEL_OBSTACLES_H
#define STEER_KERNEL_OBSTACLES_H

#include "batch.h"

/* A bit for each lane that may have an obstacle within `reach` of `point`. */
INLINE unsigned near_obstacles(const Batch *batch, wide_vec point, wide reach) {
  const Terrain *terrain = &batch->world->terrain;
  if (!has_obstacles(batch->world)) return 0;
  wide_vec low = minus(splat_vec(terrain->bounds.low), point),
           high = minus(point, splat_vec(terrain->bounds.high));
  wide outside = greater(greater(low.x, low.y), greater(high.x, high.y)),
       skin = (magnitude(point.x) + magnitude(point.y)) * 1e-6f + 1e-8f;
  if (!any(below(outside, reach * 1.001f + skin))) return 0;
  void *rows[LANES];
  for (int lane = 0; lane < LANES; lane++)
    rows[lane] = (Clearing *)terrain->clearings.data + slot_in(batch, lane);
  wide_quad clearing = load_quads(rows, 0);
  wide moved = length(minus(point, (wide_vec){clearing.a, clearing.b})) + (terrain->drift - clearing.d);
  unsigned lanes = lanes_of(invert(below(moved + reach, clearing.c))), near = 0;
  if (!lanes) return 0;
  Clearing *clearings = terrain->clearings.data, widest = {{0, 0}, 0, 0};
  EACH_LANE (lane, batch) {
    if (!(lanes >> lane & 1U)) continue;
    /* Far from all obstacles, one lane's clearing serves the others as well. */
    Clearing *own = &clearings[slot_in(batch, lane)];
    if (distance_between(exact(lane_vec(point, lane)), exact(widest.center)) + (double)LANE(reach, lane) <
        0.9 * (double)widest.radius)
      *own = widest;
    else if (st_may_touch(batch->world, slot_in(batch, lane), lane_vec(point, lane), LANE(reach, lane)))
      near |= 1U << lane;
    if (own->drift == terrain->drift && own->radius > widest.radius) widest = *own;
  }
  return near;
}

#endif
