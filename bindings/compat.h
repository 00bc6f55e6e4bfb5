/* One spelling for Lua 5.5, 5.4, 5.3, 5.1 and LuaJIT. */
#ifndef STEER_COMPAT_H
#define STEER_COMPAT_H

#include "lauxlib.h"
#include "lua.h"

#include <stdint.h>
#include <string.h>

#if LUA_VERSION_NUM >= 504
#define new_userdata lua_newuserdatauv
#else
#define new_userdata(L, size, values) lua_newuserdata(L, size)
#endif

#if LUA_VERSION_NUM >= 503
#define raw_length (size_t) lua_rawlen
#define get_user_table lua_getuservalue
#define set_user_table lua_setuservalue
#define push_whole(L, value) lua_pushinteger(L, (lua_Integer)(value))
#else
#define raw_length lua_objlen
#define get_user_table lua_getfenv
#define set_user_table lua_setfenv
#define push_whole(L, value) lua_pushnumber(L, (lua_Number)(value))
#endif

static inline int absolute(lua_State *L, int index) {
  return index < 0 && index > LUA_REGISTRYINDEX ? lua_gettop(L) + 1 + index : index;
}

#endif
