/* Bytes to tables. It trusts none of them, and makes nothing that the bytes left could not fill. */
#include "saved_game.h"

typedef struct Reader {
  lua_State *L;
  Loading at;
  const unsigned char *next, *end;
  int shared; /* the strings, Vecs and handles so far, by number */
  int table_count, shared_count;
  bool has_rounded;
} Reader;

_Noreturn static void refuse(const Reader *reader) {
  sl_refuse_game(reader->L, "the saved game is damaged: its state is not valid");
}

static size_t bytes_left(const Reader *reader) { return (size_t)(reader->end - reader->next); }

static const unsigned char *take(Reader *reader, uint64_t size) {
  if (size > bytes_left(reader)) refuse(reader);
  reader->next += size;
  return reader->next - size;
}

static uint64_t take_count(Reader *reader) {
  uint64_t count = 0;
  for (int shift = 0;; shift += 7) {
    uint64_t byte = *take(reader, 1);
    if (shift == 63 && byte > 1) refuse(reader);
    count |= (byte & 127) << shift;
    if (byte < 128) return count;
  }
}

static int take_between(Reader *reader, int least, int most) {
  uint64_t count = take_count(reader);
  if (count < (uint64_t)least || count > (uint64_t)most) refuse(reader);
  return (int)count;
}

/* LuaJIT keeps its pointers in NaNs, so it gets only the plain one. */
static double take_float(Reader *reader) {
  uint64_t bits = little_endian(take(reader, 8), 8);
  double number;
  memcpy(&number, &bits, sizeof number);
  return isnan(number) ? (double)NAN : number;
}

static void push_integer(Reader *reader) {
  uint64_t count = take_count(reader);
  int64_t integer = count & 1U ? -(int64_t)(count >> 1) - 1 : (int64_t)(count >> 1);
#if LUA_VERSION_NUM >= 503
  if ((lua_Integer)integer == integer) {
    lua_pushinteger(reader->L, (lua_Integer)integer);
    return;
  }
#endif
  reader->has_rounded |= count > (uint64_t)1 << 54;
  lua_pushnumber(reader->L, (lua_Number)integer);
}

static void share(Reader *reader) {
  if (reader->shared_count == MOST_VALUES) refuse(reader);
  lua_pushvalue(reader->L, -1);
  lua_rawseti(reader->L, reader->shared, ++reader->shared_count);
}

static void push_string(Reader *reader) {
  uint64_t size = take_count(reader);
  lua_pushlstring(reader->L, (const char *)take(reader, size), (size_t)size);
  share(reader);
}

static void push_again(Reader *reader) {
  lua_rawgeti(reader->L, reader->shared, take_between(reader, 1, reader->shared_count));
}

static void push_vec(Reader *reader) {
  Vec *vec = sl_push_zero_vec(reader->L);
  vec->x = take_float(reader);
  vec->y = take_float(reader);
  if (!isfinite(vec->x) || !isfinite(vec->y)) refuse(reader);
  share(reader);
}

/* The handle that the game may still hold, unless another of this saved game has become that one. */
static void push_removed(const Reader *reader, TypeId type, uint64_t id) {
  lua_State *L = reader->L;
  sl_push_known_handle(L, reader->at.world, type, id);
  lua_pushvalue(L, -1);
  lua_rawget(L, reader->at.handles);
  bool is_free = !lua_isnil(L, -2) && lua_isnil(L, -1);
  lua_pop(L, is_free ? 1 : 2);
  if (!is_free) sl_push_ghost(L, reader->at.world, type, id);
}

static void push_handle(Reader *reader, bool is_alive) {
  lua_State *L = reader->L;
  TypeId type = (TypeId)take_between(reader, 0, STEER_KINDS - 1);
  uint64_t id = little_endian(take(reader, 8), 8);
  if (!STEER_ID_INDEX(id) || (is_alive && !(id & LIVING_BIT))) refuse(reader);
  if (is_alive)
    sl_push_awaited_handle(L, reader->at.world, type, id);
  else
    push_removed(reader, type, id);
  lua_pushvalue(L, -1);
  lua_pushboolean(L, true);
  lua_rawset(L, reader->at.handles);
  share(reader);
}

