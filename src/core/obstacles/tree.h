/* Shaped obstacles, as pieces in a tree of boxes. It is built whole when first needed, and mended after that.
 */
#ifndef STEER_TREE_H
#define STEER_TREE_H

#include "state/outline.h"

#define INSIDE_PIECE UINT32_MAX
#define TILE_PIECE 0x40000000U /* in Piece.obstacle, beside the slot of a map */

/* A world's tags, and above them two pairs that every shape has one each of. In what someone ignores, the top
 * bits are the number of its Costs, as those too decide what the map is to it. */
typedef uint64_t TagSet;
#define MOVING ((TagSet)1 << 32)
#define STILL ((TagSet)1 << 33)
#define WALLS ((TagSet)1 << 34)
#define AREAS ((TagSet)1 << 35)
enum { COSTS_SHIFT = 48 };
#define ANY_COSTS ((TagSet)UINT16_MAX << COSTS_SHIFT)
static inline TagSet with_costs(TagSet ignores, uint32_t costs) {
  return ignores | (TagSet)costs << COSTS_SHIFT;
}

/* A change to the map, which is none for those who ignore any of its tags. */
typedef struct Edit {
  Box box;
  TagSet tags;
} Edit;

/* The points within `radius` of a segment; or, if `edge` is INSIDE_PIECE, the box round a polygon's inside.
 */
typedef struct Piece {
  steer_vec a, b;
  float radius;
  uint32_t obstacle, edge;
  TagSet tags;
} Piece;

/* What mending the tree needs to know of a piece. */
typedef struct PieceLinks {
  uint32_t leaf;
  uint32_t next;  /* of the same obstacle, or among the free ones; or NO_SLOT */
  float travel;   /* since it was given its leaf */
  float moved;    /* since the free circles were last prepared, if that was at... */
  uint32_t epoch; /* ...this epoch */
} PieceLinks;

enum { BRANCHES = 8, TALLEST = 12 };

/* The boxes of `count` nodes, or of as many pieces in a leaf: laid out so that a compiler can test them side
 * by side. */
typedef struct Node {
  float left[BRANCHES], top[BRANCHES], right[BRANCHES], bottom[BRANCHES];
  uint32_t children[BRANCHES];
  uint32_t count;
  uint32_t parent; /* or the next free one; or NO_SLOT */
  bool leaf;
} Node;

/* A circle with no shape in it, remembered for each mover so that most ticks need no search. It shrinks by
 * what the tree's `drift` has gained since. */
typedef struct FreeCircle {
  steer_vec center;
  float radius, drift; /* all zero until it is first worked out */
} FreeCircle;

/* Whether a circle that was too small for this reach is not yet worth working out again. */
INLINE mask is_still_close(wide moved, wide radius, wide reach) {
  return unless(both(below(moved * 4, reach), below(radius, reach)), equal(radius, splat(0)));
}

typedef struct Tree {
  bool built;
  Buffer pieces, links, nodes;
  Buffer firsts; /* each obstacle's first piece */
  uint32_t piece_count, node_count, free_piece, free_node;
  uint32_t wall_pieces;  /* those that are of no area */
  uint32_t root, height; /* the height is 0 when it is empty */
  Box bounds;

  Buffer free_circles;
  Box added;      /* holds the shapes that the free circles do not know of yet */
  float farthest; /* that any piece has moved in this epoch */
  float drift;    /* the sum of that over the past epochs */
  uint32_t epoch;

  Array stirred;                       /* the slots of the obstacles that are not AT_REST, in rising order */
  uint32_t moving_count, moving_areas; /* the second are among the first */
  float broadest;                      /* of those that keep moving */
  bool knows_still_bounds;
  Box still_bounds;

  uint32_t area_count;
  bool knows_terrain;
  Terrain still_areas, all_areas;
  uint32_t shape_tags;   /* holds those of all shapes */
  uint32_t graphed_tags; /* all that the Costs of any nav graph have named */

  Buffer map_index;
  Array saved; /* the obstacles as the last snapshot that was restored has them; empty once one has changed */
  /* How navigation, which lies above this folder, hears of edits. */
  void (*on_edit)(steer_world *world, Edit edit, bool is_history);

  Array caught; /* working memory: movers in tiles that turn solid */
} Tree;

static inline Piece *piece_at(const Tree *tree, uint32_t index) { return (Piece *)tree->pieces.data + index; }
static inline PieceLinks *links_of(const Tree *tree, uint32_t index) {
  return (PieceLinks *)tree->links.data + index;
}
static inline Node *node_at(const Tree *tree, uint32_t index) { return (Node *)tree->nodes.data + index; }
static inline uint32_t *first_piece_of(const Tree *tree, uint32_t obstacle) {
  return (uint32_t *)tree->firsts.data + obstacle;
}
static inline uint32_t pieces_in(const Outline *outline) { return edges_of(outline) + outline->loop; }

static inline TagSet tags_of_shape(const Outline *outline) {
  return outline->tags | (outline->motion == KEEPS_MOVING ? MOVING : STILL) |
         (outline->is_area ? AREAS : WALLS);
}
#if LANES == 1
static inline Edit edit_of_shape(const Outline *outline) {
  return (Edit){box_of_outline(outline), tags_of_shape(outline)};
}
#endif

/* `edge` may be INSIDE_PIECE, or one past the last edge for the same. */
Piece st_piece_of(const steer_world *world, uint32_t obstacle, uint32_t edge);
Box st_box_of(const Piece *piece);
Box st_box_of_node(const Node *node);
/* Sets a branch, and tells the child. */
void st_set_branch(Tree *tree, uint32_t node, uint32_t branch, uint32_t child, Box box);
steer_status st_tree_build(steer_world *world);
void st_tree_release(steer_world *world);

/* ---- mend.c. Short of memory, these leave the tree to be built again. ---- */

void st_tree_add(steer_world *world, uint32_t obstacle);
void st_tree_remove(steer_world *world, uint32_t obstacle);
/* After its points or tags have changed. */
void st_tree_renew(steer_world *world, uint32_t obstacle);

#endif
