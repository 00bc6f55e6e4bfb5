/* One walk over the state serves to measure it, to save it and to hash it. */
#include "obstacles/tree.h"
#include "packing.h"
#include "state/variables.h"

enum { CHUNK = 4096 };

/* With neither of the two, it only counts, and takes no word of a mover as shared. */
typedef struct Sink {
  char *bytes;    /* to write to, or NULL */
  Digest *digest; /* to add to, or NULL */
  size_t size;
} Sink;

static void put(Sink *sink, const void *words, size_t size) {
  char spare[CHUNK];
  if (sink->bytes) copy_words(sink->bytes + sink->size, words, size);
  for (size_t done = 0; sink->digest && done < size; done += CHUNK) {
    size_t piece = size - done < CHUNK ? size - done : CHUNK;
    copy_words(spare, (const char *)words + done, piece);
    st_digest_add(sink->digest, spare, piece);
  }
  sink->size += size;
}

/* A hash leaves out the timelines, which differ between a run and its replay. */
static void put_slots(Sink *sink, const Pool *pool, bool timelines) {
  if (timelines) put(sink, pool->slots.data, pool->used * sizeof(Slot));
  for (uint32_t i = 0; !timelines && i < pool->used; i++)
    put(sink, &(Slot){pool_slots(pool)[i].generation, pool_alive(pool, i) ? 0 : pool_slots(pool)[i].link},
        sizeof(Slot));
}

INLINE void put_run(Sink *sink, const Run *run, const void *records, SchemaId id, size_t size) {
  uint32_t packed[2 + RUN * MOST_WORDS];
  put(sink, packed, pack(run, records, &st_schemas[id], size, packed));
}

static void put_movers(Sink *sink, const steer_world *world) {
  const Pool *pool = &world->pools[STEER_MOVER];
  if (!sink->bytes && !sink->digest) {
    sink->size += (size_t)(pool->alive + RUN - 1) / RUN * 2 * WORD +
                  pool->alive * (sizeof(Mover) + sizeof(SteeringState));
    return;
  }
  for (Run run = {0}; next_run(pool, &run);) {
    put_run(sink, &run, pool->items.data, MOVER, sizeof(Mover));
    put_run(sink, &run, world->steering.data, STEERING, sizeof(SteeringState));
  }
}

/* A record for each mover. Its first word keeps the section from being empty when there are no movers. */
static void put_table(Sink *sink, const steer_world *world, SchemaId id, const Buffer *records) {
  const Pool *pool = &world->pools[STEER_MOVER];
  put(sink, &(uint32_t){1}, WORD);
  if (!sink->bytes && !sink->digest)
    sink->size += (size_t)(pool->alive + RUN - 1) / RUN * mask_size(st_schemas[id].width) +
                  pool->alive * st_schemas[id].size;
  else
    for (Run run = {0}; next_run(pool, &run);) put_run(sink, &run, records->data, id, st_schemas[id].size);
}

/* Its bytes, padded with zeros. */
static void put_name(Sink *sink, const char *name) {
  char words[NAME_SIZE];
  copy_words(words, name, sizeof words);
  put(sink, words, sizeof words);
}

/* The first `size` bytes of the record of each living thing. */
static void put_column(Sink *sink, const Pool *pool, const Buffer *records, size_t stride, size_t size) {
  for (Run run = {0}; next_run(pool, &run);) {
    char words[RUN * sizeof(GroupDefault)];
    for (size_t i = 0; i < run.count; i++)
      memcpy(words + i * size, (const char *)records->data + run.slots[i] * stride, size);
    put(sink, words, run.count * size);
  }
}

static void put_variable(Sink *sink, const steer_world *world, const Variable *variable) {
  put_name(sink, variable->name);
  put(sink, &variable->is_vec, WORD);
  put(sink, &variable->fallback, sizeof variable->fallback);
  put_column(sink, &world->pools[STEER_GROUP], &variable->defaults, sizeof(GroupDefault),
             sizeof(GroupDefault));
  put_column(sink, &world->pools[STEER_MOVER], &variable->values, sizeof(steer_vec), saved_size(variable));
}

