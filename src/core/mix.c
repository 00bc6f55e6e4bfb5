/* Steering by a mix. All that can fail comes before the first change to a mover. */
#include "flow/map.h"
#include "formation.h"
#include "plan.h"

enum { PLAIN_GRAIN = 2048, NEIGHBOR_GRAIN = 512 };

static void read_target(const steer_world *world, steer_target *target, bool moving) {
  if (!target->mover.id) {
    if (moving) target->heading = unit_or(target->heading, unit_or(target->velocity, (steer_vec){1, 0}));
    return;
  }
  const Mover *mover = mover_at(world, STEER_ID_INDEX(target->mover.id) - 1);
  *target = (steer_target){mover->position, mover->velocity, mover->heading, target->mover};
}

/* Brings up to date what a term reads of the world. */
INLINE steer_status prepare_term(Job *job, steer_term *term) {
  steer_world *world = job->world;
  for (const steer_parameter *parameter = steer_behavior_signature(term->behavior)->parameters;
       parameter->name; parameter++)
    if (parameter->type >= STEER_TAKES_POINT && parameter->type <= STEER_TAKES_TARGET)
      read_target(world, (steer_target *)(void *)((char *)term + parameter->offset),
                  parameter->type == STEER_TAKES_TARGET);
  switch (term->behavior) {
  case STEER_AVOID_OBSTACLES:
  case STEER_HIDE: return st_terrain_prepare(world);
  case STEER_FOLLOW_FLOW: return st_field_prepare(world, STEER_ID_INDEX(term->field.id) - 1, world->uses);
  case STEER_KEEP_FORMATION:
    if (!job->group)
      return st_fail(world, STEER_INVALID, "a formation is for a group; for one mover, use keep_offset");
    if (!job->formation) job->formation = term;
    return st_formation_prepare(world, term, members_of(job->group));
  default: return STEER_OK;
  }
}

/* Checks the mix, and makes a copy whose targets hold their movers' values. */
INLINE steer_status prepare(steer_world *world, Group *group, const steer_term *mix, uint32_t count,
                            Job *job) {
  Buffer *copy = &world->scratch[SCRATCH_TERMS];
  TRY(steer_mix_check(world, mix, count));
  if (copy->size <= count * sizeof *mix) TRY(st_reserve(world, copy, (count + 1) * sizeof *mix));
  steer_term *terms = copy->data;
  *job = (Job){.world = world, .mix = terms, .term_count = count, .weight = 1, .group = group};
  world->uses++;
  for (uint32_t i = 0; i < count; i++) {
    terms[i] = mix[i];
    TRY(prepare_term(job, &terms[i]));
  }
  return STEER_OK;
}

static steer_status force_on_one(const Job *job, uint32_t slot, steer_vec *force) {
  steer_world *world = job->world;
  Plan plan;
  float sums[STEER_MAX_NEIGHBOR_TERMS][SUMS];
  st_plan(world, job->mix, job->term_count, (Slots){&slot, 1}, &plan);
  if (plan.count) memset(sums, 0, (size_t)plan.neighbor_terms * sizeof sums[0]);
  for (Planned *planned = plan.passes; planned < plan.passes + plan.count; planned++)
    for (int band = 0; band < st_pass_bands(world, planned->to_rims); band++) {
      Pass *pass = &planned->pass;
      st_pass_for_band(world, planned->to_rims, band, &pass->source, &pass->padding);
      TRY(st_loose_grid(world, pass->source, planned->reach.most + pass->padding, &pass->grid));
      st_gather_for_one(world, slot, pass, sums);
    }
  *force = st_evaluate_one(job, slot, sums);
  return STEER_OK;
}

steer_status steer_mover_force(steer_world *world, steer_mover mover, const steer_term *mix, uint32_t count,
                               steer_vec *force) {
  uint32_t slot;
  Job job;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  TRY(prepare(world, NULL, mix, count, &job));
  if (count != 1 || needs_of(mix)) return force_on_one(&job, slot, force);
  *force = st_evaluate_one(&job, slot, NULL);
  return STEER_OK;
}

