/* What the behaviors remember from one tick to the next. */
#ifndef STEER_STEERING_MEMORY_H
#define STEER_STEERING_MEMORY_H

#include "state/batch.h"

_Static_assert(offsetof(SteeringState, goal) == offsetof(SteeringState, aim) + sizeof(steer_vec) &&
                   offsetof(SteeringState, last_sidestep) ==
                       offsetof(SteeringState, sidestep) + sizeof(steer_vec),
               "the last tick's follows this one's");

/* Copies a steer_vec of the SteeringState to the one after it. */
INLINE void copy_to_last(const Batch *batch, mask lanes, size_t offset) {
  if (!any(lanes)) return;
  for (int lane = 0; lane < LANES; lane++) {
    steer_vec *now = (steer_vec *)((char *)steering_in(batch, lane) + offset);
    now[1] = now[!in_lane(lanes, lane)];
  }
}

/* Makes this tick's signals the last tick's. */
INLINE void remember_signals(Batch *batch) {
  if (!any_has(batch->flags, SIGNALS | WAS(SIGNALS) | ARRIVED | SETTLED | ROUTED | WAS_ROUTED | STEERED))
    return;
  /* A settled mover keeps the goal that it settled for, so that it notices even a slow drift. */
  mask aiming = unless(has(batch->flags, AIMING | ARRIVING),
                       both(has(batch->flags, SETTLED), has(batch->flags, ARRIVED)));
  copy_to_last(batch, aiming, offsetof(SteeringState, aim));
  copy_to_last(batch, has(batch->flags, AVOIDING), offsetof(SteeringState, sidestep));
  EACH_BIT (lane, lanes_of(has(batch->flags, INTENDS)))
    *intent_at(batch->world, slot_in(batch, (int)lane)) = (Intent){0};
  batch->flags &= ~flag_if(invert(has(batch->flags, ARRIVING)), ARRIVED);
  batch->flags &= ~flag_if(invert(both(has(batch->flags, ARRIVED), has(batch->flags, SOLID))), SETTLED);
  batch->flags = (batch->flags & ~(uint32_t)(SIGNALS | WAS(SIGNALS) | ROUTED | WAS_ROUTED | STEERED)) |
                 (batch->flags & SIGNALS) << 8 | (batch->flags & ROUTED) << 1;
}

#endif
