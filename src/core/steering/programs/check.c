/* Passes only programs that the kernel can run without a fault, whoever made them. */
#include "programs.h"
#include "state/tags.h"
#include "state/variables.h"

typedef struct Bits {
  uint64_t words[STEER_MAX_INSTRUCTIONS / 64 + 1];
} Bits;

static bool has_bit(const Bits *bits, steer_value value) {
  return bits->words[value / 64] >> value % 64 & 1U;
}
static void set_bit(Bits *bits, steer_value value) { bits->words[value / 64] |= (uint64_t)1 << value % 64; }

typedef struct Check {
  steer_world *world;
  const steer_program *program;
  steer_value value; /* of the instruction at hand */
  const steer_term *input;
  uint32_t inputs_left;
  NewTags *tags;
  Bits per_neighbor, asked_after; /* the latter by STEER_OP_EXISTS */
} Check;

static steer_status refuse(const Check *check, const char *why) {
  const char *op = steer_op_name(check->program->code[check->value - 1].op);
  return st_fail(check->world, STEER_INVALID, "instruction %u (%s) of '%s' %s", (unsigned)check->value,
                 op ? op : "?", check->program->name, why);
}

/* Of those before `check->value`. */
static bool is_of_type(const Check *check, steer_value value, int type) {
  return value && value < check->value && st_ops[check->program->code[value - 1].op].result == type;
}

static bool is_force(const Check *check, steer_value value) {
  return is_of_type(check, value, A_VECTOR) && !has_bit(&check->per_neighbor, value);
}

static steer_status check_operands(Check *check, const steer_instruction *instruction) {
  const Op *op = &st_ops[instruction->op];
  bool per_neighbor = op->kind == NEIGHBOR_OP;
  for (int i = 0; i < OPERANDS; i++) {
    steer_value operand = instruction->operands[i];
    int type = op->operands[i] & ~OMISSIBLE;
    if (!operand && (type == NO_VALUE || op->operands[i] & OMISSIBLE)) continue;
    if (type == NO_VALUE) return refuse(check, "has too many operands");
    if (!is_of_type(check, operand, type))
      return refuse(check, "has an operand that is not an earlier value of the right type");
    per_neighbor |= has_bit(&check->per_neighbor, operand) && !(op->kind == SUM_OP && i > 0);
  }
  if (per_neighbor && op->kind >= EFFECT_OP) return refuse(check, "uses a neighbor outside a sum");
  if (per_neighbor) set_bit(&check->per_neighbor, check->value);
  if (instruction->op == STEER_OP_EXISTS) set_bit(&check->asked_after, instruction->operands[0]);
  return STEER_OK;
}

static steer_status check_text(const Check *check, const steer_instruction *instruction) {
  steer_world *world = check->world;
  const char *text = instruction->text;
  switch (instruction->op) {
  case STEER_OP_VARIABLE:
  case STEER_OP_SET: return st_check_variable(world, text, false);
  case STEER_OP_VEC_VARIABLE:
  case STEER_OP_SET_VEC: return st_check_variable(world, text, true);
  case STEER_OP_TAG: return st_check_tags(world, "tags", text, check->tags);
  case STEER_OP_UNTAG:
  case STEER_OP_IS:
  case STEER_OP_ON:
  case STEER_OP_SEES: return st_check_tags(world, "tags", text, NULL);
  case STEER_OP_FAIL: return text ? STEER_OK : refuse(check, "has no text");
  default: return STEER_OK;
  }
}

static steer_status check_call(const Check *check, const steer_term *input, const steer_term *end) {
  for (const steer_term *term = input; term < end; term++)
    if (term->behavior == STEER_KEEP_FORMATION || (term->behavior == STEER_GO_TO && term->in_formation))
      return refuse(check, "calls a formation, which is for a whole group; give that as an input");
  for (const steer_term *term = input; term < end; term = next_in_scope(term))
    if (term->behavior == STEER_COMPUTED && !is_force(check, term->value))
      return refuse(check, "calls for a computed force that is not an earlier vector");
  return STEER_OK;
}

static steer_status check_input(Check *check, steer_op op) {
  if (!check->inputs_left--) return refuse(check, "takes an input that its term lacks");
  const steer_term *input = check->input;
  check->input = past_inputs(input);
  if (op == STEER_OP_CALL) return check_call(check, input, check->input);
  if (op == STEER_OP_INPUT || (input->behavior == STEER_NEIGHBORS && input->weight == 1)) return STEER_OK;
  return refuse(check, "needs STEER_NEIGHBORS, with a weight of 1, as its input");
}

static steer_status check_code(Check *check) {
  const steer_program *program = check->program;
  for (check->value = 1; check->value <= program->count; check->value++) {
    const steer_instruction *instruction = &program->code[check->value - 1];
    if ((unsigned)instruction->op >= STEER_OPS) return refuse(check, "has no such op");
    TRY(check_operands(check, instruction));
    TRY(check_text(check, instruction));
    if (takes_input(instruction->op)) TRY(check_input(check, instruction->op));
  }
  for (uint32_t i = 0; i < program->count; i++)
    if (program->code[i].op == STEER_OP_MOVER && !has_bit(&check->asked_after, i + 1) &&
        !steer_world_has(check->world, STEER_MOVER, program->code[i].mover.id))
      return st_fail(check->world, STEER_REMOVED, "a mover in '%s' was removed; check 'alive' first",
                     program->name);
  if (check->inputs_left)
    return st_fail(check->world, STEER_INVALID, "'%s' has more inputs than it takes", program->name);
  if (!program->force || is_force(check, program->force)) return STEER_OK;
  return st_fail(check->world, STEER_INVALID, "the force of '%s' is not one of its vectors", program->name);
}

steer_status st_check_programs(steer_world *world, const steer_term *mix, uint32_t count) {
  uint32_t room = STEER_MAX_INSTRUCTIONS;
  NewTags tags;
  tags.count = 0;
  for (const steer_term *term = mix; term < mix + count; term++) {
    if (term->behavior != STEER_PROGRAM) continue;
    const steer_program *program = term->program;
    if (!program || (program->count && !program->code))
      return st_fail(world, STEER_INVALID, "'program' is missing");
    TRY(st_check_name(world, "a program", program->name));
    if (program->count > program->room)
      return st_fail(world, STEER_INVALID, "'%s' needs room for %u instructions", program->name,
                     (unsigned)program->count);
    if (program->count > room)
      return st_fail(world, STEER_INVALID,
                     "the programs of a mix have at most %d instructions; steer by some apart",
                     STEER_MAX_INSTRUCTIONS);
    room -= program->count;
    Check check;
    check.world = world, check.program = program, check.input = term + 1, check.inputs_left = term->inputs;
    check.tags = &tags;
    memset(&check.per_neighbor, 0, (program->count / 64 + 1) * sizeof(uint64_t));
    memset(&check.asked_after, 0, (program->count / 64 + 1) * sizeof(uint64_t));
    TRY(check_code(&check));
  }
  return STEER_OK;
}
