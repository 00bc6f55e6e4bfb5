/* Steer's Lua module, for a C host that links it statically. */
#ifndef STEER_LUA_H
#define STEER_LUA_H

#include "steer.h"

#ifdef __cplusplus
extern "C" {
#endif

struct lua_State;

/* Put it in package.preload, or pass it to luaL_requiref. It puts `steer.love` there. */
int luaopen_steer(struct lua_State *L);

/* The world of the World, Mover or Group at `index`, or NULL. Lua owns it: keep that value alive. */
steer_world *steer_lua_world(struct lua_State *L, int index);
/* Zero if the value at `index` is something else. */
steer_mover steer_lua_mover(struct lua_State *L, int index);
steer_group steer_lua_group(struct lua_State *L, int index);
steer_tiles steer_lua_tiles(struct lua_State *L, int index);
/* Pushes the Lua value of a mover of the World at `world_index`, or nil if there is none. */
void steer_lua_push_mover(struct lua_State *L, int world_index, steer_mover mover);

#ifdef __cplusplus
}
#endif
#endif
