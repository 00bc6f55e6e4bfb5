/* Finds a place to stand in range of a target. A fan of rays from the target gives a place or two each, and
 * the cheapest to reach wins. Each follower turns the fan and draws in the range by its own taste, so that a
 * squad spreads. */
#include "neighbors/index.h"
#include "router.h"

enum { MOST_RAYS = 96, RAY_WORK = 16, PLACE_WORK = 8 };
#define SPREAD 0.3f /* of the range: how much nearer than it need be a follower may stand */
#define ROOM 2.1f   /* radii between its center and another's */

/* Each is tried if those before it give no place that can be reached. */
typedef struct Stage {
  uint32_t rays, depths;
  bool is_last_resort; /* it heeds the target alone */
} Stage;
static const Stage stages[] = {{24, 3, false}, {MOST_RAYS, 12, false}, {MOST_RAYS, 12, true}};

typedef struct Fan {
  const Navigator *nav;
  const Posting *posting;
  steer_vec from;
  Stage stage;
  float spread;     /* how far inside the range it would be */
  Query others;     /* its range is 0 if they do not matter */
  bool is_taken;    /* the place at hand */
  bool has_refused; /* a place that a last resort would take */
} Fan;

static uint32_t note_standing(void *context, const uint32_t *slots, uint32_t count) {
  Fan *fan = context;
  const uint32_t solid = mover_at(fan->nav->world, fan->posting->self)->flags & SOLID;
  for (uint32_t i = 0; i < count; i++) {
    const Mover *other = mover_at(fan->nav->world, slots[i]);
    fan->is_taken |= (other->flags & solid) == solid && length(other->velocity) <= other->max_speed / 4;
  }
  return 0;
}

bool st_is_under_hazard(Walls walls, steer_vec place) {
  const Walls all = {walls.world, walls.ignores & ~(TagSet)MOVING},
              still = {walls.world, walls.ignores | MOVING};
  return walls.world->tree->moving_areas &&
         st_cost_at(all, exact(place)) > FAR_DEARER * st_cost_at(still, exact(place));
}

static bool is_free(Fan *fan, steer_vec place) {
  const Posting *posting = fan->posting;
  if (fan->stage.is_last_resort) return true;
  fan->is_taken = distance_to_threats(&posting->others, place) < posting->range.nearest ||
                  st_is_under_hazard(fan->nav->walls, place) ||
                  (posting->is_stalled && length(minus(place, fan->from)) < ROOM * posting->size);
  fan->others.center = st_placed(fan->nav->world, place);
  if (!fan->is_taken && fan->others.range > 0) st_scan(fan->nav->world, &fan->others, note_standing, fan);
  fan->has_refused |= fan->is_taken;
  return !fan->is_taken;
}

static float sight_along(const Fan *fan, steer_vec way, float reach) {
  charge(fan->nav->effort, RAY_WORK);
  const Walls walls = {fan->nav->world, (uint32_t)fan->nav->walls.ignores}; /* with those that move */
  const steer_vec target = fan->posting->range.target;
  const float size = fan->posting->size;
  Touch wall = st_blocker(walls, exact(target), exact(way), (double)(reach + size), (double)size / 2);
  return wall.hit ? (float)wall.distance - size : reach;
}

/* On one ray: at the distance that it wants, or else in turn to either side of there. */
static bool find_post(Fan *fan, steer_vec way, float wanted, float farthest, steer_vec *post) {
  const Range *range = &fan->posting->range;
  const float gap = ROOM * fan->posting->size;
  for (uint32_t i = 0, tried = 0; i < 2 * fan->stage.depths && tried < fan->stage.depths; i++) {
    const uint32_t steps = (i + 1) / 2;
    const float distance = wanted + (i % 2 ? -gap : gap) * (float)steps;
    if (distance <= range->nearest - gap || distance >= farthest + gap) continue;
    const steer_vec place = clamp_vec(
        plus_scaled(range->target, way, clamp(distance, range->nearest, farthest)), STEER_MAX_VALUE);
    *post = st_placed(fan->nav->world, place), tried++;
    charge(fan->nav->effort, PLACE_WORK);
    if (st_is_clear(fan->nav, exact(*post)) && is_free(fan, place) &&
        (!range->sight || fan->nav->world->def.edges != STEER_WRAP ||
         st_sees(fan->nav->walls, *post, way, range->target, 0, 0)))
      return true;
  }
  return false;
}

/* One is abreast of the follower. If walls hide the target, it may have to come round to the far end. */
static uint32_t add_posts(Fan *fan, steer_vec way, Goal *posts) {
  const Range *range = &fan->posting->range;
  const steer_vec offset = minus(fan->from, range->target);
  const float depth = ROOM * fan->posting->size * (float)fan->stage.depths,
              limit = range->farthest < ENDLESS / 2 ? range->farthest
                                                    : greater(length(offset), range->nearest) + depth,
              farthest = range->sight ? sight_along(fan, way, limit) : limit,
              outer = farthest - fan->spread * ratio(farthest - range->nearest, limit - range->nearest),
              abreast = lesser(outer, greater(dot(offset, way), range->nearest + fan->spread));
  if (farthest < range->nearest) return 0;
  posts[0] = posts[1] = (Goal){0};
  const uint32_t count = find_post(fan, way, abreast, farthest, &posts[0].point);
  return count + (range->sight && outer > abreast + depth &&
                  find_post(fan, way, outer, farthest, &posts[count].point));
}

steer_status st_find_post(steer_world *world, Pathfinder *finder, Request request, const Posting *posting,
                          Answer *answer) {
  Navigator nav;
  Fan fan = {&nav, posting, request.from, .others = {.source = {.radii = ANY_SIZE}, .except = posting->self}};
  const Range *range = &posting->range;
  uint32_t *stage = &request.own->stage;
  TRY(st_first_navigator(world, &request, &nav));
  if (posting->self != NO_SLOT) {
    fan.others.range = at_most(ROOM * posting->size, STEER_MAX_VALUE);
    fan.spread = SPREAD *
                 lesser(range->farthest - range->nearest, length(minus(request.from, range->target))) *
                 fraction_of(scrambled(posting->taste));
    TRY(st_stale_grid(world, fan.others.source, fan.others.range, &fan.others.grid));
  }
  fan.spread = lesser(fan.spread + posting->lead, (range->farthest - range->nearest) / 2);
  fan.has_refused = *stage > 0;
  for (*answer = (Answer){0}; !answer->reached && *stage < sizeof stages / sizeof *stages; ++*stage) {
    Goal posts[2 * MOST_RAYS];
    uint32_t count = 0;
    fan.stage = stages[*stage];
    if (fan.stage.is_last_resort && (!fan.has_refused || posting->waits_for_room)) break;
    for (uint32_t i = 0; i < fan.stage.rays; i++) {
      const float turns = ((float)i + fraction_of(posting->taste)) / (float)fan.stage.rays;
      count += add_posts(&fan, direction_of_turns(turns), posts + count);
    }
    TRY(st_find_any(world, finder, request, posts, count, answer));
  }
  answer->is_crowded = fan.has_refused;
  return STEER_OK;
}
