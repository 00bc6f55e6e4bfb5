/* The player in a browser: passes messages between the page and lua/browser.lua. */
#include "embedded.h"
#include "page.h"

#include <emscripten.h>
#include <stdio.h>

extern const steer_embedded steer_player_parts[];

/* At the bottom of its stack is the function that takes messages, and above that the next message so far. */
static lua_State *player;

static int now(lua_State *L) {
  lua_pushnumber(L, page_now());
  return 1;
}

static int mute(lua_State *L) {
  is_muted = lua_toboolean(L, 1);
  return 0;
}

static int post(lua_State *L) {
  for (int i = 1; i <= lua_gettop(L); i++) {
    size_t size;
    const char *bytes = lua_type(L, i) == LUA_TSTRING ? lua_tolstring(L, i, &size) : NULL;
    if (bytes)
      page_add_string(bytes, size);
    else
      page_add_number(lua_isboolean(L, i) ? lua_toboolean(L, i) : lua_tonumber(L, i));
  }
  page_post();
  return 0;
}

EMSCRIPTEN_KEEPALIVE void player_start(void);
EMSCRIPTEN_KEEPALIVE void player_add_string(const char *bytes, size_t size);
EMSCRIPTEN_KEEPALIVE void player_add_number(double number);
EMSCRIPTEN_KEEPALIVE void player_post(void);

/* An error that is not a scene's ends the player, and the page then starts another. */
static int give_up(lua_State *L) {
  const char *why = lua_isstring(L, -1) ? lua_tostring(L, -1) : "unknown error";
  page_give_up(why, strlen(why));
  return 0;
}

void player_start(void) {
  static const luaL_Reg functions[] = {
      {"now", now}, {"mute", mute}, {"post", post}, {"open_workbench", sw_open}, {NULL, NULL}};
  (void)setvbuf(stdout, NULL, _IONBF, 0);
  player = open_guarded_state();
  lua_atpanic(player, give_up);
  lua_newtable(player);
  sw_set_functions(player, (const luaL_Reg *const[]){functions, guard_functions, NULL}, 0);
  open_screen(player);
  sl_push_parts(player, steer_player_parts);
  lua_pushliteral(player, "browser");
  lua_call(player, 1, 1);
}

void player_add_string(const char *bytes, size_t size) { lua_pushlstring(player, bytes, size); }

void player_add_number(double number) { lua_pushnumber(player, number); }

void player_post(void) {
  lua_pushvalue(player, 1);
  lua_insert(player, 2);
  lua_call(player, lua_gettop(player) - 2, 0);
}
