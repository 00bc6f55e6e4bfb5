/* Drawing. Triangles are handed over in batches, so that a scene that draws without end fills no memory. */
#include "page.h"

enum { MOST_VERTICES = 3 << 15 };

static struct {
  Vertex vertices[MOST_VERTICES];
  int count;
} batch;

static void flush(void) {
  if (batch.count) page_triangles(batch.vertices, batch.count);
  batch.count = 0;
}

static void triangles(Pen *pen, const Vertex *vertices, int count, bool opaque) {
  (void)pen, (void)opaque;
  for (int i = 0; i < count; i++) {
    if (batch.count == MOST_VERTICES) flush();
    batch.vertices[batch.count++] = vertices[i];
  }
}

static void picture(Pen *pen, const Color *pixels, int width, int height, Box place) {
  (void)pen;
  flush();
  page_picture(pixels, width, height, &place);
}

static int clear(lua_State *L) {
  batch.count = 0;
  page_clear((uint32_t)luaL_checkinteger(L, 1));
  return 0;
}

/* As in the workbench's host.lua. */
static int text(lua_State *L) {
  size_t size;
  const char *line = luaL_checklstring(L, 3, &size);
  flush();
  page_text(luaL_checknumber(L, 1), luaL_checknumber(L, 2), line, size, (uint32_t)luaL_checkinteger(L, 4),
            lua_toboolean(L, 5));
  return 0;
}

static int present(lua_State *L) {
  (void)L;
  flush();
  return 0;
}

void open_screen(lua_State *L) {
  static const luaL_Reg functions[] = {{"clear", clear}, {"text", text}, {"present", present}, {NULL, NULL}};
  static Pen pen;
  pen = sw_triangle_pen(triangles, picture);
  luaL_setfuncs(L, functions, 0);
  lua_pushlightuserdata(L, &pen);
  lua_setfield(L, -2, "pen");
}
