/* From Lua values to the core's. */
#include "binding.h"

#include <stdio.h>

enum { CDATA = 10 /* LuaJIT's type of FFI values */ };

TypeId sl_type_of(lua_State *L, int index) {
  TypeId type = MOVER;
  while (type < TYPES && !as_type(L, index, type)) type++;
  return type;
}

double sl_whole(lua_State *L, int index, const char *name, double least, double most) {
  double value = number_at(L, index, name);
  if (value != floor(value) || value < least || value > most)
    sl_fail(L, "'%s' must be a whole number from %.0f to %.0f, got %.14g", name, least, most, value);
  return value;
}

bool sl_boolean(lua_State *L, int index, const char *name) {
  if (!lua_isboolean(L, index)) sl_fail_type(L, index, name, "true or false");
  return lua_toboolean(L, index);
}

int sl_place_among(lua_State *L, int index, const char *const *names) {
  size_t length = 0;
  const char *given = lua_type(L, index) == LUA_TSTRING ? lua_tolstring(L, index, &length) : NULL;
  for (int i = 0; given && names[i]; i++)
    if (strcmp(given, names[i]) == 0 && strlen(given) == length) return i;
  return -1;
}

int sl_choice(lua_State *L, int index, const char *name, const char *const *names) {
  int place = sl_place_among(L, index, names);
  if (place < 0) sl_fail_unknown(L, index, name, names);
  return place;
}

unsigned sl_options(lua_State *L, int index, const char *name, const char *const *names) {
  unsigned present = 0;
  if (lua_isnoneornil(L, index)) return 0;
  if (!lua_istable(L, index)) sl_fail_type(L, index, name, "a table");
  for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) present |= 1U << sl_choice(L, -2, "key", names);
  if (!lua_getmetatable(L, index)) return present;
  lua_pop(L, 1);
  return ~0U;
}

bool sl_option(lua_State *L, int index, unsigned present, const char *const *names, int which) {
  if (!(present >> which & 1U)) return false;
  lua_getfield(L, index, names[which]);
  if (!lua_isnil(L, -1)) return true;
  lua_pop(L, 1);
  return false;
}

void sl_check_world(lua_State *L, const Handle *handle, const char *name, const World *world) {
  if (world && handle->world != world) sl_fail(L, "'%s' belongs to another world", name);
}

uint64_t sl_id(lua_State *L, int index, const char *name, TypeId type, const World *world) {
  const Handle *handle = as_type(L, index, type);
  if (!handle) {
    char wanted[32];
    (void)snprintf(wanted, sizeof wanted, "a %s", sl_types[type].name);
    sl_fail_type(L, index, name, wanted);
  }
  sl_check_world(L, handle, name, world);
  return handle->id;
}

static int index_value(lua_State *L) {
  lua_gettable(L, 1);
  return 1;
}

/* Pushes a field, and says whether it is there. Other libraries' userdata often raise an error for a
 * field that they lack, which here only means nil. */
static bool push_field(lua_State *L, int index, const char *key) {
  if (lua_istable(L, index)) {
    lua_getfield(L, index, key);
  } else {
    lua_pushcfunction(L, index_value);
    lua_pushvalue(L, index);
    lua_pushstring(L, key);
    int status = lua_pcall(L, 2, 1, 0);
    if (status == LUA_ERRMEM) lua_error(L);
    if (status) {
      lua_pop(L, 1);
      lua_pushnil(L);
    }
  }
  return !lua_isnil(L, -1);
}

static bool is_foreign_object(lua_State *L, int index) {
  int type = lua_type(L, index);
  return type == LUA_TTABLE || type == CDATA || (type == LUA_TUSERDATA && sl_type_of(L, index) == TYPES);
}

static double coordinate_at(lua_State *L, int index, const char *name, char axis) {
  if (lua_type(L, index) == LUA_TNUMBER && isfinite(lua_tonumber(L, index))) return lua_tonumber(L, index);
  char label[64];
  (void)snprintf(label, sizeof label, "%s.%c", name, axis);
  sl_fail_number(L, index, label);
}

/* A Vec, {x, y}, or anything with .x and .y. */
static bool read_pair(lua_State *L, int index, const char *name, Vec *pair) {
  const Vec *vec = as_type(L, index, VEC);
  if (vec) *pair = *vec;
  if (vec || !is_foreign_object(L, index)) return vec != NULL;
  int top = lua_gettop(L);
  bool named = push_field(L, index, "x"),
       listed = !named && lua_istable(L, index) && raw_length(L, index) > 0;
  if (named) push_field(L, index, "y");
  for (int i = 1; listed && i <= 2; i++) lua_rawgeti(L, index, i);
  if (named || listed) *pair = (Vec){NULL, coordinate_at(L, -2, name, 'x'), coordinate_at(L, -1, name, 'y')};
  lua_settop(L, top);
  return named || listed;
}

