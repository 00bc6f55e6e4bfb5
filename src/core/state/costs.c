#include "costs.h"

enum { KEPT_UNUSED = 16 /* before it is worth looking for one that no one has */ };

static Costs *list_of(const steer_world *world) { return world->costs.buffer.data; }

static void sum_up(Costs *costs) {
  costs->tags = costs->hash = 0;
  for (uint32_t tag = 0; tag < STEER_MAX_TAGS; tag++) {
    if (costs->factors[tag] == 1) continue;
    costs->tags |= 1U << tag;
    costs->hash = scrambled(scrambled(costs->hash + tag + 1) + bits_of(costs->factors[tag])) | 1U;
  }
}

void st_sum_up_costs(steer_world *world) {
  world->costed_tags = 0;
  for (Costs *costs = list_of(world); costs && costs < list_of(world) + world->costs.count; costs++)
    sum_up(costs), world->costed_tags |= costs->tags;
}

/* Of the names that the world knows. */
static Costs costs_from(const steer_world *world, steer_costs given) {
  Costs costs;
  for (int tag = 0; tag < STEER_MAX_TAGS; tag++) costs.factors[tag] = 1;
  for (uint32_t i = 0; i < given.count; i++)
    for (uint32_t tags = st_find_tags(world, given.list[i].tags); tags; tags &= tags - 1)
      costs.factors[lowest_bit(tags)] = given.list[i].factor;
  sum_up(&costs);
  return costs;
}

/* Its place in the list, or the list's count. */
static uint32_t find(const steer_world *world, const Costs *wanted) {
  for (uint32_t place = 0; place < world->costs.count; place++) {
    bool is_same = list_of(world)[place].hash == wanted->hash;
    for (int tag = 0; is_same && tag < STEER_MAX_TAGS; tag++)
      is_same = list_of(world)[place].factors[tag] == wanted->factors[tag];
    if (is_same) return place;
  }
  return world->costs.count;
}

/* Likewise for the first that no one has. */
static uint32_t find_unused(const steer_world *world) {
  bool used[FIRST_COSTS + STEER_MAX_COSTS] = {false};
  uint32_t place = 0;
  if (world->costs.count < KEPT_UNUSED) return world->costs.count;
  for (uint32_t slot = 0; slot < world->pools[STEER_MOVER].used; slot++)
    used[traits_of(world, slot).costs] = true;
  for (uint32_t slot = 0; slot < world->pools[STEER_GROUP].used; slot++)
    used[group_at(world, slot)->model.traits.costs] = true;
  for (uint32_t slot = 0; slot < world->pools[STEER_FIELD].used; slot++)
    used[field_at(world, slot)->def.costs] = true;
  while (place < world->costs.count && used[FIRST_COSTS + place]) place++;
  return place;
}

steer_status st_check_costs(steer_world *world, steer_costs costs, NewTags *added) {
  if (costs.count && !costs.list) return st_fail(world, STEER_INVALID, "'costs' has a count, but no list");
  for (const steer_cost *cost = costs.list; cost && cost < costs.list + costs.count; cost++) {
    TRY(st_check_tags(world, "costs", cost->tags, added));
    if (!(cost->factor >= 1 / STEER_MAX_TILE_FACTOR && cost->factor <= STEER_MAX_TILE_FACTOR))
      return st_fail(world, STEER_INVALID,
                     "'%.63s' in 'costs' must be from 0.001 to 1000, got %g; it multiplies the cost, so 1 "
                     "changes nothing",
                     cost->tags ? cost->tags : "", (double)cost->factor);
  }
  if (!added || !costs.count) return STEER_OK;
  if (world->costs.count < STEER_MAX_COSTS)
    return st_reserve(world, &world->costs.buffer, (world->costs.count + 1) * sizeof(Costs));
  const Costs wanted = costs_from(world, costs);
  if ((!added->count && (!wanted.tags || find(world, &wanted) < STEER_MAX_COSTS)) ||
      find_unused(world) < STEER_MAX_COSTS)
    return STEER_OK;
  return st_fail(world, STEER_INVALID,
                 "a world holds %d different 'costs' at once; let movers of a kind share theirs",
                 STEER_MAX_COSTS);
}

uint32_t st_add_costs(steer_world *world, steer_costs costs) {
  for (uint32_t i = 0; i < costs.count; i++) st_add_tags(world, costs.list[i].tags);
  const Costs wanted = costs_from(world, costs);
  if (!wanted.tags) return NO_COSTS;
  uint32_t place = find(world, &wanted);
  if (place < world->costs.count) return FIRST_COSTS + place;
  place = find_unused(world);
  world->costs.count += place == world->costs.count;
  list_of(world)[place] = wanted;
  st_sum_up_costs(world);
  return FIRST_COSTS + place;
}

uint32_t st_ask_with_costs(steer_world *world, steer_costs costs) {
  if (!costs.count) return NO_COSTS;
  world->asked_costs = costs_from(world, costs);
  return world->asked_costs.tags ? ASKED_COSTS : NO_COSTS;
}

steer_status steer_mover_costs(steer_world *world, steer_mover mover, steer_cost costs[STEER_MAX_TAGS],
                               uint32_t *count) {
  uint32_t slot;
  steer_tag_names tags;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  const Costs *own = costs_numbered(world, traits_of(world, slot).costs);
  st_name_tags(world, own ? own->tags : 0, &tags);
  for (*count = 0; *count < tags.count; ++*count)
    costs[*count] =
        (steer_cost){tags.names[*count], factor_for(own, st_find_tags(world, tags.names[*count]))};
  return STEER_OK;
}
