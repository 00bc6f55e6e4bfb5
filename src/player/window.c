/* The screen and its events. */
#include "player.h"

#include <SDL2_gfxPrimitives.h>

Screen screen;

static int failure(lua_State *L, const char *why) {
  lua_pushboolean(L, 0);
  lua_pushstring(L, why);
  close_screen();
  return 2;
}

static int ready(lua_State *L) {
  if (!screen.renderer) return failure(L, SDL_GetError());
  lua_pushboolean(L, 1);
  return 1;
}

/* With no display SDL falls back on a driver that shows nothing, and reports success. */
static bool shows_nothing(void) {
  const char *driver = SDL_GetCurrentVideoDriver();
  return SDL_strcmp(driver, "offscreen") == 0 || SDL_strcmp(driver, "dummy") == 0 ||
         SDL_strcmp(driver, "evdev") == 0;
}

static int open_window(lua_State *L) {
  int width = (int)luaL_checkinteger(L, 1), height = (int)luaL_checkinteger(L, 2);
  SDL_Rect bounds;
  SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
  SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
  SDL_SetHint("SDL_RENDER_LINE_METHOD", "2");  /* the driver's own lines, not a point for each pixel */
  SDL_SetHint("SDL_WINDOWS_DPI_SCALING", "1"); /* windows are measured in points there too */
  SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
#ifdef __linux__
  if (!SDL_getenv("DISPLAY") && !SDL_getenv("WAYLAND_DISPLAY") && !SDL_getenv("SDL_VIDEODRIVER"))
    return failure(L, "no display");
#endif
  if (SDL_Init(SDL_INIT_VIDEO) != 0) return failure(L, SDL_GetError());
  if (shows_nothing()) return failure(L, "no display");
  double shrink = SDL_GetDisplayUsableBounds(0, &bounds)
                      ? 1
                      : SDL_min(1, SDL_min((double)bounds.w / width, (double)bounds.h / height));
  screen.window =
      SDL_CreateWindow("Steer", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, (int)(width * shrink),
                       (int)(height * shrink), SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
  if (!screen.window) return failure(L, SDL_GetError());
  SDL_SetWindowMinimumSize(screen.window, 160, 120);
  screen.renderer = SDL_CreateRenderer(screen.window, -1, 0);
  return ready(L);
}

/* Drawn larger and scaled down, which smooths the edges. */
static int open_picture(lua_State *L) {
  const int density = (int)luaL_checkinteger(L, 3);
  screen.density = density;
  screen.surface =
      SDL_CreateRGBSurfaceWithFormat(0, (int)luaL_checkinteger(L, 1) * density,
                                     (int)luaL_checkinteger(L, 2) * density, 32, SDL_PIXELFORMAT_RGB888);
  screen.renderer = screen.surface ? SDL_CreateSoftwareRenderer(screen.surface) : NULL;
  return ready(L);
}

void close_screen(void) {
  close_font();
  forget_picture();
  gfxPrimitivesSetFont(NULL, 0, 0); /* its cache holds this renderer's textures */
  if (screen.renderer) SDL_DestroyRenderer(screen.renderer);
  if (screen.window) SDL_DestroyWindow(screen.window);
  SDL_FreeSurface(screen.surface);
  screen = (Screen){0};
  SDL_Quit();
}

static int push_point(lua_State *L, int x, int y, double scale) {
  lua_pushnumber(L, x * scale);
  lua_pushnumber(L, y * scale);
  return 2;
}

/* Returns the size in points, and the pixels to a point. */
static int size(lua_State *L) {
  SDL_GetRendererOutputSize(screen.renderer, &screen.width, &screen.height);
  if (screen.window) {
    int width;
    SDL_GetWindowSize(screen.window, &width, NULL);
    /* In twentieths, as both widths are rounded, and the font is made for one density. */
    screen.density = SDL_max(1, SDL_floor(20.0 * screen.width / SDL_max(width, 1) + 0.5) / 20);
  }
  push_point(L, screen.width, screen.height, 1 / screen.density);
  lua_pushnumber(L, screen.density);
  return 3;
}

static int clear(lua_State *L) {
  Color color = color_at(L, 1);
  SDL_SetRenderDrawColor(screen.renderer, color.r, color.g, color.b, 255);
  SDL_RenderClear(screen.renderer);
  return 0;
}

static int present(lua_State *L) {
  (void)L;
  SDL_RenderPresent(screen.renderer);
  return 0;
}

static int set_title(lua_State *L) {
  if (screen.window) SDL_SetWindowTitle(screen.window, luaL_checkstring(L, 1));
  return 0;
}

static int push_event(lua_State *L, const char *kind, const char *name) {
  lua_pushstring(L, kind);
  lua_pushstring(L, name);
  return 2;
}

static int push_pointer(lua_State *L, const char *kind, int button, int x, int y) {
  static const char *const buttons[] = {"mouse1", "mouse3", "mouse2"}; /* SDL has the middle one second */
  int width;
  SDL_GetWindowSize(screen.window, &width, NULL);
  double scale = screen.density > 0 ? (double)screen.width / screen.density / SDL_max(width, 1) : 1;
  return push_event(L, kind, button >= 1 && button <= 3 ? buttons[button - 1] : "mouse4") +
         push_point(L, x, y, scale);
}

/* A key of another alphabet goes by what it is on a US keyboard. */
static const char *name_of(SDL_Keysym key) {
  enum { PAST_LATIN = 0x370 };
  bool foreign = !(key.sym & SDLK_SCANCODE_MASK) && key.sym >= PAST_LATIN;
  return foreign ? SDL_GetScancodeName(key.scancode) : SDL_GetKeyName(key.sym);
}

/* Returns a kind and a name, and for the mouse its place in points; or nothing. */
static int next_event(lua_State *L) {
  SDL_Event event;
  if (watched.quit) return push_event(L, "quit", "");
  while (SDL_PollEvent(&event)) switch (event.type) {
    case SDL_QUIT: return push_event(L, "quit", "");
    case SDL_KEYDOWN: return push_event(L, event.key.repeat ? "repeat" : "down", name_of(event.key.keysym));
    case SDL_KEYUP: return push_event(L, "up", name_of(event.key.keysym));
    case SDL_MOUSEBUTTONDOWN:
      return push_pointer(L, "down", event.button.button, event.button.x, event.button.y);
    case SDL_MOUSEBUTTONUP: return push_pointer(L, "up", event.button.button, event.button.x, event.button.y);
    case SDL_MOUSEWHEEL:
      if (event.wheel.y) return push_event(L, "wheel", event.wheel.y > 0 ? "in" : "out");
      break;
    case SDL_MOUSEMOTION: return push_pointer(L, "move", 0, event.motion.x, event.motion.y);
    default: break;
    }
  return 0;
}

static int refresh_rate(lua_State *L) {
  SDL_DisplayMode mode;
  bool known = SDL_GetCurrentDisplayMode(SDL_GetWindowDisplayIndex(screen.window), &mode) == 0 &&
               mode.refresh_rate >= 30;
  lua_pushinteger(L, known ? mode.refresh_rate : 60);
  return 1;
}

const luaL_Reg window_functions[] = {{"open_window", open_window},
                                     {"open_picture", open_picture},
                                     {"size", size},
                                     {"present", present},
                                     {"clear", clear},
                                     {"set_title", set_title},
                                     {"next_event", next_event},
                                     {"refresh_rate", refresh_rate},
                                     {NULL, NULL}};
