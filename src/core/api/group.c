#include "mover.h"

static steer_status check_area(steer_world *world, steer_rect area) {
  TRY(check_vec(world, "area", (steer_vec){area.x, area.y}));
  TRY(check_length(world, "area width", area.width));
  TRY(check_length(world, "area height", area.height));
  return check_vec(world, "area", (steer_vec){area.x + area.width, area.y + area.height});
}

static uint32_t enlist(steer_world *world, uint32_t group_slot, Model model) {
  Group *group = group_at(world, group_slot);
  model.steering.group = group_slot + 1;
  model.steering.member = group->count;
  uint32_t slot = st_mover_spawn(world, &model);
  ((uint32_t *)group->members.data)[group->count++] = slot;
  return slot;
}

static void scatter(steer_world *world, const steer_group_def *def, Mover *mover) {
  float x = def->area.x + (float)steer_world_random(world) * def->area.width;
  float y = def->area.y + (float)steer_world_random(world) * def->area.height;
  mover->position = st_placed(world, (steer_vec){x, y});
  if (!has_direction(def->member.heading) && !has_direction(def->member.velocity))
    mover->heading = direction_of_turns((float)steer_world_random(world));
}

steer_status steer_group_create(steer_world *world, const steer_group_def *def, steer_group *id) {
  TRY(st_check_def(world, &def->member, STEER_SET_ALL));
  if (def->scatter) TRY(check_area(world, def->area));
  TRY(st_reserve_movers(world, def->count));
  uint32_t groups;
  TRY(st_reserve_things(world, STEER_GROUP, 1, &groups));
  TRY(st_reserve_variables(world, STEER_GROUP, groups));
  Buffer members = {0};
  TRY(st_reserve(world, &members, def->count * sizeof(uint32_t)));

  uint32_t slot = st_take_slot(world, STEER_GROUP);
  Group *group = group_at(world, slot);
  group->members = members;
  st_write_model(world, &group->model, &def->member, STEER_SET_ALL);
  st_begin_variables(world, STEER_GROUP, slot);
  write_variables(world, STEER_GROUP, slot, &def->member, STEER_SET_ALL);
  for (uint32_t i = 0; i < def->count; i++) {
    Model model = group->model;
    if (def->scatter) scatter(world, def, &model.mover);
    enlist(world, slot, model);
  }
  if (id) id->id = pool_id(&world->pools[STEER_GROUP], slot);
  return STEER_OK;
}

steer_status steer_group_remove(steer_world *world, steer_group id) {
  uint32_t slot;
  TRY(find_slot(world, STEER_GROUP, id.id, &slot));
  Group *group = group_at(world, slot);
  while (group->count) st_mover_remove(world, members_of(group).slots[group->count - 1]);
  st_free_slot(world, STEER_GROUP, slot);
  return STEER_OK;
}

steer_status steer_group_add(steer_world *world, steer_group id, const steer_mover_def *def, unsigned fields,
                             steer_mover *added) {
  uint32_t slot;
  TRY(find_slot(world, STEER_GROUP, id.id, &slot));
  Group *group = group_at(world, slot);
  if (def) TRY(st_check_def(world, def, fields));
  TRY(st_reserve_movers(world, 1));
  TRY(st_reserve(world, &group->members, (group->count + 1) * sizeof(uint32_t)));
  Model model = group->model;
  if (def) st_write_model(world, &model, def, fields);
  uint32_t member = enlist(world, slot, model);
  if (def) write_variables(world, STEER_MOVER, member, def, fields);
  if (added) *added = mover_id(world, member);
  return STEER_OK;
}

steer_status steer_group_adopt(steer_world *world, steer_group id, steer_mover mover) {
  uint32_t group_slot, slot;
  TRY(find_slot(world, STEER_GROUP, id.id, &group_slot));
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  Group *group = group_at(world, group_slot);
  SteeringState *steering = steering_at(world, slot);
  if (steering->group == group_slot + 1) return STEER_OK;
  TRY(st_reserve(world, &group->members, (group->count + 1) * sizeof(uint32_t)));
  st_leave_group(world, slot);
  steering->group = group_slot + 1;
  steering->member = group->count;
  steering->place = 0;
  ((uint32_t *)group->members.data)[group->count++] = slot;
  st_index_stray(world, slot);
  world->revision++;
  return STEER_OK;
}

steer_status steer_group_set(steer_world *world, steer_group id, const steer_mover_def *def,
                             unsigned fields) {
  uint32_t slot;
  TRY(find_slot(world, STEER_GROUP, id.id, &slot));
  TRY(st_check_def(world, def, fields));
  Group *group = group_at(world, slot);
  Slots members = members_of(group);
  st_write_model(world, &group->model, def, fields);
  write_variables(world, STEER_GROUP, slot, def, fields);
  for (uint32_t i = 0; i < members.count; i++) st_mover_set(world, members.slots[i], def, fields);
  return STEER_OK;
}

uint32_t steer_group_count(const steer_world *world, steer_group group) {
  return st_members_or_none(world, group).count;
}

steer_mover steer_group_member(const steer_world *world, steer_group group, uint32_t index) {
  Slots members = st_members_or_none(world, group);
  return index < members.count ? mover_id(world, members.slots[index]) : (steer_mover){0};
}

steer_status steer_group_center(steer_world *world, steer_group group, steer_vec *center) {
  Slots members;
  TRY(st_find_members(world, group, &members));
  *center = zero_vec();
  if (!members.count) return STEER_OK;
  double x = 0, y = 0;
  for (uint32_t i = 0; i < members.count; i++) {
    x += (double)mover_at(world, members.slots[i])->position.x;
    y += (double)mover_at(world, members.slots[i])->position.y;
  }
  *center = (steer_vec){(float)(x / members.count), (float)(y / members.count)};
  return STEER_OK;
}

steer_status steer_group_face(steer_world *world, steer_group group, steer_vec point) {
  Slots members;
  TRY(st_find_members(world, group, &members));
  TRY(check_vec(world, "point", point));
  for (uint32_t i = 0; i < members.count; i++) st_mover_face(world, members.slots[i], point);
  return STEER_OK;
}

steer_status steer_group_push(steer_world *world, steer_group group, steer_vec impulse) {
  Slots members;
  TRY(st_find_members(world, group, &members));
  TRY(check_vec(world, "impulse", impulse));
  for (uint32_t i = 0; i < members.count; i++) st_mover_push(world, members.slots[i], impulse);
  return STEER_OK;
}
