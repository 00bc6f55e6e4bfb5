/* Tables to bytes, breadth first, so that depth takes no stack. */
#include "saved_game.h"

#include <stdlib.h>

enum { LONGEST_COUNT = 10, SPARSEST = 64 };

/* Its memory is a userdata at `index`, which an error leaves to the collector. */
typedef struct Output {
  unsigned char *bytes;
  size_t size, room;
  int index;
} Output;

typedef struct Writer {
  lua_State *L;
  const World *world;
  int numbers; /* for each table and shared value so far, its number; for a class, its name */
  int queue;   /* the tables, by number */
  int pairs;   /* keys and values of the table at hand, in turn */
  int table_count, shared_count;
  Output shapes, contents, keys;
} Writer;

/* A key as it is sorted, since Lua's own order differs from run to run. */
typedef struct Key {
  int tag, place;
  uint64_t major, minor;
  const char *text; /* of a string, whose length is `minor` */
} Key;

static unsigned char *reserve(lua_State *L, Output *output, size_t more) {
  if (output->room - output->size < more) {
    if (more > SIZE_MAX / 4 || output->size > SIZE_MAX / 4) sl_refuse_game(L, "not enough memory");
    output->room = 2 * output->size + more + 256;
    unsigned char *bytes = new_userdata(L, output->room, 0);
    if (output->size) memcpy(bytes, output->bytes, output->size);
    output->bytes = bytes;
    lua_replace(L, output->index);
  }
  return output->bytes + output->size;
}

static void put_count(lua_State *L, Output *output, uint64_t count) {
  unsigned char *next = reserve(L, output, LONGEST_COUNT);
  for (; count > 127; count >>= 7) *next++ = (unsigned char)(count | 128);
  *next++ = (unsigned char)count;
  output->size = (size_t)(next - output->bytes);
}

static void put_fixed(Writer *writer, size_t size, uint64_t value) {
  set_little_endian(reserve(writer->L, &writer->contents, size), size, value);
  writer->contents.size += size;
}

static void put_tag(Writer *writer, Tag tag) { put_fixed(writer, 1, tag); }

static void put_counted(Writer *writer, Tag tag, uint64_t count) {
  put_tag(writer, tag);
  put_count(writer->L, &writer->contents, count);
}

/* Processors differ in the NaN that they make. */
static uint64_t bits_of(double number) {
  uint64_t bits = 0x7FF8000000000000U;
  if (!isnan(number)) memcpy(&bits, &number, sizeof bits);
  return bits;
}

/* A Lua that has no integers gives one for each whole number that it can count up to. */
static bool integer_at(lua_State *L, int index, int64_t *integer) {
#if LUA_VERSION_NUM >= 503
  *integer = lua_tointeger(L, index);
  return lua_isinteger(L, index);
#else
  double number = lua_tonumber(L, index);
  *integer = fabs(number) <= 0x1p53 ? (int64_t)number : 0;
  return bits_of((double)*integer) == bits_of(number);
#endif
}

static void put_number(Writer *writer) {
  int64_t integer;
  if (integer_at(writer->L, -1, &integer)) {
    put_counted(writer, TAG_INTEGER, integer < 0 ? ~((uint64_t)integer << 1) : (uint64_t)integer << 1);
    return;
  }
  put_tag(writer, TAG_FLOAT);
  put_fixed(writer, 8, bits_of(lua_tonumber(writer->L, -1)));
}

/* Pushes what `numbers` has for the value on top. */
static void look_up(const Writer *writer) {
  lua_pushvalue(writer->L, -1);
  lua_rawget(writer->L, writer->numbers);
}

static void give_number(const Writer *writer, int *count) {
  lua_State *L = writer->L;
  if (*count == MOST_VALUES) sl_refuse_game(L, "the state is too large to save");
  lua_pushvalue(L, -1);
  lua_pushinteger(L, ++*count);
  lua_rawset(L, writer->numbers);
}

static int enqueue(Writer *writer) {
  give_number(writer, &writer->table_count);
  lua_pushvalue(writer->L, -1);
  lua_rawseti(writer->L, writer->queue, writer->table_count);
  return writer->table_count;
}

/* If the value on top has been written, refers to that. If not, it must be written next. */
static bool put_again(Writer *writer) {
  look_up(writer);
  int number = (int)lua_tointeger(writer->L, -1);
  lua_pop(writer->L, 1);
  if (number)
    put_counted(writer, TAG_AGAIN, (uint64_t)number);
  else
    give_number(writer, &writer->shared_count);
  return number != 0;
}

