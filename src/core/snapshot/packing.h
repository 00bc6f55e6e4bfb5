/* Movers that were made together agree in most of their words. So a snapshot holds their records in runs,
 * word by word, and a word that the whole run shares is written once. */
#ifndef STEER_PACKING_H
#define STEER_PACKING_H

#include "format.h"

enum { RUN = 64, WORD = 4, MOST_WORDS = sizeof(Mind) / WORD };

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
static inline uint32_t varying_words(const Run *run, const char *records, size_t size) {
  uint64_t first[MOST_WORDS / 2], pairs[MOST_WORDS / 2] = {0};
  uint32_t differences[MOST_WORDS], varying = 0;
  memcpy(first, records + run->slots[0] * size, size);
  for (uint32_t i = 1; i < run->count; i++)
    for (size_t k = 0; k < size / sizeof *pairs; k++) {
      uint64_t pair;
      memcpy(&pair, records + run->slots[i] * size + k * sizeof pair, sizeof pair);
      pairs[k] |= pair ^ first[k];
    }
  memcpy(differences, pairs, size);
  for (size_t word = 0; word < size / WORD; word++) varying |= (uint32_t)(differences[word] != 0) << word;
  return varying;
}

/* Writes at most 1 + RUN * MOST_WORDS of the machine's words, and returns their size in bytes. */
static inline size_t pack(const Run *run, const void *records, size_t size, uint32_t *packed) {
  uint32_t varying = varying_words(run, records, size), *next = packed;
  *next++ = varying;
  for (size_t word = 0; word < size / WORD; word++) {
    const char *column = (const char *)records + word * WORD;
    uint32_t count = varying >> word & 1U ? run->count : 1;
    for (uint32_t i = 0; i < count; i++) memcpy(next++, column + run->slots[i] * size, WORD);
  }
  return (size_t)(next - packed) * WORD;
}

/* Where each word of some packed records lies. */
typedef struct Columns {
  uint32_t count, varying;
  const char *at[MOST_WORDS];
} Columns;

static inline uint32_t height_of(const Columns *columns, size_t word) {
  return columns->varying >> word & 1U ? columns->count : 1;
}

static inline uint32_t word_at(const char *column, size_t index) {
  uint32_t word;
  copy_words(&word, column + index * WORD, WORD);
  return word;
}

/* The word at a byte offset in one of the records. */
static inline uint32_t word_of(const Columns *columns, size_t offset, uint32_t index) {
  return word_at(columns->at[offset / WORD], columns->varying >> offset / WORD & 1U ? index : 0);
}

/* Lays the columns out from `words`, and returns where they end. */
static inline const char *lay_columns(Columns *columns, const char *words, size_t size) {
  for (size_t word = 0; word < size / WORD; word++) {
    columns->at[word] = words;
    words += (size_t)height_of(columns, word) * WORD;
  }
  return words;
}

static inline const char *find_columns(Columns *columns, const char *packed, uint32_t count, size_t size) {
  columns->count = count, columns->varying = word_at(packed, 0);
  return lay_columns(columns, packed + WORD, size);
}

/* Returns the end of what it read. */
static inline const char *unpack(const Run *run, const char *packed, void *records, size_t size) {
  Columns columns;
  uint32_t first[MOST_WORDS];
  packed = find_columns(&columns, packed, run->count, size);
  for (size_t word = 0; word < size / WORD; word++) first[word] = word_at(columns.at[word], 0);
  for (uint32_t i = 0; i < columns.count; i++) memcpy((char *)records + run->slots[i] * size, first, size);
  for (size_t word = 0; word < size / WORD; word++)
    for (size_t i = 1, height = height_of(&columns, word); i < height; i++)
      copy_words((char *)records + run->slots[i] * size + word * WORD, columns.at[word] + i * WORD, WORD);
  return packed;
}

#endif
