/* From a request to a route: it is searched for on the graph that serves its radius, and pulled taut. */
#include "router.h"

enum {
  BURST = 1024,    /* steps, after which it looks whether the start is shut in... */
  PROBE = 128,     /* ...for this many */
  MANY_GOALS = 16, /* times as often among those, as it is dear to take each up */
  QUERY_WORK = 160,
  WAYPOINT_WORK = 2
};
#define GOOD_ENOUGH 1.02f /* times the least that any route could cost */
/* Radii: a goal this near a wall's corner is as good as reached from the nearest clear place. */
#define COVERS 1.5

/* One try, on one graph. */
typedef struct Attempt {
  Pathfinder *finder;
  Request request;
  steer_vec from;      /* a clear place */
  Progress *progress;  /* of its own searches */
  float fits;          /* the narrowest gap that it may not miss */
  float shut;          /* the widest that was shut */
  bool ends_early;     /* at the first such gap */
  bool is_good_enough; /* no gap that was shut could make its route much better */
  bool is_cut_off;     /* there is no way on this graph */
} Attempt;

static float gap_that_ends(const Attempt *attempt) { return attempt->ends_early ? attempt->fits : FAR; }

/* Building is dearer than searching by far, so more of that is allowed only as a last resort. */
static void allow_for_setbacks(Effort *effort, const Progress *progress) {
  enum { PATIENCE = 4, MOST_DOUBLINGS = 3 };
  if (!progress->setbacks) return;
  uint32_t doublings = progress->setbacks > PATIENCE ? progress->setbacks - PATIENCE : 0;
  effort->grace =
      (uint32_t)within((double)effort->least_grace * (4U << progress->setbacks), effort->grace, 1e9);
  effort->most_paid = (uint32_t)least(
      (double)effort->least_grace * (4U << (doublings < MOST_DOUBLINGS ? doublings : MOST_DOUBLINGS)), 1e9);
}

/* Many may wait for one long search, and would take up every tick in turn. So it has one go in each, and
 * leaves some of the budget to others. */
static void hold_back(Effort *effort, bool has_had_its_go) {
  if (has_had_its_go) effort->limit = effort->grace = 0;
  if (effort->limit > 3 * effort->least_grace) effort->limit = 3 * effort->least_grace;
}

/* Whatever came of it, the steps that a search has taken are paid for. */
static steer_status note_progress(Progress *progress, uint32_t *steps, const Search *search,
                                  steer_status status) {
  if (status != STEER_OK && status != PAUSED) return status;
  if (search->steps > *steps || (status == PAUSED && !progress->paused_in))
    progress->paused_in = status == PAUSED ? search->nav.world->budget.tick + 1 : 0;
  *steps = search->steps, progress->seen = joined(progress->seen, search->seen);
  return status;
}

static steer_status search_with_others(Attempt *attempt, PathQuery *query) {
  const Navigator *nav = &attempt->finder->nav;
  const Request *request = &attempt->request;
  Progress unpaid = {.steps = ANY_STEPS},
           *progress = request->shared_progress ? request->shared_progress : &unpaid;
  if (request->shared_progress) {
    TRY(st_remember(nav->world, progress, sizeof *progress));
    st_review_progress(nav, progress, request->goals.key);
    allow_for_setbacks(nav->effort, progress);
    if (progress->paused_in) hold_back(nav->effort, progress->paused_in == nav->world->budget.tick + 1);
  }
  TRY(st_search_resume(request->shared, nav, &request->goals, UNGUIDED, zero_vec(), progress->steps));
  TRY(st_query(attempt->finder, request->shared, attempt->from, query));
  return note_progress(progress, &progress->steps, request->shared,
                       st_pursue(query, ANY_STEPS, gap_that_ends(attempt)));
}

static steer_status explore(Attempt *attempt, uint32_t steps) {
  const Navigator *nav = &attempt->finder->nav;
  Search *search = &attempt->finder->outward;
  const Goal start = {.point = attempt->from};
  const Goals goals = st_few_goals(nav->world, &start, 1);
  Progress *progress = attempt->progress;
  TRY(st_search_resume(
      search, nav, &goals, EXPLORING,
      st_end_at(
          nav->world,
          &attempt->request.goals.list[st_nearest_goal(nav->world, &attempt->request.goals, attempt->from)],
          attempt->from, 0),
      progress->outward_steps));
  return note_progress(progress, &progress->outward_steps, search, st_explore(search, steps));
}

