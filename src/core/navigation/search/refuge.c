/* Where to run from a threat. Of the places that the runner comes to first, the best has room to run on,
 * costs it none of its lead, and is far enough. */
#include "floods.h"

#define HORIZON 8.0f    /* times the distance asked for: a way that goes on for so long is no dead end */
#define WIDE_LOOP 3.0f  /* likewise: a longer way round something is no better */
#define CLOSE_CALL 4.0f /* radii: a lead that it must keep */
#define KEPT_BERTH 0.8f /* of what a way gives the threat, when it is pulled taut */
/* The room to run on, from 0 to 1. */
#define DEEPEST_END 0.4f
#define LEAST_LOOP 0.4f
#define OPEN_GROUND 0.9f
/* What else counts against that. */
#define FOR_CLOSE_CALL 2.0f
#define FOR_LEAD 1.0f /* of use to one who is hunted only as far as there is room */
#define FOR_TAUTNESS 0.5f
#define FOR_DISTANCE 0.3f
#define FOR_ENOUGH 0.2f
#define FOR_REST 2.0f    /* in the place of that, if the threat stands still */
#define FOR_COURSE 0.05f /* so that it does not dither */
enum { LOOKOUTS = 4, RAYS = 16, RAY_WORK = 24 };

typedef struct Refuge {
  Spot spot;
  float cost, room;
  const Place *from; /* the last on the way there */
} Refuge;

static float room_in_dead_end(const Floods *floods, float danger) {
  return DEEPEST_END * at_most(danger / floods->horizon, 1);
}

static float room_on_loop(const Floods *floods, float loop) {
  return loop < 2 * CLOSE_CALL * floods->chase->size
             ? 0
             : LEAST_LOOP + (1 - LEAST_LOOP) * at_most(loop / (WIDE_LOOP * floods->chase->distance), 1);
}

/* One who is hunted makes for the far side of a loop, and keeps to its corners, as the threat would cut any
 * other bend. */
static float room_at(const Floods *floods, const Place *place) {
  const float share = !floods->chase->is_hunted ? 1
                      : has_direction(place->waypoint.outward)
                          ? at_most(ratio(2 * place->danger, place->loop), 1)
                          : 0;
  return place->is_settled[THREAT]
             ? greater(share * room_on_loop(floods, place->loop), room_in_dead_end(floods, place->danger))
             : OPEN_GROUND;
}

/* Returns its score, of which the lower is the better. */
static float consider(const Floods *floods, const Place *from, steer_vec point, float danger, float room,
                      Approach run, Refuge *best) {
  const Chase *chase = floods->chase;
  const float apart = distance_to_threats(&chase->threats, point) / chase->distance,
              worth = room - FOR_CLOSE_CALL * at_least(1 - run.lead / (CLOSE_CALL * chase->size), 0) +
                      FOR_LEAD * at_most(run.lead / chase->distance, 1) * (chase->is_hunted ? room : 1) +
                      FOR_DISTANCE * at_most(danger / (2 * chase->distance), 1) +
                      (chase->is_hunted ? FOR_ENOUGH : FOR_REST) * (apart >= 1 ? 1 : apart / 2) +
                      FOR_COURSE * dot(run.course, chase->course);
  const Spot spot = {-worth, point};
  if (is_better_spot(&spot, &best->spot)) *best = (Refuge){spot, run.cost, room, from};
  return spot.score;
}

/* The place may lie behind the runner, which then has no need to go by it. */
static void consider_ridge(const Floods *floods, const Place *place, Refuge *best) {
  const Ridge *ridge = &place->ridge;
  const Place *from = place_before(floods, place);
  if (st_is_blocked(&floods->nav, from->waypoint.place, ridge->place)) from = place;
  const float cost = st_cost_between(&floods->nav, from->waypoint.place, ridge->place);
  consider(floods, from, ridge->place, ridge->cost,
           room_on_loop(floods, ridge->loop) - FOR_TAUTNESS * (1 - ridge->tautness),
           st_run_on(floods, from, ridge->place, cost, ridge->cost), best);
}

