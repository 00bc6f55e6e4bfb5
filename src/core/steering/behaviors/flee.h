#pragma once

#include "steering/vector/behavior.h"

/* Away from the point at `offset`, if the threat itself, at `present`, is within the radius. */
INLINE wide_vec force_away(const Batch *batch, const Call *call, const Target *threat, Option radius,
                           wide_vec present, wide_vec offset) {
  mask afraid = threat->other;
  if (radius.is_given) {
    note_circle(batch, call, "range", batch->position, radius.value);
    afraid = both(afraid, below(dot(present, present), radius.value * radius.value));
  }
  if (!any(afraid)) return zero_vec();
  wide_vec away = negated(offset);
  if (any(invert(has_direction(away))))
    away = pick_vec(has_direction(away), away, own_direction(batch->slot));
  return keep_vec(afraid, force_along(batch, away));
}

INLINE wide_vec force_to_flee(const Batch *batch, const Call *call, Target threat, Option radius) {
  wide_vec offset = offset_to(batch, threat.position);
  return force_away(batch, call, &threat, radius, offset, offset);
}

INLINE wide_vec flee_force(Batch *batch, const Call *call) {
  return force_to_flee(batch, call, target_for(batch, call), option_of(call->term->radius));
}
