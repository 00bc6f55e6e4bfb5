/* The functions of numbers in the `steer` table, which give the same bits on every platform. */
#include "binding.h"

/* It may be infinite, as a bound often is. */
static double real_at(lua_State *L, int index, const char *name) {
  if (lua_type(L, index) != LUA_TNUMBER || isnan(lua_tonumber(L, index))) sl_fail_number(L, index, name);
  return lua_tonumber(L, index);
}

static int give(lua_State *L, double value) {
  lua_pushnumber(L, value);
  return 1;
}

/* An integer where Lua has them, so that it can index and format as one. */
static int give_whole(lua_State *L, double value) {
  if (!(fabs(value) < 0x1p53)) return give(L, value);
  push_whole(L, value);
  return 1;
}

static int sine(lua_State *L) { return give(L, steer_sin(number_at(L, 1, "angle"))); }
static int cosine(lua_State *L) { return give(L, steer_cos(number_at(L, 1, "angle"))); }
static int exponential(lua_State *L) { return give(L, steer_exp(real_at(L, 1, "x"))); }
static int absolute_value(lua_State *L) { return give(L, fabs(real_at(L, 1, "x"))); }
static int round_down(lua_State *L) { return give_whole(L, floor(real_at(L, 1, "x"))); }

static int arctangent(lua_State *L) {
  double y = number_at(L, 1, "y");
  return give(L, steer_atan2(y, number_at(L, 2, "x")));
}

static int square_root(lua_State *L) {
  double x = real_at(L, 1, "x");
  if (x < 0) sl_fail(L, "'x' must not be negative, got %g", x);
  return give(L, sqrt(x));
}

/* `sign` is 1 for the least argument, and -1 for the greatest. */
static int give_extreme(lua_State *L, double sign) {
  int best = 1;
  real_at(L, best, "x");
  for (int index = 2; index <= lua_gettop(L); index++)
    if (real_at(L, index, "x") * sign < lua_tonumber(L, best) * sign) best = index;
  lua_pushvalue(L, best);
  return 1;
}

static int least(lua_State *L) { return give_extreme(L, 1); }
static int greatest(lua_State *L) { return give_extreme(L, -1); }

static int clamp(lua_State *L) {
  double x = real_at(L, 1, "x"), low = real_at(L, 2, "low"), high = real_at(L, 3, "high");
  lua_pushvalue(L, high < x || high < low ? 3 : x < low ? 2 : 1);
  return 1;
}

static int lerp(lua_State *L) {
  if (lua_type(L, 1) != LUA_TNUMBER && !lua_isnoneornil(L, 1)) {
    Vec a = sl_exact_point(L, 1, "a", NULL), b = sl_exact_point(L, 2, "b", NULL);
    double t = number_at(L, 3, "t");
    return sl_push_vec(L, between(a.x, b.x, t), between(a.y, b.y, t));
  }
  double a = number_at(L, 1, "a"), b = number_at(L, 2, "b");
  return give(L, between(a, b, number_at(L, 3, "t")));
}

const luaL_Reg sl_math_functions[] = {{"sin", sine},         {"cos", cosine},         {"atan2", arctangent},
                                      {"sqrt", square_root}, {"abs", absolute_value}, {"floor", round_down},
                                      {"exp", exponential},  {"min", least},          {"max", greatest},
                                      {"clamp", clamp},      {"lerp", lerp},          {NULL, NULL}};
