/* Lists of points: what obstacles and paths are made of. */
#ifndef STEER_OUTLINE_H
#define STEER_OUTLINE_H

#include "world.h"

static inline const steer_vec *points_of(const Outline *outline) { return outline->points.data; }
static inline Point corner_of(const Outline *outline, uint32_t index) {
  return exact(points_of(outline)[index < outline->count ? index : 0]);
}
static inline uint32_t edges_of(const Outline *outline) {
  return outline->loop || outline->count == 1 ? outline->count : outline->count - 1;
}

#if LANES == 1
static inline Box box_of_outline(const Outline *outline) {
  Box box = NO_BOX;
  for (uint32_t i = 0; i < outline->count; i++)
    box = joined(box, (Box){points_of(outline)[i], points_of(outline)[i]});
  return widened(box, outline->radius);
}
#endif

/* An edge through the point never does, so of two boxes that share it, just one holds the point. */
INLINE bool passes_right_of(Point a, Point b, Point point) {
  return (a.y > point.y) != (b.y > point.y) && across(from_to(a, b), from_to(a, point)) * (b.y - a.y) > 0;
}

bool st_outline_holds(const Outline *outline, Point point);
/* For a circle, its center. */
Point st_nearest_on_edges(const Outline *outline, Point point);
/* Twice its size over the length round it: the width of a strip, or the radius of a circle. */
double st_thickness_of(const Outline *area);

/* A checked copy without repeated points. The caller owns it until st_outline_adopt. */
steer_status st_outline_copy(steer_world *world, const steer_outline *given, const char *name,
                             Outline *outline);
/* Releases the outline if it fails. */
steer_status st_outline_adopt(steer_world *world, steer_kind kind, Outline *outline, uint64_t *id);
steer_status st_outline_get(steer_world *world, steer_kind kind, uint64_t id, steer_outline *outline);
steer_status st_outline_remove(steer_world *world, steer_kind kind, uint64_t id);

#endif
