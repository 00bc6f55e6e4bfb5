/* The census of jams. It comes to each mover, and to each jam, once in as many ticks as there can be jams. */
#include "jams.h"

#define LEARNING 0.4f     /* of the way to what one census finds */
#define BACKED_UP 0.5f    /* a backlog at which another gate would be no better */
#define DRAINING 4.0f     /* times its capacity: no more turn from a jam, or all would flock to the next */
#define FROM_GUARDS 8.0f  /* in a tick, who turn from a guard */
#define FEWEST_TURNS 0.3f /* a second, however little comes of them */

/* Each who is in a gate adds to its flux by its own speed. */
static void note_passing(const Follower *follower, uint32_t ahead) {
  const Mover *mover = follower->mover;
  Jams *jams = &follower->world->jams;
  EACH_JAM (number, jams) {
    Jam *jam = &jams->list[number];
    const steer_vec span = minus(jam->gate.b, jam->gate.a), offset = minus(mover->position, jam->gate.middle);
    const float depth = AT_GATE * jam->size;
    if (jam->gate.link || magnitude(dot(offset, span)) >= dot(span, span) / 2 ||
        magnitude(cross(offset, span)) >= depth * length(span))
      continue;
    jam->tally.flux =
        at_most(jam->tally.flux + ratio(magnitude(cross(mover->velocity, unit(span))), 2 * depth), ENDLESS);
    if (number != ahead && !(follower->route->marks & HEEDS_JAMS && shunned_jam(follower) == jam))
      jam->tally.past++, jam->tally.held_up_past += is_held_up(mover);
  }
}

static void note_follower(const Follower *follower, Jam *jam) {
  Route *route = follower->route;
  st_count_in_ring(jam, follower->mover->position);
  jam->tally.count++, jam->tally.bulk = at_most(jam->tally.bulk + bulk_of(follower), ENDLESS);
  jam->tally.held_up += is_held_up(follower->mover) || (follower->traits && follower->traits->waited > 0);
  if (route->marks & HEEDS_JAMS) jam->idle = 0;
  if (jam->turns >= 1 && !(route->marks & WEIGHS_JAM) && st_should_weigh(follower, jam))
    route->marks |= WEIGHS_JAM, jam->turns--;
}

static bool is_packed(const steer_world *world, uint32_t slot) {
  return mover_at(world, slot)->flags & IN_CROWD && crowd_at(world, slot)->role & PACKED;
}

static bool is_under_way(const steer_world *world, uint32_t slot) {
  const Route *route = route_at(world, slot);
  const uint32_t kind = route->subject >> 24;
  return (route->marks & (HAS_ROUTE | ON_LINK)) == HAS_ROUTE && kind != TO_COVER && kind != TO_SAFETY &&
         (route->marks & TO_LINK || !(mover_at(world, slot)->flags & ARRIVED || is_packed(world, slot)));
}

static void count_mover(steer_world *world, uint32_t slot, Tried *tried) {
  const Mover *mover = mover_at(world, slot);
  Jams *jams = &world->jams;
  if (!is_routed(mover) || mover->flags & PINNED || !(mover->flags & SOLID || has_links(world))) return;
  const Follower follower = follower_of(world, slot, 0, &(Order){.kind = TO_POINT});
  const bool goes = is_under_way(world, slot);
  const uint32_t ahead = jams->used && goes ? st_jam_ahead(&follower) : NO_SLOT;
  if (follower.route->marks & HEEDS_JAMS && st_is_clear_of(&follower, shunned_jam(&follower)))
    follower.route->marks &= ~(uint32_t)(HEEDS_JAMS | SHUNNED_JAM);
  if (mover->flags & SOLID && (goes || is_packed(world, slot))) note_passing(&follower, ahead);
  if (ahead != NO_SLOT && (mover->flags & SOLID || jams->list[ahead].gate.link))
    note_follower(&follower, &jams->list[ahead]);
  if (goes) st_look_for_jam(&follower, ahead, tried);
}

static void learn_flow(Jam *jam) {
  const Tally *tally = &jam->tally;
  if (tally->count) jam->capacity = capacity_of_passage(&jam->gate, tally->bulk / (float)tally->count);
  if (tally->held_up)
    jam->share = clamp(jam->share + (tally->flux / jam->capacity - jam->share) * LEARNING,
                       jam->guard ? STEER_MIN_VALUE : LEAST_SHARE, STEER_MAX_VALUE);
  jam->backlog = clamp((jam->backlog + ratio((float)tally->held_up_past, (float)tally->past)) / 2, 0, 1);
}

/* Returns whether it is still one. */
static bool review_jam(const steer_world *world, Jam *jam) {
  st_sum_up_rings(jam);
  if (!jam->gate.link) learn_flow(jam);
  jam->idle = jam->tally.held_up ? 0 : jam->idle + 1, jam->tally = (Tally){.count = 0};
  if (jam->guard) return st_review_guard(world, jam);
  return jam->idle <= LINGERS && (!jam->gate.link || is_an_end(world, jam->gate.link));
}

static void give_out_turns(Jam *jam, float dt) {
  const float most = jam->guard ? FROM_GUARDS : DRAINING * jam->capacity * dt,
              more = greater(most * jam->eagerness, FEWEST_TURNS * dt);
  jam->turns = jam->guard || jam->backlog < BACKED_UP
                   ? at_most(lesser(jam->turns + more, 1 + more * MOST_JAMS / 2), STEER_MAX_VALUE)
                   : 0;
}

void st_take_census(steer_world *world, float dt) {
  Jams *jams = &world->jams;
  const uint32_t turn = world->budget.tick % MOST_JAMS;
  Tried tried = {false, false};
  if (!jams->used && !has_links(world) &&
      !(world->index->sizes.solids && (has_obstacles(world) || world->def.edges == STEER_SOLID)))
    return;
  if (jams->used >> turn & 1U && !review_jam(world, &jams->list[turn]))
    jams->used &= ~(1U << turn), jams->list[turn] = (Jam){0};
  EACH_JAM (number, jams) give_out_turns(&jams->list[number], dt);
  for (uint32_t slot = turn; slot < world->pools[STEER_MOVER].used; slot += MOST_JAMS)
    count_mover(world, slot, &tried);
}
