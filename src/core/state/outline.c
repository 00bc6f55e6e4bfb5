#include "outline.h"

static bool same(steer_vec a, steer_vec b) { return a.x == b.x && a.y == b.y; }

steer_status st_outline_copy(steer_world *world, const steer_outline *given, const char *name,
                             Outline *outline) {
  TRY(check_length(world, "radius", given->radius));
  for (uint32_t i = 0; i < given->count; i++) TRY(check_vec(world, name, given->points[i]));
  *outline =
      (Outline){.shape = given->shape, .loop = given->loop, .radius = given->radius, .speed = 1, .cost = 1};
  TRY(st_reserve(world, &outline->points, given->count * sizeof(steer_vec)));
  steer_vec *points = outline->points.data;
  for (uint32_t i = 0; i < given->count; i++)
    if (!i || !same(given->points[i], given->points[i - 1])) points[outline->count++] = given->points[i];
  if (outline->loop && outline->count > 1 && same(points[0], points[outline->count - 1])) outline->count--;
  return STEER_OK;
}

steer_status st_outline_adopt(steer_world *world, steer_kind kind, Outline *outline, uint64_t *id) {
  steer_status status = st_reserve_things(world, kind, 1, NULL);
  if (status != STEER_OK) {
    st_release(world, &outline->points);
    return status;
  }
  uint32_t slot = st_take_slot(world, kind);
  *outline_at(world, kind, slot) = *outline;
  if (id) *id = pool_id(&world->pools[kind], slot);
  return STEER_OK;
}

steer_status st_outline_get(steer_world *world, steer_kind kind, uint64_t id, steer_outline *outline) {
  uint32_t slot;
  TRY(find_slot(world, kind, id, &slot));
  const Outline *own = outline_at(world, kind, slot);
  *outline =
      (steer_outline){points_of(own), own->count, own->radius, (steer_shape)own->shape, own->loop != 0};
  return STEER_OK;
}

steer_status st_outline_remove(steer_world *world, steer_kind kind, uint64_t id) {
  uint32_t slot;
  TRY(find_slot(world, kind, id, &slot));
  st_free_slot(world, kind, slot);
  return STEER_OK;
}

bool st_outline_holds(const Outline *outline, Point point) {
  bool inside = false;
  if (!outline->loop) return distance_between(corner_of(outline, 0), point) < (double)outline->radius;
  for (uint32_t i = 0; i < outline->count; i++)
    inside ^= passes_right_of(corner_of(outline, i), corner_of(outline, i + 1), point);
  return inside;
}

double st_thickness_of(const Outline *area) {
  double size = 0, round = 0;
  for (uint32_t i = 0; area->loop && i < area->count; i++) {
    size += across(from_to(corner_of(area, 0), corner_of(area, i)),
                   from_to(corner_of(area, 0), corner_of(area, i + 1)));
    round += distance_between(corner_of(area, i), corner_of(area, i + 1));
  }
  return round > 0 ? fabs(size) / round : (double)area->radius;
}

Point st_nearest_on_edges(const Outline *outline, Point point) {
  Point nearest = corner_of(outline, 0);
  for (uint32_t i = 0; i < edges_of(outline); i++) {
    Point on_edge = nearest_on_segment(corner_of(outline, i), corner_of(outline, i + 1), point);
    if (distance_between(on_edge, point) < distance_between(nearest, point)) nearest = on_edge;
  }
  return nearest;
}

/* As deep as the radius, if the area is wide enough. Past a corner that leads outside, so it turns. */
static Point place_inside(const Outline *outline, Point point, double radius) {
  enum { HALVINGS = 6, TURNS = 8 };
  const Point nearest = st_nearest_on_edges(outline, point);
  if (!outline->loop) {
    double reach = most((double)outline->radius - radius, (double)outline->radius / 2);
    return step(nearest, normalized(from_to(nearest, point)), least(reach, distance_between(nearest, point)));
  }
  Point inward = normalized(from_to(point, nearest));
  if (st_outline_holds(outline, point)) {
    if (distance_between(point, nearest) >= radius) return point;
    inward = times(inward, -1);
  }
  if (along(inward, inward) == 0) inward = (Point){1, 0};
  for (int tries = 0; tries < HALVINGS * TURNS; tries++) {
    const steer_vec way = turned(inexact(inward), direction_of_turns((float)(tries % TURNS) / TURNS));
    const Point place = step(nearest, exact(way), radius);
    if (st_outline_holds(outline, place) &&
        distance_between(place, st_nearest_on_edges(outline, place)) > radius / 2)
      return place;
    if (tries % TURNS == TURNS - 1) radius /= 2;
  }
  return nearest;
}

steer_vec st_touching_place(const Outline *outline, steer_vec from, float radius) {
  const Point point = exact(from);
  if (outline->is_area)
    return storable(place_inside(outline, point, most((double)radius, 64 * skin_at(point))));
  const Point nearest = st_nearest_on_edges(outline, point);
  double gap = (double)outline->radius + (double)radius;
  return distance_between(nearest, point) <= gap
             ? from
             : storable(step(nearest, normalized(from_to(nearest, point)), gap));
}
