/* Adds, moves and removes pieces as in an R-tree, at a cost that follows the tree's height. */
#include "tree.h"

static float girth(Box box) { return (box.high.x - box.low.x) + (box.high.y - box.low.y); }
static Box branch_box(const Node *node, uint32_t i) {
  return (Box){{node->left[i], node->top[i]}, {node->right[i], node->bottom[i]}};
}

static uint32_t branch_to(const Node *node, uint32_t child) {
  uint32_t branch = 0;
  while (node->children[branch] != child) branch++;
  return branch;
}

/* Brings the boxes above a node up to date. */
static void refit(Tree *tree, uint32_t index) {
  for (uint32_t parent; (parent = node_at(tree, index)->parent) != NO_SLOT; index = parent) {
    uint32_t branch = branch_to(node_at(tree, parent), index);
    Box box = st_box_of_node(node_at(tree, index)), old = branch_box(node_at(tree, parent), branch);
    if (box.low.x == old.low.x && box.low.y == old.low.y && box.high.x == old.high.x &&
        box.high.y == old.high.y)
      return;
    st_set_branch(tree, parent, branch, index, box);
  }
  tree->bounds = st_box_of_node(node_at(tree, index));
}

static uint32_t new_node(Tree *tree, bool leaf) {
  uint32_t index = tree->free_node;
  if (index == NO_SLOT)
    index = tree->node_count++;
  else
    tree->free_node = node_at(tree, index)->parent;
  *node_at(tree, index) = (Node){.parent = NO_SLOT, .leaf = leaf};
  return index;
}

static void free_node(Tree *tree, uint32_t index) {
  node_at(tree, index)->parent = tree->free_node;
  tree->free_node = index;
}

static void drop_branch(Tree *tree, uint32_t index, uint32_t branch) {
  Node *node = node_at(tree, index);
  if (branch < --node->count)
    st_set_branch(tree, index, branch, node->children[node->count], branch_box(node, node->count));
}

static void add_branch(Tree *tree, uint32_t index, uint32_t child, Box box) {
  st_set_branch(tree, index, node_at(tree, index)->count++, child, box);
}

/* Moves the farther half of a full node, along its longer side, to a new one. */
static uint32_t split(Tree *tree, uint32_t index) {
  Node *node = node_at(tree, index);
  Box whole = st_box_of_node(node);
  bool upright = whole.high.y - whole.low.y > whole.high.x - whole.low.x;
  const float *low = upright ? node->top : node->left, *high = upright ? node->bottom : node->right;
  uint32_t other = new_node(tree, node->leaf);
  while (node->count > BRANCHES / 2) {
    uint32_t last = 0;
    for (uint32_t i = 1; i < node->count; i++) last = low[i] + high[i] > low[last] + high[last] ? i : last;
    add_branch(tree, other, node->children[last], branch_box(node, last));
    drop_branch(tree, index, last);
  }
  return other;
}

/* The branch that the box stretches least, and of those the smallest. */
static uint32_t best_branch(const Node *node, Box box) {
  uint32_t best = 0;
  float lowest = FAR;
  for (uint32_t i = 0; i < node->count; i++) {
    float cost = girth(joined(branch_box(node, i), box)) - 0.9f * girth(branch_box(node, i));
    if (cost < lowest) lowest = cost, best = i;
  }
  return best;
}

/* Full nodes are split on the way down, so there is always room above. */
static void insert_piece(Tree *tree, uint32_t piece) {
  Box box = st_box_of(piece_at(tree, piece));
  if (!tree->height || node_at(tree, tree->root)->count == BRANCHES) {
    uint32_t root = new_node(tree, !tree->height);
    if (tree->height++) add_branch(tree, root, tree->root, st_box_of_node(node_at(tree, tree->root)));
    tree->root = root;
  }
  uint32_t index = tree->root;
  while (!node_at(tree, index)->leaf) {
    uint32_t branch = best_branch(node_at(tree, index), box), child = node_at(tree, index)->children[branch];
    if (node_at(tree, child)->count == BRANCHES) {
      uint32_t other = split(tree, child);
      Box kept = st_box_of_node(node_at(tree, child)), moved = st_box_of_node(node_at(tree, other));
      st_set_branch(tree, index, branch, child, kept);
      add_branch(tree, index, other, moved);
      if (girth(joined(moved, box)) - girth(moved) < girth(joined(kept, box)) - girth(kept)) child = other;
      refit(tree, index);
    }
    index = child;
  }
  add_branch(tree, index, piece, box);
  links_of(tree, piece)->travel = 0;
  refit(tree, index);
}