static void push_class(Reader *reader) {
  lua_State *L = reader->L;
  unsigned tag = *take(reader, 1);
  if (tag == TAG_STRING)
    push_string(reader);
  else if (tag == TAG_AGAIN)
    push_again(reader);
  else
    refuse(reader);
  if (lua_type(L, -1) != LUA_TSTRING) refuse(reader);
  lua_pushvalue(L, -1);
  lua_rawget(L, reader->at.classes);
  if (!lua_istable(L, -1))
    sl_refuse_game(L, lua_pushfstring(L, "the saved game has a class '%s', which scene.classes lacks",
                                      lua_tostring(L, -2)));
  lua_remove(L, -2);
}

static void push_value(Reader *reader) {
  lua_State *L = reader->L;
  unsigned tag = *take(reader, 1);
  switch (tag) {
  case TAG_NIL: lua_pushnil(L); break;
  case TAG_FALSE:
  case TAG_TRUE: lua_pushboolean(L, tag == TAG_TRUE); break;
  case TAG_INTEGER: push_integer(reader); break;
  case TAG_FLOAT: lua_pushnumber(L, take_float(reader)); break;
  case TAG_STRING: push_string(reader); break;
  case TAG_TABLE: lua_rawgeti(L, reader->at.tables, take_between(reader, 1, reader->table_count)); break;
  case TAG_AGAIN: push_again(reader); break;
  case TAG_VEC: push_vec(reader); break;
  case TAG_WORLD: lua_pushvalue(L, reader->at.world); break;
  case TAG_LIVING:
  case TAG_REMOVED: push_handle(reader, tag == TAG_LIVING); break;
  case TAG_CLASS: push_class(reader); break;
  default: refuse(reader);
  }
}

/* All come first, so that any value can name any of them. Each value that they are to hold takes a byte or
 * more. */
static void make_tables(Reader *reader) {
  uint64_t values = 0;
  for (int number = 1; number <= reader->table_count; number++) {
    int length = take_between(reader, 0, MOST_VALUES), pairs = take_between(reader, 0, MOST_VALUES);
    values += 1 + (uint64_t)length + 2 * (uint64_t)pairs;
    if (values > bytes_left(reader)) refuse(reader);
    lua_createtable(reader->L, length, pairs);
    lua_rawseti(reader->L, reader->at.tables, number);
  }
}

static void read_pair(Reader *reader, int table) {
  lua_State *L = reader->L;
  push_value(reader);
  if (lua_isnil(L, -1) || !lua_rawequal(L, -1, -1)) refuse(reader);
  lua_pushvalue(L, -1);
  lua_rawget(L, table);
  if (!lua_isnil(L, -1) && reader->has_rounded && lua_type(L, -2) == LUA_TNUMBER)
    sl_refuse_game(L, "the saved game has integer keys past 2^53, which this Lua cannot tell apart");
  if (!lua_isnil(L, -1)) refuse(reader);
  lua_pop(L, 1);
  push_value(reader);
  if (lua_isnil(L, -1)) refuse(reader);
  lua_rawset(L, table);
}

/* Pops the table that it fills. */
static void fill_table(Reader *reader, int length, int pairs) {
  lua_State *L = reader->L;
  int table = lua_gettop(L);
  lua_pushvalue(L, table);
  push_value(reader);
  if (lua_istable(L, -1))
    lua_rawset(L, reader->at.metatables);
  else if (!lua_isnil(L, -1))
    refuse(reader);
  for (int i = 1; i <= length; i++) {
    push_value(reader);
    lua_rawseti(L, table, i);
  }
  for (int i = 0; i < pairs; i++) read_pair(reader, table);
  lua_settop(L, table - 1);
}

void sl_read_tables(lua_State *L, Loading loading, Span bytes) {
  luaL_checkstack(L, 2 * LUA_MINSTACK, NULL);
  lua_newtable(L);
  Reader reader = {L, loading, bytes.bytes, bytes.bytes + bytes.size, .shared = lua_gettop(L)};
  reader.table_count = take_between(&reader, ROOTS, MOST_VALUES);
  Reader shapes = reader;
  make_tables(&reader);
  for (int number = 1; number <= reader.table_count; number++) {
    int length = (int)take_count(&shapes), pairs = (int)take_count(&shapes);
    lua_rawgeti(L, loading.tables, number);
    fill_table(&reader, length, pairs);
  }
  if (bytes_left(&reader)) refuse(&reader);
  lua_pop(L, 1);
}
