/* Rays, sweeps, sight and the ground. */
#include "neighbors/sweep.h"
#include "obstacles/ground.h"
#include "state/tags.h"

static steer_status find_walls(steer_world *world, const char *ignores, Walls *walls) {
  uint32_t tags;
  TRY(look_up_tags(world, "ignores", ignores, &tags));
  *walls = (Walls){world, tags};
  return st_obstacles_prepare(world);
}

static steer_hit hit_of(const steer_world *world, const Touch *touch, Point center, double radius) {
  steer_hit hit = {.point = storable(step(center, touch->normal, -radius)),
                   .normal = plus(inexact(touch->normal), zero_vec())};
  if (touch->piece.obstacle & TILE_PIECE)
    hit.tiles.id = pool_id(&world->pools[STEER_TILES], touch->piece.obstacle ^ TILE_PIECE);
  else
    hit.obstacle.id = pool_id(&world->pools[STEER_OBSTACLE], touch->piece.obstacle);
  return hit;
}

steer_status steer_world_sweep(steer_world *world, steer_sweep sweep, const steer_search *movers,
                               steer_hit *hit) {
  Walls walls;
  Source source;
  TRY(check_vec(world, "a", sweep.from));
  TRY(check_vec(world, "b", sweep.to));
  TRY(check_length(world, "radius", sweep.radius));
  TRY(find_walls(world, sweep.ignores, &walls));
  Point from = exact(sweep.from), way = from_to(from, exact(sweep.to)), direction = normalized(way);
  double radius = (double)sweep.radius;
  Touch wall = has_obstacles(world) ? st_first_wall(walls, from, way, radius) : (Touch){0};
  *hit = wall.hit ? hit_of(world, &wall, step(from, direction, wall.distance), radius) : (steer_hit){0};
  if (!movers) return STEER_OK;

  MoverSweep first = {.from = from,
                      .direction = direction,
                      .radius = radius,
                      .except = pool_slot(&world->pools[STEER_MOVER], movers->except.id),
                      .ignores = (uint32_t)walls.ignores,
                      .distance = wall.hit ? wall.distance : norm(way)};
  st_forget_filters(world);
  TRY(st_find_source(world, movers, &source));
  TRY(st_sweep_movers(world, source, &first));
  if (first.slot == NO_SLOT) return STEER_OK;
  Point center = step(from, direction, first.distance), normal = normalized(from_to(first.center, center));
  if (along(normal, normal) == 0) normal = times(direction, -1);
  *hit = (steer_hit){.point = storable(step(center, normal, -radius)),
                     .normal = inexact(normal),
                     .mover = mover_id(world, first.slot)};
  return STEER_OK;
}

steer_status steer_world_raycast(steer_world *world, steer_vec from, steer_vec to, steer_hit *hit) {
  return steer_world_sweep(world, (steer_sweep){.from = from, .to = to}, NULL, hit);
}

steer_status steer_mover_sees(steer_world *world, steer_mover id, steer_vec point, steer_view view,
                              bool *sees) {
  uint32_t slot;
  Walls walls;
  TRY(find_slot(world, STEER_MOVER, id.id, &slot));
  TRY(check_vec(world, "target", point));
  TRY(check_length(world, "range", view.range));
  TRY(check_fov(world, view.fov));
  TRY(find_walls(world, view.ignores, &walls));
  const Mover *mover = mover_at(world, slot);
  *sees = st_sees(walls, mover->position, mover->heading, point, view.range, view.fov);
  return STEER_OK;
}

steer_status steer_mover_on(steer_world *world, steer_mover mover, const char *tags, bool *on) {
  uint32_t slot, bits;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  TRY(look_up_tags(world, "tags", tags, &bits));
  TRY(st_obstacles_prepare(world));
  *on = st_tags_underfoot(world, slot) & bits;
  return STEER_OK;
}

steer_status steer_world_ground(steer_world *world, steer_vec point, steer_ground *ground,
                                steer_tag_names *tags) {
  const Walls all = {world, 0};
  TRY(check_vec(world, "point", point));
  TRY(st_obstacles_prepare(world));
  const Point place = exact(st_placed(world, point));
  *ground = (steer_ground){st_holder(all, place) != NO_SLOT, st_speed_at(all, place), st_cost_at(all, place)};
  st_name_tags(world, st_ground_tags(world, place), tags);
  return STEER_OK;
}
