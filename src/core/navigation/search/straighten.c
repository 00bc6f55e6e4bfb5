/* From the portals that a search went through to a taut route. Each walk between links is a route of its own.
 */
#include "router.h"

static steer_status straighten_walk(Pathfinder *finder, uint32_t wanted, bool tries_shortcuts) {
  if (finder->nav.has_costs) TRY(st_refine(finder, finder->waypoints.count < 4 * wanted));
  TRY(st_tighten(finder, wanted));
  return tries_shortcuts ? st_try_shortcut(finder) : STEER_OK;
}

static steer_status append_waypoints(steer_world *world, Array *to, const Array *from, uint32_t first,
                                     uint32_t count) {
  TRY(extend(world, to, sizeof(Waypoint), count));
  if (count)
    memcpy((Waypoint *)to->buffer.data + (to->count - count), (const Waypoint *)from->buffer.data + first,
           count * sizeof(Waypoint));
  return STEER_OK;
}

steer_status st_straighten(Pathfinder *finder, uint32_t wanted, bool tries_shortcuts) {
  steer_world *world = finder->nav.world;
  Array *walk = &finder->waypoints, *traced = &finder->traced, *whole = &finder->straightened;
  if (!finder->rides.count) return straighten_walk(finder, wanted, tries_shortcuts);
  traced->count = whole->count = 0;
  TRY(append_waypoints(world, traced, walk, 0, walk->count));
  for (uint32_t ride = 0, first = 0; ride <= finder->rides.count; ride++) {
    const uint32_t end = ride < finder->rides.count ? rides_of(finder)[ride].waypoint + 1 : traced->count;
    walk->count = 0;
    TRY(append_waypoints(world, walk, traced, first, end - first));
    TRY(straighten_walk(finder, wanted, tries_shortcuts));
    TRY(append_waypoints(world, whole, walk, 0, walk->count));
    if (ride < finder->rides.count) rides_of(finder)[ride].waypoint = whole->count - 1;
    first = end;
  }
  walk->count = 0;
  return append_waypoints(world, walk, whole, 0, whole->count);
}
