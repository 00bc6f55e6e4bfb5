/* Checks a snapshot's movers where they lie, so that a word which a run shares is tested once. */
#include "packing.h"

#define WIDE_LIMIT (2 * STEER_MAX_VALUE) /* for what rounding may carry a little past the limit */
#define SQUARE(side)                                                                                         \
  { side, side }

typedef struct Record {
  Mover mover;
  Mind mind;
} Record;

typedef struct Limits {
  Record least, most;
} Limits;

typedef struct Records {
  Columns movers, minds;
} Records;

/* Orders floats, with NaNs outside the infinities, and counts below 2^31, so one comparison tests either. */
static int32_t rank_of(uint32_t word) {
  int32_t magnitude = (int32_t)(word & INT32_MAX);
  return word >> 31 ? -1 - magnitude : magnitude;
}

static Limits limits_for(const Settings *settings) {
  const float value = STEER_MAX_VALUE, direction = 1.01f, zero = -0.0f;
  Limits limits = {.least = {{SQUARE(-value), SQUARE(-WIDE_LIMIT), SQUARE(-FORCE_LIMIT), SQUARE(-direction),
                              zero, zero, STEER_MIN_VALUE, zero, zero, zero, zero, 0},
                             {.aim = SQUARE(-value),
                              .goal = SQUARE(-value),
                              .face = SQUARE(-direction),
                              .max_turn_rate = zero,
                              .stream = UINT32_MAX,
                              .target = SQUARE(-value),
                              .path = UINT32_MAX,
                              .sidestep = SQUARE(-WIDE_LIMIT),
                              .last_sidestep = SQUARE(-WIDE_LIMIT),
                              .snag = SQUARE(-value),
                              .patience = -STEER_MAX_DT}},
                   .most = {{SQUARE(value), SQUARE(WIDE_LIMIT), SQUARE(FORCE_LIMIT), SQUARE(direction), value,
                             value, value, value, value, STEER_MAX_DT, AGE_PERIOD, ALL_FLAGS},
                            {.aim = SQUARE(value),
                             .goal = SQUARE(value),
                             .face = SQUARE(direction),
                             .max_turn_rate = value,
                             .stream = INT32_MAX,
                             .target = SQUARE(value),
                             .target_index = STEER_MAX_MOVERS,
                             .target_generation = LAST_GENERATION,
                             .group = settings->pools[STEER_GROUP].used,
                             .member = STEER_MAX_MOVERS,
                             .path = INT32_MAX,
                             .leg = STEER_MAX_PATH,
                             .post = STEER_MAX_MOVERS,
                             .sidestep = SQUARE(WIDE_LIMIT),
                             .last_sidestep = SQUARE(WIDE_LIMIT),
                             .snag = SQUARE(value),
                             .patience = STEER_MAX_DT}}};
  if (settings->edges == STEER_WRAP) {
    limits.least.mover.position = (steer_vec){zero, zero};
    limits.most.mover.position =
        (steer_vec){nextafterf(settings->size.x, 0), nextafterf(settings->size.y, 0)};
  }
  return limits;
}

static bool within_limits(const Columns *columns, const void *least, const void *most, size_t size) {
  uint32_t lows[MOST_WORDS], highs[MOST_WORDS], outside = 0;
  memcpy(lows, least, size);
  memcpy(highs, most, size);
  for (size_t word = 0; word < size / WORD; word++) {
    int32_t low = rank_of(lows[word]), high = rank_of(highs[word]);
    for (size_t i = 0, height = height_of(columns, word); i < height; i++) {
      int32_t rank = rank_of(word_at(columns->at[word], i));
      outside |= (uint32_t)(rank < low) | (uint32_t)(rank > high);
    }
  }
  return !outside;
}

static inline bool is_direction(const Columns *columns, size_t offset, uint32_t index) {
  steer_vec v = {from_bits(word_of(columns, offset, index)),
                 from_bits(word_of(columns, offset + WORD, index))};
  return dot(v, v) > 0.9f;
}

static bool are_sound(const Records *records, const Limits *limits, uint32_t needed_flags) {
  const Columns *movers = &records->movers, *minds = &records->minds;
  if (!within_limits(movers, &limits->least.mover, &limits->most.mover, sizeof(Mover)) ||
      !within_limits(minds, &limits->least.mind, &limits->most.mind, sizeof(Mind)))
    return false;
  for (uint32_t i = 0; i < movers->count; i++) {
    uint32_t flags = word_of(movers, offsetof(Mover, flags), i);
    if (needed_flags & ~flags || !is_direction(movers, offsetof(Mover, heading), i) ||
        (flags & FACING && !is_direction(minds, offsetof(Mind, face), i)) ||
        (word_of(minds, offsetof(Mind, target_index), i) &&
         !(word_of(minds, offsetof(Mind, target_generation), i) & 1U)))
      return false;
  }
  return true;
}

bool st_model_is_sound(const Settings *settings, const char *group) {
  const Limits limits = limits_for(settings);
  Records model = {{.count = 1}, {.count = 1}};
  lay_columns(&model.movers, group + offsetof(Group, model), sizeof(Mover));
  lay_columns(&model.minds, group + offsetof(Group, model_mind), sizeof(Mind));
  return are_sound(&model, &limits, 0);
}

static bool lists(const Group *group, uint32_t member, uint32_t slot) {
  return member < group->count && ((const uint32_t *)group->members.data)[member] == slot;
}

steer_status st_snapshot_check_movers(steer_world *world, const Snapshot *snapshot, const Pool *pool) {
  const Limits limits = limits_for(&snapshot->settings);
  const Group *groups = pool->items.data;
  const char *packed = snapshot->items[STEER_MOVER];
  uint64_t unclaimed = 0; /* places in the groups' lists */
  for (uint32_t i = 0; i < pool->used; i++) unclaimed += groups[i].count;
  for (uint32_t left = snapshot->living[STEER_MOVER], slot = 0, count; left; left -= count) {
    Records run;
    count = left < RUN ? left : RUN;
    packed = find_columns(&run.movers, packed, count, sizeof(Mover));
    packed = find_columns(&run.minds, packed, count, sizeof(Mind));
    if (!are_sound(&run, &limits, ALIVE)) return st_snapshot_refuse(world, "movers");
    for (uint32_t i = 0; i < count; i++, slot++) {
      while (!(slot_of(snapshot, STEER_MOVER, slot).generation & 1U)) slot++;
      uint32_t group = word_of(&run.minds, offsetof(Mind, group), i);
      if (group && !lists(&groups[group - 1], word_of(&run.minds, offsetof(Mind, member), i), slot))
        return st_snapshot_refuse(world, "groups");
      unclaimed -= group != 0;
    }
  }
  return unclaimed ? st_snapshot_refuse(world, "groups") : STEER_OK;
}
