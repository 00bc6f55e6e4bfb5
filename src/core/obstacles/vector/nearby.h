/* Which lanes have to look at the obstacles one by one. */
#ifndef STEER_NEARBY_H
#define STEER_NEARBY_H

#include "obstacles/ground.h"
#include "state/batch.h"

enum { EXACT_IN_FLOAT = 1 << 24 };

INLINE Walls walls_of(const Batch *batch, int lane) {
  return walls_for(batch->world, traits_in(batch, lane));
}

INLINE bool ground_changes_speed(const steer_world *world) {
  return has_obstacles(world) && terrain_of((Walls){world, 0}).changes_speed;
}

INLINE unsigned near_shapes(const Batch *batch, wide_vec point, wide reach) {
  const Tree *tree = batch->world->tree;
  if (!has_shapes(batch->world) || !tree->wall_pieces) return 0;
  wide_vec low = minus(splat_vec(tree->bounds.low), point), high = minus(point, splat_vec(tree->bounds.high));
  wide outside = greater(greater(low.x, low.y), greater(high.x, high.y)),
       skin = (magnitude(point.x) + magnitude(point.y)) * 1e-6f + 1e-8f;
  if (!any(below(outside, reach * 1.001f + skin))) return 0;
  void *rows[LANES];
  for (int lane = 0; lane < LANES; lane++)
    rows[lane] = (FreeCircle *)tree->free_circles.data + slot_in(batch, lane);
  wide_quad circle = load_quads(rows, 0);
  wide moved = length(minus(point, (wide_vec){circle.a, circle.b})) + (tree->drift - circle.d);
  unsigned lanes = lanes_of(invert(below(moved + reach, circle.c)));
  if (!lanes) return 0;
  unsigned near = lanes & lanes_of(is_still_close(moved, circle.c, reach)) & ((1U << batch->count) - 1);
  lanes &= ~near;
  if (!lanes) return near;
  FreeCircle *free_circles = tree->free_circles.data, widest = {{0, 0}, 0, 0};
  EACH_LANE (lane, batch) {
    if (!(lanes >> lane & 1U)) continue;
    /* Far from all obstacles, one lane's free circle serves the others as well. */
    FreeCircle *own = &free_circles[slot_in(batch, lane)];
    if (distance_between(exact(lane_vec(point, lane)), exact(widest.center)) + (double)LANE(reach, lane) <
        0.9 * (double)widest.radius)
      *own = widest;
    else if (st_may_touch(batch->world, slot_in(batch, lane), lane_vec(point, lane), LANE(reach, lane)))
      near |= 1U << lane;
    if (own->drift == tree->drift && own->radius > widest.radius) widest = *own;
  }
  return near;
}

/* Most reach no farther than the four tiles round a point, which are then looked up without a loop. */
INLINE unsigned near_tiles_of(const TileMap *map, const Batch *batch, wide_vec point, wide reach) {
  float per_cell = 1 / map->cell, last_column = (float)(map->columns - 1), last_row = (float)(map->rows - 1);
  wide_vec at = scaled(minus(point, splat_vec(map->origin)), splat(per_cell));
  wide pad =
      (reach * 1.002f + 1e-8f +
       (magnitude(point.x) + magnitude(point.y) + (fabsf(map->origin.x) + fabsf(map->origin.y))) * 2e-6f) *
      per_cell;
  wide left = clamp(at.x - pad, 0, last_column), right = clamp(at.x + pad, 0, last_column),
       top = clamp(at.y - pad, 0, last_row), bottom = clamp(at.y + pad, 0, last_row);
  const uint8_t *bits = solid_bits(map, false);
  const size_t columns = map->columns;
  const bool is_vast = map->columns > EXACT_IN_FLOAT || map->rows > EXACT_IN_FLOAT;
  unsigned near = 0;
  EACH_LANE (lane, batch) {
    const size_t x = (size_t)(int32_t)LANE(left, lane), y = (size_t)(int32_t)LANE(top, lane),
                 across = (size_t)(int32_t)LANE(right, lane) - x,
                 down = (size_t)(int32_t)LANE(bottom, lane) - y, first = y * columns + x;
    bool found = (across | down) > 1 || is_vast
                     ? st_may_touch_tiles((Walls){batch->world, 0}, exact(lane_vec(point, lane)),
                                          (double)LANE(reach, lane))
                     : ((run_of_tiles(bits, first, 2) | run_of_tiles(bits, first + down * columns, 2)) &
                        (2 * across + 1)) != 0;
    near |= (unsigned)found << lane;
  }
  return near;
}

INLINE unsigned near_tiles(const Batch *batch, wide_vec point, wide reach) {
  const MapIndex *index = map_index_of(batch->world);
  unsigned near = 0;
  if (index->count <= FEW_MAPS)
    for (uint32_t i = 0; i < index->count; i++)
      near |= near_tiles_of(tile_map_at(batch->world, index->slots[i]), batch, point, reach);
  else
    EACH_LANE (lane, batch)
      near |= (unsigned)st_may_touch_tiles((Walls){batch->world, 0}, exact(lane_vec(point, lane)),
                                           (double)LANE(reach, lane))
              << lane;
  return near;
}

/* A bit for each lane that may have an obstacle within `reach` of `point`. */
INLINE unsigned near_obstacles(const Batch *batch, wide_vec point, wide reach) {
  return near_shapes(batch, point, reach) | (has_tiles(batch->world) ? near_tiles(batch, point, reach) : 0);
}

SELDOM void scale_top_speed(Batch *batch) {
  float speeds[LANES] = {0};
  wide factor;
  for (int lane = 0; lane < LANES; lane++)
    speeds[lane] = st_speed_at(walls_of(batch, lane), exact(lane_vec(batch->position, lane)));
  memcpy(&factor, speeds, sizeof factor);
  batch->max_speed = at_most(batch->max_speed * factor, STEER_MAX_VALUE);
}

/* With the top speed that the ground allows. */
INLINE void load_batch_on_ground(Batch *batch, steer_world *world, const uint32_t *slots, uint32_t left) {
  load_batch(batch, world, slots, left);
  if (ground_changes_speed(world)) scale_top_speed(batch);
}

#endif
