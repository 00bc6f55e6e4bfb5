/* Slots with generations, behind every kind of id.
 *
 * An id is 24 bits of slot + 1, 24 of generation and 16 of timeline. The timeline changes with each
 * restore and is no part of the state: it keeps the id of a thing that was undone from naming the one
 * that the replay puts in its place. */
#ifndef STEER_POOL_H
#define STEER_POOL_H

#include "memory.h"

#define NO_SLOT UINT32_MAX
#define LAST_GENERATION 0xFFFFFEU

typedef struct Slot {
  uint32_t generation; /* odd while alive */
  uint32_t link;       /* alive: the timeline; free: the next free slot + 1, or 0 */
} Slot;

typedef struct Pool {
  Buffer slots, items;
  uint32_t used, alive;
  uint32_t free; /* the first free slot + 1, or 0 */
} Pool;

static inline Slot *pool_slots(const Pool *pool) { return pool->slots.data; }
static inline bool pool_alive(const Pool *pool, uint32_t slot) {
  return pool_slots(pool)[slot].generation & 1U;
}
/* The same for any number. */
static inline bool pool_holds(const Pool *pool, uint32_t slot) {
  return slot < pool->used && pool_alive(pool, slot);
}

static inline uint64_t pool_id(const Pool *pool, uint32_t slot) {
  Slot entry = pool_slots(pool)[slot];
  return (uint64_t)entry.link << 48 | (uint64_t)entry.generation << 24 | (slot + 1);
}

/* The slot of a living thing, or NO_SLOT. */
static inline uint32_t pool_slot(const Pool *pool, uint64_t id) {
  uint32_t slot = STEER_ID_INDEX(id) - 1;
  return pool_holds(pool, slot) && pool_id(pool, slot) == id ? slot : NO_SLOT;
}

/* How many slots are in use once `more` have been taken. */
uint64_t st_pool_size_after(const Pool *pool, uint32_t more);
/* There must be room for it. Its item is all zeros. */
uint32_t st_pool_take(Pool *pool, size_t item_size, uint32_t timeline);
void st_pool_free(Pool *pool, size_t item_size, uint32_t slot);

#endif
