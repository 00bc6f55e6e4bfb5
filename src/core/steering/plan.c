#include "plan.h"

enum { GRAIN = 4096 };

Interval st_measure(const Job *steering, const steer_term *term, Slots movers, float *reaches) {
  steer_world *world = steering->world;
  Interval extents[MAX_PARTS];
  Job job = {.world = world,
             .slots = movers.slots,
             .programs = steering->programs,
             .measured = term,
             .extents = extents};
  job.reaches = reaches;
  int parts = st_parts(&world->jobs, movers.count, GRAIN);
  st_parallel(&world->jobs, world->kernels->steering->measure, &job, movers.count, parts);
  for (int i = 1; i < parts; i++)
    extents[0] =
        (Interval){lesser(extents[0].least, extents[i].least), greater(extents[0].most, extents[i].most)};
  return extents[0];
}

static Interval reach_over(const Job *job, const steer_term *term, unsigned needs, Slots movers) {
  if (movers.count > 1 && needs & NEEDS_OWN_REACH) return st_measure(job, term, movers, NULL);
  float reach = st_reach_of_one(job, movers.slots[0], term);
  return (Interval){reach, reach};
}

/* A term of much shorter reach still rides along: its neighbors are among those already found. */
static bool can_share(const Planned *planned, const Planned *other) {
  return planned->pass.count < PASS_TERMS && same_source(planned->pass.source, other->pass.source) &&
         planned->to_rims == other->to_rims && !is_uneven(planned->reach, 0) && !is_uneven(other->reach, 0) &&
         other->reach.most <= 8 * planned->reach.most && planned->reach.most <= 8 * other->reach.most;
}

void st_plan(const Job *job, Slots movers, Plan *plan) {
  plan->count = plan->neighbor_terms = 0;
  for (const steer_term *term = job->mix; term < job->mix + job->term_count; term++) {
    if (!needs_of(term)) continue;
    const unsigned needs = needs_of(term) | job->resolved[term - job->mix].needs;
    Planned *own = &plan->passes[plan->count], *planned = plan->passes;
    own->pass.count = 0;
    own->pass.needs = 0;
    own->pass.source = job->resolved[term - job->mix].source;
    own->reach = reach_over(job, term, needs, movers);
    own->to_rims = needs & NEEDS_RIMS && term->radius == 0;
    while (planned < own && !can_share(planned, own)) planned++;
    if (planned == own) plan->count++;
    if (own->reach.most > planned->reach.most) planned->reach = own->reach;
    planned->pass.needs |= needs;
    planned->pass.terms[planned->pass.count] = term;
    planned->pass.places[planned->pass.count++] = plan->neighbor_terms++;
  }
}
