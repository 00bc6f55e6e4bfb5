#include "../../src/core/snapshot/packing.h"
#include "support.h"

/* The hash is taken of packed records, so it could not show a word that packing lost. */
TEST(packing_keeps_a_difference_in_any_word_of_any_record) {
  static uint32_t records[2 * RUN][MOST_WORDS], back[2 * RUN][MOST_WORDS], packed[1 + RUN * MOST_WORDS];
  Run run;
  for (uint32_t i = 0; i < RUN; i++) run.slots[i] = 2 * i + 1;
  for (run.count = 1; run.count <= RUN; run.count++)
    for (uint32_t odd = 0; odd < run.count * MOST_WORDS; odd++) {
      for (uint32_t i = 0; i < run.count * MOST_WORDS; i++)
        records[run.slots[i / MOST_WORDS]][i % MOST_WORDS] = i % MOST_WORDS + (i == odd ? 1U << i % 32 : 0);
      size_t size = pack(&run, records, sizeof *records, packed);
      assert_int_equal(size, (MOST_WORDS + run.count) * WORD);
      copy_words(packed, memcpy(back, packed, size), size);
      memset(back, 0, sizeof back);
      assert_ptr_equal(unpack(&run, (char *)packed, back, sizeof *back), (char *)packed + size);
      assert_true(memcmp(back, records, sizeof back) == 0);
    }
}

static steer_status reload(steer_world *from, steer_world *to) {
  char *bytes = malloc(steer_world_save_bound(from));
  steer_status status = steer_world_restore(to, bytes, steer_world_save(from, bytes));
  free(bytes);
  return status;
}

TEST(a_restore_brings_back_every_record_and_every_gap) {
  for (uint32_t count = 1; count < 4 * RUN; count++) {
    steer_world *world = steer_world_create(NULL, NULL), *other = steer_world_create(NULL, NULL);
    steer_group group = scatter(world, count, 300);
    flock(other, scatter(other, 4 * RUN, 300), 1);
    flock(world, group, 1);
    for (uint32_t i = 0; i < count / 3; i++)
      assert_ok(steer_mover_remove(world, steer_group_member(world, group, i * 2)));
    assert_ok(reload(world, other));
    assert_memory_equal(mover_at(world, 0), mover_at(other, 0), count * sizeof(Mover));
    assert_memory_equal(mind_at(world, 0), mind_at(other, 0), count * sizeof(Mind));
    steer_world_destroy(world);
    steer_world_destroy(other);
  }
}

TEST(a_bad_word_is_refused_wherever_it_lies_in_a_run) {
  steer_world *world = steer_world_create(&(steer_world_def){.size = {300, 300}, .edges = STEER_WRAP}, NULL),
              *other = steer_world_create(NULL, NULL);
  scatter(world, RUN + 2, 300);
  for (uint32_t slot = 0; slot < RUN + 2; slot++)
    for (int fault = 0;; fault++) {
      Mover *mover = mover_at(world, slot), good_mover = *mover;
      Mind *mind = mind_at(world, slot), good_mind = *mind;
      if (fault == 0) mover->position.y = 300;
      if (fault == 1) mover->velocity.x = -NAN;
      if (fault == 2) mover->heading = (steer_vec){0, 0};
      if (fault == 3) mover->mass = 0;
      if (fault == 4) mover->radius = -1;
      if (fault == 5) mover->flags &= ~(uint32_t)ALIVE;
      if (fault == 6) mover->flags |= FACING, mind->face = (steer_vec){0, 0};
      if (fault == 7) mind->group = 0;
      if (fault == 8) mind->group = 1U << 31;
      if (fault == 9) mind->member ^= 1;
      if (fault == 10) mind->target_index = 1;
      if (fault == 11) mind->patience = INFINITY;
      assert_int_equal(reload(world, other), fault < 12 ? STEER_BAD_SNAPSHOT : STEER_OK);
      *mover = good_mover, *mind = good_mind;
      if (fault == 12) break;
    }
  steer_world_destroy(world);
  steer_world_destroy(other);
}

TEST(a_flock_takes_under_a_third_of_its_bound) {
  steer_world *world = steer_world_create(NULL, NULL);
  flock(world, scatter(world, 1000, 600), 10);
  char *bytes = malloc(steer_world_save_bound(world));
  assert_in_range(steer_world_save(world, bytes), 1, steer_world_save_bound(world) / 3);
  free(bytes);
  steer_world_destroy(world);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(packing_keeps_a_difference_in_any_word_of_any_record),
                                     cmocka_unit_test(a_restore_brings_back_every_record_and_every_gap),
                                     cmocka_unit_test(a_bad_word_is_refused_wherever_it_lies_in_a_run),
                                     cmocka_unit_test(a_flock_takes_under_a_third_of_its_bound)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
