#pragma once

#include "steering/programs/vector/rows.h"

INLINE wide_vec computed_force(Batch *batch, const Call *call) {
  wide_vec force = vec_in(batch->workspace->values[call->term->value].first);
  return clamp_vec(keep_vec(is_finite(force), force), FORCE_LIMIT);
}
