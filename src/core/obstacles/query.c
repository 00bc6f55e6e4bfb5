/* Questions to the tree of pieces, and then to the tiles. */
#include "base/sort.h"
#include "descent.h"
#include "tiles.h"

enum { FEW_EDGES = 32 };

INLINE bool beats(const Piece *piece, double distance, const Touch *best) {
  if (distance != best->distance || !best->hit) return distance < best->distance;
  return piece->obstacle != best->piece.obstacle ? piece->obstacle < best->piece.obstacle
                                                 : piece->edge < best->piece.edge;
}

/* For a point right on the segment, either side will do. */
static Point normal_at(const Piece *piece, Point point) {
  Point a = exact(piece->a), b = exact(piece->b), away = from_to(nearest_on_segment(a, b, point), point);
  if (along(away, away) == 0) away = quarter_turn(from_to(b, a));
  return along(away, away) > 0 ? normalized(away) : (Point){1, 0};
}

INLINE Touch nearest_shape(Walls walls, Point point, double reach, uint32_t wanted) {
  Touch best = {.distance = reach};
  Descent descent;
  begin(&descent, walls, point);
  for (const Piece *piece; (piece = next_near(&descent, best.distance));) {
    if (piece->edge == INSIDE_PIECE || (wanted && !(piece->tags & wanted))) continue;
    double distance = distance_from(piece, point);
    if (beats(piece, distance, &best)) best.hit = true, best.piece = *piece, best.distance = distance;
  }
  if (best.hit) best.normal = normal_at(&best.piece, point);
  return best;
}

Touch st_nearest_shape(Walls walls, Point point, double reach, uint32_t wanted) {
  return nearest_shape(walls, point, reach, wanted);
}

Touch st_nearest_piece(Walls walls, Point point, double reach) {
  Touch best = nearest_shape(walls, point, reach, 0);
  if (has_tiles(walls.world)) st_nearest_tile(walls, point, &best);
  return best;
}

static double distance_to_piece(const Piece *piece, Point from, Point direction, double radius) {
  Point a = from_to(from, exact(piece->a)), b = from_to(from, exact(piece->b)), edge = from_to(a, b);
  double a_aside = across(direction, a), b_aside = across(direction, b);
  radius += (double)piece->radius;
  if (least(a_aside, b_aside) > radius || most(a_aside, b_aside) < -radius) return INFINITY;
  Point nearest = nearest_on_segment(a, b, (Point){0, 0});
  if (along(nearest, nearest) < radius * radius)
    return along(nearest, direction) > GRAZING * norm(nearest) ? 0 : (double)INFINITY;

  double distance = least(distance_to_disc(a, direction, radius), distance_to_disc(b, direction, radius));
  double length = norm(edge), height = across(edge, a),
         closing = across(edge, direction) * (height < 0 ? -1 : 1);
  if (closing <= GRAZING * length || height == 0) return distance;
  double to_face = (fabs(height) - radius * length) / closing,
         place = along(from_to(a, times(direction, to_face)), edge);
  double slack = radius > 0 ? 0 : length * length * 1e-12; /* no ray slips between two edges */
  return to_face > -radius * 1e-6 && place >= -slack && place <= length * length + slack
             ? least(distance, most(to_face, 0))
             : distance;
}

double st_sweep_shape(const steer_world *world, uint32_t obstacle, Point from, Point direction,
                      double radius) {
  double distance = INFINITY;
  for (uint32_t edge = 0; edge < edges_of(outline_at(world, STEER_OBSTACLE, obstacle)); edge++) {
    Piece piece = st_piece_of(world, obstacle, edge);
    distance = least(distance, distance_to_piece(&piece, from, direction, radius));
  }
  return distance;
}

/* Whether a ray meets this piece on a side that another obstacle covers, as where two boxes are laid edge to
 * edge. Only the end of such a side can be reached. */
static bool is_hidden(Walls walls, const Piece *piece, Point from, Point direction, double distance) {
  Point a = exact(piece->a), b = exact(piece->b), point = step(from, direction, distance);
  double probe = 8 * skin_at(point);
  bool at_a = distance_between(point, a) < probe;
  if (!at_a && distance_between(point, b) >= probe) return false;
  Point inward = normalized(at_a ? from_to(a, b) : from_to(b, a)), side = quarter_turn(inward);
  Point beside = step(point, inward, 2 * probe);
  double facing = along(side, direction);
  return (facing > 0 || st_holder(walls, step(beside, side, probe)) != NO_SLOT) &&
         (facing < 0 || st_holder(walls, step(beside, side, -probe)) != NO_SLOT) &&
         st_holder(walls, from) == NO_SLOT;
}

