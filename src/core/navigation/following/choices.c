/* Following a route to the nearest of several goals. A search chooses one, and from then on the follower goes
 * to it as to any other, while it is still one of them. */
#include "follower.h"

/* Seconds after which it chooses again: if the goals move, and if one may have come that left no edit. */
#define FOR_MOVERS 0.5f
#define FOR_TAGS 4.0f
#define DRIFTS 2.0f /* radii: a point of the list that has moved no farther is the same goal */
enum {
  GOALS_PER_WORK = 2,
  SLOTS_PER_WORK = 8,
  ACROSS_SEAM = 4, /* goals that are tried */
  FEW_GOALS = 32   /* or fewer, for a search that others may share */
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

static bool is_among_movers(const steer_world *world, const Choices *choices, uint32_t slot) {
  return is_narrowed(choices->movers) && is_among(world, choices->movers, slot);
}

/* The list may have been changed round it, or it may have moved a little. */
static bool find_chosen_point(const Follower *follower, const Choices *choices, uint32_t place,
                              steer_vec *point) {
  *point = follower->route->planned;
  if (is_listed(follower->world, choices, (steer_goal){.point = *point})) return true;
  if (place >= choices->count) return false;
  const steer_goal goal = goal_in(follower->world, choices, place);
  const float drift = length(offset_between(follower->world, *point, goal.point));
  *point = goal.point;
  return !goal.mover.id && !goal.obstacle.id && drift <= DRIFTS * size_on(follower);
}

static uint32_t generation_of(const steer_world *world, steer_kind kind, uint32_t slot) {
  return pool_slots(&world->pools[kind])[slot].generation;
}

static bool is_still_there(const Follower *follower, steer_kind kind, uint32_t slot) {
  return pool_holds(&follower->world->pools[kind], slot) &&
         generation_of(follower->world, kind, slot) == follower->route->generation;
}

Order st_order_as_chosen(const Follower *follower) {
  const steer_world *world = follower->world;
  const Route *route = follower->route;
  const Choices *choices = follower->order->choices;
  const uint32_t slot = STEER_ID_INDEX(route->chosen) - 1;
  Order order = *follower->order;
  steer_vec point;
  if (!choices) return order;
  order.kind = TO_ANY, order.generation = 0;
  if (route->subject != subject_of(&order)) return order;
  switch (route->chosen & GOAL_KINDS) {
  case POINT_GOAL:
    if (find_chosen_point(follower, choices, slot, &point)) order.kind = TO_POINT, order.point = point;
    break;
  case MOVER_GOAL:
    if (is_still_there(follower, STEER_MOVER, slot) &&
        (is_among_movers(world, choices, slot) ||
         is_listed(world, choices, (steer_goal){.mover = mover_id(world, slot)})))
      st_order_to_mover(world, slot, follower->mover, &order);
    break;
  case OBSTACLE_GOAL:
    if (is_still_there(follower, STEER_OBSTACLE, slot) &&
        (outline_at(world, STEER_OBSTACLE, slot)->tags & choices->tags ||
         is_listed(world, choices,
                   (steer_goal){.obstacle.id = pool_id(&world->pools[STEER_OBSTACLE], slot)})))
      order.kind = TO_OBSTACLE, order.slot = slot, order.generation = route->generation;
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

/* ---- Gathering them ---- */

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
  return add_goal(world,
                  (Goal){.obstacle = slot + 1, .generation = generation_of(world, STEER_OBSTACLE, slot)},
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
  return add_goal(world, (Goal){.point = goal.point}, POINT_GOAL | (place + 1));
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
    if (pool_holds(&world->pools[STEER_MOVER], slot) && is_among_movers(world, choices, slot))
      TRY(add_mover(world, slot));
  for (uint32_t slot = 0; slot < obstacles; slot++)
    if (outline_at(world, STEER_OBSTACLE, slot)->tags & choices->tags) TRY(add_obstacle(world, slot));
  charge(effort, gathered->goals.count / GOALS_PER_WORK + (movers + obstacles) / SLOTS_PER_WORK);
  GoalIndex *index = &gathered->indexes[scrambled(choices->identity + choices->version) % KEPT_INDEXES];
  TRY(st_index_goals(world, gathered->goals.buffer.data, gathered->goals.count, index));
  gathered->found = index->goals, gathered->of = choices;
  return STEER_OK;
}

static uint32_t id_of_goal(const steer_world *world, uint32_t number) {
  return ((const uint32_t *)world->router->gathered.ids.buffer.data)[number];
}

steer_status st_gather_choices(const Follower *follower, const Choices *choices, Effort *effort,
                               Goals *goals) {
  steer_world *world = follower->world;
  const Gathered *gathered = &world->router->gathered;
  const uint32_t self = slot_of(follower);
  if (gathered->of != choices) TRY(gather(world, choices, effort));
  *goals = gathered->found;
  if (self != NO_SLOT && (is_among_movers(world, choices, self) ||
                          is_listed(world, choices, (steer_goal){.mover = mover_id(world, self)})))
    for (uint32_t i = 0; i < gathered->ids.count && !goals->except; i++)
      if (id_of_goal(world, i) == (MOVER_GOAL | (self + 1))) goals->except = i + 1;
  return STEER_OK;
}

/* ---- Choosing ---- */

typedef struct Choice {
  uint32_t id; /* as Route.chosen */
  Goal goal;
  float length;
  bool is_reached, is_across_seam;
} Choice;

/* A search does not cross the seam of a world that wraps, but a straight way may. */
static void try_across_seam(const Follower *follower, const Goals *goals, Choice *choice) {
  const steer_world *world = follower->world;
  const steer_vec position = follower->mover->position;
  uint32_t numbers[ACROSS_SEAM];
  const uint32_t count = st_nearest_goals(world, goals, position, choice->is_reached ? choice->length : FAR,
                                          numbers, ACROSS_SEAM);
  for (uint32_t i = 0; i < count && !choice->is_across_seam; i++) {
    const Goal goal = goals->list[numbers[i]];
    const float distance = length(offset_between(world, position, goal.point));
    if (!goal.obstacle && distance < 0.999f * length(minus(goal.point, position)) &&
        st_is_open_to(follower, goal.point))
      *choice = (Choice){id_of_goal(world, numbers[i]), goal, distance, true, true};
  }
}

static bool is_chosen(const Follower *follower, const Choice *choice) {
  const steer_vec point = follower->order->point;
  return (choice->id & GOAL_KINDS) == POINT_GOAL
             ? follower->order->kind == TO_POINT && choice->goal.point.x == point.x &&
                   choice->goal.point.y == point.y
             : choice->id == follower->route->chosen;
}

/* It keeps to the goal that it has, unless another is far nearer or too near, or its route may be spoiled. */
static bool keeps_choice(const Follower *follower, const Choice *choice) {
  const Route *route = follower->route;
  const Order *order = follower->order;
  const steer_vec position = follower->mover->position;
  if (order->kind == TO_ANY || !(route->marks & HAS_ROUTE) || (route->marks & (SHORT | POSTED)) == SHORT)
    return false;
  if (route->marks & (STALE | LOST) &&
      !(keeps_range(order) && has_point(order) && st_is_open_to(follower, order->point)))
    return false;
  if (!choice->is_reached || (is_chosen(follower, choice) && (has_point(order) || keeps_range(order))))
    return true;
  const float left =
      keeps_range(order) && route->marks & (DIRECT | POSTED | LOST)
          ? length(minus(st_range_of(follower).target, position))
          : length_left(follower->world, position, route) +
                (has_point(order) ? length(offset_between(follower->world, route->end, order->point)) : 0);
  return !st_is_far_shorter(follower, choice->length, left) &&
         choice->length + size_on(follower) >= lesser(order->beyond, left);
}

static void take_choice(const Follower *follower, const Pathfinder *finder, const Answer *answer,
                        const Choice *choice) {
  Route *route = follower->route;
  st_take_route(follower, finder, answer);
  route->chosen = choice->id, route->planned = choice->goal.point;
  route->generation = (choice->id & GOAL_KINDS) == MOVER_GOAL
                          ? generation_of(follower->world, STEER_MOVER, STEER_ID_INDEX(choice->id) - 1)
                          : choice->goal.generation;
  route->marks |= answer->is_rough ? STALE : 0;
  if (!choice->is_across_seam) return;
  route->marks = (route->marks & KEPT_MARKS) | HAS_ROUTE | DIRECT;
  route->aim = route->end = choice->goal.point, route->beyond = route->tail = 0, route->count = 0;
}

steer_status st_choose(const Follower *follower, Pathfinder *finder, Request request, Answer *answer,
                       bool *needs_place) {
  steer_world *world = follower->world;
  Route *route = follower->route;
  TRY(st_gather_choices(follower, follower->order->choices, request.effort, &request.goals));
  const bool has_movers = world->router->gathered.has_movers;
  request.may_share = request.goals.count <= FEW_GOALS && !request.goals.except && !has_movers &&
                      !(route->marks & (OUTLASTS_TICK | HEEDS_MOVING));
  TRY(st_find_route(world, finder, &request, answer));
  Choice choice = {.id = NO_GOAL};
  if (finder->waypoints.count)
    choice = (Choice){id_of_goal(world, answer->goal), request.goals.list[answer->goal],
                      st_length_from(finder, 0), .is_reached = answer->reached};
  if (world->def.edges == STEER_WRAP) try_across_seam(follower, &request.goals, &choice);
  const bool keeps = keeps_choice(follower, &choice);
  if (!keeps) take_choice(follower, finder, answer, &choice);
  *needs_place = !keeps || route->marks & (STALE | LOST);
  route->marks =
      (route->marks & ~(uint32_t)(RECHOOSE | GOALS_MOVE | OUTLASTS_TICK)) | (has_movers ? GOALS_MOVE : 0);
  follower->corridor->version = follower->order->choices->version;
  return STEER_OK;
}
