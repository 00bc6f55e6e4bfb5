/* The table of behaviors as data, and the check of a mix against it. */
#include "programs/programs.h"
#include "state/tags.h"

#define TAKES(use, name, type, field)                                                                        \
  { #name, STEER_TAKES_##type, STEER_##use, offsetof(steer_term, field) }
#define REQUIRED(...) TAKES(REQUIRED, __VA_ARGS__)
#define OPTIONAL(...) TAKES(OPTIONAL, __VA_ARGS__)
#define NAMED(...) TAKES(NAMED, __VA_ARGS__)
#define AMONG NAMED(among, GROUP, among), NAMED(fov, NUMBER, fov)
#define NOTHING                                                                                              \
  { 0 }

static const steer_signature signatures[STEER_BEHAVIORS] = {
#define BEHAVIOR(ID, called, ...) [STEER_##ID].name = #called, [STEER_##ID].parameters = {__VA_ARGS__},
#define MORE_OPTIONS(ID, ...) [STEER_##ID].more_options = (const steer_parameter[]){__VA_ARGS__, NOTHING},
#define TAKES_NEAREST(ID) [STEER_##ID].takes_nearest = true,
#define NEIGHBOR_BEHAVIOR(ID, name, needs, ...) BEHAVIOR(ID, name, __VA_ARGS__)
#include "steering/behaviors/table.h"
};

const steer_signature *steer_behavior_signature(steer_behavior behavior) {
  return (unsigned)behavior < STEER_BEHAVIORS ? &signatures[behavior] : NULL;
}

const char *st_shown_name(steer_world *world, const steer_term *term) {
  return term->behavior == STEER_PROGRAM ? st_watch_name(world, term->program->name)
                                         : signatures[term->behavior].name;
}

static steer_status check_id(steer_world *world, const char *name, steer_kind kind, uint64_t id) {
  if (pool_slot(&world->pools[kind], id) != NO_SLOT) return STEER_OK;
  return st_fail(world, STEER_REMOVED, "'%s' was removed; check 'alive' first", name);
}

static inline steer_status check_target(steer_world *world, const char *name, const steer_target *target) {
  if (target->mover.id) return check_id(world, name, STEER_MOVER, target->mover.id);
  TRY(check_vec(world, name, target->position));
  TRY(check_vec(world, "velocity", target->velocity));
  return check_vec(world, "heading", target->heading);
}

SELDOM steer_status check_among(steer_world *world, const steer_term *term) {
  const steer_search search = search_of(term);
  return st_check_among(world, &search);
}

static steer_status check_shape(steer_world *world, const steer_term *term) {
  TRY(check_range(world, "shape", (float)term->style, 0, STEER_GRID));
  if (term->offset_count > STEER_MAX_PATH || (term->offset_count && !term->offsets))
    return st_fail(world, STEER_INVALID, "'shape' takes at most %d offsets", STEER_MAX_PATH);
  for (uint32_t i = 0; i < term->offset_count; i++) TRY(check_vec(world, "shape", term->offsets[i]));
  return STEER_OK;
}

INLINE steer_status check_parameter(steer_world *world, const steer_term *term,
                                    const steer_parameter *parameter) {
  const void *value = (const char *)term + parameter->offset;
  const char *name = parameter->name;
  switch (parameter->type) {
  case STEER_TAKES_NUMBER:
    return parameter->offset == offsetof(steer_term, fov) ? check_fov(world, term->fov)
                                                          : check_length(world, name, *(const float *)value);
  case STEER_TAKES_VECTOR:
    if (term->behavior != STEER_CONSTANT) return check_vec(world, name, term->vector);
    TRY(check_range(world, name, term->vector.x, -FORCE_LIMIT, FORCE_LIMIT));
    return check_range(world, name, term->vector.y, -FORCE_LIMIT, FORCE_LIMIT);
  case STEER_TAKES_GOAL:
    if (term->own_target && term->in_formation)
      return st_fail(world, STEER_INVALID, "a 'formation' needs one target for all");
    return term->obstacle.id ? check_id(world, name, STEER_OBSTACLE, term->obstacle.id)
                             : check_target(world, name, value);
  case STEER_TAKES_POINT_OR_OWN:
  case STEER_TAKES_POINT:
  case STEER_TAKES_TARGET: return check_target(world, name, value);
  case STEER_TAKES_GROUP:
    return term->among.id || term->tags || term->group_count ? check_among(world, term) : STEER_OK;
  case STEER_TAKES_TAGS: return st_check_tags(world, name, term->tags, NULL);
  case STEER_TAKES_PATH: return check_id(world, name, STEER_PATH, term->path.id);
  case STEER_TAKES_FIELD: return check_id(world, name, STEER_FIELD, term->field.id);
  case STEER_TAKES_STYLE: return check_range(world, name, (float)term->style, 0, STEER_QUEUE_BRAKE);
  case STEER_TAKES_FORMATION:
  case STEER_TAKES_SHAPE: return check_shape(world, term);
  case STEER_TAKES_SWITCH:
  case STEER_TAKES_FLAG:
  case STEER_TAKES_INPUT:
  case STEER_TAKES_INPUTS: return STEER_OK;
  }
  return STEER_OK;
}

static steer_status check_nearest(steer_world *world, const steer_term *term) {
  const uint32_t goals = term->behavior == STEER_GO_TO ? term->goal_count : 0;
  if (goals > STEER_MAX_PATH || (goals && !term->goals))
    return st_fail(world, STEER_INVALID, "'target' takes a list of at most %d", STEER_MAX_PATH);
  for (uint32_t i = 0; i < goals; i++) TRY(check_vec(world, "target", term->goals[i].point));
  if (term->behavior != STEER_GO_TO && !term->among.id && !term->tags && !term->group_count)
    return st_fail(world, STEER_INVALID, "'nearest' needs 'among', 'tags' or 'groups'");
  if (term->among.id) TRY(check_id(world, "target", STEER_GROUP, term->among.id));
  return check_among(world, term);
}

SELDOM steer_status check_more(steer_world *world, const steer_term *term, const steer_signature *signature) {
  for (const steer_parameter *option = signature->more_options; option && option->name; option++)
    TRY(check_parameter(world, term, option));
  if (term->behavior == STEER_GO_TO && term->radius > 0 && term->beyond > term->radius)
    return st_fail(world, STEER_INVALID,
                   "'beyond' is the near side of the range, so it must be at most 'within'; got %g and %g",
                   (double)term->beyond, (double)(term->radius == STEER_ZERO ? 0 : term->radius));
  return has_nearest(term) ? check_nearest(world, term) : STEER_OK;
}

/* `signature` is a constant, so that each behavior gets its own few comparisons. */
INLINE steer_status check_against(steer_world *world, const steer_term *term,
                                  const steer_signature *signature) {
  TRY(check_range(world, "weight", term->weight, -STEER_MAX_VALUE, STEER_MAX_VALUE));
  uint32_t least = 0, most = 0; /* inputs */
  UNROLL_FULLY
  for (int i = 0; i < STEER_MAX_PARAMETERS; i++) {
    const steer_parameter *parameter = &signature->parameters[i];
    if (!parameter->name) continue;
    TRY(check_parameter(world, term, parameter));
    if (parameter->type == STEER_TAKES_INPUT) most++, least += parameter->use == STEER_REQUIRED;
    if (parameter->type == STEER_TAKES_INPUTS) most = UINT32_MAX;
  }
  if (signature->more_options || term->nearest) TRY(check_more(world, term, signature));
  if (term->inputs && !most) return st_fail(world, STEER_INVALID, "%s takes no inputs", signature->name);
  if (term->inputs < least || term->inputs > most)
    return st_fail(world, STEER_INVALID, "'inputs' must be 1%s", most > 1 ? " or 2" : "");
  return STEER_OK;
}

static steer_status check_term(steer_world *world, const steer_term *term) {
  switch (term->behavior) {
#define BEHAVIOR(ID, ...)                                                                                    \
  case STEER_##ID:                                                                                           \
    return check_against(world, term, &signatures[STEER_##ID]);
#define NEIGHBOR_BEHAVIOR(...) BEHAVIOR(__VA_ARGS__)
#include "steering/behaviors/table.h"
  default: return st_fail(world, STEER_INVALID, "there is no behavior %d", (int)term->behavior);
  }
}

steer_status steer_mix_check(steer_world *world, const steer_term *mix, uint32_t count) {
  if (count == 1 && !mix->inputs && mix->behavior != STEER_PROGRAM) return check_term(world, mix);
  if (count > STEER_MAX_TERMS)
    return st_fail(world, STEER_INVALID, "a mix has at most %d terms", STEER_MAX_TERMS);
  uint32_t owed[STEER_MAX_DEPTH], depth = 0, neighbor_terms = 0;
  bool has_programs = false;
  for (const steer_term *term = mix; term < mix + count; term++) {
    TRY(check_term(world, term));
    if (needs_of(term) && ++neighbor_terms > STEER_MAX_NEIGHBOR_TERMS)
      return st_fail(world, STEER_INVALID, "a mix has at most %d terms that look at neighbors",
                     STEER_MAX_NEIGHBOR_TERMS);
    if (depth) owed[depth - 1]--;
    const bool is_program = term->behavior == STEER_PROGRAM; /* which takes twice the stack */
    has_programs |= is_program;
    if (term->inputs && depth + is_program >= STEER_MAX_DEPTH)
      return st_fail(world, STEER_INVALID, "a mix is at most %d terms deep", STEER_MAX_DEPTH);
    if (term->inputs && is_program) owed[depth++] = 0;
    if (term->inputs) owed[depth++] = term->inputs;
    while (depth && !owed[depth - 1]) depth--;
  }
  if (depth) return st_fail(world, STEER_INVALID, "the mix ends before a term has all its inputs");
  return has_programs ? st_check_programs(world, mix, count) : STEER_OK;
}
