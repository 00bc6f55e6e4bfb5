/* Steering round obstacles that keep moving, by velocity obstacles: of the
 * velocities that just pass each one in its own frame, a follower takes that which costs it the least time.
 */
#include "follower.h"

#define HORIZON 1.5f  /* seconds that it looks ahead... */
#define BREADTHS 1.5f /* ...or so many of an obstacle's own, if that is farther */
#define WATCH                                                                                                \
  2.5f /* seconds of its travel within which they are near: time enough for a look, and for them to come too \
        */
#define ALERT 1.2        /* radii: nearer than this counts as a hit */
#define HEED 2.5f        /* radii: an area that may come so near is watched */
#define BRUSH 0.1        /* or this, for an area that its route goes round */
#define BERTH 1.7        /* radii at which it passes */
#define HIT_COSTS 2.0    /* seconds for each by which a hit is within the horizon */
#define GIVES_UP 1.5f    /* seconds of being held up by them, after which they count as walls... */
#define HELD_UP 0.4f     /* ...that is, of gaining ground at less than this share of its speed */
#define WADES_AFTER 3.0f /* seconds more, once it has searched for a way round an area */
enum { MOST_NEAR = 6 };

typedef struct Traffic {
  const Follower *follower;
  Point position, aim;
  double size, speed;
  double limit, horizon; /* seconds: to the aim; and ahead, for the farthest that is in the way */
  uint32_t count, obstacles[MOST_NEAR]; /* the nearest first */
  double distances[MOST_NEAR], horizons[MOST_NEAR];
  Point middles[MOST_NEAR]; /* from the follower, of a circle round each */
  double reaches[MOST_NEAR];
} Traffic;

static float reach_of(const Follower *follower, float seconds) {
  return greater(follower->mover->max_speed * HORIZON, BREADTHS * follower->world->tree->broadest) +
         follower->mover->max_speed * (seconds - HORIZON) + 4 * size_on(follower);
}

