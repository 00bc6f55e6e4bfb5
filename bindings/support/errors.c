/* Errors that say how to fix the call. */
#include "binding.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_NAME = 40, MOST_NAMES = 128 };

/* The name that the running function was called by, or NULL; *dotted if it was as `a.name(...)`. */
static const char *called_name(lua_State *L, bool *dotted) {
  lua_Debug call;
  *dotted = false;
  if (!lua_getstack(L, 0, &call) || !lua_getinfo(L, "n", &call) || !call.name || call.name[0] == '?')
    return NULL;
  *dotted = strcmp(call.namewhat, "field") == 0;
  return *dotted || strcmp(call.namewhat, "method") == 0 ? call.name : NULL;
}

/* Whether `a.name(b)` should have been `a:name(b)`, with b taken for self. */
static bool lacks_colon(lua_State *L, const char **name) {
  bool dotted;
  *name = called_name(L, &dotted);
  if (!dotted || sl_type_of(L, 1) > VEC || !luaL_getmetafield(L, 1, "keys")) return false;
  lua_getfield(L, -1, *name);
  bool is_method = lua_isfunction(L, -1) || lua_istable(L, -1);
  lua_pop(L, 2);
  return is_method;
}

void sl_fail(lua_State *L, const char *format, ...) {
  char message[512];
  const char *name;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  if (lacks_colon(L, &name)) luaL_error(L, "%s: %s (did you mean ':%s', with a colon?)", name, message, name);
  luaL_error(L, "%s%s%s", name ? name : "", name ? ": " : "", message);
  abort(); /* luaL_error does not return */
}

void sl_refuse_dot_call(lua_State *L) {
  const char *name;
  if (lacks_colon(L, &name)) sl_fail(L, "there is no target");
}

static const char *described(lua_State *L, int index) {
  TypeId type = sl_type_of(L, index);
  return type < TYPES ? sl_types[type].name : lua_isnone(L, index) ? "nothing" : luaL_typename(L, index);
}

void sl_fail_type(lua_State *L, int index, const char *name, const char *wanted) {
  sl_fail(L, "'%s' must be %s, got %s", name, wanted, described(L, index));
}

void sl_fail_self(lua_State *L, TypeId type) {
  static const char *const examples[TYPES] = {"m",   "group", "obstacle", "path", "field",
                                              "map", "link",  "world",    "v",    "mix"};
  bool dotted;
  const char *name = called_name(L, &dotted), *got = described(L, 1);
  lua_settop(L, 0);
  sl_fail(L, "expected a %s as self, got %s; call it with a colon, as in %s:%s(...)", sl_types[type].name,
          got, examples[type], name ? name : "method");
}

void sl_fail_number(lua_State *L, int index, const char *name) {
  if (lua_type(L, index) != LUA_TNUMBER) sl_fail_type(L, index, name, "a number");
  sl_fail(L, "'%s' must be a finite number, got %s", name,
          isnan(lua_tonumber(L, index)) ? "NaN" : "infinity");
}

static size_t simplified(const char *name, char out[LONGEST_NAME]) {
  size_t length = 0;
  for (; *name && length < LONGEST_NAME; name++)
    if (*name != '_') out[length++] = (char)tolower((unsigned char)*name);
  return length;
}

static int fewer(int a, int b) { return a < b ? a : b; }

/* Edits from one name to another, but for case and underscores. A short form counts as one, as does a swap.
 */
static size_t edit_distance(const char *given, const char *known) {
  char a[LONGEST_NAME], b[LONGEST_NAME];
  size_t a_length = simplified(given, a), b_length = simplified(known, b);
  unsigned char edits[LONGEST_NAME + 1][LONGEST_NAME + 1];
  if (a_length >= 3 && a_length < b_length && memcmp(a, b, a_length) == 0) return 1;
  for (size_t i = 0; i <= a_length; i++)
    for (size_t k = 0; k <= b_length; k++) {
      int least = (int)(i + k);
      if (i && k)
        least =
            fewer(edits[i - 1][k - 1] + (a[i - 1] != b[k - 1]), fewer(edits[i - 1][k], edits[i][k - 1]) + 1);
      if (i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1])
        least = fewer(least, edits[i - 2][k - 2] + 1);
      edits[i][k] = (unsigned char)least;
    }
  return edits[a_length][b_length];
}

void sl_fail_unknown(lua_State *L, int index, const char *what, const char *const *names) {
  if (lua_type(L, index) != LUA_TSTRING)
    sl_fail(L, "a %s is a name such as '%s', got %s", what, names[0], described(L, index));
  const char *given = lua_tostring(L, index), *nearest = names[0];
  bool of_mover = false;
  for (const char *const *name = names; *name; name++) {
    of_mover |= strcmp(*name, "max_speed") == 0;
    size_t distance = edit_distance(given, *name), best = edit_distance(given, nearest);
    if (distance < best || (distance == best && strcmp(*name, nearest) < 0)) nearest = *name;
  }
  bool own_data = of_mover && edit_distance(given, nearest) * 2 > strlen(given);
  sl_fail(L, "unknown %s '%.60s'; did you mean '%s'?%s", what, given, nearest,
          own_data ? " Declare a number or a Vec with world:variables. Keep other data of your own in a "
                     "table, which a Mover can key."
                   : "");
}

void sl_fail_setting(lua_State *L, int index, const char *what, const char *const *names,
                     const World *world) {
  const char *all[MOST_NAMES + STEER_MAX_VARIABLES + 1] = {NULL};
  size_t count = 0;
  for (; count < MOST_NAMES && names[count]; count++) all[count] = names[count];
  for (uint32_t i = 0; world && world->core && i < STEER_MAX_VARIABLES; i++)
    all[count + i] = steer_world_variable(world->core, i).name;
  sl_fail_unknown(L, index, what, all);
}

void sl_fail_key(lua_State *L, int index, TypeId type, const World *world) {
  const char *names[MOST_NAMES + 1] = {"x"};
  char what[LONGEST_NAME];
  int count = 0;
  sl_push_keys(L, type);
  for (lua_pushnil(L); count < MOST_NAMES && lua_istable(L, -2) && lua_next(L, -2); lua_pop(L, 1))
    if (lua_type(L, -2) == LUA_TSTRING) names[count++] = lua_tostring(L, -2);
  (void)snprintf(what, sizeof what, "%s key", sl_types[type].name);
  sl_fail_setting(L, index, what, names, world);
}
