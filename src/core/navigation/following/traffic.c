/* Steering round obstacles that keep moving, by velocity obstacles: of the
 * velocities that just pass each one in its own frame, a follower takes that which costs it the least time.
 */
#include "follower.h"

#define HORIZON 1.5f  /* seconds that it looks ahead... */
#define BREADTHS 1.5f /* ...or so many of an obstacle's own, if that is farther */
#define WATCH                                                                                                \
  2.5f /* seconds of its travel within which they are near: time enough for a look, and for them to come too \
        */
#define ALERT 1.2     /* radii: nearer than this counts as a hit */
#define BERTH 1.7     /* and it passes at this */
#define HIT_COSTS 2.0 /* seconds for each by which a hit is within the horizon */
#define GIVES_UP 1.5f /* seconds of being held up by them, after which they count as walls... */
#define HELD_UP 0.4f  /* ...that is, of gaining ground at less than this share of its speed */
enum { MOST_NEAR = 6 };

typedef struct Traffic {
  const Follower *follower;
  Point position, aim;
  double size, speed;
  double limit, horizon; /* seconds: to the aim; and ahead, for the farthest that is in the way */
  uint32_t count, obstacles[MOST_NEAR]; /* the nearest first */
  double distances[MOST_NEAR];
} Traffic;

static float reach_of(const Follower *follower, float seconds) {
  return greater(follower->mover->max_speed * HORIZON, BREADTHS * follower->world->tree->broadest) +
         follower->mover->max_speed * (seconds - HORIZON) + 4 * size_on(follower);
}

static Walls moving_walls(const Follower *follower) {
  return (Walls){follower->world, follower->route->ignores | STILL};
}

/* A moving area is an obstacle if it is much dearer than what the route crosses. In a polygon it goes on. */
static bool is_to_shun(const Traffic *traffic, const Piece *piece) {
  const Follower *follower = traffic->follower;
  const Outline *area = outline_at(follower->world, STEER_OBSTACLE, piece->obstacle);
  return cost_of_area(area, costs_of(walls_on(follower))) >
             MUCH_DEARER * at_least(follower->route->dearest, 1) &&
         (!area->loop || !st_outline_holds(area, traffic->position));
}

static Box box_within(const Follower *follower, float seconds) {
  return widened((Box){follower->mover->position, follower->mover->position}, reach_of(follower, seconds));
}

/* Keeps the nearest, whatever the order in which the pieces come. */
static bool list_obstacle(void *context, const Piece *piece) {
  Traffic *traffic = context;
  double distance = distance_between(traffic->position, nearest_on_segment(exact(piece->a), exact(piece->b),
                                                                           traffic->position)) -
                    (double)piece->radius;
  uint32_t place = 0;
  if (piece->obstacle == goal_obstacle(traffic->follower) ||
      (piece->tags & AREAS && !is_to_shun(traffic, piece)))
    return true;
  while (place < traffic->count && traffic->obstacles[place] != piece->obstacle) place++;
  if (place == traffic->count && traffic->count < MOST_NEAR)
    traffic->distances[traffic->count++] = (double)FAR;
  if (place == MOST_NEAR) place--;
  for (bool is_first = true;; place--, is_first = false) {
    bool is_nearer = distance < traffic->distances[place] ||
                     (distance == traffic->distances[place] && piece->obstacle < traffic->obstacles[place]);
    if (!is_nearer) return true;
    if (!is_first)
      traffic->distances[place + 1] = traffic->distances[place],
                                 traffic->obstacles[place + 1] = traffic->obstacles[place];
    traffic->distances[place] = distance, traffic->obstacles[place] = piece->obstacle;
    if (!place) return true;
  }
}

static const Outline *outline_of(const Traffic *traffic, uint32_t index) {
  return outline_at(traffic->follower->world, STEER_OBSTACLE, traffic->obstacles[index]);
}

