/* Keeping away from walls where there is room. The follower heads for a point a little way along its leg,
 * which is moved sideways until it is clear, or as clear as it can be. Its route is that of its own radius,
 * so it loses no gap. */
#include "follower.h"

#define LOOKS_AHEAD 0.3f /* seconds, or the room that it wants if that is farther */
#define FADES                                                                                                \
  0.5f /* of what is left of the way: the most room that it wants, as its goal may be by a wall              \
        */
enum { TRIES = 5 };

static double room_at(Walls walls, Point point, double wanted) {
  const Box edges = st_bounds_for(walls.world, 0);
  double room = st_nearest_piece(walls, point, wanted).distance;
  if (walls.world->def.edges == STEER_SOLID)
    room = least(room, least(least(point.x, (double)edges.high.x - point.x),
                             least(point.y, (double)edges.high.y - point.y)));
  return st_holder(walls, point) == NO_SLOT ? room : -room;
}

void st_keep_clear(const Follower *follower, Leg *leg) {
  const Mover *mover = follower->mover;
  const Walls walls = walls_on(follower);
  const Point from = exact(mover->position), way = normalized(from_to(from, exact(leg->aim)));
  const double distance = distance_between(from, exact(leg->aim)), radius = (double)mover->radius,
               wanted = radius + (double)lesser(follower->order->clearance,
                                                FADES * leg->remaining - size_on(follower));
  if (wanted <= radius) return;
  Point ahead = step(
      from, way, least(most(wanted, (double)(LOOKS_AHEAD * mover->max_speed)), most(distance, wanted / 2)));
  double room = room_at(walls, ahead, wanted), stride = (wanted - room) * 1.05;
  if (room >= wanted) return;
  for (int tries = 0; tries < TRIES && room < wanted; tries++) {
    const Point left = step(ahead, quarter_turn(way), -stride),
                right = step(ahead, quarter_turn(way), stride);
    const double left_room = room_at(walls, left, wanted), right_room = room_at(walls, right, wanted);
    if (most(left_room, right_room) > room &&
        st_in_sight(walls, from, left_room > right_room ? left : right, radius * 0.9))
      ahead = left_room > right_room ? left : right, room = most(left_room, right_room);
    stride /= 2;
  }
  if (!st_in_sight(walls, from, ahead, radius * 0.9) || st_crosses_shunned(follower, inexact(ahead), 0))
    return;
  leg->aim = storable(step(from, normalized(from_to(from, ahead)), distance));
  leg->marks &= ~(uint32_t)LEG_STRAIGHT;
}