static void put_string(Writer *writer) {
  size_t size;
  const char *text = lua_tolstring(writer->L, -1, &size);
  if (put_again(writer)) return;
  put_counted(writer, TAG_STRING, size);
  memcpy(reserve(writer->L, &writer->contents, size), text, size);
  writer->contents.size += size;
}

static void put_table(Writer *writer) {
  lua_State *L = writer->L;
  look_up(writer);
  if (lua_type(L, -1) == LUA_TSTRING) {
    put_tag(writer, TAG_CLASS);
    put_string(writer);
    lua_pop(L, 1);
    return;
  }
  int number = (int)lua_tointeger(L, -1);
  lua_pop(L, 1);
  put_counted(writer, TAG_TABLE, (uint64_t)(number ? number : enqueue(writer)));
}

static void put_handle(Writer *writer, TypeId type, const Handle *handle) {
  /* A ghost is written as the handle that it stands for, unless something alive has taken that id. */
  Handle original = {handle->type, handle->world, handle->id | LIVING_BIT};
  put_counted(writer, sl_alive(handle) ? TAG_LIVING : TAG_REMOVED, type);
  put_fixed(writer, 8, sl_alive(&original) ? handle->id : original.id);
}

static bool put_userdata(Writer *writer) {
  const Vec *vec = as_type(writer->L, -1, VEC);
  if (vec) {
    if (put_again(writer)) return true;
    put_tag(writer, TAG_VEC);
    put_fixed(writer, 8, bits_of(vec->x));
    put_fixed(writer, 8, bits_of(vec->y));
    return true;
  }
  TypeId type = sl_type_of(writer->L, -1);
  const Handle *handle = lua_touserdata(writer->L, -1);
  if (type > WORLD || handle->world != writer->world) return false;
  if (type == WORLD)
    put_tag(writer, TAG_WORLD);
  else if (!put_again(writer))
    put_handle(writer, type, handle);
  return true;
}

/* Pops the value on top, unless it cannot be saved. */
static bool put_value(Writer *writer) {
  lua_State *L = writer->L;
  switch (lua_type(L, -1)) {
  case LUA_TNIL: put_tag(writer, TAG_NIL); break;
  case LUA_TBOOLEAN: put_tag(writer, lua_toboolean(L, -1) ? TAG_TRUE : TAG_FALSE); break;
  case LUA_TNUMBER: put_number(writer); break;
  case LUA_TSTRING: put_string(writer); break;
  case LUA_TTABLE: put_table(writer); break;
  default:
    if (!put_userdata(writer)) return false;
  }
  lua_pop(L, 1);
  return true;
}

static Key string_key(lua_State *L) {
  size_t size;
  Key key = {.tag = TAG_STRING, .text = lua_tolstring(L, -1, &size)};
  key.minor = size;
  for (size_t i = 0; i < 8; i++) key.major = key.major << 8 | (i < size ? (unsigned char)key.text[i] : 0U);
  return key;
}

/* Tables that have not been met yet have no order. */
static Key table_key(const Writer *writer) {
  lua_State *L = writer->L;
  look_up(writer);
  bool is_class = lua_type(L, -1) == LUA_TSTRING;
  Key key = is_class ? string_key(L) : (Key){.major = (uint64_t)lua_tointeger(L, -1)};
  key.tag = is_class ? TAG_CLASS : TAG_TABLE;
  lua_pop(L, 1);
  return key;
}

static Key key_on_top(const Writer *writer) {
  lua_State *L = writer->L;
  int64_t integer;
  switch (lua_type(L, -1)) {
  case LUA_TSTRING: return string_key(L);
  case LUA_TBOOLEAN: return (Key){.tag = lua_toboolean(L, -1) ? TAG_TRUE : TAG_FALSE};
  case LUA_TTABLE: return table_key(writer);
  case LUA_TNUMBER:
    if (integer_at(L, -1, &integer)) return (Key){.tag = TAG_INTEGER, .major = (uint64_t)integer};
    return (Key){.tag = TAG_FLOAT, .major = bits_of(lua_tonumber(L, -1))};
  default: break;
  }
  TypeId type = sl_type_of(L, -1);
  const Vec *vec = as_type(L, -1, VEC);
  if (vec) return (Key){.tag = TAG_VEC, .major = bits_of(vec->x), .minor = bits_of(vec->y)};
  uint64_t id = type <= WORLD ? ((const Handle *)lua_touserdata(L, -1))->id : 0;
  return (Key){.tag = TAG_LIVING, .major = type, .minor = id | LIVING_BIT};
}

