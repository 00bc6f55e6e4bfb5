/* The desktop's watchdog: a thread, so that a healthy tick runs with no hook. It also takes the signals to
 * quit. */
#include "player.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <pthread.h>
#endif

enum { WATCH_MS = 20, STUCK_MS = 500 };

const char time_limit_advice[] = " (--time-limit changes this)";

static struct {
  atomic_uint overdue_call;
  atomic_int closing, on_stream;
  SDL_Thread *thread;
  SDL_mutex *events; /* held while it stands in for a main thread that is stuck */
#ifdef _WIN32
  HANDLE main_thread;
#else
  pthread_t main_thread;
#endif
} watchdog;

void watchdog_follow(lua_State *thread, bool is_stopping) {
  if (is_stopping) SDL_LockMutex(watchdog.events);
  watched.running = thread;
  if (is_stopping) SDL_UnlockMutex(watchdog.events);
}

static void arm(int signal_number) {
  (void)signal_number;
  if (watchdog.overdue_call == watched.calls) stop_scene(); /* NOLINT(bugprone-signal-handler,cert-sig30-c) */
}

/* The main thread must stand still meanwhile, or its call could end between the test and the hook. */
static void arm_main_thread(void) {
#ifdef _WIN32
  CONTEXT registers = {.ContextFlags = CONTEXT_CONTROL};
  if (SuspendThread(watchdog.main_thread) == (DWORD)-1) return;
  if (GetThreadContext(watchdog.main_thread, &registers)) arm(0); /* which waits until it has stopped */
  ResumeThread(watchdog.main_thread);
#else
  pthread_kill(watchdog.main_thread, SIGUSR1);
#endif
}

static void ask_to_quit(int signal_number) { watched.quit = signal_number; }

/* No hook reaches a loop inside a C function or a finalizer, but the window must still close. X11 and
 * Wayland let another thread read its events while the main one keeps out of SDL. */
static void stand_in(unsigned call) {
#ifdef __linux__
  SDL_LockMutex(watchdog.events);
  if (screen.window && watched.running && watched.calls == call && SDL_QuitRequested()) _Exit(0);
  SDL_UnlockMutex(watchdog.events);
#else
  (void)call;
#endif
}

static int watch(void *unused) {
  (void)unused;
  unsigned call = 0;
  for (int busy_ms = 0, overdue_ms = 0, quit_ms = 0; !watchdog.closing; SDL_Delay(WATCH_MS)) {
    /* Counted in turns, not by the clock, so that a suspended process is not blamed. */
    busy_ms = watched.running && call == watched.calls ? busy_ms + WATCH_MS : 0;
    call = watched.calls;
    quit_ms += watched.quit ? WATCH_MS : 0;
    if (quit_ms > 2 * STUCK_MS && (busy_ms > STUCK_MS || watchdog.on_stream)) _Exit(128 + watched.quit);
    bool overdue = busy_ms && (watched.quit || (watched.most_ms && busy_ms > watched.most_ms));
    overdue_ms = overdue ? overdue_ms + WATCH_MS : 0;
    if (overdue_ms > STUCK_MS) stand_in(call);
    if (!overdue) continue;
    watchdog.overdue_call = call;
    arm_main_thread();
  }
  return 0;
}

static void catch_signals(void) {
#ifdef _WIN32
  (void)signal(SIGINT, ask_to_quit);
  watchdog.main_thread = OpenThread(THREAD_SUSPEND_RESUME | THREAD_GET_CONTEXT, FALSE, GetCurrentThreadId());
#else
  struct sigaction action = {.sa_flags = SA_RESTART};
  action.sa_handler = arm;
  sigaction(SIGUSR1, &action, NULL);
  action.sa_handler = ask_to_quit;
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  watchdog.main_thread = pthread_self();
#endif
}

void start_watchdog(void) {
  catch_signals();
  watchdog.events = SDL_CreateMutex();
  watchdog.thread = SDL_CreateThread(watch, "watchdog", NULL);
}

/* A scene's finalizers run after this, and one may never end. */
void stop_watchdog(void) {
  (void)fflush(NULL);
  (void)signal(SIGINT, SIG_DFL);
  (void)signal(SIGTERM, SIG_DFL);
  watchdog.closing = 1;
  SDL_WaitThread(watchdog.thread, NULL);
  SDL_DestroyMutex(watchdog.events);
}

static int quit_signal(lua_State *L) {
  lua_pushinteger(L, watched.quit);
  return watched.quit != 0;
}

/* Round a call that waits for as long as a pipe's reader likes. */
static int set_on_stream(lua_State *L) {
  watchdog.on_stream = lua_toboolean(L, 1);
  return 0;
}

const luaL_Reg watchdog_functions[] = {
    {"set_on_stream", set_on_stream}, {"quit_signal", quit_signal}, {NULL, NULL}};
