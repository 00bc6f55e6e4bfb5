/* A*'s estimate in a world with links, where the straight line is no lower bound. It is Dijkstra's search
 * from the guide over the links alone, as if there were no walls, for the first few that save anything. */
#include "search.h"

/* Of the straight way to the goal. A follower's search passes over links that save less, as a town may have
 * hundreds; it takes them all the same where it meets them. */
#define SLIGHT 0.06f
enum { LINKS_PER_WORK = 6 };

typedef struct Shortcut {
  steer_vec near, far;
  float cost;
} Shortcut;

float st_bound_by_links(const Search *search, Box box) {
  float bound = search->ceiling;
  for (const Beacon *beacon = search->beacons; beacon < search->beacons + search->beacon_count; beacon++)
    bound = lesser(bound, beacon->bound + distance_to_box(box, beacon->place) * search->weight);
  return bound;
}

void st_lower_bounds(const Search *search, const Sector *sector, float *bounds) {
  const float *restrict xs = sector->xs, *restrict ys = sector->ys, weight = search->weight;
  for (size_t first = 0; first < sector->stride; first += SIDE_BY_SIDE_PORTALS) {
    float lowest[SIDE_BY_SIDE_PORTALS];
    for (size_t i = 0; i < SIDE_BY_SIDE_PORTALS; i++) lowest[i] = lesser(bounds[first + i], search->ceiling);
    for (const Beacon *beacon = search->beacons; beacon < search->beacons + search->beacon_count; beacon++) {
      SIDE_BY_SIDE
      for (size_t i = 0; i < SIDE_BY_SIDE_PORTALS; i++)
        lowest[i] = lesser(
            lowest[i],
            beacon->bound + length(minus((steer_vec){xs[first + i], ys[first + i]}, beacon->place)) * weight);
    }
    memcpy(bounds + first, lowest, sizeof lowest);
  }
}

static float distance_to_goals(const Search *search) {
  const Goals *goals = &search->goals;
  float distance = FAR;
  for (uint32_t i = 0; i < goals->count; i += goals->blocks ? GOALS_IN_BLOCK : 1)
    distance =
        lesser(distance, distance_to_box(goals->blocks ? goals->blocks[i / GOALS_IN_BLOCK]
                                                       : st_box_of_goal(search->nav.world, &goals->list[i]),
                                         search->guide));
  return distance;
}

/* They stay in order of their bounds. One that there is no room for lowers the ceiling. */
static void offer(Search *search, Beacon beacon) {
  Beacon *beacons = search->beacons;
  if (beacon.bound >= search->ceiling) return;
  if (search->beacon_count == MOST_BEACONS) {
    const float last = beacons[MOST_BEACONS - 1].bound;
    search->ceiling = greater(last, beacon.bound);
    if (last <= beacon.bound) return;
    search->beacon_count--;
  }
  uint32_t place = search->beacon_count++;
  for (; place && beacons[place - 1].bound > beacon.bound; place--) beacons[place] = beacons[place - 1];
  beacons[place] = beacon;
}

/* Whether a straight way from the guide, or from one of the first beacons, is about as good. */
static bool is_outshone(const Search *search, Beacon beacon, uint32_t lit, float slight) {
  if (length(minus(beacon.place, search->guide)) * search->weight - slight <= beacon.bound) return true;
  for (const Beacon *other = search->beacons; other < search->beacons + lit; other++)
    if (other->bound + length(minus(beacon.place, other->place)) * search->weight - slight <= beacon.bound)
      return true;
  return false;
}

/* Lists those that save more than a slight length, from the end that is on the guide's side. */
static uint32_t list_shortcuts(const Search *search, float slight, Shortcut *shortcuts) {
  const steer_world *world = search->nav.world;
  uint32_t count = 0;
  for (uint32_t slot = 0; slot < world->pools[STEER_LINK].used; slot++) {
    const Link *link = link_at(world, slot);
    const steer_vec span = scaled(minus(link->ends[1], link->ends[0]), search->weight);
    if (dot(span, span) <= (link->cost + slight) * (link->cost + slight)) continue;
    for (uint32_t side = 0; side < 2; side++)
      if (admits(world, link_end(slot, side ^ (search->guidance == EXPLORING)), search->nav.keys))
        shortcuts[count++] = (Shortcut){link->ends[side], link->ends[!side], link->cost};
  }
  return count;
}

/* Offers the far end of each that can be had from a place for less than the ceiling. */
static void shine_from(Search *search, Beacon from, uint32_t lit, const Shortcut *shortcuts, uint32_t count,
                       float slight) {
  for (const Shortcut *link = shortcuts; link < shortcuts + count; link++) {
    const float spare = clamp(search->ceiling - from.bound - link->cost, 0, ENDLESS);
    const steer_vec way = scaled(minus(link->near, from.place), search->weight);
    if (dot(way, way) >= spare * spare) continue;
    const Beacon far = {link->far, from.bound + length(way) + link->cost};
    if (!is_outshone(search, far, lit, slight)) offer(search, far);
  }
}

steer_status st_light_beacons(Search *search) {
  steer_world *world = search->nav.world;
  search->beacon_count = 0, search->ceiling = FAR;
  if (!has_links(world) || search->guidance == UNGUIDED) return STEER_OK;
  TRY(st_reserve(world, &search->open, (size_t)2 * world->pools[STEER_LINK].alive * sizeof(Shortcut)));
  const float slight = search->is_exact ? 0 : SLIGHT * distance_to_goals(search) * search->weight;
  Shortcut *shortcuts = search->open.data;
  const uint32_t count = list_shortcuts(search, slight, shortcuts);
  uint32_t lit = 0;
  shine_from(search, (Beacon){search->guide, 0}, 0, shortcuts, count, slight);
  for (; lit < search->beacon_count; lit++)
    shine_from(search, search->beacons[lit], lit + 1, shortcuts, count, slight);
  search->setup_work = (world->pools[STEER_LINK].used + count * (lit + 1)) / LINKS_PER_WORK;
  return STEER_OK;
}
