/* Values in a workspace. A boolean is 1 or 0, and a mover is the bits of its slot + 1. */
#ifndef STEER_ROWS_H
#define STEER_ROWS_H

#include "steering/programs/programs.h"
#include "steering/vector/behavior.h"

/* What a schedule is run for: some batches, or the neighbors of one. */
typedef struct Frame {
  Workspace *workspace;
  Batch *batches;
  int count;        /* of rows */
  const View *view; /* NULL unless the rows are neighbors */
  const Call *call; /* NULL unless the program is being evaluated */
} Frame;

INLINE const wide *row_at(Rows rows, int row) {
  return (const wide *)(const void *)((const char *)rows.first + (size_t)row * rows.stride);
}
INLINE wide_vec vec_in(const wide *row) { return (wide_vec){row[0], row[1]}; }
INLINE void put_vec(wide *row, wide_vec value) { row[0] = value.x, row[1] = value.y; }
INLINE wide boolean_of(mask m) { return keep(m, splat(1)); }

INLINE const wide *operand_at(const Frame *frame, const ProgramStep *step, int which, int row) {
  return row_at(frame->workspace->values[step->operands[which]], row);
}

/* The lanes for which an operand that may be left out holds. */
INLINE mask lanes_where(const Frame *frame, const ProgramStep *step, int which, int row) {
  return positive(step->operands[which] ? *operand_at(frame, step, which, row) : splat(1));
}

INLINE wide length_at(const Frame *frame, const ProgramStep *step, int which, int row) {
  return step->operands[which] ? as_length(*operand_at(frame, step, which, row)) : splat(0);
}

/* The register to write a step's rows to. A single row serves for any that a later step asks for. */
INLINE wide *claim_rows(const Frame *frame, const ProgramStep *step, Value value) {
  wide *rows = (wide *)frame->workspace->registers + step->place;
  frame->workspace->values[value] = (Rows){rows, frame->count > 1 ? step->width * sizeof(wide) : 0};
  return rows;
}

/* For a value that lies elsewhere already. */
INLINE void borrow_rows(const Frame *frame, Value value, const void *first, size_t stride) {
  frame->workspace->values[value] = (Rows){first, frame->count > 1 ? stride : 0};
}

INLINE Batch *batch_of(const Frame *frame, int row) { return frame->batches + (frame->view ? 0 : row); }

static void run(const Frame *frame, Schedule schedule);

#endif
