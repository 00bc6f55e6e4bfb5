/* Making, changing and removing tile maps. A map has a kind for each value that it has met. */
#include "ground.h"
#include "state/tags.h"
#include "tile_text.h"

static TileKind *kinds_of(const TileMap *map) { return map->kinds.data; }
static uint16_t *order_of(const TileMap *map) { return map->order.data; }
static steer_tile value_of(const TileKind *kind) {
  return (steer_tile)((uint64_t)kind->value_high << 32 | kind->value_low);
}
static bool is_factor(float value) {
  return value >= 1 / STEER_MAX_TILE_FACTOR && value <= STEER_MAX_TILE_FACTOR;
}

static bool is_value(steer_tile value) {
  return (value >= INT32_MIN && value <= UINT32_MAX) ||
         (value >= STEER_CHARACTER(1) && value <= STEER_CHARACTER(LAST_CODE_POINT));
}

/* Where the value is, or would be, among the first `count` in order. */
static uint32_t place_of(const TileMap *map, uint32_t count, steer_tile value) {
  uint32_t low = 0;
  while (low < count) {
    uint32_t middle = (low + count) / 2;
    if (value_of(&kinds_of(map)[order_of(map)[middle]]) < value)
      low = middle + 1;
    else
      count = middle;
  }
  return low;
}

/* The count, if it has none. */
static uint32_t index_of(const TileMap *map, steer_tile value) {
  uint32_t place = place_of(map, map->kind_count, value);
  return place < map->kind_count && value_of(&kinds_of(map)[order_of(map)[place]]) == value
             ? order_of(map)[place]
             : map->kind_count;
}

static void index_kind(TileMap *map, uint32_t index) {
  const TileKind *kind = &kinds_of(map)[index];
  uint32_t place = place_of(map, index, value_of(kind));
  memmove(order_of(map) + place + 1, order_of(map) + place, (index - place) * sizeof(uint16_t));
  order_of(map)[place] = (uint16_t)index;
}

steer_status st_index_kinds(steer_world *world, TileMap *map) {
  TRY(st_reserve(world, &map->order, map->kind_count * sizeof(uint16_t)));
  for (uint32_t index = 0; index < map->kind_count; index++) index_kind(map, index);
  return STEER_OK;
}

/* Makes room for a kind, and puts it just past the last. */
static steer_status draft_kind(steer_world *world, TileMap *map, steer_tile_kind given) {
  if (!is_value(given.value))
    return st_fail(world, STEER_INVALID, "a tile is a character, or a whole number from -2^31 to 2^32 - 1");
  if (map->kind_count == STEER_MAX_TILE_VALUES)
    return st_fail(world, STEER_INVALID, "a map has at most %d different tiles", STEER_MAX_TILE_VALUES);
  steer_ground ground = {given.solid, given.speed, given.cost};
  TRY(st_check_ground(world, &ground));
  TRY(st_reserve(world, &map->kinds, (map->kind_count + 1) * sizeof(TileKind)));
  TRY(st_reserve(world, &map->order, (map->kind_count + 1) * sizeof(uint16_t)));
  kinds_of(map)[map->kind_count] = (TileKind){(uint32_t)given.value, (uint32_t)((uint64_t)given.value >> 32),
                                              given.solid,           0,
                                              ground.speed,          ground.cost};
  return STEER_OK;
}

/* What a tile of this value holds. A kind that is new is only drafted. */
static steer_status encode(steer_world *world, TileMap *map, steer_tile value, uint16_t *tile) {
  uint32_t index = index_of(map, value);
  bool solid =
      !map->has_legend && (value == STEER_CHARACTER('#') || (value != 0 && value < STEER_CHARACTER(0)));
  if (index == map->kind_count)
    TRY(draft_kind(world, map, (steer_tile_kind){.value = value, .solid = solid}));
  *tile = (uint16_t)(index | (kinds_of(map)[index].solid ? SOLID_TILE : 0));
  return STEER_OK;
}

/* A value that is plain floor, to end short rows with: a space or 0, unless the legend has a use for that. */
static steer_tile padding_for(const TileMap *map, bool text) {
  steer_tile value = text ? STEER_CHARACTER(' ') : 0;
  while (index_of(map, value) < map->kind_count) value += text ? 1 : -1;
  return value;
}

static steer_status read_legend(steer_world *world, const steer_tiles_def *def, TileMap *map) {
  NewTags added = {0};
  for (uint32_t i = 0; def->legend && i < def->legend_count; i++) {
    if (index_of(map, def->legend[i].value) < map->kind_count)
      return st_fail(world, STEER_INVALID, "the legend has one value twice");
    TRY(st_check_tags(world, "tags", def->legend[i].tags, &added));
    TRY(draft_kind(world, map, def->legend[i]));
    index_kind(map, map->kind_count++);
  }
  return STEER_OK;
}

