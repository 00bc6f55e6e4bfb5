/* The table of ops as data, and the building of programs. */
#include "programs.h"

#define NONE NO_VALUE
#define N A_NUMBER
#define V A_VECTOR
#define B A_BOOLEAN
#define M A_MOVER
#define T A_TARGET
#define MAYBE(type) ((type) | OMISSIBLE)
#define WHEN MAYBE(B)

const Op st_ops[STEER_OPS] = {
#define OP(ID, name, kind, result, ...) [STEER_OP_##ID] = {#name, kind##_OP, result, {__VA_ARGS__}},
#include "table.h"
};

const char *steer_op_name(steer_op op) { return (unsigned)op < STEER_OPS ? st_ops[op].name : NULL; }

steer_value steer_emit(steer_program *program, steer_instruction instruction) {
  if (program->count < program->room) program->code[program->count] = instruction;
  return ++program->count;
}

steer_value steer_apply(steer_program *program, steer_op op, steer_value a, steer_value b, steer_value c) {
  return steer_emit(program, (steer_instruction){.op = op, .operands = {a, b, c}});
}

steer_value steer_number(steer_program *program, float value) {
  return steer_emit(program, (steer_instruction){.op = STEER_OP_NUMBER, .constant.x = value});
}
