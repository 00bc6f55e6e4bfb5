/* Builds the new state beside the old, and swaps it in once nothing can fail. */
#include "neighbors/index.h"
#include "obstacles/tiles.h"
#include "reader.h"
#include "state/variables.h"

static const char *const names[STEER_KINDS] = {"movers",      "groups",    "obstacles", "paths",
                                               "flow fields", "tile maps", "links"};

static bool take_model(Reader *reader, const Snapshot *snapshot, Group *group) {
  return st_model_is_sound(snapshot, *reader) &&
         take_record(reader, &snapshot->layout, MOVER, &group->model.mover) &&
         take_record(reader, &snapshot->layout, STEERING, &group->model.steering);
}

static steer_status load_list(steer_world *world, Reader *reader, steer_kind kind, Buffer *buffer,
                              uint64_t size) {
  const char *words = skip(reader, size);
  if (!words) return st_snapshot_refuse(world, names[kind]);
  TRY(st_reserve(world, buffer, (size_t)size));
  copy_words(buffer->data, words, (size_t)size);
  return STEER_OK;
}

static steer_status load_item(steer_world *world, Reader *reader, const Snapshot *snapshot, steer_kind kind,
                              uint32_t slot) {
  void *item = item_in(&snapshot->pools[kind], kind, slot);
  const Schema *schema = &st_schemas[schema_of(kind)];
  if ((kind == STEER_GROUP && !take_model(reader, snapshot, item)) ||
      !take_record(reader, &snapshot->layout, schema_of(kind), item))
    return st_snapshot_refuse(world, names[kind]);
  for (uint32_t k = 0; k < schema->list_count; k++) {
    Buffer *list = buffer_of_list(&schema->lists[k], item);
    if (!st_skip_known_list(world, reader, kind, slot, item, list))
      TRY(load_list(world, reader, kind, list, size_of_list(&schema->lists[k], item)));
  }
  if (!st_item_is_sound(kind, item)) return st_snapshot_refuse(world, names[kind]);
  return kind == STEER_TILES ? st_load_map(world, slot, item) : STEER_OK;
}

static steer_status load_items(steer_world *world, Snapshot *snapshot, steer_kind kind) {
  Pool *pool = &snapshot->pools[kind];
  Reader reader = snapshot->layout.sections[section_of(kind)];
  if (kind == STEER_OBSTACLE && snapshot->has_same_shapes) return STEER_OK;
  for (uint32_t slot = 0; slot < pool->used; slot++)
    if (pool_alive(pool, slot)) TRY(load_item(world, &reader, snapshot, kind, slot));
  return at_end(&reader) ? STEER_OK : st_snapshot_refuse(world, names[kind]);
}

/* A kind that is newer than the snapshot has no slots. */
static steer_status load_slots(steer_world *world, Snapshot *snapshot, steer_kind kind) {
  Pool *pool = &snapshot->pools[kind];
  Reader *sections = snapshot->layout.sections;
  uint32_t counts[2] = {0};
  take(&sections[POOLS_SECTION], counts, sizeof counts);
  if (counts[0] > STEER_MAX_MOVERS) return st_snapshot_refuse(world, names[kind]);
  TRY(load_list(world, &sections[SLOTS_SECTION], kind, &pool->slots, counts[0] * sizeof(Slot)));
  if (kind == STEER_OBSTACLE &&
      (snapshot->has_same_shapes = st_has_same_shapes(world, snapshot, counts[0], counts[1])))
    return STEER_OK;
  if (kind != STEER_MOVER) TRY(st_reserve(world, &pool->items, counts[0] * st_item_size(kind)));
  if (pool->items.size) memset(pool->items.data, 0, pool->items.size);
  pool->used = counts[0], pool->free = counts[1];
  return st_pool_is_sound(pool) ? STEER_OK : st_snapshot_refuse(world, names[kind]);
}

