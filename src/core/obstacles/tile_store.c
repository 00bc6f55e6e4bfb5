/* A map holds its tiles twice: whole, for questions, and as indices of a few bits each, for snapshots. An
 * edit keeps both up to date, so a save only copies, and a restore only compares. */
#include "tiles.h"

enum { WORD_BITS = 32, COMPARED = 64 /* words at a time */ };

static uint32_t *packed_of(const TileMap *map) { return map->packed.data; }
static uint32_t *uses_of(const TileMap *map) { return map->uses.data; }
static size_t tiles_on(const TileMap *map) { return (size_t)map->columns * map->rows; }

static uint32_t bits_for(uint32_t kinds) {
  uint32_t bits = 1;
  while (kinds > 1U << bits) bits *= 2;
  return bits;
}

static uint32_t words_for(const TileMap *map, uint32_t kinds) {
  return (uint32_t)((tiles_on(map) * bits_for(kinds) + WORD_BITS - 1) / WORD_BITS);
}

INLINE uint32_t packed_kind(const TileMap *map, uint32_t bits, size_t index) {
  return packed_of(map)[index * bits / WORD_BITS] >> index * bits % WORD_BITS & ((1U << bits) - 1);
}

static uint16_t tile_of(const TileMap *map, uint32_t kind) {
  return (uint16_t)(kind | (kind_of_tile(map, (uint16_t)kind)->solid ? SOLID_TILE : 0));
}

