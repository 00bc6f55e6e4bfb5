/* Finds a snapshot's parts, and trusts none of them. */
#include "packing.h"

typedef struct Reader {
  const char *next, *end;
} Reader;

/* NULL if there is not so much left. */
static const char *skip(Reader *reader, uint64_t size) {
  if (size > (uint64_t)(reader->end - reader->next)) return NULL;
  reader->next += size;
  return reader->next - size;
}

static bool take(Reader *reader, void *words, size_t size) {
  const char *place = skip(reader, size);
  if (place) copy_words(words, place, size);
  return place != NULL;
}

static bool is_point(steer_vec v) { return fabsf(v.x) <= STEER_MAX_VALUE && fabsf(v.y) <= STEER_MAX_VALUE; }
static bool is_length(float value) { return (value >= 0) & (value <= STEER_MAX_VALUE); }

static bool pool_is_sound(const Snapshot *snapshot, steer_kind kind, uint32_t *living) {
  uint32_t used = snapshot->settings.pools[kind].used, reusable = 0, count = 0;
  for (uint32_t i = 0; i < used; i++) {
    Slot slot = slot_of(snapshot, kind, i);
    bool alive = slot.generation & 1U;
    if (!slot.generation || slot.generation > LAST_GENERATION || (alive && slot.link > UINT16_MAX))
      return false;
    reusable += !alive && slot.generation != LAST_GENERATION;
    count += alive;
  }
  *living = count;
  for (uint32_t next = snapshot->settings.pools[kind].free; next; reusable--) {
    if (next > used || !reusable) return false;
    Slot slot = slot_of(snapshot, kind, next - 1);
    if (slot.generation & 1U || slot.generation == LAST_GENERATION) return false;
    next = slot.link;
  }
  return reusable == 0;
}

static bool group_is_sound(const Settings *settings, Reader *reader) {
  const char *group = skip(reader, GROUP_WORDS);
  return group && st_model_is_sound(settings, group) &&
         skip(reader, (uint64_t)word_at(group + offsetof(Group, count), 0) * WORD);
}

static bool skip_run(Reader *reader, uint32_t count, size_t size) {
  uint32_t varying;
  if (!take(reader, &varying, WORD) || varying >> size / WORD) return false;
  for (; varying; varying &= varying - 1) size += (size_t)(count - 1) * WORD;
  return skip(reader, size) != NULL;
}

static bool skip_movers(const Snapshot *snapshot, Reader *reader) {
  for (uint32_t left = snapshot->living[STEER_MOVER], count; left; left -= count) {
    count = left < RUN ? left : RUN;
    if (!skip_run(reader, count, sizeof(Mover)) || !skip_run(reader, count, sizeof(Mind))) return false;
  }
  return true;
}

static bool outline_is_sound(Reader *reader, steer_kind kind) {
  Outline outline;
  if (!take(reader, &outline, OUTLINE_WORDS) || outline.shape > STEER_POLYGON || outline.loop > 1 ||
      !is_length(outline.radius))
    return false;
  for (uint32_t i = 0; i < outline.count; i++) {
    steer_vec point;
    if (!take(reader, &point, sizeof point) || !is_point(point)) return false;
  }
  return outline.count > 0 && outline.count <= (kind == STEER_PATH ? STEER_MAX_PATH : STEER_MAX_POLYGON);
}

static bool field_is_sound(Reader *reader) {
  steer_field_def def;
  return take(reader, &def, sizeof def) && is_point(def.goal) && is_length(def.clearance) &&
         is_length(def.cell) && (def.cell == 0 || def.cell >= STEER_MIN_VALUE);
}

/* Returns the part that is wrong, or NULL. */
static const char *fault_in(Reader *reader, Snapshot *snapshot) {
  static const char *const names[STEER_KINDS] = {"movers", "groups", "obstacles", "paths", "flow fields"};
  Settings *settings = &snapshot->settings;
  if (!take(reader, settings, sizeof *settings) || st_extent_fault(settings->size, settings->edges))
    return "settings";
  for (steer_kind kind = 0; kind < STEER_KINDS; kind++) {
    snapshot->slots[kind] = skip(reader, (uint64_t)settings->pools[kind].used * sizeof(Slot));
    if (!snapshot->slots[kind] || settings->pools[kind].used > STEER_MAX_MOVERS ||
        !pool_is_sound(snapshot, kind, &snapshot->living[kind]))
      return names[kind];
  }
  for (steer_kind kind = STEER_GROUP; kind < STEER_KINDS; kind++) {
    snapshot->items[kind] = reader->next;
    for (uint32_t i = 0; i < snapshot->living[kind]; i++) {
      bool sound = kind == STEER_GROUP   ? group_is_sound(settings, reader)
                   : kind == STEER_FIELD ? field_is_sound(reader)
                                         : outline_is_sound(reader, kind);
      if (!sound) return names[kind];
    }
  }
  snapshot->items[STEER_MOVER] = reader->next;
  return !skip_movers(snapshot, reader) ? names[STEER_MOVER]
         : reader->next != reader->end  ? "last bytes"
                                        : NULL;
}

steer_status st_snapshot_refuse(steer_world *world, const char *part) {
  return st_fail(world, STEER_BAD_SNAPSHOT, "the snapshot is damaged: its %s are not valid", part);
}

steer_status st_snapshot_check(steer_world *world, const char *bytes, size_t size, Snapshot *snapshot) {
  Header header;
  uint32_t checksum[2];
  if (!size || memcmp(bytes, MAGIC, size < MAGIC_SIZE ? size : MAGIC_SIZE) != 0)
    return st_fail(world, STEER_BAD_SNAPSHOT, "this is not a snapshot");
  if (size < MAGIC_SIZE + sizeof header + CHECKSUM_SIZE)
    return st_fail(world, STEER_BAD_SNAPSHOT, "the snapshot is cut short");
  Reader reader = {bytes + MAGIC_SIZE, bytes + size - CHECKSUM_SIZE};
  take(&reader, &header, sizeof header);
  if (header.version > FORMAT_VERSION)
    return st_fail(world, STEER_BAD_SNAPSHOT,
                   "the snapshot has version %u, from a newer Steer; this one reads up to %d",
                   (unsigned)header.version, FORMAT_VERSION);
  uint64_t stated = joined_words(header.size_low, header.size_high);
  if (stated != size)
    return st_fail(world, STEER_BAD_SNAPSHOT,
                   "the snapshot is %s: it has %.0f bytes, not %.0f (files need binary mode)",
                   size < stated ? "cut short" : "damaged", (double)size, (double)stated);
  copy_words(checksum, reader.end, CHECKSUM_SIZE);
  if (st_digest_of(bytes, size - CHECKSUM_SIZE) != joined_words(checksum[0], checksum[1]))
    return st_fail(world, STEER_BAD_SNAPSHOT, "the snapshot is damaged: its checksum is wrong");
  const char *fault = header.version ? fault_in(&reader, snapshot) : "version bytes";
  return fault ? st_snapshot_refuse(world, fault) : STEER_OK;
}
