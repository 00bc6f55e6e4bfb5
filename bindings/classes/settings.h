/* A mover's settings, as fields and as the keys of a definition. */
#ifndef STEER_SETTINGS_H
#define STEER_SETTINGS_H

#include "binding.h"

/* X and Y follow POSITION so that they win over it. */
enum {
  POSITION,
  X,
  Y,
  VELOCITY,
  HEADING,
  MAX_SPEED,
  MAX_FORCE,
  MASS,
  RADIUS,
  REACTION_TIME,
  MAX_TURN_RATE,
  PRIORITY,
  WHEELED,
  SOLID,
  PINNED,
  PUSHABLE,
  TARGET,
  TAGS,
  IGNORES,
  COSTS,
  SETTINGS
};
#define SETTING_NAMES                                                                                        \
  "position", "x", "y", "velocity", "heading", "max_speed", "max_force", "mass", "radius", "reaction_time",  \
      "max_turn_rate", "priority", "wheeled", "solid", "pinned", "pushable", "target", "tags", "ignores",    \
      "costs"

/* With room for what it points to. */
typedef struct Def {
  steer_mover_def core;
  TagText tags, ignores;
  CostList costs;
  steer_variable variables[STEER_MAX_VARIABLES];
  char names[STEER_MAX_VARIABLES][STEER_MAX_NAME_LENGTH + 1];
} Def;

/* These return the STEER_SET_ flags of what they wrote. */
unsigned sl_read_setting(lua_State *L, int index, int setting, const World *world, Def *def);
/* `keys` begin with SETTING_NAMES, and the table may hold those and variables. *present is as from
 * sl_options. */
unsigned sl_read_settings(lua_State *L, int index, const char *const *keys, const World *world, Def *def,
                          unsigned *present);
/* With no other keys. */
unsigned sl_read_def(lua_State *L, int index, const World *world, Def *def);
/* The mover must be at index 1. Not for its tags. */
int sl_push_setting(lua_State *L, int setting, const steer_mover_def *def);

#endif
