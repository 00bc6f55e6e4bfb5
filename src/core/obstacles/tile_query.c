/* Questions to the tiles, worked out in tiles. Only a side with floor before it is a wall, and only where two
 * of those meet is a corner, so a run of tiles has no seams. */
#include "tiles.h"

enum { SIDES = 4, QUICK_LOOK = 8, LONGEST_WALL = 256 };
#define HAIR 1e-9 /* tiles */
/* Where tiles are only ruled out, a way is taken to be larger by so many, and by that share of its size. */
#define ROUNDING 1e-6
#define CLIPPING 0.01 /* tiles that it is wider by, where it is cut to a map */

/* Each side's normal. The next side, and the corner between the two, lie a quarter turn on. */
static const int outward[SIDES + 1][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 0}};

typedef struct Tile {
  const TileMap *map;
  TagSet ignores;
  int64_t column, row;
} Tile;

INLINE bool is_exposed(Tile tile, int side) {
  return !is_solid(tile.map, tile.ignores, tile.column + outward[side][0], tile.row + outward[side][1]);
}
INLINE Point normal_of(int side) { return (Point){outward[side][0], outward[side][1]}; }
INLINE Point center_of(Tile tile) { return (Point){(double)tile.column + 0.5, (double)tile.row + 0.5}; }
INLINE Point corner_after(Tile tile, int side) {
  return step(step(center_of(tile), normal_of(side), 0.5), normal_of(side + 1), 0.5);
}

static Piece side_of(const steer_world *world, Tile tile, int side) {
  Point a = corner_after(tile, (side + SIDES - 1) % SIDES), b = corner_after(tile, side);
  return (Piece){inexact(from_tiles(tile.map, a.x, a.y)),
                 inexact(from_tiles(tile.map, b.x, b.y)),
                 0,
                 TILE_PIECE | (uint32_t)(tile.map - tile_map_at(world, 0)),
                 (uint32_t)((tile.row * tile.map->columns + tile.column) * SIDES + side),
                 0};
}

/* The best so far, in tiles. */
typedef struct Nearest {
  double distance;
  Tile tile;
  int side; /* -1: none */
  Point normal;
} Nearest;

static void keep_nearest(Walls walls, const Nearest *nearest, Touch *best) {
  if (nearest->side < 0 || nearest->distance * (double)nearest->tile.map->cell >= best->distance) return;
  *best = (Touch){true, side_of(walls.world, nearest->tile, nearest->side),
                  nearest->distance * (double)nearest->tile.map->cell, nearest->normal};
}

static void measure_to(Tile tile, Point point, Nearest *nearest) {
  for (int side = 0; side < SIDES; side++) {
    if (!is_exposed(tile, side)) continue;
    Point away = from_to(
        nearest_on_segment(corner_after(tile, (side + SIDES - 1) % SIDES), corner_after(tile, side), point),
        point);
    if (along(away, away) >= nearest->distance * nearest->distance) continue;
    *nearest = (Nearest){norm(away), tile, side, along(away, away) > 0 ? normalized(away) : normal_of(side)};
  }
}

void st_nearest_tile(Walls walls, Point point, Touch *best) {
  EACH_MAP_NEAR (map, walls.world, point, point, best->distance) {
    Point at = in_tiles(map, point);
    Nearest nearest = {.distance = least(best->distance / (double)map->cell, 1e17), .side = -1};
    for (double reach = 0; reach < nearest.distance;) {
      reach = least(2 * reach + 2, nearest.distance);
      TileRange range =
          tiles_within(map, (Point){at.x - reach, at.y - reach}, (Point){at.x + reach, at.y + reach});
      for (int64_t row = range.top; row <= range.bottom; row++)
        for (int64_t column = range.left; column <= range.right; column++)
          if (is_solid(map, walls.ignores, column, row))
            measure_to((Tile){map, walls.ignores, column, row}, at, &nearest);
      if (range.right - range.left + 1 == map->columns && range.bottom - range.top + 1 == map->rows) break;
    }
    keep_nearest(walls, &nearest, best);
  }
}

