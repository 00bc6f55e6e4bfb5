/* A Group's members in bulk, to and from flat arrays. */
#include "binding.h"

enum { CHUNK = 128, MOST_FIELDS = 32 + STEER_MAX_VARIABLES };

static void put(lua_State *L, int *filled, double value) {
  lua_pushnumber(L, value);
  lua_rawseti(L, 2, ++*filled);
}

/* Clears what an earlier, longer filling left, and returns the array and the number of members. */
static int finish_array(lua_State *L, int filled, uint32_t count) {
  for (int stale = (int)raw_length(L, 2); stale > filled; stale--) {
    lua_pushnil(L);
    lua_rawseti(L, 2, stale);
  }
  lua_pushvalue(L, 2);
  push_whole(L, count);
  return 2;
}

typedef enum Field { ID, X, Y, VX, VY, HEADING, SPEED, RADIUS, VARIABLE } Field;

typedef struct Column {
  Field field;
  bool is_vec;
  char variable[STEER_MAX_NAME_LENGTH + 1];
} Column;

static int read_columns(lua_State *L, int index, const World *world, Column *columns) {
  static const char *const names[] = {"id", "x", "y", "vx", "vy", "heading", "speed", "radius", NULL};
  if (lua_isnoneornil(L, index)) {
    columns[0].field = X, columns[1].field = Y, columns[2].field = HEADING;
    return 3;
  }
  size_t count = lua_istable(L, index) ? raw_length(L, index) : 0;
  if (!count || count > MOST_FIELDS)
    sl_fail(L, "'fields' must be a list of 1 to %d names, such as { \"x\", \"y\" }", MOST_FIELDS);
  for (int i = 0; i < (int)count; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, index, i + 1);
    steer_variable variable = sl_variable_named(L, -1, world);
    int field = variable.name ? VARIABLE : sl_place_among(L, -1, names);
    if (field < 0) sl_fail_setting(L, -1, "field", names, world);
    columns[i] = (Column){.field = (Field)field, .is_vec = variable.is_vec};
    if (variable.name) memcpy(columns[i].variable, variable.name, strlen(variable.name));
  }
  return (int)count;
}

static void push_field(lua_State *L, const steer_body *body, Field field) {
  double vx = (double)body->velocity.x, vy = (double)body->velocity.y;
  switch (field) {
  case ID: push_whole(L, STEER_ID_NUMBER(body->mover.id)); break;
  case X: lua_pushnumber(L, (double)body->position.x); break;
  case Y: lua_pushnumber(L, (double)body->position.y); break;
  case VX: lua_pushnumber(L, vx); break;
  case VY: lua_pushnumber(L, vy); break;
  case HEADING: lua_pushnumber(L, steer_atan2((double)body->heading.y, (double)body->heading.x)); break;
  case SPEED: lua_pushnumber(L, sqrt(vx * vx + vy * vy)); break;
  default: lua_pushnumber(L, (double)body->radius);
  }
}

/* A Vec takes two places. */
static void put_variable(lua_State *L, const Handle *self, const Column *column, uint32_t member,
                         int *filled) {
  steer_vec value = {0, 0};
  steer_group_variable(core_of(L, self->world), (steer_group){self->id}, column->variable, member, 1, &value);
  put(L, filled, (double)value.x);
  if (column->is_vec) put(L, filled, (double)value.y);
}

int sl_export(lua_State *L) {
  const Handle *self = self_as(L, GROUP);
  Column columns[MOST_FIELDS];
  int column_count = read_columns(L, 3, self->world, columns);
  if (lua_isnoneornil(L, 2)) {
    lua_settop(L, 1);
    lua_newtable(L);
  }
  if (!lua_istable(L, 2)) sl_fail_type(L, 2, "array", "a table");
  uint32_t count = sl_group_count(L, self);
  int filled = 0;
  for (uint32_t first = 0; first < count; first += CHUNK) {
    steer_body bodies[CHUNK];
    uint32_t got = steer_group_bodies(self->world->core, (steer_group){self->id}, first, CHUNK, bodies);
    for (uint32_t i = 0; i < got; i++)
      for (const Column *column = columns; column < columns + column_count; column++) {
        if (column->field == VARIABLE) {
          put_variable(L, self, column, first + i, &filled);
          continue;
        }
        push_field(L, &bodies[i], column->field);
        lua_rawseti(L, 2, ++filled);
      }
  }
  return finish_array(L, filled, count);
}

/* Room for so many floats a member. */
static float *scratch_for(lua_State *L, const Handle *self, size_t each, uint32_t *count) {
  if (!lua_istable(L, 2)) sl_fail_type(L, 2, "array", "a table");
  for (;; lua_pop(L, 1)) {
    float *scratch = sl_push_scratch(L, (*count = sl_group_count(L, self)) * each * sizeof(float));
    if (*count == sl_group_count(L, self)) return scratch;
  }
}

int sl_import(lua_State *L) {
  const Handle *self = self_as(L, GROUP);
  uint32_t count;
  float *motion = scratch_for(L, self, 4, &count);
  if (raw_length(L, 2) < (size_t)count * 4)
    sl_fail(L, "'array' must hold x, y, vx, vy for %u members, got %u numbers", (unsigned)count,
            (unsigned)raw_length(L, 2));
  for (int i = 0; i < (int)count * 4; i++) {
    lua_rawgeti(L, 2, i + 1);
    motion[i] = float_at(L, -1, "array item");
    lua_pop(L, 1);
  }
  must(L, self->world, steer_group_import(self->world->core, (steer_group){self->id}, motion, count));
  return 0;
}

int sl_take_forces(lua_State *L) {
  const Handle *self = self_as(L, GROUP);
  uint32_t count;
  float dt = float_at(L, 3, "dt"), *forces = scratch_for(L, self, 2, &count);
  int filled = (int)raw_length(L, 2);
  while (filled < (int)count * 2) put(L, &filled, 0); /* grows first, so that a failure loses no force */
  must(L, self->world,
       steer_group_take_forces(self->world->core, (steer_group){self->id}, dt, (steer_vec *)forces, count));
  for (filled = 0; filled < (int)count * 2;) put(L, &filled, (double)forces[filled]);
  return finish_array(L, filled, count);
}
