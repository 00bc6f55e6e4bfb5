/* A mover's own part in the right of way: what it wishes, how long it has been blocked, and its role. */
#include "standing.h"

/* In seconds. */
#define GIVES_UP 6.0f    /* blocked for so long, it takes a new ticket */
#define FORGETS 4.0f     /* free for so long, it drops its ticket */
#define HOLDS_FOR 0.3f   /* a claim that was passed to it */
#define RELIEF 3.0f      /* seconds of being blocked that one of moving makes up for */
#define ASIDE_SPEED 0.9f /* of max_speed */
#define IDLE_BELOW 0.05f /* likewise */

static void note_wish(const steer_world *world, uint32_t slot, float reaction_time) {
  const Mover *mover = mover_at(world, slot);
  const SteeringState *steering = steering_at(world, slot);
  Standing *standing = standing_at(world, slot);
  bool routed = mover->flags & ROUTED, straight = !routed && mover->flags & AIMING;
  bool was_shut_out = standing->role & SHUT_OUT;
  float reach = mover->max_force * reaction_time;
  if (!(mover->flags & QUEUING)) { /* or else `queue` has noted what it would do if it did not wait */
    steer_vec wished = plus_scaled(mover->velocity, truncated(mover->force, mover->max_force), reaction_time);
    standing->wish = unit(wished), standing->pace = at_most(length(wished), STEER_MAX_VALUE);
  }
  standing->role = (standing->role & ~(uint32_t)(HAS_GOAL | SHUT_OUT)) | (routed || straight ? HAS_GOAL : 0);
  standing->subject = 0, standing->goal = steering->aim;
  steer_vec offset =
      offset_between(world, mover->position, routed ? journey_at(world, slot)->aim : steering->aim);
  standing->left = length(offset);
  straight &= !(mover->flags & (DODGING_LEFT | DODGING_RIGHT));
  if (routed || straight) standing->wish = unit(offset);
  if (straight && (standing->blocked > 0 || was_shut_out) && has_obstacles(world) &&
      !st_in_sight((Walls){world, traits_of(world, slot).ignores}, exact(mover->position),
                   step(exact(mover->position), exact(offset), 1), 0))
    standing->role |= SHUT_OUT;
  if (routed) {
    const Journey *journey = journey_at(world, slot);
    Errand errand = journey->subject >> 24;
    standing->left = at_most(standing->left + journey->beyond, ENDLESS);
    standing->goal = journey->end;
    standing->subject = errand >= TO_MOVER && errand <= BY_FIELD ? journey->subject : 0;
  }
  if (!(mover->flags & STEERS) || mover->flags & (ARRIVED | KNOCKED) ||
      standing->pace < lesser(IDLE_BELOW * mover->max_speed, reach / 2))
    standing->wish = zero_vec();
}

void st_act_on_role(steer_world *world, uint32_t slot, float dt) {
  Mover *mover = mover_at(world, slot);
  const Standing *standing = standing_at(world, slot);
  uint32_t role = standing->role;
  steer_vec velocity = zero_vec();
  float reaction_time = reaction_time_for(mover->reaction_time, dt, mover->mass);
  mover->flags |= IN_CROWD;
  note_wish(world, slot, reaction_time);
  if (!(mover->flags & STEERS) || mover->flags & KNOCKED) return;
  if (role & YIELDS) {
    /* Wheels do not go sideways, so such a mover stops and lets itself be shoved. */
    if (role & GIVES_WAY && !(mover->flags & WHEELED))
      velocity = scaled(standing->give, mover->max_speed * ASIDE_SPEED);
  } else if (role & ROUNDS) {
    velocity = scaled(standing->give, mover->max_speed * ASIDE_SPEED);
  } else if (role & INSISTS && mover->flags & QUEUING) {
    velocity = scaled(standing->wish, mover->max_speed);
  } else {
    return;
  }
  mover->force = clamp_vec(scaled(minus(velocity, mover->velocity), 1 / reaction_time), FORCE_LIMIT);
  mover->flags &= ~(uint32_t)HALTING;
}

