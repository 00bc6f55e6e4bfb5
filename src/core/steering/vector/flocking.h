/* A shortcut for the commonest pass: separate, align and cohere in one loop, with their sums in
 * registers and no lists. It adds the same terms in the same order, so it gives the same bits. */
#ifndef STEER_FLOCKING_H
#define STEER_FLOCKING_H

#include "neighbors/kernel.h"
#include "neighbors/vector/search.h"
#include "steering/behaviors/cohere.h"

enum { MOST_CLOSE = STEER_MAX_NEIGHBORS };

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

/* The entries that some lane separates from. Most are out of that range, and a division is slow. */
typedef struct Close {
  uint32_t entries[MOST_CLOSE];
  size_t count;
} Close;

/* `folds` is a constant. */
INLINE void part_from_close(Flocking *sums, const NeighborSearch *search, Close *close, bool folds) {
  for (size_t k = 0; k < close->count; k++) {
    const wide_vec offset = offset_of_entry(search, close->entries[k], folds);
    const wide distance2 = unordered_if(is_entry(search, close->entries[k]), dot(offset, offset));
    sums->parting.nearest2 = lesser(distance2, sums->parting.nearest2);
    part_from(&sums->parting, below(distance2, sums->separate2), offset, distance2);
  }
  close->count = 0;
}

/* The flags are constants, so that each case gets a loop without tests. `home` says that the run may hold
 * the batch's own movers. */
INLINE void flock_along(Flocking *sums, const NeighborSearch *search, Span run, Close *close, bool home,
                        bool folds, Kind kind) {
  uint32_t *last = close->entries + close->count;
  for (size_t i = run.begin; i < run.end; i++) {
    const wide_vec offset = offset_of_entry(search, i, folds);
    wide distance2 = dot(offset, offset);
    if (home) distance2 = unordered_if(is_entry(search, i), distance2);
    *last = (uint32_t)i, last += any(below(distance2, sums->separate2));
    if (kind == COUNTING) sums->in_range = add_if(below(distance2, sums->widest2), sums->in_range, splat(1));
    if (kind == SEPARATE_ALONE) continue;
    mask aligns = below(distance2, sums->align2);
    sums->velocities =
        add_finite_vec_if(aligns, sums->velocities, splat_vec(grid_entries(search->grid)[i].velocity));
    sums->offsets = add_finite_vec_if(kind == ONE_RANGE ? aligns : below(distance2, sums->cohere2),
                                      sums->offsets, offset);
  }
  close->count = (size_t)(last - close->entries);
}

INLINE void flock_over(Flocking *result, const Batch *batch, const Grid *grid,
                       const Neighborhood *neighborhood, bool folds, Kind kind) {
  const uint32_t *starts = grid_starts(grid);
  Sieve sieve;
  const NeighborSearch *search = copy_search(&(NeighborSearch){.batch = batch, .grid = grid}, &sieve);
  Flocking sums = *result;
  Close close;
  close.count = 0;
  for (int i = 0; i < neighborhood->count; i++) {
    Span run = {starts[neighborhood->spans[i].begin], starts[neighborhood->spans[i].end]};
    /* The other kinds never have more candidates than the list holds. */
    while (kind == COUNTING && run.end - run.begin > MOST_CLOSE - close.count) {
      const Span some = {run.begin, run.begin + (uint32_t)(MOST_CLOSE - close.count)};
      flock_along(&sums, search, some, &close, true, folds, kind);
      part_from_close(&sums, search, &close, folds);
      run.begin = some.end;
    }
    if (folds || !neighborhood->three_rows || i == 1)
      flock_along(&sums, search, run, &close, true, folds, kind);
    else
      flock_along(&sums, search, run, &close, false, false, kind);
  }
  part_from_close(&sums, search, &close, folds);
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
  const uint32_t *starts = grid_starts(pass->grid), *slots = grid_slots(pass->grid);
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
