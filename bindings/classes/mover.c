/* Mover. */
#include "mix.h"
#include "settings.h"

enum {
  ID = SETTINGS,
  OWN_GROUP,
  SPEED,
  FORCE,
  ARRIVED,
  ALIVE,
  OWN_LINK,
  REMAINING,
  REACHABLE,
  WAYPOINT,
  GOAL
};
static const char *const fields[] = {SETTING_NAMES, "id",    "group", "speed",     "force",
                                     "arrived",     "alive", "link",  "remaining", "reachable",
                                     "waypoint",    "goal",  NULL};

static steer_mover id_of(const Handle *self) { return (steer_mover){self->id}; }

static steer_mover_state state_of(lua_State *L, const Handle *self) {
  steer_mover_state state;
  must(L, self->world, steer_mover_get(core_of(L, self->world), id_of(self), &state));
  return state;
}

int sl_new_mover(lua_State *L) {
  World *world = self_as(L, WORLD);
  Def def;
  steer_mover mover;
  sl_read_def(L, 2, world, &def);
  sl_begin_birth(L, 1, MOVER);
  must(L, world, steer_mover_create(core_of(L, world), &def.core, &mover));
  return sl_end_birth(L, mover.id);
}

static int push_progress(lua_State *L, const Handle *self, int field) {
  steer_progress progress;
  must(L, self->world, steer_mover_progress(core_of(L, self->world), id_of(self), &progress));
  if (!progress.has_way || (field == GOAL && !progress.has_goal))
    lua_pushnil(L);
  else if (field == GOAL)
    sl_push_goal(L, progress.goal);
  else if (field == WAYPOINT)
    push_floats(L, progress.waypoint);
  else if (field == REMAINING)
    lua_pushnumber(L, (double)progress.remaining);
  else
    lua_pushboolean(L, progress.reachable);
  return 1;
}

static int push_costs(lua_State *L, const Handle *self) {
  steer_cost costs[STEER_MAX_TAGS];
  char names[STEER_MAX_TAGS][STEER_MAX_TAG_LENGTH + 1]; /* a finalizer may restore the world */
  uint32_t count;
  must(L, self->world, steer_mover_costs(core_of(L, self->world), id_of(self), costs, &count));
  for (uint32_t i = 0; i < count; i++) memcpy(names[i], costs[i].tags, strlen(costs[i].tags) + 1);
  lua_createtable(L, 0, (int)count);
  for (uint32_t i = 0; i < count; i++) {
    lua_pushnumber(L, (double)costs[i].factor);
    lua_setfield(L, -2, names[i]);
  }
  return 1;
}

static int get(lua_State *L, void *handle, int field) {
  const Handle *self = handle;
  if (field == ALIVE || field == ID) return sl_get_identity(L, handle, field == ALIVE);
  if (field >= REMAINING) return push_progress(L, self, field);
  if (field == COSTS) return push_costs(L, self);
  if (field == TAGS || field == IGNORES) {
    steer_tag_names names[2];
    must(L, self->world, steer_mover_tags(core_of(L, self->world), id_of(self), &names[0], &names[1]));
    return sl_push_tags(L, &names[field == IGNORES]);
  }
  steer_mover_state state = state_of(L, self);
  double x = (double)state.def.velocity.x, y = (double)state.def.velocity.y;
  switch (field) {
  case OWN_GROUP: sl_push_handle(L, 1, GROUP, state.group.id); return 1;
  case OWN_LINK: sl_push_handle(L, 1, LINK, state.link.id); return 1;
  case SPEED: lua_pushnumber(L, sqrt(x * x + y * y)); return 1;
  case FORCE: return push_floats(L, state.force);
  case ARRIVED: lua_pushboolean(L, state.arrived); return 1;
  default: return sl_push_setting(L, field, &state.def);
  }
}

static bool set_field(lua_State *L, void *handle, int field) {
  const Handle *self = handle;
  if (field >= SETTINGS) return false;
  Def def;
  def.core = (steer_mover_def){0};
  unsigned written = sl_read_setting(L, 3, field, self->world, &def);
  must(L, self->world, steer_mover_set(core_of(L, self->world), id_of(self), &def.core, written));
  return true;
}

static int set(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  Def def;
  if (!lua_istable(L, 2)) sl_fail_type(L, 2, "def", "a table");
  unsigned written = sl_read_def(L, 2, self->world, &def);
  must(L, self->world, steer_mover_set(core_of(L, self->world), id_of(self), &def.core, written));
  return 0;
}

static int steer(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  const Vec *given = as_type(L, 2, VEC);
  double weight = lua_gettop(L) < 3 || lua_isnil(L, 3) ? 1 : number_at(L, 3, "weight");
  if (fabs(weight) > (double)STEER_MAX_VALUE)
    sl_fail(L, "'weight' must be from -1e+09 to 1e+09, got %g", weight);
  Vec force = given ? *given : sl_force_on(L, self, 2);
  /* Running a mix has raised the mover's intents, so its force must not be refused now. */
  if (!given && as_type(L, 2, MIX))
    weight /= fmax(1, fmax(fabs(force.x), fabs(force.y)) * fabs(weight) * 2e-18);
  must(L, self->world,
       steer_mover_steer(core_of(L, self->world), id_of(self),
                         (steer_vec){narrowed(force.x * weight), narrowed(force.y * weight)}));
  return 0;
}