static steer_status read_tiles(steer_world *world, const steer_tiles_def *def, TileMap *map) {
  const char *text = def->text ? first_line(def->text) : NULL;
  steer_tile padding = padding_for(map, text), last = STEER_NO_TILE;
  uint16_t tile = 0;
  for (size_t row = 0, index = 0; row < map->rows; row++) {
    for (uint32_t column = 0; column < map->columns; column++, index++) {
      steer_tile value = !text             ? def->data[index]
                         : ends_line(text) ? STEER_NO_TILE
                                           : STEER_CHARACTER(next_character(&text));
      if (value == STEER_NO_TILE) value = padding;
      if (value != last) TRY(encode(world, map, last = value, &tile));
      if (tile % SOLID_TILE == map->kind_count) index_kind(map, map->kind_count++);
      *whole_tile(map, index) = tile;
    }
    if (text) text = next_line(text);
  }
  return STEER_OK;
}

static steer_status measure_text(steer_world *world, const char *text, uint64_t *columns, uint64_t *rows) {
  *columns = *rows = 0;
  for (text = first_line(text); *text; text = next_line(text), ++*rows)
    for (uint64_t column = 1; !ends_line(text); column++) {
      if (!next_character(&text))
        return st_fail(world, STEER_INVALID, "row %.0f is not UTF-8 at column %.0f; save the map as UTF-8",
                       (double)*rows + 1, (double)column);
      if (column > *columns) *columns = column;
    }
  return STEER_OK;
}

static bool fits(const TileMap *map) {
  Point end = from_tiles(map, map->columns, map->rows);
  return end.x <= (double)STEER_MAX_VALUE && end.y <= (double)STEER_MAX_VALUE;
}

static steer_status build(steer_world *world, const steer_tiles_def *def, TileMap *map) {
  uint64_t columns = def->data ? def->columns : 0, rows = def->rows;
  TRY(check_range(world, "cell", def->cell, STEER_MIN_VALUE, STEER_MAX_VALUE));
  TRY(check_vec(world, "origin", def->origin));
  if (def->text) TRY(measure_text(world, def->text, &columns, &rows));
  if (!columns || !rows) return st_fail(world, STEER_INVALID, "a map needs at least one tile");
  if (columns > STEER_MAX_TILES / rows)
    return st_fail(world, STEER_INVALID, "a map has at most %d tiles, got %.0f by %.0f", STEER_MAX_TILES,
                   (double)columns, (double)rows);
  if (world->pools[STEER_TILES].alive >= STEER_MAX_TILE_MAPS)
    return st_fail(world, STEER_INVALID, "a world holds at most %d tile maps", STEER_MAX_TILE_MAPS);
  *map = (TileMap){.origin = def->origin,
                   .cell = def->cell,
                   .columns = (uint32_t)columns,
                   .rows = (uint32_t)rows,
                   .has_legend = def->legend != NULL};
  if (!fits(map))
    return st_fail(world, STEER_INVALID, "the map reaches past %g; use a smaller 'cell'",
                   (double)STEER_MAX_VALUE);
  TRY(read_legend(world, def, map));
  TRY(st_reserve(world, &map->tiles, (size_t)(columns * rows + 1) * sizeof(uint16_t)));
  TRY(read_tiles(world, def, map));
  TRY(st_pack_tiles(world, map));
  TRY(reserve_map_index(world));
  return st_reserve_things(world, STEER_TILES, 1, NULL);
}

steer_status steer_tiles_create(steer_world *world, const steer_tiles_def *def, steer_tiles *tiles) {
  TileMap map = {0};
  steer_status status = build(world, def, &map);
  if (status != STEER_OK) {
    st_release_item(world, STEER_TILES, &map);
    return status;
  }
  for (uint32_t i = 0; def->legend && i < def->legend_count; i++)
    kinds_of(&map)[i].tags = st_add_tags(world, def->legend[i].tags);
  uint32_t slot = st_take_slot(world, STEER_TILES);
  st_sum_up_kinds(&map);
  *tile_map_at(world, slot) = map;
  st_index_maps(world);
  st_map_edited(world, (Edit){box_of_map(&map), 0});
  if (tiles) tiles->id = pool_id(&world->pools[STEER_TILES], slot);
  return STEER_OK;
}

static steer_status find_map(steer_world *world, steer_tiles tiles, TileMap **map) {
  uint32_t slot;
  TRY(find_slot(world, STEER_TILES, tiles.id, &slot));
  *map = tile_map_at(world, slot);
  return STEER_OK;
}

static steer_status find_area(steer_world *world, steer_tiles tiles, steer_tile_area area, TileMap **map) {
  TRY(find_map(world, tiles, map));
  if ((uint64_t)area.column + area.columns <= (*map)->columns &&
      (uint64_t)area.row + area.rows <= (*map)->rows)
    return STEER_OK;
  return st_fail(world, STEER_INVALID, "that is off the map, which has %u columns and %u rows",
                 (unsigned)(*map)->columns, (unsigned)(*map)->rows);
}

steer_status steer_tiles_get(steer_world *world, steer_tiles tiles, steer_tiles_def *def) {
  TileMap *map;
  TRY(find_map(world, tiles, &map));
  *def =
      (steer_tiles_def){.cell = map->cell, .origin = map->origin, .columns = map->columns, .rows = map->rows};
  return STEER_OK;
}

