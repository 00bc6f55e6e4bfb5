/* Metatables. Each has `keys`: see sl_push_keys. */
#include "binding.h"

const Type sl_types[TYPES] = {{"Mover"}, {"Group"}, {"Obstacle"}, {"Path"}, {"FlowField"}, {"Tiles"},
                              {"Link"},  {"World"}, {"Vec"},      {"Mix"},  {"IdList"}};

#define KEYS lua_upvalueindex(2)
#define CLASS lua_upvalueindex(3)

static const Class *class_of(lua_State *L) { return *(const Class **)lua_touserdata(L, CLASS); }

/* The field whose number is on top, or -1. A script can reach `keys`, so the number is not trusted. */
static int field_on_top(lua_State *L, const Class *class) {
  lua_Number wanted = lua_tonumber(L, -1);
  for (int field = 0; class->fields && class->fields[field]; field++)
    if (field == wanted) return field;
  return -1;
}

_Noreturn static void fail_key(lua_State *L, TypeId type) {
  const Handle *mover = as_type(L, 1, MOVER);
  sl_fail_key(L, 2, type, mover ? mover->world : NULL);
}

static int get_key(lua_State *L) {
  lua_pushvalue(L, 2);
#if LUA_VERSION_NUM >= 503
  int found = lua_rawget(L, KEYS);
#else
  lua_rawget(L, KEYS);
  int found = lua_type(L, -1);
#endif
  if (found == LUA_TFUNCTION) return 1;
  const Class *class = class_of(L);
  int field = found == LUA_TNUMBER ? field_on_top(L, class) : -1;
  if (field >= 0) return class->get(L, self_as(L, class->type), field);
  if (class->type == MOVER && sl_get_variable(L)) return 1;
  if (found == LUA_TTABLE) {
    lua_rawgeti(L, -1, 1);
    field = lua_type(L, -1) == LUA_TNUMBER ? field_on_top(L, class) : -1;
    return field >= 0 ? class->get(L, self_as(L, class->type), field) : 1;
  }
  if (class->get_number && lua_type(L, 2) == LUA_TNUMBER) return class->get_number(L);
  if (class->type == MIX) sl_fail(L, "a Mix has no fields: it is a recipe that group:steer(mix) runs");
  fail_key(L, class->type);
}

static int set_key(lua_State *L) {
  const Class *class = class_of(L);
  void *self = self_as(L, class->type);
  if (class->type == VEC) sl_fail(L, "a Vec cannot change: write m.x = 3, or m.position = steer.vec(3, m.y)");
  lua_settop(L, 3);
  lua_pushvalue(L, 2);
  lua_rawget(L, KEYS);
  if (lua_type(L, 4) != LUA_TNUMBER && !lua_isfunction(L, 4) && class->type == MOVER && sl_set_variable(L))
    return 0;
  if (lua_isnil(L, 4) && class->type == GROUP)
    sl_fail(L, "a Group has no settings of its own: write them with group:set { ... }");
  if (lua_isnil(L, 4)) fail_key(L, class->type);
  if (lua_istable(L, 4)) lua_rawgeti(L, 4, 1);
  int field = lua_type(L, -1) == LUA_TNUMBER ? field_on_top(L, class) : -1;
  if (field < 0 || !class->set || !class->set(L, self, field))
    sl_fail(L, "'%s' is read-only", lua_isstring(L, 2) ? lua_tostring(L, 2) : "?");
  return 0;
}

void sl_set_functions(lua_State *L, int table, const luaL_Reg *functions, int vec_metatable) {
  for (; functions && functions->name; functions++) {
    lua_pushvalue(L, vec_metatable);
    lua_pushcclosure(L, functions->func, 1);
    lua_setfield(L, table, functions->name);
  }
}

static void push_keys(lua_State *L, const Class *class, int vec_metatable) {
  lua_createtable(L, 0, 256); /* roomy, so that lookups seldom collide */
  int keys = lua_gettop(L);
  sl_set_functions(L, keys, class->methods, vec_metatable);
  for (const luaL_Reg *method = class->newer_methods; method && method->name; method++) {
    lua_createtable(L, 1, 0);
    lua_pushvalue(L, vec_metatable);
    lua_pushcclosure(L, method->func, 1);
    lua_rawseti(L, -2, 1);
    lua_setfield(L, keys, method->name);
  }
  for (int field = 0; class->fields && class->fields[field]; field++) {
    const bool is_newer = class->newer_fields >> field & 1U;
    if (is_newer) lua_createtable(L, 1, 0);
    lua_pushinteger(L, field);
    if (is_newer) lua_rawseti(L, -2, 1);
    lua_setfield(L, keys, class->fields[field]);
  }
  for (steer_behavior behavior = STEER_FIRST; class->behavior && behavior < STEER_BEHAVIORS; behavior++) {
    if (is_of_programs(behavior)) continue;
    const bool is_newer = class->newer_methods && behavior > STEER_GO_TO;
    if (is_newer) lua_createtable(L, 1, 0);
    lua_pushvalue(L, vec_metatable);
    lua_pushinteger(L, behavior);
    lua_pushcclosure(L, class->behavior, 2);
    if (is_newer) lua_rawseti(L, -2, 1);
    lua_setfield(L, keys, steer_behavior_signature(behavior)->name);
  }
}

void sl_define_class(lua_State *L, const Class *class) {
  int vec_metatable = lua_gettop(L), metatable = vec_metatable + 1, keys = metatable + 1;
  if (class->type == VEC)
    lua_pushvalue(L, vec_metatable);
  else
    lua_newtable(L);
  push_keys(L, class, vec_metatable);
  *(const Class **)new_userdata(L, sizeof(void *), 0) = class;
  for (int setter = 0; setter < 2; setter++) {
    lua_pushvalue(L, vec_metatable);
    lua_pushvalue(L, keys);
    lua_pushvalue(L, keys + 1);
    lua_pushcclosure(L, setter ? set_key : get_key, 3);
    lua_setfield(L, metatable, setter ? "__newindex" : "__index");
  }
  lua_pop(L, 1);
  lua_setfield(L, metatable, "keys");
  sl_set_functions(L, metatable, class->metamethods, vec_metatable);
  lua_pushstring(L, sl_types[class->type].name);
  lua_setfield(L, metatable, "__name");
  lua_pushlightuserdata(L, (void *)&sl_types[class->type]);
  lua_insert(L, -2);
  lua_rawset(L, LUA_REGISTRYINDEX);
}

void sl_set_metatable(lua_State *L, TypeId type) {
  lua_pushlightuserdata(L, (void *)&sl_types[type]);
  lua_rawget(L, LUA_REGISTRYINDEX);
  lua_setmetatable(L, -2);
}

void sl_push_keys(lua_State *L, TypeId type) {
  lua_pushlightuserdata(L, (void *)&sl_types[type]);
  lua_rawget(L, LUA_REGISTRYINDEX);
  lua_getfield(L, -1, "keys");
  lua_remove(L, -2);
}
