/* Finds a snapshot's parts, and trusts none of them. */
#include "format.h"

#define WIDE_LIMIT (2 * STEER_MAX_VALUE) /* for what rounding may carry a little past the limit */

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

static bool is_small(steer_vec v, float limit) { return (fabsf(v.x) <= limit) & (fabsf(v.y) <= limit); }
static bool is_length(float value) { return (value >= 0) & (value <= STEER_MAX_VALUE); }

static bool pool_is_sound(const Snapshot *snapshot, steer_kind kind) {
  uint32_t used = snapshot->settings.pools[kind].used, reusable = 0;
  for (uint32_t i = 0; i < used; i++) {
    Slot slot = slot_of(snapshot, kind, i);
    bool alive = slot.generation & 1U;
    if (!slot.generation || slot.generation > LAST_GENERATION || (alive && slot.link > UINT16_MAX))
      return false;
    reusable += !alive && slot.generation != LAST_GENERATION;
  }
  for (uint32_t next = snapshot->settings.pools[kind].free; next; reusable--) {
    if (next > used || !reusable) return false;
    Slot slot = slot_of(snapshot, kind, next - 1);
    if (slot.generation & 1U || slot.generation == LAST_GENERATION) return false;
    next = slot.link;
  }
  return reusable == 0;
}

/* The greatest magnitude of each word, as bits, so that one comparison tests a float or a count. */
typedef struct Limits {
  Mover mover;
  Mind mind;
} Limits;

static Limits limits_for(const Settings *settings) {
  const steer_vec value = {STEER_MAX_VALUE, STEER_MAX_VALUE}, wide_value = {WIDE_LIMIT, WIDE_LIMIT},
                  direction = {1.01f, 1.01f};
  return (Limits){{value,
                   wide_value,
                   {FORCE_LIMIT, FORCE_LIMIT},
                   direction,
                   STEER_MAX_VALUE,
                   STEER_MAX_VALUE,
                   STEER_MAX_VALUE,
                   STEER_MAX_VALUE,
                   STEER_MAX_VALUE,
                   STEER_MAX_DT,
                   AGE_PERIOD,
                   ALL_FLAGS},
                  {.aim = value,
                   .goal = value,
                   .face = direction,
                   .max_turn_rate = STEER_MAX_VALUE,
                   .stream = INT32_MAX,
                   .target = value,
                   .target_index = STEER_MAX_MOVERS,
                   .target_generation = LAST_GENERATION,
                   .group = settings->pools[STEER_GROUP].used,
                   .member = STEER_MAX_MOVERS,
                   .path = INT32_MAX,
                   .leg = STEER_MAX_PATH,
                   .post = STEER_MAX_MOVERS,
                   .sidestep = wide_value,
                   .last_sidestep = wide_value,
                   .snag = value,
                   .patience = STEER_MAX_DT}};
}

static bool within_limits(const Limits *record, const Limits *limits) {
  int32_t words[sizeof(Limits) / 4], bounds[sizeof(Limits) / 4], over = 0;
  memcpy(words, record, sizeof words);
  memcpy(bounds, limits, sizeof bounds);
  for (size_t i = 0; i < sizeof words / 4; i++) over |= bounds[i] - (words[i] & INT32_MAX);
  return over >= 0;
}

static bool mover_is_sound(const Limits *record, const Limits *limits, const Settings *settings) {
  const Mover *mover = &record->mover;
  const Mind *mind = &record->mind;
  float lowest =
      lesser(lesser(lesser(mover->max_speed, mover->max_force), lesser(mover->reaction_time, mover->radius)),
             lesser(lesser(mover->last_dt, mover->age), mind->max_turn_rate));
  bool placed = settings->edges != STEER_WRAP ||
                (lesser(mover->position.x, mover->position.y) >= 0 && mover->position.x < settings->size.x &&
                 mover->position.y < settings->size.y);
  return within_limits(record, limits) && placed && lowest >= 0 && mover->mass >= STEER_MIN_VALUE &&
         dot(mover->heading, mover->heading) > 0.9f && mover->flags <= ALL_FLAGS &&
         (mind->group | mind->target_index | mind->target_generation) <= INT32_MAX &&
         (!mind->target_index || mind->target_generation & 1U) &&
         (!(mover->flags & FACING) || dot(mind->face, mind->face) > 0.9f);
}

