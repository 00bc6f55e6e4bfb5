/* The log by which a call that fails puts Routes back. */
#include "support.h"

enum { WALKERS = 2100 /* enough to be split into parts */, FEW = 500 };

static void run_backward(void *user, steer_job_fn *job, void *context, int count) {
  (void)user;
  while (count--) job(context, count);
}

/* With `fails`, it runs out of memory at a later and later allocation. Returns how often. */
static int steer_until_done(steer_world *world, steer_group group, const steer_term *mix, uint32_t terms,
                            int *left, bool fails) {
  const uint64_t before = steer_world_hash(world);
  for (int failures = 0;; failures++) {
    *left = fails ? failures / 2 : -1;
    const steer_status status = steer_group_steer(world, group, mix, terms, 1);
    *left = -1;
    if (status == STEER_OK) return failures;
    assert_int_equal(status, STEER_NO_MEMORY);
    assert_true(steer_world_hash(world) == before);
  }
}

/* First the movers of one part set out, and then all, for more and more goals: so the log grows each time. */
static uint64_t hash_of_walk(int threads, bool fails) {
  int left = -1;
  steer_world *world = steer_world_create(
      &(steer_world_def){
          .threads = threads, .allocate = allocate_until, .allocate_user = &left, .run_jobs = run_backward},
      NULL);
  const steer_group walkers = scatter(world, WALKERS, 1000);
  const steer_term mix[] = {{STEER_GO_TO, 1, .own_target = true},
                            {STEER_GO_TO, 1, .target.position = {900, 20}},
                            {STEER_GO_TO, 1, .target.position = {20, 900}}};
  assert_ok(steer_box_create(world, (steer_rect){400, 400, 60, 200}, NULL));
  for (uint32_t tick = 0; tick < 4; tick++) {
    for (uint32_t i = 0; i < (tick ? WALKERS : FEW); i++) {
      const steer_mover_def def = {.has_target = true, .target.position = {(float)(tick * 300), (float)i}};
      assert_ok(steer_mover_set(world, steer_group_member(world, walkers, i), &def, STEER_SET_TARGET));
    }
    const int failures = steer_until_done(world, walkers, mix, tick ? tick : 1, &left, fails);
    assert_true(!fails || failures > 0);
    assert_ok(steer_world_update(world, 0.1f));
  }
  const uint64_t hash = steer_world_hash(world);
  steer_world_destroy(world);
  return hash;
}

TEST(a_call_that_cannot_make_the_log_grow_changes_nothing_on_any_threads) {
  const uint64_t expected = hash_of_walk(1, false);
  assert_true(hash_of_walk(1, true) == expected);
  assert_true(hash_of_walk(2, true) == expected);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_call_that_cannot_make_the_log_grow_changes_nothing_on_any_threads)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
