/* Variables: the fields that a script gives its movers. */
#include "binding.h"

#include <stdlib.h>

/* NULL unless it is a string with no zero byte. */
static const char *name_at(lua_State *L, int index) {
  size_t length;
  const char *name = lua_type(L, index) == LUA_TSTRING ? lua_tolstring(L, index, &length) : NULL;
  return name && strlen(name) == length ? name : NULL;
}

steer_variable sl_variable_named(lua_State *L, int index, const World *world) {
  const char *name = name_at(L, index);
  steer_variable variable = world->core ? steer_world_find_variable(world->core, name) : (steer_variable){0};
  if (variable.name) variable.name = name; /* the core's would not outlast a restore */
  return variable;
}

void sl_read_variable(lua_State *L, int index, steer_variable *variable) {
  variable->value = variable->is_vec ? sl_point(L, index, variable->name, NULL)
                                     : (steer_vec){float_at(L, index, variable->name), 0};
}

bool sl_get_variable(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  steer_variable variable = sl_variable_named(L, 2, self->world);
  if (!variable.name) return false;
  must(L, self->world,
       steer_mover_variable(self->world->core, (steer_mover){self->id}, variable.name, &variable.value));
  if (variable.is_vec)
    push_floats(L, variable.value);
  else
    lua_pushnumber(L, (double)variable.value.x);
  return true;
}

bool sl_set_variable(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  steer_variable variable = sl_variable_named(L, 2, self->world);
  if (!variable.name) return false;
  sl_read_variable(L, 3, &variable);
  steer_mover_def def = {.variables = &variable, .variable_count = 1};
  must(L, self->world,
       steer_mover_set(core_of(L, self->world), (steer_mover){self->id}, &def, STEER_SET_VARIABLES));
  return true;
}

static int by_name(const void *a, const void *b) {
  return strcmp(((const steer_variable *)a)->name, ((const steer_variable *)b)->name);
}

/* The key and its default are on top. */
static steer_variable read_declaration(lua_State *L, int mover_keys) {
  steer_variable variable = {name_at(L, -2), .is_vec = lua_type(L, -1) != LUA_TNUMBER};
  if (!variable.name) sl_fail(L, "a variable needs a name and a default, as in { fear = 0 }");
  lua_getfield(L, mover_keys, variable.name);
  if (lua_isfunction(L, -1) || lua_isnumber(L, -1))
    sl_fail(L, "a Mover has '%s' already; give the variable another name", variable.name);
  lua_pop(L, 1);
  if (lua_isboolean(L, -1) || lua_type(L, -1) == LUA_TSTRING)
    sl_fail(L, "the variable '%.63s' must be a number or a Vec, got %s; for a state, use a tag",
            variable.name, luaL_typename(L, -1));
  sl_read_variable(L, -1, &variable);
  return variable;
}

int sl_declare_variables(lua_State *L) {
  enum { GIVEN = 2, MOVER_KEYS, NAMES };
  const World *world = self_as(L, WORLD);
  steer_variable variables[STEER_MAX_VARIABLES];
  uint32_t count = 0;
  if (!lua_istable(L, GIVEN)) sl_fail_type(L, GIVEN, "variables", "a table such as { fear = 0 }");
  lua_settop(L, GIVEN);
  sl_push_keys(L, MOVER);
  lua_newtable(L); /* keeps the names, whatever reading a default does to the table */
  for (lua_pushnil(L); lua_next(L, GIVEN); lua_pop(L, 1)) {
    if (count == STEER_MAX_VARIABLES) sl_fail(L, "a world has room for %d variables", STEER_MAX_VARIABLES);
    variables[count++] = read_declaration(L, MOVER_KEYS);
    lua_pushvalue(L, -2);
    lua_rawseti(L, NAMES, (int)count);
  }
  qsort(variables, count, sizeof *variables, by_name); /* a table's order differs from run to run */
  must(L, world, steer_world_declare(core_of(L, world), variables, count));
  return 0;
}
