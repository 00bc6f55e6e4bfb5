#include "embedded.h"

#include "compat.h"

enum { PARTS = 1, RESULTS, SHARED, SELF };

/* For the chunk on top of the stack. LuaJIT would spend several times as long on tracing the compiler of
 * behaviors as that takes to run. */
static void keep_untraced(lua_State *L) {
  const int chunk = lua_gettop(L);
  lua_getfield(L, LUA_REGISTRYINDEX, "_LOADED");
  if (lua_istable(L, -1)) lua_getfield(L, -1, "jit");
  if (lua_istable(L, -1)) lua_getfield(L, -1, "off");
  if (lua_isfunction(L, -1)) {
    lua_pushvalue(L, chunk);
    lua_pushboolean(L, 1); /* with the functions in it */
    lua_call(L, 2, 0);
  }
  lua_settop(L, chunk);
}

static int get_part(lua_State *L) {
  const char *name = luaL_checkstring(L, 1);
  lua_getfield(L, lua_upvalueindex(RESULTS), name);
  if (!lua_isnil(L, -1)) return 1;
  const steer_embedded *part = *(const steer_embedded **)lua_touserdata(L, lua_upvalueindex(PARTS));
  while (part->name && strcmp(part->name, name) != 0) part++;
  if (!part->name) return luaL_error(L, "no part named '%s'", name);
  if (luaL_loadbuffer(L, part->text, strlen(part->text), lua_pushfstring(L, "=steer/%s", name)))
    return lua_error(L);
  if (LUA_VERSION_NUM == 501 && strcmp(part->folder, "compiler") == 0) keep_untraced(L);
  lua_pushvalue(L, lua_upvalueindex(SELF));
  lua_pushvalue(L, lua_upvalueindex(SHARED));
  lua_call(L, 2, 1);
  lua_pushvalue(L, -1);
  lua_setfield(L, lua_upvalueindex(RESULTS), name);
  return 1;
}

void sl_push_parts(lua_State *L, const steer_embedded *parts) {
  *(const steer_embedded **)new_userdata(L, sizeof(void *), 0) = parts;
  lua_newtable(L);
  lua_pushvalue(L, -3);
  lua_pushnil(L);
  lua_pushcclosure(L, get_part, SELF);
  lua_pushvalue(L, -1);
  lua_setupvalue(L, -2, SELF);
  lua_remove(L, -2);
}

void sl_set_part(lua_State *L, const char *name) {
  lua_getupvalue(L, -2, RESULTS);
  lua_insert(L, -2);
  lua_setfield(L, -2, name);
  lua_pop(L, 1);
}
