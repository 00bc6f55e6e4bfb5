/* What tiles and areas that are not walls do to speed and to the cost of a way. Where they overlap, their
 * factors multiply. */
#ifndef STEER_GROUND_H
#define STEER_GROUND_H

#include "tiles.h"

#define MUCH_DEARER 1.5f /* times what a route has to cross, or plain ground: its follower keeps off that */
#define FAR_DEARER 3.0f  /* and no formation spreads over this */

/* Of all the ground but, if those are ignored, the areas that keep moving. */
static inline Terrain terrain_of(Walls walls) {
  const Tree *tree = walls.world->tree;
  const Terrain tiles = has_tiles(walls.world) ? map_index_of(walls.world)->terrain : PLAIN_TERRAIN,
                *areas = walls.ignores & MOVING ? &tree->still_areas : &tree->all_areas;
  if (!tree->area_count) return tiles;
  return (Terrain){tiles.changes_speed || areas->changes_speed, tiles.changes_cost || areas->changes_cost,
                   tiles.raises_cost || areas->raises_cost, tiles.least_cost * areas->least_cost,
                   tiles.tags | areas->tags};
}

static inline bool changes_cost(Terrain terrain, const Costs *costs) {
  return terrain.changes_cost || (costs && costs->tags & terrain.tags);
}
static inline bool has_costs(Walls walls) { return changes_cost(terrain_of(walls), costs_of(walls)); }
/* False only if no ground costs more than plain ground does. */
static inline bool has_dear_ground(Walls walls) {
  const Terrain terrain = terrain_of(walls);
  return terrain.raises_cost || (costs_of(walls) && costs_of(walls)->tags & terrain.tags);
}

/* A wall counts as plain ground. */
static inline float cost_of_kind(const TileKind *kind, const Costs *costs) {
  return kind && !kind->solid ? kind->cost * factor_for(costs, kind->tags) : 1;
}
static inline float cost_of_area(const Outline *area, const Costs *costs) {
  return area->cost * factor_for(costs, area->tags);
}

/* ---- ground.c ---- */

/* Fills in the defaults, and checks the rest. */
steer_status st_check_ground(steer_world *world, steer_ground *ground);
/* Of a length of any ground, but where areas that cost less than 1 overlap. */
float st_least_cost(Walls walls);
/* What a straight way counts for in routes. On plain ground that is its length, to the bit. */
double st_cost_along(Walls walls, Point from, Point to);
/* The cost of the dearest ground that it leads onto from cheaper ground, for more than a length; or 0.
 * `before` is the cost of the ground that it comes from. */
float st_dearest_along(Walls walls, Point from, Point to, double length, float before);
/* The share of it that comes before any ground which is dearer than a limit. */
double st_share_within_cost(Walls walls, Point from, Point to, float limit);
/* What a length of the ground there counts for. */
float st_cost_at(Walls walls, Point point);
/* What the ground does to the top speed. */
float st_speed_at(Walls walls, Point point);
/* Those of all the tiles and shapes at a point. */
uint32_t st_ground_tags(const steer_world *world, Point point);
/* The same for a mover. One who is on a link is on no ground. */
uint32_t st_tags_underfoot(const steer_world *world, uint32_t slot);
/* Those of the shapes and tiles that may touch a box and matter to a route. */
uint32_t st_tags_within(Walls walls, Box box);

/* ---- areas.c ---- */

/* What the areas at a point multiply the speed and the cost by. */
typedef struct Factors {
  double speed, cost;
} Factors;
Factors st_area_factors(Walls walls, Point point);
/* Those of the walls and areas there. */
uint32_t st_shape_tags(const steer_world *world, Point point);

/* Whether the edge of an area that has a cost is within reach. */
bool st_is_by_border(Walls walls, Point point, double reach);

enum { MOST_BORDERS = 64 };
/* The shares of a way at which it may cross the edge of an area that has a cost, in rising order. Returns how
 * many, or more than MOST_BORDERS if they do not fit. */
uint32_t st_area_borders(Walls walls, Point from, Point to, double shares[MOST_BORDERS]);
/* Brings the tree's counts, Terrains and tags up to date. */
void st_sum_up_shapes(steer_world *world);

#endif
