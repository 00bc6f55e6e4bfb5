/* The quadtree of sectors, and keeping it up to date. */
#include "graph.h"

enum {
  MOST_CORNERS = 96 /* in and round a sector */,
  MOST_TILES = 64 /* along its side */,
  DEEPEST = 20,
  END_WEIGHT = 3 /* corners that the end of a link counts for */
};
#define SURROUNDINGS                                                                                         \
  0.25f            /* of its side: corners this far outside count too, so that sizes change gradually */
#define SMALLEST 4 /* radii */

static float power_of_two_from(float least) {
  float power = 0x1p-20f;
  while (power < least) power *= 2;
  return power;
}

static Box root_for(Walls walls, float radius) {
  const steer_world_def *def = &walls.world->def;
  if (def->edges != STEER_OPEN) {
    float side = power_of_two_from(greater(def->size.x, def->size.y));
    return (Box){{0, 0}, {side, side}};
  }
  Box box = st_obstacle_bounds(walls);
  if (has_links(walls.world)) box = joined(box, walls.world->links.bounds);
  box = widened(box.low.x <= box.high.x ? box : (Box){{0, 0}, {0, 0}}, 2 * radius);
  steer_vec middle = scaled(plus(box.low, box.high), 0.5f);
  float half = power_of_two_from(
      greater(greater(side_of_box(box), box.high.y - box.low.y), (float)skin_at(exact(middle)) * 1e3f));
  steer_vec center = {floorf(middle.x * 2 / half + 0.5f) * half / 2,
                      floorf(middle.y * 2 / half + 0.5f) * half / 2};
  return widened((Box){center, center}, half);
}

static GraphFrame frame_for(Walls walls, float radius) {
  GraphFrame frame = {.root = root_for(walls, radius)};
  Point farthest = {(double)greater(-frame.root.low.x, frame.root.high.x),
                    (double)greater(-frame.root.low.y, frame.root.high.y)};
  float skin = (float)skin_at(farthest) / 2;
  frame.radius = greater(radius, 2 * skin);
  frame.girth = frame.radius - greater(frame.radius * 1e-3f, skin);
  frame.bounds = st_bounds_for(walls.world, frame.girth);
  frame.costs = costs_of(walls) ? costs_of(walls)->hash : 0;
  return frame;
}

/* Holds all that a quad and its sectors depend on. */
static Box reach_of(const NavGraph *graph, Box box) {
  return widened(box, side_of_box(box) * SURROUNDINGS + 4 * graph->frame.radius);
}

static bool can_split(const GraphFrame *frame, Box box) {
  float side = side_of_box(box);
  return side > SMALLEST * frame->radius && side * (1 << DEEPEST) > side_of_box(frame->root) &&
         side >= 64 * (float)skin_at(exact(box.low));
}

/* It goes by all that the graph sees, so that one tree serves every `ignores`. *ground is of a leaf. */
static bool should_split(const Navigator *nav, Box box, Ground *ground) {
  Box surroundings = widened(box, side_of_box(box) * SURROUNDINGS);
  bool can = can_split(&nav->frame, box);
  *ground = (Ground){0};
  if (!overlap(box, nav->frame.bounds)) return false;
  EACH_MAP_IN (map, nav->world, surroundings)
    if (can && side_of_box(box) > MOST_TILES * map->cell && overlap(surroundings, box_of_map(map)))
      return true;
  const Walls walls = {nav->world, nav->graph->ignores};
  *ground = st_ground_in(walls, box, nav->frame.radius);
  return can && ((ground->pitch > 0 && side_of_box(box) > LATTICE_SIDE * ground->pitch) ||
                 st_count_corners(walls, surroundings, MOST_CORNERS) +
                         END_WEIGHT * st_count_ends(nav->world, surroundings) >
                     MOST_CORNERS);
}

static steer_status decide(const Navigator *nav, uint32_t index) {
  NavGraph *graph = nav->graph;
  Box box = quad_at(graph, index)->box;
  if (is_frozen(nav->world)) return PAUSED;
  if (!should_split(nav, box, &quad_at(graph, index)->ground)) {
    quad_at(graph, index)->state = LEAF;
    return STEER_OK;
  }
  uint32_t first = graph->free_quads ? graph->free_quads : graph->quads.count;
  if (graph->free_quads)
    graph->free_quads = quad_at(graph, first)->children;
  else
    TRY(extend(nav->world, &graph->quads, sizeof(Quad), 4));
  float half = side_of_box(box) / 2;
  for (uint32_t i = 0; i < 4; i++) {
    steer_vec low = {box.low.x + (i & 1U ? half : 0), box.low.y + (i & 2U ? half : 0)};
    *quad_at(graph, first + i) = (Quad){.box = {low, {low.x + half, low.y + half}}};
  }
  quad_at(graph, index)->state = SPLIT;
  quad_at(graph, index)->children = first;
  return STEER_OK;
}

