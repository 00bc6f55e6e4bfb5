/* The router's memory. */
#include "router.h"

enum { FINDER_BUFFERS = 2 * SEARCH_BUFFERS + 10 };

static void list_buffers(Pathfinder *finder, Buffer *buffers[FINDER_BUFFERS]) {
  Array *arrays[] = {&finder->waypoints, &finder->hops,  &finder->pending, &finder->hull,
                     &finder->spots,     &finder->rides, &finder->traced,  &finder->straightened,
                     &finder->places,    &finder->blocks};
  st_search_buffers(&finder->inward, buffers);
  st_search_buffers(&finder->outward, buffers + SEARCH_BUFFERS);
  for (int i = 2 * SEARCH_BUFFERS; i < FINDER_BUFFERS; i++)
    buffers[i] = &arrays[i - 2 * SEARCH_BUFFERS]->buffer;
}

steer_status st_reserve_helpers(steer_world *world, uint32_t count) {
  Array *helpers = &world->router->helpers;
  Buffer *wanted[FINDER_BUFFERS], *own[FINDER_BUFFERS];
  while (helpers->count < count) TRY(append(world, helpers, &(Pathfinder){0}, sizeof(Pathfinder)));
  list_buffers(&world->router->finder, wanted);
  for (uint32_t helper = 0; helper < count; helper++) {
    list_buffers((Pathfinder *)helpers->buffer.data + helper, own);
    for (int i = 0; i < FINDER_BUFFERS; i++) {
      if (own[i]->size >= wanted[i]->size) continue;
      TRY(st_reserve(world, own[i], wanted[i]->size));
      memset(own[i]->data, 0, own[i]->size);
    }
  }
  return STEER_OK;
}

static void release_finder(steer_world *world, Pathfinder *finder) {
  Buffer *buffers[FINDER_BUFFERS];
  list_buffers(finder, buffers);
  st_search_release(world, &finder->inward), st_search_release(world, &finder->outward);
  for (int i = 2 * SEARCH_BUFFERS; i < FINDER_BUFFERS; i++) st_release(world, buffers[i]);
}

void st_release_field_cache(steer_world *world, FieldCache *cache) {
  st_search_release(world, &cache->for_followers);
  st_search_release(world, &cache->for_questions);
  st_release(world, &cache->index.entries);
  st_release(world, &cache->index.blocks);
  cache->index = (GoalIndex){0};
}

void st_router_release(steer_world *world) {
  Router *router = world->router;
  release_finder(world, &router->finder);
  release_finder(world, &router->slow_finder);
  for (int i = 0; i < SHARED_SEARCHES; i++) st_search_release(world, &router->shared[i]);
  for (uint32_t i = 0; i < router->fields.count; i++)
    st_release_field_cache(world, (FieldCache *)router->fields.buffer.data + i);
  for (uint32_t i = 0; i < router->helpers.count; i++)
    release_finder(world, (Pathfinder *)router->helpers.buffer.data + i);
  for (GoalIndex *index = router->gathered.indexes; index < router->gathered.indexes + KEPT_INDEXES; index++)
    st_release(world, &index->entries), st_release(world, &index->blocks);
  st_release(world, &router->gathered.goals.buffer);
  st_release(world, &router->gathered.ids.buffer);
  st_release(world, &router->helpers.buffer);
  st_release(world, &router->forecasts.buffer);
  st_release(world, &router->fields.buffer);
  st_release(world, &router->journal.buffer);
}
