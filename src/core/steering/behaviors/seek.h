#pragma once

#include "brake.h"

INLINE wide_vec force_to_seek(Batch *batch, const Call *call, mask lanes, wide_vec point, wide_bits goal_id) {
  wide_vec force = force_along(batch, offset_to(batch, point));
  aim_at(batch, lanes, point, goal_id);
  note_point(batch, call, "target", point);
  return force;
}

INLINE wide_vec seek_force(Batch *batch, const Call *call) {
  mask known;
  wide_vec point = point_of(batch, call->term, &known);
  wide_vec force = force_to_seek(batch, call, known, point, goal_id_of(batch, call->term));
  return any(invert(known)) ? pick_vec(known, force, brake_force(batch, call)) : force;
}