/* There is no telling where one will be long after it has gone its own breadth. */
static double horizon_for(const Traffic *traffic, uint32_t index) {
  const Outline *outline = outline_of(traffic, index);
  return least(traffic->limit,
               most((double)HORIZON, (double)(BREADTHS * outline->breadth) /
                                         most(traffic->speed, norm(exact(outline->velocity)))));
}

/* Infinite past its horizon. */
static double time_to_hit(const Traffic *traffic, uint32_t index, Point velocity) {
  Point relative = from_to(exact(outline_of(traffic, index)->velocity), velocity);
  double speed = norm(relative), reach = speed * horizon_for(traffic, index);
  if (traffic->distances[index] - ALERT * traffic->size >= reach || speed == 0) return INFINITY;
  double distance = st_sweep_shape(traffic->follower->world, traffic->obstacles[index], traffic->position,
                                   times(relative, 1 / speed), ALERT * traffic->size);
  return distance < reach ? distance / speed : (double)INFINITY;
}

/* To go at this velocity for a time, and then on to the aim. */
typedef struct Maneuver {
  Point velocity;
  double seconds;
} Maneuver;

static double delay_of(const Traffic *traffic, Maneuver maneuver) {
  const Mover *mover = traffic->follower->mover;
  double hit = traffic->horizon,
         watched = least(maneuver.seconds + ALERT * traffic->size / traffic->speed, hit),
         speed = norm(maneuver.velocity);
  for (uint32_t i = 0; i < traffic->count; i++) {
    double time = time_to_hit(traffic, i, maneuver.velocity);
    if (time < watched) hit = least(hit, time);
  }
  Touch wall = st_blocker((Walls){traffic->follower->world, traffic->follower->route->ignores | MOVING},
                          traffic->position, normalized(maneuver.velocity), speed * watched,
                          (double)mover->radius / 2);
  if (wall.hit) hit = least(hit, wall.distance / speed);
  double onward =
      distance_between(step(traffic->position, maneuver.velocity, maneuver.seconds), traffic->aim) -
      distance_between(traffic->position, traffic->aim);
  double swerving = distance_between(exact(mover->velocity), maneuver.velocity) * (double)mover->mass /
                    most((double)mover->max_force, 1e-9);
  return maneuver.seconds + onward / traffic->speed + swerving / 2 +
         (hit < traffic->horizon ? HIT_COSTS * (2 * traffic->horizon - hit) : 0);
}

/* Past its outermost corner on one side, at full speed. */
static Maneuver passing(const Traffic *traffic, uint32_t index, int side) {
  const Outline *outline = outline_of(traffic, index);
  Point way = {0, 0}, drift = exact(outline->velocity);
  double length = 0;
  for (uint32_t i = 0; i < outline->count; i++) {
    Point to_corner = from_to(traffic->position, corner_of(outline, i)),
          past = tangent(to_corner, BERTH * traffic->size + (double)outline->radius, side);
    if (!i || across(way, past) * side > 0) way = past, length = most(along(past, to_corner), traffic->size);
  }
  double with = along(drift, way),
         gaining = sqrt(most(with * with - along(drift, drift) + traffic->speed * traffic->speed, 0)) - with;
  Point velocity = step(drift, way, most(gaining, 0));
  return (Maneuver){times(velocity, traffic->speed / most(norm(velocity), traffic->speed)),
                    length / most(gaining, traffic->speed / 100)};
}

static void consider(const Traffic *traffic, Maneuver maneuver, Point *best, double *least_delay) {
  double delay = delay_of(traffic, maneuver);
  if (delay < *least_delay) *least_delay = delay, *best = maneuver.velocity;
}

static Point wanted_velocity(const Traffic *traffic) {
  return times(normalized(from_to(traffic->position, traffic->aim)), traffic->speed);
}

