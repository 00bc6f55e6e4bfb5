/* What the parts of a route follower share. */
#ifndef STEER_FOLLOWER_H
#define STEER_FOLLOWER_H

#include "navigation/search/router.h"
#include "route.h"

#define NO_NEED URGENCIES
#define CLOSING_LEAD                                                                                         \
  0.3f /* seconds of a target's travel for which a follower keeps going once it is in range */
#define STALLED_AFTER 0.3f /* seconds */
/* These outlast a search. */
#define KEPT_MARKS                                                                                           \
  (AMID_TRAFFIC | HEEDS_MOVING | HEEDS_AREA | TRIED_TWICE | WADES | WEIGHS_JAM | HEEDS_JAMS | SHUNNED_JAM |  \
   GOALS_MOVE | RECHOOSE | FLANKED)

/* A field's followers go by its own. */
static inline Traits traits_on(const Follower *follower) {
  if (follower->order->kind != BY_FIELD) return follower->traits ? *follower->traits : (Traits){0};
  const FieldDef *def = &field_at(follower->world, follower->order->slot)->def;
  return (Traits){def->tags, def->ignores, .costs = def->costs};
}
/* NO_SLOT for a march, and for a route that will not be kept. */
static inline uint32_t slot_of(const Follower *follower) {
  return follower->id && follower->id < MARCH_IDS ? (follower->id - 1) / ROUTES_EACH : NO_SLOT;
}
static inline bool is_riding(const Follower *follower) { return follower->traits && follower->traits->ride; }
/* Something that moves can hide a mover as well as anything. */
static inline Walls walls_on(const Follower *follower) {
  bool heeds_moving = follower->route->marks & HEEDS_MOVING || follower->order->kind == TO_COVER;
  return (Walls){follower->world, with_costs(follower->route->ignores | (heeds_moving ? 0 : MOVING),
                                             traits_on(follower).costs)};
}
/* Whether a straight way may not be the cheapest, though it is free. */
static inline bool is_uneven_for(const Follower *follower) {
  return has_links(follower->world) || has_costs(walls_on(follower));
}
/* A length to measure by, even for a mover without a radius. */
static inline float size_on(const Follower *follower) {
  return follower->mover->radius > 0 ? follower->mover->radius : follower->mover->max_speed * 0.05f;
}
static inline uint32_t subject_of(const Order *order) {
  return order->choices ? (uint32_t)TO_ANY << 24 | STEER_ID_INDEX(order->choices->identity)
                        : (uint32_t)order->kind << 24 | order->slot;
}
/* It holds a range from its target, as against a distance along its route. */
static inline bool keeps_range(const Order *order) {
  return order->kind != TO_ANY && (order->beyond > 0 || order->sight);
}
static inline bool is_moving(const Order *order) {
  return order->kind == TO_MOVER || order->kind == TO_SPOT || order->kind == TO_SAFETY;
}
static inline bool has_point(const Order *order) { return order->kind == TO_POINT || is_moving(order); }
static inline float since(const Mover *mover, float age) {
  return mover->age >= age ? mover->age - age : mover->age - age + AGE_PERIOD;
}
static inline bool is_stalled(const Follower *follower) {
  return follower->mover->flags & IN_CROWD && slot_of(follower) != NO_SLOT &&
         (follower->mover->flags & SETTLED ||
          crowd_at(follower->world, slot_of(follower))->stalled > STALLED_AFTER);
}
/* Whether it wants a post to itself. */
static inline bool spreads(const Follower *follower) {
  return follower->mover->flags & SOLID || follower->order->sight;
}
/* Since its route was found. */
static inline bool has_target_moved(const Follower *follower) {
  return has_point(follower->order) && length(offset_between(follower->world, follower->route->planned,
                                                             follower->order->point)) > size_on(follower);
}
static inline Urgency urgency_of(const Leg *leg) { return leg->marks & LEG_ROUTINE ? ROUTINE : URGENT; }
/* The slot of the one that it is bound for, or NO_SLOT. */
static inline uint32_t goal_obstacle_of(const Route *route) {
  return route->subject >> 24 == TO_OBSTACLE             ? STEER_ID_INDEX(route->subject)
         : (route->chosen & GOAL_KINDS) == OBSTACLE_GOAL ? STEER_ID_INDEX(route->chosen) - 1
                                                         : NO_SLOT;
}
static inline uint32_t goal_obstacle(const Follower *follower) {
  return follower->order->kind == TO_OBSTACLE ? follower->order->slot : goal_obstacle_of(follower->route);
}
/* Where the follower would touch an obstacle, if it came from a place. */
static inline steer_vec touching_place(const Follower *follower, uint32_t obstacle, steer_vec from) {
  return st_end_at(follower->world, &(Goal){.obstacle = obstacle + 1}, from, follower->mover->radius);
}

