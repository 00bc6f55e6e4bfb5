/* Which words of each record go into a snapshot, in what order, and what they may hold.
 *
 * To add a field, add its column at the end of its schema. Older snapshots have fewer columns, and load with
 * the column's fallback. A list is added in the same way, with its count as a new column. The records' layout
 * in memory is free to change. */
#ifndef STEER_SCHEMA_H
#define STEER_SCHEMA_H

#include "state/costs.h"
#include "state/links.h"
#include "state/outline.h"

enum { WORD = 4 };

typedef union Word {
  float real;
  uint32_t whole;
} Word;

typedef struct Column {
  size_t offset;
  Word least, most, fallback;
} Column;

/* Items of whole words, which follow their record. `count` and `buffer` are offsets in it. */
typedef struct List {
  size_t count, buffer, item_size;
} List;

typedef struct Schema {
  size_t size;
  const Column *columns;
  uint32_t width, list_count;
  const List *lists;
} Schema;

/* Snapshots hold these numbers: add only at the end. */
typedef enum SchemaId {
  SETTINGS,
  MOVER,
  STEERING,
  GROUP,
  OUTLINE,
  FIELD,
  TILE_MAP,
  TRAITS,
  BUDGET,
  ROUTE,
  CORRIDOR,
  STANDING,
  CROWD_STATE,
  INTENT,
  PROGRESS,
  SLOW_QUERY,
  LOGGED_EDIT,
  EDIT_KIND,
  RECEIPT,
  MARCH,
  MOTION, /* the rest of an obstacle's Outline */
  LINK,
  COSTS,
  JAM,
  SCHEMAS
} SchemaId;
extern const Schema st_schemas[SCHEMAS];

static inline SchemaId schema_of(steer_kind kind) {
  static const SchemaId schemas[STEER_KINDS] = {MOVER, GROUP, OUTLINE, OUTLINE, FIELD, TILE_MAP, LINK};
  return schemas[kind];
}

typedef struct Settings {
  steer_vec size;
  uint32_t edges, seed_low, seed_high, random_low, random_high, tickets;
} Settings;

/* What format 2 has in the place of a CrowdState. */
typedef struct Standing {
  steer_vec wish, give, goal;
  float left;
  uint32_t subject;
  Claim claim;
  uint32_t role;
  float blocked, hold, pace;
  uint32_t ticket;
  steer_vec snag;
} Standing;

static inline size_t size_of_list(const List *list, const void *record) {
  uint32_t count;
  memcpy(&count, (const char *)record + list->count, WORD);
  return count * list->item_size;
}
static inline Buffer *buffer_of_list(const List *list, const void *record) {
  return (Buffer *)(void *)((char *)record + list->buffer);
}

/* Orders floats, with NaNs outside the infinities, and counts below 2^31, so one comparison tests either. */
static inline int32_t rank_of(uint32_t word) {
  int32_t magnitude = (int32_t)(word & INT32_MAX);
  return word >> 31 ? -1 - magnitude : magnitude;
}

#endif
