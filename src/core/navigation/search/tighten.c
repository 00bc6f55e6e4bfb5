/* String pulling. A route runs through portals and lattice points, which hold nothing; each waypoint that no
 * corner holds is dropped, or gives way to the corners that the string then catches on. */
#include "router.h"

enum {
  TRIES = 8 /* for each waypoint, as rounding could make the string go back and forth */,
  SECTOR_WORK = 40
};
#define FINEST_NUDGE 16 /* to a pitch */

typedef struct Triangle {
  Pathfinder *finder;
  Point corners[3]; /* with the inside on the left of each side */
  Point bulge;      /* the normal of the base, toward the waypoint */
  double slack;
  Box box;
} Triangle;

/* Whether any of a box round the point is within the slack of being inside. */
static bool reaches(const Triangle *triangle, Point point, double half) {
  for (int i = 0; i < 3; i++) {
    Point side = from_to(triangle->corners[i], triangle->corners[(i + 1) % 3]);
    if (across(side, from_to(triangle->corners[i], point)) <
        -(half + triangle->slack) * (fabs(side.x) + fabs(side.y)))
      return false;
  }
  return true;
}

static bool touches_triangle(void *context, Box box) {
  const Triangle *triangle = context;
  double half = (double)side_of_box(box) / 2;
  return overlap(box, triangle->box) && reaches(triangle, step(exact(box.low), (Point){1, 1}, half), half);
}

static steer_status take_corners(void *context, Sector *sector) {
  const Triangle *triangle = context;
  Pathfinder *finder = triangle->finder;
  charge(finder->nav.effort, SECTOR_WORK);
  for (const Vertex *vertex = sector->vertices + sector->portal_count;
       vertex < sector->vertices + sector->corners_end; vertex++)
    if (overlap(triangle->box, (Box){vertex->place, vertex->place}) &&
        along(exact(vertex->outward), triangle->bulge) > 0 && reaches(triangle, exact(vertex->place), 0))
      TRY(append(finder->nav.world, &finder->hull, &(Waypoint){vertex->place, vertex->outward},
                 sizeof(Waypoint)));
  return STEER_OK;
}

/* Quickhull: stacks the corners that stand out on one side between two points, the last of them first. */
static steer_status stack_hull(Pathfinder *finder, Point from, Point to, double side, uint32_t count) {
  Waypoint *corners = finder->hull.buffer.data, farthest = {0};
  Point base = from_to(from, to);
  double least_height = 1e-9 * along(base, base), height = least_height;
  uint32_t outside = 0, place = 0;
  for (uint32_t i = 0; i < count; i++) {
    Waypoint corner = corners[i];
    double own = side * across(base, from_to(from, exact(corner.place)));
    if (own <= least_height) continue;
    if (own > height) height = own, farthest = corner, place = outside;
    corners[i] = corners[outside], corners[outside++] = corner;
  }
  if (!outside) return STEER_OK;
  corners[place] = corners[--outside], corners[outside] = farthest;
  TRY(stack_hull(finder, exact(farthest.place), to, side, outside));
  TRY(append(finder->nav.world, &finder->pending, &farthest, sizeof farthest));
  return stack_hull(finder, from, exact(farthest.place), side, outside);
}

/* If the waypoint can go, stacks what takes its place. */
static steer_status try_without(Pathfinder *finder, steer_vec before, steer_vec waypoint, steer_vec after,
                                bool *gone) {
  const Navigator *nav = &finder->nav;
  double was = (double)st_cost_between(nav, before, waypoint) + (double)st_cost_between(nav, waypoint, after);
  float straight = st_passage(nav, before, after);
  *gone = (double)straight <= was * (1 + 1e-6);
  if (*gone || (straight < FAR && !(nav->tolls && st_toll_between(nav, before, after) > 0))) return STEER_OK;
  Point base = from_to(exact(before), exact(after));
  double side = across(base, from_to(exact(before), exact(waypoint))) > 0 ? 1 : -1;
  float slack = nav->frame.radius - nav->frame.girth;
  Triangle triangle = {
      finder,
      {exact(before), exact(side > 0 ? after : waypoint), exact(side > 0 ? waypoint : after)},
      times(quarter_turn(base), side),
      (double)slack,
      widened(joined(joined((Box){before, before}, (Box){waypoint, waypoint}), (Box){after, after}), slack)};
  uint32_t first = finder->pending.count;
  finder->hull.count = 0;
  TRY(st_each_sector(nav, &(SectorWalk){touches_triangle, take_corners, &triangle}));
  TRY(stack_hull(finder, exact(before), exact(after), side, finder->hull.count));
  const Waypoint *pending = finder->pending.buffer.data;
  double now = finder->pending.count > first
                   ? (double)st_passage(nav, before, pending[finder->pending.count - 1].place)
                   : (double)FAR;
  for (uint32_t i = first; i < finder->pending.count && now < was; i++)
    now += (double)st_passage(nav, pending[i].place, pending[i - 1].place);
  *gone = now < was * (1 - 1e-7);
  if (!*gone) finder->pending.count = first;
  return STEER_OK;
}

