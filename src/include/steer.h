/* Steer: 2D steering behaviors. This is the whole C interface of the core.
 *
 * Time is in seconds, angles are in radians, and lengths are in any one unit.
 * A call that fails changes nothing and leaves its reason in steer_world_error().
 * Use a world from one thread at a time; separate worlds share nothing.
 *
 * Later releases keep source compatibility, not binary: compile against the header of the library that you
 * link. Structs grow at their ends, and zero in a new field keeps the old meaning, so begin each from an
 * initializer or a steer_default_ function. STEER_KINDS, STEER_BEHAVIORS, STEER_OPS, STEER_SET_ALL and
 * STEER_VERSION grow; every other constant keeps its value. */
#ifndef STEER_H
#define STEER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define STEER_VERSION "0.1.0"

/* ---- Limits ---- */

#define STEER_MAX_MOVERS 8000000     /* also groups, obstacles, paths, fields and links, each */
#define STEER_MAX_VALUE 1e9f         /* coordinates, lengths, speeds, forces, masses, weights */
#define STEER_MIN_VALUE 1e-6f        /* masses, world sizes, cells */
#define STEER_MAX_DT 3600.0f         /* seconds in one update */
#define STEER_MAX_POLYGON 10000      /* points */
#define STEER_MAX_PATH 1000000       /* points; also offsets in a formation */
#define STEER_MAX_CELLS 16777216     /* that a flow field's `cell` may make */
#define STEER_MAX_TERMS 1024         /* in one mix */
#define STEER_MAX_NEIGHBOR_TERMS 32  /* of those, the ones that look at neighbors */
#define STEER_MAX_DEPTH 32           /* terms inside terms; a program counts as two */
#define STEER_MAX_INSTRUCTIONS 16384 /* in all the programs of one mix */
#define STEER_MAX_THREADS 64
#define STEER_MAX_TAGS 32       /* names in a world */
#define STEER_MAX_TAG_LENGTH 63 /* bytes */
#define STEER_MAX_AMONG 32      /* groups that narrow one search */
#define STEER_MAX_BLOCKED 64    /* boxes that a route may suppose */
#define STEER_MAX_TILE_MAPS 256
#define STEER_MAX_TILES 67108864      /* in one map */
#define STEER_MAX_TILE_VALUES 32768   /* different ones, in a map's life */
#define STEER_MAX_TILE_FACTOR 1000.0f /* the ground's speed and cost are from 1 / this to this */
#define STEER_MAX_COSTS 1024     /* different lists of costs that a world's movers and fields have at once */
#define STEER_MAX_VARIABLES 64   /* in a world */
#define STEER_MAX_NAME_LENGTH 63 /* bytes, for a variable or a program */
#define STEER_MAX_NEIGHBORS 256  /* past this many in range, a fixed sample stands for all */

/* ---- Values ---- */

typedef enum steer_status {
  STEER_OK,
  STEER_INVALID, /* a value is out of range, or past a limit */
  STEER_REMOVED, /* an id names nothing that is alive */
  STEER_NO_MEMORY,
  STEER_BAD_SNAPSHOT
} steer_status;

typedef struct steer_vec {
  float x, y;
} steer_vec;
typedef struct steer_rect {
  float x, y, width, height;
} steer_rect;

/* Ids are passed by value, and zero means none. The id of a removed thing never names a newer one. */
typedef struct steer_mover {
  uint64_t id;
} steer_mover;
typedef struct steer_group {
  uint64_t id;
} steer_group;
typedef struct steer_obstacle {
  uint64_t id;
} steer_obstacle;
typedef struct steer_path {
  uint64_t id;
} steer_path;
typedef struct steer_field {
  uint64_t id;
} steer_field;
typedef struct steer_tiles {
  uint64_t id;
} steer_tiles;
typedef struct steer_link {
  uint64_t id;
} steer_link;
typedef enum steer_kind {
  STEER_MOVER,
  STEER_GROUP,
  STEER_OBSTACLE,
  STEER_PATH,
  STEER_FIELD,
  STEER_TILES,
  STEER_LINK,
  STEER_KINDS
} steer_kind;

/* A small number from 1 that no two living things of a kind share: an index for the host's own arrays. */
#define STEER_ID_INDEX(id) ((uint32_t)((id)&0xFFFFFFU))
/* The part of an id that is equal on every peer and in every replay. It fits a double. */
#define STEER_ID_NUMBER(id) ((id)&0xFFFFFFFFFFFFU)

/* Something to steer by: a mover, read when it is used, or else the values given. */
typedef struct steer_target {
  steer_vec position, velocity;
  steer_vec heading; /* a direction; zero: along the velocity, or +x at rest */
  steer_mover mover;
} steer_target;

/* A tag is a name, for a team, a state or a collision layer. A list of them is one string, with commas
 * between: "enemy, bat". Spaces round a name do not count. A world keeps each name that it was ever given. */
typedef struct steer_tag_names {
  uint32_t count;
  const char *names[STEER_MAX_TAGS]; /* sorted; they last until the world is restored */
} steer_tag_names;

/* Multiplies what ground with these tags costs, in the routes of one mover or field. */
typedef struct steer_cost {
  const char *tags;
  float factor; /* from 1 / STEER_MAX_TILE_FACTOR to STEER_MAX_TILE_FACTOR */
} steer_cost;

typedef struct steer_costs {
  const steer_cost *list;
  uint32_t count;
} steer_costs;

/* These give the same bits on every platform. */
double steer_sin(double angle);
double steer_cos(double angle);
double steer_atan2(double y, double x);
double steer_exp(double power);

/* ---- World ---- */

typedef struct steer_world steer_world;
typedef enum steer_edges { STEER_OPEN, STEER_WRAP, STEER_SOLID } steer_edges;

/* The widest instruction set to use. All give the same bits. */
typedef enum steer_simd { STEER_SIMD_AUTO, STEER_SIMD_OFF, STEER_SIMD_BASELINE, STEER_SIMD_AVX2 } steer_simd;

/* As lua_Alloc: frees when new_size is 0, else allocates. Called only on the caller's thread. */
typedef void *steer_allocate_fn(void *user, void *block, size_t old_size, size_t new_size);

