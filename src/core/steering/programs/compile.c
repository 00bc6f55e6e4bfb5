/* From checked programs to steps: what each names, how often and when it runs, and in which register. */
#include "programs.h"
#include "state/batch.h"
#include "state/tags.h"
#include "state/variables.h"

static const uint8_t widths[] = {
    [A_NUMBER] = 1, [A_VECTOR] = 2, [A_BOOLEAN] = 1, [A_MOVER] = 1, [A_TARGET] = WIDEST};

typedef struct Compiler {
  Programs *programs;
  steer_term *terms;
  Value *spare;    /* for schedules */
  bool has_tagged; /* so far, in the order in which they run */
} Compiler;

static bool reads_progress(steer_op op) {
  return op == STEER_OP_ARRIVED || op == STEER_OP_HAS_WAY || op == STEER_OP_REACHABLE ||
         op == STEER_OP_REMAINING || op == STEER_OP_WAYPOINT;
}

/* Whether a field is in a part of the record that steering writes, if only to leave it as it is. */
static bool is_rewritten(steer_op op) {
  switch (op) {
  case STEER_OP_FORCE:
  case STEER_OP_HEADING:
  case STEER_OP_SEES:
  case STEER_OP_RADIUS:
  case STEER_OP_MAX_TURN_RATE:
  case STEER_OP_WHEELED:
  case STEER_OP_SOLID:
  case STEER_OP_PINNED:
  case STEER_OP_PUSHABLE:
  case STEER_OP_HAS_TARGET: return true;
  default: return reads_progress(op);
  }
}

static uint32_t subject_of(const steer_world *world, const steer_instruction *instruction) {
  switch (instruction->op) {
  case STEER_OP_MOVER: return pool_slot(&world->pools[STEER_MOVER], instruction->mover.id) + 1;
  case STEER_OP_VARIABLE:
  case STEER_OP_VEC_VARIABLE:
  case STEER_OP_SET:
  case STEER_OP_SET_VEC:
    return (uint32_t)(st_find_variable(world, instruction->text) - variable_at(world, 0));
  case STEER_OP_TAG:
  case STEER_OP_UNTAG:
  case STEER_OP_IS:
  case STEER_OP_ON:
  case STEER_OP_SEES: return st_find_tags(world, instruction->text);
  default: return 0;
  }
}

/* Whether an earlier effect or behavior may have changed this field of the mover itself. */
static bool may_have_changed(const Compiler *compiler, const ProgramStep *step) {
  switch (step->op) {
  case STEER_OP_VARIABLE:
  case STEER_OP_VEC_VARIABLE: return compiler->programs->written >> step->subject & 1U;
  case STEER_OP_IS: return compiler->has_tagged;
  case STEER_OP_HEADING:
  case STEER_OP_SEES: return compiler->programs->faces;
  default: return reads_progress(step->op);
  }
}

static void note_field(const Compiler *compiler, ProgramStep *step) {
  Programs *programs = compiler->programs;
  const ProgramStep *mover = &programs->steps[step->operands[0]];
  bool is_own = mover->op == STEER_OP_ME,
       is_outsider =
           mover->op == STEER_OP_MOVER && !(mover->subject && is_steered(programs, mover->subject - 1));
  if (is_own) step->operands[0] = 0, step->late |= may_have_changed(compiler, step);
  if (mover->op == STEER_OP_OTHER && step->op == STEER_OP_VELOCITY)
    step->operands[0] = 0, step->kind = NEIGHBOR_OP;
  programs->reads_members |=
      is_own ? reads_progress(step->op) && programs->travels : !is_outsider && is_rewritten(step->op);
  programs->looks |= step->op == STEER_OP_SEES || step->op == STEER_OP_ON;
}

static void note_effect(Compiler *compiler, const ProgramStep *step) {
  Programs *programs = compiler->programs;
  switch (step->op) {
  case STEER_OP_SET:
  case STEER_OP_SET_VEC: programs->written |= (uint64_t)1 << step->subject; break;
  case STEER_OP_FACE: programs->faces = true; break;
  case STEER_OP_FAIL: programs->may_undo = true; break;
  default: programs->writes_traits = true, compiler->has_tagged |= step->op != STEER_OP_RANDOM;
  }
}

static ProgramStep decode(const Programs *programs, const steer_instruction *instruction, Value first) {
  const Op *op = &st_ops[instruction->op];
  ProgramStep step = {.op = (uint8_t)instruction->op,
                      .kind = op->kind,
                      .rate = op->kind == NEIGHBOR_OP ? PER_NEIGHBOR
                              : op->kind >= OWN_OP    ? PER_MEMBER
                                                      : ONCE,
                      .width = widths[op->result],
                      .subject = subject_of(programs->world, instruction),
                      .instruction = instruction};
  for (int i = 0; i < OPERANDS; i++) {
    if (!instruction->operands[i]) continue;
    const ProgramStep *operand =
        &programs->steps[step.operands[i] = (Value)(first + instruction->operands[i] - 1)];
    if (operand->rate > step.rate && op->kind != SUM_OP) step.rate = operand->rate;
    step.late |= operand->late;
  }
  return step;
}

