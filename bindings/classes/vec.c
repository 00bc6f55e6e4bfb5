/* Vec: an immutable pair of doubles. */
#include "binding.h"

#include <stdio.h>

int sl_push_vec(lua_State *L, double x, double y) {
  if (!isfinite(x) || !isfinite(y)) sl_fail(L, "the result is too large for a Vec");
  Vec *vec = sl_push_zero_vec(L);
  vec->x = x, vec->y = y;
  return 1;
}

int sl_new_vec(lua_State *L) {
  if (lua_gettop(L) == 0) return sl_push_vec(L, 0, 0);
  if (lua_gettop(L) > 1 || lua_type(L, 1) == LUA_TNUMBER) {
    double x = number_at(L, 1, "x");
    return sl_push_vec(L, x, number_at(L, 2, "y"));
  }
  Vec point = sl_exact_point(L, 1, "point", NULL);
  return sl_push_vec(L, point.x, point.y);
}

static Vec self(lua_State *L) { return *(const Vec *)self_as(L, VEC); }

static int push_number(lua_State *L, double value) {
  lua_pushnumber(L, value);
  return 1;
}

/* Not hypot, whose last bit differs between platforms. */
static double length_of(double x, double y) {
  double larger = fmax(fabs(x), fabs(y)), scale = larger > 1e150 ? 0x1p-600 : larger < 1e-150 ? 0x1p600 : 1;
  return sqrt(x * scale * (x * scale) + y * scale * (y * scale)) / scale;
}

static int add_times(lua_State *L, double sign) {
  const Vec *a = as_type(L, 1, VEC), *b = as_type(L, 2, VEC);
  if (a && b) return sl_push_vec(L, a->x + sign * b->x, a->y + sign * b->y);
  if (as_type(L, 2, MIX)) return sign > 0 ? sl_mix_add(L) : sl_mix_subtract(L);
  Vec left = sl_exact_point(L, 1, "left side", NULL), right = sl_exact_point(L, 2, "right side", NULL);
  return sl_push_vec(L, left.x + sign * right.x, left.y + sign * right.y);
}

static int add(lua_State *L) { return add_times(L, 1); }
static int subtract(lua_State *L) { return add_times(L, -1); }
static int negate(lua_State *L) { return sl_push_vec(L, 0 - self(L).x, 0 - self(L).y); }

static int multiply(lua_State *L) {
  const Vec *first = as_type(L, 1, VEC), *v = first ? first : as_type(L, 2, VEC);
  if (!v) sl_fail_self(L, VEC);
  const int other = first ? 2 : 1;
  const double factor = number_or_nan(L, other);
  if (!isfinite(factor) && as_type(L, other, VEC))
    sl_fail(L, "cannot multiply two Vecs: use a:dot(b) or a:cross(b), or multiply by a number");
  if (!isfinite(factor)) sl_fail_number(L, other, "factor");
  return sl_push_vec(L, v->x * factor, v->y * factor);
}

static int divide(lua_State *L) {
  double divisor = number_at(L, 2, "divisor");
  if (divisor == 0) sl_fail(L, "cannot divide a Vec by zero");
  return sl_push_vec(L, self(L).x / divisor, self(L).y / divisor);
}

static int equal(lua_State *L) {
  const Vec *a = as_type(L, 1, VEC), *b = as_type(L, 2, VEC);
  lua_pushboolean(L, a && b && a->x == b->x && a->y == b->y);
  return 1;
}

static int tostring(lua_State *L) {
  char text[64];
  (void)snprintf(text, sizeof text, "(%.7g, %.7g)", self(L).x + 0, self(L).y + 0);
  lua_pushstring(L, text);
  return 1;
}

static int length(lua_State *L) { return push_number(L, length_of(self(L).x, self(L).y)); }
static int angle(lua_State *L) { return push_number(L, steer_atan2(self(L).y, self(L).x)); }
static int unpack(lua_State *L) { return push_number(L, self(L).x) + push_number(L, self(L).y); }

static int unit(lua_State *L) {
  Vec v = self(L);
  double size = length_of(v.x, v.y);
  return size > 0 ? sl_push_vec(L, v.x / size, v.y / size) : sl_push_vec(L, 0, 0);
}

static int perp(lua_State *L) { return sl_push_vec(L, 0 - self(L).y, self(L).x); }

static int limit(lua_State *L) {
  Vec v = self(L);
  double most = number_at(L, 2, "length"), size = length_of(v.x, v.y);
  if (most < 0) sl_fail(L, "'length' must not be negative, got %g", most);
  return size > most ? sl_push_vec(L, v.x / size * most, v.y / size * most) : sl_push_vec(L, v.x, v.y);
}

static Vec other(lua_State *L) { return sl_exact_point(L, 2, "other", NULL); }

static int dot(lua_State *L) {
  Vec a = self(L), b = other(L);
  return push_number(L, a.x * b.x + a.y * b.y);
}

static int cross(lua_State *L) {
  Vec a = self(L), b = other(L);
  return push_number(L, a.x * b.y - a.y * b.x);
}

static int distance(lua_State *L) {
  Vec a = self(L), b = other(L);
  return push_number(L, length_of(a.x - b.x, a.y - b.y));
}

static int rotate(lua_State *L) {
  Vec v = self(L);
  double by = number_at(L, 2, "angle"), cosine = steer_cos(by), sine = steer_sin(by);
  return sl_push_vec(L, v.x * cosine - v.y * sine, v.x * sine + v.y * cosine);
}

static int lerp(lua_State *L) {
  Vec a = self(L), b = other(L);
  double t = number_at(L, 3, "t");
  return sl_push_vec(L, between(a.x, b.x, t), between(a.y, b.y, t));
}

static int get(lua_State *L, void *vec, int field) {
  return push_number(L, field ? ((Vec *)vec)->y : ((Vec *)vec)->x);
}

static const char *const fields[] = {"x", "y", NULL};
static const luaL_Reg methods[] = {{"length", length}, {"unit", unit},     {"limit", limit},
                                   {"dot", dot},       {"cross", cross},   {"distance", distance},
                                   {"angle", angle},   {"rotate", rotate}, {"lerp", lerp},
                                   {"unpack", unpack}, {"perp", perp},     {NULL, NULL}};
static const luaL_Reg metamethods[] = {{"__add", add},           {"__sub", subtract}, {"__unm", negate},
                                       {"__mul", multiply},      {"__div", divide},   {"__eq", equal},
                                       {"__tostring", tostring}, {NULL, NULL}};

const Class sl_vec_class = {
    .type = VEC, .methods = methods, .metamethods = metamethods, .fields = fields, .get = get};