static bool take_tags(Reader reader, TagNames *tags) {
  while (tags->count < STEER_MAX_TAGS && !at_end(&reader))
    if (!take_name(&reader, tags->names[tags->count++])) return false;
  return at_end(&reader);
}

steer_status st_reserve_table(steer_world *world, const Snapshot *snapshot, SectionId section, SchemaId id,
                              Buffer *records) {
  if (!st_table_is_sound(snapshot, section, id)) return st_snapshot_refuse(world, names[STEER_MOVER]);
  if (at_end(&snapshot->layout.sections[section])) return STEER_OK;
  return st_reserve(world, records, (snapshot->pools[STEER_MOVER].used + 1) * st_schemas[id].size);
}

static steer_status load(steer_world *world, Snapshot *snapshot) {
  Reader *sections = snapshot->layout.sections;
  Settings *settings = &snapshot->settings;
  if (!take_record(&sections[SETTINGS_SECTION], &snapshot->layout, SETTINGS, settings) ||
      !at_end(&sections[SETTINGS_SECTION]) || st_extent_fault(settings->size, settings->edges))
    return st_snapshot_refuse(world, "settings");
  for (steer_kind kind = 0; kind < STEER_KINDS; kind++) TRY(load_slots(world, snapshot, kind));
  if (!at_end(&sections[POOLS_SECTION]) || !at_end(&sections[SLOTS_SECTION]))
    return st_snapshot_refuse(world, "slots");
  for (steer_kind kind = STEER_GROUP; kind < STEER_KINDS; kind++) TRY(load_items(world, snapshot, kind));
  TRY(st_load_scenery(world, snapshot));
  if (!st_movers_are_sound(snapshot)) return st_snapshot_refuse(world, names[STEER_MOVER]);
  if (!take_tags(sections[TAGS_SECTION], &snapshot->tags)) return st_snapshot_refuse(world, "tags");
  TRY(st_reserve_table(world, snapshot, TRAITS_SECTION, TRAITS, &world->traits));
  TRY(st_load_variables(world, snapshot));
  TRY(st_load_routes(world, snapshot));
  TRY(st_load_ground(world, snapshot));
  TRY(st_reserve_table(world, snapshot, crowd_section(&snapshot->layout), crowd_schema(&snapshot->layout),
                       &world->crowd));
  if (!st_table_is_sound(snapshot, INTENTS_SECTION, INTENT))
    return st_snapshot_refuse(world, names[STEER_MOVER]);
  uint32_t movers = snapshot->pools[STEER_MOVER].used;
  TRY(st_reserve(world, &world->pools[STEER_MOVER].items, movers * sizeof(Mover)));
  if (snapshot->layout.version < 3) TRY(st_reserve(world, &world->crowd, movers * sizeof(CrowdState)));
  if (world->intents.size || snapshot->layout.version < 3 || !at_end(&sections[INTENTS_SECTION]))
    TRY(st_reserve_intents(world, movers));
  return st_reserve(world, &world->steering, movers * sizeof(SteeringState));
}

static void load_movers(steer_world *world, const Snapshot *snapshot) {
  Pool *pool = &world->pools[STEER_MOVER];
  const char *packed = snapshot->layout.sections[MOVERS_SECTION].next;
  const uint32_t *widths = snapshot->layout.widths;
  world->index->sizes = (Sizes){0};
  for (Run run = {0}; next_run(pool, &run);) {
    packed = unpack(&run, packed, &st_schemas[MOVER], widths[MOVER], pool->items.data, sizeof(Mover));
    packed = unpack(&run, packed, &st_schemas[STEERING], widths[STEERING], world->steering.data,
                    sizeof(SteeringState));
    for (uint32_t i = 0; i < run.count; i++)
      st_sizes_add(&world->index->sizes, mover_at(world, run.slots[i]));
  }
  for (uint32_t slot = 0; pool->alive < pool->used && slot < pool->used; slot++)
    if (!pool_alive(pool, slot))
      *mover_at(world, slot) = (Mover){0}, *steering_at(world, slot) = (SteeringState){0};
}

