/* Before the move, each solid mover looks at those whom it touches, and settles what it drives toward. */
#ifndef STEER_NEGOTIATE_H
#define STEER_NEGOTIATE_H

#include "constraints.h"
#include "detour.h"
#include "obstacles/vector/nearby.h"
#include "packs.h"
#include "right_of_way.h"
#include "steering/vector/vote.h"

#define GAINING 0.15f     /* of max_speed: a crowd that crosses another at more needs no right of way */
#define RECOVERY 3.0f     /* seconds stalled that one of moving makes up for: a shuffle is not yet freedom */
#define CORE 2.0f         /* radii from its goal: in a pack one is always so near, wherever the gaps fall */
#define HEMMED_BY 2.0f    /* more with its goal so close leave no side free */
#define INSISTS_FOR 15.0f /* seconds without gaining, a few claims' worth: it rests even in a doorway */
#define SHIFTING_IN 0.6f  /* of its own wish, which one who shifts keeps, so as to stay in the first row */
#define RIPPLE_SPEED 0.5f /* of max_speed: the settled press less than a newcomer, who can then get in */

typedef struct Encounters {
  RightOfWay way;
  Pack pack;
  Detour detour;
  wide fellows; /* how many they are, if all have its goal; else none or less */
} Encounters;

/* Row k gets each lane's k-th neighbor, or its own slot where it has fewer. Returns how many each has. */
INLINE wide_bits list_others(const Contacts *contacts, const Batch *batch, uint32_t rows, wide_bits *others) {
  const wide_bits counts = bits_of(LOAD_BY_SLOT(batch->slot, contacts->entrants, Entrant, place).b);
  void *lists[LANES];
  find_rows(batch->slot, contacts->touches, sizeof(Touches), lists);
  for (uint32_t k = 0; k < rows; k += 4) {
    const wide_quad quad = load_quads(lists, k * sizeof(uint32_t));
    const wide four[4] = {quad.a, quad.b, quad.c, quad.d};
    for (uint32_t i = 0; i < 4; i++)
      others[k + i] = pick_bits(precedes(splat_bits(k + i), counts), bits_of(four[i]), batch->slot);
  }
  return counts;
}

INLINE void load_self(const Batch *batch, float dt, Self *self) {
  load_agent(batch->world, batch->slot, &self->agent);
  wide_quad kept = load_crowd(batch->world, &self->agent, offsetof(CrowdState, ticket));
  self->ticket = bits_of(kept.a), self->calm = kept.b, self->nearest = kept.c, self->patience = kept.d;
  self->detour = load_crowd(batch->world, &self->agent, offsetof(CrowdState, nearest)).c;
  self->intent = intent_of(batch), self->dt = dt;
  wide speed = length(self->intent.velocity),
       idle = lesser(batch->max_speed * SLIGHT, batch->max_force * batch->reaction_time / 2);
  mask goes = unless(steers(&self->agent) & above(speed, idle), has(batch->flags, ARRIVED));
  self->inward = unit(self->intent.velocity), self->direction = keep_vec(goes, self->inward);
  self->intent.velocity = keep_vec(goes, self->intent.velocity);
}

INLINE void meet_all(const Contacts *contacts, const Self *self, uint32_t index, const wide_bits *slots,
                     Encounters *met) {
  const Agent *own = &self->agent;
  const uint32_t rows = contacts->statuses[index].rows;
  SolverBlock *block = block_at(contacts, index);
  Constraint *constraints = constraints_of(contacts, &contacts->statuses[index]);
  Agent others[MAX_TOUCHES];
  Pair pairs[MAX_TOUCHES];
  begin_block(block, own);
  publish(contacts->steps, index, own->velocity);
  /* In short loops, so that the processor can work on several rows at once. */
  for (uint32_t k = 0; k < rows; k++) load_agent(contacts->world, slots[k], &others[k]);
  for (uint32_t k = 0; k < rows; k++) pairs[k] = pair_of(contacts->world, self, &others[k]);
  for (const Pair *pair = pairs; pair < pairs + rows; pair++)
    add_constraint(
        contacts, block, constraints++, pair, gives_way(own, pair->other, pair->same_goal, pair->leads),
        gives_way(pair->other, own, pair->same_goal, unless(pair->touching & pair->same_goal, pair->leads)));
  for (const Pair *pair = pairs; pair < pairs + rows; pair++) {
    met->fellows = add_if(pair->real, met->fellows, pick(pair->same_goal, splat(1), splat(-MAX_TOUCHES)));
    if (!any(pair->touching)) continue;
    meet_on_the_way(self, pair, &met->way);
    meet_in_pack(self, pair, &met->pack);
    if (any(pair->immovable)) meet_immovable(self, pair, &met->detour);
  }
}

