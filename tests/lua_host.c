/* Runs a Lua script with this build's module on its path, and a `host` table of things that tests need. */
#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>
#include <stdio.h>
#include <time.h>
#ifdef STEER_LINKED
#include <steer_lua.h>
#endif

static lua_Alloc plain;
static long allowed = -1;
static size_t held;

static void *allocate(void *user, void *block, size_t old_size, size_t new_size) {
  size_t had = block ? old_size : 0;
  if (new_size > had && allowed == 0) return NULL;
  if (new_size > had && allowed > 0) allowed--;
  void *result = plain(user, block, old_size, new_size);
  if (result || !new_size) held += new_size - had;
  return result;
}

/* Calls a function that may allocate only so many times, and returns as pcall does. */
static int with_allocations(lua_State *L) {
  allowed = (long)luaL_checkinteger(L, 1);
  int status = lua_pcall(L, 0, 1, 0);
  allowed = -1;
  lua_pushboolean(L, status == 0);
  lua_insert(L, -2);
  return 2;
}

/* Lua's and the worlds' together. */
static int bytes_held(lua_State *L) {
  lua_pushnumber(L, (lua_Number)held);
  return 1;
}

static int now(lua_State *L) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  lua_pushnumber(L, (lua_Number)time.tv_sec + (lua_Number)time.tv_nsec * 1e-9);
  return 1;
}

static int sleep_for(lua_State *L) {
  nanosleep(&(struct timespec){0, (long)(luaL_checknumber(L, 1) * 1e9)}, NULL);
  return 0;
}

static const char *const start =
    "host = { build = ... }\n"
    "_, host.with_allocations, host.bytes_held, host.now, host.sleep, arg = ...\n"
    "_ = nil\n"
    "package.cpath = host.build .. '/?.so;' .. package.cpath\n"
    "package.path = 'tests/?.lua;' .. package.path\n"
    "dofile(arg[0])";

int main(int count, char **arguments) {
  void *user;
  lua_State *L = luaL_newstate();
  plain = lua_getallocf(L, &user);
  held = (size_t)lua_gc(L, LUA_GCCOUNT, 0) * 1024;
  lua_setallocf(L, allocate, user);
  luaL_openlibs(L);
#ifdef STEER_LINKED
  luaL_requiref(L, "steer", luaopen_steer, 0);
#endif
  (void)luaL_loadstring(L, start);
  lua_pushstring(L, BUILD_FOLDER);
  lua_pushcfunction(L, with_allocations);
  lua_pushcfunction(L, bytes_held);
  lua_pushcfunction(L, now);
  lua_pushcfunction(L, sleep_for);
  lua_newtable(L);
  for (int i = 0; i < count; i++) {
    lua_pushstring(L, arguments[i]);
    lua_rawseti(L, -2, i - 1);
  }
  int status = lua_pcall(L, 6, 0, 0);
  if (status) (void)fprintf(stderr, "%s\n", lua_tostring(L, -1));
  lua_setallocf(L, plain, user);
  lua_close(L);
  return status != 0;
}