/* A hidden side only loses ties, so that no ray gets through where all that it meets is hidden. */
INLINE Touch first_in_way(Walls walls, Point from, Point direction, double reach, double radius,
                          bool seamless) {
  Touch best = {.distance = reach * (1 + 1e-12)};
  double distance_to_best = 0; /* without its handicap */
  Descent descent;
  begin(&descent, walls, from);
  Ray ray = ray_of(&descent, direction, reach, radius);
  for (const Piece *piece; (piece = next_along(&descent, &ray, best.distance));) {
    double distance =
        piece->edge == INSIDE_PIECE ? (double)INFINITY : distance_to_piece(piece, from, direction, radius);
    double handicap =
        seamless && distance <= best.distance && is_hidden(walls, piece, from, direction, distance)
            ? skin_at(exact(piece->a)) + skin_at(exact(piece->b))
            : 0;
    if (distance <= reach * (1 + 1e-12) && beats(piece, distance + handicap, &best))
      best.hit = true, best.piece = *piece, best.distance = distance + handicap, distance_to_best = distance;
  }

  if (has_tiles(walls.world)) st_sweep_tiles(walls, from, direction, radius, &best);
  if (best.hit && !(best.piece.obstacle & TILE_PIECE)) best.distance = distance_to_best;
  return best;
}

Touch st_blocker(Walls walls, Point from, Point direction, double reach, double radius) {
  return first_in_way(walls, from, direction, reach, radius, false);
}

bool st_is_in_way(Walls walls, Point from, Point direction, double reach, double radius) {
  reach *= 1 + 1e-12;
  if (has_tiles(walls.world) && st_tiles_in_way(walls, from, direction, reach, radius)) return true;
  if (!walls.world->tree->height) return false;
  Descent descent;
  begin(&descent, walls, from);
  Ray ray = ray_of(&descent, direction, reach, radius);
  for (const Piece *piece; (piece = next_along(&descent, &ray, reach));)
    if (piece->edge != INSIDE_PIECE && distance_to_piece(piece, from, direction, radius) < reach) return true;
  return false;
}

Touch st_sweep(Walls walls, Point from, Point direction, double reach, double radius) {
  Touch best = first_in_way(walls, from, direction, reach, radius, radius == 0);
  if (!best.hit || best.piece.obstacle & TILE_PIECE) return best;
  bool on_line = radius + (double)best.piece.radius == 0;
  best.normal = on_line ? normalized(quarter_turn(from_to(exact(best.piece.a), exact(best.piece.b))))
                        : normal_at(&best.piece, step(from, direction, best.distance));
  if (along(best.normal, best.normal) == 0) best.normal = direction;
  if (on_line && along(best.normal, direction) > 0) best.normal = from_to(best.normal, (Point){0, 0});
  return best;
}

/* By the number of edges between the point and the right side of the polygon's box. */
static bool is_inside(Walls walls, const Piece *area, Point point) {
  const Outline *outline = outline_at(walls.world, STEER_OBSTACLE, area->obstacle);
  bool inside = false;
  if (outline->count <= FEW_EDGES) return st_outline_holds(outline, point);
  Descent descent;
  double reach = most((double)area->b.x - point.x, 0);
  begin(&descent, walls, point);
  Ray ray = ray_of(&descent, (Point){1, 0}, reach, 0);
  for (const Piece *piece; (piece = next_along(&descent, &ray, reach));)
    inside ^= piece->obstacle == area->obstacle && piece->edge != INSIDE_PIECE &&
              passes_right_of(exact(piece->a), exact(piece->b), point);
  return inside;
}

bool st_piece_holds(Walls walls, const Piece *piece, Point point) {
  Point offset = from_to(exact(piece->a), point);
  return piece->edge == INSIDE_PIECE ? is_inside(walls, piece, point)
                                     : along(offset, offset) < (double)piece->radius * (double)piece->radius;
}

uint32_t st_shape_holder(Walls walls, Point point) {
  uint32_t holder = NO_SLOT;
  Descent descent;
  begin(&descent, walls, point);
  for (const Piece *piece; (piece = next_near(&descent, 0));)
    if (st_piece_holds(walls, piece, point) && piece->obstacle < holder) holder = piece->obstacle;
  return holder;
}

uint32_t st_holder(Walls walls, Point point) {
  uint32_t holder = st_shape_holder(walls, point);
  return holder == NO_SLOT && has_tiles(walls.world) ? st_tile_holder(walls, point) : holder;
}

Box st_obstacle_bounds(Walls walls) {
  const steer_world *world = walls.world;
  Box shapes =
      walls.ignores & MOVING && world->tree->moving_count ? st_still_bounds(world) : world->tree->bounds;
  return has_tiles(world) ? joined(shapes, map_index_of(world)->bounds) : shapes;
}

