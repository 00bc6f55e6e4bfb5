/* Works out a map by fast marching, whose fronts are round, so that ways run at any angle. */
#include "map.h"

/* Extra length for a step right at the clearance, so that ways keep off it. More would funnel a crowd into
 * single file at a door. */
#define WALL_COST 0.15

Map st_map_layout(steer_world *world, const steer_field_def *def) {
  double clearance = clearance_of(world, def), cell = (double)def->cell;
  Point goal = st_way_out(world, exact(def->goal), 0), low = {0, 0}, high = exact(world->def.size);
  if (distance_between(goal, exact(def->goal)) > 0) goal = st_way_out(world, exact(def->goal), clearance);
  bool open = world->def.edges == STEER_OPEN;
  if (open) {
    Box box = has_obstacles(world) ? world->terrain.bounds : (Box){def->goal, def->goal};
    if (high.x == 0) low = high = goal;
    low = (Point){least(least(low.x, goal.x), (double)box.low.x),
                  least(least(low.y, goal.y), (double)box.low.y)};
    high = (Point){most(most(high.x, goal.x), (double)box.high.x),
                   most(most(high.y, goal.y), (double)box.high.y)};
    low = step(low, (Point){1, 1}, -3 * clearance);
    high = step(high, (Point){1, 1}, 3 * clearance);
  }
  double extent = most(high.x - low.x, high.y - low.y);
  if (cell == 0)
    cell =
        most(within(extent / 256, clearance / 2, most(clearance, extent / 256 * (clearance < extent * 1e-6))),
             most(extent / 1024, 1e-6));
  /* Obstacles may have spread since the field was made; then its cells grow. */
  double border = open ? 4 : 1;
  while (((high.x - low.x) / cell + 2 * border + 2) * ((high.y - low.y) / cell + 2 * border + 2) >
         STEER_MAX_CELLS)
    cell *= 1.05;
  Point first = {floor(low.x / cell) - border, floor(low.y / cell) - border};
  return (Map){world->terrain.version,
               times(step(first, (Point){1, 1}, 0.5), cell),
               goal,
               cell,
               clearance,
               (int32_t)(ceil(high.x / cell) + border - first.x),
               (int32_t)(ceil(high.y / cell) + border - first.y),
               NULL};
}

typedef struct Front {
  Map *map;
  uint8_t *marks;
  float *costs; /* of a step through each node */
  Buffer *heap; /* lengths' bits above node numbers, least first */
  uint32_t count;
} Front;

static double room_to_edges(const steer_world *world, Point place) {
  Point size = exact(world->def.size);
  return world->def.edges == STEER_SOLID
             ? least(least(place.x, place.y), least(size.x - place.x, size.y - place.y))
             : (double)FAR;
}

static void survey_row(const steer_world *world, const Front *front, int32_t row) {
  const Map *map = front->map;
  double near = map->cell * 1.5, wide_open = most(2 * map->clearance, near), room = 0;
  for (int32_t column = 1; column + 1 < map->columns; column++) {
    Point place = node_place(map, column, row);
    int32_t node = row * map->columns + column;
    room -= map->cell; /* at least this is left of the last node's */
    if (room < wide_open) {
      bool outside = room > 0 || st_holder(world, place) == NO_SLOT;
      room = outside ? st_nearest_piece(world, place, 16 * wide_open).distance : -1;
    }
    double spare = least(room, room_to_edges(world, place));
    uint8_t marks = spare < map->clearance * 0.999 || spare <= 0 ? BLOCKED : room < near ? NEAR_WALL : 0;
    if (marks == NEAR_WALL &&
        !st_in_sight(world, place, node_place(map, column + 1, row), map->clearance * 0.9))
      marks |= WALL_RIGHT;
    if (marks & NEAR_WALL &&
        !st_in_sight(world, place, node_place(map, column, row + 1), map->clearance * 0.9))
      marks |= WALL_BELOW;
    front->marks[node] = marks;
    front->costs[node] =
        (float)(map->cell * (1 + WALL_COST * within(2 - spare / most(map->clearance, 1e-12), 0, 1)));
  }
}

