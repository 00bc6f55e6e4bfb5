/* Obstacle and Path. */
#include "binding.h"

float sl_factor(lua_State *L, int index, const char *name) {
  const float factor = float_at(L, index, name);
  if (factor == 0) sl_fail(L, "'%s' must be from 0.001 to 1000, got 0; plain ground has 1", name);
  return factor;
}

typedef struct ShapeOptions {
  TagText tags;
  steer_ground ground;
} ShapeOptions;

/* A speed or a cost makes an area of it too. */
static void read_ground(lua_State *L, int index, bool is_wall, ShapeOptions *options) {
  enum { OF_TAGS, OF_SOLID, OF_SPEED, OF_COST };
  static const char *const names[] = {"tags", "solid", "speed", "cost", NULL};
  steer_ground *ground = &options->ground;
  const unsigned present = sl_options(L, index, "options", names);
  options->tags.text[0] = 0, *ground = (steer_ground){0};
  if (sl_option(L, index, present, names, OF_TAGS)) sl_tags(L, -1, "tags", &options->tags);
  if (sl_option(L, index, present, names, OF_SPEED)) ground->speed = sl_factor(L, -1, "speed");
  if (sl_option(L, index, present, names, OF_COST)) ground->cost = sl_factor(L, -1, "cost");
  const bool has_factors = ground->speed != 0 || ground->cost != 0;
  ground->solid = sl_option(L, index, present, names, OF_SOLID) ? sl_boolean(L, -1, "solid") : !has_factors;
  if (ground->solid && has_factors)
    sl_fail(L, "a solid obstacle has no 'speed' or 'cost'; make it with 'solid = false'");
  if (!ground->solid && is_wall)
    sl_fail(L, "a wall has no inside, so it is always solid; for an area, make a box or a polygon");
}

/* Once the tags are known to fit, nothing can fail after the obstacle is made. */
static steer_world *begin_obstacle(lua_State *L, const World *world, int index, bool is_wall,
                                   ShapeOptions *options) {
  read_ground(L, index, is_wall, options);
  sl_begin_birth(L, 1, OBSTACLE);
  must(L, world, steer_tags_check(core_of(L, world), options->tags.text));
  return world->core;
}

static int end_obstacle(lua_State *L, const World *world, steer_obstacle obstacle,
                        const ShapeOptions *options) {
  must(L, world, steer_obstacle_set_tags(world->core, obstacle, options->tags.text));
  return sl_end_birth(L, obstacle.id);
}

static steer_status make_area(steer_world *core, steer_outline outline, const ShapeOptions *options,
                              steer_obstacle *area) {
  return steer_area_create(core, &outline, options->ground.speed, options->ground.cost, area);
}

int sl_new_circle(lua_State *L) {
  const World *world = self_as(L, WORLD);
  steer_obstacle obstacle;
  ShapeOptions options;
  steer_vec center = sl_point(L, 2, "center", world);
  float radius = float_at(L, 3, "radius");
  lua_settop(L, 4);
  steer_world *core = begin_obstacle(L, world, 4, false, &options);
  must(L, world,
       options.ground.solid
           ? steer_circle_create(core, center, radius, &obstacle)
           : make_area(core, (steer_outline){&center, 1, radius, STEER_CIRCLE, false}, &options, &obstacle));
  return end_obstacle(L, world, obstacle, &options);
}

int sl_new_box(lua_State *L) {
  static const char *const names[] = {"x", "y", "w", "h"};
  const World *world = self_as(L, WORLD);
  steer_obstacle obstacle;
  ShapeOptions options;
  float values[4];
  for (int i = 0; i < 4; i++) values[i] = float_at(L, 2 + i, names[i]);
  const steer_rect box = {values[0], values[1], values[2], values[3]};
  const float right = box.x + box.width, bottom = box.y + box.height;
  const steer_vec corners[] = {{box.x, box.y}, {right, box.y}, {right, bottom}, {box.x, bottom}};
  lua_settop(L, 6);
  steer_world *core = begin_obstacle(L, world, 6, false, &options);
  /* A size below zero is refused as for any box. */
  must(L, world,
       options.ground.solid || box.width < 0 || box.height < 0
           ? steer_box_create(core, box, &obstacle)
           : make_area(core, (steer_outline){corners, 4, 0, STEER_BOX, true}, &options, &obstacle));
  return end_obstacle(L, world, obstacle, &options);
}

