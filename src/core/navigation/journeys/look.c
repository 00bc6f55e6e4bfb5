/* Following a way by sight: a mover heads past its next corner, and lets go of it as soon as it can. */
#include "traveler.h"

#define SNUG 0.98      /* of the radius: the disc that must fit, to head for a new place */
#define GRAZE 0.6      /* and to go on toward the old one, as a mover slides off what it only brushes */
#define SIGHT 2.0f     /* seconds of travel, for which it checks that its way is still free */
#define NEARBY 8.0f    /* radii: so short a way is not worth a detour for cheaper ground */
#define STEP_BACK 3.0f /* radii, to a turn that it has passed; from farther it finds a new way */
#define BERTH 0.5f     /* radii that it leaves beside a corner when it is alone */
#define WIDEST 16.0f   /* radii over which a crowd spreads */
#define SPREAD 0.3f    /* of the room: any more, and those from a door's two sides cross each other */
#define WIDEST_DOOR                                                                                          \
  5.0f /* radii of room, beyond which a crowd takes most of the rest, so as not to funnel: */
#define OPEN_SPREAD 0.8f
#define CROWDS_IN 0.5f /* seconds for `crowding` to rise, and to fall: */
#define CLEARS_IN 4.0f
#define GRIP 1.4f /* of acceleration times the room, for the square of the speed round a right angle */

static bool sees(const Trip *trip, steer_vec to, double share, double reach) {
  Point from = exact(trip->mover->position), way = from_to(from, exact(to));
  double radius = (double)lesser(trip->journey->radius, trip->mover->radius) * share;
  return !st_blocker(walls_on(trip), from, normalized(way), least(norm(way), reach), radius).hit;
}

static double cost_between(const Trip *trip, steer_vec from, steer_vec to) {
  return st_cost_along(walls_on(trip), exact(from), exact(to));
}

static bool is_straight_cheapest(const Trip *trip, float distance) {
  const Journey *journey = trip->journey;
  if (distance < NEARBY * size_on(trip) || !st_has_costs(trip->world)) return true;
  return journey->marks & HAS_WAY && journey->next + 1 >= journey->count &&
         !(journey->marks & (PARTIAL | SHORT)) &&
         cost_between(trip, trip->mover->position, trip->order->point) <=
             cost_between(trip, trip->mover->position, journey->end) * 1.1;
}

static bool is_open(const Trip *trip, Point from, Point way) {
  Walls walls = walls_on(trip);
  double radius = (double)trip->mover->radius, distance = norm(way);
  /* One who moves may be nearer to a wall than this disc can come. */
  double spared = is_moving(trip->order) ? least(2 * radius, distance) : 0;
  Point direction = normalized(way);
  return !st_blocker(walls, from, direction, distance - spared, radius * SNUG).hit &&
         (spared == 0 ||
          !st_blocker(walls, step(from, direction, distance - spared), direction, spared, 0).hit);
}

bool st_go_direct(const Trip *trip) {
  const steer_world *world = trip->world;
  Journey *journey = trip->journey;
  steer_vec goal = trip->order->point, position = trip->mover->position;
  Point way = exact(offset_between(world, position, goal));
  if (world->def.edges == STEER_SOLID && !is_moving(trip->order) &&
      !is_within(st_bounds_for(world, trip->mover->radius * (float)SNUG), exact(goal)))
    return false;
  if (has_obstacles(world)) {
    bool crosses_seam = norm(way) < distance_between(exact(position), exact(goal)) * 0.999;
    if (!is_straight_cheapest(trip, (float)norm(way)) || !is_open(trip, exact(position), way) ||
        st_holder(walls_on(trip), exact(goal)) != NO_SLOT ||
        (crosses_seam && !is_open(trip, step(exact(goal), way, -1), way)))
      return false;
  }
  journey->marks = HAS_WAY | DIRECT;
  journey->aim = journey->end = journey->planned = goal;
  journey->beyond = journey->tail = 0, journey->next = journey->count = 0;
  journey->corner_speed = STEER_MAX_VALUE;
  journey->revision = world->dispatch.revision;
  return true;
}

