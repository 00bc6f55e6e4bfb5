/* Checks a snapshot's movers where they lie, so that a word which a run shares is tested once. */
#include "reader.h"

static bool within_range(const Columns *columns, const Column *column) {
  int32_t low = rank_of(column->least.whole), high = rank_of(column->most.whole);
  const char *words = columns->at[column->offset / WORD];
  uint32_t outside = 0;
  for (size_t i = 0, height = height_of(columns, column->offset / WORD); i < height; i++) {
    int32_t rank = rank_of(word_at(words, i));
    outside |= (uint32_t)(rank < low) | (uint32_t)(rank > high);
  }
  return !outside;
}

static bool take_columns(Reader *reader, const Layout *layout, SchemaId id, uint32_t count, uint64_t varying,
                         Columns *columns) {
  const Schema *schema = &st_schemas[id];
  uint32_t width = layout->widths[id], words = width;
  for (uint64_t left = varying; left; left &= left - 1) words += count - 1;
  const char *begin = varying >> width ? NULL : skip(reader, (uint64_t)words * WORD);
  if (!begin) return false;
  lay_columns(columns, schema, width, begin, count, varying);
  for (uint32_t k = 0; k < schema->width; k++)
    if (!within_range(columns, &schema->columns[k])) return false;
  return true;
}

static bool take_run(Reader *reader, const Layout *layout, SchemaId id, uint32_t count, Columns *columns) {
  const char *differences = skip(reader, mask_size(layout->widths[id]));
  return differences &&
         take_columns(reader, layout, id, count, mask_at(differences, layout->widths[id]), columns);
}

static inline bool is_direction(const Columns *columns, size_t offset, uint32_t index) {
  steer_vec v = {from_bits(word_of(columns, offset, index)),
                 from_bits(word_of(columns, offset + WORD, index))};
  return dot(v, v) > 0.9f;
}

static bool lie_below(const Columns *movers, size_t offset, float size) {
  return within_range(movers,
                      &(Column){.offset = offset, .least.real = -0.0f, .most.real = nextafterf(size, 0)});
}

static bool are_sound(const Settings *settings, const Columns *movers, const Columns *steering,
                      uint32_t needed_flags, uint32_t barred_flags) {
  if (settings->edges == STEER_WRAP && !(lie_below(movers, offsetof(Mover, position.x), settings->size.x) &&
                                         lie_below(movers, offsetof(Mover, position.y), settings->size.y)))
    return false;
  for (uint32_t i = 0; i < movers->count; i++) {
    uint32_t flags = word_of(movers, offsetof(Mover, flags), i);
    if (needed_flags & ~flags || barred_flags & flags || !is_direction(movers, offsetof(Mover, heading), i) ||
        (flags & FACING && !is_direction(steering, offsetof(SteeringState, face), i)) ||
        (word_of(steering, offsetof(SteeringState, target_index), i) &&
         !(word_of(steering, offsetof(SteeringState, target_generation), i) & 1U)))
      return false;
  }
  return true;
}

bool st_model_is_sound(const Snapshot *snapshot, Reader group) {
  Columns mover = {0}, steering = {0};
  return take_columns(&group, &snapshot->layout, MOVER, 1, 0, &mover) &&
         take_columns(&group, &snapshot->layout, STEERING, 1, 0, &steering) &&
         are_sound(&snapshot->settings, &mover, &steering, 0, ROUTED | WAS_ROUTED | IN_CROWD | INTENDS);
}

static bool lists(const Pool *groups, uint32_t index, uint32_t member, uint32_t slot) {
  if (index >= groups->used) return false;
  Slots members = members_of((const Group *)groups->items.data + index);
  return member < members.count && members.slots[member] == slot;
}

bool st_movers_are_sound(const Snapshot *snapshot) {
  const Pool *groups = &snapshot->pools[STEER_GROUP];
  Reader reader = snapshot->layout.sections[MOVERS_SECTION];
  Columns movers = {0}, steering = {0};
  uint32_t barred =
      (at_end(&snapshot->layout.sections[ROUTES_SECTION]) ? ROUTED | WAS_ROUTED : 0) |
      (at_end(&snapshot->layout.sections[crowd_section(&snapshot->layout)]) ? IN_CROWD : 0) |
      (snapshot->layout.version >= 3 && at_end(&snapshot->layout.sections[INTENTS_SECTION]) ? INTENDS : 0);
  uint64_t unclaimed = 0; /* places in the groups' lists */
  for (uint32_t i = 0; i < groups->used; i++) unclaimed += ((const Group *)groups->items.data)[i].count;
  for (Run run = {0}; next_run(&snapshot->pools[STEER_MOVER], &run);) {
    if (!take_run(&reader, &snapshot->layout, MOVER, run.count, &movers) ||
        !take_run(&reader, &snapshot->layout, STEERING, run.count, &steering) ||
        !are_sound(&snapshot->settings, &movers, &steering, ALIVE, barred))
      return false;
    for (uint32_t i = 0; i < run.count; i++) {
      uint32_t group = word_of(&steering, offsetof(SteeringState, group), i);
      if (group &&
          !lists(groups, group - 1, word_of(&steering, offsetof(SteeringState, member), i), run.slots[i]))
        return false;
      unclaimed -= group != 0;
    }
  }
  return !unclaimed && at_end(&reader);
}

bool st_table_is_sound(const Snapshot *snapshot, SectionId section, SchemaId id) {
  Reader reader = snapshot->layout.sections[section];
  Columns columns = {0};
  uint32_t present;
  if (at_end(&reader)) return true;
  if (!take(&reader, &present, WORD) || present != 1) return false;
  for (Run run = {0}; next_run(&snapshot->pools[STEER_MOVER], &run);)
    if (!take_run(&reader, &snapshot->layout, id, run.count, &columns)) return false;
  return at_end(&reader);
}
