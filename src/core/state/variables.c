#include "variables.h"

static const char *type_name(bool is_vec) { return is_vec ? "a Vec" : "a number"; }
static steer_vec value_of(const steer_variable *given) {
  return (steer_vec){given->value.x, given->is_vec ? given->value.y : 0};
}

Variable *st_find_variable(const steer_world *world, const char *name) {
  for (uint32_t i = 0; name && i < world->variables.count; i++)
    if (strcmp(variable_at(world, i)->name, name) == 0) return variable_at(world, i);
  return NULL;
}

steer_status st_check_variable(steer_world *world, const char *name, bool is_vec) {
  const Variable *variable = st_find_variable(world, name);
  if (!variable)
    return st_fail(world, STEER_INVALID, "the world has no variable '%.63s'; declare it first",
                   name ? name : "");
  if (variable->is_vec == is_vec) return STEER_OK;
  return st_fail(world, STEER_INVALID, "the variable '%s' is %s, not %s", name, type_name(!is_vec),
                 type_name(is_vec));
}

steer_status st_check_values(steer_world *world, const steer_variable *values, uint32_t count) {
  if (count && !values) return st_fail(world, STEER_INVALID, "'variables' is missing");
  for (uint32_t i = 0; i < count; i++) {
    TRY(st_check_variable(world, values[i].name, values[i].is_vec));
    TRY(check_vec(world, values[i].name, value_of(&values[i])));
  }
  return STEER_OK;
}

static steer_status reserve_slots(steer_world *world, Variable *variable, steer_kind kind, uint32_t slots) {
  return kind == STEER_MOVER ? st_reserve(world, &variable->values, slots * sizeof(steer_vec))
                             : st_reserve(world, &variable->defaults, slots * sizeof(GroupDefault));
}

steer_status st_reserve_variables(steer_world *world, steer_kind kind, uint32_t slots) {
  for (uint32_t i = 0; i < world->variables.count; i++)
    TRY(reserve_slots(world, variable_at(world, i), kind, slots));
  return STEER_OK;
}

void st_begin_variables(steer_world *world, steer_kind kind, uint32_t slot) {
  for (uint32_t i = 0; i < world->variables.count; i++) {
    Variable *variable = variable_at(world, i);
    uint32_t group = kind == STEER_MOVER ? steering_at(world, slot)->group : 0;
    if (kind == STEER_GROUP)
      defaults_of(variable)[slot] = (GroupDefault){0};
    else if (group && defaults_of(variable)[group - 1].is_set)
      values_of(variable)[slot] = defaults_of(variable)[group - 1].value;
    else
      values_of(variable)[slot] = variable->fallback;
  }
}

void st_write_variables(steer_world *world, steer_kind kind, uint32_t slot, const steer_variable *values,
                        uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    Variable *variable = st_find_variable(world, values[i].name);
    if (kind == STEER_GROUP)
      defaults_of(variable)[slot] = (GroupDefault){value_of(&values[i]), true};
    else
      values_of(variable)[slot] = value_of(&values[i]);
  }
}

static void release_from(steer_world *world, Array *variables, uint32_t first) {
  while (variables->count > first) {
    Variable *last = (Variable *)variables->buffer.data + --variables->count;
    st_release(world, &last->values);
    st_release(world, &last->defaults);
  }
}

void st_release_variables(steer_world *world, Array *variables) {
  release_from(world, variables, 0);
  st_release(world, &variables->buffer);
}

static steer_status add_variable(steer_world *world, const steer_variable *given) {
  uint32_t movers = world->pools[STEER_MOVER].used, groups = world->pools[STEER_GROUP].used;
  if (world->variables.count == STEER_MAX_VARIABLES)
    return st_fail(world, STEER_INVALID, "a world has room for %d variables, and '%s' is one more",
                   STEER_MAX_VARIABLES, given->name);
  TRY(st_reserve(world, &world->variables.buffer,
                 STEER_MAX_VARIABLES * sizeof(Variable))); /* names stay put */
  Variable *variable = variable_at(world, world->variables.count++);
  *variable = (Variable){.is_vec = given->is_vec};
  memcpy(variable->name, given->name, strlen(given->name));
  TRY(reserve_slots(world, variable, STEER_MOVER, movers));
  TRY(reserve_slots(world, variable, STEER_GROUP, groups));
  for (uint32_t slot = 0; slot < movers; slot++) values_of(variable)[slot] = value_of(given);
  for (uint32_t slot = 0; slot < groups; slot++) defaults_of(variable)[slot] = (GroupDefault){0};
  return STEER_OK;
}

static steer_status declare(steer_world *world, const steer_variable *given) {
  TRY(st_check_name(world, "a variable", given->name));
  TRY(check_vec(world, given->name, value_of(given)));
  const Variable *known = st_find_variable(world, given->name);
  if (!known) return add_variable(world, given);
  if (known->is_vec == given->is_vec) return STEER_OK;
  return st_fail(world, STEER_INVALID,
                 "the variable '%s' is %s already; for %s, use another name or start anew", given->name,
                 type_name(known->is_vec), type_name(given->is_vec));
}

steer_status steer_world_declare(steer_world *world, const steer_variable *variables, uint32_t count) {
  uint32_t before = world->variables.count;
  steer_status status = STEER_OK;
  for (uint32_t i = 0; status == STEER_OK && i < count; i++) status = declare(world, &variables[i]);
  if (status != STEER_OK) release_from(world, &world->variables, before);
  for (uint32_t i = 0; status == STEER_OK && i < count; i++)
    st_find_variable(world, variables[i].name)->fallback = value_of(&variables[i]);
  return status;
}

static steer_variable described(const Variable *variable) {
  return variable ? (steer_variable){variable->name, variable->fallback, variable->is_vec}
                  : (steer_variable){0};
}

steer_variable steer_world_variable(const steer_world *world, uint32_t index) {
  return described(index < world->variables.count ? variable_at(world, index) : NULL);
}

steer_variable steer_world_find_variable(const steer_world *world, const char *name) {
  return described(st_find_variable(world, name));
}

steer_status steer_mover_variable(steer_world *world, steer_mover mover, const char *name, steer_vec *value) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  const Variable *variable = st_find_variable(world, name);
  if (!variable) return st_check_variable(world, name, false);
  *value = values_of(variable)[slot];
  return STEER_OK;
}

uint32_t steer_group_variable(const steer_world *world, steer_group group, const char *name, uint32_t first,
                              uint32_t most, steer_vec *values) {
  const Variable *variable = st_find_variable(world, name);
  Slots members = st_members_or_none(world, group);
  uint32_t count = 0;
  for (; variable && count < most && first < members.count; first++)
    values[count++] = values_of(variable)[members.slots[first]];
  return count;
}
