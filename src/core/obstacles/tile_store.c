/* A map holds each tile's kind in a few bits, as snapshots do, so a save only copies and a restore only
 * compares. Questions about walls read a bit for each tile, which every edit keeps up to date. */
#include "tiles.h"

enum { COMPARED = 64 /* words at a time */ };

static uint32_t *packed_of(const TileMap *map) { return map->packed.data; }
static uint32_t *uses_of(const TileMap *map) { return map->uses.data; }
static size_t tiles_on(const TileMap *map) { return (size_t)map->columns * map->rows; }

static uint32_t words_for(const TileMap *map, uint32_t kinds) {
  return (uint32_t)((tiles_on(map) * bits_for_kinds(kinds) + PACKED_BITS - 1) / PACKED_BITS);
}

static uint16_t tile_of(const TileMap *map, uint32_t kind) {
  return (uint16_t)(kind | (kind_of_tile(map, kind)->solid ? SOLID_TILE : 0));
}

void st_sum_up_kinds(TileMap *map) {
  map->terrain = PLAIN_TERRAIN, map->tags = 0;
  for (uint32_t i = 0; i < map->kind_count; i++) {
    const TileKind *kind = kind_of_tile(map, i);
    if (!uses_of(map)[i]) continue;
    map->tags |= is_plain_ground(kind) ? 0 : kind->tags;
    map->terrain.changes_speed |= kind->speed != 1;
    if (!kind->solid) add_to_terrain(&map->terrain, kind->speed, kind->cost, kind->tags);
  }
}

static steer_status clear_uses(steer_world *world, TileMap *map, uint32_t kinds) {
  TRY(st_reserve(world, &map->uses, kinds * sizeof(uint32_t)));
  memset(map->uses.data, 0, kinds * sizeof(uint32_t));
  return STEER_OK;
}

static void put_bit(uint8_t *bits, size_t index, uint32_t bit) {
  bits[index / 8] = (uint8_t)((bits[index / 8] & ~(1U << index % 8)) | bit << index % 8);
}

INLINE void mark_tile(const TileMap *map, size_t column, size_t row, uint32_t kind) {
  const uint32_t solid = kind_of_tile(map, kind)->solid;
  put_bit(solid_bits(map, false), row * map->columns + column, solid);
  put_bit(solid_bits(map, true), column * map->rows + row, solid);
}

/* Counts the packed tiles, and marks those that are solid. *sound is whether all their kinds are known. */
static steer_status survey(steer_world *world, TileMap *map, bool *sound) {
  TRY(st_reserve(world, &map->solid, 2 * solid_bytes(map)));
  TRY(clear_uses(world, map, map->kind_count));
  memset(map->solid.data, 0, map->solid.size);
  const TileMap own = *map; /* which no store of a byte can change */
  const uint32_t bits = bits_for_kinds(own.kind_count);
  *sound = false;
  for (size_t row = 0, index = 0; row < own.rows; row++)
    for (size_t column = 0; column < own.columns; column++, index++) {
      const uint32_t kind = packed_kind(&own, bits, index);
      if (kind >= own.kind_count) return STEER_OK;
      uses_of(&own)[kind]++;
      if (kind_of_tile(&own, kind)->solid) mark_tile(&own, column, row, kind);
    }
  *sound = true;
  return STEER_OK;
}

steer_status st_pack_tiles(steer_world *world, TileMap *map) {
  const uint32_t bits = bits_for_kinds(map->kind_count);
  map->packed_count = words_for(map, map->kind_count);
  TRY(st_reserve(world, &map->packed, map->packed_count * sizeof(uint32_t)));
  for (size_t place = 0, index = 0, end = tiles_on(map); index < end; place++) {
    uint32_t word = 0;
    for (uint32_t shift = 0; shift < PACKED_BITS && index < end; shift += bits, index++)
      word |= (uint32_t)(*whole_tile(map, index) % SOLID_TILE) << shift;
    packed_of(map)[place] = word;
  }
  st_release(world, &map->tiles);
  return survey(world, map, &(bool){true});
}

steer_status st_reserve_kind(steer_world *world, TileMap *map) {
  TRY(st_reserve(world, &map->uses, (map->kind_count + 1) * sizeof(uint32_t)));
  return st_reserve(world, &map->packed, words_for(map, map->kind_count + 1) * sizeof(uint32_t));
}

/* Gives each field of a half word twice the bits. */
static uint32_t spread(uint32_t half, uint32_t bits) {
  static const uint32_t masks[] = {0x00FF00FF, 0x0F0F0F0F, 0x33333333, 0x55555555};
  for (uint32_t i = 0; i < 4 && 8U >> i >= bits; i++) half = (half | half << (8U >> i)) & masks[i];
  return half;
}

