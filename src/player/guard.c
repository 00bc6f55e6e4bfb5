/* Scene code runs only inside coroutines, so `enter` and `leave` round each resume tell when, and in which
 * thread. Once time is up, a hook raises at every instruction, so that no pcall can hold it. */
#include "guard.h"

#include <lualib.h>
#include <math.h>

enum { DEEPEST = 256 };
enum { HEALTHY, TOO_LONG, QUITTING };

Watched watched;

static struct {
  lua_Alloc allocate;
  void *allocate_user;
  size_t used, most_bytes, asked_bytes;
  lua_State *threads[DEEPEST];
  int depth;
  atomic_int verdict;
} guard;

static void *allocate(void *user, void *block, size_t old_size, size_t new_size) {
  (void)user;
  size_t had = block ? old_size : 0;
  if (guard.depth && guard.most_bytes && new_size > had && guard.used + (new_size - had) > guard.most_bytes)
    return NULL;
  void *result = guard.allocate(guard.allocate_user, block, old_size, new_size);
  if (result || !new_size) guard.used += new_size - had;
  return result;
}

void push_verdict(lua_State *L) {
  if (guard.verdict == QUITTING)
    lua_pushliteral(L, "interrupted");
  else
    lua_pushfstring(L, "the script ran for over %d ms at once: an endless loop?%s", (int)watched.most_ms,
                    time_limit_advice);
}

static void stop_script(lua_State *L, lua_Debug *event) {
  if (guard.verdict == HEALTHY) {
    lua_sethook(L, NULL, 0, 0);
    return;
  }
  /* LuaJIT has one hook for all threads, and the player's own code must get through. */
  if (L != watched.running || !lua_getinfo(L, "Sl", event) || strcmp(event->source, "=steer/limits") == 0)
    return;
  lua_pushfstring(L, "%s:%d: ", event->short_src, event->currentline);
  push_verdict(L);
  lua_concat(L, 2);
  lua_error(L);
}

/* lua_sethook is the one call that Lua allows in a signal handler. */
void stop_scene(void) {
  lua_State *running = watched.running;
  if (!running) return;
  guard.verdict = watched.quit ? QUITTING : TOO_LONG;
  lua_sethook(running, stop_script, LUA_MASKCOUNT, 1);
}

static int open_libraries(lua_State *L) {
  luaL_openlibs(L);
  lua_getglobal(L, "package");
  lua_getfield(L, -1, "preload");
  lua_pushcfunction(L, luaopen_steer);
  lua_setfield(L, -2, "steer");
  return 0;
}

lua_State *open_guarded_state(void) {
  lua_State *L = luaL_newstate();
  if (!L) return NULL;
  guard.allocate = lua_getallocf(L, &guard.allocate_user);
  guard.used = (size_t)(lua_gc(L, LUA_GCCOUNT, 0) + 1) * 1024;
  lua_setallocf(L, allocate, NULL);
  lua_pushcfunction(L, open_libraries);
  if (lua_pcall(L, 0, 0, 0) == 0) return L;
  lua_close(L);
  return NULL;
}

static int set_limits(lua_State *L) {
  watched.most_ms = (int)ceil(luaL_checknumber(L, 1) * 1000);
  guard.most_bytes = guard.asked_bytes = (size_t)luaL_checknumber(L, 2);
  return 0;
}

/* What filled memory may be held in `state`; the fix still needs room to load and to let go of it. */
static int make_room(lua_State *L) {
  (void)L;
  const size_t wanted = guard.used + guard.asked_bytes / 8;
  if (guard.asked_bytes) guard.most_bytes = wanted > guard.asked_bytes ? wanted : guard.asked_bytes;
  return 0;
}

static void go_to_depth(int depth) {
  guard.depth = depth;
  watchdog_follow(depth ? guard.threads[depth - 1] : NULL, guard.verdict != HEALTHY);
  if (!depth)
    guard.verdict = HEALTHY;
  else if (guard.verdict != HEALTHY)
    stop_scene();
}

static int enter(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTHREAD);
  if (guard.depth == DEEPEST) return luaL_error(L, "coroutines are nested too deep");
  if (!guard.depth) watched.calls++;
  guard.threads[guard.depth] = lua_tothread(L, 1);
  go_to_depth(guard.depth + 1);
  return 0;
}

/* Returns its arguments after the first, which is the depth to go back to. */
static int leave(lua_State *L) {
  go_to_depth((int)lua_tointeger(L, 1));
  return lua_gettop(L) - 1;
}

static int depth(lua_State *L) {
  lua_pushinteger(L, guard.depth);
  return 1;
}

static int stopping(lua_State *L) {
  lua_pushboolean(L, guard.verdict != HEALTHY);
  return 1;
}

const luaL_Reg guard_functions[] = {
    {"set_limits", set_limits}, {"make_room", make_room}, {"enter", enter}, {"leave", leave},
    {"depth", depth},           {"stopping", stopping},   {NULL, NULL}};
