/* What two solid movers in contact know of each other: only what the last tick left, so order cannot matter.
 */
#ifndef STEER_PAIR_H
#define STEER_PAIR_H

#include "motion/contacts.h"
#include "state/intent.h"

#define SLIGHT 0.05f      /* of max_speed: one who has arrived may be as fast */
#define CLAIMS_AFTER 0.8f /* seconds stalled: in the open, most jams clear by themselves before that */
#define GAP_TIME 0.25f    /* seconds: a drive that would take longer to close a gap does not press */
/* Of max_speed, for each second that a claim stays stalled. It then presses all round, as those who wedge it
 * in may stand beside or behind it. */
#define ELBOWING 0.35f

#if LANES == 1
typedef Claim WideClaim;
#else
typedef struct WideClaim {
  wide priority;
  wide_bits ticket, hops;
} WideClaim;
#endif

/* A Mover, and the part of its CrowdState that others read. */
typedef struct Agent {
  wide_bits slot, flags;
  wide_vec position, velocity;
  wide max_speed, mass, radius;
  wide_vec drive, goal;
  wide ripple, stalled, distance;
  wide_bits role, goal_id;
  WideClaim claim;
} Agent;

/* One who decides. */
typedef struct Self {
  Agent agent;
  WideIntent intent;          /* in this tick; its velocity is zero if it is idle or has arrived */
  wide_vec direction, inward; /* of that; and toward its goal in any case */
  wide_bits ticket;           /* these are the rest of its CrowdState */
  wide calm, nearest, patience, detour;
  float dt;
} Self;

typedef struct Pair {
  wide_vec offset, normal; /* toward the other */
  wide radii, gap;
  wide ahead;    /* the cosine from where this one wants to go */
  wide pressure; /* how fast the other's drive would take it into this one */
  const Agent *own, *other;
  mask real;                 /* else the lane has no more neighbors */
  mask touching;             /* or as good as; those below imply it */
  mask presses;              /* the other does, more than slightly */
  mask leads;                /* the other is nearer to the same goal */
  mask on_goal;              /* the other stands on this one's goal */
  mask same_goal, immovable; /* these two do not imply it */
} Pair;

_Static_assert(offsetof(CrowdState, claim) == QUAD_SIZE && offsetof(CrowdState, goal) == 2 * QUAD_SIZE &&
                   offsetof(CrowdState, ticket) == 3 * QUAD_SIZE &&
                   offsetof(CrowdState, nearest) + QUAD_SIZE == sizeof(CrowdState),
               "the quads that are loaded");

/* Of one who is not IN_CROWD, it is all zeros. */
INLINE wide_quad load_crowd(const steer_world *world, const Agent *agent, size_t offset) {
  wide_quad quad = load_by_slot(agent->slot, world->crowd.data, sizeof(CrowdState), offset);
  mask known = has(agent->flags, IN_CROWD);
  return (wide_quad){keep(known, quad.a), keep(known, quad.b), keep(known, quad.c), keep(known, quad.d)};
}

INLINE void load_agent(const steer_world *world, wide_bits slot, Agent *agent) {
  wide_quad quad = LOAD_BY_SLOT(slot, mover_at(world, 0), Mover, position), quads[4];
  agent->slot = slot;
  agent->position = (wide_vec){quad.a, quad.b}, agent->velocity = (wide_vec){quad.c, quad.d};
  quad = LOAD_BY_SLOT(slot, mover_at(world, 0), Mover, max_speed);
  agent->max_speed = quad.a, agent->mass = quad.c;
  quad = LOAD_BY_SLOT(slot, mover_at(world, 0), Mover, radius);
  agent->radius = quad.a, agent->flags = bits_of(quad.d);
  void *rows[LANES];
  find_rows(slot, world->crowd.data, sizeof(CrowdState), rows);
  load_records(rows, quads);
  mask known = has(agent->flags, IN_CROWD);
  agent->drive = keep_vec(known, (wide_vec){quads[0].a, quads[0].b});
  agent->ripple = keep(known, quads[0].c), agent->role = bits_of(keep(known, quads[0].d));
  agent->claim = (WideClaim){quads[1].a, bits_of(keep(known, quads[1].b)), bits_of(keep(known, quads[1].c))};
  agent->stalled = keep(known, quads[1].d);
  agent->goal = (wide_vec){quads[2].a, quads[2].b};
  agent->distance = quads[2].c, agent->goal_id = bits_of(keep(known, quads[2].d));
}

/* For counts, which may wrap round. */
INLINE mask precedes(wide_bits a, wide_bits b) { return has(a - b, 1U << 31); }

/* Those who are driven by bare forces, or by a push, are left to physics. */
INLINE mask steers(const Agent *agent) {
  return unless(has(agent->flags, STEERED), has(agent->flags, KNOCKED));
}

INLINE mask is_immovable(const Agent *agent, const Agent *by) {
  return has(agent->flags & ~(by->flags & UNPUSHABLE), PINNED | UNPUSHABLE);
}

/* Of two with the same goal. A straight line through a wall is no measure. */
INLINE mask is_nearer(const Agent *a, const Agent *b) {
  mask nearer =
      below(a->distance, b->distance) | unless(precedes(a->slot, b->slot), above(a->distance, b->distance));
  return pick_mask(has(a->role ^ b->role, SHUT_OUT), has(b->role, SHUT_OUT), nearer);
}

INLINE Pair pair_of(const steer_world *world, const Self *self, const Agent *other) {
  const Agent *own = &self->agent;
  Pair pair = {offset_between(world, own->position, other->position), .own = own, .other = other,
               .radii = own->radius + other->radius};
  wide distance = length(pair.offset), elbowing = at_least(other->stalled - CLAIMS_AFTER, 0) * ELBOWING,
       margin = touch_margin(own->flags) * lesser(own->radius, other->radius) + own->max_speed * self->dt;
  pair.normal = scaled(pair.offset, ratio(splat(1), distance)), pair.gap = distance - pair.radii;
  pair.ahead = dot(self->direction, pair.normal);
  pair.pressure =
      elbowing * other->max_speed - dot(other->drive, pair.normal) - at_least(pair.gap, 0) * (1 / GAP_TIME);
  pair.real = differ(own->slot, other->slot);
  pair.touching = pair.real & below(pair.gap, margin);
  pair.presses = pair.touching & above(pair.pressure, own->max_speed * SLIGHT);
  pair.same_goal = is_same_goal(world, own->goal, own->goal_id, other->goal, other->goal_id, pair.radii);
  pair.leads = pair.touching & pair.same_goal & is_nearer(other, own);
  pair.immovable = is_immovable(other, own);
  wide_vec off_goal = offset_between(world, own->goal, other->position);
  pair.on_goal = pair.touching & has(own->goal_id, ~0U) & below(own->distance, pair.radii * 2) &
                 below(dot(off_goal, off_goal), pair.radii * pair.radii) &
                 (invert(has_direction(other->drive)) | pair.immovable);
  return pair;
}

#endif
