/* A moving area that has held a follower up. Sectors round it would last for a tick, so searches count it as
 * a toll. */
#include "follower.h"

#define JUST_NOW                                                                                             \
  0.1f /* seconds since it gave up: only its first search stands back, or it would do so for ever */
#define STANDS_BACK 2.0 /* times the way from its middle to the corner of its box */

Hazard st_hazard_for(const Follower *follower) {
  const uint32_t slot = follower->corridor->area;
  const Pool *pool = &follower->world->pools[STEER_OBSTACLE];
  if (slot >= pool->used || pool_slots(pool)[slot].generation != follower->corridor->area_generation)
    return (Hazard){0};
  const Outline *area = outline_at(follower->world, STEER_OBSTACLE, slot);
  if (area->motion != KEEPS_MOVING) return (Hazard){0};
  return (Hazard){box_of_outline(area), !area->loop,
                  clamp(cost_of_area(area, costs_of(walls_on(follower))) - 1, 0, STEER_MAX_TILE_FACTOR)};
}

bool st_crosses_hazard(const Follower *follower, steer_vec from, steer_vec to) {
  if ((follower->route->marks & (HEEDS_AREA | WADES)) != HEEDS_AREA) return false;
  const Hazard hazard = st_hazard_for(follower);
  return hazard.surcharge > 0 && st_length_in(&hazard, from, to) > 0;
}

/* The graph has no vertices round a hazard, and from its brink nearly every way would lead through it. */
steer_vec st_back_from(const Follower *follower, const Hazard *hazard) {
  const Point position = exact(follower->mover->position),
              half = times(from_to(exact(hazard->box.low), exact(hazard->box.high)), 0.5),
              away = from_to(step(exact(hazard->box.low), half, 1), position);
  const double way = STANDS_BACK * norm(half) - norm(away), radius = (double)follower->mover->radius;
  if (hazard->surcharge == 0 || way <= 0 || since(follower->mover, follower->route->gained_at) > JUST_NOW)
    return follower->mover->position;
  const Touch wall = st_blocker(walls_on(follower), position, normalized(away), way, radius);
  return storable(brought_into(st_bounds_for(follower->world, follower->mover->radius),
                               step(position, normalized(away), wall.hit ? wall.distance : way)));
}
