/* What each behavior that finds its way asks of a mover's route. */
#include "navigation/search/router.h"
#include "steering.h"

enum { GRAIN = 512, MOVERS_PER_BACKUP = 16 /* room for one for so many is enough in most ticks */ };

INLINE void order_by_term(const steer_term *term, Order *order) {
  *order = (Order){.within = term->radius,
                   .beyond = term->beyond,
                   .clearance = term->clearance,
                   .sight = term->sight,
                   .runs_into = term->keep_speed};
}

INLINE void order_to_obstacle(uint32_t slot, uint32_t generation, Order *order) {
  order->kind = TO_OBSTACLE, order->slot = slot, order->generation = generation;
}

void st_order_to_target(const Job *job, const steer_term *term, const Mover *follower, Order *order) {
  order_by_term(term, order);
  if (term->nearest)
    order->kind = TO_ANY, order->choices = order->threats = job->resolved[term - job->mix].choices;
  else if (term->obstacle.id)
    order_to_obstacle(STEER_ID_INDEX(term->obstacle.id) - 1, STEER_ID_INDEX(term->obstacle.id >> 24), order);
  else if (term->target.mover.id)
    st_order_to_mover(job->world, STEER_ID_INDEX(term->target.mover.id) - 1, follower, order);
  else
    order->point = st_placed(job->world, term->target.position);
}

INLINE bool order_to_own_target(const steer_world *world, const steer_term *term, uint32_t slot,
                                Order *order) {
  const SteeringState *steering = steering_at(world, slot);
  order_by_term(term, order);
  if (!steering->target_index) {
    order->point = st_placed(world, steering->target);
    return mover_at(world, slot)->flags & HAS_TARGET;
  }
  const uint32_t mover = target_slot(world, steering), obstacle = target_obstacle(world, steering);
  if (mover != NO_SLOT) st_order_to_mover(world, mover, mover_at(world, slot), order);
  if (obstacle != NO_SLOT) order_to_obstacle(obstacle, steering->target_generation, order);
  return mover != NO_SLOT || obstacle != NO_SLOT;
}

INLINE bool order_to_go(const Job *job, const steer_term *term, uint32_t slot, Order *order) {
  if (!term->own_target)
    st_order_to_target(job, term, mover_at(job->world, slot), order);
  else if (!order_to_own_target(job->world, term, slot, order))
    return false;
  return order->kind != TO_MOVER || order->slot != slot;
}

static bool order_from_threat(const Job *job, const steer_term *term, uint32_t slot, Order *order) {
  const Resolved *resolved = &job->resolved[term - job->mix];
  const uint32_t mover = STEER_ID_INDEX(term->target.mover.id);
  const Sighting threat = resolved->sightings
                              ? *sighting_of(job->world, resolved, slot)
                              : (Sighting){term->target.position, term->target.velocity, mover, POINT_GOAL,
                                           .top_speed = mover ? mover_at(job->world, mover - 1)->max_speed
                                                              : length(term->target.velocity)};
  *order = (Order){TO_COVER, .point = threat.position};
  if (term->behavior == STEER_ESCAPE)
    *order = (Order){TO_SAFETY,
                     .point = st_placed(job->world, threat.position),
                     .velocity = threat.velocity,
                     .beyond = at_least(term->distance, STEER_ZERO),
                     .threat_speed = threat.top_speed,
                     .threats = resolved->choices};
  return threat.goal_id && threat.mover != slot + 1;
}

/* The behavior works out the spot, so the way leads to where that was at the last tick. */
static bool order_to_spot(const Job *job, const steer_term *term, uint32_t slot, Order *order) {
  *order = (Order){TO_SPOT, .point = steering_at(job->world, slot)->goal};
  if (term->in_formation)
    order->within = -job->resolved[term - job->mix].march_left,
    order->falls_short = job->resolved[term - job->mix].falls_short;
  return mover_at(job->world, slot)->flags & WAS(ARRIVING) &&
         slot + 1 != STEER_ID_INDEX(term->target.mover.id);
}

/* False if this mover has nowhere to go. */
INLINE bool find_order(const Job *job, const steer_term *term, uint32_t slot, Order *order) {
  const steer_world *world = job->world;
  if (keeps_a_spot(term)) return order_to_spot(job, term, slot, order);
  if (term->behavior == STEER_GO_TO) return order_to_go(job, term, slot, order);
  if (term->behavior != STEER_FOLLOW_FLOW) return order_from_threat(job, term, slot, order);
  const uint32_t field = STEER_ID_INDEX(term->field.id) - 1;
  *order = (Order){BY_FIELD, field, STEER_ID_INDEX(term->field.id >> 24),
                   .point = field_at(world, field)->def.goal};
  return true;
}

/* How far a part of the movers has got. It stops when its room in the log is full. */
typedef struct Share {
  uint32_t done;
  bool is_finished;
  Backups backups;
} Share;

typedef struct Travel {
  const Job *job;
  const steer_term *term;
  const uint32_t *slots;
  Leg *legs;
  const Leg *earlier; /* those of the term before, or NULL */
  Share shares[MAX_PARTS];
} Travel;

