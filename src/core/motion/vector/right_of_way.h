/* Priority inheritance, after PIBT (Okumura et al. 2019), with a time limit in the place of backtracking.
 *
 * One who is stalled at the head of its line takes a ticket, which the line shares. Whomever it presses
 * inherits the claim, if that is the stronger, and either goes on its own way or yields; and so presses
 * others in turn. A claim that gets nowhere is given up, and the next oldest has its turn. */
#ifndef STEER_RIGHT_OF_WAY_H
#define STEER_RIGHT_OF_WAY_H

#include "pair.h"

/* In seconds. */
#define WEDGED_AFTER 1.1f   /* stalled, with a claim: those in line behind it are what holds it */
#define GIVES_UP_AFTER 4.0f /* long enough for its elbows to reach straight behind it */
#define FORGETS_AFTER 4.0f  /* free: long enough to get from the end of a queue to its door */
#define EVICTS_IN 0.07f     /* to clear an overlap with a pinned one: faster, it would bounce off */
/* Cosines from where it wants to go. */
#define IN_THE_WAY 0.3f     /* wide enough for both of two whom it meets abreast */
#define GOES_AWAY (-0.1f)   /* from one who presses it, so that it need not yield */
#define SAME_WAY 0.7f       /* within 45 degrees, as crossing streams are not */
#define HEAD_ON (-0.4f)     /* likewise clear of those who only cross */
#define HEAD_ON_BIAS 0.5f   /* to keep right, so that those who yield end up in one lane */
#define STEP_ASIDE 1.6f     /* against stepping back, which only those in a passage need do */
#define SETTLED_YIELDS 0.3f /* of max_speed: any faster, and the far side of its pack is thrown off */
enum {
  HOPS_IN_LINE = 3, /* more than two of yielding, so that a line makes room for one who yields to its head */
  LONGEST_LINE = 30 * HOPS_IN_LINE, /* then its turn is over */
  MOST_HOPS = LONGEST_LINE + 30     /* which also ends a claim that only goes round in a circle */
};

/* What a mover gathers from its neighbors. */
typedef struct RightOfWay {
  WideClaim own, shared, best; /* its own, the strongest of those ahead of it, and the strongest of all */
  wide_vec retreat, sidestep;  /* a velocity; and the offset that would take it out of the way */
  wide stalled;                /* the one whose claim it inherits */
  mask blocked, opposed;       /* by anyone; and by one in its way with another goal */
  mask in_line, shares;        /* it is led; and by one whose claim, or lack of one, counts */
  mask contested;              /* a neighbor yields */
  mask inherits, yields;
} RightOfWay;

/* A priority of -FAR does not count. */
INLINE mask is_stronger(WideClaim a, WideClaim b) {
  mask ranked = (above(a.priority, b.priority) | below(a.priority, b.priority)) &
                above(lesser(a.priority, b.priority), splat(-FAR)),
       earlier =
           pick_mask(same_bits(a.ticket, b.ticket), precedes(a.hops, b.hops), precedes(a.ticket, b.ticket));
  return has(a.ticket, ~0U) &
         (invert(has(b.ticket, ~0U)) | pick_mask(ranked, above(a.priority, b.priority), earlier));
}

INLINE WideClaim pick_claim(mask lanes, WideClaim a, WideClaim b) {
  return (WideClaim){pick(lanes, a.priority, b.priority), pick_bits(lanes, a.ticket, b.ticket),
                     pick_bits(lanes, a.hops, b.hops)};
}

/* In a contact, where `b_leads` says that b is nearer to the same goal. One who yields does; one who has
 * arrived, to one who is passing; and one in line to a leader who is held up, which keeps an arch from
 * forming at a door. */
INLINE mask gives_way(const Agent *a, const Agent *b, mask same_goal, mask b_leads) {
  mask gives = unless(has(a->flags & ~b->flags, ARRIVED), same_goal) |
               unless(b_leads & positive(b->stalled), has(a->role | b->role, PACKED | YIELDS));
  return any_has(a->role, YIELDS) ? gives | (has(a->role, YIELDS) & is_stronger(b->claim, a->claim)) : gives;
}

