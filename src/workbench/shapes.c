/* Shapes of any size and anywhere. They become polygons here, and are clipped before a Pen gets them. */
#include "canvas.h"

#include <math.h>

enum { MARGIN = 64, MOST_SIDES = 2048, DASH = 6 /* points */ };
#define FARTHEST 1e15 /* pixels: beyond this a point is drawn as if it were here */
#define FULL_TURN 6.283185307179586

/* How far inside one of the canvas's four sides a point is. */
static double inside_by(const Canvas *canvas, Point point, int side) {
  double value = side & 1 ? point.y : point.x, size = side & 1 ? canvas->height : canvas->width;
  return (side & 2 ? size - value : value) + MARGIN;
}

static Point crossing(const Canvas *canvas, Point a, Point b, int side) {
  double t = inside_by(canvas, a, side) / (inside_by(canvas, a, side) - inside_by(canvas, b, side));
  return (Point){a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t};
}

/* False if none of it is left. */
static bool clip_segment(const Canvas *canvas, Point *a, Point *b) {
  for (int side = 0; side < 4; side++) {
    const bool a_out = inside_by(canvas, *a, side) < 0, b_out = inside_by(canvas, *b, side) < 0;
    if (a_out && b_out) return false;
    if (a_out) *a = crossing(canvas, *a, *b, side);
    if (b_out) *b = crossing(canvas, *b, *a, side);
  }
  return true;
}

static void draw_segment(Canvas *canvas, Point a, Point b, double width, Color color) {
  if (clip_segment(canvas, &a, &b)) canvas->pen->line(canvas->pen, a, b, fmin(width, MARGIN), color);
}

/* The dashes run on round corners, so that the short sides of a circle get them too. */
void sw_dashed_edge(Canvas *canvas, const Point *points, int count, Color color) {
  const double dash = DASH * canvas->density;
  double phase = 0;
  for (int i = 0; i < count; i++) {
    Point a = points[i], b = points[(i + 1) % count];
    if (!clip_segment(canvas, &a, &b)) continue;
    const double length = hypot(b.x - a.x, b.y - a.y);
    for (int n = 0; length > 0 && 2 * n * dash - phase < length; n++) {
      const double from = fmax(2 * n * dash - phase, 0) / length,
                   to = fmin(((2 * n + 1) * dash - phase) / length, 1);
      if (to > from)
        draw_segment(canvas, (Point){a.x + (b.x - a.x) * from, a.y + (b.y - a.y) * from},
                     (Point){a.x + (b.x - a.x) * to, a.y + (b.y - a.y) * to}, canvas->density, color);
    }
    phase = fmod(phase + length, 2 * dash);
  }
}

static int clip_polygon(const Canvas *canvas, const Point *points, int count, int side, Point *kept) {
  int kept_count = 0;
  for (int i = 0; i < count; i++) {
    Point a = points[i], b = points[(i + 1) % count];
    const bool inside = inside_by(canvas, a, side) >= 0;
    if (inside) kept[kept_count++] = a;
    if (inside != (inside_by(canvas, b, side) >= 0)) kept[kept_count++] = crossing(canvas, a, b, side);
  }
  return kept_count;
}

static void fill_polygon(Canvas *canvas, const Point *points, int count, Color color) {
  size_t half = (size_t)count * 6 + 8; /* each side can add half as many again */
  Point *halves = sw_reserve(&canvas->rooms[CLIPPED], 2 * half * sizeof(Point));
  if (!halves) return;
  for (int side = 0; side < 4; side++) {
    count = clip_polygon(canvas, points, count, side, halves + half * (size_t)(side & 1));
    points = halves + half * (size_t)(side & 1);
  }
  if (count >= 3) canvas->pen->polygon(canvas->pen, points, count, color);
}

static bool are_finite(const Point *points, int count) {
  for (int i = 0; i < count; i++)
    if (!isfinite(points[i].x) || !isfinite(points[i].y)) return false;
  return true;
}

void sw_outline(Canvas *canvas, const Point *points, int count, bool closed, double width, Color color) {
  if (!are_finite(points, count)) return;
  if (!(width > 0)) fill_polygon(canvas, points, count, color);
  for (int i = 0; width > 0 && i + !closed < count; i++)
    draw_segment(canvas, points[i], points[(i + 1) % count], width, color);
}

int sw_circle_corners(Canvas *canvas, Point center, double radius, const Point **corners) {
  Point *points = sw_reserve(&canvas->rooms[OUTLINE], MOST_SIDES * sizeof *points);
  *corners = points;
  for (int side = 0; side < 4; side++)
    if (!(points && inside_by(canvas, center, side) + radius >= 0 && radius >= 0)) return 0;
  int sides = (int)fmin(10 + 5 * sqrt(radius), MOST_SIDES);
  /* A corner points at the canvas, so that the part of a huge circle that shows is in its place. */
  double start =
      radius > canvas->width ? atan2(canvas->height / 2.0 - center.y, canvas->width / 2.0 - center.x) : 0;
  for (int i = 0; i < sides; i++) {
    double angle = start + FULL_TURN * i / sides, x = radius * cos(angle), y = radius * sin(angle);
    Point rim = is_upright(canvas) ? (Point){x, y} : turned(canvas, x / canvas->zoom, y / canvas->zoom);
    points[i] = (Point){center.x + rim.x, center.y + rim.y};
  }
  return sides;
}

