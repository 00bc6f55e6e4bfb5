/* What ground costs to each mover and field. Those with equal lists share one Costs, which they know by
 * number. */
#ifndef STEER_COSTS_H
#define STEER_COSTS_H

#include "tags.h"

enum { NO_COSTS, ASKED_COSTS, FIRST_COSTS };

/* NULL for none. */
static inline const Costs *costs_numbered(const steer_world *world, uint32_t number) {
  if (number == ASKED_COSTS) return &world->asked_costs;
  return number - FIRST_COSTS < world->costs.count
             ? (const Costs *)world->costs.buffer.data + (number - FIRST_COSTS)
             : NULL;
}

/* What the cost of ground with these tags is multiplied by. */
static inline float factor_for(const Costs *costs, uint32_t tags) {
  float factor = 1;
  for (uint32_t left = costs ? tags & costs->tags : 0; left; left &= left - 1)
    factor = (float)within((double)(factor * costs->factors[lowest_bit(left)]), 1e-6, 1e6);
  return factor;
}

/* With `added` it also makes sure that st_add_costs cannot fail. */
steer_status st_check_costs(steer_world *world, steer_costs costs, NewTags *added);
/* These return the number. The second changes no state, and is good until the next. */
uint32_t st_add_costs(steer_world *world, steer_costs costs);
uint32_t st_ask_with_costs(steer_world *world, steer_costs costs);
/* After the factors of all have been loaded. */
void st_sum_up_costs(steer_world *world);

#endif