/* A host's job system: call job(context, i) once for each i below count, on any threads, and return
 * when all have finished. A job, like the caller, may need 256 KB of stack, or 1 MB if unoptimized. */
typedef void steer_job_fn(void *context, int index);
typedef void steer_run_jobs_fn(void *user, steer_job_fn *job, void *context, int count);

/* All zeros is a valid definition: an open world without a size. */
typedef struct steer_world_def {
  steer_vec size; /* zero: none. STEER_WRAP and STEER_SOLID need one */
  steer_edges edges;
  uint64_t seed;
  int threads; /* 0 to STEER_MAX_THREADS, counting the caller's */
  steer_simd simd;
  steer_allocate_fn *allocate; /* NULL: malloc and free */
  void *allocate_user;
  steer_run_jobs_fn *run_jobs; /* NULL: the world starts its own threads when it first needs them */
  void *run_jobs_user;
} steer_world_def;

/* Seconds of the last tick. A single mover's behaviors and moves, which are too short to time, count as
 * script. */
typedef struct steer_times {
  double script; /* all else between steer_world_begin_tick and steer_world_end_tick; 0 without those */
  double steering, routes, contacts;
  double tick;    /* the sum of those */
  double slowest; /* tick of the last 120 to 240 */
} steer_times;

typedef struct steer_stats {
  uint32_t counts[STEER_KINDS];
  size_t memory;        /* bytes held */
  uint64_t allocations; /* made so far */
  uint64_t revision;    /* changes whenever anything is created, removed, regrouped or restored */
  const char *simd;     /* "scalar", "sse2", "neon", "simd128", "avx2" or "avx512" */
  int threads;          /* fewer than were asked for, if the platform gives no more */
  steer_times time;
  uint64_t sectors_built, search_steps; /* so far, for routes; like `allocations`, they are not state */
} steer_stats;

steer_world_def steer_default_world(void);
/* NULL on failure; then *why, if `why` is given, is a constant string. */
steer_world *steer_world_create(const steer_world_def *def, const char **why);
void steer_world_destroy(steer_world *world);
const char *steer_world_error(const steer_world *world);
steer_world_def steer_world_get(const steer_world *world);
steer_stats steer_world_stats(const steer_world *world);
/* Only for steer_stats.time. Without these, a tick ends when as many movers have been updated as there are.
 */
void steer_world_begin_tick(steer_world *world);
void steer_world_end_tick(steer_world *world);
steer_status steer_world_update(steer_world *world, float dt);
/* Drops all that was steered since the last update. */
void steer_world_clear_forces(steer_world *world);
/* From 0 up to, but not including, 1. */
double steer_world_random(steer_world *world);

bool steer_world_has(const steer_world *world, steer_kind kind, uint64_t id);
/* The id with this STEER_ID_NUMBER, or 0. */
uint64_t steer_world_find(const steer_world *world, steer_kind kind, uint64_t number);
/* The living thing with the next higher index (start from 0), or 0. `after` may have been removed. */
uint64_t steer_world_next(const steer_world *world, steer_kind kind, uint64_t after);

/* Whether a list of tags is well formed, and the world has room for them. */
steer_status steer_tags_check(steer_world *world, const char *tags);

/* With `among`, `tags` or `groups`, it looks only at movers that have or are in one of them. */
typedef struct steer_search {
  steer_vec point;
  steer_group among;  /* zero: all movers */
  steer_mover except; /* zero: no one */
  const char *tags;
  const steer_group *groups;
  uint32_t group_count;
} steer_search;

/* Nearest first. *found belongs to the world, and lasts until the next search. */
steer_status steer_world_near(steer_world *world, steer_search search, float radius,
                              const steer_mover **found, uint32_t *count);
steer_status steer_world_nearest(steer_world *world, steer_search search, steer_mover *found);
steer_status steer_world_nearest_within(steer_world *world, steer_search search, float radius,
                                        steer_mover *found);

/* ---- Variables ---- */

/* A field of the host's own that every mover of a world has: a number or a vector. */
typedef struct steer_variable {
  const char *name;
  steer_vec value; /* a number is in x; up to STEER_MAX_VALUE either way */
  bool is_vec;
} steer_variable;

/* Each value is a default. One that is there already keeps its movers' values, and takes the new default. */
steer_status steer_world_declare(steer_world *world, const steer_variable *variables, uint32_t count);
/* With its default, from index 0; the name is NULL past the last. Names last until the world is restored. */
steer_variable steer_world_variable(const steer_world *world, uint32_t index);
/* The same by name. */
steer_variable steer_world_find_variable(const steer_world *world, const char *name);

/* ---- Movers ---- */

typedef struct steer_mover_def {
  steer_vec position, velocity;
  steer_vec heading;   /* a direction; zero: along the velocity, or +x at rest */
  float max_speed;     /* length / s, from 0 */
  float max_force;     /* mass * length / s^2, from 0 */
  float mass;          /* from STEER_MIN_VALUE */
  float radius;        /* length, from 0 */
  float reaction_time; /* s, from 0 */
  float max_turn_rate; /* rad / s, from 0; INFINITY: no limit */
  bool wheeled;        /* moves only along its heading */
  bool solid;          /* does not overlap other solid movers */
  bool pinned;         /* moves only when its position is written */
  bool has_target;
  steer_target target; /* a position or a mover, for terms with `own_target` */
  bool unpushable;     /* other movers cannot shift it */
  const char *tags;    /* NULL leaves them as they are, and is what steer_mover_get gives; "" is none */
  const char *ignores; /* likewise: it passes through obstacles, tiles and movers with one of these */
  float priority;      /* of two solid movers in each other's way, the higher has the way */
  const steer_variable *variables; /* those to write; steer_mover_get gives none */
  uint32_t variable_count;
  steer_costs costs;              /* steer_mover_get gives none; see steer_mover_costs */
  steer_obstacle target_obstacle; /* with `has_target`, in place of `target` */
} steer_mover_def;

