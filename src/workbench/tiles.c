/* The part of a tile map that is on the canvas: large tiles as runs of equal color, small ones as a picture.
 */
#include "canvas.h"

#include <math.h>

enum { MAP = 1, PAINTER, PAINTED, RECENT = 64, LARGE = 6 /* pixels */ };

/* Tiles along one axis. Where they are too small to draw, one stands for `stride`. */
typedef struct Axis {
  double origin, cell; /* in the world */
  uint32_t first, end, stride, count;
} Axis;

typedef struct Painting {
  lua_State *L;
  steer_world *world;
  steer_tiles map;
  Axis across, down;
  steer_tile *values; /* of a row */
  steer_tile recent[RECENT];
  Color colors[RECENT];
} Painting;

/* The painter is asked once for each value. */
static Color color_of(lua_State *L, steer_tile value, uint32_t column, uint32_t row) {
  lua_pushnumber(L, (double)value);
  lua_rawget(L, PAINTED);
  if (lua_isnil(L, -1)) {
    lua_pop(L, 1);
    lua_pushvalue(L, PAINTER);
    lua_pushinteger(L, (lua_Integer)column + 1);
    lua_pushinteger(L, (lua_Integer)row + 1);
    lua_call(L, 2, 1);
    lua_pushnumber(L, (double)value);
    lua_pushvalue(L, -2);
    lua_rawset(L, PAINTED);
  }
  Color color = color_at(L, lua_gettop(L));
  lua_pop(L, 1);
  return color;
}

/* The world shows from `low` to `high`. */
static Axis axis_of(double origin, double cell, uint32_t count, double low, double high, double stride) {
  Axis axis = {origin,
               cell,
               (uint32_t)fmin(fmax((low - origin) / cell, 0), count),
               (uint32_t)fmin(fmax(ceil((high - origin) / cell), 0), count),
               (uint32_t)fmin(fmax(stride, 1), count),
               0};
  axis.first -= axis.first % axis.stride; /* or the picture would shimmer as it is panned */
  axis.count = axis.end > axis.first ? (axis.end - axis.first - 1) / axis.stride + 1 : 0;
  return axis;
}

static double place_on(const Axis *axis, uint32_t step) {
  return axis->origin + fmin(axis->first + (double)step * axis->stride, axis->end) * axis->cell;
}

/* Half a pixel on, so that an edge is rounded to the nearest. */
static Point corner_of(const Painting *painting, uint32_t column, uint32_t row) {
  const double half = 0.5 / canvas_of(painting->L)->zoom;
  return (Point){place_on(&painting->across, column) + half, place_on(&painting->down, row) + half};
}

static bool paint_row(Painting *painting, uint32_t step, Color *colors) {
  const Axis across = painting->across;
  uint32_t row = painting->down.first + step * painting->down.stride;
  if (steer_tiles_read(painting->world, painting->map, across.first, row, across.stride, across.count,
                       painting->values) != STEER_OK)
    return false;
  for (uint32_t i = 0; i < across.count; i++) {
    steer_tile value = painting->values[i];
    size_t place = (size_t)value % RECENT;
    if (painting->recent[place] != value) {
      painting->colors[place] = color_of(painting->L, value, across.first + i * across.stride, row);
      painting->recent[place] = value;
    }
    colors[i] = painting->colors[place];
  }
  return true;
}

static void draw_runs(Painting *painting) {
  const Axis *across = &painting->across, *down = &painting->down;
  Color *colors = new_userdata(painting->L, across->count * sizeof *colors, 0);
  for (uint32_t row = 0; row < down->count && paint_row(painting, row, colors); row++)
    for (uint32_t first = 0, end = 1; first < across->count; first = end++) {
      Color color = colors[first];
      while (end < across->count && memcmp(&colors[end], &color, sizeof color) == 0) end++;
      if (color.a)
        sw_box(canvas_of(painting->L), corner_of(painting, first, row), corner_of(painting, end, row + 1),
               color);
    }
}

static void draw_picture(Painting *painting) {
  Canvas *canvas = canvas_of(painting->L);
  const uint32_t columns = painting->across.count, rows = painting->down.count;
  const size_t pitch = columns * sizeof(Color);
  /* The painter may draw too, and so move the room. */
  Color *colors = new_userdata(painting->L, pitch, 0), *pixels = NULL;
  for (uint32_t row = 0; row < rows; row++) {
    if (!paint_row(painting, row, colors) || !(pixels = sw_reserve(&canvas->rooms[PIXELS], pitch * rows)))
      return;
    memcpy(pixels + (size_t)row * columns, colors, pitch);
  }
  Point a = corner_of(painting, 0, 0), b = corner_of(painting, columns, rows);
  a = to_pixels(canvas, a.x, a.y), b = to_pixels(canvas, b.x, b.y);
  const Box place = {(float)floor(a.x), (float)floor(a.y), (float)(floor(b.x) - floor(a.x)),
                     (float)(floor(b.y) - floor(a.y))};
  canvas->pen->picture(canvas->pen, pixels, (int)columns, (int)rows, place);
}

/* map, and a function from a column and a row to the color of such tiles */
static int tiles(lua_State *L) {
  Painting painting = {.L = L, .world = steer_lua_world(L, MAP), .map = steer_lua_tiles(L, MAP)};
  steer_tiles_def def;
  if (!painting.world || steer_tiles_get(painting.world, painting.map, &def) != STEER_OK) return 0;
  const Canvas *canvas = canvas_of(L);
  const double cell = (double)def.cell, pixels = cell * canvas->zoom;
  const bool as_picture = pixels < LARGE && is_upright(canvas);
  const double stride = (as_picture ? 1 : LARGE) / pixels;
  Point low, high;
  sw_visible(canvas, 0, &low, &high);
  painting.across = axis_of((double)def.origin.x, cell, def.columns, low.x, high.x, stride);
  painting.down = axis_of((double)def.origin.y, cell, def.rows, low.y, high.y, stride);
  if (!painting.across.count || !painting.down.count) return 0;
  for (int place = 0; place < RECENT; place++)
    painting.recent[place] = place + 1; /* no value that goes there */
  lua_settop(L, PAINTER);
  lua_newtable(L);
  painting.values = new_userdata(L, painting.across.count * sizeof(steer_tile), 0);
  (as_picture ? draw_picture : draw_runs)(&painting);
  return 0;
}

const luaL_Reg sw_tile_functions[] = {{"tiles", tiles}, {NULL, NULL}};