static void count_time(const Contacts *contacts, const Mover *mover, Standing *standing, Verdict *verdict) {
  steer_vec moved = offset_between(contacts->world, mover->force, mover->position);
  bool rounds = standing->role & ROUNDS;
  bool slow = dot(moved, rounds ? standing->give : standing->wish) <=
              lesser(GAINING * mover->max_speed, standing->pace / 2) * contacts->dt;
  if (slow && (verdict->touched || rounds) && has_direction(standing->wish))
    standing->blocked = clamp(standing->blocked, 0, GIVES_UP) + contacts->dt;
  else
    standing->blocked =
        at_least(at_most(standing->blocked, LONG_WAIT) - contacts->dt * (standing->blocked > 0 ? RELIEF : 1),
                 verdict->opposed || standing->role & YIELDS ? 0 : -FORGETS);
  if (standing->blocked <= -FORGETS || mover->flags & ARRIVED) {
    standing->ticket = 0;
    standing->role &= ~(uint32_t)HUMBLED;
  }
  verdict->wants_ticket = standing->blocked > (standing->ticket ? GIVES_UP : HELD_UP);
  if (!verdict->wants_ticket || !standing->ticket) return;
  standing->blocked = HELD_UP;
  if (standing->role & INSISTS) standing->role ^= HUMBLED;
}

static void take_role(const Contacts *contacts, uint32_t slot, const Verdict *verdict) {
  Standing *standing = standing_at(contacts->world, slot);
  Claim own =
      own_claim(standing->wish, standing->role, traits_of(contacts->world, slot).priority, standing->ticket);
  bool yields = standing->role & YIELDS,
       for_fellow = verdict->passed ? verdict->for_fellow : standing->role & FOR_A_FELLOW;
  standing->hold = verdict->passed ? HOLDS_FOR : at_least(standing->hold - contacts->dt, 0);
  if (verdict->passed)
    standing->claim = verdict->claim, yields = verdict->yields;
  else if (standing->hold == 0 || is_stronger(own, standing->claim))
    standing->claim = own, yields = false;
  else
    standing->claim.hops++;
  standing->role &= HAS_GOAL | SHUT_OUT | HUMBLED | (yields ? 0 : ROUNDS);
  if (verdict->closes_in) standing->role |= CLOSES_IN;
  if (yields && verdict->passed) standing->give = verdict->give;
  if (yields)
    standing->role |= YIELDS | (verdict->passed ? GIVES_WAY : 0) | (for_fellow ? FOR_A_FELLOW : 0);
  else if (verdict->blocked && standing->claim.ticket && (standing->blocked > 0 || verdict->opposed))
    standing->role |= verdict->waits || verdict->in_line ? WAITS : INSISTS;
}

void st_update_standings(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i++) {
    uint32_t slot = contacts->slots[i];
    const Mover *mover = mover_at(contacts->world, slot);
    Standing *standing = standing_at(contacts->world, slot);
    Verdict *verdict = &contacts->verdicts[i];
    count_time(contacts, mover, standing, verdict);
    take_role(contacts, slot, verdict);
    bool walled = verdict->walled && !(standing->role & YIELDS);
    if (walled || standing->role & ROUNDS) st_find_way_round(contacts, slot, walled);
  }
}

void st_close_standings(const Contacts *contacts) {
  steer_world *world = contacts->world;
  for (uint32_t i = 0; i < contacts->touching.count; i++) {
    uint32_t slot = contacts->touching.slots[i];
    Standing *standing = standing_at(world, slot);
    if (contacts->verdicts[i].wants_ticket)
      standing->ticket = world->tickets += 1U + (world->tickets == UINT32_MAX);
    Mover *mover = mover_at(world, slot);
    bool waits = contacts->verdicts[i].in_line || standing->role & SHUT_OUT;
    mover->flags = (mover->flags & ~(uint32_t)WAITING) | (waits ? WAITING : 0);
    if (contacts->touches[slot].count || standing->ticket || standing->hold > 0 || standing->role & ROUNDS)
      continue;
    *standing = (Standing){0};
    mover->flags &= ~(uint32_t)IN_CROWD;
  }
}
