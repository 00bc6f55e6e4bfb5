#include "traits.h"

#include "index.h"
#include "state/tags.h"

steer_status st_reserve_traits(steer_world *world, uint32_t slots) {
  return st_reserve(world, &world->traits, ((size_t)slots + 1) * sizeof(Traits));
}

void st_begin_traits(steer_world *world) {
  if (!world->has_traits) memset(world->traits.data, 0, world->traits.size);
  world->has_traits = true;
}

void st_set_traits(steer_world *world, uint32_t slot, Traits traits) {
  Traits was = traits_of(world, slot);
  if (!world->has_traits) return;
  *traits_at(world, slot) = traits;
  Mover *mover = mover_at(world, slot);
  mover->flags = (mover->flags & ~(uint32_t)IGNORING) | (traits.ignores || traits.ride ? IGNORING : 0);
  if (was.tags != traits.tags || was.ignores != traits.ignores || !was.ride != !traits.ride)
    st_index_stray(world, slot);
  /* The ground costs something else now, or other links are open to it. */
  for (uint32_t n = 0; world->has_routes && n <= world->side_routes &&
                       (was.costs != traits.costs || (was.tags ^ traits.tags) & world->links.needs);
       n++)
    if (nth_route(world, slot, n)->marks & HAS_ROUTE) nth_route(world, slot, n)->marks |= STALE;
}

/* The bits to add or take away. */
static steer_status begin_tagging(steer_world *world, const char *tags, bool on, uint32_t *bits) {
  if (!on) return look_up_tags(world, "tags", tags, bits);
  TRY(steer_tags_check(world, tags));
  TRY(st_reserve_traits(world, world->pools[STEER_MOVER].used));
  st_begin_traits(world);
  *bits = st_add_tags(world, tags);
  return STEER_OK;
}

static Traits tagged(Traits traits, uint32_t bits, bool on) {
  traits.tags = on ? traits.tags | bits : traits.tags & ~bits;
  return traits;
}

steer_status steer_mover_tag(steer_world *world, steer_mover mover, const char *tags, bool on) {
  uint32_t slot, bits;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  TRY(begin_tagging(world, tags, on, &bits));
  st_set_traits(world, slot, tagged(traits_of(world, slot), bits, on));
  return STEER_OK;
}

steer_status steer_group_tag(steer_world *world, steer_group id, const char *tags, bool on) {
  uint32_t slot, bits;
  TRY(find_slot(world, STEER_GROUP, id.id, &slot));
  TRY(begin_tagging(world, tags, on, &bits));
  Group *group = group_at(world, slot);
  Slots members = members_of(group);
  group->model.traits = tagged(group->model.traits, bits, on);
  for (uint32_t i = 0; i < members.count; i++)
    st_set_traits(world, members.slots[i], tagged(traits_of(world, members.slots[i]), bits, on));
  return STEER_OK;
}

steer_status steer_mover_is(steer_world *world, steer_mover mover, const char *tags, bool *is) {
  uint32_t slot, bits;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  TRY(look_up_tags(world, "tags", tags, &bits));
  *is = traits_of(world, slot).tags & bits;
  return STEER_OK;
}

steer_status steer_mover_tags(steer_world *world, steer_mover mover, steer_tag_names *tags,
                              steer_tag_names *ignores) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  st_name_tags(world, traits_of(world, slot).tags, tags);
  st_name_tags(world, traits_of(world, slot).ignores, ignores);
  return STEER_OK;
}

steer_status steer_mover_random(steer_world *world, steer_mover mover, float *value) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  TRY(st_reserve_traits(world, world->pools[STEER_MOVER].used));
  st_begin_traits(world);
  *value = random_draw(steering_at(world, slot)->stream, traits_at(world, slot)->draws++);
  return STEER_OK;
}