static void take_out(Tree *tree, uint32_t piece) {
  uint32_t index = links_of(tree, piece)->leaf;
  drop_branch(tree, index, branch_to(node_at(tree, index), piece));
  while (!node_at(tree, index)->count) {
    uint32_t parent = node_at(tree, index)->parent;
    if (parent != NO_SLOT) drop_branch(tree, parent, branch_to(node_at(tree, parent), index));
    free_node(tree, index);
    if ((index = parent) != NO_SLOT) continue;
    tree->height = 0;
    tree->bounds = NO_BOX;
    return;
  }
  refit(tree, index);
  for (Node *root; tree->height > 1 && (root = node_at(tree, tree->root))->count == 1; tree->height--) {
    uint32_t child = root->children[0];
    free_node(tree, tree->root);
    node_at(tree, tree->root = child)->parent = NO_SLOT;
  }
}

/* For one more piece. If not, the tree is given up. */
static bool has_room(steer_world *world) {
  Tree *tree = world->tree;
  size_t pieces = (size_t)tree->piece_count + 1;
  tree->built =
      tree->built && tree->height < TALLEST && pieces < TILE_PIECE &&
      st_grow(&world->memory, &tree->pieces, pieces * sizeof(Piece)) &&
      st_grow(&world->memory, &tree->links, pieces * sizeof(PieceLinks)) &&
      st_grow(&world->memory, &tree->nodes, ((size_t)tree->node_count + TALLEST + 1) * sizeof(Node));
  return tree->built;
}

void st_tree_add(steer_world *world, uint32_t obstacle) {
  Tree *tree = world->tree;
  tree->built =
      tree->built && st_grow(&world->memory, &tree->firsts, ((size_t)obstacle + 1) * sizeof(uint32_t));
  for (uint32_t edge = 0; edge < pieces_in(outline_at(world, STEER_OBSTACLE, obstacle)) && has_room(world);
       edge++) {
    uint32_t piece = tree->free_piece, *first = first_piece_of(tree, obstacle);
    if (piece == NO_SLOT)
      piece = tree->piece_count++;
    else
      tree->free_piece = links_of(tree, piece)->next;
    *piece_at(tree, piece) = st_piece_of(world, obstacle, edge);
    *links_of(tree, piece) = (PieceLinks){.next = edge ? *first : NO_SLOT};
    *first = piece;
    insert_piece(tree, piece);
    if (piece_at(tree, piece)->tags & WALLS)
      tree->wall_pieces++, tree->added = joined(tree->added, st_box_of(piece_at(tree, piece)));
  }
}

void st_tree_remove(steer_world *world, uint32_t obstacle) {
  Tree *tree = world->tree;
  for (uint32_t piece = tree->built ? *first_piece_of(tree, obstacle) : NO_SLOT, next; piece != NO_SLOT;
       piece = next) {
    take_out(tree, piece);
    tree->wall_pieces -= (piece_at(tree, piece)->tags & WALLS) != 0;
    next = links_of(tree, piece)->next;
    links_of(tree, piece)->next = tree->free_piece;
    tree->free_piece = piece;
  }
}

void st_tree_renew(steer_world *world, uint32_t obstacle) {
  Tree *tree = world->tree;
  for (uint32_t index = tree->built ? *first_piece_of(tree, obstacle) : NO_SLOT;
       index != NO_SLOT && has_room(world); index = links_of(tree, index)->next) {
    Piece *piece = piece_at(tree, index), old = *piece;
    PieceLinks *links = links_of(tree, index);
    *piece = st_piece_of(world, obstacle, piece->edge);
    float moved = greater(length(minus(piece->a, old.a)), length(minus(piece->b, old.b)));
    links->moved = (links->epoch == tree->epoch ? links->moved : 0) + moved;
    links->epoch = tree->epoch;
    links->travel += moved;
    if (piece->tags & WALLS) tree->farthest = greater(tree->farthest, links->moved);
    Box box = st_box_of(piece);
    if (links->travel > girth(box)) {
      take_out(tree, index);
      insert_piece(tree, index);
    } else {
      st_set_branch(tree, links->leaf, branch_to(node_at(tree, links->leaf), index), index, box);
      refit(tree, links->leaf);
    }
  }
}
