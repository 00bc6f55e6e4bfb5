/* Making, moving and removing obstacles. */
#include "ground.h"
#include "state/tags.h"

static const steer_ground solid = {true, 1, 1};

static bool on_segment(Point a, Point b, Point point) {
  return across(from_to(a, b), from_to(a, point)) == 0 && along(from_to(point, a), from_to(point, b)) <= 0;
}

static steer_status check_polygon(steer_world *world, const Outline *outline) {
  uint32_t count = outline->count;
  if (count < 3)
    return st_fail(world, STEER_INVALID,
                   "a polygon needs at least 3 different points, got %u; for 2, make a wall",
                   (unsigned)count);
  bool flat = true;
  for (uint32_t i = 2; i < count; i++)
    flat &= across(from_to(corner_of(outline, 0), corner_of(outline, 1)),
                   from_to(corner_of(outline, 0), corner_of(outline, i))) == 0;
  if (flat) return st_fail(world, STEER_INVALID, "the polygon's points lie on one line; make a wall");
  for (uint32_t i = 0; i < count; i++) {
    Point a = corner_of(outline, i), b = corner_of(outline, i + 1);
    for (uint32_t k = 0; k < count; k++) {
      Point c = corner_of(outline, k);
      bool touches = k != i && k != (i + 1) % count && on_segment(a, b, c);
      if (touches || (k > i && segments_cross(a, b, c, corner_of(outline, k + 1))))
        return st_fail(world, STEER_INVALID,
                       "the polygon crosses itself, on the edge from (%g, %g) to (%g, %g)", a.x, a.y, b.x,
                       b.y);
    }
  }
  return STEER_OK;
}

static void note_edit(steer_world *world, uint32_t slot) {
  world->tree->saved.count = 0;
  st_map_edited(world, edit_of_shape(outline_at(world, STEER_OBSTACLE, slot)));
}

static steer_status create(steer_world *world, steer_outline given, const char *name, steer_ground ground,
                           steer_obstacle *obstacle) {
  Outline outline;
  if (given.count > STEER_MAX_POLYGON)
    return st_fail(world, STEER_INVALID, "a polygon has at most %d points", STEER_MAX_POLYGON);
  TRY(st_outline_copy(world, &given, name, &outline));
  if (given.shape == STEER_BOX && outline.count < 4) outline.loop = false; /* flat: a wall or a point */
  outline.is_area = !ground.solid, outline.speed = ground.speed, outline.cost = ground.cost;
  steer_status status = given.shape == STEER_POLYGON ? check_polygon(world, &outline) : STEER_OK;
  if (status != STEER_OK) st_release(world, &outline.points);
  TRY(status);
  uint64_t id;
  TRY(st_outline_adopt(world, STEER_OBSTACLE, &outline, &id));
  world->tree->area_count += outline.is_area, world->tree->knows_terrain &= !outline.is_area;
  st_tree_add(world, STEER_ID_INDEX(id) - 1);
  note_edit(world, STEER_ID_INDEX(id) - 1);
  if (obstacle) obstacle->id = id;
  return STEER_OK;
}

steer_status steer_circle_create(steer_world *world, steer_vec center, float radius,
                                 steer_obstacle *obstacle) {
  return create(world, (steer_outline){&center, 1, radius, STEER_CIRCLE, false}, "center", solid, obstacle);
}

steer_status steer_box_create(steer_world *world, steer_rect box, steer_obstacle *obstacle) {
  TRY(check_length(world, "w", box.width));
  TRY(check_length(world, "h", box.height));
  float right = box.x + box.width, bottom = box.y + box.height;
  steer_vec corners[] = {{box.x, box.y}, {right, box.y}, {right, bottom}, {box.x, bottom}};
  return create(world, (steer_outline){corners, 4, 0, STEER_BOX, true}, "corner", solid, obstacle);
}

steer_status steer_wall_create(steer_world *world, steer_vec a, steer_vec b, steer_obstacle *obstacle) {
  return create(world, (steer_outline){(steer_vec[]){a, b}, 2, 0, STEER_WALL, false}, "end", solid, obstacle);
}

steer_status steer_polygon_create(steer_world *world, const steer_vec *points, uint32_t count,
                                  steer_obstacle *obstacle) {
  return create(world, (steer_outline){points, count, 0, STEER_POLYGON, true}, "points", solid, obstacle);
}

