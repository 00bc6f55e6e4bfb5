/* A Mover's `sum` and `total` over its neighbors. */
#include "mix.h"

enum { RADIUS = 2, FUNCTION, OPTIONS };

typedef struct Neighbor {
  steer_mover mover;
  steer_vec offset;
} Neighbor;

typedef struct NeighborList {
  uint32_t count;
  float weight;
  Neighbor neighbors[];
} NeighborList;

/* On the heap, as the function may sum in turn. */
static const NeighborList *push_neighbors(lua_State *L, const Handle *self) {
  steer_term options;
  Among room;
  steer_neighbors found;
  float radius = float_at(L, RADIUS, "radius");
  if (!lua_isfunction(L, FUNCTION)) sl_fail_type(L, FUNCTION, "f", "a function(other, offset, distance)");
  sl_read_neighbors_term(L, OPTIONS, self->world, &options, &room);
  steer_search search = {.among = options.among,
                         .except = {self->id},
                         .tags = options.tags,
                         .groups = options.groups,
                         .group_count = options.group_count};
  must(L, self->world, steer_mover_neighbors(core_of(L, self->world), search, radius, options.fov, &found));
  NeighborList *list = new_userdata(L, sizeof *list + found.count * sizeof(Neighbor), 0);
  list->count = found.count, list->weight = found.weight;
  for (uint32_t i = 0; i < found.count; i++)
    list->neighbors[i] = (Neighbor){found.movers[i], found.offsets[i]};
  return list;
}

static int add_up(lua_State *L, bool of_vecs) {
  const Handle *self = self_as(L, MOVER);
  lua_settop(L, OPTIONS);
  const NeighborList *list = push_neighbors(L, self);
  double x = 0, y = 0;
  for (const Neighbor *other = list->neighbors; other < list->neighbors + list->count;
       other++, lua_pop(L, 1)) {
    double across = (double)other->offset.x, down = (double)other->offset.y;
    lua_pushvalue(L, FUNCTION);
    sl_push_handle(L, 1, MOVER, other->mover.id);
    push_floats(L, other->offset);
    lua_pushnumber(L, sqrt(across * across + down * down));
    call_back(L, 3);
    if (!lua_toboolean(L, -1)) continue;
    if ((lua_type(L, -1) == LUA_TNUMBER) == of_vecs || lua_isboolean(L, -1))
      sl_fail_type(L, -1, "f's result",
                   of_vecs ? "a Vec or nil (for numbers, use total)" : "a number or nil (for Vecs, use sum)");
    Vec part = of_vecs ? sl_vector(L, -1, "f's result") : (Vec){NULL, lua_tonumber(L, -1), 0};
    x += part.x, y += part.y;
  }
  if (of_vecs) return sl_push_vec(L, x * (double)list->weight, y * (double)list->weight);
  lua_pushnumber(L, x * (double)list->weight);
  return 1;
}

int sl_sum(lua_State *L) { return add_up(L, true); }
int sl_total(lua_State *L) { return add_up(L, false); }