bool st_load_table(steer_world *world, const Snapshot *snapshot, SectionId section, SchemaId id,
                   Buffer *records) {
  if (at_end(&snapshot->layout.sections[section])) return false;
  const char *packed = snapshot->layout.sections[section].next + WORD;
  memset(records->data, 0, world->pools[STEER_MOVER].used * st_schemas[id].size);
  for (Run run = {0}; next_run(&world->pools[STEER_MOVER], &run);)
    packed = unpack(&run, packed, &st_schemas[id], snapshot->layout.widths[id], records->data,
                    st_schemas[id].size);
  return true;
}

/* Past the world's own, and past those of a snapshot from another process. They count round in a ring. */
static uint32_t next_timeline(const steer_world *world) {
  uint32_t ahead = 0;
  for (steer_kind kind = 0; kind < STEER_KINDS; kind++) {
    const Pool *pool = &world->pools[kind];
    for (uint32_t slot = 0; slot < pool->used; slot++) {
      const uint32_t lead = (pool_slots(pool)[slot].link - world->timeline) & UINT16_MAX;
      if (pool_alive(pool, slot) && lead <= INT16_MAX && lead > ahead) ahead = lead;
    }
  }
  return (world->timeline + ahead + 1) & UINT16_MAX;
}

static void swap_in(steer_world *world, Snapshot *snapshot) {
  Pool *pools = snapshot->pools;
  const Settings *settings = &snapshot->settings;
  pools[STEER_MOVER].items = world->pools[STEER_MOVER].items;
  world->pools[STEER_MOVER].items = (Buffer){0};
  for (steer_kind kind = 0; kind < STEER_KINDS; kind++) {
    const Pool old = world->pools[kind];
    if (kind != STEER_OBSTACLE || !snapshot->has_same_shapes)
      world->pools[kind] = pools[kind], pools[kind] = old;
  }
  st_take_over_scenery(world, snapshot);
  load_movers(world, snapshot);
  world->has_traits = st_load_table(world, snapshot, TRAITS_SECTION, TRAITS, &world->traits);
  st_swap_in_ground(world, snapshot);
  for (steer_kind kind = 0; kind < STEER_KINDS; kind++) st_release_things(world, kind, &pools[kind]);
  st_swap_in_routes(world, snapshot);
  world->has_crowd = st_load_table(world, snapshot, crowd_section(&snapshot->layout),
                                   crowd_schema(&snapshot->layout), &world->crowd);
  if (world->intents.size) memset(world->intents.data, 0, world->intents.size);
  if (world->intents.size) st_load_table(world, snapshot, INTENTS_SECTION, INTENT, &world->intents);
  world->tickets = settings->tickets;
  world->tags = snapshot->tags;
  st_release_variables(world, &world->variables);
  world->variables = snapshot->variables;
  world->def.size = settings->size;
  world->def.edges = (steer_edges)settings->edges;
  world->def.seed = joined_words(settings->seed_low, settings->seed_high);
  world->random = joined_words(settings->random_low, settings->random_high);

  if (snapshot->layout.version < 3) st_migrate_to_version_3(world, world->has_crowd);

  world->timeline = next_timeline(world);
  world->revision++;
  world->listed = 0;
  st_index_drop(world);
}

steer_status steer_world_restore(steer_world *world, const void *bytes, size_t size) {
  Snapshot snapshot = {0};
  TRY(st_snapshot_open(world, bytes, size, &snapshot.layout));
  steer_status status = load(world, &snapshot);
  if (status == STEER_OK) {
    swap_in(world, &snapshot);
    return STEER_OK;
  }
  for (steer_kind kind = 0; kind < STEER_KINDS; kind++) st_release_things(world, kind, &snapshot.pools[kind]);
  st_release_variables(world, &snapshot.variables);
  st_release(world, &snapshot.ledger.buffer);
  st_release(world, &snapshot.costs.buffer);
  return status;
}