static inline Follower follower_of(steer_world *world, uint32_t slot, uint32_t n, const Order *order) {
  return (Follower){world,
                    slot * ROUTES_EACH + n + 1,
                    mover_at(world, slot),
                    steering_at(world, slot),
                    world->has_traits ? traits_at(world, slot) : NULL,
                    0,
                    order,
                    nth_route(world, slot, n),
                    nth_corridor(world, slot, n)};
}

/* ---- follower.c ---- */

/* Whether the order is the one that the Route is for, or nearly. */
bool st_is_same_order(const Follower *follower);

/* ---- look.c ---- */

/* Whether the straight way to a place is free, the short way round. */
bool st_is_open_to(const Follower *follower, steer_vec goal);
/* Makes the straight way to a place the route, if no other is cheaper. */
bool st_go_direct(const Follower *follower, steer_vec goal);
/* Passes the waypoints that are done with, and picks the aim; or marks the route LOST. */
void st_look(const Follower *follower);

/* ---- choices.c ---- */

/* The order for the goal that it has chosen, if that is still one of them. Else it stays TO_ANY. */
Order st_order_as_chosen(const Follower *follower);
/* The goals, without the follower itself. They last until others are gathered. */
steer_status st_gather_choices(const Follower *follower, const Choices *choices, Effort *effort,
                               Goals *goals);
/* Searches for the nearest, and takes that route if it is worth a change. *needs_place is set if it has no
 * good post or station now. */
steer_status st_choose(const Follower *follower, Pathfinder *finder, Request request, Answer *answer,
                       bool *needs_place);
/* At a look: marks the route RECHOOSE if another goal may be nearer by now. */
void st_review_choice(const Follower *follower);

/* ---- range.c ---- */

Range st_range_of(const Follower *follower);
/* At a look: makes the straight way to a place in range the route, if there is one and it needs no other. */
bool st_go_into_range(const Follower *follower);
/* Whether its next search is for a post or a refuge, and not for a way to the target. */
bool st_wants_post(const Follower *follower);
/* Whether it goes straight toward its target or away, and not along its route. */
bool st_goes_straight(const Follower *follower);
/* For one that does. */
void st_fill_leg_to_range(const Follower *follower, Leg *leg);
/* Marks it MISPLACED or not. */
void st_note_range(const Follower *follower);

/* ---- station.c ---- */

typedef enum Station {
  TOWARD_TARGET, /* it is to take the way to the target itself */
  AT_POST,       /* the finder has the way to a post or a refuge, if there is one */
  IN_THE_OPEN    /* the route has been made DIRECT */
} Station;

Urgency st_need_of_post(const Follower *follower);
steer_status st_find_station(const Follower *follower, Pathfinder *finder, const Request *request,
                             Answer *answer, Station *station);

/* ---- boarding.c ---- */

/* Ends a leg at the link that the corridor leads to. */
void st_lead_to_link(const Follower *follower, Leg *leg);

/* ---- clearance.c ---- */

