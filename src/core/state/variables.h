/* The fields that a host gives its movers. Each is a column of its own, so declaring one moves no other. */
#ifndef STEER_VARIABLES_H
#define STEER_VARIABLES_H

#include "world.h"

static inline Variable *variable_at(const steer_world *world, uint32_t index) {
  return (Variable *)world->variables.buffer.data + index;
}
static inline steer_vec *values_of(const Variable *variable) { return variable->values.data; }
static inline GroupDefault *defaults_of(const Variable *variable) { return variable->defaults.data; }

/* NULL if there is none. */
Variable *st_find_variable(const steer_world *world, const char *name);
/* It must be there, and of this type. */
steer_status st_check_variable(steer_world *world, const char *name, bool is_vec);
steer_status st_check_values(steer_world *world, const steer_variable *values, uint32_t count);
/* Room for so many slots of movers or of groups. */
steer_status st_reserve_variables(steer_world *world, steer_kind kind, uint32_t slots);
/* For a new mover, which takes its group's defaults, or a new group, which has none yet. */
void st_begin_variables(steer_world *world, steer_kind kind, uint32_t slot);
/* A mover's values, or a group's defaults. They must have been checked. */
void st_write_variables(steer_world *world, steer_kind kind, uint32_t slot, const steer_variable *values,
                        uint32_t count);
void st_release_variables(steer_world *world, Array *variables);

#endif
