/* A Pen for hosts that draw triangles. It keeps a whole frame, which the host takes in one piece. */
#include "canvas.h"

#include <math.h>
#include <stdlib.h>

typedef struct Picture {
  size_t after, start; /* how many vertices it lies over; its first pixel */
  int width, height;
  Box place;
} Picture;

/* Where a polygon's side crosses the top and the bottom of a band. */
typedef struct Crossing {
  double top, bottom;
} Crossing;

enum { VERTICES, PICTURES, COLORS, CROSSINGS, MESH_ROOMS };

typedef struct Mesh {
  Pen pen;
  Room rooms[MESH_ROOMS];
  size_t counts[MESH_ROOMS];
} Mesh;

/* NULL if there is no memory, and then the shape is left out. */
static void *append(Pen *pen, int room, size_t count, size_t size) {
  Mesh *mesh = (Mesh *)pen;
  char *bytes = sw_reserve(&mesh->rooms[room], (mesh->counts[room] + count) * size);
  if (!bytes) return NULL;
  mesh->counts[room] += count;
  return bytes + (mesh->counts[room] - count) * size;
}

static Vertex vertex(double x, double y, Color color) { return (Vertex){(float)x, (float)y, color}; }

static void triangles(Pen *pen, const Vertex *vertices, int count, bool opaque) {
  (void)opaque;
  Vertex *added = append(pen, VERTICES, (size_t)count, sizeof *added);
  if (added) memcpy(added, vertices, (size_t)count * sizeof *added);
}

static void quad(Pen *pen, Vertex a, Vertex b, Vertex c, Vertex d) {
  triangles(pen, (Vertex[]){a, b, c, a, c, d}, 6, false);
}

static void boxes(Pen *pen, const Box *list, int count, Color color) {
  for (const Box *box = list; box < list + count; box++) {
    const float right = box->x + box->width, bottom = box->y + box->height;
    quad(pen, (Vertex){box->x, box->y, color}, (Vertex){right, box->y, color}, (Vertex){right, bottom, color},
         (Vertex){box->x, bottom, color});
  }
}

/* Along a line, between two distances to its side. */
static void strip(Pen *pen, Point a, Point b, double from, Color inner, double to, Color outer) {
  const double length = hypot(b.x - a.x, b.y - a.y);
  if (length == 0 || from == to) return;
  const double x = (a.y - b.y) / length, y = (b.x - a.x) / length;
  quad(pen, vertex(a.x + x * from, a.y + y * from, inner), vertex(b.x + x * from, b.y + y * from, inner),
       vertex(b.x + x * to, b.y + y * to, outer), vertex(a.x + x * to, a.y + y * to, outer));
}

/* It fades over a pixel at each side. One along an axis is put on whole pixels, so that it is sharp. */
static void line(Pen *pen, Point a, Point b, double width, Color color) {
  const double core = fmax(width - 1, 0) / 2;
  const Color clear = {color.r, color.g, color.b, 0};
  if (a.x == b.x) a.x = b.x = floor(a.x - core) + core + 0.5;
  if (a.y == b.y) a.y = b.y = floor(a.y - core) + core + 0.5;
  strip(pen, a, b, -core, color, -core - 1, clear);
  strip(pen, a, b, -core, color, core, color);
  strip(pen, a, b, core, color, core + 1, clear);
}

static void hairlines(Pen *pen, const Point *points, int count, Color color) {
  for (int i = 1; i < count; i++) strip(pen, points[i - 1], points[i], -0.5, color, 0.5, color);
}

/* It always turns one way, and goes round once. */
static bool is_convex(const Point *points, int count) {
  bool left = false, right = false;
  int reversals = 0;
  double heading = 0;
  for (int i = 0; i < count; i++) {
    const Point a = points[i], b = points[(i + 1) % count], c = points[(i + 2) % count];
    const double turn = (b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x);
    if (a.x == b.x && a.y == b.y) return false; /* which would hide a turn */
    left |= turn<-1e-6, right |= turn> 1e-6;
    reversals += heading * (b.y - a.y) < 0;
    if (b.y != a.y) heading = b.y - a.y;
  }
  return !(left && right) && reversals <= 2;
}

static int leftmost_first(const void *a, const void *b) {
  const Crossing *first = a, *second = b;
  const double gap = first->top + first->bottom - second->top - second->bottom;
  return (gap > 0) - (gap < 0);
}

/* Fills between every other side, in a band that has no corner in it. Where sides cross, it is halved. */
static void fill_band(Pen *pen, const Point *points, int count, double top, double bottom, Color color) {
  Crossing *crossings = sw_reserve(&((Mesh *)pen)->rooms[CROSSINGS], (size_t)count * sizeof *crossings);
  size_t found = 0;
  if (!crossings) return;
  for (int i = 0; i < count; i++) {
    const Point a = points[i], b = points[(i + 1) % count];
    const double from = round(a.y), to = round(b.y);
    if ((from <= top) == (to <= top)) continue;
    const double slope = (b.x - a.x) / (to - from);
    crossings[found++] = (Crossing){a.x + (top - from) * slope, a.x + (bottom - from) * slope};
  }
  qsort(crossings, found, sizeof *crossings, leftmost_first);
  for (size_t i = 1; i < found && bottom - top > 1; i++)
    if (fmax(crossings[i - 1].top - crossings[i].top, crossings[i - 1].bottom - crossings[i].bottom) > 0.5) {
      const double middle = floor((top + bottom) / 2);
      fill_band(pen, points, count, top, middle, color);
      fill_band(pen, points, count, middle, bottom, color);
      return;
    }
  for (size_t i = 1; i < found; i += 2)
    quad(pen, vertex(crossings[i - 1].top, top, color), vertex(crossings[i].top, top, color),
         vertex(crossings[i].bottom, bottom, color), vertex(crossings[i - 1].bottom, bottom, color));
}

