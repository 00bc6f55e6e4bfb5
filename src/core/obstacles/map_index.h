/* Finds tile maps by place. The world is cut into bands along each axis, and each band knows the maps that
 * begin by it and those that end from it on, so those that may touch a box are the intersection of four sets.
 */
#ifndef STEER_MAP_INDEX_H
#define STEER_MAP_INDEX_H

#include "tree.h"

enum { BANDS = 128, MAP_WORDS = STEER_MAX_TILE_MAPS / 32, FEW_MAPS = 2 /* which are all tried */ };

/* A bit for each map, by its place in `slots`. */
typedef struct MapSet {
  uint32_t words[MAP_WORDS];
} MapSet;

typedef struct Bands {
  double low, per_length;
  MapSet begun_by[BANDS], ending_from[BANDS];
} Bands;

typedef struct MapIndex {
  uint32_t count, slots[STEER_MAX_TILE_MAPS]; /* in rising order, which decides ties */
  Box bounds;
  Terrain terrain; /* of all of them together */
  Bands across, down;
} MapIndex;

/* Only in a world that has tiles. */
static inline const MapIndex *map_index_of(const steer_world *world) { return world->tree->map_index.data; }

INLINE int band_of(const Bands *bands, double place) {
  return (int)within((place - bands->low) * bands->per_length, 0, BANDS - 1);
}

typedef struct MapCursor {
  const steer_world *world;
  uint32_t word, left; /* the word at hand, and what is left of it */
  uint32_t later;      /* a bit for each word that has maps yet to come */
  MapSet maps;
} MapCursor;

/* Those that may come within `pad` of the box between two points. */
INLINE void find_maps(MapCursor *cursor, const steer_world *world, Point a, Point b, double pad) {
  const uint32_t count = world->pools[STEER_TILES].alive;
  *cursor = (MapCursor){world, .left = count > FEW_MAPS ? 0 : (1U << count) - 1};
  if (count <= FEW_MAPS) return;
  const Bands *x = &map_index_of(world)->across, *y = &map_index_of(world)->down;
  const MapSet *right = &x->begun_by[band_of(x, most(a.x, b.x) + pad)],
               *left = &x->ending_from[band_of(x, least(a.x, b.x) - pad)],
               *bottom = &y->begun_by[band_of(y, most(a.y, b.y) + pad)],
               *top = &y->ending_from[band_of(y, least(a.y, b.y) - pad)];
  for (int i = 0; i < MAP_WORDS; i++)
    cursor->maps.words[i] = right->words[i] & left->words[i] & bottom->words[i] & top->words[i];
  for (int i = 0; i < MAP_WORDS; i++) cursor->later |= cursor->maps.words[i] ? 1U << i : 0;
}

INLINE const TileMap *next_map(MapCursor *cursor) {
  if (!cursor->left) {
    if (!cursor->later) return NULL;
    cursor->word = lowest_bit(cursor->later);
    cursor->later &= cursor->later - 1;
    cursor->left = cursor->maps.words[cursor->word];
  }
  uint32_t place = cursor->word * 32 + lowest_bit(cursor->left);
  cursor->left &= cursor->left - 1;
  return tile_map_at(cursor->world, map_index_of(cursor->world)->slots[place]);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `map` is a name to declare */
#define EACH_MAP_NEAR(map, world, a, b, pad)                                                                 \
  for (MapCursor map##_cursor, *map##_once = (find_maps(&map##_cursor, world, a, b, pad), &map##_cursor);    \
       map##_once; map##_once = NULL)                                                                        \
    for (const TileMap *map; (map = next_map(&map##_cursor));)
/* NOLINTEND(bugprone-macro-parentheses) */
#define EACH_MAP_AT(map, world, point) EACH_MAP_NEAR (map, world, point, point, 0)
#define EACH_MAP_IN(map, world, box) EACH_MAP_NEAR (map, world, exact((box).low), exact((box).high), 0)

static inline steer_status reserve_map_index(steer_world *world) {
  return st_reserve(world, &world->tree->map_index, sizeof(MapIndex));
}
/* After maps have come or gone, or the kinds in use on one have changed. */
void st_index_maps(steer_world *world);

#endif
