/* From a neighborhood's candidates to lists of neighbors. Most candidates are of use to few lanes, or to
 * none.
 *
 * A shared list has a row for each one that any lane wants, which is quick to write. A packed list has each
 * lane's own k-th neighbor in row k, which makes it several times shorter. */
#ifndef STEER_SIFTING_H
#define STEER_SIFTING_H

#include "fresh.h"

enum { RUN_LENGTH = 32, RUNS_AT_ONCE = 3 };

typedef struct Sifted {
  Neighbors neighbors;
  wide_bits wanted[RUNS_AT_ONCE];      /* to be packed: a bit for each entry of a run */
  uint32_t firsts[RUNS_AT_ONCE];       /* those runs' first entries */
  uint32_t entries[NEIGHBORS_AT_ONCE]; /* of a shared list */
  int count, runs;
  bool folds;
  const wide *limit; /* NULL, or each lane's bound on the scrambled slots that are in its sample */
} Sifted;

/* Copies, which the stores of a loop cannot change. */
typedef struct Sieve {
  NeighborSearch search;
  Grid grid;
  Batch batch;
} Sieve;

INLINE const NeighborSearch *copy_search(const NeighborSearch *search, Sieve *copy) {
  const Batch *batch = search->batch;
  copy->grid.entries = search->grid->entries, copy->grid.slots = search->grid->slots;
  copy->grid.bodies = search->grid->bodies;
  copy->batch.position = batch->position, copy->batch.velocity = batch->velocity;
  copy->batch.slot = batch->slot, copy->batch.world = batch->world;
  copy->search.grid = &copy->grid, copy->search.batch = &copy->batch;
  return &copy->search;
}

INLINE void hand_over(const NeighborSearch *search, Sifted *sifted) {
  sifted->neighbors.weight = sifted->limit ? sample_weight(*sifted->limit) : splat(1);
  sifted->neighbors.shared = !(search->needs & NEEDS_PACKING);
  sifted->neighbors.count = sifted->count;
  sifted->count = 0;
  search->take(search->context, &sifted->neighbors);
}

/* ---- Shared lists ---- */

static void share_rows(const NeighborSearch *search, Sifted *sifted) {
  const Entry *entries = grid_entries(search->grid);
  const Body *bodies = grid_bodies(search->grid);
  const uint32_t *slots = grid_slots(search->grid);
  const unsigned needs = search->needs;
  Neighbors *neighbors = &sifted->neighbors;
  for (size_t k = 0, count = (size_t)sifted->count; k < count; k++) {
    size_t i = sifted->entries[k];
    neighbors->velocity[k] = splat_vec(entries[i].velocity);
    if (needs & NEEDS_IDENTITY) neighbors->mover[k] = splat_bits(slots[i]) + 1U;
    if (!(needs & NEEDS_BODIES)) continue;
    neighbors->heading[k] = splat_vec(bodies[i].heading), neighbors->radius[k] = splat(bodies[i].radius),
    neighbors->body_bits[k] = splat_bits(bodies[i].body_bits);
  }
  hand_over(search, sifted);
}

/* `folds` is a constant, and so is a `limit` of NULL. */
INLINE void share_entries(const NeighborSearch *given, Sifted *sifted, size_t begin, size_t end, bool folds,
                          const wide *limit) {
  Sieve sieve;
  const NeighborSearch *search = copy_search(given, &sieve);
  const wide range2 = given->range * given->range;
  Neighbors *neighbors = &sifted->neighbors;
  while (begin < end) {
    size_t k = (size_t)sifted->count, room = NEIGHBORS_AT_ONCE - k;
    for (size_t stop = end - begin < room ? end : begin + room; begin < stop; begin++) {
      const wide_vec offset = offset_of_entry(search, begin, folds);
      const wide distance2 = pick(counts_entry(search, begin, limit), dot(offset, offset), splat(FAR));
      neighbors->offset[k].x = offset.x, neighbors->offset[k].y = offset.y,
      neighbors->distance2[k] = distance2;
      sifted->entries[k] = (uint32_t)begin;
      k += any(below(distance2, range2));
    }
    sifted->count = (int)k;
    if (k > NEIGHBORS_AT_ONCE * 3 / 4) share_rows(given, sifted);
  }
}