/* A disc on its way, in tiles. */
typedef struct Sweep {
  Point from, direction;
  double radius;
} Sweep;

/* These two return whether they have replaced *nearest. Most miss, so the tiles beside are looked up last. */
INLINE bool sweep_at_side(Tile tile, int side, const Sweep *sweep, Nearest *nearest) {
  const Point offset = from_to(center_of(tile), sweep->from), normal = normal_of(side);
  const double closing = -along(sweep->direction, normal), height = along(offset, normal) - 0.5;
  if (closing <= GRAZING || height <= -HAIR) return false;
  const double distance = most(height - sweep->radius, 0) / closing;
  if (distance >= nearest->distance ||
      fabs(across(normal, step(offset, sweep->direction, distance))) > 0.5 + HAIR || !is_exposed(tile, side))
    return false;
  *nearest = (Nearest){distance, tile, side, normal};
  return true;
}

INLINE bool sweep_at_corner(Tile tile, int side, const Sweep *sweep, Nearest *nearest) {
  const Point direction = sweep->direction, corner = from_to(sweep->from, corner_after(tile, side));
  if (fabs(across(direction, corner)) > sweep->radius * (1 + HAIR)) return false;
  const double distance = distance_to_disc(corner, direction, sweep->radius);
  if (distance >= nearest->distance || sweep->radius == 0 ||
      along(corner, direction) <= GRAZING * sweep->radius || !is_exposed(tile, side) ||
      !is_exposed(tile, side + 1))
    return false;
  const bool is_first = along(direction, normal_of(side)) <= along(direction, normal_of(side + 1));
  *nearest = (Nearest){distance, tile, is_first ? side : (side + 1) % SIDES,
                       normalized(from_to(corner, times(direction, distance)))};
  return true;
}

/* Written out, so that each side is a constant. Of two that are met at once, the first wins. */
static void sweep_at(Tile tile, const Sweep *sweep, Nearest *nearest) {
  sweep_at_side(tile, 0, sweep, nearest), sweep_at_corner(tile, 0, sweep, nearest);
  sweep_at_side(tile, 1, sweep, nearest), sweep_at_corner(tile, 1, sweep, nearest);
  sweep_at_side(tile, 2, sweep, nearest), sweep_at_corner(tile, 2, sweep, nearest);
  sweep_at_side(tile, 3, sweep, nearest), sweep_at_corner(tile, 3, sweep, nearest);
}

/* Whether it meets the tile at all. */
INLINE bool stops(Tile tile, const Sweep *sweep, Nearest *nearest) {
  return sweep_at_side(tile, 0, sweep, nearest) || sweep_at_side(tile, 1, sweep, nearest) ||
         sweep_at_side(tile, 2, sweep, nearest) || sweep_at_side(tile, 3, sweep, nearest) ||
         sweep_at_corner(tile, 0, sweep, nearest) || sweep_at_corner(tile, 1, sweep, nearest) ||
         sweep_at_corner(tile, 2, sweep, nearest) || sweep_at_corner(tile, 3, sweep, nearest);
}

/* A part of a row or column whose tiles have the bits from `line` on. `end` is not below `first`. */
typedef struct TileRun {
  const uint8_t *bits;
  int64_t line, first, end;
} TileRun;

/* The place of the lowest or the highest bit. There must be one. */
INLINE int64_t outermost_bit(uint64_t bits, bool highest) {
#ifdef HAS_GNU_C
  return highest ? 63 - __builtin_clzll(bits) : __builtin_ctzll(bits);
#else
  int64_t place = highest ? 63 : 0;
  while (!(bits >> place & 1U)) place += highest ? -1 : 1;
  return place;
#endif
}

