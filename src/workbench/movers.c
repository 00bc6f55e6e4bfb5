/* Movers as triangles in one batch, drawn part of the way from their last tick to this one. */
#include "canvas.h"

#include <math.h>

enum { CHUNK = 256, MOST_VERTICES = 3 << 14, MOST_SPECKS = 1024, DISC_SIDES = 14, MOST_SHADES = 64 };
#define SPECK 2.2    /* pixels of radius below which a mover is a dot */
#define LARGEST 4000 /* pixels of radius */
#define RING_GAP 3   /* points between a rider and its ring */

/* The room PASTS has one for each STEER_ID_INDEX. */
typedef struct Past {
  uint64_t id;
  steer_vec position, heading;
} Past;

typedef struct Batch {
  Vertex vertices[MOST_VERTICES];
  Box specks[MOST_SHADES][MOST_SPECKS];
  int vertex_count, speck_counts[MOST_SHADES];
} Batch;

/* The first shade serves unless a variable picks one, as it goes from `low` to `high`, or a tag does. */
typedef struct Paint {
  Canvas *canvas;
  Batch *batch;
  steer_world *world;
  Color shades[MOST_SHADES];
  int count;
  bool opaque;
  const char *variable, *tags[MOST_SHADES];
  double low, high;
} Paint;

typedef void BodyFn(const steer_body *body, void *context);

static steer_body body_of(steer_mover mover, const steer_mover_def *def) {
  return (steer_body){mover, def->position, def->velocity, def->heading, def->radius, def->solid};
}

/* A Group's members, one Mover, or a World's movers that are in no group. */
static void each_body(lua_State *L, int index, BodyFn *visit, void *context) {
  steer_world *world = steer_lua_world(L, index);
  steer_group group = steer_lua_group(L, index);
  steer_mover mover = steer_lua_mover(L, index);
  steer_mover_state state;
  steer_body bodies[CHUNK];
  if (!world) return;
  if (mover.id && steer_mover_get(world, mover, &state) == STEER_OK) {
    bodies[0] = body_of(mover, &state.def);
    visit(bodies, context);
  }
  for (uint32_t first = 0, count = mover.id ? 0 : CHUNK; count == CHUNK; first += CHUNK) {
    count = group.id ? steer_group_bodies(world, group, first, CHUNK, bodies)
                     : steer_world_loners(world, first ? bodies[CHUNK - 1].mover : mover, CHUNK, bodies);
    for (uint32_t i = 0; i < count; i++) visit(&bodies[i], context);
  }
}

static void remember_body(const steer_body *body, void *canvas) {
  size_t index = STEER_ID_INDEX(body->mover.id);
  Past *pasts = sw_reserve(&((Canvas *)canvas)->rooms[PASTS], (index + 1) * sizeof *pasts);
  if (pasts) pasts[index] = (Past){body->mover.id, body->position, body->heading};
}

static Point between(steer_vec from, steer_vec to, double share) {
  return (Point){(double)from.x + (double)(to.x - from.x) * share,
                 (double)from.y + (double)(to.y - from.y) * share};
}

static void place_body(const Canvas *canvas, const steer_body *body, Point *position, Point *heading) {
  size_t index = STEER_ID_INDEX(body->mover.id);
  const Past *pasts = canvas->rooms[PASTS].bytes;
  Past past = {0, body->position, body->heading};
  if (canvas->blend < 1 && index < canvas->rooms[PASTS].size / sizeof past &&
      pasts[index].id == body->mover.id) {
    steer_vec was = pasts[index].position, faced = pasts[index].heading;
    float step = fabsf(was.x - body->position.x) + fabsf(was.y - body->position.y);
    /* A seam or a teleport is a jump, not a flight across the screen. */
    if (step <= 2 * body->radius + 0.05f * (fabsf(body->velocity.x) + fabsf(body->velocity.y)))
      past.position = was;
    if (faced.x * body->heading.x + faced.y * body->heading.y > 0.8f) past.heading = faced;
  }
  *position = between(past.position, body->position, canvas->blend);
  *heading = between(past.heading, body->heading, canvas->blend);
}

static void flush_darts(const Paint *paint) {
  Pen *pen = paint->canvas->pen;
  if (paint->batch->vertex_count)
    pen->triangles(pen, paint->batch->vertices, paint->batch->vertex_count, paint->opaque);
  paint->batch->vertex_count = 0;
}

static void flush_specks(const Paint *paint, int shade) {
  Pen *pen = paint->canvas->pen;
  int *count = &paint->batch->speck_counts[shade];
  if (*count) pen->boxes(pen, paint->batch->specks[shade], *count, paint->shades[shade]);
  *count = 0;
}

