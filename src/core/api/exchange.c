/* Movers in bulk, to and from a host's renderer or physics. */
#include "motion/motion.h"
#include "motion/rides.h"
#include "mover.h"
#include "navigation/following/route.h"

static steer_body body_of(const steer_world *world, uint32_t slot) {
  const Mover *mover = mover_at(world, slot);
  return (steer_body){mover_id(world, slot), mover->position, mover->velocity,
                      mover->heading,        mover->radius,   (mover->flags & SOLID) != 0};
}

uint32_t steer_group_bodies(const steer_world *world, steer_group group, uint32_t first, uint32_t most,
                            steer_body *bodies) {
  Slots members = st_members_or_none(world, group);
  uint32_t count = 0;
  for (; count < most && first < members.count; first++)
    bodies[count++] = body_of(world, members.slots[first]);
  return count;
}

uint32_t steer_world_loners(const steer_world *world, steer_mover after, uint32_t most, steer_body *bodies) {
  const Pool *pool = &world->pools[STEER_MOVER];
  uint32_t count = 0;
  for (uint32_t slot = STEER_ID_INDEX(after.id); count < most && slot < pool->used; slot++)
    if (pool_alive(pool, slot) && !steering_at(world, slot)->group) bodies[count++] = body_of(world, slot);
  return count;
}

static steer_status find_so_many(steer_world *world, steer_group group, uint32_t count, Slots *members) {
  TRY(st_find_members(world, group, members));
  if (count == members->count) return STEER_OK;
  return st_fail(world, STEER_INVALID, "the group has %u members, not %u", (unsigned)members->count,
                 (unsigned)count);
}

steer_status steer_group_import(steer_world *world, steer_group group, const float *motion, uint32_t count) {
  Slots members;
  TRY(find_so_many(world, group, count, &members));
  for (size_t i = 0; i < (size_t)count * 4; i++)
    TRY(check_range(world, i % 4 < 2 ? "position" : "velocity", motion[i], -STEER_MAX_VALUE,
                    STEER_MAX_VALUE));
  steer_mover_def def = {0};
  for (uint32_t i = 0; i < count; i++, motion += 4) {
    def.position = (steer_vec){motion[0], motion[1]};
    def.velocity = (steer_vec){motion[2], motion[3]};
    st_mover_set(world, members.slots[i], &def, STEER_SET_POSITION | STEER_SET_VELOCITY);
  }
  return STEER_OK;
}

static steer_status prepare_rides(steer_world *world) {
  if (!has_links(world)) return STEER_OK;
  TRY(st_obstacles_prepare(world));
  return st_reserve_riders(world, (Slots){NULL, 1});
}

static steer_vec take_force(steer_world *world, uint32_t slot, float dt) {
  Mover *mover = mover_at(world, slot);
  steer_vec force = truncated(mover->force, mover->max_force);
  if (world->watch.mover.id == mover_id(world, slot).id) st_watch_close(world);
  const Riders riders = has_links(world) ? st_board(world, (Slots){&slot, 1}, dt) : (Riders){0};
  st_end_tick_of_one(world, slot, dt);
  if (riders.count) st_carry(world, riders, dt), force = zero_vec();
  if (world->has_routes) st_count_update(world, (Slots){&slot, 1}, dt);
  st_index_moved(world, slot, mover->position);
  return force;
}

steer_status steer_mover_take_force(steer_world *world, steer_mover mover, float dt, steer_vec *force) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  TRY(check_range(world, "dt", dt, 0, STEER_MAX_DT));
  TRY(prepare_rides(world));
  *force = take_force(world, slot, dt);
  return STEER_OK;
}

steer_status steer_group_take_forces(steer_world *world, steer_group group, float dt, steer_vec *forces,
                                     uint32_t count) {
  Slots members;
  TRY(find_so_many(world, group, count, &members));
  TRY(check_range(world, "dt", dt, 0, STEER_MAX_DT));
  TRY(prepare_rides(world));
  for (uint32_t i = 0; i < count; i++) forces[i] = take_force(world, members.slots[i], dt);
  return STEER_OK;
}
