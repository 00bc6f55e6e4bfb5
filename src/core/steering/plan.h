/* Sorts a mix's neighbor terms into as few passes as will do. */
#ifndef STEER_PLAN_H
#define STEER_PLAN_H

#include "steering.h"

typedef struct Planned {
  Pass pass;
  Interval reach; /* the least and the most, over its terms and the movers that it is run for */
  bool to_rims;   /* it is run once for each size class */
} Planned;

typedef struct Plan {
  Planned passes[STEER_MAX_NEIGHBOR_TERMS];
  int count, neighbor_terms;
} Plan;

void st_plan(const Job *job, Slots movers, Plan *plan);
/* The least and the most reach of a term; each mover's too, if `reaches` is given. */
Interval st_measure(const Job *job, const steer_term *term, Slots movers, float *reaches);

/* ---- common_sums.c ---- */

/* For a plan's only pass. Sets job->sums, if they are at hand or worth gathering for everyone. */
steer_status st_find_common_sums(Job *job, Planned *planned, Slots members);
#endif