/* An estimate, for a point in sight of a place. */
static float danger_near(const Floods *floods, const Place *place, steer_vec point) {
  const steer_vec way = minus(point, place->source);
  if (!place->is_settled[THREAT]) return floods->unexplored;
  if (dot(way, minus(place->waypoint.place, place->source)) >= 0) return place->source_cost + length(way);
  return greater(place->source_cost - length(way), distance_to_threats(&floods->chase->threats, point));
}

static float run_to_edge(Box bounds, steer_vec from, steer_vec way) {
  const float x = way.x > 0 ? bounds.high.x - from.x : from.x - bounds.low.x,
              y = way.y > 0 ? bounds.high.y - from.y : from.y - bounds.low.y;
  return lesser(way.x == 0 ? FAR : x / magnitude(way.x), way.y == 0 ? FAR : y / magnitude(way.y));
}

/* Open ground and the ends of passages have no vertices. */
static void look_round(const Floods *floods, const Place *place, Refuge *best) {
  const Navigator *nav = &floods->nav;
  const steer_vec from = place->waypoint.place,
                  first = unit_or(minus(from, place->source), (steer_vec){1, 0});
  for (int ray = 0; ray < RAYS; ray++) {
    const steer_vec way = turned(first, direction_of_turns((float)ray / RAYS));
    const float reach = lesser(floods->horizon, run_to_edge(nav->frame.bounds, from, way));
    const Touch wall =
        st_blocker(nav->walls, exact(from), exact(way), (double)reach, (double)nav->frame.girth);
    const bool is_open = !wall.hit && (reach == floods->horizon || nav->world->def.edges == STEER_WRAP);
    const float free = wall.hit ? (float)wall.distance - nav->frame.radius : reach;
    charge(nav->effort, RAY_WORK);
    for (int share = 1; share <= 4 && free > 0; share *= 2) {
      const steer_vec point = plus_scaled(from, way, free / (float)share);
      const float danger = danger_near(floods, place, point), cost = st_cost_between(nav, from, point),
                  room = is_open ? OPEN_GROUND * at_most(free / (float)share / cost, 1)
                                 : greater(room_in_dead_end(floods, danger),
                                           room_at(floods, place) - cost / floods->chase->distance);
      consider(floods, place, point, danger, room, st_run_on(floods, place, point, cost, danger), best);
    }
  }
}

/* Keeps the few best, in order. */
static void rank_lookout(Refuge lookouts[LOOKOUTS], uint32_t *count, Refuge lookout) {
  if (*count == LOOKOUTS && !is_better_spot(&lookout.spot, &lookouts[LOOKOUTS - 1].spot)) return;
  uint32_t rank = *count < LOOKOUTS ? (*count)++ : LOOKOUTS - 1;
  for (; rank && is_better_spot(&lookout.spot, &lookouts[rank - 1].spot); rank--)
    lookouts[rank] = lookouts[rank - 1];
  lookouts[rank] = lookout;
}

static Refuge best_refuge(const Floods *floods) {
  const Place *start = &floods->start;
  Refuge best = {{FAR, start->waypoint.place}, .from = start}, lookouts[LOOKOUTS];
  uint32_t count = 0;
  consider(floods, start, start->waypoint.place, danger_at(floods, start), room_at(floods, start), start->run,
           &best);
  for (uint32_t index = 0; index < floods->finder->places.count; index++) {
    const Place *place = place_at(floods, index);
    if (!place->is_settled[RUNNER]) continue;
    const float score = consider(floods, place, place->waypoint.place, danger_at(floods, place),
                                 room_at(floods, place), place->run, &best);
    rank_lookout(lookouts, &count, (Refuge){{score, place->waypoint.place}, .from = place});
    if (place->ridge.loop > 0) consider_ridge(floods, place, &best);
  }
  look_round(floods, start, &best);
  for (uint32_t i = 0; i < count; i++) look_round(floods, lookouts[i].from, &best);
  return best;
}

