/* Formats 1 and 2 have no Intents, and format 2 has Standings in the place of CrowdStates. Both are worked
 * out from what the movers were doing, so that a pack stays at rest and a claim keeps its turn. */
#include "navigation/following/route.h"
#include "neighbors/index.h"
#include "reader.h"

enum {
  WAITING = STEERED /* the flag that had this bit */,
  HUMBLED = 1 << 6 /* the role that is now DEMOTED */
};

_Static_assert(sizeof(Standing) == sizeof(CrowdState), "the one is turned into the other where it lies");

static uint32_t goal_id_from(const Route *route) {
  static const uint32_t kinds[] = {
      [TO_MOVER] = MOVER_GOAL, [TO_OBSTACLE] = OBSTACLE_GOAL, [BY_FIELD] = FIELD_GOAL};
  uint32_t kind = route->subject >> 24;
  return kind >= TO_MOVER && kind <= BY_FIELD ? kinds[kind] | (STEER_ID_INDEX(route->subject) + 1)
                                              : POINT_GOAL;
}

static Intent intent_from(const steer_world *world, uint32_t slot) {
  const Mover *mover = mover_at(world, slot);
  const SteeringState *steering = steering_at(world, slot);
  if (!(mover->flags & (AIMING | ARRIVING | WAS(AIMING | ARRIVING)))) return (Intent){0};
  steer_vec goal = mover->flags & (AIMING | ARRIVING) ? steering->aim : steering->goal,
            way =
                offset_between(world, mover->position, is_routed(mover) ? route_at(world, slot)->aim : goal);
  Intent intent = {clamp_vec(scaled(unit(way), mover->max_speed), STEER_MAX_VALUE),
                   goal,
                   length(way),
                   POINT_GOAL,
                   length(way),
                   1};
  if (!is_routed(mover)) return intent;
  intent.distance = clamp(route_left(world, slot) - at_least(route_at(world, slot)->excess, 0), 0, ENDLESS);
  intent.goal_id = goal_id_from(route_at(world, slot));
  return intent;
}

static void migrate_solid(steer_world *world, uint32_t slot, const Intent *intent) {
  Mover *mover = mover_at(world, slot);
  Standing old;
  memcpy(&old, crowd_at(world, slot), sizeof old);
  *crowd_at(world, slot) = (CrowdState){
      .role = old.role & HUMBLED ? DEMOTED : 0,
      .stalled = at_least(old.blocked, 0),
      .goal = intent->goal,
      .distance = intent->distance,
      .goal_id = intent->goal_id,
      .ticket = old.ticket,
      .nearest = at_most(intent->distance + mover->radius / 2, ENDLESS),
      .patience = mover->flags & SETTLED ? STEER_MAX_DT : at_least(steering_at(world, slot)->route_say, 0)};
  if (mover->flags & ARRIVED) mover->flags |= IN_CROWD;
  if (mover->flags & PINNED) mover->flags &= ~(uint32_t)IN_CROWD;
  if (mover->flags & (AIMING | ARRIVING | AVOIDING | QUEUING)) mover->flags |= STEERED;
}

/* It goes on from where it was, and finds its route again. */
steer_status st_migrate_march(steer_world *world, Group *group) {
  const OldMarch old = group->old_march;
  const March march = {0,
                       clamp_vec(old.position, STEER_MAX_VALUE),
                       old.heading,
                       unit_or(minus(old.aim, old.position), old.heading),
                       old.goal,
                       old.speed,
                       old.clock,
                       true,
                       .route = {.marks = LOST, .subject = UINT32_MAX}};
  group->old_march = (OldMarch){0};
  return old.marks ? append(world, &group->marches, &march, sizeof march) : STEER_OK;
}

void st_migrate_to_version_3(steer_world *world, bool had_standings) {
  const Pool *pool = &world->pools[STEER_MOVER];
  world->has_crowd = had_standings || world->index->sizes.solids;
  if (world->has_crowd && !had_standings) memset(world->crowd.data, 0, pool->used * sizeof(CrowdState));
  for (uint32_t slot = 0; slot < pool->used; slot++) {
    mover_at(world, slot)->flags &= ~(uint32_t)WAITING;
    Intent intent = intent_from(world, slot);
    if (mover_at(world, slot)->flags & INTENDS) *intent_at(world, slot) = intent;
    if (mover_at(world, slot)->flags & SOLID)
      migrate_solid(world, slot, &intent);
    else if (world->has_crowd)
      *crowd_at(world, slot) = (CrowdState){0};
  }
}