/* With the INSIDE_PIECE pieces, or without. */
static void each_piece(Walls walls, Box box, bool insides, bool (*take)(void *context, const Piece *piece),
                       void *context) {
  Descent descent;
  begin(&descent, walls, exact(box.low));
  for (const Piece *piece; (piece = next_in(&descent, box));)
    if ((insides || piece->edge != INSIDE_PIECE) && !take(context, piece)) return;
}

void st_each_piece(Walls walls, Box box, bool (*take)(void *context, const Piece *piece), void *context) {
  each_piece(walls, box, false, take, context);
}

void st_each_piece_and_inside(Walls walls, Box box, bool (*take)(void *context, const Piece *piece),
                              void *context) {
  each_piece(walls, box, true, take, context);
}

static bool gather_piece(void *context, const Piece *piece) {
  FewPieces *few = context;
  uint32_t i = few->count++;
  if (i == FEW_PIECES) return false;
  steer_vec middle = scaled(plus(piece->a, piece->b), 0.5f);
  few->pieces[i] = *piece, few->xs[i] = middle.x, few->ys[i] = middle.y;
  few->reaches[i] =
      (length(minus(piece->b, middle)) + piece->radius) * 1.001f + 8 * (float)skin_at(exact(middle));
  return true;
}

void st_gather_pieces(Walls walls, Box box, FewPieces *few) {
  few->count = 0;
  each_piece(walls, box, false, gather_piece, few);
}

bool st_is_any_in_way(Walls walls, const FewPieces *few, Point from, Point direction, double reach,
                      double radius) {
  if (few->count > FEW_PIECES) return st_is_in_way(walls, from, direction, reach, radius);
  const steer_vec middle = inexact(step(from, direction, reach / 2)), way = inexact(direction);
  const float aside = (float)(radius + reach * 1e-5) * 1.001f + 8 * (float)skin_at(from),
              ahead = aside + (float)reach / 2;
  uint32_t is_near[FEW_PIECES];
  for (uint32_t i = 0; i < few->count; i++) {
    steer_vec offset = {few->xs[i] - middle.x, few->ys[i] - middle.y};
    is_near[i] = (uint32_t)(magnitude(cross(way, offset)) <= aside + few->reaches[i]) &
                 (uint32_t)(magnitude(dot(way, offset)) <= ahead + few->reaches[i]);
  }
  reach *= 1 + 1e-12;
  for (uint32_t i = 0; i < few->count; i++)
    if (is_near[i] && distance_to_piece(&few->pieces[i], from, direction, radius) < reach) return true;
  return has_tiles(walls.world) && st_tiles_in_way(walls, from, direction, reach, radius);
}

static bool note_any(void *context, const Piece *piece) {
  (void)piece;
  *(bool *)context = true;
  return false;
}

bool st_has_piece(Walls walls, Box box) {
  bool found = false;
  each_piece(walls, box, false, note_any, &found);
  return found;
}

typedef struct Shown {
  const steer_world *world;
  steer_obstacle *list;
  uint32_t count;
} Shown;

/* One piece of each obstacle has the bounds of the whole. */
static bool list_obstacle(void *context, const Piece *piece) {
  Shown *shown = context;
  if (piece->edge == (outline_at(shown->world, STEER_OBSTACLE, piece->obstacle)->loop ? INSIDE_PIECE : 0))
    shown->list[shown->count++].id = pool_id(&shown->world->pools[STEER_OBSTACLE], piece->obstacle);
  return true;
}

static bool has_lower_slot(const void *a, const void *b) {
  return STEER_ID_INDEX(((const steer_obstacle *)a)->id) < STEER_ID_INDEX(((const steer_obstacle *)b)->id);
}

steer_status steer_world_obstacles_in(steer_world *world, steer_vec low, steer_vec high,
                                      const steer_obstacle **found, uint32_t *count) {
  TRY(check_vec(world, "low", low));
  TRY(check_vec(world, "high", high));
  TRY(st_obstacles_prepare(world));
  TRY(st_reserve(world, &world->scratch[SCRATCH_FOUND],
                 world->pools[STEER_OBSTACLE].alive * sizeof(steer_obstacle)));
  Shown shown = {world, world->scratch[SCRATCH_FOUND].data, 0};
  each_piece((Walls){world, 0}, (Box){low, high}, true, list_obstacle, &shown);
  each_piece((Walls){world, WALLS}, (Box){low, high}, true, list_obstacle, &shown);
  shell_sort(shown.list, shown.count, sizeof *shown.list, has_lower_slot);
  *found = shown.list, *count = shown.count;
  return STEER_OK;
}
