#ifndef STEER_TEST_SUPPORT_H
#define STEER_TEST_SUPPORT_H

#include "steer.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define assert_ok(call) assert_int_equal(call, STEER_OK)
#define COUNT(array) ((uint32_t)(sizeof(array) / sizeof *(array)))
#define TEST(name) static void name(__attribute__((unused)) void **unused)

static const steer_term FLOCKING[] = {
    {STEER_SEPARATE, 1.5f, .radius = 25}, {STEER_ALIGN, 1, .radius = 50}, {STEER_COHERE, 1, .radius = 50}};

static inline steer_group scatter(steer_world *world, uint32_t count, float side) {
  steer_group group;
  steer_group_def def = {steer_default_mover(), count, true, {0, 0, side, side}};
  assert_ok(steer_group_create(world, &def, &group));
  return group;
}

static inline void flock(steer_world *world, steer_group group, int ticks) {
  for (int tick = 0; tick < ticks; tick++) {
    assert_ok(steer_group_steer(world, group, FLOCKING, COUNT(FLOCKING), 1));
    assert_ok(steer_world_update(world, 1.0f / 60));
  }
}

/* Fails the allocation that `*left` counts down to. */
static inline void *allocate_until(void *left, void *block, size_t old_size, size_t new_size) {
  (void)old_size;
  if (new_size) return (*(int *)left)-- == 0 ? NULL : realloc(block, new_size);
  free(block);
  return NULL;
}

#endif
