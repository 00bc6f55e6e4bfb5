#include "plan.h"

enum { GRAIN = 4096 };

SizeBand st_measure(steer_world *world, const steer_term *term, Slots movers, float *reaches) {
  SizeBand extents[MAX_PARTS];
  Job job = {.world = world, .slots = movers.slots, .measured = term, .extents = extents};
  job.reaches = reaches;
  int parts = st_parts(world, movers.count, GRAIN);
  st_parallel(world, world->kernel->measure, &job, movers.count, parts);
  for (int i = 1; i < parts; i++)
    extents[0] =
        (SizeBand){lesser(extents[0].least, extents[i].least), greater(extents[0].most, extents[i].most)};
  return extents[0];
}

static SizeBand reach_over(steer_world *world, const steer_term *term, Slots movers) {
  if (movers.count > 1 && needs_of(term) & NEEDS_OWN_REACH) return st_measure(world, term, movers, NULL);
  float reach = st_reach_of_one(world, movers.slots[0], term);
  return (SizeBand){reach, reach};
}

/* A term of much shorter reach still rides along: its neighbors are among those already found. */
static bool can_share(const Planned *planned, const Planned *other) {
  return planned->pass.count < PASS_TERMS && planned->pass.source.group == other->pass.source.group &&
         planned->to_rims == other->to_rims && !is_uneven(planned->reach, 0) && !is_uneven(other->reach, 0) &&
         other->reach.most <= 8 * planned->reach.most && planned->reach.most <= 8 * other->reach.most;
}

void st_plan(steer_world *world, const steer_term *mix, uint32_t count, Slots movers, Plan *plan) {
  plan->count = plan->neighbor_terms = 0;
  for (const steer_term *term = mix; term < mix + count; term++) {
    if (!needs_of(term)) continue;
    Planned *own = &plan->passes[plan->count], *planned = plan->passes;
    own->pass.count = 0;
    own->pass.needs = 0;
    own->pass.source = (Source){STEER_ID_INDEX(term->among.id), ANY_SIZE};
    own->reach = reach_over(world, term, movers);
    own->to_rims = needs_of(term) & NEEDS_RIMS && term->radius == 0;
    while (planned < own && !can_share(planned, own)) planned++;
    if (planned == own) plan->count++;
    if (own->reach.most > planned->reach.most) planned->reach = own->reach;
    planned->pass.needs |= needs_of(term);
    planned->pass.terms[planned->pass.count] = term;
    planned->pass.places[planned->pass.count++] = plan->neighbor_terms++;
  }
}

int st_pass_bands(steer_world *world, bool to_rims) { return to_rims ? st_size_bands(&world->sizes) : 1; }

void st_pass_for_band(const steer_world *world, bool to_rims, int band, Source *source, float *padding) {
  *padding = to_rims ? world->sizes.bands[band].most : 0;
  source->band = to_rims && world->sizes.band_count > 1 ? world->sizes.bands[band] : ANY_SIZE;
}

steer_status st_prepare_search(steer_world *world, Source source, float range, unsigned needs, Slots *movers,
                               const Grid **grid, bool *loose) {
  const Group *group = source.group ? group_at(world, source.group - 1) : NULL;
  *loose = is_small_share(movers->count, group ? group->count : mover_count(world));
  if (*loose) return st_loose_grid(world, source, range, grid);
  TRY(st_fresh_grid(world, source, range, grid));
  if (needs & NEEDS_BODIES) TRY(st_grid_add_bodies(world, &world->index.grids[*grid - world->index.grids]));
  bool are_the_source = is_any_size(source.band) &&
                        (group ? movers->slots == group->members.data : movers->count == mover_count(world));
  if (!are_the_source) return st_grid_order(world, *grid, *movers, movers);
  movers->slots = (*grid)->slots.data;
  return STEER_OK;
}

steer_status st_take_band(steer_world *world, Slots movers, const float *reaches, float padding, float *most,
                          Slots *band) {
  TRY(st_reserve(world, &world->scratch[SCRATCH_BAND], movers.count * sizeof(uint32_t)));
  uint32_t *slots = world->scratch[SCRATCH_BAND].data, count = 0;
  float next = -1;
  for (uint32_t i = 0; i < movers.count; i++) {
    if (reaches[i] > *most) continue;
    if (is_uneven((SizeBand){reaches[i], *most}, padding))
      next = greater(next, reaches[i]);
    else
      slots[count++] = movers.slots[i];
  }
  *most = next;
  *band = (Slots){slots, count};
  return STEER_OK;
}
