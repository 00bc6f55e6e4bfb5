/* What each mover makes of those whom it touches. All that it reads of them is as the last tick left it. */
#ifndef STEER_RIGHT_OF_WAY_H
#define STEER_RIGHT_OF_WAY_H

#include "holding_back.h"
#include "packs.h"

#define STEP_ASIDE 1.6f /* against stepping back */
#define CORE_OF_PACK 16 /* times two radii: only so near their goal do fellows press in, to center on it */
/* Cosines. */
#define GOES_AWAY 0.3f
#define MAKES_ROOM (-0.1f)
#define IN_FILE 0.95f /* those so nearly parallel cannot be waiting for each other */
#define SAME_WAY 0.7f
#define KEEPS_RIGHT 0.8f /* the sine, up to which one who is met head on steps to its own right */

/* As a Verdict. */
typedef struct Judgment {
  WideClaim claim;
  wide_vec give;
  mask passed, yields, for_fellow, touched, blocked, waits, in_line, opposed, closes_in, walled;
} Judgment;

INLINE mask stands_on_goal(const steer_world *world, const Pair *pair) {
  const Party *own = pair->own, *other = pair->other;
  return same_bits(own->subject, other->slot | (uint32_t)TO_MOVER << 24) |
         (has(own->role, HAS_GOAL) & below(own->left, pair->room * 2) &
          (invert(has_direction(other->wish)) | pair->immovable) &
          below(distance_to(world, own->goal, other->position), pair->room));
}

INLINE void note_blocker(const steer_world *world, const Pair *pair, mask lanes, Judgment *judgment) {
  const Party *own = pair->own, *other = pair->other;
  mask on_goal = lanes & stands_on_goal(world, pair),
       ahead = unless(lanes & positive(dot(own->wish, pair->toward)), on_goal),
       goes_away = above(dot(other->wish, pair->toward), splat(GOES_AWAY)),
       movable = unless(ahead, pair->immovable), stranger = unless(movable, pair->fellows);
  judgment->blocked |= lanes;
  judgment->walled |= ahead & pair->immovable;
  judgment->in_line |=
      movable & pair->fellows & (pair->behind | unless(goes_away, has(other->role, SHUT_OUT)));
  judgment->opposed |= stranger & has(other->role, YIELDS);
  judgment->waits |=
      on_goal |
      (unless(stranger & goes_away, has(other->role, YIELDS)) &
       (below(own->blocked, splat(LONG_WAIT)) | above(dot(own->wish, other->wish), splat(IN_FILE))));
}

INLINE WideClaim pick_claim(mask lanes, WideClaim a, WideClaim b) {
  return (WideClaim){pick(lanes, a.priority, b.priority), pick_bits(lanes, a.ticket, b.ticket),
                     pick_bits(lanes, a.hops, b.hops)};
}

INLINE WideClaim passed_on(WideClaim claim, uint32_t hops) {
  return (WideClaim){claim.priority, claim.ticket, claim.hops + hops};
}

INLINE void give_way(const Pair *pair, WideClaim claim, mask lanes, Judgment *judgment) {
  lanes = unless(lanes, is_immovable(pair->own->flags, pair->other->flags));
  if (!any(lanes)) return;
  wide_vec way = way_of(pair->other);
  mask head_on = unless(below(dot(pair->own->wish, way), splat(ONCOMING)), has(pair->other->role, YIELDS));
  wide side = pick(above(cross(way, pair->toward), keep(head_on, splat(-KEEPS_RIGHT))), splat(-STEP_ASIDE),
                   splat(STEP_ASIDE));
  judgment->claim = pick_claim(lanes, claim, judgment->claim);
  judgment->passed |= lanes, judgment->yields |= lanes;
  judgment->for_fellow = unless(judgment->for_fellow, lanes);
  judgment->give =
      pick_vec(lanes, unit(plus_scaled(negated(pair->toward), sideways(way), side)), judgment->give);
}

INLINE void hear_claim(const Pair *pair, mask lanes, Judgment *judgment) {
  const Party *own = pair->own, *other = pair->other;
  WideClaim claim = passed_on(other->claim, 1);
  claim.priority = pick(pair->immovable, splat(STEER_MAX_VALUE), claim.priority); /* as it cannot yield */
  mask in_its_way = has(other->role, WAITS | INSISTS | GIVES_WAY) & heads_into(other, negated(pair->toward)),
       led = lanes & in_its_way & pair->fellows & leads(other, own, pair->behind),
       first_led = unless(led, judgment->yields);
  claim.hops = pick_bits(led & has(other->role, INSISTS), splat_bits(1), claim.hops);
  mask heard = unless(lanes & is_stronger(claim, judgment->claim),
                      led | (pair->fellows & has(other->role, FOR_A_FELLOW)) |
                          precedes(splat_bits(MOST_HOPS), claim.hops));
  /* Fellows share the strongest claim among them, so that a crowd takes its turn as one. */
  mask makes_room = below(dot(own->wish, pair->toward), splat(MAKES_ROOM)) |
                    (has(other->role, WAITS) & above(dot(own->wish, other->wish), splat(SAME_WAY))),
       goes_on = unless(heard & (pair->fellows | (in_its_way & makes_room)) & has_direction(own->wish),
                        has(other->role, YIELDS));
  /* A claim must not come back against those who hold it. */
  mask must_yield =
      pick_mask(has(other->role, YIELDS), differ(claim.ticket, own->claim.ticket) | has(own->role, YIELDS),
                unless(has(other->role, INSISTS), pair->fellows | goes_on));
  give_way(pair, claim, first_led | (heard & in_its_way & must_yield), judgment);
  judgment->for_fellow |= first_led;
  judgment->claim = pick_claim(goes_on, claim, judgment->claim);
  judgment->passed |= goes_on;
  judgment->yields = unless(judgment->yields, goes_on);
}

