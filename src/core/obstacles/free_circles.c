/* What lets a mover that is far from every shape skip the tree. */
#include "descent.h"
#include "ground.h"

steer_status st_obstacles_prepare(steer_world *world) {
  if (!world->tree->knows_terrain) st_sum_up_shapes(world);
  return world->tree->built ? STEER_OK : st_tree_build(world);
}

static void shrink_to_added(Tree *tree) {
  FreeCircle *circles = tree->free_circles.data;
  for (size_t i = 0; i < tree->free_circles.size / sizeof *circles; i++) {
    steer_vec below = minus(tree->added.low, circles[i].center),
              above = minus(circles[i].center, tree->added.high);
    float gap = greater(greater(below.x, below.y), greater(above.x, above.y));
    circles[i].radius =
        lesser(circles[i].radius, at_least(gap * 0.999f - 2 * (float)skin_at(exact(circles[i].center)), 0));
  }
  tree->added = NO_BOX;
}

steer_status st_obstacles_prepare_for_movers(steer_world *world) {
  Tree *tree = world->tree;
  TRY(st_obstacles_prepare(world));
  if (!has_shapes(world)) return STEER_OK;
  size_t kept = tree->drift > STEER_MAX_VALUE ? 0 : tree->free_circles.size;
  TRY(st_reserve(world, &tree->free_circles, world->pools[STEER_MOVER].used * sizeof(FreeCircle)));
  if (kept < tree->free_circles.size)
    memset((char *)tree->free_circles.data + kept, 0, tree->free_circles.size - kept);
  if (!kept) tree->drift = 0;
  if (tree->added.low.x <= tree->added.high.x) shrink_to_added(tree);
  if (tree->farthest == 0) return STEER_OK;
  tree->drift = (tree->drift + tree->farthest) * 1.000001f; /* rounded up */
  tree->farthest = 0;
  tree->epoch++;
  return STEER_OK;
}

/* No more than `room`, or the distance to the nearest piece. Beyond `exact_within` it may fall a little
 * short, as from afar many pieces are almost equally near. */
static double room_at(const steer_world *world, Point point, double room, double exact_within) {
  Descent descent;
  begin(&descent, (Walls){world, 0}, point);
  for (const Piece *piece; (piece = next_near(&descent, room));) {
    if (piece->edge == INSIDE_PIECE) continue;
    double distance = distance_from(piece, point);
    room = least(room, distance - 0.1 * most(distance - exact_within, 0));
  }
  return room;
}

static float moved_in(const Tree *tree, const FreeCircle *circle, steer_vec point) {
  return length(minus(point, circle->center)) + (tree->drift - circle->drift);
}

float st_known_room(const steer_world *world, uint32_t slot, steer_vec point) {
  const FreeCircle *circle = (const FreeCircle *)world->tree->free_circles.data + slot;
  return circle->radius - moved_in(world->tree, circle, point);
}

bool st_may_touch(steer_world *world, uint32_t slot, steer_vec point, float reach) {
  FreeCircle *circle = (FreeCircle *)world->tree->free_circles.data + slot;
  float drift = world->tree->drift, moved = moved_in(world->tree, circle, point);
  if (moved + reach < circle->radius) return false;
  if (is_still_close(moved, circle->radius, reach)) return true;
  /* What bounded the old circle is most likely still there, so the search need not begin any wider. */
  const float likely = circle->radius > 0 ? 1.25f * (circle->radius + moved) + reach : FAR;
  double radius = room_at(world, exact(point), (double)likely, 8 * (double)reach);
  if (!(moved < circle->radius) && st_shape_holder((Walls){world, 0}, exact(point)) != NO_SLOT) radius = -1;
  *circle = (FreeCircle){point, (float)(radius * 0.999 - 2 * skin_at(exact(point))), drift};
  return !(reach < circle->radius);
}