/* Bends a leg away from the walls beside it. */
void st_keep_clear(const Follower *follower, Leg *leg);

/* ---- hazards.c ---- */

/* For one that HEEDS_AREA: that area as it is now, and whether a straight way crosses it. */
Hazard st_hazard_for(const Follower *follower);
bool st_crosses_hazard(const Follower *follower, steer_vec from, steer_vec to);
/* Where its search begins. */
steer_vec st_back_from(const Follower *follower, const Hazard *hazard);

/* ---- shunning.c ---- */

/* Whether the straight way to a place leads onto ground that the route goes round, for more than a length. */
bool st_crosses_shunned(const Follower *follower, steer_vec to, float brush);
/* For Route.dearest: of the ways from where it is through the first two of some waypoints. */
float st_dearest_ahead(const Follower *follower, const Waypoint *waypoints, uint32_t count);
/* Brings Route.dearest up to date: as it takes up its next waypoint, and at the end of a look. */
void st_admit_next_leg(const Follower *follower);
void st_forget_ground_behind(const Follower *follower);
/* At a look, away from traffic: marks it WADES if keeping off gets it nowhere. */
void st_watch_ground(const Follower *follower);
/* Whether an area that keeps moving is worth going round, to one at a place. */
bool st_shuns(Walls walls, const Route *route, const Outline *area, Point place);

/* ---- census.c, waits.c: see jams.h ---- */

/* At the end of a tick. */
void st_take_census(steer_world *world, float dt);
/* For a search of one who weighs or heeds jams. */
void st_quote_tolls(const Follower *follower, float tolls[MOST_JAMS]);
/* After the search of one who weighs a jam: whether the finder's route leads round it. */
steer_status st_weigh_jam(const Follower *follower, const Pathfinder *finder, const Answer *answer,
                          bool *turns);
void st_leave_line(const Follower *follower, Leg *leg);
/* Whether the straight way to a place leads through the jam that it has turned from. */
bool st_crosses_shunned_gate(const Follower *follower, steer_vec to);

/* ---- review.c ---- */

/* Marks the route STALE if the map has changed where that may matter to it. */
void st_review(const Follower *follower);

/* ---- traffic.c ---- */

/* At a look: whether moving obstacles are near, and whether they have held it up. */
void st_watch_traffic(const Follower *follower);
/* Bends a leg round them. */
void st_dodge_traffic(const Follower *follower, Leg *leg);

/* ---- budget.c ---- */

/* Searches for the follower's route as far as the budget allows, and takes it up if it is found. */
steer_status st_search_on_budget(const Follower *follower, const Leg *leg, bool *found);

/* When the first sets out. */
void st_open_budget(steer_world *world);
/* What it would ask for now, and what it may spend on that. */
SlowQuery st_new_query(const Follower *follower);
Effort st_effort_for(const steer_world *world, Urgency urgency);
bool st_was_served(const steer_world *world, const Route *route, Urgency urgency);

/* ---- forecast.c ---- */

steer_status st_add_forecast(const Follower *follower, Urgency urgency);
/* Does what st_plan_route would for a new query, if that has been forecast and still holds. */
bool st_take_forecast(const Follower *follower, Effort *effort);

/* ---- plan.c ---- */

/* Makes the finder's route the follower's. */
void st_take_route(const Follower *follower, const Pathfinder *finder, const Answer *answer);
/* Whether a length is worth leaving an old one for. */
bool st_is_far_shorter(const Follower *follower, float length, float old);
/* From a query's start to its goal. It may pause; the answer then says only whether that was in a shared
 * search. */
steer_status st_plan_route(const Follower *follower, Pathfinder *finder, SlowQuery *query, Effort *effort,
                           Answer *answer);

/* ---- field.c ---- */

/* Fills in its goals, graph and shared search. */
steer_status st_field_request(steer_world *world, uint32_t slot, Request *request);

#endif
