/* The way on from a point of a map, blended from the four nodes round it. It works at any width; what needs
 * a look at the obstacles is done lane by lane, in detours.c. */
#ifndef STEER_BLEND_H
#define STEER_BLEND_H

#include "map.h"

typedef struct Way {
  wide_vec direction; /* zero if there is none */
  wide remaining;     /* FAR if there is none */
} Way;

/* The four nodes round a point, and the twelve round those. */
typedef struct Window {
  wide lengths[4][4]; /* by row and column */
  wide_vec share;     /* how far the point is across the middle cell */
  wide_bits cuts;
} Window;

/* Returns a bit for each lane that is off the map. */
INLINE unsigned open_window(const steer_world *world, const Map *map, wide_vec point, Window *window) {
  void *rows[4][LANES];
  const uint8_t *marks = marks_of(map);
  const int32_t columns = map->columns, last = columns * map->rows - 4;
  unsigned off_map = 0;
  for (int lane = 0; lane < LANES; lane++) {
    Point place = exact(lane_vec(point, lane)), at = in_cells(map, place);
    bool on_map = is_on_map(map, at);
    if (!on_map) at = (Point){0, 0};
    off_map |= (unsigned)!on_map << lane;
    int32_t column = (int32_t)at.x, row = (int32_t)at.y, node = row * columns + column;
    set_lane(&window->share, lane, (steer_vec){(float)(at.x - column), (float)(at.y - row)});
    bool walled =
        (marks[node] | marks[node + 1] | marks[node + columns] | marks[node + columns + 1]) & NEAR_WALL;
    LANE(window->cuts, lane) = !on_map ? ~0U : walled ? st_cuts_round(world, map, column, row, place) : 0;
    /* What lies past the ends could only matter to the outermost nodes, which have no way on. */
    for (int32_t i = 0, first = node - columns - 1; i < 4; i++, first += columns)
      rows[i][lane] = map->lengths + (first < 0 ? 0 : first > last ? last : first);
  }
  for (int i = 0; i < 4; i++) {
    wide_quad quad = load_quads(rows[i], 0);
    wide *lengths = window->lengths[i];
    lengths[0] = quad.a, lengths[1] = quad.b, lengths[2] = quad.c, lengths[3] = quad.d;
  }
  return off_map;
}

INLINE wide slope(wide before, wide here, wide after) {
  return pick(above(after, before), -at_least(here - before, 0), at_least(here - after, 0));
}

/* What one node says. */
typedef struct Guide {
  wide_vec direction, offset; /* the offset is from the point, in cells */
  wide weight, length;        /* 0 and FAR if it has no way on, or a wall hides it */
} Guide;

INLINE Guide guide_at(const Window *window, int corner, float cell, wide_vec to_goal) {
  int x = corner % 2, y = corner / 2;
  wide_bits cuts = window->cuts >> corner * CUT_BITS;
  const wide *row = &window->lengths[y + 1][x + 1], far = splat(FAR);
  mask counts = unless(below(*row, far), has(cuts, CUT_HIDDEN));
  wide here = keep(counts, *row);
  wide_vec downhill = {
      slope(pick(has(cuts, CUT_LEFT), far, row[-1]), here, pick(has(cuts, CUT_RIGHT), far, row[1])),
      slope(pick(has(cuts, CUT_ABOVE), far, window->lengths[y][x + 1]), here,
            pick(has(cuts, CUT_BELOW), far, window->lengths[y + 2][x + 1]))};
  Guide guide;
  guide.offset = minus(splat_vec((steer_vec){(float)x, (float)y}), window->share);
  guide.direction =
      unit(pick_vec(has_direction(downhill), downhill, plus_scaled(to_goal, guide.offset, splat(-cell))));
  guide.weight =
      keep(counts, (1.0f - magnitude(guide.offset.x)) * (1.0f - magnitude(guide.offset.y)) + 1e-6f);
  guide.length = pick(counts, here + dot(guide.offset, guide.direction) * cell, far);
  return guide;
}

/* On a ridge between two ways, only the nodes of the better one count. */
INLINE Way blend(const Window *window, float cell, wide_vec to_goal) {
  Guide guides[4];
  Way best = {zero_vec(), splat(FAR)};
  for (int i = 0; i < 4; i++) {
    guides[i] = guide_at(window, i, cell, to_goal);
    best.direction = pick_vec(below(guides[i].length, best.remaining), guides[i].direction, best.direction);
    best.remaining = lesser(guides[i].length, best.remaining);
  }
  wide_vec sum = zero_vec(), center = zero_vec();
  wide weight = splat(0);
  for (int i = 0; i < 4; i++) {
    mask agrees = above(dot(guides[i].direction, best.direction), splat(0.3f));
    sum = plus_scaled(sum, guides[i].direction, keep(agrees, guides[i].weight));
    center = plus_scaled(center, guides[i].offset, guides[i].weight);
    weight += guides[i].weight;
  }
  /* With all four there, `center` is zero; else it leads away from the wall that hides the others. */
  wide_vec direction = plus_scaled(unit(sum), center, ratio(splat(0.9f), greater(weight, length(center))));
  return (Way){unit(direction), greater(best.remaining, length(to_goal))};
}

INLINE Way way_at(const steer_world *world, const Map *map, wide_vec point) {
  Window window = {.cuts = splat_bits(0)};
  unsigned off_map = open_window(world, map, point, &window);
  float cell = (float)map->cell, close = 2 * (cell + (float)map->clearance);
  wide_vec to_goal = minus(splat_vec(inexact(map->goal)), point);
  Way way = blend(&window, cell, to_goal);
  wide straight = length(to_goal);
  /* Near a goal that is in plain view, the straight line is better than the grid's. */
  mask near = below(straight, splat(close)), in_range = below(straight, splat(64 * cell));
  wide direct = keep(in_range, straight * 1.03f + cell);
  unsigned lost = lanes_of(invert(below(way.remaining, splat(FAR))));
  for (unsigned lanes = lost | lanes_of(either(near, below(way.remaining, direct))); lanes;
       lanes &= lanes - 1) {
    int lane = (int)lowest_bit(lanes);
    Point place = exact(lane_vec(point, lane));
    Flow flow = {exact(lane_vec(way.direction, lane)), (double)LANE(way.remaining, lane)};
    if (lost >> lane & 1U) flow = st_way_onto_map(world, map, place);
    bool likely = off_map >> lane & 1U || in_lane(near, lane) || flow.remaining < (double)LANE(direct, lane);
    if (likely && st_in_sight(world, place, map->goal, in_lane(near, lane) ? 0 : map->clearance * 1.5))
      flow = (Flow){normalized(from_to(place, map->goal)), distance_between(place, map->goal)};
    set_lane(&way.direction, lane, inexact(flow.direction));
    LANE(way.remaining, lane) = (float)flow.remaining;
  }
  return way;
}

#endif
