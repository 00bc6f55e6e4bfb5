/* Keeps movers off the ground that their routes go round. */
#ifndef STEER_KEEP_OFF_H
#define STEER_KEEP_OFF_H

#include "navigation/following/route.h"
#include "obstacles/vector/nearby.h"

/* Of those that move, the lanes that follow a route and step onto dear ground. */
INLINE unsigned steps_onto_dear_ground(const Batch *batch, mask moves) {
  const steer_world *world = batch->world;
  unsigned lanes = 0;
  if (!world->has_routes || !has_obstacles(world)) return 0;
  const Terrain terrain = terrain_of((Walls){world, MOVING});
  if (!terrain.changes_cost && !(terrain.tags & world->costed_tags)) return 0;
  moves = unless(moves & has(batch->flags, ROUTED | WAS_ROUTED), has(batch->flags, KNOCKED));
  EACH_LANE (lane, batch)
    if (in_lane(moves, lane) && st_cost_at(st_walls_of_route(world, slot_in(batch, lane)),
                                           exact(lane_vec(batch->position, lane))) > MUCH_DEARER)
      lanes |= 1U << lane;
  return lanes;
}

/* The mix decides: this is for those whose intent stands, and whose route leads to its `goal`. */
SELDOM void keep_off(Batch *batch, unsigned lanes, wide_vec from, wide_vec goal, wide_bits goal_id) {
  EACH_LANE (lane, batch) {
    const steer_vec start = lane_vec(from, lane), wanted = lane_vec(batch->position, lane);
    steer_vec to = wanted, velocity = lane_vec(batch->velocity, lane);
    if (!(lanes >> lane & 1U) || !LANE(goal_id, lane) ||
        !st_keep_off(batch->world, slot_in(batch, lane), lane_vec(goal, lane), start, &to, &velocity))
      continue;
    set_lane(&batch->position, lane, to);
    set_lane(&batch->velocity, lane, velocity);
  }
}

#endif
