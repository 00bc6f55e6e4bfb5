/* One tick of motion: force to velocity, velocity to heading and position. */
#ifndef STEER_INTEGRATE_H
#define STEER_INTEGRATE_H

#include "motion/motion.h"
#include "obstacles/vector/nearby.h"

#define REST 1e-5f     /* of max_speed: a mover that slows below this stops */
#define CREEPING 1e-3f /* of max_speed: below this the heading holds */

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

INLINE void turn(Batch *batch, Pace pace, float dt) {
  wide speed = pace.speed;
  wide_vec wanted =
      pick_vec(above(speed, at_least(batch->max_speed * CREEPING, TINY)), pace.direction, batch->heading);
  if (any_has(batch->flags, AVOIDING | QUEUING)) {
    /* In a crowd, a shuffle turns a mover only as far as it carries it. */
    mask shuffles = both(unless(has(batch->flags, AVOIDING | QUEUING), has(batch->flags, WHEELED)),
                         below(speed, batch->max_speed * 0.7f));
    if (any(shuffles))
      wanted = pick_vec(
          shuffles, turned_toward(batch->heading, wanted, ratio(speed * (dt * 2), size_of(batch))), wanted);
  }
  if (any_has(batch->flags, FACING | TURN_LIMITED)) {
    wide_quad steering = load_steering(batch, offsetof(SteeringState, face));
    wanted = pick_vec(has(batch->flags, FACING), (wide_vec){steering.a, steering.b}, wanted);
    wanted = pick_vec(has(batch->flags, TURN_LIMITED), turned_toward(batch->heading, wanted, steering.c * dt),
                      wanted);
  }
  batch->heading = wanted;
}

INLINE void meet_edge(wide *position, wide *velocity, wide radius, float size, mask free) {
  wide least = at_most(radius, size / 2), most = size - least;
  mask low = both(free, below(*position, least)), high = both(free, above(*position, most));
  *position = pick(low, least, pick(high, most, *position));
  *velocity = pick(low, at_least(*velocity, 0), pick(high, at_most(*velocity, 0), *velocity));
}

INLINE void wrap_round(Batch *batch) {
  steer_vec size = batch->world->def.size;
  wide_vec *position = &batch->position;
  mask inside = both(below(position->x, splat(size.x)), below(position->y, splat(size.y)));
  if (any(either(invert(inside), below(lesser(position->x, position->y), splat(0)))))
    for (int lane = 0; lane < LANES; lane++)
      set_lane(position, lane, st_placed(batch->world, lane_vec(*position, lane)));
}

INLINE void meet_obstacles(Batch *batch, wide_vec from, mask free) {
  unsigned lanes = near_obstacles(batch, from, batch->radius + length(minus(batch->position, from)) * 1.001f);
  lanes &= lanes_of(free);
  if (!lanes) return;
  EACH_LANE (lane, batch) {
    steer_vec to = lane_vec(batch->position, lane), velocity = lane_vec(batch->velocity, lane);
    if (!(lanes >> lane & 1U) ||
        !st_slide(walls_of(batch, lane), lane_vec(from, lane), &to, LANE(batch->radius, lane), &velocity))
      continue;
    set_lane(&batch->position, lane, to);
    set_lane(&batch->velocity, lane, velocity);
  }
}

/* The same move as the far side of a seam sees it. One that is stopped short of the seam stays put. */
static void meet_obstacles_past_seam(Batch *batch, wide_vec from, wide_vec unwrapped, mask free) {
  wide_vec shift = minus(batch->position, unwrapped);
  mask crossed = both(free, has_direction(shift));
  if (!any(crossed)) return;
  meet_obstacles(batch, plus(from, shift), crossed);
  wide_vec reached = batch->position;
  wrap_round(batch);
  mask stopped = has_direction(minus(batch->position, reached));
  batch->position = pick_vec(stopped, from, batch->position);
}

/* Corrects a move from `from` to the batch's position for the edges and the obstacles. */
INLINE void confine(Batch *batch, wide_vec from, mask free) {
  const steer_world_def *def = &batch->world->def;
  batch->position = clamp_vec(batch->position, STEER_MAX_VALUE);
  if (def->edges == STEER_SOLID) {
    meet_edge(&batch->position.x, &batch->velocity.x, batch->radius, def->size.x, free);
    meet_edge(&batch->position.y, &batch->velocity.y, batch->radius, def->size.y, free);
  }
  if (has_obstacles(batch->world)) meet_obstacles(batch, from, free);
  if (def->edges != STEER_WRAP) return;
  wide_vec unwrapped = batch->position;
  wrap_round(batch);
  if (has_obstacles(batch->world)) meet_obstacles_past_seam(batch, from, unwrapped, free);
}

