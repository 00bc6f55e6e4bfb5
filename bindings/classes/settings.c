#include "settings.h"

static const char *const names[] = {SETTING_NAMES, NULL};

static const struct {
  unsigned flag;
  size_t offset;
} places[SETTINGS] = {
#define PLACE(NAME, field)                                                                                   \
  { STEER_SET_##NAME, offsetof(steer_mover_def, field) }
    [POSITION] = PLACE(POSITION, position),
    [X] = PLACE(X, position.x),
    [Y] = PLACE(Y, position.y),
    [VELOCITY] = PLACE(VELOCITY, velocity),
    [HEADING] = PLACE(HEADING, heading),
    [MAX_SPEED] = PLACE(MAX_SPEED, max_speed),
    [MAX_FORCE] = PLACE(MAX_FORCE, max_force),
    [MASS] = PLACE(MASS, mass),
    [RADIUS] = PLACE(RADIUS, radius),
    [REACTION_TIME] = PLACE(REACTION_TIME, reaction_time),
    [MAX_TURN_RATE] = PLACE(MAX_TURN_RATE, max_turn_rate),
    [PRIORITY] = PLACE(PRIORITY, priority),
    [WHEELED] = PLACE(WHEELED, wheeled),
    [SOLID] = PLACE(SOLID, solid),
    [PINNED] = PLACE(PINNED, pinned),
    [PUSHABLE] = {STEER_SET_UNPUSHABLE, offsetof(steer_mover_def, unpushable)},
    [TARGET] = PLACE(TARGET, target),
    [TAGS] = PLACE(TAGS, tags),
    [IGNORES] = PLACE(IGNORES, ignores),
    [COSTS] = PLACE(COSTS, costs)};

static bool is_switch(int setting) { return setting >= WHEELED && setting <= PUSHABLE; }

unsigned sl_read_setting(lua_State *L, int index, int setting, const World *world, Def *whole) {
  steer_mover_def *def = &whole->core;
  const char *name = names[setting];
  void *place = (char *)def + places[setting].offset;
  bool given = lua_toboolean(L, index);
  if (setting == POSITION)
    def->position = sl_point(L, index, name, world);
  else if (setting == VELOCITY)
    def->velocity = narrowed_vec(sl_vector(L, index, name));
  else if (setting == HEADING)
    def->heading = sl_direction(number_at(L, index, name));
  else if (is_switch(setting))
    *(bool *)place = sl_boolean(L, index, name) != (setting == PUSHABLE);
  else if (setting == COSTS)
    def->costs = given ? sl_costs(L, index, &whole->costs) : (steer_costs){0};
  else if (setting >= TAGS)
    *(const char **)place =
        given ? sl_tags(L, index, name, setting == TAGS ? &whole->tags : &whole->ignores) : "";
  else if (setting == MAX_TURN_RATE && (!given || lua_tonumber(L, index) == HUGE_VAL))
    def->max_turn_rate = INFINITY;
  else if (setting != TARGET)
    *(float *)place = float_at(L, index, name);
  else if (as_type(L, index, OBSTACLE))
    def->target_obstacle.id = sl_id(L, index, name, OBSTACLE, world);
  else if (given)
    sl_target(L, index, name, world, false, &def->target);
  if (setting == TARGET) def->has_target = given;
  return places[setting].flag;
}

static unsigned find_keys(lua_State *L, int index, const char *const *keys, const World *world) {
  unsigned present = 0;
  if (!lua_istable(L, index) || !steer_world_variable(core_of(L, world), 0).name)
    return sl_options(L, index, "def", keys);
  for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
    int place = sl_place_among(L, -2, keys);
    if (place < 0 && !sl_variable_named(L, -2, world).name) sl_fail_setting(L, -2, "key", keys, world);
    present |= place < 0 ? 0 : 1U << place;
  }
  if (!lua_getmetatable(L, index)) return present;
  lua_pop(L, 1);
  return ~0U;
}

static unsigned read_variables(lua_State *L, int index, const char *const *keys, const World *world,
                               Def *def) {
  def->core.variables = def->variables;
  for (uint32_t i = 0; lua_istable(L, index) && i < STEER_MAX_VARIABLES; i++) {
    steer_variable *variable = &def->variables[def->core.variable_count];
    *variable = steer_world_variable(core_of(L, world), i);
    if (!variable->name) break;
    variable->name = memcpy(def->names[i], variable->name, strlen(variable->name) + 1);
    lua_pushstring(L, variable->name);
    const int place = sl_place_among(L, -1, keys);
    bool is_setting = place >= 0 && place != COSTS; /* as `count` is, for a group */
    lua_gettable(L, index);
    if (!is_setting && !lua_isnil(L, -1)) sl_read_variable(L, -1, variable), def->core.variable_count++;
    lua_pop(L, 1);
  }
  return def->core.variable_count ? STEER_SET_VARIABLES : 0;
}

unsigned sl_read_settings(lua_State *L, int index, const char *const *keys, const World *world, Def *def,
                          unsigned *present) {
  unsigned fields = 0;
  def->core = steer_default_mover();
  *present = find_keys(L, index, keys, world);
  for (int setting = 0; setting < SETTINGS; setting++) {
    if (setting == COSTS && *present >> COSTS & 1U &&
        steer_world_find_variable(core_of(L, world), "costs").name)
      continue;
    if (!sl_option(L, index, *present, names, setting)) continue;
    fields |= sl_read_setting(L, -1, setting, world, def);
    lua_pop(L, 1);
  }
  return fields | read_variables(L, index, keys, world, def);
}

unsigned sl_read_def(lua_State *L, int index, const World *world, Def *def) {
  unsigned present;
  return sl_read_settings(L, index, names, world, def, &present);
}

int sl_push_setting(lua_State *L, int setting, const steer_mover_def *def) {
  const void *place = (const char *)def + places[setting].offset;
  if (setting == POSITION || setting == VELOCITY)
    push_floats(L, *(const steer_vec *)place);
  else if (setting == HEADING)
    lua_pushnumber(L, steer_atan2((double)def->heading.y, (double)def->heading.x));
  else if (is_switch(setting))
    lua_pushboolean(L, *(const bool *)place != (setting == PUSHABLE));
  else if (setting != TARGET)
    lua_pushnumber(L, (double)*(const float *)place);
  else if (def->has_target)
    sl_push_goal(L, (steer_goal){def->target.position, def->target_obstacle, def->target.mover});
  else
    lua_pushnil(L);
  return 1;
}
