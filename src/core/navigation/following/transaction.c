/* The tables of routes, and putting back what a call has done to them if it fails. */
#include "follower.h"

static steer_status reserve_tables(steer_world *world, uint32_t n, uint32_t slots) {
  TRY(st_reserve(world, &world->routes[n], ((size_t)slots + 1) * sizeof(Route)));
  return st_reserve(world, &world->corridors[n], ((size_t)slots + 1) * sizeof(Corridor));
}

static steer_status open_tables(steer_world *world, uint32_t n) {
  TRY(reserve_tables(world, n, world->pools[STEER_MOVER].used));
  memset(world->routes[n].data, 0, world->routes[n].size);
  memset(world->corridors[n].data, 0, world->corridors[n].size);
  return STEER_OK;
}

steer_status st_reserve_routes(steer_world *world, uint32_t slots) {
  for (uint32_t n = 0; n <= world->side_routes; n++) TRY(reserve_tables(world, n, slots));
  return STEER_OK;
}

steer_status st_add_side_routes(steer_world *world) {
  assert(world->side_routes + 1 < ROUTES_EACH);
  TRY(open_tables(world, world->side_routes + 1));
  world->side_routes++;
  return STEER_OK;
}

steer_status st_begin_routes(steer_world *world, Checkpoint *checkpoint) {
  *checkpoint = (Checkpoint){world->has_routes, world->side_routes, world->budget};
  world->router->old_routes.count = world->router->journal.count = world->graphs->payments.count = 0;
  st_drop_forecasts(world);
  world->router->gathered.of = NULL;
  TRY(st_obstacles_prepare(world));
  world->budget.is_edit_open = false;
  if (world->has_routes) return STEER_OK;
  TRY(open_tables(world, 0));
  world->has_routes = true;
  st_open_budget(world);
  return STEER_OK;
}

steer_status st_reserve_backups(steer_world *world, uint32_t count, OldRoute **room) {
  Array *old = &world->router->old_routes;
  TRY(st_reserve(world, &old->buffer, ((size_t)old->count + count) * sizeof(OldRoute)));
  *room = (OldRoute *)old->buffer.data + old->count;
  return STEER_OK;
}

void st_keep_backups(steer_world *world, const OldRoute *backups, uint32_t count) {
  Array *old = &world->router->old_routes;
  memmove((OldRoute *)old->buffer.data + old->count, backups, count * sizeof *backups);
  old->count += count;
}

/* A Route is followed before it is searched for, so the journal holds the later changes. */
void st_end_routes(steer_world *world, const Checkpoint *checkpoint, steer_status status) {
  Router *router = world->router;
  if (status == STEER_OK && (checkpoint->had_routes || router->old_routes.count || router->journal.count))
    return;
  st_undo_journal(world);
  while (router->old_routes.count) {
    const OldRoute *last = (const OldRoute *)router->old_routes.buffer.data + --router->old_routes.count;
    *last->place = last->route;
  }
  st_take_back_payments(world);
  world->has_routes = checkpoint->had_routes, world->side_routes = checkpoint->side_routes;
  world->budget = checkpoint->budget;
}