/* Once the search from the start has been everywhere: no way there costs more. */
static float dearest_in_reach(const Attempt *attempt) {
  const Search *search = &attempt->finder->outward;
  float dearest = 0;
  for (const Visit *visit = visit_at(search, 0); visit < visit_at(search, search->visits.count); visit++)
    for (uint32_t i = 0; i < visit->sector->portal_count; i++)
      if (labels_of(search, visit).costs[i] < FAR)
        dearest = greater(dearest, labels_of(search, visit).costs[i]);
  return dearest + length(minus(search->seen.high, search->seen.low)) *
                       at_least(st_cost_at(search->nav.walls, exact(attempt->from)), 1);
}

/* That a small place is cut off from the whole map is found out cheaply from that end, so it looks from the
 * start too. */
static steer_status search_alone(Attempt *attempt, PathQuery *query) {
  Pathfinder *finder = attempt->finder;
  const Request *request = &attempt->request;
  Progress *progress = attempt->progress;
  TRY(st_search_resume(&finder->inward, &finder->nav, &request->goals, request->hurried ? HURRIED : GUIDED,
                       attempt->from, progress->steps));
  TRY(st_query(finder, &finder->inward, attempt->from, query));
  const bool are_many = request->goals.count > GOALS_IN_BLOCK;
  const uint32_t burst = are_many ? BURST / MANY_GOALS : BURST, probe = are_many ? PROBE / MANY_GOALS : PROBE;
  for (uint32_t bursts = finder->inward.steps / burst + 1;; bursts++) {
    TRY(note_progress(progress, &progress->steps, &finder->inward,
                      st_pursue(query, bursts * burst, gap_that_ends(attempt))));
    if (query->is_done || finder->inward.widest_shut >= gap_that_ends(attempt)) return STEER_OK;
    if (query->best.cost < FAR || !request->or_nearest || (request->goals.list->obstacle && !are_many))
      continue;
    TRY(explore(attempt, bursts * probe));
    if (next_key(&finder->outward) >= FAR &&
        (!are_many || next_key(&finder->inward) > dearest_in_reach(attempt)))
      return STEER_OK;
  }
}

/* Goes on from the graph's clear place to the goal itself, as far as the one who asks can. */
static steer_status finish(Pathfinder *finder, const Request *request, Answer *answer) {
  const Navigator *nav = &finder->nav;
  const Goal *goal = &request->goals.list[answer->goal];
  Waypoint *last = waypoints_of(finder) + finder->waypoints.count - 1;
  if (goal->obstacle) {
    steer_vec before = finder->waypoints.count > 1 ? last[-1].place : last->place,
              nearer = st_end_at(nav->world, goal, before, nav->frame.radius);
    if (finder->waypoints.count > 1 &&
        st_passage(nav, before, nearer) <= st_passage(nav, before, last->place) &&
        is_within(nav->frame.bounds, exact(nearer)))
      last->place = nearer;
    last->place = st_end_at(nav->world, goal, last->place, request->radius);
    return STEER_OK;
  }
  if (last->place.x == goal->point.x && last->place.y == goal->point.y) return STEER_OK;
  Walls walls = nav->walls;
  Point wanted = brought_into(st_bounds_for(nav->world, request->radius), exact(goal->point));
  Point end = request->radius < nav->frame.radius ? st_way_out(walls, wanted, (double)request->radius)
                                                  : exact(last->place);
  if (!st_in_sight(walls, exact(last->place), end, request->or_nearest ? (double)request->radius * 0.99 : 0))
    end = exact(last->place);
  if (request->or_nearest)
    answer->reached =
        distance_between(end, exact(goal->point)) <=
            COVERS * most((double)request->radius, 2 * (double)(nav->frame.radius - nav->frame.girth)) &&
        st_holder(walls, step(exact(goal->point), from_to(exact(goal->point), end), 0.01)) == NO_SLOT &&
        st_in_sight(walls, end, step(end, from_to(end, exact(goal->point)), 0.99), 0);
  return distance_between(end, exact(last->place)) > 0 ? add_waypoint(finder, inexact(end), zero_vec())
                                                       : STEER_OK;
}