INLINE void remember_intents(Batch *batch) {
  /* A settled mover keeps the goal that it settled for, so that it notices even a slow drift. */
  mask aiming = unless(has(batch->flags, AIMING | ARRIVING),
                       both(has(batch->flags, SETTLED), has(batch->flags, ARRIVED)));
  if (any_has(batch->flags, AIMING | ARRIVING | AVOIDING))
    EACH_LANE (lane, batch) {
      SteeringState *steering = steering_in(batch, lane);
      if (in_lane(aiming, lane)) steering->goal = steering->aim;
      if (LANE(batch->flags, lane) & AVOIDING) steering->last_sidestep = steering->sidestep;
    }
  batch->flags &= ~flag_if(invert(has(batch->flags, ARRIVING)), ARRIVED);
  batch->flags &= ~flag_if(invert(both(has(batch->flags, ARRIVED), has(batch->flags, SOLID))), SETTLED);
  batch->flags = (batch->flags & ~(uint32_t)(INTENTS | WAS(INTENTS) | ROUTED | WAS_ROUTED)) |
                 (batch->flags & INTENTS) << 8 | (batch->flags & ROUTED) << 1;
}

/* Makes this tick's intents the last tick's. */
INLINE void age(Batch *batch, float dt) {
  if (any_has(batch->flags, INTENTS | WAS(INTENTS) | PACK_FLAGS | ROUTED | WAS_ROUTED))
    remember_intents(batch);
  batch->force = zero_vec();
  if (dt > 0) batch->last_dt = splat(dt);
  batch->age += dt;
  batch->age -= keep(invert(below(batch->age, splat(AGE_PERIOD))), splat(AGE_PERIOD));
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

/* Its force was worked out for a far shorter tick, so in a long one it goes no farther than where it aimed.
 */
SELDOM void stop_at_aims(Batch *batch, float dt) {
  EACH_LANE (lane, batch) {
    uint32_t flags = LANE(batch->flags, lane);
    if (!(flags & (AIMING | ARRIVING)) || flags & KNOCKED || dt <= LANE(batch->last_dt, lane) * LONG_TICK ||
        LANE(batch->last_dt, lane) == 0)
      continue;
    steer_vec aim =
        flags & ROUTED ? journey_at(batch->world, slot_in(batch, lane))->aim : steering_in(batch, lane)->aim;
    wide_vec offset = offset_to(batch, splat_vec(aim));
    /* In a crowd, no farther than its contacts were looked for. */
    wide most = flags & IN_CROWD ? lesser(length(offset), batch->radius) : length(offset);
    wide_vec held = scaled(unit(offset), lesser(length(batch->velocity), most / dt));
    set_lane(&batch->velocity, lane, lane_vec(held, lane));
  }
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
  confine(batch, from, invert(has(batch->flags, PINNED)));
  if (has_obstacles(batch->world) || batch->world->def.edges == STEER_SOLID)
    turn_along_walls(batch, meant, heading, step->dt);
  age(batch, step->dt);
  divert_spare_lanes(batch, &nowhere);
  store_quads(batch->rows, offsetof(Mover, position),
              (wide_quad){batch->position.x, batch->position.y, batch->velocity.x, batch->velocity.y});
  store_forces(batch);
  store_flags(batch);
  if (step->track)
    EACH_LANE (lane, batch) st_index_moved(step->world, slot_in(batch, lane), lane_vec(from, lane));
}

static void integrate_part(void *context, Part part) {
  const Step step = *(const Step *)context;
  for (uint32_t i = part.begin; i < part.end;) {
    Batch batches[INTERLEAVED];
    wide_vec velocities[INTERLEAVED];
    Pace paces[INTERLEAVED];
    int count = batches_of(part.end - i);
    for (int b = 0; b < count; b++, i += LANES) {
      load_batch_on_ground(&batches[b], step.world, step.slots + i, part.end - i);
      if (LANES > 1 && has_tiles(step.world)) send_for_tiles(&batches[b]);
      if (step.world->def.threads > 1)
        claim_batch(step.world, step.slots, i + 2 * INTERLEAVED * LANES, part.end);
      if (any_has(batches[b].flags, KNOCKED)) wear_off_pushes(&batches[b], step.dt);
      velocities[b] = accelerated(&batches[b], &step);
    }
    for (int b = 0; b < count; b++) paces[b] = take_velocity(&batches[b], velocities[b]);
    for (int b = 0; b < count; b++) advance(&batches[b], paces[b], &step);
  }
}

#endif