/* Returns whether any is in the way. */
static bool look_ahead(const Follower *follower, steer_vec aim, float remaining, float speed,
                       Traffic *traffic) {
  *traffic = (Traffic){follower, exact(follower->mover->position), exact(aim), (double)size_on(follower),
                       .speed = (double)speed};
  if (speed == 0 || remaining < size_on(follower)) return false;
  traffic->limit =
      least(distance_between(traffic->position, traffic->aim) + 2 * traffic->size, (double)remaining) /
      traffic->speed;
  const Box box = box_within(follower, 1.5f * (float)least((double)HORIZON, traffic->limit));
  const Tree *tree = follower->world->tree;
  if (tree->moving_count > tree->moving_areas)
    st_each_piece(moving_walls(follower), box, list_obstacle, traffic);
  if (tree->moving_areas) st_each_piece(areas_of(moving_walls(follower)), box, list_obstacle, traffic);
  for (uint32_t i = 0; i < traffic->count; i++)
    if (time_to_hit(traffic, i, wanted_velocity(traffic)) < traffic->limit)
      traffic->horizon = most(traffic->horizon, horizon_for(traffic, i));
  return traffic->horizon > 0;
}

static bool is_held_up(const Follower *follower, float left) {
  const Mover *mover = follower->mover;
  Traffic traffic;
  return look_ahead(
      follower, plus(mover->position, offset_between(follower->world, mover->position, follower->route->aim)),
      left, mover->max_speed, &traffic);
}

/* Once they count as walls they go on doing so, or it would turn back as soon as they were out of sight. */
void st_watch_traffic(const Follower *follower) {
  Route *route = follower->route;
  if (!follower->world->tree->moving_count) {
    route->marks &= ~(uint32_t)AMID_TRAFFIC;
    return;
  }
  const Tree *tree = follower->world->tree;
  bool is_near =
      (tree->moving_count > tree->moving_areas &&
       st_has_piece(moving_walls(follower), box_within(follower, WATCH))) ||
      (tree->moving_areas && st_has_piece(areas_of(moving_walls(follower)), box_within(follower, WATCH)));
  float left = at_most(length_left(follower->world, follower->mover->position, route), ENDLESS);
  float gain = follower->mover->max_speed * GIVES_UP * HELD_UP;
  /* A goal that moves may keep its distance with nothing in the way. */
  if (!is_near || (route->marks & (HAS_ROUTE | KEPT_MARKS)) != (HAS_ROUTE | AMID_TRAFFIC) ||
      left < route->nearest - gain || left < route->excess + size_on(follower) ||
      (is_moving(follower->order) && !is_held_up(follower, left)))
    route->nearest = left, route->gained_at = follower->mover->age;
  else if (since(follower->mover, route->gained_at) > GIVES_UP && is_held_up(follower, left))
    route->marks = (route->marks & ~(uint32_t)DIRECT) | HEEDS_MOVING | LOST;
  route->marks = is_near ? route->marks | AMID_TRAFFIC : route->marks & ~(uint32_t)AMID_TRAFFIC;
}

void st_dodge_traffic(const Follower *follower, Leg *leg) {
  Traffic traffic;
  if (!look_ahead(follower, leg->aim, leg->remaining, lesser(follower->mover->max_speed, leg->top_speed),
                  &traffic))
    return;
  Point wanted = wanted_velocity(&traffic), best = wanted;
  double least_delay = (double)FAR;
  for (int share = 2; share >= 0; share--)
    consider(&traffic, (Maneuver){times(wanted, share / 2.0), traffic.horizon}, &best, &least_delay);
  for (uint32_t i = 0; i < traffic.count; i++)
    for (int side = -1; side <= 1; side += 2)
      consider(&traffic, passing(&traffic, i, side), &best, &least_delay);
  if (along(best, best) > 0)
    leg->aim =
        storable(step(traffic.position, normalized(best), distance_between(traffic.position, traffic.aim)));
  leg->top_speed = (float)norm(best);
  leg->marks &= ~(uint32_t)LEG_STRAIGHT;
}
