/* What Lua's own library lacks: a clock, sleep, and folders. */
#include "player.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static int now(lua_State *L) {
  lua_pushnumber(L, (double)SDL_GetPerformanceCounter() / (double)SDL_GetPerformanceFrequency());
  return 1;
}

static int sleep_for(lua_State *L) {
  double seconds = luaL_checknumber(L, 1);
  if (seconds > 0) SDL_Delay((Uint32)(seconds * 1000 + 0.5));
  return 0;
}

static int cores(lua_State *L) {
  lua_pushinteger(L, SDL_min(SDL_GetCPUCount(), STEER_MAX_THREADS));
  return 1;
}

static int program_folder(lua_State *L) {
  char *folder = SDL_GetBasePath();
  lua_pushstring(L, folder ? folder : "./");
  SDL_free(folder);
  return 1;
}

/* The names in a folder, or nothing if it is not one. */
static int list_folder(lua_State *L) {
  const char *path = luaL_checkstring(L, 1);
  lua_newtable(L);
  DIR *folder = opendir(path);
  if (!folder) return 0;
  int count = 0;
  for (const struct dirent *entry; (entry = readdir(folder));) {
    lua_pushstring(L, entry->d_name);
    lua_rawseti(L, -2, ++count);
  }
  closedir(folder);
  return 1;
}

/* Returns the reason if it fails. A folder that is there already is fine. */
static int make_folder(lua_State *L) {
#ifdef _WIN32
  int status = mkdir(luaL_checkstring(L, 1));
#else
  int status = mkdir(luaL_checkstring(L, 1), 0777);
#endif
  if (status == 0 || errno == EEXIST) return 0;
  lua_pushstring(L, strerror(errno));
  return 1;
}

static int on_terminal(lua_State *L) {
  lua_pushboolean(L, isatty(fileno(stderr)));
  return 1;
}

const luaL_Reg system_functions[] = {{"now", now},
                                     {"sleep", sleep_for},
                                     {"cores", cores},
                                     {"program_folder", program_folder},
                                     {"list_folder", list_folder},
                                     {"make_folder", make_folder},
                                     {"on_terminal", on_terminal},
                                     {NULL, NULL}};
