/* When a mover looks and when it searches, and the leg that comes of it. */
#include "traveler.h"

#define LOOK_EVERY 0.3f  /* seconds, at the longest */
#define LOOK_SHARE 0.35f /* of the way to the aim: how far it goes between looks */
#define RETRY_AFTER 0.1f /* seconds between searches for one who is lost, and after edits: */
#define REVIEW_AFTER 0.25f
#define HURRY_AFTER 0.15f /* seconds of waiting for a first way */
#define DRIFT 0.15f       /* of the way: how far a moving goal gets before the way is found again */
#define NEW_ORDER 2       /* radii: a point that has moved farther is another goal */
#define BRAKING 0.7f      /* of its force, for slowing to a corner */
#define INSIDE 0.12f      /* radii that it goes into `within`, as arrival falls a little short */
#define NO_NEED URGENCIES

steer_vec st_touching_place(const steer_world *world, uint32_t obstacle, steer_vec from, float radius) {
  return st_end_at(world, &(Goal){.obstacle = obstacle + 1}, from, radius);
}

static uint32_t subject_of(const Order *order) { return (uint32_t)order->errand << 24 | order->slot; }
static bool has_point(const Order *order) { return order->errand == TO_POINT || is_moving(order); }

static void take_way(const Trip *trip, const Answer *answer) {
  const Router *router = trip->world->router;
  Journey *journey = trip->journey;
  const Turn *turns = turns_of(router);
  /* The first is where it stands, unless that was not clear. */
  uint32_t total = router->turns.count,
           first = total > 1 && length(minus(turns[0].place, trip->mover->position)) < size_on(trip) / 2;
  journey->count = total - first < TURNS_KEPT ? total - first : TURNS_KEPT;
  journey->marks = HAS_WAY | (answer->reached ? 0 : SHORT) | (total - first > TURNS_KEPT ? PARTIAL : 0);
  *trip->way = (Way){0};
  for (uint32_t i = 0; i < journey->count; i++)
    trip->way->turns[i] =
        (Turn){clamp_vec(turns[first + i].place, STEER_MAX_VALUE), turns[first + i].outward};
  journey->aim = journey->end =
      total ? clamp_vec(turns[total - 1].place, STEER_MAX_VALUE) : trip->mover->position;
  journey->beyond = journey->tail =
      total ? at_most(st_length_from(router, first + journey->count - 1), ENDLESS) : 0;
  journey->next = 0, journey->room = -1;
  journey->planned = trip->order->point, journey->planned_at = trip->mover->age;
  journey->revision = trip->world->dispatch.revision;
}

static steer_status search(const Trip *trip, bool hurried, uint32_t *work) {
  steer_world *world = trip->world;
  const Order *order = trip->order;
  Goal goal = order->errand == TO_OBSTACLE
                  ? (Goal){.obstacle = order->slot + 1, .generation = order->generation}
                  : (Goal){.point = order->point};
  Request request = {trip->mover->position,
                     &goal,
                     1,
                     0,
                     trip->mover->radius,
                     trip->journey->ignores,
                     .or_nearest = true,
                     .wanted = STEER_MAX_PATH,
                     .hurried = hurried};
  Answer answer;
  if (order->errand == BY_FIELD)
    TRY(st_field_request(world, order->slot, &request));
  else
    request.radius = st_survey_radius(world, request.own_radius);
  if (order->errand <= TO_OBSTACLE) request.shared = st_shared_search(world, &request, work);
  if (request.shared || hurried) request.wanted = TURNS_KEPT + 1;
  TRY(order->errand == TO_COVER ? st_find_cover(world, request, order->point, size_on(trip), &answer)
                                : st_find_way(world, &request, &answer));
  *work += answer.work;
  take_way(trip, &answer);
  trip->journey->revision -= hurried && !request.shared; /* so that it is reviewed */
  return STEER_OK;
}

/* Takes up the radius and the walls that count; a way that was found for others is of no use. */
static void fit_mover(const Trip *trip) {
  Journey *journey = trip->journey;
  uint32_t ignores = trip->order->errand == BY_FIELD ? field_at(trip->world, trip->order->slot)->def.ignores
                                                     : traits_of(trip->world, trip->slot).ignores;
  if (journey->ignores != ignores || journey->radius != trip->mover->radius)
    journey->revision = trip->world->dispatch.revision - 1;
  journey->ignores = ignores, journey->radius = trip->mover->radius;
}