static steer_status pull(Pathfinder *finder, uint32_t wanted) {
  const Navigator *nav = &finder->nav;
  Array *pending = &finder->pending, *waypoints = &finder->waypoints;
  pending->count = 0;
  uint32_t tries = waypoints->count * TRIES;
  while (waypoints->count > 1)
    TRY(append(nav->world, pending, &waypoints_of(finder)[--waypoints->count], sizeof(Waypoint)));
  while (pending->count) {
    Waypoint next = ((const Waypoint *)pending->buffer.data)[pending->count - 1];
    const Waypoint *last = waypoints_of(finder) + waypoints->count - 1;
    bool gone = false;
    if (waypoints->count > wanted) tries = 0;
    if (tries && waypoints->count > 1 && !is_held(last[-1].place, *last, next.place)) {
      tries--;
      TRY(try_without(finder, last[-1].place, last->place, next.place, &gone));
    }
    if (gone) {
      waypoints->count--;
      continue;
    }
    pending->count--;
    TRY(append(nav->world, waypoints, &next, sizeof next));
  }
  return STEER_OK;
}

/* Moves a waypoint of a lattice into its bend while that is cheaper, by ever smaller steps. They add up to
 * less than half a pitch, and end at about the radius, so that a disc keeps off the ground that its route
 * goes round.
 */
static void nudge(const Navigator *nav, Waypoint *waypoint, float pitch) {
  const steer_vec before = waypoint[-1].place, after = waypoint[1].place;
  float lowest = st_cost_between(nav, before, waypoint->place) + st_cost_between(nav, waypoint->place, after);
  for (int parts = 4; parts == 4 || (parts <= FINEST_NUDGE && pitch >= nav->frame.radius * (float)parts);
       parts *= 2) {
    const steer_vec from = waypoint->place,
                    inside = plus(unit(minus(before, from)), unit(minus(after, from))),
                    diagonal = {inside.x < 0 ? -1.0f : 1.0f, inside.y < 0 ? -1.0f : 1.0f},
                    ways[] = {diagonal, {diagonal.x, 0}, {0, diagonal.y}};
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
      steer_vec place = plus_scaled(from, ways[i], pitch / (float)parts);
      float cost = st_cost_between(nav, before, place) + st_cost_between(nav, place, after);
      if (cost < lowest * (1 - 1e-4f) && is_within(nav->frame.bounds, exact(place)) &&
          st_passage(nav, before, place) < FAR && st_passage(nav, after, place) < FAR)
        lowest = cost, waypoint->place = place;
    }
  }
}

/* Most of a lattice's waypoints lie in line, and trying to drop each in turn would measure one long way over
 * and over. */
static void drop_those_in_line(Pathfinder *finder) {
  Waypoint *waypoints = waypoints_of(finder);
  uint32_t kept = 1;
  for (uint32_t i = 1; i < finder->waypoints.count; i++) {
    if (i + 1 < finder->waypoints.count && !has_direction(waypoints[i].outward)) {
      Point in = from_to(exact(waypoints[kept - 1].place), exact(waypoints[i].place)),
            out = from_to(exact(waypoints[i].place), exact(waypoints[i + 1].place));
      if (across(in, out) == 0 && along(in, out) >= 0) continue;
    }
    waypoints[kept++] = waypoints[i];
  }
  finder->waypoints.count = kept;
}

steer_status st_tighten(Pathfinder *finder, uint32_t wanted) {
  const Navigator *nav = &finder->nav;
  if (!nav->has_costs) return pull(finder, wanted);
  drop_those_in_line(finder);
  TRY(pull(finder, wanted));
  for (uint32_t i = 1, quad; i + 1 < finder->waypoints.count && i < wanted; i++) {
    Waypoint *waypoint = &waypoints_of(finder)[i];
    TRY(locate_nearest(nav, waypoint->place, &quad));
    float pitch = st_pitch_in(quad_at(nav->graph, quad));
    if (pitch > 0 && !has_direction(waypoint->outward)) nudge(nav, waypoint, pitch);
  }
  return pull(finder, wanted);
}
