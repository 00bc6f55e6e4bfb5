/* A canvas, its size and its view; and the workbench that draws on it. */
#include "canvas.h"

#include "embedded.h"

#include <math.h>
#include <stdlib.h>

extern const steer_embedded steer_workbench_parts[];

void *sw_reserve(Room *room, size_t size) {
  if (size <= room->size) return room->bytes;
  size += size / 2;
  char *grown = realloc(room->bytes, size);
  if (!grown) return NULL;
  memset(grown + room->size, 0, size - room->size);
  *room = (Room){grown, size};
  return grown;
}

void *sw_new_owner(lua_State *L, size_t size, lua_CFunction finalize) {
  void *owner = memset(new_userdata(L, size, 0), 0, size);
  lua_newtable(L);
  lua_pushcfunction(L, finalize);
  lua_setfield(L, -2, "__gc");
  lua_setmetatable(L, -2);
  return owner;
}

void sw_visible(const Canvas *canvas, double margin, Point *low, Point *high) {
  const double area = canvas->across.x * canvas->down.y - canvas->across.y * canvas->down.x;
  *low = (Point){HUGE_VAL, HUGE_VAL}, *high = (Point){-HUGE_VAL, -HUGE_VAL};
  for (int corner = 0; corner < 4; corner++) {
    double x = (corner & 1 ? canvas->width + margin : -margin) - canvas->origin.x,
           y = (corner & 2 ? canvas->height + margin : -margin) - canvas->origin.y;
    Point place = {(x * canvas->down.y - y * canvas->down.x) / area,
                   (y * canvas->across.x - x * canvas->across.y) / area};
    *low = (Point){fmin(low->x, place.x), fmin(low->y, place.y)};
    *high = (Point){fmax(high->x, place.x), fmax(high->y, place.y)};
  }
}

void sw_set_functions(lua_State *L, const luaL_Reg *const *lists, int upvalues) {
  lua_insert(L, -1 - upvalues);
  for (; *lists; lists++)
    for (const luaL_Reg *function = *lists; function->name; function++) {
      for (int i = 0; i < upvalues; i++) lua_pushvalue(L, -upvalues);
      lua_pushcclosure(L, function->func, upvalues);
      lua_setfield(L, -2 - upvalues, function->name);
    }
  lua_pop(L, upvalues);
}

/* width and height in points, and the pixels to a point */
static int set_size(lua_State *L) {
  Canvas *canvas = canvas_of(L);
  canvas->density = luaL_checknumber(L, 3);
  canvas->width = (int)lround(luaL_checknumber(L, 1) * canvas->density);
  canvas->height = (int)lround(luaL_checknumber(L, 2) * canvas->density);
  return 0;
}

/* In points: where the origin is, a unit along x, and a unit along y. */
static int set_view(lua_State *L) {
  Canvas *canvas = canvas_of(L);
  Point *const parts[] = {&canvas->origin, &canvas->across, &canvas->down};
  for (int i = 0; i < 3; i++)
    *parts[i] = (Point){luaL_checknumber(L, 2 * i + 1) * canvas->density,
                        luaL_checknumber(L, 2 * i + 2) * canvas->density};
  canvas->zoom = sqrt(fabs(canvas->across.x * canvas->down.y - canvas->across.y * canvas->down.x));
  return 0;
}

/* They are copied first, as an allocation may run a finalizer that restores their world. */
void sw_push_names(lua_State *L, const char *const *names, uint32_t count) {
  _Static_assert(STEER_MAX_TAGS <= STEER_MAX_VARIABLES && STEER_MAX_TAG_LENGTH == STEER_MAX_NAME_LENGTH,
                 "tags fit");
  char copies[STEER_MAX_VARIABLES][STEER_MAX_NAME_LENGTH + 1];
  for (uint32_t i = 0; i < count; i++) memcpy(copies[i], names[i], strlen(names[i]) + 1);
  lua_newtable(L);
  for (uint32_t i = 0; i < count; i++) {
    lua_pushstring(L, copies[i]);
    lua_rawseti(L, -2, (int)i + 1);
  }
}

/* The names of a world's variables. */
static int variables(lua_State *L) {
  const steer_world *world = steer_lua_world(L, 1);
  const char *names[STEER_MAX_VARIABLES];
  uint32_t count = 0;
  while (world && count < STEER_MAX_VARIABLES && (names[count] = steer_world_variable(world, count).name))
    count++;
  sw_push_names(L, names, count);
  return 1;
}

static int free_rooms(lua_State *L) {
  Canvas *canvas = lua_touserdata(L, 1);
  for (int room = 0; room < ROOMS; room++) {
    free(canvas->rooms[room].bytes);
    canvas->rooms[room] = (Room){0};
  }
  return 0;
}

static void push_canvas(lua_State *L, int host) {
  static const luaL_Reg own[] = {
      {"set_size", set_size}, {"set_view", set_view}, {"variables", variables}, {NULL, NULL}};
  static const luaL_Reg *const lists[] = {
      own, sw_shape_functions, sw_mover_functions, sw_tile_functions, sw_obstacle_functions, NULL};
  Canvas *canvas = sw_new_owner(L, sizeof *canvas, free_rooms);
  *canvas = (Canvas){.density = 1, .across = {1, 0}, .down = {0, 1}, .zoom = 1, .blend = 1};
  lua_getfield(L, host, "pen"); /* an upvalue too, so that it lasts */
  canvas->pen = lua_touserdata(L, -1);
  if (!canvas->pen) luaL_error(L, "a workbench's host needs a pen");
  lua_newtable(L);
  sw_set_functions(L, lists, 2);
}

int sw_open(lua_State *L) {
  enum { STEER = 1, HOST };
  lua_settop(L, HOST);
  lua_pushvalue(L, HOST);
  sl_push_parts(L, steer_workbench_parts);
  lua_pushvalue(L, STEER);
  sl_set_part(L, "steer");
  push_canvas(L, HOST);
  sl_set_part(L, "canvas");
  return 1;
}