/* Which parts of a definition to write. */
enum {
  STEER_SET_X = 1 << 0,
  STEER_SET_Y = 1 << 1,
  STEER_SET_POSITION = STEER_SET_X | STEER_SET_Y,
  STEER_SET_VELOCITY = 1 << 2,
  STEER_SET_HEADING = 1 << 3,
  STEER_SET_MAX_SPEED = 1 << 4,
  STEER_SET_MAX_FORCE = 1 << 5,
  STEER_SET_MASS = 1 << 6,
  STEER_SET_RADIUS = 1 << 7,
  STEER_SET_REACTION_TIME = 1 << 8,
  STEER_SET_MAX_TURN_RATE = 1 << 9,
  STEER_SET_WHEELED = 1 << 10,
  STEER_SET_SOLID = 1 << 11,
  STEER_SET_PINNED = 1 << 12,
  STEER_SET_TARGET = 1 << 13,
  STEER_SET_UNPUSHABLE = 1 << 14,
  STEER_SET_TAGS = 1 << 15,
  STEER_SET_IGNORES = 1 << 16,
  STEER_SET_PRIORITY = 1 << 17,
  STEER_SET_VARIABLES = 1 << 18,
  STEER_SET_COSTS = 1 << 19,
  STEER_SET_ALL = (1 << 20) - 1
};

typedef struct steer_mover_state {
  steer_mover_def def;
  steer_vec force; /* the sum steered since the last update */
  steer_group group;
  bool arrived;
  steer_link link; /* that it is on */
} steer_mover_state;

steer_mover_def steer_default_mover(void);
steer_status steer_mover_create(steer_world *world, const steer_mover_def *def, steer_mover *mover);
steer_status steer_mover_remove(steer_world *world, steer_mover mover);
steer_status steer_mover_get(steer_world *world, steer_mover mover, steer_mover_state *state);
steer_status steer_mover_set(steer_world *world, steer_mover mover, const steer_mover_def *def,
                             unsigned fields);
steer_status steer_mover_steer(steer_world *world, steer_mover mover, steer_vec force);
/* In place of an update, for hosts with their own physics: gives the sum steered so far, within
 * max_force, clears it, and ends the mover's tick of `dt` without moving it. */
steer_status steer_mover_take_force(steer_world *world, steer_mover mover, float dt, steer_vec *force);
steer_status steer_mover_face(steer_world *world, steer_mover mover, steer_vec point);
steer_status steer_mover_update(steer_world *world, steer_mover mover, float dt);
/* Adds impulse / mass to the velocity, past max_speed if need be. The excess wears off at max_force / mass.
 */
steer_status steer_mover_push(steer_world *world, steer_mover mover, steer_vec impulse);
/* Adds or takes away tags. */
steer_status steer_mover_tag(steer_world *world, steer_mover mover, const char *tags, bool on);
/* Whether it has one of them. */
steer_status steer_mover_is(steer_world *world, steer_mover mover, const char *tags, bool *is);
/* Either list may be NULL. */
steer_status steer_mover_tags(steer_world *world, steer_mover mover, steer_tag_names *tags,
                              steer_tag_names *ignores);
/* One for each tag, sorted by name. The names last until the world is restored. */
steer_status steer_mover_costs(steer_world *world, steer_mover mover, steer_cost costs[STEER_MAX_TAGS],
                               uint32_t *count);
steer_status steer_mover_variable(steer_world *world, steer_mover mover, const char *name, steer_vec *value);
/* From the mover to a point, the short way round in a world that wraps. */
steer_status steer_mover_offset(steer_world *world, steer_mover mover, steer_vec point, steer_vec *offset);
/* From 0 up to, but not including, 1, from the mover's own stream. */
steer_status steer_mover_random(steer_world *world, steer_mover mover, float *value);
/* Whether its center is on a tile, or in an obstacle, that has one of the tags. */
steer_status steer_mover_on(steer_world *world, steer_mover mover, const char *tags, bool *on);

typedef struct steer_neighbors {
  uint32_t count;
  float weight; /* how many each stands for: 1, but for a sample */
  steer_mover movers[STEER_MAX_NEIGHBORS];
  steer_vec offsets[STEER_MAX_NEIGHBORS];
} steer_neighbors;

/* Those whom a behavior of `search.except` would see. The point is not read, and a `fov` of 0 is all round.
 */
steer_status steer_mover_neighbors(steer_world *world, steer_search search, float radius, float fov,
                                   steer_neighbors *neighbors);

/* ---- Groups ---- */

typedef struct steer_group_def {
  steer_mover_def member; /* the members' defaults */
  uint32_t count;
  bool scatter; /* over `area`; members without a heading or velocity then face any way */
  steer_rect area;
} steer_group_def;

/* What a renderer or a physics engine needs of a mover. */
typedef struct steer_body {
  steer_mover mover;
  steer_vec position, velocity, heading;
  float radius;
  bool solid;
} steer_body;

steer_status steer_group_create(steer_world *world, const steer_group_def *def, steer_group *group);
/* Removes its members too. */
steer_status steer_group_remove(steer_world *world, steer_group group);
/* Adds a member with the group's defaults, but for `fields` of `def`. */
steer_status steer_group_add(steer_world *world, steer_group group, const steer_mover_def *def,
                             unsigned fields, steer_mover *mover);
/* Takes a mover in as it is, out of any other group. */
steer_status steer_group_adopt(steer_world *world, steer_group group, steer_mover mover);
/* Writes to every member, and to the defaults for later ones. */
steer_status steer_group_set(steer_world *world, steer_group group, const steer_mover_def *def,
                             unsigned fields);
uint32_t steer_group_count(const steer_world *world, steer_group group);
/* From 0. When a member is removed, the last one takes its place. */
steer_mover steer_group_member(const steer_world *world, steer_group group, uint32_t index);
/* Copies up to `most` members from index `first` on, and returns how many. */
uint32_t steer_group_bodies(const steer_world *world, steer_group group, uint32_t first, uint32_t most,
                            steer_body *bodies);
/* The same for their values of a variable; none if the world has no such. */
uint32_t steer_group_variable(const steer_world *world, steer_group group, const char *name, uint32_t first,
                              uint32_t most, steer_vec *values);
/* As steer_group_bodies, for movers that are in no group, by rising index from after `after` (start from
 * zero). */
