/* Joins a sector's vertices, and works out the ways between its portals. */
#include "graph.h"

enum { BASE_WORK = 1200, PAIRS_PER_WORK = 8, RELAXED_PER_WORK = 24 };

static steer_status pair_by_sight(const Navigator *nav) {
  Graphs *graphs = nav->world->graphs;
  const Vertex *vertices = graphs->vertices.buffer.data;
  for (uint32_t a = 1; a < graphs->vertices.count; a++) {
    TRY(st_reserve(nav->world, &graphs->pairs.buffer,
                   ((size_t)graphs->pairs.count + a) * sizeof(VertexPair)));
    VertexPair *pairs = graphs->pairs.buffer.data, *next = pairs + graphs->pairs.count, *end = next;
    const Vertex own = vertices[a];
    for (uint32_t b = 0; b < a; b++) end->b = b, end += is_tangent(&own, minus(vertices[b].place, own.place));
    VertexPair *listed = end;
    end = next;
    for (const VertexPair *pair = next; pair < listed; pair++) {
      const uint32_t b = pair->b;
      end->b = b, end += is_tangent(&vertices[b], minus(vertices[b].place, own.place));
    }
    for (; next < end; next++) {
      float cost = st_passage(nav, vertices[a].place, vertices[next->b].place);
      pairs[graphs->pairs.count] = (VertexPair){a, next->b, cost};
      graphs->pairs.count += cost < FAR;
    }
    charge(nav->effort, a / PAIRS_PER_WORK);
  }
  return STEER_OK;
}

static void *carve(char **next, size_t size) {
  *next += size;
  return *next - size;
}

/* A dropped one's, if there is one. If that is too small it grows by an eighth and does not double, as an
 * edit adds little. */
static steer_status take_memory(steer_world *world, Quad *quad, size_t size, Buffer *memory) {
  Sector **link = &quad->sectors;
  while (*link && (*link)->serial) link = &(*link)->next;
  *memory = *link ? (*link)->memory : (Buffer){0};
  if (*link) *link = (*link)->next;
  if (memory->data && memory->size < size) st_release(world, memory), size += size / 8;
  return st_reserve(world, memory, size);
}

/* Moves a draft into memory of its own, in its quad's list. */
static steer_status lay_out(const Navigator *nav, Sector draft, Sector **laid) {
  const Graphs *graphs = nav->world->graphs;
  Quad *quad = quad_at(nav->graph, draft.quad);
  size_t count = draft.count, portals = draft.portal_count, row = draft.stride * sizeof(float),
         edges = (size_t)graphs->pairs.count * 2;
  TRY(take_memory(nav->world, quad,
                  sizeof(Sector) + portals * sizeof(Portal) + (portals + 2) * row +
                      count * (sizeof(Vertex) + portals * sizeof(uint16_t)) + (count + 1) * sizeof(uint32_t) +
                      edges * sizeof(Edge),
                  &draft.memory));
  char *next = (char *)draft.memory.data + sizeof(Sector);
  draft.portals = carve(&next, portals * sizeof(Portal));
  draft.xs = carve(&next, row), draft.ys = carve(&next, row);
  draft.costs = carve(&next, portals * row);
  draft.vertices = carve(&next, count * sizeof(Vertex));
  draft.starts = carve(&next, (count + 1) * sizeof(uint32_t));
  draft.edges = carve(&next, edges * sizeof(Edge));
  draft.toward = carve(&next, 0);
  if (portals) memcpy(draft.portals, graphs->portals.buffer.data, portals * sizeof(Portal));
  if (count) memcpy(draft.vertices, graphs->vertices.buffer.data, count * sizeof(Vertex));
  for (size_t i = 0; i < draft.stride; i++)
    draft.xs[i] = i < portals ? draft.vertices[i].place.x : 0,
    draft.ys[i] = i < portals ? draft.vertices[i].place.y : 0;
  draft.next = quad->sectors;
  /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): its size is above 0 */
  *(quad->sectors = *laid = draft.memory.data) = draft;
  return STEER_OK;
}

