/* Every behavior's method, from the core's table of signatures. */
#include "mix.h"

#define BEHAVIOR lua_upvalueindex(2)

/* Which arguments are forces; none if last < first. */
typedef struct Inputs {
  int first, last;
} Inputs;

static void read_shape(lua_State *L, int index, const char *name, const World *world, steer_term *term) {
  static const char *const shapes[] = {"line", "column", "wedge", "circle", "grid", NULL};
  if (!lua_istable(L, index)) {
    term->style = sl_choice(L, index, name, shapes);
    return;
  }
  term->offsets = sl_points(L, index, name, world, STEER_MAX_PATH, &term->offset_count);
  if (!term->offset_count) sl_fail(L, "'%s' needs at least one offset", name);
}

static bool names_many(lua_State *L, int index) {
  return lua_type(L, index) == LUA_TSTRING || as_type(L, index, GROUP);
}

static void take_search(const steer_search *search, steer_term *term) {
  term->among = search->among, term->tags = search->tags, term->groups = search->groups,
  term->group_count = search->group_count;
}

static bool has_field(lua_State *L, int index, const char *key) {
  lua_getfield(L, index, key);
  const bool has = !lua_isnil(L, -1);
  lua_pop(L, 1);
  return has;
}

static bool has_place(lua_State *L, int index) {
  return has_field(L, index, "x") || has_field(L, index, "position");
}

/* A game's own object may have a list of its own beside its place. */
static bool is_list_of_many(lua_State *L, int index, bool takes_goals) {
  lua_rawgeti(L, index, 1);
  const bool has_items = names_many(L, -1) || sl_is_list(L, index);
  lua_pop(L, 1);
  if (has_items) return !has_place(L, index);
  lua_pushnil(L);
  if (lua_next(L, index)) {
    lua_pop(L, 2);
    return false;
  }
  return takes_goals && !has_place(L, index);
}

static void read_many(lua_State *L, int index, const char *name, const World *world, steer_term *term,
                      Among *room) {
  steer_search search = {0};
  if (as_type(L, index, GROUP))
    search.among.id = sl_id(L, index, name, GROUP, world);
  else
    sl_add_among(L, index, name, world, room, &search);
  take_search(&search, term);
}

/* A list for `go_to` may hold single goals beside tags and groups. Their copy stays on the stack. */
static void read_list(lua_State *L, int index, const char *name, const World *world, steer_term *term,
                      Among *room) {
  const size_t count = raw_length(L, index);
  steer_search search = {0};
  if (count > STEER_MAX_PATH)
    sl_fail(L, "'%s' takes a list of at most %d; give them a tag", name, STEER_MAX_PATH);
  steer_goal *goals = term->behavior == STEER_GO_TO ? new_userdata(L, count * sizeof *goals, 0) : NULL;
  for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, index, (int)i + 1);
    if (names_many(L, -1))
      sl_add_among(L, -1, name, world, room, &search);
    else if (goals)
      goals[term->goal_count++] = sl_goal(L, -1, name, world);
    else
      sl_fail(L, "a list for '%s' holds only tags and Groups; give those movers or obstacles a tag", name);
  }
  term->goals = goals;
  take_search(&search, term);
}

/* False, with nothing read, if the target is a single one. */
static bool read_nearest(lua_State *L, int index, const char *name, const World *world, steer_term *term,
                         Among *room) {
  const int type = lua_type(L, index);
  if (type != LUA_TTABLE ? !names_many(L, index) : !is_list_of_many(L, index, term->behavior == STEER_GO_TO))
    return false;
  (type == LUA_TTABLE ? read_list : read_many)(L, index, name, world, term, room);
  return term->nearest = true;
}

static void read_rarer_parameter(lua_State *L, int index, const steer_parameter *parameter,
                                 const World *world, steer_term *term, Among *room) {
  static const char *const styles[] = {"both", "stop", "brake", NULL};
  void *place = (char *)term + parameter->offset;
  const char *name = parameter->name;
  switch (parameter->type) {
  case STEER_TAKES_VECTOR: term->vector = narrowed_vec(sl_vector(L, index, name)); break;
  case STEER_TAKES_POINT:
  case STEER_TAKES_POINT_OR_OWN:
  case STEER_TAKES_TARGET:
    if (!steer_behavior_signature(term->behavior)->takes_nearest ||
        !read_nearest(L, index, name, world, term, room))
      sl_target(L, index, name, world, parameter->type == STEER_TAKES_TARGET, place);
    break;
  case STEER_TAKES_GOAL:
    if (as_type(L, index, OBSTACLE))
      term->obstacle.id = sl_id(L, index, name, OBSTACLE, world);
    else if (!read_nearest(L, index, name, world, term, room))
      sl_target(L, index, name, world, false, place);
    break;
  case STEER_TAKES_SWITCH: *(bool *)place = !sl_boolean(L, index, name); break;
  case STEER_TAKES_FLAG: *(bool *)place = sl_boolean(L, index, name); break;
  case STEER_TAKES_GROUP: {
    steer_search search = {0};
    sl_among(L, index, world, room, &search);
    take_search(&search, term);
    break;
  }
  case STEER_TAKES_TAGS: term->tags = sl_tags(L, index, name, &room->tags); break;
  case STEER_TAKES_PATH: term->path.id = sl_id(L, index, name, PATH, world); break;
  case STEER_TAKES_FIELD: term->field.id = sl_id(L, index, name, FIELD, world); break;
  case STEER_TAKES_STYLE: term->style = sl_choice(L, index, name, styles); break;
  case STEER_TAKES_FORMATION:
  case STEER_TAKES_SHAPE:
    read_shape(L, index, name, world, term);
    term->in_formation = parameter->type == STEER_TAKES_FORMATION;
    break;
  case STEER_TAKES_NUMBER:
  case STEER_TAKES_INPUT:
  case STEER_TAKES_INPUTS: break;
  }
}

