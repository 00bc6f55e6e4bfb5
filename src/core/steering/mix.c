/* Steering by a mix. All that can fail comes before the first change to a mover, but for routes and
 * programs, which put back what they changed. */
#include "plan.h"
#include "prepare.h"

enum { PLAIN_GRAIN = 2048 };

static steer_status force_on_one(const Job *job, uint32_t slot, steer_vec *force) {
  steer_world *world = job->world;
  Plan plan;
  float sums[STEER_MAX_NEIGHBOR_TERMS][SUMS];
  st_plan(job, (Slots){&slot, 1}, &plan);
  if (plan.count) memset(sums, 0, (size_t)plan.neighbor_terms * sizeof sums[0]);
  for (Planned *planned = plan.passes; planned < plan.passes + plan.count; planned++)
    for (int size_class = 0; size_class < st_classes_to_search(world, planned->to_rims); size_class++) {
      Pass *pass = &planned->pass;
      if (planned->reach.most < 0) break;
      st_narrow_to_class(world, planned->to_rims, size_class, &pass->source, &pass->padding);
      float range = shared_range(world->index, pass->source, planned->reach.most + pass->padding);
      TRY(st_stale_grid(world, pass->source, range, &pass->grid));
      st_gather_for_one(job, slot, pass, sums);
    }
  *force = st_evaluate_one(job, slot, sums);
  return status_of_programs(job);
}

static steer_status travel_alone(Job *job, uint32_t slot, steer_vec *force) {
  Checkpoint checkpoint;
  st_enter_phase(&job->world->meter, IN_ROUTES);
  steer_status status = st_begin_routes(job->world, &checkpoint);
  if (status == STEER_OK) status = st_give_legs(job, (Slots){&slot, 1});
  st_enter_phase(&job->world->meter, IN_SCRIPT);
  if (status == STEER_OK) status = force_on_one(job, slot, force);
  st_end_routes(job->world, &checkpoint, status);
  return status;
}

static bool is_plain_flocking(const steer_world *world, const steer_term *term) {
  return is_all_round_flocking(term) && !term->tags && !term->group_count && world->def.edges != STEER_WRAP;
}

/* The commonest Mover calls with neighbors need no copy of the mix and no plan. */
static steer_status flock_alone(steer_world *world, uint32_t slot, const steer_term *term, steer_vec *force) {
  TRY(steer_mix_check(world, term, 1));
  if (has_areas(world)) TRY(st_obstacles_prepare(world));
  Resolved resolved = {.source = {STEER_ID_INDEX(term->among.id), ANY_SIZE, 0}};
  Query query = {NULL, resolved.source, mover_at(world, slot)->position, greater(0, term->radius), slot};
  const Found *found = recollect(world->index, &query);
  if (!found) {
    const float range = shared_range(world->index, query.source, query.range);
    TRY(st_stale_grid(world, query.source, range, &query.grid));
    found = st_collect_loosely(world, &query);
  }
  Job job = {
      .world = world, .mix = term, .resolved = &resolved, .term_count = 1, .steers = true, .weight = 1};
  *force = st_flock_one(&job, &query, found);
  return STEER_OK;
}

static steer_status force_by_programs(Job *job, uint32_t slot, steer_vec *force) {
  Programs programs;
  steer_status status = st_begin_programs(job, (Slots){&slot, 1}, &programs);
  if (status == STEER_OK)
    status = job->travels ? travel_alone(job, slot, force) : force_on_one(job, slot, force);
  st_end_programs(job, status);
  return status;
}

INLINE steer_status force_of_mix(steer_world *world, uint32_t slot, const steer_term *mix, uint32_t count,
                                 steer_vec *force) {
  Job job;
  TRY(prepare(world, NULL, (Slots){&slot, 1}, mix, count, &job));
  if (job.has_programs) return force_by_programs(&job, slot, force);
  if (job.travels) return travel_alone(&job, slot, force);
  if (count != 1 || needs_of(mix)) return force_on_one(&job, slot, force);
  *force = st_evaluate_one(&job, slot, NULL);
  return STEER_OK;
}