static void store_edges(Sector *sector, const VertexPair *pairs, uint32_t count) {
  uint32_t *starts = memset(sector->starts, 0, (sector->count + 1) * sizeof *starts);
  for (uint32_t i = 0; i < count; i++) starts[pairs[i].a]++, starts[pairs[i].b]++;
  for (uint32_t i = 0; i < sector->count; i++) starts[i + 1] += starts[i];
  for (uint32_t i = 0; i < count; i++) {
    sector->edges[--starts[pairs[i].a]] = (Edge){pairs[i].b, pairs[i].cost};
    sector->edges[--starts[pairs[i].b]] = (Edge){pairs[i].a, pairs[i].cost};
  }
}

/* For each vertex, a row of its costs to the portals, and one of the next vertices on those ways. */
typedef struct Table {
  const Sector *sector;
  float *costs;
  uint32_t *toward;
  uint32_t *owes; /* the sweeps that have yet to pass on its costs */
  uint64_t relaxed;
} Table;

enum { FORWARD = 1, BACKWARD = 2 };

/* To those of its neighbors that are from `first` on, and so many. */
INLINE void pass_on(Table *table, uint32_t vertex, uint32_t first, uint32_t count) {
  const Sector *sector = table->sector;
  const size_t stride = sector->stride;
  for (const Edge *edge = sector->edges + sector->starts[vertex],
                  *end = sector->edges + sector->starts[vertex + 1];
       edge < end; edge++) {
    if (edge->to - first >= count) continue;
    bool is_lowered = relax_row(table->costs + edge->to * stride, table->toward + edge->to * stride,
                                table->costs + vertex * stride, edge->cost, vertex, sector->stride);
    table->owes[edge->to] |= is_lowered ? FORWARD | BACKWARD : 0;
    table->relaxed += stride + SIDE_BY_SIDE_PORTALS;
  }
}

/* Returns whether there was anything to pass on. */
static bool sweep(Table *table, uint32_t way) {
  const uint32_t first = table->sector->portal_count, end = table->sector->count;
  bool found = false;
  for (uint32_t i = first; i < end; i++) {
    uint32_t vertex = way == FORWARD ? i : end - 1 - (i - first);
    if (!(table->owes[vertex] & way)) continue;
    table->owes[vertex] ^= way, found = true;
    pass_on(table, vertex, way == FORWARD ? vertex : first, way == FORWARD ? end - vertex : vertex - first);
  }
  return found;
}

/* Bellman and Ford's in Yen's order, for all portals side by side. A way that turns at a portal is never the
 * cheapest, so none goes through one. */
steer_status st_join_portals(const Navigator *nav, Sector *sector) {
  const size_t stride = sector->stride, cells = sector->count * stride, portals = sector->portal_count;
  Buffer *memory = &nav->world->graphs->table.buffer;
  if (!portals) return STEER_OK;
  TRY(st_reserve(nav->world, memory, (2 * cells + sector->count) * sizeof(float)));
  Table table = {sector, memory->data, (uint32_t *)memory->data + cells, (uint32_t *)memory->data + 2 * cells,
                 0};
  for (size_t i = 0; i < cells; i++) table.costs[i] = FAR, table.toward[i] = NO_VERTEX;
  memset(table.owes, 0, sector->count * sizeof *table.owes);
  for (uint32_t portal = 0; portal < portals; portal++) {
    table.costs[portal * stride + portal] = 0;
    for (const Edge *edge = sector->edges + sector->starts[portal];
         edge < sector->edges + sector->starts[portal + 1]; edge++)
      table.costs[edge->to * stride + portal] = edge->cost, table.toward[edge->to * stride + portal] = portal,
                                      table.owes[edge->to] = FORWARD | BACKWARD;
  }
  sweep(&table, FORWARD);
  for (uint32_t way = BACKWARD; sweep(&table, way);) way ^= FORWARD | BACKWARD;
  for (uint32_t vertex = sector->portal_count; vertex < sector->count; vertex++)
    pass_on(&table, vertex, 0, sector->portal_count);
  memcpy(sector->costs, table.costs, portals * stride * sizeof(float));
  for (size_t vertex = 0; vertex < sector->count; vertex++)
    for (size_t portal = 0; portal < portals; portal++)
      sector->toward[vertex * portals + portal] = (uint16_t)table.toward[vertex * stride + portal];
  charge(nav->effort, (uint32_t)least((double)table.relaxed / RELAXED_PER_WORK, 1e8));
  return STEER_OK;
}

