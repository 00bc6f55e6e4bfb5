/* The ops that run built-in behaviors, and the program's inputs. */
#ifndef STEER_CALLS_H
#define STEER_CALLS_H

#include "reads.h"
#include "steering/behaviors/evade.h"
#include "steering/behaviors/interpose.h"
#include "steering/behaviors/neighbors.h"
#include "steering/behaviors/pursue.h"
#include "steering/behaviors/seek.h"
#include "steering/behaviors/wander.h"

/* Takes from *sound the lanes in which it is not finite, and gives those a harmless one. */
INLINE wide_vec vetted(wide_vec given, mask *sound) {
  *sound = both(*sound, is_finite(given));
  return clamp_vec(given, STEER_MAX_VALUE);
}

INLINE Target target_in(const Batch *batch, const wide *row, mask *sound) {
  return target_with(batch, vetted(vec_in(row), sound), vetted(vec_in(row + 2), sound), zero_vec(),
                     bits_of(row[4]));
}

INLINE Option option_at(const Frame *frame, const ProgramStep *step, int which, int row) {
  return (Option){step->operands[which] != 0, length_at(frame, step, which, row)};
}

static wide_vec behavior_force(const Frame *frame, const ProgramStep *step, Batch *batch, int row) {
  const Call *call = frame->call;
  const wide *given = operand_at(frame, step, 1, row);
  const mask all = positive(splat(1));
  mask sound = all;
  Target target = {0}, other = {0};
  if (st_ops[step->op].operands[1] == A_TARGET) target = other = target_in(batch, given, &sound);
  if (step->op == STEER_OP_INTERPOSE) other = target_in(batch, operand_at(frame, step, 2, row), &sound);
  const Branch branch = enter_branch(batch, both(sound, lanes_where(frame, step, 0, row)));
  const Option number = option_at(frame, step, 2, row);
  wide_vec force;
  switch (step->op) {
  case STEER_OP_SEEK:
    force = force_to_seek(batch, call, target.position);
    if (heeds_aims(batch->world)) aim_at(batch, all, target.position, goal_id_for(target.mover));
    break;
  case STEER_OP_FLEE: force = force_to_flee(batch, call, target, number); break;
  case STEER_OP_ARRIVE:
    force = force_to_arrive_at(batch, call, all, target.position, goal_id_for(target.mover), number);
    break;
  case STEER_OP_PURSUE: force = force_to_pursue(batch, call, target, number); break;
  case STEER_OP_EVADE: force = force_to_evade(batch, call, target, number); break;
  case STEER_OP_INTERPOSE: force = force_to_interpose(batch, call, target, other); break;
  case STEER_OP_MATCH_VELOCITY: force = force_for(batch, vetted(vec_in(given), &sound)); break;
  default:
    force =
        force_to_wander(batch, call, option_at(frame, step, 1, row), number, option_at(frame, step, 3, row));
  }
  leave_branch(batch, &branch);
  return (wide_vec){unordered_if(invert(sound), force.x), unordered_if(invert(sound), force.y)};
}

SELDOM void behave(const Frame *frame, const ProgramStep *step, Value value) {
  wide *out = claim_rows(frame, step, value);
  Batch bystander; /* toward a neighbor, a behavior gives its force and nothing else */
  if (frame->view)
    bystander = *frame->batches, bystander.weight = 0, bystander.active = 0, bystander.watched = false;
  for (int row = 0; row < frame->count; row++)
    put_vec(out + 2 * row, behavior_force(frame, step, frame->view ? &bystander : batch_of(frame, row), row));
}

/* For a sum that no pass could gather, as it needs what has only now come out. The frame has one batch. */
SELDOM wide_vec search_for_sum(const Frame *frame, const ProgramStep *step) {
  const Programs *programs = frame->workspace->programs;
  steer_term term = programs->mix[step->subject];
  term.behavior = STEER_NEIGHBORS;
  Pass pass = {
      NULL, programs->resolved[step->subject].source, 0, 1, needs_of(&term) | NEEDS_IDENTITY, {&term}, {0}};
  wide sums[1][SUMS] = {{splat(0)}}, reach = as_reach(*operand_at(frame, step, 0, 0));
  if (st_stale_grid(programs->world, pass.source, greatest_lane(at_least(reach, 0)), &pass.grid) == STEER_OK)
    walk_neighbors(frame->batches, &pass, true, false, sums);
  else
    frame->workspace->out_of_memory = true;
  return sum_in(sums[0]);
}

/* Its input has nothing left to evaluate, and is passed over. */
static void take_neighbors(const Frame *frame, const ProgramStep *step, Value value) {
  wide *out = claim_rows(frame, step, value);
  Walk *inputs = frame->call ? frame->call->inputs : NULL; /* a prelude may want the nearest */
  for (int row = 0; row < frame->count; row++, out += step->width) {
    Batch *batch = batch_of(frame, row);
    if (inputs && step->operands[0])
      note_circle(batch, frame->call, "range", batch->position, length_at(frame, step, 0, row));
    if (step->kind == NEAREST_OP) {
      *out = nearest_of(frame, step, row);
    } else if (inputs) {
      wide_vec sum = step->searches
                         ? search_for_sum(frame, step)
                         : neighbors_force(batch, &(Call){.sums = batch->sums[inputs->neighbor_term]});
      out[step->width - 1] = sum.y, out[0] = sum.x;
    }
  }
  if (inputs) inputs->neighbor_term += needs_of(inputs->term++) != 0, inputs->resolved++;
}

SELDOM void take_input(const Frame *frame, const ProgramStep *step, Value value) {
  const bool adopts_notes = LANES == 1 && frame->batches->watched && step->op == STEER_OP_CALL;
  const uint32_t first_note = adopts_notes ? frame->batches->world->watch.count : 0;
  const float weight = frame->batches->weight;
  Branch branches[INTERLEAVED];
  wide_vec forces[INTERLEAVED];
  for (int row = 0; row < frame->count; row++) {
    Batch *batch = batch_of(frame, row);
    branches[row] = enter_branch(batch, lanes_where(frame, step, 0, row));
    forces[row] = zero_vec();
    if (step->has_column)
      EACH_LANE (lane, batch) step->column[slot_in(batch, lane)] = batch->active >> lane & 1U;
  }
  evaluate(frame->batches, frame->count, frame->call->inputs, forces);
  wide *out = claim_rows(frame, step, value);
  for (int row = 0; row < frame->count; row++) {
    leave_branch(batch_of(frame, row), &branches[row]);
    batch_of(frame, row)->weight = weight;
    put_vec(out + 2 * row, forces[row]);
  }
  if (adopts_notes) st_watch_adopt(frame->batches->world, first_note, frame->call->term->program->name);
}

#endif
