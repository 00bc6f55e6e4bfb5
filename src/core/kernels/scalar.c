/* One mover at a time: for Mover calls, and for worlds with the vector code turned off. */
#include "all.h"

const Kernels st_scalar_kernels = KERNELS("scalar");

INLINE void load_one(Batch *batch, const Job *job, uint32_t slot) {
  load_batch_on_ground(batch, job->world, &slot, 1);
  batch->workspace = open_workspace(job, 0);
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

/* `behavior` is a constant. The sums are those of the behavior's own gather, with no list in between. */
INLINE void sum_flock(const Mover *movers, const Query *query, const Found *found, steer_behavior behavior,
                      float *sums) {
  const steer_vec center = query->center;
  Parting parting = begin_parting(sums);
  steer_vec sum = {0, 0};
  for (uint32_t i = 0; i < found->count; i++) {
    const Mover *other = &movers[found->slots[i]];
    steer_vec offset = minus(other->position, center);
    sum = plus(sum, behavior == STEER_ALIGN ? other->velocity : offset);
    part_from(&parting, positive(1), offset, dot(offset, offset));
    parting.nearest2 = lesser(dot(offset, offset), parting.nearest2);
  }
  if (behavior == STEER_SEPARATE)
    end_parting(&parting, query->range * query->range, sums);
  else
    sums[0] = sum.x, sums[1] = sum.y;
}

steer_vec st_flock_one(const Job *job, const Query *query) {
  const Found *found = st_collect(job->world, query);
  const Mover *movers = mover_at(job->world, 0);
  float sums[1][SUMS] = {{0}};
  if (job->mix->behavior == STEER_SEPARATE)
    sum_flock(movers, query, found, STEER_SEPARATE, sums[0]);
  else if (job->mix->behavior == STEER_ALIGN)
    sum_flock(movers, query, found, STEER_ALIGN, sums[0]);
  else
    sum_flock(movers, query, found, STEER_COHERE, sums[0]);
  return st_evaluate_one(job, query->except, sums);
}

steer_vec st_evaluate_one(const Job *job, uint32_t slot, float (*sums)[SUMS]) {
  Batch batch;
  load_one(&batch, job, slot);
  batch.watched = job->world->watch.mover.id && job->world->watch.mover.id == mover_id(job->world, slot).id;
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
