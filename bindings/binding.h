/* What the parts of the binding share. Their names start with sl_.
 *
 * Reading an argument can run Lua code, and so can any allocation, through finalizers; that code may
 * do anything to the world. So a function reads its arguments first, asks for the core last, and keeps
 * ids, never pointers into the core. */
#ifndef STEER_BINDING_H
#define STEER_BINDING_H

#include "compat.h"
#include "steer.h"

#include <math.h>

/* The first seven are the steer_kinds. */
typedef enum TypeId {
  MOVER,
  GROUP,
  OBSTACLE,
  PATH,
  FIELD,
  TILES,
  LINK,
  WORLD,
  VEC,
  MIX,
  ID_LIST,
  TYPES
} TypeId;

/* Each of our userdata begins with the address of its row here: a check with no lookup. */
typedef struct Type {
  const char *name;
} Type;
extern const Type sl_types[TYPES];

typedef struct Vec {
  const Type *type;
  double x, y;
} Vec;

typedef struct World World;

typedef struct Handle {
  const Type *type;
  World *world;
  uint64_t id;
} Handle;

struct World {
  Handle handle;
  steer_world *core; /* NULL once finalized */
  bool newborn;      /* HOME_NEWBORN waits to be filed */
  bool in_update;    /* a live scene's `update` is running on it */
  lua_Alloc allocate;
  void *allocate_user;
  struct Weight *weight;
};

/* A world and all that belongs to it have one user value, its home, which keeps the world alive. */
enum {
  HOME_HANDLES = 1,
  HOME_WORLD = HOME_HANDLES + STEER_KINDS,
  HOME_RETIRED,
  HOME_NEWBORN,
  HOME_ID_LISTS,
  HOME_SCRATCH,
  HOME_SIZE = HOME_SCRATCH
};

/* Every function of the module has this upvalue. */
#define VEC_METATABLE lua_upvalueindex(1)

/* ---- errors.c ---- */

#ifdef __GNUC__
__attribute__((format(printf, 2, 3), cold))
#endif
_Noreturn void
sl_fail(lua_State *L, const char *format, ...);
_Noreturn void sl_fail_type(lua_State *L, int index, const char *name, const char *wanted);
_Noreturn void sl_fail_self(lua_State *L, TypeId type);
_Noreturn void sl_fail_number(lua_State *L, int index, const char *name);
/* The value at `index` is not among `names`, a list that ends with NULL. */
_Noreturn void sl_fail_unknown(lua_State *L, int index, const char *what, const char *const *names);
/* The same, where the variables of a world would do too. */
_Noreturn void sl_fail_setting(lua_State *L, int index, const char *what, const char *const *names,
                               const World *world);
/* The same, for the keys of a class. `world` may be NULL. */
_Noreturn void sl_fail_key(lua_State *L, int index, TypeId type, const World *world);
/* Fails if the running method was called with a dot. */
void sl_refuse_dot_call(lua_State *L);

static inline void *as_type(lua_State *L, int index, TypeId type) {
  const Type **value = lua_touserdata(L, index);
  return value && raw_length(L, index) >= sizeof(Vec) && *value == &sl_types[type] ? (void *)value : NULL;
}

static inline void *self_as(lua_State *L, TypeId type) {
  void *self = as_type(L, 1, type);
  if (!self) sl_fail_self(L, type);
  return self;
}

static inline steer_world *core_of(lua_State *L, const World *world) {
  if (!world->core) sl_fail(L, "the world was already finalized");
  return world->core;
}

static inline void must(lua_State *L, const World *world, steer_status status) {
  if (status != STEER_OK) sl_fail(L, "%s", steer_world_error(world->core));
}

/* Calls a function of the script's for one result. LuaJIT sets no limit to calls through C, so one that calls
 * itself would run out of the machine's stack. */
static inline void call_back(lua_State *L, int arguments) {
  enum { DEEPEST = 400 };
  lua_Debug frame;
  if (LUA_VERSION_NUM == 501 && lua_getstack(L, DEEPEST, &frame)) sl_fail(L, "stack overflow");
  lua_call(L, arguments, 1);
}

