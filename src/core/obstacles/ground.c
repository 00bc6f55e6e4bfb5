/* The ground at a point and along a way, from tiles and areas together. */
#include "ground.h"

static float limited(double factor) {
  return (float)within(factor, (double)(1 / STEER_MAX_TILE_FACTOR), (double)STEER_MAX_TILE_FACTOR);
}

steer_status st_check_ground(steer_world *world, steer_ground *ground) {
  if (ground->speed == 0) ground->speed = 1;
  TRY(check_factor(world, "speed", ground->speed));
  if (ground->cost == 0) ground->cost = limited((double)(1 / ground->speed));
  return check_factor(world, "cost", ground->cost);
}

float st_least_cost(Walls walls) {
  const Terrain terrain = terrain_of(walls);
  const Costs *costs = costs_of(walls);
  double cost = (double)terrain.least_cost;
  for (uint32_t tags = costs ? costs->tags & terrain.tags : 0; tags; tags &= tags - 1)
    cost *= least((double)costs->factors[lowest_bit(tags)], 1);
  return limited(cost);
}

static const TileKind *kind_under(const TileMap *map, TagSet ignores, Point point) {
  const Point at = in_tiles(map, point);
  return kind_at(map, ignores, whole_below(at.x), whole_below(at.y));
}

float st_speed_at(Walls walls, Point point) {
  float speed = has_areas(walls.world) && walls.world->tree->all_areas.changes_speed
                    ? limited(st_area_factors(walls, point).speed)
                    : 1;
  EACH_MAP_AT (map, walls.world, point) {
    const TileKind *kind = map->terrain.changes_speed ? kind_under(map, walls.ignores, point) : NULL;
    if (kind) speed = limited((double)(speed * kind->speed));
  }
  return speed;
}

static bool has_area_costs(Walls walls) {
  const Tree *tree = walls.world->tree;
  return tree->area_count &&
         changes_cost(walls.ignores & MOVING ? tree->still_areas : tree->all_areas, costs_of(walls));
}

float st_cost_at(Walls walls, Point point) {
  double cost = has_area_costs(walls) ? st_area_factors(walls, point).cost : 1;
  EACH_MAP_AT (map, walls.world, point)
    cost = least(cost * (double)cost_of_kind(kind_under(map, walls.ignores, point), costs_of(walls)), 1e30);
  return limited(cost);
}

uint32_t st_ground_tags(const steer_world *world, Point point) {
  uint32_t tags = st_shape_tags(world, point);
  EACH_MAP_AT (map, world, point) {
    const TileKind *kind = kind_under(map, 0, point);
    if (kind) tags |= kind->tags;
  }
  return tags;
}

uint32_t st_tags_underfoot(const steer_world *world, uint32_t slot) {
  return traits_of(world, slot).ride ? 0 : st_ground_tags(world, exact(mover_at(world, slot)->position));
}

static bool add_tags(void *context, const Piece *piece) {
  *(uint32_t *)context |= (uint32_t)piece->tags;
  return true;
}

uint32_t st_tags_within(Walls walls, Box box) {
  const Costs *costs = costs_of(walls);
  uint32_t tags = 0;
  st_each_piece_and_inside(walls, box, add_tags, &tags);
  if (has_area_costs(walls)) st_each_piece_and_inside(areas_of(walls), box, add_tags, &tags);
  EACH_MAP_IN (map, walls.world, box) {
    const TileRange range = tiles_in(map, box);
    for (int64_t row = range.top;
         (map->tags | (costs ? map->terrain.tags : 0)) & ~tags && row <= range.bottom; row++)
      for (int64_t column = range.left; column <= range.right; column++) {
        const TileKind *kind = kind_at(map, 0, column, row);
        tags |= kind->solid || cost_of_kind(kind, costs) != 1 ? kind->tags : 0;
      }
  }
  return tags;
}

/* A straight way, and the maps that may give it a cost. */
typedef struct Crossing {
  Point from, way;
  TagSet ignores;
  const Costs *costs;
  double shortest; /* the share of the way that a stretch must have, to count for `dearest` */
  double last,
      dearest; /* the costs of the last such stretch, and of the dearest that came after a cheaper one */
  double limit, first_over; /* a cost, and the share at which the first stretch that is dearer begins */
  uint32_t count;
  const TileMap *maps[STEER_MAX_TILE_MAPS];
} Crossing;

/* The way along one axis of a map, in tiles. Shares are of the whole way. */
typedef struct Axis {
  double start, per_tile;
  int64_t tile, stride;
  double leaves; /* the share at which it leaves that tile */
} Axis;

INLINE void enter_tile(Axis *axis, int64_t tile) {
  axis->tile = tile;
  axis->leaves =
      axis->stride ? ((double)(tile + (axis->stride > 0)) - axis->start) * axis->per_tile : (double)FAR;
}

/* Narrows the shares from *begin to *end to those on the map. */
INLINE Axis clip(double start, double way, uint32_t count, double *begin, double *end) {
  Axis axis = {start, 0, 0, (way > 1e-30) - (way < -1e-30), 0};
  if (!axis.stride) {
    if (start < 0 || start >= count) *end = -1;
    return axis;
  }
  axis.per_tile = 1 / way;
  double first = -start * axis.per_tile, last = (count - start) * axis.per_tile;
  *begin = most(*begin, least(first, last)), *end = least(*end, most(first, last));
  return axis;
}

