/* The nav graph: the map as a disc of one radius finds it. HPA* (Botea 2004) over
 * visibility graphs.
 *
 * A quadtree cuts the map into sectors with few corners each. A sector's vertices stand off its corners, and
 * in portals, where a disc can cross into the next sector or take a link; where the ground's cost varies, it
 * has a lattice of them too. Each is built when a search first comes to it, from what lies near it alone. So
 * an edit drops only the sectors round it, and no route depends on which were there. Those who ignore
 * different tags share every sector that has none of them; each Costs has a graph of its own. */
#ifndef STEER_GRAPH_H
#define STEER_GRAPH_H

#include "obstacles/ground.h"
#include "state/links.h"

#include <assert.h>

#define NO_VERTEX UINT16_MAX
enum { MOST_GRAPHS = 256, SIDE_BY_SIDE_PORTALS = 4 };

typedef struct Vertex {
  steer_vec place;
  steer_vec outward; /* from its corner; zero if it has none */
  steer_vec before,
      after; /* the normals of the two sides that meet here, which a route must not cut; or zero */
} Vertex;

typedef struct Portal {
  uint32_t quad;   /* of the sector beyond */
  uint32_t twin;   /* the same place in that one, or NO_SLOT... */
  uint64_t serial; /* ...if it is the build with this serial */
  uint32_t link;   /* the end of a link that it stands for, in the place of `quad`; or 0 */
} Portal;

typedef struct Edge {
  uint32_t to;
  float cost;
} Edge;

/* Its vertices are its portals, then its corners, then its lattice. */
typedef struct Sector {
  uint64_t serial;  /* no two builds share one; 0 once it is dropped */
  uint64_t paid_in; /* the ledger's epoch in which it was last found to be paid for */
  uint32_t quad, portal_count, corners_end, count;
  uint32_t stride;   /* the portals, rounded up to SIDE_BY_SIDE_PORTALS */
  uint32_t ignores;  /* of the tags that are near it */
  uint32_t price;    /* the work of building it */
  float margin;      /* how far round it an edit can matter */
  float widest_shut; /* the radius of the widest disc that fits a gap here which the graph's does not */
  Vertex *vertices;
  Portal *portals;
  uint32_t *starts; /* each vertex's first edge, and one more for the end */
  Edge *edges;
  float *costs;        /* a row for each portal, to the others; FAR if there is no way inside the sector */
  float *xs, *ys;      /* the portals' places, as rows */
  uint16_t *toward;    /* a row for each vertex: the next vertex on the way to each portal, or NO_VERTEX */
  struct Sector *next; /* of the same quad, for other `ignores` */
  Buffer memory;       /* which it lies in */
} Sector;

/* What the ground in a quad costs, whatever is ignored. */
typedef struct Ground {
  bool has_costs;
  float pitch; /* of the lattice that it needs; 0 if it is all alike */
  steer_vec origin;
} Ground;

typedef enum QuadState { UNDECIDED, SPLIT, LEAF } QuadState;

typedef struct Quad {
  Box box;
  QuadState state;
  uint32_t children; /* the first of four; in a free four, the next free one */
  bool is_doubted;   /* there has been an edit near it since it was decided */
  bool knows_tags;
  uint32_t tags; /* near it */
  Ground ground;
  Sector *sectors;
} Quad;

/* What a graph is made for. If any of it changes, the graph starts again. */
typedef struct GraphFrame {
  Box root;       /* a square on a lattice of powers of two, so that few edits move it */
  Box bounds;     /* where the disc's center may be */
  float radius;   /* how far vertices stand off walls */
  float girth;    /* the disc that is swept between them: a hair less, for rounding */
  uint32_t costs; /* the hash of its Costs, or 0 */
} GraphFrame;

typedef struct NavGraph {
  float asked_radius;
  TagSet ignores; /* at most MOVING, and the number that its Costs had of late */
  GraphFrame frame;
  uint32_t hash; /* of the frame */
  Array quads;
  uint32_t free_quads;
  uint64_t last_use;
} NavGraph;

typedef struct Graphs {
  Buffer graphs;
  uint32_t count;
  uint64_t uses, serials, steps;                        /* counts of all so far */
  uint64_t changes;                                     /* to the map, or to a graph's frame */
  uint64_t epoch;                                       /* of the ledger: it ends when a receipt goes */
  Array payments;                                       /* in the call at hand */
  Array vertices, portals, sites, blocks, pairs, table; /* working memory */
} Graphs;

/* Work is counted in units of about 15 ns of a desktop processor's time. */
typedef struct Effort {
  uint32_t work;
  uint32_t lasting; /* the part of that which need not be done again after a pause */
  uint32_t paid;    /* the part of that which went to sectors, and lasts even if the search is given up */
  uint32_t limit;
  uint32_t grace;       /* lasting work that is done before any pause, so that every try gets somewhere */
  uint32_t least_grace; /* that, for a search that has had no setback */
  uint32_t most_paid;   /* for sectors within that grace, if it has had one; else 0 */
} Effort;

