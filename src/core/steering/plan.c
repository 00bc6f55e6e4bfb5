#include "plan.h"

enum { GRAIN = 4096, COME_ALONG = 4 /* up to one in so many, of those who have no reach */ };

Reaches st_measure(const Job *steering, const steer_term *term, Slots movers, float *reaches) {
  steer_world *world = steering->world;
  Reaches by_part[MAX_PARTS];
  Job job = {.world = world,
             .slots = movers.slots,
             .programs = steering->programs,
             .measured = term,
             .by_part = by_part};
  job.reaches = reaches;
  int parts = st_parts(&world->jobs, movers.count, GRAIN);
  st_parallel(&world->jobs, world->kernels->steering->measure, &job, movers.count, parts);
  return st_join_reaches(by_part, parts);
}

static void find_reach(const Job *job, const steer_term *term, unsigned needs, Slots movers,
                       Planned *planned) {
  if (movers.count == 1 || !(needs & NEEDS_OWN_REACH)) {
    const float reach = st_reach_of_one(job, movers.slots[0], term);
    planned->reach = planned->served = (Interval){reach, reach};
    return;
  }
  const Reaches reaches = st_measure(job, term, movers, NULL);
  planned->reach = (Interval){reaches.without ? NO_REACH : reaches.extent.least, reaches.extent.most};
  const bool come_along = reaches.without <= movers.count / COME_ALONG &&
                          !is_small_share(movers.count - reaches.without, mover_count(job->world));
  planned->served = come_along ? reaches.extent : planned->reach;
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
    find_reach(job, term, needs, movers, own);
    own->to_rims = needs & NEEDS_RIMS && term->radius == 0;
    while (planned < own && !can_share(planned, own)) planned++;
    if (planned == own) plan->count++;
    if (own->reach.most > planned->reach.most) planned->reach = planned->served = own->reach;
    planned->pass.needs |= needs;
    planned->pass.terms[planned->pass.count] = term;
    planned->pass.places[planned->pass.count++] = plan->neighbor_terms++;
  }
}
