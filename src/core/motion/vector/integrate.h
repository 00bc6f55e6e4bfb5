/* One tick of motion: force to velocity, velocity to heading and position. */
#ifndef STEER_INTEGRATE_H
#define STEER_INTEGRATE_H

#include "keep_off.h"
#include "motion/motion.h"
#include "obstacles/vector/confine.h"
#include "state/intent.h"
#include "steering/vector/memory.h"
#include "steering/vector/vote.h"

#define REST 1e-5f     /* of max_speed: a mover that slows below this stops */
#define CREEPING 1e-3f /* of max_speed: below this the heading holds */

#define SHUFFLING 0.7f     /* of max_speed: one who avoids others is held up below this */
#define BACKLASH 0.25f     /* radians: a third of what one of a sprite's eight directions covers */
#define TURNING_TIME 0.15f /* seconds, at full speed: as long as sidesteps are eased over */
#define FACES_DRIVE 0.3f   /* of what it tries for, so that one who is held up still faces its way */

#define LONGEST_USUAL_TICK 0.15f /* seconds */
#define LONG_TICK 3              /* times the last */

/* The share of its velocity that a HALTING mover keeps: 0.3 for each sixtieth of a second, as exp(-x / 16) to
 * the 16th: libm's pow differs between platforms. */
SELDOM wide halting_over(float dt) {
  wide x = at_most(splat(dt * (60 * 1.2039728f / 16)), 4),
       share = 1 / (1 + x * (1 + x * (0.5f + x * (1.0f / 6 + x * (1.0f / 24)))));
  for (int i = 0; i < 4; i++) share *= share;
  return share;
}

/* Before the limit on speed. */
INLINE wide_vec accelerated(const Batch *batch, const Step *step) {
  wide_vec kept = batch->velocity;
  if (any_has(batch->flags, HALTING))
    kept = scaled(kept, pick(unless(has(batch->flags, HALTING), has(batch->flags, KNOCKED)),
                             halting_over(step->dt), splat(1)));
  return plus_scaled(kept, truncated(batch->force, batch->max_force), step->dt / batch->mass);
}

/* A velocity in the terms that turning needs. */
typedef struct Pace {
  wide speed;
  wide_vec direction;
} Pace;

INLINE Pace pace_of(wide_vec velocity) {
  wide speed = length(velocity);
  return (Pace){speed, scaled(velocity, ratio(splat(1), speed))};
}

/* Takes on a velocity, as far as the batch's limits allow. */
INLINE Pace take_velocity(Batch *batch, wide_vec velocity) {
  Pace pace = pace_of(velocity);
  velocity =
      pick_vec(above(pace.speed, batch->max_speed), scaled(pace.direction, batch->max_speed), velocity);
  pace.speed = lesser(pace.speed, batch->max_speed);
  mask stops = below(pace.speed, batch->max_speed * REST);
  if (any(stops) || any_has(batch->flags, PINNED)) {
    stops = both(stops, below(dot(velocity, velocity), dot(batch->velocity, batch->velocity)));
    mask goes = invert(either(stops, has(batch->flags, PINNED)));
    velocity = keep_vec(goes, velocity);
    pace.speed = keep(goes, pace.speed);
  }
  batch->velocity = velocity;
  return pace;
}

/* For those whom a push has left too fast, the limit on speed comes down as fast as they could brake. */
SELDOM void wear_off_pushes(Batch *batch, float dt) {
  wide left = length(batch->velocity) - acceleration_of(batch) * dt;
  mask knocked = both(has(batch->flags, KNOCKED), above(left, batch->max_speed));
  batch->max_speed = pick(knocked, at_most(left, STEER_MAX_VALUE), batch->max_speed);
  batch->flags &= ~flag_if(invert(knocked), KNOCKED);
}