/* On the graph that others share, unless a gap that the runner fits is shut in that. */
static steer_status flood_for(steer_world *world, const Request *request, Floods *floods) {
  float *radius = &request->own->radius;
  if (*radius < request->radius || *radius == 0) *radius = st_first_radius(&world->budget, request->radius);
  for (;;) {
    TRY(st_navigator_of(world, request, *radius, &floods->nav));
    TRY(st_flood(floods, request->from));
    if (floods->widest_shut < request->radius ||
        *radius <= st_tolerated_radius(&world->budget, request->radius))
      return STEER_OK;
    *radius = st_next_radius(&world->budget, request->radius, *radius, floods->widest_shut);
  }
}

/* How near the finder's route comes to the threats that are in sight. */
static float berth_of(const Floods *floods) {
  const Waypoint *waypoints = waypoints_of(floods->finder);
  float berth = FAR;
  for (uint32_t i = 1; i < floods->finder->waypoints.count; i++)
    for (uint32_t k = 0; k < floods->in_sight.count; k++) {
      const Point threat = exact(floods->in_sight.places[k]);
      berth = lesser(berth,
                     (float)distance_between(threat, nearest_on_segment(exact(waypoints[i - 1].place),
                                                                        exact(waypoints[i].place), threat)));
    }
  return berth;
}

/* A way that bends round a threat is not pulled taut. Its bends are made corners, so that they are kept to.
 */
static steer_status make_route(const Floods *floods, Refuge refuge, uint32_t wanted) {
  Pathfinder *finder = floods->finder;
  TRY(st_trace_run(floods, refuge.from, refuge.spot.place));
  const float berth = berth_of(floods);
  TRY(st_straighten(finder, wanted, false));
  if (berth_of(floods) >= KEPT_BERTH * berth) return STEER_OK;
  TRY(st_trace_run(floods, refuge.from, refuge.spot.place));
  Waypoint *waypoints = waypoints_of(finder);
  for (uint32_t i = 1; i + 1 < finder->waypoints.count; i++) {
    const steer_vec place = waypoints[i].place, bend = plus(unit(minus(place, waypoints[i - 1].place)),
                                                            unit(minus(place, waypoints[i + 1].place)));
    if (!has_direction(waypoints[i].outward) && dot(bend, minus(place, floods->in_sight.places[0])) > 0)
      waypoints[i].outward = scaled(unit(bend), floods->chase->size);
  }
  return STEER_OK;
}

static bool is_far_enough(const Chase *chase, Refuge refuge) {
  return distance_to_threats(&chase->threats, refuge.spot.place) >= chase->distance;
}

static bool will_do(const Chase *chase, Refuge refuge) {
  return refuge.room > DEEPEST_END || is_far_enough(chase, refuge);
}

/* It takes the way on which it comes first, which need not be the shortest. Cornered, it counts on the threat
 * not to cut it off. */
steer_status st_find_refuge(steer_world *world, Pathfinder *finder, Request request, Chase chase,
                            Answer *answer) {
  Floods floods = {finder, .chase = &chase, .horizon = HORIZON * chase.distance};
  *answer = (Answer){0};
  TRY(flood_for(world, &request, &floods));
  Refuge refuge = best_refuge(&floods);
  TRY(make_route(&floods, refuge, request.wanted));
  if (refuge.room <= DEEPEST_END && chase.odds > LEAST_ODDS &&
      (chase.is_aimed_at || !is_far_enough(&chase, refuge))) {
    chase.odds = LEAST_ODDS;
    TRY(flood_for(world, &request, &floods));
    const Refuge dash = best_refuge(&floods);
    if (will_do(&chase, dash)) {
      refuge = dash;
      TRY(make_route(&floods, refuge, request.wanted));
    }
  }
  *answer = (Answer){.reached = will_do(&chase, refuge), .cost = refuge.cost};
  return STEER_OK;
}
