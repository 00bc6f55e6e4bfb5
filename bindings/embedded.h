/* Lua source that the build has compiled in. */
#ifndef STEER_EMBEDDED_H
#define STEER_EMBEDDED_H

/* A list of these ends with a NULL name. */
typedef struct steer_embedded {
  const char *name, *folder, *text;
} steer_embedded;

struct lua_State;
/* Pushes a function that gives a part's result by its name, and runs each part once. A part gets that
 * function and the value on top of the stack, which is popped, as its arguments. */
void sl_push_parts(struct lua_State *L, const steer_embedded *parts);

/* With that function below it, pops a value to be the result of a part that has no source. */
void sl_set_part(struct lua_State *L, const char *name);

#endif