steer_status steer_area_create(steer_world *world, const steer_outline *outline, float speed, float cost,
                               steer_obstacle *area) {
  const bool is_circle = outline->shape == STEER_CIRCLE;
  steer_ground ground = {false, speed, cost};
  TRY(st_check_ground(world, &ground));
  if (is_circle                     ? outline->count != 1
      : outline->shape == STEER_BOX ? outline->count != 4
                                    : outline->shape != STEER_POLYGON)
    return st_fail(world, STEER_INVALID, "an area is a circle of one point, a box of four, or a polygon");
  return create(world,
                (steer_outline){outline->points, outline->count, is_circle ? outline->radius : 0,
                                outline->shape, !is_circle},
                is_circle ? "center" : "points", ground, area);
}

steer_status steer_area_set(steer_world *world, steer_obstacle area, float speed, float cost) {
  uint32_t slot;
  steer_ground ground = {false, speed, cost};
  TRY(find_slot(world, STEER_OBSTACLE, area.id, &slot));
  TRY(st_check_ground(world, &ground));
  Outline *outline = outline_at(world, STEER_OBSTACLE, slot);
  if (!outline->is_area)
    return st_fail(world, STEER_INVALID,
                   "a solid obstacle has no 'speed' or 'cost'; make it with 'solid = false'");
  if (outline->cost != ground.cost) note_edit(world, slot);
  outline->speed = ground.speed, outline->cost = ground.cost;
  world->tree->saved.count = 0, world->tree->knows_terrain = false;
  return STEER_OK;
}

steer_status steer_obstacle_ground(steer_world *world, steer_obstacle obstacle, steer_ground *ground) {
  uint32_t slot;
  TRY(find_slot(world, STEER_OBSTACLE, obstacle.id, &slot));
  const Outline *outline = outline_at(world, STEER_OBSTACLE, slot);
  *ground = (steer_ground){!outline->is_area, outline->speed, outline->cost};
  return STEER_OK;
}

steer_status steer_obstacle_get(steer_world *world, steer_obstacle obstacle, steer_outline *outline) {
  return st_outline_get(world, STEER_OBSTACLE, obstacle.id, outline);
}

steer_status steer_obstacle_move(steer_world *world, steer_obstacle obstacle, steer_vec offset) {
  uint32_t slot;
  TRY(find_slot(world, STEER_OBSTACLE, obstacle.id, &slot));
  TRY(check_vec(world, "offset", offset));
  Outline *outline = outline_at(world, STEER_OBSTACLE, slot);
  steer_vec *points = outline->points.data;
  for (uint32_t i = 0; i < outline->count; i++) TRY(check_vec(world, "position", plus(points[i], offset)));
  if (offset.x == 0 && offset.y == 0) return STEER_OK;
  TRY(st_note_move(world, slot, offset));
  note_edit(world, slot);
  for (uint32_t i = 0; i < outline->count; i++) points[i] = plus(points[i], offset);
  note_edit(world, slot);
  st_tree_renew(world, slot);
  return STEER_OK;
}

steer_status steer_obstacle_remove(steer_world *world, steer_obstacle obstacle) {
  uint32_t slot;
  TRY(find_slot(world, STEER_OBSTACLE, obstacle.id, &slot));
  note_edit(world, slot);
  st_forget_move(world, slot);
  if (outline_at(world, STEER_OBSTACLE, slot)->is_area)
    world->tree->area_count--, world->tree->knows_terrain = false;
  st_tree_remove(world, slot);
  return st_outline_remove(world, STEER_OBSTACLE, obstacle.id);
}

steer_status steer_obstacle_set_tags(steer_world *world, steer_obstacle obstacle, const char *tags) {
  uint32_t slot;
  TRY(find_slot(world, STEER_OBSTACLE, obstacle.id, &slot));
  TRY(steer_tags_check(world, tags));
  uint32_t bits = st_add_tags(world, tags), *own = &outline_at(world, STEER_OBSTACLE, slot)->tags;
  if (bits == *own) return STEER_OK;
  note_edit(world, slot);
  *own = bits;
  world->tree->shape_tags |= bits,
      world->tree->knows_terrain &= !outline_at(world, STEER_OBSTACLE, slot)->is_area;
  note_edit(world, slot);
  st_tree_renew(world, slot);
  return STEER_OK;
}

steer_status steer_obstacle_tags(steer_world *world, steer_obstacle obstacle, steer_tag_names *tags) {
  uint32_t slot;
  TRY(find_slot(world, STEER_OBSTACLE, obstacle.id, &slot));
  st_name_tags(world, outline_at(world, STEER_OBSTACLE, slot)->tags, tags);
  return STEER_OK;
}