uint32_t steer_world_loners(const steer_world *world, steer_mover after, uint32_t most, steer_body *bodies);
/* steer_mover_take_force for each member. */
steer_status steer_group_take_forces(steer_world *world, steer_group group, float dt, steer_vec *forces,
                                     uint32_t count);
/* Writes x, y, vx, vy for each member. */
steer_status steer_group_import(steer_world *world, steer_group group, const float *motion, uint32_t count);
steer_status steer_group_center(steer_world *world, steer_group group, steer_vec *center);
steer_status steer_group_face(steer_world *world, steer_group group, steer_vec point);
steer_status steer_group_update(steer_world *world, steer_group group, float dt);
steer_status steer_group_push(steer_world *world, steer_group group, steer_vec impulse);
/* For every member, and the defaults for later ones. */
steer_status steer_group_tag(steer_world *world, steer_group group, const char *tags, bool on);

/* ---- Obstacles, paths and flow fields ---- */

typedef enum steer_shape { STEER_CIRCLE, STEER_BOX, STEER_WALL, STEER_POLYGON } steer_shape;

/* An obstacle or a path. `points` lasts until that thing is removed or the world is restored. */
typedef struct steer_outline {
  const steer_vec *points;
  uint32_t count;
  float radius;      /* of a circle or a path; zero for a path: each follower's own, doubled */
  steer_shape shape; /* of an obstacle */
  bool loop;         /* the last point joins the first */
} steer_outline;

steer_status steer_circle_create(steer_world *world, steer_vec center, float radius,
                                 steer_obstacle *obstacle);
steer_status steer_box_create(steer_world *world, steer_rect box, steer_obstacle *obstacle);
steer_status steer_wall_create(steer_world *world, steer_vec a, steer_vec b, steer_obstacle *obstacle);
/* Convex or concave, in either winding. It must not cross itself. */
steer_status steer_polygon_create(steer_world *world, const steer_vec *points, uint32_t count,
                                  steer_obstacle *obstacle);
/* What a tile or a shape is to those who come to it. */
typedef struct steer_ground {
  bool solid;
  float speed; /* scales the top speed of whoever stands on it; zero: 1 */
  float cost;  /* what a length of it counts for in routes; zero: 1 / speed */
} steer_ground;

/* An obstacle that is not solid, and acts as a tile of that kind does. It is a circle of one point, a box of
 * four, or a polygon; `loop` is not read. */
steer_status steer_area_create(steer_world *world, const steer_outline *outline, float speed, float cost,
                               steer_obstacle *area);
steer_status steer_area_set(steer_world *world, steer_obstacle area, float speed, float cost);
steer_status steer_obstacle_ground(steer_world *world, steer_obstacle obstacle, steer_ground *ground);
steer_status steer_obstacle_get(steer_world *world, steer_obstacle obstacle, steer_outline *outline);
/* Those whose bounds may reach into a rectangle, for drawing, in the order of steer_world_next. The list
 * lasts until the next call on the world. */
steer_status steer_world_obstacles_in(steer_world *world, steer_vec low, steer_vec high,
                                      const steer_obstacle **found, uint32_t *count);
steer_status steer_obstacle_move(steer_world *world, steer_obstacle obstacle, steer_vec offset);
steer_status steer_obstacle_remove(steer_world *world, steer_obstacle obstacle);
steer_status steer_obstacle_set_tags(steer_world *world, steer_obstacle obstacle, const char *tags);
steer_status steer_obstacle_tags(steer_world *world, steer_obstacle obstacle, steer_tag_names *tags);

steer_status steer_path_create(steer_world *world, const steer_outline *outline, steer_path *path);
steer_status steer_path_get(steer_world *world, steer_path path, steer_outline *outline);
steer_status steer_path_remove(steer_world *world, steer_path path);

/* A point, an obstacle to touch, an area to enter, or a mover. A field takes a mover's place as it is now. */
typedef struct steer_goal {
  steer_vec point;
  steer_obstacle obstacle;
  steer_mover mover;
} steer_goal;

typedef struct steer_field_def {
  steer_vec goal;
  float cell;              /* length; it is checked and kept, but has no effect */
  float clearance;         /* length kept from obstacles; zero: from the movers' largest radius */
  const char *ignores;     /* tags; steer_field_get gives NULL */
  const steer_goal *goals; /* in place of `goal`; the nearest wins. steer_field_get gives only the count */
  uint32_t goal_count;
  steer_costs costs; /* steer_field_get gives none */
  const char *tags;  /* for links that need one; likewise */
} steer_field_def;

steer_status steer_field_create(steer_world *world, const steer_field_def *def, steer_field *field);
steer_status steer_field_get(steer_world *world, steer_field field, steer_field_def *def);
steer_status steer_field_set_goal(steer_world *world, steer_field field, steer_vec goal);
steer_status steer_field_set_goals(steer_world *world, steer_field field, const steer_goal *goals,
                                   uint32_t count);
/* One of its `goals`; STEER_REMOVED if that obstacle is gone. */
steer_status steer_field_goal(steer_world *world, steer_field field, uint32_t index, steer_goal *goal);
/* The way on from a point and how far it is to the goal; a zero direction and INFINITY if there is none. */
steer_status steer_field_sample(steer_world *world, steer_field field, steer_vec point, steer_vec *direction,
                                float *distance);
steer_status steer_field_remove(steer_world *world, steer_field field);

/* ---- Tiles ---- */

/* A tile's value: a number from -2^31 to 2^32 - 1, or a character. */
typedef int64_t steer_tile;
#define STEER_CHARACTER(code_point) (((steer_tile)1 << 40) + (code_point))
#define STEER_NO_TILE ((steer_tile)1 << 41) /* in `data`: floor, whatever the legend says */

/* The value of one character of UTF-8, or STEER_NO_TILE if the text is anything else. */
steer_tile steer_tile_of_text(const char *text);

typedef struct steer_tile_kind {
  steer_tile value;
  bool solid;
  const char *tags; /* NULL: none */
  float speed;      /* scales the top speed of whoever stands on it; zero: 1 */
  float cost;       /* what a length of it counts for in routes; zero: 1 / speed */
} steer_tile_kind;

