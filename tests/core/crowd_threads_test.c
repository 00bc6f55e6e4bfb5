#include "everything.h"
#include "support.h"

static uint64_t hash_of_crowd(steer_world_def def) {
  def.size = (steer_vec){1500, 1500};
  def.edges = STEER_SOLID;
  steer_world *world = steer_world_create(&def, NULL);
  set_up_everything(world);
  steer_group crowd = scatter(world, 9000, 1500);
  steer_mover_def solid = {.solid = true, .radius = 6};
  assert_ok(steer_group_set(world, crowd, &solid, STEER_SET_SOLID | STEER_SET_RADIUS));
  steer_term mix[] = {{STEER_QUEUE, 1, .inputs = 1},
                      {STEER_FOLLOW_FLOW, 1, .field = {steer_world_next(world, STEER_FIELD, 0)}},
                      {STEER_AVOID_MOVERS, 1.5f},
                      {STEER_AVOID_OBSTACLES, 1},
                      {STEER_FOLLOW_PATH, 0.2f, .path = {steer_world_next(world, STEER_PATH, 0)}},
                      {STEER_HIDE, 0.1f}};
  for (int tick = 0; tick < 4; tick++) {
    assert_ok(steer_group_steer(world, crowd, mix, COUNT(mix), 1));
    assert_true(tick_everything(world));
  }
  uint64_t hash = steer_world_hash(world);
  steer_world_destroy(world);
  return hash;
}

TEST(a_solid_crowd_has_one_hash_on_any_threads_and_path) {
  uint64_t alone = hash_of_crowd((steer_world_def){.simd = STEER_SIMD_OFF});
  assert_true(hash_of_crowd((steer_world_def){.threads = 2}) == alone);
  assert_true(hash_of_crowd((steer_world_def){.threads = 3, .simd = STEER_SIMD_AVX2}) == alone);
  assert_true(hash_of_crowd((steer_world_def){.threads = 5, .simd = STEER_SIMD_BASELINE}) == alone);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_solid_crowd_has_one_hash_on_any_threads_and_path)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
