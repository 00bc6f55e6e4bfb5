/* The `steer` table, and the way in for a C host. */
#include "binding.h"
#include "embedded.h"
#include "entry.h"
#include "steer_lua.h"
#include "workbench.h"

extern const steer_embedded steer_lua_parts[];

static int type_name(lua_State *L) {
  TypeId type = sl_type_of(L, 1);
  lua_pushstring(L, type < TYPES ? sl_types[type].name : NULL);
  return 1;
}

void sl_push_part(lua_State *L, const char *name) {
  lua_pushlightuserdata(L, (void *)steer_lua_parts);
  lua_rawget(L, LUA_REGISTRYINDEX);
  lua_pushstring(L, name);
  lua_call(L, 1, 1);
}

static const char *const live_needs[] = {"base", "coroutine", "debug", "math", "string", "table", NULL};

/* Stands for steer.live in a state that lacked one of its libraries when the module was opened. */
static int late_live(lua_State *L) {
  sl_need_libraries(L, "live", live_needs);
  sl_push_part(L, "live");
  lua_insert(L, 1);
  lua_call(L, lua_gettop(L) - 1, 1);
  return 1;
}

int sl_open_love(lua_State *L) {
  lua_pushlightuserdata(L, (void *)steer_lua_parts);
  lua_rawget(L, LUA_REGISTRYINDEX);
  if (lua_isnil(L, -1)) {
    lua_getglobal(L, "require");
    lua_pushliteral(L, "steer");
    lua_call(L, 1, 0);
  }
  sl_need_libraries(L, "steer.love", live_needs);
  sl_push_part(L, "love");
  lua_pushcfunction(L, sw_open);
  lua_pushcfunction(L, sw_new_mesh);
  lua_call(L, 2, 1);
  return 1;
}

/* Neither LÖVE's own search for modules nor a host that links this one would find `steer.love` in it. */
static void offer_love(lua_State *L) {
  static const char *const path[] = {"_LOADED", "package", "preload"};
  lua_pushvalue(L, LUA_REGISTRYINDEX);
  for (int i = 0; i < 3 && lua_istable(L, -1); i++) {
    lua_pushstring(L, path[i]);
    lua_rawget(L, -2);
  }
  if (!lua_istable(L, -1)) return;
  lua_pushliteral(L, "steer.love");
  lua_pushcfunction(L, sl_open_love);
  lua_rawset(L, -3);
}

int sl_open(lua_State *L) {
  static const Class *const classes[] = {
      &sl_vec_class,  &sl_world_class, &sl_mover_class, &sl_group_class, &sl_mix_class, &sl_obstacle_class,
      &sl_path_class, &sl_field_class, &sl_tiles_class, &sl_link_class,  NULL};
  static const luaL_Reg functions[] = {{"vec", sl_new_vec}, {"world", sl_new_world},       {"load", sl_load},
                                       {"type", type_name}, {"behavior", sl_new_behavior}, {NULL, NULL}};
  lua_settop(L, 0);
  sl_open_worlds(L);
  lua_newtable(L);
  lua_newtable(L);
  for (const Class *const *class = classes; *class; class ++) sl_define_class(L, *class);
  sl_set_functions(L, 1, functions, 2);
  sl_set_functions(L, 1, sl_math_functions, 2);
  lua_pushliteral(L, STEER_VERSION);
  lua_setfield(L, 1, "version");

  lua_pushlightuserdata(L, (void *)steer_lua_parts);
  lua_pushvalue(L, 1);
  sl_push_parts(L, steer_lua_parts);
  sl_push_system(L);
  sl_set_part(L, "system");
  lua_rawset(L, LUA_REGISTRYINDEX);
  if (sl_missing_library(L, live_needs))
    lua_pushcfunction(L, late_live);
  else
    sl_push_part(L, "live");
  lua_setfield(L, 1, "live");
  offer_love(L);
  lua_settop(L, 1);
  return 1;
}

steer_world *steer_lua_world(lua_State *L, int index) {
  return sl_type_of(L, index) <= WORLD ? ((const Handle *)lua_touserdata(L, index))->world->core : NULL;
}

static uint64_t id_at(lua_State *L, int index, TypeId type) {
  const Handle *handle = as_type(L, index, type);
  return handle ? handle->id : 0;
}

steer_mover steer_lua_mover(lua_State *L, int index) { return (steer_mover){id_at(L, index, MOVER)}; }
steer_group steer_lua_group(lua_State *L, int index) { return (steer_group){id_at(L, index, GROUP)}; }
steer_tiles steer_lua_tiles(lua_State *L, int index) { return (steer_tiles){id_at(L, index, TILES)}; }

void steer_lua_push_mover(lua_State *L, int world_index, steer_mover mover) {
  const steer_world *world = steer_lua_world(L, world_index);
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  sl_push_handle(L, absolute(L, world_index), MOVER,
                 world && steer_world_has(world, STEER_MOVER, mover.id) ? mover.id : 0);
}
