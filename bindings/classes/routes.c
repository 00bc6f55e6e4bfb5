/* `route`, `random_point`, and FlowField. */
#include "binding.h"

bool sl_is_list(lua_State *L, int index) {
  if (!lua_istable(L, index)) return false;
  lua_rawgeti(L, index, 1);
  bool holds_things = lua_istable(L, -1) || lua_isuserdata(L, -1);
  lua_pop(L, 1);
  return holds_things;
}

/* One box, or a list of them. Returns how many. */
static uint32_t read_blocked(lua_State *L, int index, steer_rect *boxes) {
  if (lua_istable(L, index)) {
    lua_pushnil(L);
    if (!lua_next(L, index)) return 0;
    lua_pop(L, 2);
  }
  if (!sl_is_list(L, index)) {
    *boxes = sl_rect(L, index, "blocked");
    return 1;
  }
  size_t count = raw_length(L, index);
  if (count > STEER_MAX_BLOCKED) sl_fail(L, "'blocked' has at most %d boxes", STEER_MAX_BLOCKED);
  for (size_t i = 0; i < count; i++) {
    lua_rawgeti(L, index, (int)i + 1);
    boxes[i] = sl_rect(L, lua_gettop(L), "blocked");
    lua_pop(L, 1);
  }
  return (uint32_t)count;
}

int sl_route(lua_State *L) {
  static const char *const names[] = {"radius", "ignores", "blocked", "costs", "tags", NULL};
  const World *world = self_as(L, WORLD);
  TagText ignores, tags;
  CostList costs;
  steer_route route;
  steer_rect blocked[STEER_MAX_BLOCKED];
  steer_route_options options = {.blocked = blocked};
  steer_sweep sweep = {.from = sl_point(L, 2, "from", world)};
  sweep.to = sl_point(L, 3, "to", world);
  unsigned present = sl_options(L, 4, "options", names);
  if (sl_option(L, 4, present, names, 0)) sweep.radius = float_at(L, -1, "radius");
  if (sl_option(L, 4, present, names, 1)) sweep.ignores = sl_tags(L, -1, "ignores", &ignores);
  if (sl_option(L, 4, present, names, 2)) options.blocked_count = read_blocked(L, lua_gettop(L), blocked);
  if (sl_option(L, 4, present, names, 3)) options.costs = sl_costs(L, -1, &costs);
  if (sl_option(L, 4, present, names, 4)) options.tags = sl_tags(L, -1, "tags", &tags);
  /* The points are copied first, as a finalizer may search again while the Vecs are made. */
  enum { FEW_POINTS = 256 };
  struct {
    steer_vec place;
    steer_link link;
  } few[FEW_POINTS], *points = few;
  for (uint32_t room = FEW_POINTS;; points = new_userdata(L, room * sizeof *points, 0)) {
    must(L, world, steer_world_route_with(core_of(L, world), sweep, &options, &route));
    if (route.count <= room) break;
    room = route.count;
  }
  for (uint32_t i = 0; i < route.count; i++)
    points[i].place = route.points[i], points[i].link = route.links[i];
  lua_createtable(L, (int)route.count, 0);
  for (uint32_t i = 0; i < route.count; i++) {
    push_floats(L, points[i].place);
    lua_rawseti(L, -2, (int)i + 1);
  }
  lua_pushnumber(L, (double)route.length);
  lua_pushboolean(L, route.reached);
  lua_newtable(L);
  for (uint32_t i = 0; i < route.count; i++) {
    if (!points[i].link.id) continue;
    sl_push_handle(L, 1, LINK, points[i].link.id);
    lua_rawseti(L, -2, (int)i + 1);
  }
  return 4;
}

int sl_random_point(lua_State *L) {
  static const char *const names[] = {"near", "within", "radius", "ignores", NULL};
  const World *world = self_as(L, WORLD);
  steer_scatter scatter = {0};
  TagText ignores;
  steer_vec point;
  bool found;
  const unsigned present = sl_options(L, 2, "options", names);
  if ((scatter.is_near = sl_option(L, 2, present, names, 0))) scatter.center = sl_point(L, -1, "near", world);
  if (sl_option(L, 2, present, names, 1)) scatter.within = given_at(L, -1, "within");
  if (sl_option(L, 2, present, names, 2)) scatter.radius = float_at(L, -1, "radius");
  if (sl_option(L, 2, present, names, 3)) scatter.ignores = sl_tags(L, -1, "ignores", &ignores);
  Vec *result = sl_push_zero_vec(L); /* first, as an error could not undo the draws */
  must(L, world, steer_world_random_point(core_of(L, world), scatter, &point, &found));
  if (found) result->x = (double)point.x, result->y = (double)point.y;
  if (!found) lua_pushnil(L);
  return 1;
}

steer_goal sl_goal(lua_State *L, int index, const char *name, const World *world) {
  if (as_type(L, index, OBSTACLE)) return (steer_goal){.obstacle.id = sl_id(L, index, name, OBSTACLE, world)};
  if (as_type(L, index, MOVER)) return (steer_goal){.mover.id = sl_id(L, index, name, MOVER, world)};
  return (steer_goal){.point = sl_point(L, index, name, world)};
}

