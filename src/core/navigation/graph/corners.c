/* A sector's vertices at the corners of walls.
 *
 * A disc rounds a wall's corner on an arc. The vertex is where the tangents at the arc's ends meet. Where
 * something else is in the way of those, the arc is halved, and so on: that is how a gap that barely fits is
 * found. */
#include "base/sort.h"
#include "graph.h"

enum { HALVINGS = 4, CIRCLE_WEIGHT = 8 /* corners that a circle counts for */, ARC_WORK = 20 };
#define ROUND 0.92 /* the cosine of the widest arc of a circle that one vertex stands for */

typedef struct Gatherer {
  const Navigator *nav;
  Box box;
  float margin, widest_shut;
  steer_status status;
} Gatherer;

/* Round a corner from one normal to another, which is at most a quarter turn on. */
typedef struct Arc {
  Point center, from, to;
  double thickness; /* of the obstacle: the radius of a circle */
} Arc;

static void add_vertex(Gatherer *gatherer, Vertex vertex) {
  steer_world *world = gatherer->nav->world;
  if (gatherer->status == STEER_OK)
    gatherer->status = append(world, &world->graphs->vertices, &vertex, sizeof vertex);
}

static bool has_clear_part(const Navigator *nav, Arc arc, Point middle, double radius) {
  return st_is_clear(nav, step(arc.center, middle, radius)) ||
         st_is_clear(nav, step(arc.center, normalized(step(middle, arc.from, 1)), radius)) ||
         st_is_clear(nav, step(arc.center, normalized(step(middle, arc.to, 1)), radius));
}

/* False if the arc must be halved. */
static bool cover_arc(Gatherer *gatherer, Arc arc, Point outward, int halvings) {
  const Navigator *nav = gatherer->nav;
  Walls walls = nav->walls;
  charge(nav->effort, ARC_WORK);
  double radius = arc.thickness + (double)nav->frame.radius, girth = (double)nav->frame.girth;
  Vertex vertex = {inexact(step(arc.center, outward, 1)), inexact(outward), inexact(arc.from),
                   inexact(arc.to)};
  Point place = exact(vertex.place);
  if (is_within(nav->frame.bounds, place) && st_holder(walls, place) == NO_SLOT) {
    Touch other = st_nearest_piece(walls, place, norm(outward) - radius + girth);
    /* With something else nearer than its own corner, its sides may overlap another's, and say nothing. */
    if (other.hit) vertex.before = vertex.after = zero_vec();
    if (!other.hit ||
        (other.distance >= girth &&
         (halvings == HALVINGS || (st_in_sight(walls, place, step(arc.center, arc.from, radius), girth) &&
                                   st_in_sight(walls, place, step(arc.center, arc.to, radius), girth))))) {
      add_vertex(gatherer, vertex);
      return true;
    }
  }
  return halvings == HALVINGS || !has_clear_part(nav, arc, normalized(outward), radius);
}

static void add_arc(Gatherer *gatherer, Arc arc, int halvings) {
  double own = (double)gatherer->nav->frame.radius, radius = arc.thickness + own,
         cosine = along(arc.from, arc.to);
  Point sum = step(arc.from, arc.to, 1),
        middle = along(sum, sum) > 1e-6 ? normalized(sum) : quarter_turn(arc.from);
  if (cosine > -1e-6) {
    Point outward = times(sum, radius / (1 + cosine));
    double stub = distance_between(outward, times(arc.from, radius));
    if (!is_within(widened(gatherer->box, (float)(stub * 1.01)), step(arc.center, outward, 1))) return;
    /* The vertices of a large circle must stay near the sector, where edits are looked for. */
    bool coarse = arc.thickness > 0 && ((cosine < ROUND && arc.thickness > own / 2) ||
                                        stub > most(own, (double)side_of_box(gatherer->box) / 16));
    if (!coarse) gatherer->margin = greater(gatherer->margin, (float)(2.5 * stub + 1.5 * own));
    if (!coarse && cover_arc(gatherer, arc, outward, halvings)) return;
    halvings += !coarse;
  }
  add_arc(gatherer, (Arc){arc.center, arc.from, middle, arc.thickness}, halvings);
  add_arc(gatherer, (Arc){arc.center, middle, arc.to, arc.thickness}, halvings);
}

/* The gaps that open from a corner, within its arc, and have their middle in a box. */
typedef struct Gauge {
  Arc arc;
  Box box;
  double girth, widest_shut;
} Gauge;

