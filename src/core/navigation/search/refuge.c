/* Where to run from a threat. Two floods spread over the graph's vertices: the threat's, and the runner's,
 * which goes on only where it comes first. Of those places the best has the most room to run on: it is far
 * from the threat by the way there, or on the far side of something that the two can chase each other round.
 */
#include "router.h"

#define HORIZON 4.0f    /* times the distance asked for: a way that goes on for so long is no dead end */
#define WIDE_LOOP 2.0f  /* likewise: the way round something that is as good as that */
#define CLOSE_CALL 3.0f /* radii: a lead that it must keep */
#define AHEAD 0.5f      /* a cosine */
/* Against a length of room. */
#define FOR_LEAD 0.5f
#define FOR_COURSE 0.3f /* of the distance, so that it does not dither */
#define FOR_DANGER 16.0f
enum {
  THREAT,
  RUNNER,
  MOST_SETTLED = 500,
  LOOKOUTS = 4,
  RAYS = 16,
  PLACE_WORK = 3,
  EDGES_PER_WORK = 5,
  RAY_WORK = 24
};

/* A vertex, as each of the two floods finds it. */
typedef struct Place {
  Waypoint waypoint;
  uint32_t block, parent; /* the second is on the threat's way there; NO_SLOT for its start */
  float costs[2];
  steer_vec source;  /* the last place before it on that way, and... */
  float source_cost; /* ...the threat's cost to that */
  steer_vec course;  /* that the runner sets out on */
  float lead;        /* the least that the runner has on its way there */
  float loop;        /* the length round what it is behind, or 0 */
  bool is_settled[2];
} Place;

/* The places of a sector. */
typedef struct Block {
  Sector *sector;
  uint32_t first;
} Block;

typedef struct Flood {
  Pathfinder *finder;
  Navigator nav;
  Chase chase;
  float odds, horizon;
  float beyond; /* below the threat's cost to where its flood did not come */
  Spot best;
} Flood;

static Place *place_at(const Flood *flood, uint32_t index) {
  return (Place *)flood->finder->places.buffer.data + index;
}
static Block *block_at(const Flood *flood, uint32_t index) {
  return (Block *)flood->finder->blocks.buffer.data + index;
}
static Array *heap_of(const Flood *flood) { return &flood->finder->spots; }

static steer_status find_block(Flood *flood, uint32_t quad, Block *block) {
  Array *blocks = &flood->finder->blocks, *places = &flood->finder->places;
  uint32_t index = 0;
  while (index < blocks->count && block_at(flood, index)->sector->quad != quad) index++;
  if (index == blocks->count) {
    if (must_pause(flood->nav.effort)) return PAUSED;
    TRY(st_sector_of(&flood->nav, quad, &block->sector));
    block->first = places->count;
    TRY(extend(flood->nav.world, places, sizeof(Place), block->sector->count));
    for (uint32_t i = 0; i < block->sector->count; i++)
      *place_at(flood, block->first + i) =
          (Place){{block->sector->vertices[i].place, block->sector->vertices[i].outward},
                  index,
                  NO_SLOT,
                  .costs = {FAR, FAR}};
    TRY(append(flood->nav.world, blocks, block, sizeof *block));
  }
  *block = *block_at(flood, index);
  return STEER_OK;
}

static float threat_cost(const Flood *flood, const Place *place) {
  return lesser(place->costs[THREAT], flood->beyond);
}

/* The least lead on a straight way from a place, if the threat comes by way of that place's source. */
static float lead_along(const Flood *flood, const Place *from, steer_vec to) {
  const steer_vec nearest =
      inexact(nearest_on_segment(exact(from->waypoint.place), exact(to), exact(from->source)));
  if (!from->is_settled[THREAT]) return from->lead;
  return lesser(from->lead,
                from->source_cost + length(minus(nearest, from->source)) -
                    flood->odds * (from->costs[RUNNER] + length(minus(nearest, from->waypoint.place))));
}

