/* When a follower looks and when it searches, and the leg that comes of it. */
#include "follower.h"

#define LOOK_EVERY 0.3f  /* seconds, at the longest */
#define LOOK_SHARE 0.35f /* of the way to the aim: how far it goes between looks */
#define RETRY_AFTER 0.1f /* seconds between searches for one who is lost, and after edits: */
#define REVIEW_AFTER 0.25f
#define DRIFT 0.15f  /* of the way: how far a moving goal gets before the way is found again */
#define NEW_ORDER 2  /* radii: a point that has moved farther is another goal */
#define BRAKING 0.7f /* of its force, for slowing to a corner */
#define INSIDE 0.12f /* radii that it goes into `within`, as arrival falls a little short */
#define NEW_FOR 0.1f /* seconds */

/* Takes up the radius and the walls that count; a route that was found for others is of no use. */
static void fit_mover(const Follower *follower) {
  Route *route = follower->route;
  const uint32_t ignores = traits_on(follower).ignores;
  if (route->marks & HAS_ROUTE && (route->ignores != ignores || route->radius != follower->mover->radius))
    route->marks |= STALE;
  route->ignores = ignores, route->radius = follower->mover->radius;
}

static bool goes_direct(const Follower *follower, float drift) {
  const Route *route = follower->route;
  const Order *order = follower->order;
  if (keeps_range(order)) return st_go_into_range(follower);
  const bool still = !is_moving(order) && drift == 0,
             on_last_leg = (route->next + 1 >= route->count && !(route->marks & TO_LINK)) ||
                           (is_moving(order) && route->beyond < 2 * drift);
  return has_point(order) && on_last_leg && (!still || !route->count) && st_go_direct(follower, order->point);
}

static void look(const Follower *follower, float drift) {
  Route *route = follower->route;
  if (!goes_direct(follower, drift)) {
    if (route->count)
      st_look(follower);
    else if (route->marks & DIRECT ||
             length(minus(follower->mover->position, route->end)) > size_on(follower))
      route->marks = (route->marks & ~(uint32_t)DIRECT) | LOST;
  }
  st_review(follower);
  if (follower->order->choices) st_review_choice(follower);
  st_watch_traffic(follower);
  route->looked_from = follower->mover->position, route->looked_at = follower->mover->age;
}

INLINE bool is_look_due(const Follower *follower, float drift) {
  const Route *route = follower->route;
  steer_vec moved = minus(follower->mover->position, route->looked_from),
            ahead = minus(route->aim, route->looked_from);
  float near = route->next + 1 < route->count ? 0 : size_on(follower);
  return since(follower->mover, route->looked_at) > LOOK_EVERY ||
         dot(moved, moved) > dot(ahead, ahead) * (LOOK_SHARE * LOOK_SHARE) + near * near ||
         (route->marks & DIRECT && drift > 0 && (!is_moving(follower->order) || drift > size_on(follower))) ||
         (route->marks & TO_LINK &&
          !admits(follower->world, follower->corridor->link, traits_on(follower).tags) &&
          !(route->marks & LOST));
}

INLINE Urgency need_of(const Follower *follower, float drift) {
  const Route *route = follower->route;
  float elapsed = since(follower->mover, route->planned_at);
  if (!(route->marks & HAS_ROUTE) || (route->marks & LOST && (elapsed > RETRY_AFTER || !route->count)) ||
      (route->marks & PARTIAL && route->next + 2 >= route->count))
    return URGENT;
  if (route->marks & (RECHOOSE | WEIGHS_JAM) || (route->marks & STALE && elapsed > REVIEW_AFTER))
    return ROUTINE;
  if (route->marks & DIRECT && !(route->marks & MISPLACED)) return NO_NEED;
  if (keeps_range(follower->order) && (route->marks & (POSTED | DIRECT) || st_wants_post(follower)))
    return st_need_of_post(follower);
  if (drift > 0 && !is_moving(follower->order))
    return drift > NEW_ORDER * size_on(follower) && follower->order->kind != TO_COVER ? URGENT : ROUTINE;
  if (drift > 0 && drift > DRIFT * (length(minus(route->aim, follower->mover->position)) + route->beyond +
                                    length(minus(route->end, route->planned))))
    return ROUTINE;
  return follower->order->kind == BY_FIELD &&
                 (route->marks & STALE ||
                  follower->corridor->version != field_at(follower->world, follower->order->slot)->version)
             ? ROUTINE
             : NO_NEED;
}

