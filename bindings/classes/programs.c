/* From what lua/compiler makes to the core's programs. */
#include "mix.h"

#include <float.h>

/* A template is a userdata of words: these, a Row for each instruction, and a slot for each input. Slots are
 * keys in a table of values, which is made anew for each Mix. */
typedef struct Row {
  uint32_t op, operands[4];
  int32_t slot;
} Row;

typedef struct Template {
  uint32_t count, inputs, force;
  Row rows[];
} Template;

static const World *world_of(lua_State *L) { return ((const Handle *)self_as(L, GROUP))->world; }

static float to_float(double value) {
  return fabs(value) > (double)FLT_MAX ? (float)(value * HUGE_VAL) : (float)value;
}

/* A list of words; returns a template. */
static int new_template(lua_State *L) {
  size_t count = raw_length(L, 1);
  uint32_t *words = new_userdata(L, count * sizeof *words, 0);
  for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, 1, (int)i + 1);
    words[i] = (uint32_t)lua_tointeger(L, -1);
  }
  return 1;
}

static void push_value(lua_State *L, int values, int32_t slot) {
  lua_pushinteger(L, slot);
  lua_gettable(L, values);
}

/* The value on top, which its table keeps alive. */
static void fill_in(lua_State *L, const World *world, steer_instruction *instruction) {
  switch (instruction->op) {
  case STEER_OP_NUMBER: instruction->constant.x = to_float(lua_tonumber(L, -1)); break;
  case STEER_OP_VECTOR: {
    Vec vec = sl_vector(L, -1, "constant");
    instruction->constant = (steer_vec){to_float(vec.x), to_float(vec.y)};
    break;
  }
  case STEER_OP_BOOLEAN: instruction->constant.x = (float)lua_toboolean(L, -1); break;
  case STEER_OP_MOVER: instruction->mover.id = sl_id(L, -1, "mover", MOVER, world); break;
  default: instruction->text = lua_tostring(L, -1);
  }
}

void sl_push_program(lua_State *L, const char *name, int template, int values) {
  enum { ON_STACK = 128 };
  const World *world = world_of(L);
  const Template *given = lua_touserdata(L, template);
  steer_instruction few[ON_STACK],
      *code = given->count > ON_STACK ? new_userdata(L, given->count * sizeof *code, 0) : few;
  for (uint32_t i = 0; i < given->count; i++) {
    const Row *row = &given->rows[i];
    code[i] = (steer_instruction){.op = (steer_op)row->op};
    memcpy(code[i].operands, row->operands, sizeof row->operands);
    if (!row->slot) continue;
    push_value(L, values, row->slot);
    fill_in(L, world, &code[i]);
    lua_pop(L, 1);
  }
  const int first = lua_gettop(L) + 1;
  luaL_checkstack(L, (int)given->inputs + LUA_MINSTACK, NULL);
  for (uint32_t i = 0; i < given->inputs; i++)
    push_value(L, values, ((const int32_t *)(given->rows + given->count))[i]);
  const steer_program program = {name, code, given->count, given->count, given->force};
  sl_push_mix(L, &(steer_term){.behavior = STEER_PROGRAM, .weight = 1, .program = &program}, first,
              lua_gettop(L));
}

/* Returns the number of each op by its name, and the limit on instructions. */
static int ops(lua_State *L) {
  lua_newtable(L);
  for (steer_op op = 0; op < STEER_OPS; op++) {
    lua_pushinteger(L, op);
    lua_setfield(L, -2, steer_op_name(op));
  }
  lua_pushinteger(L, STEER_MAX_INSTRUCTIONS);
  return 2;
}

/* group, options; returns a Mix */
static int neighbors(lua_State *L) {
  steer_term term;
  Among room;
  sl_read_neighbors_term(L, 2, world_of(L), &term, &room);
  sl_push_mix(L, &term, 1, 0);
  return 1;
}

/* group, the place of an instruction; returns a Mix */
static int computed(lua_State *L) {
  world_of(L);
  sl_push_mix(
      L, &(steer_term){.behavior = STEER_COMPUTED, .weight = 1, .value = (steer_value)lua_tointeger(L, 2)}, 1,
      0);
  return 1;
}

/* Tags; returns them as the core takes them. */
static int tags(lua_State *L) {
  TagText room;
  lua_pushstring(L, sl_tags(L, 1, "tags", &room));
  return 1;
}

/* group, key; returns the op that reads such a variable, or nil if the key is a Mover's own */
static int variable(lua_State *L) {
  steer_variable found = sl_variable_named(L, 2, world_of(L));
  sl_push_keys(L, MOVER);
  lua_pushvalue(L, 2);
  lua_rawget(L, -2);
  if (!found.name && lua_isnil(L, -1)) sl_fail_key(L, 2, MOVER, world_of(L));
  lua_pushstring(L,
                 found.name ? steer_op_name(found.is_vec ? STEER_OP_VEC_VARIABLE : STEER_OP_VARIABLE) : NULL);
  return 1;
}

/* A number, and -math.huge or math.huge; returns the nearest float on that side of it. */
static int float_toward(lua_State *L) {
  double value = lua_tonumber(L, 1), side = lua_tonumber(L, 2);
  float nearest = to_float(value);
  if (side > 0 ? (double)nearest < value : (double)nearest > value)
    nearest = nextafterf(nearest, (float)side);
  lua_pushnumber(L, (double)nearest);
  return 1;
}

const luaL_Reg sl_program_functions[] = {{"template", new_template},
                                         {"ops", ops},
                                         {"neighbors", neighbors},
                                         {"computed", computed},
                                         {"tags", tags},
                                         {"variable", variable},
                                         {"float_toward", float_toward},
                                         {"rule_of", sl_rule_of},
                                         {NULL, NULL}};
