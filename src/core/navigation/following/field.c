/* Flow fields: goals that keep a search of their own, which goes only as far as anyone has asked. Among many
 * goals each query is a search by itself, as one of them is near, and an edit then costs no more than it does
 * elsewhere. */
#include "follower.h"
#include "neighbors/index.h"
#include "state/tags.h"

enum { GOALS = STEER_MAX_PATH, MANY_GOALS = 33 };

/* The cell has no effect on a field, but one that was an error stays an error. */
static steer_status check_cell(steer_world *world, float cell) {
  if (cell == 0) return STEER_OK;
  TRY(check_range(world, "cell", cell, STEER_MIN_VALUE, STEER_MAX_VALUE));
  TRY(st_obstacles_prepare(world));
  Box box = world->def.size.x > 0  ? (Box){{0, 0}, world->def.size}
            : has_obstacles(world) ? st_obstacle_bounds((Walls){world, 0})
                                   : (Box){{0, 0}, {0, 0}};
  Point size = from_to(exact(box.low), exact(box.high));
  if (size.x * size.y <= (double)STEER_MAX_CELLS * (double)cell * (double)cell) return STEER_OK;
  return st_fail(world, STEER_INVALID, "a 'cell' of %g makes more than %d cells; leave it out", (double)cell,
                 STEER_MAX_CELLS);
}

static FieldCache *cache_at(const steer_world *world, uint32_t slot) {
  return (FieldCache *)world->router->fields.buffer.data + slot;
}

static void doubt_index(steer_world *world, uint32_t slot) {
  if (slot < world->router->fields.count) cache_at(world, slot)->index.checked_at = 0;
}

/* The caller owns the copy. */
static steer_status copy_goals(steer_world *world, const steer_goal *goals, uint32_t count, Field *field) {
  if (count > GOALS || (count && !goals))
    return st_fail(world, STEER_INVALID, "a flow field has from 1 to %d goals", GOALS);
  for (uint32_t i = 0, slot; i < count; i++)
    TRY(goals[i].mover.id      ? find_slot(world, STEER_MOVER, goals[i].mover.id, &slot)
        : goals[i].obstacle.id ? find_slot(world, STEER_OBSTACLE, goals[i].obstacle.id, &slot)
                               : check_vec(world, "goal", goals[i].point));
  TRY(st_reserve(world, &field->goals, count * sizeof(Goal)));
  field->goal_count = count;
  for (uint32_t i = count; i--;) {
    uint32_t mover = STEER_ID_INDEX(goals[i].mover.id),
             obstacle = mover ? 0 : STEER_ID_INDEX(goals[i].obstacle.id);
    field->def.goal = mover      ? mover_at(world, mover - 1)->position
                      : obstacle ? points_of(outline_at(world, STEER_OBSTACLE, obstacle - 1))[0]
                                 : goals[i].point;
    ((Goal *)field->goals.data)[i] =
        (Goal){obstacle ? zero_vec() : field->def.goal, obstacle, STEER_ID_INDEX(goals[i].obstacle.id >> 24)};
  }
  return STEER_OK;
}

steer_status steer_field_create(steer_world *world, const steer_field_def *given, steer_field *id) {
  Field field = {.def = {given->goal, given->cell, .clearance = given->clearance}};
  NewTags added = {0};
  TRY(st_check_tags(world, "tags", given->ignores, &added));
  TRY(st_check_tags(world, "tags", given->tags, &added));
  TRY(st_check_costs(world, given->costs, &added));
  if (given->clearance == 0)
    for (uint32_t slot = 0; slot < world->pools[STEER_MOVER].used; slot++)
      if (!(mover_at(world, slot)->flags & PINNED))
        field.def.clearance = greater(field.def.clearance, mover_at(world, slot)->radius);
  TRY(check_vec(world, "goal", given->goal));
  TRY(check_length(world, "clearance", given->clearance));
  TRY(check_cell(world, given->cell));
  TRY(st_reserve_things(world, STEER_FIELD, 1, NULL));
  TRY(copy_goals(world, given->goals, given->goal_count, &field));
  uint32_t slot = st_take_slot(world, STEER_FIELD);
  field.def.ignores = st_add_tags(world, given->ignores), field.def.tags = st_add_tags(world, given->tags);
  field.def.costs = st_add_costs(world, given->costs);
  *field_at(world, slot) = field;
  if (id) id->id = pool_id(&world->pools[STEER_FIELD], slot);
  return STEER_OK;
}

steer_status steer_field_get(steer_world *world, steer_field field, steer_field_def *def) {
  uint32_t slot;
  TRY(find_slot(world, STEER_FIELD, field.id, &slot));
  const Field *own = field_at(world, slot);
  *def = (steer_field_def){own->def.goal, own->def.cell, own->def.clearance, .goal_count = own->goal_count};
  return STEER_OK;
}