static void put_record(Sink *sink, SchemaId id, const void *record) {
  const Schema *schema = &st_schemas[id];
  for (uint32_t first = 0, count; first < schema->width; first += count) {
    uint32_t words[MOST_WORDS];
    count = schema->width - first < MOST_WORDS ? schema->width - first : MOST_WORDS;
    for (uint32_t k = 0; k < count; k++)
      memcpy(&words[k], (const char *)record + schema->columns[first + k].offset, WORD);
    put(sink, words, count * WORD);
  }
}

static void put_item(Sink *sink, SchemaId id, const void *record) {
  const Schema *schema = &st_schemas[id];
  put_record(sink, id, record);
  for (uint32_t k = 0; k < schema->list_count; k++)
    put(sink, buffer_of_list(&schema->lists[k], record)->data, size_of_list(&schema->lists[k], record));
}

static void put_items(Sink *sink, const steer_world *world, steer_kind kind) {
  const Pool *pool = &world->pools[kind];
  if (kind == STEER_OBSTACLE && world->tree->saved.count) {
    put(sink, world->tree->saved.buffer.data, world->tree->saved.count * (size_t)WORD);
    return;
  }
  for (uint32_t slot = 0; slot < pool->used; slot++) {
    if (!pool_alive(pool, slot)) continue;
    if (kind == STEER_GROUP) {
      put_record(sink, MOVER, &group_at(world, slot)->model.mover);
      put_record(sink, STEERING, &group_at(world, slot)->model.steering);
    }
    put_item(sink, schema_of(kind), item_in(pool, kind, slot));
  }
}

static void put_settings(Sink *sink, const steer_world *world) {
  put_record(sink, SETTINGS,
             &(Settings){world->def.size, world->def.edges, (uint32_t)world->def.seed,
                         (uint32_t)(world->def.seed >> 32), (uint32_t)world->random,
                         (uint32_t)(world->random >> 32), world->tickets});
}

/* Only between steering and an update. */
static bool has_intents(const steer_world *world) {
  for (uint32_t slot = 0; world->intents.size && slot < world->pools[STEER_MOVER].used; slot++)
    if (mover_at(world, slot)->flags & INTENDS) return true;
  return false;
}

static void put_agenda(Sink *sink, const steer_world *world) {
  const Agenda *agenda = &world->agenda;
  for (int i = 0; i < SHARED_SEARCHES; i++) put_record(sink, PROGRESS, &agenda->shared[i]);
  put_record(sink, SLOW_QUERY, &agenda->slow);
  for (int i = 0; i < KINDS_OF_EDIT; i++) put_record(sink, EDIT_KIND, &agenda->kinds[i]);
  for (uint32_t age = world->budget.logged; age; age--)
    put_record(sink, LOGGED_EDIT, &agenda->edits[(world->budget.revision - age) % EDITS_LOGGED]);
  for (uint32_t i = 0; i < world->ledger.count; i++)
    put_record(sink, RECEIPT, (const Receipt *)world->ledger.buffer.data + i);
}

static void put_marches(Sink *sink, const steer_world *world) {
  for (uint32_t slot = 0; slot < world->pools[STEER_GROUP].used; slot++)
    for (uint32_t i = 0; i < group_at(world, slot)->marches.count; i++) {
      const March *march = (const March *)group_at(world, slot)->marches.buffer.data + i;
      put(sink, &slot, WORD);
      put_record(sink, MARCH, march);
      put_record(sink, ROUTE, &march->route);
      put_record(sink, CORRIDOR, &march->corridor);
    }
}

static void put_motions(Sink *sink, const steer_world *world) {
  for (uint32_t i = 0; i < world->tree->stirred.count; i++) {
    const uint32_t *slot = (const uint32_t *)world->tree->stirred.buffer.data + i;
    put(sink, slot, WORD);
    put_record(sink, MOTION, outline_at(world, STEER_OBSTACLE, *slot));
  }
}

static void put_jams(Sink *sink, const Jams *jams) {
  EACH_JAM (number, jams) {
    put(sink, &number, WORD);
    put_record(sink, JAM, &jams->list[number]);
  }
}

