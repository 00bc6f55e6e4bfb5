/* Shapes through SDL2_gfx. That takes 16-bit coordinates and fails on large circles, so all
 * shapes become polygons here, and are clipped to the canvas first. */
#include "player.h"

#include <SDL2_gfxPrimitives.h>
#include <math.h>

enum { MARGIN = 64, MOST_SIDES = 2048, DASH = 6 /* points */ };
#define FARTHEST 1e15 /* pixels: beyond this a point is drawn as if it were here */

/* How far inside one of the canvas's four sides a point is. */
static double inside_by(Point point, int side) {
  double value = side & 1 ? point.y : point.x, size = side & 1 ? canvas.height : canvas.width;
  return (side & 2 ? size - value : value) + MARGIN;
}

static Point crossing(Point a, Point b, int side) {
  double t = inside_by(a, side) / (inside_by(a, side) - inside_by(b, side));
  return (Point){a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t};
}

static Sint16 pixel(double value) { return (Sint16)floor(fmin(fmax(value, -16000), 16000)); }

/* False if none of it is left. */
static bool clip_segment(Point *a, Point *b) {
  for (int side = 0; side < 4; side++) {
    if (inside_by(*a, side) < 0 && inside_by(*b, side) < 0) return false;
    if (inside_by(*a, side) < 0)
      *a = crossing(*a, *b, side);
    else if (inside_by(*b, side) < 0)
      *b = crossing(*b, *a, side);
  }
  return true;
}

static void draw_segment(Point a, Point b, double width, SDL_Color c) {
  if (!clip_segment(&a, &b)) return;
  double length = hypot(b.x - a.x, b.y - a.y);
  if (width < 1.5 || length == 0) {
    aalineRGBA(canvas.renderer, pixel(a.x), pixel(a.y), pixel(b.x), pixel(b.y), c.r, c.g, c.b, c.a);
    return;
  }
  /* thickLineRGBA rounds its corners so that the width varies with the slope. */
  float half = (float)(fmin(width, MARGIN) / 2 / length), x = (float)(a.y - b.y) * half,
        y = (float)(b.x - a.x) * half;
  SDL_Vertex corners[] = {{{(float)a.x + x, (float)a.y + y}, c, {0, 0}},
                          {{(float)a.x - x, (float)a.y - y}, c, {0, 0}},
                          {{(float)b.x - x, (float)b.y - y}, c, {0, 0}},
                          {{(float)b.x + x, (float)b.y + y}, c, {0, 0}}};
  SDL_SetRenderDrawBlendMode(canvas.renderer, SDL_BLENDMODE_BLEND);
  SDL_RenderGeometry(canvas.renderer, NULL, corners, 4, (const int[]){0, 1, 2, 0, 2, 3}, 6);
}

/* The dashes run on round corners, so that the short sides of a circle get them too. */
void draw_dashed_edge(const Point *points, int count, SDL_Color color) {
  const double dash = DASH * canvas.density;
  double phase = 0;
  for (int i = 0; i < count; i++) {
    Point a = points[i], b = points[(i + 1) % count];
    if (!clip_segment(&a, &b)) continue;
    const double length = hypot(b.x - a.x, b.y - a.y);
    for (int n = 0; length > 0 && 2 * n * dash - phase < length; n++) {
      const double from = fmax(2 * n * dash - phase, 0) / length,
                   to = fmin(((2 * n + 1) * dash - phase) / length, 1);
      if (to > from)
        draw_segment((Point){a.x + (b.x - a.x) * from, a.y + (b.y - a.y) * from},
                     (Point){a.x + (b.x - a.x) * to, a.y + (b.y - a.y) * to}, canvas.density, color);
    }
    phase = fmod(phase + length, 2 * dash);
  }
}

static int clip_polygon(const Point *points, int count, int side, Point *kept) {
  int kept_count = 0;
  for (int i = 0; i < count; i++) {
    Point a = points[i], b = points[(i + 1) % count];
    if (inside_by(a, side) >= 0) kept[kept_count++] = a;
    if ((inside_by(a, side) >= 0) != (inside_by(b, side) >= 0)) kept[kept_count++] = crossing(a, b, side);
  }
  return kept_count;
}

static void fill_polygon(const Point *points, int count, SDL_Color c) {
  size_t room = (size_t)count * 6 + 8; /* each side can add half as many again */
  Point *halves = SDL_malloc(room * (2 * sizeof(Point) + 2 * sizeof(Sint16)));
  if (!halves) return;
  for (int side = 0; side < 4; side++) {
    count = clip_polygon(points, count, side, halves + room * (size_t)(side & 1));
    points = halves + room * (size_t)(side & 1);
  }
  Sint16 *xs = (Sint16 *)(halves + 2 * room), *ys = xs + room;
  for (int i = 0; i < count; i++) xs[i] = pixel(points[i].x), ys[i] = pixel(points[i].y);
  if (count >= 3) filledPolygonRGBA(canvas.renderer, xs, ys, count, c.r, c.g, c.b, c.a);
  SDL_free(halves);
}

void draw_outline(const Point *points, int count, bool closed, double width, SDL_Color color) {
  for (int i = 0; i < count; i++)
    if (!isfinite(points[i].x) || !isfinite(points[i].y)) return;
  if (!(width > 0)) fill_polygon(points, count, color);
  for (int i = 0; width > 0 && i + !closed < count; i++)
    draw_segment(points[i], points[(i + 1) % count], width, color);
}

