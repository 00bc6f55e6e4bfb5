/* One tick for some movers. */
#include "motion.h"
#include "navigation/following/route.h"
#include "rides.h"

enum { GRAIN = 4096 };

static void close_report(steer_world *world, Slots movers) {
  uint32_t watched = pool_slot(&world->pools[STEER_MOVER], world->watch.mover.id);
  for (uint32_t i = 0; watched != NO_SLOT && i < movers.count; i++)
    if (movers.slots[i] == watched) st_watch_close(world);
}

static void integrate(Step step, uint32_t count) {
  steer_world *world = step.world;
  PartFn *work = kernels_for(world, count)->motion->integrate;
  if (step.track) {
    work(&step, (Part){0, count, 0});
    return;
  }
  st_index_drop(world);
  st_parallel(&world->jobs, work, &step, count, st_parts(&world->jobs, count, GRAIN));
}

INLINE steer_status move(steer_world *world, Slots movers, float dt, bool solids) {
  Step step = {world, movers.slots, dt, .track = is_small_share(movers.count, mover_count(world))};
  Contacts contacts;
  if (has_obstacles(world) || has_links(world) || world->has_routes)
    TRY(st_obstacles_prepare_for_movers(world));
  if (has_links(world)) TRY(st_reserve_riders(world, movers));
  if (solids) TRY(st_list_contacts(world, movers, dt, step.track, &contacts));
  /* Nothing fails from here on. */
  close_report(world, movers);
  const Riders riders = has_links(world) ? st_board(world, movers, dt) : (Riders){0};
  if (solids) st_negotiate(&contacts);
  if (solids && movers.count > 1) st_enter_phase(&world->meter, IN_STEERING);
  integrate(step, movers.count);
  if (solids && movers.count > 1) st_enter_phase(&world->meter, IN_CONTACTS);
  if (solids && contacts.touching.count) contacts.kernel->solve(&contacts);
  if (riders.count) st_carry(world, riders, dt);
  if (world->has_routes) st_count_update(world, movers, dt);
  return STEER_OK;
}

INLINE steer_status update(steer_world *world, Slots movers, float dt) {
  TRY(check_range(world, "dt", dt, 0, STEER_MAX_DT));
  if (!movers.count) return STEER_OK;
  bool solids = world->index->sizes.solids > 0, timed = solids || movers.count > 1;
  if (timed) st_enter_phase(&world->meter, solids ? IN_CONTACTS : IN_STEERING);
  steer_status status = move(world, movers, dt, solids);
  if (timed) st_enter_phase(&world->meter, IN_SCRIPT);
  st_count_updates(&world->meter, movers.count, mover_count(world));
  return status;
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

void steer_world_clear_forces(steer_world *world) {
  for (uint32_t slot = 0; slot < world->pools[STEER_MOVER].used; slot++) {
    mover_at(world, slot)->force = zero_vec();
    mover_at(world, slot)->flags &= ~(uint32_t)(SIGNALS | ROUTED | STEERED);
  }
  if (world->intents.size) memset(world->intents.data, 0, world->intents.size);
  world->watch.closed = true;
}
