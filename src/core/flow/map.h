/* A flow field's map: for each node of a grid, the length of the way to the goal. */
#ifndef STEER_MAP_H
#define STEER_MAP_H

#include "../world.h"

enum { BLOCKED = 1, NEAR_WALL = 2, WALL_RIGHT = 4, WALL_BELOW = 8, DONE = 16 };

/* `columns * rows` lengths follow it, then as many marks. The outermost nodes are all BLOCKED. */
typedef struct Map {
  uint64_t terrain_version;
  Point origin, goal; /* node (0, 0); the field's goal, moved out of any obstacle */
  double cell, clearance;
  int32_t columns, rows;
  float *lengths;
} Map;

static inline uint8_t *marks_of(const Map *map) {
  return (uint8_t *)(map->lengths + (size_t)map->columns * (size_t)map->rows);
}
static inline Point node_place(const Map *map, int32_t column, int32_t row) {
  return step(map->origin, (Point){column, row}, map->cell);
}

/* The length at the next node, a stride of 1 or `columns` either way; FAR if a wall is between. */
static inline float length_beside(const Map *map, int32_t node, int32_t stride) {
  uint8_t wall = stride == 1 || stride == -1 ? WALL_RIGHT : WALL_BELOW;
  return marks_of(map)[stride < 0 ? node + stride : node] & wall ? FAR : map->lengths[node + stride];
}

typedef struct Flow {
  Point direction; /* zero if there is no way */
  Point goal;
  double remaining;
} Flow;

/* A field that was made before any mover suits the largest that there is now. */
static inline double clearance_of(steer_world *world, const steer_field_def *def) {
  return (double)(def->clearance == 0 && st_size_bands(&world->sizes) ? world->sizes.bands[0].most
                                                                      : def->clearance);
}

/* Where the nodes go. The terrain must be prepared. */
Map st_map_layout(steer_world *world, const steer_field_def *def);
steer_status st_map_build(steer_world *world, Field *field);
/* Brings a field's map up to date. Maps that were not asked for in this `use` may be dropped. */
steer_status st_field_prepare(steer_world *world, uint32_t slot, uint64_t use);
Flow st_flow_at(const steer_world *world, const Map *map, Point point);

#endif