typedef bool WallTest(Walls walls, const Mover *mover, const Intent *intent);

/* Those of the lanes in which it holds. */
INLINE mask test_walls(const Batch *batch, const Self *self, mask lanes, WallTest *test) {
  wide found = splat(0);
  for (int lane = 0; has_obstacles(batch->world) && any(lanes) && lane < LANES; lane++) {
    if (!in_lane(lanes, lane)) continue;
    Intent intent = {lane_vec(self->direction, lane), lane_vec(self->intent.goal, lane),
                     .straight = LANE(self->intent.straight, lane)};
    LANE(found, lane) = test(walls_of(batch, lane), batch->rows[lane], &intent);
  }
  return positive(found);
}

/* One who would rest in a doorway is not yet of the pack, and so claims room from it. */
INLINE mask joins_pack(const Batch *batch, const Self *self, Encounters *met) {
  mask may_plug =
           has_direction(self->direction) & met->pack.leans & below(self->patience, splat(INSISTS_FOR)),
       plugs = test_walls(batch, self, may_plug, st_plugs_doorway),
       joined = met->pack.packed | below(self->intent.distance, batch->radius * CORE),
       packed = unless(is_arriving(self) & joined, plugs);
  met->pack.supported = unless(met->pack.supported, plugs);
  met->way.blocked = unless(met->way.blocked, packed & covers_goal(self));
  return packed;
}

/* How fast its time stalled grows: 1 if it stands, and in line with its progress, so that trembling cancels.
 */
INLINE wide lag_behind(const Self *self, mask hindered) {
  const Agent *own = &self->agent;
  wide progress = dot(own->velocity, pick_vec(is_on_detour(self), unit(own->drive), self->direction)),
       enough = lesser(own->max_speed * GAINING, length(self->intent.velocity) / 2),
       lag = clamp(1.0f - ratio(progress, enough), -RECOVERY, 2 + RECOVERY);
  return pick(has_direction(self->direction) & (hindered | is_on_detour(self)), lag, splat(-RECOVERY));
}

/* Those that follow from where it stands. Once hemmed in, it stays so while any is near. */
INLINE wide_bits roles_of(const Batch *batch, const Self *self, const Encounters *met, mask packed,
                          mask stalls) {
  const Agent *own = &self->agent;
  mask doubts =
           (unless(stalls, met->way.in_line) | has(own->role, SHUT_OUT)) & has_direction(self->direction),
       routed = has(self->intent.goal_id, ~0U) & has(own->flags, ROUTED),
       shut_out = test_walls(batch, self, unless(doubts, packed | routed), st_is_shut_out),
       shifts = unless(packed & above(length(met->pack.shift), own->max_speed * SLIGHT), met->way.yields),
       hemmed = above(met->fellows, pick(packed | has(own->role, HEMMED), splat(0), splat(HEMMED_BY)));
  return flag_if(packed, PACKED) | flag_if(shut_out, SHUT_OUT) | flag_if(shifts, SHIFTS) |
         flag_if(hemmed | shut_out, HEMMED);
}

/* Finds the velocity that it tries for. Returns the lanes in which that replaces the mix's force. */
INLINE mask take_drive(Batch *batch, const Self *self, const Encounters *met, Agent *next) {
  /* In a queue it would wait for those who back out for it, and they for it. */
  mask insists = unless(has(batch->flags, QUEUING) & has(next->claim.ticket, ~0U) & met->way.contested,
                        met->way.in_line),
       makes_way = has(next->role, YIELDS | SHIFTS),
       stirred = is_settled(&self->agent) & positive(next->ripple),
       overrides = makes_way | stirred | insists | is_on_detour(self);
  wide_vec drive = next->drive = self->intent.velocity;
  if (!any(overrides)) return overrides;
  /* It shifts no faster than it could stop in half a radius. */
  wide_vec shift = truncated(met->pack.shift, root(acceleration_of(batch) * batch->radius));
  drive = pick_vec(stirred, scaled(self->inward, batch->max_speed * RIPPLE_SPEED), drive);
  drive = pick_vec(is_on_detour(self), velocity_on_detour(self), drive);
  drive = pick_vec(has(next->role, SHIFTS), plus_scaled(shift, drive, splat(SHIFTING_IN)), drive);
  drive = pick_vec(has(next->role, YIELDS), met->way.retreat, drive);
  unsigned lanes = has_obstacles(batch->world) ? lanes_of(has(next->role, YIELDS)) : 0;
  if (lanes)
    lanes &= near_obstacles(batch, batch->position, batch->radius * 1.5f + length(met->way.sidestep));
  EACH_LANE (lane, batch)
    if (lanes >> lane & 1U)
      set_lane(&drive, lane,
               st_fit_retreat(walls_of(batch, lane), batch->rows[lane], lane_vec(drive, lane),
                              lane_vec(met->way.sidestep, lane)));
  next->drive = clamp_vec(drive, STEER_MAX_VALUE);
  /* Wheels do not go sideways, so such a mover stops and lets itself be shoved. */
  wide_vec change = minus(keep_vec(invert(makes_way & has(batch->flags, WHEELED)), drive), batch->velocity);
  overrides &= steers(&self->agent);
  Mover nowhere;
  divert_spare_lanes(batch, &nowhere);
  batch->force = pick_vec(overrides, force_to_change(batch, change), batch->force);
  store_forces(batch);
  return overrides;
}

