#include "goals.h"
#include "base/sort.h"

#define AS_NEAR                                                                                              \
  2.0 /* radii: a way out of a wall that is no longer than the shortest by so much is as good                \
       */

bool st_goal_is_alive(const steer_world *world, const Goal *goal) {
  const Pool *pool = &world->pools[STEER_OBSTACLE];
  return !goal->obstacle || (goal->obstacle <= pool->used && pool_alive(pool, goal->obstacle - 1) &&
                             pool_slots(pool)[goal->obstacle - 1].generation == goal->generation);
}

Box st_box_of_goal(const steer_world *world, const Goal *goal) {
  return goal->obstacle ? box_of_outline(outline_at(world, STEER_OBSTACLE, goal->obstacle - 1))
                        : (Box){goal->point, goal->point};
}

Goals st_few_goals(const steer_world *world, const Goal *list, uint32_t count) {
  Goals goals = {.list = list};
  for (uint32_t i = 0; i < count; i++) {
    if (!st_goal_is_alive(world, &list[i])) continue;
    const Outline *outline =
        list[i].obstacle ? outline_at(world, STEER_OBSTACLE, list[i].obstacle - 1) : NULL;
    goals.key = mixed_in(goals.key, i, list[i].obstacle);
    if (!outline) goals.key = mixed_with(goals.key, list[i].point);
    if (outline)
      goals.key = mixed_in(goals.key, bits_of(outline->radius),
                           outline->loop + 2U * (outline->motion == KEEPS_MOVING));
    for (uint32_t k = 0; outline && k < outline->count; k++)
      goals.key = mixed_with(goals.key, points_of(outline)[k]);
    goals.some_move |= outline && outline->motion == KEEPS_MOVING;
    goals.count++;
  }
  return goals;
}

static uint32_t morton_rank(Box bounds, steer_vec point) {
  float side = at_least(greater(side_of_box(bounds), bounds.high.y - bounds.low.y), STEER_MIN_VALUE);
  uint32_t x = (uint32_t)clamp((point.x - bounds.low.x) / side * 1023, 0, 1023),
           y = (uint32_t)clamp((point.y - bounds.low.y) / side * 1023, 0, 1023), rank = 0;
  for (uint32_t bit = 0; bit < 10; bit++)
    rank |= (x >> bit & 1U) << 2 * bit | (y >> bit & 1U) << (2 * bit + 1);
  return rank;
}

static bool ranks_before(const void *a, const void *b) {
  const GoalEntry *first = a, *second = b;
  return first->rank != second->rank ? first->rank < second->rank : first->number < second->number;
}

steer_status st_index_goals(steer_world *world, const Goal *list, uint32_t count, GoalIndex *index) {
  Goals goals = st_few_goals(world, list, count);
  index->goals.list = list;
  if (index->goals.entries && goals.key == index->goals.key) return STEER_OK;
  index->goals.entries = NULL;
  TRY(st_reserve(world, &index->entries, (goals.count + 1) * sizeof(GoalEntry)));
  TRY(st_reserve(world, &index->blocks, (goals.count / GOALS_IN_BLOCK + 1) * sizeof(Box)));
  GoalEntry *entries = index->entries.data, *end = entries;
  Box *blocks = index->blocks.data, bounds = NO_BOX;
  for (uint32_t i = 0; i < count; i++)
    if (st_goal_is_alive(world, &list[i]))
      *end = (GoalEntry){st_box_of_goal(world, &list[i]), i, 0}, bounds = joined(bounds, end++->box);
  for (GoalEntry *entry = entries; entry < end; entry++) entry->rank = morton_rank(bounds, entry->box.low);
  shell_sort(entries, goals.count, sizeof *entries, ranks_before);
  for (uint32_t i = 0; i < goals.count; i++)
    blocks[i / GOALS_IN_BLOCK] =
        joined(i % GOALS_IN_BLOCK ? blocks[i / GOALS_IN_BLOCK] : NO_BOX, entries[i].box);
  goals.entries = entries, goals.blocks = blocks;
  index->goals = goals;
  return STEER_OK;
}

uint32_t st_nearest_goal(const steer_world *world, const Goals *goals, steer_vec point) {
  uint32_t nearest = 0;
  float least = FAR;
  for (uint32_t i = 0; i < goals->count; i++) {
    const uint32_t number = goals->entries ? goals->entries[i].number : i;
    const float distance = distance_to_box(
        goals->entries ? goals->entries[i].box : st_box_of_goal(world, &goals->list[i]), point);
    if (distance < least && number + 1 != goals->except) least = distance, nearest = number;
  }
  return nearest;
}

static float short_way_to_box(const steer_world *world, Box box, steer_vec point) {
  const steer_vec middle = scaled(plus(box.low, box.high), 0.5f);
  return distance_to_box(
      box, world->def.edges == STEER_WRAP ? plus(middle, offset_between(world, middle, point)) : point);
}

uint32_t st_nearest_goals(const steer_world *world, const Goals *goals, steer_vec point, float reach,
                          uint32_t *numbers, uint32_t most) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < goals->count; i++) {
    if (i % GOALS_IN_BLOCK == 0 &&
        short_way_to_box(world, goals->blocks[i / GOALS_IN_BLOCK], point) >= reach) {
      i += GOALS_IN_BLOCK - 1;
      continue;
    }
    const float distance = short_way_to_box(world, goals->entries[i].box, point);
    if (distance >= reach || goals->entries[i].number + 1 == goals->except) continue;
    uint32_t rank = count < most ? count++ : most - 1;
    for (; rank && distance < short_way_to_box(world, goals->entries[numbers[rank - 1]].box, point); rank--)
      numbers[rank] = numbers[rank - 1];
    numbers[rank] = i;
    if (count == most) reach = short_way_to_box(world, goals->entries[numbers[most - 1]].box, point);
  }
  for (uint32_t i = 0; i < count; i++) numbers[i] = goals->entries[numbers[i]].number;
  return count;
}

steer_vec st_end_at(const steer_world *world, const Goal *goal, steer_vec from, float radius) {
  return goal->obstacle
             ? st_touching_place(outline_at(world, STEER_OBSTACLE, goal->obstacle - 1), from, radius)
             : goal->point;
}

/* A point in a thin wall is about as near to each of its sides, so the cheapest of those will do. */
uint32_t st_places_for(const Navigator *nav, steer_vec point, steer_vec places[MOST_ENDS]) {
  Point goal = exact(point), nearest = st_clear_place(nav, goal), way = normalized(from_to(goal, nearest));
  double radius = (double)nav->frame.radius, reach = distance_between(goal, nearest) + AS_NEAR * radius;
  uint32_t count = 1;
  places[0] = inexact(nearest);
  if (along(way, way) == 0 || st_holder(nav->walls, goal) == NO_SLOT) return count;
  for (int side = 1; side < MOST_ENDS; side++) {
    way = quarter_turn(way);
    Point outside = step(goal, way, reach - radius);
    if (st_holder(nav->walls, outside) != NO_SLOT) continue;
    Touch face = st_blocker(nav->walls, outside, times(way, -1), reach - radius, 0);
    steer_vec place = inexact(step(outside, way, radius - face.distance));
    if (face.hit && st_is_clear(nav, exact(place))) places[count++] = place;
  }
  return count;
}
