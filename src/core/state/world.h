/* The world, and the helpers that every part of the core uses. Inner functions start with st_. */
#ifndef STEER_WORLD_H
#define STEER_WORLD_H

#include "base/geometry.h"
#include "base/jobs.h"
#include "base/pool.h"
#include "meter.h"
#include "records.h"
#include "watch.h"

#define TRY(call)                                                                                            \
  do {                                                                                                       \
    steer_status tried = (call);                                                                             \
    if (tried != STEER_OK) return tried;                                                                     \
  } while (0)

enum { SUMS = 8 /* floats that a term of a mix may gather from the neighbors */ };

/* Each concept's vector code, compiled for one instruction set. */
typedef struct Kernels {
  const char *name;
  const struct NeighborKernel *neighbors;
  const struct SteeringKernel *steering;
  const struct MotionKernel *motion;
  bool (*computes_as_written)(void);
} Kernels;
extern const Kernels st_scalar_kernels;

/* Working memory, kept between calls so that a warm tick allocates nothing. */
enum {
  SCRATCH_UNSORTED,
  SCRATCH_COUNTS,
  SCRATCH_ORDER,
  SCRATCH_SOURCE,
  SCRATCH_BUCKET,
  SCRATCH_REACH,
  SCRATCH_SUMS,
  SCRATCH_COMMON_SUMS,
  SCRATCH_EVERYONE,
  SCRATCH_FOUND,
  SCRATCH_TERMS,
  SCRATCH_LEGS,
  SCRATCH_PLACES,
  SCRATCH_OLD_ROUTES,
  SCRATCH_SOLID,
  SCRATCH_STEPS,
  SCRATCH_WORKSPACES,
  SCRATCH_PENDING,
  SCRATCH_BACKUPS,
  SCRATCH_TARGETS,
  SCRATCH_RIDERS,
  SCRATCHES,
  /* An update takes over what only a steer needs. */
  SCRATCH_TOUCHES = SCRATCH_OLD_ROUTES,
  SCRATCH_SOLVER = SCRATCH_LEGS,
  SCRATCH_ENTRANTS = SCRATCH_SUMS
};

/* Of all of a world's links. */
typedef struct LinkSummary {
  Box bounds;
  uint32_t needs; /* the tags that any needs */
  uint32_t hash;  /* of all that a route may depend on */
} LinkSummary;

struct steer_world {
  steer_world_def def;
  uint64_t random;
  Pool pools[STEER_KINDS];
  Buffer steering, intents, traits, crowd, routes[ROUTES_EACH],
      corridors[ROUTES_EACH]; /* by a mover's slot */
  bool has_traits, has_routes, has_crowd;
  uint32_t side_routes; /* how many of those tables are in use besides the first */
  uint32_t tickets;     /* the last one given out for a Claim */
  SearchBudget budget;
  Agenda agenda;
  Jams jams;
  Array ledger; /* of Receipts */
  TagNames tags;
  Array variables;
  Array costs; /* from number FIRST_COSTS on */

  /* Nothing below is state: it can all be worked out again. */
  uint32_t timeline;
  Costs asked_costs;    /* of the question at hand */
  uint32_t costed_tags; /* all that any Costs name */
  LinkSummary links;
  const Kernels *kernels;
  struct Index *index; /* of movers */
  struct Tree *tree;   /* of obstacles */
  struct Graphs *graphs;
  struct Router *router;
  Jobs jobs;
  Watch watch;
  Meter meter;
  Buffer scratch[SCRATCHES];
  uint32_t listed; /* slots in SCRATCH_EVERYONE; 0 when it is out of date */
  Memory memory;
  uint64_t revision;
  char error[256];
};

