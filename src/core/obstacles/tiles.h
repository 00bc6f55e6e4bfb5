/* Tile maps: grids of walls and of ground. Outside a map is floor. */
#ifndef STEER_TILES_H
#define STEER_TILES_H

#include "map_index.h"
#include "obstacles.h"

#include <string.h>

enum { SOLID_TILE = STEER_MAX_TILE_VALUES }; /* in a whole tile, beside the index of its kind */
enum { PACKED_BITS = 32 /* in a word of `packed` */, TILES_IN_RUN = 56 };

/* Only while a map is made, or loaded from an old snapshot. The first of a word's two tiles is its low half.
 */
static inline uint16_t *whole_tile(const TileMap *map, size_t index) {
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  index ^= 1;
#endif
  return (uint16_t *)map->tiles.data + index;
}

INLINE uint32_t bits_for_kinds(uint32_t kinds) {
  return kinds <= 2 ? 1 : kinds <= 4 ? 2 : kinds <= 16 ? 4 : kinds <= 256 ? 8 : 16;
}
INLINE uint32_t packed_kind(const TileMap *map, uint32_t bits, size_t index) {
  return ((const uint32_t *)map->packed.data)[index * bits / PACKED_BITS] >> index * bits % PACKED_BITS &
         ((1U << bits) - 1);
}
INLINE uint32_t kind_index_at(const TileMap *map, size_t index) {
  return packed_kind(map, bits_for_kinds(map->kind_count), index);
}

/* With room for a run to be read from the last tile on. */
INLINE size_t solid_bytes(const TileMap *map) {
  return (size_t)map->columns * map->rows / 8 + sizeof(uint64_t);
}
/* A bit for each tile that is solid to anyone, row after row; or `upright`, column after column. */
INLINE uint8_t *solid_bits(const TileMap *map, bool upright) {
  return (uint8_t *)map->solid.data + (upright ? solid_bytes(map) : 0);
}
/* So many of those, up to TILES_IN_RUN. */
INLINE uint64_t run_of_tiles(const uint8_t *bits, size_t first, int64_t count) {
  uint64_t word = 0;
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  for (size_t i = 0; i < sizeof word; i++) word |= (uint64_t)bits[first / 8 + i] << 8 * i;
#else
  memcpy(&word, bits + first / 8, sizeof word);
#endif
  return word >> first % 8 & (((uint64_t)1 << count) - 1);
}

static inline const TileKind *kind_of_tile(const TileMap *map, uint32_t tile) {
  return (const TileKind *)map->kinds.data + tile % SOLID_TILE;
}
/* To a route. */
static inline bool is_plain_ground(const TileKind *kind) { return !kind->solid && kind->cost == 1; }
static inline bool is_on(const TileMap *map, int64_t column, int64_t row) {
  return (uint64_t)column < map->columns && (uint64_t)row < map->rows;
}

/* NULL off the map, and for a kind that is ignored. */
static inline const TileKind *kind_at(const TileMap *map, TagSet ignores, int64_t column, int64_t row) {
  if (!is_on(map, column, row)) return NULL;
  const TileKind *kind = kind_of_tile(map, kind_index_at(map, (size_t)(row * map->columns + column)));
  return kind->tags & ignores ? NULL : kind;
}

INLINE bool is_solid(const TileMap *map, TagSet ignores, int64_t column, int64_t row) {
  return is_on(map, column, row) &&
         run_of_tiles(solid_bits(map, false), (size_t)(row * map->columns + column), 1) &&
         (!(ignores & map->tags) || kind_at(map, ignores, column, row));
}

static inline void add_to_terrain(Terrain *terrain, float speed, float cost, uint32_t tags) {
  terrain->changes_speed |= speed != 1, terrain->changes_cost |= cost != 1, terrain->raises_cost |= cost > 1;
  terrain->least_cost = cost < terrain->least_cost ? cost : terrain->least_cost, terrain->tags |= tags;
}

