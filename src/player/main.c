/* The `steer` program: gives the parts in lua/ their C functions, and runs them. */
#include "embedded.h"
#include "player.h"

#include <stdio.h>
#include <stdlib.h>

extern const steer_embedded steer_player_parts[];

static void push_host(lua_State *L) {
  static const luaL_Reg *const lists[] = {window_functions, text_functions,     capture_functions,
                                          guard_functions,  watchdog_functions, system_functions,
                                          folder_functions, identity_functions, NULL};
  lua_newtable(L);
  sw_set_functions(L, lists, 0);
  lua_newtable(L);
  for (const steer_embedded *part = steer_player_parts; part->name; part++) {
    lua_pushstring(L, part->text);
    lua_setfield(L, -2, part->name);
  }
  lua_setfield(L, -2, "sources");
  lua_pushliteral(L, INSTALLED_SCENES);
  lua_setfield(L, -2, "installed_scenes");
  lua_pushlightuserdata(L, &screen_pen);
  lua_setfield(L, -2, "pen");
  lua_pushcfunction(L, sw_open);
  lua_setfield(L, -2, "open_workbench");
}

static int run(lua_State *L) {
  char **arguments = lua_touserdata(L, 1);
  push_host(L);
  sl_push_parts(L, steer_player_parts);
  lua_pushliteral(L, "main");
  lua_call(L, 1, 1);
  lua_newtable(L);
  for (int i = 1; arguments[0] && arguments[i]; i++) {
    lua_pushstring(L, arguments[i]);
    lua_rawseti(L, -2, i);
  }
  lua_call(L, 1, 1);
  return 1;
}

#ifdef _WIN32
#include <windows.h>

static UINT code_page;

static void restore_console(void) {
  (void)fflush(NULL);
  SetConsoleOutputCP(code_page);
}

/* Paths and messages are UTF-8. The console is the shell's too, and so gets its own code page back. */
static void prepare_console(void) {
  (void)setvbuf(stderr, NULL, _IONBF,
                0); /* or errors on their way to a file or an editor wait for the exit */
  code_page = GetConsoleOutputCP();
  if (code_page && SetConsoleOutputCP(CP_UTF8)) (void)atexit(restore_console);
}
#else
static void prepare_console(void) {}
#endif

int main(int count, char **arguments) {
  (void)count;
  SDL_SetMainReady();
  prepare_console();
  lua_State *L = open_guarded_state();
  if (!L) {
    (void)fprintf(stderr, "steer: not enough memory to start\n");
    return 1;
  }
  start_watchdog();
  lua_pushcfunction(L, run);
  lua_pushlightuserdata(L, (void *)arguments);
  int status = 1;
  if (lua_pcall(L, 1, 1, 0) == 0)
    status = (int)lua_tointeger(L, -1);
  else
    (void)fprintf(stderr, "steer: %s\n", lua_isstring(L, -1) ? lua_tostring(L, -1) : "unknown error");
  stop_watchdog();
  lua_close(L);
  close_screen();
  return status;
}
