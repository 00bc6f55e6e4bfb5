/* What the workbench's drawing functions share. */
#ifndef STEER_CANVAS_H
#define STEER_CANVAS_H

#include "workbench.h"

/* Memory that is kept from frame to frame. */
typedef struct Room {
  void *bytes;
  size_t size;
} Room;

/* NULL if there is no memory. What it held stays, and what is new is zero. */
void *sw_reserve(Room *room, size_t size);
/* Pushes a userdata of zeros, whose rooms `finalize` frees. */
void *sw_new_owner(lua_State *L, size_t size, lua_CFunction finalize);

enum { PASTS, BATCH, OUTLINE, CLIPPED, PIXELS, ROOMS };

typedef struct Canvas {
  Pen *pen;
  int width, height;          /* in pixels */
  double density;             /* pixels to a point, the unit of text and line widths */
  Point origin, across, down; /* pixel = origin + x * across + y * down */
  double zoom;                /* pixels to a unit of length */
  double blend;               /* how far movers are drawn from their last tick to this one */
  Room rooms[ROOMS];
} Canvas;

/* Every drawing function has it as an upvalue. */
static inline Canvas *canvas_of(lua_State *L) { return lua_touserdata(L, lua_upvalueindex(1)); }

static inline Point turned(const Canvas *canvas, double x, double y) {
  return (Point){x * canvas->across.x + y * canvas->down.x, x * canvas->across.y + y * canvas->down.y};
}

static inline Point to_pixels(const Canvas *canvas, double x, double y) {
  Point offset = turned(canvas, x, y);
  return (Point){canvas->origin.x + offset.x, canvas->origin.y + offset.y};
}

/* The corners of a box of the world that holds the canvas, and so many pixels round it. */
void sw_visible(const Canvas *canvas, double margin, Point *low, Point *high);
/* Pushes a list of the names of tags or of variables. */
void sw_push_names(lua_State *L, const char *const *names, uint32_t count);

/* A closed or open run of points in pixels, of any size and anywhere. A width of 0 fills it. */
void sw_outline(Canvas *canvas, const Point *points, int count, bool closed, double width, Color color);
void sw_dashed_edge(Canvas *canvas, const Point *points, int count, Color color);
/* The number of a circle's corners, or 0 if it is off the canvas. They are in the room OUTLINE. */
int sw_circle_corners(Canvas *canvas, Point center, double radius, const Point **corners);
void sw_circle(Canvas *canvas, Point center, double radius, double width, Color color);
/* Between two corners in the world. */
void sw_box(Canvas *canvas, Point a, Point b, Color color);

/* Whether the world's axes are the canvas's, as they are under all but some of a game's cameras. */
static inline bool is_upright(const Canvas *canvas) {
  return canvas->across.y == 0 && canvas->down.x == 0 && canvas->across.x > 0 &&
         canvas->across.x == canvas->down.y;
}

extern const luaL_Reg sw_shape_functions[], sw_mover_functions[], sw_tile_functions[],
    sw_obstacle_functions[];

#endif
