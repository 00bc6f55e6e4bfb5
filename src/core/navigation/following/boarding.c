/* The last steps to a link. */
#include "follower.h"

/* Radii from its end. */
#define REACH 1.25f     /* from which one gets on */
#define STANDS_OFF 2.0f /* at which one waits, so that there is room to land */
#define IN_LINE 3.0f    /* within which one has a turn */

static steer_vec place_to_board(const Route *route, const Corridor *corridor) {
  return corridor->waypoints[route->count ? route->count - 1 : 0].place;
}

void st_lead_to_link(const Follower *follower, Leg *leg) {
  const Route *route = follower->route;
  const uint32_t end = follower->corridor->link;
  const bool waits = !admits(follower->world, end, traits_on(follower).tags) ||
                     (slot_of(follower) != NO_SLOT && is_full(link_of(follower->world, end)));
  leg->end = place_to_board(route, follower->corridor);
  leg->remaining = at_least(length(minus(route->aim, follower->mover->position)) + route->beyond -
                                route->tail - (waits ? STANDS_OFF * size_on(follower) : 0),
                            0);
  leg->receding = 0, leg->goal_id = LINK_GOAL | end;
  leg->marks = (leg->marks & ~(uint32_t)LEG_OPEN_END) | LEG_OWN_GOAL | LEG_TO_LINK |
               (waits || follower->mover->flags & WHEELED ? 0 : LEG_RUNS);
  /* One who stands on the very end still needs a direction, or its mix would show no wish to get on. */
  if (leg->marks & LEG_RUNS && !has_direction(minus(leg->aim, follower->mover->position)))
    leg->aim = plus_scaled(leg->aim, follower->mover->heading, size_on(follower));
}

bool st_is_bound_for_link(const steer_world *world, uint32_t slot, uint32_t end) {
  for (uint32_t n = 0; world->has_routes && n <= world->side_routes; n++) {
    const Route *route = nth_route(world, slot, n);
    if ((route->marks & (TO_LINK | LOST)) == TO_LINK && nth_corridor(world, slot, n)->link == end &&
        route->next + 1 >= route->count)
      return true;
  }
  return false;
}

uint32_t st_link_at_hand(const steer_world *world, uint32_t slot, const Intent *intent, float dt,
                         bool *is_in_reach) {
  const Mover *mover = mover_at(world, slot);
  const uint32_t end = STEER_ID_INDEX(intent->goal_id);
  const float size = size_on(&(Follower){.mover = mover}),
              distance = length(minus(intent->goal, mover->position)) - length(mover->velocity) * dt;
  if ((intent->goal_id & GOAL_KINDS) != LINK_GOAL || distance > IN_LINE * size) return 0;
  *is_in_reach = distance < REACH * size;
  return st_is_bound_for_link(world, slot, end) ? end : 0;
}

void st_board_route(const steer_world *world, Route *route, Corridor *corridor, uint32_t end) {
  if (!route->marks) return;
  if (route->marks & TO_LINK && corridor->link == end)
    route->beyond = at_least(route->tail - link_of(world, end)->cost, 0);
  route->marks = (route->marks & ~(uint32_t)(TO_LINK | PARTIAL | DIRECT | POSTED)) | ON_LINK | LOST;
  route->aim = place_of_end(world, other_end(end)), route->next = route->count = 0;
  corridor->link = other_end(end);
}

void st_note_boarding(const steer_world *world, uint32_t slot, uint32_t end) {
  for (uint32_t n = 0; n <= world->side_routes; n++)
    st_board_route(world, nth_route(world, slot, n), nth_corridor(world, slot, n), end);
}
