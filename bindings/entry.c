/* The module's exports. They are compiled again for the shared module, which alone makes them visible. */
#if defined(STEER_MODULE) && defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#define EXPORT __declspec(dllexport)
#elif defined(STEER_MODULE)
#include <dlfcn.h>
#define EXPORT __attribute__((visibility("default")))
#else
#define EXPORT
#endif

#include "entry.h"

/* A closing state unloads its modules before its last finalizers run, and those may still call this one. */
static void stay_loaded(void) {
#ifdef STEER_MODULE
  static const short inside = 0;
#ifdef _WIN32
  HMODULE self;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     (const void *)&inside, &self);
#else
  Dl_info self;
  if (dladdr(&inside, &self)) (void)dlopen(self.dli_fname, RTLD_NOW | RTLD_NOLOAD | RTLD_NODELETE);
#endif
#endif
}

EXPORT int luaopen_steer(struct lua_State *L);
EXPORT int luaopen_steer_love(struct lua_State *L);

int luaopen_steer(struct lua_State *L) {
  stay_loaded();
  return sl_open(L);
}

/* Lua looks for this in steer's own file, if `steer.love` is required first. */
int luaopen_steer_love(struct lua_State *L) {
  stay_loaded();
  return sl_open_love(L);
}
