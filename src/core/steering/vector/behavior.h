/* The words that behaviors are written in. */
#ifndef STEER_BEHAVIOR_H
#define STEER_BEHAVIOR_H

#include "neighbors/vector/list.h"
#include "obstacles/vector/nearby.h"
#include "steering/steering.h"
#include "vote.h"

/* One term's view of a neighbors. Neighbor k counts where distance2[k] < range2. */
typedef struct View {
  const steer_term *term;
  const Neighbors *neighbors;
  const wide *distance2; /* FAR also outside the field of view */
  wide range2;
} View;

INLINE mask sees(const View *view, int k) { return below(view->distance2[k], view->range2); }

/* A place in a mix, which is stored with each term before its inputs. */
typedef struct Walk {
  const steer_term *term;
  const Resolved *resolved;
  int neighbor_term;
  float weight; /* of the terms above */
  bool silent;  /* one of them has none, or less */
} Walk;

/* A term as its behavior sees it. */
typedef struct Call {
  const steer_term *term;
  const wide *sums; /* gathered from the neighbors */
  Walk *inputs;     /* for next_input */
} Call;

typedef struct Target {
  wide_vec position, velocity, heading;
  wide_bits mover; /* its slot + 1, or 0 */
  mask other;      /* lanes that are not the target themselves */
} Target;

/* Adds the next term, with its inputs, to each batch's total. */
static inline void evaluate(Batch *batches, int count, Walk *walk, wide_vec *totals);
static wide_vec next_input(Batch *batch, const Call *call);
static void walk_neighbors(const Batch *batch, const Pass *pass, bool stale, bool crushed,
                           wide (*sums)[SUMS]);

/* For the overlay. Only the scalar kernel takes notes. */
INLINE void note(const Batch *batch, const Call *call, steer_note_kind kind, const char *label, wide_vec a,
                 wide_vec b, wide radius) {
  if (LANES == 1 && batch->watched)
    st_watch_note(batch->world, (steer_note){kind, st_shown_name(batch->world, call->term), label,
                                             lane_vec(a, 0), lane_vec(b, 0), LANE(radius, 0)});
}
INLINE void note_point(const Batch *batch, const Call *call, const char *label, wide_vec point) {
  note(batch, call, STEER_NOTE_POINT, label, point, point, splat(0));
}
INLINE void note_circle(const Batch *batch, const Call *call, const char *label, wide_vec center,
                        wide radius) {
  note(batch, call, STEER_NOTE_CIRCLE, label, center, center, radius);
}

/* For a term without inputs, or before its first is taken. */
INLINE const Resolved *resolved_of(const Call *call) { return call->inputs->resolved - 1; }

INLINE wide_bits stream_of(const Batch *batch) {
  return bits_of(load_steering(batch, offsetof(SteeringState, face)).d);
}

/* A number that a behavior may be given: by its term, or for each lane by a program. */
typedef struct Option {
  bool is_given;
  wide value; /* else zero */
} Option;

INLINE Option option_of(float given) { return (Option){given > 0, splat(given)}; }
INLINE wide or_else(Option option, wide fallback) { return option.is_given ? option.value : fallback; }
INLINE wide given_or(float given, wide fallback) { return or_else(option_of(given), fallback); }

INLINE wide_vec force_for(const Batch *batch, wide_vec desired) {
  return force_to_change(batch, minus(desired, batch->velocity));
}

/* Full speed along a direction of any length; zero if there is none. */
INLINE wide_vec force_along(const Batch *batch, wide_vec direction) {
  return keep_vec(has_direction(direction),
                  force_for(batch, scaled(direction, ratio(batch->max_speed, length(direction)))));
}

INLINE Target target_with(const Batch *batch, wide_vec position, wide_vec velocity, wide_vec heading,
                          wide_bits mover) {
  return (Target){position, velocity, heading, mover, differ(batch->slot + 1U, mover)};
}

/* The mix has read its movers into the targets' values already. */
INLINE Target target_of(const Batch *batch, const steer_target *given) {
  return target_with(batch, splat_vec(given->position), splat_vec(given->velocity), splat_vec(given->heading),
                     splat_bits(STEER_ID_INDEX(given->mover.id)));
}

SELDOM wide_quad load_sightings(const Batch *batch, const Call *call, size_t offset) {
  void *rows[LANES];
  for (int lane = 0; lane < LANES; lane++)
    rows[lane] = (void *)sighting_of(batch->world, resolved_of(call), slot_in(batch, lane));
  return load_quads(rows, offset);
}

/* A lane that has none is as if it were the target itself. */
INLINE Target nearest_target(const Batch *batch, const Call *call) {
  const wide_quad motion = load_sightings(batch, call, offsetof(Sighting, position)),
                  ids = load_sightings(batch, call, offsetof(Sighting, mover));
  return (Target){
      {motion.a, motion.b}, {motion.c, motion.d}, batch->heading, bits_of(ids.a), has(bits_of(ids.b), ~0U)};
}

/* For a behavior that takes the nearest. */
INLINE Target target_for(const Batch *batch, const Call *call) {
  return call->term->nearest ? nearest_target(batch, call) : target_of(batch, &call->term->target);
}

/* For when some are movers or obstacles. Returns the lanes that have one. */
SELDOM mask find_own_targets(const Batch *batch, wide_vec *points) {
  unsigned found = 0;
  for (int lane = 0; lane < LANES; lane++) {
    steer_vec point;
    found |= (unsigned)own_target(batch->world, slot_in(batch, lane), &point) << lane;
    set_lane(points, lane, point);
  }
  return mask_of(found);
}

