/* Portals lie a few tiles apart, and where the ground has costs that can lead a route astray near its ends,
 * which have no choice of where they lie. So the stretch at each end is searched again, by A* on a small grid
 * that knows no sectors. The grid only estimates; what it finds is taken if it is really cheaper. */
#include "router.h"

enum {
  SIDE = 16,
  CELLS = SIDE * SIDE,
  SPAN = 10 /* pitches that a stretch may cover */,
  NEIGHBORS = 8,
  CELL_WORK = 8
};
#define FROM_START CELLS

typedef struct Window {
  const Navigator *nav;
  Point first; /* the middle of its first cell */
  float pitch;
  steer_vec from, to;
  float least_cost, limit; /* of a length of ground; the cost to beat */
  float grounds[CELLS];    /* each cell's cost; FAR in a wall, and 0 until it is known */
  Hop hops[CELLS];         /* back to `from` */
  uint32_t places[CELLS];
  HeapEntry entries[CELLS];
  Array heap;
} Window;

static steer_vec middle_of(const Window *window, uint32_t cell) {
  return inexact(
      step(window->first, (Point){cell % SIDE, (double)(cell - cell % SIDE) / SIDE}, (double)window->pitch));
}

static float ground_of(Window *window, uint32_t cell) {
  if (window->grounds[cell] != 0) return window->grounds[cell];
  Point middle = exact(middle_of(window, cell));
  charge(window->nav->effort, CELL_WORK);
  return window->grounds[cell] =
             st_is_clear(window->nav, middle) ? st_cost_at(window->nav->walls, middle) : FAR;
}

static void open_cell(Window *window, uint32_t cell, Hop hop) {
  if (hop.cost >= window->hops[cell].cost) return;
  HeapEntry entry = {hop.cost + length(minus(window->to, middle_of(window, cell))) * window->least_cost,
                     cell};
  if (entry.key >= window->limit) return;
  window->hops[cell] = hop;
  if (window->places[cell] == NO_SLOT)
    push(&window->heap, window->places, entry);
  else
    sift_up(&window->heap, window->places, window->places[cell], entry);
}

static void open_neighbors(Window *window, uint32_t cell) {
  static const int ways[NEIGHBORS][2] = {{1, 0}, {0, 1},  {-1, 0},  {0, -1},
                                         {1, 1}, {-1, 1}, {-1, -1}, {1, -1}};
  for (int i = 0; i < NEIGHBORS; i++) {
    uint32_t x = (uint32_t)((int)(cell % SIDE) + ways[i][0]), y = (uint32_t)((int)(cell / SIDE) + ways[i][1]);
    if (x >= SIDE || y >= SIDE || ground_of(window, y * SIDE + x) >= FAR) continue;
    if (i >= 4 && (ground_of(window, cell - cell % SIDE + x) >= FAR ||
                   ground_of(window, y * SIDE + cell % SIDE) >= FAR))
      continue;
    float cost = (ground_of(window, cell) + ground_of(window, y * SIDE + x)) * window->pitch *
                 (i >= 4 ? 0.70710678f : 0.5f);
    open_cell(window, y * SIDE + x, (Hop){window->hops[cell].cost + cost, cell});
  }
}

static bool is_beside(const Window *window, uint32_t cell, steer_vec point) {
  steer_vec way = minus(point, middle_of(window, cell));
  return greater(magnitude(way.x), magnitude(way.y)) < 1.1f * window->pitch;
}

/* Returns the last cell of a cheaper way, or NO_SLOT. */
static uint32_t search_window(Window *window) {
  uint32_t last = NO_SLOT;
  window->heap = (Array){.buffer.data = window->entries};
  for (uint32_t cell = 0; cell < CELLS; cell++)
    window->grounds[cell] = 0, window->hops[cell].cost = FAR, window->places[cell] = NO_SLOT;
  for (uint32_t cell = 0; cell < CELLS; cell++)
    if (is_beside(window, cell, window->from) && ground_of(window, cell) < FAR)
      open_cell(window, cell,
                (Hop){st_passage(window->nav, window->from, middle_of(window, cell)), FROM_START});
  while (least_key(&window->heap) < window->limit) {
    uint32_t cell = window->entries->item;
    remove_entry(&window->heap, window->places, 0);
    float cost = is_beside(window, cell, window->to)
                     ? window->hops[cell].cost + st_passage(window->nav, middle_of(window, cell), window->to)
                     : FAR;
    if (cost < window->limit) window->limit = cost, last = cell;
    open_neighbors(window, cell);
  }
  return last;
}

/* The start of a route, as far as a window can hold it. */
typedef struct Opening {
  steer_vec to;
  uint32_t rest; /* the first waypoint after that */
  Box box;
  float cost;
  float pitch; /* of the first lattice that it meets, or 0 */
  steer_vec origin;
} Opening;

