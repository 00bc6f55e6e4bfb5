#include "motion.h"
#include "standing.h"

enum { SEARCH_GRAIN = 512, PUSH_GRAIN = 256, MOST_ROUNDS = 64, SMALL_CROWD = 256 };
/* A large crowd stops after so many rounds for each mover, unless an overlap is still too deep. */
enum { ROUNDS_FOR_EACH = 4 };
#define TOO_DEEP 0.04f
#define SHALLOW 0.006f /* of two radii: an overlap that can wait for the next tick */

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

steer_status st_list_contacts(steer_world *world, Slots movers, float dt, bool track, Contacts *contacts) {
  if (!track) st_index_drop(world); /* so that the contacts' grid takes over the others' memory */
  Buffer *scratch = world->scratch;
  TRY(st_reserve(world, &scratch[SCRATCH_TOUCHES], world->pools[STEER_MOVER].used * sizeof(Touches)));
  TRY(st_reserve(world, &world->standings, world->pools[STEER_MOVER].used * sizeof(Standing)));
  TRY(st_reserve(world, &scratch[SCRATCH_VERDICTS], movers.count * sizeof(Verdict)));
  TRY(st_reserve(world, &scratch[SCRATCH_SOLID], 3 * sizeof(uint32_t) * (movers.count + 1)));
  TRY(st_reserve(world, &scratch[SCRATCH_REACH], movers.count * sizeof(float)));
  uint32_t *solid = scratch[SCRATCH_SOLID].data, *touching = solid + movers.count + 1;
  float *reaches = scratch[SCRATCH_REACH].data;
  Interval extent = {FAR, 0};
  *contacts = (Contacts){.world = world,
                         .touches = scratch[SCRATCH_TOUCHES].data,
                         .verdicts = scratch[SCRATCH_VERDICTS].data,
                         .room = movers.count + 1,
                         .dt = dt,
                         .track = track,
                         .solid = {solid, 0},
                         .touching = {touching, 0}};
  for (uint32_t i = 0; i < movers.count; i++) {
    const Mover *mover = mover_at(world, movers.slots[i]);
    if ((mover->flags & (SOLID | PINNED)) != SOLID) continue;
    float reach =
        touch_reach(mover->radius, mover->flags, top_speed_of(mover->max_speed, mover->velocity), dt);
    extent = (Interval){lesser(extent.least, reach), greater(extent.most, reach)};
    reaches[contacts->solid.count] = reach;
    solid[contacts->solid.count++] = movers.slots[i];
    contacts->touches[movers.slots[i]].count = 0;
  }
  if (contacts->solid.count && world->index->sizes.solids > 1) TRY(list_touches(contacts, reaches, extent));
  for (uint32_t i = 0; i < contacts->solid.count; i++) {
    touching[contacts->touching.count] = solid[i];
    contacts->touching.count +=
        contacts->touches[solid[i]].count > 0 || mover_at(world, solid[i])->flags & (IN_CROWD | SETTLED);
  }
  return STEER_OK;
}

static int parts_for(const Contacts *contacts, uint32_t count) {
  return contacts->track ? 1 : st_parts(&contacts->world->jobs, count, PUSH_GRAIN);
}

static void for_touching(Contacts *contacts, PartFn *work) {
  contacts->slots = contacts->touching.slots;
  st_parallel(&contacts->world->jobs, work, contacts, contacts->touching.count,
              parts_for(contacts, contacts->touching.count));
}

static void before_move(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i++) {
    contacts->touches[contacts->slots[i]].planned = mover_at(contacts->world, contacts->slots[i])->position;
    contacts->touches[contacts->slots[i]].velocity = mover_at(contacts->world, contacts->slots[i])->velocity;
    st_act_on_role(contacts->world, contacts->slots[i], contacts->dt);
  }
}

void st_begin_contacts(Contacts *contacts) {
  steer_world *world = contacts->world;
  if (!world->has_standings) memset(world->standings.data, 0, world->standings.size);
  world->has_standings = true;
  if (contacts->touching.count) for_touching(contacts, before_move);
}

static void begin_rounds(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i++) {
    Touches *touches = &contacts->touches[contacts->slots[i]];
    Mover *mover = mover_at(contacts->world, contacts->slots[i]);
    mover->force = touches->planned;
    mover->flags |= IN_PLAY;
    touches->planned = mover->position;
    touches->round = 0;
    float fastest2 = dot(mover->velocity, mover->velocity);
    for (uint32_t k = 0; k < touches->count; k++) {
      steer_vec velocity = mover_at(contacts->world, touches->others[k])->velocity;
      fastest2 = greater(fastest2, dot(velocity, velocity));
    }
    touches->fastest = root(fastest2);
  }
}

