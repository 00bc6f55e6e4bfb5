/* Sorts a mix's neighbor terms into as few passes as will do. */
#ifndef STEER_PLAN_H
#define STEER_PLAN_H

#include "kernel.h"

typedef struct Planned {
  Pass pass;
  SizeBand reach; /* the least and the most, over its terms and the movers that it is run for */
  bool to_rims;   /* it is run once for each band of sizes */
} Planned;

typedef struct Plan {
  Planned passes[STEER_MAX_NEIGHBOR_TERMS];
  int count, neighbor_terms;
} Plan;

void st_plan(steer_world *world, const steer_term *mix, uint32_t count, Slots movers, Plan *plan);
/* How many times a pass must run, and the pass for each of those times. */
int st_pass_bands(steer_world *world, bool to_rims);
void st_pass_for_band(const steer_world *world, bool to_rims, int band, Source *source, float *padding);
/* The least and the most reach of a term; each mover's too, if `reaches` is given. */
SizeBand st_measure(steer_world *world, const steer_term *term, Slots movers, float *reaches);
/* Whether movers of these reaches are better served apart. */
static inline bool is_uneven(SizeBand reach, float padding) {
  return reach.most + padding > 3 * (reach.least + padding);
}

/* The movers whose reach is *most or not much less. Leaves the next lower reach in *most, or -1. */
steer_status st_take_band(steer_world *world, Slots movers, const float *reaches, float padding, float *most,
                          Slots *band);

/* Finds the grid for a search by these movers, and puts them in the order that suits it. */
steer_status st_prepare_search(steer_world *world, Source source, float range, unsigned needs, Slots *movers,
                               const Grid **grid, bool *loose);

#endif