static void travel_part(void *context, Part part) {
  Travel *travel = context;
  Share *share = &travel->shares[part.index];
  Backups backups = share->backups; /* a copy, as other threads write to the same cache line */
  uint32_t i = part.begin + share->done;
  for (; i < part.end && has_room_for_backup(&backups); i++) {
    const uint32_t slot = travel->slots[i];
    Order order;
    Leg *leg = &travel->legs[i];
    *leg = (Leg){.marks = travel->earlier ? travel->earlier[i].marks & LEG_TAKEN : 0};
    if (takes_term(travel->job, travel->term, slot) && find_order(travel->job, travel->term, slot, &order))
      st_follow_as_mover(travel->job->world, slot, &order, leg, &backups);
  }
  *share = (Share){i - part.begin, i == part.end, backups};
}

INLINE bool waits(const Travel *travel, uint32_t i, uint32_t marks_in_turn, Order *order) {
  return travel->legs[i].marks & marks_in_turn && travel->legs[i].marks & LEG_WAITS &&
         find_order(travel->job, travel->term, travel->slots[i], order);
}

/* For the next few who wait, from *next on, which it moves past them. */
static steer_status forecast(const Travel *travel, uint32_t count, uint32_t *next) {
  steer_world *world = travel->job->world;
  const uint32_t in_turn = st_marks_in_turn(world);
  st_drop_forecasts(world);
  for (Order order; *next < count; ++*next) {
    if (!waits(travel, *next, in_turn, &order)) continue;
    if (!st_wants_forecast(world)) break;
    TRY(st_forecast_for_mover(world, travel->slots[*next], &order, &travel->legs[*next]));
  }
  return st_make_forecasts(world);
}

/* All at once, so that the first search is on the graph that the rest will share. */
static void note_radii(const Travel *travel, uint32_t count) {
  steer_world *world = travel->job->world;
  for (uint32_t i = 0; travel->term->behavior != STEER_FOLLOW_FLOW && i < count; i++)
    if (travel->legs[i].marks & LEG_URGENT)
      st_note_radius(&world->budget, mover_at(world, travel->slots[i])->radius);
}

/* They are served in order, as they share the budget. The first search brings the graph up to date for the
 * forecasts. */
static steer_status serve(const Travel *travel, uint32_t count) {
  steer_world *world = travel->job->world;
  const bool forecasts =
      world->jobs.threads > 1 && travel->term->behavior == STEER_GO_TO && !travel->term->in_formation;
  for (uint32_t i = 0, served = 0, unforeseen = 0, in_turn = st_marks_in_turn(world); i < count; i++) {
    Order order;
    if (!waits(travel, i, in_turn, &order)) continue;
    if (!served++) note_radii(travel, count);
    if (forecasts && served > 1 && i >= unforeseen) {
      unforeseen = i;
      TRY(forecast(travel, count, &unforeseen));
    }
    TRY(st_serve_mover(world, travel->slots[i], &order, &travel->legs[i]));
    in_turn = st_marks_in_turn(world);
  }
  st_drop_forecasts(world);
  return STEER_OK;
}

/* Looks need only the map, so threads share them. A thread cannot make the log grow, and room for the most
 * that each mover could write would outweigh its Route, so the threads go on in rounds until all are done. */
static steer_status follow_all(Travel *travel, uint32_t count) {
  steer_world *world = travel->job->world;
  const int parts = st_parts(&world->jobs, count, GRAIN);
  Share *const shares = travel->shares;
  memset(shares, 0, (size_t)parts * sizeof *shares);
  for (uint32_t left = count, unfinished = (uint32_t)parts; unfinished;) {
    Backups room;
    TRY(st_reserve_backups(world, unfinished + left / MOVERS_PER_BACKUP, &room));
    const size_t each = (size_t)(room.end - room.next) / unfinished;
    for (int i = 0; i < parts; i++) {
      shares[i].backups = (Backups){room.next, room.next, room.next + (shares[i].is_finished ? 0 : each)};
      room.next = shares[i].backups.end;
    }
    st_parallel(&world->jobs, travel_part, travel, count, parts);
    left = count, unfinished = 0;
    for (int i = 0; i < parts; i++) {
      st_keep_backups(world, &shares[i].backups);
      left -= shares[i].done, unfinished += !shares[i].is_finished;
    }
  }
  return STEER_OK;
}

steer_status st_give_legs(Job *job, Slots movers) {
  steer_world *world = job->world;
  size_t terms = 0;
  for (uint32_t k = 0; k < job->term_count; k++) terms += needs_route(world, &job->mix[k]);
  TRY(st_reserve(world, &world->scratch[SCRATCH_LEGS], terms * movers.count * sizeof(Leg)));
  Leg *legs = world->scratch[SCRATCH_LEGS].data;
  if (job->programs) memset(legs, 0, terms * movers.count * sizeof(Leg)); /* a rehearsal reads them all */
  for (uint32_t k = 0; k < job->term_count; k++)
    if (needs_route(world, &job->mix[k]))
      job->resolved[k].legs = legs, job->resolved[k].by_member = job->group != NULL, legs += movers.count;
  Travel travel;
  travel.job = job, travel.slots = movers.slots, travel.earlier = NULL;
  for (uint32_t k = 0; k < job->term_count; k++) {
    if (!job->resolved[k].legs) continue;
    if (job->resolved[k].taken) TRY(st_rehearse(job, movers));
    travel.term = &job->mix[k], travel.legs = job->resolved[k].legs;
    TRY(follow_all(&travel, movers.count));
    TRY(serve(&travel, movers.count));
    travel.earlier = travel.legs;
  }
  return STEER_OK;
}
