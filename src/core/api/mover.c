#include "mover.h"

#include "navigation/following/route.h"
#include "state/costs.h"

steer_mover_def steer_default_mover(void) {
  return (steer_mover_def){.max_speed = 120,
                           .max_force = 480,
                           .mass = 1,
                           .radius = 8,
                           .reaction_time = 0.1f,
                           .max_turn_rate = INFINITY};
}

static const char *tags_in(const steer_mover_def *def, unsigned fields) {
  return fields & STEER_SET_TAGS ? def->tags : NULL;
}
static const char *ignores_in(const steer_mover_def *def, unsigned fields) {
  return fields & STEER_SET_IGNORES ? def->ignores : NULL;
}
static bool sets_traits(const steer_world *world, const steer_mover_def *def, unsigned fields) {
  return tags_in(def, fields) || ignores_in(def, fields) ||
         (fields & STEER_SET_COSTS && (def->costs.count || world->has_traits)) ||
         (fields & STEER_SET_PRIORITY && (def->priority != 0 || world->has_traits));
}

static steer_status check_traits(steer_world *world, const steer_mover_def *def, unsigned fields) {
  NewTags added = {0};
  TRY(st_check_tags(world, "tags", tags_in(def, fields), &added));
  TRY(st_check_tags(world, "ignores", ignores_in(def, fields), &added));
  if (fields & STEER_SET_COSTS) TRY(st_check_costs(world, def->costs, &added));
  return st_reserve_traits(world, world->pools[STEER_MOVER].used);
}

steer_status st_check_def(steer_world *world, const steer_mover_def *def, unsigned fields) {
  steer_vec position = {fields & STEER_SET_X ? def->position.x : 0,
                        fields & STEER_SET_Y ? def->position.y : 0};
  TRY(check_vec(world, "position", position));
  if (fields & STEER_SET_VELOCITY) TRY(check_vec(world, "velocity", def->velocity));
  if (fields & STEER_SET_HEADING) TRY(check_vec(world, "heading", def->heading));
  if (fields & STEER_SET_MAX_SPEED) TRY(check_length(world, "max_speed", def->max_speed));
  if (fields & STEER_SET_MAX_FORCE) TRY(check_length(world, "max_force", def->max_force));
  if (fields & STEER_SET_MASS) TRY(check_range(world, "mass", def->mass, STEER_MIN_VALUE, STEER_MAX_VALUE));
  if (fields & STEER_SET_RADIUS) TRY(check_length(world, "radius", def->radius));
  if (fields & STEER_SET_REACTION_TIME) TRY(check_length(world, "reaction_time", def->reaction_time));
  if (fields & STEER_SET_MAX_TURN_RATE)
    TRY(check_range(world, "max_turn_rate", def->max_turn_rate, 0, INFINITY));
  if (fields & STEER_SET_PRIORITY)
    TRY(check_range(world, "priority", def->priority, -STEER_MAX_VALUE, STEER_MAX_VALUE));
  if (sets_traits(world, def, fields)) TRY(check_traits(world, def, fields));
  if (fields & STEER_SET_VARIABLES) TRY(st_check_values(world, def->variables, def->variable_count));
  if (!(fields & STEER_SET_TARGET) || !def->has_target) return STEER_OK;
  if (def->target_obstacle.id)
    return steer_world_has(world, STEER_OBSTACLE, def->target_obstacle.id)
               ? STEER_OK
               : st_fail(world, STEER_REMOVED,
                         "'target' is an obstacle that was removed; check 'alive' first");
  if (!def->target.mover.id) return check_vec(world, "target", def->target.position);
  if (steer_world_has(world, STEER_MOVER, def->target.mover.id)) return STEER_OK;
  return st_fail(world, STEER_REMOVED, "'target' is a mover that was removed; check 'alive' first");
}

static void set_flag(Mover *mover, uint32_t flag, bool on) {
  mover->flags = on ? mover->flags | flag : mover->flags & ~flag;
}

