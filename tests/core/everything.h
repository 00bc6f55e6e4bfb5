/* A scene with every behavior in it. tests/support/everything.lua is the same scene in Lua, and
 * tests/fixtures/everything.hash is where both must end. */
#ifndef STEER_EVERYTHING_H
#define STEER_EVERYTHING_H

#include "steer.h"

enum { EVERYTHING_TICKS = 240 };

/* Scouts, archers and runners; a fire, a bog and a lift. */
static inline void set_up_tactics(steer_world *world) {
  const steer_vec fire = {560, 80}, bog[] = {{40, 330}, {100, 350}, {90, 440}};
  steer_obstacle area;
  steer_area_create(world, &(steer_outline){bog, 3, .shape = STEER_POLYGON}, 0.5f, 0, &area);
  steer_obstacle_set_tags(world, area, "bog");
  steer_area_create(world, &(steer_outline){&fire, 1, 25, STEER_CIRCLE}, 0, 20, NULL);
  steer_link_create(world, &(steer_link_def){{30, 440}, {500, 40}, 0.5f, 10, .capacity = 2, .needs = "scout"},
                    NULL);
  steer_group_def def = {steer_default_mover(), 6, true, {20, 280, 70, 40}};
  def.member.solid = true, def.member.radius = 5;
  def.member.tags = "scout", def.member.costs = (steer_costs){&(steer_cost){"bog", 8}, 1};
  steer_group_create(world, &def, NULL);
  for (int i = 0; i < 2; i++)
    steer_group_create(world, &(steer_group_def){steer_default_mover(), 3, true, {440, 20, 60, 100}}, NULL);
}

static inline bool tick_tactics(steer_world *world, steer_group before) {
  const steer_group scouts = {steer_world_next(world, STEER_GROUP, before.id)},
                    archers = {steer_world_next(world, STEER_GROUP, scouts.id)},
                    runners = {steer_world_next(world, STEER_GROUP, archers.id)};
  const steer_goal camps[] = {{.point = {620, 90}}, {.point = {620, 30}}};
  const steer_term mixes[] = {
      {STEER_GO_TO, 1, .nearest = true, .goals = camps, .goal_count = 2, .clearance = 6},
      {STEER_GO_TO, 1, .nearest = true, .tags = "scout", .radius = 120, .beyond = 60, .sight = true},
      {STEER_ESCAPE, 1, .nearest = true, .tags = "scout", .distance = 150}};
  steer_obstacle fire = {0};
  for (uint64_t id = 0; (id = steer_world_next(world, STEER_OBSTACLE, id));) fire.id = id;
  return steer_obstacle_move(world, fire, (steer_vec){0, -0.125f}) == STEER_OK &&
         steer_group_steer(world, scouts, &mixes[0], 1, 1) == STEER_OK &&
         steer_group_steer(world, archers, &mixes[1], 1, 1) == STEER_OK &&
         steer_group_steer(world, runners, &mixes[2], 1, 1) == STEER_OK;
}