/* Whether a point is in a place that the graph's disc cannot come near, though the one who asks can. */
static bool is_cramped(const Navigator *nav, steer_vec point, float radius) {
  if (st_is_clear(nav, exact(point))) return false;
  Point own = st_way_out(nav->walls, brought_into(st_bounds_for(nav->world, radius), exact(point)),
                         (double)radius),
        roomy = st_clear_place(nav, exact(point));
  return !st_is_clear(nav, roomy) ||
         distance_between(own, roomy) > 2 * (double)(nav->frame.radius - radius) + 0.01 * (double)radius;
}

/* On a graph for a wider disc, the corners stand farther out than they need. */
static void draw_in(const Pathfinder *finder, float by) {
  for (Waypoint *waypoint = waypoints_of(finder);
       by > 0 && waypoint < waypoints_of(finder) + finder->waypoints.count; waypoint++) {
    steer_vec shift = scaled(unit(waypoint->outward), by);
    *waypoint = (Waypoint){minus(waypoint->place, shift), minus(waypoint->outward, shift)};
  }
}

static steer_status straighten(Attempt *attempt, Answer *answer) {
  Pathfinder *finder = attempt->finder;
  const Request *request = &attempt->request;
  charge(request->effort, WAYPOINT_WORK * finder->waypoints.count);
  TRY(st_straighten(
      finder, request->shared || request->hurried || finder->nav.has_costs ? request->wanted : STEER_MAX_PATH,
      !request->shared && !finder->nav.tolls));
  if (answer->reached) TRY(finish(finder, request, answer));
  if (request->graph_radius < 0) draw_in(finder, finder->nav.graph->asked_radius - request->radius);
  return STEER_OK;
}

/* A shared search is exact, and so may send anyone back by a link. */
static steer_status offer_shared_search(Navigator *nav, Request *request, Answer *answer) {
  steer_world *world = nav->world;
  nav->landed_at = 0;
  answer->shared_goal = (uint32_t)mixed_in(request->goals.key, hash_of_view(nav), 0) | 1U;
  uint32_t place = st_popular_place(&world->budget, answer->shared_goal);
  if (place == NO_SLOT) nav->landed_at = request->landed_at;
  if (is_frozen(world)) return place == NO_SLOT ? STEER_OK : PAUSED;
  st_count_request(&world->budget, answer->shared_goal, request->own->owner);
  if (place != NO_SLOT)
    request->shared = &world->router->shared[place], request->shared_progress = &world->agenda.shared[place];
  return STEER_OK;
}

steer_status st_navigator_of(steer_world *world, const Request *request, float radius, Navigator *nav) {
  TRY(st_navigator_for(world, radius, request->ignores, request->effort, nav));
  nav->keys = request->tags & world->links.needs, nav->landed_at = request->landed_at;
  st_set_tolls(nav, request->tolls, request->hazard);
  return STEER_OK;
}

steer_status st_first_navigator(steer_world *world, const Request *request, Navigator *nav) {
  return st_navigator_of(world, request, st_first_radius(&world->budget, request->radius), nav);
}

/* One in a hurry who only has to get near does that on the graph that others share. */
static steer_status widen_again(Attempt *attempt, Answer *answer) {
  const Request *request = &attempt->request;
  Navigator *nav = &attempt->finder->nav, wider;
  TRY(st_first_navigator(nav->world, request, &wider));
  if (is_cramped(&wider, request->from, request->radius)) return STEER_OK;
  *nav = wider, attempt->from = inexact(st_clear_place(nav, exact(request->from)));
  answer->is_rough = true;
  return STEER_OK;
}

static bool is_nearly_straight(const Attempt *attempt) {
  const Pathfinder *finder = attempt->finder;
  return !finder->nav.has_costs && attempt->request.goals.count == 1 &&
         st_length_from(finder, 0) <=
             GOOD_ENOUGH * distance_to_box(st_box_of_goal(finder->nav.world, attempt->request.goals.list),
                                           attempt->from);
}

