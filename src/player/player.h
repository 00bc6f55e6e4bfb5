/* The player's C side: the window, pixels, files and limits. What to do with them is decided in lua/. */
#ifndef STEER_PLAYER_H
#define STEER_PLAYER_H

#include "compat.h"
#include "steer_lua.h"

#include <SDL.h>

typedef struct Point {
  double x, y;
} Point;

/* What is drawn on: a window, or memory. */
typedef struct Canvas {
  SDL_Window *window;
  SDL_Surface *surface;
  SDL_Renderer *renderer;
  int width, height; /* in pixels */
  int density;       /* pixels to a point, the unit of text and line widths */
  Point origin;      /* pixel = origin + position * zoom */
  double zoom;
} Canvas;

extern Canvas canvas;

static inline Point to_pixels(double x, double y) {
  return (Point){canvas.origin.x + x * canvas.zoom, canvas.origin.y + y * canvas.zoom};
}
/* From 0xRRGGBBAA. */
static inline SDL_Color color_at(lua_State *L, int index) {
  uint32_t bits = (uint32_t)(int64_t)luaL_checknumber(L, index);
  return (SDL_Color){(Uint8)(bits >> 24), (Uint8)(bits >> 16), (Uint8)(bits >> 8), (Uint8)bits};
}

static inline void use_color(SDL_Color color) {
  SDL_SetRenderDrawBlendMode(canvas.renderer, color.a < 255 ? SDL_BLENDMODE_BLEND : SDL_BLENDMODE_NONE);
  SDL_SetRenderDrawColor(canvas.renderer, color.r, color.g, color.b, color.a);
}

/* A closed or open run of points in pixels, of any size and anywhere. A width of 0 fills it. */
void draw_outline(const Point *points, int count, bool closed, double width, SDL_Color color);
void draw_dashed_edge(const Point *points, int count, SDL_Color color);
/* The number of a circle's corners, or 0 if it is off the canvas. They last until the next circle. */
int outline_circle(Point center, double radius, const Point **corners);
void draw_circle(Point center, double radius, double width, SDL_Color color);
void close_font(void);
void forget_tiles(void);
void close_canvas(void);

lua_State *open_guarded_state(void);
void close_guarded_state(lua_State *L);
bool quit_was_asked(void);

extern const luaL_Reg window_functions[], shape_functions[], mover_functions[], tile_functions[],
    obstacle_functions[], text_functions[], capture_functions[], guard_functions[], system_functions[],
    folder_functions[], identity_functions[];

#endif
