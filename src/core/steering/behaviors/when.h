#pragma once

#include "steering/vector/behavior.h"

/* The next input, for these lanes alone. */
INLINE wide_vec branch_force(Batch *batch, const Call *call, mask takes) {
  const Branch branch = enter_branch(batch, takes);
  wide_vec force = next_input(batch, call);
  leave_branch(batch, &branch);
  return force;
}

INLINE wide_vec when_force(Batch *batch, const Call *call) {
  mask tagged = has(load_traits(batch->world, batch->slot).tags, resolved_of(call)->tags);
  wide_vec force = branch_force(batch, call, tagged);
  wide_vec otherwise = call->term->inputs > 1 ? branch_force(batch, call, invert(tagged)) : zero_vec();
  return pick_vec(tagged, force, otherwise);
}
