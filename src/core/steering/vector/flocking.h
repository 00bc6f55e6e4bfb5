/* A shortcut for the commonest pass: separate, align and cohere in one loop, with their sums in
 * registers and no lists. It adds the same terms in the same order, so it gives the same bits. */
#ifndef STEER_FLOCKING_H
#define STEER_FLOCKING_H

#include "neighbors/kernel.h"
#include "neighbors/vector/search.h"
#include "steering/behaviors/cohere.h"

typedef struct Flocking {
  wide separate2, align2, cohere2; /* squared ranges; zero for a term that is not there */
  Parting parting;
  wide_vec velocities, offsets;
  wide widest2, in_range; /* for COUNTING */
} Flocking;

typedef enum Kind {
  SEPARATE_ALONE,
  ONE_RANGE /* for align and cohere */,
  ANY_RANGES,
  COUNTING /* as it may prove a crush */
} Kind;

typedef struct EntryRun {
  const Entry *entry, *end;
  const uint32_t *slot;
} EntryRun;

/* The flags are constants, so that each case gets a loop without tests. `home` says that the run may hold
 * the batch's own movers, and so also any on the same spot. */
INLINE void flock_along(Flocking *sums, const Batch *batch, EntryRun run, bool home, bool folds, Kind kind) {
  const wide_vec position = batch->position;
  const wide_bits self = batch->slot;
  const steer_vec size = batch->world->def.size;
  for (; run.entry < run.end; run.entry++, run.slot++) {
    wide_vec offset = minus(splat_vec(run.entry->position), position);
    if (folds) offset = folded(offset, size);
    wide distance2 = dot(offset, offset);
    if (home) distance2 = unordered_if(same_bits(self, splat_bits(*run.slot)), distance2);
    if (home) sums->parting.nearest2 = lesser(distance2, sums->parting.nearest2);
    part_from(&sums->parting, below(distance2, sums->separate2), offset, distance2);
    if (kind == COUNTING) sums->in_range = add_if(below(distance2, sums->widest2), sums->in_range, splat(1));
    if (kind == SEPARATE_ALONE) continue;
    mask aligns = below(distance2, sums->align2);
    sums->velocities = add_finite_vec_if(aligns, sums->velocities, splat_vec(run.entry->velocity));
    sums->offsets = add_finite_vec_if(kind == ONE_RANGE ? aligns : below(distance2, sums->cohere2),
                                      sums->offsets, offset);
  }
}

INLINE void flock_over(Flocking *result, const Batch *batch, const Grid *grid,
                       const Neighborhood *neighborhood, bool folds, Kind kind) {
  const uint32_t *starts = grid_starts(grid);
  Flocking sums = *result;
  for (int i = 0; i < neighborhood->count; i++) {
    uint32_t begin = starts[neighborhood->spans[i].begin];
    EntryRun run = {grid_entries(grid) + begin, grid_entries(grid) + starts[neighborhood->spans[i].end],
                    (const uint32_t *)grid->slots.data + begin};
    if (folds || !neighborhood->three_rows || i == 1)
      flock_along(&sums, batch, run, true, folds, kind);
    else
      flock_along(&sums, batch, run, false, false, kind);
  }
  *result = sums;
}

/* Where each of the three terms keeps its sums, or -1. */
typedef struct FlockPlan {
  bool fits;
  int places[3];
  float ranges[3], widest;
} FlockPlan;

INLINE FlockPlan plan_flock(const Job *job) {
  const Pass *pass = job->pass;
  FlockPlan plan = {pass && (!job->stale || job->for_all) && pass->grid->count, {-1, -1, -1}, {0, 0, 0}, 0};
  for (int i = 0; plan.fits && i < pass->count; i++) {
    unsigned kind = (unsigned)pass->terms[i]->behavior - STEER_SEPARATE;
    plan.fits = is_all_round_flocking(pass->terms[i]) && plan.places[kind] < 0;
    if (!plan.fits) break;
    plan.places[kind] = pass->places[i];
    plan.ranges[kind] = pass->terms[i]->radius;
    if (plan.ranges[kind] > plan.widest) plan.widest = plan.ranges[kind];
  }
  return plan;
}

