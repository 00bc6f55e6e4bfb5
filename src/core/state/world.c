/* What the world's own settings decide. */
#include "world.h"

const char *st_extent_fault(steer_vec size, uint32_t edges) {
  if (edges > STEER_SOLID) return "'edges' must be open, wrap or solid";
  if (size.x == 0 && size.y == 0)
    return edges == STEER_OPEN ? NULL : "'edges' that wrap or are solid need a 'size'";
  bool fits = size.x >= STEER_MIN_VALUE && size.x <= STEER_MAX_VALUE && size.y >= STEER_MIN_VALUE &&
              size.y <= STEER_MAX_VALUE;
  return fits ? NULL : "'size' must be from 1e-06 to 1e+09 each way";
}

static float wrapped(float value, float size) {
  if (value >= 0 && value < size) return value;
  value = fmodf(value, size);
  if (value < 0) value += size;
  return value < size ? value : 0;
}

steer_vec st_placed(const steer_world *world, steer_vec position) {
  if (world->def.edges != STEER_WRAP) return clamp_vec(position, STEER_MAX_VALUE);
  return (steer_vec){wrapped(position.x, world->def.size.x), wrapped(position.y, world->def.size.y)};
}

/* SplitMix64. */
double steer_world_random(steer_world *world) {
  uint64_t z = world->random += 0x9E3779B97F4A7C15U;
  z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
  z = (z ^ z >> 27) * 0x94D049BB133111EBU;
  return (double)((z ^ z >> 31) >> 11) * 0x1p-53;
}

steer_status st_reserve_intents(steer_world *world, uint32_t slots) {
  size_t had = world->intents.size;
  TRY(st_reserve(world, &world->intents, slots * sizeof(Intent)));
  if (world->intents.size > had) memset((char *)world->intents.data + had, 0, world->intents.size - had);
  return STEER_OK;
}
