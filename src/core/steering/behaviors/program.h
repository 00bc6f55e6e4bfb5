#pragma once

#include "steering/programs/vector/arithmetic.h"
#include "steering/programs/vector/calls.h"
#include "steering/programs/vector/effects.h"

SELDOM void load_constant(const ProgramStep *step, wide *out) {
  const steer_vec constant = step->instruction->constant;
  if (step->op == STEER_OP_VECTOR) out[1] = splat(constant.y);
  out[0] = step->op == STEER_OP_MOVER
               ? from_bits(splat_bits(step->subject))
               : splat(step->op == STEER_OP_BOOLEAN ? (float)(constant.x != 0) : constant.x);
}

static void run(const Frame *given, Schedule schedule) {
  const Frame frame = *given;
  const ProgramStep *steps = frame.workspace->programs->steps;
  for (const Value *value = schedule.values; value < schedule.values + schedule.count; value++) {
    const ProgramStep *step = &steps[*value];
    if (step->kind == PURE_OP) {
      wide *out = claim_rows(&frame, step, *value);
      if (INTERLEAVED > 1 &&
          frame.count == INTERLEAVED) /* the usual count, for which the loops are unrolled */
        compute(frame.workspace, step, INTERLEAVED, out);
      else
        compute(frame.workspace, step, frame.count, out);
      continue;
    }
    switch (step->kind) {
    case CONSTANT_OP: load_constant(step, claim_rows(given, step, *value)); break;
    case FIELD_OP: read_field(given, step, *value); break;
    case NEIGHBOR_OP:
      if (given->view) read_neighbors(given, step, *value);
      break;
    case BEHAVIOR_OP: behave(given, step, *value); break;
    case EFFECT_OP: take_effect(given, step, *value); break;
    case OWN_OP: {
      wide *out = claim_rows(given, step, *value);
      for (int row = 0; row < frame.count; row++) out[row] = from_bits(frame.batches[row].slot + 1U);
      break;
    }
    case INPUT_OP:
      if (given->call) take_input(given, step, *value);
      break;
    default: take_neighbors(given, step, *value);
    }
  }
}

SELDOM Workspace *open_for_programs(const Programs *programs, int part) {
  Workspace *workspace = workspace_at(programs, part);
  workspace->registers = (char *)workspace + registers_offset(programs) * WIDEST_VECTOR;
  workspace->values[0] = (Rows){memset(workspace->registers, 0, WIDEST * sizeof(wide)), 0};
  static const Batch no_one; /* these steps read and write none */
  run(&(Frame){workspace, (Batch *)&no_one, 1, NULL, NULL}, programs->once);
  return workspace;
}

/* With the values that are the same for all. NULL if the mix has no programs. */
INLINE Workspace *open_workspace(const Job *job, int part) {
  return job->programs ? open_for_programs(job->programs, part) : NULL;
}

SELDOM void program_forces(Batch *batches, int count, const Call *call, wide_vec *forces) {
  Workspace *workspace = batches->workspace;
  const Routine *routine = &workspace->programs->routines[call->term - workspace->programs->mix];
  const Walk first_input = *call->inputs;
  const int at_once = routine->singly ? 1 : count;
  for (int first = 0; first < count; first += at_once) {
    *call->inputs = first_input;
    run(&(Frame){workspace, batches + first, at_once, NULL, call}, routine->schedule);
    for (int row = 0; row < at_once; row++)
      forces[first + row] =
          cut_to(vec_in(row_at(workspace->values[routine->force], row)), batches[first + row].max_force);
  }
}
