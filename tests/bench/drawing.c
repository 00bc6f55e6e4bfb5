/* Prints the milliseconds to draw 10,000 movers with the player's batch, then with an SDL2_gfx call for
 * each, on SDL's software renderer. */
#include "player.h"

#include <SDL2_gfxPrimitives.h>
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOVERS = 10000, ROUNDS = 9 };
Screen screen = {.width = 1280, .height = 720, .density = 1};

/* Takes the module, sw_open and a pen; gives a group, and a function that draws it. */
static const char *const SETUP =
    "local steer, open, pen = ... "
    "local canvas = open(steer, { pen = pen }) 'canvas' canvas.set_size(1280, 720, 1) "
    "local group = steer.world({ size = { 1280, 720 } }):group { count = 10000, radius = 5 } "
    "return group, function() canvas.movers(group, { 0x6CC4FFFF }) end";

static void draw_batch(lua_State *L) {
  lua_pushvalue(L, 2);
  lua_call(L, 0, 0);
}

static void draw_each(lua_State *L) {
  static steer_body bodies[MOVERS];
  steer_group_bodies(steer_lua_world(L, 1), steer_lua_group(L, 1), 0, MOVERS, bodies);
  for (const steer_body *body = bodies; body < bodies + MOVERS; body++) {
    float x = body->position.x, y = body->position.y, u = body->heading.x * body->radius,
          v = body->heading.y * body->radius;
    filledTrigonRGBA(screen.renderer, (Sint16)(x + u), (Sint16)(y + v), (Sint16)(x - 0.78f * u - 0.62f * v),
                     (Sint16)(y - 0.78f * v + 0.62f * u), (Sint16)(x - 0.78f * u + 0.62f * v),
                     (Sint16)(y - 0.78f * v - 0.62f * u), 0x6C, 0xC4, 0xFF, 0xFF);
  }
}

static int ascending(const void *a, const void *b) {
  return *(const double *)a < *(const double *)b ? -1 : 1;
}

int main(void) {
  lua_State *L = luaL_newstate();
  luaL_openlibs(L);
  (void)luaL_loadstring(L, SETUP);
  lua_pushcfunction(L, luaopen_steer);
  lua_call(L, 0, 1);
  lua_pushcfunction(L, sw_open);
  lua_pushlightuserdata(L, &screen_pen);
  lua_call(L, 3, 2);
  screen.surface = SDL_CreateRGBSurfaceWithFormat(0, screen.width, screen.height, 32, SDL_PIXELFORMAT_RGB888);
  screen.renderer = SDL_CreateSoftwareRenderer(screen.surface);

  double times[2][ROUNDS];
  for (int i = 0; i < 2 * ROUNDS; i++) {
    Uint64 began = SDL_GetPerformanceCounter();
    (i % 2 ? draw_each : draw_batch)(L);
    SDL_RenderFlush(screen.renderer);
    times[i % 2][i / 2] =
        (double)(SDL_GetPerformanceCounter() - began) * 1000 / (double)SDL_GetPerformanceFrequency();
  }
  for (int way = 0; way < 2; way++) {
    qsort(times[way], ROUNDS, sizeof(double), ascending);
    printf("%f\n", times[way][ROUNDS / 2]);
  }
  lua_close(L);
  return 0;
}
