/* steer.behavior: a function of the script's, called plainly for a Mover, and compiled for a Group. */
#include "mix.h"

enum { RULE = 2, NAME, COMPILER, UPVALUES = COMPILER };

static const char names_key = 0;
static const char *const compiler_needs[] = {"base", "math", "string", "table", NULL};

/* The rule and its `count` arguments are on top of the stack. */
static steer_vec force_of_rule(lua_State *L, const Handle *self, int count) {
  call_back(L, count);
  const int result = lua_gettop(L);
  if (!lua_toboolean(L, result)) return (steer_vec){0, 0};
  return narrowed_vec(as_type(L, result, MIX) ? sl_force_on(L, self, result)
                                              : sl_vector(L, result, "result"));
}

static int store_force_of_rule(lua_State *L) {
  steer_vec *force = lua_touserdata(L, lua_upvalueindex(2));
  *force = force_of_rule(L, as_type(L, 2, MOVER), lua_gettop(L) - 1);
  return 0;
}

/* As force_of_rule, but an error is left on the stack. */
static bool try_rule(lua_State *L, int count, steer_vec *force) {
  lua_pushvalue(L, VEC_METATABLE);
  lua_pushlightuserdata(L, force);
  lua_pushcclosure(L, store_force_of_rule, 2);
  lua_insert(L, -count - 2);
  return !lua_pcall(L, count + 1, 0, 0);
}

static int force_on_mover(lua_State *L, const Handle *self) {
  const int count = lua_gettop(L);
  steer_own_behavior behavior = {.mover = {self->id}, .name = lua_tostring(L, lua_upvalueindex(NAME))};
  luaL_checkstack(L, count + LUA_MINSTACK, NULL);
  lua_pushvalue(L, lua_upvalueindex(RULE));
  for (int index = 1; index <= count; index++) {
    if (!as_type(L, index, MIX)) {
      lua_pushvalue(L, index);
      continue;
    }
    Vec given = sl_force_on(L, self, index);
    sl_push_vec(L, given.x, given.y);
  }
  must(L, self->world, steer_own_behavior_begin(core_of(L, self->world), &behavior));
  steer_vec force = {0, 0};
  bool has_failed = false;
  if (!behavior.muted && behavior.mutes)
    has_failed = !try_rule(L, count, &force);
  else if (!behavior.muted)
    force = force_of_rule(L, self, count);
  steer_world *core = self->world->core;
  const steer_status ended = core ? steer_own_behavior_end(core, &behavior, &force) : STEER_OK;
  if (has_failed) return lua_error(L);
  if (!sl_alive(self)) return sl_push_vec(L, 0, 0);
  must(L, self->world, ended);
  return push_floats(L, force);
}

static void push_compiler(lua_State *L) {
  if (lua_isnil(L, lua_upvalueindex(COMPILER))) {
    sl_need_libraries(L, "behavior", compiler_needs);
    sl_push_part(L, "compiler");
    lua_replace(L, lua_upvalueindex(COMPILER));
  }
  lua_pushvalue(L, lua_upvalueindex(COMPILER));
}

static int mix_for_group(lua_State *L, const Handle *self) {
  const int count = lua_gettop(L);
  sl_group_count(L, self);
  luaL_checkstack(L, count + LUA_MINSTACK, NULL);
  push_compiler(L);
  lua_pushvalue(L, lua_upvalueindex(RULE));
  for (int index = 1; index <= count; index++) lua_pushvalue(L, index);
  lua_call(L, count + 1, 2);
  sl_push_program(L, lua_tostring(L, lua_upvalueindex(NAME)), count + 1, count + 2);
  return 1;
}

static int call_behavior(lua_State *L) {
  const Handle *mover = as_type(L, 1, MOVER), *group = as_type(L, 1, GROUP);
  if (!mover && !group)
    sl_fail_type(L, 1, lua_tostring(L, lua_upvalueindex(NAME)), "given a Mover or a Group first");
  return mover ? force_on_mover(L, mover) : mix_for_group(L, group);
}

static void push_names(lua_State *L) {
  lua_pushlightuserdata(L, (void *)&names_key);
  lua_rawget(L, LUA_REGISTRYINDEX);
}

bool sl_is_behavior_name(lua_State *L, int index) {
  push_names(L);
  lua_pushvalue(L, index);
  if (lua_istable(L, -2)) lua_rawget(L, -2);
  bool is_known = lua_isboolean(L, -1);
  lua_pop(L, 2);
  return is_known;
}

static void keep_name(lua_State *L, int index) {
  push_names(L);
  if (lua_isnil(L, -1)) {
    lua_newtable(L);
    lua_pushlightuserdata(L, (void *)&names_key);
    lua_pushvalue(L, -2);
    lua_rawset(L, LUA_REGISTRYINDEX);
  }
  lua_pushvalue(L, index);
  lua_pushboolean(L, true);
  lua_rawset(L, -3);
}

int sl_new_behavior(lua_State *L) {
  size_t length;
  if (lua_type(L, 1) != LUA_TSTRING)
    sl_fail_type(L, 1, "name", "a string, as in steer.behavior(\"orbit\", function(me) end)");
  const char *name = lua_tolstring(L, 1, &length);
  if (strlen(name) != length || !length || length > STEER_MAX_NAME_LENGTH)
    sl_fail(L, "'name' must be 1 to %d bytes long, with no zero byte", STEER_MAX_NAME_LENGTH);
  if (!lua_isfunction(L, 2)) sl_fail_type(L, 2, "function", "a function(me, ...)");
  keep_name(L, 1);
  lua_pushvalue(L, VEC_METATABLE);
  lua_pushvalue(L, 2);
  lua_pushvalue(L, 1);
  /* The compiler is loaded along with the script, as later it would take a good part of a frame. */
  if (sl_missing_library(L, compiler_needs))
    lua_pushnil(L);
  else
    sl_push_part(L, "compiler");
  lua_pushcclosure(L, call_behavior, UPVALUES);
  return 1;
}

int sl_rule_of(lua_State *L) { return lua_tocfunction(L, 1) == call_behavior && lua_getupvalue(L, 1, RULE); }
