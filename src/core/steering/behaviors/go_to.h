#pragma once

#include "follow_flow.h"
#include "keep_formation.h"

static inline void note_range(const Batch *batch, const Call *call) {
  if (call->term->radius > STEER_ZERO)
    note_circle(batch, call, "within", batch->position, splat(call->term->radius));
  if (call->term->beyond > STEER_ZERO)
    note_circle(batch, call, "beyond", batch->position, splat(call->term->beyond));
  if (call->term->clearance > STEER_ZERO)
    note_circle(batch, call, "clearance", batch->position, batch->radius + call->term->clearance);
}

INLINE wide_vec go_to_force(Batch *batch, const Call *call) {
  if (LANES == 1 && batch->watched && !call->term->in_formation) note_range(batch, call);
  return call->term->in_formation ? keep_formation_force(batch, call) : follow_flow_force(batch, call);
}
