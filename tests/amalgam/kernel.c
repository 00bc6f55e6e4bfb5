/* Prints the kernel that a world gets, or why there is no world. */
#include "steer.h"

#include <stdio.h>

int main(void) {
  const char *why = NULL;
  steer_world *world = steer_world_create(NULL, &why);
  puts(world ? steer_world_stats(world).simd : why);
  steer_world_destroy(world);
  return 0;
}
