/* The code in kernel/ and behaviors/ is compiled once for each instruction set. This is its face. */
#ifndef STEER_KERNEL_H
#define STEER_KERNEL_H

#include "contacts/contacts.h"
#include "kernel/isa.h"

enum {
  SUMS = 7,       /* floats that a term may gather from the neighbors */
  PASS_TERMS = 8, /* terms that share one pass */
  SORTED_AT_ONCE = 24
};

/* One walk over the neighbors, for the terms that look about equally far at the same movers. */
typedef struct Pass {
  const Grid *grid;
  Source source;
  float padding; /* the largest radius in the source, for terms that measure to a neighbor's rim */
  int count;
  unsigned needs;
  const steer_term *terms[PASS_TERMS];
  int places[PASS_TERMS]; /* of each term among the mix's neighbor terms */
} Pass;

/* Work on a list of movers: walk the neighbors if there is a pass, then evaluate if there is a mix. */
typedef struct Job {
  steer_world *world;
  const uint32_t *slots;
  const Pass *pass;
  bool loose; /* the pass has a loose grid, and the slots are in any order */
  const steer_term *mix;
  uint32_t term_count;
  int neighbor_terms;
  const steer_term *formation; /* the term that the members are given posts for */
  Group *group;
  float weight;
  float *sums; /* by place in the group, if they must outlast one pass */
  const steer_term *measured;
  float *reaches;    /* of that term, by place in `slots` */
  SizeBand *extents; /* the least and the most of those, by part */
} Job;

typedef struct Step {
  steer_world *world;
  const uint32_t *slots;
  float dt;
  bool track; /* tell the index of each move */
} Step;

typedef struct Keying {
  const Grid *grid;
  const Entry *entries;
  uint32_t *keys;
} Keying;

/* Keeps the entries whose squared distance from the center is below the limit. */
typedef struct Sieve {
  const Grid *grid;
  steer_vec center, size;
  bool wraps;
  float limit;
  uint32_t except;
} Sieve;

typedef struct Kernel {
  const char *name;
  PartFn *steer, *measure;                           /* take a Job */
  PartFn *integrate;                                 /* takes a Step */
  PartFn *list_touches, *find_pushes, *apply_pushes; /* take a Contacts */
  PartFn *find_keys;                                 /* takes a Keying */
  /* Appends the slots that pass, from runs of entries. It may write MOST_LANES more than it keeps. */
  uint32_t *(*sift)(const Sieve *sieve, const Span *runs, int count, uint32_t *kept);
  /* `slots` needs room for SORTED_AT_ONCE more. */
  void (*sort_slots)(uint32_t *slots, uint32_t count, uint32_t *sorted);
} Kernel;

extern const Kernel st_scalar_kernel, st_baseline_kernel, st_avx2_kernel, st_avx512_kernel;
const Kernel *st_choose_kernel(steer_simd most);

/* The scalar kernel's ways in for a single mover. */
float st_reach_of_one(steer_world *world, uint32_t slot, const steer_term *term);
void st_gather_for_one(steer_world *world, uint32_t slot, const Pass *pass, float (*sums)[SUMS]);
steer_vec st_evaluate_one(const Job *job, uint32_t slot, float (*sums)[SUMS]);

void st_end_tick_of_one(steer_world *world, uint32_t slot, float dt);

/* What the table of behaviors says of each. */
typedef enum Needs {
  NEEDS_NEIGHBORS = 1,
  NEEDS_VELOCITIES = 2, /* of the neighbors */
  NEEDS_BODIES = 4,     /* their headings, radii and flags */
  NEEDS_OWN_REACH = 8,  /* the reach differs from mover to mover */
  NEEDS_RIMS = 16       /* without a `radius`, it runs to the neighbors' rims, not their centers */
} Needs;

static inline unsigned needs_of(const steer_term *term) {
  static const unsigned char needs[STEER_BEHAVIORS] = {
#define NEIGHBOR_BEHAVIOR(ID, name, needed, ...) [STEER_##ID] = NEEDS_NEIGHBORS | (needed),
#include "behaviors/table.h"
  };
  return needs[term->behavior];
}

#endif
