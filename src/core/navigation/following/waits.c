/* What a jam would cost a follower, and its searches for a way round. The nearer pass first, so it waits for
 * as many as are nearer than it, less the time that it takes to get there. */
#include "jams.h"

#define GUARD_WAIT 600.0f /* seconds: any way round is better */
/* No one turns from a jam for a gain that may be an error of the count. */
#define DOUBT 1.0f    /* seconds off its own wait... */
#define LOYALTY 0.45f /* ...and the share of the rest that counts */
/* Of the longest wait: those who face less stay, and do not push out through the rest. */
#define HINDMOST 0.7f
#define STRAYING 0.5f     /* of its way: one who was told to follow a field goes no farther round a queue */
#define LEFT_BEHIND 64.0f /* radii from a gate */
#define IN_LINE 16.0f     /* radii from the gate */
#define DISMAY 0.75f      /* what is left of a jam's eagerness when a search finds no better way */

/* Rings are narrow by the gate, where movers stand close. */
static float ring_of(const Jam *jam, float distance) {
  return at_most(root(ratio(distance, jam->size)), JAM_RINGS);
}
static float radius_of_ring(const Jam *jam, float ring) { return ring * ring * jam->size; }

void st_count_in_ring(Jam *jam, steer_vec place) {
  const uint32_t ring = (uint32_t)ring_of(jam, st_distance_to_gate(&jam->gate, place));
  if (ring < JAM_RINGS) jam->tally.rings[ring] = at_most(jam->tally.rings[ring] + 1, STEER_MAX_MOVERS);
}

void st_sum_up_rings(Jam *jam) {
  for (uint32_t ring = 0; ring < JAM_RINGS; ring++)
    jam->within[ring] =
        at_most(jam->tally.rings[ring] + (ring ? jam->within[ring - 1] : 0), STEER_MAX_MOVERS);
}

static float wait_in_ring(const Jam *jam, float ring, float speed) {
  const uint32_t whole = (uint32_t)at_most(ring, JAM_RINGS - 1);
  const float inner = whole ? jam->within[whole - 1] : 0,
              ahead = inner + (jam->within[whole] - inner) * (ring - (float)whole);
  return clamp(ahead / (jam->capacity * jam->share) - ratio(radius_of_ring(jam, ring), speed), 0, GUARD_WAIT);
}

float st_wait_at(const Follower *follower, const Jam *jam) {
  const Mover *mover = follower->mover;
  if (st_is_barred(follower, jam)) return GUARD_WAIT;
  const float distance = st_distance_to_gate(&jam->gate, mover->position);
  return distance >= radius_of_ring(jam, JAM_RINGS)
             ? 0
             : wait_in_ring(jam, ring_of(jam, distance), mover->max_speed);
}

bool st_is_clear_of(const Follower *follower, const Jam *jam) {
  if (jam->capacity == 0) return true;
  return st_wait_at(follower, jam) == 0 &&
         st_distance_to_gate(&jam->gate, follower->mover->position) > LEFT_BEHIND * size_on(follower);
}

static float own_wait_at(const Follower *follower, const Jam *jam) {
  const Mover *mover = follower->mover;
  const float wait = at_least(st_wait_at(follower, jam) - DOUBT, 0) * LOYALTY;
  if (jam->guard || follower->route->subject >> 24 != BY_FIELD) return wait;
  return lesser(wait, STRAYING * ratio(length_left(follower->world, mover->position, follower->route),
                                       mover->max_speed));
}

/* One who has turned from a queue stays in the next. */
bool st_should_weigh(const Follower *follower, const Jam *jam) {
  float longest = 0;
  if (follower->route->marks & HEEDS_JAMS && !shunned_jam(follower)->guard && !jam->guard) return false;
  for (uint32_t ring = 1; ring <= JAM_RINGS; ring++)
    longest = greater(longest, wait_in_ring(jam, (float)ring, follower->mover->max_speed));
  return own_wait_at(follower, jam) > DOUBT && st_wait_at(follower, jam) >= HINDMOST * longest;
}

