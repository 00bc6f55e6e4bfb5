/* Stops scene code that runs too long or takes too much memory.
 *
 * Scene code runs only inside coroutines, so `enter` and `leave` round each resume tell when, and in
 * which thread. A healthy tick runs with no hook: a watchdog sets one only once time is up, and it then
 * raises at every instruction, so that no pcall can hold it. */
#include "player.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <pthread.h>
#endif

enum { WATCH_MS = 20, STUCK_MS = 500, DEEPEST = 256 };
enum { HEALTHY, TOO_LONG, QUITTING };

static struct {
  lua_Alloc allocate;
  void *allocate_user;
  size_t used, most_bytes, asked_bytes;
  lua_State *threads[DEEPEST];
  int depth;
  _Atomic(lua_State *) running;
  atomic_uint calls; /* into the scene, so far */
  atomic_uint overdue_call;
  atomic_int most_ms, verdict, quit, closing, on_stream;
  SDL_Thread *watchdog;
  SDL_mutex *events; /* held by the watchdog while it stands in for a main thread that is stuck */
#ifdef _WIN32
  HANDLE main_thread;
#else
  pthread_t main_thread;
#endif
} guard;

static void *allocate(void *user, void *block, size_t old_size, size_t new_size) {
  (void)user;
  size_t had = block ? old_size : 0;
  if (guard.depth && guard.most_bytes && new_size > had && guard.used + (new_size - had) > guard.most_bytes)
    return NULL;
  void *result = guard.allocate(guard.allocate_user, block, old_size, new_size);
  if (result || !new_size) guard.used += new_size - had;
  return result;
}

static void stop_script(lua_State *L, lua_Debug *event) {
  if (guard.verdict == HEALTHY) {
    lua_sethook(L, NULL, 0, 0);
    return;
  }
  /* LuaJIT has one hook for all threads, and the player's own code must get through. */
  if (L != guard.running || !lua_getinfo(L, "Sl", event) || strcmp(event->source, "=steer/limits") == 0)
    return;
  lua_pushfstring(
      L,
      guard.verdict == QUITTING
          ? "%s:%d: interrupted"
          : "%s:%d: the script ran for over %d ms at once: an endless loop? (--time-limit changes this)",
      event->short_src, event->currentline, (int)guard.most_ms);
  lua_error(L);
}

/* lua_sethook is the one call that Lua allows in a signal handler. */
static void arm(int signal_number) {
  (void)signal_number;
  lua_State *running = guard.running;
  if (!running || guard.overdue_call != guard.calls) return;
  guard.verdict = guard.quit ? QUITTING : TOO_LONG;
  lua_sethook(running, stop_script, LUA_MASKCOUNT, 1); /* NOLINT(bugprone-signal-handler,cert-sig30-c) */
}

/* The main thread must stand still meanwhile, or its call could end between the test and the hook. */
static void arm_main_thread(void) {
#ifdef _WIN32
  CONTEXT registers = {.ContextFlags = CONTEXT_CONTROL};
  if (SuspendThread(guard.main_thread) == (DWORD)-1) return;
  if (GetThreadContext(guard.main_thread, &registers)) arm(0); /* which waits until it has stopped */
  ResumeThread(guard.main_thread);
#else
  pthread_kill(guard.main_thread, SIGUSR1);
#endif
}

static void ask_to_quit(int signal_number) { guard.quit = signal_number; }

/* No hook reaches a loop inside a C function or a finalizer, but the window must still close. X11 and
 * Wayland let another thread read its events while the main one keeps out of SDL. */
static void stand_in(unsigned call) {
#ifdef __linux__
  SDL_LockMutex(guard.events);
  if (screen.window && guard.running && guard.calls == call && SDL_QuitRequested()) _Exit(0);
  SDL_UnlockMutex(guard.events);
#else
  (void)call;
#endif
}

static int watch(void *unused) {
  (void)unused;
  unsigned call = 0;
  for (int busy_ms = 0, overdue_ms = 0, quit_ms = 0; !guard.closing; SDL_Delay(WATCH_MS)) {
    /* Counted in turns, not by the clock, so that a suspended process is not blamed. */
    busy_ms = guard.running && call == guard.calls ? busy_ms + WATCH_MS : 0;
    call = guard.calls;
    quit_ms += guard.quit ? WATCH_MS : 0;
    if (quit_ms > 2 * STUCK_MS && (busy_ms > STUCK_MS || guard.on_stream)) _Exit(128 + guard.quit);
    bool overdue = busy_ms && (guard.quit || (guard.most_ms && busy_ms > guard.most_ms));
    overdue_ms = overdue ? overdue_ms + WATCH_MS : 0;
    if (overdue_ms > STUCK_MS) stand_in(call);
    if (!overdue) continue;
    guard.overdue_call = call;
    arm_main_thread();
  }
  return 0;
}