INLINE RightOfWay begin_right_of_way(const Self *self, wide priority) {
  const Agent *own = &self->agent;
  WideClaim claim = {pick(has(own->role, DEMOTED), splat(-FAR), priority),
                     pick_bits(has_direction(self->direction), self->ticket, splat_bits(0)),
                     pick_bits(has(own->role, INHERITS), splat_bits(0), own->claim.hops)};
  return (RightOfWay){.own = claim, .shared = {.priority = claim.priority}, .best = claim};
}

INLINE void take_claim(RightOfWay *way, const Pair *pair, mask lanes, WideClaim claim, mask yields,
                       wide_vec back, wide speed) {
  way->best = pick_claim(lanes, claim, way->best);
  way->inherits |= lanes;
  way->yields = pick_mask(lanes, yields, way->yields);
  wide most = pair->own->max_speed * pick(has(pair->own->flags, SETTLED), splat(SETTLED_YIELDS), splat(1));
  way->retreat = pick_vec(lanes, scaled(unit(back), lesser(speed, most)), way->retreat);
  way->stalled = pick(lanes, pair->other->stalled, way->stalled);
}

/* Only then must those with its goal back off. In a pack, that is one short of the goal when all is at rest.
 */
INLINE mask other_is_wedged(const Pair *pair) {
  const Agent *other = pair->other;
  mask in_the_middle = unless(pair->leads, below(other->distance, other->radius) | positive(other->ripple));
  return above(other->stalled, splat(WEDGED_AFTER)) &
         pick_mask(has(other->role, PACKED), in_the_middle, pair->leads | has(pair->own->role, PACKED));
}

INLINE void inherit(const Self *self, const Pair *pair, RightOfWay *way) {
  const Agent *own = pair->own, *other = pair->other;
  WideClaim offered = {pick(pair->immovable, splat(STEER_MAX_VALUE), other->claim.priority),
                       other->claim.ticket, other->claim.hops + 1};
  mask backs_up = has(other->role, YIELDS);
  /* The claim of one behind it in line only urges it on. */
  mask urges = unless(pair->same_goal & has_direction(self->direction),
                      backs_up | pair->leads | has(own->role, DEMOTED | SHUT_OUT | PACKED)),
       goes_on = urges | unless(below(pair->ahead, splat(GOES_AWAY)), has(own->role, SHUT_OUT)),
       inherits = pair->presses & (invert(pair->same_goal) | backs_up | urges | other_is_wedged(pair)) &
                  is_stronger(offered, way->best) & precedes(offered.hops, splat_bits(MOST_HOPS));
  inherits =
      unless(inherits, is_immovable(own, other) | (goes_on & same_bits(offered.ticket, way->own.ticket)));
  if (!any(inherits)) return;
  wide_vec its_way = unit(other->drive);
  wide bias = keep(below(dot(self->direction, its_way), splat(HEAD_ON)), splat(HEAD_ON_BIAS)),
       aside = keep(invert(backs_up), STEP_ASIDE * passing_side(cross(pair->normal, its_way), bias));
  wide_vec side = scaled(sideways(its_way), -aside / STEP_ASIDE);
  way->sidestep = pick_vec(inherits, scaled(side, pair->radii + dot(pair->offset, side)), way->sidestep);
  take_claim(way, pair, inherits, offered, backs_up | invert(goes_on),
             negated(plus_scaled(pair->normal, sideways(its_way), aside)),
             pair->pressure + own->max_speed * SLIGHT);
}

/* A script may move a pinned one through a crowd. That needs no ticket, and must overlap by more than the
 * solver leaves. */
INLINE void make_way_for_pinned(const Pair *pair, RightOfWay *way) {
  wide speed = -dot(pair->other->velocity, pair->normal) - pair->gap * (1 / EVICTS_IN);
  mask evicted =
      pair->touching & has(pair->other->flags, PINNED) & above(speed, pair->own->max_speed * (4 * SLIGHT));
  take_claim(way, pair, evicted, (WideClaim){splat(STEER_MAX_VALUE), splat_bits(1), splat_bits(1)}, evicted,
             negated(pair->normal), speed);
}

