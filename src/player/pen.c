/* The workbench's Pen, through SDL2 and SDL2_gfx. */
#include "player.h"

#include <SDL2_gfxPrimitives.h>
#include <math.h>

/* It only grows, so that zooming seldom makes a new one. */
static struct {
  SDL_Texture *texture;
  int width, height;
} sheet;

void forget_picture(void) {
  if (sheet.texture) SDL_DestroyTexture(sheet.texture);
  memset(&sheet, 0, sizeof sheet);
}

static Sint16 pixel(double value) { return (Sint16)floor(value); }

static void use_color(Color color) {
  SDL_SetRenderDrawBlendMode(screen.renderer, color.a < 255 ? SDL_BLENDMODE_BLEND : SDL_BLENDMODE_NONE);
  SDL_SetRenderDrawColor(screen.renderer, color.r, color.g, color.b, color.a);
}

static void triangles(Pen *pen, const Vertex *vertices, int count, bool opaque) {
  (void)pen;
  SDL_SetRenderDrawBlendMode(screen.renderer, opaque ? SDL_BLENDMODE_NONE : SDL_BLENDMODE_BLEND);
  SDL_RenderGeometryRaw(screen.renderer, NULL, &vertices->x, sizeof *vertices, (const void *)&vertices->color,
                        sizeof *vertices, &vertices->x, sizeof *vertices, count, NULL, 0, 0);
}

static void line(Pen *pen, Point a, Point b, double width, Color c) {
  double length = hypot(b.x - a.x, b.y - a.y);
  if (width < 1.5 || length == 0) {
    aalineRGBA(screen.renderer, pixel(a.x), pixel(a.y), pixel(b.x), pixel(b.y), c.r, c.g, c.b, c.a);
    return;
  }
  /* thickLineRGBA rounds its corners so that the width varies with the slope. */
  float half = (float)(width / 2 / length), x = (float)(a.y - b.y) * half, y = (float)(b.x - a.x) * half;
  const Vertex first = {(float)a.x + x, (float)a.y + y, c}, third = {(float)b.x - x, (float)b.y - y, c};
  triangles(pen,
            (Vertex[]){first,
                       {(float)a.x - x, (float)a.y - y, c},
                       third,
                       first,
                       third,
                       {(float)b.x + x, (float)b.y + y, c}},
            6, false);
}

static void hairlines(Pen *pen, const Point *points, int count, Color color) {
  (void)pen;
  SDL_FPoint *corners = SDL_malloc((size_t)count * sizeof *corners);
  if (!corners) return;
  for (int i = 0; i < count; i++) corners[i] = (SDL_FPoint){pixel(points[i].x), pixel(points[i].y)};
  use_color(color);
  SDL_RenderDrawLinesF(screen.renderer, corners, count);
  SDL_free(corners);
}

static void polygon(Pen *pen, const Point *points, int count, Color c) {
  (void)pen;
  Sint16 *xs = SDL_malloc(2 * (size_t)count * sizeof *xs);
  if (!xs) return;
  for (int i = 0; i < count; i++) xs[i] = pixel(points[i].x), xs[count + i] = pixel(points[i].y);
  filledPolygonRGBA(screen.renderer, xs, xs + count, count, c.r, c.g, c.b, c.a);
  SDL_free(xs);
}

static void boxes(Pen *pen, const Box *list, int count, Color color) {
  (void)pen;
  _Static_assert(sizeof(Box) == sizeof(SDL_FRect), "both are four floats");
  use_color(color);
  SDL_RenderFillRectsF(screen.renderer, (const SDL_FRect *)list, count);
}

static void picture(Pen *pen, const Color *pixels, int width, int height, Box place) {
  (void)pen;
  if (width > sheet.width || height > sheet.height) {
    const int wide = SDL_max(width + width / 4, sheet.width),
              high = SDL_max(height + height / 4, sheet.height);
    forget_picture();
    sheet.texture =
        SDL_CreateTexture(screen.renderer, SDL_PIXELFORMAT_RGBA32, SDL_TEXTUREACCESS_STREAMING, wide, high);
    if (!sheet.texture) return;
    sheet.width = wide, sheet.height = high;
    SDL_SetTextureBlendMode(sheet.texture, SDL_BLENDMODE_BLEND);
  }
  const SDL_Rect part = {0, 0, width, height};
  SDL_UpdateTexture(sheet.texture, &part, pixels, width * (int)sizeof *pixels);
  SDL_RenderCopyF(screen.renderer, sheet.texture, &part,
                  &(SDL_FRect){place.x, place.y, place.width, place.height});
}

Pen screen_pen = {line, hairlines, polygon, boxes, triangles, picture};