/* Each has only its own frame. A constant count leaves no loops. */
APART steer_status force_of_term(steer_world *world, uint32_t slot, const steer_term *term,
                                 steer_vec *force) {
  return force_of_mix(world, slot, term, 1, force);
}
APART steer_status force_of_terms(steer_world *world, uint32_t slot, const steer_term *mix, uint32_t count,
                                  steer_vec *force) {
  return force_of_mix(world, slot, mix, count, force);
}

steer_status steer_mover_force(steer_world *world, steer_mover mover, const steer_term *mix, uint32_t count,
                               steer_vec *force) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  if (count != 1) return force_of_terms(world, slot, mix, count, force);
  if (is_plain_flocking(world, mix) && !world->watch.muted) return flock_alone(world, slot, mix, force);
  return force_of_term(world, slot, mix, force);
}

static steer_status run_pass(Job job, Pass *pass, float reach, Slots movers) {
  TRY(st_prepare_search(job.world, pass->source, reach + pass->padding, pass->needs, &movers, &pass->grid,
                        &job.stale));
  job.pass = pass;
  job.slots = movers.slots;
  if (job.mix && job.formations) st_assign_places(&job);
  /* Searches on a stale grid keep accounts in the index and read other movers' records: one thread only. */
  st_parallel(&job.world->jobs, job.world->kernels->steering->steer, &job, movers.count,
              job.stale ? 1 : st_parts(&job.world->jobs, movers.count, NEIGHBOR_GRAIN));
  return STEER_OK;
}

/* The far-sighted first, then each third of that reach, so that no one searches much too wide. */
static steer_status run_pass_by_reach(const Job *job, Planned *planned, Slots members) {
  steer_world *world = job->world;
  const float *reaches = world->scratch[SCRATCH_REACH].data;
  for (float most = planned->reach.most; most >= 0;) {
    Slots bucket;
    float reach = most;
    TRY(st_take_bucket(world, members, reaches, planned->pass.padding, &most, &bucket));
    if (bucket.count) TRY(run_pass(*job, &planned->pass, reach, bucket));
  }
  return STEER_OK;
}

static steer_status run_pass_by_class(const Job *job, Planned *planned, Slots members) {
  steer_world *world = job->world;
  Pass *pass = &planned->pass;
  const bool may_split = is_uneven(planned->served, 0); /* padding only evens them out */
  if (may_split) {
    TRY(st_reserve(world, &world->scratch[SCRATCH_REACH], (members.count + MOST_LANES) * sizeof(float)));
    st_measure(job, pass->terms[0], members, world->scratch[SCRATCH_REACH].data);
  }
  for (int size_class = 0; size_class < st_classes_to_search(world, planned->to_rims); size_class++) {
    st_narrow_to_class(world, planned->to_rims, size_class, &pass->source, &pass->padding);
    if (may_split && is_uneven(planned->served, pass->padding))
      TRY(run_pass_by_reach(job, planned, members));
    else
      TRY(run_pass(*job, pass, planned->reach.most, members));
  }
  return STEER_OK;
}

static steer_status gather_neighbors(Job *job, Plan *plan, Slots members) {
  steer_world *world = job->world;
  size_t size = (size_t)members.count * (size_t)plan->neighbor_terms * SUMS * sizeof(float);
  TRY(st_reserve(world, &world->scratch[SCRATCH_SUMS], size));
  job->sums = memset(world->scratch[SCRATCH_SUMS].data, 0, size);
  Job gathering = *job;
  gathering.mix = NULL;
  for (int i = 0; i < plan->count; i++) TRY(run_pass_by_class(&gathering, &plan->passes[i], members));
  return STEER_OK;
}

/* The plan's one pass, if the neighbors can be gathered and the mix evaluated in a single walk. */
static Planned *single_pass(steer_world *world, Plan *plan) {
  Planned *only = plan->passes;
  if (plan->count != 1 || st_classes_to_search(world, only->to_rims) != 1) return NULL;
  st_narrow_to_class(world, only->to_rims, 0, &only->pass.source, &only->pass.padding);
  return is_uneven(only->served, only->pass.padding) ? NULL : only;
}

