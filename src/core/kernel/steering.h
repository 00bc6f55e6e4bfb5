/* Runs a mix on batches of movers. */
#ifndef STEER_STEERING_H
#define STEER_STEERING_H

#include "all_behaviors.h"
#include "flocking.h"

#define PART(behavior, part) behavior##_##part

INLINE wide reach_of(const Batch *batch, const steer_term *term) {
  wide reach = splat(0);
  switch (term->behavior) {
#define NEIGHBOR_BEHAVIOR(ID, name, ...)                                                                     \
  case STEER_##ID:                                                                                           \
    reach = PART(name, reach)(batch, term);                                                                  \
    break;
#include "../behaviors/table.h"
  default: break;
  }
  return reach;
}

INLINE void gather(const Batch *batch, const View *view, wide *sums) {
  switch (view->term->behavior) {
#define NEIGHBOR_BEHAVIOR(ID, name, ...)                                                                     \
  case STEER_##ID:                                                                                           \
    PART(name, gather)(batch, view, sums);                                                                   \
    break;
#include "../behaviors/table.h"
  default: break;
  }
}

typedef struct Gathering {
  const Batch *batch;
  const Pass *pass;
  wide (*sums)[SUMS];
  int first, end; /* the pass's terms that take part */
  wide ranges[PASS_TERMS];
} Gathering;

static void narrow_to_fov(const Batch *batch, const Tile *tile, float fov, wide *distance2) {
  wide cosine = direction_of(splat(fov / 2)).x;
  for (int k = 0; k < tile->count; k++)
    distance2[k] = pick(below(dot(tile->offset[k], batch->heading), cosine * root(tile->distance2[k])),
                        splat(FAR), tile->distance2[k]);
}

static void gather_tile(void *context, const Tile *tile) {
  const Gathering *gathering = context;
  for (int i = gathering->first; i < gathering->end; i++) {
    wide narrowed[TILE];
    View view = {gathering->pass->terms[i], tile, tile->distance2,
                 gathering->ranges[i] * gathering->ranges[i]};
    if (view.term->fov > 0 && view.term->fov < (float)(2 * PI)) {
      narrow_to_fov(gathering->batch, tile, view.term->fov, narrowed);
      view.distance2 = narrowed;
    }
    gather(gathering->batch, &view, gathering->sums[gathering->pass->places[i]]);
  }
}

static void walk_neighbors(const Batch *batch, const Pass *pass, bool loose, bool crushed,
                           wide (*sums)[SUMS]) {
  Gathering gathering;
  gathering.batch = batch, gathering.pass = pass, gathering.sums = sums, gathering.first = 0,
  gathering.end = pass->count;
  Search search = {batch, pass->grid, pass->source, pass->needs, splat(0), gather_tile, &gathering};
  for (int i = 0; i < pass->count; i++) {
    gathering.ranges[i] = reach_of(batch, pass->terms[i]) + pass->padding;
    search.range = greater(search.range, gathering.ranges[i]);
  }
  /* A sample is drawn from one range, so in a crush only terms of equal range walk together. */
  if (!crushed && search_neighbors(&search, loose, pass->count == 1)) return;
  for (; gathering.first < pass->count; gathering.first = gathering.end) {
    search.range = gathering.ranges[gathering.first];
    gathering.end = gathering.first + 1;
    while (gathering.end < pass->count &&
           !any(differ(bits_of(gathering.ranges[gathering.end]), bits_of(search.range))))
      gathering.end++;
    search_neighbors(&search, loose, true);
  }
}

/* A place in a mix, which is stored with each term before its inputs. */
typedef struct Walk {
  const steer_term *term;
  wide (*sums)[SUMS];
  float weight; /* of the terms above, for the overlay */
} Walk;

