/* The browser's watchdog. With no second thread to keep the time, a hook looks at the clock as the scene
 * runs. */
#include "page.h"

#include <math.h>

enum { INSTRUCTIONS = 200, STRING_CALLS = 4096 }; /* between looks */

const char time_limit_advice[] = "";

static struct {
  unsigned call, string_calls;
  double looked, busy_ms;
} watchdog;

/* One gap counts for half the limit at most, so that a scene is not blamed for a device that slept. */
static bool is_overdue(void) {
  const double now = page_now();
  watchdog.busy_ms += fmin(1000 * (now - watchdog.looked), watched.most_ms / 2.0);
  watchdog.looked = now;
  return watched.most_ms && watchdog.busy_ms >= watched.most_ms;
}

static void look_at_clock(lua_State *L, lua_Debug *event) {
  (void)L, (void)event;
  if (is_overdue()) stop_scene();
}

/* The compiler calls this from each function of Lua's string library, any of which may raise an error. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void __cyg_profile_func_enter_bare(void);
void __cyg_profile_func_enter_bare(void) {
  if (++watchdog.string_calls % STRING_CALLS || !watched.running || !is_overdue()) return;
  stop_scene();
  push_verdict(watched.running);
  lua_error(watched.running);
}

/* A thread keeps its hook, as setting one starts its count again. */
void watchdog_follow(lua_State *thread, bool is_stopping) {
  watched.running = thread;
  if (!thread || is_stopping) return;
  if (watchdog.call != watched.calls) {
    watchdog.call = watched.calls, watchdog.looked = page_now(), watchdog.busy_ms = 0;
    page_alive();
  }
  if (lua_gethook(thread) != look_at_clock) lua_sethook(thread, look_at_clock, LUA_MASKCOUNT, INSTRUCTIONS);
}
