/* Text, a character to a cell: in a font through SDL2_ttf, or else in SDL2_gfx's own, which has only ASCII.
 */
#include "player.h"

#include <SDL2_gfxPrimitives.h>
#include <math.h>

enum { CELL = 8, HEIGHT = 16 }; /* in points */

static void draw_plain(uint32_t code, Point at, SDL_Color c) {
  double scale = screen.density;
  SDL_RenderSetScale(screen.renderer, (float)scale, (float)scale);
  characterRGBA(screen.renderer, (Sint16)floor(at.x / scale), (Sint16)floor(at.y / scale),
                (char)(code < 0x7F ? code : '?'), c.r, c.g, c.b, c.a);
  SDL_RenderSetScale(screen.renderer, 1, 1);
}

#ifdef HAS_TTF
#include <SDL_ttf.h>

enum { SIZE = 13, BASELINE = 9 }; /* in points */
enum { ACROSS = 32, KEPT = ACROSS * ACROSS, AT_ONCE = 128 };

/* Glyphs share one texture, so that a line is one call to the renderer. Each code has its square there. */
static struct {
  TTF_Font *font;
  SDL_Texture *sheet;
  double density; /* that the sheet is made for */
  int square;     /* in pixels */
  uint32_t codes[KEPT];
  SDL_Point sizes[KEPT];
  int middles[KEPT]; /* of their ink, from the left */
  SDL_Vertex vertices[6 * AT_ONCE];
  int count;
} type;

void close_font(void) {
  if (type.sheet) SDL_DestroyTexture(type.sheet);
  if (type.font) TTF_CloseFont(type.font);
  if (TTF_WasInit()) TTF_Quit();
  memset(&type, 0, sizeof type);
}

static const char *load_font(const char *path) {
  close_font();
  type.font = TTF_Init() == 0 ? TTF_OpenFont(path, SIZE) : NULL;
  if (!type.font) return TTF_GetError();
  TTF_SetFontHinting(type.font, TTF_HINTING_LIGHT);
  return NULL;
}

static void flush(void) {
  if (type.count) SDL_RenderGeometry(screen.renderer, type.sheet, type.vertices, type.count, NULL, 0);
  type.count = 0;
}

static bool have_sheet(void) {
  if (!type.font || type.density == screen.density) return type.sheet;
  if (type.sheet) SDL_DestroyTexture(type.sheet);
  memset(type.codes, 0, sizeof type.codes);
  type.density = screen.density, type.square = (int)(2 * HEIGHT * screen.density);
  TTF_SetFontSize(type.font, (int)lround(SIZE * screen.density));
  type.sheet = SDL_CreateTexture(screen.renderer, SDL_PIXELFORMAT_ARGB8888, SDL_TEXTUREACCESS_STATIC,
                                 ACROSS * type.square, ACROSS * type.square);
  SDL_SetTextureBlendMode(type.sheet, SDL_BLENDMODE_BLEND);
  return type.sheet;
}

static int middle_of_ink(const SDL_Surface *glyph) {
  int left = glyph->w, right = 0;
  for (int y = 0; y < glyph->h; y++) {
    const Uint32 *row = (const Uint32 *)glyph->pixels + y * (glyph->pitch / 4);
    for (int x = 0; x < glyph->w; x++)
      if (row[x] >> 24) left = SDL_min(left, x), right = SDL_max(right, x + 1);
  }
  return (left + right) / 2;
}

/* This keeps Cyrillic off Latin's squares. */
static int place_of(uint32_t code) { return (int)((code + code / KEPT * (KEPT / 2)) % KEPT); }

