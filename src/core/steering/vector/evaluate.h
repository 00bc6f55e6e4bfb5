/* Runs a mix on batches of movers. */
#ifndef STEER_EVALUATE_H
#define STEER_EVALUATE_H

#include "all_behaviors.h"
#include "flocking.h"
#include "neighbors/vector/reaches.h"

#define PART(behavior, part) behavior##_##part

INLINE wide reach_of(const Batch *batch, const steer_term *term) {
  wide reach = splat(0);
  switch (term->behavior) {
#define NEIGHBOR_BEHAVIOR(ID, name, ...)                                                                     \
  case STEER_##ID:                                                                                           \
    reach = PART(name, reach)(batch, term);                                                                  \
    break;
#include "steering/behaviors/table.h"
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
#include "steering/behaviors/table.h"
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

static void narrow_to_fov(const Batch *batch, const Neighbors *neighbors, float fov, wide *distance2) {
  wide cosine = view_cosine(fov);
  for (int k = 0; k < neighbors->count; k++)
    distance2[k] = pick(is_out_of_view(neighbors->offset[k], neighbors->distance2[k], batch->heading, cosine),
                        splat(FAR), neighbors->distance2[k]);
}

static void gather_neighbors(void *context, const Neighbors *neighbors) {
  const Gathering *gathering = context;
  for (int i = gathering->first; i < gathering->end; i++) {
    wide narrowed[NEIGHBORS_AT_ONCE];
    View view = {gathering->pass->terms[i], neighbors, neighbors->distance2,
                 gathering->ranges[i] * gathering->ranges[i]};
    if (narrows_view(view.term->fov)) {
      narrow_to_fov(gathering->batch, neighbors, view.term->fov, narrowed);
      view.distance2 = narrowed;
    }
    if (gathering->batch->world->has_traits && needs_of(view.term) & NEEDS_BODIES &&
        leave_out_ignored(gathering->batch, neighbors, view.distance2, narrowed))
      view.distance2 = narrowed;
    gather(gathering->batch, &view, gathering->sums[gathering->pass->places[i]]);
  }
}

static void walk_neighbors(const Batch *batch, const Pass *pass, bool stale, bool crushed,
                           wide (*sums)[SUMS]) {
  Gathering gathering;
  gathering.batch = batch, gathering.pass = pass, gathering.sums = sums, gathering.first = 0,
  gathering.end = pass->count;
  NeighborSearch search = {splat(0),         batch,      pass->grid, pass->source, pass->needs,
                           gather_neighbors, &gathering, NULL};
  for (int i = 0; i < pass->count; i++) {
    gathering.ranges[i] = at_least(reach_of(batch, pass->terms[i]) + pass->padding, 0);
    search.range = greater(search.range, gathering.ranges[i]);
  }
  /* A sample is drawn from one range, so in a crush only terms of equal range walk together. */
  if (!crushed && search_neighbors(&search, stale, pass->count == 1)) return;
  for (; gathering.first < pass->count; gathering.first = gathering.end) {
    search.range = gathering.ranges[gathering.first];
    gathering.end = gathering.first + 1;
    while (gathering.end < pass->count &&
           !any(differ(bits_of(gathering.ranges[gathering.end]), bits_of(search.range))))
      gathering.end++;
    search_neighbors(&search, stale, true);
  }
}

INLINE void add_weighted(const Batch *batch, const Call *call, wide_vec force, wide_vec *total) {
  const steer_term *term = call->term;
  if (term->inputs ? has_own_force(term) : term->behavior != STEER_SUM)
    note(batch, call, STEER_NOTE_FORCE, "force", scaled(force, splat(call->inputs->weight)), force, splat(0));
  *total =
      plus(*total, term->weight == 1 ? force : clamp_vec(scaled(force, splat(term->weight)), FORCE_LIMIT));
}

INLINE bool may_nest(steer_behavior behavior) {
  return behavior == STEER_SUM || behavior == STEER_FIRST || behavior == STEER_PRIORITIZE ||
         behavior == STEER_WHEN || behavior == STEER_QUEUE || behavior == STEER_PROGRAM;
}

/* `nests` is a constant: whether the term is one that may have inputs. */
INLINE void evaluate_term(Batch *batches, int count, Walk *walk, wide_vec *totals, bool nests) {
  const steer_term *term = walk->term;
  float weight = walk->weight * term->weight;
  const Walk first_input = {term + 1, walk->resolved + 1, walk->neighbor_term + (needs_of(term) != 0),
                            fabsf(weight) < STEER_MAX_VALUE ? weight : copysignf(STEER_MAX_VALUE, weight),
                            walk->silent || weight <= 0};
  Walk inputs = first_input;
  Call call = {term, NULL, &inputs};
  const Batch *end = batches + (INTERLEAVED == 1 ? 1 : count);
  wide_bits flags[INTERLEAVED];
  for (int i = 0; batches + i < end; i++)
    batches[i].weight = first_input.silent ? 0 : first_input.weight, flags[i] = batches[i].flags;
  switch (term->behavior) {
#define BEHAVIOR(ID, name, ...)                                                                              \
  case STEER_##ID:                                                                                           \
    for (Batch *batch = batches; may_nest(STEER_##ID) == nests && batch < end; batch++) {                    \
      if (nests) inputs = first_input;                                                                       \
      add_weighted(batch, &call, PART(name, force)(batch, &call), totals++);                                 \
    }                                                                                                        \
    break;
#define NEIGHBOR_BEHAVIOR(ID, name, ...)                                                                     \
  case STEER_##ID:                                                                                           \
    for (Batch *batch = batches; may_nest(STEER_##ID) == nests && batch < end; batch++) {                    \
      if (nests) inputs = first_input;                                                                       \
      call.sums = batch->sums[walk->neighbor_term];                                                          \
      note_circle(batch, &call, "range", batch->position, at_least(PART(name, reach)(batch, term), 0));      \
      add_weighted(batch, &call, PART(name, force)(batch, &call), totals++);                                 \
    }                                                                                                        \
    break;
#define JOINT_BEHAVIOR(ID, name, ...)                                                                        \
  case STEER_##ID: {                                                                                         \
    if (!nests) break;                                                                                       \
    wide_vec forces[INTERLEAVED];                                                                            \
    PART(name, forces)(batches, (int)(end - batches), &call, forces);                                        \
    for (Batch *batch = batches; batch < end; batch++)                                                       \
      add_weighted(batch, &call, forces[batch - batches], totals++);                                         \
    break;                                                                                                   \
  }
#include "steering/behaviors/table.h"
  default: break;
  }
  /* A term without weight has no say, but its route is kept up. */
  for (int i = 0; weight <= 0 && batches + i < end; i++)
    batches[i].flags = flags[i] | (batches[i].flags & ROUTED);
  walk->term = inputs.term;
  walk->resolved = inputs.resolved;
  walk->neighbor_term = inputs.neighbor_term;
}

/* Two functions, so that a deep mix has the large frame of the behaviors on its stack only once. */
SELDOM void evaluate_leaf(Batch *batches, int count, Walk *walk, wide_vec *totals) {
  evaluate_term(batches, count, walk, totals, false);
}
SELDOM void evaluate_nest(Batch *batches, int count, Walk *walk, wide_vec *totals) {
  evaluate_term(batches, count, walk, totals, true);
}

static inline void evaluate(Batch *batches, int count, Walk *walk, wide_vec *totals) {
  if (may_nest(walk->term->behavior))
    evaluate_nest(batches, count, walk, totals);
  else
    evaluate_leaf(batches, count, walk, totals);
}

static wide_vec next_input(Batch *batch, const Call *call) {
  wide_vec force = zero_vec();
  evaluate(batch, 1, call->inputs, &force);
  return force;
}

INLINE void evaluate_mix(Batch *batches, int count, const Job *job, wide_vec *forces) {
  Walk walk = {job->mix, job->resolved, 0, job->weight, false};
  for (int i = 0; i < INTERLEAVED; i++) forces[i] = zero_vec();
  while (walk.term < job->mix + job->term_count) evaluate(batches, count, &walk, forces);
  for (int i = 0; job->steers && i < count; i++)
    batches[i].flags |= flag_if(has(batches[i].flags, SOLID), STEERED);
  for (int i = 0; job->weight != 1 && i < count; i++) forces[i] = scaled(forces[i], splat(job->weight));
}

typedef void MoveSums(void *const *rows, size_t offset, wide *sums);

INLINE void load_sums(void *const *rows, size_t offset, wide *sums) {
  wide_quad quad = load_quads(rows, offset);
  sums[0] = quad.a, sums[1] = quad.b, sums[2] = quad.c, sums[3] = quad.d;
}

INLINE void store_sums(void *const *rows, size_t offset, wide *sums) {
  store_quads(rows, offset, (wide_quad){sums[0], sums[1], sums[2], sums[3]});
}

/* Between a batch and the job, which keeps them by slot or by member. */
INLINE void move_sums(const Batch *batch, const Job *job, MoveSums *move) {
  float spare[STEER_MAX_NEIGHBOR_TERMS * SUMS];
  void *rows[LANES];
  for (int lane = 0; lane < LANES; lane++) {
    size_t place = job->for_all ? slot_in(batch, lane) : steering_in(batch, lane)->member;
    rows[lane] = move == store_sums && lane >= batch->count
                     ? spare
                     : job->sums + place * (size_t)job->neighbor_terms * SUMS;
  }
  for (int term = 0; term < job->neighbor_terms; term++)
    for (int i = 0; i < SUMS; i += 4)
      move(rows, (size_t)(term * SUMS + i) * sizeof(float), batch->sums[term] + i);
}

INLINE void gather_sums(const Batch *batch, const Job *job, const FlockPlan *flock,
                        const Neighborhood *neighborhood) {
  const bool has_sums = job->sums && !(job->for_all && job->pass); /* a pass for all is the only one */
  if (has_sums) move_sums(batch, job, load_sums);
  if (!job->pass || (flock->fits && (job->for_all ? flock_in_order(flock, batch, job->pass, neighborhood)
                                                  : flock_quickly(flock, batch, job->pass, neighborhood))))
    return;
  for (int term = 0; !has_sums && term < job->neighbor_terms; term++)
    for (int k = 0; k < SUMS; k++) batch->sums[term][k] = splat(0);
  walk_neighbors(batch, job->pass, job->stale, flock->fits && !job->stale, batch->sums);
}

INLINE void steer_batches(Batch *batches, int count, const Job *job) {
  wide_vec forces[INTERLEAVED];
  wide_bits flags[INTERLEAVED];
  for (int i = 0; i < count; i++) flags[i] = batches[i].flags;
  evaluate_mix(batches, count, job, forces);
  for (int i = 0; i < count; i++) {
    Mover nowhere;
    Batch *batch = &batches[i];
    batch->force = clamp_vec(plus(batch->force, forces[i]), FORCE_LIMIT);
    divert_spare_lanes(batch, &nowhere);
    store_forces(batch);
    if (!all_zero(flags[i] ^ batch->flags)) store_flags(batch);
  }
}

/* In the order of a grid, records lie all over memory. They are sent for a step before they are needed. */
INLINE void send_for_steering(const Batch *batch) {
  const wide_bits in_crowd = slots_in_crowd(batch);
  EACH_LANE (lane, batch) {
    CLAIM(&steering_in(batch, lane)->aim);
    CLAIM(&steering_in(batch, lane)->last_sidestep);
    if (batch->world->intents.size) CLAIM(intent_at(batch->world, slot_in(batch, lane)));
    if (batch->world->has_crowd) PREFETCH(crowd_at(batch->world, LANE(in_crowd, lane)));
  }
}

INLINE void send_for_legs(const Batch *batch) {
  const Leg *legs = batch->world->scratch[SCRATCH_LEGS].data;
  EACH_LANE (lane, batch) PREFETCH(legs + steering_in(batch, lane)->member);
}

static void steer_part(void *context, Part part) {
  const Job *job = context;
  const FlockPlan flock = plan_flock(job);
  Batch batches[INTERLEAVED];
  Neighborhood neighborhoods[INTERLEAVED];
  wide sums[INTERLEAVED][STEER_MAX_NEIGHBOR_TERMS][SUMS];
  Workspace *workspace = open_workspace(job, part.index);
  for (uint32_t i = part.begin; i < part.end;) {
    int count = batches_of(part.end - i);
    for (int b = 0; b < count; b++, i += LANES) {
      load_batch_on_ground(&batches[b], job->world, job->slots + i, part.end - i);
      batches[b].sums = sums[b], batches[b].workspace = workspace;
      if (job->pass && job->pass->needs & NEEDS_BODIES) send_for_steering(&batches[b]);
    }
    for (int b = 0; flock.fits && b < count; b++)
      find_neighborhood(&neighborhoods[b], &batches[b], job->pass->grid);
    for (int b = 0; job->neighbor_terms && b < count; b++) {
      if (job->pass) claim_batch(job->world, job->slots, i + (uint32_t)b * LANES, part.end);
      gather_sums(&batches[b], job, &flock, &neighborhoods[b]);
      if (job->mix && job->travels) send_for_legs(&batches[b]);
      if (!job->mix) move_sums(&batches[b], job, store_sums);
    }
    if (job->mix) steer_batches(batches, count, job);
  }
}

static void measure_part(void *context, Part part) {
  const Job *job = context;
  WideReaches reaches = no_reaches();
  Workspace *workspace = open_workspace(job, part.index);
  for (uint32_t i = part.begin; i < part.end; i += LANES) {
    Batch batch;
    load_batch_on_ground(&batch, job->world, job->slots + i, part.end - i);
    batch.workspace = workspace;
    const wide reach = reach_of(&batch, job->measured);
    add_reaches(&reaches, &batch, reach);
    if (job->reaches) memcpy(job->reaches + i, &reach, sizeof reach);
  }
  job->by_part[part.index] = over_all_lanes(reaches);
}

#endif
