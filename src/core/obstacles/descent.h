/* Walks the tree for the pieces near a point or along a ray, nearer ones first. */
#ifndef STEER_DESCENT_H
#define STEER_DESCENT_H

#include "obstacles.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* As st_holder, without the tiles. */
uint32_t st_shape_holder(Walls walls, Point point);

bool st_piece_holds(Walls walls, const Piece *piece, Point point);

INLINE double distance_from(const Piece *piece, Point point) {
  return distance_between(point, nearest_on_segment(exact(piece->a), exact(piece->b), point)) -
         (double)piece->radius;
}

enum { DEEPEST = TALLEST * BRANCHES };
#define IS_PIECE 0x80000000U

/* The nodes and pieces still to look at, each with a bound below its distance. Boxes are tested in floats,
 * with `slack` for their rounding; pieces in doubles. */
typedef struct Descent {
  const Tree *tree;
  steer_vec point;
  float slack;
  TagSet ignores;
  uint32_t waiting[DEEPEST];
  float bounds[DEEPEST];
  int count;
} Descent;

/* It meets the walls, unless those are ignored: then it meets the areas. */
INLINE void begin(Descent *descent, Walls walls, Point point) {
  const steer_world *world = walls.world;
  descent->ignores = walls.ignores & WALLS ? walls.ignores : walls.ignores | AREAS;
  descent->tree = world->tree;
  descent->point = inexact(point);
  descent->slack = (fabsf(descent->point.x) + fabsf(descent->point.y)) * 1e-6f + 1e-12f;
  descent->waiting[0] = world->tree->root;
  descent->bounds[0] = 0;
  descent->count = world->tree->height > 0 && (walls.ignores & WALLS || world->tree->wall_pieces);
}

/* A bit for each bound that is within the limit. */
INLINE unsigned branches_within(const float *bounds, float limit) {
#ifdef __SSE2__
  __m128 most = _mm_set1_ps(limit);
  return (unsigned)(_mm_movemask_ps(_mm_cmple_ps(_mm_loadu_ps(bounds), most)) |
                    _mm_movemask_ps(_mm_cmple_ps(_mm_loadu_ps(bounds + 4), most)) << 4);
#else
  unsigned bits = 0;
  for (int i = 0; i < BRANCHES; i++) bits |= (unsigned)(bounds[i] <= limit) << i;
  return bits;
#endif
}

/* Queues the branches that are within the limit, with the nearest to be taken first. */
INLINE void open_node(Descent *descent, const Node *node, const float *bounds, float limit) {
  unsigned left = branches_within(bounds, limit) & ((1U << node->count) - 1);
  if (!left) return;
  uint32_t kind = node->leaf ? IS_PIECE : 0, nearest = lowest_bit(left);
  while (left &= left - 1) {
    uint32_t branch = lowest_bit(left), farther = bounds[branch] < bounds[nearest] ? nearest : branch;
    nearest ^= branch ^ farther;
    descent->waiting[descent->count] = node->children[farther] | kind;
    descent->bounds[descent->count++] = bounds[farther];
  }
  descent->waiting[descent->count] = node->children[nearest] | kind;
  descent->bounds[descent->count++] = bounds[nearest];
}

/* The next piece whose box is within `reach` of the point, or NULL. */
INLINE const Piece *next_near(Descent *descent, double reach) {
  float limit = (float)within(reach, 0, 1e15) * 1.00001f + descent->slack, bounds[BRANCHES];
  steer_vec point = descent->point;
  while (descent->count) {
    uint32_t item = descent->waiting[--descent->count];
    if (descent->bounds[descent->count] > limit * limit) continue;
    if (item & IS_PIECE && piece_at(descent->tree, item ^ IS_PIECE)->tags & descent->ignores) continue;
    if (item & IS_PIECE) return piece_at(descent->tree, item ^ IS_PIECE);
    const Node *node = node_at(descent->tree, item);
    SIDE_BY_SIDE
    for (int i = 0; i < BRANCHES; i++) {
      float x = greater(node->left[i] - point.x, point.x - node->right[i]),
            y = greater(node->top[i] - point.y, point.y - node->bottom[i]);
      x += fabsf(x), y += fabsf(y);
      bounds[i] = (x * x + y * y) * 0.25f;
    }
    open_node(descent, node, bounds, limit * limit);
  }
  return NULL;
}

/* The next piece whose box touches this one, or NULL. */
INLINE const Piece *next_in(Descent *descent, Box box) {
  float gaps[BRANCHES];
  while (descent->count) {
    uint32_t item = descent->waiting[--descent->count];
    if (item & IS_PIECE && piece_at(descent->tree, item ^ IS_PIECE)->tags & descent->ignores) continue;
    if (item & IS_PIECE) return piece_at(descent->tree, item ^ IS_PIECE);
    const Node *node = node_at(descent->tree, item);
    SIDE_BY_SIDE
    for (int i = 0; i < BRANCHES; i++)
      gaps[i] = greater(greater(node->left[i] - box.high.x, box.low.x - node->right[i]),
                        greater(node->top[i] - box.high.y, box.low.y - node->bottom[i]));
    for (unsigned left = branches_within(gaps, 0) & ((1U << node->count) - 1); left; left &= left - 1)
      descent->waiting[descent->count++] = node->children[lowest_bit(left)] | (node->leaf ? IS_PIECE : 0);
  }
  return NULL;
}

/* A swept disc, as the range of distances at which it is inside a box that is widened by its radius. */
typedef struct Ray {
  steer_vec per_step, low_shift, high_shift;
} Ray;

INLINE Ray ray_of(const Descent *descent, Point direction, double reach, double radius) {
  float pad = (float)(radius * 1.00001 + least(reach, 1e10) * 1e-6) + descent->slack;
  steer_vec point = descent->point, way = {fabs(direction.x) < 1e-12 ? 1e-12f : (float)direction.x,
                                           fabs(direction.y) < 1e-12 ? 1e-12f : (float)direction.y};
  return (Ray){{1 / way.x, 1 / way.y}, {point.x + pad, point.y + pad}, {point.x - pad, point.y - pad}};
}

/* The next piece whose box the ray enters within `reach`, or NULL. */
INLINE const Piece *next_along(Descent *descent, const Ray *ray, double reach) {
  float limit = (float)least(reach, 1e15) * 1.00001f, bounds[BRANCHES];
  while (descent->count) {
    uint32_t item = descent->waiting[--descent->count];
    if (descent->bounds[descent->count] > limit) continue;
    if (item & IS_PIECE && piece_at(descent->tree, item ^ IS_PIECE)->tags & descent->ignores) continue;
    if (item & IS_PIECE) return piece_at(descent->tree, item ^ IS_PIECE);
    const Node *node = node_at(descent->tree, item);
    SIDE_BY_SIDE
    for (int i = 0; i < BRANCHES; i++) {
      float left = (node->left[i] - ray->low_shift.x) * ray->per_step.x,
            right = (node->right[i] - ray->high_shift.x) * ray->per_step.x;
      float top = (node->top[i] - ray->low_shift.y) * ray->per_step.y,
            bottom = (node->bottom[i] - ray->high_shift.y) * ray->per_step.y;
      float enters = greater(lesser(left, right), lesser(top, bottom)),
            leaves = lesser(greater(left, right), greater(top, bottom));
      bounds[i] = ((enters <= leaves) & (leaves >= 0)) ? enters : FAR;
    }
    open_node(descent, node, bounds, limit);
  }
  return NULL;
}

#endif