/* The term's target, or each mover's own or nearest; *known is false where it has none. */
INLINE wide_vec point_of(const Batch *batch, const Call *call, mask *known) {
  const steer_term *term = call->term;
  if (term->nearest) {
    const Target target = nearest_target(batch, call);
    *known = target.other;
    return target.position;
  }
  *known = positive(splat(1));
  if (!term->own_target) return splat_vec(term->target.position);
  const wide_quad own = load_steering(batch, offsetof(SteeringState, target));
  wide_vec point = {own.a, own.b};
  *known = has(batch->flags, HAS_TARGET);
  if (any_has(bits_of(own.c), ~0U)) *known = find_own_targets(batch, &point);
  return pick_vec(*known, point, batch->position);
}

_Static_assert((OBSTACLE_TARGET | MOVER_GOAL) == OBSTACLE_GOAL, "a mover's own target needs no test");

/* For a mover's slot + 1, or a point's 0. */
INLINE wide_bits goal_id_for(wide_bits mover) {
  return pick_bits(has(mover, ~0U), mover | MOVER_GOAL, splat_bits(POINT_GOAL));
}

/* What the term leads to. */
INLINE wide_bits goal_id_of(const Batch *batch, const Call *call) {
  const steer_term *term = call->term;
  if (term->behavior == STEER_HIDE || term->behavior == STEER_ESCAPE) return splat_bits(POINT_GOAL);
  if (term->nearest && term->behavior != STEER_GO_TO)
    return bits_of(load_sightings(batch, call, offsetof(Sighting, mover)).b);
  if (term->behavior == STEER_FOLLOW_FLOW) return splat_bits(FIELD_GOAL | STEER_ID_INDEX(term->field.id));
  if (term->behavior == STEER_GO_TO && term->obstacle.id && !term->own_target)
    return splat_bits(OBSTACLE_GOAL | STEER_ID_INDEX(term->obstacle.id));
  return goal_id_for(term->own_target ? bits_of(load_steering(batch, offsetof(SteeringState, target)).c)
                                      : splat_bits(STEER_ID_INDEX(term->target.mover.id)));
}

/* A bid to go straight to a point, with its velocity yet to be filled in. */
INLINE WideIntent straight_to(const Batch *batch, wide_vec goal, wide_bits goal_id) {
  wide distance = length(offset_to(batch, goal));
  return (WideIntent){zero_vec(), goal, distance, goal_id, distance, splat(0)};
}

/* Bids for the movers' intents, and returns the lanes in which it wins so far. One that is overruled loses to
 * any; of the rest, ARRIVING among its `signals` comes first, and then weight. There, `aim` is what avoidance
 * and arrival see from the next tick on. */
INLINE mask bid(Batch *batch, mask lanes, WideIntent intent, wide_vec aim, uint32_t signals) {
  if (batch->weight <= 0) return unless(lanes, lanes);
  intent.weight = keep(invert(mask_of(batch->overruled)), splat(batch->weight));
  if (any_has(batch->flags, AIMING | ARRIVING)) {
    wide best = load_intent(batch->world, batch->slot).weight;
    mask outranked = pick_mask(has(batch->flags ^ signals, ARRIVING) & positive(best),
                               has(batch->flags, ARRIVING), above(best, intent.weight));
    lanes =
        unless(lanes, has(batch->flags, AIMING | ARRIVING) & (outranked | invert(positive(intent.weight))));
  }
  store_intent(batch, lanes, intent);
  store_steering(batch, lanes, offsetof(SteeringState, aim), clamp_vec(aim, STEER_MAX_VALUE));
  batch->flags = (batch->flags & ~flag_if(lanes, AIMING | ARRIVING)) | flag_if(lanes, signals);
  return lanes;
}

/* For a term that runs at a point, at full speed, in a world that heeds_aims. */
INLINE void aim_at(Batch *batch, mask lanes, wide_vec point, wide_bits goal_id) {
  WideIntent intent = straight_to(batch, point, goal_id);
  intent.velocity = scaled(unit(offset_to(batch, point)), batch->max_speed);
  bid(batch, lanes, intent, point, AIMING);
}

/* What a batch was before it went into a branch, which leaves a mark only on the lanes that take it. */
typedef struct Branch {
  wide_bits flags;
  mask takes;
  unsigned active;
  bool watched;
} Branch;

INLINE Branch enter_branch(Batch *batch, mask takes) {
  Branch branch = {batch->flags, takes, batch->active, batch->watched};
  batch->active &= lanes_of(takes);
  batch->watched = batch->watched && any(takes);
  return branch;
}

INLINE void leave_branch(Batch *batch, const Branch *branch) {
  batch->flags = pick_bits(branch->takes, batch->flags, branch->flags);
  batch->active = branch->active, batch->watched = branch->watched;
}

/* The next input of a term that gives its force to the earlier ones first; it has none left in `spent`. An
 * input that only dodges overrules nothing, as it dodges on the way to the goal of a later one. */
INLINE wide_vec next_input_after(Batch *batch, const Call *call, mask spent) {
  const unsigned overruled = batch->overruled;
  batch->overruled |=
      lanes_of(unless(spent, unless(has(batch->flags, AVOIDING | DODGING_LEFT | DODGING_RIGHT),
                                    has(batch->flags, AIMING | ARRIVING))));
  wide_vec force = next_input(batch, call);
  batch->overruled = overruled;
  return force;
}

#endif
