#include "floods.h"

#define AHEAD 0.5f /* a cosine */
enum { MOST_SETTLED = 400, PLACE_WORK = 3, EDGES_PER_WORK = 2 };

/* The places of a sector. */
typedef struct Block {
  Sector *sector;
  uint32_t first;
} Block;

static Block *block_at(const Floods *floods, uint32_t index) {
  return (Block *)floods->finder->blocks.buffer.data + index;
}
static Array *heap_of(const Floods *floods) { return &floods->finder->spots; }

static Place unreached(Waypoint waypoint, uint32_t block) {
  return (Place){waypoint, block, {NO_SLOT, NO_SLOT}, .danger = FAR, .run.cost = FAR};
}

static steer_status find_block(Floods *floods, uint32_t quad, Block *block) {
  Array *blocks = &floods->finder->blocks, *places = &floods->finder->places;
  uint32_t index = 0;
  while (index < blocks->count && block_at(floods, index)->sector->quad != quad) index++;
  if (index == blocks->count) {
    if (must_pause(floods->nav.effort)) return PAUSED;
    TRY(st_sector_of(&floods->nav, quad, &block->sector));
    block->first = places->count;
    charge(floods->nav.effort, block->sector->count);
    floods->widest_shut = greater(floods->widest_shut, block->sector->widest_shut);
    TRY(extend(floods->nav.world, places, sizeof(Place), block->sector->count));
    for (uint32_t i = 0; i < block->sector->count; i++)
      *place_at(floods, block->first + i) =
          unreached((Waypoint){block->sector->vertices[i].place, block->sector->vertices[i].outward}, index);
    TRY(append(floods->nav.world, blocks, block, sizeof *block));
  }
  *block = *block_at(floods, index);
  return STEER_OK;
}

/* The least lead on a straight way, over a threat that sets out from a point when the runner does. */
static float lead_in_passing(float odds, steer_vec from, steer_vec to, steer_vec threat) {
  const steer_vec way = unit(minus(to, from)), offset = minus(threat, from);
  const float worst = clamp(dot(offset, way) + magnitude(cross(offset, way)) * odds /
                                                   root(at_least(1 - odds * odds, STEER_MIN_VALUE)),
                            0, length(minus(to, from)));
  return length(minus(offset, scaled(way, worst))) - odds * worst;
}

Approach st_run_on(const Floods *floods, const Place *from, steer_vec to, float cost, float danger) {
  const Chase *chase = floods->chase;
  const steer_vec place = from->waypoint.place;
  const bool sets_out = !has_direction(from->run.course);
  Approach run = from->run;
  if (sets_out) run.course = unit(minus(to, place));
  const float lacks = sets_out && has_direction(run.course) ? 1 - dot(run.course, chase->course) : 0,
              behind = chase->odds * run.cost;
  run.cost += cost + chase->run_up * lacks * lacks;
  run.lead = lesser(run.lead, danger - chase->odds * run.cost);
  if (from->is_settled[THREAT] && dot(minus(to, place), minus(from->source, place)) > 0)
    run.lead =
        lesser(run.lead, from->source_cost + lead_in_passing(chase->odds, place, to, from->source) - behind);
  for (uint32_t i = 0; sets_out && i < floods->in_sight.count; i++)
    run.lead = lesser(run.lead, lead_in_passing(chase->odds, place, to, floods->in_sight.places[i]));
  return run;
}

static steer_status reach(Floods *floods, int who, const Place *from, uint32_t from_index, uint32_t to,
                          float step) {
  Place *place = place_at(floods, to);
  if (who == THREAT) {
    if (from->danger + step >= place->danger) return STEER_OK;
    const bool moves = has_direction(minus(place->waypoint.place, from->waypoint.place));
    place->danger = from->danger + step, place->threat = from->threat;
    place->source = moves ? from->waypoint.place : from->source;
    place->source_cost = moves ? from->danger : from->source_cost;
  } else {
    if (from->run.cost + step >= place->run.cost) return STEER_OK;
    const Approach run = st_run_on(floods, from, place->waypoint.place, step, danger_at(floods, place));
    if (run.cost >= place->run.cost || (run.lead < 0 && run.lead < floods->start.run.lead)) return STEER_OK;
    place->run = run, place->link = 0;
  }
  place->parents[who] = from_index;
  TRY(st_reserve(floods->nav.world, &heap_of(floods)->buffer,
                 ((size_t)heap_of(floods)->count + 1) * sizeof(HeapEntry)));
  push(heap_of(floods), NULL, (HeapEntry){who == THREAT ? place->danger : place->run.cost, to});
  return STEER_OK;
}

/* Of a way that has come to a place and goes on to another. */
static float tautness_at(const Place *place, const Place *to) {
  return is_held(place->source, place->waypoint, to->waypoint.place)
             ? 1
             : dot(unit(minus(place->waypoint.place, place->source)),
                   unit(minus(to->waypoint.place, place->waypoint.place)));
}