static steer_status reach(Flood *flood, int who, const Place *from, uint32_t from_index, uint32_t to,
                          float step) {
  Place *place = place_at(flood, to);
  const float cost = from->costs[who] + step;
  const steer_vec way = minus(place->waypoint.place, from->waypoint.place);
  if (cost >= place->costs[who]) return STEER_OK;
  place->costs[who] = cost;
  if (who == THREAT) {
    place->parent = from_index;
    place->source = has_direction(way) ? from->waypoint.place : from->source;
    place->source_cost = has_direction(way) ? from->costs[THREAT] : from->source_cost;
  } else {
    place->course = has_direction(from->course) ? from->course : unit(way);
    place->lead = lesser(lead_along(flood, from, place->waypoint.place),
                         threat_cost(flood, place) - flood->odds * cost);
  }
  TRY(st_reserve(flood->nav.world, &heap_of(flood)->buffer,
                 ((size_t)heap_of(flood)->count + 1) * sizeof(HeapEntry)));
  push(heap_of(flood), NULL, (HeapEntry){cost, to});
  return STEER_OK;
}

/* Whether a taut way that has come to a place may go on to another. */
static bool goes_on(const Place *place, const Place *to) {
  return is_held(place->source, place->waypoint, to->waypoint.place) ||
         dot(unit(minus(place->waypoint.place, place->source)),
             unit(minus(to->waypoint.place, place->waypoint.place))) > AHEAD;
}

/* Where two taut ways meet head on, they have gone round something from where they parted. */
static void note_loop(const Flood *flood, uint32_t a, uint32_t b, float gap) {
  Place *ends[] = {place_at(flood, a), place_at(flood, b)};
  if (!goes_on(ends[0], ends[1]) || !goes_on(ends[1], ends[0])) return;
  while (a != b && a != NO_SLOT && b != NO_SLOT) {
    uint32_t *later = place_at(flood, a)->costs[THREAT] >= place_at(flood, b)->costs[THREAT] ? &a : &b;
    *later = place_at(flood, *later)->parent;
  }
  const float loop = ends[0]->costs[THREAT] + ends[1]->costs[THREAT] + gap -
                     (a == b && a != NO_SLOT ? 2 * place_at(flood, a)->costs[THREAT] : 0);
  for (int i = 0; i < 2; i++) ends[i]->loop = greater(ends[i]->loop, loop);
}

static steer_status cross_portal(Flood *flood, int who, Place from, uint32_t index) {
  const Block own = *block_at(flood, from.block);
  const Portal *portal = &own.sector->portals[index - own.first];
  Navigator nav = flood->nav;
  uint32_t quad;
  Block beyond;
  if (who == THREAT) nav.keys = UINT32_MAX, nav.landed_at = 0; /* for all that it knows */
  const float fare = portal->link ? st_fare(&nav, portal->link) : 0;
  if (fare >= FAR) return STEER_OK;
  TRY(quad_beyond(&nav, portal, &quad));
  TRY(find_block(flood, quad, &beyond));
  const uint32_t twin = st_twin_of(nav.world, own.sector, index - own.first, beyond.sector);
  if (twin == NO_SLOT) return STEER_OK;
  if (portal->link)
    from.source = from.waypoint.place = beyond.sector->vertices[twin].place,
    from.source_cost = from.costs[THREAT] + fare;
  return reach(flood, who, &from, index, beyond.first + twin, fare);
}

static steer_status settle(Flood *flood, int who, uint32_t index) {
  place_at(flood, index)->is_settled[who] = true;
  const Place from = *place_at(flood, index);
  const Block block = *block_at(flood, from.block);
  const uint32_t vertex = index - block.first, *starts = block.sector->starts;
  charge(flood->nav.effort, PLACE_WORK + (starts[vertex + 1] - starts[vertex]) / EDGES_PER_WORK);
  if (who == RUNNER && from.lead < 0) return STEER_OK;
  for (const Edge *edge = block.sector->edges + starts[vertex];
       edge < block.sector->edges + starts[vertex + 1]; edge++) {
    if (!place_at(flood, block.first + edge->to)->is_settled[who])
      TRY(reach(flood, who, &from, index, block.first + edge->to, edge->cost));
    else if (who == THREAT)
      note_loop(flood, index, block.first + edge->to, edge->cost);
  }
  return vertex < block.sector->portal_count ? cross_portal(flood, who, from, index) : STEER_OK;
}