/* A mover loses the velocity that it could not use. One that is under way is also carried along, but never
 * faster than those round it go, so nothing is flung; an idle one would slide on for ever. */
static void end_rounds(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i++) {
    Mover *mover = mover_at(contacts->world, contacts->slots[i]);
    const Touches *touches = &contacts->touches[contacts->slots[i]];
    steer_vec pushed = offset_between(contacts->world, touches->planned, mover->position), way = unit(pushed);
    float change = at_most(ratio(length(pushed), contacts->dt), STEER_MAX_VALUE),
          lost = lesser(change, at_least(-dot(mover->velocity, way), 0));
    if (mover->flags & WAS(AIMING | ARRIVING) && !(mover->flags & (SETTLED | UNPUSHABLE)))
      lost += (change - lost) * 0.9f;
    if (change > 0)
      mover->velocity = truncated(plus_scaled(mover->velocity, way, lost),
                                  lesser(touches->fastest, top_speed_of(mover->max_speed, mover->velocity)));
    mover->force = zero_vec();
    mover->flags &= ~(uint32_t)IN_PLAY;
  }
}

/* The restless of this round, and those whom they touch. */
static Slots still_at_work(const Contacts *contacts, Slots working, uint32_t *slots) {
  uint32_t count = 0;
  uint8_t next = (uint8_t)(contacts->round + 1);
  for (uint32_t i = 0; i < working.count; i++) {
    const Touches *touches = &contacts->touches[working.slots[i]];
    for (uint32_t k = 0; touches->restless && k <= touches->count; k++) {
      uint32_t slot = k ? touches->others[k - 1] & SLOT_BITS : working.slots[i];
      if (!(mover_at(contacts->world, slot)->flags & IN_PLAY)) continue;
      slots[count] = slot; /* before it is known to count, as a branch would often be mispredicted */
      count += contacts->touches[slot].round != next;
      contacts->touches[slot].round = next;
    }
  }
  for (uint32_t i = 0; i < working.count; i++)
    if (contacts->touches[working.slots[i]].round != next)
      contacts->touches[working.slots[i]].push = zero_vec();
  return (Slots){slots, count};
}

static void run_rounds(Contacts contacts) {
  steer_world *world = contacts.world;
  float deepest[MAX_PARTS];
  Slots working = contacts.touching;
  /* The lists of two rounds take turns in `solid`, whose work is done, and after `touching`. */
  uint32_t *lists[] = {world->scratch[SCRATCH_SOLID].data,
                       (uint32_t *)world->scratch[SCRATCH_SOLID].data + 2 * (size_t)contacts.room};
  int64_t budget = (int64_t)working.count * ROUNDS_FOR_EACH + SMALL_CROWD * MOST_ROUNDS;
  contacts.deepest = deepest;
  for (contacts.round = 0; contacts.round < MOST_ROUNDS; contacts.round++) {
    const MotionKernel *kernel = kernels_for(world, working.count)->motion;
    int parts = parts_for(&contacts, working.count);
    contacts.slots = working.slots;
    st_parallel(&world->jobs, kernel->find_pushes, &contacts, working.count, parts);
    for (int i = 1; i < parts; i++) deepest[0] = greater(deepest[0], deepest[i]);
    if (deepest[0] > 0) st_parallel(&world->jobs, kernel->apply_pushes, &contacts, working.count, parts);
    budget -= working.count;
    if (deepest[0] < SHALLOW || (budget < 0 && deepest[0] < TOO_DEEP)) break;
    working = still_at_work(&contacts, working, lists[working.slots == lists[0]]);
  }
}

void st_resolve_contacts(Contacts *contacts) {
  steer_world *world = contacts->world;
  uint32_t count = contacts->touching.count;
  if (!count) return;
  for_touching(contacts, begin_rounds);
  for_touching(contacts, kernels_for(world, count)->motion->judge);
  for_touching(contacts,
               kernels_for(world, count)->motion->apply_pushes); /* holds back those who would press */
  run_rounds(*contacts);
  for (uint32_t i = 0; contacts->track && i < count; i++)
    st_index_moved(world, contacts->touching.slots[i],
                   contacts->touches[contacts->touching.slots[i]].planned);
  for_touching(contacts, st_update_standings);
  st_close_standings(contacts);
  for_touching(contacts, end_rounds);
  for_touching(contacts, st_settle_packs);
}
