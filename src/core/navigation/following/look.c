/* Following a route by sight: a follower heads past its next corner, and lets go of it as soon as it can. */
#include "follower.h"

#define SNUG 0.98      /* of the radius: the disc that must fit, to head for a new place */
#define GRAZE 0.6      /* and to go on toward the old one, as a mover slides off what it only brushes */
#define SIGHT 2.0f     /* seconds of travel, for which it checks that its way is still free */
#define NEARBY 8.0f    /* radii: so short a way is not worth a detour for cheaper ground */
#define STEP_BACK 3.0f /* radii, to a waypoint that it has passed; from farther it finds a new way */
#define BERTH 0.5f     /* radii that it leaves beside a corner when it is alone */
#define WIDEST 16.0f   /* radii over which a crowd spreads */
#define SPREAD 0.3f    /* of the room: any more, and those from a door's two sides cross each other */
#define WIDEST_DOOR                                                                                          \
  5.0f /* radii of room, beyond which a crowd takes most of the rest, so as not to funnel: */
#define OPEN_SPREAD 0.8f
#define CROWDS_IN 0.5f /* seconds for `crowding` to rise, and to fall: */
#define CLEARS_IN 4.0f
#define GRIP 1.4f /* of acceleration times the room, for the square of the speed round a right angle */

static bool fits(const Follower *follower, steer_vec to, double share, double reach) {
  Point from = exact(follower->mover->position), way = from_to(from, exact(to));
  double radius = (double)lesser(follower->route->radius, follower->mover->radius) * share;
  return !st_is_in_way(walls_on(follower), from, normalized(way), least(norm(way), reach), radius);
}

static bool sees(const Follower *follower, steer_vec to, double share, double reach) {
  return fits(follower, to, share, reach) && !st_crosses_shunned(follower, to, 0);
}

static double cost_between(const Follower *follower, steer_vec from, steer_vec to) {
  return st_cost_along(walls_on(follower), exact(from), exact(to));
}

/* So short a way is not worth a detour, unless it is over very dear ground. */
static bool is_near(const Follower *follower, steer_vec goal, float distance) {
  const float near = NEARBY * size_on(follower);
  return distance < near &&
         (!has_costs(walls_on(follower)) ||
          cost_between(follower, follower->mover->position, goal) <
              (double)(2 * near +
                       distance * st_cost_at(walls_on(follower), exact(follower->mover->position))));
}

/* As far as its last search has shown. */
static bool is_straight_cheapest(const Follower *follower, steer_vec goal) {
  const Route *route = follower->route;
  return route->marks & HAS_ROUTE && route->next + 1 >= route->count &&
         !(route->marks & (PARTIAL | SHORT | TO_LINK | ON_LINK)) &&
         cost_between(follower, follower->mover->position, goal) <=
             cost_between(follower, follower->mover->position, route->end) * 1.1 +
                 (double)(2 * size_on(follower));
}

static bool is_open(const Follower *follower, Point from, Point way) {
  Walls walls = walls_on(follower);
  double radius = (double)follower->mover->radius, distance = norm(way);
  /* One who moves may be nearer to a wall than this disc can come. */
  double spared =
      is_moving(follower->order) && !keeps_range(follower->order) ? least(2 * radius, distance) : 0;
  Point direction = normalized(way);
  return !st_is_in_way(walls, from, direction, distance - spared, radius * SNUG) &&
         (spared == 0 ||
          !st_is_in_way(walls, step(from, direction, distance - spared), direction, spared, 0));
}

bool st_is_open_to(const Follower *follower, steer_vec goal) {
  const Point from = exact(follower->mover->position),
              way = exact(offset_between(follower->world, follower->mover->position, goal));
  if (!has_obstacles(follower->world)) return true;
  const bool crosses_seam = norm(way) < distance_between(from, exact(goal)) * 0.999;
  return is_open(follower, from, way) && st_holder(walls_on(follower), exact(goal)) == NO_SLOT &&
         (!crosses_seam || is_open(follower, step(exact(goal), way, -1), way));
}