void sw_circle(Canvas *canvas, Point center, double radius, double width, Color color) {
  const Point *points;
  const int sides = sw_circle_corners(canvas, center, radius, &points);
  if (sides) sw_outline(canvas, points, sides, true, width, color);
}

static double bounded(double value) {
  return value > FARTHEST ? FARTHEST : value < -FARTHEST ? -FARTHEST : value;
}

static Point pixels_of(const Canvas *canvas, double x, double y) {
  Point point = to_pixels(canvas, x, y);
  return (Point){bounded(point.x), bounded(point.y)};
}

static float whole_pixel(double value, int size) {
  return (float)floor(fmin(fmax(value, -MARGIN), size + MARGIN));
}

void sw_box(Canvas *canvas, Point a, Point b, Color color) {
  const Point corners[] = {pixels_of(canvas, a.x, a.y), pixels_of(canvas, b.x, a.y),
                           pixels_of(canvas, b.x, b.y), pixels_of(canvas, a.x, b.y)};
  if (!is_upright(canvas) || !are_finite(corners, 4)) {
    sw_outline(canvas, corners, 4, true, 0, color);
    return;
  }
  a = corners[0], b = corners[2];
  const float left = whole_pixel(fmin(a.x, b.x), canvas->width),
              top = whole_pixel(fmin(a.y, b.y), canvas->height);
  const Box box = {left, top, whole_pixel(fmax(a.x, b.x), canvas->width) - left,
                   whole_pixel(fmax(a.y, b.y), canvas->height) - top};
  if (box.width > 0 && box.height > 0) canvas->pen->boxes(canvas->pen, &box, 1, color);
}

static Point place_at(lua_State *L, int index) {
  return (Point){luaL_checknumber(L, index), luaL_checknumber(L, index + 1)};
}

static Point point_at(lua_State *L, int index) {
  Point place = place_at(L, index);
  return pixels_of(canvas_of(L), place.x, place.y);
}

static double width_at(lua_State *L, int index) { return luaL_checknumber(L, index) * canvas_of(L)->density; }
static double length_at(lua_State *L, int index) {
  return bounded(luaL_checknumber(L, index) * canvas_of(L)->zoom);
}

/* x, y, radius, color, width */
static int circle(lua_State *L) {
  sw_circle(canvas_of(L), point_at(L, 1), length_at(L, 3), width_at(L, 5), color_at(L, 4));
  return 0;
}

/* x, y, x, y, color, width */
static int line(lua_State *L) {
  sw_outline(canvas_of(L), (Point[]){point_at(L, 1), point_at(L, 3)}, 2, false, width_at(L, 6),
             color_at(L, 5));
  return 0;
}

/* From {x, y, x, y, ...} at index 1. */
static Point *push_points(lua_State *L, int *count) {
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
  sw_outline(canvas_of(L), points, count, lua_toboolean(L, 4), width_at(L, 3), color_at(L, 2));
  return 0;
}

/* points, color, radius in world units, closed */
static int band(lua_State *L) {
  int count;
  const Point *points = push_points(L, &count);
  double radius = length_at(L, 3);
  for (int i = 0; i < count; i++) {
    Point a = points[i], b = points[(i + 1) % count];
    double scale = radius / hypot(b.x - a.x, b.y - a.y), x = (a.y - b.y) * scale, y = (b.x - a.x) * scale;
    sw_circle(canvas_of(L), a, radius, 0, color_at(L, 2));
    if (i + 1 < count || lua_toboolean(L, 4))
      sw_outline(canvas_of(L),
                 (Point[]){{a.x + x, a.y + y}, {b.x + x, b.y + y}, {b.x - x, b.y - y}, {a.x - x, a.y - y}}, 4,
                 true, 0, color_at(L, 2));
  }
  return 0;
}

/* x, y, x, y, color */
static int box(lua_State *L) {
  sw_box(canvas_of(L), place_at(L, 1), place_at(L, 3), color_at(L, 5));
  return 0;
}

/* points, color: thin and unsmoothed, which is far quicker. What stays on the canvas goes as one run. */
static int hairlines(lua_State *L) {
  int count;
  Canvas *canvas = canvas_of(L);
  Point *points = push_points(L, &count);
  const Color color = color_at(L, 2);
  if (!are_finite(points, count)) return 0;
  for (int first = 0, last = 1; last < count; last++) {
    Point a = points[last - 1], b = points[last];
    const Point end = b;
    if (!clip_segment(canvas, &a, &b)) {
      first = last;
      continue;
    }
    points[last - 1] = a, points[last] = b;
    if (last + 1 == count || b.x != end.x || b.y != end.y) {
      canvas->pen->hairlines(canvas->pen, points + first, last - first + 1, color);
      first = last, points[last] = end;
    }
  }
  return 0;
}

const luaL_Reg sw_shape_functions[] = {{"circle", circle}, {"line", line}, {"outline", outline},
                                       {"band", band},     {"box", box},   {"hairlines", hairlines},
                                       {NULL, NULL}};
