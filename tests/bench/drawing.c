/* Prints the milliseconds to draw 10,000 movers with the player's batch, then with an SDL2_gfx call for
 * each, on SDL's software renderer. */
#include "player.h"

#include <SDL2_gfxPrimitives.h>
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOVERS = 10000, ROUNDS = 9 };
Canvas canvas = {.width = 1280, .height = 720, .density = 1, .zoom = 1};

static void draw_batch(lua_State *L) {
  lua_pushcfunction(L, mover_functions[0].func);
  lua_pushvalue(L, 1);
  lua_pushnumber(L, 0x6CC4FFFF);
  lua_call(L, 2, 0);
}

static void draw_each(lua_State *L) {
  static steer_body bodies[MOVERS];
  steer_group_bodies(steer_lua_world(L, 1), steer_lua_group(L, 1), 0, MOVERS, bodies);
  for (const steer_body *body = bodies; body < bodies + MOVERS; body++) {
    float x = body->position.x, y = body->position.y, u = body->heading.x * body->radius,
          v = body->heading.y * body->radius;
    filledTrigonRGBA(canvas.renderer, (Sint16)(x + u), (Sint16)(y + v), (Sint16)(x - 0.78f * u - 0.62f * v),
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
  (void)luaL_loadstring(L,
                        "return (...).world({ size = { 1280, 720 } }):group { count = 10000, radius = 5 }");
  lua_pushcfunction(L, luaopen_steer);
  lua_call(L, 0, 1);
  lua_call(L, 1, 1);
  canvas.surface = SDL_CreateRGBSurfaceWithFormat(0, canvas.width, canvas.height, 32, SDL_PIXELFORMAT_RGB888);
  canvas.renderer = SDL_CreateSoftwareRenderer(canvas.surface);

  double times[2][ROUNDS];
  for (int i = 0; i < 2 * ROUNDS; i++) {
    Uint64 began = SDL_GetPerformanceCounter();
    (i % 2 ? draw_each : draw_batch)(L);
    SDL_RenderFlush(canvas.renderer);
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
