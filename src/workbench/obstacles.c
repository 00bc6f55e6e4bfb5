/* The obstacles and areas that are on the canvas. */
#include "canvas.h"

#include <math.h>

enum { WORLD = 1, PAINTER, STONE, EDGE, WALL_WIDTH = 3 };

static Point pixels_of(const Canvas *canvas, steer_vec point) {
  return to_pixels(canvas, (double)point.x, (double)point.y);
}

static steer_vec within_limits(Point place) {
  double most = (double)STEER_MAX_VALUE;
  return (steer_vec){(float)fmax(fmin(place.x, most), -most), (float)fmax(fmin(place.y, most), -most)};
}

static void draw_polygon(Canvas *canvas, const Point *points, int count, bool is_solid, Color color,
                         Color edge) {
  sw_outline(canvas, points, count, true, 0, color);
  if (is_solid)
    sw_outline(canvas, points, count, true, canvas->density, edge);
  else
    sw_dashed_edge(canvas, points, count, edge);
}

static void draw_shape(Canvas *canvas, const steer_outline *outline, bool is_solid, Color color, Color edge) {
  if (outline->shape == STEER_CIRCLE) {
    const Point *corners;
    int count = sw_circle_corners(canvas, pixels_of(canvas, outline->points[0]),
                                  (double)outline->radius * canvas->zoom, &corners);
    if (count) draw_polygon(canvas, corners, count, is_solid, color, edge);
    return;
  }
  Point *points = sw_reserve(&canvas->rooms[OUTLINE], outline->count * sizeof *points);
  if (!points) return;
  for (uint32_t i = 0; i < outline->count; i++) points[i] = pixels_of(canvas, outline->points[i]);
  if (outline->shape == STEER_WALL)
    sw_outline(canvas, points, (int)outline->count, true, WALL_WIDTH * canvas->density, color);
  else
    draw_polygon(canvas, points, (int)outline->count, is_solid, color, edge);
}

static void draw_solid(lua_State *L, steer_world *world, steer_obstacle obstacle, steer_ground ground) {
  steer_tag_names tags;
  steer_outline outline;
  if (!ground.solid) return;
  if (lua_isfunction(L, PAINTER) && steer_obstacle_tags(world, obstacle, &tags) == STEER_OK && tags.count) {
    lua_pushvalue(L, PAINTER);
    sw_push_names(L, tags.names, tags.count);
    lua_call(L, 1, 1);
  } else {
    lua_pushnil(L);
  }
  if (steer_obstacle_get(world, obstacle, &outline) == STEER_OK)
    draw_shape(canvas_of(L), &outline, true,
               color_at(L, !lua_isnil(L, -1)             ? lua_gettop(L)
                           : outline.shape == STEER_WALL ? EDGE
                                                         : STONE),
               color_at(L, EDGE));
  lua_pop(L, 1);
}

static void draw_area(lua_State *L, steer_world *world, steer_obstacle area, steer_ground ground) {
  steer_tag_names tags;
  steer_outline outline;
  if (ground.solid || steer_obstacle_tags(world, area, &tags) != STEER_OK) return;
  lua_pushvalue(L, PAINTER);
  sw_push_names(L, tags.names, tags.count);
  lua_pushnumber(L, (double)ground.speed);
  lua_pushnumber(L, (double)ground.cost);
  lua_call(L, 3, 2);
  if (steer_obstacle_get(world, area, &outline) == STEER_OK)
    draw_shape(canvas_of(L), &outline, false, color_at(L, -2), color_at(L, -1));
  lua_pop(L, 2);
}

typedef void DrawFn(lua_State *L, steer_world *world, steer_obstacle obstacle, steer_ground ground);

static int draw_those_in_view(lua_State *L, DrawFn *draw) {
  steer_world *world = steer_lua_world(L, WORLD);
  const steer_obstacle *found;
  uint32_t count;
  Point low, high;
  sw_visible(canvas_of(L), WALL_WIDTH * canvas_of(L)->density, &low, &high);
  if (!world ||
      steer_world_obstacles_in(world, within_limits(low), within_limits(high), &found, &count) != STEER_OK ||
      !count)
    return 0;
  /* A copy, as the painter may run a scene's code. */
  lua_pushlstring(L, (const char *)found, count * sizeof *found);
  const char *shown = lua_tostring(L, -1);
  for (uint32_t i = 0; i < count; i++) {
    steer_obstacle obstacle;
    steer_ground ground;
    memcpy(&obstacle, shown + i * sizeof obstacle, sizeof obstacle);
    if (steer_obstacle_ground(world, obstacle, &ground) == STEER_OK) draw(L, world, obstacle, ground);
  }
  return 0;
}

/* world, a function from tags to a color or nil, and the usual colors */
static int obstacles(lua_State *L) { return draw_those_in_view(L, draw_solid); }

/* world, and a function from tags, a speed and a cost to the colors of the inside and the edge */
static int areas(lua_State *L) { return draw_those_in_view(L, draw_area); }

const luaL_Reg sw_obstacle_functions[] = {{"obstacles", obstacles}, {"areas", areas}, {NULL, NULL}};