static void evaluate_members(Job *job, Slots members) {
  steer_world *world = job->world;
  job->slots = members.slots;
  if (job->formations) st_assign_places(job);
  st_parallel(&world->jobs, world->kernels->steering->steer, job, members.count,
              job->programs && job->programs->searches ? 1
                                                       : st_parts(&world->jobs, members.count, PLAIN_GRAIN));
}

/* The vector code takes no notes, so the watched member is tried alone first, and put back as it was. */
static steer_status take_notes(const Job *job) {
  steer_world *world = job->world;
  uint32_t slot = pool_slot(&world->pools[STEER_MOVER], world->watch.mover.id);
  if (slot == NO_SLOT || !is_member(world, job->group, slot)) return STEER_OK;
  Marks marks;
  save_marks(world, slot, &marks);
  steer_vec force;
  steer_status status = force_on_one(job, slot, &force);
  restore_marks(world, slot, &marks);
  if (job->programs) st_forget_effects(job->programs, (Slots){&slot, 1});
  return status;
}

static steer_status evaluate_group(Job *job, Slots members) {
  Plan plan;
  if (!job->sums) { /* or a rehearsal has gathered them */
    st_plan(job, members, &plan);
    job->neighbor_terms = plan.neighbor_terms;
    Planned *only = job->programs && job->programs->gathers_first ? NULL : single_pass(job->world, &plan);
    if (only) TRY(st_find_common_sums(job, only, members));
    if (only && !job->sums) return run_pass(*job, &only->pass, only->reach.most, members);
    if (plan.count && !only) TRY(gather_neighbors(job, &plan, members));
  }
  evaluate_members(job, members);
  return STEER_OK;
}

static steer_status steer_members(Job *job, Slots members) {
  TRY(take_notes(job));
  TRY(evaluate_group(job, members));
  return status_of_programs(job);
}

steer_status st_rehearse(Job *job, Slots movers) {
  Watch *watch = &job->world->watch;
  const steer_mover watched = watch->mover;
  steer_vec force;
  watch->mover.id = 0;
  steer_status status = job->group ? evaluate_group(job, movers) : force_on_one(job, movers.slots[0], &force);
  watch->mover = watched;
  st_rewind_programs(job);
  return status == STEER_NO_MEMORY ? status : STEER_OK; /* with its routes, it may not fail */
}

static steer_status travel_together(Job *job, Slots members) {
  steer_term *terms = job->world->scratch[SCRATCH_TERMS].data;
  Checkpoint checkpoint;
  st_enter_phase(&job->world->meter, IN_ROUTES);
  steer_status status = st_begin_routes(job->world, &checkpoint);
  for (uint32_t i = 0; status == STEER_OK && i < job->term_count; i++)
    if (terms[i].in_formation) status = st_march(job, &terms[i]);
  if (status == STEER_OK) status = st_give_legs(job, members);
  st_enter_phase(&job->world->meter, IN_STEERING);
  if (status == STEER_OK) status = steer_members(job, members);
  st_end_routes(job->world, &checkpoint, status);
  return status;
}

steer_status steer_group_steer(steer_world *world, steer_group group, const steer_term *mix, uint32_t count,
                               float weight) {
  Slots members;
  Job job;
  TRY(st_find_members(world, group, &members));
  TRY(check_range(world, "weight", weight, -STEER_MAX_VALUE, STEER_MAX_VALUE));
  TRY(prepare(world, group_at(world, STEER_ID_INDEX(group.id) - 1), members, mix, count, &job));
  if (!members.count) return STEER_OK;
  job.weight = weight;
  st_enter_phase(&world->meter, IN_STEERING);
  Programs programs;
  steer_status status = job.has_programs ? st_begin_programs(&job, members, &programs) : STEER_OK;
  if (status == STEER_OK)
    status = job.travels ? travel_together(&job, members) : steer_members(&job, members);
  if (job.has_programs) st_end_programs(&job, status);
  st_enter_phase(&world->meter, IN_SCRIPT);
  return status;
}
