/* The neighbor index: a few grids, kept for as long as they are of use.
 *
 * A large group asks for a fresh grid, exactly up to date. A single mover makes do with a stale one:
 * it searches wider by the `slack` that anyone has moved since, and looks at the `strays` one by one.
 * That keeps a loop of query-then-update linear. Its answer never depends on the grid that it used. */
#ifndef STEER_INDEX_H
#define STEER_INDEX_H

#include "grid.h"

enum { MAX_GRIDS = 16, FILTERS_KEPT = 64, MAX_STRAYS = 2048, FEW = 64 /* so few movers need no grid */ };

typedef struct Query {
  const Grid *grid; /* from st_stale_grid */
  Source source;
  steer_vec center;
  float range;
  uint32_t except;
} Query;

typedef struct Found {
  uint32_t level;                             /* of the sample; 0 if these are all who are in range */
  uint32_t count, slots[STEER_MAX_NEIGHBORS]; /* ascending */
} Found;

/* The last search is kept, so that one mover's behaviors share it. Movers in a loop tend to ask alike, so one
 * that begins as the last one did is searched for as widely as that one went on to ask. */
typedef struct LastSearch {
  Query query;
  uint64_t version;                /* of the index + 1 */
  float first_range, widest_range; /* that its mover has asked for */
  bool loose;                      /* `found` may also hold some who are out of range */
  Found found, part;
} LastSearch;

/* Whom SCRATCH_SOURCE lists. A size class gets a grid for each bucket of those who search it. */
typedef struct SiftedSource {
  Source source;
  uint32_t count;
  uint64_t version; /* of the index + 1 */
} SiftedSource;

enum { FLOCKING_TERMS = 3 };

typedef struct SumsKey {
  uint32_t behaviors[FLOCKING_TERMS], radii[FLOCKING_TERMS];
} SumsKey;

/* What small groups have been asking for at one version of the index. */
typedef struct CommonSums {
  SumsKey key;
  uint64_t version, askers;
  bool was_popular, ready; /* at the version before; and they are in SCRATCH_COMMON_SUMS */
} CommonSums;

typedef struct Index {
  Sizes sizes;
  Buffer filters;
  uint32_t filter_count;
  LastSearch last;
  SiftedSource sifted;
  CommonSums common;
  Grid grids[MAX_GRIDS];
  uint64_t version; /* changes with anything that an Entry holds, or that a Source goes by */
  int live;         /* how many of them account for every move since they were built */
  float finest;     /* the least range of the live grids */
  bool was_scanned; /* by st_grid_unless_first, since they were dropped */
  bool tracking;    /* someone has moved since they were built */
  float slack;
  Buffer travel; /* by slot: distance moved; negative for a stray */
  Buffer strays;
  uint32_t stray_count;
  uint64_t waste, worth; /* candidates seen in vain because of age, and how many a rebuild is worth */
} Index;

static inline bool is_narrowed(Source source) { return source.group || source.filter; }

/* Whether a living mover is of a source, whatever its size. */
static inline bool is_among(const steer_world *world, Source source, uint32_t slot) {
  if (!source.filter) return !source.group || steering_at(world, slot)->group == source.group;
  const Filter *filter = (const Filter *)world->index->filters.data + (source.filter - 1);
  bool passes = traits_of(world, slot).tags & filter->tags;
  for (uint32_t i = 0; i < filter->count; i++) passes |= steering_at(world, slot)->group == filter->groups[i];
  return passes;
}

/* The checks of st_find_source alone. */
steer_status st_check_among(steer_world *world, const steer_search *search);
/* Whom a search looks at. Sources stay good until the next st_forget_filters, with which a call begins. */
steer_status st_find_source(steer_world *world, const steer_search *search, Source *source);

/* Whether so few movers are better served by stale grids than by building a fresh one. */
static inline bool is_small_share(uint32_t movers, uint32_t of) { return movers == 1 || movers * 8 < of; }

void st_index_moved(steer_world *world, uint32_t slot, steer_vec from);
/* For a mover that is new, or whose size changed. */
void st_index_stray(steer_world *world, uint32_t slot);
/* For when too many have moved to keep track. */
void st_index_drop(steer_world *world);
void st_index_release(steer_world *world);

static inline void st_forget_filters(steer_world *world) {
  if (world->index->filter_count <= FILTERS_KEPT) return;
  world->index->filter_count = 0;
  st_index_drop(world);
}

steer_status st_fresh_grid(steer_world *world, Source source, float range, const Grid **grid);
/* *grid is NULL if the source has FEW movers. `range` 0 takes any. */
steer_status st_stale_grid(steer_world *world, Source source, float range, const Grid **grid);
/* The same for a question that may well be the only one of its tick, and then costs less without a grid. */
steer_status st_grid_unless_first(steer_world *world, Source source, float range, const Grid **grid);

/* Whether its grid is up to date, and holds no one but its source. */
static inline bool is_exact(const Index *index, const Query *query) {
  return query->grid && query->grid->version == index->version &&
         same_source(query->grid->source, query->source);
}

/* Takes slots, and returns the sample level below which it wants no more. */
typedef uint32_t FoundFn(void *context, const uint32_t *slots, uint32_t count);
/* Brings all who are within the range, or at it, to the sink, in no set order. */
void st_scan(steer_world *world, const Query *query, FoundFn *sink, void *context);
/* How far st_collect would search for a mover's first query: the range to choose a grid for. */
static inline float shared_range(const Index *index, Source source, float range) {
  const LastSearch *last = &index->last;
  bool alike = range == last->first_range && same_source(source, last->query.source);
  return alike && !last->found.level ? last->widest_range : range;
}
/* The slot of the nearest within the query's range, or NO_SLOT. The range may be INFINITY. Threads can search
 * side by side if the query has no grid, or is_exact. */
uint32_t st_nearest(steer_world *world, Query query);
/* Gives a query for st_nearest a grid that so many parts can search side by side. */
steer_status st_prepare_nearest(steer_world *world, Query *query, int parts);
/* The query must be round the mover that it leaves out. The answer lasts until the next. */
const Found *st_collect(steer_world *world, const Query *query);
/* The same, for a caller that measures distances anyway: some may be out of range. */
const Found *st_collect_loosely(steer_world *world, const Query *query);

static inline bool follows_last_search(const Index *index, const Query *query) {
  const LastSearch *last = &index->last;
  return last->version == index->version + 1 && last->query.except == query->except &&
         same_source(last->query.source, query->source);
}
/* What st_collect_loosely would give, if the last search holds it; else NULL. The query needs no grid. */
static inline const Found *recollect(Index *index, const Query *query) {
  LastSearch *last = &index->last;
  if (!follows_last_search(index, query)) return NULL;
  if (query->range > last->widest_range) last->widest_range = query->range;
  /* A sample depends on the range that it was drawn from, so it serves no other. */
  const bool serves =
      last->found.level ? query->range == last->query.range : query->range <= last->query.range;
  return serves ? &last->found : NULL;
}

#endif