static steer_status note_lattice(const Navigator *nav, steer_vec place, Opening *opening) {
  uint32_t quad;
  if (opening->pitch > 0) return STEER_OK;
  TRY(locate_nearest(nav, place, &quad));
  opening->pitch = st_pitch_in(quad_at(nav->graph, quad));
  opening->origin = quad_at(nav->graph, quad)->ground.origin;
  return STEER_OK;
}

/* How much of a step from a point of a range keeps the range within a span. */
static float share_within(float low, float high, float from, float step, float span) {
  float room = step > 0 ? low + span - from : from - (high - span);
  return magnitude(step) > room ? ratio(room, magnitude(step)) : 1;
}

static steer_status find_opening(const Pathfinder *finder, Opening *opening) {
  const Navigator *nav = &finder->nav;
  const Waypoint *waypoints = waypoints_of(finder);
  *opening = (Opening){waypoints->place, 1, .box = {waypoints->place, waypoints->place}};
  TRY(note_lattice(nav, waypoints->place, opening));
  for (; opening->rest < finder->waypoints.count; opening->rest++) {
    const steer_vec from = opening->to, next = waypoints[opening->rest].place, way = minus(next, from);
    const Box box = opening->box;
    TRY(note_lattice(nav, next, opening));
    float share = lesser(share_within(box.low.x, box.high.x, from.x, way.x, SPAN * opening->pitch),
                         share_within(box.low.y, box.high.y, from.y, way.y, SPAN * opening->pitch));
    if (share < 1 && share * length(way) <= LATTICE_REACH * opening->pitch) break;
    opening->to = share < 1 ? plus_scaled(from, way, share) : next;
    opening->box = joined(box, (Box){opening->to, opening->to});
    opening->cost += st_cost_between(nav, from, opening->to);
    if (share < 1) break;
  }
  return STEER_OK;
}

/* Puts the way that ends at a cell in the place of the stretch, if it costs less. */
static steer_status splice(Pathfinder *finder, const Window *window, uint32_t last, const Opening *opening) {
  Array *waypoints = &finder->waypoints;
  const Waypoint passed = waypoints_of(finder)[opening->rest - 1];
  const bool ends_at_waypoint = passed.place.x == opening->to.x && passed.place.y == opening->to.y;
  steer_vec after = window->to;
  uint32_t count = 2, rest = waypoints->count - opening->rest;
  float cost = 0;
  for (uint32_t cell = last; cell != FROM_START; cell = window->hops[cell].next, count++)
    cost += st_passage(window->nav, middle_of(window, cell), after), after = middle_of(window, cell);
  if (cost + st_passage(window->nav, window->from, after) >= opening->cost) return STEER_OK;
  TRY(st_reserve(window->nav->world, &waypoints->buffer, ((size_t)count + rest) * sizeof(Waypoint)));
  memmove(waypoints_of(finder) + count, waypoints_of(finder) + opening->rest, rest * sizeof(Waypoint));
  waypoints->count = count + rest;
  waypoints_of(finder)[--count] = ends_at_waypoint ? passed : (Waypoint){.place = opening->to};
  for (uint32_t cell = last; cell != FROM_START; cell = window->hops[cell].next)
    waypoints_of(finder)[--count] = (Waypoint){.place = middle_of(window, cell)};
  return STEER_OK;
}

/* *is_whole is set if the stretch is the whole route. */
static steer_status refine_start(Pathfinder *finder, bool *is_whole) {
  Opening opening;
  TRY(find_opening(finder, &opening));
  *is_whole = opening.rest == finder->waypoints.count;
  if (opening.pitch == 0) return STEER_OK;
  Window window;
  const double pitch = (double)opening.pitch;
  Point origin = exact(opening.origin),
        middle =
            times(from_to(origin, exact(scaled(plus(opening.box.low, opening.box.high), 0.5f))), 1 / pitch);
  window.nav = &finder->nav, window.pitch = opening.pitch, window.from = waypoints_of(finder)->place,
  window.least_cost = st_least_cost(finder->nav.walls), window.to = opening.to,
  window.limit = opening.cost * (1 - 1e-3f);
  window.first = step(
      origin, (Point){floor(middle.x + 0.5) - (SIDE - 1) / 2.0, floor(middle.y + 0.5) - (SIDE - 1) / 2.0},
      pitch);
  uint32_t last = search_window(&window);
  return last == NO_SLOT ? STEER_OK : splice(finder, &window, last, &opening);
}

steer_status st_refine(Pathfinder *finder, bool both_ends) {
  bool is_whole;
  TRY(refine_start(finder, &is_whole));
  if (is_whole || !both_ends) return STEER_OK;
  reverse_waypoints(finder, 0);
  TRY(refine_start(finder, &is_whole));
  reverse_waypoints(finder, 0);
  return STEER_OK;
}