void st_admit_kind(TileMap *map) {
  uint32_t bits = bits_for_kinds(map->kind_count - 1), *packed = packed_of(map);
  uses_of(map)[map->kind_count - 1] = 0;
  if (bits_for_kinds(map->kind_count) == bits) return;
  map->packed_count = words_for(map, map->kind_count);
  for (uint32_t i = map->packed_count; i--;)
    packed[i] = spread(packed[i / 2] >> i % 2 * 16 & UINT16_MAX, bits);
}

bool st_set_tile(TileMap *map, size_t column, size_t row, uint32_t kind) {
  const size_t index = row * map->columns + column;
  const uint32_t was = kind_index_at(map, index), bits = bits_for_kinds(map->kind_count);
  mark_tile(map, column, row, kind);
  packed_of(map)[index * bits / PACKED_BITS] ^= (was ^ kind) << index * bits % PACKED_BITS;
  bool is_first = !uses_of(map)[kind]++;
  return !--uses_of(map)[was] || is_first;
}

bool st_is_edit_of(const TileMap *map, const TileMap *other) {
  uint32_t kinds = map->kind_count < other->kind_count ? map->kind_count : other->kind_count;
  return map->origin.x == other->origin.x && map->origin.y == other->origin.y && map->cell == other->cell &&
         map->columns == other->columns && map->rows == other->rows &&
         bits_for_kinds(map->kind_count) == bits_for_kinds(other->kind_count) &&
         memcmp(map->kinds.data, other->kinds.data, kinds * sizeof(TileKind)) == 0;
}

/* The first tile from `index` on in which two maps differ, or the end. One that is not packed yet is as the
 * other. */
static size_t next_difference(const TileMap *map, const TileMap *other, size_t index) {
  const uint32_t bits = bits_for_kinds(map->kind_count), *words = packed_of(map), *others = packed_of(other);
  while (words && index < tiles_on(map)) {
    size_t word = index * bits / PACKED_BITS;
    if (word % COMPARED == 0 && word + COMPARED <= map->packed_count &&
        memcmp(words + word, others + word, COMPARED * sizeof *words) == 0)
      index = (word + COMPARED) * PACKED_BITS / bits;
    else if (words[word] == others[word])
      index = (word + 1) * PACKED_BITS / bits;
    else if (packed_kind(map, bits, index) == packed_kind(other, bits, index))
      index++;
    else
      return index;
  }
  return tiles_on(map);
}

static steer_status count_difference(steer_world *world, TileMap *map, const TileMap *current, bool *sound) {
  const uint32_t bits = bits_for_kinds(map->kind_count),
                 kinds = map->kind_count > current->kind_count ? map->kind_count : current->kind_count;
  TRY(clear_uses(world, map, kinds));
  memcpy(map->uses.data, current->uses.data, current->kind_count * sizeof(uint32_t));
  for (size_t i = 0; *sound && (i = next_difference(map, current, i)) < tiles_on(map); i++)
    if ((*sound = packed_kind(map, bits, i) < kinds))
      uses_of(map)[packed_kind(map, bits, i)]++, uses_of(map)[packed_kind(current, bits, i)]--;
  for (uint32_t kind = map->kind_count; kind < kinds; kind++) *sound &= !uses_of(map)[kind];
  return STEER_OK;
}

/* Snapshots up to format 2 hold the tiles whole. */
static steer_status load_whole(steer_world *world, TileMap *map, bool *sound) {
  *sound = map->old_pair_count == (tiles_on(map) + 1) / 2;
  for (size_t i = 0; *sound && i < tiles_on(map); i++)
    *sound = *whole_tile(map, i) % SOLID_TILE < map->kind_count &&
             *whole_tile(map, i) == tile_of(map, *whole_tile(map, i) % SOLID_TILE);
  map->old_pair_count = 0;
  return *sound ? st_pack_tiles(world, map) : STEER_OK;
}

steer_status st_load_tiles(steer_world *world, TileMap *map, const TileMap *current, bool *sound) {
  if (map->old_pair_count)
    TRY(load_whole(world, map, sound));
  else if ((*sound = map->packed_count == words_for(map, map->kind_count)))
    TRY(current && st_is_edit_of(map, current) ? count_difference(world, map, current, sound)
                                               : survey(world, map, sound));
  if (*sound) st_sum_up_kinds(map);
  return STEER_OK;
}

void st_take_tiles(steer_world *world, TileMap *map, TileMap *old) {
  map->solid = old->solid, old->solid = (Buffer){0};
  for (size_t i = 0; (i = next_difference(map, old, i)) < tiles_on(map); i++) {
    mark_tile(map, i % map->columns, i / map->columns, kind_index_at(map, i));
    st_note_edit(world, (Edit){box_of_tiles(map, (steer_tile_area){(uint32_t)(i % map->columns),
                                                                   (uint32_t)(i / map->columns), 1, 1}),
                               0});
  }
  if (!map->packed.data) map->packed = old->packed, old->packed = (Buffer){0};
}