/* Of the first of its tags, by name, that has one. */
static int shade_by_tag(const Paint *paint, const steer_body *body) {
  steer_tag_names tags;
  if (steer_mover_tags(paint->world, body->mover, &tags, NULL) != STEER_OK) return 0;
  for (uint32_t i = 0; i < tags.count; i++)
    for (int shade = 1; shade < paint->count; shade++)
      if (strcmp(tags.names[i], paint->tags[shade]) == 0) return shade;
  return 0;
}

static int shade_of(const Paint *paint, const steer_body *body) {
  steer_vec value;
  if (paint->count == 1) return 0;
  if (!paint->variable) return shade_by_tag(paint, body);
  if (steer_mover_variable(paint->world, body->mover, paint->variable, &value) != STEER_OK) return 0;
  double share = ((double)value.x - paint->low) / (paint->high - paint->low);
  return (int)(fmin(fmax(share, 0), 1) * (paint->count - 1) + 0.5);
}

static Color shaded(Color color, double share) {
  return (Color){(uint8_t)(color.r * share), (uint8_t)(color.g * share), (uint8_t)(color.b * share), color.a};
}

/* A mover on the canvas: its center, and a radius ahead and to its side. */
typedef struct Pose {
  Point center, ahead, side;
} Pose;

static void add_vertex(Batch *batch, const Pose *pose, double along, double across, Color color) {
  batch->vertices[batch->vertex_count++] =
      (Vertex){(float)(pose->center.x + pose->ahead.x * along + pose->side.x * across),
               (float)(pose->center.y + pose->ahead.y * along + pose->side.y * across), color};
}

static void add_disc(Batch *batch, const Pose *pose, Color color) {
  static const Point turn = {0.9009688679, 0.4338837391}; /* one side's share of the circle */
  Point rim = {1, 0};
  for (int side = 0; side < DISC_SIDES; side++) {
    add_vertex(batch, pose, 0, 0, color);
    add_vertex(batch, pose, rim.x, rim.y, color);
    rim = (Point){rim.x * turn.x - rim.y * turn.y, rim.x * turn.y + rim.y * turn.x};
    add_vertex(batch, pose, rim.x, rim.y, color);
  }
}

/* A large dart has two wings, one in shade; a small one is a triangle. */
static void add_dart(Batch *batch, const Pose *pose, double size, bool winged, Color color) {
  for (int wing = 0; wing <= winged; wing++) {
    Color lit = wing ? shaded(color, 0.78) : color;
    add_vertex(batch, pose, size, 0, lit);
    add_vertex(batch, pose, -0.78 * size, (wing ? -0.62 : 0.62) * size, lit);
    add_vertex(batch, pose, (winged ? -0.42 : -0.78) * size, winged ? 0 : -0.62 * size, lit);
  }
}

static double radius_of(const Canvas *canvas, const steer_body *body) {
  return fmin((double)body->radius * canvas->zoom, LARGEST);
}

static void add_body(const steer_body *body, void *context) {
  const Paint *paint = context;
  const Canvas *canvas = paint->canvas;
  Batch *batch = paint->batch;
  Point position, heading;
  place_body(canvas, body, &position, &heading);
  Point center = to_pixels(canvas, position.x, position.y);
  double radius = radius_of(canvas, body);
  if (!(center.x > -radius && center.y > -radius && center.x < canvas->width + radius &&
        center.y < canvas->height + radius))
    return;
  int shade = shade_of(paint, body);
  if (radius < SPECK) {
    float side = (float)fmax(canvas->density, radius);
    if (batch->speck_counts[shade] == MOST_SPECKS) flush_specks(paint, shade);
    batch->specks[shade][batch->speck_counts[shade]++] =
        (Box){(float)center.x - side / 2, (float)center.y - side / 2, side, side};
    return;
  }
  if (batch->vertex_count > MOST_VERTICES - 3 * (DISC_SIDES + 2)) flush_darts(paint);
  const double x = heading.x * radius / canvas->zoom, y = heading.y * radius / canvas->zoom;
  const Pose pose = {center, turned(canvas, x, y), turned(canvas, -y, x)};
  if (body->solid) add_disc(batch, &pose, shaded(paint->shades[shade], 0.5));
  add_dart(batch, &pose, body->solid ? 0.85 : 1, radius > 6 * canvas->density, paint->shades[shade]);
}

enum { SOURCE = 1, SHADES, PICKER, LOW, HIGH };

