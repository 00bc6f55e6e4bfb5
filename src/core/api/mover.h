/* The life of a mover, as groups need it. */
#ifndef STEER_MOVER_H
#define STEER_MOVER_H

#include "neighbors/index.h"
#include "neighbors/traits.h"
#include "state/variables.h"

/* It also makes room for the traits that the definition needs, of the movers there are now. */
steer_status st_check_def(steer_world *world, const steer_mover_def *def, unsigned fields);
/* The definition must have been checked. */
void st_write_model(steer_world *world, Model *model, const steer_mover_def *def, unsigned fields);
void st_mover_set(steer_world *world, uint32_t slot, const steer_mover_def *def, unsigned fields);
static inline void write_variables(steer_world *world, steer_kind kind, uint32_t slot,
                                   const steer_mover_def *def, unsigned fields) {
  if (fields & STEER_SET_VARIABLES)
    st_write_variables(world, kind, slot, def->variables, def->variable_count);
}
steer_status st_reserve_movers(steer_world *world, uint32_t more);
/* Puts a copy of the record in a reserved slot. */
uint32_t st_mover_spawn(steer_world *world, const Model *model);
/* Its own record still names the group. */
void st_leave_group(steer_world *world, uint32_t slot);
void st_mover_remove(steer_world *world, uint32_t slot);
void st_mover_push(steer_world *world, uint32_t slot, steer_vec impulse);
void st_mover_face(steer_world *world, uint32_t slot, steer_vec point);

#endif
