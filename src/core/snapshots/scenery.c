/* A rollback mostly leaves the map as it is. What has not changed is taken over from the world, with all that
 * was worked out of it. */
#include "obstacles/ground.h"
#include "reader.h"

/* NULL if the slot is not in use. */
static void *living_item(const Pool *pool, steer_kind kind, uint32_t slot) {
  return pool_holds(pool, slot) ? item_in(pool, kind, slot) : NULL;
}

/* Passes over the words of a list if they are these. */
static bool skip_if_same(Reader *reader, const void *known, size_t size) {
  Reader rest = *reader;
  const char *words = skip(&rest, size);
  if (!words || !same_words(words, known, size)) return false;
  *reader = rest;
  return true;
}

bool st_skip_known_list(const steer_world *world, Reader *reader, steer_kind kind, uint32_t slot, void *item,
                        const Buffer *list) {
  const void *current = living_item(&world->pools[kind], kind, slot);
  if (current && kind == STEER_OBSTACLE) {
    const Outline *was = current, *now = item;
    return was->count == now->count && skip_if_same(reader, was->points.data, was->count * sizeof(steer_vec));
  }
  const TileMap *was = current, *now = item;
  return current && kind == STEER_TILES && list == &now->packed && !now->old_pair_count &&
         now->packed_count == was->packed_count && now->kind_count && st_is_edit_of(now, was) &&
         skip_if_same(reader, was->packed.data, was->packed_count * sizeof(uint32_t));
}

steer_status st_load_map(steer_world *world, uint32_t slot, TileMap *map) {
  bool sound;
  TRY(st_index_kinds(world, map));
  TRY(st_load_tiles(world, map, living_item(&world->pools[STEER_TILES], STEER_TILES, slot), &sound));
  return sound ? STEER_OK : st_snapshot_refuse(world, "tile maps");
}

bool st_has_same_shapes(const steer_world *world, const Snapshot *snapshot, uint32_t used,
                        uint32_t first_free) {
  const Pool *was = &world->pools[STEER_OBSTACLE], *now = &snapshot->pools[STEER_OBSTACLE];
  const Array *saved = &world->tree->saved;
  Reader reader = snapshot->layout.sections[OBSTACLES_SECTION];
  return saved->count && !world->tree->stirred.count && at_end(&snapshot->layout.sections[MOTIONS_SECTION]) &&
         snapshot->layout.widths[OUTLINE] == st_schemas[OUTLINE].width && was->used == used &&
         was->free == first_free && memcmp(was->slots.data, now->slots.data, used * sizeof(Slot)) == 0 &&
         skip_if_same(&reader, saved->buffer.data, saved->count * (size_t)WORD) && at_end(&reader);
}

/* The words of the obstacles' section, if this release would write the same. */
static uint32_t words_to_keep(const Snapshot *snapshot) {
  const Reader *section = &snapshot->layout.sections[OBSTACLES_SECTION];
  size_t words = (size_t)(section->end - section->next) / WORD;
  return snapshot->layout.widths[OUTLINE] == st_schemas[OUTLINE].width && words < UINT32_MAX ? (uint32_t)words
                                                                                             : 0;
}

steer_status st_load_scenery(steer_world *world, Snapshot *snapshot) {
  const Pool *pools = snapshot->pools, *shapes = &pools[STEER_OBSTACLE];
  size_t stirred = 0;
  if (pools[STEER_TILES].alive > STEER_MAX_TILE_MAPS) return st_snapshot_refuse(world, "tile maps");
  if (pools[STEER_TILES].alive) TRY(reserve_map_index(world));
  for (Reader reader = snapshot->layout.sections[MOTIONS_SECTION]; !at_end(&reader); stirred++) {
    uint32_t slot;
    Outline *outline = take(&reader, &slot, WORD) ? living_item(shapes, STEER_OBSTACLE, slot) : NULL;
    if (!outline || !take_record(&reader, &snapshot->layout, MOTION, outline) || outline->motion == AT_REST)
      return st_snapshot_refuse(world, "obstacles");
  }
  TRY(st_reserve(world, &world->tree->saved.buffer, words_to_keep(snapshot) * (size_t)WORD));
  return st_reserve(world, &world->tree->stirred.buffer, stirred * sizeof(uint32_t));
}

static void replace_shape(steer_world *world, uint32_t slot, Outline *was, Outline *now) {
  bool same_points = was && now && !now->points.data;
  if (same_points) now->points = was->points;
  if (!same_points || was->loop != now->loop || was->radius != now->radius ||
      tags_of_shape(was) != tags_of_shape(now) || was->cost != now->cost) {
    if (was) st_note_edit(world, edit_of_shape(was)), st_tree_remove(world, slot);
    if (now) st_note_edit(world, edit_of_shape(now)), st_tree_add(world, slot);
  }
  if (same_points) was->points = (Buffer){0};
}

static void replace_map(steer_world *world, TileMap *was, TileMap *now) {
  if (was && now && !now->solid.data) {
    st_take_tiles(world, now, was);
    return;
  }
  if (was) st_note_edit(world, (Edit){box_of_map(was), 0});
  if (now) st_note_edit(world, (Edit){box_of_map(now), 0});
}

static void replace_shapes(steer_world *world, const Snapshot *snapshot) {
  const Pool *was = &snapshot->pools[STEER_OBSTACLE], *now = &world->pools[STEER_OBSTACLE];
  Array *saved = &world->tree->saved;
  for (uint32_t slot = 0; slot < was->used || slot < now->used; slot++)
    replace_shape(world, slot, living_item(was, STEER_OBSTACLE, slot),
                  living_item(now, STEER_OBSTACLE, slot));
  st_list_stirred(world);
  st_sum_up_shapes(world);
  saved->count = words_to_keep(snapshot);
  copy_words(saved->buffer.data, snapshot->layout.sections[OBSTACLES_SECTION].next,
             saved->count * (size_t)WORD);
}

void st_take_over_scenery(steer_world *world, const Snapshot *snapshot) {
  if (!snapshot->has_same_shapes) replace_shapes(world, snapshot);
  const Pool *was = &snapshot->pools[STEER_TILES], *now = &world->pools[STEER_TILES];
  for (uint32_t slot = 0; slot < was->used || slot < now->used; slot++)
    replace_map(world, living_item(was, STEER_TILES, slot), living_item(now, STEER_TILES, slot));
  st_index_maps(world);
}
