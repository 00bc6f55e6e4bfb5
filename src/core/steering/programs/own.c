/* A behavior that the host works out for one mover, treated as a program's would be. */
#include "programs.h"

static bool is_watched(const steer_world *world, steer_mover mover) {
  return mover.id == world->watch.mover.id;
}

steer_status steer_own_behavior_begin(steer_world *world, steer_own_behavior *behavior) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, behavior->mover.id, &slot));
  TRY(st_check_name(world, "a behavior", behavior->name));
  behavior->muted =
      world->watch.muted && st_muted_for(world, slot) && st_is_name_muted(world, behavior->name);
  if (is_watched(world, behavior->mover)) st_watch_open(world);
  behavior->first_note = world->watch.count;
  behavior->mutes = world->watch.muted, world->watch.muted = 0;
  return STEER_OK;
}

steer_status steer_own_behavior_end(steer_world *world, const steer_own_behavior *behavior,
                                    steer_vec *force) {
  uint32_t slot;
  if (world->watch.mover.id) world->watch.muted |= behavior->mutes;
  TRY(find_slot(world, STEER_MOVER, behavior->mover.id, &slot));
  Mover *mover = mover_at(world, slot);
  *force = behavior->muted ? zero_vec() : cut_to(*force, mover->max_force);
  if (behavior->muted) return STEER_OK;
  if (mover->flags & SOLID) mover->flags |= STEERED;
  if (!is_watched(world, behavior->mover)) return STEER_OK;
  TRY(st_check_name(world, "a behavior", behavior->name));
  st_watch_adopt(world, behavior->first_note, behavior->name);
  st_watch_note(world, (steer_note){STEER_NOTE_FORCE, st_watch_name(world, behavior->name), "force", *force,
                                    *force, 0});
  return STEER_OK;
}
