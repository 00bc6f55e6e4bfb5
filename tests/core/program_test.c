#include "any_program.h"
#include "support.h"

/* Each adds 10 for those within 10, keeps that in a variable, and goes to the side by so much. */
static void build_sidle(steer_program *program) {
  steer_value ten = steer_number(program, 10), count = steer_apply(program, STEER_OP_TOTAL, ten, ten, 0);
  steer_emit(program, (steer_instruction){STEER_OP_SET, {0, count}, .text = "crowding"});
  steer_value me = steer_apply(program, STEER_OP_ME, 0, 0, 0);
  steer_value aside =
      steer_apply(program, STEER_OP_PERP, steer_apply(program, STEER_OP_HEADING, me, 0, 0), 0, 0);
  program->force = steer_apply(program, STEER_OP_SCALE, aside, count, 0);
}

static steer_world *huddle(steer_group *group) {
  steer_world *world = steer_world_create(NULL, NULL);
  steer_group_def def = {steer_default_mover(), 5};
  assert_ok(steer_world_declare(world, &(steer_variable){"crowding", {-1}}, 1));
  assert_ok(steer_group_create(world, &def, group));
  return world;
}

TEST(a_program_is_a_term_like_any_other) {
  steer_instruction room[16];
  steer_program sidle = {"sidle", room, COUNT(room)};
  steer_group group;
  steer_mover_state state;
  steer_vec value;
  steer_world *world = huddle(&group);
  steer_mover first = steer_group_member(world, group, 0);
  build_sidle(&sidle);
  const steer_term mix[] = {{STEER_PROGRAM, 0.5f, .inputs = 1, .program = &sidle}, {STEER_NEIGHBORS, 1}};
  assert_ok(steer_world_watch(world, first));
  assert_ok(steer_group_steer(world, group, mix, COUNT(mix), 1));
  assert_ok(steer_mover_get(world, first, &state));
  assert_true(state.force.x == 0 && state.force.y == 20);
  assert_ok(steer_mover_variable(world, first, "crowding", &value));
  assert_true(value.x == 40);
  steer_report report = steer_world_report(world);
  assert_string_equal(report.notes[report.count - 1].behavior, "sidle");

  assert_ok(steer_mover_force(world, first, mix, COUNT(mix), &value));
  assert_true(value.y == 20);
  assert_ok(steer_world_mute_program(world, "sidle"));
  assert_ok(steer_mover_force(world, first, mix, COUNT(mix), &value));
  assert_true(value.y == 0);
  steer_world_destroy(world);
}

TEST(the_checker_names_what_is_wrong) {
  const struct {
    const char *fault;
    steer_instruction last;
    uint32_t inputs;
  } cases[] = {{"has no such op", {STEER_OPS}},
               {"not an earlier value", {STEER_OP_NEGATE, {4}}},
               {"of the right type", {STEER_OP_NEGATE, {2}}},
               {"of the right type", {STEER_OP_ADD, {1}}},
               {"too many operands", {STEER_OP_NEGATE, {1, 1}}},
               {"uses a neighbor outside a sum", {STEER_OP_FACE, {0, 3}}},
               {"no variable 'nothing'", {STEER_OP_VARIABLE, {2}, .text = "nothing"}},
               {"is a number, not a Vec", {STEER_OP_VEC_VARIABLE, {2}, .text = "crowding"}},
               {"was removed", {STEER_OP_MOVER, .mover = {99}}},
               {"an input that its term lacks", {STEER_OP_INPUT}},
               {"needs STEER_NEIGHBORS", {STEER_OP_SUM, {1, 3}}, 1},
               {"more inputs than it takes", {STEER_OP_ME}, 1},
               {"the force of 'bad'", {STEER_OP_PERP, {3}}}};
  steer_group group;
  steer_world *world = huddle(&group);
  for (uint32_t i = 0; i < COUNT(cases); i++) {
    steer_instruction code[] = {{STEER_OP_NUMBER}, {STEER_OP_ME}, {STEER_OP_OTHER_OFFSET}, cases[i].last};
    steer_program bad = {"bad", code, COUNT(code), COUNT(code), .force = COUNT(code)};
    const steer_term mix[] = {{STEER_PROGRAM, 1, cases[i].inputs, .program = &bad}, {STEER_BRAKE, 1}};
    assert_int_not_equal(steer_group_steer(world, group, mix, COUNT(mix), 1), STEER_OK);
    if (!strstr(steer_world_error(world), cases[i].fault)) fail_msg("%s", steer_world_error(world));
  }
  steer_instruction room[2];
  steer_program cramped = {"cramped", room, COUNT(room)};
  for (int i = 0; i < 3; i++) steer_number(&cramped, 1);
  assert_int_equal(steer_mix_check(world, &(steer_term){STEER_PROGRAM, 1, .program = &cramped}, 1),
                   STEER_INVALID);
  assert_non_null(strstr(steer_world_error(world), "needs room for 3"));
  assert_int_equal(steer_mix_check(world, &(steer_term){STEER_PROGRAM, 1}, 1), STEER_INVALID);
  steer_world_destroy(world);
}

TEST(random_programs_are_refused_or_run_soundly) {
  enum { SEEDS = 1500 };
  int ran = 0;
  for (uint32_t seed = 0; seed < SEEDS; seed++) {
    uint8_t bytes[2048];
    steer_status status;
    for (uint32_t i = 0; i < sizeof bytes; i++) bytes[i] = (uint8_t)scrambled(seed << 12 | i);
    const char *broken = try_any_mix(bytes, sizeof bytes, &status);
    if (broken) fail_msg("seed %u: %s", (unsigned)seed, broken);
    ran += status == STEER_OK;
  }
  assert_in_range(ran, SEEDS / 4, SEEDS * 9 / 10);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_program_is_a_term_like_any_other),
                                     cmocka_unit_test(the_checker_names_what_is_wrong),
                                     cmocka_unit_test(random_programs_are_refused_or_run_soundly)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
