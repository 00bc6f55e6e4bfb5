#include "motion.h"

enum { SEARCH_GRAIN = 512, NEGOTIATE_GRAIN = 256, CACHE_LINE = 64 };

static steer_status list_for_bucket(Contacts *contacts, Slots movers, float reach) {
  steer_world *world = contacts->world;
  TRY(st_prepare_search(world, contacts->source, reach + contacts->padding, NEEDS_BODIES, &movers,
                        &contacts->grid, &contacts->stale));
  contacts->slots = movers.slots;
  const MotionKernel *kernel = kernels_for(world, movers.count)->motion;
  st_parallel(&world->jobs, kernel->list_touches, contacts, movers.count,
              contacts->stale ? 1 : st_parts(&world->jobs, movers.count, SEARCH_GRAIN));
  return STEER_OK;
}

static steer_status list_touches(Contacts *contacts, const float *reaches, Interval extent) {
  steer_world *world = contacts->world;
  for (int size_class = 0; size_class < st_classes_to_search(world, true); size_class++) {
    st_narrow_to_class(world, true, size_class, &contacts->source, &contacts->padding);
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
  const Touches *touches = &contacts->touches[slot];
  const Mover *mover = mover_at(world, slot);
  bool asleep = is_at_rest(world, slot) && crowd_at(world, slot)->touches == touches->count;
  for (uint32_t k = 0; asleep && k < touches->count; k++) {
    const Mover *other = mover_at(world, touches->others[k]);
    steer_vec offset = offset_between(world, mover->position, other->position);
    float least = (mover->radius + other->radius) * (1 - 2 * SLOP);
    asleep = dot(offset, offset) > least * least && is_at_rest(world, touches->others[k]);
  }
  return asleep;
}

/* Those of the solid ones who touch any and are awake, by how many: then the lanes of a batch have equal
 * work. */
static Slots sort_touching(const Contacts *contacts, uint32_t *solid, uint32_t *sorted) {
  uint32_t count = 0, starts[MAX_TOUCHES + 2] = {0};
  for (uint32_t i = 0; i < contacts->solid.count; i++) {
    uint32_t slot = solid[i], touches = contacts->touches[slot].count;
    if ((touches || mover_at(contacts->world, slot)->flags & (IN_CROWD | SETTLED)) &&
        !is_asleep(contacts, slot))
      solid[count++] = slot, starts[touches + 1]++;
  }
  for (int k = 0; k < MAX_TOUCHES; k++) starts[k + 1] += starts[k];
  for (uint32_t i = 0; i < count; i++) sorted[starts[contacts->touches[solid[i]].count]++] = solid[i];
  return (Slots){sorted, count};
}

/* For what comes after the listing. */
static steer_status reserve_blocks(Contacts *contacts) {
  steer_world *world = contacts->world;
  Buffer *scratch = world->scratch;
  const MotionKernel *kernel = contacts->kernel = kernels_for(world, contacts->touching.count)->motion;
  size_t blocks = contacts->block_count = (contacts->touching.count + kernel->lanes - 1) / kernel->lanes;
  TRY(st_reserve(world, &scratch[SCRATCH_NEXT_STATES], blocks * kernel->lanes * sizeof(CrowdState)));
  TRY(st_reserve(world, &scratch[SCRATCH_BLOCKS], blocks * kernel->block_size + CACHE_LINE));
  TRY(st_reserve(world, &scratch[SCRATCH_STRIDES], (blocks * kernel->lanes + 1) * sizeof(Stride)));
  char *unaligned = scratch[SCRATCH_BLOCKS].data;
  contacts->blocks = (void *)(unaligned + (CACHE_LINE - (uintptr_t)unaligned % CACHE_LINE));
  contacts->next = scratch[SCRATCH_NEXT_STATES].data, contacts->steps = scratch[SCRATCH_STRIDES].data;
  return STEER_OK;
}

steer_status st_list_contacts(steer_world *world, Slots movers, float dt, bool track, Contacts *contacts) {
  if (!track) st_index_drop(world); /* so that the contacts' grid takes over the others' memory */
  Buffer *scratch = world->scratch;
  TRY(st_reserve_intents(world, world->pools[STEER_MOVER].used));
  TRY(st_reserve(world, &world->crowd, world->pools[STEER_MOVER].used * sizeof(CrowdState)));
  TRY(st_reserve(world, &scratch[SCRATCH_TOUCHES], world->pools[STEER_MOVER].used * sizeof(Touches)));
  TRY(st_reserve(world, &scratch[SCRATCH_SOLID], movers.count * sizeof(uint32_t)));
  TRY(st_reserve(world, &scratch[SCRATCH_REACH], movers.count * sizeof(float)));
  uint32_t *slots = scratch[SCRATCH_SOLID].data;
  float *reaches = scratch[SCRATCH_REACH].data;
  Interval extent = {FAR, 0};
  *contacts = (Contacts){world, dt, track, {slots, 0}, .touches = scratch[SCRATCH_TOUCHES].data};
  for (uint32_t i = 0; i < movers.count; i++) {
    const Mover *mover = mover_at(world, movers.slots[i]);
    if ((mover->flags & (SOLID | PINNED)) != SOLID) continue;
    float reach =
        touch_reach(mover->radius, mover->flags, top_speed_of(mover->max_speed, mover->velocity), dt);
    extent = (Interval){lesser(extent.least, reach), greater(extent.most, reach)};
    reaches[contacts->solid.count] = reach;
    slots[contacts->solid.count++] = movers.slots[i];
    contacts->touches[movers.slots[i]].count = 0;
  }
  if (contacts->solid.count && world->index->sizes.solids > 1) TRY(list_touches(contacts, reaches, extent));
  contacts->touching = sort_touching(contacts, slots, scratch[SCRATCH_REACH].data);
  return reserve_blocks(contacts);
}

/* On one thread, once no neighbor reads the old state; so tickets go out in one order. */
static void commit(const Contacts *contacts, uint32_t slot, const CrowdState *next) {
  steer_world *world = contacts->world;
  const Touches *touches = &contacts->touches[slot];
  CrowdState *state = crowd_at(world, slot);
  uint32_t *flags = &mover_at(world, slot)->flags;
  *state = *next;
  state->touches = touches->count;
  assert(!(state->role & INHERITS) || state->claim.ticket);
  assert(!(state->role & YIELDS) || state->role & INHERITS);
  assert(!touches->takes_ticket || !state->ticket);
  if (touches->takes_ticket) state->ticket = world->tickets += 1U + (world->tickets == UINT32_MAX);
  if (touches->takes_ticket && !(state->role & INHERITS)) state->claim.hops = 0;
  if (touches->settles || *flags & SETTLED)
    *flags = (*flags & ~(uint32_t)(ARRIVED | SETTLED)) | (touches->settles ? ARRIVED | SETTLED : 0);
  if (touches->overridden) *flags &= ~(uint32_t)HALTING;
  bool stays = touches->count || state->ticket || state->detour != 0;
  *flags = (*flags & ~(uint32_t)IN_CROWD) | (stays ? IN_CROWD : 0);
}

void st_negotiate(Contacts *contacts) {
  steer_world *world = contacts->world;
  Slots touching = contacts->touching;
  if (!world->has_crowd) memset(world->crowd.data, 0, world->crowd.size);
  world->has_crowd = true;
  if (!touching.count) return;
  for (uint32_t i = 0; i < touching.count; i++)
    mover_at(world, touching.slots[i])->flags |= IN_PLAY, contacts->touches[touching.slots[i]].place = i;
  st_parallel(&world->jobs, contacts->kernel->negotiate, contacts, contacts->block_count,
              st_parts(&world->jobs, touching.count, NEGOTIATE_GRAIN));
  for (uint32_t i = 0; i < touching.count; i++) commit(contacts, touching.slots[i], &contacts->next[i]);
}
