#pragma once

#include "../flow/map.h"
#include "arrive.h"

INLINE wide_vec follow_flow_force(Batch *batch, const Call *call) {
  const Map *map = field_at(batch->world, STEER_ID_INDEX(call->term->field.id) - 1)->map.data;
  wide_vec direction = zero_vec(), goal = splat_vec(inexact(map->goal));
  wide remaining = splat(FAR);
  EACH_LANE (lane, batch) {
    Flow flow = st_flow_at(batch->world, map, exact(lane_vec(batch->position, lane)));
    set_lane(&direction, lane, inexact(flow.direction));
    LANE(remaining, lane) = (float)flow.remaining;
  }
  note(batch, call, STEER_NOTE_LINE, "flow", batch->position,
       plus_scaled(batch->position, direction, size_of(batch) * 4), splat(0));
  return force_to_arrive(batch, below(remaining, splat(FAR)), goal, direction, at_most(remaining, 1e15f),
                         batch->max_speed, 0);
}