static void put_routes(Sink *sink, const steer_world *world, SectionId id) {
  if (id == BUDGET_SECTION) put_record(sink, BUDGET, &world->budget);
  if (id == AGENDA_SECTION) put_agenda(sink, world);
  if (id == JAMS_SECTION) put_jams(sink, &world->jams);
  for (uint32_t n = 0; n <= world->side_routes; n++) {
    if (id == routes_section(n)) put_table(sink, world, ROUTE, &world->routes[n]);
    if (id == routes_section(n) + 1) put_table(sink, world, CORRIDOR, &world->corridors[n]);
  }
}

static void put_section(Sink *sink, const steer_world *world, SectionId id) {
  for (int schema = 0; id == WIDTHS_SECTION && schema < SCHEMAS; schema++)
    put(sink, &st_schemas[schema].width, WORD);
  if (id == SETTINGS_SECTION) put_settings(sink, world);
  for (uint32_t i = 0; id == TAGS_SECTION && i < world->tags.count; i++) put_name(sink, world->tags.names[i]);
  for (uint32_t i = 0; id == VARIABLES_SECTION && i < world->variables.count; i++)
    put_variable(sink, world, variable_at(world, i));
  for (uint32_t i = 0; id == COSTS_SECTION && i < world->costs.count; i++)
    put_record(sink, COSTS, costs_numbered(world, FIRST_COSTS + i));
  if (id == TRAITS_SECTION && world->has_traits) put_table(sink, world, TRAITS, &world->traits);
  if (world->has_routes) put_routes(sink, world, id);
  if (id == MOTIONS_SECTION) put_motions(sink, world);
  if (id == MARCHES_SECTION) put_marches(sink, world);
  if (id == CROWD_SECTION && world->has_crowd) put_table(sink, world, CROWD_STATE, &world->crowd);
  if (id == INTENTS_SECTION && has_intents(world)) put_table(sink, world, INTENT, &world->intents);
  if (id == MOVERS_SECTION) put_movers(sink, world);
  for (steer_kind kind = 0; kind < STEER_KINDS; kind++) {
    const Pool *pool = &world->pools[kind];
    if (id == POOLS_SECTION) put(sink, (uint32_t[]){pool->used, pool->free}, 2 * WORD);
    if (id == SLOTS_SECTION) put_slots(sink, pool, !sink->digest);
    if (id == section_of(kind) && kind != STEER_MOVER) put_items(sink, world, kind);
  }
}

static void put_sections(Sink *sink, const steer_world *world) {
  for (SectionId id = 0; id < SECTIONS; id++) {
    size_t begin = sink->size += sizeof(SectionHeader);
    put_section(sink, world, id);
    uint64_t size = sink->size - begin;
    if (!size)
      sink->size -= sizeof(SectionHeader);
    else if (sink->bytes)
      copy_words(sink->bytes + begin - sizeof(SectionHeader),
                 &(SectionHeader){id, (uint32_t)size, (uint32_t)(size >> 32)}, sizeof(SectionHeader));
  }
}

size_t steer_world_save_bound(const steer_world *world) {
  Sink sink = {.size = MAGIC_SIZE + sizeof(Header) + CHECKSUM_SIZE};
  put_sections(&sink, world);
  return sink.size;
}

void st_snapshot_seal(char *bytes, size_t size) {
  const uint32_t stated[] = {(uint32_t)size, (uint32_t)((uint64_t)size >> 32)};
  copy_words(bytes + MAGIC_SIZE + offsetof(Header, size_low), stated, sizeof stated);
  uint64_t sum = st_digest_of(bytes, size - CHECKSUM_SIZE);
  copy_words(bytes + size - CHECKSUM_SIZE, (uint32_t[]){(uint32_t)sum, (uint32_t)(sum >> 32)}, CHECKSUM_SIZE);
}

size_t steer_world_save(const steer_world *world, void *bytes) {
  Sink sink = {memcpy(bytes, MAGIC, MAGIC_SIZE), NULL, MAGIC_SIZE};
  put(&sink, &(Header){.version = FORMAT_VERSION}, sizeof(Header));
  put_sections(&sink, world);
  st_snapshot_seal(bytes, sink.size + CHECKSUM_SIZE);
  return sink.size + CHECKSUM_SIZE;
}

uint64_t steer_world_hash(const steer_world *world) {
  Digest digest = {0};
  for (SectionId id = SETTINGS_SECTION; id < SECTIONS; id++)
    put_section(&(Sink){.digest = &digest}, world, id);
  return st_digest_end(&digest);
}