/* What `within` spares it; and a way that ends that near is not short. */
INLINE float excess_of(const Follower *follower, uint32_t *marks) {
  const Order *order = follower->order;
  if (order->falls_short) *marks |= SHORT;
  if (keeps_range(order) || order->kind == TO_ANY) return 0;
  if (order->within <= 0) return order->within;
  steer_vec goal = order->kind == TO_OBSTACLE ? touching_place(follower, order->slot, follower->route->end)
                                              : follower->route->planned;
  float spare = order->within - length(minus(goal, follower->route->end));
  if (spare >= 0) *marks &= ~(uint32_t)SHORT;
  return at_least(spare - INSIDE * size_on(follower), 0);
}

INLINE void fill_leg(const Follower *follower, Leg *leg) {
  const Route *route = follower->route;
  const Mover *mover = follower->mover;
  const Order *order = follower->order;
  bool waits = !(route->marks & HAS_ROUTE), straight = waits || route->marks & DIRECT;
  steer_vec goal = waits && order->kind == TO_OBSTACLE
                       ? touching_place(follower, order->slot, mover->position)
                       : order->point;
  steer_vec offset =
      straight ? offset_between(follower->world, mover->position, goal) : minus(route->aim, mover->position);
  float distance = length(offset);
  *leg = (Leg){plus(mover->position, offset),
               straight ? goal : route->end,
               at_least(distance + route->beyond - at_least(route->excess, 0), 0),
               STEER_MAX_VALUE,
               0,
               .marks = straight ? LEG_STRAIGHT : 0};
  if (waits ? order->kind != TO_COVER && order->kind != TO_ANY
            : route->count || !(route->marks & SHORT) || has_point(order))
    leg->marks |= LEG_GOES;
  if (!(route->marks & SHORT) && order->within <= 0) leg->marks |= LEG_OPEN_END;
  if (route->corner_speed < mover->max_speed && !straight)
    leg->top_speed = root(route->corner_speed * route->corner_speed +
                          at_most(2 * BRAKING * mover->max_force / mover->mass * distance, FAR));
  if (order->kind == TO_MOVER && !(route->marks & (SHORT | POSTED)))
    leg->receding = at_least((straight ? dot(order->velocity, unit(offset)) : length(order->velocity)) -
                                 at_least(route->excess - distance - route->beyond, 0) / CLOSING_LEAD,
                             0);
  if (route->marks & POSTED || order->choices)
    leg->marks |= LEG_OWN_GOAL,
        leg->goal_id = route->marks & POSTED || order->kind == TO_POINT ? POINT_GOAL : route->chosen;
}

static void bend_leg(const Follower *follower, Leg *leg) {
  const Route *route = follower->route;
  if (route->marks & TO_LINK) st_lead_to_link(follower, leg);
  if (route->marks & HEEDS_JAMS) st_leave_line(follower, leg);
  if (follower->order->clearance > 0 && leg->marks & LEG_GOES) st_keep_clear(follower, leg);
  if (route->marks & AMID_TRAFFIC && leg->marks & LEG_GOES) st_dodge_traffic(follower, leg);
}

INLINE void give_leg(const Follower *follower, Leg *leg) {
  Route *route = follower->route;
  route->excess = route->marks & HAS_ROUTE ? excess_of(follower, &route->marks) : 0;
  const bool has_range = keeps_range(follower->order);
  if (has_range && st_goes_straight(follower))
    st_fill_leg_to_range(follower, leg);
  else
    fill_leg(follower, leg);
  if (has_range) st_note_range(follower);
  if (route->marks & (TO_LINK | HEEDS_JAMS | AMID_TRAFFIC) || follower->order->clearance > 0)
    bend_leg(follower, leg);
}

