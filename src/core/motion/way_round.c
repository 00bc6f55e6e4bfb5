/* Movers that cannot be shifted are a wall that no route knows of. One who is blocked by them keeps them on
 * one hand until its way is free and it is past where it began. */
#include "standing.h"

#define STUCK 1.0f    /* seconds, after which it tries the other hand */
#define LOST 1.5f     /* seconds without touching any, after which it gives up */
#define HUGGING 0.15f /* of two radii: the gap that it keeps */

void st_find_way_round(const Contacts *contacts, uint32_t slot, bool walled) {
  const steer_world *world = contacts->world;
  const Touches *touches = &contacts->touches[slot];
  const Mover *mover = mover_at(world, slot);
  Standing *standing = standing_at(world, slot);
  steer_vec towards[MAX_TOUCHES], nearest = zero_vec();
  float least_gap = FAR, lean = 0;
  uint32_t count = 0;
  bool free = true;
  for (uint32_t k = 0; k < touches->count; k++) {
    const Mover *other = mover_at(world, touches->others[k] & SLOT_BITS);
    if (!is_immovable(other->flags, mover->flags)) continue;
    steer_vec offset = offset_between(world, mover->position, other->position), toward = unit(offset);
    float gap = ratio(length(offset), mover->radius + other->radius) - 1;
    if (gap < least_gap) least_gap = gap, nearest = toward;
    free &= dot(standing->wish, toward) <= 0;
    lean += cross(standing->wish, toward);
    towards[count++] = toward;
  }
  if (!(standing->role & ROUNDS) && walled) {
    standing->role |= lean > 0 ? ROUNDS_LEFT : ROUNDS_RIGHT;
    standing->snag = mover->position, standing->blocked = 0;
  } else if (standing->blocked > STUCK) {
    standing->role ^= ROUNDS, standing->blocked = 0;
  }
  if (count) standing->hold = LOST;
  if (standing->hold == 0 || !has_direction(standing->wish) ||
      (count && free && dot(offset_between(world, standing->snag, mover->position), standing->wish) > 0)) {
    standing->role &= ~(uint32_t)ROUNDS, standing->hold = 0;
    return;
  }
  float side = standing->role & ROUNDS_RIGHT ? 1 : -1;
  if (!count) { /* it has drifted off a bend, and turns back in */
    standing->give =
        unit(plus_scaled(standing->give, sideways(standing->give),
                         -side * at_most(ratio(mover->max_speed * contacts->dt, 2 * mover->radius), 1)));
    return;
  }
  steer_vec way = plus_scaled(scaled(sideways(nearest), side), nearest, clamp(least_gap / HUGGING, 0, 0.5f));
  for (uint32_t pass = 0; pass < 2; pass++)
    for (uint32_t i = 0; i < count; i++)
      if (dot(way, towards[i]) > 0 && dot(towards[i], nearest) < 0.999f)
        way = scaled(sideways(towards[i]), side);
  standing->give = unit(way);
}
