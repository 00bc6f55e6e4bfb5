/* Mix: the core's array of terms in a userdata, followed by the lists that they point to. */
#include "mix.h"

#include <stdio.h>

typedef struct Mix {
  Handle handle;
  uint32_t count;
  steer_term terms[];
} Mix;

typedef struct Builder {
  Mix *mix; /* NULL while measuring */
  size_t terms, offsets, list_bytes;
  char *spare;
} Builder;

/* `mix` is the value at `index`, if that is a Mix. */
static inline void read_terms(lua_State *L, int index, const Mix *mix, const World *world, Terms *terms) {
  if (mix) {
    sl_check_world(L, &mix->handle, "force", world);
    terms->terms = mix->terms;
    terms->count = mix->count;
    return;
  }
  if (!lua_istable(L, index) && !as_type(L, index, VEC) &&
      (sl_type_of(L, index) < TYPES || lua_type(L, index) < LUA_TUSERDATA))
    sl_fail_type(L, index, "force", "a Vec or a Mix");
  terms->constant = (steer_term){
      .behavior = STEER_CONSTANT, .weight = 1, .vector = narrowed_vec(sl_vector(L, index, "force"))};
  terms->terms = &terms->constant;
  terms->count = 1;
}

void sl_read_terms(lua_State *L, int index, const World *world, Terms *terms) {
  read_terms(L, index, as_type(L, index, MIX), world, terms);
}

Vec sl_force_on(lua_State *L, const Handle *mover, int index) {
  Terms terms;
  steer_vec force;
  sl_read_terms(L, index, mover->world, &terms);
  must(L, mover->world,
       steer_mover_force(core_of(L, mover->world), (steer_mover){mover->id}, terms.terms, terms.count,
                         &force));
  return (Vec){NULL, (double)force.x, (double)force.y};
}

/* Returns the copy, if it is not only measuring. */
static void *append_list(Builder *builder, const void *list, size_t size) {
  size_t place = builder->list_bytes;
  builder->list_bytes += (size + sizeof(uint64_t) - 1) / sizeof(uint64_t) * sizeof(uint64_t);
  return builder->mix && list && size ? memcpy(builder->spare + place, list, size) : NULL;
}

static const char *append_text(Builder *builder, const char *text) {
  return text ? append_list(builder, text, strlen(text) + 1) : NULL;
}

static const steer_program *append_program(Builder *builder, const steer_program *program) {
  steer_program copy = *program;
  copy.name = append_text(builder, program->name);
  copy.code = append_list(builder, program->code, program->count * sizeof *program->code);
  for (uint32_t i = 0; i < program->count; i++) {
    const char *text = append_text(builder, program->code[i].text);
    if (text) copy.code[i].text = text;
  }
  return append_list(builder, &copy, sizeof copy);
}

static void append_lists(Builder *builder, const steer_term *term, steer_term *copy) {
  builder->offsets += term->offset_count;
  copy->offsets = append_list(builder, term->offsets, term->offset_count * sizeof(steer_vec));
  copy->groups = append_list(builder, term->groups, term->group_count * sizeof(steer_group));
  copy->goals = append_list(builder, term->goals, term->goal_count * sizeof(steer_goal));
  copy->tags = append_text(builder, term->tags);
  if (term->program) copy->program = append_program(builder, term->program);
}

static inline void append(Builder *builder, const steer_term *term, double factor) {
  steer_term unused, *copy = &unused;
  builder->terms++;
  if (builder->mix) {
    copy = &builder->mix->terms[builder->mix->count++];
    *copy = *term;
    if (factor != 1) copy->weight = narrowed((double)term->weight * factor);
  }
  if (term->offsets || term->groups || term->goals || term->tags || term->program)
    append_lists(builder, term, copy);
}

/* Only the terms that are no one's input take the factor. Returns how many those are. */
static inline uint32_t append_all(Builder *builder, const Terms *terms, double factor) {
  uint32_t roots = 0, owed = 0;
  for (const steer_term *term = terms->terms; term < terms->terms + terms->count; term++) {
    append(builder, term, owed ? 1 : factor);
    roots += !owed;
    owed = owed - (owed > 0) + term->inputs;
  }
  return roots;
}

static void append_as_one(Builder *builder, const Terms *terms) {
  Builder counter = {0};
  uint32_t roots = append_all(&counter, terms, 1);
  if (roots > 1) append(builder, &(steer_term){.behavior = STEER_SUM, .weight = 1, .inputs = roots}, 1);
  append_all(builder, terms, 1);
}