static void catch_signals(void) {
#ifdef _WIN32
  (void)signal(SIGINT, ask_to_quit);
  guard.main_thread = OpenThread(THREAD_SUSPEND_RESUME | THREAD_GET_CONTEXT, FALSE, GetCurrentThreadId());
#else
  struct sigaction action = {.sa_flags = SA_RESTART};
  action.sa_handler = arm;
  sigaction(SIGUSR1, &action, NULL);
  action.sa_handler = ask_to_quit;
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  guard.main_thread = pthread_self();
#endif
}

lua_State *open_guarded_state(void) {
  lua_State *L = luaL_newstate();
  if (!L) return NULL;
  guard.allocate = lua_getallocf(L, &guard.allocate_user);
  guard.used = (size_t)(lua_gc(L, LUA_GCCOUNT, 0) + 1) * 1024;
  lua_setallocf(L, allocate, NULL);
  catch_signals();
  guard.events = SDL_CreateMutex();
  guard.watchdog = SDL_CreateThread(watch, "watchdog", NULL);
  return L;
}

void close_guarded_state(lua_State *L) {
  /* A scene's finalizers run now, and one may never end. */
  (void)fflush(NULL);
  (void)signal(SIGINT, SIG_DFL);
  (void)signal(SIGTERM, SIG_DFL);
  guard.closing = 1;
  SDL_WaitThread(guard.watchdog, NULL);
  SDL_DestroyMutex(guard.events);
  lua_close(L);
}

bool quit_was_asked(void) { return guard.quit != 0; }

static int set_limits(lua_State *L) {
  guard.most_ms = (int)SDL_ceil(luaL_checknumber(L, 1) * 1000);
  guard.most_bytes = guard.asked_bytes = (size_t)luaL_checknumber(L, 2);
  return 0;
}

/* What filled memory may be held in `state`; the fix still needs room to load and to let go of it. */
static int make_room(lua_State *L) {
  (void)L;
  if (guard.asked_bytes) guard.most_bytes = SDL_max(guard.asked_bytes, guard.used + guard.asked_bytes / 8);
  return 0;
}

static int enter(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTHREAD);
  if (guard.depth == DEEPEST) return luaL_error(L, "coroutines are nested too deep");
  if (!guard.depth) guard.calls++;
  guard.running = guard.threads[guard.depth++] = lua_tothread(L, 1);
  if (guard.verdict != HEALTHY) arm(0);
  return 0;
}

/* Returns its arguments after the first, which is the depth to go back to. */
static int leave(lua_State *L) {
  guard.depth = (int)lua_tointeger(L, 1);
  if (guard.verdict != HEALTHY) SDL_LockMutex(guard.events);
  guard.running = guard.depth ? guard.threads[guard.depth - 1] : NULL;
  if (guard.verdict != HEALTHY) SDL_UnlockMutex(guard.events);
  if (!guard.depth)
    guard.verdict = HEALTHY;
  else if (guard.verdict != HEALTHY)
    arm(0);
  return lua_gettop(L) - 1;
}

static int depth(lua_State *L) {
  lua_pushinteger(L, guard.depth);
  return 1;
}

static int stopping(lua_State *L) {
  lua_pushboolean(L, guard.verdict != HEALTHY);
  return 1;
}

static int quit_signal(lua_State *L) {
  lua_pushinteger(L, guard.quit);
  return guard.quit != 0;
}

/* Round a call that waits for as long as a pipe's reader likes. */
static int set_on_stream(lua_State *L) {
  guard.on_stream = lua_toboolean(L, 1);
  return 0;
}

const luaL_Reg guard_functions[] = {{"set_limits", set_limits},
                                    {"set_on_stream", set_on_stream},
                                    {"make_room", make_room},
                                    {"enter", enter},
                                    {"leave", leave},
                                    {"depth", depth},
                                    {"stopping", stopping},
                                    {"quit_signal", quit_signal},
                                    {NULL, NULL}};