static inline Point in_tiles(const TileMap *map, Point point) {
  return times(from_to(exact(map->origin), point), 1 / (double)map->cell);
}
static inline Point from_tiles(const TileMap *map, double column, double row) {
  return step(exact(map->origin), (Point){column, row}, (double)map->cell);
}
/* The limits keep any coordinate in tiles well within 64 bits. */
static inline int64_t whole_below(double value) { return (int64_t)value - (value < (double)(int64_t)value); }

static inline Box box_of_tiles(const TileMap *map, steer_tile_area area) {
  return (Box){inexact(from_tiles(map, area.column, area.row)),
               inexact(from_tiles(map, (double)area.column + area.columns, (double)area.row + area.rows))};
}

static inline Box box_of_map(const TileMap *map) {
  return box_of_tiles(map, (steer_tile_area){0, 0, map->columns, map->rows});
}

/* Columns and rows, with both ends in. */
typedef struct TileRange {
  int64_t left, top, right, bottom;
} TileRange;

/* The tiles of the map that touch a box, which is given in tiles. */
static inline TileRange tiles_within(const TileMap *map, Point low, Point high) {
  return (TileRange){(int64_t)within(low.x, 0, map->columns), (int64_t)within(low.y, 0, map->rows),
                     (int64_t)within(high.x + 1, 0, map->columns) - 1,
                     (int64_t)within(high.y + 1, 0, map->rows) - 1};
}

/* The same for a box in the world. */
static inline TileRange tiles_in(const TileMap *map, Box box) {
  return tiles_within(map, in_tiles(map, exact(box.low)), in_tiles(map, exact(box.high)));
}

/* ---- tile_map.c ---- */

/* Checks all of a loaded map but its tiles. */
bool st_map_is_sound(const TileMap *map);
/* Sorts the kinds of a loaded map by value. */
steer_status st_index_kinds(steer_world *world, TileMap *map);

/* ---- tile_store.c ---- */

/* Packs and counts the whole tiles, and frees them. */
steer_status st_pack_tiles(steer_world *world, TileMap *map);
/* Before one more kind is added: room in the packing and the counts. */
steer_status st_reserve_kind(steer_world *world, TileMap *map);
/* After that. */
void st_admit_kind(TileMap *map);
/* Returns whether a kind has come into use or gone out of it. */
bool st_set_tile(TileMap *map, size_t column, size_t row, uint32_t kind);
/* Works out what the kinds in use do to the ground. */
void st_sum_up_kinds(TileMap *map);
/* Whether two maps differ at most in their tiles, and in kinds that one has added. */
bool st_is_edit_of(const TileMap *map, const TileMap *other);
/* For a loaded map: *sound is whether its tiles are. If it is an edit of `current`, which may be NULL, only
 * the difference is looked at, and it has no solid bits until st_take_tiles. */
steer_status st_load_tiles(steer_world *world, TileMap *map, const TileMap *current, bool *sound);
/* It tells the world where they differ. */
void st_take_tiles(steer_world *world, TileMap *map, TileMap *old);

/* ---- evict.c ---- */

/* Before an area is filled with a solid kind that has these tags. If it fails, no one has moved. */
steer_status st_evict(steer_world *world, const TileMap *map, steer_tile_area area, uint32_t tags);

/* ---- tile_query.c. The first two replace *best where a tile is nearer. ---- */

void st_nearest_tile(Walls walls, Point point, Touch *best);
void st_sweep_tiles(Walls walls, Point from, Point direction, double radius, Touch *best);
bool st_tiles_in_way(Walls walls, Point from, Point direction, double reach, double radius);
uint32_t st_tile_holder(Walls walls, Point point);
/* False only if no solid tile is within `reach`. */
bool st_may_touch_tiles(Walls walls, Point point, double reach);
/* From one tile's side to the straight wall that it is part of, as far as matters to one who goes round it.
 */
Piece st_whole_wall(Walls walls, Piece piece);

#endif
