/* Where the gate of a jam lies. */
#include "jams.h"

/* Radii. */
#define WIDEST 24.0f   /* gate: a wider one is open ground */
#define GUARDED 32.0f  /* round a follower, in which guards are looked for */
#define TOO_TIGHT 2.2f /* a gap that it cannot pass, or would stick in */
#define STANDING 0.1f  /* of a radius in a second: a guard that is faster will soon be gone */
enum { SHRINKINGS = 4, HALVINGS = 5, PROBES = 8, MOST_GUARDS = 32, MOST_FOOTINGS = 32 };

Way st_way_ahead(const Follower *follower) {
  const Route *route = follower->route;
  Way way = {{follower->mover->position}, 1, route->marks & TO_LINK ? follower->corridor->link : 0};
  if (route->marks & DIRECT) way.points[way.count++] = route->aim;
  for (uint32_t i = route->next; i < route->count && !(route->marks & DIRECT); i++)
    way.points[way.count++] = follower->corridor->waypoints[i].place;
  return way;
}

uint32_t st_legs_before(const Way *way, const Gate *gate) {
  uint32_t legs = NO_SLOT;
  if (gate->link) return way->link && is_gate_of_link(gate, way->link) ? way->count - 1 : NO_SLOT;
  for (uint32_t leg = 0; leg + 1 < way->count; leg++)
    if (st_crosses_gate(gate, way->points[leg], way->points[leg + 1])) legs = legs == NO_SLOT ? leg : NO_SLOT;
  return legs;
}

static float distance_to_segment(steer_vec a, steer_vec b, steer_vec point) {
  return (float)distance_between(exact(point), nearest_on_segment(exact(a), exact(b), exact(point)));
}

float st_distance_to_gate(const Gate *gate, steer_vec point) {
  if (gate->link) return lesser(length(minus(point, gate->a)), length(minus(point, gate->b)));
  return lesser(distance_to_segment(gate->a, gate->middle, point),
                distance_to_segment(gate->middle, gate->b, point));
}

/* A solid edge of the world is a wall too. */
static bool find_nearest_wall(Walls walls, Point point, double reach, Point *found) {
  const Touch touch = st_nearest_piece(walls, point, reach);
  const steer_vec size = walls.world->def.size;
  const Point edges[] = {{0, point.y}, {(double)size.x, point.y}, {point.x, 0}, {point.x, (double)size.y}};
  double distance = touch.hit ? touch.distance : reach;
  *found = touch.hit ? step(point, touch.normal, -distance) : point;
  for (size_t i = 0; walls.world->def.edges == STEER_SOLID && i < sizeof edges / sizeof *edges; i++)
    if (distance_between(point, edges[i]) < distance) distance = distance_between(point, *found = edges[i]);
  return distance < reach;
}

/* A disc that touches the corner is shrunk until it only just touches another wall. */
bool st_find_narrows(const Follower *follower, Gate *gate) {
  const Route *route = follower->route;
  const Walls walls = walls_on(follower);
  const double size = (double)size_on(follower), widest = (double)WIDEST * size;
  const Waypoint *waypoint = &follower->corridor->waypoints[route->next];
  const Way way = st_way_ahead(follower);
  Point corner, across_it, wall;
  if (route->next >= route->count || !has_direction(waypoint->outward) ||
      !find_nearest_wall(walls, exact(waypoint->place), 2 * (double)length(waypoint->outward), &corner))
    return false;
  const Point outward = normalized(from_to(corner, exact(waypoint->place)));
  double radius = widest / 2;
  across_it = corner;
  for (int i = 0;
       i < SHRINKINGS && find_nearest_wall(walls, step(corner, outward, radius), radius * 0.99, &wall); i++) {
    const Point chord = from_to(corner, across_it = wall);
    if (along(chord, outward) <= 0) return false;
    radius = along(chord, chord) / (2 * along(chord, outward));
  }
  *gate = (Gate){storable(corner), storable(step(corner, from_to(corner, across_it), 0.5)),
                 storable(across_it), 0};
  return distance_between(corner, across_it) > size && st_legs_before(&way, gate) != NO_SLOT;
}

/* ---- Guards ---- */

/* Guards with no way between them, and the places where there is none between them and a wall. */
typedef struct Cordon {
  Walls walls;
  float size;
  uint32_t guards[MOST_GUARDS], guard_count;
  steer_vec footings[MOST_FOOTINGS];
  uint32_t footing_count;
} Cordon;

static bool stands_guard(const Mover *mover) {
  return mover->flags & SOLID && mover->flags & (PINNED | UNPUSHABLE) &&
         length(mover->velocity) <= STANDING * mover->radius;
}

static bool is_stopped_by(const Follower *follower, uint32_t guard) {
  const Traits own = follower->traits ? *follower->traits : (Traits){0},
               other = traits_of(follower->world, guard);
  return mover_at(follower->world, guard)->flags & (PINNED | (UNPUSHABLE & ~follower->mover->flags)) &&
         !((own.ignores & other.tags) | (own.tags & other.ignores)) && !other.ride;
}

