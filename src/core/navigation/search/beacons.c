/* A*'s estimate in a world with links, where the straight line is no lower bound. It is Dijkstra's search
 * from the guide over the links alone, as if there were no walls, for the first few that save anything. */
#include "search.h"

/* Of the straight way to the goal. A follower's search passes over links that save less, as a town may have
 * hundreds; it takes them all the same where it meets them. */
#define SLIGHT 0.06f
enum { ENDS_PER_WORK = 4 };

/* A link, from the end that is on the guide's side. */
typedef struct Shortcut {
  steer_vec near, far;
  float cost, near_bound, far_bound;
} Shortcut;

float st_bound_by_links(const Search *search, Box box) {
  float bound = search->ceiling;
  for (const Beacon *beacon = search->beacons; beacon < search->beacons + search->beacon_count; beacon++)
    bound = lesser(bound, beacon->bound + distance_to_box(box, beacon->place) * search->weight);
  return bound;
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

static uint32_t list_shortcuts(const Search *search, float slight, Shortcut *shortcuts) {
  const steer_world *world = search->nav.world;
  uint32_t count = 0;
  EACH_END (end, world) {
    if (!admits(world, search->guidance == EXPLORING ? other_end(end) : end, search->nav.keys)) continue;
    const steer_vec near = place_of_end(world, end), far = place_of_end(world, other_end(end));
    shortcuts[count] = (Shortcut){near, far, link_of(world, end)->cost, FAR, FAR};
    count += length(minus(far, near)) * search->weight - shortcuts[count].cost > slight;
  }
  return count;
}

steer_status st_light_beacons(Search *search) {
  steer_world *world = search->nav.world;
  search->beacon_count = 0, search->ceiling = FAR;
  if (!has_links(world) || search->guidance == UNGUIDED) return STEER_OK;
  TRY(st_reserve(world, &search->open, (size_t)2 * world->pools[STEER_LINK].alive * sizeof(Shortcut)));
  const float slight = search->is_exact ? 0 : SLIGHT * distance_to_goals(search) * search->weight;
  Shortcut *shortcuts = search->open.data;
  const uint32_t count = list_shortcuts(search, slight, shortcuts);
  for (Beacon last = {search->guide, 0};; search->beacons[search->beacon_count++] = last) {
    Beacon next = {.bound = FAR};
    for (Shortcut *link = shortcuts; link < shortcuts + count; link++) {
      link->near_bound =
          lesser(link->near_bound, last.bound + length(minus(link->near, last.place)) * search->weight);
      link->far_bound =
          lesser(link->far_bound, last.bound + length(minus(link->far, last.place)) * search->weight);
      const float bound = link->near_bound + link->cost;
      if (bound < link->far_bound - slight && bound < next.bound) next = (Beacon){link->far, bound};
    }
    last = next;
    if (last.bound >= FAR || search->beacon_count == MOST_BEACONS) {
      search->ceiling = last.bound;
      search->setup_work =
          (2 * world->pools[STEER_LINK].used + count * (search->beacon_count + 1)) / ENDS_PER_WORK;
      return STEER_OK;
    }
  }
}
