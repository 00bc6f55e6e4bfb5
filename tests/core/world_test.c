#include "support.h"

TEST(ids_of_removed_things_name_nothing) {
  steer_world *world = steer_world_create(NULL, NULL);
  steer_mover_def def = steer_default_mover();
  steer_mover old, new;
  steer_mover_state state;
  assert_ok(steer_mover_create(world, &def, &old));
  assert_ok(steer_mover_remove(world, old));
  assert_ok(steer_mover_create(world, &def, &new));
  assert_int_equal(STEER_ID_INDEX(old.id), STEER_ID_INDEX(new.id));
  assert_int_equal(steer_mover_get(world, old, &state), STEER_REMOVED);
  assert_int_equal(steer_mover_get(world, (steer_mover){0}, &state), STEER_REMOVED);
  assert_int_equal(steer_mover_get(world, (steer_mover){UINT64_MAX}, &state), STEER_REMOVED);
  steer_world_destroy(world);
}

TEST(bad_values_are_refused_by_name) {
  const char *why;
  assert_null(steer_world_create(&(steer_world_def){.edges = STEER_WRAP}, &why));
  assert_non_null(strstr(why, "size"));
  steer_world *world = steer_world_create(NULL, NULL);
  steer_mover_def def = steer_default_mover();
  def.mass = NAN;
  assert_int_equal(steer_mover_create(world, &def, NULL), STEER_INVALID);
  assert_non_null(strstr(steer_world_error(world), "mass"));
  steer_term bad[] = {
      {STEER_BEHAVIORS, 1}, {STEER_SEEK, NAN}, {STEER_FIRST, 1, .inputs = 2}, {STEER_BRAKE, 1, .inputs = 1}};
  for (uint32_t i = 0; i < COUNT(bad); i++)
    assert_int_equal(steer_mix_check(world, &bad[i], 1), STEER_INVALID);
  steer_world_destroy(world);
}

TEST(a_warm_tick_allocates_nothing_and_a_mover_is_small) {
  steer_world *world = steer_world_create(NULL, NULL);
  steer_group group = scatter(world, 10000, 2000);
  flock(world, group, 2);
  steer_stats warm = steer_world_stats(world);
  flock(world, group, 60);
  assert_int_equal(steer_world_stats(world).allocations, warm.allocations);
  assert_in_range(warm.memory / 10000, 1, 256);
  steer_world_destroy(world);
}

static void run_backward(void *calls, steer_job_fn *job, void *context, int count) {
  ++*(int *)calls;
  while (count--) job(context, count);
}

TEST(every_path_and_thread_count_gives_the_same_bits) {
  enum { MOVERS = 40000 };
  static steer_body bodies[2][MOVERS];
  int calls = 0;
  steer_world_def defs[] = {{.simd = STEER_SIMD_OFF},
                            {.simd = STEER_SIMD_BASELINE},
                            {.simd = STEER_SIMD_AVX2},
                            {.threads = 1},
                            {.threads = 2},
                            {.threads = 7},
                            {.threads = 3, .run_jobs = run_backward, .run_jobs_user = &calls}};
  for (uint32_t i = 0; i < COUNT(defs); i++) {
    steer_world *world = steer_world_create(&defs[i], NULL);
    steer_group group = scatter(world, MOVERS, 3500);
    flock(world, group, 5);
    steer_group_bodies(world, group, 0, MOVERS, bodies[i > 0]);
    for (int k = 0; k < MOVERS; k++)
      assert_memory_equal(&bodies[0][k].position, &bodies[i > 0][k].position, sizeof(steer_vec));
    steer_world_destroy(world);
  }
  assert_true(calls > 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(ids_of_removed_things_name_nothing),
                                     cmocka_unit_test(bad_values_are_refused_by_name),
                                     cmocka_unit_test(a_warm_tick_allocates_nothing_and_a_mover_is_small),
                                     cmocka_unit_test(every_path_and_thread_count_gives_the_same_bits)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