/* Whether a value cannot be had before the mix is evaluated, whatever its operands are. */
static bool is_outcome(const ProgramStep *step) {
  return step->rate == PER_MEMBER && step->kind >= BEHAVIOR_OP && step->kind != NEAREST_OP;
}

/* The steps of one rate that have a mark, from `first` up to `end`. */
static Schedule schedule_of(Compiler *compiler, Value first, Value end, Value mark, Rate rate) {
  const ProgramStep *steps = compiler->programs->steps;
  Schedule schedule = {compiler->spare, 0};
  for (Value value = first; value < end; value++)
    if (steps[value].rate == rate && (rate == ONCE || steps[value].mark == mark))
      compiler->spare[schedule.count++] = value;
  compiler->spare += schedule.count;
  return schedule;
}

/* A sum is gathered in a pass, before the mix is evaluated, with a prelude that works out what it needs of
 * the mover. One that cannot be searches by itself when the program gets to it, and finds those values at
 * hand. */
static void compile_sum(Compiler *compiler, Value first, Value sum, steer_term *input) {
  Programs *programs = compiler->programs;
  ProgramStep *steps = programs->steps, *step = &steps[sum];
  step->searches = step->late || (programs->faces && narrows_view(input->fov));
  step->mark = sum;
  for (Value value = sum; value >= first; value--)
    for (int i = 0; steps[value].mark == sum && i < OPERANDS; i++) {
      ProgramStep *operand = &steps[steps[value].operands[i]];
      bool is_captured = operand->rate == PER_MEMBER && (value == sum || steps[value].rate == PER_NEIGHBOR);
      if (is_captured) operand->last_use = sum, operand->needed |= step->searches;
      if (!(is_captured && step->searches)) operand->mark = sum;
    }
  step->prelude = schedule_of(compiler, first, sum, sum, PER_MEMBER);
  step->body = schedule_of(compiler, first, sum, sum, PER_NEIGHBOR);
  const ProgramStep *radius = &steps[step->operands[0]];
  input->radius = radius->op == STEER_OP_NUMBER ? as_reach(radius->instruction->constant.x) : 0;
  input->value = sum;
  unsigned *needs = &programs->resolved[step->subject].needs;
  *needs = input->radius > 0 ? 0 : NEEDS_OWN_REACH;
  for (uint32_t i = 0; i < step->body.count; i++)
    if (steps[step->body.values[i]].op == STEER_OP_OTHER) *needs |= NEEDS_IDENTITY;
  if (step->searches) input->behavior = STEER_SUM;
  programs->searches |= step->searches;
}

/* The call that some terms are in, if any. */
typedef struct Caller {
  Routine *routine;
  Value first, call;
} Caller;

static void compile_program(Compiler *compiler, steer_term *term);

/* A term that no program gives a meaning is left as an empty sum. */
static void compile_terms(Compiler *compiler, steer_term *term, const steer_term *end, Caller caller) {
  for (; term < end; term += next_in_scope(term) - term)
    if (term->behavior == STEER_PROGRAM) {
      compile_program(compiler, term);
    } else if (term->behavior == STEER_COMPUTED && caller.routine) {
      ProgramStep *given = &compiler->programs->steps[term->value += caller.first - 1U];
      given->needed = caller.routine->singly = true, given->last_use = caller.call;
    } else if (is_of_programs(term)) {
      term->behavior = STEER_SUM;
    }
}

static void compile_input(Compiler *compiler, steer_term *input, Caller caller) {
  Programs *programs = compiler->programs;
  ProgramStep *step = &programs->steps[caller.call];
  const steer_term *end = past_inputs(input);
  step->subject = (uint32_t)(input - compiler->terms);
  if (step->kind == SUM_OP) compile_sum(compiler, caller.first, caller.call, input);
  if (step->kind == INPUT_OP)
    compile_terms(compiler, input, end, step->op == STEER_OP_CALL ? caller : (Caller){0});
  if (step->kind == NEAREST_OP) input->behavior = STEER_SUM, step->has_column = true;
  for (const steer_term *term = input; step->op == STEER_OP_CALL && step->operands[0] && term < end; term++)
    if (needs_route(programs->world, term)) step->has_column = programs->rehearses = true;
  programs->columns += step->has_column;
  caller.routine->singly |= step->searches;
}