_Static_assert(offsetof(CrowdState, patience) + QUAD_SIZE == sizeof(Outcome) && sizeof(Entrant) == QUAD_SIZE,
               "the quads that are stored");

INLINE void store_outcomes(Outcome *outcomes, const Self *self, const Agent *next, wide_bits touches,
                           wide_bits verdict) {
  void *rows[LANES];
  for (int lane = 0; lane < LANES; lane++) rows[lane] = outcomes + lane;
  store_quads(rows, offsetof(CrowdState, drive),
              (wide_quad){next->drive.x, next->drive.y, next->ripple, from_bits(next->role)});
  store_quads(rows, offsetof(CrowdState, claim),
              (wide_quad){next->claim.priority, from_bits(next->claim.ticket), from_bits(next->claim.hops),
                          next->stalled});
  store_quads(rows, offsetof(CrowdState, goal),
              (wide_quad){self->intent.goal.x, self->intent.goal.y, self->intent.distance,
                          from_bits(self->intent.goal_id)});
  store_quads(rows, offsetof(CrowdState, ticket),
              (wide_quad){from_bits(self->ticket), self->calm, self->nearest, self->patience});
  store_quads(rows, offsetof(CrowdState, patience),
              (wide_quad){self->patience, self->detour, from_bits(touches), from_bits(verdict)});
}

static void negotiate(const Contacts *contacts, uint32_t index) {
  steer_world *world = contacts->world;
  const uint32_t first = index * LANES;
  wide_bits others[sizeof(Touches) / sizeof(uint32_t)];
  Batch batch;
  Self self;
  Agent next;
  load_batch_on_ground(&batch, world, contacts->touching.slots + first, contacts->touching.count - first);
  const wide_bits touches = list_others(contacts, &batch, contacts->statuses[index].rows, others);
  batch.reaction_time = reaction_time_for(batch.reaction_time, splat(contacts->dt), batch.mass);
  load_self(&batch, contacts->dt, &self);
  wide priority = world->has_traits ? LOAD_BY_SLOT(batch.slot, world->traits.data, Traits, tags).c : splat(0);
  Encounters met = {.way = begin_right_of_way(&self, priority)};

  meet_all(contacts, &self, index, others, &met);
  mask packed = joins_pack(&batch, &self, &met);
  wide lag = lag_behind(&self, met.way.blocked | met.way.yields | packed);
  next.role = roles_of(&batch, &self, &met, packed, positive(lag));
  mask takes_ticket = keep_claim(&self, &met.way, lag, &next);
  mask settles = settle(&self, &met.pack, &next) & is_arriving(&self);
  const mask turns_aside = is_about_to_turn(&self, &met.detour);
  if (any(turns_aside))
    met.detour.wall_to_left = test_walls(&batch, &self, turns_aside, st_has_wall_to_left),
    met.detour.wall_to_right = test_walls(&batch, &self, turns_aside, st_has_wall_to_right);
  turn_detour(&self, &met.detour, &next);
  mask overridden = take_drive(&batch, &self, &met, &next);

  store_outcomes(contacts->outcomes + first, &self, &next, touches,
                 flag_if(settles, SETTLES) | flag_if(takes_ticket, TAKES_TICKET) |
                     flag_if(overridden, OVERRIDDEN));
}

/* Sends for the records of a block that is to come. */
INLINE void send_for_block(const Contacts *contacts, uint32_t index) {
  const steer_world *world = contacts->world;
  for (uint32_t i = index * LANES; i < (index + 1) * LANES && i < contacts->touching.count; i++) {
    const uint32_t slot = contacts->touching.slots[i];
    PREFETCH(mover_at(world, slot)), PREFETCH(intent_at(world, slot)), PREFETCH(&contacts->touches[slot]);
    PREFETCH(&steering_at(world, slot)->sidestep);
    PREFETCH(crowd_at(world, slot)), PREFETCH(&crowd_at(world, slot)->touches);
  }
}

static void negotiate_part(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i++) {
    send_for_block(contacts, i + 1);
    negotiate(contacts, i);
  }
}

#endif