steer_status steer_tiles_at(steer_world *world, steer_tiles tiles, uint32_t column, uint32_t row,
                            steer_tile_kind *kind, steer_tag_names *tags) {
  TileMap *map;
  TRY(find_area(world, tiles, (steer_tile_area){column, row, 1, 1}, &map));
  const TileKind *own = kind_of_tile(map, kind_index_at(map, (size_t)row * map->columns + column));
  *kind = (steer_tile_kind){value_of(own), own->solid != 0, NULL, own->speed, own->cost};
  st_name_tags(world, own->tags, tags);
  return STEER_OK;
}

steer_status steer_tiles_read(steer_world *world, steer_tiles tiles, uint32_t column, uint32_t row,
                              uint32_t stride, uint32_t count, steer_tile *values) {
  TileMap *map;
  uint64_t span = count ? (uint64_t)(count - 1) * stride + 1 : 1;
  TRY(find_area(world, tiles,
                (steer_tile_area){column, row, span < UINT32_MAX ? (uint32_t)span : UINT32_MAX, 1}, &map));
  for (size_t i = 0, place = (size_t)row * map->columns + column; i < count; i++, place += stride)
    values[i] = value_of(kind_of_tile(map, kind_index_at(map, place)));
  return STEER_OK;
}

/* To those whose Costs name no more than these tags. */
static bool is_plain_to(const TileKind *kind, uint32_t costed) {
  return is_plain_ground(kind) && !(kind->tags & costed);
}

static bool act_alike(const TileKind *a, const TileKind *b, uint32_t costed) {
  return a->solid == b->solid && a->cost == b->cost &&
         (a->tags == b->tags || (is_plain_to(a, costed) && is_plain_to(b, costed)));
}

/* Those who ignore one of these see plain ground. */
static uint32_t hiding_tags(const TileKind *kind, uint32_t costed) {
  return is_plain_to(kind, costed) ? UINT32_MAX : kind->tags;
}

static void fill(steer_world *world, TileMap *map, steer_tile_area area, uint16_t tile) {
  const TileKind *kind = kind_of_tile(map, tile);
  const uint32_t costed = world->costed_tags, graphed = world->tree->graphed_tags & ~costed;
  Edit edit = {box_of_tiles(map, area), hiding_tags(kind, costed)};
  bool matters = false, changes_kinds = false;
  uint32_t tags = 0;
  for (size_t row = area.row; row < area.row + area.rows; row++)
    for (size_t column = area.column; column < area.column + area.columns; column++) {
      const TileKind *was = kind_of_tile(map, kind_index_at(map, row * map->columns + column));
      if (was == kind) continue;
      if (!act_alike(was, kind, costed)) matters = true, edit.tags &= hiding_tags(was, costed);
      tags |= was->tags | kind->tags;
      changes_kinds |= st_set_tile(map, column, row, tile % SOLID_TILE);
    }
  if (changes_kinds) {
    const Terrain before = map->terrain;
    st_sum_up_kinds(map);
    if (map->terrain.changes_speed != before.changes_speed ||
        map->terrain.changes_cost != before.changes_cost || map->terrain.raises_cost != before.raises_cost ||
        map->terrain.least_cost != before.least_cost || map->terrain.tags != before.tags)
      st_index_maps(world);
  }
  if (matters) st_map_edited(world, edit);
  if (tags & graphed) st_note_edit(world, (Edit){edit.box, 0}); /* for the graphs of questions */
}

steer_status steer_tiles_fill(steer_world *world, steer_tiles tiles, steer_tile_area area, steer_tile value) {
  TileMap *map;
  uint16_t tile;
  TRY(find_area(world, tiles, area, &map));
  TRY(encode(world, map, value, &tile));
  bool is_new = tile % SOLID_TILE == map->kind_count;
  if (is_new) TRY(st_reserve_kind(world, map));
  if (tile & SOLID_TILE && mover_count(world)) TRY(st_evict(world, map, area, kind_of_tile(map, tile)->tags));
  if (is_new) index_kind(map, map->kind_count++), st_admit_kind(map);
  fill(world, map, area, tile);
  return STEER_OK;
}

steer_status steer_tiles_remove(steer_world *world, steer_tiles tiles) {
  TileMap *map;
  TRY(find_map(world, tiles, &map));
  st_map_edited(world, (Edit){box_of_map(map), 0});
  st_free_slot(world, STEER_TILES, STEER_ID_INDEX(tiles.id) - 1);
  st_index_maps(world);
  return STEER_OK;
}

bool st_map_is_sound(const TileMap *map) {
  uint64_t count = (uint64_t)map->columns * map->rows;
  if (!count || count > STEER_MAX_TILES || !map->kind_count || !fits(map)) return false;
  for (const TileKind *kind = kinds_of(map); kind < kinds_of(map) + map->kind_count; kind++)
    if (!is_value(value_of(kind)) || kind->solid > 1 || !is_factor(kind->speed) || !is_factor(kind->cost))
      return false;
  return true;
}

steer_tile steer_tile_of_text(const char *text) {
  uint32_t code = ends_line(text) ? 0 : next_character(&text);
  return code && !*text ? STEER_CHARACTER(code) : STEER_NO_TILE;
}
