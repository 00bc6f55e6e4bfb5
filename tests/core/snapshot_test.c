#include "snapshots/reader.h"
#include "support.h"

#include <stdio.h>

/* The hash is taken of packed records, so it could not show a word that packing lost. */
TEST(packing_keeps_a_difference_in_any_word_of_any_record) {
  static uint32_t records[2 * RUN][MOST_WORDS], back[2 * RUN][MOST_WORDS], packed[2 + RUN * MOST_WORDS];
  Column backward[MOST_WORDS] = {0};
  const Schema schema = {sizeof *records, backward, MOST_WORDS, 0, NULL};
  Run run;
  for (size_t k = 0; k < MOST_WORDS; k++) backward[k].offset = (MOST_WORDS - 1 - k) * WORD;
  for (uint32_t i = 0; i < RUN; i++) run.slots[i] = 2 * i + 1;
  for (run.count = 1; run.count <= RUN; run.count++)
    for (uint32_t odd = 0; odd < run.count * MOST_WORDS; odd++) {
      for (uint32_t i = 0; i < run.count * MOST_WORDS; i++)
        records[run.slots[i / MOST_WORDS]][i % MOST_WORDS] = i % MOST_WORDS + (i == odd ? 1U << i % 32 : 0);
      size_t size = pack(&run, records, &schema, sizeof *records, packed);
      assert_int_equal(size, mask_size(MOST_WORDS) + (MOST_WORDS + run.count - 1) * WORD);
      copy_words(packed, memcpy(back, packed, size), size);
      memset(back, 0, sizeof back);
      assert_ptr_equal(unpack(&run, (char *)packed, &schema, MOST_WORDS, back, sizeof *back),
                       (char *)packed + size);
      assert_true(memcmp(back, records, sizeof back) == 0);
    }
}

TEST(a_column_that_a_snapshot_lacks_takes_its_fallback) {
  const Column columns[] = {{.offset = WORD}, {.offset = 0, .fallback.whole = 7}};
  const Schema old = {2 * WORD, columns, 1, 0, NULL}, grown = {2 * WORD, columns, 2, 0, NULL};
  uint32_t records[2][2] = {{1, 2}, {3, 4}}, packed[5], bytes[5];
  const Run run = {2, {0, 1}};
  copy_words(bytes, packed, pack(&run, records, &old, sizeof *records, packed));
  unpack(&run, (char *)bytes, &grown, old.width, records, sizeof *records);
  assert_memory_equal(records, ((uint32_t[]){7, 2, 7, 4}), sizeof records);
}

TEST(each_schema_has_its_words_once_and_can_be_packed) {
  const SchemaId packed[] = {MOVER, STEERING, TRAITS, ROUTE, CORRIDOR, CROWD_STATE, INTENT};
  for (uint32_t i = 0; i < COUNT(packed); i++) {
    assert_in_range(st_schemas[packed[i]].size, 1, MOST_WORDS * WORD);
    assert_int_equal(st_schemas[packed[i]].size % (2 * WORD), 0);
  }
  for (const Schema *schema = st_schemas; schema < st_schemas + SCHEMAS; schema++) {
    for (uint32_t k = 0; k < schema->width; k++)
      for (uint32_t other = 0; other < k; other++)
        assert_int_not_equal(schema->columns[k].offset, schema->columns[other].offset);
  }
}