steer_status st_locate(const Navigator *nav, steer_vec point, steer_vec bias, uint32_t *index) {
  for (*index = 0;;) {
    if (quad_at(nav->graph, *index)->state == UNDECIDED) TRY(decide(nav, *index));
    const Quad *quad = quad_at(nav->graph, *index);
    assert(!quad->is_doubted);
    if (quad->state != SPLIT) return STEER_OK;
    steer_vec middle = quad_at(nav->graph, quad->children)->box.high;
    *index = quad->children + (point.x > middle.x || (point.x == middle.x && bias.x >= 0)) +
             2U * (point.y > middle.y || (point.y == middle.y && bias.y >= 0));
  }
}

static uint32_t ignored_in(const Navigator *nav, Quad *quad) {
  if (!(uint32_t)nav->walls.ignores) return 0;
  if (!quad->knows_tags)
    quad->tags = st_tags_within((Walls){nav->world, nav->graph->ignores}, reach_of(nav->graph, quad->box)),
    quad->knows_tags = true;
  return (uint32_t)nav->walls.ignores & quad->tags;
}

Sector *st_built_sector(const Navigator *nav, uint32_t index) {
  Quad *quad = quad_at(nav->graph, index);
  Sector *sector = quad->sectors;
  for (uint32_t ignores = sector ? ignored_in(nav, quad) : 0;
       sector && !(sector->serial && sector->ignores == ignores);)
    sector = sector->next;
  return sector;
}

steer_status st_sector_of(const Navigator *nav, uint32_t quad, Sector **sector) {
  assert(quad_at(nav->graph, quad)->state == LEAF);
  if (is_frozen(nav->world) && (uint32_t)nav->walls.ignores && !quad_at(nav->graph, quad)->knows_tags)
    return PAUSED;
  if (!(*sector = st_built_sector(nav, quad)))
    TRY(is_frozen(nav->world)
            ? PAUSED
            : st_build_sector(nav, quad, ignored_in(nav, quad_at(nav->graph, quad)), sector));
  return is_settled_up(nav, *sector) ? STEER_OK : st_pay_for(nav, *sector);
}

static steer_status walk_from(const Navigator *nav, uint32_t index, const SectorWalk *walk) {
  if (!walk->wants(walk->context, quad_at(nav->graph, index)->box)) return STEER_OK;
  if (quad_at(nav->graph, index)->state == UNDECIDED) TRY(decide(nav, index));
  if (quad_at(nav->graph, index)->state == SPLIT) {
    for (uint32_t i = 0; i < 4; i++) TRY(walk_from(nav, quad_at(nav->graph, index)->children + i, walk));
    return STEER_OK;
  }
  Sector *sector;
  if (!walk->take && must_pause(nav->effort)) return PAUSED;
  TRY(st_sector_of(nav, index, &sector));
  return walk->take ? walk->take(walk->context, sector) : STEER_OK;
}

steer_status st_each_sector(const Navigator *nav, const SectorWalk *walk) { return walk_from(nav, 0, walk); }

/* An edit only marks what it may have changed, which the next search looks into. A dropped sector's memory is
 * kept for the next build. */
static void doubt(const NavGraph *graph, uint32_t index, Edit edit) {
  Quad *quad = quad_at(graph, index);
  if (quad->state == UNDECIDED || !overlap(reach_of(graph, quad->box), edit.box)) return;
  quad->is_doubted = true, quad->knows_tags = false;
  for (Sector *sector = quad->sectors; sector; sector = sector->next)
    if (!(edit.tags & sector->ignores) && overlap(widened(quad->box, sector->margin), edit.box))
      sector->serial = 0;
  for (uint32_t i = 0; quad->state == SPLIT && i < 4; i++) doubt(graph, quad->children + i, edit);
}

void st_drop_sectors(steer_world *world, Edit edit) {
  const NavGraph *graphs = world->graphs->graphs.data;
  world->graphs->changes++;
  for (uint32_t i = 0; i < world->graphs->count; i++)
    if (graphs[i].quads.count && !(edit.tags & graphs[i].ignores)) doubt(&graphs[i], 0, edit);
}

static void drop_sectors_at(const NavGraph *graph, uint32_t index, Box box) {
  const Quad *quad = quad_at(graph, index);
  if (!overlap(quad->box, box)) return;
  for (Sector *sector = quad->sectors; sector; sector = sector->next) sector->serial = 0;
  for (uint32_t i = 0; quad->state == SPLIT && i < 4; i++) drop_sectors_at(graph, quad->children + i, box);
}

static void release_sectors(steer_world *world, Quad *quad) {
  while (quad->sectors) {
    Buffer memory = quad->sectors->memory;
    quad->sectors = quad->sectors->next;
    st_release(world, &memory);
  }
}

