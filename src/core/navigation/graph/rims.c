/* A sector's vertices along the edges of areas, on their cheaper sides. The lattice alone would miss a narrow
 * way past an area. */
#include "graph.h"

#define BERTH 0.5 /* radii from the edge */
enum { FEWEST_SIDES = 8, MOST_SIDES = 1 << 20, RIM_WORK = 12 };

typedef struct Rim {
  const Navigator *nav;
  Box box;
  double pitch, berth;
  steer_status status;
} Rim;

static void add_beside(Rim *rim, Point point, Point normal, double berth) {
  const Navigator *nav = rim->nav;
  if (!is_within(rim->box, point) || rim->status != STEER_OK) return;
  const Point outside = step(point, normal, berth), inside = step(point, normal, -berth),
              place = st_cost_at(nav->walls, inside) < st_cost_at(nav->walls, outside) ? inside : outside;
  charge(nav->effort, RIM_WORK);
  if (st_is_clear(nav, exact(inexact(place))))
    rim->status =
        append(nav->world, &nav->world->graphs->vertices, &(Vertex){.place = inexact(place)}, sizeof(Vertex));
}

/* Those of so many evenly spaced points that may be in the box, which is about at `middle` of them. */
static void range_near(const Rim *rim, double middle, int count, int *first, int *last) {
  const int reach = (int)((double)side_of_box(rim->box) / rim->pitch) * 2 + 2;
  *first = 2 * reach < count ? (int)middle - reach : 0,
  *last = 2 * reach < count ? (int)middle + reach : count - 1;
}

static bool add_rim(void *context, const Piece *piece) {
  Rim *rim = context;
  const Point a = exact(piece->a), edge = from_to(a, exact(piece->b)), way = normalized(edge),
              to_box = from_to(a, exact(scaled(plus(rim->box.low, rim->box.high), 0.5f)));
  const double radius = (double)piece->radius;
  int first, last;
  if (cost_of_area(outline_at(rim->nav->world, STEER_OBSTACLE, piece->obstacle), costs_of(rim->nav->walls)) ==
      1)
    return true;
  if (radius > 0) {
    const int sides = (int)within(ceil(2 * PI * radius / rim->pitch), FEWEST_SIDES, MOST_SIDES);
    const double bulge = radius * (PI / sides) * (PI / sides) * 0.6; /* so that the chords clear it too */
    range_near(rim, steer_atan2(to_box.y, to_box.x) / (2 * PI) * sides + sides, sides, &first, &last);
    for (int i = first; i <= last; i++) {
      const Point normal = exact(direction_of_turns((float)(i % sides) / (float)sides));
      add_beside(rim, step(a, normal, radius), normal, rim->berth + bulge);
    }
    return true;
  }
  const int parts = (int)within(ceil(norm(edge) / rim->pitch), 1, MOST_SIDES);
  range_near(rim, within(along(to_box, way) / rim->pitch, 0, parts), parts + 1, &first, &last);
  for (int i = first < 0 ? 0 : first; i <= last && i <= parts; i++) {
    const Point point = step(a, edge, (double)i / parts), past = times(way, i ? 1 : -1);
    if (i > 0 && i < parts) add_beside(rim, point, quarter_turn(way), rim->berth);
    for (int side = -1; (i == 0 || i == parts) && side <= 1; side += 2)
      add_beside(rim, point, step(past, quarter_turn(way), side), rim->berth);
  }
  return true;
}

steer_status st_add_rims(const Navigator *nav, const Quad *quad) {
  Array *vertices = &nav->world->graphs->vertices;
  const uint32_t first = vertices->count;
  const double pitch = (double)st_pitch_in(quad);
  Rim rim = {nav, quad->box, pitch, within(BERTH * (double)nav->frame.radius, pitch / 64, pitch / 2),
             STEER_OK};
  if (pitch > 0 && has_areas(nav->world)) st_each_piece(areas_of(nav->walls), quad->box, add_rim, &rim);
  st_sort_vertices(vertices, first);
  return rim.status;
}