/* `owner` is the index of something in the world. */
static void allocate(lua_State *L, Builder *builder, World *world, int owner) {
  if (builder->terms > STEER_MAX_TERMS) sl_fail(L, "a mix has at most %d terms", STEER_MAX_TERMS);
  if (builder->offsets > STEER_MAX_PATH) sl_fail(L, "a mix has at most %d offsets", STEER_MAX_PATH);
  Mix *mix = new_userdata(L, sizeof(Mix) + builder->terms * sizeof(steer_term) + builder->list_bytes, 1);
  *mix = (Mix){{&sl_types[MIX], world, 0}, 0};
  *builder = (Builder){.mix = mix, .spare = (char *)(mix->terms + builder->terms)};
  sl_set_metatable(L, MIX);
  get_user_table(L, owner);
  set_user_table(L, -2);
}

static int finish(lua_State *L, const Mix *mix) {
  must(L, mix->handle.world, steer_mix_check(core_of(L, mix->handle.world), mix->terms, mix->count));
  return 1;
}

void sl_push_mix(lua_State *L, steer_term *head, int first, int last) {
  World *world = ((const Handle *)lua_touserdata(L, 1))->world;
  Builder builder = {0};
  head->inputs = (uint32_t)(last - first + 1);
  for (int pass = 0; pass < 2; pass++) {
    if (pass) allocate(L, &builder, world, 1);
    append(&builder, head, 1);
    for (int index = first; index <= last; index++) {
      Terms input;
      sl_read_terms(L, index, world, &input);
      append_as_one(&builder, &input);
    }
  }
  finish(L, builder.mix);
}

/* The value at `a` times a factor, plus the value at `b` times another, if `b` is given. */
static int combine(lua_State *L, int a, double a_factor, int b, double b_factor) {
  const Mix *a_mix = as_type(L, a, MIX), *b_mix = b ? as_type(L, b, MIX) : NULL;
  if (!a_mix && !b_mix) sl_fail_self(L, MIX);
  World *world = (a_mix ? a_mix : b_mix)->handle.world;
  Terms left, right;
  Builder builder = {0};
  read_terms(L, a, a_mix, world, &left);
  if (b) read_terms(L, b, b_mix, world, &right);
  for (int pass = 0; pass < 2; pass++) {
    if (pass) allocate(L, &builder, world, a_mix ? a : b);
    append_all(&builder, &left, a_factor);
    if (b) append_all(&builder, &right, b_factor);
  }
  return finish(L, builder.mix);
}

int sl_mix_add(lua_State *L) { return combine(L, 1, 1, 2, 1); }
int sl_mix_subtract(lua_State *L) { return combine(L, 1, 1, 2, -1); }
static int negate(lua_State *L) { return combine(L, 1, -1, 0, 0); }

static int multiply(lua_State *L) {
  int mix = as_type(L, 1, MIX) ? 1 : 2;
  return combine(L, mix, number_at(L, 3 - mix, "weight"), 0, 0);
}

static int divide(lua_State *L) {
  double divisor = number_at(L, 2, "divisor");
  if (!isfinite(1 / divisor)) sl_fail(L, "cannot divide a Mix by zero");
  return combine(L, 1, 1 / divisor, 0, 0);
}

static const steer_term *describe(luaL_Buffer *text, const steer_term *term) {
  const steer_term *next = term + 1;
  bool is_sum = term->behavior == STEER_SUM;
  luaL_addstring(text, term->program ? term->program->name
                       : is_sum      ? ""
                                     : steer_behavior_signature(term->behavior)->name);
  for (uint32_t owed = term->program ? term->inputs : 0; owed; next++) owed += next->inputs - 1;
  for (uint32_t i = 0; !term->program && i < term->inputs; i++) {
    luaL_addstring(text, !i ? "(" : is_sum ? " + " : ", ");
    next = describe(text, next);
    luaL_addstring(text, i + 1 == term->inputs ? ")" : "");
  }
  if (term->weight == 1) return next;
  char weight[32];
  (void)snprintf(weight, sizeof weight, " * %g", (double)term->weight);
  luaL_addstring(text, weight);
  return next;
}

static int tostring(lua_State *L) {
  const Mix *mix = self_as(L, MIX);
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  for (const steer_term *term = mix->terms; term < mix->terms + mix->count; term = describe(&text, term))
    luaL_addstring(&text, term == mix->terms ? "Mix: " : " + ");
  luaL_pushresult(&text);
  return 1;
}

static const luaL_Reg metamethods[] = {
    {"__add", sl_mix_add}, {"__sub", sl_mix_subtract}, {"__unm", negate}, {"__mul", multiply},
    {"__div", divide},     {"__tostring", tostring},   {NULL, NULL}};

const Class sl_mix_class = {.type = MIX, .metamethods = metamethods};
