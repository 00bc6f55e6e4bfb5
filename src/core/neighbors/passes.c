#include "passes.h"

int st_classes_to_search(steer_world *world, bool to_rims) {
  return to_rims ? st_size_classes(&world->index->sizes) : 1;
}

void st_narrow_to_class(const steer_world *world, bool to_rims, int size_class, Source *source,
                        float *padding) {
  *padding = to_rims ? world->index->sizes.classes[size_class].most : 0;
  source->radii =
      to_rims && world->index->sizes.class_count > 1 ? world->index->sizes.classes[size_class] : ANY_SIZE;
}

steer_status st_prepare_search(steer_world *world, Source source, float range, unsigned needs, Slots *movers,
                               const Grid **grid, bool *stale) {
  const Group *group = source.group ? group_at(world, source.group - 1) : NULL;
  *stale = is_small_share(movers->count, group ? group->count : mover_count(world));
  if (*stale) return st_stale_grid(world, source, range, grid);
  TRY(st_fresh_grid(world, source, range, grid));
  if (needs & NEEDS_BODIES) TRY(st_grid_add_bodies(world, &world->index->grids[*grid - world->index->grids]));
  if ((*grid)->count <= HANDFUL) return STEER_OK; /* which needs no order */
  bool are_the_source = !source.filter && is_any_size(source.radii) &&
                        (group ? movers->slots == group->members.data : movers->count == mover_count(world));
  if (!are_the_source) return st_grid_order(world, *grid, *movers, movers);
  movers->slots = (*grid)->slots.data;
  return STEER_OK;
}

steer_status st_take_bucket(steer_world *world, Slots movers, const float *reaches, float padding,
                            float *most, Slots *bucket) {
  TRY(st_reserve(world, &world->scratch[SCRATCH_BUCKET], movers.count * sizeof(uint32_t)));
  uint32_t *slots = world->scratch[SCRATCH_BUCKET].data, count = 0;
  float next = -1;
  for (uint32_t i = 0; i < movers.count; i++) {
    bool left = reaches[i] <= *most, later = is_uneven((Interval){reaches[i], *most}, padding);
    next = greater(left && later ? reaches[i] : -1, next);
    slots[count] = movers.slots[i];
    count += left && !later;
  }
  *most = next;
  *bucket = (Slots){slots, count};
  return STEER_OK;
}
