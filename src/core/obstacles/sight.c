/* What stops a ray, and what a mover sees. */
#include "tiles.h"

/* A tile's sides face outward only, so a ray that starts in one is stopped at once; but not one that starts
 * on a side, as after a bounce. */
Touch st_first_wall(Walls walls, Point from, Point way, double radius) {
  uint32_t holder = has_tiles(walls.world) ? st_tile_holder(walls, from) : NO_SLOT;
  if (holder != NO_SLOT && along(way, way) > 0 &&
      st_tile_holder(walls, step(from, normalized(way), 64 * skin_at(from))) != NO_SLOT)
    return (Touch){true, {.obstacle = holder}, 0, times(normalized(way), -1)};
  return st_sweep(walls, from, normalized(way), norm(way), radius);
}

bool st_sees(Walls walls, steer_vec eye, steer_vec heading, steer_vec point, float range, float fov) {
  const steer_world *world = walls.world;
  bool wraps = world->def.edges == STEER_WRAP;
  Point from = exact(eye), to = exact(st_placed(world, point));
  Point way = wraps ? exact(offset_between(world, eye, inexact(to))) : from_to(from, to);
  return (range == 0 || norm(way) <= (double)range) &&
         (fov == 0 || (double)fov >= 2 * PI ||
          along(way, exact(heading)) >= norm(way) * steer_cos((double)fov / 2)) &&
         !st_first_wall(walls, from, way, 0).hit &&
         !(wraps && st_first_wall(walls, step(to, way, -1), way, 0).hit);
}