static steer_status offer(steer_world *world, Front *front, int32_t node, float length) {
  if (length >= front->map->lengths[node]) return STEER_OK;
  if (front->heap->size < (front->count + 2) * sizeof(uint64_t))
    TRY(st_reserve(world, front->heap, (front->count + 64) * sizeof(uint64_t)));
  uint64_t *heap = front->heap->data, item = (uint64_t)bits_of(length) << 32 | (uint32_t)node;
  uint32_t place = front->count++;
  for (; place && heap[(place - 1) / 2] > item; place = (place - 1) / 2) heap[place] = heap[(place - 1) / 2];
  heap[place] = item;
  front->map->lengths[node] = length;
  return STEER_OK;
}

static int32_t take_nearest(Front *front) {
  uint64_t *heap = front->heap->data, first = heap[0], item = heap[--front->count];
  uint32_t place = 0;
  for (uint32_t child = 1; child < front->count; child = 2 * child + 1) {
    child += heap[child + 1] < heap[child];
    if (item <= heap[child]) break;
    heap[place] = heap[child];
    place = child;
  }
  heap[place] = item;
  return (int32_t)(uint32_t)first;
}

/* The nodes round the goal that see it start with their true distances. */
static steer_status seed(steer_world *world, Front *front) {
  const Map *map = front->map;
  Point at = times(from_to(map->origin, map->goal), 1 / map->cell);
  double reach = least(2.5 + 1.5 * map->clearance / map->cell, 256);
  at = (Point){within(at.x, 0, map->columns), within(at.y, 0, map->rows)};
  for (int32_t row = (int32_t)most(at.y - reach, 1); row < at.y + reach && row < map->rows; row++)
    for (int32_t column = (int32_t)most(at.x - reach, 1); column < at.x + reach && column < map->columns;
         column++) {
      Point place = node_place(map, column, row);
      int32_t node = row * map->columns + column;
      if (!(front->marks[node] & BLOCKED) && st_in_sight(world, place, map->goal, 0))
        TRY(offer(world, front, node, (float)distance_between(place, map->goal)));
    }
  return STEER_OK;
}

static float length_through(const Front *front, int32_t node) {
  const Map *map = front->map;
  float a = lesser(length_beside(map, node, -1), length_beside(map, node, 1));
  float b = lesser(length_beside(map, node, -map->columns), length_beside(map, node, map->columns));
  float cost = front->costs[node], gap = fabsf(a - b);
  return gap >= cost ? lesser(a, b) + cost : (a + b + sqrtf(2 * cost * cost - gap * gap)) / 2;
}

steer_status st_map_build(steer_world *world, Field *field) {
  Map layout = st_map_layout(world, &field->def);
  size_t nodes = (size_t)layout.columns * (size_t)layout.rows;
  TRY(st_reserve(world, &field->map, sizeof(Map) + nodes * (sizeof(float) + 1)));
  TRY(st_reserve(world, &world->scratch[SCRATCH_COSTS], nodes * sizeof(float)));
  Map *map = field->map.data;
  *map = layout;
  map->lengths = (float *)(map + 1);
  Front front = {map, memset(marks_of(map), BLOCKED, nodes), world->scratch[SCRATCH_COSTS].data,
                 &world->scratch[SCRATCH_HEAP], 0};
  for (size_t node = 0; node < nodes; node++) map->lengths[node] = FAR;
  for (int32_t row = 1; row + 1 < map->rows; row++) survey_row(world, &front, row);
  TRY(seed(world, &front));

  const int32_t strides[] = {-1, 1, -map->columns, map->columns};
  while (front.count) {
    int32_t node = take_nearest(&front);
    if (front.marks[node] & DONE) continue;
    front.marks[node] |= DONE;
    for (int i = 0; i < 4; i++)
      if (!(front.marks[node + strides[i]] & (BLOCKED | DONE)))
        TRY(offer(world, &front, node + strides[i], length_through(&front, node + strides[i])));
  }
  return STEER_OK;
}
