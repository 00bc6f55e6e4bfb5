/* The census of jams. It comes to each mover, and to each jam, once in as many ticks as there can be jams. */
#include "jams.h"

#define HELD_UP 0.3f   /* of max_speed */
#define AT_GATE 4.0f   /* radii: those so near show its flow, and two gates so near are one */
#define FARTHEST 16.0f /* radii from a corner, of one who is held up by it */
#define PACKING 0.4f   /* the capacity of a gate, against bodies that pass side by side at full speed */
#define LEAST_SHARE 0.3f
#define LEARNING 0.2f     /* of the way to the flow that one census finds */
#define BOARDING 0.3f     /* seconds that each rider takes, beside the link's own */
#define UNTIMED 5.0f      /* seconds, as a guess at a link that waits for the script */
#define DRAINING 4.0f     /* times its capacity: no more turn from a jam, or all would flock to the next */
#define FROM_GUARDS 8.0f  /* in a tick, who turn from a guard */
#define FEWEST_TURNS 0.3f /* a second, however little comes of them */
enum { LINGERS = 4 /* censuses */ };

static bool is_held_up(const Mover *mover) {
  return mover->flags & (IN_CROWD | WAS(QUEUING)) && length(mover->velocity) < HELD_UP * mover->max_speed;
}

/* The way that some have turned to is counted before it jams, or too many would follow them. */
static bool is_watched(const Follower *follower) {
  return follower->route->marks & HEEDS_JAMS ||
         (is_held_up(follower->mover) &&
          length(minus(follower->route->aim, follower->mover->position)) < FARTHEST * size_on(follower));
}

/* One that is in use is given up only if it has been idle for longest. */
static uint32_t place_for_jam(const Jams *jams, bool is_guarded) {
  uint32_t place = NO_SLOT;
  if (~jams->used) return lowest_bit(~jams->used);
  EACH_JAM (number, jams) {
    const Jam *jam = &jams->list[number];
    if ((jam->idle > LINGERS || (is_guarded && !jam->guard)) &&
        (place == NO_SLOT || jam->idle > jams->list[place].idle))
      place = number;
  }
  return place;
}

static float capacity_of(const Follower *follower, const Gate *gate) {
  const float body = 2 * size_on(follower);
  if (!gate->link)
    return PACKING * length(minus(gate->b, gate->a)) / body * follower->mover->max_speed / body;
  const Link *link = link_of(follower->world, gate->link);
  return (float)link->capacity / ((link->time < FAR ? link->time : UNTIMED) + BOARDING);
}

/* How much of that a crowd uses depends on its mix, which has shown at the gate that it turned from. */
static float likely_share(const Follower *follower) {
  const Jam *jam = shunned_jam(follower);
  return follower->route->marks & HEEDS_JAMS && !jam->guard && jam->flow > 0
             ? clamp(ratio(jam->flow, jam->capacity), LEAST_SHARE, 1)
             : 1;
}

static bool find_full_link(const Follower *follower, Gate *gate) {
  const uint32_t end = follower->corridor->link;
  if (!follower->traits || follower->traits->waited == 0 || !is_an_end(follower->world, end)) return false;
  const Link *link = link_of(follower->world, end);
  *gate = (Gate){link->ends[0], link->ends[0], link->ends[1], end};
  return true;
}

static uint32_t jam_at(const Jams *jams, const Gate *gate, float size) {
  EACH_JAM (number, jams) {
    const Gate *other = &jams->list[number].gate;
    if (gate->link ? is_gate_of_link(other, gate->link)
                   : !other->link && st_distance_to_gate(other, gate->middle) < size)
      return number;
  }
  return NO_SLOT;
}

static void found_jam(const Follower *follower, Jams *jams, Gate gate, uint32_t guard) {
  uint32_t number = jam_at(jams, &gate, size_on(follower));
  if (number != NO_SLOT && !guard) return;
  if (number == NO_SLOT && (number = place_for_jam(jams, guard)) == NO_SLOT) return;
  jams->used |= 1U << number;
  const float capacity = clamp(capacity_of(follower, &gate), STEER_MIN_VALUE, STEER_MAX_VALUE);
  jams->list[number] = (Jam){gate,
                             size_on(follower),
                             guard,
                             size_on(follower),
                             capacity,
                             at_least(capacity * (gate.link ? 1 : likely_share(follower)), STEER_MIN_VALUE),
                             .turns = guard ? 1 : 0,
                             .eagerness = 1};
  if (guard) st_review_guard(follower->world, &jams->list[number]);
}

/* These are dear, so each is done for one follower in a tick. */
typedef struct Tried {
  bool narrows, guards;
} Tried;

