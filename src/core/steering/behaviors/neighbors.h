#pragma once

#include "steering/programs/vector/rows.h"

enum { SUM_WEIGHT = 2 /* after the sum itself */ };

/* The term's `value` is the step that sums. Its prelude runs at each call, as other sums share its registers.
 */
INLINE const ProgramStep *begin_sum(const Batch *batch, const steer_term *term, Frame *frame) {
  const ProgramStep *sum = &batch->workspace->programs->steps[term->value];
  *frame = (Frame){batch->workspace, (Batch *)batch, 1, NULL, NULL}; /* only effects write to it */
  if (sum->prelude.count) run(frame, sum->prelude);
  return sum;
}

INLINE wide neighbors_reach(const Batch *batch, const steer_term *term) {
  Frame frame;
  if (term->radius > 0) return splat(term->radius);
  const ProgramStep *sum = begin_sum(batch, term, &frame);
  return as_reach(*operand_at(&frame, sum, 0, 0));
}

/* The flags are constants. */
INLINE void add_rows(const Frame *frame, const ProgramStep *sum, bool is_vec, bool is_filtered,
                     bool is_scaled, wide *sums) {
  const Rows *rows = frame->workspace->values;
  const Rows values = rows[sum->operands[1]], counts = rows[sum->operands[2]],
             factors = rows[sum->operands[3]];
  const View view = *frame->view;
  wide_vec total = vec_in(sums);
  for (int k = 0, count = frame->count; k < count; k++) {
    mask adds = is_filtered ? both(sees(&view, k), positive(*row_at(counts, k))) : sees(&view, k);
    wide_vec value = {row_at(values, k)[0], is_vec ? row_at(values, k)[1] : splat(0)};
    if (is_scaled) value = scaled(value, *row_at(factors, k));
    total.x = add_if(adds, total.x, value.x);
    if (is_vec) total.y = add_if(adds, total.y, value.y);
  }
  put_vec(sums, total);
}

INLINE void add_filtered_rows(const Frame *frame, const ProgramStep *sum, bool is_filtered, wide *sums) {
  if (sum->op == STEER_OP_TOTAL)
    add_rows(frame, sum, false, is_filtered, false, sums);
  else if (sum->operands[3])
    add_rows(frame, sum, true, is_filtered, true, sums);
  else
    add_rows(frame, sum, true, is_filtered, false, sums);
}

SELDOM void neighbors_gather(const Batch *batch, const View *view, wide *sums) {
  Frame frame;
  const ProgramStep *sum = begin_sum(batch, view->term, &frame);
  frame.count = view->neighbors->count, frame.view = view;
  if (sum->body.count) run(&frame, sum->body);
  if (sum->operands[2])
    add_filtered_rows(&frame, sum, true, sums);
  else
    add_filtered_rows(&frame, sum, false, sums);
  sums[SUM_WEIGHT] = view->neighbors->weight;
}

INLINE wide_vec sum_in(const wide *sums) { return scaled(vec_in(sums), sums[SUM_WEIGHT]); }

INLINE wide_vec neighbors_force(Batch *batch, const Call *call) {
  (void)batch;
  return sum_in(call->sums);
}
