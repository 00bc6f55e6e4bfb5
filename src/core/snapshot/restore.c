/* Builds the new state beside the old, and swaps it in once nothing can fail. */
#include "packing.h"

static steer_status load_list(steer_world *world, Buffer *buffer, const char **next, size_t size) {
  TRY(st_reserve(world, buffer, size));
  copy_words(buffer->data, *next, size);
  *next += size;
  return STEER_OK;
}

static steer_status load_item(steer_world *world, steer_kind kind, void *item, const char **next) {
  size_t size = kind == STEER_GROUP   ? GROUP_WORDS
                : kind == STEER_FIELD ? sizeof(steer_field_def)
                                      : OUTLINE_WORDS;
  copy_words(item, *next, size);
  *next += size;
  if (kind == STEER_FIELD) return STEER_OK;
  if (kind == STEER_GROUP)
    return load_list(world, &((Group *)item)->members, next, ((Group *)item)->count * sizeof(uint32_t));
  return load_list(world, &((Outline *)item)->points, next, ((Outline *)item)->count * sizeof(steer_vec));
}

static void load_slots(Pool *pool, const Snapshot *snapshot, steer_kind kind) {
  pool->used = snapshot->settings.pools[kind].used;
  pool->free = snapshot->settings.pools[kind].free;
  copy_words(pool->slots.data, snapshot->slots[kind], pool->used * sizeof(Slot));
  pool->alive = snapshot->living[kind];
}

static steer_status load_pool(steer_world *world, const Snapshot *snapshot, steer_kind kind, Pool *pool) {
  uint32_t used = snapshot->settings.pools[kind].used;
  const char *next = snapshot->items[kind];
  if (!used) return STEER_OK;
  TRY(st_reserve(world, &pool->slots, used * sizeof(Slot)));
  TRY(st_reserve(world, &pool->items, used * st_item_size(kind)));
  memset(pool->items.data, 0, used * st_item_size(kind));
  load_slots(pool, snapshot, kind);
  for (uint32_t slot = 0; slot < used; slot++)
    if (pool_alive(pool, slot))
      TRY(load_item(world, kind, (char *)pool->items.data + slot * st_item_size(kind), &next));
  return STEER_OK;
}

/* The movers are most of it, so they are copied over the old ones, in room reserved here. */
static steer_status prepare(steer_world *world, const Snapshot *snapshot, Pool *pools) {
  uint32_t movers = snapshot->settings.pools[STEER_MOVER].used;
  for (steer_kind kind = STEER_GROUP; kind < STEER_KINDS; kind++)
    TRY(load_pool(world, snapshot, kind, &pools[kind]));
  TRY(st_snapshot_check_movers(world, snapshot, &pools[STEER_GROUP]));
  TRY(st_reserve(world, &world->pools[STEER_MOVER].slots, movers * sizeof(Slot)));
  TRY(st_reserve(world, &world->pools[STEER_MOVER].items, movers * sizeof(Mover)));
  return st_reserve(world, &world->minds, movers * sizeof(Mind));
}

static bool same_bytes(const void *a, const void *b, size_t size) { return !size || memcmp(a, b, size) == 0; }

static bool same_terrain(const steer_world *world, const Settings *settings, const Pool *obstacles) {
  if (obstacles->used != world->pools[STEER_OBSTACLE].used || settings->edges != world->def.edges ||
      !same_bytes(&settings->size, &world->def.size, sizeof(steer_vec)))
    return false;
  for (uint32_t slot = 0; slot < obstacles->used; slot++) {
    const Outline *was = outline_at(world, STEER_OBSTACLE, slot),
                  *now = (const Outline *)obstacles->items.data + slot;
    if (!same_bytes(was, now, OUTLINE_WORDS) ||
        !same_bytes(was->points.data, now->points.data, now->count * sizeof(steer_vec)))
      return false;
  }
  return true;
}

/* A rollback that leaves the obstacles as they are need not work out its flow fields again. */
static void keep_maps(steer_world *world, Pool *fields) {
  for (uint32_t slot = 0; slot < fields->used && slot < world->pools[STEER_FIELD].used; slot++) {
    Field *was = field_at(world, slot), *now = (Field *)fields->items.data + slot;
    if (!pool_alive(fields, slot) || !same_bytes(&was->def, &now->def, sizeof now->def)) continue;
    *now = *was;
    was->map = (Buffer){0};
  }
}

static void load_movers(steer_world *world, const Snapshot *snapshot) {
  Pool *pool = &world->pools[STEER_MOVER];
  const char *packed = snapshot->items[STEER_MOVER];
  load_slots(pool, snapshot, STEER_MOVER);
  world->sizes = (Sizes){0};
  for (Run run = {0}; next_run(pool, &run);) {
    packed = unpack(&run, packed, pool->items.data, sizeof(Mover));
    packed = unpack(&run, packed, world->minds.data, sizeof(Mind));
    for (uint32_t i = 0; i < run.count; i++) st_sizes_add(&world->sizes, mover_at(world, run.slots[i]));
  }
  for (uint32_t slot = 0; pool->alive < pool->used && slot < pool->used; slot++)
    if (!pool_alive(pool, slot)) *mover_at(world, slot) = (Mover){0}, *mind_at(world, slot) = (Mind){0};
}

static void swap_in(steer_world *world, const Snapshot *snapshot, Pool *pools) {
  const Settings *settings = &snapshot->settings;
  if (same_terrain(world, settings, &pools[STEER_OBSTACLE]))
    keep_maps(world, &pools[STEER_FIELD]);
  else
    st_terrain_changed(world);
  for (steer_kind kind = STEER_GROUP; kind < STEER_KINDS; kind++) {
    st_pool_release(world, kind, &world->pools[kind]);
    world->pools[kind] = pools[kind];
  }
  load_movers(world, snapshot);
  world->def.size = settings->size;
  world->def.edges = (steer_edges)settings->edges;
  world->def.seed = joined_words(settings->seed_low, settings->seed_high);
  world->random = joined_words(settings->random_low, settings->random_high);

  world->timeline = (world->timeline + 1) & UINT16_MAX;
  world->revision++;
  world->listed = 0;
  st_index_drop(world);
}

steer_status steer_world_restore(steer_world *world, const void *bytes, size_t size) {
  Snapshot snapshot;
  Pool pools[STEER_KINDS] = {0};

  TRY(st_snapshot_check(world, bytes, size, &snapshot));
  steer_status status = prepare(world, &snapshot, pools);
  if (status == STEER_OK)
    swap_in(world, &snapshot, pools);
  else
    for (steer_kind kind = STEER_GROUP; kind < STEER_KINDS; kind++)
      st_pool_release(world, kind, &pools[kind]);
  return status;
}
