/* The player's C side: the window, pixels, files and limits. What to do with them is decided in lua/. */
#ifndef STEER_PLAYER_H
#define STEER_PLAYER_H

#include "guard.h"

#include <SDL.h>

/* What is drawn on: a window, or memory. */
typedef struct Screen {
  SDL_Window *window;
  SDL_Surface *surface;
  SDL_Renderer *renderer;
  int width, height; /* in pixels */
  double density;    /* pixels to a point */
} Screen;

extern Screen screen;
extern Pen screen_pen;

void close_font(void);
void forget_picture(void);
void close_screen(void);

void start_watchdog(void);
void stop_watchdog(void);

extern const luaL_Reg window_functions[], text_functions[], capture_functions[], watchdog_functions[],
    system_functions[], folder_functions[], identity_functions[];

#endif