typedef struct steer_tiles_def {
  float cell;       /* length */
  steer_vec origin; /* the first tile's low corner */
  const char *text; /* UTF-8, a line for each row; short rows end in floor. Or, if NULL: */
  const steer_tile *data;
  uint32_t columns, rows;
  const steer_tile_kind
      *legend; /* what it does not list is floor. NULL: '#' and all numbers but 0 are solid */
  uint32_t legend_count;
} steer_tiles_def;

/* Columns and rows count from 0. */
typedef struct steer_tile_area {
  uint32_t column, row, columns, rows;
} steer_tile_area;

steer_status steer_tiles_create(steer_world *world, const steer_tiles_def *def, steer_tiles *tiles);
/* Gives the cell, origin, columns and rows. */
steer_status steer_tiles_get(steer_world *world, steer_tiles tiles, steer_tiles_def *def);
/* One tile. Its tags come in `tags`, which may be NULL, and not in the kind. */
steer_status steer_tiles_at(steer_world *world, steer_tiles tiles, uint32_t column, uint32_t row,
                            steer_tile_kind *kind, steer_tag_names *tags);
/* The values of `count` tiles of a row, `stride` columns apart. */
steer_status steer_tiles_read(steer_world *world, steer_tiles tiles, uint32_t column, uint32_t row,
                              uint32_t stride, uint32_t count, steer_tile *values);
steer_status steer_tiles_fill(steer_world *world, steer_tiles tiles, steer_tile_area area, steer_tile value);
steer_status steer_tiles_remove(steer_world *world, steer_tiles tiles);

/* ---- Links ---- */

/* A stair, lift, ladder, jump, ferry or teleporter. All zeros but the ends is an open one that takes no time.
 */
typedef struct steer_link_def {
  steer_vec a, b;
  float time;   /* s, in which it carries a mover; INFINITY: until steer_mover_land */
  float cost;   /* the length that it counts for */
  bool one_way; /* only from a to b */
  bool closed;
  uint32_t capacity; /* how many it holds at once; zero: any number */
  const char *needs; /* tags, of which a mover must have one; NULL or "": none. steer_link_get gives NULL */
} steer_link_def;

steer_status steer_link_create(steer_world *world, const steer_link_def *def, steer_link *link);
/* `needs` may be NULL. */
steer_status steer_link_get(steer_world *world, steer_link link, steer_link_def *def, steer_tag_names *needs);
/* All but its ends; and its `needs`, unless they are NULL. Those who are on it go on as they began. */
steer_status steer_link_set(steer_world *world, steer_link link, const steer_link_def *def);
/* Those who are on it land at once. */
steer_status steer_link_remove(steer_world *world, steer_link link);
/* Puts a mover that is on a link down at the far end. */
steer_status steer_mover_land(steer_world *world, steer_mover mover);

/* ---- Hits ---- */

/* One of the three ids is set, or none if nothing was hit. */
typedef struct steer_hit {
  steer_obstacle obstacle;
  steer_vec point, normal; /* on its surface, and out of it */
  steer_tiles tiles;
  steer_mover mover;
} steer_hit;

/* A disc that goes from one point to another. */
typedef struct steer_sweep {
  steer_vec from, to;
  float radius;
  const char *ignores; /* tags of what it passes through */
} steer_sweep;

typedef struct steer_view {
  float range, fov;    /* length; the whole angle. Zero: no limit */
  const char *ignores; /* tags of what it sees through */
} steer_view;

/* Against obstacles and tiles. */
steer_status steer_world_raycast(steer_world *world, steer_vec from, steer_vec to, steer_hit *hit);
/* Against those, and the movers that `movers` allows (its point is not read; NULL: none). It passes through a
 * mover that it starts in. */
steer_status steer_world_sweep(steer_world *world, steer_sweep sweep, const steer_search *movers,
                               steer_hit *hit);
/* As steer_world_near, for the movers whose discs touch that of `search.except`. The point is not read. */
steer_status steer_world_touching(steer_world *world, steer_search search, const steer_mover **found,
                                  uint32_t *count);
/* Whether a point is in range, in view, and behind no wall. */
steer_status steer_mover_sees(steer_world *world, steer_mover mover, steer_vec point, steer_view view,
                              bool *sees);

/* At a point, of all tiles and shapes together. `tags` may be NULL. */
steer_status steer_world_ground(steer_world *world, steer_vec point, steer_ground *ground,
                                steer_tag_names *tags);

/* ---- Routes ---- */

typedef struct steer_route {
  const steer_vec *points; /* with both ends. They belong to the world, and last until the next search */
  uint32_t count;
  float length;
  bool reached;            /* else it ends as near as it can get */
  const steer_link *links; /* for each point, the link that begins there, or zero */
} steer_route;

typedef struct steer_route_options {
  const steer_rect *blocked; /* boxes that count as solid for this route alone */
  uint32_t blocked_count;    /* up to STEER_MAX_BLOCKED */
  steer_costs costs;
  const char *tags; /* for links that need one */
} steer_route_options;

/* The cheapest way for a disc, at any angle. Asking changes nothing. `options` may be NULL. */
steer_status steer_world_route(steer_world *world, steer_sweep sweep, steer_route *route);
steer_status steer_world_route_with(steer_world *world, steer_sweep sweep, const steer_route_options *options,
                                    steer_route *route);

typedef struct steer_scatter {
  bool is_near; /* it must be a place that can be reached from `center`... */
  steer_vec center;
  float within;        /* ...and no farther than this in a straight line; zero: anywhere on the map */
  float radius;        /* of the disc that must fit */
  const char *ignores; /* tags */
} steer_scatter;

/* From the world's own random numbers. *found is false if it gave up. */
steer_status steer_world_random_point(steer_world *world, steer_scatter scatter, steer_vec *point,
                                      bool *found);

typedef struct steer_progress {
  bool has_way;   /* else the rest is zero */
  bool reachable; /* the way ends at the target */
  float remaining;
  steer_vec waypoint; /* the next point of its way */
  bool has_goal;      /* false while it has none to choose from */
  steer_goal goal;    /* the one that it is bound for */
} steer_progress;

/* Of a mover that STEER_GO_TO steers. */
steer_status steer_mover_progress(steer_world *world, steer_mover mover, steer_progress *progress);

/* ---- Programs: behaviors of your own ---- */