static void forget(const Navigator *nav, uint32_t index) {
  Quad *quad = quad_at(nav->graph, index);
  if (quad->state == SPLIT) {
    for (uint32_t i = 0; i < 4; i++) forget(nav, quad->children + i);
    quad_at(nav->graph, quad->children)->children = nav->graph->free_quads;
    nav->graph->free_quads = quad->children;
  }
  release_sectors(nav->world, quad);
  *quad = (Quad){.box = quad->box};
}

static bool same_ground(Ground a, Ground b) {
  return a.has_costs == b.has_costs && a.pitch == b.pitch && a.origin.x == b.origin.x &&
         a.origin.y == b.origin.y;
}

static void repair(const Navigator *nav, uint32_t index) {
  Quad *quad = quad_at(nav->graph, index);
  Ground ground;
  if (!quad->is_doubted) return;
  quad->is_doubted = false;
  if (should_split(nav, quad->box, &ground) ? quad->state != SPLIT
                                            : quad->state == SPLIT || !same_ground(ground, quad->ground)) {
    drop_sectors_at(nav->graph, 0,
                    quad->box); /* those beside it have their portals by its size and its ground */
    forget(nav, index);
  }
  for (uint32_t i = 0; quad->state == SPLIT && i < 4; i++) repair(nav, quad->children + i);
}

static void clear(steer_world *world, NavGraph *graph) {
  for (uint32_t i = 0; i < graph->quads.count; i++) release_sectors(world, quad_at(graph, i));
  graph->quads.count = graph->free_quads = 0;
  world->graphs->changes++;
}

/* With every place in use, the one that was used longest ago gives way. */
static steer_status find_graph(steer_world *world, float radius, TagSet ignores, uint32_t costs,
                               NavGraph **found) {
  Graphs *all = world->graphs;
  TRY(st_reserve(world, &all->graphs,
                 MOST_GRAPHS * sizeof(NavGraph))); /* at once, as searches point to them */
  NavGraph *graph = all->graphs.data, *end = graph + all->count, *oldest = graph;
  for (; graph < end && (graph->asked_radius != radius || (graph->ignores ^ ignores) & MOVING ||
                         graph->frame.costs != costs);
       graph++)
    if (graph->last_use < oldest->last_use) oldest = graph;
  *found = graph;
  if (is_frozen(world)) return graph == end || graph->ignores != ignores ? PAUSED : STEER_OK;
  if (graph == end) {
    if (all->count == MOST_GRAPHS)
      clear(world, graph = oldest);
    else
      *graph = (NavGraph){0}, all->count++;
    graph->asked_radius = radius;
  }
  graph->ignores = ignores, graph->last_use = ++all->uses;
  *found = graph;
  return STEER_OK;
}

steer_status st_navigator_for(steer_world *world, float radius, TagSet ignores, Effort *effort,
                              Navigator *nav) {
  NavGraph *graph;
  TRY(st_obstacles_prepare(world));
  if (!world->tree->moving_count) ignores |= MOVING; /* so that all share one graph */
  const Costs *costs = costs_of((Walls){world, ignores});
  if (!costs || !(costs->tags & terrain_of((Walls){world, ignores}).tags))
    ignores &= ~ANY_COSTS, costs = NULL; /* likewise */
  if (costs && !is_frozen(world)) world->tree->graphed_tags |= costs->tags;
  const Walls walls = {world, ignores};
  const GraphFrame frame = frame_for(walls, radius);
  TRY(find_graph(world, radius, ignores & (MOVING | ANY_COSTS), frame.costs, &graph));
  *nav = (Navigator){world, graph, walls, frame, has_costs(walls), has_shapes(world), .effort = effort};
  uint32_t words[sizeof(GraphFrame) / sizeof(uint32_t)];
  memcpy(words, &nav->frame, sizeof words);
  /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison,cert-exp42-c,cert-flp37-c): the bits count */
  if (graph->quads.count && memcmp(&nav->frame, &graph->frame, sizeof(GraphFrame)) == 0) {
    if (is_frozen(world) && quad_at(graph, 0)->is_doubted) return PAUSED;
    repair(nav, 0);
    return STEER_OK;
  }
  if (is_frozen(world)) return PAUSED;
  clear(world, graph);
  graph->frame = nav->frame, graph->hash = 0;
  for (size_t i = 0; i < sizeof words / sizeof *words; i++) graph->hash = scrambled(graph->hash + words[i]);
  return append(world, &graph->quads, &(Quad){.box = nav->frame.root}, sizeof(Quad));
}

void st_graphs_release(steer_world *world) {
  Graphs *all = world->graphs;
  Array *arrays[] = {&all->payments, &all->vertices, &all->portals, &all->sites,
                     &all->blocks,   &all->pairs,    &all->table};
  for (uint32_t i = 0; i < all->count; i++) {
    NavGraph *graph = (NavGraph *)all->graphs.data + i;
    clear(world, graph);
    st_release(world, &graph->quads.buffer);
  }
  st_release(world, &all->graphs);
  for (size_t i = 0; i < sizeof arrays / sizeof(Array *); i++) st_release(world, &arrays[i]->buffer);
}
