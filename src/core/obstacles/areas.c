/* Questions about the shapes that are not solid. No answer depends on the order in which the tree gives them.
 */
#include "base/sort.h"
#include "descent.h"
#include "ground.h"

void st_sum_up_shapes(steer_world *world) {
  Tree *tree = world->tree;
  tree->still_areas = tree->all_areas = PLAIN_TERRAIN;
  tree->area_count = tree->shape_tags = 0, tree->knows_terrain = true;
  for (uint32_t slot = 0; slot < world->pools[STEER_OBSTACLE].used; slot++) {
    const Outline *outline = outline_at(world, STEER_OBSTACLE, slot);
    tree->shape_tags |= outline->tags;
    if (!outline->is_area) continue;
    tree->area_count++;
    add_to_terrain(&tree->all_areas, outline->speed, outline->cost, outline->tags);
    if (outline->motion != KEEPS_MOVING)
      add_to_terrain(&tree->still_areas, outline->speed, outline->cost, outline->tags);
  }
}

/* The one in the lowest slot from `first` on that holds a point, or NO_SLOT. *is_last is set if no other
 * does. */
static uint32_t next_holder(Walls areas, Point point, uint32_t first, bool *is_last) {
  uint32_t holder = NO_SLOT, count = 0;
  Descent descent;
  begin(&descent, areas, point);
  for (const Piece *piece; (piece = next_near(&descent, 0));)
    if (piece->obstacle >= first && st_piece_holds(areas, piece, point))
      count++, holder = piece->obstacle < holder ? piece->obstacle : holder;
  *is_last = count <= 1;
  return holder;
}

/* By rising slot, as a product depends on its order. */
Factors st_area_factors(Walls walls, Point point) {
  enum { DEEPEST_PILE = 32 };
  Factors factors = {1, 1};
  bool is_last = false;
  for (uint32_t slot = NO_SLOT, depth = 0; !is_last && depth < DEEPEST_PILE; depth++) {
    if ((slot = next_holder(areas_of(walls), point, slot + 1, &is_last)) == NO_SLOT) break;
    const Outline *area = outline_at(walls.world, STEER_OBSTACLE, slot);
    factors.speed *= (double)area->speed, factors.cost *= (double)cost_of_area(area, costs_of(walls));
  }
  return factors;
}

static uint32_t tags_at(Walls walls, Point point) {
  uint32_t tags = 0;
  Descent descent;
  begin(&descent, walls, point);
  for (const Piece *piece; (piece = next_near(&descent, 0));)
    if ((uint32_t)piece->tags & ~tags && st_piece_holds(walls, piece, point)) tags |= (uint32_t)piece->tags;
  return tags;
}

uint32_t st_shape_tags(const steer_world *world, Point point) {
  return tags_at((Walls){world, 0}, point) | (has_areas(world) ? tags_at((Walls){world, WALLS}, point) : 0);
}

static bool has_cost(Walls walls, const Piece *piece) {
  return cost_of_area(outline_at(walls.world, STEER_OBSTACLE, piece->obstacle), costs_of(walls)) != 1;
}

bool st_is_by_border(Walls walls, Point point, double reach) {
  Descent descent;
  begin(&descent, areas_of(walls), point);
  for (const Piece *piece; (piece = next_near(&descent, reach));)
    if (piece->edge != INSIDE_PIECE && fabs(distance_from(piece, point)) < reach && has_cost(walls, piece))
      return true;
  return false;
}

/* The shares of a way at which its line meets an edge or a circle; returns how many. */
static int meetings(const Piece *piece, Point from, Point way, double shares[2]) {
  const Point to_a = from_to(from, exact(piece->a)), edge = from_to(exact(piece->a), exact(piece->b));
  if (piece->radius > 0) {
    const double length2 = along(way, way), aside = across(way, to_a),
                 half2 = (double)piece->radius * (double)piece->radius * length2 - aside * aside;
    if (half2 <= 0) return 0;
    shares[0] = (along(way, to_a) - sqrt(half2)) / length2,
    shares[1] = (along(way, to_a) + sqrt(half2)) / length2;
    return 2;
  }
  const double slant = across(way, edge);
  if (slant == 0 || across(way, to_a) * across(way, from_to(from, exact(piece->b))) > 0) return 0;
  shares[0] = across(to_a, edge) / slant;
  return 1;
}

static bool is_less(const void *a, const void *b) { return *(const double *)a < *(const double *)b; }

uint32_t st_area_borders(Walls walls, Point from, Point to, double shares[MOST_BORDERS]) {
  const Point way = from_to(from, to);
  uint32_t count = 0;
  Descent descent;
  begin(&descent, areas_of(walls), from);
  const Ray ray = ray_of(&descent, normalized(way), norm(way), 0);
  for (const Piece *piece; (piece = next_along(&descent, &ray, norm(way)));) {
    double met[2] = {0, 0};
    if (piece->edge == INSIDE_PIECE || !has_cost(walls, piece)) continue;
    for (int i = meetings(piece, from, way, met); i--;) {
      if (!(met[i] > 0 && met[i] < 1)) continue;
      if (count == MOST_BORDERS) return count + 1;
      shares[count++] = met[i];
    }
  }
  shell_sort(shares, count, sizeof *shares, is_less);
  return count;
}