void st_sum_up_kinds(TileMap *map) {
  map->terrain = PLAIN_TERRAIN, map->tags = 0;
  for (uint32_t i = 0; i < map->kind_count; i++) {
    const TileKind *kind = kind_of_tile(map, (uint16_t)i);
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

steer_status st_pack_tiles(steer_world *world, TileMap *map) {
  const uint32_t bits = bits_for(map->kind_count);
  map->packed_count = words_for(map, map->kind_count);
  TRY(st_reserve(world, &map->packed, map->packed_count * sizeof(uint32_t)));
  TRY(clear_uses(world, map, map->kind_count));
  for (size_t place = 0, index = 0, end = tiles_on(map); index < end; place++) {
    uint32_t word = 0;
    for (uint32_t shift = 0; shift < WORD_BITS && index < end; shift += bits, index++) {
      uint32_t kind = *tile_at(map, index) % SOLID_TILE;
      word |= kind << shift;
      uses_of(map)[kind]++;
    }
    packed_of(map)[place] = word;
  }
  return STEER_OK;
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
  uint32_t bits = bits_for(map->kind_count - 1), *packed = packed_of(map);
  uses_of(map)[map->kind_count - 1] = 0;
  if (bits_for(map->kind_count) == bits) return;
  map->packed_count = words_for(map, map->kind_count);
  for (uint32_t i = map->packed_count; i--;)
    packed[i] = spread(packed[i / 2] >> i % 2 * 16 & UINT16_MAX, bits);
}

bool st_set_tile(TileMap *map, size_t index, uint16_t tile) {
  uint32_t was = *tile_at(map, index) % SOLID_TILE, kind = tile % SOLID_TILE,
           bits = bits_for(map->kind_count);
  *tile_at(map, index) = tile;
  packed_of(map)[index * bits / WORD_BITS] ^= (was ^ kind) << index * bits % WORD_BITS;
  bool is_first = !uses_of(map)[kind]++;
  return !--uses_of(map)[was] || is_first;
}

bool st_is_edit_of(const TileMap *map, const TileMap *other) {
  uint32_t kinds = map->kind_count < other->kind_count ? map->kind_count : other->kind_count;
  return map->origin.x == other->origin.x && map->origin.y == other->origin.y && map->cell == other->cell &&
         map->columns == other->columns && map->rows == other->rows &&
         bits_for(map->kind_count) == bits_for(other->kind_count) &&
         memcmp(map->kinds.data, other->kinds.data, kinds * sizeof(TileKind)) == 0;
}

/* The first tile from `index` on in which two maps differ, or the end. One that is not packed yet is as the
 * other. */
static size_t next_difference(const TileMap *map, const TileMap *other, size_t index) {
  const uint32_t bits = bits_for(map->kind_count), *words = packed_of(map), *others = packed_of(other);
  while (words && index < tiles_on(map)) {
    size_t word = index * bits / WORD_BITS;
    if (word % COMPARED == 0 && word + COMPARED <= map->packed_count &&
        memcmp(words + word, others + word, COMPARED * sizeof *words) == 0)
      index = (word + COMPARED) * WORD_BITS / bits;
    else if (words[word] == others[word])
      index = (word + 1) * WORD_BITS / bits;
    else if (packed_kind(map, bits, index) == packed_kind(other, bits, index))
      index++;
    else
      return index;
  }
  return tiles_on(map);
}

static steer_status count_difference(steer_world *world, TileMap *map, const TileMap *current, bool *sound) {
  const uint32_t bits = bits_for(map->kind_count),
                 kinds = map->kind_count > current->kind_count ? map->kind_count : current->kind_count;
  TRY(clear_uses(world, map, kinds));
  memcpy(map->uses.data, current->uses.data, current->kind_count * sizeof(uint32_t));
  for (size_t i = 0; *sound && (i = next_difference(map, current, i)) < tiles_on(map); i++)
    if ((*sound = packed_kind(map, bits, i) < kinds))
      uses_of(map)[packed_kind(map, bits, i)]++, uses_of(map)[packed_kind(current, bits, i)]--;
  for (uint32_t kind = map->kind_count; kind < kinds; kind++) *sound &= !uses_of(map)[kind];
  return STEER_OK;
}

static steer_status unpack(steer_world *world, TileMap *map, bool *sound) {
  const uint32_t bits = bits_for(map->kind_count);
  TRY(st_reserve(world, &map->tiles, (tiles_on(map) + 1) * sizeof(uint16_t)));
  TRY(clear_uses(world, map, map->kind_count));
  for (size_t i = 0; i < tiles_on(map) && (*sound = packed_kind(map, bits, i) < map->kind_count); i++) {
    *tile_at(map, i) = tile_of(map, packed_kind(map, bits, i));
    uses_of(map)[packed_kind(map, bits, i)]++;
  }
  return STEER_OK;
}

/* Snapshots up to format 2 hold the tiles whole. */
static steer_status load_whole(steer_world *world, TileMap *map, bool *sound) {
  *sound = map->old_pair_count == (tiles_on(map) + 1) / 2;
  for (size_t i = 0; *sound && i < tiles_on(map); i++)
    *sound = *tile_at(map, i) % SOLID_TILE < map->kind_count &&
             *tile_at(map, i) == tile_of(map, *tile_at(map, i) % SOLID_TILE);
  map->old_pair_count = 0;
  return *sound ? st_pack_tiles(world, map) : STEER_OK;
}

steer_status st_load_tiles(steer_world *world, TileMap *map, const TileMap *current, bool *sound) {
  if (map->old_pair_count)
    TRY(load_whole(world, map, sound));
  else if ((*sound = map->packed_count == words_for(map, map->kind_count)))
    TRY(current && st_is_edit_of(map, current) ? count_difference(world, map, current, sound)
                                               : unpack(world, map, sound));
  if (*sound) st_sum_up_kinds(map);
  return STEER_OK;
}

void st_take_tiles(steer_world *world, TileMap *map, TileMap *old) {
  map->tiles = old->tiles, old->tiles = (Buffer){0};
  for (size_t i = 0; (i = next_difference(map, old, i)) < tiles_on(map); i++) {
    *tile_at(map, i) = tile_of(map, packed_kind(map, bits_for(map->kind_count), i));
    st_note_edit(world, (Edit){box_of_tiles(map, (steer_tile_area){(uint32_t)(i % map->columns),
                                                                   (uint32_t)(i / map->columns), 1, 1}),
                               0});
  }
  if (!map->packed.data) map->packed = old->packed, old->packed = (Buffer){0};
}
