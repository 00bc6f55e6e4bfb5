/* The questions that shaped obstacles and tiles answer together. No answer depends on how they are indexed:
 * ties go to shapes before tiles, and to the earlier obstacle and edge. */
#ifndef STEER_OBSTACLES_H
#define STEER_OBSTACLES_H

#include "tree.h"

/* The obstacles as one mover or ray meets them. */
typedef struct Walls {
  const steer_world *world;
  uint32_t ignores;
} Walls;

typedef struct Touch {
  bool hit;
  Piece piece;
  double distance;
  Point normal; /* away from the piece */
} Touch;

#define GRAZING 1e-9 /* the sine of an angle too slight to count as going into a piece */

/* Must come before any question, whenever obstacles may have changed. */
steer_status st_obstacles_prepare(steer_world *world);
/* The same, and before st_may_touch, whenever movers may have been added too. */
steer_status st_obstacles_prepare_for_movers(steer_world *world);
/* After something within the box has changed. */
void st_map_edited(steer_world *world, Box box);
/* The same for the indexes alone, after a restore. */
void st_note_edit(steer_world *world, Box box);
/* Holds all shapes and maps. */
Box st_obstacle_bounds(const steer_world *world);

/* The nearest outline, if it is nearer than `reach`. Inside a circle the distance is negative. */
Touch st_nearest_piece(Walls walls, Point point, double reach);
/* How far a disc can go along a unit direction. What it overlaps stops it only if it goes deeper. */
Touch st_sweep(Walls walls, Point from, Point direction, double reach, double radius);
/* The same without the normal, which is dear. */
Touch st_blocker(Walls walls, Point from, Point direction, double reach, double radius);
/* As Piece.obstacle, for what holds the point; or NO_SLOT. */
uint32_t st_holder(Walls walls, Point point);
/* Brings each shape's pieces whose boxes touch this one to `take`, in no set order, while that returns true.
 */
void st_each_piece(Walls walls, Box box, bool (*take)(void *context, const Piece *piece), void *context);
/* False only if no shape is within `reach` of the point. It renews this mover's free circle. */
bool st_may_touch(steer_world *world, uint32_t slot, steer_vec point, float reach);

static inline bool st_in_sight(Walls walls, Point from, Point to, double radius) {
  return !st_blocker(walls, from, normalized(from_to(from, to)), distance_between(from, to), radius).hit;
}

/* Those of all the tiles and shapes at a point. */
uint32_t st_ground_tags(const steer_world *world, Point point);

/* ---- sight.c ---- */

Touch st_first_wall(Walls walls, Point from, Point way, double radius);
/* A `range` or `fov` of 0 is no limit. */
bool st_sees(Walls walls, steer_vec eye, steer_vec heading, steer_vec point, float range, float fov);

/* ---- slide.c ---- */

/* The nearest place where a disc is clear of the obstacles, or the point itself if it is. */
Point st_way_out(Walls walls, Point point, double radius);
/* Moves a disc as far toward *to as the obstacles allow, along them, and takes from the velocity what
 * went into them. Returns whether anything was in the way. */
bool st_slide(Walls walls, steer_vec from, steer_vec *to, float radius, steer_vec *velocity);

/* ---- dodge.c ---- */

/* The last goal that was looked up, as movers in a row often share one. Begin with zeros. */
typedef struct Held {
  bool known;
  Point point;
  uint32_t ignores, holder;
} Held;

typedef struct Dodge {
  Point position, direction; /* of travel: a unit vector, or zero at rest */
  double radius, look;
  bool has_goal;
  Point goal;
  int side;   /* 1 or -1 while it is going round something, else 0 */
  Point snag; /* where that began to be in the way */
} Dodge;

/* The way to go instead, or zero if nothing blocks. It updates `side` and `snag`. */
Point st_dodge(Walls walls, Dodge *dodge, Held *last_goal, Touch *threat);

#endif
