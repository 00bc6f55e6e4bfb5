/* What one search counts for passing the gates of jams. The graph is shared and knows nothing of them, so
 * such a search has copies of the few sectors that they lie in. */
#include "graph.h"

enum { EDGES_PER_WORK = 2 };

static bool is_left_of(steer_vec a, steer_vec b, steer_vec point) {
  return across(from_to(exact(a), exact(b)), from_to(exact(a), exact(point))) > 0;
}

static bool crosses(steer_vec a, steer_vec b, steer_vec from, steer_vec to) {
  return is_left_of(a, b, from) != is_left_of(a, b, to) && is_left_of(from, to, a) != is_left_of(from, to, b);
}

bool st_crosses_gate(const Gate *gate, steer_vec from, steer_vec to) {
  return !gate->link && crosses(gate->a, gate->middle, from, to) != crosses(gate->middle, gate->b, from, to);
}

void st_set_tolls(Navigator *nav, const float *tolls) {
  const Jams *jams = &nav->world->jams;
  nav->tolls = NULL, nav->toll_hash = 0;
  EACH_JAM (number, jams) {
    if (!tolls || tolls[number] == 0) continue;
    const Gate *gate = &jams->list[number].gate;
    const uint64_t hash = mixed_in(nav->toll_hash, bits_of(tolls[number]), gate->link);
    nav->tolls = tolls,
    nav->toll_hash = (uint32_t)mixed_with(mixed_with(mixed_with(hash, gate->a), gate->middle), gate->b);
  }
}

float st_toll_between(const Navigator *nav, steer_vec from, steer_vec to) {
  const Jams *jams = &nav->world->jams;
  float toll = 0;
  EACH_JAM (number, jams)
    if (nav->tolls[number] > 0 && st_crosses_gate(&jams->list[number].gate, from, to))
      toll += nav->tolls[number];
  return toll;
}

float st_toll_on_link(const Navigator *nav, uint32_t end) {
  const Jams *jams = &nav->world->jams;
  EACH_JAM (number, jams)
    if (is_gate_of_link(&jams->list[number].gate, end)) return nav->tolls[number];
  return 0;
}

bool st_has_tolls(const Navigator *nav, const Sector *sector) {
  const Jams *jams = &nav->world->jams;
  const Box box = quad_at(nav->graph, sector->quad)->box;
  EACH_JAM (number, jams) {
    const Gate *gate = &jams->list[number].gate;
    if (nav->tolls[number] > 0 && !gate->link && overlap(box, box_of_gate(gate))) return true;
  }
  return false;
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
  for (uint32_t vertex = 0; vertex < shared->count; vertex++)
    for (uint32_t i = shared->starts[vertex]; i < shared->starts[vertex + 1]; i++) {
      copy->edges[i] = shared->edges[i];
      copy->edges[i].cost +=
          st_toll_between(nav, shared->vertices[vertex].place, shared->vertices[shared->edges[i].to].place);
    }
  charge(nav->effort, (uint32_t)edges / EDGES_PER_WORK);
  return st_join_portals(nav, copy);
}
