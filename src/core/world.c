#include "world.h"

#include "kernel.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

steer_status st_fail(steer_world *world, steer_status status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(world->error, sizeof world->error, format, arguments);
  va_end(arguments);
  return status;
}

steer_status st_out_of_range(steer_world *world, const char *name, float value, float least, float most) {
  if (isnan(value)) return st_fail(world, STEER_INVALID, "'%s' must be a finite number, got NaN", name);
  return st_fail(world, STEER_INVALID, "'%s' must be from %g to %g, got %g", name, (double)least,
                 (double)most, (double)value);
}

static void *allocate_with_libc(void *user, void *block, size_t old_size, size_t new_size) {
  (void)user;
  (void)old_size;
  if (new_size) return realloc(block, new_size);
  free(block);
  return NULL;
}

steer_world_def steer_default_world(void) { return (steer_world_def){.seed = 1, .threads = 1}; }

const char *st_extent_fault(steer_vec size, uint32_t edges) {
  if (edges > STEER_SOLID) return "'edges' must be open, wrap or solid";
  if (size.x == 0 && size.y == 0)
    return edges == STEER_OPEN ? NULL : "'edges' that wrap or are solid need a 'size'";
  bool fits = size.x >= STEER_MIN_VALUE && size.x <= STEER_MAX_VALUE && size.y >= STEER_MIN_VALUE &&
              size.y <= STEER_MAX_VALUE;
  return fits ? NULL : "'size' must be from 1e-06 to 1e+09 each way";
}

static const char *def_fault(const steer_world_def *def) {
  if (def->threads < 0 || def->threads > STEER_MAX_THREADS) return "'threads' must be from 1 to 64";
  if (def->simd > STEER_SIMD_AVX2) return "'simd' must be one of steer_simd";
  return st_extent_fault(def->size, def->edges);
}

steer_world *steer_world_create(const steer_world_def *given, const char **why) {
  steer_world_def def = given ? *given : steer_default_world();
  const char *fault = def_fault(&def);
  if (!def.allocate) def.allocate = allocate_with_libc;
  if (!def.threads) def.threads = 1;
  steer_world *world = fault ? NULL : def.allocate(def.allocate_user, NULL, 0, sizeof *world);
  if (!world) {
    if (why) *why = fault ? fault : "not enough memory";
    return NULL;
  }
  *world = (steer_world){
      .def = def, .random = def.seed, .kernel = st_choose_kernel(def.simd), .memory = sizeof *world};
  return world;
}

void steer_world_destroy(steer_world *world) {
  if (!world) return;
  st_jobs_stop(world);
  for (steer_kind kind = 0; kind < STEER_KINDS; kind++) st_pool_release(world, kind, &world->pools[kind]);
  st_release(world, &world->minds);
  st_index_release(world);
  st_release(world, &world->terrain.pieces);
  st_release(world, &world->terrain.nodes);
  st_release(world, &world->terrain.clearings);
  st_release(world, &world->watch.notes);
  for (int i = 0; i < SCRATCHES; i++) st_release(world, &world->scratch[i]);
  world->def.allocate(world->def.allocate_user, world, sizeof *world, 0);
}

const char *steer_world_error(const steer_world *world) { return world->error; }
steer_world_def steer_world_get(const steer_world *world) { return world->def; }

steer_stats steer_world_stats(const steer_world *world) {
  steer_stats stats = {.memory = world->memory,
                       .allocations = world->allocations,
                       .revision = world->revision,
                       .simd = world->kernel->name,
                       .threads = world->def.threads};
  for (int kind = 0; kind < STEER_KINDS; kind++) stats.counts[kind] = world->pools[kind].alive;
  return stats;
}

/* SplitMix64. */
double steer_world_random(steer_world *world) {
  uint64_t z = world->random += 0x9E3779B97F4A7C15U;
  z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
  z = (z ^ z >> 27) * 0x94D049BB133111EBU;
  return (double)((z ^ z >> 31) >> 11) * 0x1p-53;
}

void steer_world_clear_forces(steer_world *world) {
  for (uint32_t slot = 0; slot < world->pools[STEER_MOVER].used; slot++) {
    mover_at(world, slot)->force = zero_vec();
    mover_at(world, slot)->flags &= ~(uint32_t)INTENTS;
  }
  world->watch.closed = true;
}

steer_status st_everyone(steer_world *world, Slots *everyone) {
  const Pool *pool = &world->pools[STEER_MOVER];
  Buffer *list = &world->scratch[SCRATCH_EVERYONE];
  if (!world->listed) {
    TRY(st_reserve(world, list, pool->alive * sizeof(uint32_t)));
    for (uint32_t slot = 0; slot < pool->used; slot++)
      if (pool_alive(pool, slot)) ((uint32_t *)list->data)[world->listed++] = slot;
  }
  *everyone = (Slots){list->data, world->listed};
  return STEER_OK;
}