static bool movers_are_sound(const Snapshot *snapshot, const Limits *limits, uint32_t *grouped) {
  static const Limits nothing;
  for (uint32_t i = 0; i < snapshot->settings.pools[STEER_MOVER].used; i++) {
    Limits record;
    copy_words(&record.mover, snapshot->items[STEER_MOVER] + i * sizeof(Mover), sizeof(Mover));
    copy_words(&record.mind, snapshot->minds + i * sizeof(Mind), sizeof(Mind));
    bool alive = slot_of(snapshot, STEER_MOVER, i).generation & 1U;
    if (alive ? !(record.mover.flags & ALIVE) || !mover_is_sound(&record, limits, &snapshot->settings)
              : !within_limits(&record, &nothing))
      return false;
    *grouped += record.mind.group != 0;
  }
  return true;
}

static bool group_is_sound(const Snapshot *snapshot, const Limits *limits, Reader *reader, uint32_t slot,
                           uint32_t *grouped) {
  Group group;
  if (!take(reader, &group, GROUP_WORDS) ||
      !mover_is_sound(&(Limits){group.model, group.model_mind}, limits, &snapshot->settings))
    return false;
  for (uint32_t i = 0; i < group.count; i++) {
    uint32_t member, claim[2];
    if (!take(reader, &member, sizeof member) || member >= snapshot->settings.pools[STEER_MOVER].used)
      return false;
    copy_words(claim, snapshot->minds + member * sizeof(Mind) + offsetof(Mind, group), sizeof claim);
    if (claim[0] != slot + 1 || claim[1] != i) return false;
  }
  *grouped -= group.count;
  return true;
}

static bool outline_is_sound(Reader *reader, steer_kind kind) {
  Outline outline;
  if (!take(reader, &outline, OUTLINE_WORDS) || outline.shape > STEER_POLYGON || outline.loop > 1 ||
      !is_length(outline.radius))
    return false;
  for (uint32_t i = 0; i < outline.count; i++) {
    steer_vec point;
    if (!take(reader, &point, sizeof point) || !is_small(point, STEER_MAX_VALUE)) return false;
  }
  return outline.count > 0 && outline.count <= (kind == STEER_PATH ? STEER_MAX_PATH : STEER_MAX_POLYGON);
}

static bool field_is_sound(Reader *reader) {
  steer_field_def def;
  return take(reader, &def, sizeof def) && is_small(def.goal, STEER_MAX_VALUE) && is_length(def.clearance) &&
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
        !pool_is_sound(snapshot, kind))
      return names[kind];
  }
  Limits limits = limits_for(settings);
  uint32_t grouped = 0;
  snapshot->items[STEER_MOVER] = skip(reader, (uint64_t)settings->pools[STEER_MOVER].used * sizeof(Mover));
  snapshot->minds = skip(reader, (uint64_t)settings->pools[STEER_MOVER].used * sizeof(Mind));
  if (!snapshot->items[STEER_MOVER] || !snapshot->minds || !movers_are_sound(snapshot, &limits, &grouped))
    return names[STEER_MOVER];
  for (steer_kind kind = STEER_GROUP; kind < STEER_KINDS; kind++) {
    snapshot->items[kind] = reader->next;
    for (uint32_t slot = 0; slot < settings->pools[kind].used; slot++) {
      if (!(slot_of(snapshot, kind, slot).generation & 1U)) continue;
      bool sound = kind == STEER_GROUP   ? group_is_sound(snapshot, &limits, reader, slot, &grouped)
                   : kind == STEER_FIELD ? field_is_sound(reader)
                                         : outline_is_sound(reader, kind);
      if (!sound) return names[kind];
    }
  }
  return grouped ? names[STEER_GROUP] : reader->next != reader->end ? "last bytes" : NULL;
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
  Digest digest = {0};
  st_digest_add(&digest, bytes, size - CHECKSUM_SIZE);
  copy_words(checksum, reader.end, CHECKSUM_SIZE);
  if (st_digest_end(&digest) != joined_words(checksum[0], checksum[1]))
    return st_fail(world, STEER_BAD_SNAPSHOT, "the snapshot is damaged: its checksum is wrong");
  const char *fault = header.version ? fault_in(&reader, snapshot) : "version bytes";
  return fault ? st_fail(world, STEER_BAD_SNAPSHOT, "the snapshot is damaged: its %s are not valid", fault)
               : STEER_OK;
}
