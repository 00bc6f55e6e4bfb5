/* Lists for each solid mover those whom it may touch in this tick. */
#ifndef STEER_LISTING_H
#define STEER_LISTING_H

#include "motion/contacts.h"
#include "neighbors/vector/reaches.h"
#include "neighbors/vector/search.h"

INLINE wide reach_to_rims(const Batch *batch, float dt) {
  return touch_reach(batch->radius, batch->flags, top_speed_of(batch->max_speed, batch->velocity), dt);
}

static void survey_part(void *context, Part part) {
  const Survey *survey = context;
  WideReaches reaches = no_reaches();
  for (uint32_t i = part.begin; i < part.end; i += LANES) {
    Batch batch;
    void *rows[LANES];
    load_batch(&batch, survey->world, survey->slots + i, part.end - i);
    const wide reach =
        pick(has(batch.flags ^ SOLID, SOLID | PINNED), splat(NO_REACH), reach_to_rims(&batch, survey->dt));
    add_reaches(&reaches, &batch, reach);
    memcpy(survey->reaches + i, &reach, sizeof reach);
    find_rows(batch.slot, survey->entrants, sizeof(Entrant), rows);
    store_quads(rows, 0, (wide_quad){splat(0), splat(0), from_bits(batch.flags), splat(0)});
  }
  survey->by_part[part.index] = over_all_lanes(reaches);
}

typedef struct Listing {
  const Contacts *contacts;
  const Batch *batch;
  wide range2;
  wide margin, gain; /* the touch_margin; the speed that it can gain in this tick */
} Listing;

/* How near a neighbor's rim must be, if neither the mover's speed nor that between the two is over `speed`.
 */
INLINE wide touch_gap(const Listing *listing, wide radius, wide speed) {
  const wide own = listing->batch->radius;
  return own + lesser(own, radius) * listing->margin + (speed + listing->gain * 2) * listing->contacts->dt;
}

static float gap_between(const steer_world *world, uint32_t slot, uint32_t other) {
  wide_vec offset = offset_between(world, splat_vec(mover_at(world, slot)->position),
                                   splat_vec(mover_at(world, other)->position));
  wide gap = length(offset) - mover_at(world, other)->radius;
  return LANE(gap, 0);
}

/* In a full list it takes the place of the farthest, whose gap is then kept. */
static void add_last_touch(const Contacts *contacts, uint32_t slot, uint32_t other, float gap) {
  Touches *touches = &contacts->touches[slot];
  uint32_t *count = &contacts->entrants[slot].count;
  if (*count == MAX_TOUCHES && gap >= touches->farthest) return;
  touches->others[*count < MAX_TOUCHES ? (*count)++ : touches->farthest_place] = other;
  touches->farthest = -FAR;
  for (uint32_t k = 0; k < MAX_TOUCHES; k++) {
    float its_gap = gap_between(contacts->world, slot, touches->others[k]);
    touches->farthest_place = its_gap > touches->farthest ? k : touches->farthest_place;
    touches->farthest = its_gap > touches->farthest ? its_gap : touches->farthest;
  }
}

static void list_touching(void *context, const Neighbors *neighbors) {
  const Listing *listing = context;
  const Batch *batch = listing->batch;
  wide kept[NEIGHBORS_AT_ONCE], gaps[NEIGHBORS_AT_ONCE];
  wide_bits near[NEIGHBORS_AT_ONCE], any_near = splat_bits(0);
  const wide *distance2 =
      batch->world->has_traits && leave_out_ignored(batch, neighbors, neighbors->distance2, kept)
          ? kept
          : neighbors->distance2;
  const wide speed2 = dot(batch->velocity, batch->velocity);
  const int rows = neighbors->count;
  for (int k = 0; k < rows; k++) {
    const wide_vec closing = minus(batch->velocity, neighbors->velocity[k]);
    const wide speed = root(greater(speed2, dot(closing, closing)));
    gaps[k] = root(distance2[k]) - neighbors->radius[k];
    near[k] =
        flag_if(below(gaps[k], touch_gap(listing, neighbors->radius[k], speed)) &
                    below(distance2[k], listing->range2) & has(neighbors->body_bits[k], BODY_FLAGS(SOLID)),
                1);
    any_near |= near[k];
  }
  EACH_BIT (bit, active_of(batch, has(any_near, 1))) {
    const int lane = (int)bit;
    Touches *touches = &listing->contacts->touches[slot_in(batch, lane)];
    Entrant *entrant = &listing->contacts->entrants[slot_in(batch, lane)];
    uint32_t count = entrant->count;
    int k = 0;
    for (; k < rows && count < MAX_TOUCHES - 1; k++) /* a branch would often be mispredicted */
      touches->others[count] = LANE(neighbors->body_bits[k], lane) & SLOT_BITS, count += LANE(near[k], lane);
    entrant->count = count;
    for (; k < rows; k++)
      if (LANE(near[k], lane))
        add_last_touch(listing->contacts, slot_in(batch, lane),
                       LANE(neighbors->body_bits[k], lane) & SLOT_BITS, LANE(gaps[k], lane));
  }
}

static void list_touches_part(void *context, Part part) {
  const Contacts *contacts = context;
  const float dt = contacts->dt, fastest = contacts->stale ? ENDLESS : contacts->grid->fastest;
  for (uint32_t i = part.begin; i < part.end; i += LANES) {
    Batch batch;
    load_batch(&batch, contacts->world, contacts->slots + i, part.end - i);
    claim_batch(contacts->world, contacts->slots, i + LANES, part.end);
    EACH_LANE (lane, &batch) {
      CLAIM(&contacts->touches[slot_in(&batch, lane)]);
      CLAIM(&contacts->entrants[slot_in(&batch, lane)]);
    }
    const wide range = reach_to_rims(&batch, dt) + contacts->padding;
    Listing listing = {contacts, &batch, range * range, touch_margin(batch.flags),
                       lesser(acceleration_of(&batch) * dt, batch.max_speed)};
    const wide to_rims =
        touch_gap(&listing, batch.radius, length(batch.velocity) + fastest) * 1.001f + range * 1e-4f;
    NeighborSearch search = {
        range,         &batch,   contacts->grid, contacts->source, NEEDS_ALL | NEEDS_BODIES | NEEDS_PACKING,
        list_touching, &listing, &to_rims};
    search_neighbors(&search, contacts->stale, true);
  }
}

#endif
