/* Areas, costs, links and tactics through steer.h. */
#include "support.h"

static const steer_vec WEST = {20, 100}, EAST = {380, 100}, MIDDLE = {200, 100};
static const steer_outline POOL = {&MIDDLE, 1, 50, STEER_CIRCLE, false};
static const steer_cost DREAD[] = {{"lava", 20}, {"road, bridge", 0.5f}};

static steer_world *new_world(steer_world_def def) {
  def.size = (steer_vec){400, 200}, def.edges = STEER_SOLID;
  return steer_world_create(&def, NULL);
}

TEST(an_area_has_defaults_and_tells_what_it_is) {
  steer_world *world = new_world((steer_world_def){0});
  steer_obstacle area, rock;
  steer_ground ground;
  steer_tag_names tags;
  assert_ok(steer_area_create(world, &POOL, 0.25f, 0, &area));
  assert_ok(steer_area_create(world, &POOL, 0, 3, NULL));
  assert_ok(steer_obstacle_set_tags(world, area, "bog"));
  assert_ok(steer_world_ground(world, MIDDLE, &ground, &tags));
  assert_true(!ground.solid && ground.speed == 0.25f && ground.cost == 12 && tags.count == 1);
  assert_ok(steer_area_set(world, area, 0, 7));
  assert_ok(steer_obstacle_ground(world, area, &ground));
  assert_true(!ground.solid && ground.speed == 1 && ground.cost == 7);
  assert_ok(steer_circle_create(world, WEST, 5, &rock));
  assert_ok(steer_world_ground(world, WEST, &ground, NULL));
  assert_true(ground.solid);
  assert_int_equal(steer_area_set(world, rock, 1, 2), STEER_INVALID);
  steer_world_destroy(world);
}

TEST(wrong_ground_is_refused_and_changes_nothing) {
  steer_world *world = new_world((steer_world_def){0});
  steer_mover_def def = steer_default_mover();
  const uint64_t hash = steer_world_hash(world);
  const float wrong[] = {-1, NAN, INFINITY, 1e-9f};
  for (uint32_t i = 0; i < COUNT(wrong); i++) {
    def.costs = (steer_costs){&(steer_cost){"lava", wrong[i]}, 1};
    assert_int_equal(steer_mover_create(world, &def, NULL), STEER_INVALID);
    assert_int_equal(steer_area_create(world, &POOL, wrong[i], 0, NULL), STEER_INVALID);
    assert_int_equal(steer_area_create(world, &POOL, 0, wrong[i], NULL), STEER_INVALID);
  }
  def.costs = (steer_costs){NULL, 1};
  assert_int_equal(steer_mover_create(world, &def, NULL), STEER_INVALID);
  assert_int_equal(steer_area_create(world, &(steer_outline){&MIDDLE, 1, .shape = STEER_BOX}, 0, 0, NULL),
                   STEER_INVALID);
  assert_int_equal(steer_link_create(world, &(steer_link_def){WEST, EAST, .time = -1}, NULL), STEER_INVALID);
  assert_int_equal(
      steer_world_random_point(world, (steer_scatter){.within = 5}, &(steer_vec){0}, &(bool){false}),
      STEER_INVALID);
  assert_true(steer_world_hash(world) == hash);
  steer_world_destroy(world);
}

TEST(costs_come_back_by_name) {
  steer_world *world = new_world((steer_world_def){0});
  steer_mover_def def = steer_default_mover();
  steer_mover mover;
  steer_cost costs[STEER_MAX_TAGS];
  uint32_t count;
  def.costs = (steer_costs){DREAD, COUNT(DREAD)};
  assert_ok(steer_mover_create(world, &def, &mover));
  assert_ok(steer_mover_costs(world, mover, costs, &count));
  assert_int_equal(count, 3);
  assert_string_equal(costs[1].tags, "lava");
  assert_true(costs[0].factor == 0.5f && costs[1].factor == 20 && costs[2].factor == 0.5f);
  steer_world_destroy(world);
}

TEST(a_mover_rides_a_link_until_it_is_landed) {
  steer_world *world = new_world((steer_world_def){0});
  steer_mover_def def = steer_default_mover();
  steer_mover mover;
  steer_mover_state state = {0};
  steer_link link;
  steer_route route;
  steer_vec force;
  def.position = WEST;
  assert_ok(steer_mover_create(world, &def, &mover));
  assert_ok(steer_link_create(world, &(steer_link_def){{40, 100}, {360, 100}, INFINITY, .cost = 5}, &link));
  assert_ok(steer_world_route(world, (steer_sweep){.from = WEST, .to = EAST}, &route));
  assert_true(route.count == 4 && route.links[1].id == link.id && route.length == 45);
  for (int tick = 0; tick < 120; tick++) {
    assert_ok(
        steer_mover_force(world, mover, &(steer_term){STEER_GO_TO, 1, .target.position = EAST}, 1, &force));
    assert_ok(steer_mover_steer(world, mover, force));
    assert_ok(steer_world_update(world, 1.0f / 60));
  }
  assert_ok(steer_mover_get(world, mover, &state));
  assert_true(state.link.id == link.id);
  assert_ok(steer_mover_land(world, mover));
  assert_ok(steer_mover_get(world, mover, &state));
  assert_true(!state.link.id && state.def.position.x > 340);
  steer_world_destroy(world);
}

