/* Links carry movers. All of this is for a world that has links, and whose obstacles have been prepared. */
#ifndef STEER_RIDES_H
#define STEER_RIDES_H

#include "state/links.h"

/* One who is on a link, as it was before the move, which it takes no part in. */
typedef struct Rider {
  uint32_t slot;
  steer_vec position, velocity, heading;
} Rider;

typedef struct Riders {
  Rider *list;
  uint32_t count;
} Riders;

steer_status st_reserve_riders(steer_world *world, Slots movers);
/* Before the move: lets on those whose turn it is. */
Riders st_board(steer_world *world, Slots movers, float dt);
/* After it: takes them along, and puts down those who are there. */
void st_carry(steer_world *world, Riders riders, float dt);
void st_land(steer_world *world, uint32_t slot);

#endif