/* From `heading` toward `wanted`, by at most an angle. */
INLINE wide_vec turned_toward(wide_vec heading, wide_vec wanted, wide most) {
  wide_vec turn = direction_of(at_most(most, (float)PI));
  wide side = cross(heading, wanted);
  /* The cosine alone cannot tell small angles apart. */
  mask near = both(positive(dot(heading, wanted)), below(magnitude(side), turn.y));
  mask reached = either(near, both(above(most, splat(0.5f)), above(dot(heading, wanted), turn.x)));
  turn.y = pick(below(side, splat(0)), -turn.y, turn.y);
  return pick_vec(reached, wanted, unit(turned(heading, turn)));
}

/* One who is jostled or sidesteps faces where it goes on the whole. Swings within the backlash do not show at
 * all, so a sprite does not flicker. */
INLINE wide_vec steadied(const Batch *batch, mask lanes, Pace pace, float dt) {
  wide_vec toward = scaled(pace.direction, pace.speed);
  if (any_has(batch->flags, IN_CROWD)) {
    wide_quad crowd = load_drives(batch);
    mask presses = unless(has(batch->flags, IN_CROWD), has(bits_of(crowd.d), YIELDS | SHIFTS));
    toward = pick_vec(presses, plus_scaled(toward, (wide_vec){crowd.a, crowd.b}, splat(FACES_DRIVE)), toward);
  }
  Pace goes = pace_of(toward);
  wide off = at_least(length(minus(goes.direction, batch->heading)) - BACKLASH, 0),
       share = at_most(ratio(goes.speed, batch->max_speed) * (dt / TURNING_TIME), 1);
  const mask turns = lanes & positive(off * share) & above(goes.speed, splat(TINY));
  if (!any(turns)) return batch->heading;
  return pick_vec(turns, turned_toward(batch->heading, goes.direction, off * share), batch->heading);
}

INLINE wide_vec heading_for(const Batch *batch, Pace pace) {
  return pick_vec(above(pace.speed, at_least(batch->max_speed * CREEPING, TINY)), pace.direction,
                  batch->heading);
}

INLINE void turn(Batch *batch, Pace pace, float dt) {
  wide_vec wanted = heading_for(batch, pace);
  if (any_has(batch->flags, AVOIDING | QUEUING | IN_CROWD)) {
    wide_quad sidestep = load_steering(batch, offsetof(SteeringState, sidestep));
    mask shuffles = has(batch->flags, AVOIDING | QUEUING) & below(pace.speed, batch->max_speed * SHUFFLING),
         jostled = has(batch->flags, STEERED) &
                   (has(batch->flags, IN_CROWD) |
                    (has(batch->flags, AVOIDING) & has_direction((wide_vec){sidestep.a, sidestep.b})));
    shuffles = unless(shuffles, jostled | has(batch->flags, WHEELED)),
    jostled = unless(jostled, has(batch->flags, WHEELED));
    if (any(shuffles)) /* which turn a mover only as far as they carry it */
      wanted = pick_vec(shuffles,
                        turned_toward(batch->heading, wanted, ratio(pace.speed * (dt * 2), size_of(batch))),
                        wanted);
    if (any(jostled)) wanted = pick_vec(jostled, steadied(batch, jostled, pace, dt), wanted);
  }
  if (any_has(batch->flags, FACING | TURN_LIMITED)) {
    wide_quad steering = load_steering(batch, offsetof(SteeringState, face));
    wanted = pick_vec(has(batch->flags, FACING), (wide_vec){steering.a, steering.b}, wanted);
    wanted = pick_vec(has(batch->flags, TURN_LIMITED), turned_toward(batch->heading, wanted, steering.c * dt),
                      wanted);
  }
  batch->heading = wanted;
}

INLINE void age(Batch *batch, float dt) {
  batch->force = zero_vec();
  if (dt > 0) batch->last_dt = splat(dt);
  batch->age += dt;
  batch->age -= keep(invert(below(batch->age, splat(AGE_PERIOD))), splat(AGE_PERIOD));
}

