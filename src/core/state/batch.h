/* LANES movers side by side: what all vector code works on. */
#ifndef STEER_BATCH_H
#define STEER_BATCH_H

#include "world.h"

#include <assert.h>

/* Batches that go through each stage together. One alone would leave the processor waiting on its square
 * roots and divisions. */
enum { MOST_INTERLEAVED = 4, INTERLEAVED = LANES == 1 ? 1 : MOST_INTERLEAVED };

typedef struct Batch {
  wide_vec position, velocity, force, heading;
  wide max_speed, max_force, mass, radius, last_dt, age;
  wide reaction_time; /* never so short that a tick would overshoot */
  wide_bits flags, slot;
  steer_world *world;
  wide (*sums)[SUMS];          /* while steering: for each neighbor term */
  struct Workspace *workspace; /* while steering by a mix that has programs */
  void *rows[LANES];           /* each lane's Mover; spare lanes repeat the last one */
  int count;
  unsigned active;    /* a bit for each lane that takes the branch of the mix at hand */
  unsigned overruled; /* and for each in which an earlier input has all the force */
  float weight;       /* of the term at hand, times those above it; 0 if it has no say */
  bool watched;
} Batch;

/* NOLINTNEXTLINE(bugprone-macro-parentheses): `lane` is a name to declare */
#define EACH_LANE(lane, batch) for (int lane = 0; (lane) < (LANES == 1 ? 1 : (batch)->count); (lane)++)

