/* Lists for each solid mover those whom it may touch in this tick. */
#ifndef STEER_LISTING_H
#define STEER_LISTING_H

#include "motion/contacts.h"
#include "neighbors/vector/search.h"

typedef struct Listing {
  const Contacts *contacts;
  const Batch *batch;
  wide range2;
} Listing;

static float gap_between(const steer_world *world, uint32_t slot, uint32_t other) {
  wide_vec offset = offset_between(world, splat_vec(mover_at(world, slot)->position),
                                   splat_vec(mover_at(world, other)->position));
  wide gap = length(offset) - mover_at(world, other)->radius;
  return LANE(gap, 0);
}

/* In a full list it takes the place of the farthest, whose gap is then kept. */
static void add_last_touch(const Contacts *contacts, uint32_t slot, uint32_t other, float gap) {
  Touches *touches = &contacts->touches[slot];
  if (touches->count == MAX_TOUCHES && gap >= touches->farthest) return;
  touches->others[touches->count < MAX_TOUCHES ? touches->count++ : touches->farthest_place] = other;
  touches->farthest = -FAR;
  for (int k = 0; k < MAX_TOUCHES; k++) {
    float its_gap = gap_between(contacts->world, slot, touches->others[k]);
    touches->farthest_place = its_gap > touches->farthest ? (uint8_t)k : touches->farthest_place;
    touches->farthest = its_gap > touches->farthest ? its_gap : touches->farthest;
  }
}

INLINE void add_touch(const Contacts *contacts, uint32_t slot, uint32_t other, float gap) {
  Touches *touches = &contacts->touches[slot];
  if (touches->count < MAX_TOUCHES - 1)
    touches->others[touches->count++] = other;
  else
    add_last_touch(contacts, slot, other, gap);
}

static void list_touching(void *context, const Neighbors *neighbors) {
  const Listing *listing = context;
  const Batch *batch = listing->batch;
  float dt = listing->contacts->dt;
  wide kept[NEIGHBORS_AT_ONCE];
  const wide *distance2 =
      batch->world->has_traits && leave_out_ignored(batch, neighbors, neighbors->distance2, kept)
          ? kept
          : neighbors->distance2;
  wide speed2 = dot(batch->velocity, batch->velocity), margin = touch_margin(batch->flags),
       gain = lesser(acceleration_of(batch) * dt, batch->max_speed);
  for (int k = 0; k < neighbors->count; k++) {
    wide_vec closing = minus(batch->velocity, neighbors->velocity[k]);
    wide travel = (root(greater(speed2, dot(closing, closing))) + gain * 2) * dt;
    wide gap = root(distance2[k]) - neighbors->radius[k];
    mask near = below(gap, batch->radius + lesser(batch->radius, neighbors->radius[k]) * margin + travel);
    near = both(both(near, below(distance2[k], listing->range2)),
                has(neighbors->body_bits[k], BODY_FLAGS(SOLID)));
    for (unsigned lanes = lanes_of(near) & ((1U << batch->count) - 1); lanes; lanes &= lanes - 1) {
      int lane = (int)lowest_bit(lanes);
      add_touch(listing->contacts, slot_in(batch, lane), LANE(neighbors->body_bits[k], lane) & SLOT_BITS,
                LANE(gap, lane));
    }
  }
}

static void list_touches_part(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i += LANES) {
    Batch batch;
    load_batch(&batch, contacts->world, contacts->slots + i, part.end - i);
    wide range =
        touch_reach(batch.radius, batch.flags, top_speed_of(batch.max_speed, batch.velocity), contacts->dt) +
        contacts->padding;
    Listing listing = {contacts, &batch, range * range};
    NeighborSearch search = {
        range,         &batch,  contacts->grid, contacts->source, NEEDS_HARMLESS | NEEDS_BODIES,
        list_touching, &listing};
    search_neighbors(&search, contacts->stale, true);
  }
}

#endif
