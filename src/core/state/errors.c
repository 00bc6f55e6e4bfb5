#include "world.h"

#include <stdarg.h>
#include <stdio.h>

steer_status st_fail(steer_world *world, steer_status status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(world->error, sizeof world->error, format, arguments);
  va_end(arguments);
  return status;
}

steer_status st_out_of_range(steer_world *world, const char *name, float value, float least, float most) {
  if (isnan(value)) return st_fail(world, STEER_INVALID, "'%s' must be a finite number, got NaN", name);
  return st_fail(world, STEER_INVALID, "'%s' must be from %g to %g, got %g", name, (double)least,
                 (double)most, (double)value);
}

const char *steer_world_error(const steer_world *world) { return world->error; }

steer_status st_check_name(steer_world *world, const char *of_what, const char *name) {
  if (name && *name && strlen(name) <= STEER_MAX_NAME_LENGTH) return STEER_OK;
  return st_fail(world, STEER_INVALID, "the name of %s must be 1 to %d bytes long", of_what,
                 STEER_MAX_NAME_LENGTH);
}
