/* What one search counts for passing the gates of jams, and for crossing a moving area. The graph is shared
 * and knows nothing of them, so such a search has copies of the few sectors that they lie in. */
#include "graph.h"

enum { EDGES_PER_WORK = 4, TOLL_WORK = 3 };

static bool is_left_of(steer_vec a, steer_vec b, steer_vec point) {
  return across(from_to(exact(a), exact(b)), from_to(exact(a), exact(point))) > 0;
}

static bool crosses(steer_vec a, steer_vec b, steer_vec from, steer_vec to) {
  return is_left_of(a, b, from) != is_left_of(a, b, to) && is_left_of(from, to, a) != is_left_of(from, to, b);
}

bool st_crosses_gate(const Gate *gate, steer_vec from, steer_vec to) {
  return !gate->link && crosses(gate->a, gate->middle, from, to) != crosses(gate->middle, gate->b, from, to);
}

/* Narrows the shares of a way to those between two values of one coordinate. */
static void clip(double start, double way, double low, double high, double shares[2]) {
  if (way == 0) {
    if (start < low || start > high) shares[1] = 0;
    return;
  }
  const double first = (low - start) / way, second = (high - start) / way;
  shares[0] = most(shares[0], least(first, second)), shares[1] = least(shares[1], most(first, second));
}

double st_length_in(const Hazard *hazard, steer_vec from, steer_vec to) {
  const Point low = exact(hazard->box.low), high = exact(hazard->box.high),
              way = from_to(exact(from), exact(to)), half = times(from_to(low, high), 0.5),
              to_middle = from_to(exact(from), step(low, half, 1));
  double shares[2] = {0, 1};
  if (hazard->is_round) {
    const double aside = across(normalized(way), to_middle),
                 chord = sqrt(most(half.x * half.x - aside * aside, 0));
    clip(-along(normalized(way), to_middle), norm(way), -chord, chord, shares);
  } else {
    clip((double)from.x, way.x, low.x, high.x, shares);
    clip((double)from.y, way.y, low.y, high.y, shares);
  }
  return most(shares[1] - shares[0], 0) * norm(way);
}

void st_set_tolls(Navigator *nav, const float *tolls, const Hazard *hazard) {
  const Jams *jams = &nav->world->jams;
  nav->tolls = NULL, nav->tolled = nav->toll_hash = 0,
  nav->hazard = hazard && hazard->surcharge > 0 ? hazard : NULL;
  if (nav->hazard)
    nav->tolls = tolls,
    nav->toll_hash = (uint32_t)mixed_with(
        mixed_with(mixed_in(0, bits_of(hazard->surcharge), hazard->is_round), hazard->box.low),
        hazard->box.high);
  EACH_JAM (number, jams) {
    if (!tolls || tolls[number] == 0) continue;
    const Gate *gate = &jams->list[number].gate;
    const uint64_t hash = mixed_in(nav->toll_hash, bits_of(tolls[number]), gate->link);
    nav->tolled |= 1U << number;
    nav->tolls = tolls,
    nav->toll_hash = (uint32_t)mixed_with(mixed_with(mixed_with(hash, gate->a), gate->middle), gate->b);
  }
}

static uint32_t tolled_within(const Navigator *nav, Box box) {
  const Jams *jams = &nav->world->jams;
  uint32_t found = 0;
  for (uint32_t left = nav->tolled; left; left &= left - 1) {
    const Gate *gate = &jams->list[lowest_bit(left)].gate;
    found |= (uint32_t)(!gate->link && overlap(box, box_of_gate(gate))) << lowest_bit(left);
  }
  return found;
}

float st_toll_between(const Navigator *nav, steer_vec from, steer_vec to) {
  float toll = nav->hazard
                   ? (float)least(st_length_in(nav->hazard, from, to) * (double)nav->hazard->surcharge,
                                  (double)ENDLESS)
                   : 0;
  charge(nav->effort, TOLL_WORK);
  for (uint32_t jams = tolled_within(nav, joined((Box){from, from}, (Box){to, to})); jams; jams &= jams - 1)
    if (st_crosses_gate(&nav->world->jams.list[lowest_bit(jams)].gate, from, to))
      toll += nav->tolls[lowest_bit(jams)];
  return toll;
}

float st_toll_on_link(const Navigator *nav, uint32_t end) {
  const Jams *jams = &nav->world->jams;
  EACH_JAM (number, jams)
    if (is_gate_of_link(&jams->list[number].gate, end)) return nav->tolls[number];
  return 0;
}

bool st_has_tolls(const Navigator *nav, const Sector *sector) {
  const Box box = quad_at(nav->graph, sector->quad)->box;
  return tolled_within(nav, box) || (nav->hazard && overlap(box, nav->hazard->box));
}

steer_status st_add_tolls(const Navigator *nav, Buffer *memory, Sector **sector) {
  const Sector *shared = *sector;
  const size_t edges = shared->starts[shared->count], costs = (size_t)shared->portal_count * shared->stride;
  TRY(st_reserve(nav->world, memory,
                 sizeof(Sector) + edges * sizeof(Edge) + costs * sizeof(float) +
                     (size_t)shared->count * shared->portal_count * sizeof(uint16_t)));
  Sector *copy = *sector = memcpy(memory->data, shared, sizeof *shared);
  copy->edges = (Edge *)(copy + 1), copy->costs = (float *)(copy->edges + edges);
  copy->toward = (uint16_t *)(copy->costs + costs);
  if (edges) memcpy(copy->edges, shared->edges, edges * sizeof(Edge));
  for (uint32_t jams = tolled_within(nav, quad_at(nav->graph, shared->quad)->box); jams; jams &= jams - 1) {
    const Gate *gate = &nav->world->jams.list[lowest_bit(jams)].gate;
    const Box box = box_of_gate(gate);
    for (uint32_t vertex = 0; vertex < shared->count; vertex++)
      for (Edge *edge = copy->edges + shared->starts[vertex]; edge < copy->edges + shared->starts[vertex + 1];
           edge++) {
        const steer_vec from = shared->vertices[vertex].place, to = shared->vertices[edge->to].place;
        if (overlap(box, joined((Box){from, from}, (Box){to, to})) && st_crosses_gate(gate, from, to))
          edge->cost += nav->tolls[lowest_bit(jams)];
      }
    charge(nav->effort, (uint32_t)edges / EDGES_PER_WORK);
  }
  return st_join_portals(nav, copy);
}
