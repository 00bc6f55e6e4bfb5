/* A Pen that keeps a whole frame, which the host takes in one piece. */
#include "canvas.h"

#include <stdlib.h>

typedef struct Picture {
  size_t after, start; /* how many vertices it lies over; its first pixel */
  int width, height;
  Box place;
} Picture;

enum { VERTICES, PICTURES, COLORS, MESH_ROOMS };

typedef struct Mesh {
  Pen pen;
  Room rooms[MESH_ROOMS];
  size_t counts[MESH_ROOMS];
} Mesh;

/* NULL if there is no memory, and then the shape is left out. */
static void *append(Pen *pen, int room, size_t count, size_t size) {
  Mesh *mesh = (Mesh *)pen;
  char *bytes = sw_reserve(&mesh->rooms[room], (mesh->counts[room] + count) * size);
  if (!bytes) return NULL;
  mesh->counts[room] += count;
  return bytes + (mesh->counts[room] - count) * size;
}

static void triangles(Pen *pen, const Vertex *vertices, int count, bool opaque) {
  (void)opaque;
  Vertex *added = append(pen, VERTICES, (size_t)count, sizeof *added);
  if (added) memcpy(added, vertices, (size_t)count * sizeof *added);
}

static void picture(Pen *pen, const Color *pixels, int width, int height, Box place) {
  const Mesh *mesh = (Mesh *)pen;
  const size_t count = (size_t)width * (size_t)height, start = mesh->counts[COLORS];
  Color *kept = append(pen, COLORS, count, sizeof *kept);
  Picture *added = kept ? append(pen, PICTURES, 1, sizeof *added) : NULL;
  if (!added) return;
  memcpy(kept, pixels, count * sizeof *kept);
  *added = (Picture){mesh->counts[VERTICES], start, width, height, place};
}

static Mesh *mesh_of(lua_State *L) { return lua_touserdata(L, lua_upvalueindex(1)); }

/* How many vertices and pictures there are. */
static int count(lua_State *L) {
  push_whole(L, mesh_of(L)->counts[VERTICES]);
  push_whole(L, mesh_of(L)->counts[PICTURES]);
  return 2;
}

/* To the pointer at 1, if the bytes at 2 are enough. */
static void copy_out(lua_State *L, const void *bytes, size_t size) {
  if (size && lua_islightuserdata(L, 1) && (lua_Number)size <= luaL_checknumber(L, 2))
    memcpy(lua_touserdata(L, 1), bytes, size);
}

/* pointer, size: each is two floats and four bytes of color */
static int copy_vertices(lua_State *L) {
  copy_out(L, mesh_of(L)->rooms[VERTICES].bytes, mesh_of(L)->counts[VERTICES] * sizeof(Vertex));
  return 0;
}

static const Picture *picture_at(lua_State *L, int index) {
  const size_t number = (size_t)luaL_checkinteger(L, index) - 1;
  luaL_argcheck(L, number < mesh_of(L)->counts[PICTURES], index, "no such picture");
  return (const Picture *)mesh_of(L)->rooms[PICTURES].bytes + number;
}

/* number; returns the vertices under it, its columns and rows, and its box */
static int get_picture(lua_State *L) {
  const Picture *found = picture_at(L, 1);
  const double facts[] = {(double)found->after, found->width,       found->height,      found->place.x,
                          found->place.y,       found->place.width, found->place.height};
  for (int i = 0; i < 7; i++) lua_pushnumber(L, facts[i]);
  return 7;
}

/* pointer, size, number */
static int copy_picture(lua_State *L) {
  const Picture *found = picture_at(L, 3);
  copy_out(L, (const Color *)mesh_of(L)->rooms[COLORS].bytes + found->start,
           (size_t)found->width * (size_t)found->height * sizeof(Color));
  return 0;
}

static int clear(lua_State *L) {
  memset(mesh_of(L)->counts, 0, sizeof mesh_of(L)->counts);
  return 0;
}

static int finalize(lua_State *L) {
  Mesh *mesh = lua_touserdata(L, 1);
  for (int room = 0; room < MESH_ROOMS; room++) free(mesh->rooms[room].bytes);
  *mesh = (Mesh){.pen = mesh->pen};
  return 0;
}

int sw_new_mesh(lua_State *L) {
  static const luaL_Reg functions[] = {{"count", count},         {"copy_vertices", copy_vertices},
                                       {"picture", get_picture}, {"copy_picture", copy_picture},
                                       {"clear", clear},         {NULL, NULL}};
  *(Mesh *)sw_new_owner(L, sizeof(Mesh), finalize) = (Mesh){.pen = sw_triangle_pen(triangles, picture)};
  lua_newtable(L);
  lua_pushvalue(L, -2);
  lua_setfield(L, -2, "pen");
  sw_set_functions(L, (const luaL_Reg *const[]){functions, NULL}, 1);
  return 1;
}
