/* The bits that say which tiles are solid, row by row and column by column, and the sweeps that read them. */
#include "obstacles/obstacles.h"
#include "support.h"

/* Longer than what is read at a time, and with lines that begin in the middle of a byte. */
enum { LONG = 173, NARROW = 5, TILES = LONG * NARROW };

typedef struct Level {
  steer_world *world;
  steer_tiles map;
  uint32_t columns, rows;
  steer_tile tiles[TILES];
} Level;

static uint32_t draw(steer_world *world, uint32_t count) {
  return (uint32_t)(steer_world_random(world) * count);
}

static void set_tile(Level *level, uint32_t index, steer_tile value) {
  const steer_tile_area area = {index % level->columns, index / level->columns, 1, 1};
  assert_ok(steer_tiles_fill(level->world, level->map, area, level->tiles[index] = value));
}

static void make_level(Level *level, uint32_t columns) {
  *level = (Level){
      .world = steer_world_create(&(steer_world_def){0}, NULL), .columns = columns, .rows = TILES / columns};
  level->tiles[0] = level->tiles[TILES - 1] = 1;
  for (int i = 0; i < 8; i++) level->tiles[draw(level->world, TILES)] = 1;
  const steer_tiles_def def = {.cell = 1, .data = level->tiles, .columns = columns, .rows = level->rows};
  assert_ok(steer_tiles_create(level->world, &def, &level->map));
}

static Point place_near(const Level *level, steer_world *dice) {
  return (Point){steer_world_random(dice) * (level->columns + 4) - 2,
                 steer_world_random(dice) * (level->rows + 4) - 2};
}

static void assert_met_as_boxes(const Level *level) {
  steer_world *world = steer_world_create(&(steer_world_def){0}, NULL);
  const Walls tiles = {level->world, 0}, boxes = {world, 0};
  int hits = 0, misses = 0;
  for (uint32_t i = 0; i < TILES; i++) {
    const uint32_t column = i % level->columns, row = i / level->columns;
    if (level->tiles[i])
      assert_ok(steer_box_create(world, (steer_rect){(float)column, (float)row, 1, 1}, NULL));
  }
  assert_ok(st_obstacles_prepare(world));
  assert_ok(st_obstacles_prepare(level->world));
  for (int i = 0; i < 3000; i++) {
    const Point from = place_near(level, world);
    Point way = from_to(from, place_near(level, world));
    const double radius = i % 3 ? steer_world_random(world) : 0, reach = norm(way);
    if (i % 7 < 2) way = i % 7 ? (Point){way.x, 0} : (Point){0, way.y};
    if (st_holder(boxes, from) != NO_SLOT || st_nearest_piece(boxes, from, radius).hit) continue;
    const Touch expected = st_sweep(boxes, from, normalized(way), reach, radius),
                found = st_sweep(tiles, from, normalized(way), reach, radius);
    assert_true(found.hit == expected.hit && fabs(found.distance - expected.distance) < 1e-6);
    assert_true(st_is_in_way(tiles, from, normalized(way), reach, radius) == expected.hit);
    hits += expected.hit, misses += !expected.hit;
  }
  assert_true(hits > 100 && misses > 100);
  steer_world_destroy(world);
}

TEST(a_long_map_is_met_as_boxes_are_through_edits_and_restores) {
  for (int upright = 0; upright < 2; upright++) {
    Level level;
    make_level(&level, upright ? NARROW : LONG);
    assert_met_as_boxes(&level);
    Level saved = level;
    void *bytes = malloc(steer_world_save_bound(level.world));
    const size_t size = steer_world_save(level.world, bytes);
    for (uint32_t i = 0; i < TILES; i++)
      if (level.tiles[i] || !draw(level.world, 80)) set_tile(&level, i, !level.tiles[i]);
    assert_met_as_boxes(&level);
    /* This restore mends the bits where the tiles differ. After a third kind, the next works them all out. */
    assert_ok(steer_world_restore(level.world, bytes, size));
    assert_met_as_boxes(&saved);
    level = saved;
    set_tile(&level, TILES / 2, 2);
    assert_met_as_boxes(&level);
    assert_ok(steer_world_restore(level.world, bytes, size));
    assert_met_as_boxes(&saved);
    free(bytes);
    steer_world_destroy(level.world);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_long_map_is_met_as_boxes_are_through_edits_and_restores)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
