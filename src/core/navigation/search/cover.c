/* Finds the nearest place, by the way there, that a threat cannot see. */
#include "base/sort.h"
#include "router.h"

enum {
  CANDIDATES = 12,
  TRIED = 96 /* shadows in one look round */,
  TRY_WORK = 40,
  SPOT_WORK = 8,
  WIDENING = 4
};
#define GAP 2.0      /* radii between its center and its cover */
#define NEARBY 16.0f /* radii: the first look round */
#define DETOUR 4.0f  /* times the straight way, past which the nearest obstacle's back is too far round */

typedef struct Scout {
  Pathfinder *finder;
  const Navigator *nav;
  Point from, threat;
  double size;
  Box box;
} Scout;

/* Both of its sides too, if it is to be hidden whole. */
static bool is_hidden(const Scout *scout, Point place, bool whole) {
  Point side = quarter_turn(normalized(from_to(scout->threat, place)));
  for (int i = -whole; i <= whole; i++)
    if (st_in_sight(scout->nav->walls, scout->threat, step(place, side, i * scout->size), 0)) return false;
  return true;
}

/* Just past the last edge that the line of sight through its center meets. */
static Point behind(const Scout *scout, const Outline *outline) {
  Point center = {0, 0};
  for (uint32_t i = 0; i < outline->count; i++)
    center = step(center, corner_of(outline, i), 1.0 / outline->count);
  Point away = distance_between(scout->threat, center) > 0 ? normalized(from_to(scout->threat, center))
                                                           : (Point){1, 0};
  double depth = (double)outline->radius;
  for (uint32_t i = 0; i < edges_of(outline); i++) {
    Point a = from_to(center, corner_of(outline, i)), b = from_to(center, corner_of(outline, i + 1));
    double a_aside = across(away, a), b_aside = across(away, b);
    if (a_aside * b_aside <= 0 && a_aside != b_aside)
      depth = most(depth, along(step(a, from_to(a, b), a_aside / (a_aside - b_aside)), away));
  }
  return st_way_out(scout->nav->walls, step(center, away, depth + GAP * scout->size), GAP * scout->size);
}

static bool is_near(void *context, Box box) { return overlap(box, ((const Scout *)context)->box); }

/* A corner's shadow lies behind it, on the side away from where it points. */
static steer_status add_shadows(void *context, Sector *sector) {
  const Scout *scout = context;
  for (const Vertex *vertex = sector->vertices + sector->portal_count;
       vertex < sector->vertices + sector->corners_end; vertex++) {
    Point corner = exact(minus(vertex->place, vertex->outward)),
          away = normalized(from_to(scout->threat, corner));
    if (!is_within(scout->box, corner)) continue;
    double depth = most(norm(exact(vertex->outward)), GAP * scout->size),
           side = across(away, exact(vertex->outward)) > 0 ? -1 : 1;
    Point place = step(step(corner, away, depth * 1.5), quarter_turn(away), side * GAP * scout->size);
    TRY(append(scout->nav->world, &scout->finder->spots,
               &(Spot){(float)distance_between(scout->from, place), storable(place)}, sizeof(Spot)));
  }
  return STEER_OK;
}

static steer_status list_shadows(Scout *scout, Goal *goals, uint32_t *count) {
  Array *spots = &scout->finder->spots;
  spots->count = *count = 0;
  TRY(st_each_sector(scout->nav, &(SectorWalk){is_near, NULL, scout}));
  TRY(st_each_sector(scout->nav, &(SectorWalk){is_near, add_shadows, scout}));
  shell_sort(spots->buffer.data, spots->count, sizeof(Spot), is_better_spot);
  charge(scout->nav->effort, SPOT_WORK * spots->count);
  for (uint32_t i = 0; i < spots->count && i < TRIED && *count < CANDIDATES; i++) {
    Point place = st_clear_place(scout->nav, exact(((const Spot *)spots->buffer.data)[i].place));
    charge(scout->nav->effort, TRY_WORK);
    if (st_is_clear(scout->nav, place) && is_hidden(scout, place, true))
      goals[(*count)++] = (Goal){.point = inexact(place)};
  }
  return STEER_OK;
}

/* The back of the nearest shape, unless that is too far round. */
static steer_status try_behind(const Scout *scout, const Request *request, uint32_t obstacle,
                               Answer *answer) {
  Point place = behind(scout, outline_at(scout->nav->world, STEER_OBSTACLE, obstacle));
  if (!st_is_clear(scout->nav, place) || !is_hidden(scout, place, false)) return STEER_OK;
  TRY(st_find_any(scout->nav->world, scout->finder, *request, &(Goal){.point = storable(place)}, 1, answer));
  answer->reached &=
      st_length_from(scout->finder, 0) < DETOUR * (float)(distance_between(scout->from, place) + scout->size);
  return STEER_OK;
}

/* Its stages are the nearest shape, and then ever wider looks round. */
steer_status st_find_cover(steer_world *world, Pathfinder *finder, Request request, steer_vec threat,
                           float size, Answer *answer) {
  Navigator nav;
  Scout scout = {finder, &nav, exact(request.from), exact(threat), (double)size, NO_BOX};
  uint32_t *stage = &request.own->stage;
  *answer = (Answer){0};
  clear_route(finder);
  TRY(st_first_navigator(world, &request, &nav));
  charge(nav.effort, TRY_WORK);
  Touch nearest = st_nearest_piece(nav.walls, scout.from, (double)FAR);
  if (!nearest.hit) return STEER_OK;
  if (!*stage && !(nearest.piece.obstacle & TILE_PIECE))
    TRY(try_behind(&scout, &request, nearest.piece.obstacle, answer));
  if (answer->reached) return STEER_OK;
  if (is_hidden(&scout, scout.from, true))
    return st_find_any(world, finder, request, &(Goal){.point = request.from}, 1, answer);
  float farthest = side_of_box(nav.frame.root) + length(minus(request.from, nav.frame.root.low));
  float reach = greater(NEARBY * size, farthest / 4096);
  for (uint32_t look = 1; !answer->reached && reach < farthest * WIDENING; look++) {
    Goal goals[CANDIDATES];
    uint32_t count;
    scout.box = widened((Box){request.from, request.from}, reach);
    reach *= WIDENING;
    if (look < *stage) continue;
    if (look > *stage) request.own->progress = (Progress){0};
    *stage = look;
    TRY(list_shadows(&scout, goals, &count));
    TRY(st_find_any(world, finder, request, goals, count, answer));
  }
  if (!answer->reached) clear_route(finder);
  return STEER_OK;
}