/* Gives its first solid tile, or its last, and cuts it off there. False if it has none. */
INLINE bool take_solid(TileRun *run, bool last, int64_t *place) {
  for (;;) {
    const bool is_short = run->end - run->first <= TILES_IN_RUN;
    const int64_t count = is_short ? run->end - run->first : TILES_IN_RUN,
                  from = last ? run->end - count : run->first;
    const uint64_t solid = run_of_tiles(run->bits, (size_t)(run->line + from), count);
    if (!solid && is_short) return false;
    *place = solid ? from + outermost_bit(solid, last) : last ? from : from + count - 1;
    if (last)
      run->end = *place;
    else
      run->first = *place + 1;
    if (solid) return true;
  }
}

/* A part of a way, by the lengths from its start. */
typedef struct Stretch {
  double begin, end;
} Stretch;

/* The tiles in the box round a stretch. */
INLINE TileRange tiles_along(const TileMap *map, Point from, Point direction, Stretch over, double pad) {
  const Point a = step(from, direction, over.begin),
              b = step(from, direction, least(over.end, (double)FAR) * (1 + ROUNDING));
  return tiles_within(map, (Point){least(a.x, b.x) - pad, least(a.y, b.y) - pad},
                      (Point){most(a.x, b.x) + pad, most(a.y, b.y) + pad});
}

INLINE TileRange transposed_if(bool upright, TileRange range) {
  return upright ? (TileRange){range.top, range.left, range.bottom, range.right} : range;
}

/* Row by row, in the order in which the way comes to them; `upright` swaps rows and columns, and x and y.
 * With `any` it stops at the first hit that it finds. Both are constants. */
INLINE void sweep_rows(const TileMap *map, TagSet ignores, const Sweep *sweep, Stretch over, bool upright,
                       bool any, Nearest *nearest) {
  const Point from = sweep->from, direction = sweep->direction;
  const Point start = upright ? (Point){from.y, from.x} : from,
              way = upright ? (Point){direction.y, direction.x} : direction;
  const double pad = sweep->radius * (1 + ROUNDING) + ROUNDING + HAIR * (fabs(start.x) + fabs(start.y));
  TileRange range = transposed_if(upright, tiles_along(map, from, direction, over, pad));
  if (range.left > range.right) return;
  const uint8_t *bits = solid_bits(map, upright);
  const int64_t stride = way.y < 0 ? -1 : 1, width = upright ? map->rows : map->columns;
  const double per_row = 1 / most(fabs(way.y), 1e-18), slope = way.x * per_row * (double)stride,
               half = (pad + 0.5 * fabs(way.x)) * per_row, left = (double)range.left,
               right = (double)range.right + 1;
  for (int64_t row = way.y < 0 ? range.bottom : range.top; row >= range.top && row <= range.bottom;
       row += stride) {
    const double middle = start.x + ((double)row + 0.5 - start.y) * slope;
    TileRun run = {bits, row * width, (int64_t)within(middle - half, left, right),
                   (int64_t)within(middle + half + 1, left, right)};
    /* What it comes to first is likeliest to stop it. But a tie for the nearest goes to the lower. */
    for (int64_t column; take_solid(&run, any && way.x < 0, &column);) {
      const Tile tile = {map, ignores, upright ? row : column, upright ? column : row};
      if (!is_solid(map, ignores, tile.column, tile.row)) continue;
      if (any && stops(tile, sweep, nearest)) return;
      if (any) continue;
      sweep_at(tile, sweep, nearest);
      over.end = least(over.end, nearest->distance);
      range = transposed_if(upright, tiles_along(map, from, direction, over, pad));
    }
  }
}

/* Narrows a stretch to where the way lies from 0 to `size` along one axis, or within `pad` of that. */
INLINE Stretch clipped(Stretch stretch, double start, double way, double size, double pad) {
  double per_tile = 1 / most(fabs(way), 1e-18),
         middle = (way < 0 ? start - size / 2 : size / 2 - start) * per_tile,
         half = (size / 2 + pad) * per_tile;
  return (Stretch){most(stretch.begin, middle - half), least(stretch.end, middle + half)};
}

