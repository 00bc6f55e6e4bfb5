#include "links.h"

/* The hash is a sum, so that the order in which they came does not count. */
static void add(LinkSummary *summary, const Link *link, uint32_t slot) {
  const uint32_t words[] = {
      bits_of(link->cost),      link->one_way + 2 * link->closed, link->needs,
      bits_of(link->ends[0].x), bits_of(link->ends[0].y),         bits_of(link->ends[1].x),
      bits_of(link->ends[1].y)};
  uint32_t hash = slot;
  for (size_t i = 0; i < sizeof words / sizeof *words; i++) hash = scrambled(hash + 1) + words[i];
  for (int side = 0; side < 2; side++)
    summary->bounds = joined(summary->bounds, (Box){link->ends[side], link->ends[side]});
  summary->needs |= link->needs, summary->hash += scrambled(hash);
}

void st_add_to_links(steer_world *world, uint32_t slot) {
  if (world->pools[STEER_LINK].alive == 1) world->links = (LinkSummary){.bounds = NO_BOX};
  add(&world->links, link_at(world, slot), slot);
}

void st_sum_up_links(steer_world *world) {
  world->links = (LinkSummary){.bounds = NO_BOX};
  for (uint32_t slot = 0; slot < world->pools[STEER_LINK].used; slot++)
    if (pool_alive(&world->pools[STEER_LINK], slot)) add(&world->links, link_at(world, slot), slot);
}