/* Leaves out what only the preludes use. A radius is kept for the overlay. */
static Schedule schedule_members(Compiler *compiler, Value first, Value end) {
  ProgramStep *steps = compiler->programs->steps;
  for (Value value = (Value)(end - 1); value >= first; value--) {
    ProgramStep *step = &steps[value];
    step->needed |= step->rate == PER_MEMBER && step->kind >= BEHAVIOR_OP;
    step->mark = step->needed ? end : 0;
    for (int i = 0; step->needed && i < (step->kind == SUM_OP ? 1 : OPERANDS); i++)
      steps[step->operands[i]].needed = true;
  }
  return schedule_of(compiler, first, end, end, PER_MEMBER);
}

/* Linear scan. A schedule is a part of this order that has all its own operands, so the registers suit it. */
static void allocate_registers(Programs *programs, Value first, Value end) {
  static const uint32_t rows[RATES] = {1, MOST_INTERLEAVED, NEIGHBORS_AT_ONCE};
  ProgramStep *steps = programs->steps;
  Value unused[RATES][WIDEST + 1] = {{0}};
  for (Value value = first; value < end; value++) {
    ProgramStep *step = &steps[value];
    Value *spare = &unused[step->rate][step->width];
    step->place = *spare ? steps[*spare].place : programs->registers;
    if (*spare)
      *spare = steps[*spare].next_freed;
    else
      programs->registers += step->width * rows[step->rate];
    if (step->rate != ONCE && step->last_use < end)
      step->next_freed = steps[step->last_use].first_freed, steps[step->last_use].first_freed = value;
    for (Value freed = step->first_freed, next; freed; freed = next) {
      spare = &unused[steps[freed].rate][steps[freed].width];
      next = steps[freed].next_freed, steps[freed].next_freed = *spare, *spare = freed;
    }
  }
}

static void compile_program(Compiler *compiler, steer_term *term) {
  Programs *programs = compiler->programs;
  const steer_program *program = term->program;
  Routine *routine = &programs->routines[term - compiler->terms];
  const Value first = (Value)programs->count, end = (Value)(programs->count += program->count);
  *routine = (Routine){.force = program->force ? (Value)(first + program->force - 1) : 0};
  steer_term *input = term + 1;
  for (Value value = first; value < end; value++) {
    ProgramStep *step = &programs->steps[value];
    *step = decode(programs, &program->code[value - first], first);
    if (step->kind == FIELD_OP) note_field(compiler, step);
    if (step->kind == EFFECT_OP) note_effect(compiler, step);
    programs->bids |= step->op == STEER_OP_ARRIVE || step->op == STEER_OP_INTERPOSE ||
                      (step->kind == BEHAVIOR_OP && heeds_aims(programs->world));
    step->last_use = value;
    for (int i = 0; i < OPERANDS; i++) programs->steps[step->operands[i]].last_use = value;
    if (takes_input(step->op)) {
      compile_input(compiler, input, (Caller){routine, first, value});
      input += past_inputs(input) - input;
    }
    step->late |= is_outcome(step);
  }
  programs->steps[routine->force].needed = true, programs->steps[routine->force].last_use = end;
  routine->schedule = schedule_members(compiler, first, end);
  allocate_registers(programs, first, end);
}

steer_status st_compile_programs(Job *job, Programs *programs) {
  steer_world *world = job->world;
  steer_term *terms = world->scratch[SCRATCH_TERMS].data;
  size_t steps = 1, scheduled = 0;
  for (const steer_term *term = terms; term < terms + job->term_count; term++) {
    size_t count = term->behavior == STEER_PROGRAM ? term->program->count : 0;
    size_t sums = term->inputs < STEER_MAX_NEIGHBOR_TERMS ? term->inputs : STEER_MAX_NEIGHBOR_TERMS;
    steps += count, scheduled += count * (1 + sums);
  }
  Buffer *room = &world->scratch[SCRATCH_STEPS];
  TRY(st_reserve(world, room,
                 steps * sizeof(ProgramStep) + job->term_count * sizeof(Routine) +
                     scheduled * sizeof(Value)));
  programs->steps = room->data;
  programs->routines = (Routine *)(programs->steps + steps);
  programs->steps[0] = (ProgramStep){0};
  programs->count = 1, programs->registers = WIDEST; /* the zeros that stand for no value */
  Compiler compiler = {programs, terms, (Value *)(programs->routines + job->term_count), false};
  compile_terms(&compiler, terms, terms + job->term_count, (Caller){0});
  programs->once = schedule_of(&compiler, 1, (Value)programs->count, 0, ONCE);
  programs->may_undo |= programs->searches || programs->rehearses;
  programs->gathers_first = programs->searches || programs->rehearses || programs->faces;
  return STEER_OK;
}
