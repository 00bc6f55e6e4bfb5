/* Links carry movers. One gets on when the intent of its mix is that link, it is at the end, and its turn has
 * come. */
#include "rides.h"
#include "navigation/following/route.h"
#include "neighbors/traits.h"
#include "obstacles/obstacles.h"
#include "steering/vector/vote.h"

/* Seconds that one stays on for want of room to land, as those in its way may never move. */
#define LONGEST_HOLD 5.0f
#define WIDENING 16.0f     /* radii a second, at which it looks farther meanwhile, for a second at a time */
#define CROWDED 0.99f      /* of two radii */
#define TRADES_WITHIN 4.0f /* radii from the end */
enum { SPOKES = 8, RINGS = 3 };

steer_status st_reserve_riders(steer_world *world, Slots movers) {
  return st_reserve(world, &world->scratch[SCRATCH_RIDERS], movers.count * sizeof(Rider));
}

/* It goes to the one who has waited longest, whichever end that is at and whichever is updated first. */
static bool has_its_turn(const steer_world *world, Link *link, float waited) {
  const uint32_t tick = world->budget.tick + 1;
  if (link->tick != tick) {
    link->longest_wait[0] = link->tick + 1 == tick ? link->longest_wait[1] : 0;
    link->longest_wait[1] = 0, link->tick = tick;
  }
  return !is_full(link) && waited >= link->longest_wait[0];
}

static void board(steer_world *world, uint32_t slot, uint32_t end) {
  Link *link = link_of(world, end);
  Traits traits = *traits_at(world, slot);
  traits.ride = other_end(end), traits.ride_left = link->time, traits.waited = 0;
  st_set_traits(world, slot, traits);
  st_note_boarding(world, slot, end);
  link->riders++;
}

static void try_to_board(steer_world *world, uint32_t slot, float dt) {
  Traits *traits = traits_at(world, slot);
  const float waited = traits->waited;
  bool is_in_reach = false;
  const uint32_t end =
      mover_at(world, slot)->flags & (AIMING | ARRIVING) && !(mover_at(world, slot)->flags & PINNED)
          ? st_link_at_hand(world, slot, intent_at(world, slot), dt, &is_in_reach)
          : 0;
  traits->waited = 0;
  if (!admits(world, end, traits->tags)) return;
  Batch batch;
  load_batch(&batch, world, &slot, 1);
  if (intent_of(&batch).goal_id == NO_GOAL) return;
  Link *link = link_of(world, end);
  if (link->capacity ? has_its_turn(world, link, waited) : !is_full(link)) {
    if (is_in_reach || waited > 0) board(world, slot, end);
    return;
  }
  traits->waited = at_most(waited + dt, STEER_MAX_VALUE);
  link->longest_wait[1] = greater(link->longest_wait[1], traits->waited);
}

Riders st_board(steer_world *world, Slots movers, float dt) {
  Riders riders = {world->scratch[SCRATCH_RIDERS].data, 0};
  for (const uint32_t *slot = movers.slots; slot < movers.slots + movers.count; slot++) {
    const Mover *mover = mover_at(world, *slot);
    if (!traits_at(world, *slot)->ride && world->has_routes && world->intents.size && dt > 0)
      try_to_board(world, *slot, dt);
    if (traits_at(world, *slot)->ride)
      riders.list[riders.count++] = (Rider){*slot, mover->position, mover->velocity, mover->heading};
  }
  return riders;
}

/* What stands round a place where a rider would land. */
typedef struct Berth {
  const steer_world *world;
  uint32_t rider;
  steer_vec place;
  bool is_taken;
  uint32_t waiter; /* of those as large, who has waited longest to go the other way; or NO_SLOT */
} Berth;

static bool has_waited_longer(const steer_world *world, uint32_t slot, uint32_t other) {
  const float waited = traits_at(world, slot)->waited,
              to_beat = other == NO_SLOT ? 0 : traits_at(world, other)->waited;
  return waited > to_beat || (waited == to_beat && other != NO_SLOT && slot < other);
}

static uint32_t note_others(void *context, const uint32_t *slots, uint32_t count) {
  Berth *berth = context;
  const steer_world *world = berth->world;
  const uint32_t end = traits_at(world, berth->rider)->ride;
  for (uint32_t i = 0; i < count; i++) {
    const Mover *other = mover_at(world, slots[i]);
    const Traits *traits = traits_at(world, slots[i]);
    if (!(other->flags & SOLID) || traits->ride) continue;
    berth->is_taken |= length(offset_between(world, berth->place, other->position)) <
                       CROWDED * (mover_at(world, berth->rider)->radius + other->radius);
    if (other->radius >= CROWDED * mover_at(world, berth->rider)->radius &&
        has_waited_longer(world, slots[i], berth->waiter) && st_is_bound_for_link(world, slots[i], end) &&
        admits(world, end, traits->tags))
      berth->waiter = slots[i];
  }
  return 0;
}

