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
  world->router->old_route_words = world->router->journal.count = world->graphs->payments.count = 0;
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

steer_status st_reserve_backups(steer_world *world, uint32_t count, Backups *room) {
  Buffer *log = &world->scratch[SCRATCH_OLD_ROUTES];
  const uint32_t used = world->router->old_route_words;
  TRY(st_reserve(world, log, (used + (size_t)count * LONGEST_BACKUP) * sizeof(uint32_t)));
  uint32_t *words = log->data;
  *room = (Backups){words + used, words + used, words + log->size / sizeof *words};
  return STEER_OK;
}

_Static_assert(ROUTE_WORDS <= 32 && sizeof(Route *) <= (BACKUP_TRAILER - 1) * sizeof(uint32_t),
               "a trailer holds both");

/* From a table, as not every vector unit can shift each lane by its own count. */
#define FOUR_BITS(first) 1U << (first), 2U << (first), 4U << (first), 8U << (first)
static const uint32_t bit_of_word[32] = {FOUR_BITS(0),  FOUR_BITS(4),  FOUR_BITS(8),  FOUR_BITS(12),
                                         FOUR_BITS(16), FOUR_BITS(20), FOUR_BITS(24), FOUR_BITS(28)};

void st_back_up(Backups *backups, Route *route, const Route *old) {
  uint32_t was[ROUTE_WORDS], now[ROUTE_WORDS], changed = 0, *next = backups->next;
  assert(has_room_for_backup(backups));
  memcpy(was, old, sizeof was);
  memcpy(now, route, sizeof now);
  SIDE_BY_SIDE
  for (int i = 0; i < ROUTE_WORDS; i++) changed |= was[i] != now[i] ? bit_of_word[i] : 0;
  for (uint32_t left = changed; left; left &= left - 1) *next++ = was[lowest_bit(left)];
  next[0] = changed;
  memcpy(next + 1, (const void *)&route, sizeof(Route *));
  backups->next = next + BACKUP_TRAILER;
}

void st_keep_backups(steer_world *world, const Backups *backups) {
  uint32_t *log = world->scratch[SCRATCH_OLD_ROUTES].data;
  const size_t words = (size_t)(backups->next - backups->first);
  memmove(log + world->router->old_route_words, backups->first, words * sizeof *log);
  world->router->old_route_words += (uint32_t)words;
}

static void undo_backups(const uint32_t *log, uint32_t left) {
  while (left) {
    left -= BACKUP_TRAILER;
    const uint32_t changed = log[left];
    char *route;
    memcpy((void *)&route, &log[left + 1], sizeof route);
    for (size_t i = ROUTE_WORDS; i--;)
      if (changed >> i & 1U) memcpy(route + i * sizeof *log, &log[--left], sizeof *log);
  }
}

/* A Route is followed before it is searched for, so the journal holds the later changes. */
void st_end_routes(steer_world *world, const Checkpoint *checkpoint, steer_status status) {
  Router *router = world->router;
  if (status == STEER_OK && (checkpoint->had_routes || router->old_route_words || router->journal.count))
    return;
  st_undo_journal(world);
  undo_backups(world->scratch[SCRATCH_OLD_ROUTES].data, router->old_route_words);
  st_take_back_payments(world);
  world->has_routes = checkpoint->had_routes, world->side_routes = checkpoint->side_routes;
  world->budget = checkpoint->budget;
}