INLINE void end_tick(Batch *batch, float dt) {
  remember_signals(batch);
  age(batch, dt);
}

INLINE void store_motion(const Batch *batch) {
  store_quads(batch->rows, offsetof(Mover, position),
              (wide_quad){batch->position.x, batch->position.y, batch->velocity.x, batch->velocity.y});
  store_forces(batch);
  store_flags(batch);
}

/* One that slides along a wall faces the way that it goes; one that only leans on it does not. */
INLINE void turn_along_walls(Batch *batch, wide_vec meant, wide_vec old_heading, float dt) {
  mask slides = both(either(differ(bits_of(batch->velocity.x), bits_of(meant.x)),
                            differ(bits_of(batch->velocity.y), bits_of(meant.y))),
                     above(dot(batch->velocity, batch->velocity) * 16, dot(meant, meant)));
  slides = unless(slides, has(batch->flags, WHEELED));
  if (!any(slides)) return;
  wide_vec meant_heading = batch->heading;
  batch->heading = old_heading;
  turn(batch, pace_of(batch->velocity), dt);
  batch->heading = pick_vec(slides, batch->heading, meant_heading);
}

/* Its force was worked out for a far shorter tick, so in a long one it goes no farther than it meant to. */
SELDOM void stop_at_aims(Batch *batch, float dt) {
  if (!any_has(batch->flags, INTENDS)) return;
  WideIntent intent = load_intent(batch->world, batch->slot);
  mask late = unless(has(batch->flags, AIMING | ARRIVING), has(batch->flags, KNOCKED)) &
              positive(batch->last_dt) & below(batch->last_dt * LONG_TICK, splat(dt));
  /* In a crowd, no farther than its contacts were looked for. */
  wide most = pick(has(batch->flags, IN_CROWD), lesser(intent.straight, batch->radius), intent.straight);
  batch->velocity = pick_vec(late, scaled(unit(intent.velocity), lesser(length(batch->velocity), most / dt)),
                             batch->velocity);
}

/* The vote is on the force, and the velocity that it was worked out for. */
SELDOM void weigh_routes(const Batch *batch, unsigned lanes, float dt) {
  Batch before = *batch;
  const wide_quad motion = load_quads(batch->rows, offsetof(Mover, position));
  before.velocity = (wide_vec){motion.c, motion.d};
  const WideIntent intent = batch->world->intents.size ? intent_of(&before) : (WideIntent){0};
  const wide_quad crowd = batch->world->has_crowd
                              ? LOAD_BY_SLOT(batch->slot, batch->world->crowd.data, CrowdState, goal)
                              : motion;
  /* In a crowd the force may be that of yielding, and the vote was held before that. */
  const wide_bits goal_id = pick_bits(has(batch->flags, IN_CROWD), bits_of(crowd.d), intent.goal_id);
  EACH_LANE (lane, batch)
    if (lanes >> lane & 1U)
      st_weigh_route(batch->world, slot_in(batch, lane), lane_vec(intent.goal, lane),
                     LANE(goal_id, lane) != NO_GOAL, dt);
}

SELDOM void keep_to_routes(Batch *batch, float dt) {
  const unsigned routed = routed_over_costs(batch, invert(has(batch->flags, PINNED)));
  if (!routed) return;
  const wide_quad stored = load_quads(batch->rows, offsetof(Mover, position));
  weigh_routes(batch, routed, dt);
  keep_off(batch, routed, (wide_vec){stored.a, stored.b});
}