/* NOLINTBEGIN(bugprone-macro-parentheses): likewise */
#define EACH_BIT(lane, bits)                                                                                 \
  for (uint32_t rest_of_##lane = (bits), lane = 0;                                                           \
       rest_of_##lane && (lane = lowest_bit(rest_of_##lane), true); rest_of_##lane &= rest_of_##lane - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

/* For work that leaves a mark on a mover. */
#define EACH_ACTIVE_LANE(lane, batch)                                                                        \
  EACH_LANE (lane, batch)                                                                                    \
    if ((batch)->active >> (lane)&1U)

/* Spare lanes repeat the last one. */
INLINE const uint32_t *padded_slots(const uint32_t *slots, uint32_t left, uint32_t room[LANES]) {
  if (left >= LANES) return slots;
  for (uint32_t lane = 0; lane < LANES; lane++) room[lane] = slots[lane < left ? lane : left - 1];
  return room;
}

INLINE wide_bits load_slots(const uint32_t *slots, uint32_t left) {
  uint32_t room[LANES];
  return load_bits(padded_slots(slots, left, room));
}

/* Each lane's record. */
INLINE void find_rows(wide_bits slot, void *records, size_t size, void *rows[LANES]) {
  assert(size <= UINT32_MAX / STEER_MAX_MOVERS);
  const wide_bits offsets = slot * (uint32_t)size;
  for (int lane = 0; lane < LANES; lane++) rows[lane] = (char *)records + LANE(offsets, lane);
}

INLINE void load_batch(Batch *batch, steer_world *world, const uint32_t *slots, uint32_t left) {
  uint32_t room[LANES];
  slots = padded_slots(slots, left, room);
  Mover *movers = mover_at(world, 0);
  for (int lane = 0; lane < LANES; lane++) batch->rows[lane] = movers + slots[lane];
  batch->slot = load_bits(slots);
  batch->world = world;
  batch->count = left < LANES ? (int)left : LANES;
  batch->active = ~0U, batch->overruled = 0;
  batch->watched = false;

  wide_quad quads[4];
  load_records(batch->rows, quads);
  wide_quad quad = quads[offsetof(Mover, position) / QUAD_SIZE];
  batch->position = (wide_vec){quad.a, quad.b};
  batch->velocity = (wide_vec){quad.c, quad.d};
  quad = quads[offsetof(Mover, force) / QUAD_SIZE];
  batch->force = (wide_vec){quad.a, quad.b};
  batch->heading = (wide_vec){quad.c, quad.d};
  quad = quads[offsetof(Mover, radius) / QUAD_SIZE];
  batch->radius = quad.a, batch->last_dt = quad.b, batch->age = quad.c, batch->flags = bits_of(quad.d);
  quad = quads[offsetof(Mover, max_speed) / QUAD_SIZE];
  batch->max_speed = quad.a, batch->max_force = quad.b, batch->mass = quad.c;
  batch->reaction_time = reaction_time_for(quad.d, batch->last_dt, batch->mass);
}

/* Sends for the records of a batch that is to come. */
INLINE void claim_batch(const steer_world *world, const uint32_t *slots, uint32_t first, uint32_t end) {
  const Mover *movers = mover_at(world, 0);
  if (first + LANES > end) return;
  for (size_t lane = 0; lane < LANES; lane++) CLAIM(movers + slots[first + lane]);
}

/* How many batches are interleaved, of the movers that are left. */
INLINE int batches_of(uint32_t left) {
  return INTERLEAVED == 1 || left >= INTERLEAVED * LANES ? INTERLEAVED : (int)(left + LANES - 1) / LANES;
}

/* Points the spare lanes at a record that no one reads. */
INLINE void divert_spare_lanes(Batch *batch, Mover *nowhere) {
  if (batch->count == LANES) return;
  for (int lane = 0; lane < LANES; lane++)
    batch->rows[lane] = lane < batch->count ? batch->rows[lane] : nowhere;
}

/* With the headings. */
INLINE void store_forces(const Batch *batch) {
  store_quads(batch->rows, offsetof(Mover, force),
              (wide_quad){batch->force.x, batch->force.y, batch->heading.x, batch->heading.y});
}

/* With the clocks. */
INLINE void store_flags(const Batch *batch) {
  store_quads(batch->rows, offsetof(Mover, radius),
              (wide_quad){batch->radius, batch->last_dt, batch->age, from_bits(batch->flags)});
}

INLINE uint32_t slot_in(const Batch *batch, int lane) { return LANE(batch->slot, lane); }
INLINE SteeringState *steering_in(const Batch *batch, int lane) {
  return steering_at(batch->world, slot_in(batch, lane));
}

INLINE Traits traits_in(const Batch *batch, int lane) {
  return traits_of(batch->world, slot_in(batch, lane));
}

/* Four words from the record for each lane's slot. */
INLINE wide_quad load_by_slot(wide_bits slot, void *records, size_t size, size_t offset) {
  void *rows[LANES];
  find_rows(slot, records, size, rows);
  return load_quads(rows, offset);
}
#define LOAD_BY_SLOT(slot, records, Record, field)                                                           \
  load_by_slot(slot, records, sizeof(Record), offsetof(Record, field))

INLINE wide_quad load_steering(const Batch *batch, size_t offset) {
  return load_by_slot(batch->slot, batch->world->steering.data, sizeof(SteeringState), offset);
}

/* A bit for each lane in use where `lanes` holds, in the branch at hand. */
INLINE unsigned active_of(const Batch *batch, mask lanes) {
  return lanes_of(lanes) & batch->active & ((1U << batch->count) - 1);
}

/* Sets a steer_vec in the SteeringState of some lanes. */
INLINE void store_steering(const Batch *batch, mask lanes, size_t offset, wide_vec value) {
  const unsigned stored = active_of(batch, lanes);
  steer_vec nowhere;
  for (int lane = 0; lane < LANES; lane++)
    *(stored >> lane & 1U ? (steer_vec *)((char *)steering_in(batch, lane) + offset) : &nowhere) =
        lane_vec(value, lane);
}

/* With 0 for those who are not IN_CROWD, so that no one waits for a CrowdState that means nothing. */
INLINE wide_bits slots_in_crowd(const Batch *batch) {
  return batch->slot & flag_if(has(batch->flags, IN_CROWD), ~0U);
}
INLINE wide_quad load_drives(const Batch *batch) {
  return LOAD_BY_SLOT(slots_in_crowd(batch), batch->world->crowd.data, CrowdState, drive);
}

INLINE wide_vec offset_to(const Batch *batch, wide_vec point) {
  return offset_between(batch->world, batch->position, point);
}
INLINE wide acceleration_of(const Batch *batch) {
  return at_least(batch->max_force / batch->mass, STEER_MIN_VALUE);
}
/* The time in which the velocity closes on a desired one. */
INLINE wide lag_of(const Batch *batch) {
  return at_most(batch->reaction_time * batch->mass, STEER_MAX_VALUE);
}
/* A length to measure by, even for a mover without a radius. */
INLINE wide size_of(const Batch *batch) {
  return pick(positive(batch->radius), batch->radius, batch->max_speed * 0.05f);
}

#endif
