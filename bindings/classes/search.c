/* `near` and `nearest`, of a World round a point and of a Mover round itself, and `touching`. */
#include "binding.h"

enum { ON_STACK = 128 };

/* Returns the index of the first argument after the center. */
static int read_center(lua_State *L, const Handle **self, steer_search *search) {
  *self = as_type(L, 1, MOVER);
  *search = (steer_search){.except = {*self ? (*self)->id : 0}};
  if (!*self) *self = self_as(L, WORLD);
  search->point =
      sl_point(L, search->except.id ? 1 : 2, search->except.id ? "mover" : "point", (*self)->world);
  return search->except.id ? 2 : 3;
}

/* Those within the radius or, without one, those who touch. */
static int push_found(lua_State *L, const Handle *self, steer_search search, const float *radius) {
  steer_mover few[ON_STACK], *copy = few;
  const steer_mover *found;
  uint32_t count;
  for (uint32_t room = ON_STACK;; room = count) {
    must(L, self->world,
         radius ? steer_world_near(core_of(L, self->world), search, *radius, &found, &count)
                : steer_world_touching(core_of(L, self->world), search, &found, &count));
    if (count <= room) break;
    lua_settop(L, 1);
    copy = new_userdata(L, count * sizeof *copy, 0);
  }
  if (count) memcpy(copy, found, count * sizeof *copy);
  lua_createtable(L, (int)count, 0);
  for (uint32_t i = 0; i < count; i++) {
    sl_push_handle(L, 1, MOVER, copy[i].id);
    lua_rawseti(L, -2, (int)i + 1);
  }
  return 1;
}

int sl_near(lua_State *L) {
  const Handle *self;
  steer_search search;
  Among among;
  int next = read_center(L, &self, &search);
  float radius = float_at(L, next, "radius");
  sl_among(L, next + 1, self->world, &among, &search);
  return push_found(L, self, search, &radius);
}

int sl_touching(lua_State *L) {
  const Handle *self = self_as(L, MOVER);
  steer_search search = {.except = {self->id}};
  Among among;
  sl_among(L, 2, self->world, &among, &search);
  return push_found(L, self, search, NULL);
}

int sl_nearest(lua_State *L) {
  const Handle *self;
  steer_search search;
  steer_mover found;
  int next = read_center(L, &self, &search);
  Among among;
  sl_among(L, next, self->world, &among, &search);
  bool is_limited = !lua_isnoneornil(L, next + 1) && lua_tonumber(L, next + 1) != HUGE_VAL;
  float radius = is_limited ? float_at(L, next + 1, "radius") : INFINITY;
  must(L, self->world, steer_world_nearest_within(core_of(L, self->world), search, radius, &found));
  sl_push_handle(L, 1, MOVER, found.id);
  return 1;
}