static inline Mover *mover_at(const steer_world *world, uint32_t slot) {
  return (Mover *)world->pools[STEER_MOVER].items.data + slot;
}
static inline SteeringState *steering_at(const steer_world *world, uint32_t slot) {
  return (SteeringState *)world->steering.data + slot;
}
/* Only once st_reserve_intents has been called. */
static inline Intent *intent_at(const steer_world *world, uint32_t slot) {
  return (Intent *)world->intents.data + slot;
}
/* Only in a world that has them. */
static inline Traits *traits_at(const steer_world *world, uint32_t slot) {
  return (Traits *)world->traits.data + slot;
}
static inline Traits traits_of(const steer_world *world, uint32_t slot) {
  return world->has_traits ? *traits_at(world, slot) : (Traits){0};
}
/* Only in a world that has them. */
static inline Route *nth_route(const steer_world *world, uint32_t slot, uint32_t n) {
  return (Route *)world->routes[n].data + slot;
}
static inline Corridor *nth_corridor(const steer_world *world, uint32_t slot, uint32_t n) {
  return (Corridor *)world->corridors[n].data + slot;
}
/* The first, which is the one that a script reads. */
static inline Route *route_at(const steer_world *world, uint32_t slot) { return nth_route(world, slot, 0); }
/* Likewise. */
static inline CrowdState *crowd_at(const steer_world *world, uint32_t slot) {
  return (CrowdState *)world->crowd.data + slot;
}
static inline TileMap *tile_map_at(const steer_world *world, uint32_t slot) {
  return (TileMap *)world->pools[STEER_TILES].items.data + slot;
}
static inline Group *group_at(const steer_world *world, uint32_t slot) {
  return (Group *)world->pools[STEER_GROUP].items.data + slot;
}
static inline Outline *outline_at(const steer_world *world, steer_kind kind, uint32_t slot) {
  return (Outline *)world->pools[kind].items.data + slot;
}
static inline Field *field_at(const steer_world *world, uint32_t slot) {
  return (Field *)world->pools[STEER_FIELD].items.data + slot;
}
static inline Link *link_at(const steer_world *world, uint32_t slot) {
  return (Link *)world->pools[STEER_LINK].items.data + slot;
}
static inline steer_mover mover_id(const steer_world *world, uint32_t slot) {
  return (steer_mover){pool_id(&world->pools[STEER_MOVER], slot)};
}
static inline uint32_t mover_count(const steer_world *world) { return world->pools[STEER_MOVER].alive; }
static inline bool has_shapes(const steer_world *world) { return world->pools[STEER_OBSTACLE].alive > 0; }
static inline bool has_tiles(const steer_world *world) { return world->pools[STEER_TILES].alive > 0; }
static inline bool has_obstacles(const steer_world *world) { return has_shapes(world) || has_tiles(world); }
static inline bool has_links(const steer_world *world) { return world->pools[STEER_LINK].alive > 0; }
static inline Slots members_of(const Group *group) { return (Slots){group->members.data, group->count}; }

static inline const Kernels *kernels_for(const steer_world *world, uint32_t movers) {
  return movers == 1 ? &st_scalar_kernels : world->kernels;
}

/* ---- things.c ---- */

size_t st_item_size(steer_kind kind);
static inline void *item_in(const Pool *pool, steer_kind kind, uint32_t slot) {
  return (char *)pool->items.data + slot * st_item_size(kind);
}
/* Makes sure that st_take_slot can be called `more` times; *slots is how many may then be in use. */
steer_status st_reserve_things(steer_world *world, steer_kind kind, uint32_t more, uint32_t *slots);
/* Its item is all zeros. */
uint32_t st_take_slot(steer_world *world, steer_kind kind);
/* These also free what the items hold. */
void st_free_slot(steer_world *world, steer_kind kind, uint32_t slot);
void st_release_item(steer_world *world, steer_kind kind, void *item);
void st_release_things(steer_world *world, steer_kind kind, Pool *pool);
steer_status st_removed(steer_world *world, steer_kind kind);

steer_status st_find_members(steer_world *world, steer_group group, Slots *members);
Slots st_members_or_none(const steer_world *world, steer_group group);
/* Every living mover, by slot. */
steer_status st_everyone(steer_world *world, Slots *everyone);

static inline steer_status find_slot(steer_world *world, steer_kind kind, uint64_t id, uint32_t *slot) {
  *slot = pool_slot(&world->pools[kind], id);
  if (*slot != NO_SLOT) return STEER_OK;
  st_removed(world, kind);
  return STEER_REMOVED;
}

/* The slot of the mover that a mover has as its target, or NO_SLOT. */
static inline uint32_t target_slot(const steer_world *world, const SteeringState *steering) {
  const Pool *pool = &world->pools[STEER_MOVER];
  uint32_t slot = steering->target_index - 1;
  return slot < pool->used && pool_slots(pool)[slot].generation == steering->target_generation ? slot
                                                                                               : NO_SLOT;
}

/* Likewise for an obstacle. */
static inline uint32_t target_obstacle(const steer_world *world, const SteeringState *steering) {
  const Pool *pool = &world->pools[STEER_OBSTACLE];
  uint32_t slot = (steering->target_index ^ OBSTACLE_TARGET) - 1;
  return slot < pool->used && pool_slots(pool)[slot].generation == steering->target_generation ? slot
                                                                                               : NO_SLOT;
}

/* Where a disc that comes from a place touches an obstacle, or is in an area. It is in outline.c. */
steer_vec st_touching_place(const Outline *outline, steer_vec from, float radius);

