/* What the parts in lua/ need and Lua lacks. Scripts cannot reach it. */
#include "binding.h"
#include "replace.h"

static int begin_tick(lua_State *L) {
  World *world = as_type(L, 1, WORLD);
  if (!world || !world->core) return 0;
  world->in_update = true;
  steer_world_begin_tick(world->core);
  return 0;
}

static int end_tick(lua_State *L) {
  World *world = as_type(L, 1, WORLD);
  if (!world || !world->core) return 0;
  world->in_update = false;
  steer_world_end_tick(world->core);
  return 0;
}

/* An error can skip end_tick, but scenes never run on the main thread. */
static int in_update(lua_State *L) {
  const World *world = self_as(L, WORLD);
  bool on_main_thread = lua_pushthread(L);
  lua_pushboolean(L, world->in_update && !on_main_thread);
  return 1;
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
  static const luaL_Reg functions[] = {{"begin_tick", begin_tick},
                                       {"end_tick", end_tick},
                                       {"in_update", in_update},
                                       {"replace", replace},
                                       {NULL, NULL}};
  lua_newtable(L);
  sl_set_functions(L, lua_gettop(L), functions, 2);
  sl_set_functions(L, lua_gettop(L), sl_reflection_functions, 2);
  sl_set_functions(L, lua_gettop(L), sl_program_functions, 2);
  sl_set_functions(L, lua_gettop(L), sl_saved_game_functions, 2);
}
