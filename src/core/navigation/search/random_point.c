/* A random place where a disc fits, by rejection sampling. */
#include "router.h"
#include "state/tags.h"

enum {
  DRAWS = 4096,       /* in the whole extent... */
  NEARER_DRAWS = 256, /* ...and then in each of ever smaller boxes round `near` */
  TESTS = 256,        /* of whether a place can be reached, in each box */
  HALVINGS = 24,
  SEARCHES = 8 /* after which it is cheaper to flood all that can be reached */
};

/* Where there is anything to walk on. Inside out, if there is no telling. */
static Box extent_for(const steer_world *world, const steer_scatter *scatter) {
  if (scatter->is_near && scatter->within > 0 && world->def.edges == STEER_WRAP)
    return widened((Box){scatter->center, scatter->center}, scatter->within);
  const Box map =
      world->def.size.x > 0 ? (Box){{0, 0}, world->def.size} : st_obstacle_bounds((Walls){world, 0});
  if (!scatter->is_near || scatter->within == 0) return map;
  const Box round = widened((Box){scatter->center, scatter->center}, scatter->within);
  return shared_part(round, st_bounds_for(world, 0));
}

static bool fits(Walls walls, steer_vec point, float radius) {
  return is_within(st_bounds_for(walls.world, radius), exact(point)) &&
         st_holder(walls, exact(point)) == NO_SLOT &&
         !st_nearest_piece(walls, exact(point), (double)radius).hit;
}

typedef struct Sampler {
  steer_world *world;
  const steer_scatter *scatter;
  uint32_t ignores, tests;
  Goal start; /* of the flood */
} Sampler;

static steer_status flood(Sampler *sampler, Pathfinder *finder) {
  bool changed = false;
  TRY(st_navigator_for(sampler->world, sampler->scatter->radius, sampler->ignores, NULL, &finder->nav));
  sampler->start = (Goal){.point = inexact(st_clear_place(&finder->nav, exact(sampler->scatter->center)))};
  const Goals goals = st_few_goals(sampler->world, &sampler->start, 1);
  TRY(st_search_resume(&finder->outward, &finder->nav, &goals, EXPLORING, sampler->start.point, ANY_STEPS));
  while (next_key(&finder->outward) < FAR) TRY(st_search_step(&finder->outward, NO_SLOT, &changed));
  return STEER_OK;
}

static steer_status test_reach(Sampler *sampler, steer_vec point, bool *reached) {
  const steer_scatter *scatter = sampler->scatter;
  Pathfinder *finder = &sampler->world->router->finder;
  if (sampler->tests++ < SEARCHES) {
    const Goal goal = {.point = point};
    const Request request = {scatter->center,  st_few_goals(sampler->world, &goal, 1),
                             scatter->radius,  scatter->radius,
                             sampler->ignores, .or_nearest = true,
                             .hurried = true,  .wanted = 1};
    Answer answer = {0};
    TRY(st_find_route(sampler->world, finder, &request, &answer));
    *reached = answer.reached;
    return STEER_OK;
  }
  PathQuery query;
  if (sampler->tests == SEARCHES + 1) TRY(flood(sampler, finder));
  TRY(st_query(finder, &finder->outward, point, &query));
  *reached = query.best.cost < FAR;
  return STEER_OK;
}

static steer_status draw_in(Sampler *sampler, Box box, int draws, steer_vec *point, bool *found) {
  steer_world *world = sampler->world;
  const steer_scatter *scatter = sampler->scatter;
  for (const uint32_t last = sampler->tests + TESTS; !*found && draws-- && sampler->tests < last;) {
    const float x = box.low.x + (float)steer_world_random(world) * (box.high.x - box.low.x),
                y = box.low.y + (float)steer_world_random(world) * (box.high.y - box.low.y);
    *point = st_placed(world, (steer_vec){x, y});
    *found = (scatter->within == 0 || length(minus((steer_vec){x, y}, scatter->center)) <= scatter->within) &&
             fits((Walls){world, sampler->ignores}, *point, scatter->radius);
    if (*found && scatter->is_near) TRY(test_reach(sampler, *point, found));
  }
  return STEER_OK;
}

/* The spread is even unless so little can be reached that it has to look nearer by. */
static steer_status draw(Sampler *sampler, steer_vec *point, bool *found) {
  const steer_vec center = sampler->scatter->center;
  Box box = extent_for(sampler->world, sampler->scatter);
  if (box.low.x > box.high.x || box.low.y > box.high.y) return STEER_OK;
  TRY(draw_in(sampler, box, DRAWS, point, found));
  for (int i = 0; sampler->scatter->is_near && !*found && i < HALVINGS; i++) {
    box = (Box){scaled(plus(box.low, center), 0.5f), scaled(plus(box.high, center), 0.5f)};
    TRY(draw_in(sampler, box, NEARER_DRAWS, point, found));
  }
  return STEER_OK;
}

steer_status steer_world_random_point(steer_world *world, steer_scatter scatter, steer_vec *point,
                                      bool *found) {
  Sampler sampler = {world, &scatter, .tests = 0};
  TRY(check_vec(world, "near", scatter.center));
  TRY(check_length(world, "within", scatter.within));
  TRY(check_length(world, "radius", scatter.radius));
  TRY(look_up_tags(world, "ignores", scatter.ignores, &sampler.ignores));
  if (scatter.within > 0 && !scatter.is_near)
    return st_fail(world, STEER_INVALID, "'within' needs a point 'near' to measure from");
  TRY(st_obstacles_prepare(world));
  const uint64_t random = world->random;
  *found = false;
  const steer_status status = draw(&sampler, point, found);
  if (status != STEER_OK) world->random = random, *found = false;
  return status;
}
