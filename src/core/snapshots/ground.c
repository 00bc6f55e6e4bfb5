/* Loads the Costs, and brings up to date what is worked out from them and from the links. */
#include "obstacles/obstacles.h"
#include "reader.h"

steer_status st_load_ground(steer_world *world, Snapshot *snapshot) {
  const Layout *layout = &snapshot->layout;
  if (snapshot->pools[STEER_LINK].alive && at_end(&layout->sections[TRAITS_SECTION]))
    return st_snapshot_refuse(world, "links");
  for (Reader reader = layout->sections[COSTS_SECTION]; !at_end(&reader);) {
    Costs costs = {.tags = 0};
    if (snapshot->costs.count == STEER_MAX_COSTS || !take_record(&reader, layout, COSTS, &costs))
      return st_snapshot_refuse(world, "costs");
    TRY(append(world, &snapshot->costs, &costs, sizeof costs));
  }
  return STEER_OK;
}

static const Link *living_link(const Pool *pool, uint32_t slot) {
  return pool_holds(pool, slot) ? (const Link *)pool->items.data + slot : NULL;
}

static void replace_links(steer_world *world, const Pool *old) {
  const Pool *pool = &world->pools[STEER_LINK];
  for (uint32_t slot = 0; slot < old->used || slot < pool->used; slot++) {
    const Link *was = living_link(old, slot), *now = living_link(pool, slot);
    if (was && now && is_same_to_routes(was, now)) continue;
    if (was) st_note_link(world, was, false);
    if (now) st_note_link(world, now, false);
  }
  st_sum_up_links(world);
}

/* What names nothing, as only a forged snapshot can, counts as none. */
static void count_riders(steer_world *world) {
  for (uint32_t slot = 0; world->has_traits && slot < world->pools[STEER_MOVER].used; slot++) {
    Traits *traits = traits_at(world, slot);
    if (!is_an_end(world, traits->ride)) traits->ride = 0;
    if (traits->ride) link_of(world, traits->ride)->riders++;
  }
}

void st_swap_in_ground(steer_world *world, Snapshot *snapshot) {
  st_release(world, &world->costs.buffer);
  world->costs = snapshot->costs;
  st_sum_up_costs(world);
  count_riders(world);
  replace_links(world, &snapshot->pools[STEER_LINK]);
}
