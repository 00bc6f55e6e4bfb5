#include "motion.h"

enum {
  SURVEY_GRAIN = 4096,
  SEARCH_GRAIN = 512,
  NEGOTIATE_GRAIN = 256,
  SORTED_TOGETHER = 512, /* movers: with their neighbors they fit the cache */
  CACHE_LINE = 64
};

/* Narrows `solid` from all the movers of the update. Returns the least and the most of their reaches. */
static Interval survey_solid(Contacts *contacts, float *reaches) {
  steer_world *world = contacts->world;
  const Slots movers = contacts->solid;
  const int parts = st_parts(&world->jobs, movers.count, SURVEY_GRAIN);
  Reaches by_part[MAX_PARTS];
  Survey survey = {world, contacts->dt, movers.slots, contacts->entrants, reaches, by_part};
  st_parallel(&world->jobs, kernels_for(world, movers.count)->motion->survey, &survey, movers.count, parts);
  const Reaches all = st_join_reaches(by_part, parts);
  if (all.without) {
    uint32_t *solid = world->scratch[SCRATCH_SOLID].data, count = 0;
    for (uint32_t i = 0; i < movers.count; i++) {
      const float reach = reaches[count] = reaches[i];
      solid[count] = movers.slots[i], count += reach >= 0;
    }
    contacts->solid = (Slots){solid, count};
  }
  return all.extent;
}

static steer_status list_for_bucket(Contacts *contacts, Slots movers, float reach) {
  steer_world *world = contacts->world;
  TRY(st_prepare_search(world, contacts->source, reach + contacts->padding, NEEDS_BODIES, &movers,
                        &contacts->grid, &contacts->stale));
  contacts->slots = movers.slots;
  memcpy(contacts->by_place + contacts->placed, movers.slots, movers.count * sizeof(uint32_t));
  contacts->placed += movers.count;
  const MotionKernel *kernel = kernels_for(world, movers.count)->motion;
  st_parallel(&world->jobs, kernel->list_touches, contacts, movers.count,
              contacts->stale ? 1 : st_parts(&world->jobs, movers.count, SEARCH_GRAIN));
  return STEER_OK;
}

static steer_status list_touches(Contacts *contacts, const float *reaches, Interval extent) {
  steer_world *world = contacts->world;
  for (int size_class = 0; size_class < st_classes_to_search(world, true); size_class++) {
    st_narrow_to_class(world, true, size_class, &contacts->source, &contacts->padding);
    contacts->placed = 0;
    bool even = !is_uneven(extent, contacts->padding);
    if (even) TRY(list_for_bucket(contacts, contacts->solid, extent.most));
    for (float longest = extent.most; !even && longest >= 0;) {
      Slots movers;
      float reach = longest;
      TRY(st_take_bucket(world, contacts->solid, reaches, contacts->padding, &longest, &movers));
      TRY(list_for_bucket(contacts, movers, reach));
    }
  }
  return STEER_OK;
}

static bool is_at_rest(const steer_world *world, uint32_t slot) {
  const Mover *mover = mover_at(world, slot);
  const CrowdState *state = crowd_at(world, slot);
  return (mover->flags & (ARRIVED | ARRIVING | IN_CROWD)) == (ARRIVED | ARRIVING | IN_CROWD) &&
         !has_direction(mover->velocity) && !has_direction(mover->force) && state->ripple == 0 &&
         !state->claim.ticket && !(state->role & SQUEEZED);
}

/* Nothing can happen to one who rests among as many as before, if they rest too, and none is too close. */
static bool is_asleep(const Contacts *contacts, uint32_t slot) {
  const steer_world *world = contacts->world;
  const uint32_t *others = contacts->touches[slot].others, count = contacts->entrants[slot].count;
  const Mover *mover = mover_at(world, slot);
  bool asleep = is_at_rest(world, slot) && crowd_at(world, slot)->touches == count;
  for (uint32_t k = 0; asleep && k < count; k++) {
    const Mover *other = mover_at(world, others[k]);
    steer_vec offset = offset_between(world, mover->position, other->position);
    float least = (mover->radius + other->radius) * (1 - 2 * SLOP);
    asleep = dot(offset, offset) > least * least && is_at_rest(world, others[k]);
  }
  return asleep;
}