/* ---- arguments.c ---- */

static inline double number_or_nan(lua_State *L, int index) {
  return lua_type(L, index) == LUA_TNUMBER ? (double)lua_tonumber(L, index) : (double)NAN;
}

static inline double number_at(lua_State *L, int index, const char *name) {
  double value = number_or_nan(L, index);
  if (!isfinite(value)) sl_fail_number(L, index, name);
  return value;
}

/* What is too large for a float becomes a float that the core refuses. */
static inline float narrowed(double value) {
  return (float)(value > 1e38 ? 1e38 : value < -1e38 ? -1e38 : value);
}
static inline float float_at(lua_State *L, int index, const char *name) {
  return narrowed(number_at(L, index, name));
}
static inline steer_vec narrowed_vec(Vec v) { return (steer_vec){narrowed(v.x), narrowed(v.y)}; }

/* For the core, zero means the default. */
static inline float given_at(lua_State *L, int index, const char *name) {
  float value = float_at(L, index, name);
  return value == 0 ? STEER_ZERO : value;
}

TypeId sl_type_of(lua_State *L, int index); /* TYPES if it is not ours */
double sl_whole(lua_State *L, int index, const char *name, double least, double most);
bool sl_boolean(lua_State *L, int index, const char *name);
/* The place of the value in a list that ends with NULL, or -1. */
int sl_place_among(lua_State *L, int index, const char *const *names);
int sl_choice(lua_State *L, int index, const char *name, const char *const *names);
/* Checks an optional table's keys against `names`. Bit i of the result: it may hold names[i]. */
unsigned sl_options(lua_State *L, int index, const char *name, const char *const *names);
/* Pushes an option and returns true, if it is there and not nil. */
bool sl_option(lua_State *L, int index, unsigned present, const char *const *names, int which);
/* `world` NULL takes a Mover of any world. */
Vec sl_exact_point(lua_State *L, int index, const char *name, const World *world);
steer_vec sl_point(lua_State *L, int index, const char *name, const World *world);
/* A velocity, force or offset: as a point, but not a Mover. */
Vec sl_vector(lua_State *L, int index, const char *name);
/* A `world` of NULL takes any. */
void sl_check_world(lua_State *L, const Handle *handle, const char *name, const World *world);
/* Reads a Vec, or a Mover as its id. False for any other value. */
bool sl_plain_target(lua_State *L, int index, const char *name, const World *world, steer_target *target);
/* Keeps a Mover as its id. If `moving`, it reads a velocity and a heading too. */
void sl_target(lua_State *L, int index, const char *name, const World *world, bool moving,
               steer_target *target);
/* Pushes a userdata that holds them. */
steer_vec *sl_points(lua_State *L, int index, const char *name, const World *world, uint32_t most,
                     uint32_t *count);
/* {x, y, w, h}, by position or by name. `index` must count from the bottom. */
steer_rect sl_rect(lua_State *L, int index, const char *name);
uint64_t sl_id(lua_State *L, int index, const char *name, TypeId type, const World *world);
steer_vec sl_direction(double angle);
/* The optional `a` and `b` of `random`. */
void sl_random_range(lua_State *L, double *low, double *high);

/* ---- tags.c ---- */

/* Room for a list of tags as the core takes it. */
typedef struct TagText {
  char text[STEER_MAX_TAGS * (STEER_MAX_TAG_LENGTH + 1) + 1];
} TagText;

/* Room for what narrows a search. */
typedef struct Among {
  TagText tags;
  steer_group groups[STEER_MAX_AMONG];
} Among;

/* A name or a list of names. */
const char *sl_tags(lua_State *L, int index, const char *name, TagText *room);
/* From an optional table that may hold only this key; NULL if it does not. */
const char *sl_tags_option(lua_State *L, int index, const char *key, TagText *room);
/* Room for a table of costs as the core takes it. */
typedef struct CostList {
  steer_cost list[STEER_MAX_TAGS];
  TagText names;
} CostList;