/* Lists its vertices, and the pairs of them that are joined. */
static steer_status draw_up(const Navigator *nav, Sector *draft) {
  Graphs *graphs = nav->world->graphs;
  graphs->vertices.count = graphs->portals.count = graphs->pairs.count = 0;
  TRY(st_add_portals(nav, draft));
  TRY(st_add_link_portals(nav, draft));
  const Quad *quad = quad_at(nav->graph, draft->quad);
  TRY(st_add_corners(nav, quad->box, draft));
  TRY(st_add_rims(nav, quad));
  draft->portal_count = graphs->portals.count, draft->corners_end = graphs->vertices.count;
  draft->stride =
      (draft->portal_count + SIDE_BY_SIDE_PORTALS - 1) / SIDE_BY_SIDE_PORTALS * SIDE_BY_SIDE_PORTALS;
  if (draft->corners_end >= NO_VERTEX - (LATTICE_SIDE + 1) * (LATTICE_SIDE + 1))
    return st_fail(nav->world, STEER_NO_MEMORY,
                   "the map has too many corners in one place to find routes on");
  FewPieces near;
  Navigator inside = *nav;
  st_gather_pieces(nav->walls, widened(quad->box, draft->margin), &near);
  inside.near = near.count ? &near : NULL, inside.has_shapes = near.count > FEW_PIECES;
  TRY(quad->ground.pitch > 0 ? st_add_lattice(&inside, quad) : pair_by_sight(&inside));
  draft->count = graphs->vertices.count;
  draft->margin = greater(draft->margin, LATTICE_REACH / 2 * st_pitch_in(quad) + 1.1f * nav->frame.radius);
  return STEER_OK;
}

#ifndef NDEBUG
/* Its portals lie on its border, but for links, and a way between two of them runs both ways. */
static bool is_sound(const Sector *sector, Box box) {
  for (size_t a = 0; a < sector->portal_count; a++) {
    const steer_vec place = sector->vertices[a].place;
    if (!sector->portals[a].link && place.x != box.low.x && place.x != box.high.x && place.y != box.low.y &&
        place.y != box.high.y)
      return false;
    for (size_t b = 0; b < a; b++)
      if ((sector->costs[a * sector->stride + b] < FAR) != (sector->costs[b * sector->stride + a] < FAR))
        return false;
  }
  return true;
}
#endif

steer_status st_build_sector(const Navigator *asker, uint32_t quad, uint32_t ignores, Sector **sector) {
  Graphs *graphs = asker->world->graphs;
  Effort effort = {.work = BASE_WORK};
  const Walls walls = {asker->world, ignores | asker->graph->ignores};
  const Navigator nav = {
      asker->world,     asker->graph, walls, asker->frame, quad_at(asker->graph, quad)->ground.has_costs,
      .effort = &effort};
  Sector draft = {.quad = quad, .ignores = ignores};
  TRY(draw_up(&nav, &draft));
  TRY(lay_out(&nav, draft, sector));
  store_edges(*sector, graphs->pairs.buffer.data, graphs->pairs.count);
  TRY(st_join_portals(&nav, *sector));
  assert(is_sound(*sector, quad_at(nav.graph, quad)->box));
  (*sector)->price = effort.work;
  (*sector)->serial = ++graphs->serials;
  return STEER_OK;
}
