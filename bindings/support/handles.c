/* One Lua value for each id. The latest handle of each slot is kept; an earlier one stays findable for
 * as long as the script holds it, since a restore can bring its id back to life. */
#include "binding.h"

#include <stdio.h>

static TypeId type_of(const Handle *handle) { return (TypeId)(handle->type - sl_types); }

bool sl_alive(const Handle *handle) {
  return handle->world->core && steer_world_has(handle->world->core, (steer_kind)type_of(handle), handle->id);
}

static void push_retired_key(lua_State *L, uint64_t id) {
#if LUA_VERSION_NUM >= 503
  lua_pushinteger(L, (lua_Integer)id);
#else
  /* A double holds all but the generation's top bits. */
  lua_pushnumber(L, (lua_Number)((id >> 48) << 37 | (id >> 25 & 0x3FFFU) << 23 | STEER_ID_INDEX(id)));
#endif
}

static void push_retired(lua_State *L, int home, TypeId type) {
  lua_rawgeti(L, home, HOME_RETIRED);
  lua_rawgeti(L, -1, (int)type + 1);
  lua_remove(L, -2);
}

/* Keeps the handle at `index` findable for as long as the script holds it. */
static void retire(lua_State *L, int home, int index) {
  const Handle *handle = lua_touserdata(L, index);
  push_retired(L, home, type_of(handle));
  push_retired_key(L, handle->id);
  lua_pushvalue(L, index);
  lua_rawset(L, -3);
  lua_pop(L, 1);
}

/* Makes the handle on top the latest of its slot. */
static void file_handle(lua_State *L, int home) {
  int top = lua_gettop(L), latest = top + 1, earlier = top + 2;
  const Handle *handle = lua_touserdata(L, top);
  lua_rawgeti(L, home, HOME_HANDLES + (int)type_of(handle));
  lua_rawgeti(L, latest, (int)STEER_ID_INDEX(handle->id));
  if (!lua_isnil(L, earlier)) retire(L, home, earlier);
  lua_pushvalue(L, top);
  lua_rawseti(L, latest, (int)STEER_ID_INDEX(handle->id));
  lua_settop(L, top);
}

static void file_newborn(lua_State *L, int home, World *world) {
  if (!world->newborn) return;
  lua_rawgeti(L, home, HOME_NEWBORN);
  file_handle(L, home);
  lua_pop(L, 1);
  world->newborn = false;
}

static Handle *push_blank(lua_State *L, int home, World *world, TypeId type) {
  Handle *handle = new_userdata(L, sizeof(Handle) > sizeof(Vec) ? sizeof(Handle) : sizeof(Vec), 1);
  *handle = (Handle){&sl_types[type], world, 0};
  sl_set_metatable(L, type);
  lua_pushvalue(L, home);
  set_user_table(L, -2);
  file_newborn(L, home, world);
  return handle;
}

static bool top_has_id(lua_State *L, uint64_t id) {
  const Handle *handle = lua_touserdata(L, -1);
  return handle && handle->id == id;
}

static bool push_if_latest(lua_State *L, int home, TypeId type, uint64_t id) {
  lua_rawgeti(L, home, HOME_HANDLES + (int)type);
  lua_rawgeti(L, -1, (int)STEER_ID_INDEX(id));
  return top_has_id(L, id);
}

static bool push_if_retired(lua_State *L, int home, TypeId type, uint64_t id) {
  push_retired(L, home, type);
  push_retired_key(L, id);
  lua_rawget(L, -2);
  return top_has_id(L, id);
}

static bool push_known(lua_State *L, int home, TypeId type, uint64_t id) {
  if (push_if_latest(L, home, type, id)) return true;
  if (!push_if_retired(L, home, type, id)) return false;
  file_handle(L, home);
  return true;
}

void sl_push_handle(lua_State *L, int owner, TypeId type, uint64_t id) {
  if (!id) {
    lua_pushnil(L);
    return;
  }
  World *world = ((Handle *)lua_touserdata(L, owner))->world;
  get_user_table(L, owner);
  int home = lua_gettop(L);
  file_newborn(L, home, world);
  if (!push_known(L, home, type, id)) {
    lua_settop(L, home);
    push_blank(L, home, world, type)->id = id;
    /* A finalizer may have made one meanwhile. */
    if (!push_known(L, home, type, id)) {
      lua_settop(L, home + 1);
      file_handle(L, home);
    }
  }
  lua_replace(L, home);
  lua_settop(L, home);
}

void sl_push_known_handle(lua_State *L, int owner, TypeId type, uint64_t id) {
  World *world = ((Handle *)lua_touserdata(L, owner))->world;
  get_user_table(L, owner);
  int home = lua_gettop(L);
  file_newborn(L, home, world);
  if (!push_if_latest(L, home, type, id) && !push_if_retired(L, home, type, id)) lua_pushnil(L);
  lua_replace(L, home);
  lua_settop(L, home);
}

void sl_push_awaited_handle(lua_State *L, int owner, TypeId type, uint64_t id) {
  int home = lua_gettop(L) + 1, blank = home + 1;
  /* It is made before the search, since a finalizer may make one meanwhile. */
  sl_begin_birth(L, owner, type)->id = id;
  sl_push_known_handle(L, owner, type, id);
  if (lua_isnil(L, -1)) {
    lua_settop(L, blank);
    retire(L, home, blank);
  }
  lua_replace(L, home);
  lua_settop(L, home);
}

void sl_push_ghost(lua_State *L, int owner, TypeId type, uint64_t id) {
  sl_begin_birth(L, owner, type)->id = id & ~LIVING_BIT;
  lua_remove(L, -2);
}

Handle *sl_begin_birth(lua_State *L, int owner, TypeId type) {
  get_user_table(L, owner);
  return push_blank(L, lua_gettop(L), ((Handle *)lua_touserdata(L, owner))->world, type);
}

/* Filing could fail for want of memory, so it is left to the next call that needs it. */
int sl_end_birth(lua_State *L, uint64_t id) {
  Handle *handle = lua_touserdata(L, -1);
  handle->id = id;
  handle->world->newborn = true;
  lua_pushvalue(L, -1);
  lua_rawseti(L, -3, HOME_NEWBORN);
  return 1;
}

static uint64_t shown_id(const Handle *handle) { return STEER_ID_NUMBER(handle->id) | LIVING_BIT; }

int sl_handle_tostring(lua_State *L) {
  TypeId type = sl_type_of(L, 1);
  const Handle *handle = self_as(L, type < WORLD ? type : MOVER);
  char text[64];
  (void)snprintf(text, sizeof text, "%s %.0f%s", handle->type->name, (double)shown_id(handle),
                 sl_alive(handle) ? "" : " (removed)");
  lua_pushstring(L, text);
  return 1;
}

int sl_get_identity(lua_State *L, void *handle, int field) {
  if (field)
    lua_pushboolean(L, sl_alive(handle));
  else
    push_whole(L, shown_id(handle));
  return 1;
}