/* If both are solid, it is there when they touch. */
void st_order_to_mover(const steer_world *world, uint32_t slot, const Mover *follower, Order *order) {
  const Mover *other = mover_at(world, slot);
  order->kind = TO_MOVER, order->slot = slot,
  order->generation = pool_slots(&world->pools[STEER_MOVER])[slot].generation;
  order->point = other->position, order->velocity = other->velocity;
  if (follower && follower->flags & other->flags & SOLID && !order->runs_into &&
      (order->within > 0 || !keeps_range(order)))
    order->within = greater(order->within, follower->radius + other->radius);
}

INLINE float drift_of(const Follower *follower) {
  steer_vec now = follower->order->point, then = follower->route->planned;
  return now.x == then.x && now.y == then.y ? 0 : length(offset_between(follower->world, then, now));
}

INLINE bool has_same_subject(const Follower *follower) {
  const Route *route = follower->route;
  return route->subject == subject_of(follower->order) && route->generation == follower->order->generation &&
         route->marks && !(follower->order->kind == TO_ANY && route->chosen);
}

INLINE bool has_jumped(const Follower *follower, float drift) {
  return follower->order->kind == TO_POINT && drift > NEW_ORDER * size_on(follower);
}

bool st_is_same_order(const Follower *follower) {
  const Choices *choices = follower->order->choices;
  if (choices)
    return follower->route->subject == subject_of(follower->order) &&

           (!(follower->route->marks & HAS_ROUTE) || follower->corridor->version == choices->version ||
            st_order_as_chosen(follower).kind != TO_ANY);
  return has_same_subject(follower) && !has_jumped(follower, drift_of(follower));
}

static bool follow(const Follower *follower, Leg *leg, Route *old) {
  const Order *order = follower->order;
  const Mover *mover = follower->mover;
  Route *route = follower->route;
  const float drift = drift_of(follower);
  bool anew =
           !has_same_subject(follower) ||
           (has_jumped(follower, drift) && drift > length_left(follower->world, mover->position, route) / 2),
       looks = anew || is_look_due(follower, drift),
       changes = looks || drift > 0 || order->within != 0 || order->beyond != 0 || route->excess != 0 ||
                 order->falls_short;
  if (changes) *old = *route;
  if (anew)
    *route = (Route){.marks = LOST,
                     .aim = order->point,
                     .subject = subject_of(order),
                     .generation = order->generation,
                     .planned = order->point,
                     .planned_at = mover->age,
                     .served = {route->served[URGENT], route->served[ROUTINE]},
                     .tick = route->tick};
  if (looks) fit_mover(follower), look(follower, drift);
  if (route->marks & DIRECT && drift > 0 && !keeps_range(order)) route->aim = route->end = order->point;
  give_leg(follower, leg);
  const Urgency need = need_of(follower, drift);
  leg->marks |= need == URGENT ? LEG_URGENT : need == ROUTINE ? LEG_ROUTINE : 0;
  if ((route->marks & (HAS_ROUTE | ON_LINK)) != HAS_ROUTE && !(route->marks & OUTLASTS_TICK) &&
      since(mover, route->planned_at) < NEW_FOR)
    leg->marks |= LEG_NEW;
  return changes;
}

/* One who is on a link has nowhere to go until it lands. */
static bool ride(const Follower *follower, Leg *leg, Route *old) {
  Route *route = follower->route;
  *old = *route;
  *leg = (Leg){0};
  route->aim = follower->mover->position, route->planned_at = follower->mover->age;
  return true;
}

bool st_follow(const Follower *follower, Leg *leg, Route *old) {
  if (is_riding(follower)) return ride(follower, leg, old);
  if (!follower->order->choices) return follow(follower, leg, old);
  const Order order = st_order_as_chosen(follower);
  Follower chooser = *follower;
  chooser.order = &order;
  return follow(&chooser, leg, old);
}

steer_status st_serve(const Follower *follower, Leg *leg) {
  const uint32_t routes = leg->marks & (LEG_ROUTES | LEG_TAKEN);
  Order order = st_order_as_chosen(follower);
  Follower chooser = *follower;
  bool found;
  chooser.order = &order;
  TRY(st_search_on_budget(&chooser, leg, &found));
  if (!found) return STEER_OK;
  order = st_order_as_chosen(follower);
  if (follower->route->count) look(&chooser, 0);
  give_leg(&chooser, leg);
  leg->marks |= routes;
  return STEER_OK;
}
