/* A mover as a follower. It has a Route for each routed behavior that it takes in a tick. */
#include "follower.h"

/* By an earlier call in this tick, for another goal. */
static bool is_in_use(const Follower *follower, uint32_t n) {
  bool is_used =
      n ? follower->route->tick == follower->world->budget.tick + 1 && follower->mover->flags & ROUTED
        : follower->mover->flags & ROUTED;
  return is_used && follower->route->marks && !st_is_same_order(follower);
}

static uint32_t marks_for(uint32_t n) {
  return (uint32_t)(LEG_FIRST_ROUTE | LEG_FIRST_ROUTE << ROUTES_EACH) << n;
}

void st_follow_as_mover(steer_world *world, uint32_t slot, const Order *order, Leg *leg, Backups *backups) {
  const uint32_t taken = leg->marks & LEG_TAKEN;
  for (uint32_t n = 0; n <= world->side_routes; n++) {
    const Follower follower = follower_of(world, slot, n, order);
    if (taken & marks_for(n) || is_in_use(&follower, n)) continue;
    Route old;
    const bool changed = st_follow(&follower, leg, &old);
    leg->marks |= taken | marks_for(n);
    if (n && !changed) old = *follower.route;
    if (n) follower.route->tick = world->budget.tick + 1;
    if (n || changed) st_back_up(backups, follower.route, &old);
    return;
  }
  leg->marks = taken | LEG_UNPLACED;
}

/* With all its Routes in use, it has one for this call alone. */
static steer_status serve_once(Follower follower, Leg *leg) {
  const uint32_t taken = leg->marks & LEG_TAKEN;
  Route route = {0}, old;
  Corridor corridor = {.link = 0};
  follower.id = 0, follower.route = &route, follower.corridor = &corridor;
  st_follow(&follower, leg, &old);
  leg->marks |= taken;
  return leg->marks & LEG_WAITS ? st_serve(&follower, leg) : STEER_OK;
}

steer_status st_serve_mover(steer_world *world, uint32_t slot, const Order *order, Leg *leg) {
  while (leg->marks & LEG_UNPLACED) {
    Backups backups;
    TRY(st_reserve_backups(world, 1, &backups));
    st_follow_as_mover(world, slot, order, leg, &backups);
    st_keep_backups(world, &backups);
    if (!(leg->marks & LEG_UNPLACED)) break;
    if (world->side_routes + 1 == ROUTES_EACH) return serve_once(follower_of(world, slot, 0, order), leg);
    TRY(st_add_side_routes(world));
  }
  const Follower follower = follower_of(world, slot, lowest_bit(leg->marks / LEG_FIRST_ROUTE), order);
  return leg->marks & LEG_WAITS ? st_serve(&follower, leg) : STEER_OK;
}

steer_status st_forecast_for_mover(steer_world *world, uint32_t slot, const Order *order, const Leg *leg) {
  if (leg->marks & LEG_UNPLACED) return STEER_OK;
  const Follower follower = follower_of(world, slot, lowest_bit(leg->marks / LEG_FIRST_ROUTE), order);
  return st_add_forecast(&follower, urgency_of(leg));
}

steer_progress st_progress(const steer_world *world, uint32_t slot, const Mover *mover, const Route *route) {
  const bool has_none = route && route->subject >> 24 == TO_ANY && !route->chosen;
  if (!route || !(route->marks & HAS_ROUTE) || has_none) return (steer_progress){0};
  const uint32_t ride = traits_of(world, slot).ride;
  return (steer_progress){true, !(route->marks & SHORT),
                          at_least(length_left(world, mover->position, route) - route->excess, 0),
                          .waypoint = ride ? place_of_end(world, ride) : route->aim};
}

/* Its slot may have gone to another since. */
static bool find_id(const steer_world *world, steer_kind kind, uint32_t slot, uint32_t generation,
                    uint64_t *id) {
  const Pool *pool = &world->pools[kind];
  const bool is_alive = pool_holds(pool, slot) && pool_slots(pool)[slot].generation == generation;
  *id = is_alive ? pool_id(pool, slot) : 0;
  return is_alive;
}

static bool find_field_goal(const steer_world *world, const Route *route, steer_goal *goal) {
  const uint32_t slot = STEER_ID_INDEX(route->subject), chosen = STEER_ID_INDEX(route->chosen);
  const Field *field = slot < world->pools[STEER_FIELD].used ? field_at(world, slot) : NULL;
  if (!field || !chosen) return false;
  const Goal *goals = field->goals.data;
  if ((route->chosen & GOAL_KINDS) != OBSTACLE_GOAL) {
    if (field->goal_count && chosen > field->goal_count) return false;
    goal->point = field->goal_count ? goals[chosen - 1].point : field->def.goal;
    return true;
  }
  for (uint32_t i = 0; i < field->goal_count; i++)
    if (goals[i].obstacle == chosen &&
        find_id(world, STEER_OBSTACLE, chosen - 1, goals[i].generation, &goal->obstacle.id))
      return true;
  return false;
}

static bool find_goal(const steer_world *world, const Route *route, steer_goal *goal) {
  const uint32_t kind = route->subject >> 24, chosen_kind = route->chosen & GOAL_KINDS,
                 slot = kind == TO_ANY ? STEER_ID_INDEX(route->chosen) - 1 : STEER_ID_INDEX(route->subject);
  if (kind == BY_FIELD) return find_field_goal(world, route, goal);
  if (kind == TO_MOVER || chosen_kind == MOVER_GOAL)
    return find_id(world, STEER_MOVER, slot, route->generation, &goal->mover.id);
  if (kind == TO_OBSTACLE || chosen_kind == OBSTACLE_GOAL)
    return find_id(world, STEER_OBSTACLE, slot, route->generation, &goal->obstacle.id);
  goal->point = kind == TO_COVER || kind == TO_SAFETY ? route->end : route->planned;
  return kind != TO_ANY || route->chosen;
}

/* One who marches is bound where its march is, unless its group has several. */
static const Route *route_to_goal(const steer_world *world, uint32_t slot) {
  const Route *own = route_at(world, slot), *found = NULL;
  const uint32_t group = steering_at(world, slot)->group;
  if (own->subject >> 24 != TO_SPOT || !group) return own;
  const Array *marches = &group_at(world, group - 1)->marches;
  for (uint32_t i = 0; i < marches->count; i++) {
    const Route *route = &((const March *)marches->buffer.data)[i].route;
    if (world->budget.tick + 1 - route->tick > 1 || !(route->marks & HAS_ROUTE)) continue;
    if (found) return own;
    found = route;
  }
  return found ? found : own;
}

steer_status steer_mover_progress(steer_world *world, steer_mover id, steer_progress *progress) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, id.id, &slot));
  const Mover *mover = mover_at(world, slot);
  *progress = st_progress(world, slot, mover, is_routed(mover) ? route_at(world, slot) : NULL);
  progress->has_goal = progress->has_way && find_goal(world, route_to_goal(world, slot), &progress->goal);
  return STEER_OK;
}