static inline void set_up_everything(steer_world *world) {
  steer_vec corners[] = {{300, 100}, {420, 120}, {360, 160}, {400, 260}, {290, 220}};
  steer_world_declare(world, &(steer_variable){"heat"}, 1);
  steer_circle_create(world, (steer_vec){150, 300}, 40, NULL);
  steer_box_create(world, (steer_rect){480, 300, 60, 90}, NULL);
  steer_wall_create(world, (steer_vec){100, 60}, (steer_vec){200, 140}, NULL);
  steer_polygon_create(world, corners, 5, NULL);
  steer_path_create(world, &(steer_outline){corners, 5, .radius = 20, .loop = true}, NULL);
  steer_field_create(world, &(steer_field_def){{600, 420}, 8, 6}, NULL);
  for (int behavior = STEER_SEEK; behavior <= STEER_AVOID_MOVERS; behavior++) {
    steer_group_def def = {steer_default_mover(), 13, true, {0, 0, 640, 480}};
    def.member.radius = (float)(2 + behavior % 5 * 2);
    def.member.mass = (float)(1 + behavior % 2);
    def.member.solid = behavior % 3 != 0;
    def.member.wheeled = behavior % 7 == 0;
    if (behavior % 7 < 2) def.member.max_turn_rate = 3;
    steer_group_create(world, &def, NULL);
  }
  steer_group_create(world, &(steer_group_def){steer_default_mover(), 101, true, {0, 0, 640, 480}}, NULL);
  const steer_tile_kind legend[] = {{STEER_CHARACTER('#'), .solid = true},
                                    {STEER_CHARACTER('='), .solid = true, .tags = "low"},
                                    {STEER_CHARACTER('~'), .speed = 0.5f}};
  steer_tiles_create(
      world,
      &(steer_tiles_def){24, {200, 330}, "##.==#\n#~~~.#\n.~~..#", .legend = legend, .legend_count = 3},
      NULL);
  steer_group_def horde = {steer_default_mover(), 70, true, {150, 280, 250, 200}};
  horde.member.solid = true, horde.member.radius = 5;
  steer_group group;
  steer_group_create(world, &horde, &group);
  for (uint32_t i = 0; i < horde.count; i += 3)
    steer_mover_set(world, steer_group_member(world, group, i),
                    &(steer_mover_def){.tags = "bat", .ignores = "low, bat", .unpushable = i == 0},
                    STEER_SET_TAGS | STEER_SET_IGNORES | STEER_SET_UNPUSHABLE);
  steer_group_def squad = {steer_default_mover(), 9, true, {20, 150, 70, 70}};
  squad.member.solid = true, squad.member.radius = 6;
  steer_group_create(world, &squad, NULL);
  /* Two against two in a passage one wide. */
  steer_box_create(world, (steer_rect){460, 190, 120, 6}, NULL);
  steer_box_create(world, (steer_rect){460, 212, 120, 6}, NULL);
  steer_group_create(world, &(steer_group_def){squad.member}, &group);
  for (int i = 0; i < 4; i++) {
    steer_mover_def rival = {{(float)(490 + 20 * i), 204}, .has_target = true, .priority = (float)i};
    rival.target.position = (steer_vec){i < 2 ? 620 : 430, 204};
    steer_group_add(world, group, &rival, STEER_SET_POSITION | STEER_SET_TARGET | STEER_SET_PRIORITY, NULL);
  }
  set_up_tactics(world);
}

/* With the functions whose last bits a platform's own would change. */
static inline void build_swirl(steer_program *p) {
  steer_value me = steer_apply(p, STEER_OP_ME, 0, 0, 0), other = steer_apply(p, STEER_OP_OTHER, 0, 0, 0),
              theirs = steer_emit(p, (steer_instruction){STEER_OP_VARIABLE, {other}, .text = "heat"}),
              reach = steer_number(p, 30),
              total = steer_apply(p, STEER_OP_TOTAL, reach, steer_apply(p, STEER_OP_EXP, theirs, 0, 0), 0),
              sum = steer_apply(p, STEER_OP_ADD, total, steer_apply(p, STEER_OP_RANDOM, 0, 0, 0), 0),
              heat = steer_apply(p, STEER_OP_SIN, sum, 0, 0),
              turn = steer_apply(p, STEER_OP_ATAN2, heat, steer_apply(p, STEER_OP_POWER, sum, heat, 0), 0);
  steer_emit(p, (steer_instruction){STEER_OP_SET, {0, heat}, .text = "heat"});
  p->force = steer_apply(p, STEER_OP_ROTATE, steer_apply(p, STEER_OP_VELOCITY, me, 0, 0), turn, 0);
}