/* ---- Packed lists ---- */

/* Takes each lane's next entry out of the runs. A lane that has none is not in *found, and gets any. */
INLINE wide_bits take_next(wide_bits *wanted, const uint32_t *firsts, mask *found) {
  wide_bits lowest = splat_bits(0), first = lowest;
  for (int run = 0; run < RUNS_AT_ONCE; run++) {
    const mask open = same_bits(lowest, splat_bits(0));
    const wide_bits own = bits_of(keep(open, from_bits(wanted[run] & (0U - wanted[run]))));
    wanted[run] ^= own, lowest |= own;
    first = pick_bits(open, splat_bits(firsts[run]), first);
  }
  *found = has(lowest, ~0U);
  return pick_bits(*found, first + place_of_bit(lowest), splat_bits(firsts[0]));
}

INLINE bool are_all_taken(const wide_bits *wanted) {
  wide_bits left = wanted[0];
  for (int run = 1; run < RUNS_AT_ONCE; run++) left |= wanted[run];
  return all_zero(left);
}

static void pack_rows(const NeighborSearch *search, Sifted *sifted) {
  void *entries = search->grid->entries.data, *bodies = search->grid->bodies.data;
  const wide_vec position = search->batch->position;
  const bool folds = sifted->folds, identifies = search->needs & NEEDS_IDENTITY;
  Neighbors *neighbors = &sifted->neighbors;
  wide_bits wanted[RUNS_AT_ONCE];
  for (int run = 0; run < RUNS_AT_ONCE; run++)
    wanted[run] = run < sifted->runs ? sifted->wanted[run] : splat_bits(0);
  sifted->runs = 0;
  while (!are_all_taken(wanted)) {
    mask found;
    const wide_bits entry = take_next(wanted, sifted->firsts, &found);
    const wide_quad motion = LOAD_BY_SLOT(entry, entries, Entry, position),
                    body = LOAD_BY_SLOT(entry, bodies, Body, heading);
    wide_vec offset = minus((wide_vec){motion.a, motion.b}, position);
    if (folds) offset = folded(offset, search->batch->world->def.size);
    const int k = sifted->count++;
    neighbors->offset[k].x = offset.x, neighbors->offset[k].y = offset.y;
    neighbors->distance2[k] = pick(found, dot(offset, offset), splat(FAR));
    neighbors->velocity[k].x = motion.c, neighbors->velocity[k].y = motion.d;
    neighbors->heading[k].x = body.a, neighbors->heading[k].y = body.b;
    neighbors->radius[k] = body.c, neighbors->body_bits[k] = bits_of(body.d);
    if (identifies) neighbors->mover[k] = (bits_of(body.d) & SLOT_BITS) + 1U;
    if (sifted->count == NEIGHBORS_AT_ONCE) hand_over(search, sifted);
  }
}

typedef enum Wanted { ALL_IN_RANGE, THREATS, THOSE_AHEAD, NEAR_RIMS } Wanted;

