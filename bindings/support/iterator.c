/* Iterators walk a list of the ids that were there at the start, so the loop may add and remove freely.
 * Lists of movers are kept until something is created or removed. */
#include "binding.h"

typedef struct IdList {
  const Type *type;
  uint64_t revision;
  uint32_t count;
  TypeId of;
  uint64_t ids[];
} IdList;

enum { OWNER = 2, LIST, HANDLES /* the latest of each slot */, PLACE };

static int next_alive(lua_State *L) {
  const World *world = ((const Handle *)lua_touserdata(L, lua_upvalueindex(OWNER)))->world;
  const IdList *id_list = lua_touserdata(L, lua_upvalueindex(LIST));
  uint32_t *place = lua_touserdata(L, lua_upvalueindex(PLACE));
  while (*place < id_list->count) {
    uint64_t id = id_list->ids[(*place)++];
    if (!steer_world_has(core_of(L, world), (steer_kind)id_list->of, id)) continue;
    lua_rawgeti(L, lua_upvalueindex(HANDLES), (int)STEER_ID_INDEX(id));
    const Handle *latest = lua_touserdata(L, -1);
    if (!latest || latest->id != id) sl_push_handle(L, lua_upvalueindex(OWNER), id_list->of, id);
    return 1;
  }
  lua_pushnil(L);
  return 1;
}

static void push_id_list(lua_State *L, const World *world, TypeId type, steer_group group) {
  for (;; lua_pop(L, 1)) {
    steer_stats stats = steer_world_stats(core_of(L, world));
    uint32_t count = group.id ? steer_group_count(world->core, group) : stats.counts[type];
    IdList *id_list = new_userdata(L, sizeof(IdList) + count * sizeof(uint64_t), 0);
    if (steer_world_stats(core_of(L, world)).revision != stats.revision) continue;
    *id_list = (IdList){&sl_types[ID_LIST], stats.revision, count, type};
    for (uint32_t i = 0; i < count; i++)
      id_list->ids[i] = group.id
                            ? steer_group_member(world->core, group, i).id
                            : steer_world_next(world->core, (steer_kind)type, i ? id_list->ids[i - 1] : 0);
    return;
  }
}

int sl_push_iterator(lua_State *L, TypeId type, steer_group group) {
  const World *world = ((const Handle *)lua_touserdata(L, 1))->world;
  int key = group.id ? STEER_KINDS + (int)STEER_ID_INDEX(group.id) : (int)type + 1;
  lua_settop(L, 1);
  get_user_table(L, 1);
  lua_rawgeti(L, 2, HOME_ID_LISTS);
  lua_pushvalue(L, VEC_METATABLE);
  lua_pushvalue(L, 1);
  lua_rawgeti(L, 3, key);
  const IdList *kept = lua_touserdata(L, -1);
  if (!kept || kept->revision != steer_world_stats(core_of(L, world)).revision) {
    lua_pop(L, 1);
    push_id_list(L, world, type, group);
    lua_pushvalue(L, -1);
    lua_rawseti(L, 3, key);
  }
  lua_rawgeti(L, 2, HOME_HANDLES + (int)type);
  *(uint32_t *)new_userdata(L, sizeof(uint32_t), 0) = 0;
  lua_pushcclosure(L, next_alive, PLACE);
  return 1;
}
