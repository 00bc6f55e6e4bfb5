/* Link. */
#include "binding.h"

enum { ID, ALIVE, A, B, TIME, COST, ONE_WAY, NEEDS, CAPACITY, OPEN, FIELDS };
static const char *const fields[] = {"id",      "alive", "a",        "b",    "time", "cost",
                                     "one_way", "needs", "capacity", "open", NULL};

static bool is_endless(lua_State *L, int index) {
  return lua_type(L, index) == LUA_TNUMBER && lua_tonumber(L, index) == HUGE_VAL;
}

static void read_option(lua_State *L, int index, int field, steer_link_def *def, TagText *needs) {
  const char *name = fields[field];
  const bool is_given = lua_toboolean(L, index);
  switch (field) {
  case TIME: def->time = is_endless(L, index) ? INFINITY : float_at(L, index, name); break;
  case COST: def->cost = float_at(L, index, name); break;
  case ONE_WAY: def->one_way = sl_boolean(L, index, name); break;
  case NEEDS: def->needs = is_given ? sl_tags(L, index, name, needs) : ""; break;
  case CAPACITY:
    def->capacity =
        !is_given || is_endless(L, index) ? 0 : (uint32_t)sl_whole(L, index, name, 1, STEER_MAX_MOVERS);
    break;
  default: def->closed = !sl_boolean(L, index, name);
  }
}

int sl_new_link(lua_State *L) {
  const World *world = self_as(L, WORLD);
  steer_link link;
  TagText needs;
  steer_link_def def = {.a = sl_point(L, 2, "a", world)};
  def.b = sl_point(L, 3, "b", world);
  const unsigned present = sl_options(L, 4, "options", fields + TIME) << TIME;
  for (int field = TIME; field < FIELDS; field++)
    if (sl_option(L, 4, present, fields, field)) read_option(L, -1, field, &def, &needs);
  sl_begin_birth(L, 1, LINK);
  must(L, world, steer_link_create(core_of(L, world), &def, &link));
  return sl_end_birth(L, link.id);
}

static steer_link_def def_of(lua_State *L, const Handle *self, steer_tag_names *needs) {
  steer_link_def def;
  must(L, self->world, steer_link_get(core_of(L, self->world), (steer_link){self->id}, &def, needs));
  return def;
}

static int get(lua_State *L, void *handle, int field) {
  steer_tag_names needs;
  if (field < A) return sl_get_identity(L, handle, field);
  const steer_link_def def = def_of(L, handle, &needs);
  if (field == A || field == B) return push_floats(L, field == A ? def.a : def.b);
  if (field == NEEDS) return sl_push_tags(L, &needs);
  if (field == ONE_WAY || field == OPEN)
    lua_pushboolean(L, field == OPEN ? !def.closed : def.one_way);
  else if (field == CAPACITY && def.capacity)
    push_whole(L, def.capacity);
  else
    lua_pushnumber(L, field == CAPACITY ? HUGE_VAL : (double)(field == TIME ? def.time : def.cost));
  return 1;
}

static bool set(lua_State *L, void *handle, int field) {
  const Handle *self = handle;
  TagText needs;
  if (field < TIME) return false;
  steer_link_def def = def_of(L, self, NULL);
  read_option(L, 3, field, &def, &needs);
  must(L, self->world, steer_link_set(core_of(L, self->world), (steer_link){self->id}, &def));
  return true;
}

static int remove_link(lua_State *L) {
  const Handle *self = self_as(L, LINK);
  must(L, self->world, steer_link_remove(core_of(L, self->world), (steer_link){self->id}));
  return 0;
}

static const luaL_Reg methods[] = {{"remove", remove_link}, {NULL, NULL}};
static const luaL_Reg metamethods[] = {{"__tostring", sl_handle_tostring}, {NULL, NULL}};
const Class sl_link_class = {
    .type = LINK, .methods = methods, .metamethods = metamethods, .fields = fields, .get = get, .set = set};