/* A factor for each of some tags. */
steer_costs sl_costs(lua_State *L, int index, CostList *room);
/* Adds the tag or the Group at `index` to a search whose lists lie in the room. */
void sl_add_among(lua_State *L, int index, const char *name, const World *world, Among *room,
                  steer_search *search);
/* Nil, a Group, a tag, or a list of tags and groups. */
void sl_among(lua_State *L, int index, const World *world, Among *room, steer_search *search);
int sl_push_tags(lua_State *L, const steer_tag_names *tags);

/* ---- handles.c: `owner` is the index of a world or of something in it ---- */

void sl_push_handle(lua_State *L, int owner, TypeId type, uint64_t id);
/* The same for an id that a restore is about to bring to life. Until sl_push_handle asks for it, it does not
 * take its slot from the handle that has it now. */
void sl_push_awaited_handle(lua_State *L, int owner, TypeId type, uint64_t id);
/* Pushes nil if that id has no handle. */
void sl_push_known_handle(lua_State *L, int owner, TypeId type, uint64_t id);
/* The lowest bit of an id's generation, which is set in all that the core gives out. */
#define LIVING_BIT ((uint64_t)1 << 24)
/* A new handle that shows this id but lacks that bit, so that nothing can ever answer to it. */
void sl_push_ghost(lua_State *L, int owner, TypeId type, uint64_t id);
/* Does all the allocating for a thing about to be created, so that an error changes nothing. */
Handle *sl_begin_birth(lua_State *L, int owner, TypeId type);
/* The handle must be on top. */
int sl_end_birth(lua_State *L, uint64_t id);
/* Pushes an iterator over a world's things of a kind, or over a group's members. */
int sl_push_iterator(lua_State *L, TypeId type, steer_group group);
int sl_handle_tostring(lua_State *L);
/* Field 0 is `id`, and 1 is `alive`. */
int sl_get_identity(lua_State *L, void *handle, int field);
bool sl_alive(const Handle *handle);

/* ---- metatables.c ---- */

/* A value with methods, and with fields that `get` pushes by their place in `fields`. */
typedef struct Class {
  TypeId type;
  const luaL_Reg *methods, *metamethods;
  const luaL_Reg
      *newer_methods; /* which give way to a variable, as scripts may have taken their names first */
  const char *const *fields;
  unsigned newer_fields; /* a bit for each that does likewise */
  int (*get)(lua_State *L, void *self, int field);
  bool (*set)(lua_State *L, void *self, int field); /* to the value at 3; false if it is read-only */
  lua_CFunction get_number;                         /* for keys that are numbers */
  lua_CFunction behavior;                           /* runs each behavior; upvalue 2 says which */
} Class;

extern const Class sl_vec_class, sl_world_class, sl_mover_class, sl_group_class, sl_mix_class,
    sl_obstacle_class, sl_path_class, sl_field_class, sl_tiles_class, sl_link_class;

/* steer.behavior makes these terms, and they have no methods or names of their own. */
static inline bool is_of_programs(steer_behavior behavior) {
  return behavior >= STEER_PROGRAM && behavior <= STEER_COMPUTED;
}

/* The Vec metatable must be on top. */
void sl_define_class(lua_State *L, const Class *class);
void sl_set_functions(lua_State *L, int table, const luaL_Reg *functions, int vec_metatable);
void sl_set_metatable(lua_State *L, TypeId type);
/* Pushes the table that maps a name to a method, the number of a field, or a list that holds a newer one of
 * those.
 */
void sl_push_keys(lua_State *L, TypeId type);

/* ---- classes/ ---- */

static inline Vec *sl_push_zero_vec(lua_State *L) {
  Vec *vec = new_userdata(L, sizeof(Vec), 0);
  *vec = (Vec){&sl_types[VEC], 0, 0};
  lua_pushvalue(L, VEC_METATABLE);
  lua_setmetatable(L, -2);
  return vec;
}

static inline double between(double a, double b, double t) { return a * (1 - t) + b * t; }

