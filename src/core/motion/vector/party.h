/* What solid movers in contact know of each other. */
#ifndef STEER_PARTY_H
#define STEER_PARTY_H

#include "motion/standing.h"
#include "state/batch.h"

/* From a Mover and its Standing. */
typedef struct Party {
  wide_bits slot, flags;
  wide_vec position, velocity, start; /* where it began the tick */
  wide max_speed, mass, radius;
  wide_vec wish, give, goal;
  wide left, blocked, hold;
  wide_bits subject, role, ticket;
  WideClaim claim;
} Party;

/* The Mover's part alone. */
INLINE void load_body(const steer_world *world, wide_bits slot, Party *party) {
  wide_quad quad = LOAD_BY_SLOT(slot, mover_at(world, 0), Mover, position);
  party->slot = slot;
  party->position = (wide_vec){quad.a, quad.b}, party->velocity = (wide_vec){quad.c, quad.d};
  quad = LOAD_BY_SLOT(slot, mover_at(world, 0), Mover, max_speed);
  party->max_speed = quad.a, party->mass = quad.c;
  quad = LOAD_BY_SLOT(slot, mover_at(world, 0), Mover, radius);
  party->radius = quad.a, party->flags = bits_of(quad.d);
  quad = LOAD_BY_SLOT(slot, mover_at(world, 0), Mover, force);
  party->start = pick_vec(has(party->flags, IN_PLAY), (wide_vec){quad.a, quad.b}, party->position);
}

INLINE void load_party(const steer_world *world, wide_bits slot, Party *party) {
  load_body(world, slot, party);
  wide_quad quad = LOAD_BY_SLOT(slot, world->standings.data, Standing, wish);
  party->wish = (wide_vec){quad.a, quad.b}, party->give = (wide_vec){quad.c, quad.d};
  quad = LOAD_BY_SLOT(slot, world->standings.data, Standing, goal);
  party->goal = (wide_vec){quad.a, quad.b}, party->left = quad.c, party->subject = bits_of(quad.d);
  quad = LOAD_BY_SLOT(slot, world->standings.data, Standing, claim);
  party->claim = (WideClaim){quad.a, bits_of(quad.b), bits_of(quad.c)}, party->role = bits_of(quad.d);
  quad = LOAD_BY_SLOT(slot, world->standings.data, Standing, blocked);
  party->blocked = quad.a, party->hold = quad.b, party->ticket = bits_of(quad.d);
}

/* The word for each lane's k-th neighbor; its own slot where it has fewer. */
INLINE wide_bits kth_touch(const Touches *touches, wide_bits slot, uint32_t k) {
  uint32_t words[LANES];
  for (int lane = 0; lane < LANES; lane++) {
    const Touches *own = &touches[LANE(slot, lane)];
    uint32_t word = own->others[k], listed = 0U - (k < own->count); /* a branch would often be mispredicted */
    words[lane] = (word & listed) | (LANE(slot, lane) & ~listed);
  }
  memcpy(&slot, words, sizeof words);
  return slot;
}

INLINE uint32_t most_touches(const Touches *touches, wide_bits slot) {
  uint32_t most = 0;
  for (int lane = 0; lane < LANES; lane++)
    if (touches[LANE(slot, lane)].count > most) most = touches[LANE(slot, lane)].count;
  return most;
}

INLINE mask chases(const Party *party) { return same_bits(party->subject >> 24, splat_bits(TO_MOVER)); }

#endif
