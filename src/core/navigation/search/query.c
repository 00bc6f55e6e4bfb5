/* Joins a start to a search, and reads the way off it. */
#include "router.h"

static void try_straight(PathQuery *query, uint32_t index) {
  const Search *search = query->search;
  const Navigator *nav = &search->nav;
  const End *end = end_at(search, index);
  float cost = end->direct;
  if (search->guidance == UNGUIDED || search->guidance == EXPLORING) {
    steer_vec place = st_end_at(nav->world, &end->goal, query->from, nav->frame.radius);
    bool is_likely = search->goals.count == 1 ||
                     is_within(widened(quad_at(nav->graph, query->quad)->box, nav->frame.radius),
                               brought_into(nav->frame.root, exact(place)));
    if (is_likely && is_within(nav->frame.bounds, exact(place))) cost = st_passage(nav, query->from, place);
    /* Then there is no need to spread the search as far as the start. */
    query->is_done = !has_links(nav->world) && search->ends.count == 1 && !search->waiting.count &&
                     cost <= length(minus(place, query->from)) * st_least_cost(nav->walls) * (1 + 1e-6f);
  }
  if (cost < query->straight.cost) query->straight = (Hop){cost, STRAIGHT_THERE | index};
}

static steer_status join_start(PathQuery *query, const Sector *sector) {
  const Navigator *nav = &query->search->nav;
  Array *hops = &query->finder->hops;
  Goal start = {.point = inexact(brought_into(nav->frame.root, exact(query->from)))};
  hops->count = 0, query->is_joined = true;
  TRY(st_add_hops(nav->world, hops, sector));
  return st_join(nav, sector, &start, 0, length(minus(start.point, query->from)), hops->buffer.data,
                 &query->search->open);
}

static void offer(PathQuery *query, float cost, uint32_t vertex, bool by_portal) {
  if (cost < query->best.cost) query->best = (Hop){cost, vertex}, query->by_portal = by_portal;
}

/* It chooses afresh each time, so that a tie does not go by which was known first. */
static steer_status choose(PathQuery *query) {
  const Search *search = query->search;
  while (query->tried < search->ends.count) try_straight(query, query->tried++);
  query->best = query->straight, query->by_portal = false;
  if (query->is_done || visit_to(search, query->quad) == NO_SLOT) return STEER_OK;
  const Visit *visit = visit_at(search, visit_to(search, query->quad));
  if (!query->is_joined) TRY(join_start(query, visit->sector));
  const Hop *hops = query->finder->hops.buffer.data;
  for (uint32_t i = 0; visit->hops != NO_SLOT && i < visit->sector->count; i++)
    offer(query, hops[i].cost + hops_of(search, visit)[i].cost, i, false);
  const float *costs = labels_of(search, visit).costs;
  for (uint32_t i = 0; i < visit->sector->portal_count; i++) offer(query, hops[i].cost + costs[i], i, true);
  return STEER_OK;
}

steer_status st_query(Pathfinder *finder, Search *search, steer_vec from, PathQuery *query) {
  *query = (PathQuery){finder, search, from, .straight = {FAR, STRAIGHT_THERE}};
  TRY(locate_nearest(&search->nav, from, &query->quad));
  return choose(query);
}

steer_status st_pursue(PathQuery *query, uint32_t steps, float fits) {
  Search *search = query->search;
  while (!query->is_done && search->widest_shut < fits) {
    float key = next_key(search);
    bool changed = false;
    if ((query->is_done = key > query->best.cost || key >= FAR) || search->steps >= steps) break;
    TRY(st_search_step(search, query->quad, &changed));
    if (changed) TRY(choose(query));
  }
  return STEER_OK;
}

static steer_status add_vertex(Pathfinder *finder, const Sector *sector, uint32_t vertex) {
  return add_waypoint(finder, sector->vertices[vertex].place, sector->vertices[vertex].outward);
}

static steer_status add_edge_of_root(Pathfinder *finder, steer_vec point) {
  Box root = finder->nav.frame.root;
  return is_within(root, exact(point))
             ? STEER_OK
             : add_waypoint(finder, inexact(brought_into(root, exact(point))), zero_vec());
}

/* From portal to portal, as far as one that was seeded. */
static steer_status trace_portals(const PathQuery *query, const Visit **visit, uint32_t *portal) {
  const Search *search = query->search;
  for (uint32_t parent; (parent = labels_of(search, *visit).parents[*portal]) != SEED;) {
    const Sector *sector = (*visit)->sector;
    if (parent & CROSSES) {
      const uint32_t link = sector->portals[*portal].link;
      uint32_t quad;
      TRY(quad_beyond(&search->nav, &sector->portals[*portal], &quad));
      *visit = visit_at(search, visit_to(search, quad)), *portal = parent ^ CROSSES;
      if (link)
        TRY(append(search->nav.world, &query->finder->rides,
                   &(Ride){query->finder->waypoints.count - 1, link}, sizeof(Ride)));
      if (link) TRY(add_vertex(query->finder, (*visit)->sector, *portal));
    }
    while (!(parent & CROSSES) && *portal != parent) {
      *portal = sector->toward[*portal * sector->portal_count + parent];
      assert(*portal < sector->count);
      TRY(add_vertex(query->finder, sector, *portal));
    }
  }
  return STEER_OK;
}

steer_status st_trace(const PathQuery *query, uint32_t *goal) {
  const Search *search = query->search;
  Pathfinder *finder = query->finder;
  uint32_t vertex = query->best.next;
  const bool is_straight = vertex & STRAIGHT_THERE;
  assert(query->best.cost < FAR);
  TRY(add_waypoint(finder, query->from, zero_vec()));
  if (!is_straight) {
    const Visit *visit = visit_at(search, visit_to(search, query->quad));
    TRY(add_edge_of_root(finder, query->from));
    uint32_t first = finder->waypoints.count;
    for (uint32_t back = vertex; !(back & STRAIGHT_THERE);
         back = ((const Hop *)finder->hops.buffer.data)[back].next)
      TRY(add_vertex(finder, visit->sector, back));
    reverse_waypoints(finder, first);
    if (query->by_portal) TRY(trace_portals(query, &visit, &vertex));
    while (!((vertex = hops_of(search, visit)[vertex].next) & STRAIGHT_THERE))
      TRY(add_vertex(finder, visit->sector, vertex));
  }
  const End *end = end_at(search, vertex ^ STRAIGHT_THERE);
  *goal = end->number;
  if (!is_straight && !end->goal.obstacle) TRY(add_edge_of_root(finder, end->goal.point));
  return add_waypoint(finder,
                      st_end_at(search->nav.world, &end->goal,
                                waypoints_of(finder)[finder->waypoints.count - 1].place,
                                search->nav.frame.radius),
                      zero_vec());
}
