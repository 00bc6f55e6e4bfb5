#pragma once

#include "flee.h"

#define EVADE_MAX_LEAD 2.0f

INLINE wide_vec force_to_evade(const Batch *batch, const Call *call, Target threat, Option radius) {
  wide_vec present = offset_to(batch, threat.position);
  wide lead = at_most(ratio(length(present), batch->max_speed + length(threat.velocity)), EVADE_MAX_LEAD);
  wide_vec predicted = plus_scaled(present, threat.velocity, lead);
  note_point(batch, call, "threat", plus(batch->position, predicted));
  return force_away(batch, call, &threat, radius, present, predicted);
}

INLINE wide_vec evade_force(Batch *batch, const Call *call) {
  return force_to_evade(batch, call, target_for(batch, call), option_of(call->term->radius));
}