static wide_vec evaluate(Batch *batch, Walk *walk) {
  const steer_term *term = walk->term++;
  float weight_above = walk->weight, weight = weight_above * term->weight;
  Call call = {term, NULL, walk};
  wide_vec force = zero_vec();
  walk->weight = fabsf(weight) < STEER_MAX_VALUE ? weight : STEER_MAX_VALUE;
  switch (term->behavior) {
#define BEHAVIOR(ID, name, ...)                                                                              \
  case STEER_##ID:                                                                                           \
    force = PART(name, force)(batch, &call);                                                                 \
    break;
#define NEIGHBOR_BEHAVIOR(ID, name, ...)                                                                     \
  case STEER_##ID:                                                                                           \
    call.sums = *walk->sums++;                                                                               \
    note_circle(batch, &call, "range", batch->position, PART(name, reach)(batch, term));                     \
    force = PART(name, force)(batch, &call);                                                                 \
    break;
#include "../behaviors/table.h"
  default: break;
  }
  if (!term->inputs || term->behavior > STEER_PRIORITIZE)
    note(batch, &call, STEER_NOTE_FORCE, "force", scaled(force, splat(walk->weight)), force, splat(0));
  walk->weight = weight_above;
  return term->weight == 1 ? force : clamp_vec(scaled(force, splat(term->weight)), FORCE_LIMIT);
}

static wide_vec next_input(Batch *batch, const Call *call) { return evaluate(batch, call->inputs); }

INLINE wide_vec evaluate_mix(Batch *batch, const Job *job, wide (*sums)[SUMS]) {
  Walk walk = {job->mix, sums, job->weight};
  wide_vec force = zero_vec();
  while (walk.term < job->mix + job->term_count) force = plus(force, evaluate(batch, &walk));
  return clamp_vec(scaled(force, splat(job->weight)), FORCE_LIMIT);
}

INLINE float *kept_sums(const Batch *batch, const Job *job, int lane) {
  return job->sums + (size_t)mind_in(batch, lane)->member * (size_t)job->neighbor_terms * SUMS;
}

static void load_sums(const Batch *batch, const Job *job, wide (*sums)[SUMS]) {
  for (int lane = 0; lane < LANES; lane++) {
    const float *kept = kept_sums(batch, job, lane);
    for (int term = 0; term < job->neighbor_terms; term++)
      for (int i = 0; i < SUMS; i++) LANE(sums[term][i], lane) = *kept++;
  }
}

static void store_sums(const Batch *batch, const Job *job, wide (*sums)[SUMS]) {
  EACH_LANE (lane, batch) {
    float *kept = kept_sums(batch, job, lane);
    for (int term = 0; term < job->neighbor_terms; term++)
      for (int i = 0; i < SUMS; i++) *kept++ = LANE(sums[term][i], lane);
  }
}

static void steer_part(void *context, Part part) {
  const Job *job = context;
  const FlockPlan flock = plan_flock(job);
  const Mover *movers = mover_at(job->world, 0);
  for (uint32_t i = part.begin; i < part.end; i += LANES) {
    Batch batch;
    wide sums[STEER_MAX_NEIGHBOR_TERMS][SUMS];
    load_batch(&batch, job->world, job->slots + i, part.end - i);
    if (job->pass && i + 2 * LANES <= part.end)
      for (size_t lane = 0; lane < LANES; lane++) PREFETCH(movers + job->slots[i + LANES + lane]);
    if (job->sums) load_sums(&batch, job, sums);
    if (job->pass && !(flock.fits && flock_quickly(&flock, &batch, job->pass, sums))) {
      for (int term = 0; !job->sums && term < job->neighbor_terms; term++)
        for (int k = 0; k < SUMS; k++) sums[term][k] = splat(0);
      walk_neighbors(&batch, job->pass, job->loose, flock.fits, sums);
    }
    if (!job->mix) {
      store_sums(&batch, job, sums);
      continue;
    }
    Mover nowhere;
    wide_bits flags = batch.flags;
    batch.force = clamp_vec(plus(batch.force, evaluate_mix(&batch, job, sums)), FORCE_LIMIT);
    divert_spare_lanes(&batch, &nowhere);
    store_forces(&batch);
    if (!all_zero(flags ^ batch.flags)) store_flags(&batch);
  }
}

static void measure_part(void *context, Part part) {
  const Job *job = context;
  wide least = splat(FAR), most = splat(0);
  for (uint32_t i = part.begin; i < part.end; i += LANES) {
    Batch batch;
    load_batch(&batch, job->world, job->slots + i, part.end - i);
    wide reach = reach_of(&batch, job->measured);
    least = lesser(least, reach);
    most = greater(most, reach);
    if (job->reaches) memcpy(job->reaches + i, &reach, (size_t)batch.count * sizeof(float));
  }
  job->extents[part.index] = extent_of(least, most);
}

#endif
