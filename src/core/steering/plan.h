/* Sorts a mix's neighbor terms into as few passes as will do. */
#ifndef STEER_PLAN_H
#define STEER_PLAN_H

#include "steering.h"

typedef struct Planned {
  Pass pass;
  Interval reach;  /* the least and the most, over its terms and the movers that it is run for */
  Interval served; /* the same without a few who have none, as those may as well come along */
  bool to_rims;    /* it is run once for each size class */
} Planned;

typedef struct Plan {
  Planned passes[STEER_MAX_NEIGHBOR_TERMS];
  int count, neighbor_terms;
} Plan;

void st_plan(const Job *job, Slots movers, Plan *plan);
/* Of a term. Each mover's goes to `reaches`, if that is given, with up to MOST_LANES more. */
Reaches st_measure(const Job *job, const steer_term *term, Slots movers, float *reaches);

/* ---- common_sums.c ---- */

/* For a plan's only pass. Sets job->sums, if they are at hand or worth gathering for everyone. */
steer_status st_find_common_sums(Job *job, Planned *planned, Slots members);
#endif