static Walls moving_walls(const Follower *follower) {
  return (Walls){follower->world, follower->route->ignores | STILL};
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
  const Follower *follower = traffic->follower;
  while (place < traffic->count && traffic->obstacles[place] != piece->obstacle) place++;
  if (piece->obstacle == goal_obstacle(follower) ||
      (place == traffic->count && piece->tags & AREAS &&
       !st_shuns(walls_on(follower), follower->route,
                 outline_at(follower->world, STEER_OBSTACLE, piece->obstacle), traffic->position)))
    return true;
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

/* A route that heeds an area passes nearer to it than to a wall. */
static double alert_for(const Traffic *traffic, uint32_t index) {
  const bool is_heeded =
      outline_of(traffic, index)->is_area && traffic->follower->route->marks & HEEDS_MOVING;
  return traffic->size * (is_heeded ? BRUSH : ALERT);
}

static void size_up(Traffic *traffic, uint32_t index) {
  const Outline *outline = outline_of(traffic, index);
  const Box box = box_of_outline(outline);
  const Point half = times(from_to(exact(box.low), exact(box.high)), 0.5);
  traffic->horizons[index] = horizon_for(traffic, index);
  traffic->middles[index] = from_to(traffic->position, step(exact(box.low), half, 1));
  traffic->reaches[index] = ((outline->count == 1 ? half.x : norm(half)) + alert_for(traffic, index)) * 1.01;
}

/* Infinite past its horizon. */
static double time_to_hit(const Traffic *traffic, uint32_t index, Point velocity) {
  Point relative = from_to(exact(outline_of(traffic, index)->velocity), velocity);
  const Point middle = traffic->middles[index];
  const double aside = across(relative, middle), round2 = traffic->reaches[index] * traffic->reaches[index];
  if (aside * aside > round2 * along(relative, relative) ||
      (along(relative, middle) < 0 && along(middle, middle) > round2))
    return INFINITY;
  double speed = norm(relative), reach = speed * traffic->horizons[index];
  if (traffic->distances[index] - alert_for(traffic, index) >= reach || speed == 0) return INFINITY;
  double distance = st_sweep_shape(traffic->follower->world, traffic->obstacles[index], traffic->position,
                                   times(relative, 1 / speed), alert_for(traffic, index));
  return distance < reach ? distance / speed : (double)INFINITY;
}

/* To go at this velocity for a time, and then on to the aim. */
typedef struct Maneuver {
  Point velocity;
  double seconds;
} Maneuver;

static double cost_of_hit(const Traffic *traffic, double time) {
  return time < traffic->horizon ? HIT_COSTS * (2 * traffic->horizon - time) : 0;
}

/* Exact only if it is less than `to_beat`. */
static double delay_of(const Traffic *traffic, Maneuver maneuver, double to_beat) {
  const Mover *mover = traffic->follower->mover;
  double hit = traffic->horizon,
         watched = least(maneuver.seconds + ALERT * traffic->size / traffic->speed, hit),
         speed = norm(maneuver.velocity);
  double onward =
      distance_between(step(traffic->position, maneuver.velocity, maneuver.seconds), traffic->aim) -
      distance_between(traffic->position, traffic->aim);
  double swerving = distance_between(exact(mover->velocity), maneuver.velocity) * (double)mover->mass /
                    most((double)mover->max_force, 1e-9);
  const double delay = maneuver.seconds + onward / traffic->speed + swerving / 2;
  for (uint32_t i = 0; i < traffic->count && delay + cost_of_hit(traffic, hit) < to_beat; i++) {
    double time = time_to_hit(traffic, i, maneuver.velocity);
    if (time < watched) hit = least(hit, time);
  }
  if (delay + cost_of_hit(traffic, hit) >= to_beat) return to_beat;
  Touch wall = st_blocker((Walls){traffic->follower->world, traffic->follower->route->ignores | MOVING},
                          traffic->position, normalized(maneuver.velocity), speed * watched,
                          (double)mover->radius / 2);
  return delay + cost_of_hit(traffic, wall.hit ? least(hit, wall.distance / speed) : hit);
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
  double delay = delay_of(traffic, maneuver, *least_delay);
  if (delay < *least_delay) *least_delay = delay, *best = maneuver.velocity;
}

static Point wanted_velocity(const Traffic *traffic) {
  return times(normalized(from_to(traffic->position, traffic->aim)), traffic->speed);
}

/* An area that has caught up with it, or NULL. */
static const Outline *area_underfoot(const Traffic *traffic) {
  for (uint32_t i = 0; i < traffic->count; i++)
    if (outline_of(traffic, i)->is_area && st_outline_holds(outline_of(traffic, i), traffic->position))
      return outline_of(traffic, i);
  return NULL;
}

static Point way_out_of(const Traffic *traffic, const Outline *area) {
  const Point way = normalized(from_to(traffic->position, st_nearest_on_edges(area, traffic->position)));
  return times(way, area->loop ? traffic->speed : -traffic->speed);
}

/* Returns whether any is in the way. */
static bool look_ahead(const Follower *follower, steer_vec aim, float remaining, float speed, bool sees_areas,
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
  if (tree->moving_areas && sees_areas)
    st_each_piece(areas_of(moving_walls(follower)), box, list_obstacle, traffic);
  for (uint32_t i = 0; i < traffic->count; i++) size_up(traffic, i);
  for (uint32_t i = 0; i < traffic->count; i++)
    if (time_to_hit(traffic, i, wanted_velocity(traffic)) < traffic->limit)
      traffic->horizon = most(traffic->horizon, traffic->horizons[i]);
  return traffic->horizon > 0 || area_underfoot(traffic);
}

static steer_vec aim_of(const Follower *follower) {
  const steer_vec position = follower->mover->position;
  return plus(position, offset_between(follower->world, position, follower->route->aim));
}

static bool is_held_up(const Follower *follower, float left, Traffic *traffic) {
  return look_ahead(follower, aim_of(follower), left, follower->mover->max_speed, true, traffic);
}

typedef struct Lookout {
  const Follower *follower;
  bool has_found;
} Lookout;

/* An area shoves no one, so it matters only if the two are near, or on courses that will bring them near. */
static bool note_area(void *context, const Piece *piece) {
  Lookout *lookout = context;
  const Follower *follower = lookout->follower;
  const Mover *mover = follower->mover;
  const Outline *area = outline_at(follower->world, STEER_OBSTACLE, piece->obstacle);
  if (piece->edge != INSIDE_PIECE && area->loop) return true;
  const Point position = exact(mover->position),
              relative = exact(minus(scaled(unit(minus(aim_of(follower), mover->position)), mover->max_speed),
                                     area->velocity));
  const double near = (double)(HEED * size_on(follower) + length(area->velocity) * (WATCH - HORIZON) / 2);
  const bool may_meet =
      (double)distance_to_box(st_box_of(piece), mover->position) < near ||
      st_sweep_shape(follower->world, piece->obstacle, position, normalized(relative), near) <
          most(norm(relative) * (double)HORIZON, (double)(BREADTHS * area->breadth)) +
              norm(relative) * (double)(WATCH - HORIZON) / 2;
  lookout->has_found = may_meet && st_shuns(walls_on(follower), follower->route, area, position);
  return !lookout->has_found;
}

static bool is_amid_traffic(const Follower *follower) {
  const Tree *tree = follower->world->tree;
  const Box box = box_within(follower, WATCH);
  Lookout lookout = {follower,
                     tree->moving_count > tree->moving_areas && st_has_piece(moving_walls(follower), box)};
  if (!lookout.has_found && tree->moving_areas)
    st_each_piece_and_inside(areas_of(moving_walls(follower)), box, note_area, &lookout);
  return lookout.has_found;
}

/* No search would find a way round an area that lies on the goal, or on the link that it is to take. */
static bool covers_end(const Traffic *traffic, const Outline *area) {
  const Route *route = traffic->follower->route;
  const Point end = exact(route->marks & TO_LINK && route->count
                              ? traffic->follower->corridor->waypoints[route->count - 1].place
                              : route->end);
  return st_outline_holds(area, end) ||
         distance_between(st_nearest_on_edges(area, end), end) < (double)area->radius + ALERT * traffic->size;
}

/* Of those in its way, a solid one if there is any; else the nearest. */
static uint32_t worst_blocker(const Traffic *traffic) {
  uint32_t worst = 0;
  for (uint32_t i = traffic->count; i--;) {
    const bool blocks = time_to_hit(traffic, i, wanted_velocity(traffic)) < traffic->limit;
    if (blocks && !outline_of(traffic, i)->is_area) return i;
    if (blocks || outline_of(traffic, i) == area_underfoot(traffic)) worst = i;
  }
  return worst;
}

/* Once they count as walls they go on doing so, or it would turn back as soon as they were out of sight. An
 * area is only a toll, which needs no sectors of its own; and if that gets it nowhere, it wades. */
static void give_up(const Traffic *traffic, float left) {
  const Follower *follower = traffic->follower;
  Route *route = follower->route;
  const uint32_t blocker = worst_blocker(traffic);
  const Outline *outline = outline_of(traffic, blocker);
  /* In a crowd it may have lost its way round, so it has a second search. */
  const bool is_known = route->marks & HEEDS_AREA && follower->corridor->area == traffic->obstacles[blocker],
             has_searched = route->marks & HEEDS_MOVING ||
                            (is_known && (route->crowding == 0 || route->marks & TRIED_TWICE));
  if (!outline->is_area) {
    if (!(route->marks & HEEDS_MOVING))
      route->marks = (route->marks & ~(uint32_t)DIRECT) | HEEDS_MOVING | LOST;
  } else if (has_searched || covers_end(traffic, outline)) {
    route->marks |= WADES;
  } else {
    route->marks =
        (route->marks & ~(uint32_t)(DIRECT | TRIED_TWICE)) | HEEDS_AREA | LOST | (is_known ? TRIED_TWICE : 0);
    follower->corridor->area = traffic->obstacles[blocker];
    follower->corridor->area_generation =
        pool_slots(&follower->world->pools[STEER_OBSTACLE])[follower->corridor->area].generation;
  }
  route->nearest = left, route->gained_at = follower->mover->age;
}

void st_watch_traffic(const Follower *follower) {
  Route *route = follower->route;
  Traffic traffic;
  if (!follower->world->tree->moving_count || !is_amid_traffic(follower)) {
    if (route->marks & AMID_TRAFFIC) route->marks &= ~(uint32_t)(AMID_TRAFFIC | WADES), route->nearest = 0;
    st_watch_ground(follower);
    return;
  }
  const float left = at_most(length_left(follower->world, follower->mover->position, route), ENDLESS),
              gain = follower->mover->max_speed * GIVES_UP * HELD_UP;
  const bool heeds = route->marks & (HEEDS_MOVING | HEEDS_AREA);
  /* A goal that moves may keep its distance with nothing in the way. */
  if ((route->marks & (HAS_ROUTE | AMID_TRAFFIC)) != (HAS_ROUTE | AMID_TRAFFIC) ||
      left < route->nearest - gain || (heeds && left > route->nearest + gain) ||
      left < route->excess + size_on(follower) ||
      (is_moving(follower->order) && !is_held_up(follower, left, &traffic)))
    route->nearest = left, route->gained_at = follower->mover->age;
  else if (since(follower->mover, route->gained_at) > (heeds ? WADES_AFTER : GIVES_UP) &&
           is_held_up(follower, left, &traffic))
    give_up(&traffic, left);
  if (route->marks & WADES && !is_held_up(follower, left, &traffic)) route->marks &= ~(uint32_t)WADES;
  route->marks |= AMID_TRAFFIC;
}

static Point best_velocity(const Traffic *traffic) {
  Point wanted = wanted_velocity(traffic), best = wanted;
  double least_delay = (double)FAR;
  for (int share = 2; share >= 0; share--)
    consider(traffic, (Maneuver){times(wanted, share / 2.0), traffic->horizon}, &best, &least_delay);
  for (uint32_t i = 0; i < traffic->count; i++)
    for (int side = -1; side <= 1; side += 2)
      consider(traffic, passing(traffic, i, side), &best, &least_delay);
  return best;
}

void st_dodge_traffic(const Follower *follower, Leg *leg) {
  Traffic traffic;
  if (!look_ahead(follower, leg->aim, leg->remaining, lesser(follower->mover->max_speed, leg->top_speed),
                  !(follower->route->marks & WADES), &traffic))
    return;
  const Outline *area = area_underfoot(&traffic);
  const Point best = area ? way_out_of(&traffic, area) : best_velocity(&traffic);
  if (along(best, best) > 0)
    leg->aim =
        storable(step(traffic.position, normalized(best), distance_between(traffic.position, traffic.aim)));
  leg->top_speed = (float)norm(best);
  leg->marks &= ~(uint32_t)LEG_STRAIGHT;
}
