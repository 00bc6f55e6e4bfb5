/* Whether what has changed since a route was found may have spoiled it, or opened a better one. */
#include "follower.h"

#define LEEWAY 6.0f /* radii: a route stands off what it goes round, and a follower strays from it */

/* Holds every way that is no dearer than the route. Where any of several ends will do, it is a circle. */
typedef struct Ellipse {
  steer_vec from, to;
  bool has_end;
  float length;
  float from_link, to_link; /* how far the nearest end of a link is: from there, any place may be next */
} Ellipse;

static float distance_to_links(const steer_world *world, steer_vec point) {
  float distance = FAR;
  EACH_END (end, world) distance = lesser(distance, length(minus(place_of_end(world, end), point)));
  return distance;
}

static bool touches_ellipse(const void *context, Box box) {
  const Ellipse *ellipse = context;
  return lesser(distance_to_box(box, ellipse->from), ellipse->from_link) +
             (ellipse->has_end ? lesser(distance_to_box(box, ellipse->to), ellipse->to_link) : 0) <=
         ellipse->length;
}

/* It may be one that the follower ignores, or one that keeps moving, and those leave no edit. */
static bool has_goal_changed(const Follower *follower) {
  const steer_world *world = follower->world;
  const Route *route = follower->route;
  uint32_t obstacle = goal_obstacle(follower);
  if (obstacle == NO_SLOT) return false;
  if (!pool_holds(&world->pools[STEER_OBSTACLE], obstacle)) return true;
  return outline_at(world, STEER_OBSTACLE, obstacle)->motion != AT_REST ||
         (!(route->marks & SHORT) && route->revision != world->budget.revision &&
          length(minus(touching_place(follower, obstacle, route->end), route->end)) >
              LEEWAY * size_on(follower) / 4);
}

static bool has_map_changed(const Follower *follower) {
  const steer_world *world = follower->world;
  const Route *route = follower->route;
  const Order *order = follower->order;
  steer_vec position = follower->mover->position;
  const Walls walls = walls_on(follower);
  /* An area that moves onto its way makes it lost. To search again at each move would be far too dear. */
  const TagSet ignores = walls.ignores | (world->tree->moving_count > world->tree->moving_areas ? 0 : MOVING);
  if (route->revision == world->budget.revision && ignores & MOVING) return false;
  Ellipse ellipse = {position,
                     route->end,
                     has_point(order) && !order->choices && !(route->marks & POSTED),
                     length_left(world, position, route),
                     distance_to_links(world, position),
                     distance_to_links(world, route->end)};
  if (has_costs(walls)) ellipse.length = greater(ellipse.length, route->cost) / st_least_cost(walls);
  if (order->kind == TO_COVER) ellipse.length += length(minus(order->point, position));
  ellipse.length = route->marks & SHORT ? FAR : ellipse.length + LEEWAY * size_on(follower);
  return st_edited_since(world, route->revision, ignores, touches_ellipse, &ellipse);
}

void st_review(const Follower *follower) {
  Route *route = follower->route;
  const bool is_sure = route->marks & DIRECT && !follower->order->choices && !is_uneven_for(follower);
  if ((route->marks & (HAS_ROUTE | STALE)) == HAS_ROUTE && !is_sure &&
      (has_goal_changed(follower) || has_map_changed(follower)))
    route->marks |= STALE;
  route->revision = follower->world->budget.revision;
}
