/* What the behaviors remember from one tick to the next. */
#ifndef STEER_STEERING_MEMORY_H
#define STEER_STEERING_MEMORY_H

#include "state/batch.h"

/* Makes this tick's signals the last tick's. */
INLINE void remember_signals(Batch *batch) {
  if (!any_has(batch->flags, SIGNALS | WAS(SIGNALS) | ARRIVED | SETTLED | ROUTED | WAS_ROUTED | STEERED))
    return;
  /* A settled mover keeps the goal that it settled for, so that it notices even a slow drift. */
  mask aiming = unless(has(batch->flags, AIMING | ARRIVING),
                       both(has(batch->flags, SETTLED), has(batch->flags, ARRIVED)));
  if (any_has(batch->flags, INTENDS | AVOIDING))
    EACH_LANE (lane, batch) {
      SteeringState *steering = steering_in(batch, lane);
      if (in_lane(aiming, lane)) steering->goal = steering->aim;
      if (LANE(batch->flags, lane) & INTENDS) *intent_at(batch->world, slot_in(batch, lane)) = (Intent){0};
      if (LANE(batch->flags, lane) & AVOIDING) steering->last_sidestep = steering->sidestep;
    }
  batch->flags &= ~flag_if(invert(has(batch->flags, ARRIVING)), ARRIVED);
  batch->flags &= ~flag_if(invert(both(has(batch->flags, ARRIVED), has(batch->flags, SOLID))), SETTLED);
  batch->flags = (batch->flags & ~(uint32_t)(SIGNALS | WAS(SIGNALS) | ROUTED | WAS_ROUTED | STEERED)) |
                 (batch->flags & SIGNALS) << 8 | (batch->flags & ROUTED) << 1;
}

#endif
