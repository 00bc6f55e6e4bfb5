/* What the parts in lua/ need and Lua lacks. Scripts cannot reach it. */
#include "binding.h"
#include "replace.h"
#include "steer_lua.h"

static int begin_tick(lua_State *L) {
  steer_world *world = steer_lua_world(L, 1);
  if (world) steer_world_begin_tick(world);
  return 0;
}

static int end_tick(lua_State *L) {
  steer_world *world = steer_lua_world(L, 1);
  if (world) steer_world_end_tick(world);
  return 0;
}

/* path, the bytes that it must still hold, the new ones; returns why not, or nil */
static int replace(lua_State *L) {
  Bytes expected, fresh;
  const char *path = luaL_checkstring(L, 1);
  expected.data = luaL_checklstring(L, 2, &expected.size);
  fresh.data = luaL_checklstring(L, 3, &fresh.size);
  lua_pushstring(L, sl_replace_file(path, expected, fresh));
  return 1;
}

void sl_push_system(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"begin_tick", begin_tick}, {"end_tick", end_tick}, {"replace", replace}, {NULL, NULL}};
  lua_newtable(L);
  sl_set_functions(L, lua_gettop(L), functions, 2);
  sl_set_functions(L, lua_gettop(L), sl_reflection_functions, 2);
  sl_set_functions(L, lua_gettop(L), sl_program_functions, 2);
}
