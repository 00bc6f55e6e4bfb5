/* Joins a place to the vertices of its sector. */
#include "search.h"

enum { EDGES_PER_WORK = 6 };

steer_status st_add_hops(steer_world *world, Array *hops, const Sector *sector) {
  TRY(extend(world, hops, sizeof(Hop), sector->count + 1));
  for (uint32_t i = hops->count - sector->count - 1; i < hops->count; i++)
    ((Hop *)hops->buffer.data)[i] = (Hop){FAR, NO_VERTEX};
  return STEER_OK;
}

/* Label correcting with a queue, past the portals only: a way that turns at one is never the cheapest. */
static steer_status spread(const Navigator *nav, const Sector *sector, Hop *hops, Buffer *memory) {
  uint32_t ring = 1, first = 0, last = 0, looked_at = 0;
  while (ring < sector->count) ring = 2 * ring + 1;
  TRY(st_reserve(nav->world, memory, ((size_t)ring + 1 + sector->count) * sizeof(uint32_t)));
  uint32_t *line = memory->data, *is_queued = line + ring + 1;
  for (uint32_t i = 0; i < sector->count; i++) {
    is_queued[i] = i < sector->portal_count || hops[i].cost < FAR;
    if (i >= sector->portal_count && is_queued[i]) line[last++] = i;
  }
  while (first != last) {
    const uint32_t vertex = line[first++ & ring];
    const float cost = hops[vertex].cost;
    is_queued[vertex] = false;
    looked_at += sector->starts[vertex + 1] - sector->starts[vertex];
    for (const Edge *edge = sector->edges + sector->starts[vertex],
                    *end = sector->edges + sector->starts[vertex + 1];
         edge < end; edge++) {
      Hop *hop = &hops[edge->to];
      uint32_t is_lower = cost + edge->cost < hop->cost,
               joins = is_lower & ~is_queued[edge->to]; /* with no branch to guess */
      hop->cost = lesser(cost + edge->cost, hop->cost), hop->next ^= (hop->next ^ vertex) & -is_lower;
      line[last & ring] = edge->to, is_queued[edge->to] |= joins, last += joins;
    }
  }
  charge(nav->effort, looked_at / EDGES_PER_WORK);
  return STEER_OK;
}

steer_status st_join(const Navigator *asker, const Sector *sector, const Goal *goal, uint32_t end,
                     float extra, Hop *hops, Buffer *memory) {
  const Quad *quad = quad_at(asker->graph, sector->quad);
  Navigator nav = *asker;
  Box near = widened(quad->box, nav.frame.radius); /* what the sector vouches for */
  float reach = LATTICE_REACH * st_pitch_in(quad);
  const bool is_by_wall =
      reach == 0 || goal->obstacle ||
      st_nearest_piece(nav.walls, exact(goal->point), (double)(reach / 2 + nav.frame.radius)).hit;
  nav.has_costs = quad->ground.has_costs;
  /* The lattice comes first: in the open, it leads to the portals as well as a straight way does. */
  for (uint32_t i = sector->count, far_from = 0; i--;) {
    const Vertex *vertex = &sector->vertices[i];
    steer_vec place =
                  goal->obstacle ? st_end_at(nav.world, goal, vertex->place, nav.frame.radius) : goal->point,
              way = minus(place, vertex->place);
    if (dot(way, way) > reach * reach &&
        (i < far_from || i >= sector->corners_end || !(goal->obstacle || is_tangent(vertex, way))))
      continue;
    if (goal->obstacle && !(is_within(near, exact(place)) && is_within(nav.frame.bounds, exact(place))))
      continue;
    float cost = extra + (goal->obstacle ? st_passage(&nav, vertex->place, place)
                                         : st_passage(&nav, place, vertex->place));
    if (cost < FAR && i >= sector->corners_end && !is_by_wall) far_from = sector->portal_count;
    if (cost < hops[i].cost) hops[i] = (Hop){cost, STRAIGHT_THERE | end};
  }
  return spread(&nav, sector, hops, memory);
}