/* A gate within range of the goal is not in its way. */
uint32_t st_jam_ahead(const Follower *follower) {
  const Jams *jams = &follower->world->jams;
  const Way way = st_way_ahead(follower);
  const float left =
      length_left(follower->world, way.points[0], follower->route) - at_least(follower->route->excess, 0);
  Box box = NO_BOX;
  uint32_t first = NO_SLOT, fewest_legs = NO_SLOT;
  float nearest = FAR;
  for (uint32_t i = 0; i < way.count; i++) box = joined(box, (Box){way.points[i], way.points[i]});
  EACH_JAM (number, jams) {
    const Gate *gate = &jams->list[number].gate;
    const uint32_t legs =
        gate->link || overlap(box, box_of_gate(gate)) ? st_legs_before(&way, gate) : NO_SLOT;
    if (legs == NO_SLOT) continue;
    const float distance = st_distance_to_gate(gate, way.points[0]);
    if (distance >= left && !gate->link) continue;
    if (st_is_barred(follower, &jams->list[number])) return number;
    if (legs < fewest_legs || (legs == fewest_legs && distance < nearest))
      first = number, fewest_legs = legs, nearest = distance;
  }
  return first;
}

/* The jams on the way that it has chosen count only when it is its turn to think again. */
void st_quote_tolls(const Follower *follower, float tolls[MOST_JAMS]) {
  const Jams *jams = &follower->world->jams;
  const Way way = st_way_ahead(follower);
  EACH_JAM (number, jams) {
    const Jam *jam = &jams->list[number];
    const float wait = st_legs_before(&way, &jam->gate) == NO_SLOT || st_is_barred(follower, jam)
                           ? st_wait_at(follower, jam)
                       : follower->route->marks & WEIGHS_JAM ? own_wait_at(follower, jam)
                                                             : 0;
    tolls[number] = at_most(wait * follower->mover->max_speed, STEER_MAX_VALUE);
  }
}

static bool leads_through(const Pathfinder *finder, const Gate *gate) {
  const Waypoint *waypoints = waypoints_of(finder);
  bool is_through = false;
  for (uint32_t i = 0, ride = 0; i + 1 < finder->waypoints.count; i++)
    if (ride < finder->rides.count && rides_of(finder)[ride].waypoint == i)
      is_through ^= is_gate_of_link(gate, rides_of(finder)[ride++].end);
    else
      is_through ^= st_crosses_gate(gate, waypoints[i].place, waypoints[i + 1].place);
  return is_through;
}

steer_status st_weigh_jam(const Follower *follower, const Pathfinder *finder, const Answer *answer,
                          bool *turns) {
  Route *route = follower->route;
  const uint32_t number = st_jam_ahead(follower);
  route->marks &= ~(uint32_t)WEIGHS_JAM, *turns = false;
  if (number == NO_SLOT) return STEER_OK;
  Jam *jam = &follower->world->jams.list[number];
  *turns = (answer->reached || route->marks & SHORT) && finder->waypoints.count &&
           !leads_through(finder, &jam->gate);
  TRY(st_remember(follower->world, &jam->eagerness, sizeof jam->eagerness));
  jam->eagerness = *turns ? 1 : jam->eagerness * DISMAY;
  if (*turns) route->marks = (route->marks & ~(uint32_t)SHUNNED_JAM) | HEEDS_JAMS | number * FIRST_JAM;
  return STEER_OK;
}

bool st_crosses_shunned_gate(const Follower *follower, steer_vec to) {
  return follower->route->marks & HEEDS_JAMS &&
         st_crosses_gate(&shunned_jam(follower)->gate, follower->mover->position, to);
}

/* Those with its goal would hold it in their line, so until it is out of that, its goal is its next waypoint.
 */
void st_leave_line(const Follower *follower, Leg *leg) {
  const Jam *jam = shunned_jam(follower);
  if (follower->route->next + 1 >= follower->route->count ||
      st_distance_to_gate(&jam->gate, follower->mover->position) > IN_LINE * size_on(follower))
    return;
  leg->end = leg->aim, leg->goal_id = POINT_GOAL, leg->marks |= LEG_OWN_GOAL;
}
