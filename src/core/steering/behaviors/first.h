#pragma once

#include "steering/vector/behavior.h"

#define NEGLIGIBLE 1e-3f /* of max_force */

INLINE wide_vec first_force(Batch *batch, const Call *call) {
  wide_vec chosen = zero_vec();
  for (uint32_t i = 0; i < call->term->inputs; i++) {
    wide_vec force = next_input_after(batch, call, has_direction(chosen));
    chosen = pick_vec(unless(above(length(force), batch->max_force * NEGLIGIBLE), has_direction(chosen)),
                      force, chosen);
  }
  return truncated(chosen, batch->max_force);
}