int sl_new_wall(lua_State *L) {
  const World *world = self_as(L, WORLD);
  steer_obstacle obstacle;
  ShapeOptions options;
  steer_vec a = sl_point(L, 2, "a", world), b = sl_point(L, 3, "b", world);
  lua_settop(L, 4);
  steer_world *core = begin_obstacle(L, world, 4, true, &options);
  must(L, world, steer_wall_create(core, a, b, &obstacle));
  return end_obstacle(L, world, obstacle, &options);
}

int sl_new_polygon(lua_State *L) {
  const World *world = self_as(L, WORLD);
  steer_obstacle obstacle;
  ShapeOptions options;
  lua_settop(L, 3);
  uint32_t count;
  const steer_vec *points = sl_points(L, 2, "points", world, STEER_MAX_POLYGON, &count);
  steer_world *core = begin_obstacle(L, world, 3, false, &options);
  must(L, world,
       options.ground.solid
           ? steer_polygon_create(core, points, count, &obstacle)
           : make_area(core, (steer_outline){points, count, 0, STEER_POLYGON, true}, &options, &obstacle));
  return end_obstacle(L, world, obstacle, &options);
}

int sl_new_path(lua_State *L) {
  static const char *const names[] = {"radius", "loop", NULL};
  const World *world = self_as(L, WORLD);
  steer_outline outline = {0};
  steer_path path;
  lua_settop(L, 3);
  unsigned present = sl_options(L, 3, "options", names);
  if (sl_option(L, 3, present, names, 0)) outline.radius = float_at(L, -1, "radius");
  if (sl_option(L, 3, present, names, 1)) outline.loop = sl_boolean(L, -1, "loop");
  outline.points = sl_points(L, 2, "points", world, STEER_MAX_PATH, &outline.count);
  sl_begin_birth(L, 1, PATH);
  must(L, world, steer_path_create(core_of(L, world), &outline, &path));
  return sl_end_birth(L, path.id);
}

enum { ID, ALIVE, POINTS, RADIUS, SHAPE_OR_LOOP, TAGS, SOLID, SPEED, COST };

static steer_outline outline_of(lua_State *L, const Handle *self) {
  steer_outline outline;
  steer_world *core = core_of(L, self->world);
  bool is_path = self->type == &sl_types[PATH];
  must(L, self->world,
       is_path ? steer_path_get(core, (steer_path){self->id}, &outline)
               : steer_obstacle_get(core, (steer_obstacle){self->id}, &outline));
  return outline;
}

static int get_outline(lua_State *L, void *handle, int field) {
  static const char *const shapes[] = {"circle", "box", "wall", "polygon"};
  if (field < POINTS) return sl_get_identity(L, handle, field);
  steer_outline outline = outline_of(L, handle);
  if (field == RADIUS)
    lua_pushnumber(L, (double)outline.radius);
  else if (field == POINTS)
    lua_createtable(L, (int)outline.count, 0);
  else if (as_type(L, 1, PATH))
    lua_pushboolean(L, outline.loop);
  else
    lua_pushstring(L, shapes[outline.shape]);
  for (uint32_t i = 0; field == POINTS && i < (outline = outline_of(L, handle)).count; i++) {
    push_floats(L, outline.points[i]);
    lua_rawseti(L, -2, (int)i + 1);
  }
  return 1;
}

static steer_ground ground_of(lua_State *L, const Handle *self) {
  steer_ground ground;
  must(L, self->world, steer_obstacle_ground(core_of(L, self->world), (steer_obstacle){self->id}, &ground));
  return ground;
}

