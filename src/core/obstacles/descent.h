/* Walks the tree for the pieces near a point or along a ray, nearer ones first. */
#ifndef STEER_DESCENT_H
#define STEER_DESCENT_H

#include "obstacles.h"

#include <stddef.h>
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

/* A bit for each branch of a node whose bound is within its limit. */
INLINE unsigned branches_within(const Node *node, const float *bounds, const float *limits) {
#ifdef __SSE2__
  unsigned bits =
      (unsigned)(_mm_movemask_ps(_mm_cmple_ps(_mm_loadu_ps(bounds), _mm_loadu_ps(limits))) |
                 _mm_movemask_ps(_mm_cmple_ps(_mm_loadu_ps(bounds + 4), _mm_loadu_ps(limits + 4))) << 4);
#else
  unsigned bits = 0;
  for (int i = 0; i < BRANCHES; i++) bits |= (unsigned)(bounds[i] <= limits[i]) << i;
#endif
  return bits & ((1U << node->count) - 1);
}

/* Gives the nearest of some branches, which is to be taken first, and queues the others. */
INLINE uint32_t open_node(Descent *descent, const Node *node, const float *bounds, unsigned left) {
  uint32_t kind = node->leaf ? IS_PIECE : 0, nearest = lowest_bit(left);
  while (left &= left - 1) {
    uint32_t branch = lowest_bit(left), farther = bounds[branch] < bounds[nearest] ? nearest : branch;
    nearest ^= branch ^ farther;
    descent->waiting[descent->count] = node->children[farther] | kind;
    descent->bounds[descent->count++] = bounds[farther];
  }
  return node->children[nearest] | kind;
}

/* NULL for a node, and for a piece that is ignored. */
INLINE const Piece *piece_of_item(const Descent *descent, uint32_t item) {
  if (!(item & IS_PIECE)) return NULL;
  const Piece *piece = piece_at(descent->tree, item ^ IS_PIECE);
  return piece->tags & descent->ignores ? NULL : piece;
}

/* The next piece whose box is within `reach` of the point, or NULL. */
INLINE const Piece *next_near(Descent *descent, double reach) {
  const float twice_reach = 2 * ((float)within(reach, 0, 1e15) * 1.00001f + descent->slack),
              limit = twice_reach * twice_reach;
  const steer_vec point = descent->point;
  while (descent->count) {
    uint32_t item = descent->waiting[--descent->count];
    if (descent->bounds[descent->count] > limit) continue;
    while (!(item & IS_PIECE)) {
      const Node *node = node_at(descent->tree, item);
      float bounds[BRANCHES], limits[BRANCHES];
      SIDE_BY_SIDE
      for (int i = 0; i < BRANCHES; i++) {
        float x = greater(node->left[i] - point.x, point.x - node->right[i]),
              y = greater(node->top[i] - point.y, point.y - node->bottom[i]);
        x += fabsf(x), y += fabsf(y); /* twice the gap, or 0 */
        bounds[i] = x * x + y * y, limits[i] = limit;
      }
      const unsigned near = branches_within(node, bounds, limits);
      if (!near) break;
      item = open_node(descent, node, bounds, near);
    }
    const Piece *piece = piece_of_item(descent, item);
    if (piece) return piece;
  }
  return NULL;
}

/* The next piece whose box touches this one, or NULL. */
INLINE const Piece *next_in(Descent *descent, Box box) {
  while (descent->count) {
    uint32_t item = descent->waiting[--descent->count];
    const Piece *piece = piece_of_item(descent, item);
    if (piece) return piece;
    if (item & IS_PIECE) continue;
    const Node *node = node_at(descent->tree, item);
    float gaps[BRANCHES];
    SIDE_BY_SIDE
    for (int i = 0; i < BRANCHES; i++)
      gaps[i] = greater(greater(node->left[i] - box.high.x, box.low.x - node->right[i]),
                        greater(node->top[i] - box.high.y, box.low.y - node->bottom[i]));
    for (unsigned left = branches_within(node, gaps, (const float[BRANCHES]){0}); left; left &= left - 1)
      descent->waiting[descent->count++] = node->children[lowest_bit(left)] | (node->leaf ? IS_PIECE : 0);
  }
  return NULL;
}

/* A swept disc, as the range of distances at which it is inside a box that is widened by its radius. */
typedef struct Ray {
  steer_vec per_step;
  steer_vec front, back;               /* the corners of the square round the disc that lead and trail */
  size_t near_x, far_x, near_y, far_y; /* the offsets in a Node of the sides that it enters and leaves by */
} Ray;

INLINE Ray ray_of(const Descent *descent, Point direction, double reach, double radius) {
  float pad = (float)(radius * 1.00001 + least(reach, 1e10) * 1e-6) + descent->slack;
  steer_vec way = {fabs(direction.x) < 1e-12 ? 1e-12f : (float)direction.x,
                   fabs(direction.y) < 1e-12 ? 1e-12f : (float)direction.y},
            ahead = {copysignf(pad, way.x), copysignf(pad, way.y)};
  const size_t left = offsetof(Node, left), right = offsetof(Node, right), top = offsetof(Node, top),
               bottom = offsetof(Node, bottom);
  const size_t swap_x = (way.x < 0) * (right - left), swap_y = (way.y < 0) * (bottom - top);
  return (Ray){.per_step = {1 / way.x, 1 / way.y},
               .front = plus(descent->point, ahead),
               .back = minus(descent->point, ahead),
               .near_x = left + swap_x,
               .far_x = right - swap_x,
               .near_y = top + swap_y,
               .far_y = bottom - swap_y};
}

INLINE const float *sides_at(const Node *node, size_t offset) {
  return (const float *)(const void *)((const char *)node + offset);
}

/* The next piece whose box the ray enters within `reach`, or NULL. */
INLINE const Piece *next_along(Descent *descent, const Ray *ray, double reach) {
  const float limit = (float)least(reach, 1e15) * 1.00001f;
  while (descent->count) {
    uint32_t item = descent->waiting[--descent->count];
    if (descent->bounds[descent->count] > limit) continue;
    while (!(item & IS_PIECE)) {
      const Node *node = node_at(descent->tree, item);
      float enters[BRANCHES], leaves[BRANCHES];
      SIDE_BY_SIDE
      for (int i = 0; i < BRANCHES; i++) {
        enters[i] = greater(greater((sides_at(node, ray->near_x)[i] - ray->front.x) * ray->per_step.x,
                                    (sides_at(node, ray->near_y)[i] - ray->front.y) * ray->per_step.y),
                            0);
        leaves[i] = lesser(lesser((sides_at(node, ray->far_x)[i] - ray->back.x) * ray->per_step.x,
                                  (sides_at(node, ray->far_y)[i] - ray->back.y) * ray->per_step.y),
                           limit);
      }
      const unsigned met = branches_within(node, enters, leaves);
      if (!met) break;
      item = open_node(descent, node, enters, met);
    }
    const Piece *piece = piece_of_item(descent, item);
    if (piece) return piece;
  }
  return NULL;
}

#endif