steer_status steer_field_goal(steer_world *world, steer_field field, uint32_t index, steer_goal *goal) {
  uint32_t slot;
  TRY(find_slot(world, STEER_FIELD, field.id, &slot));
  if (index >= field_at(world, slot)->goal_count)
    return st_fail(world, STEER_INVALID, "the flow field has no goal %u", (unsigned)index);
  const Goal *own = (const Goal *)field_at(world, slot)->goals.data + index;
  if (!st_goal_is_alive(world, own)) return st_removed(world, STEER_OBSTACLE);
  *goal = (steer_goal){own->point,
                       .obstacle.id =
                           own->obstacle ? pool_id(&world->pools[STEER_OBSTACLE], own->obstacle - 1) : 0};
  return STEER_OK;
}

steer_status steer_field_set_goals(steer_world *world, steer_field id, const steer_goal *goals,
                                   uint32_t count) {
  uint32_t slot;
  TRY(find_slot(world, STEER_FIELD, id.id, &slot));
  if (!count) return st_fail(world, STEER_INVALID, "a flow field has from 1 to %d goals", GOALS);
  TRY(copy_goals(world, goals, count, field_at(world, slot)));
  field_at(world, slot)->version++;
  doubt_index(world, slot);
  return STEER_OK;
}

steer_status steer_field_set_goal(steer_world *world, steer_field id, steer_vec goal) {
  uint32_t slot;
  TRY(find_slot(world, STEER_FIELD, id.id, &slot));
  TRY(check_vec(world, "goal", goal));
  Field *field = field_at(world, slot);
  field->version += field->goal_count > 0;
  field->def.goal = goal, field->goal_count = 0;
  return STEER_OK;
}

steer_status steer_field_remove(steer_world *world, steer_field field) {
  uint32_t slot;
  TRY(find_slot(world, STEER_FIELD, field.id, &slot));
  if (slot < world->router->fields.count) st_release_field_cache(world, cache_at(world, slot));
  st_free_slot(world, STEER_FIELD, slot);
  return STEER_OK;
}

/* Goals may be obstacles, so the index is checked after every edit, and after a restore. */
static steer_status find_goals(steer_world *world, const Field *field, FieldCache *cache, Goals *goals) {
  uint64_t now = world->graphs->changes + 1;
  if (!field->goal_count) {
    cache->only_goal = (Goal){.point = field->def.goal};
    *goals = st_few_goals(world, &cache->only_goal, 1);
    return STEER_OK;
  }
  if (cache->index.checked_at != now)
    TRY(st_index_goals(world, field->goals.data, field->goal_count, &cache->index));
  cache->index.checked_at = now;
  *goals = cache->index.goals;
  return STEER_OK;
}

steer_status st_field_request(steer_world *world, uint32_t slot, Request *request) {
  Field *field = field_at(world, slot);
  Sizes *sizes = &world->index->sizes;
  while (world->router->fields.count <= slot)
    TRY(append(world, &world->router->fields, &(FieldCache){0}, sizeof(FieldCache)));
  FieldCache *cache = cache_at(world, slot);
  TRY(find_goals(world, field, cache, &request->goals));
  request->graph_radius = field->def.clearance > 0 ? field->def.clearance
                          : st_size_classes(sizes) ? sizes->classes[0].most
                                                   : 0;
  request->or_nearest = false, request->tags = field->def.tags;
  if (request->goals.count >= MANY_GOALS || (request->effort && request->goals.some_move)) return STEER_OK;
  request->shared = request->effort ? &cache->for_followers : &cache->for_questions;
  request->shared_progress = request->effort ? &field->progress : NULL, request->landed_at = 0;
  return STEER_OK;
}

steer_status steer_field_sample(steer_world *world, steer_field field, steer_vec point, steer_vec *direction,
                                float *distance) {
  uint32_t slot;
  Pathfinder *finder = &world->router->finder;
  Answer answer;
  TRY(find_slot(world, STEER_FIELD, field.id, &slot));
  TRY(check_vec(world, "point", point));
  const FieldDef *def = &field_at(world, slot)->def;
  Request request = {
      .from = point, .ignores = with_costs(def->ignores, def->costs), .wanted = STEER_MAX_PATH};
  TRY(st_field_request(world, slot, &request));
  request.radius = request.graph_radius;
  TRY(st_find_route(world, finder, &request, &answer));
  *direction = zero_vec(), *distance = INFINITY;
  if (!answer.reached) return STEER_OK;
  const Waypoint *waypoints = waypoints_of(finder);
  uint32_t first = 0;
  while (first + 1 < (finder->rides.count ? rides_of(finder)->waypoint + 1 : finder->waypoints.count) &&
         length(minus(waypoints[first].place, point)) <= request.radius / 2)
    first++;
  *direction = unit(minus(waypoints[first].place, point));
  *distance = length(minus(waypoints[first].place, point)) + st_length_from(finder, first);
  return STEER_OK;
}