/* A cheap test, which most edges fail. */
static bool turns_back(const Place *place, steer_vec way) {
  return dot(minus(place->waypoint.place, place->source), way) <= 0 && dot(place->waypoint.outward, way) >= 0;
}

/* Goes back along two ways to where they parted, and returns the threat's cost to there. */
static float mark_loop(const Floods *floods, uint32_t a, uint32_t b, float loop) {
  while (a != b) {
    uint32_t *later =
        b == NO_SLOT || (a != NO_SLOT && place_at(floods, a)->danger >= place_at(floods, b)->danger) ? &a
                                                                                                     : &b;
    Place *place = place_at(floods, *later);
    place->loop = greater(place->loop, loop), *later = place->parents[THREAT];
  }
  return a == NO_SLOT ? 0 : place_at(floods, a)->danger;
}

static void note_ridge(const Floods *floods, uint32_t a, uint32_t b, float gap) {
  Place *ends[] = {place_at(floods, a), place_at(floods, b)};
  const steer_vec way = minus(ends[1]->waypoint.place, ends[0]->waypoint.place);
  if (ends[0]->threat != ends[1]->threat || turns_back(ends[0], way) || turns_back(ends[1], negated(way)))
    return;
  const float tautness = lesser(tautness_at(ends[0], ends[1]), tautness_at(ends[1], ends[0]));
  if (tautness <= AHEAD) return;
  const float cost = (ends[0]->danger + ends[1]->danger + gap) / 2;
  const Ridge ridge = {
      plus_scaled(ends[0]->waypoint.place, way, clamp(ratio(cost - ends[0]->danger, gap), 0, 1)), cost,
      2 * (cost - mark_loop(floods, a, b, 0)), tautness};
  mark_loop(floods, a, b, ridge.loop);
  for (int i = 0; i < 2; i++)
    if (tautness > ends[i]->ridge.tautness) ends[i]->ridge = ridge;
}

static steer_status cross_portal(Floods *floods, int who, Place from, uint32_t index) {
  const Block own = *block_at(floods, from.block);
  const Portal *portal = &own.sector->portals[index - own.first];
  Navigator nav = floods->nav;
  uint32_t quad;
  Block beyond;
  if (who == THREAT) nav.keys = UINT32_MAX, nav.landed_at = 0; /* for all that it knows */
  const float fare = portal->link ? st_fare(&nav, portal->link) : 0;
  if (fare >= FAR) return STEER_OK;
  TRY(quad_beyond(&nav, portal, &quad));
  TRY(find_block(floods, quad, &beyond));
  const uint32_t twin = st_twin_of(nav.world, own.sector, index - own.first, beyond.sector);
  if (twin == NO_SLOT) return STEER_OK;
  if (portal->link)
    from.source = from.waypoint.place = beyond.sector->vertices[twin].place,
    from.source_cost = from.danger + fare;
  TRY(reach(floods, who, &from, index, beyond.first + twin, fare));
  Place *landing = place_at(floods, beyond.first + twin);
  if (who == RUNNER && landing->parents[RUNNER] == index) landing->link = portal->link;
  return STEER_OK;
}

static steer_status settle(Floods *floods, int who, uint32_t index) {
  place_at(floods, index)->is_settled[who] = true;
  const Place from = *place_at(floods, index);
  const Block block = *block_at(floods, from.block);
  const uint32_t vertex = index - block.first, *starts = block.sector->starts;
  if (who == RUNNER && !from.is_settled[THREAT] &&
      distance_to_threats(&floods->chase->threats, from.waypoint.place) >= floods->chase->distance)
    return STEER_OK; /* there is nothing more to learn beyond it */
  charge(floods->nav.effort, PLACE_WORK + (starts[vertex + 1] - starts[vertex]) / EDGES_PER_WORK);
  for (const Edge *edge = block.sector->edges + starts[vertex];
       edge < block.sector->edges + starts[vertex + 1]; edge++) {
    if (!place_at(floods, block.first + edge->to)->is_settled[who])
      TRY(reach(floods, who, &from, index, block.first + edge->to, edge->cost));
    else if (who == THREAT)
      note_ridge(floods, index, block.first + edge->to, edge->cost);
  }
  return vertex < block.sector->portal_count ? cross_portal(floods, who, from, index) : STEER_OK;
}

/* Leaves in the finder's `hops` the ways from a start to the places of its block. */
static steer_status join(Floods *floods, steer_vec start, Block *block) {
  Array *hops = &floods->finder->hops;
  uint32_t quad;
  TRY(locate_nearest(&floods->nav, start, &quad));
  TRY(find_block(floods, quad, block));
  hops->count = 0;
  TRY(st_add_hops(floods->nav.world, hops, block->sector));
  return st_join(&floods->nav, block->sector, &(Goal){.point = start}, 0, 0, hops->buffer.data,
                 &floods->finder->outward.open);
}