static float gap_between(const Mover *guard, steer_vec place, float radius) {
  return length(minus(guard->position, place)) - guard->radius - radius;
}

static void add_footings(Cordon *cordon, const Mover *guard) {
  for (int probe = 0; probe < PROBES && cordon->footing_count < MOST_FOOTINGS; probe++) {
    const Point from = step(exact(guard->position), exact(direction_of_turns((float)probe / PROBES)),
                            (double)guard->radius * 0.9);
    Point wall;
    if (find_nearest_wall(cordon->walls, from, (double)(guard->radius + TOO_TIGHT * cordon->size), &wall) &&
        gap_between(guard, inexact(wall), 0) < TOO_TIGHT * cordon->size)
      cordon->footings[cordon->footing_count++] = storable(wall);
  }
}

/* The nearest to the place comes first. `follower` may be NULL, for anyone. */
static void list_guards(Cordon *cordon, steer_vec place, const Follower *follower) {
  const steer_world *world = cordon->walls.world;
  uint32_t *guards = cordon->guards;
  for (uint32_t slot = 0; slot < world->pools[STEER_MOVER].used; slot++) {
    const Mover *mover = mover_at(world, slot);
    if (!stands_guard(mover) || (follower && !is_stopped_by(follower, slot))) continue;
    const float gap = gap_between(mover, place, 0);
    uint32_t rank = cordon->guard_count;
    if (gap > GUARDED * cordon->size) continue;
    cordon->guard_count += rank < MOST_GUARDS;
    for (; rank && gap < gap_between(mover_at(world, guards[rank - 1]), place, 0); rank--)
      if (rank < MOST_GUARDS) guards[rank] = guards[rank - 1];
    if (rank < MOST_GUARDS) guards[rank] = slot;
  }
}

/* From the first guard on. */
static void close_ranks(Cordon *cordon) {
  const steer_world *world = cordon->walls.world;
  uint32_t *guards = cordon->guards;
  for (uint32_t done = 0, joined_up = cordon->guard_count > 0; done < joined_up; done++) {
    const Mover *guard = mover_at(world, guards[done]);
    add_footings(cordon, guard);
    for (uint32_t i = joined_up; i < cordon->guard_count; i++) {
      const uint32_t other = guards[i];
      if (gap_between(mover_at(world, other), guard->position, guard->radius) < TOO_TIGHT * cordon->size)
        guards[i] = guards[joined_up], guards[joined_up++] = other;
    }
  }
}

bool st_find_guarded(const Follower *follower, Gate *gate, uint32_t *guard) {
  Cordon cordon = {walls_on(follower), size_on(follower), .guard_count = 0};
  const Way way = st_way_ahead(follower);
  float shortest = FAR;
  list_guards(&cordon, follower->mover->position, follower);
  close_ranks(&cordon);
  *guard = cordon.guards[0];
  for (uint32_t a = 0; a < cordon.footing_count; a++)
    for (uint32_t b = 0; b < a; b++) {
      const Gate tried = {cordon.footings[a], mover_at(follower->world, *guard)->position, cordon.footings[b],
                          0};
      const float span = length(minus(tried.a, tried.middle)) + length(minus(tried.b, tried.middle));
      if (span < shortest && st_legs_before(&way, &tried) != NO_SLOT) shortest = span, *gate = tried;
    }
  return shortest < FAR;
}

static bool shuts_gate(Cordon cordon, const Jam *jam, float size) {
  bool has_a = false, has_b = false;
  cordon.size = size;
  close_ranks(&cordon);
  for (uint32_t i = 0; i < cordon.footing_count; i++) {
    has_a |= length(minus(cordon.footings[i], jam->gate.a)) < jam->size;
    has_b |= length(minus(cordon.footings[i], jam->gate.b)) < jam->size;
  }
  return has_a && has_b;
}

bool st_review_guard(const steer_world *world, Jam *jam) {
  Cordon cordon = {{world, MOVING}, jam->size, .guard_count = 0};
  list_guards(&cordon, jam->gate.middle, NULL);
  if (!cordon.guard_count || cordon.guards[0] + 1 != jam->guard || !shuts_gate(cordon, jam, jam->size))
    return false;
  jam->barred = jam->size;
  for (int halving = 1; halving <= HALVINGS; halving++) {
    const float smaller = jam->barred - jam->size / (float)(1 << halving);
    if (shuts_gate(cordon, jam, smaller)) jam->barred = smaller;
  }
  return true;
}

bool st_is_barred(const Follower *follower, const Jam *jam) {
  return jam->guard - 1 < follower->world->pools[STEER_MOVER].used &&
         is_stopped_by(follower, jam->guard - 1) && size_on(follower) >= jam->barred;
}
