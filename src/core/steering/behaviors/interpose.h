#pragma once

#include "keep_offset.h"

INLINE wide_vec force_to_interpose(Batch *batch, const Call *call, Target a, Target b) {
  wide_vec middle =
      plus_scaled(a.position, offset_between(batch->world, a.position, b.position), splat(0.5f));
  return force_to_hold(batch, call, both(a.other, b.other), middle,
                       scaled(plus(a.velocity, b.velocity), splat(0.5f)));
}

INLINE wide_vec interpose_force(Batch *batch, const Call *call) {
  return force_to_interpose(batch, call, target_of(batch, &call->term->target),
                            target_of(batch, &call->term->other));
}
