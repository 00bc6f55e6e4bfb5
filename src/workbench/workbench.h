/* The workbench's C side: turns a world and shapes into what a host's Pen can draw. Its names start with sw_.
 * What to draw is decided in lua/. */
#ifndef STEER_WORKBENCH_H
#define STEER_WORKBENCH_H

#include "compat.h"
#include "steer_lua.h"

typedef struct Point {
  double x, y;
} Point;

typedef struct Color {
  uint8_t r, g, b, a;
} Color;

typedef struct Vertex {
  float x, y;
  Color color;
} Vertex;

typedef struct Box {
  float x, y, width, height;
} Box;

/* What a host draws with. All is in pixels, finite, and on or near the canvas. None of these may run Lua. */
typedef struct Pen Pen;
typedef void TrianglesFn(Pen *pen, const Vertex *vertices, int count, bool opaque);
typedef void PictureFn(Pen *pen, const Color *pixels, int width, int height, Box place);
struct Pen {
  void (*line)(Pen *pen, Point a, Point b, double width, Color color);
  void (*hairlines)(Pen *pen, const Point *points, int count, Color color); /* joined, and not smoothed */
  void (*polygon)(Pen *pen, const Point *points, int count, Color color);   /* it may cross itself */
  void (*boxes)(Pen *pen, const Box *boxes, int count, Color color);
  TrianglesFn *triangles;
  PictureFn *picture;
};

/* It draws all the rest as triangles. */
Pen sw_triangle_pen(TrianglesFn *triangles, PictureFn *picture);

/* From 0xRRGGBBAA. */
static inline Color color_at(lua_State *L, int index) {
  uint32_t bits = (uint32_t)(int64_t)luaL_checknumber(L, index);
  return (Color){(uint8_t)(bits >> 24), (uint8_t)(bits >> 16), (uint8_t)(bits >> 8), (uint8_t)bits};
}

/* Sets them in the table on top of the stack, each with the values below that as upvalues. Pops those. */
void sw_set_functions(lua_State *L, const luaL_Reg *const *lists, int upvalues);

/* Takes the `steer` table and a host (lua/host.lua), and returns a function that gives each part of a new
 * workbench by its name. */
int sw_open(lua_State *L);
/* Returns a table with a `pen` that keeps all as triangles and pictures, and the calls that read those. */
int sw_new_mesh(lua_State *L);

#endif
