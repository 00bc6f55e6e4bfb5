/* Builds the tree whole. */
#include "tree.h"

Box st_box_of(const Piece *piece) {
  float pad =
      piece->radius + (piece->radius + fabsf(piece->a.x) + fabsf(piece->a.y)) * 3e-7f; /* for rounding */
  return widened(joined((Box){piece->a, piece->a}, (Box){piece->b, piece->b}), pad);
}

Piece st_piece_of(const steer_world *world, uint32_t obstacle, uint32_t edge) {
  const Outline *outline = outline_at(world, STEER_OBSTACLE, obstacle);
  const steer_vec *points = points_of(outline);
  if (edge < edges_of(outline))
    return (Piece){
        points[edge],          points[(edge + 1) % outline->count], outline->radius, obstacle, edge,
        tags_of_shape(outline)};
  Box box = box_of_outline(outline);
  return (Piece){box.low, box.high, 0, obstacle, INSIDE_PIECE, tags_of_shape(outline)};
}

Box st_box_of_node(const Node *node) {
  Box box = NO_BOX;
  for (uint32_t i = 0; i < node->count; i++)
    box = joined(box, (Box){{node->left[i], node->top[i]}, {node->right[i], node->bottom[i]}});
  return box;
}

void st_set_branch(Tree *tree, uint32_t index, uint32_t branch, uint32_t child, Box box) {
  Node *node = node_at(tree, index);
  node->left[branch] = box.low.x, node->top[branch] = box.low.y, node->right[branch] = box.high.x,
  node->bottom[branch] = box.high.y;
  node->children[branch] = child;
  *(node->leaf ? &links_of(tree, child)->leaf : &node_at(tree, child)->parent) = index;
}

static float middle(const Piece *piece, bool upright) {
  return upright ? piece->a.y + piece->b.y : piece->a.x + piece->b.x;
}

/* Quickselect: no piece before the `nth` lies beyond one after it. */
static void part_at(Piece *pieces, int64_t count, int64_t nth, bool upright) {
  for (int64_t low = 0, high = count - 1; low < high;) {
    float pivot = middle(&pieces[low + scrambled((uint32_t)(low + high)) % (high - low + 1)], upright);
    int64_t left = low, right = high;
    while (left <= right) {
      while (middle(&pieces[left], upright) < pivot) left++;
      while (middle(&pieces[right], upright) > pivot) right--;
      if (left > right) break;
      Piece piece = pieces[left];
      pieces[left++] = pieces[right];
      pieces[right--] = piece;
    }
    if (right < nth) low = left;
    if (nth < left) high = right;
  }
}

/* Orders the pieces so that each run of `size` lies close together. */
static void cluster(Piece *pieces, uint32_t count, uint32_t size) {
  if (count <= size) return;
  Box middles = NO_BOX;
  for (uint32_t i = 0; i < count; i++)
    middles = joined(middles, (Box){plus(pieces[i].a, pieces[i].b), plus(pieces[i].a, pieces[i].b)});
  uint32_t half = (count + size - 1) / size / 2 * size;
  part_at(pieces, count, half, middles.high.y - middles.low.y > middles.high.x - middles.low.x);
  cluster(pieces, half, size);
  cluster(pieces + half, count - half, size);
}

/* A node for `count` pieces, with `size` of them under each branch. */
static uint32_t build_node(Tree *tree, uint32_t first, uint32_t count, uint32_t size) {
  uint32_t index = tree->node_count++, branches = (count + size - 1) / size;
  *node_at(tree, index) = (Node){.count = branches, .parent = NO_SLOT, .leaf = size == 1};
  if (size > 1) cluster(piece_at(tree, first), count, size);
  for (uint32_t i = 0; i < branches; i++) {
    uint32_t child = size == 1
                         ? first + i
                         : build_node(tree, first + i * size,
                                      count - i * size < size ? count - i * size : size, size / BRANCHES);
    st_set_branch(tree, index, i, child,
                  size == 1 ? st_box_of(piece_at(tree, child)) : st_box_of_node(node_at(tree, child)));
  }
  return index;
}

steer_status st_tree_build(steer_world *world) {
  Tree *tree = world->tree;
  const Pool *pool = &world->pools[STEER_OBSTACLE];
  size_t count = 0;
  for (uint32_t slot = 0; slot < pool->used; slot++)
    if (pool_alive(pool, slot)) count += pieces_in(outline_at(world, STEER_OBSTACLE, slot));
  if (count > TILE_PIECE) return st_fail(world, STEER_NO_MEMORY, "the obstacles have too many edges");
  TRY(st_reserve(world, &tree->pieces, count * sizeof(Piece)));
  TRY(st_reserve(world, &tree->links, count * sizeof(PieceLinks)));
  TRY(st_reserve(world, &tree->firsts, pool->used * sizeof(uint32_t)));
  if (count) TRY(st_reserve(world, &tree->nodes, (count / (BRANCHES - 1) + TALLEST) * sizeof(Node)));
  tree->piece_count = tree->wall_pieces = tree->node_count = tree->height = 0;
  tree->free_piece = tree->free_node = NO_SLOT;
  for (uint32_t slot = 0; slot < pool->used; slot++) {
    *first_piece_of(tree, slot) = NO_SLOT;
    for (uint32_t edge = 0;
         pool_alive(pool, slot) && edge < pieces_in(outline_at(world, STEER_OBSTACLE, slot)); edge++)
      *piece_at(tree, tree->piece_count++) = st_piece_of(world, slot, edge);
  }
  uint32_t size = 1;
  for (tree->height = count > 0; (uint64_t)size * BRANCHES < count; tree->height++) size *= BRANCHES;
  if (count) tree->root = build_node(tree, 0, tree->piece_count, size);
  for (uint32_t i = 0; i < tree->piece_count; i++) {
    uint32_t *first = first_piece_of(tree, piece_at(tree, i)->obstacle);
    *links_of(tree, i) = (PieceLinks){.leaf = links_of(tree, i)->leaf, .next = *first};
    *first = i;
    tree->wall_pieces += (piece_at(tree, i)->tags & WALLS) != 0;
  }
  tree->bounds = count ? st_box_of_node(node_at(tree, tree->root)) : NO_BOX;
  tree->added = (Box){{-FAR, -FAR}, {FAR, FAR}};
  tree->built = true;
  return STEER_OK;
}

void st_tree_release(steer_world *world) {
  Tree *tree = world->tree;
  Buffer *buffers[] = {&tree->pieces,       &tree->links,         &tree->nodes,
                       &tree->firsts,       &tree->free_circles,  &tree->map_index,
                       &tree->saved.buffer, &tree->caught.buffer, &tree->stirred.buffer};
  for (size_t i = 0; i < sizeof buffers / sizeof(Buffer *); i++) st_release(world, buffers[i]);
}
