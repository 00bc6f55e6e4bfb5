/* Rations searches by a count of their work, so that no tick stalls and every machine agrees.
 *
 * In each line a mover is served once a round, and a round ends with a tick in which no one was turned away.
 */
#include "traveler.h"

/* For a tick, in portals' worth of time: a share for the world, and one for each mover. */
static const float for_world[URGENCIES] = {6000, 1500}, for_each[URGENCIES] = {2.4f, 0.2f};

enum {
  COUNT_BITS = 7,
  POPULAR = 3,        /* requests for one goal, after which they share a search */
  SHARED_WORK = 1000, /* the price of beginning it, whatever is cached */
  RADIUS_BITS = 19    /* dropped from a float, which leaves 16 steps in an octave */
};

typedef struct OldWay {
  uint32_t slot;
  Way way;
} OldWay;

steer_status st_reserve_journeys(steer_world *world, uint32_t slots) {
  TRY(st_reserve(world, &world->journeys, ((size_t)slots + 1) * sizeof(Journey)));
  return st_reserve(world, &world->ways, ((size_t)slots + 1) * sizeof(Way));
}

steer_status st_begin_journeys(steer_world *world, Checkpoint *checkpoint) {
  *checkpoint = (Checkpoint){world->has_journeys, world->dispatch};
  world->router->old_journeys.count = world->router->old_ways.count = 0;
  TRY(st_obstacles_prepare(world));
  if (world->has_journeys) return STEER_OK;
  TRY(st_reserve_journeys(world, world->pools[STEER_MOVER].used));
  memset(world->journeys.data, 0, world->journeys.size);
  memset(world->ways.data, 0, world->ways.size);
  world->has_journeys = true;
  return STEER_OK;
}

steer_status st_reserve_backups(steer_world *world, uint32_t count, OldJourney **room) {
  Array *old = &world->router->old_journeys;
  TRY(st_reserve(world, &old->buffer, ((size_t)old->count + count) * sizeof(OldJourney)));
  *room = (OldJourney *)old->buffer.data + old->count;
  return STEER_OK;
}

void st_keep_backups(steer_world *world, const OldJourney *backups, uint32_t count) {
  Array *old = &world->router->old_journeys;
  memmove((OldJourney *)old->buffer.data + old->count, backups, count * sizeof *backups);
  old->count += count;
}

steer_status st_back_up(steer_world *world, uint32_t slot) {
  TRY(append(world, &world->router->old_journeys, &(OldJourney){slot, *journey_at(world, slot)},
             sizeof(OldJourney)));
  return append(world, &world->router->old_ways, &(OldWay){slot, *way_at(world, slot)}, sizeof(OldWay));
}

void st_end_journeys(steer_world *world, const Checkpoint *checkpoint, steer_status status) {
  if (status == STEER_OK && (checkpoint->had_journeys || world->router->old_journeys.count)) return;
  for (Array *old = &world->router->old_journeys; old->count;) {
    const OldJourney *last = (const OldJourney *)old->buffer.data + --old->count;
    *journey_at(world, last->slot) = last->journey;
  }
  for (Array *old = &world->router->old_ways; old->count;) {
    const OldWay *last = (const OldWay *)old->buffer.data + --old->count;
    *way_at(world, last->slot) = last->way;
  }
  world->has_journeys = checkpoint->had_journeys;
  world->dispatch = checkpoint->dispatch;
}

static float allowance(const steer_world *world, Urgency urgency) {
  return for_world[urgency] + for_each[urgency] * (float)mover_count(world);
}

void st_earn_searches(steer_world *world, uint32_t movers) {
  Dispatch *dispatch = &world->dispatch;
  if (!world->has_journeys || !movers) return;
  float share = (float)movers / (float)mover_count(world);
  dispatch->progress += share;
  bool ends = dispatch->progress > 0.999f;
  for (Urgency line = 0; line < URGENCIES; line++) {
    dispatch->spent[line] = at_least(dispatch->spent[line] - allowance(world, line) * share, 0);
    dispatch->rounds[line] += ends && !(dispatch->refused >> line & 1U);
  }
  if (ends) dispatch->progress = 0, dispatch->refused = 0;
}

bool st_is_served(steer_world *world, uint32_t slot, const Leg *leg) {
  if (!(leg->marks & (LEG_URGENT | LEG_ROUTINE))) return leg->marks & LEG_AFRESH;
  Dispatch *dispatch = &world->dispatch;
  Urgency urgency = urgency_of(leg);
  bool affordable = dispatch->spent[urgency] < allowance(world, urgency);
  if (!affordable && dispatch->refused >> urgency & 1U) return false;
  /* Where few are updated, rounds are slow to end; but then no one is kept waiting. */
  if (journey_at(world, slot)->served[urgency] == dispatch->rounds[urgency] + 1 &&
      dispatch->spent[urgency] > 0)
    return false;
  dispatch->refused |= (uint32_t)!affordable << urgency;
  return affordable;
}

void st_charge(steer_world *world, Journey *journey, Urgency urgency, uint32_t work) {
  Dispatch *dispatch = &world->dispatch;
  dispatch->spent[urgency] = at_most(dispatch->spent[urgency] + (float)work, STEER_MAX_VALUE);
  journey->served[urgency] = dispatch->rounds[urgency] + 1;
}

float st_survey_radius(steer_world *world, float radius) {
  for (float *known = world->dispatch.radii; radius > 0 && known < world->dispatch.radii + EXACT_RADII;
       known++)
    if (*known == 0 || *known == radius) return *known = radius;
  return from_bits((bits_of(magnitude(radius)) + (1U << RADIUS_BITS) - 1) >> RADIUS_BITS << RADIUS_BITS);
}

WaySearch *st_shared_search(steer_world *world, const Request *request, uint32_t *work) {
  const Goal *goal = request->goals;
  uint32_t hash =
      scrambled(bits_of(goal->point.x) +
                scrambled(bits_of(goal->point.y) + scrambled(bits_of(request->radius) + goal->obstacle +
                                                             scrambled(request->ignores)))) &
      ~(uint32_t)COUNT_BITS;
  uint32_t *recent = world->dispatch.recent, place = 0;
  for (uint32_t i = 0; i < SHARED_SEARCHES; i++) {
    if ((recent[i] & ~(uint32_t)COUNT_BITS) != hash) {
      if ((recent[i] & COUNT_BITS) < (recent[place] & COUNT_BITS)) place = i;
      continue;
    }
    uint32_t count = recent[i] & COUNT_BITS;
    recent[i] += count < COUNT_BITS;
    *work = count == POPULAR ? SHARED_WORK : 0;
    return count >= POPULAR ? &world->router->shared[i] : NULL;
  }
  /* With every place in use, all grow older. */
  for (uint32_t i = 0, least = recent[place] & COUNT_BITS; i < SHARED_SEARCHES; i++) recent[i] -= least;
  recent[place] = hash + 1;
  return NULL;
}
