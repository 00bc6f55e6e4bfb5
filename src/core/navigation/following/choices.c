/* Following a route to the nearest of several goals. A search chooses one, and from then on the follower goes
 * to it as to any other, while it is still one of them. */
#include "follower.h"

/* Seconds after which it chooses again: if the goals move, and if one may have come that left no edit. */
#define FOR_MOVERS 0.5f
#define FOR_TAGS 4.0f
enum {
  GOALS_PER_WORK = 2,
  SLOTS_PER_WORK = 8,
  FEW_GOALS = 32 /* or fewer, for a search that others may share */
};

/* ---- The list ---- */

static bool is_same_goal(const steer_goal *a, const steer_goal *b) {
  return a->mover.id == b->mover.id && a->obstacle.id == b->obstacle.id &&
         (a->mover.id || a->obstacle.id || (a->point.x == b->point.x && a->point.y == b->point.y));
}

/* Peers agree on it, so it leaves out the timelines. */
static uint32_t hash_of(const steer_goal *goal) {
  const uint64_t id = STEER_ID_NUMBER(goal->mover.id | goal->obstacle.id);
  return (uint32_t)(id ? mixed_in(goal->mover.id != 0, (uint32_t)id, (uint32_t)(id >> 32))
                       : mixed_with(0, plus(goal->point, zero_vec())));
}

static steer_goal goal_in(const steer_world *world, const Choices *choices, uint32_t place) {
  steer_goal goal = choices->list[place];
  if (goal.mover.id) return (steer_goal){.mover = goal.mover};
  return goal.obstacle.id ? (steer_goal){.obstacle = goal.obstacle}
                          : (steer_goal){.point = st_placed(world, goal.point)};
}

uint32_t st_table_size(uint32_t goal_count) {
  uint32_t size = 1;
  while (size < 2 * goal_count) size *= 2;
  return size;
}

void st_index_choices(const steer_world *world, Choices *choices, uint32_t *table) {
  choices->mask = st_table_size(choices->count) - 1, choices->version = 0;
  choices->table = memset(table, 0, ((size_t)choices->mask + 1) * sizeof *table);
  for (uint32_t i = 0; i < choices->count; i++) {
    const steer_goal goal = goal_in(world, choices, i);
    uint32_t place = hash_of(&goal);
    choices->version = choices->version * 31 + place;
    for (; table[place & choices->mask]; place++) {
      const steer_goal other = goal_in(world, choices, table[place & choices->mask] - 1);
      if (is_same_goal(&goal, &other)) break;
    }
    table[place & choices->mask] = i + 1;
  }
}

static bool is_listed(const steer_world *world, const Choices *choices, steer_goal goal) {
  for (uint32_t place = hash_of(&goal); choices->table[place & choices->mask]; place++) {
    const steer_goal other = goal_in(world, choices, choices->table[place & choices->mask] - 1);
    if (is_same_goal(&goal, &other)) return true;
  }
  return false;
}

/* ---- The one chosen ---- */

static bool is_alive(const steer_world *world, steer_kind kind, uint32_t slot) {
  return slot < world->pools[kind].used && pool_alive(&world->pools[kind], slot);
}

static bool is_among_movers(const steer_world *world, const Choices *choices, uint32_t slot) {
  return is_narrowed(choices->movers) && is_among(world, choices->movers, slot);
}

Order st_order_as_chosen(const Follower *follower) {
  const steer_world *world = follower->world;
  const Route *route = follower->route;
  const Choices *choices = follower->order->choices;
  const uint32_t slot = STEER_ID_INDEX(route->chosen) - 1;
  Order order = *follower->order;
  if (!choices || route->subject != subject_of(&order) || route->generation != choices->identity)
    return order;
  switch (route->chosen & GOAL_KINDS) {
  case POINT_GOAL:
    if (is_listed(world, choices, (steer_goal){.point = route->planned}))
      order.kind = TO_POINT, order.point = route->planned;
    break;
  case MOVER_GOAL:
    if (is_alive(world, STEER_MOVER, slot) &&
        (is_among_movers(world, choices, slot) ||
         is_listed(world, choices, (steer_goal){.mover = mover_id(world, slot)})))
      st_order_to_mover(world, slot, follower->mover, &order);
    break;
  case OBSTACLE_GOAL:
    if (is_alive(world, STEER_OBSTACLE, slot) &&
        (outline_at(world, STEER_OBSTACLE, slot)->tags & choices->tags ||
         is_listed(world, choices,
                   (steer_goal){.obstacle.id = pool_id(&world->pools[STEER_OBSTACLE], slot)})))
      order.kind = TO_OBSTACLE, order.slot = slot,
      order.generation = pool_slots(&world->pools[STEER_OBSTACLE])[slot].generation;
    break;
  default: break;
  }
  return order;
}

/* Each follower has its own beat, so that they do not all ask at once. */
static bool has_beat_come(const Follower *follower, float period) {
  const float phase = fraction_of(follower->steering->stream);
  return floorf(follower->mover->age / period + phase) != floorf(follower->route->looked_at / period + phase);
}

