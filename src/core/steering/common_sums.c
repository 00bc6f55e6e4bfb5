/* Many small groups that flock alike, among everyone, are served by one pass for all. It adds in the order of
 * slots, as their own searches would, so whether it is used changes no bit. */
#include "plan.h"

static bool find_key(const Pass *pass, SumsKey *key) {
  *key = (SumsKey){0};
  if (is_narrowed(pass->source) || pass->count > FLOCKING_TERMS) return false;
  for (int i = 0; i < pass->count; i++) {
    if (!is_all_round_flocking(pass->terms[i])) return false;
    key->behaviors[i] = pass->terms[i]->behavior, key->radii[i] = bits_of(pass->terms[i]->radius);
  }
  return true;
}

/* A pass for all costs about as much as a quarter of them asking alone. */
static bool is_worth_it(CommonSums *common, const SumsKey *key, uint64_t version, uint32_t askers,
                        uint32_t all) {
  if (memcmp(key, &common->key, sizeof *key) != 0) *common = (CommonSums){.key = *key, .version = version};
  if (common->version != version)
    *common = (CommonSums){.key = *key, .version = version, .was_popular = common->askers >= all / 4};
  common->askers += askers;
  return common->was_popular || common->askers >= all / 4;
}

static steer_status gather_for_all(Job job, Planned *planned) {
  steer_world *world = job.world;
  Buffer *sums = &world->scratch[SCRATCH_COMMON_SUMS];
  size_t size = (size_t)world->pools[STEER_MOVER].used * (size_t)job.neighbor_terms * SUMS * sizeof(float);
  TRY(st_reserve(world, sums, size));
  TRY(st_fresh_grid(world, planned->pass.source, planned->reach.most, &planned->pass.grid));
  job.mix = NULL, job.pass = &planned->pass, job.slots = planned->pass.grid->slots.data;
  job.sums = sums->data, job.stale = job.for_all = true;
  world->kernels->steering->steer(&job, (Part){0, planned->pass.grid->count, 0});
  world->index->common.version = world->index->version, world->index->common.ready = true;
  return STEER_OK;
}

steer_status st_find_common_sums(Job *job, Planned *planned, Slots members) {
  steer_world *world = job->world;
  CommonSums *common = &world->index->common;
  SumsKey key;
  if (mover_count(world) <= FEW || !is_small_share(members.count, mover_count(world)) ||
      !find_key(&planned->pass, &key) ||
      !is_worth_it(common, &key, world->index->version, members.count, mover_count(world)))
    return STEER_OK;
  if (!common->ready) TRY(gather_for_all(*job, planned));
  job->sums = world->scratch[SCRATCH_COMMON_SUMS].data, job->for_all = true;
  return STEER_OK;
}
