/* Writing movers' Traits. Tags narrow searches, so the index has to hear of them. */
#ifndef STEER_TRAITS_H
#define STEER_TRAITS_H

#include "state/world.h"

/* Room for every mover's. They count as there from st_begin_traits on. */
steer_status st_reserve_traits(steer_world *world, uint32_t slots);
void st_begin_traits(steer_world *world);
void st_set_traits(steer_world *world, uint32_t slot, Traits traits);

/* A mover's next random number, from 0 up to 1, after so many draws. */
INLINE wide random_draw(wide_bits stream, wide_bits draws) {
  return fraction_of(scrambled(stream ^ scrambled(draws + 0x9E3779B9U)));
}

#endif
