/* Walks the tree for the pieces near a point or along a ray, nearer ones first. */
#ifndef STEER_DESCENT_H
#define STEER_DESCENT_H

#include "../world.h"

enum { DEEPEST = 12 * BRANCHES };
#define IS_PIECE 0x80000000U

/* The nodes and pieces still to look at, each with a bound below its distance. Boxes are tested in floats,
 * with `slack` for their rounding; pieces in doubles. */
typedef struct Descent {
  const Terrain *terrain;
  steer_vec point;
  float slack;
  uint32_t waiting[DEEPEST];
  float bounds[DEEPEST];
  int count;
} Descent;

INLINE void begin(Descent *descent, const steer_world *world, Point point) {
  descent->terrain = &world->terrain;
  descent->point = inexact(point);
  descent->slack = (fabsf(descent->point.x) + fabsf(descent->point.y)) * 1e-6f + 1e-12f;
  descent->waiting[0] = 0;
  descent->bounds[0] = 0;
  descent->count = world->terrain.node_count > 0;
}

/* Queues the branches that are within the limit, with the nearest to be taken first. */
INLINE void open_node(Descent *descent, const Node *node, const float *bounds, float limit) {
  int count = descent->count;
  uint32_t first = node->first | (node->leaf ? IS_PIECE : 0);
  for (uint32_t i = 0; i < node->count; i++) {
    descent->waiting[count] = first + i;
    descent->bounds[count] = bounds[i];
    count += bounds[i] <= limit;
  }
  int nearest = count - 1;
  for (int i = descent->count; i < count - 1; i++)
    nearest = descent->bounds[i] < descent->bounds[nearest] ? i : nearest;
  if (count > descent->count + 1) {
    uint32_t item = descent->waiting[nearest];
    float bound = descent->bounds[nearest];
    descent->waiting[nearest] = descent->waiting[count - 1],
    descent->bounds[nearest] = descent->bounds[count - 1];
    descent->waiting[count - 1] = item, descent->bounds[count - 1] = bound;
  }
  descent->count = count;
}

/* The next piece whose box is within `reach` of the point, or NULL. */
INLINE const Piece *next_near(Descent *descent, double reach) {
  float limit = (float)within(reach, 0, 1e15) * 1.00001f + descent->slack, bounds[BRANCHES];
  steer_vec point = descent->point;
  while (descent->count) {
    uint32_t item = descent->waiting[--descent->count];
    if (descent->bounds[descent->count] > limit * limit) continue;
    if (item & IS_PIECE) return (const Piece *)descent->terrain->pieces.data + (item ^ IS_PIECE);
    const Node *node = (const Node *)descent->terrain->nodes.data + item;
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
    if (item & IS_PIECE) return (const Piece *)descent->terrain->pieces.data + (item ^ IS_PIECE);
    const Node *node = (const Node *)descent->terrain->nodes.data + item;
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