/* Returns false, having done nothing, if a lane is in a crush. */
INLINE bool flock_quickly(const FlockPlan *plan, const Batch *batch, const Pass *pass,
                          const Neighborhood *neighborhood) {
  wide(*sums)[SUMS] = batch->sums;
  bool crowded = neighborhood->candidates > STEER_MAX_NEIGHBORS;
  if (neighborhood->candidates > 4 * STEER_MAX_NEIGHBORS &&
      any(overflows(&(NeighborSearch){.range = splat(plan->widest), .batch = batch, .grid = pass->grid},
                    neighborhood, 0, positive(splat(1)))))
    return false;

  const float *ranges = plan->ranges;
  const int *places = plan->places;
  Flocking flocking = {splat(ranges[0] * ranges[0]),
                       splat(ranges[1] * ranges[1]),
                       splat(ranges[2] * ranges[2]),
                       {zero_vec(), splat(FAR)},
                       zero_vec(),
                       zero_vec(),
                       splat(plan->widest * plan->widest),
                       splat(0)};
  if (neighborhood->folds)
    flock_over(&flocking, batch, pass->grid, neighborhood, true, COUNTING);
  else if (crowded)
    flock_over(&flocking, batch, pass->grid, neighborhood, false, COUNTING);
  else if (places[1] < 0 && places[2] < 0)
    flock_over(&flocking, batch, pass->grid, neighborhood, false, SEPARATE_ALONE);
  else if (ranges[1] == ranges[2])
    flock_over(&flocking, batch, pass->grid, neighborhood, false, ONE_RANGE);
  else
    flock_over(&flocking, batch, pass->grid, neighborhood, false, ANY_RANGES);
  if (crowded && any(above(flocking.in_range, splat(STEER_MAX_NEIGHBORS)))) return false;
  if (places[0] >= 0) {
    sums[places[0]][ON_ONE_SPOT] = splat(0);
    end_parting(&flocking.parting, flocking.separate2, sums[places[0]]);
  }
  if (places[1] >= 0) sums[places[1]][0] = flocking.velocities.x, sums[places[1]][1] = flocking.velocities.y;
  if (places[2] >= 0) sums[places[2]][0] = flocking.offsets.x, sums[places[2]][1] = flocking.offsets.y;
  return true;
}

/* The same in the order of slots: those whom any lane sees are sorted into a grid of one cell. */
static bool flock_in_order(const FlockPlan *plan, const Batch *batch, const Pass *pass,
                           const Neighborhood *neighborhood) {
  if (neighborhood->candidates > 4 * STEER_MAX_NEIGHBORS) return false;
  const NeighborSearch search = {.batch = batch, .grid = pass->grid};
  const uint32_t *starts = grid_starts(pass->grid), *slots = pass->grid->slots.data;
  uint32_t seen[4 * STEER_MAX_NEIGHBORS + SORTED_AT_ONCE], sorted[STEER_MAX_NEIGHBORS], count = 0;
  for (const Span *span = neighborhood->spans; span < neighborhood->spans + neighborhood->count; span++)
    for (uint32_t i = starts[span->begin]; i < starts[span->end]; i++) {
      wide_vec offset = offset_of_entry(&search, i, neighborhood->folds);
      seen[count] = slots[i];
      count += any(below(dot(offset, offset), splat(plan->widest * plan->widest + TINY)));
    }
  if (count > STEER_MAX_NEIGHBORS) return false;
  batch->world->kernels->neighbors->sort_slots(seen, count, sorted);
  Entry entries[STEER_MAX_NEIGHBORS];
  for (uint32_t i = 0; i < count; i++) memcpy(&entries[i], mover_at(batch->world, sorted[i]), sizeof(Entry));
  Grid cell = {
      .count = count, .starts.data = (uint32_t[]){0, count}, .slots.data = sorted, .entries.data = entries};
  Neighborhood all;
  take_whole_grid(&all, &cell, neighborhood->folds);
  Pass within_cell;
  within_cell.grid = &cell, within_cell.source = pass->source;
  return flock_quickly(plan, batch, &within_cell, &all);
}

#endif
