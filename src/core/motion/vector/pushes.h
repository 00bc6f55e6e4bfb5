/* The vector half of contacts: listing pairs, and the rounds that push them apart. */
#ifndef STEER_PUSHES_H
#define STEER_PUSHES_H

#include "integrate.h"
#include "neighbors/vector/search.h"
#include "party.h"

#define SLOP 0.002f      /* of two radii: an overlap that is left alone, so that a pack can be still */
#define NUDGE 0.03f      /* the overlap by which one may press a lighter mover that is updated later */
#define MAKING_WAY 0.02f /* of its mass, for one who is shoved, or has arrived and is in the way */
#define RESTLESS 0.003f  /* the overlap that keeps a mover in the next round */
#define MOMENTUM 0.8f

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
    Search search = {range,         &batch,  contacts->grid, contacts->source, NEEDS_HARMLESS | NEEDS_BODIES,
                     list_touching, &listing};
    search_neighbors(&search, contacts->stale, true);
  }
}

/* How much of an overlap is this mover's to undo. */
INLINE wide share_of(const Batch *batch, const Party *other, wide_bits word) {
  mask strangers = invert(has(word, SAME_GOAL));
  mask yields = either(both(strangers, has(batch->flags, ARRIVED)), has(word, SHOVES)),
       other_yields = either(both(strangers, has(other->flags, ARRIVED)), has(word, IS_SHOVED));
  wide own = batch->mass * pick(yields, splat(MAKING_WAY), splat(1));
  wide others = other->mass * pick(other_yields, splat(MAKING_WAY), splat(1));
  wide share = others / (own + others);
  if (any_has(batch->flags | other->flags, UNPUSHABLE))
    share = pick(has(batch->flags ^ other->flags, UNPUSHABLE), keep(has(other->flags, UNPUSHABLE), splat(1)),
                 share);
  return pick(has(other->flags, PINNED), splat(1), share);
}

/* Away from the other. It is skewed a hair, the same way for both, so that no perfect arch can stand. */
INLINE wide_vec way_off(const Batch *batch, const Party *other, wide_vec away, wide distance) {
  wide_bits slot = other->slot;
  wide_vec way = scaled(away, ratio(splat(1), distance));
  mask same_spot = both(differ(other->slot, batch->slot), invert(has_direction(away)));
  if (any(same_spot))
    way = pick_vec(same_spot, unit(minus(own_direction(batch->slot), own_direction(slot))), way);
  return plus_scaled(way, sideways(way), to_wide((slot ^ batch->slot) & 7U) * 5e-4f + 1e-3f);
}

typedef struct Pushes {
  wide_vec sum;
  wide shares, deepest, pace;
} Pushes;

INLINE void add_push(const Contacts *contacts, const Batch *batch, const Party *other, wide_bits word,
                     Pushes *pushes) {
  wide_vec away = offset_between(batch->world, other->position, batch->position),
           was = offset_between(batch->world, other->start, batch->force);
  wide room = batch->radius + other->radius, distance = length(away), share = share_of(batch, other, word);
  wide pace = greater(greater(batch->max_speed, other->max_speed), room) * contacts->dt;
  mask moves = has(other->flags, IN_PLAY);
  /* An overlap from before this tick eases out at a walking pace. */
  wide apart = length(was),
       nudge = at_least(room * NUDGE - at_least(room - apart, 0) * 2, 0) * at_least(1.0f - share * 2, 0);
  wide rest = lesser(room * (1.0f - SLOP) - keep(invert(moves), nudge), apart + pace);
  /* Two that have passed through each other go back. */
  mask through = both(both(below(dot(away, was), splat(0)), below(distance, rest)),
                      above(dot(was, was), rest * rest * 0.5f));
  wide depth = rest - pick(through, -distance, distance);
  mask overlaps = both(differ(other->slot, batch->slot), positive(depth));
  if (!any(overlaps)) return;
  /* If the lighter cannot get clear, as against a wall, the heavier has to give way after all. */
  wide stubborn = contacts->round < 6 ? splat(0) : at_least(depth - room * 0.008f, 0);
  share = pick(moves, share, splat(1));
  wide push = (depth - stubborn) * share + stubborn * at_least(share, 0.5f);
  pushes->sum = add_vec_if(overlaps, pushes->sum,
                           scaled(way_off(batch, other, away, distance), pick(through, -push, push)));
  pushes->shares = add_if(overlaps, pushes->shares, at_least(share, 0.5f));
  pushes->deepest = greater(pushes->deepest, keep(overlaps, ratio(depth, room)));
  pushes->pace = greater(pushes->pace, keep(overlaps, pace));
}

