/* What the behaviors did for the watched mover, as plain tables for a host to draw. */
#include "binding.h"

int sl_watch(lua_State *L) {
  const World *world = self_as(L, WORLD);
  steer_mover mover = {lua_isnoneornil(L, 2) ? 0 : sl_id(L, 2, "mover", MOVER, world)};
  must(L, world, steer_world_watch(core_of(L, world), mover));
  return 0;
}

/* The bit of the built-in behavior by that name, if there is one. */
static uint64_t behavior_at(lua_State *L, int index) {
  if (lua_type(L, index) != LUA_TSTRING) sl_fail_type(L, index, "behavior", "a behavior's name");
  for (steer_behavior behavior = 0; behavior < STEER_BEHAVIORS; behavior++)
    if (!is_of_programs(behavior) &&
        strcmp(lua_tostring(L, index), steer_behavior_signature(behavior)->name) == 0)
      return (uint64_t)1 << behavior;
  if (!sl_is_behavior_name(L, index)) sl_fail(L, "there is no behavior '%s'", lua_tostring(L, index));
  return 0;
}

int sl_mute(lua_State *L) {
  const World *world = self_as(L, WORLD);
  uint64_t behaviors = 0;
  for (int index = 2; index <= lua_gettop(L); index++) behaviors |= behavior_at(L, index);
  must(L, world, steer_world_mute(core_of(L, world), behaviors));
  for (int index = 2; index <= lua_gettop(L); index++)
    if (sl_is_behavior_name(L, index))
      must(L, world, steer_world_mute_program(world->core, lua_tostring(L, index)));
  return 0;
}

static void set_vec(lua_State *L, const char *key, steer_vec value) {
  push_floats(L, value);
  lua_setfield(L, -2, key);
}

static void set_text(lua_State *L, const char *key, const char *text) {
  lua_pushstring(L, text);
  lua_setfield(L, -2, key);
}

static void push_note(lua_State *L, steer_note note) {
  static const char *const kinds[] = {"force", "point", "circle", "line"}, *const first[] = {"force", "point",
                                                                                             "point", "from"};
  lua_newtable(L);
  set_text(L, "kind", kinds[note.kind]);
  set_text(L, "behavior", note.behavior);
  set_text(L, "label", note.label);
  set_vec(L, first[note.kind], note.a);
  if (note.kind == STEER_NOTE_LINE) set_vec(L, "to", note.b);
  if (note.kind < STEER_NOTE_CIRCLE) return;
  lua_pushnumber(L, (double)note.radius);
  lua_setfield(L, -2, "radius");
}

int sl_report(lua_State *L) {
  const World *world = self_as(L, WORLD);
  steer_report report = steer_world_report(core_of(L, world));
  sl_push_handle(L, 1, MOVER, report.mover.id);
  if (!report.mover.id) return 1;
  lua_newtable(L);
  lua_insert(L, -2);
  lua_setfield(L, -2, "mover");
  set_vec(L, "force", report.force);
  lua_newtable(L);
  for (uint32_t i = 0; i < (report = steer_world_report(core_of(L, world))).count; i++) {
    push_note(L, report.notes[i]);
    lua_rawseti(L, -2, (int)i + 1);
  }
  lua_setfield(L, -2, "notes");
  return 1;
}
