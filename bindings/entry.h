/* Apart from binding.h, whose names clash with those of windows.h. */
#ifndef STEER_ENTRY_H
#define STEER_ENTRY_H

struct lua_State;
int sl_open(struct lua_State *L);
int sl_open_love(struct lua_State *L);

#endif