static int compare_keys(const void *first, const void *second) {
  const Key *a = first, *b = second;
  if (a->tag != b->tag) return a->tag - b->tag;
  if (a->major != b->major) return a->major < b->major ? -1 : 1;
  int order = a->text ? memcmp(a->text, b->text, (size_t)(a->minor < b->minor ? a->minor : b->minor)) : 0;
  return order ? order : (a->minor > b->minor) - (a->minor < b->minor);
}

/* Copies out the pairs whose keys are not from 1 to `length`, and counts both kinds. No finalizer can run
 * meanwhile, and what one does to the table later cannot upset the copy. */
static int gather_pairs(const Writer *writer, int table, uint64_t length, uint64_t *listed) {
  lua_State *L = writer->L;
  int count = 0;
  int64_t key;
  for (lua_pushnil(L); lua_next(L, table);) {
    if (lua_type(L, -2) == LUA_TNUMBER && integer_at(L, -2, &key) && key > 0 && (uint64_t)key <= length) {
      ++*listed;
      lua_pop(L, 1);
      continue;
    }
    if (count == MOST_VALUES) sl_refuse_game(L, "the state is too large to save");
    lua_rawseti(L, writer->pairs, 2 * count + 2);
    lua_pushvalue(L, -1);
    lua_rawseti(L, writer->pairs, 2 * count++ + 1);
  }
  return count;
}

static bool put_pairs(Writer *writer, int count) {
  lua_State *L = writer->L;
  if (!count) return true;
  Key *keys = (void *)reserve(L, &writer->keys, (size_t)count * sizeof(Key));
  for (int i = 0; i < count; i++) {
    lua_rawgeti(L, writer->pairs, 2 * i + 1);
    keys[i] = key_on_top(writer);
    keys[i].place = 2 * i + 1;
    lua_pop(L, 1);
  }
  qsort(keys, (size_t)count, sizeof *keys, compare_keys);
  for (int i = 0; i < 2 * count; i++) {
    lua_rawgeti(L, writer->pairs, keys[i / 2].place + i % 2);
    if (!put_value(writer)) return false;
  }
  return true;
}

/* The list goes up to `#table`, holes and all, so that its length survives; unless it is nearly all holes. */
static bool put_contents(Writer *writer, int table) {
  lua_State *L = writer->L;
  uint64_t length = raw_length(L, table), listed = 0;
  int count = gather_pairs(writer, table, length, &listed);
  if (length > SPARSEST * listed || length > MOST_VALUES) {
    length = 0;
    count = gather_pairs(writer, table, length, &listed);
  }
  put_count(L, &writer->shapes, length);
  put_count(L, &writer->shapes, (uint64_t)count);
  if (!lua_getmetatable(L, table)) lua_pushnil(L);
  put_value(writer);
  for (int i = 1; i <= (int)length; i++) {
    lua_rawgeti(L, table, i);
    if (!put_value(writer)) return false;
  }
  return put_pairs(writer, count);
}

static int push_slot(lua_State *L) {
  lua_newtable(L);
  return lua_gettop(L);
}

bool sl_write_tables(lua_State *L, Saving saving, Span parts[TABLE_PARTS]) {
  luaL_checkstack(L, 2 * LUA_MINSTACK, NULL);
  Writer writer = {.L = L, .world = lua_touserdata(L, saving.world), .numbers = saving.class_names};
  writer.queue = push_slot(L);
  writer.pairs = push_slot(L);
  writer.shapes.index = push_slot(L);
  writer.contents.index = push_slot(L);
  writer.keys.index = push_slot(L);
  for (int root = 0; root < ROOTS; root++) {
    lua_pushvalue(L, saving.roots + root);
    enqueue(&writer);
    lua_pop(L, 1);
  }
  for (int number = 1; number <= writer.table_count; number++) {
    lua_rawgeti(L, writer.queue, number);
    if (!put_contents(&writer, lua_gettop(L))) return false;
    lua_pop(L, 1);
  }
  Output count = {.index = push_slot(L)};
  put_count(L, &count, (uint64_t)writer.table_count);
  parts[0] = (Span){count.bytes, count.size};
  parts[1] = (Span){writer.shapes.bytes, writer.shapes.size};
  parts[2] = (Span){writer.contents.bytes, writer.contents.size};
  return true;
}
