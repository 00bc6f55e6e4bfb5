/* A libFuzzer target for the loader; .ci/fuzz builds and runs it. It mends the size and the checksum,
 * so that damage reaches the checks behind them, and then plays whatever was accepted. */
#include "everything.h"
#include "snapshots/format.h"

#include <stdlib.h>

/* Refuses large maps, which are valid but would take the fuzzer's time. */
static void *allocate_little(void *user, void *block, size_t old_size, size_t new_size) {
  (void)user, (void)old_size;
  free(block);
  return new_size && new_size < 200000 ? malloc(new_size) : NULL;
}

static void must_load_again(steer_world *world) {
  uint64_t hash = steer_world_hash(world);
  char *bytes = malloc(steer_world_save_bound(world));
  size_t size = steer_world_save(world, bytes);
  steer_status status = steer_world_restore(world, bytes, size);
  free(bytes);
  if (status == STEER_BAD_SNAPSHOT || steer_world_hash(world) != hash) abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size < MAGIC_SIZE + sizeof(Header) + CHECKSUM_SIZE) return 0;
  char *bytes = memcpy(malloc(size), data, size);
  st_snapshot_seal(bytes, size);
  steer_world *world = steer_world_create(&(steer_world_def){.allocate = allocate_little}, NULL);
  uint64_t empty = steer_world_hash(world);
  if (steer_world_restore(world, bytes, size) == STEER_OK) {
    steer_group group = {steer_world_next(world, STEER_GROUP, 0)};
    steer_term term = {.weight = 1,
                       .radius = 20,
                       .path = {steer_world_next(world, STEER_PATH, 0)},
                       .field = {steer_world_next(world, STEER_FIELD, 0)}};
    for (term.behavior = STEER_SEEK; term.behavior < STEER_BEHAVIORS; term.behavior++) {
      term.inputs = term.behavior == STEER_QUEUE || term.behavior == STEER_WHEN;
      term.tags = term.behavior % 2 ? "red" : NULL;
      term.own_target = term.behavior == STEER_ARRIVE;
      steer_group_steer(world, group, (steer_term[]){term, {STEER_WANDER, 1}}, 2, 1);
    }
    for (uint64_t id = 0; (id = steer_world_next(world, STEER_GROUP, id));) {
      const steer_term tactics[] = {
          {STEER_GO_TO, 1, .own_target = true, .clearance = 4},
          {STEER_GO_TO, 1, .nearest = true, .tags = "scout", .radius = 40, .beyond = 20, .sight = true},
          {STEER_ESCAPE, 1, .distance = 60}};
      steer_group_steer(world, (steer_group){id}, tactics, 3, 1);
    }
    steer_world_random_point(world, (steer_scatter){true, {9, 9}, 50, 1}, &(steer_vec){0}, &(bool){false});
    steer_world_ground(world, (steer_vec){50, 60}, &(steer_ground){0}, NULL);
    steer_tiles_fill(world, (steer_tiles){steer_world_next(world, STEER_TILES, 0)},
                     (steer_tile_area){0, 0, 1, 1}, 7);
    steer_world_sweep(world, (steer_sweep){{0, 0}, {90, 70}, 1, "low"}, &(steer_search){.tags = "red"},
                      &(steer_hit){0});
    steer_group_tag(world, group, "new", true);
    steer_world_update(world, 1.0f / 60);
    steer_link_remove(world, (steer_link){steer_world_next(world, STEER_LINK, 0)});
    steer_group_add(world, group, NULL, 0, NULL);
    steer_mover_remove(world, steer_group_member(world, group, 0));
    must_load_again(world);
  } else if (steer_world_hash(world) != empty) {
    abort();
  }
  steer_world_destroy(world);
  free(bytes);
  return 0;
}
