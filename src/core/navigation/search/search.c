#include "search.h"

#define HURRY 1.2f /* what the distance to the guide counts for, in a hurried search */
#define ROUND_IT 4 /* times the nearest distance to the guide: the way round to its other sides */
#define IS_BLOCK 0x80000000U
enum { STEP_WORK = 3, PORTALS_PER_WORK = 6, VISIT_WORK = 6, GOAL_WORK = 20 };

/* ---- The frontier ---- */

static steer_status add_tolls(Search *search, Sector **sector) {
  Array *copies = &search->copies;
  if (search->copied == copies->count) TRY(append(search->nav.world, copies, &(Buffer){0}, sizeof(Buffer)));
  return st_add_tolls(&search->nav, (Buffer *)copies->buffer.data + search->copied++, sector);
}

static steer_status begin_visit(Search *search, Sector *sector, uint32_t *index) {
  steer_world *world = search->nav.world;
  if (search->nav.tolls && st_has_tolls(&search->nav, sector)) TRY(add_tolls(search, &sector));
  size_t known = search->visit_of_quad.size, visits = (size_t)search->visits.count + 1;
  TRY(st_reserve(world, &search->visit_of_quad, search->nav.graph->quads.count * sizeof(uint32_t)));
  memset((char *)search->visit_of_quad.data + known, 0, search->visit_of_quad.size - known);
  TRY(st_reserve(world, &search->places, visits * sizeof(uint32_t)));
  TRY(st_reserve(world, &search->frontier.buffer, visits * sizeof(HeapEntry)));
  const Visit visit = {sector, sector->serial, sector->quad, search->labels.count, NO_SLOT};
  TRY(extend(world, &search->labels, sizeof(float), 3 * sector->stride + SIDE_BY_SIDE_PORTALS));
  *index = ((uint32_t *)search->visit_of_quad.data)[sector->quad] = search->visits.count;
  ((uint32_t *)search->places.data)[*index] = NO_SLOT;
  const Labels labels = labels_of(search, &visit);
  const float *restrict xs = sector->xs, *restrict ys = sector->ys, weight = search->weight;
  const steer_vec guide = search->guide;
  for (size_t first = 0, stride = sector->stride; first < stride; first += SIDE_BY_SIDE_PORTALS) {
    float bounds[SIDE_BY_SIDE_PORTALS];
    SIDE_BY_SIDE
    for (size_t i = 0; i < SIDE_BY_SIDE_PORTALS; i++)
      bounds[i] = length(minus((steer_vec){xs[first + i], ys[first + i]}, guide)) * weight;
    memcpy(labels.bounds + first, bounds, sizeof bounds);
    for (size_t i = 0; i < SIDE_BY_SIDE_PORTALS; i++) labels.costs[first + i] = FAR;
  }
  if (search->beacon_count) st_lower_bounds(search, sector, labels.bounds);
  search->seen = joined(search->seen, widened(quad_at(search->nav.graph, sector->quad)->box, sector->margin));
  charge(search->nav.effort, VISIT_WORK + search->beacon_count * sector->portal_count / PORTALS_PER_WORK);
  search->widest_shut = greater(search->widest_shut, sector->widest_shut);
  return append(world, &search->visits, &visit, sizeof visit);
}

INLINE steer_status find_visit(Search *search, uint32_t quad, uint32_t *index) {
  Sector *sector;
  *index = visit_to(search, quad);
  if (*index != NO_SLOT &&
      (is_settled_up(&search->nav, visit_at(search, *index)->sector) || is_frozen(search->nav.world)))
    return STEER_OK;
  TRY(st_sector_of(&search->nav, quad, &sector));
  assert(*index == NO_SLOT || visit_at(search, *index)->serial == sector->serial);
  return *index == NO_SLOT ? begin_visit(search, sector, index) : STEER_OK;
}

INLINE float least_sum(const float *restrict a, const float *restrict b, uint32_t count) {
  float lowest[SIDE_BY_SIDE_PORTALS] = {FAR, FAR, FAR, FAR};
  for (size_t first = 0; first < count; first += SIDE_BY_SIDE_PORTALS) {
    SIDE_BY_SIDE
    for (size_t i = 0; i < SIDE_BY_SIDE_PORTALS; i++)
      lowest[i] = lesser(a[first + i] + b[first + i], lowest[i]);
  }
  return lesser(lesser(lowest[0], lowest[1]), lesser(lowest[2], lowest[3]));
}

