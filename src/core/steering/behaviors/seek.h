#pragma once

#include "brake.h"

INLINE wide_vec force_to_seek(const Batch *batch, const Call *call, wide_vec point) {
  note_point(batch, call, "target", point);
  return force_along(batch, offset_to(batch, point));
}

INLINE wide_vec seek_force(Batch *batch, const Call *call) {
  mask known;
  wide_vec point = point_of(batch, call, &known), force = force_to_seek(batch, call, point);
  if (heeds_aims(batch->world)) aim_at(batch, known, point, goal_id_of(batch, call));
  if (call->term->nearest) return keep_vec(known, force);
  return any(invert(known)) ? pick_vec(known, force, brake_force(batch, call)) : force;
}
