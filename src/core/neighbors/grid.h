/* Movers sorted by cell. A cell's key is (row * stride + column) modulo a power of two, so memory
 * follows the number of movers, not the area; cells that share a key only add candidates. */
#ifndef STEER_GRID_H
#define STEER_GRID_H

#include "sizes.h"

enum {
  CROWDED_CELL = 32, /* a fuller cell is sorted by falling rank */
  HANDFUL = 16,      /* in a grid of no more, all are candidates for everyone */
  MAX_ROWS = 10,     /* in one search */
  MAX_SPANS = MAX_ROWS * 9 * 2,
  SLOT_BITS = 0xFFFFFF /* of Body.body_bits; the rest are BODY_FLAGS(flags) */
};
/* Only flags that steering leaves alone may be seen by neighbors. */
#define BODY_FLAGS(flags)                                                                                    \
  (((flags) & (uint32_t)(SOLID | PINNED | SETTLED)) << 8 | ((flags)&WAS(ARRIVING | AVOIDING)) << 16 |        \
   ((flags)&WAS(QUEUING)) << 11 | ((flags)&IGNORING))

/* Whom a search looks at. */
typedef struct Source {
  uint32_t group; /* slot + 1, or 0 for everyone */
  Interval radii;
  uint32_t filter; /* or a place in the index's filters + 1 */
} Source;

/* Movers with one of the tags, or in one of the groups. */
typedef struct Filter {
  uint32_t tags, count;
  uint32_t groups[STEER_MAX_AMONG + 1]; /* slots + 1 */
} Filter;
#define ANY_SIZE ((Interval){-1, INFINITY})

typedef struct Entry {
  steer_vec position, velocity;
} Entry;

/* What only some searches need of an entry. */
typedef struct Body {
  steer_vec heading;
  float radius;
  uint32_t body_bits;
} Body;

typedef struct Grid {
  Source source;
  float range; /* rows are a little taller than this */
  double left, top, per_x, per_y;
  uint32_t stride, key_mask;
  uint32_t reach;         /* columns that cover `range` */
  uint32_t columns, rows; /* if it is `whole`, or the world wraps */
  uint32_t count;
  float fastest;                         /* none of them is faster */
  Buffer starts, slots, entries, bodies; /* slots and entries can be read a vector past their ends */
  bool has_bodies;
  bool whole;       /* each cell within its bounds has a key of its own */
  bool compact;     /* its own movers' rows and columns fit 32 bits */
  uint64_t version; /* of the index, when it was built */
} Grid;

/* Keys, or in a run entries, from `begin` up to `end`. */
typedef struct Span {
  uint32_t begin, end;
} Span;

/* A block of cells, and the seams that it reaches across. */
typedef struct Block {
  uint32_t first, width, rows;
  bool left, right, top, bottom;
} Block;

static inline bool in_interval(Interval interval, float value) {
  return (value > interval.least) & (value <= interval.most);
}
static inline bool same_source(Source a, Source b) {
  return a.group == b.group && a.filter == b.filter && a.radii.least == b.radii.least &&
         a.radii.most == b.radii.most;
}
static inline bool is_any_size(Interval interval) { return interval.least < 0 && interval.most > FAR; }

static inline const uint32_t *grid_starts(const Grid *grid) { return grid->starts.data; }
static inline const Entry *grid_entries(const Grid *grid) { return grid->entries.data; }
static inline const uint32_t *grid_slots(const Grid *grid) { return grid->slots.data; }
static inline const Body *grid_bodies(const Grid *grid) { return grid->bodies.data; }
static inline int64_t grid_floor(double value) { return (int64_t)value - (value < 0); }
static inline int64_t grid_column(const Grid *grid, double x) {
  return grid_floor((x - grid->left) * grid->per_x);
}
static inline int64_t grid_row(const Grid *grid, double y) {
  return grid_floor((y - grid->top) * grid->per_y);
}
static inline uint32_t grid_key(const Grid *grid, steer_vec point) {
  return ((uint32_t)grid_row(grid, (double)point.y) * grid->stride +
          (uint32_t)grid_column(grid, (double)point.x)) &
         grid->key_mask;
}

static inline uint32_t entries_in(const Grid *grid, Span span) {
  return grid_starts(grid)[span.end] - grid_starts(grid)[span.begin];
}

/* Whether a block's rows neither cross a seam, nor overlap, nor run past the last key. */
static inline bool is_plain(const Grid *grid, Block block) {
  return !(block.left || block.right || block.top || block.bottom) && block.width < grid->stride &&
         (block.first & grid->key_mask) + (uint64_t)(block.rows - 1) * grid->stride + block.width <=
             grid->key_mask;
}
static inline int plain_spans(const Grid *grid, Block block, Span *spans) {
  uint32_t begin = block.first & grid->key_mask;
  for (uint32_t row = 0; row < block.rows; row++, begin += grid->stride)
    spans[row] = (Span){begin, begin + block.width};
  return (int)block.rows;
}

/* One mover in 2^level is in the sample of that level. A search takes the lowest level that leaves at
 * most STEER_MAX_NEIGHBORS in range, so the sample depends on the state alone. */
static inline uint32_t sample_bits(uint32_t slot) {
  uint32_t x = (slot + 1) * 0x9E3779B9U;
  x = (x ^ x >> 15) * 0x85EBCA6BU;
  return (x ^ x >> 13) * 0xC2B2AE35U >> 8;
}
static inline bool in_sample(uint32_t slot, uint32_t level) {
  return sample_bits(slot) < (1U << 24) >> level;
}
/* The same test in floats, for lanes that differ in level: sample_rank < sample_limit. */
static inline float sample_rank(uint32_t slot) { return (float)sample_bits(slot); }
static inline float sample_limit(uint32_t level) { return (float)((1U << 24) >> level); }
/* How many each of a sample stands for. */
INLINE wide sample_weight(wide limit) { return sample_limit(0) / limit; }

/* `range` 0 picks cells of a few movers each. */
steer_status st_grid_build(steer_world *world, Grid *grid, Source source, float range);
steer_status st_grid_add_bodies(steer_world *world, Grid *grid);
/* Other movers, in the order of this grid's cells. */
steer_status st_grid_order(steer_world *world, const Grid *grid, Slots movers, Slots *ordered);
/* Ascending and apart, so that every search meets the entries in one order, each once. */
int st_grid_spans(const Grid *grid, Block block, Span spans[MAX_SPANS]);

#endif