/* Each comment lists the operands: n is a number, v a vector, b a boolean, m a mover or none, and t a target.
 * One in brackets may be left out. A `when` is a boolean: the movers for whom it is done, or all. */
typedef enum steer_op {
  STEER_OP_NUMBER,  /* `constant.x` */
  STEER_OP_VECTOR,  /* `constant` */
  STEER_OP_BOOLEAN, /* whether `constant.x` is not zero */
  STEER_OP_MOVER,   /* `mover`. If it was removed, that is an error, unless STEER_OP_EXISTS asks */
  STEER_OP_ME,

  /* Numbers. */
  STEER_OP_ADD,      /* n n */
  STEER_OP_SUBTRACT, /* n n */
  STEER_OP_MULTIPLY, /* n n */
  STEER_OP_DIVIDE,   /* n n */
  STEER_OP_MODULO,   /* n n; it has the sign of the second */
  STEER_OP_POWER,    /* n n */
  STEER_OP_MIN,      /* n n */
  STEER_OP_MAX,      /* n n */
  STEER_OP_ATAN2,    /* n n: y, then x */
  STEER_OP_NEGATE,   /* n, as for the next seven */
  STEER_OP_ABS,
  STEER_OP_FLOOR,
  STEER_OP_SQRT,
  STEER_OP_EXP,
  STEER_OP_LOG,
  STEER_OP_SIN,
  STEER_OP_COS,
  STEER_OP_X,      /* v */
  STEER_OP_Y,      /* v */
  STEER_OP_LENGTH, /* v */
  STEER_OP_DOT,    /* v v */
  STEER_OP_CROSS,  /* v v */

  /* Vectors. */
  STEER_OP_VEC,          /* n n */
  STEER_OP_ADD_VEC,      /* v v */
  STEER_OP_SUBTRACT_VEC, /* v v */
  STEER_OP_OFFSET,       /* v v: from the first to the second, the short way round */
  STEER_OP_SCALE,        /* v n */
  STEER_OP_DIVIDE_VEC,   /* v n */
  STEER_OP_LIMIT,        /* v n */
  STEER_OP_ROTATE,       /* v n */
  STEER_OP_NEGATE_VEC,   /* v */
  STEER_OP_UNIT,         /* v */
  STEER_OP_PERP,         /* v */

  /* Booleans. */
  STEER_OP_BELOW,   /* n n */
  STEER_OP_AT_MOST, /* n n */
  STEER_OP_EQUAL,   /* n n */
  STEER_OP_AND,     /* b b */
  STEER_OP_OR,      /* b b */
  STEER_OP_NOT,     /* b */
  STEER_OP_SAME,    /* m m */
  STEER_OP_EXISTS,  /* m */

  /* The second operand if the first holds, or else the third. */
  STEER_OP_SELECT,         /* b n n */
  STEER_OP_SELECT_VEC,     /* b v v */
  STEER_OP_SELECT_BOOLEAN, /* b b b */
  STEER_OP_SELECT_MOVER,   /* b m m */

  /* Fields of m; all zero for none. Those of other movers are from before this steering. */
  STEER_OP_POSITION, /* these five are vectors */
  STEER_OP_VELOCITY,
  STEER_OP_FORCE,
  STEER_OP_HEADING,
  STEER_OP_TARGET_POINT,
  STEER_OP_TARGET_MOVER, /* a mover */
  STEER_OP_MAX_SPEED,    /* these are numbers */
  STEER_OP_MAX_FORCE,
  STEER_OP_MASS,
  STEER_OP_RADIUS,
  STEER_OP_REACTION_TIME,
  STEER_OP_MAX_TURN_RATE,
  STEER_OP_PRIORITY,
  STEER_OP_REMAINING,
  STEER_OP_INDEX,      /* STEER_ID_INDEX */
  STEER_OP_GENERATION, /* STEER_ID_NUMBER, less that, over 2^24 */
  STEER_OP_GROUP,      /* STEER_ID_INDEX of its group */
  STEER_OP_WHEELED,    /* these are booleans */
  STEER_OP_SOLID,
  STEER_OP_PINNED,
  STEER_OP_PUSHABLE,
  STEER_OP_ARRIVED,
  STEER_OP_HAS_TARGET,
  STEER_OP_HAS_WAY,
  STEER_OP_REACHABLE,
  STEER_OP_IS,           /* `text`: tags */
  STEER_OP_ON,           /* likewise */
  STEER_OP_VARIABLE,     /* `text`: the name of a number */
  STEER_OP_VEC_VARIABLE, /* and of a vector */
  STEER_OP_SEES,         /* m v [n: range] [n: fov] [`text`: tags to see through] */

  /* Targets, and the built-in behaviors that take computed arguments. Each of those gives its force. */
  STEER_OP_TARGET_AT,      /* v [v: its velocity] */
  STEER_OP_TARGET_OF,      /* m */
  STEER_OP_SEEK,           /* [when] t */
  STEER_OP_FLEE,           /* [when] t [n: radius] */
  STEER_OP_ARRIVE,         /* [when] t [n: where slowing starts] */
  STEER_OP_PURSUE,         /* [when] t [n: the longest lead] */
  STEER_OP_EVADE,          /* [when] t [n: radius] */
  STEER_OP_INTERPOSE,      /* [when] t t */
  STEER_OP_MATCH_VELOCITY, /* [when] v */
  STEER_OP_WANDER,         /* [when] [n: radius] [n: distance] [n: rate] */

  /* Each of these takes the next input of the program's term. For the last three, that is a STEER_NEIGHBORS.
   */
  STEER_OP_INPUT,   /* its force, which is shown and muted by itself */
  STEER_OP_CALL,    /* [when]: its force, as a part of the program */
  STEER_OP_SUM,     /* n: radius, v [b: who counts] [n: a factor]: the sum of v over the neighbors */
  STEER_OP_TOTAL,   /* n n [b]: the same for a number */
  STEER_OP_NEAREST, /* [n: radius] */

  /* The neighbor at hand. What is made of these can only end in the last two operands of a sum or a total,
   * and a behavior that is given it bids for no intent. */
  STEER_OP_OTHER,
  STEER_OP_OTHER_OFFSET,
  STEER_OP_OTHER_DISTANCE_SQUARED,

  /* Effects on the mover itself, which later instructions see. What is not finite is left undone. */
  STEER_OP_SET,     /* [when] n, `text`: a variable */
  STEER_OP_SET_VEC, /* [when] v, likewise */
  STEER_OP_TAG,     /* [when], `text` */
  STEER_OP_UNTAG,   /* [when], `text` */
  STEER_OP_FACE,    /* [when] v: a point */
  STEER_OP_RANDOM,  /* [when]: as steer_mover_random */
  STEER_OP_FAIL,    /* [when]: the steering fails, and `text` is the error */

  STEER_OP_WAYPOINT, /* a field of m, and a vector */
  STEER_OPS
} steer_op;

