/* What the parts of a journey share. */
#ifndef STEER_TRAVELER_H
#define STEER_TRAVELER_H

#include "journey.h"
#include "navigation/routes/router.h"

typedef struct Trip {
  steer_world *world;
  uint32_t slot;
  const Mover *mover;
  const Order *order;
  Journey *journey;
  Way *way;
} Trip;

static inline Walls walls_on(const Trip *trip) { return (Walls){trip->world, trip->journey->ignores}; }
/* A length to measure by, even for a mover without a radius. */
static inline float size_on(const Trip *trip) {
  return trip->mover->radius > 0 ? trip->mover->radius : trip->mover->max_speed * 0.05f;
}
static inline bool is_moving(const Order *order) {
  return order->errand == TO_MOVER || order->errand == TO_SPOT;
}
static inline float since(const Mover *mover, float age) {
  return mover->age >= age ? mover->age - age : mover->age - age + AGE_PERIOD;
}

/* ---- look.c ---- */

/* Makes the goal itself the way, if nothing is between. */
bool st_go_direct(const Trip *trip);
/* Passes the turns that are done with, and picks the aim; or marks the mover LOST. */
void st_look(const Trip *trip);
/* How far from its corner a disc can pass a turn, up to `most`. */
float st_room_at(Walls walls, Turn turn, float radius, float most);

/* ---- dispatch.c ---- */

/* Of a mover's Journey and Way, before a search. */
steer_status st_back_up(steer_world *world, uint32_t slot);
void st_charge(steer_world *world, Journey *journey, Urgency urgency, uint32_t work);
/* The radius of the survey that serves this one. */
float st_survey_radius(steer_world *world, float radius);
/* The search that those with this request share, if several have asked lately. *work is its price. */
WaySearch *st_shared_search(steer_world *world, const Request *request, uint32_t *work);

/* ---- field.c ---- */

/* Fills in all but `from` and `own_radius`. */
steer_status st_field_request(steer_world *world, uint32_t slot, Request *request);

/* ---- cover.c ---- */

/* As st_find_way, to a place that a threat cannot see. */
steer_status st_find_cover(steer_world *world, Request request, steer_vec threat, float size, Answer *answer);

#endif
