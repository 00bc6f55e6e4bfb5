/* Finds a place to stand in range of a target. A fan of rays from the target gives one place each, and the
 * cheapest to reach wins. Each follower turns the fan and draws in the range by its own taste, so that a
 * squad spreads. */
#include "neighbors/index.h"
#include "router.h"

enum {
  FIRST_RAYS = 24,
  MOST_RAYS = 96 /* if those give no place that it can reach */,
  RAY_WORK = 24,
  DEPTHS = 3
};
#define SPREAD 0.3f /* of the range: how much nearer than it need be a solid follower may stand */
#define ROOM 2.1f   /* radii between its center and another's */

typedef struct Fan {
  const Navigator *nav;
  steer_vec from;
  Range range;
  float size, spread;
  Query others; /* its range is 0 if they do not matter */
} Fan;

static uint32_t note_solid(void *context, const uint32_t *slots, uint32_t count) {
  Fan *fan = context;
  for (uint32_t i = 0; i < count; i++) {
    const Mover *other = mover_at(fan->nav->world, slots[i]);
    if (other->flags & SOLID && length(other->velocity) <= other->max_speed / 4) fan->others.range = 0;
  }
  return 0;
}

static bool is_taken(Fan fan, steer_vec place) {
  if (fan.others.range == 0) return false;
  fan.others.center = st_placed(fan.nav->world, place);
  st_scan(fan.nav->world, &fan.others, note_solid, &fan);
  return fan.others.range == 0;
}

/* On one ray: as near to the follower as the range allows, or else nearer to the target. */
static bool find_post(const Fan *fan, steer_vec way, steer_vec *post) {
  const Range *range = &fan->range;
  float farthest = lesser(range->farthest - fan->spread,
                          greater(dot(minus(fan->from, range->target), way), range->nearest + fan->spread));
  charge(fan->nav->effort, RAY_WORK);
  if (range->sight) {
    const Touch wall = st_blocker(fan->nav->walls, exact(range->target), exact(way),
                                  (double)(farthest + fan->size), (double)fan->size / 2);
    if (wall.hit) farthest = (float)wall.distance - fan->size;
  }
  for (int depth = 0; depth < DEPTHS; depth++) {
    const float distance = farthest - (float)depth * ROOM * fan->size;
    if (distance < range->nearest) break;
    *post = clamp_vec(plus_scaled(range->target, way, distance), STEER_MAX_VALUE);
    if (st_is_clear(fan->nav, exact(*post)) && !is_taken(*fan, *post)) return true;
  }
  return false;
}

steer_status st_find_post(steer_world *world, Pathfinder *finder, Request request, Range range, float size,
                          uint32_t taste, uint32_t self, Answer *answer) {
  Navigator nav;
  Fan fan = {&nav, request.from, range, size, .others = {.source = {.radii = ANY_SIZE}, .except = self}};
  uint32_t *stage = &request.own->stage;
  TRY(st_first_navigator(world, &request, &nav));
  if (self != NO_SLOT && mover_at(world, self)->flags & SOLID) {
    fan.others.range = at_most(ROOM * size, STEER_MAX_VALUE);
    fan.spread = SPREAD * lesser(range.farthest - range.nearest, length(minus(request.from, range.target))) *
                 fraction_of(scrambled(taste));
    TRY(st_stale_grid(world, fan.others.source, fan.others.range, &fan.others.grid));
  }
  for (*answer = (Answer){0}; !answer->reached && *stage < 2; ++*stage) {
    const uint32_t rays = *stage ? MOST_RAYS : FIRST_RAYS;
    Goal posts[MOST_RAYS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < rays; i++) {
      posts[count] = (Goal){0};
      count += find_post(&fan, direction_of_turns(((float)i + fraction_of(taste)) / (float)rays),
                         &posts[count].point);
    }
    TRY(st_find_any(world, finder, request, posts, count, answer));
  }
  return STEER_OK;
}
