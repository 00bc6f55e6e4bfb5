/* Reading a snapshot's bytes, none of which is trusted. */
#ifndef STEER_READER_H
#define STEER_READER_H

#include "packing.h"

typedef struct Reader {
  const char *next, *end;
} Reader;

/* NULL if there is not so much left. */
static inline const char *skip(Reader *reader, uint64_t size) {
  if (size > (uint64_t)(reader->end - reader->next)) return NULL;
  reader->next += size;
  return reader->next - size;
}

static inline bool take(Reader *reader, void *words, size_t size) {
  const char *place = skip(reader, size);
  if (place) copy_words(words, place, size);
  return place != NULL;
}

/* Into room that is all zeros. */
static inline bool take_name(Reader *reader, char *room) {
  const char *name = skip(reader, NAME_SIZE);
  if (!name || name[NAME_SIZE - 1]) return false;
  memcpy(room, name, strlen(name) + 1);
  return true;
}

static inline bool at_end(const Reader *reader) { return reader->next == reader->end; }

/* Where a snapshot's sections lie, and how many columns it has of each schema. Once that is known, every
 * version of the format is read alike. */
typedef struct Layout {
  Reader sections[SECTIONS];
  uint32_t widths[SCHEMAS], version;
} Layout;

/* Without its lists. */
static inline bool take_record(Reader *reader, const Layout *layout, SchemaId id, void *record) {
  const Schema *schema = &st_schemas[id];
  for (uint32_t k = 0; k < schema->width; k++) {
    const Column *column = &schema->columns[k];
    uint32_t word = column->fallback.whole;
    if (k < layout->widths[id] && !take(reader, &word, WORD)) return false;
    if (rank_of(word) < rank_of(column->least.whole) || rank_of(word) > rank_of(column->most.whole))
      return false;
    memcpy((char *)record + column->offset, &word, WORD);
  }
  return true;
}

static inline SectionId crowd_section(const Layout *layout) {
  return layout->version < 3 ? STANDINGS_SECTION : CROWD_SECTION;
}
static inline SchemaId crowd_schema(const Layout *layout) {
  return layout->version < 3 ? STANDING : CROWD_STATE;
}

/* A snapshot that is being loaded. Its movers are most of it, so they stay in its bytes until they are copied
 * over the old ones; that pool has only its slots. */
typedef struct Snapshot {
  Layout layout;
  Settings settings;
  TagNames tags;
  SearchBudget budget;
  Agenda agenda;
  Jams jams;
  Array ledger, costs;
  bool has_same_shapes; /* as the world, which keeps its pool of them; the one here is then empty */
  Pool pools[STEER_KINDS];
  Array variables;
} Snapshot;

steer_status st_snapshot_refuse(steer_world *world, const char *part);
/* Checks the header and the checksum, and finds the sections. */
steer_status st_snapshot_open(steer_world *world, const char *bytes, size_t size, Layout *layout);
/* `body` is all between the header and the checksum. False if that is too short. */
bool st_lay_out_version_1(Reader body, Layout *layout);

/* For a section that has a record for each mover, or is empty: checks it and makes room; then copies it, and
 * returns whether the snapshot has it. */
steer_status st_reserve_table(steer_world *world, const Snapshot *snapshot, SectionId section, SchemaId id,
                              Buffer *records);
bool st_load_table(steer_world *world, const Snapshot *snapshot, SectionId section, SchemaId id,
                   Buffer *records);

/* Once the groups are loaded; and once the world has its movers. */
steer_status st_load_routes(steer_world *world, Snapshot *snapshot);
void st_swap_in_routes(steer_world *world, const Snapshot *snapshot);

/* Once the links are loaded; and once the world has the new pools and Traits, and the snapshot the old pools.
 */
steer_status st_load_ground(steer_world *world, Snapshot *snapshot);
void st_swap_in_ground(steer_world *world, Snapshot *snapshot);

/* Once the pools have their slots. */
steer_status st_load_variables(steer_world *world, Snapshot *snapshot);

/* Gives a loaded group a March for its OldMarch. */
steer_status st_migrate_march(steer_world *world, Group *group);
/* Of a world that has just been loaded from an older one. Any Standings are in its `crowd`. */
void st_migrate_to_version_3(steer_world *world, bool had_standings);

/* If the world's obstacle or map in this slot has the list that comes next, passes over it: the item gets it
 * later. */
bool st_skip_known_list(const steer_world *world, Reader *reader, steer_kind kind, uint32_t slot, void *item,
                        const Buffer *list);
/* Once it has its lists. */
steer_status st_load_map(steer_world *world, uint32_t slot, TileMap *map);
/* Once the obstacles have their slots, of which so many are used, with this first free one. */
bool st_has_same_shapes(const steer_world *world, const Snapshot *snapshot, uint32_t used,
                        uint32_t first_free);
/* Once all pools have their items. */
steer_status st_load_scenery(steer_world *world, Snapshot *snapshot);
/* Once the world has the new pools, and the snapshot the old ones. */
void st_take_over_scenery(steer_world *world, const Snapshot *snapshot);

static inline bool is_point(steer_vec v) {
  return fabsf(v.x) <= STEER_MAX_VALUE && fabsf(v.y) <= STEER_MAX_VALUE;
}

/* These pass only what the rest of the core can run without a fault. */
bool st_pool_is_sound(Pool *pool);
bool st_item_is_sound(steer_kind kind, const void *item);
bool st_movers_are_sound(const Snapshot *snapshot);
/* A section that has a record for each mover, or is empty. */
bool st_table_is_sound(const Snapshot *snapshot, SectionId section, SchemaId id);
/* The Mover and the SteeringState that a saved group starts with. */
bool st_model_is_sound(const Snapshot *snapshot, Reader group);

#endif