/* The result of an earlier instruction: its place, from 1. Zero is none. */
typedef uint32_t steer_value;

typedef struct steer_instruction {
  steer_op op;
  steer_value operands[4];
  steer_vec constant;
  steer_mover mover;
  const char *text;
} steer_instruction;

/* Straight-line code, which STEER_PROGRAM runs for each mover:
 *
 *   steer_instruction room[8];
 *   steer_program drift = {"drift", room, 8};
 *   steer_value me = steer_apply(&drift, STEER_OP_ME, 0, 0, 0);
 *   drift.force = steer_apply(&drift, STEER_OP_PERP, steer_apply(&drift, STEER_OP_VELOCITY, me, 0, 0), 0, 0);
 */
typedef struct steer_program {
  const char *name; /* that it is shown and muted by */
  steer_instruction *code;
  uint32_t room, count; /* of instructions */
  steer_value force;    /* a vector, which is cut to max_force. It is zero if it is none, or not finite */
} steer_program;

/* Each adds an instruction. Past the program's room it only counts, and a mix then refuses the program. */
steer_value steer_emit(steer_program *program, steer_instruction instruction);
steer_value steer_apply(steer_program *program, steer_op op, steer_value a, steer_value b, steer_value c);
steer_value steer_number(steer_program *program, float value);
/* In lower case, such as "add_vec"; NULL if there is no such. */
const char *steer_op_name(steer_op op);

/* A behavior that the host works out by itself for one mover goes between these two. It is then cut, shown,
 * muted and heeded by crowds as a program is. If `muted`, skip the work. */
typedef struct steer_own_behavior {
  steer_mover mover;
  const char *name;
  bool muted;
  uint32_t first_note; /* these two are the core's */
  uint64_t mutes;      /* which do not hold in between. If it is not zero, end even a behavior that failed */
} steer_own_behavior;
steer_status steer_own_behavior_begin(steer_world *world, steer_own_behavior *behavior);
steer_status steer_own_behavior_end(steer_world *world, const steer_own_behavior *behavior, steer_vec *force);

/* ---- Behaviors and mixes ---- */

/* Each comment lists the fields of steer_term that the behavior reads; those in brackets may be zero,
 * for the default. "Neighbors" stands for [fov], and [among, tags, groups] as in steer_search. "Nearest" is
 * `nearest`, with those same three. New behaviors go at the end. */
typedef enum steer_behavior {
  STEER_CONSTANT,       /* vector: a force */
  STEER_SUM,            /* inputs */
  STEER_FIRST,          /* inputs */
  STEER_PRIORITIZE,     /* inputs */
  STEER_SEEK,           /* target, nearest or own_target */
  STEER_FLEE,           /* target or nearest [radius] */
  STEER_ARRIVE,         /* target, nearest or own_target [radius: where slowing starts] */
  STEER_PURSUE,         /* target or nearest [time: the longest lead] */
  STEER_EVADE,          /* target or nearest [radius] */
  STEER_WANDER,         /* [radius, distance: of the circle] [rate: changes of mind a second] */
  STEER_SEPARATE,       /* radius, neighbors */
  STEER_ALIGN,          /* radius, neighbors */
  STEER_COHERE,         /* radius, neighbors */
  STEER_MATCH_VELOCITY, /* vector */
  STEER_BRAKE,
  STEER_CONTAIN,         /* [distance: the margin] */
  STEER_AVOID_OBSTACLES, /* [distance: the look-ahead at full speed] */
  STEER_FOLLOW_LEADER, /* target [distance: behind] [radius: sight] [spacing: between followers], neighbors */
  STEER_QUEUE,         /* one input [distance: ahead] [radius] [style], neighbors */
  STEER_FOLLOW_PATH,   /* path */
  STEER_FOLLOW_FLOW,   /* field [keep_speed] */
  STEER_KEEP_OFFSET,   /* target, vector: +x is ahead of it */
  STEER_KEEP_FORMATION, /* target, style or offsets [spacing]; for groups */
  STEER_HIDE,           /* target or nearest */
  STEER_INTERPOSE,      /* target, other */
  STEER_AVOID_MOVERS,   /* [radius: the range] [time: the horizon], neighbors */
  STEER_WHEN,           /* tags, one or two inputs: for those with one of the tags, and for the rest */
  STEER_GO_TO,     /* target, obstacle, own_target or nearest [goals] [radius: near enough] [beyond] [sight]
       [clearance] [keep_speed] [in_formation] */
  STEER_PROGRAM,   /* program, and the inputs that it takes */
  STEER_NEIGHBORS, /* neighbors: whom a program's instruction looks at. Elsewhere it is zero */
  STEER_COMPUTED,  /* value: a vector of the program whose STEER_OP_CALL it is in, as a force; likewise */
  STEER_ESCAPE,    /* target or nearest, distance */
  STEER_BEHAVIORS
} steer_behavior;

typedef enum steer_queue_style { STEER_QUEUE_BOTH, STEER_QUEUE_STOP, STEER_QUEUE_BRAKE } steer_queue_style;
typedef enum steer_formation {
  STEER_LINE,
  STEER_COLUMN,
  STEER_WEDGE,
  STEER_RING,
  STEER_GRID
} steer_formation;

/* Stands for zero where zero itself would pick a default. */
#define STEER_ZERO 1e-18f

