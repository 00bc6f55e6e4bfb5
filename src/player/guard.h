/* Stops scene code that runs too long or takes too much memory. The guard knows what is running, and each
 * platform has a watchdog that keeps the time. */
#ifndef STEER_GUARD_H
#define STEER_GUARD_H

#include "workbench.h"

#include <stdatomic.h>

typedef struct Watched {
  _Atomic(lua_State *) running; /* the scene's thread, or NULL */
  atomic_uint calls;            /* into the scene, so far */
  atomic_int most_ms;           /* for one; 0 is no limit */
  atomic_int quit;              /* the signal that asked for that */
} Watched;

extern Watched watched;
extern const luaL_Reg guard_functions[];

/* With Lua's libraries, and `steer` to be required; or NULL. */
lua_State *open_guarded_state(void);
/* From now until the call ends, each instruction raises an error. A signal handler may call this. */
void stop_scene(void);
/* Pushes the reason for that. */
void push_verdict(lua_State *L);

/* The watchdog has these two. It sets `running`, as the scene is about to go on in that thread. */
void watchdog_follow(lua_State *thread, bool is_stopping);
extern const char time_limit_advice[];

#endif