/* Beside steer_status: the effort is used up, and the same call in a later tick goes on. */
#define PAUSED ((steer_status)(STEER_BAD_SNAPSHOT + 1))

/* While several threads search, the graph and the ledger can only be read, and a search that would change
 * them pauses. */
static inline bool is_frozen(const steer_world *world) { return world->memory.is_frozen; }

static inline bool must_pause(const Effort *effort) {
  return effort && effort->work >= effort->limit &&
         (effort->lasting >= effort->grace || (effort->most_paid && effort->paid >= effort->most_paid));
}
static inline void charge(Effort *effort, uint32_t work) {
  if (effort) effort->work += work;
}

/* A graph as one who searches it sees it. */
typedef struct Navigator {
  steer_world *world;
  NavGraph *graph;
  Walls walls;
  GraphFrame frame;
  bool has_costs, has_shapes; /* false only where it would make no difference, but to the work */
  Effort *effort;             /* NULL for a question, which is neither counted nor noted in the ledger */
  const FewPieces *near;      /* all that its sweeps can meet, or NULL */
  uint32_t keys;              /* the tags that it has, of those that links need */
  uint32_t landed_at;         /* the end of a link that it is loath to go back by, or 0 */
  const float *tolls;         /* for each of the world's jams; NULL if there are none to pay */
  uint32_t tolled, toll_hash; /* a bit for each that is above 0; and a hash of them */
  const Hazard *hazard;       /* which it pays for too, or NULL */
} Navigator;

static inline uint64_t mixed_in(uint64_t hash, uint32_t a, uint32_t b) {
  hash = (hash ^ ((uint64_t)a << 32 | b)) * 0x9E3779B97F4A7C15U + 1;
  return hash ^ hash >> 29;
}
static inline uint64_t mixed_with(uint64_t hash, steer_vec point) {
  return mixed_in(hash, bits_of(point.x), bits_of(point.y));
}

static inline Quad *quad_at(const NavGraph *graph, uint32_t index) {
  return (Quad *)graph->quads.buffer.data + index;
}
static inline float side_of_box(Box box) { return box.high.x - box.low.x; }
static inline bool is_within(Box box, Point point) {
  return overlap(box, (Box){inexact(point), inexact(point)});
}
static inline Point brought_into(Box box, Point point) {
  return (Point){within(point.x, (double)box.low.x, (double)box.high.x),
                 within(point.y, (double)box.low.y, (double)box.high.y)};
}

/* ---- graph.c ---- */

/* Up to date with the map. It lasts until the next call for one. */
steer_status st_navigator_for(steer_world *world, float radius, TagSet ignores, Effort *effort,
                              Navigator *nav);
void st_graphs_release(steer_world *world);
void st_drop_sectors(steer_world *world, Edit edit);
/* The leaf that holds a point of the root. On a border it takes the side that `bias` points to, or the
 * higher. */
steer_status st_locate(const Navigator *nav, steer_vec point, steer_vec bias, uint32_t *quad);
/* The same for the nearest point of the root to any point. */
static inline steer_status locate_nearest(const Navigator *nav, steer_vec point, uint32_t *quad) {
  return st_locate(nav, inexact(brought_into(nav->frame.root, exact(point))), zero_vec(), quad);
}
/* NULL if it has yet to be built. */
Sector *st_built_sector(const Navigator *nav, uint32_t quad);
/* Builds it and pays for it, as far as need be. */
steer_status st_sector_of(const Navigator *nav, uint32_t quad, Sector **sector);

typedef struct SectorWalk {
  bool (*wants)(void *context, Box box);
  steer_status (*take)(void *context, Sector *sector); /* or NULL, to have them built; that may pause */
  void *context;
} SectorWalk;
steer_status st_each_sector(const Navigator *nav, const SectorWalk *walk);

/* ---- ledger.c ---- */

/* Charges the effort for a sector, unless it has been paid for. */
steer_status st_pay_for(const Navigator *nav, Sector *sector);
static inline bool is_settled_up(const Navigator *nav, const Sector *sector) {
  return !nav->effort || sector->paid_in == nav->world->graphs->epoch + 1;
}
/* Undoes those of the call at hand. */
void st_take_back_payments(steer_world *world);
void st_void_receipts(steer_world *world, Edit edit);
void st_clear_void_receipts(steer_world *world);
bool st_ledger_is_sound(const Array *ledger);

/* ---- ground.c ---- */

/* Where the center of a disc may be, as far as the world's edges go. */
Box st_bounds_for(const steer_world *world, float radius);
bool st_is_clear(const Navigator *nav, Point point);
/* The point if it is clear, or else one near it. It may fail, and give one that is not. */
Point st_clear_place(const Navigator *nav, Point point);
bool st_is_blocked(const Navigator *nav, steer_vec from, steer_vec to);
/* The cost of a straight way, whatever is in it. */
float st_cost_between(const Navigator *nav, steer_vec from, steer_vec to);
/* The same, or FAR if it is blocked. */
float st_passage(const Navigator *nav, steer_vec from, steer_vec to);