INLINE void advance(Batch *batch, Pace pace, const Step *step) {
  Mover nowhere;
  wide_vec from = batch->position, heading = batch->heading;
  if (step->dt > LONGEST_USUAL_TICK) {
    stop_at_aims(batch, step->dt);
    pace = pace_of(batch->velocity);
  }
  turn(batch, pace, step->dt);
  if (any_has(batch->flags, WHEELED))
    batch->velocity =
        pick_vec(unless(has(batch->flags, WHEELED), has(batch->flags, KNOCKED)),
                 scaled(batch->heading, at_least(dot(batch->velocity, batch->heading), 0)), batch->velocity);
  batch->position = plus_scaled(from, batch->velocity, splat(step->dt));
  wide_vec meant = batch->velocity;
  if (step->world->has_routes) keep_to_routes(batch, step->dt);
  confine(batch, from, invert(has(batch->flags, PINNED)));
  if (has_obstacles(batch->world) || batch->world->def.edges == STEER_SOLID)
    turn_along_walls(batch, meant, heading, step->dt);
  end_tick(batch, step->dt);
  divert_spare_lanes(batch, &nowhere);
  store_motion(batch);
  if (step->track)
    EACH_LANE (lane, batch) st_index_moved(step->world, slot_in(batch, lane), lane_vec(from, lane));
}

/* What `advance` comes to on open ground, for a batch that has no flag to heed. */
INLINE void coast(Batch *batch, Pace pace, float dt) {
  batch->heading = heading_for(batch, pace);
  batch->position = clamp_vec(plus_scaled(batch->position, batch->velocity, splat(dt)), STEER_MAX_VALUE);
  age(batch, dt);
  store_motion(batch);
}

/* For as long as all can coast. Unrolled, the batches stay out of memory and their square roots overlap.
 * Returns the first mover that it has left. */
static uint32_t integrate_plainly(const Step *given, uint32_t next, uint32_t end) {
  const Step step = *given;
  for (; end - next >= INTERLEAVED * LANES; next += INTERLEAVED * LANES) {
    Batch batches[INTERLEAVED];
    wide_vec velocities[INTERLEAVED];
    Pace paces[INTERLEAVED];
    wide_bits flags = splat_bits(0);
    UNROLL_FULLY
    for (size_t b = 0; b < INTERLEAVED; b++) {
      load_batch(&batches[b], step.world, step.slots + next + b * LANES, LANES);
      flags |= batches[b].flags;
    }
    if (any_has(flags, ~(uint32_t)(ALIVE | HAS_TARGET))) break;
    UNROLL_FULLY
    for (int b = 0; b < INTERLEAVED; b++) velocities[b] = accelerated(&batches[b], &step);
    UNROLL_FULLY
    for (int b = 0; b < INTERLEAVED; b++) paces[b] = take_velocity(&batches[b], velocities[b]);
    UNROLL_FULLY
    for (int b = 0; b < INTERLEAVED; b++) coast(&batches[b], paces[b], step.dt);
  }
  return next;
}

static void integrate_part(void *context, Part part) {
  const Step step = *(const Step *)context;
  const bool is_open = !has_obstacles(step.world) && step.world->def.edges == STEER_OPEN && !step.track &&
                       step.dt <= LONGEST_USUAL_TICK;
  for (uint32_t i = is_open ? integrate_plainly(&step, part.begin, part.end) : part.begin; i < part.end;) {
    Batch batches[INTERLEAVED];
    wide_vec velocities[INTERLEAVED];
    Pace paces[INTERLEAVED];
    int count = batches_of(part.end - i);
    for (int b = 0; b < count; b++, i += LANES) {
      load_batch_on_ground(&batches[b], step.world, step.slots + i, part.end - i);
      if (step.world->jobs.threads > 1)
        claim_batch(step.world, step.slots, i + 2 * INTERLEAVED * LANES, part.end);
      if (any_has(batches[b].flags, KNOCKED)) wear_off_pushes(&batches[b], step.dt);
      velocities[b] = accelerated(&batches[b], &step);
    }
    for (int b = 0; b < count; b++) paces[b] = take_velocity(&batches[b], velocities[b]);
    for (int b = 0; b < count; b++) advance(&batches[b], paces[b], &step);
  }
}

#endif