static void gauge_gap(Gauge *gauge, Point other_side, double thickness) {
  const Arc *arc = &gauge->arc;
  Point way = from_to(arc->center, other_side);
  double fits = (norm(way) - arc->thickness - thickness) / 2, slack = -1e-3 * norm(way);
  if (fits > gauge->widest_shut && fits < gauge->girth && across(arc->from, way) >= slack &&
      across(way, arc->to) >= slack &&
      is_within(gauge->box, step(arc->center, normalized(way), arc->thickness + fits)))
    gauge->widest_shut = fits;
}

static bool gauge_piece(void *context, const Piece *piece) {
  Gauge *gauge = context;
  gauge_gap(gauge, nearest_on_segment(exact(piece->a), exact(piece->b), gauge->arc.center),
            (double)piece->radius);
  return true;
}

static void gauge_gaps(Gatherer *gatherer, Arc arc) {
  const Navigator *nav = gatherer->nav;
  Gauge gauge = {arc, widened(gatherer->box, nav->frame.radius), (double)nav->frame.girth,
                 (double)gatherer->widest_shut};
  Box near =
      widened((Box){inexact(arc.center), inexact(arc.center)}, (float)arc.thickness + 2 * nav->frame.radius);
  near = shared_part(near, widened(gauge.box, nav->frame.radius));
  if (near.low.x > near.high.x || near.low.y > near.high.y) return;
  st_each_piece(nav->walls, near, gauge_piece, &gauge);
  EACH_MAP_IN (map, nav->world, near) {
    TileRange range = tiles_in(map, near);
    for (int64_t row = range.top; row <= range.bottom; row++)
      for (int64_t column = range.left; column <= range.right; column++)
        if (is_solid(map, nav->walls.ignores, column, row))
          gauge_gap(&gauge,
                    brought_into(box_of_tiles(map, (steer_tile_area){(uint32_t)column, (uint32_t)row, 1, 1}),
                                 arc.center),
                    0);
  }
  Box edges = st_bounds_for(nav->world, 0);
  for (int side = 0; nav->world->def.edges != STEER_OPEN && side < 2; side++) {
    Point edge = exact(side ? edges.high : edges.low);
    gauge_gap(&gauge, (Point){edge.x, arc.center.y}, 0);
    gauge_gap(&gauge, (Point){arc.center.x, edge.y}, 0);
  }
  gatherer->widest_shut = (float)gauge.widest_shut;
}

static void add_corner(Gatherer *gatherer, Arc arc) {
  gauge_gaps(gatherer, arc);
  add_arc(gatherer, arc, 0);
}

/* At the start of a piece, and at the end of a wall. Of a polygon's corners, the hollow ones give arcs inside
 * it, which are not clear. */
static bool add_piece(void *context, const Piece *piece) {
  Gatherer *gatherer = context;
  const Outline *outline = outline_at(gatherer->nav->world, STEER_OBSTACLE, piece->obstacle);
  Point a = exact(piece->a), b = exact(piece->b), way = normalized(from_to(a, b));
  double thickness = (double)piece->radius;
  Point side = along(way, way) > 0 ? quarter_turn(way) : (Point){0, 1}, other_side = times(side, -1);
  if (!outline->loop || outline->count < 3) {
    add_corner(gatherer, (Arc){a, side, other_side, thickness});
    add_corner(gatherer, (Arc){b, other_side, side, thickness});
    return true;
  }
  Point before =
      normalized(from_to(corner_of(outline, piece->edge ? piece->edge - 1 : outline->count - 1), a));
  if (across(before, way) > 0)
    add_corner(gatherer, (Arc){a, times(quarter_turn(before), -1), other_side, thickness});
  if (across(before, way) < 0) add_corner(gatherer, (Arc){a, side, quarter_turn(before), thickness});
  return true;
}

/* The points where four tiles meet, within a box. */
static TileRange lattice_within(const TileMap *map, Box box) {
  Point low = in_tiles(map, exact(box.low)), high = in_tiles(map, exact(box.high));
  return (TileRange){
      (int64_t)ceil(within(low.x, 0, map->columns + 1)), (int64_t)ceil(within(low.y, 0, map->rows + 1)),
      whole_below(within(high.x, -1, map->columns)), whole_below(within(high.y, -1, map->rows))};
}

/* A bit for each of up to TILES_IN_RUN tiles of a row that is solid. The first may lie before the map. */
static uint64_t solid_run(const TileMap *map, TagSet ignores, int64_t column, int64_t row, int64_t count) {
  const int64_t first = column < 0 ? 0 : column,
                end = column + count < map->columns ? column + count : map->columns;
  if ((uint64_t)row >= map->rows || first >= end) return 0;
  uint64_t bits = run_of_tiles(solid_bits(map, false), (size_t)(row * map->columns + first), end - first)
                  << (first - column);
  for (int64_t i = 0; ignores & map->tags && i < count; i++)
    if (bits >> i & 1U && !is_solid(map, ignores, column + i, row)) bits ^= (uint64_t)1 << i;
  return bits;
}