static void write_target(Mover *mover, SteeringState *steering, const steer_mover_def *def) {
  const uint64_t id = !def->has_target          ? 0
                      : def->target_obstacle.id ? def->target_obstacle.id
                                                : def->target.mover.id;
  const uint32_t index = STEER_ID_INDEX(id) | (id && def->target_obstacle.id ? OBSTACLE_TARGET : 0);
  steer_vec point = def->has_target && !id ? def->target.position : zero_vec();
  bool same = def->has_target == ((mover->flags & HAS_TARGET) != 0) && index == steering->target_index &&
              STEER_ID_INDEX(id >> 24) == steering->target_generation && point.x == steering->target.x &&
              point.y == steering->target.y;
  if (!same) set_flag(mover, ARRIVED | ROUTED | WAS_ROUTED, false);
  set_flag(mover, HAS_TARGET, def->has_target);
  steering->target = point;
  steering->target_index = index;
  steering->target_generation = STEER_ID_INDEX(id >> 24);
}

static void write_position(const steer_world *world, Mover *mover, SteeringState *steering,
                           steer_vec position) {
  position = st_placed(world, position);
  steer_vec jump = offset_between(world, mover->position, position);
  mover->position = position;
  /* A host's physics writes small steps every tick; only a real jump makes the mover start afresh. */
  if (length(jump) <= mover->radius + mover->max_speed * 0.25f) return;
  set_flag(mover, WAS(SIGNALS) | ARRIVED | SETTLED | WAS_ROUTED | IN_CROWD, false);
  steering->path = 0;
}

static void write_def(const steer_world *world, Mover *mover, SteeringState *steering,
                      const steer_mover_def *def, unsigned fields) {
  if (fields & STEER_SET_POSITION)
    write_position(world, mover, steering,
                   (steer_vec){fields & STEER_SET_X ? def->position.x : mover->position.x,
                               fields & STEER_SET_Y ? def->position.y : mover->position.y});
  if (fields & STEER_SET_MAX_SPEED) mover->max_speed = def->max_speed;
  if (fields & STEER_SET_MAX_FORCE) mover->max_force = def->max_force;
  if (fields & STEER_SET_MASS) mover->mass = def->mass;
  if (fields & STEER_SET_RADIUS) mover->radius = def->radius;
  if (fields & STEER_SET_REACTION_TIME) mover->reaction_time = def->reaction_time;
  if (fields & STEER_SET_WHEELED) set_flag(mover, WHEELED, def->wheeled);
  if (fields & STEER_SET_SOLID) set_flag(mover, SOLID, def->solid);
  if (fields & STEER_SET_PINNED) set_flag(mover, PINNED, def->pinned);
  /* Nothing would bring its place in a crowd up to date. */
  if ((mover->flags & (SOLID | PINNED)) != SOLID) set_flag(mover, IN_CROWD, false);
  if (fields & STEER_SET_UNPUSHABLE) set_flag(mover, UNPUSHABLE, def->unpushable);
  if (fields & STEER_SET_TARGET) write_target(mover, steering, def);
  if (fields & STEER_SET_MAX_TURN_RATE) {
    set_flag(mover, TURN_LIMITED, def->max_turn_rate <= STEER_MAX_VALUE);
    steering->max_turn_rate = mover->flags & TURN_LIMITED ? def->max_turn_rate : 0;
  }
  if (fields & STEER_SET_VELOCITY) {
    mover->velocity = def->velocity;
    mover->heading = unit_or(def->velocity, mover->heading);
  }
  if (fields & STEER_SET_HEADING) mover->heading = unit_or(def->heading, mover->heading);
  if (!has_direction(mover->heading)) mover->heading = (steer_vec){1, 0};
}

static Traits with_def(steer_world *world, Traits traits, const steer_mover_def *def, unsigned fields) {
  st_begin_traits(world);
  if (tags_in(def, fields)) traits.tags = st_add_tags(world, def->tags);
  if (ignores_in(def, fields)) traits.ignores = st_add_tags(world, def->ignores);
  if (fields & STEER_SET_PRIORITY) traits.priority = def->priority;
  if (fields & STEER_SET_COSTS) traits.costs = st_add_costs(world, def->costs);
  return traits;
}

void st_write_model(steer_world *world, Model *model, const steer_mover_def *def, unsigned fields) {
  write_def(world, &model->mover, &model->steering, def, fields);
  if (sets_traits(world, def, fields)) model->traits = with_def(world, model->traits, def, fields);
}