static bool read_pair_field(lua_State *L, int index, const char *key, Vec *pair) {
  bool there = push_field(L, index, key);
  if (there && !read_pair(L, lua_gettop(L), key, pair)) sl_fail_type(L, -1, key, "a Vec or {x, y}");
  lua_pop(L, 1);
  return there;
}

Vec sl_vector(lua_State *L, int index, const char *name) {
  Vec pair;
  if (!read_pair(L, absolute(L, index), name, &pair)) sl_fail_type(L, index, name, "a Vec or {x, y}");
  return pair;
}

Vec sl_exact_point(lua_State *L, int index, const char *name, const World *world) {
  Vec pair;
  index = absolute(L, index);
  if (read_pair(L, index, name, &pair)) return pair;
  const Handle *mover = as_type(L, index, MOVER);
  if (mover) {
    steer_mover_state state;
    sl_check_world(L, mover, name, world);
    if (steer_mover_get(core_of(L, mover->world), (steer_mover){mover->id}, &state) != STEER_OK)
      sl_fail(L, "'%s' was removed; check 'alive' first", name);
    return (Vec){NULL, (double)state.def.position.x, (double)state.def.position.y};
  }
  if (is_foreign_object(L, index) && read_pair_field(L, index, "position", &pair)) return pair;
  sl_fail_type(L, index, name, "a point: a Vec, a Mover, {x, y} or anything with .x and .y");
}

steer_vec sl_point(lua_State *L, int index, const char *name, const World *world) {
  return narrowed_vec(sl_exact_point(L, index, name, world));
}

steer_rect sl_rect(lua_State *L, int index, const char *name) {
  static const char *const keys[] = {"x", "y", "w", "h"};
  float values[4];
  if (!lua_istable(L, index)) sl_fail_type(L, index, name, "{x, y, w, h}");
  for (int i = 0; i < 4; i++) {
    const char *label = lua_pushfstring(L, "%s %s", name, keys[i]);
    if (raw_length(L, index))
      lua_rawgeti(L, index, i + 1);
    else
      lua_getfield(L, index, keys[i]);
    values[i] = float_at(L, -1, label);
    lua_pop(L, 2);
  }
  return (steer_rect){values[0], values[1], values[2], values[3]};
}

steer_vec sl_direction(double angle) { return (steer_vec){(float)steer_cos(angle), (float)steer_sin(angle)}; }

void sl_random_range(lua_State *L, double *low, double *high) {
  *low = 0, *high = 1;
  if (lua_gettop(L) <= 1) return;
  *low = number_at(L, 2, "a");
  *high = number_at(L, 3, "b");
  if (*low > *high || !isfinite(*high - *low))
    sl_fail(L, "'a' must be at most 'b', and within reach of it; got %g and %g", *low, *high);
}

bool sl_plain_target(lua_State *L, int index, const char *name, const World *world, steer_target *target) {
  const Type **value = lua_touserdata(L, index);
  const Type *type = value && raw_length(L, index) >= sizeof(Vec) ? *value : NULL;
  if (type == &sl_types[VEC]) {
    target->position = narrowed_vec(*(const Vec *)value);
    return true;
  }
  if (type != &sl_types[MOVER]) return false;
  sl_check_world(L, (const Handle *)value, name, world);
  target->mover.id = ((const Handle *)value)->id;
  return true;
}

void sl_target(lua_State *L, int index, const char *name, const World *world, bool moving,
               steer_target *target) {
  if (sl_plain_target(L, index, name, world, target)) return;
  Vec velocity;
  index = absolute(L, index);
  target->position = sl_point(L, index, name, world);
  if (!moving) return;
  if (read_pair_field(L, index, "velocity", &velocity)) target->velocity = narrowed_vec(velocity);
  if (push_field(L, index, "heading") && lua_type(L, -1) == LUA_TNUMBER)
    target->heading = sl_direction(number_at(L, -1, "heading"));
  lua_pop(L, 1);
}

steer_vec *sl_points(lua_State *L, int index, const char *name, const World *world, uint32_t most,
                     uint32_t *count) {
  if (!lua_istable(L, index)) sl_fail_type(L, index, name, "a list of points");
  if (raw_length(L, index) > most) sl_fail(L, "'%s' takes at most %u points", name, (unsigned)most);
  *count = (uint32_t)raw_length(L, index);
  steer_vec *points = new_userdata(L, *count * sizeof *points, 0);
  for (uint32_t i = 0; i < *count; i++) {
    char label[64];
    (void)snprintf(label, sizeof label, "%s[%u]", name, (unsigned)i + 1);
    lua_rawgeti(L, index, (int)i + 1);
    points[i] = sl_point(L, -1, label, world);
    lua_pop(L, 1);
  }
  return points;
}
