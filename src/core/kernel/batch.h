/* LANES movers side by side, and the words that behaviors are written in. */
#ifndef STEER_BATCH_H
#define STEER_BATCH_H

#include "../kernel.h"

/* Batches that go through each stage together. One alone would leave the processor waiting on its square
 * roots and divisions. */
enum { ABREAST = LANES == 1 ? 1 : 4 };

typedef struct Batch {
  wide_vec position, velocity, force, heading;
  wide max_speed, max_force, mass, radius, last_dt, age;
  wide reaction_time; /* never so short that a tick would overshoot */
  wide_bits flags, slot;
  steer_world *world;
  wide (*sums)[SUMS]; /* while steering: for each neighbor term */
  void *rows[LANES];  /* each lane's Mover; spare lanes repeat the last one */
  int count;
  bool watched;
} Batch;

/* A term as its behavior sees it. */
typedef struct Call {
  const steer_term *term;
  const wide *sums;    /* gathered from the neighbors */
  struct Walk *inputs; /* for next_input */
} Call;

typedef struct Target {
  wide_vec position, velocity, heading;
  mask other; /* lanes that are not the target themselves */
} Target;

/* NOLINTNEXTLINE(bugprone-macro-parentheses): `lane` is a name to declare */
#define EACH_LANE(lane, batch) for (int lane = 0; (lane) < (LANES == 1 ? 1 : (batch)->count); (lane)++)

static wide_vec next_input(Batch *batch, const Call *call);

INLINE void load_batch(Batch *batch, steer_world *world, const uint32_t *slots, uint32_t left) {
  uint32_t padded[LANES];
  if (left < LANES) {
    for (uint32_t lane = 0; lane < LANES; lane++) padded[lane] = slots[lane < left ? lane : left - 1];
    slots = padded;
  }
  Mover *movers = mover_at(world, 0);
  for (int lane = 0; lane < LANES; lane++) batch->rows[lane] = movers + slots[lane];
  memcpy(&batch->slot, slots, sizeof batch->slot);
  batch->world = world;
  batch->count = left < LANES ? (int)left : LANES;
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
  batch->reaction_time = at_least(greater(quad.d, batch->last_dt / batch->mass), STEER_MIN_VALUE);
}

/* Sends for the records of a batch that is to come. */
INLINE void claim_batch(const steer_world *world, const uint32_t *slots, uint32_t first, uint32_t end) {
  const Mover *movers = mover_at(world, 0);
  if (first + LANES > end) return;
  for (size_t lane = 0; lane < LANES; lane++) CLAIM(movers + slots[first + lane]);
}

/* How many batches go abreast, of the movers that are left. */
INLINE int batches_of(uint32_t left) {
  return ABREAST == 1 || left >= ABREAST * LANES ? ABREAST : (int)(left + LANES - 1) / LANES;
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

INLINE SizeBand extent_of(wide least, wide most) {
  SizeBand extent = {FAR, 0};
  for (int lane = 0; lane < LANES; lane++) {
    if (LANE(least, lane) < extent.least) extent.least = LANE(least, lane);
    if (LANE(most, lane) > extent.most) extent.most = LANE(most, lane);
  }
  return extent;
}

INLINE uint32_t slot_in(const Batch *batch, int lane) { return LANE(batch->slot, lane); }
INLINE Mind *mind_in(const Batch *batch, int lane) { return mind_at(batch->world, slot_in(batch, lane)); }

/* Four words from each lane's Mind. */
INLINE wide_quad load_minds(const Batch *batch, size_t offset) {
  void *rows[LANES];
  for (int lane = 0; lane < LANES; lane++) rows[lane] = mind_in(batch, lane);
  return load_quads(rows, offset);
}

/* For the overlay. Only the scalar kernel takes notes. */
INLINE void note(const Batch *batch, const Call *call, steer_note_kind kind, const char *label, wide_vec a,
                 wide_vec b, wide radius) {
  if (LANES == 1 && batch->watched)
    st_watch_note(batch->world, (steer_note){kind, steer_behavior_signature(call->term->behavior)->name,
                                             label, lane_vec(a, 0), lane_vec(b, 0), LANE(radius, 0)});
}
INLINE void note_point(const Batch *batch, const Call *call, const char *label, wide_vec point) {
  note(batch, call, STEER_NOTE_POINT, label, point, point, splat(0));
}
INLINE void note_circle(const Batch *batch, const Call *call, const char *label, wide_vec center,
                        wide radius) {
  note(batch, call, STEER_NOTE_CIRCLE, label, center, center, radius);
}

INLINE wide given_or(float given, wide fallback) { return given > 0 ? splat(given) : fallback; }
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

/* The force that changes the velocity by this much. */
INLINE wide_vec force_to_change(const Batch *batch, wide_vec change) {
  return scaled(change,
                ratio(batch->max_force, greater(length(change), batch->max_force * batch->reaction_time)));
}
INLINE wide_vec force_for(const Batch *batch, wide_vec desired) {
  return force_to_change(batch, minus(desired, batch->velocity));
}

/* Full speed along a direction of any length; zero if there is none. */
INLINE wide_vec force_along(const Batch *batch, wide_vec direction) {
  return keep_vec(has_direction(direction),
                  force_for(batch, scaled(direction, ratio(batch->max_speed, length(direction)))));
}

/* The mix has read its movers into the targets' values already. */
INLINE Target target_of(const Batch *batch, const steer_target *given) {
  mask other = differ(batch->slot + 1U, splat_bits(STEER_ID_INDEX(given->mover.id)));
  return (Target){splat_vec(given->position), splat_vec(given->velocity), splat_vec(given->heading), other};
}

/* The term's target, or each mover's own; *known is false where it has none. */
INLINE wide_vec point_of(const Batch *batch, const steer_term *term, mask *known) {
  wide_vec point = batch->position;
  wide found = splat(term->own_target ? 0 : 1);
  if (!term->own_target)
    point = target_of(batch, &term->target).position;
  else
    for (int lane = 0; lane < LANES; lane++) {
      steer_vec own;
      if (!own_target(batch->world, slot_in(batch, lane), &own)) continue;
      set_lane(&point, lane, own);
      LANE(found, lane) = 1;
    }
  *known = positive(found);
  return point;
}

/* Tells avoidance and arrival, from the next tick on, where these movers are going. */
INLINE void aim_at(Batch *batch, mask lanes, wide_vec point, uint32_t intents) {
  /* Only obstacles and contacts ask where a mover is heading, and noting it costs as much as seeking. */
  if (intents == AIMING && !has_obstacles(batch->world) && !batch->world->sizes.solids) return;
  if (intents == AIMING) lanes = unless(lanes, has(batch->flags, ARRIVING));
  point = clamp_vec(point, STEER_MAX_VALUE);
  EACH_LANE (lane, batch)
    if (in_lane(lanes, lane)) mind_in(batch, lane)->aim = lane_vec(point, lane);
  batch->flags |= flag_if(lanes, intents);
}

#endif