/* Gives a visit its place in the frontier, by its best open portal. */
INLINE void rank(Search *search, uint32_t index) {
  const Visit *visit = visit_at(search, index);
  const Labels labels = labels_of(search, visit);
  Array *frontier = &search->frontier;
  uint32_t *places = search->places.data, place = places[index];
  const HeapEntry entry = {least_sum(labels.costs, labels.bounds, visit->sector->stride), index};
  if (entry.key >= FAR) {
    if (place != NO_SLOT) remove_entry(frontier, places, place);
  } else if (place == NO_SLOT) {
    push(frontier, places, entry);
  } else if (entry.key < entries_of(frontier)[place].key) {
    sift_up(frontier, places, place, entry);
  } else {
    sift_down(frontier, places, place, entry);
  }
}

static void note_nearness(Search *search, steer_vec place, float key) {
  float distance = length(minus(place, search->guide));
  if (distance < search->nearest) search->nearest = distance, search->enough = key + ROUND_IT * distance;
}

/* Settles the best open portal, and opens those of the sector beyond it. */
static steer_status settle(Search *search, uint32_t watched, bool *changed) {
  const HeapEntry first = *entries_of(&search->frontier);
  const Sector *sector = visit_at(search, first.item)->sector;
  Labels labels = labels_of(search, visit_at(search, first.item));
  uint32_t index = 0, quad, entered;
  while (labels.costs[index] + labels.bounds[index] != first.key) index++;
  assert(index < sector->portal_count);
  float cost = labels.costs[index];
  const Portal *portal = &sector->portals[index];
  if (search->guidance == EXPLORING) note_nearness(search, sector->vertices[index].place, first.key);
  labels.bounds[index] = FAR;
  rank(search, first.item);
  /* But for one that explores, it runs against the way that will be taken. */
  if (portal->link)
    cost += st_fare(&search->nav, search->guidance == EXPLORING ? portal->link : other_end(portal->link));
  if (cost >= FAR) return STEER_OK;
  TRY(quad_beyond(&search->nav, portal, &quad));
  TRY(find_visit(search, quad, &entered));
  const Sector *beyond = visit_at(search, entered)->sector;
  charge(search->nav.effort, STEP_WORK + beyond->stride / PORTALS_PER_WORK);
  labels = labels_of(search, visit_at(search, entered));
  const uint32_t twin =
      portal->serial == beyond->serial ? portal->twin : st_twin_of(search->nav.world, sector, index, beyond);
  if (twin == NO_SLOT || labels.costs[twin] <= cost) return STEER_OK;
  relax_row(labels.costs, labels.parents, beyond->costs + (size_t)twin * beyond->stride, cost, twin,
            beyond->stride);
  labels.bounds[twin] = FAR, labels.parents[twin] = CROSSES | index;
  rank(search, entered);
  *changed |= quad == watched;
  return STEER_OK;
}

/* ---- The goals ---- */

static void await(Search *search, Box box, uint32_t item) {
  float distance = at_least(distance_to_box(box, search->guide) - search->nav.frame.radius, 0);
  float bound =
      lesser(distance * search->weight, st_bound_by_links(search, widened(box, search->nav.frame.radius)));
  if (item + 1 != search->goals.except)
    push(&search->waiting, NULL, (HeapEntry){search->guidance == EXPLORING ? 0 : bound, item});
}

/* So that the first is a goal. */
static void open_blocks(Search *search) {
  const Goals *goals = &search->goals;
  while (search->waiting.count && entries_of(&search->waiting)->item & IS_BLOCK) {
    uint32_t first = (entries_of(&search->waiting)->item ^ IS_BLOCK) * GOALS_IN_BLOCK;
    remove_entry(&search->waiting, NULL, 0);
    for (uint32_t i = first; i < first + GOALS_IN_BLOCK && i < goals->count; i++)
      await(search, goals->entries[i].box, goals->entries[i].number);
  }
}

static bool is_guided(const Search *search) {
  return search->guidance == GUIDED || search->guidance == HURRIED;
}

