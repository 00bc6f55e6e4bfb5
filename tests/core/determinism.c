/* Checks the scene's hash on each path. It needs nothing but the core, so that it can be cross-compiled. */
#include "everything.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

int main(int count, char **arguments) {
  int wrong = 0;
  for (steer_simd simd = STEER_SIMD_AUTO; simd <= STEER_SIMD_AVX2; simd++) {
    steer_world *world =
        steer_world_create(&(steer_world_def){{640, 480}, STEER_WRAP, .seed = 7, .simd = simd}, NULL);
    char hash[17];
    set_up_everything(world);
    for (int tick = 0; tick < EVERYTHING_TICKS; tick++) wrong |= !tick_everything(world);
    (void)snprintf(hash, sizeof hash, "%016" PRIx64, steer_world_hash(world));
    printf("%s %s %s\n", hash, steer_world_stats(world).simd, steer_world_error(world));
    wrong |= count != 2 || strcmp(hash, arguments[1]) != 0;
    steer_world_destroy(world);
  }
  return wrong;
}