/* Where a mover's own target is now; false if it has none. */
static inline bool own_target(const steer_world *world, uint32_t slot, steer_vec *point) {
  const SteeringState *steering = steering_at(world, slot);
  *point = steering->target;
  if (!(mover_at(world, slot)->flags & HAS_TARGET)) return false;
  if (!steering->target_index) return true;
  uint32_t other = target_slot(world, steering);
  if (other != NO_SLOT)
    *point = mover_at(world, other)->position;
  else if ((other = target_obstacle(world, steering)) != NO_SLOT)
    *point = st_touching_place(outline_at(world, STEER_OBSTACLE, other), mover_at(world, slot)->position,
                               mover_at(world, slot)->radius);
  return other != NO_SLOT;
}

/* Never so short that a tick would overshoot. */
INLINE wide reaction_time_for(wide given, wide dt, wide mass) {
  return at_least(greater(given, dt / mass), STEER_MIN_VALUE);
}

INLINE wide_vec offset_between(const steer_world *world, wide_vec from, wide_vec to) {
  wide_vec offset = minus(to, from);
  return world->def.edges == STEER_WRAP ? folded(offset, world->def.size) : offset;
}

/* ---- errors.c ---- */

#ifdef HAS_GNU_C
__attribute__((format(printf, 3, 4), cold))
#endif
steer_status
st_fail(steer_world *world, steer_status status, const char *format, ...);
steer_status st_out_of_range(steer_world *world, const char *name, float value, float least, float most);
steer_status st_check_name(steer_world *world, const char *of_what, const char *name);

/* Makes room for `size` bytes and keeps the contents. */
static inline steer_status st_reserve(steer_world *world, Buffer *buffer, size_t size) {
  if (size <= buffer->size || st_grow(&world->memory, buffer, size)) return STEER_OK;
  if (!world->memory.is_frozen) st_fail(world, STEER_NO_MEMORY, "not enough memory");
  return STEER_NO_MEMORY;
}
/* Adds room for `count` items at the end. */
static inline steer_status extend(steer_world *world, Array *array, size_t item_size, uint32_t count) {
  TRY(st_reserve(world, &array->buffer, ((size_t)array->count + count) * item_size));
  array->count += count;
  return STEER_OK;
}
static inline steer_status append(steer_world *world, Array *array, const void *item, size_t size) {
  TRY(extend(world, array, size, 1));
  memcpy((char *)array->buffer.data + (array->count - 1) * size, item, size);
  return STEER_OK;
}
static inline steer_status insert(steer_world *world, Array *array, uint32_t place, const void *item,
                                  size_t size) {
  TRY(extend(world, array, size, 1));
  char *at = (char *)array->buffer.data + place * size;
  memmove(at + size, at, (array->count - 1 - place) * size);
  memcpy(at, item, size);
  return STEER_OK;
}
static inline void take_out_of(Array *array, uint32_t place, size_t size) {
  char *at = (char *)array->buffer.data + place * size;
  memmove(at, at + size, (--array->count - place) * size);
}
static inline void st_release(steer_world *world, Buffer *buffer) { st_free(&world->memory, buffer); }

static inline steer_status check_range(steer_world *world, const char *name, float value, float least,
                                       float most) {
  return value >= least && value <= most ? STEER_OK : st_out_of_range(world, name, value, least, most);
}
static inline steer_status check_length(steer_world *world, const char *name, float value) {
  return check_range(world, name, value, 0, STEER_MAX_VALUE);
}
/* A speed or a cost of the ground. */
static inline steer_status check_factor(steer_world *world, const char *name, float value) {
  return check_range(world, name, value, 1 / STEER_MAX_TILE_FACTOR, STEER_MAX_TILE_FACTOR);
}
static inline steer_status check_fov(steer_world *world, float fov) {
  if (fov > 6.3f)
    return st_fail(world, STEER_INVALID, "'fov' is in radians, up to 2 pi, got %g", (double)fov);
  return check_length(world, "fov", fov);
}
static inline steer_status check_vec(steer_world *world, const char *name, steer_vec value) {
  TRY(check_range(world, name, value.x, -STEER_MAX_VALUE, STEER_MAX_VALUE));
  return check_range(world, name, value.y, -STEER_MAX_VALUE, STEER_MAX_VALUE);
}

/* ---- world.c ---- */

/* For so many slots. A world has no room for them until a term can bid or a solid mover is updated. */
steer_status st_reserve_intents(steer_world *world, uint32_t slots);
/* A position brought into a world that wraps, and within the limits in any other. */
steer_vec st_placed(const steer_world *world, steer_vec position);
/* What is wrong with a size and a kind of edge, or NULL. */
const char *st_extent_fault(steer_vec size, uint32_t edges);

#endif
