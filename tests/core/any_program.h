/* Makes a mix with programs out of any bytes, mostly sound and now and then not, and holds the core to its
 * promises. program_test.c feeds it seeded noise, and fuzz_program.c what libFuzzer finds. */
#ifndef STEER_ANY_PROGRAM_H
#define STEER_ANY_PROGRAM_H

#include "steering/programs/programs.h"

#include <stdlib.h>

enum { ANY_CODE = 96, ANY_PROGRAMS = 4, ANY_TERMS = 64 };

typedef struct AnyMix {
  const uint8_t *bytes, *end;
  steer_mover hero, gone;
  steer_term terms[ANY_TERMS];
  steer_program programs[ANY_PROGRAMS];
  steer_instruction code[ANY_PROGRAMS][ANY_CODE];
  uint32_t term_count, program_count;
} AnyMix;

static inline uint32_t any_below(AnyMix *any, uint32_t limit) {
  return any->bytes < any->end ? *any->bytes++ % limit : 0;
}
static inline bool seldom(AnyMix *any) { return any_below(any, 256) == 255 && any_below(any, 2); }

static inline float any_number(AnyMix *any) {
  static const float numbers[] = {0, 1, -1, 0.5f, 3, 30, 70, -0.0f, 1e-40f, 1e9f, -1e30f, INFINITY, NAN};
  return numbers[any_below(any, sizeof numbers / sizeof *numbers)];
}

static inline const char *any_text(AnyMix *any, steer_op op) {
  static const char *const texts[] = {"red", "new, red", "newer", "n", "v", "", NULL};
  if (seldom(any)) return texts[any_below(any, 7)];
  if (op == STEER_OP_VARIABLE || op == STEER_OP_SET) return "n";
  return op == STEER_OP_VEC_VARIABLE || op == STEER_OP_SET_VEC ? "v" : texts[any_below(any, 3)];
}

static inline void any_term(AnyMix *any, steer_behavior behavior, steer_value computed);

/* An earlier value of a type, or 0. */
static inline steer_value any_value(AnyMix *any, const steer_program *program, const bool *per_neighbor,
                                    int type, bool takes_neighbors) {
  uint32_t skipped = any_below(any, 6);
  steer_value found = 0;
  for (steer_value value = program->count; value && (!found || skipped--); value--)
    if (program->code[value - 1].op < STEER_OPS && st_ops[program->code[value - 1].op].result == type &&
        (takes_neighbors || !per_neighbor[value]))
      found = value;
    else
      skipped += found != 0;
  return seldom(any) ? any_below(any, 256) * 257 : found;
}

static inline void any_input(AnyMix *any, steer_op op, steer_value vector) {
  static const steer_behavior behaviors[] = {STEER_GO_TO,     STEER_SEPARATE,    STEER_QUEUE,
                                             STEER_PROGRAM,   STEER_ARRIVE,      STEER_COMPUTED,
                                             STEER_NEIGHBORS, STEER_AVOID_MOVERS};
  any_term(any, st_ops[op].kind == INPUT_OP || seldom(any) ? behaviors[any_below(any, 8)] : STEER_NEIGHBORS,
           vector);
}

static inline void any_code(AnyMix *any, steer_term *term) {
  steer_program *program = &any->programs[any->program_count];
  bool per_neighbor[ANY_CODE + 1] = {0};
  *program = (steer_program){"any", any->code[any->program_count++], ANY_CODE};
  term->program = program;
  for (uint32_t tries = any_below(any, ANY_CODE); tries && any->term_count < ANY_TERMS - 4; tries--) {
    steer_instruction next = {(steer_op)any_below(any, program->count < 6 ? STEER_OP_ADD : STEER_OPS)};
    const Op *op = &st_ops[next.op];
    bool is_whole = true, varies = op->kind == NEIGHBOR_OP;
    for (int i = 0; i < OPERANDS && op->operands[i]; i++) {
      bool in_body = op->kind == SUM_OP && i > 0;
      if (op->operands[i] & OMISSIBLE && next.op != STEER_OP_FAIL && !any_below(any, 3)) continue;
      next.operands[i] = any_value(any, program, per_neighbor, op->operands[i] & ~OMISSIBLE,
                                   in_body || op->kind < EFFECT_OP);
      is_whole &= next.operands[i] != 0;
      varies |= !in_body && next.operands[i] <= program->count && per_neighbor[next.operands[i]];
    }
    if (!is_whole && !seldom(any)) continue;
    next.constant.x = any_number(any), next.constant.y = any_number(any);
    next.mover = seldom(any) ? any->gone : any->hero, next.text = any_text(any, next.op);
    if (takes_input(next.op) && !seldom(any))
      term->inputs++, any_input(any, next.op, any_value(any, program, per_neighbor, A_VECTOR, false));
    if (seldom(any)) next.op = (steer_op)any_below(any, 256);
    per_neighbor[steer_emit(program, next)] = varies;
  }
  program->force = any_value(any, program, per_neighbor, A_VECTOR, false);
}