/* Leaves in the finder's `hops` the ways from the start to the places of its block. */
static steer_status join_start(Flood *flood, steer_vec start, Block *block) {
  Array *hops = &flood->finder->hops;
  uint32_t quad;
  TRY(locate_nearest(&flood->nav, start, &quad));
  TRY(find_block(flood, quad, block));
  hops->count = 0;
  TRY(st_add_hops(flood->nav.world, hops, block->sector));
  return st_join(&flood->nav, block->sector, &(Goal){.point = start}, 0, 0, hops->buffer.data,
                 &flood->finder->outward.open);
}

/* Learns how the threat would come to the runner's start. */
static void meet_threat(const Flood *flood, Block block, const Place *threat, Place *start) {
  const Hop *hops = flood->finder->hops.buffer.data;
  start->costs[THREAT] = st_passage(&flood->nav, threat->waypoint.place, start->waypoint.place);
  start->source = threat->waypoint.place;
  for (uint32_t i = 0; i < block.sector->count; i++) {
    const Place *place = place_at(flood, block.first + i);
    if (hops[i].next & STRAIGHT_THERE && place->costs[THREAT] + hops[i].cost < start->costs[THREAT] * 0.999f)
      start->costs[THREAT] = place->costs[THREAT] + hops[i].cost, start->source = place->waypoint.place,
      start->source_cost = place->costs[THREAT];
  }
  start->is_settled[THREAT] = start->costs[THREAT] < FAR, start->lead = threat_cost(flood, start);
}

static steer_status spread(Flood *flood, int who, const Place *threat, Place *start) {
  Array *heap = heap_of(flood);
  Block block;
  TRY(join_start(flood, start->waypoint.place, &block));
  if (who == RUNNER) meet_threat(flood, block, threat, start);
  heap->count = 0;
  for (uint32_t i = 0; i < block.sector->count; i++) {
    const Hop hop = ((const Hop *)flood->finder->hops.buffer.data)[i];
    if (hop.next & STRAIGHT_THERE) TRY(reach(flood, who, start, NO_SLOT, block.first + i, hop.cost));
  }
  for (uint32_t settled = 0; settled < MOST_SETTLED && least_key(heap) < flood->horizon;) {
    const uint32_t index = entries_of(heap)->item;
    remove_entry(heap, NULL, 0);
    if (place_at(flood, index)->is_settled[who]) continue;
    TRY(settle(flood, who, index));
    settled++;
  }
  if (who == THREAT) flood->beyond = lesser(least_key(heap), 2 * flood->horizon);
  return STEER_OK;
}

/* The lower the better, as for any Spot. */
static float score_of(const Flood *flood, steer_vec point, float room, float lead, steer_vec course) {
  const Chase *chase = &flood->chase;
  const float apart = length(minus(point, chase->threat)),
              enough = chase->odds > 0 ? chase->distance : 2 * flood->horizon;
  return FOR_DANGER * at_least(CLOSE_CALL * chase->size - lead, 0) - lesser(room, flood->horizon) -
         FOR_LEAD * lesser(lead, chase->distance) - (apart >= chase->distance ? enough : FOR_LEAD * apart) -
         FOR_COURSE * chase->distance * dot(course, chase->course);
}

static float room_round(const Flood *flood, const Place *place) {
  return flood->horizon * at_most(place->loop / (WIDE_LOOP * flood->chase.distance), 1);
}

static float consider(Flood *flood, steer_vec point, float room, float lead, steer_vec course) {
  const Spot spot = {score_of(flood, point, room, lead, course), point};
  if (is_better_spot(&spot, &flood->best)) flood->best = spot;
  return spot.score;
}

