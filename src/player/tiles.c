/* The part of a tile map that is on the canvas: large tiles as runs of equal color, small ones as a picture.
 */
#include "player.h"

#include <math.h>

enum { MAP = 1, PAINTER, PAINTED, RECENT = 64, LARGE = 6 /* pixels */ };

/* Tiles along one axis. Where they are smaller than a pixel, one stands for `stride`. */
typedef struct Axis {
  double origin, cell; /* in pixels */
  uint32_t first, end, stride, count;
} Axis;

typedef struct Painting {
  lua_State *L;
  steer_world *world;
  steer_tiles map;
  Axis across, down;
  steer_tile *values; /* of a row */
  steer_tile recent[RECENT];
  SDL_Color colors[RECENT];
} Painting;

static struct {
  SDL_Texture *texture;
  SDL_Color *pixels;
  int width, height;
} picture;

void forget_tiles(void) {
  if (picture.texture) SDL_DestroyTexture(picture.texture);
  SDL_free(picture.pixels);
  memset(&picture, 0, sizeof picture);
}

/* The painter is asked once for each value. */
static SDL_Color color_of(lua_State *L, steer_tile value, uint32_t column, uint32_t row) {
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
  SDL_Color color = color_at(L, lua_gettop(L));
  lua_pop(L, 1);
  return color;
}

static Axis axis_of(double origin, double cell, uint32_t count, int pixels) {
  Axis axis = {origin,
               cell,
               (uint32_t)fmin(fmax(-origin / cell, 0), count),
               (uint32_t)fmin(fmax(ceil((pixels - origin) / cell), 0), count),
               (uint32_t)fmin(fmax(1 / cell, 1), count),
               0};
  axis.first -= axis.first % axis.stride; /* or the picture would shimmer as it is panned */
  axis.count = axis.end > axis.first ? (axis.end - axis.first - 1) / axis.stride + 1 : 0;
  return axis;
}

static int pixel_of(const Axis *axis, uint32_t step) {
  double index = fmin(axis->first + (double)step * axis->stride, axis->end);
  return (int)fmin(fmax(floor(axis->origin + index * axis->cell + 0.5), -2 * LARGE), 32000);
}

static bool paint_row(Painting *painting, uint32_t step, SDL_Color *colors) {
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
  SDL_Color *colors = new_userdata(painting->L, across->count * sizeof *colors, 0);
  for (uint32_t row = 0; row < down->count && paint_row(painting, row, colors); row++)
    for (uint32_t first = 0, end = 1; first < across->count; first = end++) {
      SDL_Color color = colors[first];
      while (end < across->count && memcmp(&colors[end], &color, sizeof color) == 0) end++;
      if (!color.a) continue;
      int left = pixel_of(across, first), top = pixel_of(down, row);
      use_color(color);
      SDL_RenderFillRect(canvas.renderer,
                         &(SDL_Rect){left, top, pixel_of(across, end) - left, pixel_of(down, row + 1) - top});
    }
}

/* One that serves at any zoom, so that it is made again only when the canvas is resized. */
static bool have_picture(void) {
  int width = 2 * canvas.width + 4,
      height = 2 * canvas.height + 4; /* a tile that is drawn is over half a pixel */
  if (picture.width == width && picture.height == height) return picture.texture && picture.pixels;
  forget_tiles();
  picture.width = width, picture.height = height;
  picture.texture =
      SDL_CreateTexture(canvas.renderer, SDL_PIXELFORMAT_RGBA32, SDL_TEXTUREACCESS_STREAMING, width, height);
  picture.pixels = SDL_malloc((size_t)width * (size_t)height * sizeof *picture.pixels);
  SDL_SetTextureBlendMode(picture.texture, SDL_BLENDMODE_BLEND);
  return picture.texture && picture.pixels;
}

static void draw_picture(Painting *painting) {
  const Axis *across = &painting->across, *down = &painting->down;
  SDL_Rect part = {0, 0, (int)across->count, (int)down->count};
  for (uint32_t row = 0; row < down->count; row++)
    if (!paint_row(painting, row, picture.pixels + (size_t)row * across->count)) return;
  SDL_UpdateTexture(picture.texture, &part, picture.pixels, part.w * (int)sizeof *picture.pixels);
  int left = pixel_of(across, 0), top = pixel_of(down, 0);
  SDL_RenderCopy(
      canvas.renderer, picture.texture, &part,
      &(SDL_Rect){left, top, pixel_of(across, across->count) - left, pixel_of(down, down->count) - top});
}

/* map, and a function from a column and a row to the color of such tiles */
static int tiles(lua_State *L) {
  Painting painting = {.L = L, .world = steer_lua_world(L, MAP), .map = steer_lua_tiles(L, MAP)};
  steer_tiles_def def;
  if (!painting.world || steer_tiles_get(painting.world, painting.map, &def) != STEER_OK) return 0;
  Point origin = to_pixels((double)def.origin.x, (double)def.origin.y);
  double cell = (double)def.cell * canvas.zoom;
  painting.across = axis_of(origin.x, cell, def.columns, canvas.width);
  painting.down = axis_of(origin.y, cell, def.rows, canvas.height);
  if (!painting.across.count || !painting.down.count) return 0;
  for (int place = 0; place < RECENT; place++)
    painting.recent[place] = place + 1; /* no value that goes there */
  lua_settop(L, PAINTER);
  lua_newtable(L);
  painting.values = new_userdata(L, painting.across.count * sizeof(steer_tile), 0);
  (cell < LARGE && have_picture() ? draw_picture : draw_runs)(&painting);
  return 0;
}

const luaL_Reg tile_functions[] = {{"tiles", tiles}, {NULL, NULL}};
