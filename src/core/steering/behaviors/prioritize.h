#pragma once

#include "first.h"

INLINE wide_vec prioritize_force(Batch *batch, const Call *call) {
  wide_vec sum = zero_vec();
  wide left = batch->max_force;
  for (uint32_t i = 0; i < call->term->inputs; i++) {
    wide_vec force =
        truncated(next_input_after(batch, call, below(left, batch->max_force * NEGLIGIBLE)), left);
    sum = plus(sum, force);
    left = at_least(left - length(force), 0);
  }
  return sum;
}
