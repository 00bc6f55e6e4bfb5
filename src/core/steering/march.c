/* A formation without a leader: its middle follows a route, as fast as the members can keep up. */
#include "formation.h"
#include "navigation/following/follower.h"

#define PACE 0.85f      /* of the slowest member's speed, so that all can catch up */
#define SLOWEST 0.1f    /* of that, while it waits for them */
#define STRAGGLING 3.0f /* spacings, on average, at which it is slowest */
#define EFFORT 0.3f     /* of the weakest member's acceleration */
#define WHEELING 0.6f   /* of the pace, for those at its rim as it turns */
#define SHARP 0.5f      /* the cosine of a change of course after which it forms up anew */
#define LAPSE 1.0f      /* seconds without a step, after which it sets out afresh */
enum { UNUSED_TICKS = 600 /* after which its record may go to another */ };

/* The members, summed up. */
typedef struct Troop {
  uint32_t count;
  Traits traits; /* the tags and the ignores that all have, and the costs of the first */
  Point center;
  const Mover *first;
  float radius, speed, acceleration, straggling;
} Troop;

static Troop muster(const Job *job, const steer_term *term) {
  const steer_world *world = job->world;
  Slots members = members_of(job->group);
  Troop troop = {.traits = {.tags = UINT32_MAX, .ignores = UINT32_MAX}, .speed = FAR, .acceleration = FAR};
  for (uint32_t i = 0; i < members.count; i++) {
    uint32_t slot = members.slots[i];
    const Mover *mover = mover_at(world, slot);
    if (!takes_term(job, term, slot)) continue;
    if (!troop.count++) troop.first = mover, troop.traits.costs = traits_of(world, slot).costs;
    troop.center =
        step(troop.center,
             from_to(troop.center, exact(offset_between(world, troop.first->position, mover->position))),
             1.0 / troop.count);
    troop.traits.ignores &= traits_of(world, slot).ignores, troop.traits.tags &= traits_of(world, slot).tags;
    troop.radius = greater(troop.radius, mover->radius);
    troop.speed = lesser(troop.speed, mover->max_speed);
    troop.acceleration = lesser(troop.acceleration, at_most(mover->max_force / mover->mass, STEER_MAX_VALUE));
    if (mover->flags & WAS_ROUTED) troop.straggling += route_left(world, slot);
  }
  if (!troop.count) return troop;
  troop.center = exact(st_placed(world, inexact(step(troop.center, exact(troop.first->position), 1))));
  troop.straggling = ratio(troop.straggling, (float)troop.count);
  return troop;
}

/* Centers the places on the leader's, and returns how far out the farthest is. */
static float center_places(steer_term *term) {
  Point sum = {0, 0};
  float extent = 0;
  term->vector = zero_vec();
  for (uint32_t i = 0; i < (uint32_t)PLACES(term); i++)
    sum = step(sum, exact(st_place_offset(term, i)), 1 / (double)PLACES(term));
  term->vector = inexact(sum);
  for (uint32_t i = 0; i < (uint32_t)PLACES(term); i++)
    extent = greater(extent, length(st_place_offset(term, i)));
  return extent;
}

/* The members' center, unless a wall parts that from the one who is nearest to it. */
static steer_vec starting_place(const Job *job, const steer_term *term, const Troop *troop) {
  const steer_world *world = job->world;
  Slots members = members_of(job->group);
  steer_vec center = inexact(troop->center), middle = troop->first->position;
  for (uint32_t i = 0; i < members.count; i++) {
    steer_vec position = mover_at(world, members.slots[i])->position;
    if (takes_term(job, term, members.slots[i]) &&
        length(offset_between(world, center, position)) < length(offset_between(world, center, middle)))
      middle = position;
  }
  Point beside = step(exact(middle), exact(offset_between(world, middle, center)), 1);
  return st_in_sight((Walls){world, troop->traits.ignores}, exact(middle), beside, (double)troop->radius)
             ? center
             : middle;
}

/* A march is known by the branches above it, so that it is the same one from tick to tick, and from call to
 * call. */
static uint32_t branches_above(const Job *job, uint32_t index) {
  uint32_t key = 0;
  for (const Resolved *own = &job->resolved[index]; own->guard; own = &job->resolved[own->guard - 1])
    key = scrambled(key + job->resolved[own->guard - 1].tags) + own->otherwise;
  return key;
}

static steer_status find_march(const Job *job, const steer_term *term, March **found) {
  steer_world *world = job->world;
  Array *marches = &job->group->marches;
  const uint32_t index = (uint32_t)(term - job->mix), branches = branches_above(job, index);
  uint32_t key = branches;
  for (uint32_t i = 0; i < index; i++)
    if (job->mix[i].in_formation && branches_above(job, i) == branches) key = scrambled(key + 1);
  March *march = marches->buffer.data, *end = march + marches->count, *spare = end;
  for (; march < end && march->key != key; march++)
    if (world->budget.tick - march->route.tick + 1 > UNUSED_TICKS) spare = march;
  *found = march < end ? march : spare;
  if (*found == end) {
    assert(marches->buffer.size > marches->count * sizeof(March));
    TRY(st_remember(world, &marches->count, sizeof marches->count));
    marches->count++, *end = (March){0};
  }
  TRY(st_remember(world, *found, sizeof(March)));
  if (march == end) **found = (March){.key = key};
  return STEER_OK;
}