/* An obstacle that the graph leaves out, as it moves, stands for the place where it is nearest now. */
static uint32_t find_ends(const Search *search, uint32_t number, End *ends) {
  const Navigator *nav = &search->nav;
  Goal goal = search->goals.list[number];
  steer_vec places[MOST_ENDS];
  if (goal.obstacle &&
      tags_of_shape(outline_at(nav->world, STEER_OBSTACLE, goal.obstacle - 1)) & nav->walls.ignores & MOVING)
    goal = (Goal){.point = st_end_at(nav->world, &goal, search->guide, nav->frame.radius)};
  uint32_t count = goal.obstacle ? 1 : st_places_for(nav, goal.point, places);
  for (uint32_t i = 0; i < count; i++) {
    ends[i] = (End){goal.obstacle ? goal : (Goal){.point = places[i]}, number, FAR};
    steer_vec place = st_end_at(nav->world, &ends[i].goal, search->guide, nav->frame.radius);
    if (is_guided(search) && is_within(nav->frame.bounds, exact(place)))
      ends[i].direct = st_passage(nav, search->guide, place);
  }
  return count;
}

typedef struct Seeding {
  Search *search;
  Goal goal;
  uint32_t end;
  Box box;
  float extra; /* from the root's edge to the goal */
} Seeding;

static bool touches_goal(void *context, Box box) { return overlap(box, ((const Seeding *)context)->box); }

static steer_status seed_sector(void *context, Sector *sector) {
  const Seeding *seeding = context;
  Search *search = seeding->search;
  uint32_t index;
  TRY(find_visit(search, sector->quad, &index));
  Visit *visit = visit_at(search, index);
  if (visit->hops == NO_SLOT) {
    visit->hops = search->hops.count;
    TRY(st_add_hops(search->nav.world, &search->hops, sector));
  }
  Hop *hops = hops_of(search, visit);
  TRY(st_join(&search->nav, visit->sector, &seeding->goal, seeding->end, seeding->extra, hops,
              &search->open));
  const Labels labels = labels_of(search, visit);
  for (uint32_t i = 0; i < sector->portal_count; i++)
    if (hops[i].cost < labels.costs[i]) labels.costs[i] = hops[i].cost, labels.parents[i] = SEED;
  rank(search, index);
  return STEER_OK;
}

/* Round the root there is nothing, so a place outside it is joined to its edge. */
static steer_status seed(Search *search, End end) {
  const Navigator *nav = &search->nav;
  Seeding seeding = {search, end.goal, search->ends.count,
                     widened(st_box_of_goal(nav->world, &end.goal), nav->frame.radius), 0};
  TRY(append(nav->world, &search->ends, &end, sizeof end));
  float distance =
      length(minus(st_end_at(nav->world, &end.goal, search->guide, nav->frame.radius), search->guide));
  if (end.direct <=
      lesser(distance * st_least_cost(nav->walls), st_bound_by_links(search, seeding.box)) * (1 + 1e-6f))
    return STEER_OK; /* no other way can be cheaper */
  if (end.goal.obstacle) return st_each_sector(nav, &(SectorWalk){touches_goal, seed_sector, &seeding});
  uint32_t quad;
  Sector *sector;
  seeding.goal.point = inexact(brought_into(nav->frame.root, exact(end.goal.point)));
  seeding.extra = length(minus(seeding.goal.point, end.goal.point));
  TRY(locate_nearest(nav, end.goal.point, &quad));
  TRY(st_sector_of(nav, quad, &sector));
  return seed_sector(&seeding, sector);
}

static steer_status take_up_goal(Search *search) {
  End ends[MOST_ENDS];
  uint32_t count = find_ends(search, entries_of(&search->waiting)->item, ends);
  remove_entry(&search->waiting, NULL, 0);
  open_blocks(search);
  charge(search->nav.effort, GOAL_WORK);
  for (uint32_t i = 0; i < count; i++) TRY(seed(search, ends[i]));
  return STEER_OK;
}

/* ---- Steps ---- */

steer_status st_search_step(Search *search, uint32_t watched, bool *changed) {
  Effort *effort = search->nav.effort;
  const Effort before = effort ? *effort : (Effort){0};
  if (must_pause(effort)) return PAUSED;
  assert(search->is_sound && next_key(search) < FAR);
  bool takes_goal = least_key(&search->waiting) <= least_key(&search->frontier);
  search->is_sound = false;
  if (!search->steps) charge(effort, search->setup_work);
  TRY(takes_goal ? take_up_goal(search) : settle(search, watched, changed));
  search->is_sound = true;
  search->steps++;
  if (!is_frozen(search->nav.world)) search->nav.world->graphs->steps++;
  *changed |= takes_goal;
  if (effort) effort->lasting = before.lasting + (effort->work - before.work);
  return STEER_OK;
}

