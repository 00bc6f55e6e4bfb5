/* Reads a snapshot's variables. */
#include "state/variables.h"
#include "reader.h"

static bool is_value(const Variable *variable, steer_vec value) {
  return is_point(value) && (variable->is_vec || !bits_of(value.y));
}

static bool take_variable(Reader *reader, const Snapshot *snapshot, Variable *variable) {
  const Pool *groups = &snapshot->pools[STEER_GROUP], *movers = &snapshot->pools[STEER_MOVER];
  if (!take_name(reader, variable->name) || !*variable->name || !take(reader, &variable->is_vec, WORD) ||
      variable->is_vec > 1 || !take(reader, &variable->fallback, sizeof variable->fallback) ||
      !is_value(variable, variable->fallback))
    return false;
  for (const Variable *earlier = snapshot->variables.buffer.data; earlier < variable; earlier++)
    if (strcmp(earlier->name, variable->name) == 0) return false;
  for (uint32_t slot = 0; slot < groups->used; slot++) {
    GroupDefault *own = &defaults_of(variable)[slot];
    *own = (GroupDefault){0};
    if (pool_alive(groups, slot) && !take(reader, own, sizeof *own)) return false;
    if (own->is_set > 1 || !is_value(variable, own->value)) return false;
  }
  for (uint32_t slot = 0; slot < movers->used; slot++) {
    steer_vec *value = &values_of(variable)[slot];
    *value = zero_vec();
    if (pool_alive(movers, slot) && !(take(reader, value, saved_size(variable)) && is_point(*value)))
      return false;
  }
  return true;
}

steer_status st_load_variables(steer_world *world, Snapshot *snapshot) {
  Array *variables = &snapshot->variables;
  for (Reader reader = snapshot->layout.sections[VARIABLES_SECTION]; !at_end(&reader);) {
    if (variables->count == STEER_MAX_VARIABLES) return st_snapshot_refuse(world, "variables");
    TRY(st_reserve(world, &variables->buffer, STEER_MAX_VARIABLES * sizeof(Variable)));
    Variable *variable = memset((Variable *)variables->buffer.data + variables->count++, 0, sizeof *variable);
    TRY(st_reserve(world, &variable->values, snapshot->pools[STEER_MOVER].used * sizeof(steer_vec)));
    TRY(st_reserve(world, &variable->defaults, snapshot->pools[STEER_GROUP].used * sizeof(GroupDefault)));
    if (!take_variable(&reader, snapshot, variable)) return st_snapshot_refuse(world, "variables");
  }
  return STEER_OK;
}