static void add_tile_corner(Gatherer *gatherer, const TileMap *map, int64_t column, int64_t row,
                            Point inward) {
  Point x = {-inward.x, 0}, y = {0, -inward.y};
  bool x_first = across(x, y) > 0;
  add_corner(gatherer,
             (Arc){from_tiles(map, (double)column, (double)row), x_first ? x : y, x_first ? y : x, 0});
}

/* On a map's rim, the wall may go on in the next map. */
static bool is_at_seam(Walls walls, const TileMap *map, int64_t column, int64_t row, Point inward) {
  if (column > 0 && row > 0 && column < map->columns && row < map->rows) return false;
  Point corner = from_tiles(map, (double)column, (double)row);
  for (int side = 1; side < 4; side++) {
    Point beside = {side & 1 ? -inward.x : inward.x, side & 2 ? -inward.y : inward.y};
    if (st_tile_holder(walls, step(corner, beside, skin_at(corner))) != NO_SLOT) return true;
  }
  return false;
}

/* Counts the corners of a map within a box, until past `enough`; with a gatherer it adds them. A corner is
 * where just one of four tiles is solid. */
static uint32_t visit_map(Walls walls, const TileMap *map, Box box, uint32_t enough, Gatherer *gatherer) {
  enum { RUN = 32 };
  TileRange range = lattice_within(map, box);
  uint32_t count = 0;
  for (int64_t left = range.left; left <= range.right; left += RUN) {
    int64_t points = range.right + 1 - left < RUN ? range.right + 1 - left : RUN;
    uint64_t above = solid_run(map, walls.ignores, left - 1, range.top - 1, points + 1), below;
    for (int64_t row = range.top; row <= range.bottom && count <= enough; row++, above = below) {
      below = solid_run(map, walls.ignores, left - 1, row, points + 1);
      uint64_t either = above | below, odd = above ^ below;
      for (uint32_t corners =
               (uint32_t)((odd ^ odd >> 1) & ~(either & either >> 1) & (((uint64_t)1 << points) - 1));
           corners; corners &= corners - 1) {
        uint32_t i = lowest_bit(corners);
        Point inward = {either >> i & 1U ? -1 : 1, above >> i & 3U ? -1 : 1};
        if (is_at_seam(walls, map, left + i, row, inward)) continue;
        if (gatherer) add_tile_corner(gatherer, map, left + i, row, inward);
        count++;
      }
    }
  }
  return count;
}

typedef struct Counter {
  Box box;
  uint32_t count, enough;
} Counter;

static bool count_piece(void *context, const Piece *piece) {
  Counter *counter = context;
  if (is_within(counter->box, exact(piece->a))) counter->count += piece->radius > 0 ? CIRCLE_WEIGHT : 1;
  if (is_within(counter->box, exact(piece->b))) counter->count++;
  return counter->count <= 2 * counter->enough;
}

uint32_t st_count_corners(Walls walls, Box box, uint32_t enough) {
  Counter counter = {box, 0, enough + 1}; /* in halves, as most corners are the ends of two pieces */
  st_each_piece(walls, box, count_piece, &counter);
  uint32_t count = counter.count / 2;
  EACH_MAP_IN (map, walls.world, box) count += visit_map(walls, map, box, enough, NULL);
  return count;
}

static bool comes_before(const void *a, const void *b) {
  uint32_t first[sizeof(Vertex) / sizeof(uint32_t)], second[sizeof first / sizeof *first];
  size_t i = 0;
  memcpy(first, a, sizeof first);
  memcpy(second, b, sizeof second);
  while (i + 1 < sizeof first / sizeof *first && first[i] == second[i]) i++;
  return first[i] < second[i];
}

void st_sort_vertices(Array *vertices, uint32_t first) {
  if (vertices->count > first)
    shell_sort((Vertex *)vertices->buffer.data + first, vertices->count - first, sizeof(Vertex),
               comes_before);
}

steer_status st_add_corners(const Navigator *nav, Box box, Sector *sector) {
  Array *vertices = &nav->world->graphs->vertices;
  Gatherer gatherer = {nav, box, 2.6f * nav->frame.radius, 0, STEER_OK};
  Box near = widened(box, 2.5f * nav->frame.radius);
  uint32_t first = vertices->count;
  st_each_piece(nav->walls, near, add_piece, &gatherer);
  st_sort_vertices(vertices, first);
  EACH_MAP_IN (map, nav->world, near) visit_map(nav->walls, map, near, UINT32_MAX, &gatherer);
  sector->margin = greater(sector->margin, gatherer.margin),
  sector->widest_shut = greater(sector->widest_shut, gatherer.widest_shut);
  return gatherer.status;
}
