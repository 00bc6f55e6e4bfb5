/* The life of a slot, for every kind of thing. */
#include "world.h"

enum { MOST_BUFFERS = 6 };

static const struct {
  const char *name;
  size_t size;
  size_t buffers[MOST_BUFFERS]; /* the offsets of those that an item owns; none lies at 0 */
} kinds[STEER_KINDS] = {{"mover", sizeof(Mover), {0}},
                        {"group", sizeof(Group), {offsetof(Group, members), offsetof(Group, marches.buffer)}},
                        {"obstacle", sizeof(Outline), {offsetof(Outline, points)}},
                        {"path", sizeof(Outline), {offsetof(Outline, points)}},
                        {"flow field", sizeof(Field), {offsetof(Field, goals)}},
                        {"tile map",
                         sizeof(TileMap),
                         {offsetof(TileMap, kinds), offsetof(TileMap, tiles), offsetof(TileMap, order),
                          offsetof(TileMap, packed), offsetof(TileMap, uses), offsetof(TileMap, solid)}},
                        {"link", sizeof(Link), {0}}};

size_t st_item_size(steer_kind kind) { return kinds[kind].size; }

steer_status st_removed(steer_world *world, steer_kind kind) {
  return st_fail(world, STEER_REMOVED, "the %s was removed; check 'alive' first", kinds[kind].name);
}

steer_status st_reserve_things(steer_world *world, steer_kind kind, uint32_t more, uint32_t *slots) {
  Pool *pool = &world->pools[kind];
  uint64_t used = st_pool_size_after(pool, more);
  if (used > STEER_MAX_MOVERS)
    return st_fail(world, STEER_INVALID, "a world holds at most %d %ss", STEER_MAX_MOVERS, kinds[kind].name);
  if (slots) *slots = (uint32_t)used;
  TRY(st_reserve(world, &pool->slots, (size_t)used * sizeof(Slot)));
  return st_reserve(world, &pool->items, (size_t)used * kinds[kind].size);
}

uint32_t st_take_slot(steer_world *world, steer_kind kind) {
  world->revision++;
  return st_pool_take(&world->pools[kind], kinds[kind].size, world->timeline);
}

void st_release_item(steer_world *world, steer_kind kind, void *item) {
  for (int i = 0; i < MOST_BUFFERS && kinds[kind].buffers[i]; i++)
    st_release(world, (Buffer *)(void *)((char *)item + kinds[kind].buffers[i]));
}

void st_free_slot(steer_world *world, steer_kind kind, uint32_t slot) {
  world->revision++;
  st_release_item(world, kind, item_in(&world->pools[kind], kind, slot));
  st_pool_free(&world->pools[kind], kinds[kind].size, slot);
}

void st_release_things(steer_world *world, steer_kind kind, Pool *pool) {
  for (uint32_t slot = 0; kind != STEER_MOVER && slot < pool->used; slot++)
    st_release_item(world, kind, item_in(pool, kind, slot));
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

steer_status st_everyone(steer_world *world, Slots *everyone) {
  const Pool *pool = &world->pools[STEER_MOVER];
  Buffer *list = &world->scratch[SCRATCH_EVERYONE];
  if (!world->listed) {
    TRY(st_reserve(world, list, pool->alive * sizeof(uint32_t)));
    for (uint32_t slot = 0; slot < pool->used; slot++)
      if (pool_alive(pool, slot)) ((uint32_t *)list->data)[world->listed++] = slot;
  }
  *everyone = (Slots){list->data, world->listed};
  return STEER_OK;
}

Slots st_members_or_none(const steer_world *world, steer_group group) {
  uint32_t slot = pool_slot(&world->pools[STEER_GROUP], group.id);
  return slot == NO_SLOT ? (Slots){0} : members_of(group_at(world, slot));
}

steer_status st_find_members(steer_world *world, steer_group group, Slots *members) {
  uint32_t slot;
  TRY(find_slot(world, STEER_GROUP, group.id, &slot));
  *members = members_of(group_at(world, slot));
  return STEER_OK;
}
