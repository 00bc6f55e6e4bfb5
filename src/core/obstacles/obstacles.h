/* The questions that shaped obstacles and tiles answer together. No answer depends on how they are indexed:
 * ties go to shapes before tiles, and to the earlier obstacle and edge. */
#ifndef STEER_OBSTACLES_H
#define STEER_OBSTACLES_H

#include "state/costs.h"
#include "tree.h"

/* The obstacles as one mover or ray meets them. */
typedef struct Walls {
  const steer_world *world;
  TagSet ignores;
} Walls;

/* For a question about shapes, which then sees the areas in the place of the walls. */
static inline Walls areas_of(Walls walls) { return (Walls){walls.world, walls.ignores | WALLS}; }
static inline bool has_areas(const steer_world *world) { return world->tree->area_count > 0; }
static inline Walls walls_for(const steer_world *world, Traits traits) {
  return (Walls){world, with_costs(traits.ignores, traits.costs)};
}
static inline const Costs *costs_of(Walls walls) {
  return costs_numbered(walls.world, (uint32_t)(walls.ignores >> COSTS_SHIFT));
}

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
/* Holds all maps, and all shapes or the still ones. */
Box st_obstacle_bounds(Walls walls);

static inline void st_map_edited(steer_world *world, Edit edit) {
  world->tree->knows_still_bounds &= (edit.tags & MOVING) != 0;
  world->tree->on_edit(world, edit, true);
}
/* For a change that is no part of the world's history: a restore, or a supposition. */
static inline void st_note_edit(steer_world *world, Edit edit) {
  world->tree->knows_still_bounds = false;
  world->tree->on_edit(world, edit, false);
}

/* Routes hear of a link as of a change to the map at each end. */
static inline void st_note_link(steer_world *world, const Link *link, bool is_history) {
  for (int side = 0; side < 2; side++)
    world->tree->on_edit(world, (Edit){{link->ends[side], link->ends[side]}, 0}, is_history);
}

/* The nearest outline, if it is nearer than `reach`. Inside a circle the distance is negative. */
Touch st_nearest_piece(Walls walls, Point point, double reach);
/* The same without the tiles; with `wanted`, only among shapes that have one of those tags. */
Touch st_nearest_shape(Walls walls, Point point, double reach, uint32_t wanted);
/* How far a disc can go along a unit direction. What it overlaps stops it only if it goes deeper. */
Touch st_sweep(Walls walls, Point from, Point direction, double reach, double radius);
/* The same without the normal, which is dear. */
Touch st_blocker(Walls walls, Point from, Point direction, double reach, double radius);
/* Only whether it is stopped, which is cheaper still. */
bool st_is_in_way(Walls walls, Point from, Point direction, double reach, double radius);
/* The pieces that touch a box, at hand for many sweeps within it. */
enum { FEW_PIECES = 64 };
typedef struct FewPieces {
  uint32_t count; /* past FEW_PIECES if they are too many to be of use */
  Piece pieces[FEW_PIECES];
  float xs[FEW_PIECES], ys[FEW_PIECES], reaches[FEW_PIECES]; /* a circle round each */
} FewPieces;
void st_gather_pieces(Walls walls, Box box, FewPieces *few);
/* As st_is_in_way. */
bool st_is_any_in_way(Walls walls, const FewPieces *few, Point from, Point direction, double reach,
                      double radius);
/* The same distance for one shape alone; infinite if it is not in the way. */
double st_sweep_shape(const steer_world *world, uint32_t obstacle, Point from, Point direction,
                      double radius);
/* As Piece.obstacle, for what holds the point; or NO_SLOT. */
uint32_t st_holder(Walls walls, Point point);
/* Brings each shape's pieces whose boxes touch this one to `take`, in no set order, while that returns true.
 */
void st_each_piece(Walls walls, Box box, bool (*take)(void *context, const Piece *piece), void *context);
/* The same, with an INSIDE_PIECE for each polygon. */
void st_each_piece_and_inside(Walls walls, Box box, bool (*take)(void *context, const Piece *piece),
                              void *context);
/* Whether there is any. */
bool st_has_piece(Walls walls, Box box);
/* No shape is nearer to the point, as far as this mover's free circle tells. 0 or less tells nothing. */
float st_known_room(const steer_world *world, uint32_t slot, steer_vec point);
/* False only if no shape is within `reach` of the point. It renews this mover's free circle. */
bool st_may_touch(steer_world *world, uint32_t slot, steer_vec point, float reach);

static inline bool st_in_sight(Walls walls, Point from, Point to, double radius) {
  return !st_is_in_way(walls, from, normalized(from_to(from, to)), distance_between(from, to), radius);
}

/* ---- moving.c ---- */

/* Before an obstacle is moved. */
steer_status st_note_move(steer_world *world, uint32_t obstacle, steer_vec offset);
/* Before one is removed. */
void st_forget_move(steer_world *world, uint32_t obstacle);
/* Ends a tick: those that keep moving get a velocity, and those that have rested lose it. */
void st_time_obstacles(steer_world *world, float dt);
/* After a restore. There must be room in the tree's `stirred`. */
void st_list_stirred(steer_world *world);
Box st_still_bounds(const steer_world *world);

/* ---- sight.c ---- */

Touch st_first_wall(Walls walls, Point from, Point way, double radius);
/* A `range` or `fov` of 0 is no limit. */
bool st_sees(Walls walls, steer_vec eye, steer_vec heading, steer_vec point, float range, float fov);

/* ---- slide.c ---- */

/* False only if a disc there would reach over a solid edge of the world. */
bool st_in_bounds(const steer_world *world, Point point, double radius);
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
  TagSet ignores;
  uint32_t holder;
} Held;

typedef struct Dodge {
  Point position, direction; /* of travel: a unit vector, or zero at rest */
  double radius, look;
  double room; /* no obstacle is nearer; 0 if that is not known */
  bool has_goal;
  Point goal;
  int side;   /* 1 or -1 while it is going round something, else 0 */
  Point snag; /* where that began to be in the way */
} Dodge;

/* The way to go instead, or zero if nothing blocks. It updates `side` and `snag`. */
Point st_dodge(Walls walls, Dodge *dodge, Held *last_goal, Touch *threat);

#endif
