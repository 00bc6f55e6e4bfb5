/* Tells an obstacle that keeps moving from one that is moved once. The first is left out of the graph that
 * movers search, and is steered round; it joins the graph again when it has rested. Only a world with routes
 * keeps count. */
#include "obstacles.h"

#define REST 0.5f         /* seconds without a move */
#define STEADIES_IN 0.15f /* seconds over which an area's velocity is smoothed, as a fire may flicker */

static uint32_t *stirred_of(const Tree *tree) { return tree->stirred.buffer.data; }

static uint32_t place_of(const Tree *tree, uint32_t obstacle) {
  uint32_t place = tree->stirred.count;
  while (place && stirred_of(tree)[place - 1] >= obstacle) place--;
  return place;
}

static void count_moving(steer_world *world) {
  Tree *tree = world->tree;
  tree->moving_count = tree->moving_areas = 0, tree->broadest = 0;
  for (uint32_t i = 0; i < tree->stirred.count; i++) {
    const Outline *outline = outline_at(world, STEER_OBSTACLE, stirred_of(tree)[i]);
    if (outline->motion == KEEPS_MOVING)
      tree->moving_count++, tree->moving_areas += outline->is_area,
          tree->broadest = greater(tree->broadest, outline->breadth);
  }
}

steer_status st_note_move(steer_world *world, uint32_t obstacle, steer_vec offset) {
  Tree *tree = world->tree;
  Outline *outline = outline_at(world, STEER_OBSTACLE, obstacle);
  if (!world->has_routes) return STEER_OK;
  if (outline->motion == AT_REST) {
    uint32_t place = place_of(tree, obstacle);
    TRY(insert(world, &tree->stirred, place, &obstacle, sizeof obstacle));
    outline->motion = JUST_MOVED;
  }
  outline->shift = clamp_vec(plus(outline->shift, offset), STEER_MAX_VALUE);
  return STEER_OK;
}

void st_forget_move(steer_world *world, uint32_t obstacle) {
  if (outline_at(world, STEER_OBSTACLE, obstacle)->motion == AT_REST) return;
  take_out_of(&world->tree->stirred, place_of(world->tree, obstacle), sizeof obstacle);
  count_moving(world);
}

static void set_motion(steer_world *world, uint32_t obstacle, Motion motion) {
  Outline *outline = outline_at(world, STEER_OBSTACLE, obstacle);
  bool was_moving = outline->motion == KEEPS_MOVING, is_moving = motion == KEEPS_MOVING;
  outline->motion = motion;
  if (is_moving == was_moving) return;
  st_tree_renew(world, obstacle);
  world->tree->knows_terrain &= !outline->is_area;
  st_map_edited(world, (Edit){box_of_outline(outline), outline->tags | STILL});
}

void st_time_obstacles(steer_world *world, float dt) {
  Tree *tree = world->tree;
  uint32_t kept = 0;
  if (dt == 0 || !tree->stirred.count) return;
  for (uint32_t i = 0; i < tree->stirred.count; i++) {
    uint32_t obstacle = stirred_of(tree)[i];
    Outline *outline = outline_at(world, STEER_OBSTACLE, obstacle);
    outline->idle += dt;
    if (has_direction(outline->shift) || outline->motion == JUST_MOVED) {
      const steer_vec before = outline->velocity;
      outline->velocity =
          clamp_vec(scaled(outline->shift, 1 / at_least(outline->idle, STEER_MIN_VALUE)), STEER_MAX_VALUE);
      if (outline->is_area && outline->motion != JUST_MOVED)
        outline->velocity = clamp_vec(
            plus_scaled(before, minus(outline->velocity, before), at_most(outline->idle / STEADIES_IN, 1)),
            STEER_MAX_VALUE);
      outline->shift = zero_vec(), outline->idle = 0;
      outline->breadth = length(minus(box_of_outline(outline).high, box_of_outline(outline).low));
      set_motion(world, obstacle, outline->motion == JUST_MOVED ? MOVED_ONCE : KEEPS_MOVING);
    } else if (outline->idle > at_least(REST, 1.5f * dt)) {
      outline->velocity = zero_vec(), outline->idle = outline->breadth = 0;
      set_motion(world, obstacle, AT_REST);
    }
    if (outline->motion != AT_REST) stirred_of(tree)[kept++] = obstacle;
  }
  tree->stirred.count = kept;
  count_moving(world);
}

void st_list_stirred(steer_world *world) {
  Tree *tree = world->tree;
  tree->stirred.count = 0;
  for (uint32_t slot = 0; slot < world->pools[STEER_OBSTACLE].used; slot++)
    if (outline_at(world, STEER_OBSTACLE, slot)->motion != AT_REST)
      stirred_of(tree)[tree->stirred.count++] = slot;
  count_moving(world);
}

Box st_still_bounds(const steer_world *world) {
  Tree *tree = world->tree;
  if (tree->knows_still_bounds) return tree->still_bounds;
  tree->still_bounds = NO_BOX, tree->knows_still_bounds = true;
  for (uint32_t slot = 0; slot < world->pools[STEER_OBSTACLE].used; slot++) {
    const Outline *outline = outline_at(world, STEER_OBSTACLE, slot);
    for (uint32_t edge = 0; outline->count && outline->motion != KEEPS_MOVING && edge < pieces_in(outline);
         edge++) {
      Piece piece = st_piece_of(world, slot, edge);
      tree->still_bounds = joined(tree->still_bounds, st_box_of(&piece));
    }
  }
  return tree->still_bounds;
}