/* The tags stay on the stack. */
static void read_shades(lua_State *L, Paint *paint) {
  luaL_checktype(L, SHADES, LUA_TTABLE);
  luaL_checkstack(L, MOST_SHADES + 1, NULL);
  paint->count = (int)fmax(fmin((double)raw_length(L, SHADES), MOST_SHADES), 1);
  for (int shade = 0; shade < paint->count; shade++) {
    lua_rawgeti(L, SHADES, shade + 1);
    paint->shades[shade] = color_at(L, -1);
    paint->opaque &= paint->shades[shade].a == 255;
    lua_pop(L, 1);
    if (!shade || paint->variable) continue;
    luaL_checktype(L, PICKER, LUA_TTABLE);
    lua_rawgeti(L, PICKER, shade);
    paint->tags[shade] = luaL_checkstring(L, -1);
  }
}

/* source, a list of shades; then the tags of all but the first, or the name of a variable, low and high */
static int movers(lua_State *L) {
  Paint paint = {.canvas = canvas_of(L), .world = steer_lua_world(L, SOURCE), .opaque = true};
  if (lua_type(L, PICKER) == LUA_TSTRING) {
    paint.variable = lua_tostring(L, PICKER), paint.low = luaL_checknumber(L, LOW),
    paint.high = luaL_checknumber(L, HIGH);
    steer_variable found =
        paint.world ? steer_world_find_variable(paint.world, paint.variable) : (steer_variable){0};
    if (!found.name || found.is_vec)
      return luaL_error(L, "draw: the world has no variable '%s' that is a number", paint.variable);
  }
  read_shades(L, &paint);
  paint.batch = sw_reserve(&paint.canvas->rooms[BATCH], sizeof(Batch));
  if (!paint.batch) return 0;
  each_body(L, SOURCE, add_body, &paint);
  flush_darts(&paint);
  for (int shade = 0; shade < paint.count; shade++) flush_specks(&paint, shade);
  return 0;
}

/* world, color: a ring round each mover that is on a link */
static int riders(lua_State *L) {
  Canvas *canvas = canvas_of(L);
  steer_world *world = steer_lua_world(L, 1);
  Color color = color_at(L, 2);
  steer_mover_state state;
  for (steer_mover mover = {0}; world && (mover.id = steer_world_next(world, STEER_MOVER, mover.id));)
    if (steer_mover_get(world, mover, &state) == STEER_OK && state.link.id) {
      const steer_body body = body_of(mover, &state.def);
      Point position, heading;
      place_body(canvas, &body, &position, &heading);
      sw_circle(canvas, to_pixels(canvas, position.x, position.y),
                radius_of(canvas, &body) + RING_GAP * canvas->density, canvas->density, color);
    }
  return 0;
}

typedef struct Census {
  steer_world *world;
  uint32_t count;
  const char *names[STEER_MAX_TAGS];
} Census;

static void note_tags(Census *census, steer_mover mover) {
  steer_tag_names tags;
  if (steer_mover_tags(census->world, mover, &tags, NULL) != STEER_OK) return;
  for (uint32_t i = 0; i < tags.count; i++) {
    uint32_t known = 0;
    while (known < census->count && census->names[known] != tags.names[i]) known++;
    if (known == census->count && known < STEER_MAX_TAGS) census->names[census->count++] = tags.names[i];
  }
}

/* world; returns the tags that any of its movers has */
static int mover_tags(lua_State *L) {
  Census census = {.world = steer_lua_world(L, 1)};
  for (steer_mover mover = {0};
       census.world && (mover.id = steer_world_next(census.world, STEER_MOVER, mover.id));)
    note_tags(&census, mover);
  sw_push_names(L, census.names, census.count);
  return 1;
}

static int remember(lua_State *L) {
  each_body(L, 1, remember_body, canvas_of(L));
  return 0;
}

static int set_blend(lua_State *L) {
  canvas_of(L)->blend = luaL_checknumber(L, 1);
  return 0;
}

static void push_place(const steer_body *body, void *L) {
  Point position, heading;
  place_body(canvas_of(L), body, &position, &heading);
  lua_pushnumber(L, position.x);
  lua_pushnumber(L, position.y);
}

/* Where a Mover is drawn; nothing if it was removed. */
static int place_of(lua_State *L) {
  lua_settop(L, 1);
  if (steer_lua_mover(L, 1).id) each_body(L, 1, push_place, L);
  return lua_gettop(L) - 1;
}

const luaL_Reg sw_mover_functions[] = {{"movers", movers},
                                       {"riders", riders},
                                       {"mover_tags", mover_tags},
                                       {"remember", remember},
                                       {"set_blend", set_blend},
                                       {"place_of", place_of},
                                       {NULL, NULL}};
