/* Loads what is kept of routes: the followers', the marches', and the budget with all that it has paid for.
 */
#include "navigation/graph/graph.h"
#include "reader.h"

static bool has_section(const Snapshot *snapshot, SectionId id) {
  return !at_end(&snapshot->layout.sections[id]);
}
static steer_status refuse(steer_world *world) { return st_snapshot_refuse(world, "routes"); }

/* Snapshots up to format 2 have none. */
static steer_status load_agenda(steer_world *world, Snapshot *snapshot) {
  const Layout *layout = &snapshot->layout;
  Reader reader = layout->sections[AGENDA_SECTION];
  Agenda *agenda = &snapshot->agenda;
  bool sound = true;
  if (at_end(&reader)) return snapshot->budget.logged ? refuse(world) : STEER_OK;
  for (int i = 0; i < SHARED_SEARCHES; i++)
    sound &= take_record(&reader, layout, PROGRESS, &agenda->shared[i]);
  sound &= take_record(&reader, layout, SLOW_QUERY, &agenda->slow);
  for (int i = 0; i < KINDS_OF_EDIT; i++) sound &= take_record(&reader, layout, EDIT_KIND, &agenda->kinds[i]);
  for (uint32_t age = snapshot->budget.logged; age; age--)
    sound &= take_record(&reader, layout, LOGGED_EDIT,
                         &agenda->edits[(snapshot->budget.revision - age) % EDITS_LOGGED]);
  if (!sound || !layout->widths[RECEIPT]) return refuse(world);
  TRY(st_reserve(world, &snapshot->ledger.buffer,
                 (size_t)(reader.end - reader.next) / (layout->widths[RECEIPT] * (size_t)WORD) *
                     sizeof(Receipt)));
  for (Receipt receipt; !at_end(&reader);) {
    if (!take_record(&reader, layout, RECEIPT, &receipt)) return refuse(world);
    TRY(append(world, &snapshot->ledger, &receipt, sizeof receipt));
  }
  return st_ledger_is_sound(&snapshot->ledger) ? STEER_OK : refuse(world);
}

static steer_status load_marches(steer_world *world, Snapshot *snapshot) {
  const Layout *layout = &snapshot->layout;
  const Pool *pool = &snapshot->pools[STEER_GROUP];
  Group *groups = pool->items.data;
  for (uint32_t slot = 0; slot < pool->used; slot++) TRY(st_migrate_march(world, &groups[slot]));
  for (Reader reader = layout->sections[MARCHES_SECTION]; !at_end(&reader);) {
    uint32_t slot;
    March march;
    if (!take(&reader, &slot, WORD) || slot >= pool->used || !pool_alive(pool, slot) ||
        !take_record(&reader, layout, MARCH, &march) || !take_record(&reader, layout, ROUTE, &march.route) ||
        !take_record(&reader, layout, CORRIDOR, &march.corridor))
      return refuse(world);
    TRY(append(world, &groups[slot].marches, &march, sizeof march));
  }
  return STEER_OK;
}

static steer_status load_jams(steer_world *world, Snapshot *snapshot) {
  Jams *jams = &snapshot->jams;
  for (Reader reader = snapshot->layout.sections[JAMS_SECTION]; !at_end(&reader);) {
    uint32_t number;
    if (!take(&reader, &number, WORD) || number >= MOST_JAMS || jams->used >> number ||
        !take_record(&reader, &snapshot->layout, JAM, &jams->list[number]))
      return refuse(world);
    jams->used |= 1U << number;
  }
  return STEER_OK;
}

/* The budget comes with the first tables, and each pair of tables only after those before it. */
steer_status st_load_routes(steer_world *world, Snapshot *snapshot) {
  Reader budget = snapshot->layout.sections[BUDGET_SECTION];
  bool has_routes = !at_end(&budget), has_table = has_routes;
  if (has_routes ? !take_record(&budget, &snapshot->layout, BUDGET, &snapshot->budget) || !at_end(&budget)
                 : has_section(snapshot, AGENDA_SECTION) || has_section(snapshot, JAMS_SECTION))
    return refuse(world);
  for (uint32_t n = 0; n < ROUTES_EACH; n++) {
    const SectionId routes = routes_section(n), corridors = (SectionId)(routes + 1);
    if (n) has_table &= has_section(snapshot, routes);
    if (has_section(snapshot, routes) != has_table || has_section(snapshot, corridors) != has_table)
      return refuse(world);
    TRY(st_reserve_table(world, snapshot, routes, ROUTE, &world->routes[n]));
    TRY(st_reserve_table(world, snapshot, corridors, CORRIDOR, &world->corridors[n]));
  }
  TRY(load_agenda(world, snapshot));
  TRY(load_jams(world, snapshot));
  return load_marches(world, snapshot);
}

void st_swap_in_routes(steer_world *world, const Snapshot *snapshot) {
  world->has_routes = has_section(snapshot, BUDGET_SECTION), world->side_routes = 0;
  for (uint32_t n = 0;
       n < ROUTES_EACH && st_load_table(world, snapshot, routes_section(n), ROUTE, &world->routes[n]); n++) {
    st_load_table(world, snapshot, (SectionId)(routes_section(n) + 1), CORRIDOR, &world->corridors[n]);
    world->side_routes = n;
  }
  world->budget = snapshot->budget, world->agenda = snapshot->agenda, world->jams = snapshot->jams;
  st_release(world, &world->ledger.buffer);
  world->ledger = snapshot->ledger;
  world->graphs->epoch++, world->graphs->changes++;
}
