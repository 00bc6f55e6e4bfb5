/* What lua/compiler needs to know of functions and values, in a state that may lack the `debug` library. */
#include "binding.h"

/* Pieces are kept on the stack's table at 2, since a luaL_Buffer would move the function off the top. */
static int keep_piece(lua_State *L, const void *piece, size_t size, void *count) {
  if (!size) return 0;
  lua_pushlstring(L, piece, size);
  lua_rawseti(L, 2, ++*(int *)count);
  return 0;
}

/* function; returns its bytecode as a list of strings, and its file. Nothing for a C function. */
static int dump(lua_State *L) {
  lua_Debug about;
  int count = 0;
  luaL_checktype(L, 1, LUA_TFUNCTION);
  if (lua_iscfunction(L, 1)) return 0;
  lua_settop(L, 1);
  lua_newtable(L);
  lua_pushvalue(L, 1);
#if LUA_VERSION_NUM >= 503
  lua_dump(L, keep_piece, &count, 0);
#else
  lua_dump(L, keep_piece, &count);
#endif
  lua_getinfo(L, ">S", &about);
  lua_pushstring(L, about.short_src);
  return 2;
}

/* function, index; returns the upvalue and its name */
static int upvalue(lua_State *L) {
  luaL_checktype(L, 1, LUA_TFUNCTION);
  const char *name = lua_getupvalue(L, 1, (int)lua_tointeger(L, 2));
  if (!name) return 0;
  lua_pushstring(L, name);
  return 2;
}

/* value, name; returns that field of its metatable, even of a hidden one */
static int metafield(lua_State *L) {
  if (!luaL_getmetafield(L, 1, luaL_checkstring(L, 2))) lua_pushnil(L);
  return 1;
}

#if LUA_VERSION_NUM >= 503
/* An operator that older Luas cannot parse, and its operands. */
static int arithmetic(lua_State *L) {
  static const char *const names[] = {"idiv", "band", "bor", "bxor", "shl", "shr", "bnot", NULL};
  static const int operators[] = {LUA_OPIDIV, LUA_OPBAND, LUA_OPBOR, LUA_OPBXOR,
                                  LUA_OPSHL,  LUA_OPSHR,  LUA_OPBNOT};
  int operator_ = operators[luaL_checkoption(L, 1, NULL, names)];
  lua_settop(L, operator_ == LUA_OPBNOT ? 2 : 3);
  lua_arith(L, operator_);
  return 1;
}
#else
/* function; returns its globals */
static int globals(lua_State *L) {
  lua_getfenv(L, 1);
  return 1;
}
#endif

/* The name of a class; returns its `keys`. */
static int keys(lua_State *L) {
  for (TypeId type = MOVER; type < MIX; type++)
    if (strcmp(luaL_checkstring(L, 1), sl_types[type].name) == 0) sl_push_keys(L, type);
  return 1;
}

const luaL_Reg sl_reflection_functions[] = {{"dump", dump},
                                            {"upvalue", upvalue},
                                            {"metafield", metafield},
                                            {"keys", keys},
#if LUA_VERSION_NUM >= 503
                                            {"arithmetic", arithmetic},
#else
                                            {"globals", globals},
#endif
                                            {NULL, NULL}};
