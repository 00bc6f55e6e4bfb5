/* A route that a script asks for. It is searched at once, sees every obstacle where it is now, and changes no
 * state. */
#include "router.h"
#include "state/tags.h"

enum { CORNERS = 4 };

/* What is only supposed lies in the obstacles' pool past the slots in use, where nothing but the tree finds
 * it. */
static Outline *supposed(const steer_world *world, uint32_t index) {
  return outline_at(world, STEER_OBSTACLE, world->pools[STEER_OBSTACLE].used + index);
}

static steer_status check_blocked(steer_world *world, const steer_route_options *options) {
  if (options->blocked_count > STEER_MAX_BLOCKED || (options->blocked_count && !options->blocked))
    return st_fail(world, STEER_INVALID, "'blocked' has from 0 to %d boxes", STEER_MAX_BLOCKED);
  for (uint32_t i = 0; i < options->blocked_count; i++) {
    const steer_rect *box = &options->blocked[i];
    TRY(check_vec(world, "blocked", (steer_vec){box->x, box->y}));
    if (!(box->x + box->width > box->x && box->y + box->height > box->y))
      return st_fail(world, STEER_INVALID,
                     "a box in 'blocked' needs a width and a height above 0, got %g by %g",
                     (double)box->width, (double)box->height);
    TRY(check_vec(world, "blocked", (steer_vec){box->x + box->width, box->y + box->height}));
  }
  return STEER_OK;
}

static steer_status find_supposing(steer_world *world, const Request *request,
                                   const steer_route_options *options, Answer *answer) {
  Pool *pool = &world->pools[STEER_OBSTACLE];
  steer_vec corners[STEER_MAX_BLOCKED][CORNERS];
  TRY(st_obstacles_prepare(world));
  if (options->blocked_count)
    TRY(st_reserve(world, &pool->items, ((size_t)pool->used + options->blocked_count) * sizeof(Outline)));
  for (uint32_t i = 0; i < options->blocked_count; i++) {
    const steer_rect box = options->blocked[i];
    for (int k = 0; k < CORNERS; k++)
      corners[i][k] =
          (steer_vec){box.x + (k == 1 || k == 2 ? box.width : 0), box.y + (k > 1 ? box.height : 0)};
    *supposed(world, i) = (Outline){CORNERS, STEER_BOX, true, .points.data = corners[i]};
    st_tree_add(world, pool->used + i);
    st_note_edit(world, edit_of_shape(supposed(world, i)));
  }
  steer_status status = world->tree->built ? st_find_route(world, &world->router->finder, request, answer)
                                           : st_fail(world, STEER_NO_MEMORY, "not enough memory");
  for (uint32_t i = 0; i < options->blocked_count; i++) {
    st_tree_remove(world, pool->used + i);
    st_note_edit(world, edit_of_shape(supposed(world, i)));
    *supposed(world, i) = (Outline){0};
  }
  return status;
}

/* From the finder's waypoints, without those that repeat the one before. */
static steer_status list_points(steer_world *world, const Pathfinder *finder, steer_vec from,
                                steer_route *route) {
  const size_t room = (size_t)finder->waypoints.count + 2;
  TRY(st_reserve(world, &world->scratch[SCRATCH_FOUND], room * (sizeof(steer_link) + sizeof(steer_vec))));
  steer_link *links = memset(world->scratch[SCRATCH_FOUND].data, 0, room * sizeof *links);
  steer_vec *points = (steer_vec *)(void *)(links + room);
  double total = 0;
  points[0] = from, route->points = points, route->links = links, route->count = 1;
  for (uint32_t i = 0, ride = 0; i < finder->waypoints.count; i++) {
    const bool lands = ride < finder->rides.count && rides_of(finder)[ride].waypoint + 1 == i;
    const uint32_t end = lands ? rides_of(finder)[ride++].end : 0;
    const double leg =
        lands ? (double)link_of(world, end)->cost
              : distance_between(exact(points[route->count - 1]), exact(waypoints_of(finder)[i].place));
    if (lands) links[route->count - 1].id = pool_id(&world->pools[STEER_LINK], slot_of_end(end));
    if (lands || leg > 0 || (route->count == 1 && i + 1 == finder->waypoints.count))
      points[route->count++] = waypoints_of(finder)[i].place;
    total += leg;
  }
  route->length = (float)total;
  return STEER_OK;
}

steer_status steer_world_route_with(steer_world *world, steer_sweep sweep, const steer_route_options *options,
                                    steer_route *route) {
  static const steer_route_options no_options;
  Pathfinder *finder = &world->router->finder;
  const Goal goal = {.point = sweep.to};
  uint32_t ignores, tags;
  Answer answer = {0};
  if (!options) options = &no_options;
  TRY(check_vec(world, "from", sweep.from));
  TRY(check_vec(world, "to", sweep.to));
  TRY(check_length(world, "radius", sweep.radius));
  TRY(look_up_tags(world, "ignores", sweep.ignores, &ignores));
  TRY(look_up_tags(world, "tags", options->tags, &tags));
  TRY(st_check_costs(world, options->costs, NULL));
  TRY(check_blocked(world, options));
  const Request request = {sweep.from,
                           st_few_goals(world, &goal, 1),
                           sweep.radius,
                           sweep.radius,
                           with_costs(ignores, st_ask_with_costs(world, options->costs)),
                           .or_nearest = true,
                           .wanted = STEER_MAX_PATH,
                           .tags = tags};
  st_enter_phase(&world->meter, IN_ROUTES);
  steer_status status = find_supposing(world, &request, options, &answer);
  st_enter_phase(&world->meter, IN_SCRIPT);
  TRY(status);
  if (answer.reached) TRY(add_waypoint(finder, sweep.to, zero_vec()));
  route->reached = answer.reached;
  return list_points(world, finder, sweep.from, route);
}

steer_status steer_world_route(steer_world *world, steer_sweep sweep, steer_route *route) {
  return steer_world_route_with(world, sweep, NULL, route);
}
