/* Arrival in company. A mover settles when it has stopped gaining on its goal and leans on one who has
 * arrived there before it, or on one who stands on the goal. It sets off again when that one leaves. */
#include "contacts.h"

#define JOSTLED 0.2f /* seconds */

/* For a settled mover, patience counts how long it has been jostled; afterward it closes the gap. */
static bool stays_settled(const Touches *touches, SteeringState *steering, float dt) {
  if (touches->jostled) steering->patience = at_most(steering->patience + dt, PATIENCE);
  bool stays = touches->jostled || (touches->supported && steering->patience < JOSTLED);
  if (!stays) steering->patience = PATIENCE / 2;
  return stays;
}

void st_settle_packs(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i++) {
    Mover *mover = mover_at(contacts->world, contacts->slots[i]);
    if (!(mover->flags & WAS(AIMING | ARRIVING))) continue;
    SteeringState *steering = steering_at(contacts->world, contacts->slots[i]);
    const Touches *touches = &contacts->touches[contacts->slots[i]];
    if (mover->flags & SETTLED) {
      if (!stays_settled(touches, steering, contacts->dt)) mover->flags &= ~(uint32_t)PACK_FLAGS;
      continue;
    }
    steer_vec aim =
        mover->flags & WAS_ROUTED ? journey_at(contacts->world, contacts->slots[i])->aim : steering->goal;
    float gain = dot(mover->velocity, unit(offset_between(contacts->world, mover->position, aim)));
    steering->patience =
        clamp(steering->patience + (gain > GAINING * mover->max_speed ? -contacts->dt : contacts->dt), 0,
              2 * PATIENCE);
    if (!touches->supported || steering->patience < PATIENCE) continue;
    mover->flags |= PACK_FLAGS;
    steering->patience = 0;
  }
}
