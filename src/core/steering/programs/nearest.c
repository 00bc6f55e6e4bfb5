/* Searches for STEER_OP_NEAREST, before the mix is evaluated. Either way gives what a Mover call does. */
#include "base/sort.h"
#include "programs.h"

enum {
  GRAIN = 256,
  MOST_CANDIDATES = 128 /* beyond which a search for each member is quicker than trying all */
};

typedef struct NearestSearch {
  const Programs *programs;
  ProgramStep *step;
  Query query;
} NearestSearch;

static void search_part(void *context, Part part) {
  const NearestSearch *search = context;
  steer_world *world = search->programs->world;
  Query query = search->query;
  for (uint32_t i = part.begin; i < part.end; i++) {
    query.except = search->programs->members.slots[i];
    query.center = mover_at(world, query.except)->position;
    search->step->column[query.except] = st_nearest(world, query) + 1;
  }
}

static uint32_t list_candidates(void *context, const uint32_t *slots, uint32_t count) {
  ProgramStep *step = context;
  memcpy(step->column + step->candidates, slots, count * sizeof *slots);
  step->candidates += count;
  return 0;
}

static bool is_lower(const void *a, const void *b) { return *(const uint32_t *)a < *(const uint32_t *)b; }

/* A radius that is not a constant is minded later, when it is known. */
steer_status st_find_nearest(const Programs *programs, ProgramStep *step) {
  steer_world *world = programs->world;
  const ProgramStep *radius = &programs->steps[step->operands[0]];
  NearestSearch search = {
      programs, step, {NULL, programs->resolved[step->subject].source, {0, 0}, INFINITY, NO_SLOT}};
  Query *query = &search.query;
  int parts = st_parts(&world->jobs, programs->members.count, GRAIN);
  TRY(st_prepare_nearest(world, query, parts));
  step->lists_candidates =
      programs->members.count > 1 && (!query->grid || query->grid->count <= MOST_CANDIDATES);
  if (step->lists_candidates) {
    query->range = 4 * STEER_MAX_VALUE;
    st_scan(world, query, list_candidates, step);
    shell_sort(step->column, step->candidates, sizeof *step->column, is_lower);
    return STEER_OK;
  }
  if (step->operands[0] && radius->op == STEER_OP_NUMBER)
    query->range = at_least(radius->instruction->constant.x, 0);
  st_parallel(&world->jobs, search_part, &search, programs->members.count, parts);
  return STEER_OK;
}
