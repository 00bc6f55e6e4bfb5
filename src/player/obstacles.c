/* The obstacles that are on the canvas. */
#include "player.h"

#include <math.h>

enum { WORLD = 1, PAINTER, STONE, EDGE, WALL_WIDTH = 3 };

static Point pixels_of(steer_vec point) { return to_pixels((double)point.x, (double)point.y); }

/* The point of the world at a pixel. */
static steer_vec place_at(double x, double y) {
  double most = (double)STEER_MAX_VALUE;
  return (steer_vec){(float)fmax(fmin((x - canvas.origin.x) / canvas.zoom, most), -most),
                     (float)fmax(fmin((y - canvas.origin.y) / canvas.zoom, most), -most)};
}

/* Pushes the painter's color for an obstacle's tags, or nil. */
static void push_color(lua_State *L, steer_world *world, steer_obstacle obstacle) {
  steer_tag_names tags;
  lua_pushnil(L);
  if (!lua_isfunction(L, PAINTER) || steer_obstacle_tags(world, obstacle, &tags) != STEER_OK || !tags.count)
    return;
  lua_pop(L, 1);
  lua_pushvalue(L, PAINTER);
  lua_newtable(L);
  for (uint32_t i = 0; i < tags.count; i++) {
    lua_pushstring(L, tags.names[i]);
    lua_rawseti(L, -2, (int)i + 1);
  }
  lua_call(L, 1, 1);
}

static void draw_shape(const steer_outline *outline, SDL_Color color, SDL_Color edge) {
  if (outline->shape == STEER_CIRCLE) {
    draw_circle(pixels_of(outline->points[0]), (double)outline->radius * canvas.zoom, 0, color);
    draw_circle(pixels_of(outline->points[0]), (double)outline->radius * canvas.zoom, canvas.density, edge);
    return;
  }
  Point *points = SDL_malloc(outline->count * sizeof *points);
  if (!points) return;
  for (uint32_t i = 0; i < outline->count; i++) points[i] = pixels_of(outline->points[i]);
  draw_outline(points, (int)outline->count, true,
               outline->shape == STEER_WALL ? WALL_WIDTH * canvas.density : 0, color);
  if (outline->shape != STEER_WALL) draw_outline(points, (int)outline->count, true, canvas.density, edge);
  SDL_free(points);
}

/* world, a function from tags to a color or nil, and the usual colors */
static int obstacles(lua_State *L) {
  steer_world *world = steer_lua_world(L, WORLD);
  const steer_obstacle *found;
  uint32_t count;
  double margin = WALL_WIDTH * canvas.density;
  if (!world ||
      steer_world_obstacles_in(world, place_at(-margin, -margin),
                               place_at(canvas.width + margin, canvas.height + margin), &found,
                               &count) != STEER_OK ||
      !count)
    return 0;
  /* A copy, as the painter may run a scene's code. */
  lua_pushlstring(L, (const char *)found, count * sizeof *found);
  const char *shown = lua_tostring(L, -1);
  for (uint32_t i = 0; i < count; i++) {
    steer_outline outline;
    steer_obstacle obstacle;
    memcpy(&obstacle, shown + i * sizeof obstacle, sizeof obstacle);
    push_color(L, world, obstacle);
    if (steer_obstacle_get(world, obstacle, &outline) == STEER_OK)
      draw_shape(&outline,
                 color_at(L, !lua_isnil(L, -1)             ? lua_gettop(L)
                             : outline.shape == STEER_WALL ? EDGE
                                                           : STONE),
                 color_at(L, EDGE));
    lua_pop(L, 1);
  }
  return 0;
}

const luaL_Reg obstacle_functions[] = {{"obstacles", obstacles}, {NULL, NULL}};
