#pragma once

#include "steering/vector/behavior.h"

INLINE wide_vec force_to_pursue(Batch *batch, const Call *call, Target quarry, Option given_lead) {
  wide_vec present = offset_to(batch, quarry.position);
  wide max_lead = at_most(or_else(given_lead, splat(2)), STEER_MAX_DT);
  /* The first time t with |present + velocity t| = max_speed t. A quarry that will pass out of reach
   * has no such time; taking the root as zero then aims where it comes abreast, never behind. */
  wide_vec toward = unit(present);
  wide across = cross(toward, quarry.velocity);
  wide closing =
      root(at_least(batch->max_speed * batch->max_speed - across * across, 0)) - dot(toward, quarry.velocity);
  wide_vec meeting = plus_scaled(present, quarry.velocity, lesser(ratio(length(present), closing), max_lead));
  if (heeds_aims(batch->world))
    aim_at(batch, quarry.other, plus(batch->position, meeting), goal_id_for(quarry.mover));
  note_point(batch, call, "meeting point", plus(batch->position, meeting));
  return keep_vec(quarry.other, force_along(batch, clamp_vec(meeting, ENDLESS)));
}

INLINE wide_vec pursue_force(Batch *batch, const Call *call) {
  return force_to_pursue(batch, call, target_for(batch, call), option_of(call->term->time));
}