static steer_status begin(Search *search) {
  const Goals *goals = &search->goals;
  search->steps = 0, search->seen = NO_BOX, search->widest_shut = 0, search->nearest = search->enough = FAR;
  search->waiting.count = search->frontier.count = search->ends.count = search->visits.count =
      search->labels.count = search->hops.count = search->setup_work = search->copied = 0;
  TRY(st_light_beacons(search));
  TRY(st_reserve(search->nav.world, &search->waiting.buffer, ((size_t)goals->count + 1) * sizeof(HeapEntry)));
  for (uint32_t i = 0; !goals->blocks && i < goals->count; i++)
    await(search, st_box_of_goal(search->nav.world, &goals->list[i]), i);
  for (uint32_t i = 0; goals->blocks && i * GOALS_IN_BLOCK < goals->count; i++)
    await(search, goals->blocks[i], IS_BLOCK | i);
  open_blocks(search);
  return STEER_OK;
}

static bool same_end(const End *a, const End *b) {
  return a->goal.point.x == b->goal.point.x && a->goal.point.y == b->goal.point.y && a->number == b->number &&
         a->direct == b->direct;
}

static bool still_holds(const Search *search) {
  const Navigator *nav = &search->nav;
  if (search->changes == nav->world->graphs->changes) return true;
  for (uint32_t i = 0; i < search->visits.count; i++) {
    const Visit *visit = visit_at(search, i);
    const Sector *sector = visit->quad < nav->graph->quads.count ? st_built_sector(nav, visit->quad) : NULL;
    if (!sector || sector->serial != visit->serial) return false;
  }
  for (uint32_t first = 0, count; first < search->ends.count; first += count) {
    End ends[MOST_ENDS];
    count = find_ends(search, end_at(search, first)->number, ends);
    for (uint32_t i = 0; i < count; i++)
      if (first + i == search->ends.count || !same_end(&ends[i], end_at(search, first + i))) return false;
  }
  return true;
}

steer_status st_search_resume(Search *search, const Navigator *nav, const Goals *goals, Guidance guidance,
                              steer_vec guide, uint32_t steps) {
  float weight = guidance == UNGUIDED ? 0 : st_least_cost(nav->walls) * (guidance == HURRIED ? HURRY : 1);
  uint64_t key = mixed_in(mixed_with(goals->key, guide), guidance, bits_of(weight));
  key = mixed_in(mixed_in(key, hash_of_view(nav), bits_of(nav->frame.radius)), goals->except, !nav->effort);
  if (guidance != UNGUIDED) key = mixed_in(key, nav->world->links.hash, 0);
  bool is_same = search->is_sound && search->key == key && search->nav.graph == nav->graph && search->steps &&
                 search->steps <= steps,
       changed = false;
  search->nav = *nav, search->nav.effort = NULL, search->is_exact = !nav->effort;
  search->goals = *goals, search->guidance = guidance, search->guide = guide, search->weight = weight,
  search->key = key;
  search->is_sound = false;
  if (!is_same || !still_holds(search)) TRY(begin(search));
  search->is_sound = true, search->changes = nav->world->graphs->changes;
  while (steps != ANY_STEPS && search->steps < steps && next_key(search) < FAR)
    TRY(st_search_step(search, NO_SLOT, &changed));
  search->nav.effort = nav->effort;
  return STEER_OK;
}

void st_search_buffers(Search *search, Buffer *buffers[SEARCH_BUFFERS]) {
  Buffer *own[SEARCH_BUFFERS] = {&search->waiting.buffer, &search->frontier.buffer, &search->ends.buffer,
                                 &search->visits.buffer,  &search->labels.buffer,   &search->hops.buffer,
                                 &search->places,         &search->visit_of_quad,   &search->open};
  memcpy(buffers, own, sizeof own);
}

void st_search_release(steer_world *world, Search *search) {
  Buffer *buffers[SEARCH_BUFFERS];
  st_search_buffers(search, buffers);
  for (int i = 0; i < SEARCH_BUFFERS; i++) st_release(world, buffers[i]);
  for (uint32_t i = 0; i < search->copies.count; i++)
    st_release(world, (Buffer *)search->copies.buffer.data + i);
  st_release(world, &search->copies.buffer);
  *search = (Search){0};
}
