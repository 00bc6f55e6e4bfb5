/* Noticing a jam. */
#include "jams.h"

#define FARTHEST 16.0f /* radii from a corner, of one who is held up by it */
#define BOARDING 0.3f  /* seconds that each rider takes, beside the link's own */
#define UNTIMED 5.0f   /* seconds, as a guess at a link that waits for the script */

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
  if (!gate->link) return capacity_of_passage(gate, bulk_of(follower));
  const Link *link = link_of(follower->world, gate->link);
  return at_least((float)link->capacity, 1) / ((link->time < FAR ? link->time : UNTIMED) + BOARDING);
}

/* How much of that a crowd uses depends on its mix, which has shown at the gate that it turned from. */
static float likely_share(const Follower *follower, const Gate *gate) {
  const Jam *jam = shunned_jam(follower);
  return follower->route->marks & HEEDS_JAMS && !gate->link && !jam->guard ? clamp(jam->share, LEAST_SHARE, 1)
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
  jams->list[number] = (Jam){gate,
                             size_on(follower),
                             guard,
                             size_on(follower),
                             clamp(capacity_of(follower, &gate), STEER_MIN_VALUE, STEER_MAX_VALUE),
                             likely_share(follower, &gate),
                             .turns = guard ? 1 : 0,
                             .eagerness = 1};
  if (guard) st_review_guard(follower->world, &jams->list[number]);
}

void st_look_for_jam(const Follower *follower, uint32_t ahead, Tried *tried) {
  steer_world *world = follower->world;
  const Mover *mover = follower->mover;
  const bool is_known = ahead != NO_SLOT;
  const float distance = is_known ? st_distance_to_gate(&world->jams.list[ahead].gate, mover->position) : FAR;
  const bool skirts = mover->flags & IN_CROWD && crowd_at(world, slot_of(follower))->detour != 0;
  Gate gate;
  uint32_t guard;
  if (is_known && st_is_barred(follower, &world->jams.list[ahead])) return;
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