void st_mover_set(steer_world *world, uint32_t slot, const steer_mover_def *def, unsigned fields) {
  Mover *mover = mover_at(world, slot);
  Mover before = *mover;
  write_def(world, mover, steering_at(world, slot), def, fields);
  if (sets_traits(world, def, fields))
    st_set_traits(world, slot, with_def(world, traits_of(world, slot), def, fields));
  write_variables(world, STEER_MOVER, slot, def, fields);
  if (fields & (STEER_SET_RADIUS | STEER_SET_SOLID)) {
    st_sizes_add(&world->index->sizes, mover);
    st_sizes_drop(&world->index->sizes, &before);
  }
  if (mover->radius != before.radius)
    st_index_stray(world, slot);
  else if (fields &
           (STEER_SET_POSITION | STEER_SET_VELOCITY | STEER_SET_HEADING | STEER_SET_SOLID | STEER_SET_PINNED))
    st_index_moved(world, slot, before.position);
}

steer_status st_reserve_movers(steer_world *world, uint32_t more) {
  uint32_t slots;
  TRY(st_reserve_things(world, STEER_MOVER, more, &slots));
  if (world->traits.size) TRY(st_reserve_traits(world, slots));
  if (world->has_routes) TRY(st_reserve_routes(world, slots));
  if (world->has_crowd) TRY(st_reserve(world, &world->crowd, slots * sizeof(CrowdState)));
  if (world->intents.size) TRY(st_reserve_intents(world, slots));
  TRY(st_reserve_variables(world, STEER_MOVER, slots));
  return st_reserve(world, &world->steering, slots * sizeof(SteeringState));
}

uint32_t st_mover_spawn(steer_world *world, const Model *model) {
  uint32_t slot = st_take_slot(world, STEER_MOVER);
  uint32_t seed = scrambled((uint32_t)world->def.seed ^ scrambled((uint32_t)(world->def.seed >> 32)));
  uint32_t generation = pool_slots(&world->pools[STEER_MOVER])[slot].generation;
  *mover_at(world, slot) = model->mover;
  *steering_at(world, slot) = model->steering;
  mover_at(world, slot)->flags |= ALIVE;
  steering_at(world, slot)->stream = scrambled(scrambled(seed + generation) + slot);
  for (uint32_t n = 0; world->has_routes && n <= world->side_routes; n++)
    *nth_route(world, slot, n) = (Route){0}, *nth_corridor(world, slot, n) = (Corridor){0};
  if (world->intents.size) *intent_at(world, slot) = (Intent){0};
  if (world->has_crowd) *crowd_at(world, slot) = (CrowdState){0};
  st_begin_variables(world, STEER_MOVER, slot);
  world->listed = 0;
  st_sizes_add(&world->index->sizes, &model->mover);
  if (world->has_traits) *traits_at(world, slot) = (Traits){0};
  st_set_traits(world, slot, model->traits);
  st_index_stray(world, slot);
  return slot;
}

steer_status steer_mover_create(steer_world *world, const steer_mover_def *def, steer_mover *id) {
  TRY(st_check_def(world, def, STEER_SET_ALL));
  TRY(st_reserve_movers(world, 1));
  Model model = {0};
  st_write_model(world, &model, def, STEER_SET_ALL);
  uint32_t slot = st_mover_spawn(world, &model);
  write_variables(world, STEER_MOVER, slot, def, STEER_SET_ALL);
  if (id) *id = mover_id(world, slot);
  return STEER_OK;
}

void st_leave_group(steer_world *world, uint32_t slot) {
  const SteeringState *steering = steering_at(world, slot);
  if (!steering->group) return;
  Group *group = group_at(world, steering->group - 1);
  uint32_t *members = group->members.data, last = members[--group->count];
  members[steering->member] = last;
  steering_at(world, last)->member = steering->member;
}

void st_mover_remove(steer_world *world, uint32_t slot) {
  st_leave_group(world, slot);
  *steering_at(world, slot) = (SteeringState){0};
  if (traits_of(world, slot).ride) link_of(world, traits_at(world, slot)->ride)->riders--;
  if (world->has_traits) *traits_at(world, slot) = (Traits){0};
  st_sizes_drop(&world->index->sizes, mover_at(world, slot));
  st_free_slot(world, STEER_MOVER, slot);
  world->listed = 0;
  world->index->version++;
}