void st_review_choice(const Follower *follower) {
  Route *route = follower->route;
  const Choices *choices = follower->order->choices;
  const bool may_change = is_narrowed(choices->movers) || route->marks & GOALS_MOVE,
             is_there = follower->mover->flags & ARRIVED && !(route->marks & (SHORT | TO_LINK | GOALS_MOVE));
  if (!(route->marks & HAS_ROUTE)) return;
  if (route->marks & STALE ||
      (!is_there &&
       (follower->corridor->version != choices->version ||
        (may_change &&
         has_beat_come(follower, route->marks & GOALS_MOVE || !route->chosen ? FOR_MOVERS : FOR_TAGS)))))
    route->marks |= RECHOOSE;
}

/* ---- The search ---- */

static steer_status add_goal(steer_world *world, Goal goal, uint32_t id) {
  Gathered *gathered = &world->router->gathered;
  TRY(append(world, &gathered->goals, &goal, sizeof goal));
  return append(world, &gathered->ids, &id, sizeof id);
}

static steer_status add_mover(steer_world *world, uint32_t slot) {
  world->router->gathered.has_movers = true;
  return add_goal(world, (Goal){.point = mover_at(world, slot)->position}, MOVER_GOAL | (slot + 1));
}

static steer_status add_obstacle(steer_world *world, uint32_t slot) {
  return add_goal(
      world,
      (Goal){.obstacle = slot + 1, .generation = pool_slots(&world->pools[STEER_OBSTACLE])[slot].generation},
      OBSTACLE_GOAL | (slot + 1));
}

/* None comes twice as a mover, so that a follower can leave itself out. */
static steer_status add_listed(steer_world *world, const Choices *choices, uint32_t place) {
  const steer_goal goal = goal_in(world, choices, place);
  const uint32_t mover = pool_slot(&world->pools[STEER_MOVER], goal.mover.id),
                 obstacle = pool_slot(&world->pools[STEER_OBSTACLE], goal.obstacle.id);
  if (goal.mover.id)
    return mover == NO_SLOT || is_among_movers(world, choices, mover) ? STEER_OK : add_mover(world, mover);
  if (goal.obstacle.id) return obstacle == NO_SLOT ? STEER_OK : add_obstacle(world, obstacle);
  return add_goal(world, (Goal){.point = goal.point}, POINT_GOAL);
}

static steer_status gather(steer_world *world, const Choices *choices, Effort *effort) {
  Gathered *gathered = &world->router->gathered;
  const Slots members =
      choices->movers.group ? members_of(group_at(world, choices->movers.group - 1)) : (Slots){0};
  const uint32_t movers = choices->movers.filter ? world->pools[STEER_MOVER].used : 0,
                 obstacles = choices->tags ? world->pools[STEER_OBSTACLE].used : 0;
  gathered->of = NULL, gathered->goals.count = gathered->ids.count = 0, gathered->has_movers = false;
  for (uint32_t i = 0; i < choices->count; i++) TRY(add_listed(world, choices, i));
  for (uint32_t i = 0; i < members.count; i++) TRY(add_mover(world, members.slots[i]));
  for (uint32_t slot = 0; slot < movers; slot++)
    if (is_alive(world, STEER_MOVER, slot) && is_among_movers(world, choices, slot))
      TRY(add_mover(world, slot));
  for (uint32_t slot = 0; slot < obstacles; slot++)
    if (outline_at(world, STEER_OBSTACLE, slot)->tags & choices->tags) TRY(add_obstacle(world, slot));
  charge(effort, gathered->goals.count / GOALS_PER_WORK + (movers + obstacles) / SLOTS_PER_WORK);
  GoalIndex *index = &gathered->indexes[scrambled(choices->identity + choices->version) % KEPT_INDEXES];
  TRY(st_index_goals(world, gathered->goals.buffer.data, gathered->goals.count, index));
  gathered->found = index->goals, gathered->of = choices;
  return STEER_OK;
}

steer_status st_choices_request(const Follower *follower, Request *request) {
  steer_world *world = follower->world;
  const Gathered *gathered = &world->router->gathered;
  const Choices *choices = follower->order->choices;
  const uint32_t self = slot_of(follower);
  if (gathered->of != choices) TRY(gather(world, choices, request->effort));
  request->goals = gathered->found;
  if (self != NO_SLOT && (is_among_movers(world, choices, self) ||
                          is_listed(world, choices, (steer_goal){.mover = mover_id(world, self)})))
    for (uint32_t i = 0; i < gathered->ids.count && !request->goals.except; i++)
      if (((const uint32_t *)gathered->ids.buffer.data)[i] == (MOVER_GOAL | (self + 1)))
        request->goals.except = i + 1;
  request->may_share = request->goals.count <= FEW_GOALS && !request->goals.except && !gathered->has_movers &&
                       !(follower->route->marks & (OUTLASTS_TICK | HEEDS_MOVING));
  return STEER_OK;
}