/* A mix is an array of terms whose forces are added. A term with inputs is followed by them:
 *
 *   steer_term mix[] = {{STEER_PRIORITIZE, 1, .inputs = 2},
 *                       {STEER_SEPARATE, 1.5f, .radius = 25},
 *                       {STEER_SEEK, 1, .target.position = goal}}; */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): it grows only at its end */
typedef struct steer_term {
  steer_behavior behavior;
  float weight; /* always give it: zero turns the term off */
  uint32_t inputs;
  int style; /* a steer_queue_style or a steer_formation */
  float radius, distance, spacing, time, rate;
  float fov; /* the whole angle of view, up to 2 pi */
  steer_vec vector;
  steer_target target, other;
  bool own_target; /* use each mover's own target; without one it brakes */
  uint32_t offset_count;
  const steer_vec *offsets;
  steer_group among;
  steer_path path;
  steer_field field;
  const char *tags;
  const steer_group *groups;
  uint32_t group_count;
  bool keep_speed;   /* do not slow down at the end */
  bool in_formation; /* for groups: march by style or offsets [spacing] */
  steer_obstacle obstacle;
  const steer_program *program;
  steer_value value;
  uint32_t goal_count;
  const steer_goal *goals; /* more to choose from, with `nearest`. Those that were removed do not count */
  float beyond;            /* too near is under this far; at most `radius` */
  float clearance;         /* length that its rim keeps from walls, where there is room */
  bool sight;              /* near enough only where it sees the target */
  bool nearest; /* each mover's target is the nearest mover or obstacle of `among`, `tags` and `groups` */
} steer_term;

/* The force of a mix on one mover. Pass it to steer_mover_steer to apply it. */
steer_status steer_mover_force(steer_world *world, steer_mover mover, const steer_term *mix, uint32_t count,
                               steer_vec *force);
/* Adds the force of a mix, times `weight`, to every member. */
steer_status steer_group_steer(steer_world *world, steer_group group, const steer_term *mix, uint32_t count,
                               float weight);
/* The check that those two begin with. */
steer_status steer_mix_check(steer_world *world, const steer_term *mix, uint32_t count);

/* How a behavior is called, for bindings and editors. */
typedef enum steer_parameter_type {
  STEER_TAKES_NUMBER,
  STEER_TAKES_VECTOR,
  STEER_TAKES_POINT,
  STEER_TAKES_POINT_OR_OWN,
  STEER_TAKES_TARGET,
  STEER_TAKES_GROUP,
  STEER_TAKES_PATH,
  STEER_TAKES_FIELD,
  STEER_TAKES_STYLE,
  STEER_TAKES_SHAPE,
  STEER_TAKES_INPUT,
  STEER_TAKES_INPUTS,
  STEER_TAKES_TAGS,
  STEER_TAKES_GOAL,      /* a point, an obstacle, or its own */
  STEER_TAKES_SWITCH,    /* on by default; the field is set to turn it off */
  STEER_TAKES_FORMATION, /* a shape, which also sets in_formation */
  STEER_TAKES_FLAG       /* off by default */
} steer_parameter_type;

typedef struct steer_parameter {
  const char *name; /* NULL ends the list */
  steer_parameter_type type;
  enum steer_parameter_use { STEER_REQUIRED, STEER_OPTIONAL, STEER_NAMED } use;
  size_t offset; /* in steer_term */
} steer_parameter;

#ifdef __cplusplus
/* C++ scopes that enum to its struct. Moving it out would break steer_parameter::STEER_REQUIRED. */
typedef steer_parameter::steer_parameter_use steer_parameter_use;
static const steer_parameter_use STEER_REQUIRED = steer_parameter::STEER_REQUIRED;
static const steer_parameter_use STEER_OPTIONAL = steer_parameter::STEER_OPTIONAL;
static const steer_parameter_use STEER_NAMED = steer_parameter::STEER_NAMED;
#else
typedef enum steer_parameter_use steer_parameter_use;
#endif

#define STEER_MAX_PARAMETERS 8 /* with the one that ends the list */

typedef struct steer_signature {
  const char *name;
  steer_parameter parameters[STEER_MAX_PARAMETERS];
  const steer_parameter *more_options; /* named ones for which that list has no room, or NULL */
  bool takes_nearest;                  /* for its first parameter */
} steer_signature;

const steer_signature *steer_behavior_signature(steer_behavior behavior);

/* ---- Showing the forces ---- */

typedef enum steer_note_kind {
  STEER_NOTE_FORCE,  /* a: the force, times the weights that the mix gave it */
  STEER_NOTE_POINT,  /* a */
  STEER_NOTE_CIRCLE, /* a, radius */
  STEER_NOTE_LINE    /* from a to b, `radius` to each side */
} steer_note_kind;

typedef struct steer_note {
  steer_note_kind kind;
  const char *behavior, *label; /* they last as long as the world */
  steer_vec a, b;
  float radius;
} steer_note;

typedef struct steer_report {
  steer_mover mover; /* zero: no one is watched */
  steer_vec force;   /* the net force, within max_force */
  const steer_note *notes;
  uint32_t count;
} steer_report;

/* Records what behaviors do for this mover; zero stops. Watching changes no result. */
steer_status steer_world_watch(steer_world *world, steer_mover mover);
/* Leaves behaviors, a bit (1 << behavior) each, out of the mixes of the watched mover and its group, until
 * another is watched. A muted queue passes its input on. It is for tuning, and is not part of a snapshot. */
steer_status steer_world_mute(steer_world *world, uint64_t behaviors);
/* Then the same for programs, by their names. A muted one has no effects, and passes on its STEER_OP_INPUTs.
 */
steer_status steer_world_mute_program(steer_world *world, const char *name);
/* The tick being steered, or else the last one. */
steer_report steer_world_report(const steer_world *world);

/* ---- Snapshots ---- */

/* Room that is enough for a snapshot of the world as it is now. Most take under half of it. */
size_t steer_world_save_bound(const steer_world *world);
/* `bytes` must have that room. Returns the snapshot's size. */
size_t steer_world_save(const steer_world *world, void *bytes);
/* Also takes the snapshot's size and edges, so any world can load any snapshot. */
steer_status steer_world_restore(steer_world *world, const void *bytes, size_t size);
uint64_t steer_world_hash(const steer_world *world);

#ifdef __cplusplus
}
#endif
#endif
