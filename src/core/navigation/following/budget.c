/* Rations searches by a count of their work, so that no tick stalls and every machine agrees.
 *
 * In each queue a follower is served once a round, and a round ends with a tick in which no one was turned
 * away. A query that outlasts a tick's budget is kept as the SlowQuery, and goes on at its owner's next turn.
 */
#include "follower.h"

/* For a tick: a share for the world, and one for each mover that is in play. */
static const float for_world[URGENCIES] = {98000, 15000}, for_each[URGENCIES] = {19, 1};
#define FOR_NEW_ORDERS 12000.0f /* besides, so that a short one need not wait for a round of long ones */
#define GRACE 0.2f              /* of a tick's budget, which a search may always use */
#define SHAPE_WORK 25.0f        /* to put one in the tree */
#define TABLE_WORK 15.0f        /* to clear a mover's Route */
#define FADING 0.9f             /* what is left after a tick of the count of those in play */
#define HURRY_AFTER 0.15f       /* seconds of waiting for a first route */
enum {
  HOPELESS = 3,      /* setbacks */
  PATIENCE = 8,      /* rounds for which the SlowQuery waits for its owner */
  LEDGER_TICKS = 256 /* between clearings */
};

static float allowance(const steer_world *world, Urgency urgency) {
  return for_world[urgency] + for_each[urgency] * world->budget.active;
}

/* The first tick also puts the shapes in their tree, and clears a table of routes. */
void st_open_budget(steer_world *world) {
  world->budget.active = (float)mover_count(world);
  world->budget.spent[URGENT] =
      lesser(SHAPE_WORK * (float)world->pools[STEER_OBSTACLE].alive + TABLE_WORK * world->budget.active,
             allowance(world, URGENT) * (1 - GRACE));
}

static void end_tick(steer_world *world, float dt) {
  SearchBudget *budget = &world->budget;
  for (Urgency queue = 0; queue < URGENCIES; queue++) {
    budget->spent[queue] = at_least(budget->spent[queue] - allowance(world, queue), 0);
    budget->rounds[queue] += !(budget->refused >> queue & 1U);
  }
  budget->active =
      lesser(greater(budget->updated, floorf(budget->active * FADING)), (float)mover_count(world));
  budget->spent_early = budget->updated = 0, budget->refused = 0;
  if (++budget->tick % LEDGER_TICKS == 0) st_clear_void_receipts(world);
  st_take_census(world, dt);
  st_time_obstacles(world, dt);
}

/* A tick ends when all have been updated; or, as some may lie dormant, when one is updated again. */
void st_count_update(steer_world *world, Slots movers, float dt) {
  SearchBudget *budget = &world->budget;
  Route *first = route_at(world, movers.slots[0]), *last = route_at(world, movers.slots[movers.count - 1]);
  if (movers.count < mover_count(world) &&
      (first->tick == budget->tick + 1 || last->tick == budget->tick + 1))
    end_tick(world, dt);
  first->tick = last->tick = budget->tick + 1;
  budget->updated = at_most(budget->updated + (float)movers.count, STEER_MAX_MOVERS);
  if (budget->updated >= (float)mover_count(world)) end_tick(world, dt);
}

uint32_t st_marks_in_turn(const steer_world *world) {
  const SearchBudget *budget = &world->budget;
  return LEG_UNPLACED | (budget->refused >> URGENT & 1U ? 0U : LEG_URGENT) |
         (budget->refused >> ROUTINE & 1U ? 0U : LEG_ROUTINE) |
         (budget->spent_early < FOR_NEW_ORDERS ? LEG_NEW : 0U);
}

static bool may_try_early(const steer_world *world, const Leg *leg) {
  return leg->marks & st_marks_in_turn(world) & LEG_NEW;
}

/* One who asks twice in a tick, or in a world that is not updated, keeps no one waiting if nothing has been
 * spent. */
bool st_was_served(const steer_world *world, const Route *route, Urgency urgency) {
  return route->served[urgency] == world->budget.rounds[urgency] + 1 && world->budget.spent[urgency] > 0;
}

SlowQuery st_new_query(const Follower *follower) {
  const Route *route = follower->route;
  SlowQuery query = {follower->id, .from = follower->mover->position, .goal = follower->order->point,
                     .hurried = !(route->marks & HAS_ROUTE) &&
                                since(follower->mover, route->planned_at) > HURRY_AFTER};
  if (route->marks & (WEIGHS_JAM | HEEDS_JAMS)) st_quote_tolls(follower, query.tolls);
  if (route->marks & HEEDS_AREA)
    query.hazard = st_hazard_for(follower), query.from = st_back_from(follower, &query.hazard);
  return query;
}