static void look(const Trip *trip, float drift) {
  Journey *journey = trip->journey;
  bool still = !is_moving(trip->order) && drift == 0;
  bool on_last_leg =
      journey->next + 1 >= journey->count || (is_moving(trip->order) && journey->beyond < 2 * drift);
  if (!(has_point(trip->order) && on_last_leg && (!still || !journey->count) && st_go_direct(trip))) {
    if (journey->count)
      st_look(trip);
    else if (journey->marks & DIRECT || length(minus(trip->mover->position, journey->end)) > size_on(trip))
      journey->marks = (journey->marks & ~(uint32_t)DIRECT) | LOST;
  }
  journey->looked_from = trip->mover->position, journey->looked_at = trip->mover->age;
}

static bool is_look_due(const Trip *trip, float drift) {
  const Journey *journey = trip->journey;
  steer_vec moved = minus(trip->mover->position, journey->looked_from),
            ahead = minus(journey->aim, journey->looked_from);
  float near = journey->next + 1 < journey->count ? 0 : size_on(trip);
  return since(trip->mover, journey->looked_at) > LOOK_EVERY ||
         dot(moved, moved) > dot(ahead, ahead) * (LOOK_SHARE * LOOK_SHARE) + near * near ||
         (journey->marks & DIRECT && drift > 0 && (!is_moving(trip->order) || drift > size_on(trip)));
}

static Urgency need_of(const Trip *trip, float drift) {
  const Journey *journey = trip->journey;
  float elapsed = since(trip->mover, journey->planned_at);
  if (!(journey->marks & HAS_WAY) || (journey->marks & LOST && (elapsed > RETRY_AFTER || !journey->count)) ||
      (journey->marks & PARTIAL && journey->next + 2 >= journey->count))
    return URGENT;
  if (journey->marks & DIRECT) return NO_NEED;
  if (drift > 0 && !is_moving(trip->order))
    return drift > NEW_ORDER * size_on(trip) && trip->order->errand != TO_COVER ? URGENT : ROUTINE;
  if (drift > 0 && drift > DRIFT * (length(minus(journey->aim, trip->mover->position)) + journey->beyond +
                                    length(minus(journey->end, journey->planned))))
    return ROUTINE;
  return journey->revision != trip->world->dispatch.revision &&
                 (elapsed > REVIEW_AFTER || trip->order->errand == BY_FIELD)
             ? ROUTINE
             : NO_NEED;
}

/* What `within` spares it; and a way that ends that near is not short. */
static float excess_of(const Trip *trip, uint32_t *marks) {
  const Order *order = trip->order;
  if (order->falls_short) *marks |= SHORT;
  if (order->within <= 0) return order->within;
  steer_vec goal = order->errand == TO_OBSTACLE
                       ? st_touching_place(trip->world, order->slot, trip->journey->end, trip->mover->radius)
                       : trip->journey->planned;
  float spare = order->within - length(minus(goal, trip->journey->end));
  if (spare >= 0) *marks &= ~(uint32_t)SHORT;
  return at_least(spare - INSIDE * size_on(trip), 0);
}

static void fill_leg(const Trip *trip, Leg *leg) {
  const Journey *journey = trip->journey;
  const Mover *mover = trip->mover;
  const Order *order = trip->order;
  bool waits = !(journey->marks & HAS_WAY), straight = waits || journey->marks & DIRECT;
  steer_vec goal = waits && order->errand == TO_OBSTACLE
                       ? st_touching_place(trip->world, order->slot, mover->position, mover->radius)
                       : order->point;
  steer_vec offset =
      straight ? offset_between(trip->world, mover->position, goal) : minus(journey->aim, mover->position);
  float distance = length(offset);
  *leg = (Leg){plus(mover->position, offset),
               straight ? goal : journey->end,
               at_least(distance + journey->beyond - at_least(journey->excess, 0), 0),
               STEER_MAX_VALUE,
               0,
               straight ? LEG_STRAIGHT : 0};
  if (waits ? order->errand != TO_COVER : journey->count || !(journey->marks & SHORT) || has_point(order))
    leg->marks |= LEG_GOES;
  if (!(journey->marks & SHORT) && order->within <= 0) leg->marks |= LEG_OPEN_END;
  if (journey->corner_speed < mover->max_speed && !straight)
    leg->top_speed = root(journey->corner_speed * journey->corner_speed +
                          at_most(2 * BRAKING * mover->max_force / mover->mass * distance, FAR));
  if (order->errand == TO_MOVER && !(journey->marks & SHORT))
    leg->receding = straight ? at_least(dot(order->velocity, unit(offset)), 0) : length(order->velocity);
}

