/* The Intent in vector code: all that motion knows of what a mix wants. */
#ifndef STEER_INTENT_H
#define STEER_INTENT_H

#include "batch.h"

#define KEEP_RIGHT 0.08f /* of the room that two need: enough to outweigh rounding, and too little to see */

#if LANES == 1
typedef Intent WideIntent;
#else
typedef struct WideIntent {
  wide_vec velocity, goal;
  wide distance;
  wide_bits goal_id;
  wide straight, weight;
} WideIntent;
#endif
_Static_assert(sizeof(Intent) == 2 * QUAD_SIZE && offsetof(Intent, distance) == QUAD_SIZE, "two quads");

INLINE WideIntent load_intent(const steer_world *world, wide_bits slot) {
  wide_quad first = LOAD_BY_SLOT(slot, world->intents.data, Intent, velocity),
            second = LOAD_BY_SLOT(slot, world->intents.data, Intent, distance);
  return (WideIntent){{first.a, first.b}, {first.c, first.d}, second.a,
                      bits_of(second.b),  second.c,           second.d};
}

INLINE void store_intent(const Batch *batch, mask lanes, WideIntent intent) {
  Intent nowhere;
  void *rows[LANES];
  find_rows(batch->slot, batch->world->intents.data, sizeof(Intent), rows);
  EACH_BIT (lane, ~active_of(batch, lanes) & ((1U << LANES) - 1)) rows[lane] = &nowhere;
  wide_vec velocity = clamp_vec(intent.velocity, STEER_MAX_VALUE),
           goal = clamp_vec(intent.goal, STEER_MAX_VALUE);
  store_quads(rows, offsetof(Intent, velocity), (wide_quad){velocity.x, velocity.y, goal.x, goal.y});
  store_quads(rows, offsetof(Intent, distance),
              (wide_quad){clamp(intent.distance, 0, ENDLESS), from_bits(intent.goal_id),
                          clamp(intent.straight, 0, ENDLESS), intent.weight});
}

/* Whether two are bound for the same goal: one thing, or points too close for both to stand on. */
INLINE mask is_same_goal(const steer_world *world, wide_vec a, wide_bits a_id, wide_vec b, wide_bits b_id,
                         wide radii) {
  wide_vec apart = offset_between(world, a, b);
  return has(a_id, ~0U) & has(b_id, ~0U) &
         (below(dot(apart, apart), radii * radii) |
          (same_bits(a_id, b_id) & differ(a_id, splat_bits(POINT_GOAL))));
}

/* Keep right. Returns 1 to pass on the right of one who is `aside` to the right of the line of approach, as a
 * share of the room that the two need, or -1 to pass on its left. Near dead center both go right, which ends
 * a symmetric stand-off; `bias` widens that. */
INLINE wide passing_side(wide aside, wide bias) {
  return pick(above(aside, bias + KEEP_RIGHT), splat(-1), splat(1));
}

#endif
