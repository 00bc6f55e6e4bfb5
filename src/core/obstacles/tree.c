/* Builds the tree of pieces. */
#include "../outline.h"

enum { LEAF = 4, REFITS = 120 };

void st_terrain_changed(steer_world *world, bool came_or_went) {
  Terrain *terrain = &world->terrain;
  if (came_or_went) terrain->refits_left = 0;
  /* Clearings keep 32 bits of the version, and zero means none. */
  if ((uint32_t)++terrain->version) return;
  terrain->version++;
  st_release(world, &terrain->clearings);
}

static Box box_of(const Piece *piece) {
  Box box = joined((Box){piece->a, piece->a}, (Box){piece->b, piece->b});
  float pad = piece->radius +
              (piece->radius + fabsf(piece->a.x) + fabsf(piece->a.y)) * 3e-7f; /* for the rounding below */
  return (Box){{box.low.x - pad, box.low.y - pad}, {box.high.x + pad, box.high.y + pad}};
}

static Piece piece_of(const steer_world *world, uint32_t obstacle, uint32_t edge) {
  const Outline *outline = outline_at(world, STEER_OBSTACLE, obstacle);
  const steer_vec *points = points_of(outline);
  if (edge != AREA)
    return (Piece){points[edge], points[(edge + 1) % outline->count], outline->radius, obstacle, edge};
  Box box = {points[0], points[0]};
  for (uint32_t i = 1; i < outline->count; i++) box = joined(box, (Box){points[i], points[i]});
  return (Piece){box.low, box.high, 0, obstacle, AREA};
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

static void split(Terrain *terrain, uint32_t index, uint32_t first, uint32_t count) {
  Node *node = (Node *)terrain->nodes.data + index;
  Piece *pieces = (Piece *)terrain->pieces.data + first;
  *node = (Node){.first = first, .count = count};
  if (count <= LEAF) return;
  Box middles = {{FAR, FAR}, {-FAR, -FAR}};
  for (uint32_t i = 0; i < count; i++)
    middles = joined(middles, (Box){plus(pieces[i].a, pieces[i].b), plus(pieces[i].a, pieces[i].b)});
  part_at(pieces, count, count / 2, middles.high.y - middles.low.y > middles.high.x - middles.low.x);
  *node = (Node){.first = terrain->node_count};
  terrain->node_count += 2;
  split(terrain, node->first, first, count / 2);
  split(terrain, node->first + 1, first + count / 2, count - count / 2);
}

static steer_status rebuild(steer_world *world) {
  Terrain *terrain = &world->terrain;
  const Pool *pool = &world->pools[STEER_OBSTACLE];
  size_t room = 0;
  for (uint32_t slot = 0; slot < pool->used; slot++)
    room += outline_at(world, STEER_OBSTACLE, slot)->count + 1;
  if (room > INT32_MAX) return st_fail(world, STEER_NO_MEMORY, "the obstacles have too many edges");
  TRY(st_reserve(world, &terrain->pieces, room * sizeof(Piece)));
  TRY(st_reserve(world, &terrain->nodes, room * sizeof(Node)));
  Piece *pieces = terrain->pieces.data;
  terrain->piece_count = 0;
  for (uint32_t slot = 0; slot < pool->used; slot++) {
    const Outline *outline = outline_at(world, STEER_OBSTACLE, slot);
    if (!pool_alive(pool, slot)) continue;
    for (uint32_t edge = 0; edge < edges_of(outline); edge++)
      pieces[terrain->piece_count++] = piece_of(world, slot, edge);
    if (outline->loop) pieces[terrain->piece_count++] = piece_of(world, slot, AREA);
  }
  terrain->node_count = terrain->piece_count > 0;
  if (terrain->piece_count) split(terrain, 0, 0, terrain->piece_count);
  terrain->refits_left = REFITS;
  return STEER_OK;
}

/* Halves come after their whole, so one sweep from the back fits every box. */
static void refit(steer_world *world) {
  Terrain *terrain = &world->terrain;
  Node *nodes = terrain->nodes.data;
  for (uint32_t index = terrain->node_count; index--;) {
    Node *node = &nodes[index];
    node->box = node->count ? (Box){{FAR, FAR}, {-FAR, -FAR}}
                            : joined(nodes[node->first].box, nodes[node->first + 1].box);
    for (uint32_t i = 0; i < node->count; i++) {
      Piece *piece = (Piece *)terrain->pieces.data + node->first + i;
      *piece = piece_of(world, piece->obstacle, piece->edge);
      node->box = joined(node->box, box_of(piece));
    }
  }
}

steer_status st_terrain_prepare(steer_world *world) {
  Terrain *terrain = &world->terrain;
  size_t had = terrain->clearings.size, needed = world->pools[STEER_MOVER].used * sizeof(Clearing);
  if (has_obstacles(world) && had < needed) {
    TRY(st_reserve(world, &terrain->clearings, needed));
    memset((char *)terrain->clearings.data + had, 0, terrain->clearings.size - had);
  }
  if (terrain->built_version == terrain->version) return STEER_OK;
  if (terrain->refits_left)
    terrain->refits_left--;
  else
    TRY(rebuild(world));
  refit(world);
  terrain->built_version = terrain->version;
  return STEER_OK;
}