/* What a stretch costs above its length, as a share of the way's, given the factor of the maps before
 * `first`. It is cut only where the cost changes, so that no result depends on which maps without a say were
 * in the list. */
static double surcharge(Crossing *crossing, uint32_t first, double begin, double end, double factor);

INLINE double surcharge_from(Crossing *crossing, uint32_t first, double begin, double end, double factor) {
  if (first < crossing->count) return end > begin ? surcharge(crossing, first, begin, end, factor) : 0;
  factor = within(factor, 1 / (double)STEER_MAX_TILE_FACTOR, (double)STEER_MAX_TILE_FACTOR);
  if (end - begin > crossing->shortest) {
    if (factor > crossing->last) crossing->dearest = most(crossing->dearest, factor);
    if (factor > crossing->limit) crossing->first_over = least(crossing->first_over, begin);
    crossing->last = factor;
  }
  return (end - begin) * (factor - 1);
}

static double surcharge(Crossing *crossing, uint32_t first, double begin, double end, double factor) {
  const TileMap *map = crossing->maps[first];
  Point start = in_tiles(map, crossing->from), way = times(crossing->way, 1 / (double)map->cell);
  double at = begin, off = end, sum = 0;
  Axis x = clip(start.x, way.x, map->columns, &at, &off), y = clip(start.y, way.y, map->rows, &at, &off);
  if (at >= off) return surcharge_from(crossing, first + 1, begin, end, factor);
  enter_tile(&x, (int64_t)within(start.x + way.x * at, 0, map->columns - 1));
  enter_tile(&y, (int64_t)within(start.y + way.y * at, 0, map->rows - 1));
  float run_cost = 1;
  for (uint32_t last_tile = UINT32_MAX; at < off && is_on(map, x.tile, y.tile);) {
    const uint32_t tile = kind_index_at(map, (size_t)(y.tile * map->columns + x.tile));
    float cost = tile == last_tile
                     ? run_cost
                     : cost_of_kind(kind_at(map, crossing->ignores, x.tile, y.tile), crossing->costs);
    if (cost != run_cost) {
      sum += surcharge_from(crossing, first + 1, begin, at, factor * (double)run_cost);
      begin = at, run_cost = cost;
    }
    last_tile = tile, at = within(least(x.leaves, y.leaves), at, off);
    if (x.leaves < y.leaves)
      enter_tile(&x, x.tile + x.stride);
    else
      enter_tile(&y, y.tile + y.stride);
  }
  if (run_cost != 1)
    sum += surcharge_from(crossing, first + 1, begin, at, factor * (double)run_cost), begin = at;
  return sum + surcharge_from(crossing, first + 1, begin, end, factor);
}

/* Between two borders of areas, their cost is that in the middle. */
static double surcharge_with_areas(Crossing *crossing, Walls walls, double begin, double end) {
  enum { FINEST = 1 << 12 };
  double shares[MOST_BORDERS], sum = 0;
  uint32_t count = st_area_borders(walls, step(crossing->from, crossing->way, begin),
                                   step(crossing->from, crossing->way, end), shares);
  if (count > MOST_BORDERS && (end - begin) * FINEST > 1) {
    sum = surcharge_with_areas(crossing, walls, begin, (begin + end) / 2);
    return sum + surcharge_with_areas(crossing, walls, (begin + end) / 2, end);
  }
  if (count > MOST_BORDERS) count = 0;
  for (uint32_t i = 0; i <= count; i++) {
    const double from = i ? begin + (end - begin) * shares[i - 1] : begin,
                 to = i < count ? begin + (end - begin) * shares[i] : end;
    if (to > from)
      sum +=
          surcharge_from(crossing, 0, from, to,
                         st_area_factors(walls, step(crossing->from, crossing->way, (from + to) / 2)).cost);
  }
  return sum;
}

/* Returns what the way costs. */
INLINE double cross_ground(Crossing *crossing, Walls walls, Point from, Point to) {
  crossing->from = from, crossing->way = from_to(from, to), crossing->ignores = walls.ignores;
  crossing->costs = costs_of(walls), crossing->count = 0;
  EACH_MAP_NEAR (map, walls.world, from, to, 0)
    if (changes_cost(map->terrain, crossing->costs)) crossing->maps[crossing->count++] = map;
  return norm(crossing->way) * (1 + (has_area_costs(walls) ? surcharge_with_areas(crossing, walls, 0, 1)
                                                           : surcharge_from(crossing, 0, 0, 1, 1)));
}

/* Its maps are left as they are, for they are many. */
INLINE void begin_crossing(Crossing *crossing, double shortest, double before, double limit) {
  crossing->shortest = shortest, crossing->last = before, crossing->dearest = 0;
  crossing->limit = limit, crossing->first_over = 1;
}

double st_cost_along(Walls walls, Point from, Point to) {
  Crossing crossing;
  begin_crossing(&crossing, 2, 0, 0);
  return cross_ground(&crossing, walls, from, to);
}

float st_dearest_along(Walls walls, Point from, Point to, double length, float before) {
  Crossing crossing;
  begin_crossing(&crossing, length / most(distance_between(from, to), 1e-30), (double)before, 0);
  cross_ground(&crossing, walls, from, to);
  return (float)crossing.dearest;
}

double st_share_within_cost(Walls walls, Point from, Point to, float limit) {
  Crossing crossing;
  begin_crossing(&crossing, 0, 0, (double)limit);
  cross_ground(&crossing, walls, from, to);
  return crossing.first_over;
}