/* Most arguments are a number, or a Vec or a Mover as a target. */
static inline void read_parameter(lua_State *L, int index, const steer_parameter *parameter,
                                  const World *world, steer_term *term, Among *room) {
  void *place = (char *)term + parameter->offset;
  const bool is_target = parameter->type >= STEER_TAKES_POINT && parameter->type <= STEER_TAKES_TARGET;
  if (parameter->type == STEER_TAKES_NUMBER)
    *(float *)place = given_at(L, index, parameter->name);
  else if (!is_target || !sl_plain_target(L, index, parameter->name, world, place))
    read_rarer_parameter(L, index, parameter, world, term, room);
}

static void read_options(lua_State *L, int index, const steer_parameter *parameters, const World *world,
                         steer_term *term, Among *room) {
  const steer_parameter *more = steer_behavior_signature(term->behavior)->more_options,
                        *options[2 * STEER_MAX_PARAMETERS];
  const char *names[2 * STEER_MAX_PARAMETERS] = {0};
  int count = 0;
  for (; parameters->name; parameters++) options[count] = parameters, names[count++] = parameters->name;
  for (; more && more->name; more++) options[count] = more, names[count++] = more->name;
  unsigned present = sl_options(L, index, "options", names);
  for (int i = 0; i < count; i++)
    if (sl_option(L, index, present, names, i))
      read_parameter(L, lua_gettop(L), options[i], world, term, room);
}

void sl_read_neighbors_term(lua_State *L, int index, const World *world, steer_term *term, Among *room) {
  *term = (steer_term){.behavior = STEER_NEIGHBORS, .weight = 1};
  read_options(L, index, steer_behavior_signature(STEER_NEIGHBORS)->parameters, world, term, room);
}

/* `go_to { within = 5 }` leaves the target out. */
static bool is_options(lua_State *L, int index) {
  return lua_istable(L, index) && !raw_length(L, index) && !has_place(L, index);
}

static inline Inputs read_call(lua_State *L, const World *world, steer_term *term, Among *room) {
  *term = (steer_term){.behavior = (steer_behavior)lua_tointeger(L, BEHAVIOR), .weight = 1};
  const steer_parameter *parameter = steer_behavior_signature(term->behavior)->parameters;
  int index = 2, top = lua_gettop(L);
  Inputs inputs = {2, 1};
  if (parameter->name && parameter->type == STEER_TAKES_INPUTS) return (Inputs){2, top};
  if (parameter->name && parameter->type == STEER_TAKES_GOAL && top == 2 && is_options(L, 2))
    term->own_target = true, parameter++;
  for (; parameter->name && parameter->use != STEER_NAMED; parameter++, index++) {
    if (parameter->type == STEER_TAKES_INPUT && parameter->use == STEER_REQUIRED)
      inputs = (Inputs){index, index};
    else if (parameter->type == STEER_TAKES_INPUT && index <= top && !lua_isnil(L, index))
      inputs.last = index;
    if (index > top && parameter->use == STEER_REQUIRED) sl_fail(L, "'%s' is missing", parameter->name);
    if (index <= top && (parameter->use == STEER_REQUIRED || !lua_isnil(L, index)))
      read_parameter(L, index, parameter, world, term, room);
    else if (parameter->type == STEER_TAKES_POINT_OR_OWN || parameter->type == STEER_TAKES_GOAL)
      term->own_target = true;
  }
  if (parameter->name && index <= top && !lua_isnil(L, index))
    read_options(L, index++, parameter, world, term, room);
  for (; index <= top; index++)
    if (!lua_isnil(L, index)) sl_fail(L, "argument %d is one too many", index - 1);
  return inputs;
}

/* `m.seek(other)` reads as `other:seek()`. Looking for the dot is slow, so it waits until that is likely. */
static void check_for_dot_call(lua_State *L, const Handle *self) {
  steer_mover_state state;
  if (steer_mover_get(core_of(L, self->world), (steer_mover){self->id}, &state) == STEER_OK &&
      !state.def.has_target)
    sl_refuse_dot_call(L);
}

int sl_mover_behavior(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  steer_term term;
  steer_vec force;
  Among room;
  Inputs inputs = read_call(L, self->world, &term, &room);
  bool nested = inputs.last >= inputs.first;
  if (nested) sl_push_mix(L, &term, inputs.first, inputs.last);
  if (term.own_target) check_for_dot_call(L, self);
  Vec *result = sl_push_zero_vec(L); /* first, as a behavior leaves marks that an error could not undo */
  if (nested) {
    Vec sum = sl_force_on(L, self, lua_gettop(L) - 1);
    result->x = sum.x, result->y = sum.y;
    return 1;
  }
  must(L, self->world, steer_mover_force(core_of(L, self->world), (steer_mover){self->id}, &term, 1, &force));
  result->x = (double)force.x, result->y = (double)force.y;
  return 1;
}

int sl_group_behavior(lua_State *L) {
  const Handle *self = self_as(L, GROUP);
  steer_term term;
  Among room;
  Inputs inputs = read_call(L, self->world, &term, &room);
  if (!sl_alive(self)) sl_fail(L, "the group was removed; check 'alive' first");
  sl_push_mix(L, &term, inputs.first, inputs.last);
  return 1;
}
