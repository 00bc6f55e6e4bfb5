/* The ops that depend on their operands alone. */
#ifndef STEER_ARITHMETIC_H
#define STEER_ARITHMETIC_H

#include "base/functions.h"
#include "rows.h"

INLINE wide_vec divided(wide_vec a, wide by) { return (wide_vec){a.x / by, a.y / by}; }

#define EACH_ROW(statement)                                                                                  \
  for (int row = 0; row < count; row++) {                                                                    \
    const wide *a = row_at(first, row), *b = row_at(second, row), *c = row_at(third, row);                   \
    (void)b, (void)c;                                                                                        \
    statement;                                                                                               \
  }                                                                                                          \
  break
#define TO_NUMBERS(expression) EACH_ROW(out[row] = (expression))
#define TO_BOOLEANS(expression) TO_NUMBERS(boolean_of(expression))
#define TO_VECTORS(expression) EACH_ROW(put_vec(out + 2 * row, expression))

/* Long ones, for which a call costs little. */
SELDOM void compute_function(steer_op op, Rows first, Rows second, int count, wide *out) {
  const Rows third = first;
  switch (op) {
  case STEER_OP_MODULO: TO_NUMBERS(modulo_of(*a, *b));
  case STEER_OP_POWER: TO_NUMBERS(power_of(*a, *b));
  case STEER_OP_ATAN2: TO_NUMBERS(arctangent_of(*a, *b));
  case STEER_OP_FLOOR: TO_NUMBERS(floor_of(*a));
  case STEER_OP_EXP: TO_NUMBERS(exponential_of(*a));
  case STEER_OP_LOG: TO_NUMBERS(logarithm_of(*a));
  case STEER_OP_SIN: TO_NUMBERS(sine_of_turns(turns_of(*a)));
  case STEER_OP_COS: TO_NUMBERS(sine_of_turns(turns_of(*a) + 0.25f));
  case STEER_OP_ROTATE: TO_VECTORS(turned(vec_in(a), direction_of_turns(turns_of(*b))));
  default: /* STEER_OP_TARGET_AT */
    EACH_ROW((put_vec(out + WIDEST * row, vec_in(a)), put_vec(out + WIDEST * row + 2, vec_in(b)),
              out[WIDEST * row + 4] = splat(0)));
  }
}

INLINE void compute(const Workspace *workspace, const ProgramStep *step, int count, wide *restrict out) {
  const Rows first = workspace->values[step->operands[0]], second = workspace->values[step->operands[1]],
             third = workspace->values[step->operands[2]];
  switch (step->op) {
  case STEER_OP_ADD: TO_NUMBERS(*a + *b);
  case STEER_OP_SUBTRACT: TO_NUMBERS(*a - *b);
  case STEER_OP_MULTIPLY: TO_NUMBERS(*a * *b);
  case STEER_OP_DIVIDE: TO_NUMBERS(*a / *b);
  case STEER_OP_AND:
  case STEER_OP_MIN: TO_NUMBERS(lesser(*b, *a));
  case STEER_OP_OR:
  case STEER_OP_MAX: TO_NUMBERS(greater(*b, *a));
  case STEER_OP_NEGATE: TO_NUMBERS(-*a);
  case STEER_OP_ABS: TO_NUMBERS(magnitude(*a));
  case STEER_OP_SQRT: TO_NUMBERS(root(*a));
  case STEER_OP_X: TO_NUMBERS(a[0]);
  case STEER_OP_Y: TO_NUMBERS(a[1]);
  case STEER_OP_LENGTH: TO_NUMBERS(length(vec_in(a)));
  case STEER_OP_DOT: TO_NUMBERS(dot(vec_in(a), vec_in(b)));
  case STEER_OP_CROSS: TO_NUMBERS(cross(vec_in(a), vec_in(b)));
  case STEER_OP_VEC: TO_VECTORS(((wide_vec){*a, *b}));
  case STEER_OP_ADD_VEC: TO_VECTORS(plus(vec_in(a), vec_in(b)));
  case STEER_OP_SUBTRACT_VEC: TO_VECTORS(minus(vec_in(a), vec_in(b)));
  case STEER_OP_OFFSET: TO_VECTORS(offset_between(workspace->programs->world, vec_in(a), vec_in(b)));
  case STEER_OP_SCALE: TO_VECTORS(scaled(vec_in(a), *b));
  case STEER_OP_DIVIDE_VEC: TO_VECTORS(divided(vec_in(a), *b));
  case STEER_OP_LIMIT: TO_VECTORS(truncated(vec_in(a), *b));
  case STEER_OP_NEGATE_VEC: TO_VECTORS(minus(zero_vec(), vec_in(a)));
  case STEER_OP_UNIT: TO_VECTORS(unit(vec_in(a)));
  case STEER_OP_PERP: TO_VECTORS(sideways(vec_in(a)));
  case STEER_OP_BELOW: TO_BOOLEANS(below(*a, *b));
  case STEER_OP_AT_MOST: TO_BOOLEANS(no_more(*a, *b));
  case STEER_OP_EQUAL: TO_BOOLEANS(equal(*a, *b));
  case STEER_OP_NOT: TO_NUMBERS(1.0f - *a);
  case STEER_OP_SAME: TO_BOOLEANS(same_bits(bits_of(*a), bits_of(*b)));
  case STEER_OP_EXISTS: TO_BOOLEANS(has(bits_of(*a), ~0U));
  case STEER_OP_SELECT:
  case STEER_OP_SELECT_BOOLEAN:
  case STEER_OP_SELECT_MOVER: TO_NUMBERS(pick(positive(*a), *b, *c));
  case STEER_OP_SELECT_VEC: TO_VECTORS(pick_vec(positive(*a), vec_in(b), vec_in(c)));
  default: compute_function(step->op, first, second, count, out);
  }
}

#endif
