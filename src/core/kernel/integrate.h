/* One tick of motion: force to velocity, velocity to heading and position. */
#ifndef STEER_INTEGRATE_H
#define STEER_INTEGRATE_H

#include "batch.h"

#define REST 1e-5f     /* of max_speed: a mover that slows below this stops */
#define CREEPING 1e-3f /* of max_speed: below this the heading holds */

INLINE wide_vec accelerated(const Batch *batch, float dt) {
  wide_vec velocity =
      plus_scaled(batch->velocity, truncated(batch->force, batch->max_force), dt / batch->mass);
  velocity = truncated(velocity, batch->max_speed);
  wide speed2 = dot(velocity, velocity), rest = batch->max_speed * REST;
  mask stops = both(below(speed2, rest * rest), below(speed2, dot(batch->velocity, batch->velocity)));
  return keep_vec(invert(either(stops, has(batch->flags, PINNED))), velocity);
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

INLINE void turn(Batch *batch, wide_vec *velocity, float dt) {
  wide speed = length(*velocity);
  wide_vec wanted = pick_vec(above(speed, at_least(batch->max_speed * CREEPING, TINY)),
                             scaled(*velocity, ratio(splat(1), speed)), batch->heading);
  if (any(has(batch->flags, FACING | TURN_LIMITED))) {
    wide_quad mind = load_minds(batch, offsetof(Mind, face));
    wanted = pick_vec(has(batch->flags, FACING), (wide_vec){mind.a, mind.b}, wanted);
    wanted =
        pick_vec(has(batch->flags, TURN_LIMITED), turned_toward(batch->heading, wanted, mind.c * dt), wanted);
  }
  batch->heading = wanted;
  mask wheeled = has(batch->flags, WHEELED);
  if (any(wheeled))
    *velocity = pick_vec(wheeled, scaled(wanted, at_least(dot(*velocity, wanted), 0)), *velocity);
}

INLINE void meet_edge(wide *position, wide *velocity, wide radius, float size, mask free) {
  wide least = at_most(radius, size / 2), most = size - least;
  mask low = both(free, below(*position, least)), high = both(free, above(*position, most));
  *position = pick(low, least, pick(high, most, *position));
  *velocity = pick(low, at_least(*velocity, 0), pick(high, at_most(*velocity, 0), *velocity));
}

INLINE void meet_edges(Batch *batch) {
  const steer_world_def *def = &batch->world->def;
  wide_vec *position = &batch->position;
  if (def->edges == STEER_SOLID) {
    mask free = invert(has(batch->flags, PINNED));
    meet_edge(&position->x, &batch->velocity.x, batch->radius, def->size.x, free);
    meet_edge(&position->y, &batch->velocity.y, batch->radius, def->size.y, free);
  } else if (def->edges == STEER_WRAP) {
    mask inside = both(below(position->x, splat(def->size.x)), below(position->y, splat(def->size.y)));
    mask outside = either(invert(inside), below(lesser(position->x, position->y), splat(0)));
    if (any(outside))
      for (int lane = 0; lane < LANES; lane++)
        set_lane(position, lane, st_placed(batch->world, lane_vec(*position, lane)));
  } else {
    *position = clamp_vec(*position, STEER_MAX_VALUE);
  }
}

/* Makes this tick's intents the last tick's. */
INLINE void age(Batch *batch, float dt) {
  mask aiming = has(batch->flags, AIMING);
  if (any(aiming))
    EACH_LANE (lane, batch)
      if (in_lane(aiming, lane)) mind_in(batch, lane)->goal = mind_in(batch, lane)->aim;
  batch->flags &= ~flag_if(invert(has(batch->flags, ARRIVING)), ARRIVED | SETTLED);
  batch->flags = (batch->flags & ~(INTENTS | WAS(INTENTS))) | (batch->flags & INTENTS) << 8;
  batch->force = zero_vec();
  if (dt > 0) batch->last_dt = splat(dt);
  batch->age += dt;
  batch->age -= keep(invert(below(batch->age, splat(AGE_PERIOD))), splat(AGE_PERIOD));
}

static void integrate_part(void *context, Part part) {
  const Step *step = context;
  for (uint32_t i = part.begin; i < part.end; i += LANES) {
    Batch batch;
    Mover nowhere;
    load_batch(&batch, step->world, step->slots + i, part.end - i);
    wide_vec from = batch.position, velocity = accelerated(&batch, step->dt);
    turn(&batch, &velocity, step->dt);
    batch.velocity = velocity;
    batch.position = plus_scaled(from, velocity, splat(step->dt));
    meet_edges(&batch);
    age(&batch, step->dt);
    divert_spare_lanes(&batch, &nowhere);
    store_quads(batch.rows, offsetof(Mover, position),
                (wide_quad){batch.position.x, batch.position.y, batch.velocity.x, batch.velocity.y});
    store_batch(&batch);
    if (step->track)
      EACH_LANE (lane, &batch) st_index_moved(step->world, slot_in(&batch, lane), lane_vec(from, lane));
  }
}

#endif