INLINE void meet(const Contacts *contacts, const Pair *pair, mask lanes, Judgment *judgment) {
  const Party *own = pair->own, *other = pair->other;
  lanes = unless(lanes, above(pair->gap, touch_margin(own->flags) * lesser(own->radius, other->radius) +
                                             own->max_speed * contacts->dt));
  judgment->touched |= lanes;
  judgment->closes_in |=
      unless(lanes & pair->fellows & pair->behind, has(own->subject, ~0U)) &
      below(own->left, pair->room * CORE_OF_PACK) &
      (has(other->flags, ARRIVED) | has(other->role, CLOSES_IN) | below(other->left, pair->room * 2));
  note_blocker(contacts->world, pair, lanes & heads_into(own, pair->toward), judgment);
  lanes = unless(lanes & has(other->claim.ticket, ~0U), has(other->flags, PINNED));
  if (any(lanes)) hear_claim(pair, lanes, judgment);
}

INLINE Judgment begin_judgment(const steer_world *world, const Party *own) {
  wide priority = world->has_traits ? LOAD_BY_SLOT(own->slot, world->traits.data, Traits, tags).c : splat(0);
  WideClaim claim = own_claim(own->wish, own->role, priority, own->ticket);
  /* One that it holds counts as older than the same claim heard afresh. */
  return (Judgment){.claim = pick_claim(positive(own->hold) & is_stronger(own->claim, claim),
                                        passed_on(own->claim, 2), claim)};
}

INLINE Verdict verdict_in(const Judgment *judgment, int lane) {
  return (Verdict){.claim = {LANE(judgment->claim.priority, lane), LANE(judgment->claim.ticket, lane),
                             LANE(judgment->claim.hops, lane)},
                   .give = lane_vec(judgment->give, lane),
                   .passed = in_lane(judgment->passed, lane),
                   .yields = in_lane(judgment->yields, lane),
                   .for_fellow = in_lane(judgment->for_fellow, lane),
                   .touched = in_lane(judgment->touched, lane),
                   .blocked = in_lane(judgment->blocked, lane),
                   .waits = in_lane(judgment->waits, lane),
                   .in_line = in_lane(judgment->in_line, lane),
                   .opposed = in_lane(judgment->opposed, lane),
                   .closes_in = in_lane(judgment->closes_in, lane),
                   .walled = in_lane(judgment->walled, lane)};
}

static void judge(const Contacts *contacts, wide_bits slot, int count, Verdict *verdicts) {
  const steer_world *world = contacts->world;
  Party own, other;
  Limit limits[MAX_TOUCHES];
  uint32_t longest = most_touches(contacts->touches, slot);
  load_party(world, slot, &own);
  Arrival arrival = begin_arrival(contacts, &own);
  Judgment judgment = begin_judgment(world, &own);
  for (uint32_t k = 0; k < longest; k++) {
    load_party(world, kth_touch(contacts->touches, slot, k), &other);
    mask real = differ(other.slot, slot), same_goal = arrive_beside(world, &own, &other, real, &arrival);
    Pair pair = pair_of(world, &own, &other, same_goal);
    mask shoves = may_shove(&own, &other, pair.fellows, invert(pair.behind)),
         shoved = may_shove(&other, &own, pair.fellows, pair.behind);
    wide_bits word = other.slot | flag_if(same_goal, SAME_GOAL) | flag_if(unless(shoves, shoved), IS_SHOVED) |
                     flag_if(unless(shoved, shoves), SHOVES);
    for (int lane = 0; lane < count; lane++) contacts->touches[LANE(slot, lane)].others[k] = LANE(word, lane);
    limits[k] = limit_of(contacts, &pair, real, shoves);
    meet(contacts, &pair, real, &judgment);
  }
  wide_vec step = offset_between(world, own.start, own.position),
           push = minus(limited(step, limits, longest), step);
  for (int lane = 0; lane < count; lane++) {
    Touches *touches = &contacts->touches[LANE(slot, lane)];
    touches->push = lane_vec(push, lane);
    touches->supported = in_lane(arrival.supported & arrival.arriving, lane);
    touches->jostled = in_lane(arrival.jostled, lane);
    verdicts[lane] = verdict_in(&judgment, lane);
  }
}

static void judge_part(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i += LANES)
    judge(contacts, load_slots(contacts->slots + i, part.end - i),
          part.end - i < LANES ? (int)(part.end - i) : LANES, contacts->verdicts + i);
}

#endif
