/* Making and ending a world. */
#include "kernels/kernels.h"
#include "navigation/search/router.h"
#include "neighbors/index.h"
#include "state/variables.h"

#include <stdlib.h>

/* A world and what the folders above state/ keep for it, in one block. */
typedef struct Whole {
  steer_world world;
  Index index;
  Tree tree;
  Graphs graphs;
  Router router;
} Whole;

static void *allocate_with_libc(void *user, void *block, size_t old_size, size_t new_size) {
  (void)user;
  (void)old_size;
  if (new_size) return realloc(block, new_size);
  free(block);
  return NULL;
}

steer_world_def steer_default_world(void) { return (steer_world_def){.seed = 1, .threads = 1}; }

static const char *def_fault(const steer_world_def *def) {
  if (def->threads < 0 || def->threads > STEER_MAX_THREADS) return "'threads' must be from 1 to 64";
  if (def->simd > STEER_SIMD_AVX2) return "'simd' must be one of steer_simd";
  if (!st_scalar_kernels.computes_as_written())
    return "Steer was compiled with fused or fast math: add -fno-fast-math -ffp-contract=off";
  return st_extent_fault(def->size, def->edges);
}

steer_world *steer_world_create(const steer_world_def *given, const char **why) {
  steer_world_def def = given ? *given : steer_default_world();
  const char *fault = def_fault(&def);
  if (!def.allocate) def.allocate = allocate_with_libc;
  if (!def.threads) def.threads = 1;
  Whole *whole = fault ? NULL : def.allocate(def.allocate_user, NULL, 0, sizeof *whole);
  if (!whole) {
    if (why) *why = fault ? fault : "not enough memory";
    return NULL;
  }
  memset(whole, 0, sizeof *whole);
  whole->world = (steer_world){.def = def,
                               .random = def.seed,
                               .kernels = st_choose_kernels(def.simd),
                               .index = &whole->index,
                               .tree = &whole->tree,
                               .graphs = &whole->graphs,
                               .router = &whole->router,
                               .jobs = st_jobs(&def, &whole->world.memory),
                               .memory = {def.allocate, def.allocate_user, .bytes = sizeof *whole}};
  whole->tree.on_edit = st_hear_of_edit;
  return &whole->world;
}

void steer_world_destroy(steer_world *world) {
  if (!world) return;
  st_jobs_stop(&world->jobs);
  for (steer_kind kind = 0; kind < STEER_KINDS; kind++) st_release_things(world, kind, &world->pools[kind]);
  st_release(world, &world->steering);
  st_release(world, &world->traits);
  for (int n = 0; n < ROUTES_EACH; n++)
    st_release(world, &world->routes[n]), st_release(world, &world->corridors[n]);
  st_release(world, &world->ledger.buffer);
  st_release(world, &world->costs.buffer);
  st_release(world, &world->intents);
  st_release(world, &world->crowd);
  st_release_variables(world, &world->variables);
  st_router_release(world);
  st_graphs_release(world);
  st_index_release(world);
  st_tree_release(world);
  st_release(world, &world->watch.notes);
  st_release(world, &world->watch.names.buffer);
  for (int i = 0; i < SCRATCHES; i++) st_release(world, &world->scratch[i]);
  world->def.allocate(world->def.allocate_user, world, sizeof(Whole), 0);
}

steer_world_def steer_world_get(const steer_world *world) { return world->def; }

steer_stats steer_world_stats(const steer_world *world) {
  steer_stats stats = {.memory = world->memory.bytes,
                       .allocations = world->memory.allocations,
                       .revision = world->revision,
                       .simd = world->kernels->name,
                       .threads = st_threads_in_use(&world->jobs),
                       .time = world->meter.last,
                       .sectors_built = world->graphs->serials,
                       .search_steps = world->graphs->steps};
  for (int kind = 0; kind < STEER_KINDS; kind++) stats.counts[kind] = world->pools[kind].alive;
  return stats;
}