bool st_go_direct(const Follower *follower, steer_vec goal) {
  const steer_world *world = follower->world;
  Route *route = follower->route;
  steer_vec position = follower->mover->position;
  Point way = exact(offset_between(world, position, goal));
  if (world->def.edges == STEER_SOLID && (!is_moving(follower->order) || keeps_range(follower->order)) &&
      !is_within(st_bounds_for(world, follower->mover->radius * (float)SNUG), exact(goal)))
    return false;
  if (st_crosses_shunned_gate(follower, goal) || st_crosses_hazard(follower, position, goal)) return false;
  const bool is_doubtful = is_uneven_for(follower) && !is_near(follower, goal, (float)norm(way));
  if (is_doubtful && !is_straight_cheapest(follower, goal)) return false;
  if (!st_is_open_to(follower, goal)) return false;
  /* Only a search may lead it onto ground that is far dearer than any so far. */
  const float dearest = st_dearest_ahead(follower, &(Waypoint){.place = goal}, 1);
  if (dearest > FAR_DEARER * at_least(route->dearest, 1)) return false;
  route->marks = (route->marks & (is_doubtful ? KEPT_MARKS | STALE : KEPT_MARKS)) | HAS_ROUTE | DIRECT;
  route->aim = route->end = goal, route->planned = follower->order->point;
  route->dearest = dearest;
  route->beyond = route->tail = 0, route->next = route->count = 0;
  route->corner_speed = STEER_MAX_VALUE;
  return true;
}

/* How far from its corner a disc can pass a waypoint, up to `most`. */
static float room_at(Walls walls, Waypoint waypoint, float radius, float most) {
  Point outward = exact(waypoint.outward), corner = step(exact(waypoint.place), outward, -1);
  double room = (double)most;
  if (along(outward, outward) == 0) return 0;
  for (int side = -1; side <= 1; side++) {
    Point direction = normalized(step(outward, quarter_turn(outward), side)),
          from = step(corner, direction, norm(outward));
    Touch touch = st_blocker(walls, from, direction, room, (double)radius * SNUG);
    if (touch.hit) room = touch.distance;
    Point to = step(from, direction, room);
    room = least(room, distance_between(from, brought_into(st_bounds_for(walls.world, radius), to)));
  }
  return (float)room;
}

/* That it wants beside a corner. */
static float berth_of(const Follower *follower) { return follower->breadth + follower->order->clearance; }

/* Those in a crowd spread out from the corner, each to a place of its own. */
static steer_vec aim_beside(const Follower *follower, Waypoint waypoint) {
  const Route *route = follower->route;
  float alone = lesser(greater(BERTH * size_on(follower), berth_of(follower)), route->room / 2),
        among_others =
            greater(route->room * SPREAD, (route->room - WIDEST_DOOR * size_on(follower)) * OPEN_SPREAD) *
            fraction_of(scrambled(follower->steering->stream));
  return clamp_vec(plus_scaled(waypoint.place, unit(waypoint.outward),
                               alone + at_least(among_others - alone, 0) * route->crowding),
                   STEER_MAX_VALUE);
}

/* How far it goes before it can answer. */
static steer_vec coasting(const Mover *mover) {
  return scaled(mover->velocity, at_most(mover->last_dt + mover->reaction_time * mover->mass, 1));
}

static bool is_at(const Follower *follower, steer_vec place) {
  return length(minus(place, follower->mover->position)) <
         size_on(follower) / 2 + length(coasting(follower->mover));
}

/* Whether the waypoint still bends the way from here. */
static bool holds(const Follower *follower, Waypoint waypoint, steer_vec after) {
  const Mover *mover = follower->mover;
  steer_vec aim = aim_beside(follower, waypoint), ahead = plus(mover->position, coasting(mover));
  if (is_at(follower, aim)) return false;
  if (!has_direction(waypoint.outward))
    return has_costs(walls_on(follower)) && cost_between(follower, mover->position, after) >
                                                cost_between(follower, mover->position, waypoint.place) +
                                                    cost_between(follower, waypoint.place, after) +
                                                    (double)size_on(follower) / 4;
  /* It is done with when the mover is past the line out from the corner, or would cross it outside the aim.
   */
  steer_vec from = minus(ahead, aim), to = minus(after, aim);
  float from_side = cross(waypoint.outward, from), to_side = cross(waypoint.outward, to);
  return from_side * to_side < 0 &&
         dot(waypoint.outward, from) * magnitude(to_side) + dot(waypoint.outward, to) * magnitude(from_side) <
             0;
}

static void aim_for(const Follower *follower, uint32_t next) {
  Route *route = follower->route;
  const Waypoint *waypoints = follower->corridor->waypoints;
  route->next = next;
  if (next) st_admit_next_leg(follower);
  route->room =
      room_at(walls_on(follower), waypoints[next], route->radius,
              at_most(greater(2 * berth_of(follower), follower->breadth > 0 ? 0 : WIDEST * size_on(follower)),
                      STEER_MAX_VALUE));
  route->beyond = route->tail;
  for (uint32_t i = next; i + 1 < route->count; i++)
    route->beyond =
        at_most(route->beyond + length(minus(waypoints[i + 1].place, waypoints[i].place)), ENDLESS);
}