/* By how many they touch, and otherwise in their order. */
static void sort_by_count(const Entrant *entrants, Slots movers, uint32_t *sorted) {
  uint32_t starts[MAX_TOUCHES + 2] = {0};
  for (uint32_t i = 0; i < movers.count; i++) starts[entrants[movers.slots[i]].count + 1]++;
  for (int k = 0; k < MAX_TOUCHES; k++) starts[k + 1] += starts[k];
  for (uint32_t i = 0; i < movers.count; i++)
    sorted[starts[entrants[movers.slots[i]].count]++] = movers.slots[i];
}

/* Those who touch any and are awake. The lanes of a batch then have equal work, and lie near each other. */
static Slots sort_touching(const Contacts *contacts, uint32_t *sorted) {
  uint32_t *awake = contacts->by_place, count = 0;
  for (uint32_t i = 0; i < contacts->solid.count; i++) {
    const uint32_t slot = awake[count] = awake[i];
    const Entrant *entrant = &contacts->entrants[slot];
    count += (entrant->count | (entrant->flags & (IN_CROWD | SETTLED))) != 0;
    if (entrant->flags & ARRIVED) count -= is_asleep(contacts, slot); /* which is IN_CROWD, so was counted */
  }
  for (uint32_t first = 0; first < count; first += SORTED_TOGETHER)
    sort_by_count(contacts->entrants,
                  (Slots){awake + first, count - first < SORTED_TOGETHER ? count - first : SORTED_TOGETHER},
                  sorted + first);
  return (Slots){sorted, count};
}

/* The most that any in a block touches, which is its last one's count. */
static uint32_t rows_of(const Contacts *contacts, uint32_t block) {
  const uint32_t end = (block + 1) * contacts->kernel->lanes, count = contacts->touching.count;
  return contacts->entrants[contacts->touching.slots[(end < count ? end : count) - 1]].count;
}

static size_t in_whole_lines(size_t size) { return (size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE; }

/* For what comes after the listing. */
static steer_status reserve_blocks(Contacts *contacts) {
  steer_world *world = contacts->world;
  const MotionKernel *kernel = contacts->kernel = kernels_for(world, contacts->touching.count)->motion;
  const uint32_t blocks = contacts->block_count =
      (contacts->touching.count + kernel->lanes - 1) / kernel->lanes;
  size_t rows = 0, places = (size_t)blocks * kernel->lanes;
  if (!blocks) return STEER_OK;
  for (uint32_t block = 0; block < blocks; block++) rows += rows_of(contacts, block);
  const size_t steps_size = in_whole_lines(places * sizeof(steer_vec) + QUAD_SIZE),
               at_constraints = in_whole_lines(blocks * kernel->block_size),
               at_outcomes = at_constraints + in_whole_lines(rows * kernel->constraint_size),
               at_steps = at_outcomes + in_whole_lines(places * sizeof(Outcome)),
               at_statuses = at_steps + 2 * steps_size;
  TRY(st_reserve(world, &world->scratch[SCRATCH_SOLVER], at_statuses + blocks * sizeof(BlockStatus)));
  char *room = contacts->blocks = world->scratch[SCRATCH_SOLVER].data;
  contacts->constraints = room + at_constraints, contacts->outcomes = (void *)(room + at_outcomes);
  contacts->steps = (void *)(room + at_steps), contacts->next_steps = (void *)(room + at_steps + steps_size);
  contacts->statuses = (void *)(room + at_statuses);
  for (uint32_t block = 0, first = 0; block < blocks; first += contacts->statuses[block++].rows)
    contacts->statuses[block] = (BlockStatus){first, rows_of(contacts, block), 0, 0};
  return STEER_OK;
}

steer_status st_list_contacts(steer_world *world, Slots movers, float dt, bool track, Contacts *contacts) {
  if (!track) st_index_drop(world); /* so that the contacts' grid takes over the others' memory */
  Buffer *scratch = world->scratch;
  const uint32_t used = world->pools[STEER_MOVER].used;
  TRY(st_reserve_intents(world, used));
  TRY(st_reserve(world, &world->crowd, used * sizeof(CrowdState)));
  TRY(st_reserve(world, &scratch[SCRATCH_ENTRANTS], used * sizeof(Entrant)));
  TRY(st_reserve(world, &scratch[SCRATCH_TOUCHES], used * sizeof(Touches)));
  TRY(st_reserve(world, &scratch[SCRATCH_SOLID], movers.count * (2 * sizeof(uint32_t))));
  TRY(st_reserve(world, &scratch[SCRATCH_REACH], (movers.count + MOST_LANES) * sizeof(float)));
  *contacts = (Contacts){world,
                         dt,
                         track,
                         movers,
                         .entrants = scratch[SCRATCH_ENTRANTS].data,
                         .touches = scratch[SCRATCH_TOUCHES].data,
                         .by_place = (uint32_t *)scratch[SCRATCH_SOLID].data + movers.count};
  const Interval extent = survey_solid(contacts, scratch[SCRATCH_REACH].data);
  if (contacts->solid.count && world->index->sizes.solids > 1)
    TRY(list_touches(contacts, scratch[SCRATCH_REACH].data, extent));
  else
    memcpy(contacts->by_place, contacts->solid.slots, contacts->solid.count * sizeof(uint32_t));
  contacts->touching = sort_touching(contacts, scratch[SCRATCH_REACH].data);
  return reserve_blocks(contacts);
}

static void enter_part(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i++) {
    const uint32_t slot = contacts->touching.slots[i];
    mover_at(contacts->world, slot)->flags |= IN_PLAY, contacts->entrants[slot].place = i;
  }
}

