/* Where the ground's cost varies, a cheapest route may bend anywhere. There a sector has a vertex in the
 * middle of each tile, joined to those a king's move away, and on even ground a knight's. That costs the same
 * however noisy the ground is. */
#include "graph.h"

enum { SITE_WORK = 6, SCAN_WORK = 30 };
#define MOST_SLENDER 200
#define PITCHES_ACROSS 1.5 /* an area, at the least */

/* Whether it has tiles of different costs, or of one cost under different tags. Walls that no one can ignore
 * do not count. */
static bool varies(const TileMap *map, const Costs *costs, Box box, bool *has_costs) {
  const TileKind plain = {.cost = 1}, *first = NULL;
  Box whole = box_of_map(map);
  TileRange range = tiles_in(map, box);
  if (!is_within(whole, exact(box.low)) || !is_within(whole, exact(box.high))) first = &plain;
  for (int64_t row = range.top; row <= range.bottom; row++)
    for (int64_t column = range.left; column <= range.right; column++) {
      const TileKind *kind = kind_at(map, 0, column, row);
      if (kind->solid && !kind->tags) continue;
      if (cost_of_kind(kind, costs) == 1) kind = &plain;
      *has_costs |= kind != &plain;
      if (!first) first = kind;
      if (kind->cost != first->cost || kind->tags != first->tags) return true;
    }
  return false;
}

/* The areas with a cost that touch a box. */
typedef struct AreaSurvey {
  Walls walls;
  Box box;
  bool has_costs;
  double thinnest;   /* of those whose edge is in it */
  uint32_t measured; /* the last of them */
} AreaSurvey;

/* A sliver would take sectors without end. Those round one that keeps moving last for a tick, and must be
 * cheap. */
static double grain_of(const Outline *area) {
  const Box box = box_of_outline(area);
  const double breadth = distance_between(exact(box.low), exact(box.high));
  return area->motion == KEEPS_MOVING ? breadth : most(st_thickness_of(area), breadth / MOST_SLENDER);
}

static bool survey_area(void *context, const Piece *piece) {
  AreaSurvey *survey = context;
  const Outline *area = outline_at(survey->walls.world, STEER_OBSTACLE, piece->obstacle);
  if (cost_of_area(area, costs_of(survey->walls)) == 1) return true;
  const Point low = exact(survey->box.low), half = times(from_to(low, exact(survey->box.high)), 0.5),
              middle = step(low, half, 1);
  const double distance =
      distance_between(middle, nearest_on_segment(exact(piece->a), exact(piece->b), middle));
  survey->has_costs = true;
  if (piece->edge != INSIDE_PIECE && piece->obstacle != survey->measured &&
      fabs(distance - (double)piece->radius) <= norm(half))
    survey->thinnest = least(survey->thinnest, grain_of(area)), survey->measured = piece->obstacle;
  return true;
}

/* An area is no smaller to a route than the disc that goes round it. */
static void add_areas(Walls walls, Box box, float radius, Ground *ground) {
  AreaSurvey survey = {walls, widened(box, side_of_box(box) / 16), false, (double)FAR, NO_SLOT};
  st_each_piece_and_inside(areas_of(walls), survey.box, survey_area, &survey);
  ground->has_costs |= survey.has_costs;
  if (survey.thinnest == (double)FAR) return;
  if (ground->pitch == 0) ground->pitch = side_of_box(box);
  while ((double)ground->pitch > most(survey.thinnest / PITCHES_ACROSS, (double)(2 * radius)))
    ground->pitch /= 2;
}

Ground st_ground_in(Walls walls, Box box, float radius) {
  Ground ground = {0};
  float side = side_of_box(box);
  Box near = widened(box, side / 4);
  EACH_MAP_IN (map, walls.world, near)
    if (changes_cost(map->terrain, costs_of(walls)) &&
        varies(map, costs_of(walls), widened(box, lesser(map->cell / 2, side / 4)), &ground.has_costs) &&
        (ground.pitch == 0 || map->cell < ground.pitch))
      ground.pitch = map->cell, ground.origin = map->origin;
  if (has_areas(walls.world)) add_areas(walls, box, radius, &ground);
  while (ground.pitch > side / 6) ground.pitch /= 2;
  return ground;
}

/* Only a sector that is too small to split has more tiles than its lattice may. */
float st_pitch_in(const Quad *quad) {
  float pitch = quad->ground.pitch;
  while (pitch > 0 && side_of_box(quad->box) > LATTICE_SIDE * pitch) pitch *= 2;
  return pitch;
}

/* What is round a vertex. */
typedef struct Site {
  uint32_t vertex; /* NO_SLOT where a point of the lattice is not clear */
  float cost;
  bool is_by_wall; /* else half of any edge of the lattice is clear from here */
  bool is_by_area; /* else that half crosses the edge of none */
} Site;

/* With a rim of empty sites, as wide as a knight's move. */
enum { RIM = 2, ROW = LATTICE_SIDE + 1 + 2 * RIM };

typedef struct Lattice {
  const Navigator *nav;
  float pitch;
  Point first;
  Site *sites; /* its own ROW by ROW, and then those of the portals and corners */
  bool has_areas;
} Lattice;

static const Vertex *vertex_at(const Lattice *lattice, const Site *site) {
  return (const Vertex *)lattice->nav->world->graphs->vertices.buffer.data + site->vertex;
}

