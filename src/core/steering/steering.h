/* What the setting up of a mix shares with its vector code. */
#ifndef STEER_STEERING_H
#define STEER_STEERING_H

#include "navigation/following/route.h"
#include "neighbors/passes.h"

enum {
  PASS_TERMS = 8 /* terms that share one pass */,
  NEIGHBOR_GRAIN = 512 /* the finest of any steering */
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

/* The nearest target of a mover, in quads. */
typedef struct Sighting {
  steer_vec position, velocity;
  uint32_t mover;   /* its slot + 1, or 0 */
  uint32_t goal_id; /* NO_GOAL if there is none */
  float top_speed, unused;
} Sighting;

/* What was looked up for a term, once for the whole call. */
typedef struct Resolved {
  Source source;
  unsigned needs; /* besides those of its behavior */
  uint32_t tags;
  uint32_t guard;            /* the nearest `when` above it + 1, or 0 */
  bool otherwise;            /* it is in that one's second branch */
  bool by_member;            /* else there is one leg, for a single mover */
  bool falls_short;          /* its march cannot reach its goal */
  float march_left;          /* what that has still to go */
  Leg *legs;                 /* NULL if the term needs no way */
  const Sighting *sightings; /* like the legs, for a term whose target is each mover's nearest; else NULL */
  const Choices *choices;    /* for a `go_to` or an `escape` that has several; else NULL */
  const uint32_t
      *taken; /* by slot: whether a program's branch leads the mover here; NULL if none is above it */
} Resolved;

/* Work on a list of movers: walk the neighbors if there is a pass, then evaluate if there is a mix. */
typedef struct Job {
  steer_world *world;
  const uint32_t *slots;
  const Pass *pass;
  bool stale; /* the pass has a stale grid, and the slots are in any order */
  const steer_term *mix;
  Resolved *resolved;        /* for each term */
  struct Programs *programs; /* NULL if the mix has none */
  uint32_t term_count;
  int neighbor_terms;
  uint32_t formations; /* terms that members are given places for */
  Group *group;
  bool steers;  /* it is more than bare forces */
  bool travels; /* some term needs a way */
  bool has_programs;
  float weight;
  float *sums;  /* by place in the group, if they must outlast one pass */
  bool for_all; /* then they are by slot, and the slots are in the order of a fresh grid */
  const steer_term *measured;
  float *reaches; /* of that term, by place in `slots` */
  Reaches *by_part;
} Job;

/* Only obstacles, contacts and links ask where a mover is heading, and a bid costs as much as seeking. */
static inline bool heeds_aims(const steer_world *world) {
  return has_obstacles(world) || world->index->sizes.solids || has_links(world);
}

/* The term after this one and its inputs. */
static inline const steer_term *past_inputs(const steer_term *term) {
  for (uint32_t owed = 1; owed; term++) owed += term->inputs - 1;
  return term;
}

/* Whether the branches above a term lead this mover to it. */
static inline bool takes_term(const Job *job, const steer_term *term, uint32_t slot) {
  const uint32_t *taken = job->resolved[term - job->mix].taken;
  if (taken && !taken[slot]) return false;
  for (const Resolved *own = &job->resolved[term - job->mix]; own->guard;
       own = &job->resolved[own->guard - 1])
    if (!(traits_of(job->world, slot).tags & job->resolved[own->guard - 1].tags) != own->otherwise)
      return false;
  return true;
}

/* Of a term with inputs: whether it does more than combine them. */
static inline bool has_own_force(const steer_term *term) {
  return term->behavior == STEER_QUEUE || term->behavior == STEER_PROGRAM;
}

static inline steer_search search_of(const steer_term *term) {
  return (steer_search){
      .among = term->among, .tags = term->tags, .groups = term->groups, .group_count = term->group_count};
}

static inline bool is_all_round_flocking(const steer_term *term) {
  return (term->behavior == STEER_SEPARATE || term->behavior == STEER_ALIGN ||
          term->behavior == STEER_COHERE) &&
         term->fov == 0;
}

static inline bool is_member(const steer_world *world, const Group *group, uint32_t slot) {
  return steering_at(world, slot)->group == (uint32_t)(group - group_at(world, 0)) + 1;
}

/* All that evaluating a mix can change of a mover. */
typedef struct Marks {
  Mover mover;
  SteeringState steering;
  Intent intent;
} Marks;

static inline void save_marks(const steer_world *world, uint32_t slot, Marks *marks) {
  marks->mover = *mover_at(world, slot);
  marks->steering = *steering_at(world, slot);
  marks->intent = world->intents.size ? *intent_at(world, slot) : (Intent){0};
}

static inline void restore_marks(steer_world *world, uint32_t slot, const Marks *marks) {
  *mover_at(world, slot) = marks->mover;
  *steering_at(world, slot) = marks->steering;
  if (world->intents.size) *intent_at(world, slot) = marks->intent;
}

typedef struct SteeringKernel {
  PartFn *steer, *measure; /* take a Job */
} SteeringKernel;

/* ---- orders.c ---- */

static inline bool has_places(const steer_term *term) {
  return term->behavior == STEER_KEEP_FORMATION || term->in_formation;
}
static inline bool keeps_a_spot(const steer_term *term) {
  return term->behavior == STEER_KEEP_OFFSET || term->behavior == STEER_KEEP_FORMATION ||
         term->behavior == STEER_FOLLOW_LEADER || term->in_formation;
}
static inline bool needs_route(const steer_world *world, const steer_term *term) {
  return term->behavior == STEER_GO_TO || term->behavior == STEER_FOLLOW_FLOW ||
         term->behavior == STEER_ESCAPE ||
         ((has_obstacles(world) || has_links(world)) && (term->behavior == STEER_HIDE || keeps_a_spot(term)));
}
/* For the target of a `go_to` that is not a mover's own. */
void st_order_to_target(const Job *job, const steer_term *term, const Mover *follower, Order *order);
/* Gives each term that needs a route a leg for each mover. Routes must have been begun. */
steer_status st_give_legs(Job *job, Slots movers);

/* ---- targets.c ---- */

static inline bool has_nearest(const steer_term *term) {
  return term->nearest && steer_behavior_signature(term->behavior)->takes_nearest;
}
/* Gives the terms that take the nearest of several targets their `sightings` or `choices`. */
steer_status st_find_targets(Job *job, Slots movers);
static inline const Sighting *sighting_of(const steer_world *world, const Resolved *resolved, uint32_t slot) {
  return resolved->sightings + (resolved->by_member ? steering_at(world, slot)->member : 0);
}

/* ---- mix.c ---- */

/* Steers and undoes it, to find who takes the branches of the mix's programs. */
steer_status st_rehearse(Job *job, Slots movers);

/* ---- signature.c ---- */

const char *st_shown_name(steer_world *world, const steer_term *term);

/* ---- march.c ---- */

/* Moves a term's march on, and turns the term into a formation round it. */
steer_status st_march(const Job *job, steer_term *term);

/* The scalar kernel's ways in for a single mover. */
float st_reach_of_one(const Job *job, uint32_t slot, const steer_term *term);
void st_gather_for_one(const Job *job, uint32_t slot, const Pass *pass, float (*sums)[SUMS]);
steer_vec st_evaluate_one(const Job *job, uint32_t slot, float (*sums)[SUMS]);
/* For a mix of one `separate`, `align` or `cohere` that sees all round, in a world that does not wrap.
 * `found` may hold some who are out of the query's range. */
steer_vec st_flock_one(const Job *job, const Query *query, const Found *found);

/* What the table of behaviors says of each. */
static inline unsigned needs_of(const steer_term *term) {
  static const uint16_t needs[STEER_BEHAVIORS] = {
#define NEIGHBOR_BEHAVIOR(ID, name, needed, ...) [STEER_##ID] = NEEDS_NEIGHBORS | (needed),
#include "steering/behaviors/table.h"
  };
  return needs[term->behavior];
}

#endif