/* Returns whether every call succeeded. */
static inline bool tick_everything(steer_world *world) {
  steer_mover hero = {steer_world_next(world, STEER_MOVER, 0)};
  steer_obstacle rock = {steer_world_next(world, STEER_OBSTACLE, 0)};
  steer_term term = {.weight = 1,
                     .radius = 40,
                     .vector = {-30, 20},
                     .target.mover = hero,
                     .other.position = {320, 400},
                     .path = {steer_world_next(world, STEER_PATH, 0)},
                     .field = {steer_world_next(world, STEER_FIELD, 0)}};
  steer_group group = {0};
  bool ok = true;
  for (term.behavior = STEER_SEEK; term.behavior <= STEER_AVOID_MOVERS; term.behavior++) {
    steer_term mix[] = {{STEER_PRIORITIZE, 1, .inputs = 2},
                        {STEER_FIRST, 0.5f, .inputs = 2},
                        {STEER_AVOID_OBSTACLES, 1},
                        {STEER_WANDER, 0.25f},
                        term,
                        {STEER_SEEK, 1, .target.mover = hero}};
    mix[4].inputs = term.behavior == STEER_QUEUE;
    group.id = steer_world_next(world, STEER_GROUP, group.id);
    ok &= steer_group_steer(world, group, mix, 5 + mix[4].inputs, 1) == STEER_OK;
  }
  /* Enough to share a sorted grid, in a wind that drives them to their top speed. */
  steer_term flocking[] = {{STEER_SEPARATE, 1, .radius = 20},
                           {STEER_ALIGN, 1, .radius = 40},
                           {STEER_COHERE, 1, .radius = 40},
                           {STEER_CONSTANT, 1, .vector = {300, 200}}};
  steer_group flock = {steer_world_next(world, STEER_GROUP, group.id)};
  ok &= steer_group_steer(world, flock, flocking, 4, 1) == STEER_OK;
  steer_instruction room[16];
  steer_program swirl = {"swirl", room, 16};
  build_swirl(&swirl);
  steer_term own[] = {{STEER_PROGRAM, 1, .inputs = 1, .program = &swirl}, {STEER_NEIGHBORS, 1}};
  ok &= steer_group_steer(world, flock, own, 2, 1) == STEER_OK;
  steer_term chase[] = {{STEER_WHEN, 1, .inputs = 2, .tags = "bat"},
                        {STEER_SEEK, 1, .target.position = {270, 370}},
                        {STEER_GO_TO, 1, .target.mover = hero},
                        {STEER_AVOID_MOVERS, 1.5f}};
  steer_group horde = {steer_world_next(world, STEER_GROUP, flock.id)};
  ok &= steer_group_steer(world, horde, chase, 4, 1) == STEER_OK;
  steer_term march[] = {
      {STEER_GO_TO, 1, .style = STEER_WEDGE, .target.position = {260, 290}, .in_formation = true},
      {STEER_AVOID_MOVERS, 1}};
  steer_group squad = {steer_world_next(world, STEER_GROUP, horde.id)};
  ok &= steer_group_steer(world, squad, march, 2, 1) == STEER_OK;
  steer_group rivals = {steer_world_next(world, STEER_GROUP, squad.id)};
  ok &= steer_group_steer(world, rivals, &(steer_term){STEER_GO_TO, 1, .own_target = true}, 1, 1) == STEER_OK;
  ok &= tick_tactics(world, rivals);
  if (steer_world_random(world) < 0.05)
    ok &= steer_mover_push(world, steer_group_member(world, horde, 1), (steer_vec){300, -200}) == STEER_OK;
  if (steer_world_random(world) < 0.05) ok &= steer_obstacle_move(world, rock, (steer_vec){2, 0}) == STEER_OK;
  if (steer_world_random(world) < 0.1)
    ok &= steer_mover_remove(world, steer_group_member(world, group, 0)) == STEER_OK &&
          steer_group_add(world, group, NULL, 0, NULL) == STEER_OK;
  return ok && steer_world_update(world, 1.0f / 64) == STEER_OK;
}

#endif