/* ---- link_ends.c ---- */

/* How many lie in a box. */
uint32_t st_count_ends(const steer_world *world, Box box);
/* Adds a portal for each one in a sector that the disc can come to. */
steer_status st_add_link_portals(const Navigator *nav, Sector *sector);
/* The quad beyond a portal. */
static inline steer_status quad_beyond(const Navigator *nav, const Portal *portal, uint32_t *quad) {
  *quad = portal->quad;
  return portal->link ? locate_nearest(nav, place_of_end(nav->world, other_end(portal->link)), quad)
                      : STEER_OK;
}
/* The same place among the portals of the sector beyond, or NO_SLOT. */
uint32_t st_twin_of(const steer_world *world, const Sector *sector, uint32_t portal, const Sector *beyond);
/* What a search counts for getting on at an end; FAR if it may not. */
float st_fare(const Navigator *nav, uint32_t end);

/* ---- tolls.c ---- */

/* Whether a straight way ends on the other side. Of two that meet on the gate, one does. */
bool st_crosses_gate(const Gate *gate, steer_vec from, steer_vec to);
static inline Box box_of_gate(const Gate *gate) {
  return joined(joined((Box){gate->a, gate->a}, (Box){gate->middle, gate->middle}), (Box){gate->b, gate->b});
}
static inline bool is_gate_of_link(const Gate *gate, uint32_t end) {
  return gate->link && slot_of_end(gate->link) == slot_of_end(end);
}
/* The length of a straight way that lies in it. */
double st_length_in(const Hazard *hazard, steer_vec from, steer_vec to);
/* Both may be NULL, and must outlast the search. */
void st_set_tolls(Navigator *nav, const float *tolls, const Hazard *hazard);
/* These are for a navigator that has tolls. */
float st_toll_between(const Navigator *nav, steer_vec from, steer_vec to);
float st_toll_on_link(const Navigator *nav, uint32_t end);
bool st_has_tolls(const Navigator *nav, const Sector *sector);
/* Gives a copy with them on its edges, which lasts while the sector and the memory do. */
steer_status st_add_tolls(const Navigator *nav, Buffer *memory, Sector **sector);

/* ---- corners.c, rims.c, portals.c, lattice.c, sector.c ---- */

#define LATTICE_SIDE 16    /* pitches, at the most */
#define LATTICE_REACH 2.3f /* pitches: a knight's move */

/* How many corners lie in a box; it stops counting once past `enough`. */
uint32_t st_count_corners(Walls walls, Box box, uint32_t enough);
Ground st_ground_in(Walls walls, Box box, float radius);
float st_pitch_in(const Quad *quad);
/* These add to the `vertices`, in an order that depends on the map alone. */
steer_status st_add_portals(const Navigator *nav, Sector *sector);
steer_status st_add_corners(const Navigator *nav, Box box, Sector *sector);
steer_status st_add_rims(const Navigator *nav, const Quad *quad);
/* Gives those from `first` on such an order. */
void st_sort_vertices(Array *vertices, uint32_t first);
/* This also lists the `pairs` of all the vertices. */
steer_status st_add_lattice(const Navigator *nav, const Quad *quad);

typedef struct VertexPair {
  uint32_t a, b;
  float cost;
} VertexPair;
steer_status st_build_sector(const Navigator *nav, uint32_t quad, uint32_t ignores, Sector **sector);
/* Works out its `costs` and `toward` from its edges. */
steer_status st_join_portals(const Navigator *nav, Sector *sector);

/* Lowers each of a row of costs to `base` more than the same one in `from`, and notes `via` there. Returns
 * whether any was. */
INLINE bool relax_row(float *restrict costs, uint32_t *restrict vias, const float *restrict from, float base,
                      uint32_t via, uint32_t count) {
  uint32_t lowered[SIDE_BY_SIDE_PORTALS] = {0};
  for (size_t first = 0; first < count; first += SIDE_BY_SIDE_PORTALS) {
    SIDE_BY_SIDE
    for (size_t i = 0; i < SIDE_BY_SIDE_PORTALS; i++) {
      float cost = base + from[first + i];
      uint32_t is_lower = cost < costs[first + i] ? UINT32_MAX : 0;
      costs[first + i] = lesser(cost, costs[first + i]);
      vias[first + i] ^= (vias[first + i] ^ via) & is_lower;
      lowered[i] |= is_lower;
    }
  }
  return (lowered[0] | lowered[1] | lowered[2] | lowered[3]) != 0;
}

/* Whether a shortest way can leave a vertex in this direction. */
static inline bool is_tangent(const Vertex *vertex, steer_vec way) {
  float length2 = dot(way, way);
  return (int)(dot(way, vertex->before) * dot(way, vertex->after) <= 1e-3f * length2) |
         (int)(length2 < dot(vertex->outward, vertex->outward));
}

#endif
