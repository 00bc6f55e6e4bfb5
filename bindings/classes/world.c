/* World. */
#include "binding.h"

#define EXACT 9007199254740992.0 /* every whole number up to here is a double */

static const char *const edges[] = {"open", "wrap", "solid", NULL};

void sl_read_world_def(lua_State *L, int index, bool machine_only, steer_world_def *def) {
  enum { SIZE, EDGES, SEED, THREADS, SIMD };
  static const char *const names[] = {"size", "edges", "seed", "threads", "simd", NULL};
  static const char *const simd[] = {"auto", "off", "baseline", "avx2", NULL};
  unsigned present = machine_only ? sl_options(L, index, "options", names + THREADS) << THREADS
                                  : sl_options(L, index, "def", names);
  *def = steer_default_world();
  if (sl_option(L, index, present, names, SIZE)) {
    def->size = narrowed_vec(sl_vector(L, -1, "size"));
    if (def->size.x == 0) sl_fail(L, "'size' must be above 0 each way");
  }
  if (sl_option(L, index, present, names, EDGES)) def->edges = (steer_edges)sl_choice(L, -1, "edges", edges);
  if (sl_option(L, index, present, names, SEED))
    def->seed = (uint64_t)(int64_t)sl_whole(L, -1, "seed", -EXACT, EXACT);
  if (sl_option(L, index, present, names, THREADS))
    def->threads = (int)sl_whole(L, -1, "threads", 1, STEER_MAX_THREADS);
  if (sl_option(L, index, present, names, SIMD)) def->simd = (steer_simd)sl_choice(L, -1, "simd", simd);
}

int sl_new_world(lua_State *L) {
  steer_world_def def;
  sl_read_world_def(L, 1, false, &def);
  sl_push_world(L, def);
  return 1;
}

static steer_world *self_core(lua_State *L) { return core_of(L, self_as(L, WORLD)); }

static int update(lua_State *L) {
  const World *world = self_as(L, WORLD);
  must(L, world, steer_world_update(core_of(L, world), float_at(L, 2, "dt")));
  return 0;
}

static int clear_forces(lua_State *L) {
  steer_world_clear_forces(self_core(L));
  return 0;
}

static int iterate(lua_State *L, TypeId type) {
  self_core(L);
  return sl_push_iterator(L, type, (steer_group){0});
}

static int movers(lua_State *L) { return iterate(L, MOVER); }
static int groups(lua_State *L) { return iterate(L, GROUP); }

static int obstacles(lua_State *L) { return iterate(L, OBSTACLE); }
static int paths(lua_State *L) { return iterate(L, PATH); }
static int flow_fields(lua_State *L) { return iterate(L, FIELD); }
static int tile_maps(lua_State *L) { return iterate(L, TILES); }

static int links(lua_State *L) { return iterate(L, LINK); }

static int find(lua_State *L) {
  steer_world *core = self_core(L);
  double id = number_at(L, 2, "id");
  const char *names[STEER_KINDS + 1] = {NULL};
  for (int kind = 0; kind < STEER_KINDS; kind++) names[kind] = sl_types[kind].name;
  int kind = lua_isnoneornil(L, 3) ? MOVER : sl_choice(L, 3, "type", names);
  bool possible = id >= 0 && id < EXACT && id == floor(id);
  sl_push_handle(L, 1, (TypeId)kind, possible ? steer_world_find(core, (steer_kind)kind, (uint64_t)id) : 0);
  return 1;
}

static int random_number(lua_State *L) {
  steer_world *core = self_core(L);
  double low, high;
  sl_random_range(L, &low, &high);
  lua_pushnumber(L, low + (high - low) * steer_world_random(core));
  return 1;
}

static void set_count(lua_State *L, const char *key, uint64_t count) {
  push_whole(L, count);
  lua_setfield(L, -2, key);
}

static void push_times(lua_State *L, steer_times times) {
  static const char *const names[] = {"script", "steering", "routes", "contacts", "tick", "slowest"};
  const double seconds[] = {times.script,   times.steering, times.routes,
                            times.contacts, times.tick,     times.slowest};
  lua_createtable(L, 0, 6);
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    lua_pushnumber(L, seconds[i]);
    lua_setfield(L, -2, names[i]);
  }
}

static int stats(lua_State *L) {
  static const char *const kinds[STEER_KINDS] = {"movers", "groups",    "obstacles", "paths",
                                                 "fields", "tile_maps", "links"};
  steer_stats now = steer_world_stats(self_core(L));
  lua_createtable(L, 0, 11);
  for (int kind = 0; kind < STEER_KINDS; kind++) set_count(L, kinds[kind], now.counts[kind]);
  set_count(L, "memory", now.memory);
  set_count(L, "allocations", now.allocations);
  set_count(L, "sectors_built", now.sectors_built);
  set_count(L, "search_steps", now.search_steps);
  set_count(L, "threads", (uint64_t)now.threads);
  lua_pushstring(L, now.simd);
  lua_setfield(L, -2, "simd");
  push_times(L, now.time);
  lua_setfield(L, -2, "time");
  return 1;
}

static int get(lua_State *L, void *world, int field) {
  steer_world_def def = steer_world_get(core_of(L, world));
  if (field)
    lua_pushstring(L, edges[def.edges]);
  else if (def.size.x > 0)
    push_floats(L, def.size);
  else
    lua_pushnil(L);
  return 1;
}

static const char *const fields[] = {"size", "edges", NULL};
static const luaL_Reg methods[] = {{"mover", sl_new_mover},
                                   {"group", sl_new_group},
                                   {"variables", sl_declare_variables},
                                   {"update", update},
                                   {"clear_forces", clear_forces},
                                   {"movers", movers},
                                   {"groups", groups},
                                   {"obstacles", obstacles},
                                   {"paths", paths},
                                   {"fields", flow_fields},
                                   {"circle", sl_new_circle},
                                   {"box", sl_new_box},
                                   {"wall", sl_new_wall},
                                   {"polygon", sl_new_polygon},
                                   {"path", sl_new_path},
                                   {"flow_field", sl_new_field},
                                   {"tiles", sl_new_tiles},
                                   {"tiled", sl_tiled},
                                   {"tile_maps", tile_maps},
                                   {"link", sl_new_link},
                                   {"links", links},
                                   {"ground", sl_ground},
                                   {"random_point", sl_random_point},
                                   {"raycast", sl_raycast},
                                   {"route", sl_route},
                                   {"sweep", sl_sweep},
                                   {"find", find},
                                   {"near", sl_near},
                                   {"nearest", sl_nearest},
                                   {"random", random_number},
                                   {"save", sl_save},
                                   {"restore", sl_restore},
                                   {"hash", sl_hash},
                                   {"stats", stats},
                                   {"watch", sl_watch},
                                   {"report", sl_report},
                                   {"mute", sl_mute},
                                   {NULL, NULL}};
static const luaL_Reg metamethods[] = {{"__gc", sl_finalize_world}, {NULL, NULL}};

const Class sl_world_class = {
    .type = WORLD, .methods = methods, .metamethods = metamethods, .fields = fields, .get = get};
