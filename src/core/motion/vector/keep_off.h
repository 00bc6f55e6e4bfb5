/* Keeps movers off the ground that their routes go round. */
#ifndef STEER_KEEP_OFF_H
#define STEER_KEEP_OFF_H

#include "navigation/following/route.h"
#include "obstacles/vector/nearby.h"

INLINE bool may_be_dear(const steer_world *world, Terrain terrain) {
  return terrain.raises_cost || terrain.tags & world->costed_tags;
}

/* Of some lanes, those on a route that may have ground to keep off. */
INLINE unsigned routed_over_costs(const Batch *batch, mask lanes) {
  const steer_world *world = batch->world;
  if (!world->has_routes || !has_obstacles(world)) return 0;
  const bool is_any_dear = may_be_dear(world, terrain_of((Walls){world, MOVING}));
  if (!is_any_dear && !world->tree->moving_areas) return 0;
  unsigned routed = lanes_of(lanes & has(batch->flags, ROUTED | WAS_ROUTED));
  if (!is_any_dear)
    EACH_LANE (lane, batch)
      routed &= ~((unsigned)!(route_at(world, slot_in(batch, lane))->marks & AMID_TRAFFIC) << lane);
  return routed;
}

SELDOM void keep_off(Batch *batch, unsigned lanes, wide_vec from) {
  EACH_LANE (lane, batch) {
    steer_vec to = lane_vec(batch->position, lane), velocity = lane_vec(batch->velocity, lane);
    if (!(lanes >> lane & 1U) || LANE(batch->flags, lane) & KNOCKED ||
        !st_keep_off(batch->world, slot_in(batch, lane), lane_vec(from, lane), &to, &velocity))
      continue;
    set_lane(&batch->position, lane, to);
    set_lane(&batch->velocity, lane, velocity);
  }
}

#endif