typedef struct Commit {
  const Contacts *contacts;
  bool wants_tickets[MAX_PARTS];
} Commit;

/* Once no neighbor reads the old state. */
static void commit_part(void *context, Part part) {
  Commit *commit = context;
  const Contacts *contacts = commit->contacts;
  uint32_t verdicts = 0;
  for (uint32_t i = part.begin; i < part.end; i++) {
    const uint32_t slot = contacts->touching.slots[i], verdict = contacts->outcomes[i].verdict;
    const CrowdState *next = &contacts->outcomes[i].state;
    uint32_t *flags = &mover_at(contacts->world, slot)->flags;
    assert(!(next->role & INHERITS) || next->claim.ticket);
    assert(!(next->role & YIELDS) || next->role & INHERITS);
    assert(!(verdict & TAKES_TICKET) || !next->ticket);
    *crowd_at(contacts->world, slot) = *next;
    contacts->entrants[slot].verdict = verdict;
    const bool stays = (next->touches | next->ticket | (verdict & TAKES_TICKET) | (next->detour != 0)) != 0;
    const uint32_t lost =
        IN_CROWD | (*flags & SETTLED ? ARRIVED | SETTLED : 0) | (verdict & OVERRIDDEN ? HALTING : 0);
    *flags = (*flags & ~lost) | (verdict & SETTLES ? ARRIVED | SETTLED : 0) | (stays ? IN_CROWD : 0);
    verdicts |= verdict;
  }
  commit->wants_tickets[part.index] = verdicts & TAKES_TICKET;
}

/* In an order that depends on no grid: first to those who touch fewest. */
static void give_tickets(const Contacts *contacts) {
  steer_world *world = contacts->world;
  uint32_t *takers = world->scratch[SCRATCH_SOLID].data, *sorted = contacts->by_place, count = 0;
  for (uint32_t i = 0; i < contacts->solid.count; i++)
    if (contacts->entrants[contacts->solid.slots[i]].verdict & TAKES_TICKET)
      takers[count++] = contacts->solid.slots[i];
  sort_by_count(contacts->entrants, (Slots){takers, count}, sorted);
  for (uint32_t i = 0; i < count; i++) {
    CrowdState *state = crowd_at(world, sorted[i]);
    state->ticket = world->tickets += 1U + (world->tickets == UINT32_MAX);
    if (!(state->role & INHERITS)) state->claim.hops = 0;
  }
}

void st_negotiate(Contacts *contacts) {
  steer_world *world = contacts->world;
  const uint32_t count = contacts->touching.count;
  if (!world->has_crowd) memset(world->crowd.data, 0, world->crowd.size);
  world->has_crowd = true;
  if (!count) return;
  const int parts = st_parts(&world->jobs, count, NEGOTIATE_GRAIN);
  Commit commit;
  commit.contacts = contacts;
  st_parallel(&world->jobs, enter_part, contacts, count, parts);
  st_parallel(&world->jobs, contacts->kernel->negotiate, contacts, contacts->block_count, parts);
  st_parallel(&world->jobs, commit_part, &commit, count, parts);
  if (memchr(commit.wants_tickets, true, (size_t)parts)) give_tickets(contacts);
}