static SDL_Rect square_for(uint32_t code) {
  int place = place_of(code);
  SDL_Rect square = {place % ACROSS * type.square, place / ACROSS * type.square, type.sizes[place].x,
                     type.sizes[place].y};
  if (type.codes[place] == code) return square;
  flush();
  SDL_Surface *glyph = TTF_RenderGlyph32_Blended(type.font, code, (SDL_Color){255, 255, 255, 255});
  square.w = glyph ? SDL_min(glyph->w, type.square) : 0,
  square.h = glyph ? SDL_min(glyph->h, type.square) : 0;
  if (glyph) SDL_UpdateTexture(type.sheet, &square, glyph->pixels, glyph->pitch);
  type.middles[place] = glyph ? middle_of_ink(glyph) : 0;
  SDL_FreeSurface(glyph);
  type.codes[place] = code, type.sizes[place] = (SDL_Point){square.w, square.h};
  return square;
}

static bool has_glyph(uint32_t code) { return type.font && TTF_GlyphIsProvided32(type.font, code); }

/* An accent goes by its ink, as fonts differ in where they put one that has no letter. */
static bool draw_smooth(uint32_t code, Point at, SDL_Color color, bool is_accent) {
  static const SDL_Point corners[] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
  if (!have_sheet()) return false;
  SDL_Rect square = square_for(code);
  if (is_accent) at.x += CELL * screen.density / 2 - type.middles[place_of(code)];
  SDL_Point origin = {(int)floor(at.x),
                      (int)floor(at.y) + (int)lround(BASELINE * screen.density) - TTF_FontAscent(type.font)};
  float side = (float)(ACROSS * type.square);
  if (type.count == 6 * AT_ONCE) flush();
  for (int i = 0; i < 6; i++) {
    int x = corners[i].x * square.w, y = corners[i].y * square.h;
    type.vertices[type.count++] = (SDL_Vertex){{(float)(origin.x + x), (float)(origin.y + y)},
                                               color,
                                               {(float)(square.x + x) / side, (float)(square.y + y) / side}};
  }
  return true;
}
#else
void close_font(void) {}
static void flush(void) {}
static bool has_glyph(uint32_t code) { return code < 0x7F; }

static const char *load_font(const char *path) {
  (void)path;
  return "this player was built without SDL2_ttf";
}

static bool draw_smooth(uint32_t code, Point at, SDL_Color c, bool is_accent) {
  (void)code, (void)at, (void)c, (void)is_accent;
  return false;
}
#endif

/* Returns why not, or nil. */
static int open_font(lua_State *L) {
  lua_pushstring(L, load_font(luaL_checkstring(L, 1)));
  return 1;
}

static uint32_t next_code(const unsigned char **letters) {
  uint32_t code = *(*letters)++;
  code &= code < 0x80 ? 0x7FU : code < 0xE0 ? 0x1FU : code < 0xF0 ? 0x0FU : 0x07U;
  while ((**letters & 0xC0) == 0x80) code = code << 6 | (*(*letters)++ & 0x3FU);
  return code;
}

/* x and y in points, one line of UTF-8, color, and whether it is an accent, which has no stand-in */
static int text(lua_State *L) {
  Point at = {luaL_checknumber(L, 1) * screen.density, luaL_checknumber(L, 2) * screen.density};
  const unsigned char *letters = (const unsigned char *)luaL_checkstring(L, 3);
  const bool is_accent = lua_toboolean(L, 5);
  const Color given = color_at(L, 4);
  const SDL_Color color = {given.r, given.g, given.b, given.a};
  double cell = CELL * screen.density, height = HEIGHT * screen.density;
  if (!(at.y > -height && at.y < screen.height + height)) return 0;
  while (*letters && at.x < screen.width) {
    uint32_t code = next_code(&letters);
    bool shows = at.x > -2 * cell && code != ' ' && (!is_accent || has_glyph(code));
    if (shows && !draw_smooth(code, at, color, is_accent)) draw_plain(code, at, color);
    at.x += cell;
  }
  flush();
  return 0;
}

const luaL_Reg text_functions[] = {{"open_font", open_font}, {"text", text}, {NULL, NULL}};
