/* A Pen's lines, polygons and boxes, for hosts that draw only triangles. */
#include "workbench.h"

#include <math.h>
#include <stdlib.h>

/* Where a polygon's side crosses the top and the bottom of a band. */
typedef struct Crossing {
  double top, bottom;
} Crossing;

static Vertex vertex(double x, double y, Color color) { return (Vertex){(float)x, (float)y, color}; }

static void quad(Pen *pen, Vertex a, Vertex b, Vertex c, Vertex d) {
  pen->triangles(pen, (Vertex[]){a, b, c, a, c, d}, 6, false);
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
static void fill_band(Pen *pen, const Point *points, Crossing *crossings, int count, double top,
                      double bottom, Color color) {
  size_t found = 0;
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
      fill_band(pen, points, crossings, count, top, middle, color);
      fill_band(pen, points, crossings, count, middle, bottom, color);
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
      pen->triangles(pen,
                     (Vertex[]){vertex(points[0].x, points[0].y, color),
                                vertex(points[i - 1].x, points[i - 1].y, color),
                                vertex(points[i].x, points[i].y, color)},
                     3, false);
    return;
  }
  Crossing *crossings = malloc((size_t)count * sizeof *crossings);
  double top = next_row(points, count, -HUGE_VAL), bottom;
  while (crossings && (bottom = next_row(points, count, top)) < HUGE_VAL) {
    fill_band(pen, points, crossings, count, top, bottom, color);
    top = bottom;
  }
  free(crossings);
}

Pen sw_triangle_pen(TrianglesFn *triangles, PictureFn *picture) {
  return (Pen){line, hairlines, polygon, boxes, triangles, picture};
}