/* Its vertex is NO_SLOT if the disc does not fit there. */
static Site site_at(const Lattice *lattice, steer_vec place, uint32_t vertex) {
  const Navigator *nav = lattice->nav;
  charge(nav->effort, SITE_WORK);
  if (!is_within(nav->frame.bounds, exact(place)) || st_holder(nav->walls, exact(place)) != NO_SLOT)
    return (Site){NO_SLOT, 1, true, true};
  Touch wall = st_nearest_piece(nav->walls, exact(place),
                                (double)(LATTICE_REACH / 2 * lattice->pitch + nav->frame.radius));
  return (Site){wall.hit && wall.distance < (double)nav->frame.girth ? NO_SLOT : vertex,
                st_cost_at(nav->walls, exact(place)), wall.hit,
                lattice->has_areas &&
                    st_is_by_border(nav->walls, exact(place), (double)(LATTICE_REACH / 2 * lattice->pitch))};
}

/* `ground` is what a length of the way costs, or 0 if that must be worked out. */
static steer_status join(const Lattice *lattice, const Site *a, const Site *b, float ground) {
  const Navigator *nav = lattice->nav;
  if (a->is_by_area || b->is_by_area) ground = 0; /* its edge may run anywhere between them */
  steer_vec from = vertex_at(lattice, a)->place, to = vertex_at(lattice, b)->place;
  charge(nav->effort, 1);
  if ((a->is_by_wall || b->is_by_wall) && st_is_blocked(nav, from, to)) return STEER_OK;
  VertexPair pair = {a->vertex, b->vertex,
                     ground > 0 ? ground * length(minus(to, from)) : st_cost_between(nav, from, to)};
  return append(nav->world, &nav->world->graphs->pairs, &pair, sizeof pair);
}

/* To those that come before it. */
static steer_status join_on_lattice(const Lattice *lattice, const Site *site) {
  static const int kings[] = {-1, -ROW - 1, -ROW, -ROW + 1};
  static const int knights[][2] = {
      {-1, -ROW - 1}, {-ROW - 1, -ROW}, {-ROW, -ROW + 1}, {-ROW + 1, 1}}; /* the two sites that it passes */
  for (int i = 0; i < 4; i++) {
    const Site *king = site + kings[i], *first = site + knights[i][0], *second = site + knights[i][1],
               *knight = first + knights[i][1];
    if (king->vertex != NO_SLOT) TRY(join(lattice, site, king, (site->cost + king->cost) / 2));
    if (knight->vertex != NO_SLOT && knight->cost == site->cost && first->cost == site->cost &&
        second->cost == site->cost)
      TRY(join(lattice, site, knight, site->cost));
  }
  return STEER_OK;
}

/* Walls may leave no room for the lattice, so the portals and corners beside them are also joined as on plain
 * ground. */
static steer_status join_to_others(const Lattice *lattice, const Site *site) {
  const Vertex *vertex = vertex_at(lattice, site);
  const float reach = LATTICE_REACH * lattice->pitch;
  for (const Site *other = lattice->sites; other < site; other++) {
    if (other->vertex == NO_SLOT) continue;
    steer_vec way = minus(vertex_at(lattice, other)->place, vertex->place);
    if (dot(way, way) <= reach * reach ||
        (other >= lattice->sites + ROW * ROW && site->is_by_wall && other->is_by_wall &&
         is_tangent(vertex, way) && is_tangent(vertex_at(lattice, other), way)))
      TRY(join(lattice, site, other, 0));
  }
  charge(lattice->nav->effort, SCAN_WORK);
  return STEER_OK;
}

steer_status st_add_lattice(const Navigator *nav, const Quad *quad) {
  Array *vertices = &nav->world->graphs->vertices;
  Buffer *sites = &nav->world->graphs->sites.buffer;
  const uint32_t others = vertices->count;
  const double pitch = (double)st_pitch_in(quad);
  TRY(st_reserve(nav->world, sites, ((size_t)ROW * ROW + others) * sizeof(Site)));
  Point origin = step(exact(quad->ground.origin), (Point){0.5, 0.5}, pitch), low = exact(quad->box.low),
        high = exact(quad->box.high);
  const Lattice lattice = {
      nav, (float)pitch,
      step(origin, (Point){ceil((low.x - origin.x) / pitch), ceil((low.y - origin.y) / pitch)}, pitch),
      sites->data, has_areas(nav->world) && st_has_piece(areas_of(nav->walls), quad->box)};
  for (int i = 0; i < ROW * ROW; i++) lattice.sites[i] = (Site){NO_SLOT, 0, true, true};
  for (int row = 0; row <= LATTICE_SIDE && lattice.first.y + row * pitch < high.y; row++)
    for (int column = 0; column <= LATTICE_SIDE && lattice.first.x + column * pitch < high.x; column++) {
      const Vertex vertex = {.place = inexact(step(lattice.first, (Point){column, row}, pitch))};
      Site *site = &lattice.sites[(row + RIM) * ROW + column + RIM];
      if ((*site = site_at(&lattice, vertex.place, vertices->count)).vertex == NO_SLOT) continue;
      TRY(append(nav->world, vertices, &vertex, sizeof vertex));
      TRY(join_on_lattice(&lattice, site));
    }
  for (uint32_t i = 0; i < others; i++) {
    const Vertex *vertex = (const Vertex *)vertices->buffer.data + i;
    Site *site = &lattice.sites[ROW * ROW + i];
    *site =
        (Site){i, 0, has_direction(vertex->outward) || site_at(&lattice, vertex->place, i).is_by_wall, true};
    TRY(join_to_others(&lattice, site));
  }
  return STEER_OK;
}