enum { FIRST_TICK = 10, STEPS = FIRST_TICK + 4 * 12 };

static steer_status play_step(steer_world *world, int step) {
  const steer_costs dread = {DREAD, COUNT(DREAD)};
  const steer_obstacle area = {steer_world_next(world, STEER_OBSTACLE, 0)};
  const steer_group group = {steer_world_next(world, STEER_GROUP, 0)};
  const steer_goal goals[] = {{.point = EAST}, {.obstacle = area}};
  const steer_term mixes[] = {
      {STEER_GO_TO, 1, .nearest = true, .goals = goals, .goal_count = COUNT(goals), .clearance = 5},
      {STEER_GO_TO, 1, .target.position = EAST, .radius = 90, .beyond = 40, .sight = true},
      {STEER_ESCAPE, 1, .target.position = WEST, .distance = 300},
      {STEER_FOLLOW_FLOW, 1, .field = {steer_world_next(world, STEER_FIELD, 0)}}};
  steer_group_def def = {steer_default_mover(), 6, true, {10, 60, 50, 80}};
  def.member.solid = true, def.member.costs = dread;
  switch (step < FIRST_TICK ? step : FIRST_TICK + (step - FIRST_TICK) % 4) {
  case 0: return steer_area_create(world, &POOL, 0.5f, 0, NULL);
  case 1: return steer_obstacle_set_tags(world, area, "lava");
  case 2: return steer_box_create(world, (steer_rect){90, 0, 10, 200}, NULL);
  case 3: return steer_link_create(world, &(steer_link_def){WEST, {120, 30}, 0.2f, .capacity = 1}, NULL);
  case 4: return steer_group_create(world, &def, NULL);
  case 5: return steer_field_create(world, &(steer_field_def){EAST, .costs = dread}, NULL);
  case 6: return steer_area_set(world, area, 1, 2);
  case 7:
    return steer_world_route_with(world, (steer_sweep){.from = WEST, .to = EAST},
                                  &(steer_route_options){.costs = dread}, &(steer_route){0});
  case 8:
    return steer_world_random_point(world, (steer_scatter){true, EAST, 0, 30}, &(steer_vec){0},
                                    &(bool){false});
  case 9: return steer_world_ground(world, MIDDLE, &(steer_ground){0}, NULL);
  case FIRST_TICK: return steer_group_steer(world, group, &mixes[(step - FIRST_TICK) / 12], 1, 1);
  case FIRST_TICK + 1: return steer_obstacle_move(world, area, (steer_vec){0, 1});
  case FIRST_TICK + 2: return steer_world_update(world, 0.1f);
  default:
    return steer_link_create(world, &(steer_link_def){{300, (float)step}, {390, 190}, .needs = "key"}, NULL);
  }
}

TEST(a_call_that_runs_out_of_memory_changes_nothing_and_can_be_made_again) {
  uint64_t expected = 0;
  int failures = 0;
  /* The first round fails none; the last has come past them all. */
  for (int doomed = -1, left = -1; left < 0; doomed++) {
    left = -1;
    steer_world *world = new_world((steer_world_def){.allocate = allocate_until, .allocate_user = &left});
    left = doomed;
    for (int step = 0; step < STEPS; step++) {
      const uint64_t before = steer_world_hash(world);
      const steer_status status = play_step(world, step);
      if (status == STEER_OK) continue;
      assert_int_equal(status, STEER_NO_MEMORY);
      assert_true(steer_world_hash(world) == before);
      assert_ok(play_step(world, step));
      failures++;
    }
    if (doomed < 0) expected = steer_world_hash(world);
    assert_true(steer_world_hash(world) == expected);
    steer_world_destroy(world);
  }
  assert_in_range(failures, 30, 10000);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_area_has_defaults_and_tells_what_it_is),
      cmocka_unit_test(wrong_ground_is_refused_and_changes_nothing),
      cmocka_unit_test(costs_come_back_by_name), cmocka_unit_test(a_mover_rides_a_link_until_it_is_landed),
      cmocka_unit_test(a_call_that_runs_out_of_memory_changes_nothing_and_can_be_made_again)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
