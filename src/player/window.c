/* The canvas and its events. */
#include "player.h"

#include <SDL2_gfxPrimitives.h>

Canvas canvas;

static int failure(lua_State *L, const char *why) {
  lua_pushboolean(L, 0);
  lua_pushstring(L, why);
  close_canvas();
  return 2;
}

static int ready(lua_State *L) {
  if (!canvas.renderer) return failure(L, SDL_GetError());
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
  SDL_Rect screen;
  SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
  SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
  SDL_SetHint("SDL_RENDER_LINE_METHOD", "2"); /* the driver's own lines, not a point for each pixel */
  SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
#ifdef __linux__
  if (!SDL_getenv("DISPLAY") && !SDL_getenv("WAYLAND_DISPLAY") && !SDL_getenv("SDL_VIDEODRIVER"))
    return failure(L, "no display");
#endif
  if (SDL_Init(SDL_INIT_VIDEO) != 0) return failure(L, SDL_GetError());
  if (shows_nothing()) return failure(L, "no display");
  double shrink = SDL_GetDisplayUsableBounds(0, &screen)
                      ? 1
                      : SDL_min(1, SDL_min((double)screen.w / width, (double)screen.h / height));
  canvas.window =
      SDL_CreateWindow("Steer", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, (int)(width * shrink),
                       (int)(height * shrink), SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
  if (!canvas.window) return failure(L, SDL_GetError());
  SDL_SetWindowMinimumSize(canvas.window, 160, 120);
  canvas.renderer = SDL_CreateRenderer(canvas.window, -1, 0);
  return ready(L);
}

/* Drawn larger and scaled down, which smooths the edges. */
static int open_picture(lua_State *L) {
  canvas.density = (int)luaL_checkinteger(L, 3);
  canvas.surface = SDL_CreateRGBSurfaceWithFormat(0, (int)luaL_checkinteger(L, 1) * canvas.density,
                                                  (int)luaL_checkinteger(L, 2) * canvas.density, 32,
                                                  SDL_PIXELFORMAT_RGB888);
  canvas.renderer = canvas.surface ? SDL_CreateSoftwareRenderer(canvas.surface) : NULL;
  return ready(L);
}

void close_canvas(void) {
  close_font();
  forget_tiles();
  gfxPrimitivesSetFont(NULL, 0, 0); /* its cache holds this renderer's textures */
  if (canvas.renderer) SDL_DestroyRenderer(canvas.renderer);
  if (canvas.window) SDL_DestroyWindow(canvas.window);
  SDL_FreeSurface(canvas.surface);
  canvas = (Canvas){0};
  SDL_Quit();
}

static int push_point(lua_State *L, int x, int y, double scale) {
  lua_pushnumber(L, x * scale);
  lua_pushnumber(L, y * scale);
  return 2;
}

/* Returns the size in points. */
static int begin_frame(lua_State *L) {
  SDL_Color color = color_at(L, 1);
  SDL_GetRendererOutputSize(canvas.renderer, &canvas.width, &canvas.height);
  if (canvas.window) {
    int width;
    SDL_GetWindowSize(canvas.window, &width, NULL);
    canvas.density = SDL_max(1, canvas.width / SDL_max(width, 1));
  }
  SDL_SetRenderDrawColor(canvas.renderer, color.r, color.g, color.b, 255);
  SDL_RenderClear(canvas.renderer);
  return push_point(L, canvas.width, canvas.height, 1.0 / canvas.density);
}

static int present(lua_State *L) {
  (void)L;
  SDL_RenderPresent(canvas.renderer);
  return 0;
}

/* Takes the origin in points, and the points in a unit. */
static int set_view(lua_State *L) {
  canvas.origin = (Point){luaL_checknumber(L, 1) * canvas.density, luaL_checknumber(L, 2) * canvas.density};
  canvas.zoom = luaL_checknumber(L, 3) * canvas.density;
  return 0;
}

static int set_title(lua_State *L) {
  if (canvas.window) SDL_SetWindowTitle(canvas.window, luaL_checkstring(L, 1));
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
  SDL_GetWindowSize(canvas.window, &width, NULL);
  double scale = canvas.density ? (double)canvas.width / canvas.density / SDL_max(width, 1) : 1;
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
  if (quit_was_asked()) return push_event(L, "quit", "");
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
  bool known = SDL_GetCurrentDisplayMode(SDL_GetWindowDisplayIndex(canvas.window), &mode) == 0 &&
               mode.refresh_rate >= 30;
  lua_pushinteger(L, known ? mode.refresh_rate : 60);
  return 1;
}

const luaL_Reg window_functions[] = {
    {"open_window", open_window}, {"open_picture", open_picture}, {"begin_frame", begin_frame},
    {"present", present},         {"set_view", set_view},         {"set_title", set_title},
    {"next_event", next_event},   {"refresh_rate", refresh_rate}, {NULL, NULL}};
