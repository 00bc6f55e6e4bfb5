/* A saved game's header and checksum, and the step that makes a load final. */
#include "saved_game.h"

#include "crc32.h"

#include <stdio.h>
#include <stdlib.h>

static const char magic[8] = {'S', 'T', 'E', 'E', 'R', 'S', 'A', 'V'};

enum {
  VERSION = 1,
  VERSION_AT = 8,
  SIZE_AT = 12,
  SNAPSHOT_SIZE_AT = 20,
  HEADER_SIZE = 28,
  CHECKSUM_SIZE = 4
};

void sl_refuse_game(lua_State *L, const char *why) {
  lua_pushstring(L, why);
  lua_error(L);
  abort(); /* lua_error does not return */
}

static Span string_at(lua_State *L, int index) {
  Span span;
  span.bytes = (const unsigned char *)luaL_checklstring(L, index, &span.size);
  return span;
}

/* world, its snapshot, state, notes, names by class; returns the bytes, or nil and what cannot be saved */
static int write_game(lua_State *L) {
  enum { SNAPSHOT = 2, STATE, NOTES, CLASS_NAMES };
  Span parts[1 + TABLE_PARTS] = {string_at(L, SNAPSHOT)};
  self_as(L, WORLD);
  for (int index = STATE; index <= CLASS_NAMES; index++) luaL_checktype(L, index, LUA_TTABLE);
  if (!sl_write_tables(L, (Saving){1, STATE, CLASS_NAMES}, parts + 1)) {
    lua_pushnil(L);
    lua_insert(L, -2);
    return 2;
  }
  size_t size = HEADER_SIZE + CHECKSUM_SIZE;
  for (int i = 0; i <= TABLE_PARTS; i++) size += parts[i].size;
  unsigned char *bytes = new_userdata(L, size, 0);
  memcpy(bytes, magic, sizeof magic);
  set_little_endian(bytes + VERSION_AT, 4, VERSION);
  set_little_endian(bytes + SIZE_AT, 8, size);
  set_little_endian(bytes + SNAPSHOT_SIZE_AT, 8, parts[0].size);
  unsigned char *end = bytes + HEADER_SIZE;
  for (int i = 0; i <= TABLE_PARTS; end += parts[i++].size) memcpy(end, parts[i].bytes, parts[i].size);
  set_little_endian(end, CHECKSUM_SIZE, sl_crc32(bytes, size - CHECKSUM_SIZE));
  lua_pushlstring(L, (const char *)bytes, size);
  return 1;
}

static void check_whole(lua_State *L, Span game) {
  char why[160];
  if (!game.size) sl_refuse_game(L, "the saved game is empty");
  if (game.size >= sizeof magic && memcmp(game.bytes, "STEERSNP", sizeof magic) == 0)
    sl_refuse_game(L, "this is a world's snapshot, not a saved game; open it with world:restore");
  if (memcmp(game.bytes, magic, game.size < sizeof magic ? game.size : sizeof magic) != 0)
    sl_refuse_game(L, "this is not a saved game");
  if (game.size < HEADER_SIZE + CHECKSUM_SIZE) sl_refuse_game(L, "the saved game is cut short");
  uint64_t version = little_endian(game.bytes + VERSION_AT, 4), size = little_endian(game.bytes + SIZE_AT, 8);
  if (version > VERSION) {
    (void)snprintf(why, sizeof why,
                   "the saved game has version %u, from a newer Steer; this one reads up to %d",
                   (unsigned)version, VERSION);
    sl_refuse_game(L, why);
  }
  if (size != game.size) {
    (void)snprintf(why, sizeof why,
                   "the saved game is %s: it has %.0f bytes, not %.0f (files need binary mode)",
                   game.size < size ? "cut short" : "damaged", (double)game.size, (double)size);
    sl_refuse_game(L, why);
  }
  size_t checked = game.size - CHECKSUM_SIZE;
  if (sl_crc32(game.bytes, checked) != little_endian(game.bytes + checked, CHECKSUM_SIZE))
    sl_refuse_game(L, "the saved game is damaged: its checksum is wrong");
  if (!version || little_endian(game.bytes + SNAPSHOT_SIZE_AT, 8) > checked - HEADER_SIZE)
    sl_refuse_game(L, "the saved game is damaged: its header is not valid");
}

/* world, handles as keys. The world holds the living ones from now on, so that they stay in weak tables. */
static int hold_handles(lua_State *L) {
  for (lua_pushnil(L); lua_next(L, 2); lua_settop(L, 3)) {
    const Handle *handle = lua_touserdata(L, 3);
    if (sl_alive(handle)) sl_push_handle(L, 1, sl_type_of(L, 3), handle->id);
  }
  return 0;
}

/* world, bytes, classes by name; restores the world, and returns state and the notes. An error changes
 * nothing.
 */
static int read_game(lua_State *L) {
  enum { BYTES = 2, CLASSES, TABLES, METATABLES, HANDLES };
  const World *world = self_as(L, WORLD);
  Span game = string_at(L, BYTES);
  luaL_checktype(L, CLASSES, LUA_TTABLE);
  check_whole(L, game);
  Span snapshot = {game.bytes + HEADER_SIZE, (size_t)little_endian(game.bytes + SNAPSHOT_SIZE_AT, 8)};
  Span tables = {snapshot.bytes + snapshot.size, game.size - HEADER_SIZE - snapshot.size - CHECKSUM_SIZE};
  lua_settop(L, CLASSES);
  while (lua_gettop(L) < HANDLES) lua_newtable(L);
  sl_read_tables(L, (Loading){1, CLASSES, TABLES, METATABLES, HANDLES}, tables);
  lua_pushcfunction(L, hold_handles);
  if (steer_world_restore(core_of(L, world), snapshot.bytes, snapshot.size) != STEER_OK)
    sl_refuse_game(L, steer_world_error(world->core));

  /* Nothing fails from here on. Metatables come only now, so that no finalizer sees a table of a failed load.
   */
  lua_pushvalue(L, 1);
  lua_pushvalue(L, HANDLES);
  (void)lua_pcall(L, 2, 0, 0);
  for (lua_pushnil(L); lua_next(L, METATABLES);) lua_setmetatable(L, -2);
  for (int root = 1; root <= ROOTS; root++) lua_rawgeti(L, TABLES, root);
  return ROOTS;
}

static int checksum(lua_State *L) {
  Span text = string_at(L, 1);
  push_whole(L, sl_crc32(text.bytes, text.size));
  return 1;
}

const luaL_Reg sl_saved_game_functions[] = {
    {"write_game", write_game}, {"read_game", read_game}, {"checksum", checksum}, {NULL, NULL}};