INLINE void meet_on_the_way(const Self *self, const Pair *pair, RightOfWay *way) {
  const Agent *other = pair->other;
  mask leads = unless(pair->leads, has(other->role, SHUT_OUT));
  way->blocked |= unless(pair->touching, pair->on_goal);
  way->opposed |= unless(pair->touching & above(pair->ahead, splat(IN_THE_WAY)), pair->same_goal);
  way->contested |= pair->touching & has(other->role, YIELDS);
  way->in_line |= unless(leads, has(other->role & ~pair->own->role, PACKED));
  /* Without a goal, it is in line behind whoever would go its way. */
  way->in_line |= unless(pair->touching & above(pair->ahead, splat(IN_THE_WAY)) &
                             above(dot(self->direction, other->drive), length(other->drive) * SAME_WAY),
                         has(self->intent.goal_id, ~0U));
  /* Only leaders share, and only their own claims: one that could go round in a circle would never end. */
  leads = unless(leads, has(other->role, INHERITS | PACKED));
  way->shares |= leads & (has(other->claim.ticket, ~0U) | above(other->stalled, splat(CLAIMS_AFTER / 2)));
  if (any_has(other->flags, PINNED)) make_way_for_pinned(pair, way);
  if (!any_has(other->claim.ticket, ~0U)) return;
  WideClaim shared = {way->own.priority, other->claim.ticket, other->claim.hops + HOPS_IN_LINE};
  leads &= is_stronger(shared, way->shared) & precedes(shared.hops, splat_bits(LONGEST_LINE));
  way->shared = pick_claim(leads, shared, way->shared);
  inherit(self, pair, way);
}

/* Only the time of one at the front runs on. One who inherits passes on that of the claim. */
INLINE wide time_stalled(const Self *self, const RightOfWay *way, wide lag, mask at_front) {
  const Agent *own = &self->agent;
  mask was_passed_on = has(own->role, INHERITS) & differ(own->claim.ticket, way->own.ticket);
  wide before = pick(was_passed_on, at_most(own->stalled, CLAIMS_AFTER), own->stalled),
       stalled = at_least(before + self->dt * lag, 0);
  return pick(at_front, stalled, greater(at_most(stalled, CLAIMS_AFTER), keep(way->inherits, way->stalled)));
}

/* Brings its claim up to date. Returns the lanes that take a new ticket. */
INLINE mask keep_claim(Self *self, const RightOfWay *way, wide lag, Agent *next) {
  const Agent *own = &self->agent;
  mask stalls = positive(lag), shut_out = has(next->role, SHUT_OUT),
       at_front = invert(unless(way->in_line, way->opposed) | shut_out |
                         (way->inherits & differ(way->best.ticket, way->own.ticket)));
  wide stalled = time_stalled(self, way, lag, at_front);
  self->calm =
      keep(invert(stalls | way->contested | way->yields), at_most(self->calm + self->dt, STEER_MAX_DT));
  mask gives_up = at_front & above(stalled, splat(GIVES_UP_AFTER)),
       forgets = above(self->calm, splat(FORGETS_AFTER)) | has(own->flags, ARRIVED);
  /* In a line that has stood for so long, only its head's claim lives on. */
  mask shares = way->shares | (way->in_line & above(self->patience, splat(GIVES_UP_AFTER)));
  WideClaim claim = pick_claim(shares, way->shared, way->own);
  self->ticket = claim.ticket = pick_bits(forgets | gives_up | shut_out, splat_bits(0), claim.ticket);
  next->claim = pick_claim(way->inherits, way->best, claim);
  next->stalled = pick(gives_up, splat(CLAIMS_AFTER), stalled);
  next->role |= flag_if(way->inherits, INHERITS) | flag_if(way->yields, YIELDS) |
                flag_if(unless(has(own->role, DEMOTED) | gives_up, forgets), DEMOTED);
  return unless(stalls & way->blocked,
                below(stalled, splat(CLAIMS_AFTER)) | way->in_line | shut_out | has(self->ticket, ~0U));
}

#endif