int sl_push_vec(lua_State *L, double x, double y);
static inline int push_floats(lua_State *L, steer_vec v) { return sl_push_vec(L, (double)v.x, (double)v.y); }
int sl_new_vec(lua_State *L);
int sl_new_world(lua_State *L);
World *sl_push_world(lua_State *L, steer_world_def def);
int sl_finalize_world(lua_State *L);
/* Sees to it that no world outlives the state. */
void sl_open_worlds(lua_State *L);
/* `unseen` is the memory at stake that Lua does not count. */
void sl_collect(lua_State *L, size_t unseen);
/* `machine_only` takes just the keys that are no part of a snapshot. */
void sl_read_world_def(lua_State *L, int index, bool machine_only, steer_world_def *def);
int sl_new_mover(lua_State *L);
int sl_new_group(lua_State *L);
int sl_new_circle(lua_State *L);
int sl_new_box(lua_State *L);
int sl_new_wall(lua_State *L);
int sl_new_polygon(lua_State *L);
int sl_new_path(lua_State *L);
int sl_new_field(lua_State *L);
int sl_new_tiles(lua_State *L);
int sl_tiled(lua_State *L);
int sl_new_link(lua_State *L);
int sl_route(lua_State *L);
int sl_random_point(lua_State *L);
int sl_ground(lua_State *L);
/* Whether it is a list of things, as against a point or a box. */
bool sl_is_list(lua_State *L, int index);
/* A point, a Mover or an Obstacle. */
steer_goal sl_goal(lua_State *L, int index, const char *name, const World *world);
int sl_push_goal(lua_State *L, steer_goal goal);
/* A speed or a cost of the ground, which unlike the core's has no zero for the default. */
float sl_factor(lua_State *L, int index, const char *name);
int sl_raycast(lua_State *L);
int sl_sweep(lua_State *L);
int sl_sees(lua_State *L);
int sl_touching(lua_State *L);
uint32_t sl_group_count(lua_State *L, const Handle *self);
int sl_export(lua_State *L);
int sl_import(lua_State *L);
int sl_take_forces(lua_State *L);
int sl_mix_add(lua_State *L);
int sl_mix_subtract(lua_State *L);
int sl_near(lua_State *L);
int sl_nearest(lua_State *L);
int sl_sum(lua_State *L);
int sl_total(lua_State *L);
int sl_new_behavior(lua_State *L);
/* Of what steer.behavior returned, the function that it was given; else nothing. */
int sl_rule_of(lua_State *L);
/* Whether a behavior was ever made by the name at `index`. */
bool sl_is_behavior_name(lua_State *L, int index);
int sl_declare_variables(lua_State *L);
/* The one that the value at `index` names, if any. Its name is that value's text. */
steer_variable sl_variable_named(lua_State *L, int index, const World *world);
/* Reads a new value for it. */
void sl_read_variable(lua_State *L, int index, steer_variable *variable);
/* For the Mover at 1 and the key at 2, and the value at 3; false if that is no variable. */
bool sl_get_variable(lua_State *L);
bool sl_set_variable(lua_State *L);
extern const luaL_Reg sl_math_functions[];
int sl_watch(lua_State *L);
int sl_report(lua_State *L);
int sl_mute(lua_State *L);
int sl_save(lua_State *L);
int sl_restore(lua_State *L);
int sl_load(lua_State *L);
int sl_hash(lua_State *L);
/* Pushes working memory, which the world of the value at 1 keeps, so that a tick makes no garbage. */
void *sl_push_scratch(lua_State *L, size_t size);
void sl_keep_scratch(lua_State *L, int index);

/* ---- module.c ---- */

/* The first of these standard libraries that the state lacks, or NULL. The list ends with NULL. */
const char *sl_missing_library(lua_State *L, const char *const *names);
void sl_need_libraries(lua_State *L, const char *caller, const char *const *names);
/* Pushes what a file of lua/ returns, and runs the file if this is its first use. */
void sl_push_part(lua_State *L, const char *name);
/* The Vec metatable must be at 2. */
void sl_push_system(lua_State *L);
/* Parts of that. */
extern const luaL_Reg sl_reflection_functions[], sl_program_functions[], sl_saved_game_functions[];

#endif
