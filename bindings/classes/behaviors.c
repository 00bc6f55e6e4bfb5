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

static void read_parameter(lua_State *L, int index, const steer_parameter *parameter, const World *world,
                           steer_term *term, Among *room) {
  static const char *const styles[] = {"both", "stop", "brake", NULL};
  void *place = (char *)term + parameter->offset;
  const char *name = parameter->name;
  switch (parameter->type) {
  case STEER_TAKES_NUMBER: *(float *)place = given_at(L, index, name); break;
  case STEER_TAKES_VECTOR: term->vector = narrowed_vec(sl_vector(L, index, name)); break;
  case STEER_TAKES_POINT:
  case STEER_TAKES_POINT_OR_OWN:
  case STEER_TAKES_TARGET:
    sl_target(L, index, name, world, parameter->type == STEER_TAKES_TARGET, place);
    break;
  case STEER_TAKES_GOAL:
    if (as_type(L, index, OBSTACLE))
      term->obstacle.id = sl_id(L, index, name, OBSTACLE, world);
    else
      sl_target(L, index, name, world, false, place);
    break;
  case STEER_TAKES_SWITCH: *(bool *)place = !sl_boolean(L, index, name); break;
  case STEER_TAKES_GROUP: {
    steer_search search = {0};
    sl_among(L, index, world, room, &search);
    term->among = search.among, term->tags = search.tags, term->groups = search.groups,
    term->group_count = search.group_count;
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
  case STEER_TAKES_INPUT:
  case STEER_TAKES_INPUTS: break;
  }
}

static void read_options(lua_State *L, int index, const steer_parameter *parameters, const World *world,
                         steer_term *term, Among *room) {
  const char *names[STEER_MAX_PARAMETERS] = {0};
  for (int i = 0; parameters[i].name; i++) names[i] = parameters[i].name;
  unsigned present = sl_options(L, index, "options", names);
  for (int i = 0; names[i]; i++)
    if (sl_option(L, index, present, names, i))
      read_parameter(L, lua_gettop(L), &parameters[i], world, term, room);
}

void sl_read_neighbors_term(lua_State *L, int index, const World *world, steer_term *term, Among *room) {
  *term = (steer_term){.behavior = STEER_NEIGHBORS, .weight = 1};
  read_options(L, index, steer_behavior_signature(STEER_NEIGHBORS)->parameters, world, term, room);
}

/* `go_to { within = 5 }` leaves the target out. */
static bool is_options(lua_State *L, int index) {
  if (!lua_istable(L, index) || raw_length(L, index)) return false;
  lua_getfield(L, index, "x");
  lua_getfield(L, index, "position");
  bool is_point = !lua_isnil(L, -1) || !lua_isnil(L, -2);
  lua_pop(L, 2);
  return !is_point;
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
  if (nested) sl_push_mix(L, term, inputs.first, inputs.last);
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
  sl_push_mix(L, term, inputs.first, inputs.last);
  return 1;
}
