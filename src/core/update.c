#include "kernel.h"

enum { GRAIN = 4096 };

static bool watched_among(const steer_world *world, Slots movers) {
  uint32_t watched = pool_slot(&world->pools[STEER_MOVER], world->watch.mover.id);
  for (uint32_t i = 0; watched != NO_SLOT && i < movers.count; i++)
    if (movers.slots[i] == watched) return true;
  return false;
}

static steer_status update(steer_world *world, Slots movers, float dt) {
  TRY(check_range(world, "dt", dt, 0, STEER_MAX_DT));
  if (!movers.count) return STEER_OK;
  if (has_obstacles(world)) TRY(st_terrain_prepare(world));
  const Kernel *kernel = movers.count == 1 ? &st_scalar_kernel : world->kernel;
  Step step = {.world = world,
               .slots = movers.slots,
               .dt = dt,
               .track = is_small_share(movers.count, mover_count(world))};

  Contacts contacts;
  bool solids = world->sizes.solids > 0;
  if (!step.track) st_index_drop(world); /* so that the contacts' grid takes over the others' memory */
  if (solids) TRY(st_list_contacts(world, movers, dt, &contacts));

  /* Nothing fails from here on. */
  if (world->watch.mover.id && watched_among(world, movers)) st_watch_close(world);
  if (!step.track) st_index_drop(world);
  if (solids) st_begin_contacts(&contacts);
  if (step.track)
    kernel->integrate(&step, (Part){0, movers.count, 0});
  else
    st_parallel(world, kernel->integrate, &step, movers.count, st_parts(world, movers.count, GRAIN));
  contacts.track = step.track;
  if (solids) st_resolve_contacts(&contacts);
  return STEER_OK;
}

steer_status steer_world_update(steer_world *world, float dt) {
  Slots everyone;
  TRY(st_everyone(world, &everyone));
  return update(world, everyone, dt);
}

steer_status steer_group_update(steer_world *world, steer_group group, float dt) {
  Slots members;
  TRY(st_find_members(world, group, &members));
  return update(world, members, dt);
}

steer_status steer_mover_update(steer_world *world, steer_mover mover, float dt) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  return update(world, (Slots){&slot, 1}, dt);
}
