/* Speculative contacts: before the move, each pair becomes one limit on how far the two may close. */
#ifndef STEER_CONSTRAINTS_H
#define STEER_CONSTRAINTS_H

#include "pair.h"

/* Of two radii. */
#define SKIN 0.02f      /* the gap that those under way keep, which takes up what the solver leaves */
#define GIVE 0.009f     /* the overlap that does as much among the rest, or no shove could get through them */
#define NUDGE 0.03f     /* the overlap by which one may press a lighter mover that is updated later */
#define GIVING_WAY 0.1f /* of its mass: enough still to turn the other aside, where it cannot get clear */
#define SHOVED 0.01f    /* the same on wheels, as such a one gives way by nothing else */

/* A mover's step along the normal should exceed the other's by `slack` at most, and must not by `limit`. That
 * is never negative, so standing still always keeps it. */
typedef struct Constraint {
  wide_vec normal;
  wide slack, limit;
  wide share;             /* of an excess, that is this mover's to undo */
  uint32_t others[LANES]; /* places among the steps */
  mask equals;            /* both steer, and neither outweighs the other twice over */
  mask waits;             /* the other leads it, and pressing would gain it nothing */
} Constraint;

/* A step may go at most so far along the normal. */
typedef struct Plane {
  wide_vec normal;
  wide most;
} Plane;

/* A batch of movers, as the solver sees it. */
typedef struct SolverBlock {
  wide_vec step, push;  /* as of the last iteration */
  wide tolerance, pace; /* the second is the greatest top speed among its neighbors */
  Plane walls[2];       /* the last that it was stopped by: two make a corner, or a passage */
  mask slides;          /* it is stalled on its way */
  unsigned squeezed;    /* a bit for each lane that has been pushed in any iteration */
  wide_bits slot;
  wide_vec start, planned; /* the position before the move, and the step that it would take alone */
  wide_vec applied;        /* the step when the position was last brought up to date */
  wide fastest2, carry;    /* the first is the greatest squared speed among its neighbors */
} SolverBlock;

INLINE SolverBlock *block_at(const Contacts *contacts, uint32_t index) {
  return (SolverBlock *)contacts->blocks + index;
}
INLINE Constraint *constraints_of(const Contacts *contacts, const BlockStatus *status) {
  return (Constraint *)contacts->constraints + status->first_row;
}

INLINE void publish(steer_vec *steps, uint32_t index, wide_vec step) {
  steer_vec *own = steps + (size_t)index * LANES;
  for (int lane = 0; lane < LANES; lane++) own[lane] = lane_vec(step, lane);
}

/* Where the two would first touch, or else pass nearest, if they kept their velocities. A plane across the
 * line between them would stop those who only pass close. */
INLINE wide_vec normal_of(const Pair *pair, float dt) {
  wide_vec closing = minus(pair->own->velocity, pair->other->velocity);
  wide speed2 = dot(closing, closing), miss = cross(closing, pair->offset), radii = pair->radii * (1 + SKIN),
       time = ratio(dot(closing, pair->offset) - root(at_least(radii * radii * speed2 - miss * miss, 0)),
                    speed2);
  wide_vec offset = plus_scaled(pair->offset, closing, -clamp(time, 0, dt));
  if (!any(unless(pair->real, has_direction(offset)))) return unit(offset);
  return unit_or(offset, unit(minus(own_direction(pair->other->slot), own_direction(pair->own->slot))));
}

INLINE wide giving_way(const Agent *agent) {
  return pick(has(agent->flags, WHEELED), splat(SHOVED), splat(GIVING_WAY));
}

INLINE void add_constraint(const Contacts *contacts, SolverBlock *block, Constraint *constraint,
                           const Pair *pair, mask light, mask heavy) {
  const Agent *own = pair->own, *other = pair->other;
  mask moves = pair->real & has(other->flags, IN_PLAY), stands_firm = is_immovable(own, other),
       driven = has_direction(own->drive) | has_direction(other->drive),
       under_way = unless(driven, pair->immovable | has(own->role & other->role, SHUT_OUT));
  wide mass = own->mass * pick(unless(light, heavy), giving_way(own), splat(1)),
       other_mass = other->mass * pick(unless(heavy, light), giving_way(other), splat(1)),
       share = pick(pair->immovable, splat(1), keep(invert(stands_firm), other_mass / (mass + other_mass)));
  mask equals =
      steers(own) & steers(other) & (pair->same_goal | below(magnitude(share - 0.5f), splat(1.0f / 6)));
  mask gets_on = positive(own->ripple) & (has(other->role, PACKED) | invert(positive(other->stalled)));
  wide_vec normal = normal_of(pair, contacts->dt);
  wide gap = dot(pair->offset, normal) - pair->radii,
       pace = greater(greater(own->max_speed, other->max_speed), pair->radii);
  gap += keep(invert(moves),
              at_least(pair->radii * NUDGE + at_most(gap, 0) * 2, 0) * at_least(1.0f - share * 2, 0));
  gap = pick(pair->real, gap, splat(ENDLESS));
  /* An overlap from before this tick eases out at a walking pace. */
  constraint->slack = greater(gap - keep(under_way, pair->radii * SKIN), -pace * contacts->dt);
  constraint->normal = normal,
  constraint->limit =
      at_least(gap + pair->radii * pick(driven | pair->immovable, splat(SLOP), splat(GIVE)), 0);
  constraint->share = pick(moves | stands_firm, share, splat(1));
  constraint->equals = equals, constraint->waits = unless(equals & pair->leads, gets_on);
  wide_bits place = pick_bits(moves, bits_of(LOAD_BY_SLOT(other->slot, contacts->entrants, Entrant, place).a),
                              splat_bits(contacts->block_count * LANES));
  memcpy(constraint->others, &place, sizeof place);
  block->fastest2 = greater(block->fastest2, keep(pair->real, dot(other->velocity, other->velocity)));
  block->pace = greater(block->pace, keep(pair->real, pace));
}

INLINE void begin_block(SolverBlock *block, const Agent *own) {
  block->slot = own->slot, block->start = own->position, block->squeezed = 0;
  block->fastest2 = splat(0), block->pace = own->max_speed,
  block->tolerance = own->radius * pick(has(own->role, SHUT_OUT), splat(0.1f * SLOP), splat(1.5f * SLOP));
  block->slides = unless(invert(below(own->stalled, splat(CLAIMS_AFTER))), has(own->role, PACKED | SHUT_OUT));
  /* An idle one that was carried along would slide on for ever, and one in a jam would tremble. A pack needs
   * it, to flow; but would ring if none were lost. */
  mask jammed = unless(positive(own->stalled), has(own->role, PACKED));
  block->carry =
      keep(unless(has(own->flags, AIMING | ARRIVING), has(own->flags, UNPUSHABLE) | jammed), splat(0.9f));
}

#endif
