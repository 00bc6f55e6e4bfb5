#include "passes.h"

#include "kernel.h"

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

Reaches st_join_reaches(const Reaches *parts, int count) {
  Reaches all = {{FAR, 0}, 0};
  for (const Reaches *part = parts; part < parts + count; part++)
    all =
        (Reaches){{lesser(all.extent.least, part->extent.least), greater(all.extent.most, part->extent.most)},
                  all.without + part->without};
  return all;
}

steer_status st_take_bucket(steer_world *world, Slots movers, const float *reaches, float padding,
                            float *most, Slots *bucket) {
  TRY(st_reserve(world, &world->scratch[SCRATCH_BUCKET], (movers.count + MOST_LANES) * sizeof(uint32_t)));
  uint32_t *slots = world->scratch[SCRATCH_BUCKET].data;
  *bucket = (Slots){slots, world->kernels->neighbors->take_bucket(movers, reaches, padding, most, slots)};
  return STEER_OK;
}
