#include "world.h"

steer_status steer_world_watch(steer_world *world, steer_mover mover) {
  uint32_t slot;
  Watch *watch = &world->watch;
  if (mover.id == watch->mover.id) return STEER_OK;
  if (mover.id) {
    TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
    TRY(st_reserve(world, &watch->notes, MAX_NOTES * sizeof(steer_note)));
  }
  *watch = (Watch){.mover = mover, .notes = watch->notes};
  return STEER_OK;
}

steer_status steer_world_mute(steer_world *world, uint64_t behaviors) {
  const uint64_t joining = 1U << STEER_CONSTANT | 1U << STEER_SUM | 1U << STEER_FIRST |
                           1U << STEER_PRIORITIZE | (uint64_t)1 << STEER_WHEN;
  if (behaviors & joining)
    return st_fail(world, STEER_INVALID, "constant, sum, first, prioritize and when cannot be muted");
  if (behaviors && !world->watch.mover.id) return st_fail(world, STEER_INVALID, "no mover is watched");
  world->watch.muted = behaviors;
  return STEER_OK;
}

uint64_t st_muted_for(const steer_world *world, uint32_t slot) {
  uint32_t watched = pool_slot(&world->pools[STEER_MOVER], world->watch.mover.id);
  if (watched == NO_SLOT) return 0;
  uint32_t group = steering_at(world, watched)->group;
  return slot == watched || (group && steering_at(world, slot)->group == group) ? world->watch.muted : 0;
}

void st_watch_open(steer_world *world) {
  if (world->watch.closed) world->watch.count = 0;
  world->watch.closed = false;
}

void st_watch_close(steer_world *world) {
  st_watch_open(world);
  world->watch.force = steer_world_report(world).force;
  world->watch.closed = true;
}

void st_watch_note(steer_world *world, steer_note note) {
  Watch *watch = &world->watch;
  if (watch->count < MAX_NOTES) ((steer_note *)watch->notes.data)[watch->count++] = note;
}

steer_report steer_world_report(const steer_world *world) {
  const Watch *watch = &world->watch;
  uint32_t slot = pool_slot(&world->pools[STEER_MOVER], watch->mover.id);
  if (slot == NO_SLOT) return (steer_report){0};
  const Mover *mover = mover_at(world, slot);
  return (steer_report){watch->mover,
                        watch->closed ? watch->force : truncated(mover->force, mover->max_force),
                        watch->notes.data, watch->count};
}
