/* Loads the module into several Lua states on several threads at once, and closes each with its
 * world's own threads still there. */
#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { STATES = 4, ANSWER = 200 };

static const char *const script =
    "package.cpath = '" BUILD_FOLDER "/?.so'\n"
    "local steer = require 'steer'\n"
    "for name in pairs(_G) do assert(not name:find 'steer') end\n"
    "world = steer.world { size = { 1500, 1500 }, threads = 3 }\n"
    "local birds = world:group { count = 5000 }\n"
    "for _ = 1, 10 do birds:steer(birds:separate(25) + birds:wander()) world:update(0.02) end\n"
    "return 'hash ' .. world:hash()";

static lua_State *play(char *answer) {
  lua_State *L = luaL_newstate();
  luaL_openlibs(L);
  (void)luaL_dostring(L, script);
  (void)snprintf(answer, ANSWER, "%s", lua_tostring(L, -1));
  return L;
}

static void *run(void *answer) {
  lua_close(play(answer));
  return NULL;
}

int main(void) {
  static char expected[ANSWER], answers[STATES][ANSWER];
  pthread_t threads[STATES];
  /* This state keeps the module loaded meanwhile. ThreadSanitizer cannot see the system loader's lock, and
   * would take a load on one thread and an unload on another for a race. */
  lua_State *first = play(expected);
  int wrong = strncmp(expected, "hash ", 5) != 0;
  for (int i = 0; i < STATES; i++) pthread_create(&threads[i], NULL, run, answers[i]);
  for (int i = 0; i < STATES; i++) {
    pthread_join(threads[i], NULL);
    puts(answers[i]);
    wrong |= strcmp(answers[i], expected) != 0;
  }
  lua_close(first);
  return wrong;
}