steer_status steer_mover_remove(steer_world *world, steer_mover mover) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  st_mover_remove(world, slot);
  return STEER_OK;
}

steer_status steer_mover_get(steer_world *world, steer_mover id, steer_mover_state *state) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, id.id, &slot));
  const Mover *mover = mover_at(world, slot);
  const SteeringState *steering = steering_at(world, slot);
  steer_mover_def *def = &state->def;
  *def = (steer_mover_def){.position = mover->position,
                           .velocity = mover->velocity,
                           .heading = mover->heading,
                           .max_speed = mover->max_speed,
                           .max_force = mover->max_force,
                           .mass = mover->mass,
                           .radius = mover->radius,
                           .reaction_time = mover->reaction_time,
                           .max_turn_rate = mover->flags & TURN_LIMITED ? steering->max_turn_rate : INFINITY,
                           .wheeled = mover->flags & WHEELED,
                           .solid = mover->flags & SOLID,
                           .pinned = mover->flags & PINNED,
                           .unpushable = mover->flags & UNPUSHABLE,
                           .priority = traits_of(world, slot).priority};
  def->has_target = own_target(world, slot, &def->target.position);
  if (def->has_target && steering->target_index & OBSTACLE_TARGET)
    def->target_obstacle.id = pool_id(&world->pools[STEER_OBSTACLE], target_obstacle(world, steering));
  else if (def->has_target && steering->target_index)
    def->target.mover = mover_id(world, steering->target_index - 1);
  const uint32_t ride = traits_of(world, slot).ride;
  state->link.id = ride ? pool_id(&world->pools[STEER_LINK], slot_of_end(ride)) : 0;
  state->force = mover->force;
  state->group.id = steering->group ? pool_id(&world->pools[STEER_GROUP], steering->group - 1) : 0;
  state->arrived = has_arrived(mover, is_routed(mover) ? route_at(world, slot) : NULL);
  return STEER_OK;
}

steer_status steer_mover_set(steer_world *world, steer_mover mover, const steer_mover_def *def,
                             unsigned fields) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  TRY(st_check_def(world, def, fields));
  st_mover_set(world, slot, def, fields);
  return STEER_OK;
}

steer_status steer_mover_steer(steer_world *world, steer_mover id, steer_vec force) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, id.id, &slot));
  TRY(check_range(world, "force", force.x, -FORCE_LIMIT, FORCE_LIMIT));
  TRY(check_range(world, "force", force.y, -FORCE_LIMIT, FORCE_LIMIT));
  Mover *mover = mover_at(world, slot);
  mover->force = clamp_vec(plus(mover->force, force), FORCE_LIMIT);
  if (id.id == world->watch.mover.id) st_watch_open(world);
  return STEER_OK;
}

steer_status steer_mover_offset(steer_world *world, steer_mover mover, steer_vec point, steer_vec *offset) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  TRY(check_vec(world, "point", point));
  *offset = offset_between(world, mover_at(world, slot)->position, point);
  return STEER_OK;
}

void st_mover_face(steer_world *world, uint32_t slot, steer_vec point) {
  Mover *mover = mover_at(world, slot);
  steer_vec direction = unit_or(offset_between(world, mover->position, point), mover->heading);
  steering_at(world, slot)->face = direction;
  mover->flags |= FACING;
  if (!(mover->flags & TURN_LIMITED)) mover->heading = direction;
  world->index->version++;
}

steer_status steer_mover_face(steer_world *world, steer_mover mover, steer_vec point) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  TRY(check_vec(world, "point", point));
  st_mover_face(world, slot, point);
  return STEER_OK;
}

void st_mover_push(steer_world *world, uint32_t slot, steer_vec impulse) {
  Mover *mover = mover_at(world, slot);
  if (mover->flags & PINNED) return;
  mover->velocity = truncated(plus_scaled(mover->velocity, impulse, 1 / mover->mass), STEER_MAX_VALUE);
  mover->flags |= KNOCKED;
  st_index_moved(world, slot, mover->position);
}

steer_status steer_mover_push(steer_world *world, steer_mover mover, steer_vec impulse) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  TRY(check_vec(world, "impulse", impulse));
  st_mover_push(world, slot, impulse);
  return STEER_OK;
}