int outline_circle(Point center, double radius, const Point **corners) {
  static Point points[MOST_SIDES];
  *corners = points;
  for (int side = 0; side < 4; side++)
    if (!(inside_by(center, side) + radius >= 0 && radius >= 0)) return 0;
  int sides = (int)fmin(10 + 5 * sqrt(radius), MOST_SIDES);
  /* A corner points at the canvas, so that the part of a huge circle that shows is in its place. */
  double start =
      radius > canvas.width ? atan2(canvas.height / 2.0 - center.y, canvas.width / 2.0 - center.x) : 0;
  for (int i = 0; i < sides; i++) {
    double angle = start + 2 * M_PI * i / sides;
    points[i] = (Point){center.x + radius * cos(angle), center.y + radius * sin(angle)};
  }
  return sides;
}

void draw_circle(Point center, double radius, double width, SDL_Color color) {
  const Point *points;
  const int sides = outline_circle(center, radius, &points);
  if (sides) draw_outline(points, sides, true, width, color);
}

static double bounded(double value) {
  return value > FARTHEST ? FARTHEST : value < -FARTHEST ? -FARTHEST : value;
}

static Point point_at(lua_State *L, int index) {
  Point point = to_pixels(luaL_checknumber(L, index), luaL_checknumber(L, index + 1));
  return (Point){bounded(point.x), bounded(point.y)};
}

static double width_at(lua_State *L, int index) { return luaL_checknumber(L, index) * canvas.density; }

/* x, y, radius, color, width */
static int circle(lua_State *L) {
  draw_circle(point_at(L, 1), bounded(luaL_checknumber(L, 3) * canvas.zoom), width_at(L, 5), color_at(L, 4));
  return 0;
}

/* x, y, x, y, color, width */
static int line(lua_State *L) {
  draw_outline((Point[]){point_at(L, 1), point_at(L, 3)}, 2, false, width_at(L, 6), color_at(L, 5));
  return 0;
}

/* x, y, x, y, color: thin and unsmoothed, which is far quicker for a long one */
static int hairline(lua_State *L) {
  Point a = point_at(L, 1), b = point_at(L, 3);
  if (isnan(a.x + a.y + b.x + b.y) || !clip_segment(&a, &b)) return 0;
  use_color(color_at(L, 5));
  SDL_RenderDrawLine(canvas.renderer, pixel(a.x), pixel(a.y), pixel(b.x), pixel(b.y));
  return 0;
}

/* From {x, y, x, y, ...} at index 1. */
static const Point *push_points(lua_State *L, int *count) {
  luaL_checktype(L, 1, LUA_TTABLE);
  lua_settop(L, 4);
  *count = (int)(raw_length(L, 1) / 2);
  Point *points = new_userdata(L, (size_t)*count * sizeof *points, 0);
  for (int i = 0; i < *count; i++) {
    lua_rawgeti(L, 1, 2 * i + 1);
    lua_rawgeti(L, 1, 2 * i + 2);
    points[i] = point_at(L, -2);
    lua_pop(L, 2);
  }
  return points;
}

/* points, color, width, closed */
static int outline(lua_State *L) {
  int count;
  const Point *points = push_points(L, &count);
  draw_outline(points, count, lua_toboolean(L, 4), width_at(L, 3), color_at(L, 2));
  return 0;
}

/* points, color, radius in world units, closed */
static int band(lua_State *L) {
  int count;
  const Point *points = push_points(L, &count);
  double radius = bounded(luaL_checknumber(L, 3) * canvas.zoom);
  for (int i = 0; i < count; i++) {
    Point a = points[i], b = points[(i + 1) % count];
    double scale = radius / hypot(b.x - a.x, b.y - a.y), x = (a.y - b.y) * scale, y = (b.x - a.x) * scale;
    draw_circle(a, radius, 0, color_at(L, 2));
    if (i + 1 < count || lua_toboolean(L, 4))
      draw_outline((Point[]){{a.x + x, a.y + y}, {b.x + x, b.y + y}, {b.x - x, b.y - y}, {a.x - x, a.y - y}},
                   4, true, 0, color_at(L, 2));
  }
  return 0;
}

/* x, y, x, y, color */
static int box(lua_State *L) {
  Point a = point_at(L, 1), b = point_at(L, 3);
  SDL_Color c = color_at(L, 5);
  if (isnan(a.x + a.y + b.x + b.y)) return 0;
  int left = pixel(fmin(a.x, b.x)), top = pixel(fmin(a.y, b.y));
  use_color(c);
  SDL_RenderFillRect(canvas.renderer,
                     &(SDL_Rect){left, top, pixel(fmax(a.x, b.x)) - left, pixel(fmax(a.y, b.y)) - top});
  return 0;
}

/* points, color: thin, unsmoothed and quick, for points that are near the canvas */
static int polyline(lua_State *L) {
  int count;
  const Point *points = push_points(L, &count);
  SDL_Color c = color_at(L, 2);
  SDL_FPoint *corners = new_userdata(L, (size_t)count * sizeof *corners, 0);
  for (int i = 0; i < count; i++) corners[i] = (SDL_FPoint){pixel(points[i].x), pixel(points[i].y)};
  use_color(c);
  if (count > 1) SDL_RenderDrawLinesF(canvas.renderer, corners, count);
  return 0;
}

const luaL_Reg shape_functions[] = {{"circle", circle},     {"line", line}, {"outline", outline},
                                    {"band", band},         {"box", box},   {"polyline", polyline},
                                    {"hairline", hairline}, {NULL, NULL}};