/* For a second goal in one tick: it is worked out afresh each time. */
static steer_status travel_once(Trip trip, Leg *leg) {
  Journey journey = {0};
  Way way;
  uint32_t work = 0;
  trip.journey = &journey, trip.way = &way;
  fit_mover(&trip);
  if (!has_point(trip.order) || !st_go_direct(&trip)) TRY(search(&trip, false, &work));
  if (journey.count) st_look(&trip);
  journey.excess = excess_of(&trip, &journey.marks);
  fill_leg(&trip, leg);
  return STEER_OK;
}

static Trip trip_of(steer_world *world, uint32_t slot, const Order *order) {
  return (Trip){world, slot, mover_at(world, slot), order, journey_at(world, slot), way_at(world, slot)};
}

static void keep_leg(const Trip *trip, Leg *leg) {
  Journey *journey = trip->journey;
  journey->excess = journey->marks & HAS_WAY ? excess_of(trip, &journey->marks) : 0;
  fill_leg(trip, leg);
  leg->marks |= LEG_KEPT;
}

bool st_travel(steer_world *world, uint32_t slot, const Order *order, Leg *leg, OldJourney *old) {
  const Trip trip = trip_of(world, slot, order);
  Journey *journey = trip.journey;
  bool same_place = order->point.x == journey->planned.x && order->point.y == journey->planned.y;
  float drift = same_place ? 0 : length(offset_between(world, journey->planned, order->point));
  bool same_subject =
      journey->subject == subject_of(order) && journey->generation == order->generation && journey->marks;
  bool jumped = order->errand == TO_POINT && drift > NEW_ORDER * size_on(&trip);
  if (order->second || (trip.mover->flags & ROUTED && journey->marks && (!same_subject || jumped))) {
    leg->marks = LEG_AFRESH;
    return false;
  }

  bool anew = !same_subject || (jumped && drift > way_left(world, slot) / 2),
       looks = anew || is_look_due(&trip, drift),
       changes = looks || drift > 0 || order->within != 0 || journey->excess != 0 || order->falls_short;
  if (changes) *old = (OldJourney){slot, *journey};
  if (anew)
    *journey = (Journey){.marks = LOST,
                         .aim = order->point,
                         .subject = subject_of(order),
                         .generation = order->generation,
                         .planned = order->point,
                         .planned_at = trip.mover->age,
                         .served = {journey->served[URGENT], journey->served[ROUTINE]}};
  if (looks) fit_mover(&trip);
  if (looks) look(&trip, drift);
  Urgency need = need_of(&trip, drift);
  if (journey->marks & DIRECT && drift > 0) journey->aim = journey->end = order->point;
  keep_leg(&trip, leg);
  leg->marks |= need == URGENT ? LEG_URGENT : need == ROUTINE ? LEG_ROUTINE : 0;
  return changes;
}

steer_status st_search_for_leg(steer_world *world, uint32_t slot, const Order *order, Leg *leg) {
  const Trip trip = trip_of(world, slot, order);
  if (leg->marks & LEG_AFRESH) return travel_once(trip, leg);
  Urgency need = urgency_of(leg);
  uint32_t work = 0;
  bool hurried =
      !(trip.journey->marks & HAS_WAY) && since(trip.mover, trip.journey->planned_at) > HURRY_AFTER;
  TRY(st_back_up(world, slot));
  TRY(search(&trip, hurried, &work));
  st_charge(world, trip.journey, need, work);
  if (trip.journey->count) look(&trip, 0);
  keep_leg(&trip, leg);
  return STEER_OK;
}

steer_progress st_progress(const steer_world *world, const Mover *mover, const Journey *journey) {
  if (!journey || !(journey->marks & HAS_WAY)) return (steer_progress){0};
  float left = length_of_way(world, mover->position, journey->aim, journey->beyond, journey->marks);
  return (steer_progress){true, !(journey->marks & SHORT), at_least(left - journey->excess, 0)};
}

steer_status steer_mover_progress(steer_world *world, steer_mover id, steer_progress *progress) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, id.id, &slot));
  const Mover *mover = mover_at(world, slot);
  *progress = st_progress(world, mover, is_routed(mover) ? journey_at(world, slot) : NULL);
  return STEER_OK;
}
