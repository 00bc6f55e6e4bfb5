/* Fits a spot beside a leader to the map, so that a formation narrows at a gap and onto a road. */
#include "formation.h"
#include "navigation/graph/graph.h"

#define FUNNEL 1.5 /* how far before a wall a spot starts to move in, over how far out it is */
#define SNUG 0.9   /* of the radius */
enum { STEPS_IN = 4 };

/* What it loses in width, it falls back. */
static Point narrowed(Point spot, Point heading, double aside, double kept) {
  return step(step(spot, quarter_turn(heading), aside * (kept - 1)), heading, fabs(aside) * (kept - 1));
}

/* Ground may be slow, or dear, or both. */
static float ease_at(Walls walls, Point point) {
  const float speed = st_speed_at(walls, point);
  return has_costs(walls) ? speed / st_cost_at(walls, point) : speed;
}

static Point narrowed_for_what_comes(Walls walls, const steer_target *leader, Point spot, double radius) {
  Point from = exact(leader->position), heading = normalized(exact(leader->velocity));
  double aside = across(heading, from_to(from, spot)), ahead = fabs(aside) * FUNNEL, kept = 1;
  Touch wall = st_blocker(walls, spot, heading, ahead, radius);
  double lead = along(heading, from_to(from, spot)) + wall.distance + radius;
  if (wall.hit && ahead > 0 && !(lead > 0 && st_blocker(walls, from, heading, lead, 0).hit))
    kept = wall.distance / ahead;
  float ease = lesser(ease_at(walls, from), ease_at(walls, step(from, heading, ahead)));
  for (int i = 0; i < STEPS_IN && kept > 0; i++) {
    Point place = narrowed(spot, heading, aside, kept);
    if (lesser(ease_at(walls, place), ease_at(walls, step(place, heading, ahead))) >= ease) break;
    kept = most(kept - 1.0 / STEPS_IN, 0);
  }
  return narrowed(spot, heading, aside, kept);
}

/* Ground that is far dearer than the leader's stops a spot as a wall does. */
static Point short_of_dear_ground(Walls walls, Point from, Point spot, double radius, bool may_lie_beyond) {
  if (!has_dear_ground(walls)) return spot;
  const float limit = FAR_DEARER * at_least(st_cost_at(walls, from), 1);
  if (may_lie_beyond && st_cost_at(walls, spot) <= limit) return spot;
  const double share = st_share_within_cost(walls, from, spot, limit);
  return share < 1 ? step(from, normalized(from_to(from, spot)),
                          most(share * distance_between(from, spot) - radius, 0))
                   : spot;
}

steer_vec st_fit_spot(Walls walls, const steer_term *term, steer_vec wanted, float radius, bool moves) {
  Point from = exact(term->target.position), spot = exact(wanted);
  if (walls.world->def.edges == STEER_SOLID) spot = brought_into(st_bounds_for(walls.world, radius), spot);
  if (!has_obstacles(walls.world)) return inexact(spot);
  if (moves) spot = narrowed_for_what_comes(walls, &term->target, spot, (double)radius * SNUG);
  spot = short_of_dear_ground(walls, from, spot, (double)radius, !moves && !term->in_formation);
  Point direction = normalized(from_to(from, spot));
  Touch wall = st_blocker(walls, from, direction, distance_between(from, spot), (double)radius * SNUG);
  if (!wall.hit) return storable(spot);
  /* A leader at rest may have followers beyond a wall, though not in it; unless that may be another floor. */
  if (moves || st_holder(walls, spot) != NO_SLOT || term->in_formation || has_links(walls.world))
    spot = step(from, direction, wall.distance);
  return storable(st_way_out(walls, spot, (double)radius));
}
