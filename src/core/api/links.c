/* Making, changing and removing links. */
#include "motion/rides.h"
#include "neighbors/traits.h"
#include "obstacles/obstacles.h"
#include "state/tags.h"

static void note_change(steer_world *world, const Link *link) {
  st_note_link(world, link, true);
  st_sum_up_links(world);
}

static steer_status check_end(steer_world *world, const char *name, steer_vec end) {
  TRY(check_vec(world, name, end));
  if (!st_in_bounds(world, exact(end), 0))
    return st_fail(world, STEER_INVALID,
                   "the link's end '%s', at (%g, %g), is outside the world; move it within the edges", name,
                   (double)end.x, (double)end.y);
  if (st_holder((Walls){world, 0}, exact(st_placed(world, end))) == NO_SLOT) return STEER_OK;
  return st_fail(world, STEER_INVALID,
                 "the link's end '%s', at (%g, %g), is in a wall; move it onto the floor beside that", name,
                 (double)end.x, (double)end.y);
}

static steer_status check_options(steer_world *world, const steer_link_def *def) {
  if (def->time != INFINITY) TRY(check_length(world, "time", def->time));
  TRY(check_length(world, "cost", def->cost));
  return st_check_tags(world, "needs", def->needs, &(NewTags){0});
}

static void write_options(steer_world *world, Link *link, const steer_link_def *def) {
  link->time = at_most(def->time, FAR), link->cost = def->cost, link->capacity = def->capacity;
  link->one_way = def->one_way, link->closed = def->closed;
  if (def->needs) link->needs = st_add_tags(world, def->needs);
}

steer_status steer_link_create(steer_world *world, const steer_link_def *def, steer_link *id) {
  TRY(st_obstacles_prepare(world));
  TRY(check_end(world, "a", def->a));
  TRY(check_end(world, "b", def->b));
  TRY(check_options(world, def));
  TRY(st_reserve_things(world, STEER_LINK, 1, NULL));
  TRY(st_reserve_traits(world, world->pools[STEER_MOVER].used));
  st_begin_traits(world);
  const uint32_t slot = st_take_slot(world, STEER_LINK);
  Link *link = link_at(world, slot);
  link->ends[0] = st_placed(world, def->a), link->ends[1] = st_placed(world, def->b);
  write_options(world, link, def);
  st_note_link(world, link, true);
  st_add_to_links(world, slot);
  if (id) id->id = pool_id(&world->pools[STEER_LINK], slot);
  return STEER_OK;
}

steer_status steer_link_get(steer_world *world, steer_link id, steer_link_def *def, steer_tag_names *needs) {
  uint32_t slot;
  TRY(find_slot(world, STEER_LINK, id.id, &slot));
  const Link *link = link_at(world, slot);
  *def = (steer_link_def){link->ends[0],
                          link->ends[1],
                          link->time < FAR ? link->time : INFINITY,
                          link->cost,
                          link->one_way != 0,
                          link->closed != 0,
                          link->capacity,
                          NULL};
  st_name_tags(world, link->needs, needs);
  return STEER_OK;
}

steer_status steer_link_set(steer_world *world, steer_link id, const steer_link_def *def) {
  uint32_t slot;
  TRY(find_slot(world, STEER_LINK, id.id, &slot));
  TRY(check_options(world, def));
  Link *link = link_at(world, slot);
  const Link was = *link;
  write_options(world, link, def);
  if (!is_same_to_routes(&was, link)) note_change(world, link);
  return STEER_OK;
}

steer_status steer_link_remove(steer_world *world, steer_link id) {
  uint32_t slot;
  TRY(find_slot(world, STEER_LINK, id.id, &slot));
  TRY(st_obstacles_prepare(world));
  for (uint32_t mover = 0; link_at(world, slot)->riders && mover < world->pools[STEER_MOVER].used; mover++)
    if (slot_of_end(traits_at(world, mover)->ride) == slot) st_land(world, mover);
  const Link was = *link_at(world, slot);
  st_free_slot(world, STEER_LINK, slot);
  note_change(world, &was);
  return STEER_OK;
}

steer_status steer_mover_land(steer_world *world, steer_mover mover) {
  uint32_t slot;
  TRY(find_slot(world, STEER_MOVER, mover.id, &slot));
  if (!traits_of(world, slot).ride)
    return st_fail(world, STEER_INVALID, "the mover is on no link; check 'link' first");
  TRY(st_obstacles_prepare(world));
  st_land(world, slot);
  return STEER_OK;
}
