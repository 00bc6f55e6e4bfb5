/* Movers that were made together agree in most of their words. So a snapshot holds their records in runs,
 * word by word, and a word that the whole run shares is written once. */
#ifndef STEER_PACKING_H
#define STEER_PACKING_H

#include "format.h"

enum { RUN = 64, MOST_WORDS = 40 /* in a packed record, whose size must be a multiple of two words */ };
_Static_assert(sizeof(SteeringState) <= MOST_WORDS * WORD && sizeof(SteeringState) % (2 * WORD) == 0,
               "a record must fit the packing");

/* A run begins with a bit for each column that varies: one word, or two for more than 32 columns. */
static inline size_t mask_size(uint32_t width) { return width > 32 ? 2 * WORD : WORD; }

/* The slots of some living movers. */
typedef struct Run {
  uint32_t count, slots[RUN];
} Run;

/* Moves on from a run, which starts as all zeros; false after the last. */
static inline bool next_run(const Pool *movers, Run *run) {
  uint32_t slot = run->count ? run->slots[run->count - 1] + 1 : 0, count = 0;
  for (const uint32_t used = movers->used; slot < used && count < RUN; slot++) {
    run->slots[count] = slot;
    count += pool_alive(movers, slot);
  }
  run->count = count;
  return count > 0;
}

/* A bit for each word in which the run's records differ. */
static inline uint64_t varying_words(const Run *run, const char *records, size_t size) {
  uint64_t first[MOST_WORDS / 2], pairs[MOST_WORDS / 2] = {0};
  uint32_t differences[MOST_WORDS];
  uint64_t varying = 0;
  memcpy(first, records + run->slots[0] * size, size);
  for (uint32_t i = 1; i < run->count; i++)
    for (size_t k = 0; k < size / sizeof *pairs; k++) {
      uint64_t pair;
      memcpy(&pair, records + run->slots[i] * size + k * sizeof pair, sizeof pair);
      pairs[k] |= pair ^ first[k];
    }
  memcpy(differences, pairs, size);
  for (size_t word = 0; word < size / WORD; word++) varying |= (uint64_t)(differences[word] != 0) << word;
  return varying;
}

/* Writes at most 2 + RUN * MOST_WORDS of the machine's words, and returns their size in bytes. `size` is the
 * schema's, as a constant. */
INLINE size_t pack(const Run *run, const void *records, const Schema *schema, size_t size, uint32_t *packed) {
  const uint64_t varying = varying_words(run, records, size);
  uint32_t *next = packed + mask_size(schema->width) / WORD;
  packed[0] = packed[1] = 0;
  for (uint32_t k = 0; k < schema->width; k++) {
    size_t offset = schema->columns[k].offset;
    uint32_t varies = varying >> offset / WORD & 1U, count = varies ? run->count : 1;
    packed[k / 32] |= varies << k % 32;
    for (uint32_t i = 0; i < count; i++)
      memcpy(next++, (const char *)records + offset + run->slots[i] * size, WORD);
  }
  return (size_t)(next - packed) * WORD;
}

/* Where each word of some packed records lies, by its place in memory. */
typedef struct Columns {
  uint32_t count;
  uint64_t varying;
  const char *at[MOST_WORDS];
  char fallbacks[MOST_WORDS][WORD]; /* for the columns that the snapshot lacks */
} Columns;

static inline uint32_t height_of(const Columns *columns, size_t word) {
  return columns->varying >> word & 1U ? columns->count : 1;
}

static inline uint32_t word_at(const char *column, size_t index) {
  uint32_t word;
  copy_words(&word, column + index * WORD, WORD);
  return word;
}

static inline uint64_t mask_at(const char *run, uint32_t width) {
  return joined_words(word_at(run, 0), width > 32 ? word_at(run, 1) : 0);
}

/* The word at a byte offset in one of the records. */
static inline uint32_t word_of(const Columns *columns, size_t offset, uint32_t index) {
  return word_at(columns->at[offset / WORD], columns->varying >> offset / WORD & 1U ? index : 0);
}

/* Lays out `width` columns from `words`, where `varying` has a bit for each. Returns their size in bytes. */
static inline size_t lay_columns(Columns *columns, const Schema *schema, uint32_t width, const char *words,
                                 uint32_t count, uint64_t varying) {
  size_t size = 0;
  columns->count = count, columns->varying = 0;
  for (uint32_t k = 0; k < width; k++) {
    size_t word = schema->columns[k].offset / WORD;
    columns->varying |= (varying >> k & 1U) << word;
    columns->at[word] = words + size;
    size += (size_t)height_of(columns, word) * WORD;
  }
  for (uint32_t k = width; k < schema->width; k++) {
    copy_words(columns->fallbacks[k], &schema->columns[k].fallback, WORD);
    columns->at[schema->columns[k].offset / WORD] = columns->fallbacks[k];
  }
  return size;
}

/* Returns the end of what it read, which must have been checked. */
INLINE const char *unpack(const Run *run, const char *packed, const Schema *schema, uint32_t width,
                          void *records, size_t size) {
  Columns columns = {0};
  uint32_t first[MOST_WORDS];
  /* Every word has a column, which an analyzer cannot see from here. */
  for (size_t word = 0; word < size / WORD; word++) columns.at[word] = packed;
  packed += mask_size(width) + lay_columns(&columns, schema, width, packed + mask_size(width), run->count,
                                           mask_at(packed, width));
  for (size_t word = 0; word < size / WORD; word++) first[word] = word_at(columns.at[word], 0);
  for (uint32_t i = 0; i < columns.count; i++) memcpy((char *)records + run->slots[i] * size, first, size);
  for (size_t word = 0; word < size / WORD; word++)
    for (size_t i = 1, height = height_of(&columns, word); i < height; i++)
      copy_words((char *)records + run->slots[i] * size + word * WORD, columns.at[word] + i * WORD, WORD);
  return packed;
}

#endif
