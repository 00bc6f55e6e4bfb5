/* A run of neighbors as each lane sees them: what a behavior's gather function reads. */
#ifndef STEER_LIST_H
#define STEER_LIST_H

#include "neighbors/passes.h"
#include "state/batch.h"

#define BERTH 1.2f /* of two radii */

typedef struct Neighbors {
  wide_vec offset[NEIGHBORS_AT_ONCE]; /* from the mover to the neighbor */
  wide distance2[NEIGHBORS_AT_ONCE];  /* FAR where a lane has no neighbor */
  wide_vec velocity[NEIGHBORS_AT_ONCE];
  wide radius[NEIGHBORS_AT_ONCE];         /* with NEEDS_BODIES */
  wide_vec heading[NEIGHBORS_AT_ONCE];    /* likewise */
  wide_bits body_bits[NEIGHBORS_AT_ONCE]; /* likewise */
  wide_bits mover[NEIGHBORS_AT_ONCE];     /* with NEEDS_IDENTITY: its slot + 1 */
  wide weight;                            /* how many each stands for */
  bool shared;                            /* all lanes have the same movers */
  int count;
} Neighbors;

typedef void NeighborsFn(void *context, const Neighbors *neighbors);

typedef struct NeighborSearch {
  wide range;
  const Batch *batch;
  const Grid *grid;
  Source source;
  unsigned needs;
  NeighborsFn *take;
  void *context;
  const wide *to_rims; /* NULL, or how far from each lane a neighbor's rim may be for it to be of use */
} NeighborSearch;

/* How two pass if both keep their velocities. */
typedef struct Passing {
  wide_vec closing;
  wide speed2, approach, miss, room, spare;
  mask threatens; /* they would come within `room` of each other */
} Passing;

INLINE Passing passing_of(const Batch *batch, wide_vec offset, wide_vec velocity, wide radii) {
  wide_vec closing = minus(batch->velocity, velocity);
  wide speed2 = dot(closing, closing), approach = dot(offset, closing), miss = cross(closing, offset),
       room = radii * BERTH, spare = room * room * speed2 - miss * miss;
  return (Passing){
      closing, speed2, approach, miss, room, spare, positive(spare) & above(approach, splat(TINY))};
}

typedef struct WideTraits {
  wide_bits tags, ignores, ride;
} WideTraits;

INLINE WideTraits load_traits(const steer_world *world, wide_bits slot) {
  if (!world->has_traits) return (WideTraits){splat_bits(0), splat_bits(0), splat_bits(0)};
  const wide_quad first = LOAD_BY_SLOT(slot, world->traits.data, Traits, tags);
  return (WideTraits){bits_of(first.a), bits_of(first.b),
                      has_links(world) ? bits_of(LOAD_BY_SLOT(slot, world->traits.data, Traits, costs).b)
                                       : splat_bits(0)};
}

/* Copies the squared distances, with FAR for those that a lane passes through; false, having done nothing, if
 * no one here ignores anyone. */
static bool leave_out_ignored(const Batch *batch, const Neighbors *neighbors, const wide *distance2,
                              wide *kept) {
  wide_bits all = batch->flags;
  for (int k = 0; k < neighbors->count; k++) all |= neighbors->body_bits[k];
  if (!any_has(all, IGNORING)) return false;
  const WideTraits own = load_traits(batch->world, batch->slot);
  for (int k = 0; k < neighbors->count; k++) {
    kept[k] = distance2[k];
    if (!any_has(batch->flags | neighbors->body_bits[k], IGNORING)) continue;
    WideTraits other = load_traits(batch->world, neighbors->body_bits[k] & SLOT_BITS);
    kept[k] = pick(differ((own.ignores & other.tags) | (other.ignores & own.tags) | own.ride | other.ride,
                          splat_bits(0)),
                   splat(FAR), kept[k]);
  }
  return true;
}
_Static_assert(BODY_FLAGS(IGNORING) == IGNORING, "one test serves a mover's flags and a neighbor's");

#endif
