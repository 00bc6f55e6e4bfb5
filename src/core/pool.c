#include "world.h"

static const char *const kind_names[STEER_KINDS] = {"mover", "group", "obstacle", "path", "flow field"};

size_t st_item_size(steer_kind kind) {
  static const size_t sizes[STEER_KINDS] = {sizeof(Mover), sizeof(Group), sizeof(Outline), sizeof(Outline),
                                            sizeof(Field)};
  return sizes[kind];
}

steer_status st_removed(steer_world *world, steer_kind kind) {
  return st_fail(world, STEER_REMOVED, "the %s was removed; check 'alive' first", kind_names[kind]);
}

steer_status st_pool_reserve(steer_world *world, steer_kind kind, uint32_t more, uint32_t *slots) {
  Pool *pool = &world->pools[kind];
  uint32_t reused = 0;
  for (uint32_t next = pool->free; next && reused < more; next = pool_slots(pool)[next - 1].link) reused++;
  if (more - reused > STEER_MAX_MOVERS - pool->used)
    return st_fail(world, STEER_INVALID, "a world holds at most %d %ss", STEER_MAX_MOVERS, kind_names[kind]);
  uint32_t used = pool->used + more - reused;
  if (slots) *slots = used;
  TRY(st_reserve(world, &pool->slots, used * sizeof(Slot)));
  return st_reserve(world, &pool->items, used * st_item_size(kind));
}

static void clear_item(Pool *pool, steer_kind kind, uint32_t slot) {
  memset((char *)pool->items.data + slot * st_item_size(kind), 0, st_item_size(kind));
}

uint32_t st_pool_take(steer_world *world, steer_kind kind) {
  Pool *pool = &world->pools[kind];
  Slot *slots = pool_slots(pool);
  uint32_t slot;
  if (pool->free) {
    slot = pool->free - 1;
    pool->free = slots[slot].link;
  } else {
    slot = pool->used++;
    slots[slot].generation = 0;
    clear_item(pool, kind, slot);
  }
  slots[slot] = (Slot){slots[slot].generation + 1, world->timeline};
  pool->alive++;
  world->revision++;
  return slot;
}

void st_pool_free(steer_world *world, steer_kind kind, uint32_t slot) {
  Pool *pool = &world->pools[kind];
  Slot *entry = &pool_slots(pool)[slot];
  clear_item(pool, kind, slot);
  pool->alive--;
  world->revision++;
  *entry = (Slot){entry->generation + 1, 0};
  if (entry->generation == LAST_GENERATION) return; /* retired, so that its ids never come round again */
  entry->link = pool->free;
  pool->free = slot + 1;
}

void st_pool_release(steer_world *world, steer_kind kind, Pool *pool) {
  static const size_t lists[STEER_KINDS] = {0, offsetof(Group, members), offsetof(Outline, points),
                                            offsetof(Outline, points), offsetof(Field, map)};
  for (uint32_t slot = 0; kind != STEER_MOVER && slot < pool->used; slot++)
    st_release(world, (Buffer *)(void *)((char *)pool->items.data + slot * st_item_size(kind) + lists[kind]));
  st_release(world, &pool->slots);
  st_release(world, &pool->items);
}

bool steer_world_has(const steer_world *world, steer_kind kind, uint64_t id) {
  return kind < STEER_KINDS && pool_slot(&world->pools[kind], id) != NO_SLOT;
}

uint64_t steer_world_find(const steer_world *world, steer_kind kind, uint64_t number) {
  if (kind >= STEER_KINDS) return 0;
  const Pool *pool = &world->pools[kind];
  uint32_t slot = STEER_ID_INDEX(number) - 1;
  if (slot >= pool->used || !pool_alive(pool, slot)) return 0;
  uint64_t id = pool_id(pool, slot);
  return STEER_ID_NUMBER(id) == number ? id : 0;
}

uint64_t steer_world_next(const steer_world *world, steer_kind kind, uint64_t after) {
  if (kind >= STEER_KINDS) return 0;
  const Pool *pool = &world->pools[kind];
  for (uint32_t slot = STEER_ID_INDEX(after); slot < pool->used; slot++)
    if (pool_alive(pool, slot)) return pool_id(pool, slot);
  return 0;
}