/* The fastest that it can round the next waypoint without running out of room. */
static float corner_speed(const Follower *follower) {
  const Route *route = follower->route;
  const Mover *mover = follower->mover;
  if (route->next + 1 >= route->count) return STEER_MAX_VALUE;
  const Waypoint *waypoint = &follower->corridor->waypoints[route->next];
  float bend = at_least(
      1 - dot(unit(minus(waypoint->place, mover->position)), unit(minus(waypoint[1].place, waypoint->place))),
      1e-3f);
  float room = (size_on(follower) + route->room / 3) / bend,
        speed = root(at_most(GRIP * mover->max_force / mover->mass * room, FAR));
  bool steers = (mover->flags & (WHEELED | TURN_LIMITED)) == (WHEELED | TURN_LIMITED);
  return at_most(steers ? lesser(speed, follower->steering->max_turn_rate * room) : speed, STEER_MAX_VALUE);
}

static void note_crowding(const Follower *follower) {
  const Mover *mover = follower->mover;
  const SteeringState *steering = follower->steering;
  bool crowded =
      (mover->flags & WAS(AVOIDING) && has_direction(steering->last_sidestep)) || (mover->flags & IN_CROWD);
  float elapsed = since(mover, follower->route->looked_at);
  follower->route->crowding =
      clamp(follower->route->crowding + (crowded ? elapsed / CROWDS_IN : -elapsed / CLEARS_IN), 0, 1);
}

static bool take_aim(const Follower *follower) {
  Route *route = follower->route;
  Waypoint waypoint = follower->corridor->waypoints[route->next];
  double reach = (double)(SIGHT * follower->mover->max_speed + NEARBY * size_on(follower));
  route->aim = aim_beside(follower, waypoint);
  if (route->room > 0 && sees(follower, route->aim, SNUG, reach)) return true;
  route->aim = waypoint.place;
  return fits(follower, waypoint.place, GRAZE, reach) &&
         !st_crosses_shunned(follower, waypoint.place, (float)(1 - GRAZE) * 2 * size_on(follower));
}

/* Of its next waypoint. If the one after is hidden from where it has aimed, it aims at the waypoint itself.
 */
static bool lets_go(const Follower *follower) {
  Route *route = follower->route;
  const Waypoint *waypoint = &follower->corridor->waypoints[route->next];
  if (holds(follower, *waypoint, waypoint[1].place) ||
      (st_crosses_hazard(follower, follower->mover->position, waypoint[1].place) &&
       !st_crosses_hazard(follower, waypoint->place, waypoint[1].place)))
    return false;
  bool there = is_at(follower, aim_beside(follower, *waypoint));
  if (sees(follower, waypoint[1].place, there ? GRAZE : SNUG * 0.9, (double)FAR)) return true;
  if (there) route->room = 0;
  return false;
}

/* Any side of an obstacle will do, so one who is pushed along it makes for where it is nearest now. */
static bool aim_at_nearest_side(const Follower *follower) {
  Route *route = follower->route;
  steer_vec position = follower->mover->position,
            place = touching_place(follower, follower->order->slot, position);
  bool open = (!has_costs(walls_on(follower)) || is_near(follower, place, length(minus(place, position)))) &&
              sees(follower, place, SNUG, (double)FAR);
  route->end = open ? clamp_vec(place, STEER_MAX_VALUE) : follower->corridor->waypoints[route->next].place;
  if (open) route->aim = route->end;
  return open;
}

void st_look(const Follower *follower) {
  Route *route = follower->route;
  const Waypoint *waypoints = follower->corridor->waypoints;
  note_crowding(follower);
  if (route->room < 0) aim_for(follower, 0);
  while (route->next + 1 < route->count && lets_go(follower)) aim_for(follower, route->next + 1);
  bool at_obstacle = follower->order->kind == TO_OBSTACLE && route->next + 1 == route->count &&
                     !(route->marks & (PARTIAL | SHORT | TO_LINK | POSTED));
  bool found = (at_obstacle && (follower->mover->flags & ARRIVED || aim_at_nearest_side(follower))) ||
               take_aim(follower);
  if (!found && route->next && sees(follower, waypoints[route->next - 1].place, GRAZE, (double)FAR) &&
      length(minus(waypoints[route->next - 1].place, follower->mover->position)) <
          STEP_BACK * size_on(follower) &&
      st_in_sight(walls_on(follower), exact(waypoints[route->next - 1].place),
                  exact(waypoints[route->next].place),
                  (double)lesser(route->radius, follower->mover->radius) * GRAZE)) {
    aim_for(follower, route->next - 1);
    route->room = 0;
    found = take_aim(follower);
  }
  found &= !(route->marks & TO_LINK) ||
           admits(follower->world, follower->corridor->link, traits_on(follower).tags);
  route->marks = found ? route->marks & ~(uint32_t)LOST : route->marks | LOST;
  route->corner_speed = corner_speed(follower);
  st_forget_ground_behind(follower);
}
