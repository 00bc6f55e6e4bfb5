/* Measures the stack that the heaviest calls take on each path, against what steer.h promises.
 * Usage: stack [unoptimized] */
#include "everything.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROOM = 32 << 20, PAGE = 1 << 16, PAINT = 0xA5, SIDE = 40, CELL = 16 };

typedef struct Trial {
  const char *name;
  bool (*run)(steer_world *world, steer_group crowd);
} Trial;

typedef struct Run {
  const Trial *trial;
  steer_world *world;
  steer_group crowd;
  uintptr_t top;
  bool ok;
} Run;

static bool steer_all_and_one(steer_world *world, steer_group crowd, const steer_term *mix, uint32_t count) {
  steer_vec force;
  return steer_group_steer(world, crowd, mix, count, 1) == STEER_OK &&
         steer_mover_force(world, steer_group_member(world, crowd, 0), mix, count, &force) == STEER_OK;
}

static bool seek(steer_world *world, steer_group crowd) {
  return steer_all_and_one(world, crowd, &(steer_term){STEER_SEEK, 1, .target.position = {9, 9}}, 1);
}

/* Every term that takes inputs, nested to the limit round each of the heaviest that take none. */
static bool deep_mix(steer_world *world, steer_group crowd) {
  const steer_behavior outer[] = {STEER_SUM, STEER_FIRST, STEER_PRIORITIZE, STEER_QUEUE, STEER_WHEN};
  const steer_behavior inner[] = {STEER_AVOID_OBSTACLES, STEER_AVOID_MOVERS, STEER_GO_TO, STEER_HIDE};
  static steer_term mix[STEER_MAX_DEPTH];
  bool ok = steer_group_tag(world, crowd, "all", true) == STEER_OK;
  for (size_t o = 0; o < sizeof outer / sizeof *outer; o++)
    for (size_t i = 0; i < sizeof inner / sizeof *inner; i++) {
      for (int depth = 0; depth < STEER_MAX_DEPTH - 1; depth++)
        mix[depth] = (steer_term){outer[o], 1, .inputs = 1, .tags = outer[o] == STEER_WHEN ? "all" : NULL};
      mix[STEER_MAX_DEPTH - 1] = (steer_term){inner[i], 1, .target.position = {600, 600}};
      ok &= steer_all_and_one(world, crowd, mix, STEER_MAX_DEPTH);
    }
  return ok;
}

/* Programs nested to the limit, each of which sums by what its input gives, and so searches by itself. */
static bool deep_programs(steer_world *world, steer_group crowd) {
  enum { DEEPEST = STEER_MAX_DEPTH / 2 };
  steer_instruction calling[] = {{STEER_OP_CALL}},
                    summing[] = {{STEER_OP_CALL},           {STEER_OP_LENGTH, {1}},
                                 {STEER_OP_OTHER},          {STEER_OP_TARGET_OF, {3}},
                                 {STEER_OP_ARRIVE, {0, 4}}, {STEER_OP_SUM, {2, 5}}};
  static steer_term mix[DEEPEST + 2];
  const steer_program outer = {"outer", calling, 1, 1, 1}, inner = {"inner", summing, 6, 6, 6};
  for (int depth = 0; depth < DEEPEST - 1; depth++)
    mix[depth] = (steer_term){STEER_PROGRAM, 1, .inputs = 1, .program = &outer};
  mix[DEEPEST - 1] = (steer_term){STEER_PROGRAM, 1, .inputs = 2, .program = &inner};
  mix[DEEPEST] = (steer_term){STEER_SEEK, 1, .target.position = {600, 600}};
  mix[DEEPEST + 1] = (steer_term){STEER_NEIGHBORS, 1};
  return steer_all_and_one(world, crowd, mix, DEEPEST + 2);
}

static bool go_to(steer_world *world, steer_group crowd) {
  return steer_all_and_one(world, crowd, &(steer_term){STEER_GO_TO, 1, .target.position = {600, 600}}, 1);
}

static bool solid_update(steer_world *world, steer_group crowd) {
  bool ok = true;
  for (int tick = 0; tick < 5; tick++)
    ok &= seek(world, crowd) && steer_world_update(world, 0.1f) == STEER_OK;
  return ok;
}

static bool everything(steer_world *world, steer_group crowd) {
  bool ok = steer_group_remove(world, crowd) == STEER_OK;
  set_up_everything(world);
  for (int tick = 0; tick < 3; tick++) ok &= tick_everything(world);
  void *bytes = malloc(steer_world_save_bound(world));
  ok = ok && bytes && steer_world_restore(world, bytes, steer_world_save(world, bytes)) == STEER_OK;
  free(bytes);
  return ok;
}

/* A solid crowd among pillars. */
static bool set_up(Run *run, steer_simd simd) {
  static steer_tile pillars[SIDE * SIDE];
  for (int i = 0; i < SIDE * SIDE; i++) pillars[i] = i % SIDE % 5 == 3 && i / SIDE % 7 > 3;
  steer_tiles_def map = {CELL, .data = pillars, .columns = SIDE, .rows = SIDE};
  steer_group_def crowd = {steer_default_mover(), 200, true, {0, 0, 200, 200}};
  crowd.member.solid = true, crowd.member.radius = 5;
  run->world =
      steer_world_create(&(steer_world_def){{SIDE * CELL, SIDE * CELL}, STEER_SOLID, .simd = simd}, NULL);
  return steer_tiles_create(run->world, &map, NULL) == STEER_OK &&
         steer_group_create(run->world, &crowd, &run->crowd) == STEER_OK;
}

static void *on_painted_stack(void *context) {
  Run *run = context;
  run->top = (uintptr_t)__builtin_frame_address(0);
  run->ok = run->trial->run(run->world, run->crowd);
  return NULL;
}

static size_t bytes_used(Run *run, unsigned char *stack) {
  pthread_attr_t attributes;
  pthread_t thread;
  memset(stack, PAINT, ROOM);
  if (pthread_attr_init(&attributes) || pthread_attr_setstack(&attributes, stack, ROOM) ||
      pthread_create(&thread, &attributes, on_painted_stack, run))
    return ROOM;
  pthread_join(thread, NULL);
  pthread_attr_destroy(&attributes);
  while (*stack == PAINT) stack++;
  return run->top - (uintptr_t)stack;
}

int main(int count, char **arguments) {
  size_t promised = count > 1 && strcmp(arguments[1], "unoptimized") == 0 ? 1024 << 10 : 256 << 10;
  const Trial trials[] = {{"seek", seek},   {"deep mix", deep_mix},         {"deep programs", deep_programs},
                          {"go_to", go_to}, {"solid update", solid_update}, {"everything", everything}};
  unsigned char *stack = aligned_alloc(PAGE, ROOM);
  int wrong = !stack;
  for (steer_simd simd = STEER_SIMD_AUTO; stack && simd <= STEER_SIMD_AVX2; simd++)
    for (size_t i = 0; i < sizeof trials / sizeof *trials; i++) {
      Run run = {&trials[i]};
      size_t used = set_up(&run, simd) ? bytes_used(&run, stack) : 0;
      printf("%-7s %-13s %5zu KB %s\n", steer_world_stats(run.world).simd, trials[i].name, used >> 10,
             steer_world_error(run.world));
      wrong |= !run.ok || used > promised;
      steer_world_destroy(run.world);
    }
  free(stack);
  return wrong;
}