Effort st_effort_for(const steer_world *world, Urgency urgency) {
  const uint32_t grace = (uint32_t)(allowance(world, urgency) * GRACE);
  return (Effort){.limit = (uint32_t)at_least(allowance(world, urgency) - world->budget.spent[urgency], 0),
                  .grace = grace,
                  .least_grace = grace};
}

static bool has_its_turn(steer_world *world, const Route *route, Urgency urgency) {
  SearchBudget *budget = &world->budget;
  if (st_was_served(world, route, urgency)) return false;
  bool is_affordable = budget->spent[urgency] < allowance(world, urgency);
  budget->refused |= (uint32_t)!is_affordable << urgency;
  return is_affordable;
}

static bool may_take_over(const steer_world *world, const Follower *follower, Urgency urgency) {
  const SlowQuery *slow = &world->agenda.slow;
  return !slow->owner || slow->owner == follower->id || urgency < slow->urgency ||
         world->budget.rounds[slow->urgency] - slow->round > PATIENCE;
}

static void swap_finders(Router *router) {
  const Pathfinder finder = router->finder;
  router->finder = router->slow_finder, router->slow_finder = finder;
}

static steer_status search(const Follower *follower, Pathfinder *finder, SlowQuery *query, Effort *effort,
                           Answer *answer) {
  steer_world *world = follower->world;
  if (follower->id) TRY(st_remember(world, follower->route, sizeof(Route)));
  if (follower->id) TRY(st_remember(world, follower->corridor, sizeof(Corridor)));
  if (follower->order->kind != BY_FIELD) st_note_radius(&world->budget, follower->mover->radius);
  return st_take_forecast(follower, effort) ? STEER_OK
                                            : st_plan_route(follower, finder, query, effort, answer);
}

/* If it does not end, the follower waits for its turn as if it had not been tried. */
static steer_status try_early(const Follower *follower, bool *found) {
  SearchBudget *budget = &follower->world->budget;
  Effort effort = {.limit = (uint32_t)(FOR_NEW_ORDERS - budget->spent_early)};
  SlowQuery query = st_new_query(follower);
  steer_status status = search(follower, &follower->world->router->finder, &query, &effort, &(Answer){0});
  budget->spent_early = at_most(budget->spent_early + (float)effort.work, STEER_MAX_VALUE);
  *found = status == STEER_OK;
  return status == PAUSED ? STEER_OK : status;
}

steer_status st_search_on_budget(const Follower *follower, const Leg *leg, bool *found) {
  steer_world *world = follower->world;
  SearchBudget *budget = &world->budget;
  SlowQuery *slow = &world->agenda.slow;
  Route *route = follower->route;
  const Urgency urgency = urgency_of(leg);
  const bool owns = route->marks & OUTLASTS_TICK && slow->owner == follower->id,
             may_keep = follower->id && may_take_over(world, follower, urgency);
  *found = false;
  if (route->marks & OUTLASTS_TICK && !may_keep) return STEER_OK;
  if (!has_its_turn(world, route, urgency))
    return may_try_early(world, leg) ? try_early(follower, found) : STEER_OK;
  Effort effort = st_effort_for(world, urgency);
  SlowQuery query = owns ? *slow : st_new_query(follower);
  Answer answer = {0};
  steer_status status =
      search(follower, owns ? &world->router->slow_finder : &world->router->finder, &query, &effort, &answer);
  if (status != PAUSED) TRY(status);
  *found = status == STEER_OK;
  budget->spent[urgency] = at_most(budget->spent[urgency] + (float)effort.work, STEER_MAX_VALUE);
  /* If next to all its work went to sectors, it loses nothing by beginning again, first thing in the next
   * tick. */
  bool begins_again =
      !*found && !owns && !answer.was_shared && effort.lasting - effort.paid < effort.least_grace / 2;
  if (begins_again) budget->refused |= 1U << urgency;
  if (!begins_again) route->served[urgency] = budget->rounds[urgency] + 1;
  /* A shared search is kept for all, but is of no use once its goal has moved on. */
  bool is_slow = !*found && !begins_again && (!answer.was_shared || is_moving(follower->order));
  if (is_slow) route->marks |= OUTLASTS_TICK;
  /* Amid so much traffic no search that heeds it would end, and what held the follower up will move on. */
  if (is_slow && query.progress.setbacks >= HOPELESS) route->marks &= ~(uint32_t)HEEDS_MOVING;
  if (!owns && !(is_slow && may_keep)) return STEER_OK;
  TRY(st_remember(world, slow, sizeof *slow));
  query.urgency = urgency, query.round = budget->rounds[urgency];
  *slow = is_slow ? query : (SlowQuery){0};
  if (!owns) swap_finders(world->router);
  return STEER_OK;
}
