/* Lists of tags, between Lua's tables and the core's strings. */
#include "binding.h"

static void append_tag(lua_State *L, int index, const char *name, TagText *room, size_t *used) {
  size_t length;
  if (lua_type(L, index) != LUA_TSTRING) sl_fail_type(L, index, name, "a tag's name, or a list of names");
  const char *tag = lua_tolstring(L, index, &length);
  if (!length || length > STEER_MAX_TAG_LENGTH)
    sl_fail(L, "a tag in '%s' must be 1 to %d bytes long", name, STEER_MAX_TAG_LENGTH);
  if (strcspn(tag, ",") != length || tag[0] == ' ' || tag[length - 1] == ' ')
    sl_fail(L,
            "the tag '%s' has a comma, a zero byte or a space at its end; for several tags, give a list: { "
            "\"a\", \"b\" }",
            tag);
  if (*used + length + 1 >= sizeof room->text)
    sl_fail(L, "'%s' has too many names; a world has room for %d tags", name, STEER_MAX_TAGS);
  if (*used) room->text[(*used)++] = ',';
  memcpy(room->text + *used, tag, length + 1);
  *used += length;
}

/* `{ enemy = true }` would otherwise read as an empty list. */
static int length_of_list(lua_State *L, int index, const char *name) {
  size_t count = 0;
  for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) count++;
  if (count != raw_length(L, index))
    sl_fail(L, "'%s' must be a list, such as { \"enemy\", \"bat\" }, with no other keys", name);
  return (int)count;
}

const char *sl_tags(lua_State *L, int index, const char *name, TagText *room) {
  size_t used = 0;
  room->text[0] = 0;
  index = absolute(L, index);
  if (!lua_istable(L, index)) {
    append_tag(L, index, name, room, &used);
    return room->text;
  }
  for (int i = 1, count = length_of_list(L, index, name); i <= count; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, index, i);
    append_tag(L, -1, name, room, &used);
  }
  return room->text;
}

const char *sl_tags_option(lua_State *L, int index, const char *key, TagText *room) {
  const char *const names[] = {key, NULL};
  return sl_option(L, index, sl_options(L, index, "options", names), names, 0) ? sl_tags(L, -1, key, room)
                                                                               : NULL;
}

steer_costs sl_costs(lua_State *L, int index, CostList *room) {
  steer_costs costs = {room->list, 0};
  size_t used = 0;
  index = absolute(L, index);
  if (!lua_istable(L, index) || raw_length(L, index))
    sl_fail_type(L, index, "costs", "a table such as { lava = 20, road = 0.5 }");
  for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
    if (costs.count == STEER_MAX_TAGS)
      sl_fail(L, "'costs' has too many names; a world has room for %d tags", STEER_MAX_TAGS);
    if (lua_type(L, -2) != LUA_TSTRING) sl_fail(L, "the keys of 'costs' must be tags, as in { lava = 20 }");
    const size_t begin = used + (used > 0);
    append_tag(L, -2, "costs", &room->names, &used);
    if (begin) room->names.text[begin - 1] = 0;
    if (lua_type(L, -1) != LUA_TNUMBER || !isfinite(lua_tonumber(L, -1)))
      sl_fail(L, "'%s' in 'costs' must be a number from 0.001 to 1000; for a wall, make the ground solid",
              room->names.text + begin);
    /* In the order of their names, as that of a table differs from run to run. */
    const steer_cost cost = {room->names.text + begin, float_at(L, -1, room->names.text + begin)};
    uint32_t place = costs.count++;
    for (; place && strcmp(room->list[place - 1].tags, cost.tags) > 0; place--)
      room->list[place] = room->list[place - 1];
    room->list[place] = cost;
  }
  return costs;
}

#define AMONG "a Group, a tag, or a list of tags and groups"

void sl_add_among(lua_State *L, int index, const char *name, const World *world, Among *room,
                  steer_search *search) {
  size_t used = search->tags ? strlen(search->tags) : 0;
  room->tags.text[used] = 0;
  search->tags = room->tags.text, search->groups = room->groups;
  if (lua_type(L, index) == LUA_TSTRING)
    append_tag(L, index, name, &room->tags, &used);
  else if (!as_type(L, index, GROUP))
    sl_fail_type(L, index, name, AMONG);
  else if (search->group_count == STEER_MAX_AMONG)
    sl_fail(L, "'%s' takes at most %d groups; give them a tag", name, STEER_MAX_AMONG);
  else
    room->groups[search->group_count++].id = sl_id(L, index, name, GROUP, world);
}

void sl_among(lua_State *L, int index, const World *world, Among *room, steer_search *search) {
  if (lua_isnoneornil(L, index)) return;
  if (as_type(L, index, GROUP)) {
    search->among.id = sl_id(L, index, "among", GROUP, world);
    return;
  }
  room->tags.text[0] = 0;
  search->tags = room->tags.text, search->groups = room->groups;
  if (!lua_istable(L, index)) sl_add_among(L, index, "among", world, room, search);
  for (int i = 1, count = lua_istable(L, index) ? length_of_list(L, index, "among") : 0; i <= count;
       i++, lua_pop(L, 1)) {
    lua_rawgeti(L, index, i);
    sl_add_among(L, -1, "among", world, room, search);
  }
}

int sl_push_tags(lua_State *L, const steer_tag_names *tags) {
  char names[STEER_MAX_TAGS][STEER_MAX_TAG_LENGTH + 1]; /* a finalizer may restore the world */
  for (uint32_t i = 0; i < tags->count; i++) memcpy(names[i], tags->names[i], strlen(tags->names[i]) + 1);
  lua_createtable(L, (int)tags->count, 0);
  for (uint32_t i = 0; i < tags->count; i++) {
    lua_pushstring(L, names[i]);
    lua_rawseti(L, -2, (int)i + 1);
  }
  return 1;
}
