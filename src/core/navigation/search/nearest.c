/* Where there is no way to a goal: the way to the nearest place that there is one to. */
#include "base/sort.h"
#include "router.h"

enum { STARTS = 8 /* the vertices from which it tries to get nearer */, SLIDES = 3, SLIDE_WORK = 100 };

steer_status st_explore(Search *search, uint32_t steps) {
  bool changed = false;
  while (search->steps < steps && next_key(search) < FAR && next_key(search) <= search->enough)
    TRY(st_search_step(search, NO_SLOT, &changed));
  return STEER_OK;
}

static bool is_reached(const Search *search, const Visit *visit, uint32_t vertex) {
  const Sector *sector = visit->sector;
  for (uint32_t portal = 0; portal < sector->portal_count; portal++)
    if (labels_of(search, visit).costs[portal] < FAR &&
        (portal == vertex || sector->toward[vertex * sector->portal_count + portal] != NO_VERTEX))
      return true;
  return visit->hops != NO_SLOT && hops_of(search, visit)[vertex].cost < FAR;
}

/* Keeps the STARTS vertices that are nearest to the guide, best first. */
static uint32_t list_reached(const Search *search, Spot *spots) {
  uint32_t count = 0;
  for (uint32_t index = 0; index < search->visits.count; index++) {
    const Visit *visit = visit_at(search, index);
    if (!is_within(widened(quad_at(search->nav.graph, visit->quad)->box, search->nearest * 1.01f),
                   exact(search->guide)))
      continue;
    for (uint32_t i = 0; i < visit->sector->count; i++) {
      Spot spot = {length(minus(visit->sector->vertices[i].place, search->guide)),
                   visit->sector->vertices[i].place};
      if ((count == STARTS && !is_better_spot(&spot, &spots[count - 1])) || !is_reached(search, visit, i))
        continue;
      uint32_t place = count < STARTS ? count++ : count - 1;
      for (; place && is_better_spot(&spot, &spots[place - 1]); place--) spots[place] = spots[place - 1];
      spots[place] = spot;
    }
  }
  return count;
}

static steer_vec slid_toward(const Navigator *nav, steer_vec place, steer_vec goal, float radius) {
  for (int i = 0; i < SLIDES; i++) {
    steer_vec to = inexact(brought_into(st_bounds_for(nav->world, radius), exact(goal)));
    charge(nav->effort, SLIDE_WORK);
    st_slide(nav->walls, place, &to, radius, &(steer_vec){0, 0});
    if (length(minus(to, goal)) >= length(minus(place, goal))) break;
    place = to;
  }
  return place;
}

/* One who is thinner than the graph goes a little farther. */
static steer_status go_on(Pathfinder *finder, steer_vec goal, float radius) {
  const Navigator *nav = &finder->nav;
  steer_vec last = waypoints_of(finder)[finder->waypoints.count - 1].place;
  if (radius >= nav->graph->asked_radius) return STEER_OK;
  steer_vec nearer = slid_toward(nav, last, goal, radius);
  return st_in_sight(nav->walls, exact(last), exact(nearer), (double)radius * 0.99)
             ? add_waypoint(finder, nearer, zero_vec())
             : STEER_OK;
}

static void reverse_route(const Pathfinder *finder) {
  Ride *rides = rides_of(finder);
  reverse_waypoints(finder, 0);
  for (uint32_t i = 0; i < finder->rides.count; i++)
    rides[i] = (Ride){finder->waypoints.count - 2 - rides[i].waypoint, other_end(rides[i].end)};
  for (uint32_t first = 0, last = finder->rides.count; first + 1 < last; first++) {
    const Ride ride = rides[first];
    rides[first] = rides[--last], rides[last] = ride;
  }
}

steer_status st_get_near(Pathfinder *finder, steer_vec from, float radius) {
  const Navigator *nav = &finder->nav;
  Search *search = &finder->outward;
  Spot spots[STARTS + 1];
  uint32_t count = list_reached(search, spots), goal;
  spots[count++].place = from;
  for (uint32_t i = 0; i < count; i++) {
    spots[i].place = inexact(
        st_clear_place(nav, exact(slid_toward(nav, spots[i].place, search->guide, nav->frame.radius))));
    /* Of places that are about as near, the one at hand. */
    spots[i].score =
        length(minus(spots[i].place, search->guide)) + 1e-3f * length(minus(spots[i].place, from));
  }
  shell_sort(spots, count, sizeof(Spot), is_better_spot);
  for (uint32_t i = 0; i < count && !finder->waypoints.count; i++) {
    PathQuery query; /* what the search has found will do */
    TRY(st_query(finder, search, spots[i].place, &query));
    if (query.best.cost < FAR) TRY(st_trace(&query, &goal));
  }
  reverse_route(finder);
  if (!finder->waypoints.count) TRY(add_waypoint(finder, from, zero_vec()));
  return go_on(finder, search->guide, radius);
}