TEST(sections_and_columns_may_be_missing_but_not_unknown) {
  steer_world *world = steer_world_create(&(steer_world_def){.seed = 9}, NULL);
  scatter(world, 3, 100);
  enum { WIDTH = 8, LAST_SECTION = 9 };
  /* The magic, the header, one width, and settings of a size and solid edges alone. */
  const uint32_t words[] = {
      0,           0,           2,           0, 0, WIDTHS_SECTION, 4, 0, 3, SETTINGS_SECTION, 12, 0,
      bits_of(30), bits_of(20), STEER_SOLID, 0, 0};
  for (int fault = 2; fault >= 0; fault--) {
    uint32_t changed[COUNT(words)];
    char bytes[sizeof words];
    memcpy(changed, words, sizeof words);
    if (fault == 1) changed[WIDTH] = st_schemas[SETTINGS].width + 1;
    if (fault == 2) changed[LAST_SECTION] = SECTIONS;
    copy_words(bytes, changed, sizeof bytes);
    memcpy(bytes, MAGIC, MAGIC_SIZE);
    st_snapshot_seal(bytes, sizeof bytes);
    assert_int_equal(steer_world_restore(world, bytes, sizeof bytes), fault ? STEER_BAD_SNAPSHOT : STEER_OK);
    if (fault) assert_non_null(strstr(steer_world_error(world), "newer Steer"));
  }
  steer_world_def def = steer_world_get(world);
  assert_true(def.size.x == 30 && def.size.y == 20 && def.edges == STEER_SOLID && def.seed == 0);
  assert_int_equal(steer_world_stats(world).counts[STEER_MOVER], 0);
  steer_world_destroy(world);
}

/* Format 1 is the first columns of today's schemas, so all of it must come out again word for word. */
TEST(every_word_of_a_version_1_snapshot_survives_a_load_and_a_save) {
  static char old[1 << 16];
  FILE *file = fopen("tests/fixtures/version-1.snapshot", "rb");
  assert_non_null(file);
  size_t size = fread(old, 1, sizeof old, file);
  assert_int_equal(fclose(file), 0);
  steer_world *world = steer_world_create(NULL, NULL);
  assert_ok(steer_world_restore(world, old, size));
  char *now = malloc(steer_world_save_bound(world));
  Layout was, is;
  assert_ok(st_snapshot_open(world, old, size, &was));
  assert_ok(st_snapshot_open(world, now, steer_world_save(world, now), &is));
  for (SectionId id = SETTINGS_SECTION; id <= MOVERS_SECTION; id++) {
    /* Between the old words lie only those of newer columns. */
    Reader wanted = was.sections[id], given = is.sections[id];
    assert_false(at_end(&wanted));
    for (; !at_end(&wanted) && !at_end(&given); given.next += WORD)
      if (memcmp(wanted.next, given.next, WORD) == 0) wanted.next += WORD;
    assert_true(at_end(&wanted));
  }
  free(now);
  steer_world_destroy(world);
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
    assert_memory_equal(steering_at(world, 0), steering_at(other, 0), count * sizeof(SteeringState));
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
      SteeringState *steering = steering_at(world, slot), good_steering = *steering;
      if (fault == 0) mover->position.y = 300;
      if (fault == 1) mover->velocity.x = -NAN;
      if (fault == 2) mover->heading = (steer_vec){0, 0};
      if (fault == 3) mover->mass = 0;
      if (fault == 4) mover->radius = -1;
      if (fault == 5) mover->flags &= ~(uint32_t)ALIVE;
      if (fault == 6) mover->flags |= FACING, steering->face = (steer_vec){0, 0};
      if (fault == 7) steering->group = 0;
      if (fault == 8) steering->group = 1U << 31;
      if (fault == 9) steering->member ^= 1;
      if (fault == 10) steering->target_index = 1;
      if (fault == 11) steering->route_say = INFINITY;
      assert_int_equal(reload(world, other), fault < 12 ? STEER_BAD_SNAPSHOT : STEER_OK);
      *mover = good_mover, *steering = good_steering;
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
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(packing_keeps_a_difference_in_any_word_of_any_record),
      cmocka_unit_test(a_column_that_a_snapshot_lacks_takes_its_fallback),
      cmocka_unit_test(each_schema_has_its_words_once_and_can_be_packed),
      cmocka_unit_test(sections_and_columns_may_be_missing_but_not_unknown),
      cmocka_unit_test(every_word_of_a_version_1_snapshot_survives_a_load_and_a_save),
      cmocka_unit_test(a_restore_brings_back_every_record_and_every_gap),
      cmocka_unit_test(a_bad_word_is_refused_wherever_it_lies_in_a_run),
      cmocka_unit_test(a_flock_takes_under_a_third_of_its_bound)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