static steer_status find_leg(const Job *job, const Troop *troop, const Order *order, float extent,
                             March *march, Leg *leg) {
  static const SteeringState steering;
  const Mover middle = {march->position,
                        scaled(march->course, march->speed),
                        .heading = march->heading,
                        .max_speed = troop->speed * PACE,
                        .max_force = troop->acceleration,
                        .mass = 1,
                        .radius = troop->radius,
                        .last_dt = troop->first->last_dt,
                        .age = troop->first->age};
  const uint32_t id = scrambled(march->key + (uint32_t)(job->group - group_at(job->world, 0))) | MARCH_IDS;
  const Follower follower = {job->world, id,    &middle,       &steering,       &troop->traits,
                             extent,     order, &march->route, &march->corridor};
  Route old;
  st_follow(&follower, leg, &old);
  march->route.tick = job->world->budget.tick + 1;
  return leg->marks & LEG_WAITS ? st_serve(&follower, leg) : STEER_OK;
}

/* It keeps as much of its speed as the new course allows. */
static void take_up_order(March *march, steer_vec course) {
  float ahead = march->speed > 0 ? dot(march->course, course) : 0;
  if (ahead < SHARP) march->heading = course;
  march->speed *= clamp(ahead, 0, 1);
  march->is_aimed = true;
}

static float wanted_speed(const Troop *troop, const steer_term *term, const Leg *leg) {
  float spacing = term->offset_count ? 3.5f * troop->radius : term->spacing;
  float wanted =
      troop->speed * PACE * clamp(1.2f - ratio(troop->straggling, STRAGGLING * spacing), SLOWEST, 1);
  return lesser(lesser(wanted, leg->top_speed),
                term->keep_speed || leg->marks & LEG_RUNS
                    ? FAR
                    : root(2 * troop->acceleration * EFFORT * leg->remaining));
}

static void wheel(March *march, float most) {
  float aside = cross(march->heading, march->course);
  if (dot(march->heading, march->course) < 0) aside = aside < 0 ? -1 : 1;
  march->heading = unit_or(plus_scaled(march->heading, sideways(march->heading), clamp(aside, -most, most)),
                           march->course);
}

/* Returns how far it went. While it waits for a route, it slows down on the course that it had. */
static float advance(const steer_world *world, March *march, const Troop *troop, const steer_term *term,
                     const Leg *leg, float extent) {
  const float dt = troop->first->last_dt, gain = troop->acceleration * EFFORT * dt;
  const bool has_route = march->route.marks & HAS_ROUTE;
  float reach = has_route ? lesser(length(minus(leg->aim, march->position)), leg->remaining) : FAR;
  march->speed = !has_route ? at_least(march->speed - gain, 0)
                 : leg->remaining > 0
                     ? at_most(lesser(wanted_speed(troop, term, leg), march->speed + gain), STEER_MAX_VALUE)
                     : 0;
  float stride = lesser(march->speed * dt, reach);
  steer_vec to = plus_scaled(march->position, march->course, stride);
  if (!has_route || march->route.marks & (LOST | AMID_TRAFFIC))
    st_slide((Walls){world, troop->traits.ignores | MOVING}, march->position, &to, troop->radius / 2,
             &(steer_vec){0, 0});
  march->position = st_placed(world, to);
  if (has_route && leg->remaining > troop->radius)
    wheel(march, at_most(ratio(troop->speed * PACE * WHEELING * dt, extent), 1));
  return stride;
}

/* The middle is across at once. The members then find their own way to their places, and it waits for them.
 */
static void take_link(const steer_world *world, March *march) {
  st_board_route(world, &march->route, &march->corridor, march->corridor.link);
  march->position = march->route.aim, march->speed = 0, march->is_aimed = false;
}

steer_status st_march(const Job *job, steer_term *term) {
  steer_world *world = job->world;
  Troop troop = muster(job, term);
  const float extent = center_places(term);
  Order order;
  March *march;
  Leg leg;
  if (!troop.count) return STEER_OK;
  st_order_to_target(job, term, NULL, &order);
  TRY(find_march(job, term, &march));
  steer_vec goal = order.kind == TO_ANY        ? march->route.end
                   : order.kind == TO_OBSTACLE ? points_of(outline_at(world, STEER_OBSTACLE, order.slot))[0]
                                               : order.point;
  bool has_lapsed = since(troop.first, march->clock) > LAPSE + troop.first->last_dt &&
                    world->budget.tick - march->route.tick + 1 > 1;
  if (!march->route.marks || has_lapsed || !(troop.first->flags & (WAS(ARRIVING) | ARRIVING))) {
    steer_vec place = starting_place(job, term, &troop),
              course = unit_or(offset_between(world, place, goal), troop.first->heading);
    *march = (March){march->key, place, course, course, goal, .clock = troop.first->age};
  }
  if (length(offset_between(world, march->goal, goal)) >
      extent + troop.radius + length_left(world, march->position, &march->route) / 2)
    march->is_aimed = false;
  march->goal = goal;
  troop.speed *= st_speed_at((Walls){world, troop.traits.ignores}, exact(march->position));
  TRY(find_leg(job, &troop, &order, extent, march, &leg));
  if (march->route.marks & HAS_ROUTE) {
    steer_vec course = unit_or(minus(leg.aim, march->position), march->course);
    if (!march->is_aimed) take_up_order(march, course);
    march->course = course;
  }
  float gone = troop.first->age == march->clock ? 0 : advance(world, march, &troop, term, &leg, extent);
  march->clock = troop.first->age;
  if (leg.marks & LEG_RUNS && leg.remaining - gone <= troop.radius) take_link(world, march);
  Resolved *resolved = &job->resolved[term - job->mix];
  resolved->march_left =
      clamp(leg.remaining - gone + (leg.marks & LEG_TO_LINK ? march->route.tail + troop.radius : 0), 0,
            STEER_MAX_VALUE),
  resolved->falls_short = march->route.marks & SHORT;
  term->target = (steer_target){march->position, scaled(march->course, march->speed), march->heading, {0}};
  return STEER_OK;
}