int sl_push_goal(lua_State *L, steer_goal goal) {
  if (!goal.obstacle.id && !goal.mover.id) return push_floats(L, goal.point);
  sl_push_handle(L, 1, goal.obstacle.id ? OBSTACLE : MOVER,
                 goal.obstacle.id ? goal.obstacle.id : goal.mover.id);
  return 1;
}

/* One point goes into `goal`; anything else into `goals`, which are left on the stack. */
static void read_goals(lua_State *L, int index, const World *world, steer_field_def *def) {
  bool listed = sl_is_list(L, index);
  if (!listed && !as_type(L, index, OBSTACLE)) {
    def->goal = sl_point(L, index, "goal", world);
    return;
  }
  size_t count = listed ? raw_length(L, index) : 1;
  if (count > STEER_MAX_PATH) sl_fail(L, "a flow field has from 1 to %d goals", STEER_MAX_PATH);
  steer_goal *goals = new_userdata(L, count * sizeof *goals, 0);
  for (size_t i = 0; i < count; i++) {
    if (listed) lua_rawgeti(L, index, (int)i + 1);
    goals[i] = sl_goal(L, listed ? lua_gettop(L) : index, "goal", world);
    lua_pop(L, listed);
  }
  def->goals = goals, def->goal_count = (uint32_t)count;
}

int sl_new_field(lua_State *L) {
  static const char *const names[] = {"cell", "clearance", "ignores", "costs", "tags", NULL};
  const World *world = self_as(L, WORLD);
  steer_field_def def = {0};
  steer_field field;
  TagText ignores, tags;
  CostList costs;
  lua_settop(L, 3);
  read_goals(L, 2, world, &def);
  unsigned present = sl_options(L, 3, "options", names);
  if (sl_option(L, 3, present, names, 0)) def.cell = given_at(L, -1, "cell");
  if (sl_option(L, 3, present, names, 1)) def.clearance = given_at(L, -1, "clearance");
  if (sl_option(L, 3, present, names, 2)) def.ignores = sl_tags(L, -1, "ignores", &ignores);
  if (sl_option(L, 3, present, names, 3)) def.costs = sl_costs(L, -1, &costs);
  if (sl_option(L, 3, present, names, 4)) def.tags = sl_tags(L, -1, "tags", &tags);
  sl_begin_birth(L, 1, FIELD);
  must(L, world, steer_field_create(core_of(L, world), &def, &field));
  return sl_end_birth(L, field.id);
}

enum { ID, ALIVE, GOAL, CELL, CLEARANCE };

static int remove_field(lua_State *L) {
  const Handle *self = self_as(L, FIELD);
  must(L, self->world, steer_field_remove(core_of(L, self->world), (steer_field){self->id}));
  return 0;
}

/* Without the obstacles that have been removed. */
static int push_goals(lua_State *L, const Handle *self, uint32_t count) {
  lua_newtable(L);
  for (uint32_t i = 0, listed = 0; i < count; i++) {
    steer_goal goal;
    if (steer_field_goal(core_of(L, self->world), (steer_field){self->id}, i, &goal) != STEER_OK) continue;
    sl_push_goal(L, goal);
    lua_rawseti(L, -2, (int)++listed);
  }
  if (count == 1) lua_rawgeti(L, -1, 1);
  return 1;
}

static int get_field(lua_State *L, void *handle, int field) {
  const Handle *self = handle;
  steer_field_def def;
  if (field < GOAL) return sl_get_identity(L, handle, field);
  must(L, self->world, steer_field_get(core_of(L, self->world), (steer_field){self->id}, &def));
  if (field == GOAL) return def.goal_count ? push_goals(L, self, def.goal_count) : push_floats(L, def.goal);
  float value = field == CELL ? def.cell : def.clearance;
  lua_pushnumber(L, value == STEER_ZERO ? 0 : (double)value);
  return 1;
}

static bool set_field(lua_State *L, void *handle, int field) {
  const Handle *self = handle;
  steer_field_def def = {0};
  if (field != GOAL) return false;
  read_goals(L, 3, self->world, &def);
  steer_world *core = core_of(L, self->world);
  must(L, self->world,
       def.goals ? steer_field_set_goals(core, (steer_field){self->id}, def.goals, def.goal_count)
                 : steer_field_set_goal(core, (steer_field){self->id}, def.goal));
  return true;
}

static int sample(lua_State *L) {
  const Handle *self = self_as(L, FIELD);
  steer_vec point = sl_point(L, 2, "point", self->world), direction;
  float distance;
  must(L, self->world,
       steer_field_sample(core_of(L, self->world), (steer_field){self->id}, point, &direction, &distance));
  push_floats(L, direction);
  lua_pushnumber(L, (double)distance);
  return 2;
}

static const char *const fields[] = {"id", "alive", "goal", "cell", "clearance", NULL};
static const luaL_Reg methods[] = {{"sample", sample}, {"remove", remove_field}, {NULL, NULL}};
static const luaL_Reg metamethods[] = {{"__tostring", sl_handle_tostring}, {NULL, NULL}};
const Class sl_field_class = {.type = FIELD,
                              .methods = methods,
                              .metamethods = metamethods,
                              .fields = fields,
                              .get = get_field,
                              .set = set_field};