static void look_for_gate(const Follower *follower, uint32_t ahead, Tried *tried) {
  steer_world *world = follower->world;
  const Mover *mover = follower->mover;
  const Jam *known = ahead == NO_SLOT ? NULL : &world->jams.list[ahead];
  const float distance = known ? st_distance_to_gate(&known->gate, mover->position) : FAR;
  const bool skirts = mover->flags & IN_CROWD && crowd_at(world, slot_of(follower))->detour != 0;
  Gate gate;
  uint32_t guard;
  if (known && st_is_barred(follower, known)) return;
  if (skirts && !tried->guards) {
    tried->guards = true;
    if (st_find_guarded(follower, &gate, &guard)) found_jam(follower, &world->jams, gate, guard + 1);
  } else if (find_full_link(follower, &gate)) {
    found_jam(follower, &world->jams, gate, 0);
  } else if (is_watched(follower) && !tried->narrows &&
             distance >
                 length(minus(follower->route->aim, mover->position)) + 2 * AT_GATE * size_on(follower)) {
    tried->narrows = true;
    if (st_find_narrows(follower, &gate)) found_jam(follower, &world->jams, gate, 0);
  }
}

/* Each who is by a gate will cross it, or has done, at its own speed. */
static void note_flux(Jams *jams, const Mover *mover) {
  EACH_JAM (number, jams) {
    Jam *jam = &jams->list[number];
    const steer_vec span = minus(jam->gate.b, jam->gate.a), offset = minus(mover->position, jam->gate.middle);
    const float depth = AT_GATE * jam->size;
    if (!jam->gate.link && magnitude(dot(offset, span)) < dot(span, span) / 2 &&
        magnitude(cross(offset, span)) < depth * length(span))
      jam->flux =
          at_most(jam->flux + ratio(magnitude(cross(mover->velocity, unit(span))), 2 * depth), ENDLESS);
  }
}

static void note_follower(const Follower *follower, Jam *jam) {
  Route *route = follower->route;
  st_count_for_census(jam, follower->mover->position);
  jam->held_up += is_held_up(follower->mover) || (follower->traits && follower->traits->waited > 0);
  if (route->marks & HEEDS_JAMS) jam->idle = 0;
  if (jam->turns >= 1 && !(route->marks & WEIGHS_JAM) && st_should_weigh(follower, jam))
    route->marks |= WEIGHS_JAM, jam->turns--;
}

/* Those who crowd round their goal are not on their way to anywhere. */
static bool is_under_way(const steer_world *world, uint32_t slot) {
  const Mover *mover = mover_at(world, slot);
  const Route *route = route_at(world, slot);
  const uint32_t kind = route->subject >> 24;
  return (route->marks & (HAS_ROUTE | ON_LINK)) == HAS_ROUTE && kind != TO_COVER && kind != TO_SAFETY &&
         (route->marks & TO_LINK ||
          !(mover->flags & ARRIVED || (mover->flags & IN_CROWD && crowd_at(world, slot)->role & PACKED)));
}

static void count_mover(steer_world *world, uint32_t slot, Tried *tried) {
  const Mover *mover = mover_at(world, slot);
  Jams *jams = &world->jams;
  if (!is_routed(mover) || mover->flags & PINNED || !(mover->flags & SOLID || has_links(world)) ||
      !is_under_way(world, slot))
    return;
  const Follower follower = st_follower_of(world, slot, 0, &(Order){.kind = TO_POINT});
  const uint32_t ahead = jams->used ? st_jam_ahead(&follower) : NO_SLOT;
  if (follower.route->marks & HEEDS_JAMS && st_is_clear_of(&follower, shunned_jam(&follower)))
    follower.route->marks &= ~(uint32_t)(HEEDS_JAMS | SHUNNED_JAM);
  if (mover->flags & SOLID) note_flux(jams, mover);
  if (ahead != NO_SLOT && (mover->flags & SOLID || jams->list[ahead].gate.link))
    note_follower(&follower, &jams->list[ahead]);
  look_for_gate(&follower, ahead, tried);
}

/* Returns whether it is still one. */
static bool review_jam(const steer_world *world, Jam *jam) {
  st_close_count(jam);
  if (jam->held_up && !jam->gate.link)
    jam->flow = clamp(jam->flow + (jam->flux - jam->flow) * LEARNING, STEER_MIN_VALUE, STEER_MAX_VALUE);
  jam->idle = jam->held_up ? 0 : jam->idle + 1, jam->held_up = 0, jam->flux = 0;
  if (jam->guard) return st_review_guard(world, jam);
  return jam->idle <= LINGERS && (!jam->gate.link || is_an_end(world, jam->gate.link));
}

static void give_out_turns(Jam *jam, float dt) {
  const float most = jam->guard ? FROM_GUARDS : DRAINING * jam->capacity * dt,
              more = greater(most * jam->eagerness, FEWEST_TURNS * dt);
  jam->turns = at_most(lesser(jam->turns + more, 1 + more * MOST_JAMS / 2), STEER_MAX_VALUE);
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
