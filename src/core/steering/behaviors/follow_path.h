#pragma once

#include "arrive.h"
#include "navigation/path.h"

#define BRUSHING 0.5 /* of the radius: it slides off what its center passes this far from */

/* For avoid_obstacles, at the next tick. */
INLINE void note_clear_paths(Batch *batch, wide_vec aim) {
  EACH_ACTIVE_LANE (lane, batch) {
    if (st_in_sight(walls_of(batch, lane), exact(lane_vec(batch->position, lane)), exact(lane_vec(aim, lane)),
                    (double)LANE(batch->radius, lane) * BRUSHING))
      LANE(batch->flags, lane) |= ON_A_CLEAR_PATH;
  }
}

INLINE wide_vec follow_path_force(Batch *batch, const Call *call) {
  wide speed = length(batch->velocity), acceleration = acceleration_of(batch), lag = lag_of(batch),
       size = size_of(batch);
  wide top_speed = batch->max_speed, remaining = splat(0), radius = splat(0);
  wide_vec aim = batch->position, end = batch->position;
  EACH_ACTIVE_LANE (lane, batch) {
    SteeringState *steering = steering_in(batch, lane);
    bool steers = (LANE(batch->flags, lane) & (WHEELED | TURN_LIMITED)) == (WHEELED | TURN_LIMITED);
    Traveler traveler = {exact(lane_vec(batch->position, lane)),
                         (double)LANE(speed, lane),
                         (double)LANE(acceleration, lane),
                         (double)LANE(lag, lane),
                         (double)LANE(size, lane),
                         steers ? (double)steering->max_turn_rate : (double)INFINITY};
    Course course = st_path_course(batch->world, call->term->path, &traveler, steering);
    set_lane(&aim, lane, storable(course.aim));
    set_lane(&end, lane, inexact(course.end));
    LANE(top_speed, lane) = (float)least(course.top_speed, (double)LANE(top_speed, lane));
    LANE(remaining, lane) = (float)least(course.remaining, 1e15);
    LANE(radius, lane) = (float)course.radius;
  }
  if (has_obstacles(batch->world)) note_clear_paths(batch, aim);
  note_circle(batch, call, "aim", aim, radius);
  /* Gaining speed must not take the force that a turn needs. */
  wide_vec direction = unit(minus(aim, batch->position));
  wide gain = greater(magnitude(cross(direction, batch->velocity)) * 0.7f, acceleration * lag);
  top_speed = lesser(top_speed, at_least(dot(direction, batch->velocity), 0) + gain);
  WideIntent intent = {.goal = end,
                       .distance = remaining,
                       .goal_id = splat_bits(POINT_GOAL),
                       .straight = length(minus(aim, batch->position))};
  return force_to_arrive(batch, positive(splat(1)), intent, direction, remaining, top_speed, 0);
}
