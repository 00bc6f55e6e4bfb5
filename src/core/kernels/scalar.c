/* One mover at a time: for Mover calls, and for worlds with the vector code turned off. */
#include "all.h"

const Kernels st_scalar_kernels = KERNELS("scalar");

INLINE void load_one(Batch *batch, const Job *job, uint32_t slot) {
  load_batch_on_ground(batch, job->world, &slot, 1);
  batch->workspace = open_workspace(job, 0);
}

INLINE bool is_watched(const steer_world *world, uint32_t slot) {
  return world->watch.mover.id && world->watch.mover.id == mover_id(world, slot).id;
}

float st_reach_of_one(const Job *job, uint32_t slot, const steer_term *term) {
  Batch batch;
  load_one(&batch, job, slot);
  return reach_of(&batch, term);
}

void st_gather_for_one(const Job *job, uint32_t slot, const Pass *pass, float (*sums)[SUMS]) {
  Batch batch;
  load_one(&batch, job, slot);
  walk_neighbors(&batch, pass, true, false, sums);
}

/* 1 if a < b, else 0. Compilers make a branch of a comparison, and this one could not be predicted. */
INLINE float one_if_below(float a, float b) { return 0.5f - copysignf(0.5f, a - b); }

/* `behavior` is a constant. The sums are those of the behavior's own gather, with no list in between. Those
 * who are out of range add zero. */
INLINE void sum_flock(const Mover *movers, const Query *query, const Found *found, steer_behavior behavior,
                      float *sums) {
  const steer_vec center = query->center;
  const float range2 = query->range * query->range;
  Parting parting = begin_parting(sums);
  steer_vec sum = {0, 0};
  for (uint32_t i = 0; i < found->count; i++) {
    const Mover *other = &movers[found->slots[i]];
    steer_vec offset = minus(other->position, center);
    float distance2 = dot(offset, offset), seen = one_if_below(distance2, range2);
    sum = plus_scaled(sum, behavior == STEER_ALIGN ? other->velocity : offset, seen);
    part_from(&parting, positive(1), scaled(offset, seen), distance2);
    parting.nearest2 = lesser(distance2, parting.nearest2);
  }
  if (behavior == STEER_SEPARATE)
    end_parting(&parting, range2, sums);
  else
    sums[0] = sum.x, sums[1] = sum.y;
}

/* `behavior` is a constant. With no weight or ground to apply and no notes to take, it need not walk the mix,
 * and its batch stays in registers. */
INLINE steer_vec flock_one(const Job *job, const Query *query, const Found *found, steer_behavior behavior) {
  steer_world *world = job->world;
  const uint32_t slot = query->except;
  float sums[1][SUMS] = {{0}};
  Batch batch;
  load_batch(&batch, world, &slot, 1);
  sum_flock(mover_at(world, 0), query, found, behavior, sums[0]);
  if (job->mix->weight != 1 || is_watched(world, slot) || ground_changes_speed(world))
    return st_evaluate_one(job, slot, sums);
  const Call call = {job->mix, sums[0], NULL};
  const steer_vec force = behavior == STEER_SEPARATE ? separate_force(&batch, &call)
                          : behavior == STEER_ALIGN  ? align_force(&batch, &call)
                                                     : cohere_force(&batch, &call);
  if (batch.flags & SOLID) mover_at(world, slot)->flags |= STEERED;
  return clamp_vec(plus(zero_vec(), force), FORCE_LIMIT); /* as a sum of terms, which is never -0 */
}

steer_vec st_flock_one(const Job *job, const Query *query, const Found *found) {
  if (job->mix->behavior == STEER_SEPARATE) return flock_one(job, query, found, STEER_SEPARATE);
  if (job->mix->behavior == STEER_ALIGN) return flock_one(job, query, found, STEER_ALIGN);
  return flock_one(job, query, found, STEER_COHERE);
}

steer_vec st_evaluate_one(const Job *job, uint32_t slot, float (*sums)[SUMS]) {
  Batch batch;
  load_one(&batch, job, slot);
  batch.watched = is_watched(job->world, slot);
  if (batch.watched) st_watch_open(job->world);
  steer_vec force;
  batch.sums = sums;
  evaluate_mix(&batch, 1, job, &force);
  mover_at(job->world, slot)->flags = batch.flags;
  mover_at(job->world, slot)->heading = batch.heading;
  return clamp_vec(force, FORCE_LIMIT);
}

void st_end_tick_of_one(steer_world *world, uint32_t slot, float dt) {
  Batch batch;
  load_batch(&batch, world, &slot, 1);
  end_tick(&batch, dt);
  store_forces(&batch);
  store_flags(&batch);
}