/* `folds` and `kind` are constants, and so is a `limit` of NULL. */
INLINE void mark_entries(const NeighborSearch *given, Sifted *sifted, size_t begin, size_t end, bool folds,
                         const wide *limit, Wanted kind) {
  Sieve sieve;
  const NeighborSearch *search = copy_search(given, &sieve);
  const wide range = given->range, size = kind == NEAR_RIMS ? *given->to_rims : size_of(given->batch);
  const wide_vec heading = given->batch->heading;
  while (begin < end) {
    const size_t stop = end - begin < RUN_LENGTH ? end : begin + RUN_LENGTH;
    wide_bits wanted = splat_bits(0);
    for (size_t i = stop; i-- > begin;) {
      const wide_vec offset = offset_of_entry(search, i, folds);
      const wide distance2 = dot(offset, offset), radii = size + grid_bodies(search->grid)[i].radius,
                 reach = kind == NEAR_RIMS ? lesser(radii, range) : range;
      mask wants = below(distance2, reach * reach);
      if (kind != THREATS || limit) wants &= counts_entry(search, i, limit); /* no one threatens itself */
      if (kind == THREATS)
        wants &= passing_of(search->batch, offset, splat_vec(grid_entries(search->grid)[i].velocity), radii)
                     .threatens;
      if (kind == THOSE_AHEAD)
        wants &= positive(dot(offset, heading)) | below(distance2, radii * radii * (BERTH * BERTH));
      wanted = shift_in(wanted, wants);
    }
    sifted->wanted[sifted->runs] = wanted, sifted->firsts[sifted->runs] = (uint32_t)begin;
    if (++sifted->runs == RUNS_AT_ONCE) pack_rows(given, sifted);
    begin = stop;
  }
}

/* ---- Either ---- */

INLINE bool is_still(const Entry *entry) {
  uint64_t bits;
  memcpy(&bits, &entry->velocity, sizeof bits);
  return !bits;
}

/* They are no threat to a batch that stands too. */
INLINE void trim_the_still(const Entry *entries, uint32_t *begin, uint32_t *end) {
  while (*begin < *end && is_still(&entries[*begin])) ++*begin;
  while (*begin < *end && is_still(&entries[*end - 1])) --*end;
}

INLINE void begin_sifting(Sifted *sifted, const Neighborhood *neighborhood, const wide *limit) {
  sifted->count = sifted->runs = 0, sifted->folds = neighborhood->folds, sifted->limit = limit;
  memset(sifted->firsts, 0, sizeof sifted->firsts);
}

/* With constants, so that each common case gets a loop without tests. */
INLINE void sift_run(const NeighborSearch *search, Sifted *sifted, uint32_t begin, uint32_t end) {
  const bool is_plain = !sifted->folds && !sifted->limit,
             threats = (search->needs & NEEDS_ALL) == NEEDS_THREATS;
  if (threats && all_zero(bits_of(search->batch->velocity.x) | bits_of(search->batch->velocity.y)))
    trim_the_still(grid_entries(search->grid), &begin, &end);
  if (!(search->needs & NEEDS_PACKING) && is_plain)
    share_entries(search, sifted, begin, end, false, NULL);
  else if (!(search->needs & NEEDS_PACKING))
    share_entries(search, sifted, begin, end, sifted->folds, sifted->limit);
  else if (!is_plain)
    mark_entries(search, sifted, begin, end, sifted->folds, sifted->limit, threats ? THREATS : ALL_IN_RANGE);
  else if (threats)
    mark_entries(search, sifted, begin, end, false, NULL, THREATS);
  else if ((search->needs & NEEDS_ALL) == NEEDS_AHEAD)
    mark_entries(search, sifted, begin, end, false, NULL, THOSE_AHEAD);
  else if (search->to_rims)
    mark_entries(search, sifted, begin, end, false, NULL, NEAR_RIMS);
  else
    mark_entries(search, sifted, begin, end, false, NULL, ALL_IN_RANGE);
}

INLINE void end_sifting(const NeighborSearch *search, Sifted *sifted) {
  if (sifted->runs) pack_rows(search, sifted);
  if (!sifted->count) return;
  if (search->needs & NEEDS_PACKING)
    hand_over(search, sifted);
  else
    share_rows(search, sifted);
}

static void walk_neighborhood(const NeighborSearch *search, const Neighborhood *neighborhood) {
  const uint32_t *starts = grid_starts(search->grid);
  Sifted sifted;
  begin_sifting(&sifted, neighborhood, NULL);
  for (const Span *span = neighborhood->spans; span < neighborhood->spans + neighborhood->count; span++)
    sift_run(search, &sifted, starts[span->begin], starts[span->end]);
  end_sifting(search, &sifted);
}

#endif
