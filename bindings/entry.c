/* The module's one export. It is compiled again for the shared module, which alone makes it visible. */
#include "binding.h"

#if defined(STEER_MODULE) && defined(_WIN32)
__declspec(dllexport)
#elif defined(STEER_MODULE)
__attribute__((visibility("default")))
#endif
    int luaopen_steer(lua_State *L);

int luaopen_steer(lua_State *L) { return sl_open(L); }