static int push_ground(lua_State *L, steer_ground ground, int field) {
  if (field == SOLID)
    lua_pushboolean(L, ground.solid);
  else
    lua_pushnumber(L, (double)(field == SPEED ? ground.speed : ground.cost));
  return 1;
}

static const char *const obstacle_fields[] = {"id",   "alive", "points", "radius", "shape",
                                              "tags", "solid", "speed",  "cost",   NULL};

int sl_ground(lua_State *L) {
  const World *world = self_as(L, WORLD);
  const steer_vec point = sl_point(L, 2, "point", world);
  steer_ground ground;
  steer_tag_names tags;
  lua_createtable(L, 0, 4);
  must(L, world, steer_world_ground(core_of(L, world), point, &ground, &tags));
  for (int field = TAGS; field <= COST; field++) {
    if (field == TAGS)
      sl_push_tags(L, &tags);
    else
      push_ground(L, ground, field);
    lua_setfield(L, -2, obstacle_fields[field]);
  }
  return 1;
}

static int get_obstacle(lua_State *L, void *handle, int field) {
  const Handle *self = handle;
  steer_tag_names tags;
  if (field > TAGS) return push_ground(L, ground_of(L, self), field);
  if (field != TAGS) return get_outline(L, handle, field);
  must(L, self->world, steer_obstacle_tags(core_of(L, self->world), (steer_obstacle){self->id}, &tags));
  return sl_push_tags(L, &tags);
}

static bool set_obstacle(lua_State *L, void *handle, int field) {
  const Handle *self = handle;
  TagText room;
  if (field > SOLID) {
    const float factor = sl_factor(L, 3, obstacle_fields[field]);
    const steer_ground was = ground_of(L, self);
    const float kept_cost = was.cost == 1 / was.speed ? 0 : was.cost; /* the default follows the speed */
    must(L, self->world,
         steer_area_set(self->world->core, (steer_obstacle){self->id}, field == SPEED ? factor : was.speed,
                        field == COST ? factor : kept_cost));
  }
  if (field != TAGS) return field > SOLID;
  const char *tags = lua_toboolean(L, 3) ? sl_tags(L, 3, "tags", &room) : NULL;
  must(L, self->world, steer_obstacle_set_tags(core_of(L, self->world), (steer_obstacle){self->id}, tags));
  return true;
}

static int move_obstacle(lua_State *L) {
  const Handle *self = self_as(L, OBSTACLE);
  steer_vec offset = narrowed_vec(sl_vector(L, 2, "offset"));
  must(L, self->world, steer_obstacle_move(core_of(L, self->world), (steer_obstacle){self->id}, offset));
  return 0;
}

static int remove_obstacle(lua_State *L) {
  const Handle *self = self_as(L, OBSTACLE);
  must(L, self->world, steer_obstacle_remove(core_of(L, self->world), (steer_obstacle){self->id}));
  return 0;
}

static int remove_path(lua_State *L) {
  const Handle *self = self_as(L, PATH);
  must(L, self->world, steer_path_remove(core_of(L, self->world), (steer_path){self->id}));
  return 0;
}

static const luaL_Reg metamethods[] = {{"__tostring", sl_handle_tostring}, {NULL, NULL}};

static const luaL_Reg obstacle_methods[] = {
    {"move", move_obstacle}, {"remove", remove_obstacle}, {NULL, NULL}};
const Class sl_obstacle_class = {.type = OBSTACLE,
                                 .methods = obstacle_methods,
                                 .metamethods = metamethods,
                                 .fields = obstacle_fields,
                                 .get = get_obstacle,
                                 .set = set_obstacle};

static const char *const path_fields[] = {"id", "alive", "points", "radius", "loop", NULL};
static const luaL_Reg path_methods[] = {{"remove", remove_path}, {NULL, NULL}};
const Class sl_path_class = {.type = PATH,
                             .methods = path_methods,
                             .metamethods = metamethods,
                             .fields = path_fields,
                             .get = get_outline};
