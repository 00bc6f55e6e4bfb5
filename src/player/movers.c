/* Movers as triangles in one batch, drawn part of the way from their last tick to this one. */
#include "player.h"

#include <math.h>

enum { CHUNK = 256, MOST_VERTICES = 3 << 14, MOST_SPECKS = 2048, DISC_SIDES = 14, MOST_SHADES = 64 };
#define SPECK 2.2  /* pixels of radius below which a mover is a dot */
#define RING_GAP 3 /* points between a rider and its ring */

typedef struct Past {
  uint64_t id;
  steer_vec position, heading;
} Past;

/* One color, or the shades that a variable picks from as it goes from `low` to `high`. */
typedef struct Paint {
  SDL_Color shades[MOST_SHADES];
  int count;
  steer_world *world;
  const char *variable;
  double low, high;
} Paint;

static struct {
  Past *pasts; /* by STEER_ID_INDEX */
  size_t past_count;
  double blend;
  SDL_Vertex vertices[MOST_VERTICES];
  SDL_FRect specks[MOST_SHADES][MOST_SPECKS];
  int vertex_count, speck_counts[MOST_SHADES];
} batch;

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

static void remember_body(const steer_body *body, void *context) {
  (void)context;
  size_t index = STEER_ID_INDEX(body->mover.id);
  if (index >= batch.past_count) {
    Past *grown = SDL_realloc(batch.pasts, 2 * index * sizeof(Past));
    if (!grown) return;
    memset(grown + batch.past_count, 0, (2 * index - batch.past_count) * sizeof(Past));
    batch.pasts = grown;
    batch.past_count = 2 * index;
  }
  batch.pasts[index] = (Past){body->mover.id, body->position, body->heading};
}

static double between(float from, float to) { return (double)from + (double)(to - from) * batch.blend; }

static void place_body(const steer_body *body, Point *position, Point *heading) {
  size_t index = STEER_ID_INDEX(body->mover.id);
  Past past = {0, body->position, body->heading};
  if (batch.blend < 1 && index < batch.past_count && batch.pasts[index].id == body->mover.id) {
    steer_vec was = batch.pasts[index].position;
    float step = fabsf(was.x - body->position.x) + fabsf(was.y - body->position.y);
    /* A seam or a teleport is a jump, not a flight across the screen. */
    if (step <= 2 * body->radius + 0.05f * (fabsf(body->velocity.x) + fabsf(body->velocity.y)))
      past.position = was;
    if (batch.pasts[index].heading.x * body->heading.x + batch.pasts[index].heading.y * body->heading.y >
        0.8f)
      past.heading = batch.pasts[index].heading;
  }
  *position = (Point){between(past.position.x, body->position.x), between(past.position.y, body->position.y)};
  *heading = (Point){between(past.heading.x, body->heading.x), between(past.heading.y, body->heading.y)};
}

static void flush_darts(SDL_Color color) {
  use_color(color);
  if (batch.vertex_count)
    SDL_RenderGeometry(canvas.renderer, NULL, batch.vertices, batch.vertex_count, NULL, 0);
  batch.vertex_count = 0;
}

static void flush_specks(const Paint *paint, int shade) {
  if (!batch.speck_counts[shade]) return;
  use_color(paint->shades[shade]);
  SDL_RenderFillRectsF(canvas.renderer, batch.specks[shade], batch.speck_counts[shade]);
  batch.speck_counts[shade] = 0;
}

static int shade_of(const Paint *paint, const steer_body *body) {
  steer_vec value;
  if (paint->count == 1 ||
      steer_mover_variable(paint->world, body->mover, paint->variable, &value) != STEER_OK)
    return 0;
  double share = ((double)value.x - paint->low) / (paint->high - paint->low);
  return (int)(fmin(fmax(share, 0), 1) * (paint->count - 1) + 0.5);
}

/* Darts of all shades are drawn together, so the clearest one says whether they blend. */
static SDL_Color clearest(const Paint *paint) {
  SDL_Color color = paint->shades[0];
  for (int shade = 1; shade < paint->count; shade++)
    if (paint->shades[shade].a < color.a) color = paint->shades[shade];
  return color;
}

static SDL_Color shaded(SDL_Color color, double share) {
  return (SDL_Color){(Uint8)(color.r * share), (Uint8)(color.g * share), (Uint8)(color.b * share), color.a};
}

/* `ahead` is the heading, a radius long. */
static void add_vertex(Point center, Point ahead, double along, double across, SDL_Color color) {
  SDL_FPoint at = {(float)(center.x + ahead.x * along - ahead.y * across),
                   (float)(center.y + ahead.y * along + ahead.x * across)};
  batch.vertices[batch.vertex_count++] = (SDL_Vertex){at, color, {0, 0}};
}

static void add_disc(Point center, Point ahead, SDL_Color color) {
  static const Point turn = {0.9009688679, 0.4338837391}; /* one side's share of the circle */
  Point rim = {1, 0};
  for (int side = 0; side < DISC_SIDES; side++) {
    add_vertex(center, ahead, 0, 0, color);
    add_vertex(center, ahead, rim.x, rim.y, color);
    rim = (Point){rim.x * turn.x - rim.y * turn.y, rim.x * turn.y + rim.y * turn.x};
    add_vertex(center, ahead, rim.x, rim.y, color);
  }
}