static Berth look_at_berth(steer_world *world, uint32_t slot, steer_vec place) {
  Berth berth = {world, slot, place, false, NO_SLOT};
  const float radius = mover_at(world, slot)->radius;
  Sizes *sizes = &world->index->sizes;
  if (!st_size_classes(sizes)) return berth;
  Query query = {
      .source = {.radii = ANY_SIZE},
      .center = place,
      .range = at_most(greater(TRADES_WITHIN * radius, radius + sizes->classes[0].most), STEER_MAX_VALUE),
      .except = slot};
  /* Short of memory it looks at everyone, which gives the same answer. */
  if (st_stale_grid(world, query.source, query.range, &query.grid) != STEER_OK) query.grid = NULL;
  st_scan(world, &query, note_others, &berth);
  return berth;
}

/* The end itself, or a place beside it that no one stands on. False if all are taken. */
static bool find_berth(steer_world *world, uint32_t slot, steer_vec *place) {
  const Mover *mover = mover_at(world, slot);
  const Walls walls = walls_for(world, *traits_at(world, slot));
  const float held = at_least(-traits_at(world, slot)->ride_left, 0);
  const Point end =
      st_way_out(walls, exact(place_of_end(world, traits_at(world, slot)->ride)), (double)mover->radius);
  *place = st_placed(world, storable(end));
  if (!(mover->flags & SOLID) || !look_at_berth(world, slot, *place).is_taken) return true;
  for (int i = 0; i < (held > 0 ? RINGS : RINGS - 1) * SPOKES; i++) {
    const int ring = 1 + i / SPOKES;
    const float distance =
        mover->radius * ((float)ring + (ring == RINGS ? WIDENING * (held - floorf(held)) : 0));
    const Point beside = step(end, exact(direction_of_turns((float)(i % SPOKES) / SPOKES)), (double)distance);
    if (!st_in_bounds(world, beside, (double)mover->radius) ||
        !st_in_sight(walls, end, beside, (double)mover->radius * 0.99) ||
        look_at_berth(world, slot, st_placed(world, storable(beside))).is_taken)
      continue;
    *place = st_placed(world, storable(beside));
    return true;
  }
  return false;
}

static void move_to(steer_world *world, uint32_t slot, steer_vec place) {
  Mover *mover = mover_at(world, slot);
  const steer_vec from = mover->position;
  mover->position = place;
  mover->flags &= ~(uint32_t)(ARRIVED | SETTLED | IN_CROWD);
  st_index_moved(world, slot, from);
}

static void get_off(steer_world *world, uint32_t slot, steer_vec place) {
  Traits traits = *traits_at(world, slot);
  link_of(world, traits.ride)->riders--, link_of(world, traits.ride)->is_backed_up = false;
  traits.ride = 0, traits.ride_left = 0;
  move_to(world, slot, place);
  st_set_traits(world, slot, traits);
  for (uint32_t n = 0; world->has_routes && n <= world->side_routes; n++)
    if (nth_route(world, slot, n)->marks & ON_LINK) nth_route(world, slot, n)->aim = place;
}

void st_land(steer_world *world, uint32_t slot) {
  steer_vec place;
  find_berth(world, slot, &place);
  get_off(world, slot, place);
}

/* Where a crowd waits to go the other way, one of them makes room by getting on. */
static bool trade_places(steer_world *world, uint32_t slot, steer_vec *place) {
  const uint32_t waiter = look_at_berth(world, slot, *place).waiter;
  if (waiter == NO_SLOT) return false;
  *place = mover_at(world, waiter)->position;
  board(world, waiter, traits_at(world, slot)->ride);
  return true;
}

/* Others see it go at no more than its own speed, however far a lift takes it. */
static void carry(steer_world *world, const Rider *rider, float dt) {
  Mover *mover = mover_at(world, rider->slot);
  Traits *traits = traits_at(world, rider->slot);
  const steer_vec way = minus(place_of_end(world, traits->ride), rider->position);
  steer_vec place = rider->position;
  mover->velocity = traits->ride_left == 0 ? rider->velocity : zero_vec(), mover->heading = rider->heading;
  if (traits->ride_left > 0 && traits->ride_left < FAR) {
    place = plus_scaled(place, way, at_most(dt / traits->ride_left, 1));
    mover->velocity =
        truncated(scaled(way, 1 / at_least(traits->ride_left, STEER_MIN_VALUE)), mover->max_speed);
    mover->heading = unit_or(way, rider->heading);
  }
  move_to(world, rider->slot, st_placed(world, place));
  if (traits->ride_left < FAR) traits->ride_left = at_least(traits->ride_left - dt, -2 * LONGEST_HOLD);
  if (dt == 0 || traits->ride_left >= dt / 2) return;
  if (find_berth(world, rider->slot, &place) || trade_places(world, rider->slot, &place) ||
      traits->ride_left < -LONGEST_HOLD)
    get_off(world, rider->slot, place);
  else
    link_of(world, traits->ride)->is_backed_up = true;
}

void st_carry(steer_world *world, Riders riders, float dt) {
  for (const Rider *rider = riders.list; rider < riders.list + riders.count; rider++) carry(world, rider, dt);
}