static steer_status set_out(Floods *floods, int who, const Place *start, Block block) {
  const Hop *hops = floods->finder->hops.buffer.data;
  for (uint32_t i = 0; i < block.sector->count; i++)
    if (hops[i].next & STRAIGHT_THERE) TRY(reach(floods, who, start, NO_SLOT, block.first + i, hops[i].cost));
  return STEER_OK;
}

static steer_status spread(Floods *floods, int who) {
  Array *heap = heap_of(floods);
  for (uint32_t settled = 0; settled < MOST_SETTLED && least_key(heap) < floods->horizon;) {
    const uint32_t index = entries_of(heap)->item;
    remove_entry(heap, NULL, 0);
    if (place_at(floods, index)->is_settled[who]) continue;
    TRY(settle(floods, who, index));
    settled++;
  }
  return STEER_OK;
}

static void offer_source(Place *start, steer_vec source, float source_cost, float rest) {
  if (source_cost + rest >= start->danger * 0.999f) return;
  start->danger = source_cost + rest, start->source = source, start->source_cost = source_cost;
  start->is_settled[THREAT] = true;
}

static steer_status set_out_threat(Floods *floods, uint32_t number) {
  const steer_vec threat = floods->chase->threats.places[number], runner = floods->start.waypoint.place,
                  clear = inexact(st_clear_place(&floods->nav, exact(threat)));
  const Place start = {
      .waypoint.place = clear, .threat = number, .danger = length(minus(clear, threat)), .source = threat};
  Block block;
  if (st_in_sight(floods->nav.walls, exact(clear), exact(runner), 0)) {
    floods->in_sight.places[floods->in_sight.count++] = threat;
    offer_source(&floods->start, threat, 0, length(minus(runner, threat)));
  }
  TRY(join(floods, clear, &block));
  return set_out(floods, THREAT, &start, block);
}

static steer_status set_out_runner(Floods *floods) {
  Place *start = &floods->start;
  Block block;
  TRY(join(floods, start->waypoint.place, &block));
  const Hop *hops = floods->finder->hops.buffer.data;
  for (uint32_t i = 0; i < block.sector->count; i++) {
    const Place *place = place_at(floods, block.first + i);
    if (hops[i].next & STRAIGHT_THERE && place->is_settled[THREAT])
      offer_source(start, place->waypoint.place, place->danger, hops[i].cost);
  }
  start->run = (Approach){.lead = danger_at(floods, start)};
  return set_out(floods, RUNNER, start, block);
}

steer_status st_flood(Floods *floods, steer_vec from) {
  floods->start = unreached((Waypoint){.place = inexact(st_clear_place(&floods->nav, exact(from)))}, NO_SLOT);
  floods->widest_shut = 0;
  floods->in_sight.count = floods->finder->places.count = floods->finder->blocks.count = 0;
  heap_of(floods)->count = 0;
  for (uint32_t i = 0; i < floods->chase->threats.count; i++) TRY(set_out_threat(floods, i));
  TRY(spread(floods, THREAT));
  floods->unexplored = lesser(least_key(heap_of(floods)), 2 * floods->horizon);
  heap_of(floods)->count = 0;
  TRY(set_out_runner(floods));
  return spread(floods, RUNNER);
}

/* It is traced backward, and then turned round. */
steer_status st_trace_run(const Floods *floods, const Place *place, steer_vec point) {
  Pathfinder *finder = floods->finder;
  finder->nav = floods->nav;
  clear_route(finder);
  if (has_direction(minus(point, place->waypoint.place))) TRY(add_waypoint(finder, point, zero_vec()));
  for (; place != &floods->start; place = place_before(floods, place)) {
    if (place->link ||
        has_direction(minus(place->waypoint.place, place_before(floods, place)->waypoint.place)))
      TRY(add_waypoint(finder, place->waypoint.place, place->waypoint.outward));
    if (place->link)
      TRY(append(floods->nav.world, &finder->rides, &(Ride){finder->waypoints.count, place->link},
                 sizeof(Ride)));
  }
  TRY(add_waypoint(finder, place->waypoint.place, zero_vec()));
  reverse_waypoints(finder, 0);
  Ride *rides = rides_of(finder);
  for (uint32_t first = 0, last = finder->rides.count; first < last--; first++) {
    const Ride early = rides[last], late = rides[first];
    rides[first] = (Ride){finder->waypoints.count - 1 - early.waypoint, early.end};
    rides[last] = (Ride){finder->waypoints.count - 1 - late.waypoint, late.end};
  }
  waypoints_of(finder)[finder->waypoints.count - 1].outward = zero_vec();
  return STEER_OK;
}
