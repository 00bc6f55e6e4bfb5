/* The ops that leave a mark on the mover, in the lanes that take them. */
#ifndef STEER_EFFECTS_H
#define STEER_EFFECTS_H

#include "neighbors/traits.h"
#include "rows.h"

INLINE void set_variable(const Programs *programs, const ProgramStep *step, const Batch *batch, mask lanes,
                         wide_vec value) {
  lanes = both(lanes, is_finite(value));
  value = clamp_vec(value, STEER_MAX_VALUE);
  EACH_ACTIVE_LANE (lane, batch) {
    if (in_lane(lanes, lane)) programs->pending[step->subject][slot_in(batch, lane)] = lane_vec(value, lane);
  }
}

INLINE void face(Batch *batch, mask lanes, wide_vec point) {
  lanes = both(both(lanes, mask_of(batch->active)), is_finite(point));
  wide_vec direction = unit_or(offset_to(batch, clamp_vec(point, STEER_MAX_VALUE)), batch->heading);
  EACH_LANE (lane, batch) {
    if (in_lane(lanes, lane)) steering_in(batch, lane)->face = lane_vec(direction, lane);
  }
  batch->flags |= flag_if(lanes, FACING);
  batch->heading = pick_vec(unless(lanes, has(batch->flags, TURN_LIMITED)), direction, batch->heading);
}

INLINE wide draw_random(const Programs *programs, const Batch *batch, mask lanes) {
  wide_bits draws = splat_bits(0);
  EACH_ACTIVE_LANE (lane, batch) {
    if (in_lane(lanes, lane)) LANE(draws, lane) = programs->pending_traits[slot_in(batch, lane)].draws++;
  }
  return random_draw(stream_of(batch), draws);
}

static void take_effect(const Frame *frame, const ProgramStep *step, Value value) {
  Workspace *workspace = frame->workspace;
  const Programs *programs = workspace->programs;
  wide *out = claim_rows(frame, step, value);
  for (int row = 0; row < frame->count; row++) {
    Batch *batch = batch_of(frame, row);
    const wide *given = operand_at(frame, step, 1, row);
    mask lanes = lanes_where(frame, step, 0, row);
    switch (step->op) {
    case STEER_OP_SET: set_variable(programs, step, batch, lanes, (wide_vec){*given, splat(0)}); break;
    case STEER_OP_SET_VEC: set_variable(programs, step, batch, lanes, vec_in(given)); break;
    case STEER_OP_FACE: face(batch, lanes, vec_in(given)); break;
    case STEER_OP_RANDOM: out[row] = draw_random(programs, batch, lanes); break;
    case STEER_OP_FAIL:
      if (lanes_of(lanes) & batch->active & ((1U << batch->count) - 1) &&
          (!workspace->failed || value < workspace->failed))
        workspace->failed = value;
      break;
    default:
      EACH_ACTIVE_LANE (lane, batch) {
        uint32_t *tags = &programs->pending_traits[slot_in(batch, lane)].tags;
        if (in_lane(lanes, lane))
          *tags = step->op == STEER_OP_TAG ? *tags | step->subject : *tags & ~step->subject;
      }
    }
  }
}

#endif
