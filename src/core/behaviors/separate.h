#pragma once

#include "../kernel/tile.h"

enum { AWAY_X, AWAY_Y, ON_ONE_SPOT };
#define ONE_SPOT 1e-24f /* a squared distance */

INLINE wide separate_reach(const Batch *batch, const steer_term *term) {
  (void)batch;
  return splat(term->radius);
}

INLINE void separate_gather(const Batch *batch, const View *view, wide *sums) {
  (void)batch;
  wide_vec away = {sums[AWAY_X], sums[AWAY_Y]};
  wide nearest2 = splat(FAR);
  for (int k = 0; k < view->tile->count; k++) {
    away = add_vec_if(sees(view, k), away,
                      scaled(view->tile->offset[k], -1.0f / at_least(view->distance2[k], ONE_SPOT)));
    nearest2 = lesser(nearest2, view->distance2[k]);
  }
  sums[AWAY_X] = away.x;
  sums[AWAY_Y] = away.y;
  sums[ON_ONE_SPOT] = pick(below(nearest2, at_most(view->range2, ONE_SPOT)), splat(1), sums[ON_ONE_SPOT]);
}

/* Zero if there is no one to part from. */
INLINE wide_vec way_apart(const Batch *batch, const wide *sums) {
  wide_vec away = {sums[AWAY_X], sums[AWAY_Y]};
  mask on_one_spot = positive(sums[ON_ONE_SPOT]);
  return any(on_one_spot) ? pick_vec(on_one_spot, own_direction(batch->slot), away) : away;
}

INLINE wide_vec separate_force(Batch *batch, const Call *call) {
  return force_along(batch, way_apart(batch, call->sums));
}