static inline void any_term(AnyMix *any, steer_behavior behavior, steer_value computed) {
  steer_term *term = &any->terms[any->term_count++];
  if (behavior == STEER_PROGRAM && any->program_count == ANY_PROGRAMS) behavior = STEER_BRAKE;
  *term =
      (steer_term){behavior, seldom(any) ? 0 : 1, .radius = 25, .target.mover = any->hero, .value = computed};
  term->fov = (float)any_below(any, 3), term->tags = any_below(any, 3) ? NULL : "red";
  if (behavior == STEER_QUEUE) term->inputs = 1, any_term(any, STEER_COMPUTED, computed);
  if (behavior == STEER_PROGRAM) any_code(any, term);
}

static inline steer_world *any_world(steer_simd simd, AnyMix *any, steer_group *group) {
  steer_world *world = steer_world_create(&(steer_world_def){{200, 150}, STEER_WRAP, .simd = simd}, NULL);
  steer_group_def def = {steer_default_mover(), 70, true, {0, 0, 200, 150}};
  def.member.solid = true, def.member.radius = 3;
  steer_world_declare(world, (steer_variable[]){{"n", {2}}, {"v", {3, 4}, true}}, 2);
  steer_circle_create(world, (steer_vec){100, 70}, 15, NULL);
  steer_group_create(world, &def, group);
  for (uint32_t i = 0; i < def.count; i += 3)
    steer_mover_tag(world, steer_group_member(world, *group, i), "red", true);
  any->hero = steer_group_member(world, *group, 1), any->gone = steer_group_member(world, *group, 2);
  steer_mover_remove(world, any->gone);
  return world;
}

static inline bool opens_again(steer_world *world) {
  uint64_t hash = steer_world_hash(world);
  char *bytes = malloc(steer_world_save_bound(world));
  bool opens = steer_world_restore(world, bytes, steer_world_save(world, bytes)) == STEER_OK;
  free(bytes);
  return opens && steer_world_hash(world) == hash;
}

/* A failure changes nothing, a success leaves a sound world, and neither depends on the width or on who is
 * watched. Returns the promise that was broken, or NULL. */
static inline const char *try_any_mix(const uint8_t *bytes, size_t size, steer_status *status) {
  static AnyMix any;
  const char *broken = NULL;
  uint64_t hashes[2];
  for (int wide_run = 0; wide_run < 2; wide_run++) {
    steer_group group;
    steer_vec force;
    steer_world *world = any_world(wide_run ? STEER_SIMD_AUTO : STEER_SIMD_OFF, &any, &group);
    any.bytes = bytes, any.end = bytes + size, any.term_count = any.program_count = 0;
    any_term(&any, STEER_PROGRAM, 0);
    if (wide_run) steer_world_watch(world, any.hero);
    for (int tick = 0; tick < 2; tick++) {
      uint64_t before = steer_world_hash(world);
      *status = steer_group_steer(world, group, any.terms, any.term_count, 1);
      if (*status != STEER_OK && steer_world_hash(world) != before) broken = "a failure changed the world";
      steer_mover_force(world, any.hero, any.terms, any.term_count, &force);
      if (!opens_again(world)) broken = "the world is not sound";
      steer_world_update(world, 0.05f);
    }
    hashes[wide_run] = steer_world_hash(world);
    steer_world_destroy(world);
  }
  return broken ? broken : hashes[0] != hashes[1] ? "the widths differ" : NULL;
}

#endif