static steer_status run_pass(Job job, Pass *pass, float reach, Slots movers) {
  TRY(st_prepare_search(job.world, pass->source, reach + pass->padding, pass->needs, &movers, &pass->grid,
                        &job.loose));
  job.pass = pass;
  job.slots = movers.slots;
  if (job.mix && job.formation) st_assign_posts(job.world, job.formation, job.group);
  /* Loose searches keep accounts in the index and read other movers' records: one thread only. */
  st_parallel(job.world, job.world->kernel->steer, &job, movers.count,
              job.loose ? 1 : st_parts(job.world, movers.count, NEIGHBOR_GRAIN));
  return STEER_OK;
}

/* The far-sighted first, then each third of that reach, so that no one searches much too wide. */
static steer_status run_pass_by_reach(const Job *job, Planned *planned, Slots members) {
  steer_world *world = job->world;
  TRY(st_reserve(world, &world->scratch[SCRATCH_REACH], members.count * sizeof(float)));
  float *reaches = world->scratch[SCRATCH_REACH].data, most = planned->reach.most;
  st_measure(world, planned->pass.terms[0], members, reaches);
  while (most >= 0) {
    Slots band;
    float reach = most;
    TRY(st_take_band(world, members, reaches, planned->pass.padding, &most, &band));
    TRY(run_pass(*job, &planned->pass, reach, band));
  }
  return STEER_OK;
}

static steer_status run_passes_apart(Job *job, Plan *plan, Slots members) {
  steer_world *world = job->world;
  size_t size = (size_t)members.count * (size_t)plan->neighbor_terms * SUMS * sizeof(float);
  TRY(st_reserve(world, &world->scratch[SCRATCH_SUMS], size));
  job->sums = memset(world->scratch[SCRATCH_SUMS].data, 0, size);
  Job gathering = *job;
  gathering.mix = NULL;
  for (Planned *planned = plan->passes; planned < plan->passes + plan->count; planned++)
    for (int band = 0; band < st_pass_bands(world, planned->to_rims); band++) {
      Pass *pass = &planned->pass;
      st_pass_for_band(world, planned->to_rims, band, &pass->source, &pass->padding);
      if (is_uneven(planned->reach, pass->padding))
        TRY(run_pass_by_reach(&gathering, planned, members));
      else
        TRY(run_pass(gathering, pass, planned->reach.most, members));
    }
  return STEER_OK;
}

static steer_status steer_members(Job *job, Slots members) {
  steer_world *world = job->world;
  Plan plan;
  st_plan(world, job->mix, job->term_count, members, &plan);
  job->neighbor_terms = plan.neighbor_terms;
  Planned *only = plan.count == 1 && st_pass_bands(world, plan.passes[0].to_rims) == 1 ? plan.passes : NULL;
  if (only) st_pass_for_band(world, only->to_rims, 0, &only->pass.source, &only->pass.padding);
  if (only && !is_uneven(only->reach, only->pass.padding))
    return run_pass(*job, &only->pass, only->reach.most, members);
  if (plan.count) TRY(run_passes_apart(job, &plan, members));
  job->slots = members.slots;
  if (job->formation) st_assign_posts(world, job->formation, job->group);
  st_parallel(world, world->kernel->steer, job, members.count, st_parts(world, members.count, PLAIN_GRAIN));
  return STEER_OK;
}

/* The vector code takes no notes, so the watched member is tried alone first, and put back as it was. */
static steer_status take_notes(const Job *job, steer_group group) {
  steer_world *world = job->world;
  uint32_t slot = pool_slot(&world->pools[STEER_MOVER], world->watch.mover.id);
  if (slot == NO_SLOT || mind_at(world, slot)->group != STEER_ID_INDEX(group.id)) return STEER_OK;
  Mover mover = *mover_at(world, slot);
  Mind mind = *mind_at(world, slot);
  steer_vec force;
  steer_status status = force_on_one(job, slot, &force);
  *mover_at(world, slot) = mover;
  *mind_at(world, slot) = mind;
  return status;
}

steer_status steer_group_steer(steer_world *world, steer_group group, const steer_term *mix, uint32_t count,
                               float weight) {
  Slots members;
  Job job;
  TRY(st_find_members(world, group, &members));
  TRY(check_range(world, "weight", weight, -STEER_MAX_VALUE, STEER_MAX_VALUE));
  TRY(prepare(world, group_at(world, STEER_ID_INDEX(group.id) - 1), mix, count, &job));
  if (!members.count) return STEER_OK;
  job.weight = weight;
  TRY(take_notes(&job, group));
  return steer_members(&job, members);
}