static int update(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  must(L, self->world, steer_mover_update(core_of(L, self->world), id_of(self), float_at(L, 2, "dt")));
  return 0;
}

static int face(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  steer_vec point = sl_point(L, 2, "point", self->world);
  must(L, self->world, steer_mover_face(core_of(L, self->world), id_of(self), point));
  return 0;
}

static int push_pair(lua_State *L, steer_vec pair) {
  lua_pushnumber(L, (double)pair.x);
  lua_pushnumber(L, (double)pair.y);
  return 2;
}

static int xy(lua_State *L) { return push_pair(L, state_of(L, self_as(L, MOVER)).def.position); }

static int import(lua_State *L) {
  static const char *const names[] = {"x", "y", "vx", "vy"};
  const Handle *self = self_as(L, MOVER);
  float values[4];
  for (int i = 0; i < 4; i++) values[i] = float_at(L, 2 + i, names[i]);
  steer_mover_def def = {.position = {values[0], values[1]}, .velocity = {values[2], values[3]}};
  must(L, self->world,
       steer_mover_set(core_of(L, self->world), id_of(self), &def, STEER_SET_POSITION | STEER_SET_VELOCITY));
  return 0;
}

static int take_force(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  steer_vec force;
  must(L, self->world,
       steer_mover_take_force(core_of(L, self->world), id_of(self), float_at(L, 2, "dt"), &force));
  return push_pair(L, force);
}

static int push(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  steer_vec impulse = narrowed_vec(sl_vector(L, 2, "impulse"));
  must(L, self->world, steer_mover_push(core_of(L, self->world), id_of(self), impulse));
  return 0;
}

static int set_tags(lua_State *L, bool on) {
  const Handle *self = self_as(L, MOVER);
  TagText room;
  const char *tags = sl_tags(L, 2, "name", &room);
  must(L, self->world, steer_mover_tag(core_of(L, self->world), id_of(self), tags, on));
  return 0;
}

static int tag(lua_State *L) { return set_tags(L, true); }
static int untag(lua_State *L) { return set_tags(L, false); }

typedef steer_status TagQuestion(steer_world *world, steer_mover mover, const char *tags, bool *answer);

static int ask_about_tags(lua_State *L, TagQuestion *question, const char *parameter) {
  const Handle *self = self_as(L, MOVER);
  TagText room;
  bool answer;
  const char *tags = sl_tags(L, 2, parameter, &room);
  must(L, self->world, question(core_of(L, self->world), id_of(self), tags, &answer));
  lua_pushboolean(L, answer);
  return 1;
}

static int is(lua_State *L) { return ask_about_tags(L, steer_mover_is, "name"); }
static int on(lua_State *L) { return ask_about_tags(L, steer_mover_on, "tags"); }

static int offset(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  steer_vec point = sl_point(L, 2, "point", self->world);
  must(L, self->world, steer_mover_offset(core_of(L, self->world), id_of(self), point, &point));
  return push_floats(L, point);
}

static int random_number(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  double low, high;
  float share;
  sl_random_range(L, &low, &high);
  must(L, self->world, steer_mover_random(core_of(L, self->world), id_of(self), &share));
  lua_pushnumber(L, low + (high - low) * (double)share);
  return 1;
}

static int land(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  must(L, self->world, steer_mover_land(core_of(L, self->world), id_of(self)));
  return 0;
}

static int remove_mover(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  must(L, self->world, steer_mover_remove(core_of(L, self->world), id_of(self)));
  return 0;
}

static const luaL_Reg methods[] = {{"steer", steer},
                                   {"update", update},
                                   {"face", face},
                                   {"set", set},
                                   {"xy", xy},
                                   {"import", import},
                                   {"take_force", take_force},
                                   {"near", sl_near},
                                   {"nearest", sl_nearest},
                                   {"touching", sl_touching},
                                   {"sees", sl_sees},
                                   {"push", push},
                                   {"tag", tag},
                                   {"untag", untag},
                                   {"is", is},
                                   {"remove", remove_mover},
                                   {NULL, NULL}};
static const luaL_Reg newer_methods[] = {{"on", on},      {"offset", offset},  {"random", random_number},
                                         {"sum", sl_sum}, {"total", sl_total}, {"land", land},
                                         {NULL, NULL}};
static const luaL_Reg metamethods[] = {{"__tostring", sl_handle_tostring}, {NULL, NULL}};

const Class sl_mover_class = {.type = MOVER,
                              .methods = methods,
                              .newer_methods = newer_methods,
                              .metamethods = metamethods,
                              .fields = fields,
                              .newer_fields = 1U << COSTS | 1U << OWN_LINK | 1U << WAYPOINT | 1U << GOAL,
                              .get = get,
                              .set = set_field,
                              .behavior = sl_mover_behavior};
