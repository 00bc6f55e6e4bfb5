/* Searches on several threads. The next few who wait are searched for ahead of their turn, with the world
 * frozen. A forecast that got by without changing anything is what the search at its turn would give, for the
 * same work, and so is taken in its place; any other is dropped. So no result depends on the threads. */
#include "follower.h"

enum { FOR_EACH_THREAD = 24, FEWEST = 4, USUAL_WORK = 2000 /* of a query */ };

typedef struct Forecast {
  Follower follower;
  Order order;
  Route route;
  Corridor corridor;
  SlowQuery query;
  Effort effort;
  Answer answer;
  Urgency urgency;
  bool is_last; /* the budget of its queue is likely to end with it */
  bool holds;
} Forecast;

static Forecast *forecasts_of(const steer_world *world) { return world->router->forecasts.buffer.data; }

/* Where a budget may end, they are served first, which shows how much is left for the next. */
bool st_wants_forecast(const steer_world *world) {
  const uint32_t count = world->router->forecasts.count;
  return count < FOR_EACH_THREAD * (uint32_t)world->jobs.threads &&
         !(count && forecasts_of(world)[count - 1].is_last);
}

steer_status st_add_forecast(const Follower *follower, Urgency urgency) {
  steer_world *world = follower->world;
  Effort effort = st_effort_for(world, urgency);
  uint32_t ahead = 0;
  if (follower->order->kind > TO_OBSTACLE || keeps_range(follower->order) ||
      follower->route->marks & (OUTLASTS_TICK | WEIGHS_JAM | HEEDS_JAMS | HEEDS_AREA) ||
      st_was_served(world, follower->route, urgency) || !effort.limit)
    return STEER_OK;
  for (uint32_t i = 0; i < world->router->forecasts.count; i++)
    ahead += forecasts_of(world)[i].urgency == urgency;
  const bool is_last = (ahead + 1) * USUAL_WORK >= effort.limit;
  effort.limit = 0; /* so that it pauses if it might at its turn */
  return append(world, &world->router->forecasts,
                &(Forecast){*follower, *follower->order, *follower->route, *follower->corridor,
                            .query = st_new_query(follower), .effort = effort, .urgency = urgency,
                            .is_last = is_last},
                sizeof(Forecast));
}

/* The parts take turns, as those who lie together in the list tend to cost alike. */
static void forecast_part(void *context, Part part) {
  const steer_world *world = context;
  Pathfinder *finder = (Pathfinder *)world->router->helpers.buffer.data + part.index;
  for (uint32_t i = (uint32_t)part.index; i < world->router->forecasts.count;
       i += (uint32_t)world->jobs.threads) {
    Forecast *own = &forecasts_of(world)[i];
    own->follower.order = &own->order, own->follower.route = &own->route,
    own->follower.corridor = &own->corridor;
    own->holds = st_plan_route(&own->follower, finder, &own->query, &own->effort, &own->answer) == STEER_OK;
  }
}

steer_status st_make_forecasts(steer_world *world) {
  if (world->router->forecasts.count < FEWEST) return STEER_OK;
  TRY(st_reserve_helpers(world, (uint32_t)world->jobs.threads));
  st_obstacle_bounds((Walls){world, MOVING}); /* which is worked out when first needed */
  st_jobs_start(&world->jobs);
  world->memory.is_frozen = true;
  st_parallel(&world->jobs, forecast_part, world, (uint32_t)world->jobs.threads * MOST_LANES,
              world->jobs.threads);
  world->memory.is_frozen = false;
  return STEER_OK;
}

void st_drop_forecasts(steer_world *world) { world->router->forecasts.count = 0; }

bool st_take_forecast(const Follower *follower, Effort *effort) {
  steer_world *world = follower->world;
  const Forecast *own = forecasts_of(world);
  uint32_t place = 0;
  while (place < world->router->forecasts.count && own[place].follower.id != follower->id) place++;
  if (place == world->router->forecasts.count) return false;
  own += place;
  const uint32_t goal = own->answer.shared_goal;
  /* With less grace than it had, it might pause. */
  if (!own->holds || effort->grace < own->effort.least_grace ||
      own->query.radius != st_first_radius(&world->budget, follower->mover->radius) ||
      (goal && st_popular_place(&world->budget, goal) != NO_SLOT))
    return false;
  if (goal) st_count_request(&world->budget, goal, follower->id);
  *follower->route = own->route, *follower->corridor = own->corridor, *effort = own->effort;
  world->graphs->steps += own->query.progress.steps + own->query.progress.outward_steps;
  return true;
}
