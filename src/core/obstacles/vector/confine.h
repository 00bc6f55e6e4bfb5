/* Keeps a move within the edges of the world, and out of its obstacles. */
#ifndef STEER_CONFINE_H
#define STEER_CONFINE_H

#include "nearby.h"

INLINE void meet_edge(wide *position, wide *velocity, wide radius, float size, mask free) {
  wide least = at_most(radius, size / 2), most = size - least;
  mask low = both(free, below(*position, least)), high = both(free, above(*position, most));
  *position = pick(low, least, pick(high, most, *position));
  *velocity = pick(low, at_least(*velocity, 0), pick(high, at_most(*velocity, 0), *velocity));
}

INLINE void wrap_round(Batch *batch) {
  steer_vec size = batch->world->def.size;
  wide_vec *position = &batch->position;
  mask inside = both(below(position->x, splat(size.x)), below(position->y, splat(size.y)));
  if (any(either(invert(inside), below(lesser(position->x, position->y), splat(0)))))
    for (int lane = 0; lane < LANES; lane++)
      set_lane(position, lane, st_placed(batch->world, lane_vec(*position, lane)));
}

INLINE void meet_obstacles(Batch *batch, wide_vec from, mask free) {
  unsigned lanes = near_obstacles(batch, from, batch->radius + length(minus(batch->position, from)) * 1.001f);
  lanes &= lanes_of(free);
  if (!lanes) return;
  EACH_LANE (lane, batch) {
    steer_vec to = lane_vec(batch->position, lane), velocity = lane_vec(batch->velocity, lane);
    if (!(lanes >> lane & 1U) ||
        !st_slide(walls_of(batch, lane), lane_vec(from, lane), &to, LANE(batch->radius, lane), &velocity))
      continue;
    set_lane(&batch->position, lane, to);
    set_lane(&batch->velocity, lane, velocity);
  }
}

/* The same move as the far side of a seam sees it. One that is stopped short of the seam stays put. */
static void meet_obstacles_past_seam(Batch *batch, wide_vec from, wide_vec unwrapped, mask free) {
  wide_vec shift = minus(batch->position, unwrapped);
  mask crossed = both(free, has_direction(shift));
  if (!any(crossed)) return;
  meet_obstacles(batch, plus(from, shift), crossed);
  wide_vec reached = batch->position;
  wrap_round(batch);
  mask stopped = has_direction(minus(batch->position, reached));
  batch->position = pick_vec(stopped, from, batch->position);
}

/* Corrects a move from `from` to the batch's position for the edges and the obstacles. */
INLINE void confine(Batch *batch, wide_vec from, mask free) {
  const steer_world_def *def = &batch->world->def;
  batch->position = clamp_vec(batch->position, STEER_MAX_VALUE);
  if (def->edges == STEER_SOLID) {
    meet_edge(&batch->position.x, &batch->velocity.x, batch->radius, def->size.x, free);
    meet_edge(&batch->position.y, &batch->velocity.y, batch->radius, def->size.y, free);
  }
  if (has_obstacles(batch->world)) meet_obstacles(batch, from, free);
  if (def->edges != STEER_WRAP) return;
  wide_vec unwrapped = batch->position;
  wrap_round(batch);
  if (has_obstacles(batch->world)) meet_obstacles_past_seam(batch, from, unwrapped, free);
}

#endif
