/* A random place where a disc fits, by rejection sampling. */
#include "router.h"
#include "state/tags.h"

enum {
  MOST_DRAWS = 4096,
  MOST_SEARCHES = 48,
  SEARCHES_EACH = 4 /* of one size, before it looks nearer by */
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

steer_status steer_world_random_point(steer_world *world, steer_scatter scatter, steer_vec *point,
                                      bool *found) {
  uint32_t ignores;
  TRY(check_vec(world, "near", scatter.center));
  TRY(check_length(world, "within", scatter.within));
  TRY(check_length(world, "radius", scatter.radius));
  TRY(look_up_tags(world, "ignores", scatter.ignores, &ignores));
  if (scatter.within > 0 && !scatter.is_near)
    return st_fail(world, STEER_INVALID, "'within' needs a point 'near' to measure from");
  TRY(st_obstacles_prepare(world));
  const uint64_t random = world->random;
  Box box = extent_for(world, &scatter);
  *found = false;
  for (int draws = 0, searches = 0; !*found && box.low.x <= box.high.x && box.low.y <= box.high.y &&
                                    draws < MOST_DRAWS && searches < MOST_SEARCHES;
       draws++) {
    const float x = box.low.x + (float)steer_world_random(world) * (box.high.x - box.low.x),
                y = box.low.y + (float)steer_world_random(world) * (box.high.y - box.low.y);
    *point = st_placed(world, (steer_vec){x, y});
    if ((scatter.within > 0 && length(minus((steer_vec){x, y}, scatter.center)) > scatter.within) ||
        !fits((Walls){world, ignores}, *point, scatter.radius))
      continue;
    if (!scatter.is_near) {
      *found = true;
      break;
    }
    const Goal goal = {.point = *point};
    const Request request = {scatter.center,     .radius = scatter.radius, .graph_radius = scatter.radius,
                             .ignores = ignores, .hurried = true,          .wanted = 1};
    Answer answer = {0};
    const steer_status status = st_find_any(world, &world->router->finder, request, &goal, 1, &answer);
    if (status != STEER_OK) world->random = random;
    TRY(status);
    *found = answer.reached;
    if (++searches % SEARCHES_EACH == 0)
      box = (Box){scaled(plus(box.low, scatter.center), 0.5f), scaled(plus(box.high, scatter.center), 0.5f)};
  }
  return STEER_OK;
}