float st_room_at(Walls walls, Turn turn, float radius, float most) {
  Point outward = exact(turn.outward), corner = step(exact(turn.place), outward, -1);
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

/* Those in a crowd spread out from the corner, each to a place of its own. */
static steer_vec aim_beside(const Trip *trip, Turn turn) {
  const Journey *journey = trip->journey;
  float alone = lesser(BERTH * size_on(trip), journey->room / 2),
        among_others =
            greater(journey->room * SPREAD, (journey->room - WIDEST_DOOR * size_on(trip)) * OPEN_SPREAD) *
            fraction_of(scrambled(steering_at(trip->world, trip->slot)->stream));
  return clamp_vec(plus_scaled(turn.place, unit(turn.outward),
                               alone + at_least(among_others - alone, 0) * journey->crowding),
                   STEER_MAX_VALUE);
}

/* How far it goes before it can answer. */
static steer_vec coasting(const Mover *mover) {
  return scaled(mover->velocity, at_most(mover->last_dt + mover->reaction_time * mover->mass, 1));
}

static bool is_at(const Trip *trip, steer_vec place) {
  return length(minus(place, trip->mover->position)) < size_on(trip) / 2 + length(coasting(trip->mover));
}

/* Whether the turn still bends the way from here. */
static bool holds(const Trip *trip, Turn turn, steer_vec after) {
  const Mover *mover = trip->mover;
  steer_vec aim = aim_beside(trip, turn), ahead = plus(mover->position, coasting(mover));
  if (is_at(trip, aim)) return false;
  if (!has_direction(turn.outward))
    return st_has_costs(trip->world) &&
           cost_between(trip, mover->position, after) > cost_between(trip, mover->position, turn.place) +
                                                            cost_between(trip, turn.place, after) +
                                                            (double)size_on(trip) / 4;
  /* It is done with when the mover is past the line out from the corner, or would cross it outside the aim.
   */
  steer_vec from = minus(ahead, aim), to = minus(after, aim);
  float from_side = cross(turn.outward, from), to_side = cross(turn.outward, to);
  return from_side * to_side < 0 &&
         dot(turn.outward, from) * magnitude(to_side) + dot(turn.outward, to) * magnitude(from_side) < 0;
}

static void turn_to(const Trip *trip, uint32_t next) {
  Journey *journey = trip->journey;
  const Turn *turns = trip->way->turns;
  journey->next = next;
  journey->room = st_room_at(walls_on(trip), turns[next], journey->radius,
                             at_most(WIDEST * size_on(trip), STEER_MAX_VALUE));
  journey->beyond = journey->tail;
  for (uint32_t i = next; i + 1 < journey->count; i++)
    journey->beyond = at_most(journey->beyond + length(minus(turns[i + 1].place, turns[i].place)), ENDLESS);
}

/* The fastest that it can round the next turn without running out of room. */
static float corner_speed(const Trip *trip) {
  const Journey *journey = trip->journey;
  const Mover *mover = trip->mover;
  if (journey->next + 1 >= journey->count) return STEER_MAX_VALUE;
  const Turn *turn = &trip->way->turns[journey->next];
  float bend = at_least(
      1 - dot(unit(minus(turn->place, mover->position)), unit(minus(turn[1].place, turn->place))), 1e-3f);
  float room = (size_on(trip) + journey->room / 3) / bend,
        speed = root(at_most(GRIP * mover->max_force / mover->mass * room, FAR));
  bool steers = (mover->flags & (WHEELED | TURN_LIMITED)) == (WHEELED | TURN_LIMITED);
  return at_most(steers ? lesser(speed, steering_at(trip->world, trip->slot)->max_turn_rate * room) : speed,
                 STEER_MAX_VALUE);
}

static void note_crowding(const Trip *trip) {
  const Mover *mover = trip->mover;
  const SteeringState *steering = steering_at(trip->world, trip->slot);
  bool crowded =
      (mover->flags & WAS(AVOIDING) && has_direction(steering->last_sidestep)) || (mover->flags & IN_CROWD);
  float elapsed = since(mover, trip->journey->looked_at);
  trip->journey->crowding =
      clamp(trip->journey->crowding + (crowded ? elapsed / CROWDS_IN : -elapsed / CLEARS_IN), 0, 1);
}

static bool take_aim(const Trip *trip) {
  Journey *journey = trip->journey;
  Turn turn = trip->way->turns[journey->next];
  double reach = (double)(SIGHT * trip->mover->max_speed + NEARBY * size_on(trip));
  journey->aim = aim_beside(trip, turn);
  if (journey->room > 0 && sees(trip, journey->aim, SNUG, reach)) return true;
  journey->aim = turn.place;
  return sees(trip, turn.place, GRAZE, reach);
}

/* Of its next turn. If the one after is hidden from where it has aimed, it aims at the turn itself. */
static bool lets_go(const Trip *trip) {
  Journey *journey = trip->journey;
  const Turn *turn = &trip->way->turns[journey->next];
  if (holds(trip, *turn, turn[1].place)) return false;
  bool there = is_at(trip, aim_beside(trip, *turn));
  if (sees(trip, turn[1].place, there ? GRAZE : SNUG * 0.9, (double)FAR)) return true;
  if (there) journey->room = 0;
  return false;
}

/* Any side of an obstacle will do, so one who is pushed along it makes for where it is nearest now. */
static bool aim_at_nearest_side(const Trip *trip) {
  Journey *journey = trip->journey;
  steer_vec position = trip->mover->position,
            place = st_touching_place(trip->world, trip->order->slot, position, trip->mover->radius);
  bool open = (!st_has_costs(trip->world) || length(minus(place, position)) < NEARBY * size_on(trip)) &&
              sees(trip, place, SNUG, (double)FAR);
  journey->end = open ? clamp_vec(place, STEER_MAX_VALUE) : trip->way->turns[journey->next].place;
  if (open) journey->aim = journey->end;
  return open;
}

void st_look(const Trip *trip) {
  Journey *journey = trip->journey;
  const Turn *turns = trip->way->turns;
  note_crowding(trip);
  if (journey->room < 0) turn_to(trip, 0);
  while (journey->next + 1 < journey->count && lets_go(trip)) turn_to(trip, journey->next + 1);
  bool at_obstacle = trip->order->errand == TO_OBSTACLE && journey->next + 1 == journey->count &&
                     !(journey->marks & (PARTIAL | SHORT));
  bool found = (at_obstacle && (trip->mover->flags & ARRIVED || aim_at_nearest_side(trip))) || take_aim(trip);
  if (!found && journey->next && sees(trip, turns[journey->next - 1].place, GRAZE, (double)FAR) &&
      length(minus(turns[journey->next - 1].place, trip->mover->position)) < STEP_BACK * size_on(trip) &&
      st_in_sight(walls_on(trip), exact(turns[journey->next - 1].place), exact(turns[journey->next].place),
                  (double)lesser(journey->radius, trip->mover->radius) * GRAZE)) {
    turn_to(trip, journey->next - 1);
    journey->room = 0;
    found = take_aim(trip);
  }
  journey->marks = found ? journey->marks & ~(uint32_t)LOST : journey->marks | LOST;
  journey->corner_speed = corner_speed(trip);
}