/* An estimate, for a point in sight of a place. */
static float threat_cost_to(const Flood *flood, const Place *place, steer_vec point) {
  const steer_vec way = minus(point, place->source);
  if (!place->is_settled[THREAT]) return flood->beyond + length(minus(point, place->waypoint.place));
  if (dot(way, minus(place->waypoint.place, place->source)) >= 0) return place->source_cost + length(way);
  return greater(place->source_cost - length(way), length(minus(point, flood->chase.threat)));
}

/* Open ground and the ends of passages have no vertices. */
static void look_round(Flood *flood, const Place *place) {
  const Navigator *nav = &flood->nav;
  const steer_vec from = place->waypoint.place,
                  first = unit_or(minus(from, place->source), (steer_vec){1, 0});
  for (int ray = 0; ray < RAYS; ray++) {
    const steer_vec way = turned(first, direction_of_turns((float)ray / RAYS));
    const Touch wall =
        st_blocker(nav->walls, exact(from), exact(way), (double)flood->horizon, (double)nav->frame.girth);
    const float free = wall.hit ? (float)wall.distance - nav->frame.radius : flood->horizon;
    charge(nav->effort, RAY_WORK);
    for (int share = 1; share <= 4 && free > 0; share *= 2) {
      const steer_vec to = plus_scaled(from, way, free / (float)share);
      if (!is_within(nav->frame.bounds, exact(to)) && wall.hit) continue;
      const steer_vec point = inexact(brought_into(st_bounds_for(nav->world, nav->frame.radius), exact(to)));
      const float run = length(minus(point, from)), cost = threat_cost_to(flood, place, point);
      consider(flood, point, greater(cost, room_round(flood, place) - 2 * run),
               lesser(lead_along(flood, place, point), cost - flood->odds * (place->costs[RUNNER] + run)),
               has_direction(place->course) ? place->course : unit(minus(point, from)));
    }
  }
}

static void choose(Flood *flood, const Place *start) {
  Spot lookouts[LOOKOUTS];
  uint32_t places[LOOKOUTS] = {0}, count = 0;
  consider(flood, start->waypoint.place, threat_cost(flood, start), start->lead, zero_vec());
  for (uint32_t index = 0; index < flood->finder->places.count; index++) {
    const Place *place = place_at(flood, index);
    if (!place->is_settled[RUNNER]) continue;
    const Spot spot = {consider(flood, place->waypoint.place,
                                greater(threat_cost(flood, place), room_round(flood, place)), place->lead,
                                place->course),
                       place->waypoint.place};
    if (count == LOOKOUTS && !is_better_spot(&spot, &lookouts[count - 1])) continue;
    uint32_t rank = count < LOOKOUTS ? count++ : count - 1;
    for (; rank && is_better_spot(&spot, &lookouts[rank - 1]); rank--)
      lookouts[rank] = lookouts[rank - 1], places[rank] = places[rank - 1];
    lookouts[rank] = spot, places[rank] = index;
  }
  look_round(flood, start);
  for (uint32_t i = 0; i < count; i++) look_round(flood, place_at(flood, places[i]));
}

steer_status st_find_refuge(steer_world *world, Pathfinder *finder, Request request, Chase chase,
                            Answer *answer) {
  Flood flood = {finder,
                 .chase = chase,
                 .odds = chase.odds > 0 ? clamp(chase.odds, 0.5f, 1) : 0.5f,
                 .horizon = HORIZON * chase.distance,
                 .beyond = FAR,
                 .best.score = FAR};
  *answer = (Answer){0};
  TRY(st_first_navigator(world, &request, &flood.nav));
  Place threat = {.waypoint.place = inexact(st_clear_place(&flood.nav, exact(chase.threat)))},
        start = {.waypoint.place = inexact(st_clear_place(&flood.nav, exact(request.from)))};
  threat.source = threat.waypoint.place;
  finder->places.count = finder->blocks.count = 0;
  TRY(spread(&flood, THREAT, NULL, &threat));
  TRY(spread(&flood, RUNNER, &threat, &start));
  choose(&flood, &start);
  return st_find_any(world, finder, request, &(Goal){.point = clamp_vec(flood.best.place, STEER_MAX_VALUE)},
                     1, answer);
}
