#pragma once

#include "brake.h"

INLINE wide_vec seek_force(Batch *batch, const Call *call) {
  mask known;
  wide_vec point = point_of(batch, call->term, &known);
  wide_vec force = force_along(batch, offset_to(batch, point));
  aim_at(batch, call, known, point);
  note_point(batch, call, "target", point);
  return any(invert(known)) ? pick_vec(known, force, brake_force(batch, call)) : force;
}
