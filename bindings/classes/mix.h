/* Mixes, and the calls that make them. */
#ifndef STEER_MIX_H
#define STEER_MIX_H

#include "binding.h"

/* The terms of a Mix, or the one term of a plain force. */
typedef struct Terms {
  const steer_term *terms;
  uint32_t count;
  steer_term constant;
} Terms;

void sl_read_terms(lua_State *L, int index, const World *world, Terms *terms);
/* Pushes a Mix: `head`, with the values from `first` to `last` as its inputs. Index 1 is its owner. */
void sl_push_mix(lua_State *L, steer_term *head, int first, int last);
/* The force of the Mix or vector at `index` on a mover. */
Vec sl_force_on(lua_State *L, const Handle *mover, int index);
/* A STEER_NEIGHBORS, from an optional table of `among` and `fov`. */
void sl_read_neighbors_term(lua_State *L, int index, const World *world, steer_term *term, Among *room);
/* Pushes a Mix of the group at 1, by a template of lua/compiler and the table of values that fill it in. */
void sl_push_program(lua_State *L, const char *name, int template, int values);
int sl_mover_behavior(lua_State *L);
int sl_group_behavior(lua_State *L);

#endif