/* The first row below `top` that has a corner. Whole rows keep the bands few, however many corners there are.
 */
static double next_row(const Point *points, int count, double top) {
  double next = HUGE_VAL;
  for (int i = 0; i < count; i++)
    if (round(points[i].y) > top) next = fmin(next, round(points[i].y));
  return next;
}

static void polygon(Pen *pen, const Point *points, int count, Color color) {
  if (is_convex(points, count)) {
    for (int i = 2; i < count; i++)
      triangles(pen,
                (Vertex[]){vertex(points[0].x, points[0].y, color),
                           vertex(points[i - 1].x, points[i - 1].y, color),
                           vertex(points[i].x, points[i].y, color)},
                3, false);
    return;
  }
  double top = next_row(points, count, -HUGE_VAL), bottom;
  while ((bottom = next_row(points, count, top)) < HUGE_VAL) {
    fill_band(pen, points, count, top, bottom, color);
    top = bottom;
  }
}

static void picture(Pen *pen, const Color *pixels, int width, int height, Box place) {
  const Mesh *mesh = (Mesh *)pen;
  const size_t count = (size_t)width * (size_t)height, start = mesh->counts[COLORS];
  Color *kept = append(pen, COLORS, count, sizeof *kept);
  Picture *added = kept ? append(pen, PICTURES, 1, sizeof *added) : NULL;
  if (!added) return;
  memcpy(kept, pixels, count * sizeof *kept);
  *added = (Picture){mesh->counts[VERTICES], start, width, height, place};
}

static Mesh *mesh_of(lua_State *L) { return lua_touserdata(L, lua_upvalueindex(1)); }

/* How many vertices and pictures there are. */
static int count(lua_State *L) {
  push_whole(L, mesh_of(L)->counts[VERTICES]);
  push_whole(L, mesh_of(L)->counts[PICTURES]);
  return 2;
}

/* To the pointer at 1, if the bytes at 2 are enough. */
static void copy_out(lua_State *L, const void *bytes, size_t size) {
  if (size && lua_islightuserdata(L, 1) && (lua_Number)size <= luaL_checknumber(L, 2))
    memcpy(lua_touserdata(L, 1), bytes, size);
}

/* pointer, size: each is two floats and four bytes of color */
static int copy_vertices(lua_State *L) {
  copy_out(L, mesh_of(L)->rooms[VERTICES].bytes, mesh_of(L)->counts[VERTICES] * sizeof(Vertex));
  return 0;
}

static const Picture *picture_at(lua_State *L, int index) {
  const size_t number = (size_t)luaL_checkinteger(L, index) - 1;
  luaL_argcheck(L, number < mesh_of(L)->counts[PICTURES], index, "no such picture");
  return (const Picture *)mesh_of(L)->rooms[PICTURES].bytes + number;
}

/* number; returns the vertices under it, its columns and rows, and its box */
static int get_picture(lua_State *L) {
  const Picture *found = picture_at(L, 1);
  const double facts[] = {(double)found->after, found->width,       found->height,      found->place.x,
                          found->place.y,       found->place.width, found->place.height};
  for (int i = 0; i < 7; i++) lua_pushnumber(L, facts[i]);
  return 7;
}

/* pointer, size, number */
static int copy_picture(lua_State *L) {
  const Picture *found = picture_at(L, 3);
  copy_out(L, (const Color *)mesh_of(L)->rooms[COLORS].bytes + found->start,
           (size_t)found->width * (size_t)found->height * sizeof(Color));
  return 0;
}

static int clear(lua_State *L) {
  memset(mesh_of(L)->counts, 0, sizeof mesh_of(L)->counts);
  return 0;
}

static int finalize(lua_State *L) {
  Mesh *mesh = lua_touserdata(L, 1);
  for (int room = 0; room < MESH_ROOMS; room++) free(mesh->rooms[room].bytes);
  *mesh = (Mesh){.pen = mesh->pen};
  return 0;
}

int sw_new_mesh(lua_State *L) {
  static const luaL_Reg functions[] = {{"count", count},         {"copy_vertices", copy_vertices},
                                       {"picture", get_picture}, {"copy_picture", copy_picture},
                                       {"clear", clear},         {NULL, NULL}};
  *(Mesh *)sw_new_owner(L, sizeof(Mesh), finalize) =
      (Mesh){.pen = {line, hairlines, polygon, boxes, triangles, picture}};
  lua_newtable(L);
  lua_pushvalue(L, -2);
  lua_setfield(L, -2, "pen");
  sw_set_functions(L, (const luaL_Reg *const[]){functions, NULL}, 1);
  return 1;
}