/* A large dart has two wings, one in shade; a small one is a triangle. */
static void add_dart(Point center, Point ahead, double size, bool winged, SDL_Color color) {
  for (int wing = 0; wing <= winged; wing++) {
    SDL_Color lit = wing ? shaded(color, 0.78) : color;
    add_vertex(center, ahead, size, 0, lit);
    add_vertex(center, ahead, -0.78 * size, (wing ? -0.62 : 0.62) * size, lit);
    add_vertex(center, ahead, (winged ? -0.42 : -0.78) * size, winged ? 0 : -0.62 * size, lit);
  }
}

static void add_body(const steer_body *body, void *context) {
  const Paint *paint = context;
  Point position, heading;
  place_body(body, &position, &heading);
  Point center = to_pixels(position.x, position.y);
  double radius = fmin((double)body->radius * canvas.zoom, 4000);
  if (!(center.x > -radius && center.y > -radius && center.x < canvas.width + radius &&
        center.y < canvas.height + radius))
    return;
  int shade = shade_of(paint, body);
  if (radius < SPECK) {
    float side = (float)fmax(canvas.density, radius);
    if (batch.speck_counts[shade] == MOST_SPECKS) flush_specks(paint, shade);
    batch.specks[shade][batch.speck_counts[shade]++] =
        (SDL_FRect){(float)center.x - side / 2, (float)center.y - side / 2, side, side};
    return;
  }
  if (batch.vertex_count > MOST_VERTICES - 3 * (DISC_SIDES + 2)) flush_darts(clearest(paint));
  SDL_Color color = paint->shades[shade];
  Point ahead = {heading.x * radius, heading.y * radius};
  if (body->solid) add_disc(center, ahead, shaded(color, 0.5));
  add_dart(center, ahead, body->solid ? 0.85 : 1, radius > 6 * canvas.density, color);
}

/* source, color; or source, a list of shades, the name of a variable, low, high */
static int movers(lua_State *L) {
  Paint paint = {.count = 1, .world = steer_lua_world(L, 1)};
  if (lua_istable(L, 2)) {
    paint.variable = luaL_checkstring(L, 3), paint.low = luaL_checknumber(L, 4),
    paint.high = luaL_checknumber(L, 5);
    steer_variable found =
        paint.world ? steer_world_find_variable(paint.world, paint.variable) : (steer_variable){0};
    if (!found.name || found.is_vec)
      return luaL_error(L, "draw: the world has no variable '%s' that is a number", paint.variable);
    for (paint.count = 0; paint.count < MOST_SHADES; lua_pop(L, 1)) {
      lua_rawgeti(L, 2, paint.count + 1);
      if (paint.count && lua_isnil(L, -1)) break;
      paint.shades[paint.count++] = color_at(L, -1);
    }
  } else {
    paint.shades[0] = color_at(L, 2);
  }
  each_body(L, 1, add_body, &paint);
  flush_darts(clearest(&paint));
  for (int shade = 0; shade < paint.count; shade++) flush_specks(&paint, shade);
  return 0;
}

static void ring_body(const steer_body *body, SDL_Color color) {
  Point position, heading;
  place_body(body, &position, &heading);
  draw_circle(to_pixels(position.x, position.y),
              fmin((double)body->radius * canvas.zoom, 4000) + RING_GAP * canvas.density, canvas.density,
              color);
}

/* world, color: a ring round each mover that is on a link */
static int riders(lua_State *L) {
  steer_world *world = steer_lua_world(L, 1);
  SDL_Color color = color_at(L, 2);
  steer_mover_state state;
  for (steer_mover mover = {0}; world && (mover.id = steer_world_next(world, STEER_MOVER, mover.id));)
    if (steer_mover_get(world, mover, &state) == STEER_OK && state.link.id) {
      const steer_body body = body_of(mover, &state.def);
      ring_body(&body, color);
    }
  return 0;
}

static int remember(lua_State *L) {
  each_body(L, 1, remember_body, NULL);
  return 0;
}

static int set_blend(lua_State *L) {
  batch.blend = luaL_checknumber(L, 1);
  return 0;
}

static void push_place(const steer_body *body, void *context) {
  Point position, heading;
  place_body(body, &position, &heading);
  lua_pushnumber(context, position.x);
  lua_pushnumber(context, position.y);
}

/* Where a Mover is drawn; nothing if it was removed. */
static int place_of(lua_State *L) {
  lua_settop(L, 1);
  if (steer_lua_mover(L, 1).id) each_body(L, 1, push_place, L);
  return lua_gettop(L) - 1;
}

const luaL_Reg mover_functions[] = {{"movers", movers},       {"riders", riders},     {"remember", remember},
                                    {"set_blend", set_blend}, {"place_of", place_of}, {NULL, NULL}};