static steer_status try_graph(Attempt *attempt, bool is_wide, Answer *answer) {
  Pathfinder *finder = attempt->finder;
  Navigator *nav = &finder->nav;
  Request *request = &attempt->request;
  PathQuery query;
  charge(request->effort, QUERY_WORK);
  attempt->from = inexact(st_clear_place(nav, exact(request->from)));
  attempt->shut = is_wide && (is_cramped(nav, request->from, request->radius) ||
                              (request->goals.count == 1 && !request->goals.list->obstacle &&
                               is_cramped(nav, request->goals.list->point, request->radius)))
                      ? request->radius
                      : 0;
  if (attempt->shut >= attempt->fits) return STEER_OK;
  if (nav->tolls) request->shared = NULL;
  if (request->may_share && !request->goals.some_move && !nav->tolls)
    TRY(offer_shared_search(nav, request, answer));
  if (request->effort) {
    st_review_progress(nav, attempt->progress,
                       mixed_in(mixed_with(request->goals.key, attempt->from),
                                request->hurried + 2 * request->goals.except, nav->world->links.hash));
    allow_for_setbacks(request->effort, attempt->progress);
  }
  answer->was_shared = request->shared;
  TRY(request->shared ? search_with_others(attempt, &query) : search_alone(attempt, &query));
  attempt->shut = greater(attempt->shut, query.search->widest_shut);
  answer->reached = query.is_done && query.best.cost < FAR, answer->cost = query.best.cost;
  attempt->is_cut_off = query.is_done && !answer->reached;
  if (answer->reached) {
    TRY(st_trace(&query, &answer->goal));
    TRY(straighten(attempt, answer));
    answer->is_rough = request->hurried && (!request->shared || (is_wide && attempt->shut >= attempt->fits));
    attempt->is_good_enough = attempt->shut > 0 && (request->hurried || is_nearly_straight(attempt));
    return STEER_OK;
  }
  if (!request->or_nearest || attempt->shut >= attempt->fits) return STEER_OK;
  answer->was_shared = false, answer->goal = st_nearest_goal(nav->world, &request->goals, attempt->from);
  if (request->hurried && attempt->ends_early) TRY(widen_again(attempt, answer));
  TRY(explore(attempt, ANY_STEPS));
  if (!answer->is_rough) attempt->shut = greater(attempt->shut, finder->outward.widest_shut);
  TRY(st_get_near(finder, attempt->from, request->radius));
  return straighten(attempt, answer);
}

/* The first graph is the one that others share, so it is searched to the end: its route may be good enough.
 */
steer_status st_find_route(steer_world *world, Pathfinder *finder, const Request *request, Answer *answer) {
  SlowQuery unpaid = {0}, *own = request->own ? request->own : &unpaid;
  const bool chooses = request->graph_radius < 0;
  const float girth = request->radius * 0.999f,
              first = chooses ? st_first_radius(&world->budget, request->radius) : request->graph_radius;
  if (!chooses || own->radius < request->radius || own->radius == 0) own->radius = first;
  for (;;) {
    const bool is_wide = chooses && own->radius > request->radius;
    const bool is_strict = is_wide && own->radius > st_tolerated_radius(&world->budget, request->radius);
    Attempt attempt = {finder, *request, .progress = &own->progress, .fits = is_strict ? girth : FAR,
                       .ends_early = own->radius != first};
    *answer = (Answer){0};
    clear_route(finder);
    if (request->goals.count == (request->goals.except != 0)) return STEER_OK;
    TRY(st_navigator_of(world, request, own->radius, &finder->nav));
    TRY(try_graph(&attempt, is_wide, answer));
    if (is_wide && attempt.shut >= girth && is_frozen(world) && !attempt.is_good_enough) return PAUSED;
    if (!is_wide || attempt.shut < girth || attempt.is_good_enough || (!is_strict && answer->reached))
      return STEER_OK;
    own->radius = st_next_radius(&world->budget, request->radius, own->radius,
                                 attempt.is_cut_off && attempt.ends_early ? request->radius : attempt.shut);
    own->progress = (Progress){0};
  }
}

steer_status st_find_any(steer_world *world, Pathfinder *finder, Request request, const Goal *goals,
                         uint32_t count, Answer *answer) {
  request.goals = st_few_goals(world, goals, count), request.or_nearest = request.may_share = false;
  return st_find_route(world, finder, &request, answer);
}

float st_length_from(const Pathfinder *finder, uint32_t first) {
  double sum = 0;
  for (uint32_t i = 0, ride = 0; i + 1 < finder->waypoints.count; i++) {
    const bool rides = ride < finder->rides.count && rides_of(finder)[ride].waypoint == i;
    if (i >= first)
      sum += rides ? (double)link_of(finder->nav.world, rides_of(finder)[ride].end)->cost
                   : distance_between(exact(waypoints_of(finder)[i].place),
                                      exact(waypoints_of(finder)[i + 1].place));
    ride += rides;
  }
  return (float)sum;
}
