/* Keeping away from walls where there is room. The follower heads for a point a little way along its leg,
 * which is moved sideways until it is clear, or as clear as it can be. Its route is that of its own radius,
 * so it loses no gap. */
#include "follower.h"

#define LOOKS_AHEAD 0.3f /* seconds */
#define FUNNEL 0.5 /* the room that it gives up for each length nearer to a narrow place, or to its goal */
#define SPARE 1.05 /* times the room that it wants, as it cuts a bend a little */
#define SNUG 0.98  /* of the radius */
enum { TRIES = 5 };

static double room_at(Walls walls, Point point, double wanted) {
  const Box edges = st_bounds_for(walls.world, 0);
  double room = st_nearest_piece(walls, point, wanted).distance;
  if (walls.world->def.edges == STEER_SOLID)
    room = least(room, least(least(point.x, (double)edges.high.x - point.x),
                             least(point.y, (double)edges.high.y - point.y)));
  return st_holder(walls, point) == NO_SLOT ? room : -room;
}

/* Moves a point on the way to the aim sideways: by no more than it is ahead, and never behind a
 * corner, so that the follower always gets on. */
static Point roomier(Walls walls, Point from, Point ahead, Point aim, double wanted, double radius) {
  const Point side = quarter_turn(normalized(from_to(from, aim)));
  double room = room_at(walls, ahead, wanted), stride = least(wanted - room, distance_between(from, ahead));
  for (int tries = 0; tries < TRIES && room < wanted * SNUG; tries++) {
    const Point left = step(ahead, side, -stride), right = step(ahead, side, stride);
    const double left_room = room_at(walls, left, wanted), right_room = room_at(walls, right, wanted);
    const Point better = left_room > right_room ? left : right;
    if (most(left_room, right_room) > room && st_in_sight(walls, from, better, radius * SNUG) &&
        !st_is_in_way(walls, better, normalized(from_to(better, aim)),
                      least(distance_between(better, aim), 2 * wanted), radius * SNUG))
      ahead = better, room = most(left_room, right_room);
    stride /= 2;
  }
  return ahead;
}

void st_keep_clear(const Follower *follower, Leg *leg) {
  const Mover *mover = follower->mover;
  const Walls walls = walls_on(follower);
  const Point from = exact(mover->position), way = normalized(from_to(from, exact(leg->aim)));
  const double distance = distance_between(from, exact(leg->aim)), radius = (double)mover->radius,
               look = least(distance, (double)greater(LOOKS_AHEAD * mover->max_speed, 2 * size_on(follower)));
  double wanted = radius + least(SPARE * (double)follower->order->clearance,
                                 FUNNEL * (double)leg->remaining - (double)size_on(follower));
  const Point ahead = step(from, way, look);
  if (wanted <= radius || room_at(walls, ahead, wanted) >= wanted) return;
  if (follower->route->next + 1 < follower->route->count &&
      follower->route->room < 2 * follower->order->clearance)
    wanted = least(wanted, radius + (double)follower->route->room / 2 + FUNNEL * (distance - look));
  const Point aim = roomier(walls, from, ahead, exact(leg->aim), wanted, radius);
  if (distance_between(aim, ahead) == 0 || st_crosses_shunned(follower, inexact(aim), 0)) return;
  leg->aim = storable(step(from, normalized(from_to(from, aim)), distance));
  leg->marks &= ~(uint32_t)LEG_STRAIGHT;
}