INLINE void sweep_map(Walls walls, const TileMap *map, Point from, Point direction, double radius, bool any,
                      Nearest *nearest) {
  double scale = 1 / (double)map->cell;
  from = in_tiles(map, from), radius *= scale;
  nearest->distance *= scale, nearest->side = -1;
  Stretch over = {0, nearest->distance};
  /* Among many maps, a way misses most of those that are found for it, and crosses a corner of the others. */
  if (walls.world->pools[STEER_TILES].alive > FEW_MAPS) {
    over = clipped(over, from.x, direction.x, map->columns, radius + CLIPPING);
    over = clipped(over, from.y, direction.y, map->rows, radius + CLIPPING);
    if (over.begin > over.end) return;
  }
  const Sweep sweep = {from, direction, radius};
  /* Lines that lie along the way are few, and are read many tiles at a time. Those across it come in the
   * order of their distance, which the nearest hit needs. */
  if ((fabs(direction.y) > fabs(direction.x)) == any)
    sweep_rows(map, walls.ignores, &sweep, over, true, any, nearest);
  else
    sweep_rows(map, walls.ignores, &sweep, over, false, any, nearest);
}

void st_sweep_tiles(Walls walls, Point from, Point direction, double radius, Touch *best) {
  if (along(direction, direction) == 0) return;
  EACH_MAP_NEAR (map, walls.world, from, step(from, direction, best->distance), radius) {
    Nearest nearest = {.distance = best->distance};
    sweep_map(walls, map, from, direction, radius, false, &nearest);
    keep_nearest(walls, &nearest, best);
  }
}

bool st_tiles_in_way(Walls walls, Point from, Point direction, double reach, double radius) {
  if (along(direction, direction) == 0) return false;
  EACH_MAP_NEAR (map, walls.world, from, step(from, direction, reach), radius) {
    Nearest nearest;
    nearest.distance = reach;
    sweep_map(walls, map, from, direction, radius, true, &nearest);
    if (nearest.side >= 0) return true;
  }
  return false;
}

uint32_t st_tile_holder(Walls walls, Point point) {
  EACH_MAP_AT (map, walls.world, point) {
    Point at = in_tiles(map, point);
    if (is_solid(map, walls.ignores, whole_below(at.x), whole_below(at.y)))
      return TILE_PIECE | (uint32_t)(map - tile_map_at(walls.world, 0));
  }
  return NO_SLOT;
}

bool st_may_touch_tiles(Walls walls, Point point, double reach) {
  reach = reach * 1.001 + 3 * skin_at(point);
  EACH_MAP_NEAR (map, walls.world, point, point, reach) {
    Point at = in_tiles(map, point);
    double pad = reach / (double)map->cell;
    TileRange range = tiles_within(map, (Point){at.x - pad, at.y - pad}, (Point){at.x + pad, at.y + pad});
    if (range.right - range.left > QUICK_LOOK && range.bottom - range.top > QUICK_LOOK) return true;
    for (int64_t row = range.top, column; row <= range.bottom; row++)
      if (take_solid(&(TileRun){solid_bits(map, false), row * map->columns, range.left, range.right + 1},
                     false, &column))
        return true;
  }
  return false;
}

static Tile end_of_wall(Tile tile, int side, int toward) {
  for (int i = 0; i < LONGEST_WALL && !is_exposed(tile, toward); i++) {
    Tile next = {tile.map, tile.ignores, tile.column + outward[toward][0], tile.row + outward[toward][1]};
    if (!is_exposed(next, side)) break;
    tile = next;
  }
  return tile;
}

Piece st_whole_wall(Walls walls, Piece piece) {
  if (!(piece.obstacle & TILE_PIECE)) return piece;
  const TileMap *map = tile_map_at(walls.world, piece.obstacle ^ TILE_PIECE);
  int side = (int)(piece.edge % SIDES);
  Tile tile = {map, walls.ignores, piece.edge / SIDES % map->columns, piece.edge / SIDES / map->columns};
  Piece whole = side_of(walls.world, end_of_wall(tile, side, (side + SIDES - 1) % SIDES), side);
  whole.b = side_of(walls.world, end_of_wall(tile, side, side + 1), side).b;
  return whole;
}
