/* Checks a mix, and makes the copy of it that a Job runs. */
#ifndef STEER_PREPARE_H
#define STEER_PREPARE_H

#include "formation.h"
#include "programs/programs.h"
#include "state/tags.h"

static void read_target(const steer_world *world, steer_target *target, bool moving) {
  if (!target->mover.id) {
    if (moving) target->heading = unit_or(target->heading, unit_or(target->velocity, (steer_vec){1, 0}));
    return;
  }
  const Mover *mover = mover_at(world, STEER_ID_INDEX(target->mover.id) - 1);
  *target = (steer_target){mover->position, mover->velocity, mover->heading, target->mover};
}

/* Those inside a later `when` are marked again by that one. */
static void guard_branches(const steer_term *when, Resolved *resolved, uint32_t guard) {
  const steer_term *term = when + 1;
  for (uint32_t branch = 0; branch < when->inputs; branch++)
    for (const steer_term *end = past_inputs(term); term < end; term++)
      resolved[term - when].guard = guard, resolved[term - when].otherwise = branch > 0;
}

static steer_status prepare_formation(Job *job, steer_term *term) {
  if (!job->group)
    return st_fail(job->world, STEER_INVALID, "a formation is for a group; for one mover, use keep_offset");
  job->formations++;
  if (term->in_formation)
    TRY(st_reserve(job->world, &job->group->marches.buffer,
                   ((size_t)job->group->marches.count + job->formations) * sizeof(March)));
  return st_formation_prepare(job, term);
}

/* Brings up to date what a term reads of the world. */
INLINE steer_status prepare_term(Job *job, steer_term *term, Resolved *resolved) {
  steer_world *world = job->world;
  if ((needs_of(term) || term->nearest) && (term->tags || term->group_count)) {
    steer_search search = search_of(term);
    TRY(st_find_source(world, &search, &resolved->source));
  }
  for (const steer_parameter *parameter = steer_behavior_signature(term->behavior)->parameters;
       parameter->name; parameter++)
    if ((parameter->type >= STEER_TAKES_POINT && parameter->type <= STEER_TAKES_TARGET) ||
        parameter->type == STEER_TAKES_GOAL)
      read_target(world, (steer_target *)(void *)((char *)term + parameter->offset),
                  parameter->type == STEER_TAKES_TARGET);
  switch (term->behavior) {
  case STEER_AVOID_OBSTACLES: return st_obstacles_prepare_for_movers(world);
  case STEER_FOLLOW_PATH: return has_obstacles(world) ? st_obstacles_prepare(world) : STEER_OK;
  case STEER_GO_TO: return term->in_formation ? prepare_formation(job, term) : STEER_OK;
  case STEER_KEEP_FORMATION: return prepare_formation(job, term);
  case STEER_WHEN:
    resolved->tags = st_find_tags(world, term->tags);
    guard_branches(term, resolved, (uint32_t)(term - job->mix) + 1);
    return STEER_OK;
  default: return STEER_OK;
  }
}

/* As against a bare force, or a way to combine others. */
static bool is_behavior(const steer_term *term) {
  bool combines = term->behavior == STEER_SUM || (term->inputs && !has_own_force(term));
  return term->weight != 0 && term->behavior != STEER_CONSTANT && !combines;
}

/* Most flocks do not, and so need no room for Intents. */
INLINE bool may_bid(const steer_world *world, const steer_term *term) {
  switch (term->behavior) {
  case STEER_SEPARATE:
  case STEER_ALIGN:
  case STEER_COHERE:
  case STEER_WANDER:
  case STEER_FLEE:
  case STEER_EVADE:
  case STEER_CONTAIN:
  case STEER_NEIGHBORS:
  case STEER_COMPUTED:
  case STEER_PROGRAM: return false; /* which sees to that by its instructions */
  case STEER_SEEK:
  case STEER_PURSUE: return heeds_aims(world);
  default: return is_behavior(term);
  }
}

static steer_term silenced(const steer_term *term) {
  return (steer_term){.behavior = STEER_SUM, .weight = term->weight, .inputs = term->inputs};
}

/* Copies a term and its inputs. What a program calls is a part of it, and is muted with it alone. */
static void copy_muted(const steer_world *world, uint64_t muted, const steer_term *term, steer_term *copy) {
  const steer_program *program = term->behavior == STEER_PROGRAM ? term->program : NULL;
  bool silent = program ? st_is_name_muted(world, program->name) : muted >> term->behavior & 1U;
  *copy = silent ? silenced(term) : *term;
  const steer_instruction *taker = program ? program->code : NULL;
  for (const steer_term *input = term + 1, *end = past_inputs(term); input < end;) {
    while (taker && !takes_input(taker->op)) taker++;
    bool is_part = taker && (taker++)->op != STEER_OP_INPUT;
    if (!is_part) copy_muted(world, muted, input, copy + (input - term));
    for (const steer_term *next = past_inputs(input); input < next; input++)
      if (is_part) copy[input - term] = silent ? silenced(input) : *input;
  }
}

/* The copy's targets hold their movers' values. */
INLINE steer_status prepare(steer_world *world, Group *group, Slots movers, const steer_term *mix,
                            uint32_t count, Job *job) {
  uint64_t muted = world->watch.muted && movers.count ? st_muted_for(world, movers.slots[0]) : 0;
  Buffer *copy = &world->scratch[SCRATCH_TERMS];
  TRY(steer_mix_check(world, mix, count));
  TRY(st_reserve(world, copy, (count + 1) * (sizeof *mix + sizeof(Resolved))));
  steer_term *terms = copy->data;
  Resolved *resolved = (Resolved *)(terms + count);
  *job = (Job){
      .world = world, .mix = terms, .resolved = resolved, .term_count = count, .weight = 1, .group = group};
  bool takes_nearest = false;
  st_forget_filters(world);
  if (has_areas(world)) TRY(st_obstacles_prepare(world)); /* for the speed that they allow */
  for (const steer_term *term = mix; muted && term < mix + count; term = past_inputs(term))
    copy_muted(world, muted, term, terms + (term - mix));
  for (uint32_t i = 0; i < count; i++) {
    if (!muted) terms[i] = mix[i];
    if (terms[i].behavior == STEER_GO_TO && terms[i].obstacle.id) terms[i].target = (steer_target){0};
    terms[i].in_formation &= terms[i].behavior == STEER_GO_TO;
    terms[i].nearest = has_nearest(&terms[i]);
    if (terms[i].nearest)
      takes_nearest = true, terms[i].own_target = false, terms[i].target = (steer_target){0},
      terms[i].obstacle.id = 0;
    job->has_programs |= is_of_programs(&terms[i]);
    job->steers |= is_behavior(&terms[i]);
    if (!world->intents.size && may_bid(world, &terms[i]))
      TRY(st_reserve_intents(world, world->pools[STEER_MOVER].used));
    job->travels |= needs_route(world, &terms[i]);
    resolved[i] = (Resolved){.source = {STEER_ID_INDEX(mix[i].among.id), ANY_SIZE, 0}};
  }
  for (uint32_t i = 0; i < count; i++) TRY(prepare_term(job, &terms[i], &resolved[i]));
  return takes_nearest ? st_find_targets(job, movers) : STEER_OK;
}

#endif