/* Others can take from such a mover only its own step, or turn it aside: it stays in the circle that has the
 * step for a diameter. */
SELDOM wide_vec held_to_own_step(const Batch *batch, void *const *touches, wide_vec moved, wide_vec push) {
  wide_quad quad = load_quads(touches, offsetof(Touches, push));
  wide_vec middle =
      scaled(offset_between(batch->world, batch->force, (wide_vec){quad.c, quad.d}), splat(0.5f));
  wide_vec held = minus(plus(middle, truncated(minus(plus(moved, push), middle), length(middle))), moved);
  return pick_vec(both(has(batch->flags, UNPUSHABLE), has_direction(push)), held, push);
}

static void find_pushes_part(void *context, Part part) {
  const Contacts *contacts = context;
  wide deepest = splat(0);
  for (uint32_t i = part.begin; i < part.end; i += LANES) {
    Batch batch;
    void *rows[LANES];
    load_batch(&batch, contacts->world, contacts->slots + i, part.end - i);
    for (int lane = 0; lane < LANES; lane++) rows[lane] = &contacts->touches[slot_in(&batch, lane)];
    Pushes pushes = {zero_vec(), splat(0), splat(0), splat(0)};
    for (uint32_t k = 0, longest = most_touches(contacts->touches, batch.slot); k < longest; k++) {
      Party other;
      wide_bits word = kth_touch(contacts->touches, batch.slot, k);
      load_body(batch.world, word & SLOT_BITS, &other);
      add_push(contacts, &batch, &other, word, &pushes);
    }
    /* Carrying on the last round's push takes a squeeze through a crowd in far fewer rounds. */
    wide_quad last = load_quads(rows, offsetof(Touches, push));
    wide_vec push = scaled(pushes.sum, 1.0f / at_least(pushes.shares * 0.6f, 1)), carried = {last.a, last.b};
    push = add_vec_if(
        both(positive(contacts->round ? pushes.shares : splat(0)), above(dot(carried, push), splat(0))),
        plus(push, zero_vec()), scaled(carried, splat(MOMENTUM)));
    wide_vec moved = offset_between(batch.world, batch.force, batch.position), wanted = plus(moved, push);
    wide limit = greater(pushes.pace * 1.05f, length(moved));
    mask held_back = above(dot(wanted, wanted), limit * limit * 1.0001f);
    push = pick_vec(held_back, minus(truncated(wanted, limit), moved), push);
    if (any_has(batch.flags, UNPUSHABLE)) push = held_to_own_step(&batch, rows, moved, push);
    /* More rounds are no use to one that has moved all that it may. */
    deepest = greater(deepest, pick(held_back, at_most(pushes.deepest, SLOP), pushes.deepest));
    EACH_LANE (lane, &batch) {
      Touches *touches = rows[lane];
      touches->push = lane_vec(push, lane);
      touches->restless = LANE(pushes.deepest, lane) > RESTLESS;
    }
  }
  contacts->deepest[part.index] = extent_of(deepest, deepest).most;
}

static void apply_pushes_part(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i += LANES) {
    Batch batch;
    void *rows[LANES];
    load_batch(&batch, contacts->world, contacts->slots + i, part.end - i);
    for (int lane = 0; lane < LANES; lane++) rows[lane] = &contacts->touches[slot_in(&batch, lane)];
    wide_quad quad = load_quads(rows, offsetof(Touches, push));
    wide_vec from = batch.position, push = {quad.a, quad.b};
    mask pushed = has_direction(push);
    if (!any(pushed)) continue;
    batch.position = plus(from, push);
    confine(&batch, from, pushed);
    EACH_LANE (lane, &batch)
      if (in_lane(pushed, lane)) ((Mover *)batch.rows[lane])->position = lane_vec(batch.position, lane);
  }
}

#endif
