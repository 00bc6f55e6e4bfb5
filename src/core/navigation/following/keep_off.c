/* Ground that a route goes round is a wall to the follower's center: no sidestep or shove takes it there. */
#include "shunning.h"

#define SAME_GOAL 4.0f     /* radii */
#define SLOWEST_LOSS 0.25f /* of its say, against that when it is outvoted by max_force */
#define BERTH 0.5f         /* radii from an area that keeps moving, as it may come nearer */

static float size_in(const steer_world *world, uint32_t slot) {
  return size_on(&(Follower){.mover = mover_at(world, slot)});
}

/* One who waits for a route heads straight for its goal. */
static bool is_bound_for(const steer_world *world, uint32_t slot, steer_vec goal) {
  const Route *route = route_at(world, slot);
  if (!(route->marks & HAS_ROUTE) && route->subject >> 24 == TO_OBSTACLE)
    return intent_at(world, slot)->goal_id == (OBSTACLE_GOAL | (STEER_ID_INDEX(route->subject) + 1));
  const steer_vec end =
      !(route->marks & HAS_ROUTE) ? route->planned
      : route->marks & TO_LINK
          ? nth_corridor(world, slot, 0)->waypoints[route->count ? route->count - 1 : 0].place
          : route->end;
  const float near = SAME_GOAL * size_in(world, slot);
  /* A spot in a formation may have moved on since the route to it was found. */
  return route->subject >> 24 == TO_SPOT || length(offset_between(world, goal, end)) < near;
}

void st_weigh_route(const steer_world *world, uint32_t slot, steer_vec goal, bool is_borne_out, float dt) {
  const Mover *mover = mover_at(world, slot);
  const uint32_t flags = mover->flags;
  const float share = at_most(ratio(length(mover->force), mover->max_force), STEER_MAX_VALUE);
  float *say = &steering_at(world, slot)->route_say;
  if (!(flags & ROUTED) || !(flags & (AIMING | ARRIVING)) || !is_bound_for(world, slot, goal))
    *say = 0;
  else
    *say = is_borne_out ? SAY_LASTS : clamp(*say - dt * at_least(share * share, SLOWEST_LOSS), 0, SAY_LASTS);
}

static Walls walls_of_route(const steer_world *world, uint32_t slot) {
  const Route *route = route_at(world, slot);
  const uint32_t field = route->subject - ((uint32_t)BY_FIELD << 24);
  const uint32_t costs = field < world->pools[STEER_FIELD].used ? field_at(world, field)->def.costs
                                                                : traits_of(world, slot).costs;
  return (Walls){world, with_costs(route->ignores, costs)};
}

/* The nearest edge of a moving area that a mover shuns. */
typedef struct Brink {
  Walls walls;
  const Route *route;
  Point from;
  double distance;
  Piece piece;
  Point outward;
} Brink;

static bool note_brink(void *context, const Piece *piece) {
  Brink *brink = context;
  const Outline *area = outline_at(brink->walls.world, STEER_OBSTACLE, piece->obstacle);
  const Point away = from_to(nearest_on_segment(exact(piece->a), exact(piece->b), brink->from), brink->from);
  const double distance = norm(away) - (double)piece->radius;
  const bool wins_tie = piece->obstacle != brink->piece.obstacle ? piece->obstacle < brink->piece.obstacle
                                                                 : piece->edge < brink->piece.edge;
  if ((distance < brink->distance || (distance == brink->distance && wins_tie)) &&
      piece->obstacle != goal_obstacle_of(brink->route) &&
      st_shuns(brink->walls, brink->route, area, brink->from))
    brink->distance = distance, brink->piece = *piece,
    brink->outward = times(normalized(away), area->loop && st_outline_holds(area, brink->from) ? -1 : 1);
  return true;
}

/* Near its end it is let be, as that may lie in the berth. */
static bool keep_off_moving(Walls walls, uint32_t slot, steer_vec from, steer_vec *to) {
  const Route *route = route_at(walls.world, slot);
  const float size = size_in(walls.world, slot);
  const steer_vec stride = minus(*to, from);
  const float reach = length(stride) + (route->marks & HEEDS_MOVING ? BERTH / 2 : BERTH) * size;
  Brink brink = {walls, route, exact(from), .distance = (double)reach};
  if (length_left(walls.world, from, route) < 2 * size) return false;
  st_each_piece(areas_of((Walls){walls.world, walls.ignores | STILL}), widened((Box){from, from}, reach),
                note_brink, &brink);
  const float inward = -dot(stride, inexact(brink.outward));
  if (inward > 0) *to = plus_scaled(*to, inexact(brink.outward), inward);
  return inward > 0;
}

/* It steps over what is too thin for its route to count. Else it slides along the edge of a tile or of an
 * area, whichever takes it farthest. */
static bool keep_off_still(Walls walls, uint32_t slot, steer_vec from, steer_vec *to) {
  const Route *route = route_at(walls.world, slot);
  if (!has_dear_ground(walls) || is_wading(route)) return false;
  const float cost = st_cost_at(walls, exact(*to));
  if (cost <= most_borne(route)) return false;
  const float limit = greater(most_borne(route), st_cost_at(walls, exact(from)));
  if (cost <= limit) return false;
  const steer_vec stride = minus(*to, from),
                  over = plus_scaled(*to, unit(stride), 2 * SLIVER * size_in(walls.world, slot));
  if (st_cost_at(walls, exact(over)) <= limit) {
    *to = over;
    return true;
  }
  const Touch edge = has_areas(walls.world)
                         ? st_nearest_shape(areas_of(walls), exact(from), (double)length(stride), 0)
                         : (Touch){0};
  const steer_vec along = sideways(inexact(edge.normal)),
                  strides[] = {{stride.x, 0}, {0, stride.y}, scaled(along, dot(stride, along))};
  *to = from;
  for (size_t i = 0; i < sizeof strides / sizeof *strides; i++)
    if (length(strides[i]) > length(minus(*to, from)) &&
        st_cost_at(walls, exact(plus(from, strides[i]))) <= limit)
      *to = plus(from, strides[i]);
  return true;
}

bool st_keep_off(const steer_world *world, uint32_t slot, steer_vec from, steer_vec *to,
                 steer_vec *velocity) {
  if (steering_at(world, slot)->route_say <= 0) return false;
  const Route *route = route_at(world, slot);
  const Walls walls = walls_of_route(world, slot);
  const bool dodges = (route->marks & (AMID_TRAFFIC | WADES)) == AMID_TRAFFIC && world->tree->moving_areas &&
                      keep_off_moving(walls, slot, from, to);
  if (!keep_off_still((Walls){world, walls.ignores | MOVING}, slot, from, to) && !dodges) return false;
  const steer_vec way = unit(minus(*to, from));
  *velocity = scaled(way, at_least(dot(*velocity, way), 0));
  return true;
}
