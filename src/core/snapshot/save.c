/* One walk over the state serves to measure it, to save it and to hash it. */
#include "packing.h"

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

static void put_movers(Sink *sink, const steer_world *world) {
  const Pool *pool = &world->pools[STEER_MOVER];
  uint32_t packed[1 + RUN * MOST_WORDS];
  if (!sink->bytes && !sink->digest) {
    sink->size +=
        (size_t)(pool->alive + RUN - 1) / RUN * 2 * WORD + pool->alive * (sizeof(Mover) + sizeof(Mind));
    return;
  }
  for (Run run = {0}; next_run(pool, &run);) {
    put(sink, packed, pack(&run, pool->items.data, sizeof(Mover), packed));
    put(sink, packed, pack(&run, world->minds.data, sizeof(Mind), packed));
  }
}

static void put_item(Sink *sink, const steer_world *world, steer_kind kind, uint32_t slot) {
  if (kind == STEER_GROUP) {
    const Group *group = group_at(world, slot);
    put(sink, group, GROUP_WORDS);
    put(sink, group->members.data, group->count * sizeof(uint32_t));
  } else if (kind == STEER_FIELD) {
    put(sink, &field_at(world, slot)->def, sizeof(steer_field_def));
  } else {
    const Outline *outline = outline_at(world, kind, slot);
    put(sink, outline, OUTLINE_WORDS);
    put(sink, outline->points.data, outline->count * sizeof(steer_vec));
  }
}

static void put_state(Sink *sink, const steer_world *world, bool timelines) {
  const Pool *pools = world->pools;
  Settings settings = {world->def.size,
                       world->def.edges,
                       (uint32_t)world->def.seed,
                       (uint32_t)(world->def.seed >> 32),
                       (uint32_t)world->random,
                       (uint32_t)(world->random >> 32),
                       {{0, 0}}};
  for (int kind = 0; kind < STEER_KINDS; kind++)
    settings.pools[kind].used = pools[kind].used, settings.pools[kind].free = pools[kind].free;
  put(sink, &settings, sizeof settings);
  for (int kind = 0; kind < STEER_KINDS; kind++) put_slots(sink, &pools[kind], timelines);
  for (steer_kind kind = STEER_GROUP; kind < STEER_KINDS; kind++)
    for (uint32_t slot = 0; slot < pools[kind].used; slot++)
      if (pool_alive(&pools[kind], slot)) put_item(sink, world, kind, slot);
  put_movers(sink, world);
}

size_t steer_world_save_bound(const steer_world *world) {
  Sink sink = {.size = MAGIC_SIZE + sizeof(Header) + CHECKSUM_SIZE};
  put_state(&sink, world, true);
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
  put_state(&sink, world, true);
  st_snapshot_seal(bytes, sink.size + CHECKSUM_SIZE);
  return sink.size + CHECKSUM_SIZE;
}

uint64_t steer_world_hash(const steer_world *world) {
  Digest digest = {0};
  put_state(&(Sink){.digest = &digest}, world, false);
  return st_digest_end(&digest);
}
