#pragma once

#include "../formation.h"
#include "keep_offset.h"

INLINE wide_vec keep_formation_force(Batch *batch, const Call *call) {
  wide_vec offset = zero_vec();
  EACH_LANE (lane, batch) {
    const Mind *mind = mind_in(batch, lane);
    uint32_t post = mind->post ? mind->post - 1 : mind->member;
    set_lane(&offset, lane, st_post_offset(call->term, (float)post < PLACES(call->term) ? post : 0));
  }
  return force_to_keep(batch, call, offset);
}
