/* One walk over the state serves to measure it, to save it and to hash it. */
#include "format.h"

enum { CHUNK = 4096 };

typedef struct Sink {
  char *bytes;    /* to write to, or NULL */
  Digest *digest; /* to add to, or NULL */
  size_t size;
} Sink;

/* In pieces, so that the digest finds them in the cache. */
static void put(Sink *sink, const void *words, size_t size) {
  char spare[CHUNK];
  for (size_t done = 0; sink->digest && done < size; done += CHUNK) {
    size_t piece = size - done < CHUNK ? size - done : CHUNK;
    char *place = sink->bytes ? sink->bytes + sink->size + done : spare;
    copy_words(place, (const char *)words + done, piece);
    st_digest_add(sink->digest, place, piece);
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
  put(sink, pools[STEER_MOVER].items.data, pools[STEER_MOVER].used * sizeof(Mover));
  put(sink, world->minds.data, pools[STEER_MOVER].used * sizeof(Mind));
  for (steer_kind kind = STEER_GROUP; kind < STEER_KINDS; kind++)
    for (uint32_t slot = 0; slot < pools[kind].used; slot++)
      if (pool_alive(&pools[kind], slot)) put_item(sink, world, kind, slot);
}

size_t steer_world_save_size(const steer_world *world) {
  Sink sink = {.size = MAGIC_SIZE + sizeof(Header) + CHECKSUM_SIZE};
  put_state(&sink, world, true);
  return sink.size;
}

void steer_world_save(const steer_world *world, void *bytes) {
  uint64_t size = steer_world_save_size(world);
  Digest digest = {0};
  Sink sink = {memcpy(bytes, MAGIC, MAGIC_SIZE), &digest, MAGIC_SIZE};
  st_digest_add(&digest, MAGIC, MAGIC_SIZE);
  put(&sink, &(Header){FORMAT_VERSION, (uint32_t)size, (uint32_t)(size >> 32)}, sizeof(Header));
  put_state(&sink, world, true);
  uint64_t checksum = st_digest_end(&digest);
  copy_words(sink.bytes + sink.size, (uint32_t[]){(uint32_t)checksum, (uint32_t)(checksum >> 32)},
             CHECKSUM_SIZE);
}

uint64_t steer_world_hash(const steer_world *world) {
  Digest digest = {0};
  put_state(&(Sink){.digest = &digest}, world, false);
  return st_digest_end(&digest);
}
