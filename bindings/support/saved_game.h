/* What writing and reading a saved game share. docs/saving.md describes the format. */
#ifndef STEER_SAVED_GAME_H
#define STEER_SAVED_GAME_H

#include "binding.h"

/* Saved games hold these numbers: add only at the end, and with a new version. */
typedef enum Tag {
  TAG_NIL,
  TAG_FALSE,
  TAG_TRUE,
  TAG_INTEGER,
  TAG_FLOAT,
  TAG_STRING,
  TAG_TABLE,
  TAG_AGAIN,
  TAG_VEC,
  TAG_WORLD,
  TAG_LIVING,
  TAG_REMOVED,
  TAG_CLASS
} Tag;

/* The first tables are `state` and the notes. */
enum { ROOTS = 2 };

/* So that Lua 5.1, which indexes tables by int, can count keys and values together. */
enum { MOST_VALUES = 1 << 29 };

typedef struct Span {
  const unsigned char *bytes;
  size_t size;
} Span;

static inline uint64_t little_endian(const unsigned char *bytes, size_t size) {
  uint64_t value = 0;
  while (size--) value = value << 8 | bytes[size];
  return value;
}

static inline void set_little_endian(unsigned char *bytes, size_t size, uint64_t value) {
  for (size_t i = 0; i < size; i++) bytes[i] = (unsigned char)(value >> 8 * i);
}

/* Raises the message with no position, as `live:load` returns it. */
_Noreturn void sl_refuse_game(lua_State *L, const char *why);

/* Stack indices. The roots lie side by side. */
typedef struct Saving {
  int world, roots;
  int class_names; /* by class; the writer adds entries of its own */
} Saving;

enum { TABLE_PARTS = 3 };

/* Writes all that the roots lead to, in parts that last while what it pushes stays on the stack. False if
 * a value cannot be saved, which is then on top. */
bool sl_write_tables(lua_State *L, Saving saving, Span parts[TABLE_PARTS]);

/* Stack indices. */
typedef struct Loading {
  int world;
  int classes;    /* by name */
  int tables;     /* these three start empty; this one gets the tables in order */
  int metatables; /* by table, for the caller to set */
  int handles;    /* as keys */
} Loading;

/* Changes nothing that a script can see, and raises an error if the bytes are not valid. */
void sl_read_tables(lua_State *L, Loading loading, Span bytes);

#endif
