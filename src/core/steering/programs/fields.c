/* What programs read of movers. A mover sees its own effects, and others as they were before this steering.
 */
#include "obstacles/ground.h"
#include "programs.h"
#include "state/variables.h"

INLINE const Backup *backup_of(const Programs *programs, uint32_t slot) {
  return programs->backups && is_steered(programs, slot) ? &programs->backups[slot] : NULL;
}

/* For the parts that steering writes. */
INLINE const Mover *record_of(const Programs *programs, uint32_t slot) {
  const Backup *backup = backup_of(programs, slot);
  return backup ? &backup->marks.mover : mover_at(programs->world, slot);
}

/* All ways are found before the mix is evaluated, but a mover is to see its own only once it has taken it. */
static steer_vec progress_of(const Programs *programs, steer_op field, uint32_t slot,
                             const uint32_t *own_flags) {
  const Backup *backup = programs->travels ? backup_of(programs, slot) : NULL;
  Mover mover = *record_of(programs, slot);
  bool has_taken_way = own_flags && *own_flags & ~mover.flags & ROUTED;
  if (own_flags) mover.flags = *own_flags;
  const Route *route = !is_routed(&mover)         ? NULL
                       : backup && !has_taken_way ? &backup->route
                                                  : route_at(programs->world, slot);
  steer_progress progress = st_progress(programs->world, slot, &mover, route);
  if (field == STEER_OP_WAYPOINT) return progress.waypoint;
  return (steer_vec){field == STEER_OP_REMAINING   ? progress.remaining
                     : field == STEER_OP_HAS_WAY   ? (float)progress.has_way
                     : field == STEER_OP_REACHABLE ? (float)progress.reachable
                                                   : (float)has_arrived(&mover, route),
                     0};
}

static steer_vec own_target_of(const Programs *programs, steer_op field, uint32_t slot) {
  const SteeringState *steering = steering_at(programs->world, slot);
  uint32_t mover = steering->target_index ? target_slot(programs->world, steering) + 1 : 0;
  if (field == STEER_OP_TARGET_MOVER) return (steer_vec){from_bits(mover), 0};
  steer_vec point;
  const bool has_target = own_target(programs->world, slot, &point);
  return field == STEER_OP_TARGET_POINT ? point : (steer_vec){(float)has_target, 0};
}

/* Each case is a loop, so that a field is decoded once for all its lanes. */
#define VECTORS(expression)                                                                                  \
  for (int i = 0; i < reading.count; i++) {                                                                  \
    const uint32_t slot = reading.movers[i] - 1;                                                             \
    const steer_vec value = slot == NO_SLOT ? zero_vec() : (expression);                                     \
    reading.x[i] = value.x, reading.y[i] = value.y;                                                          \
  }                                                                                                          \
  break
#define NUMBERS(expression) VECTORS(((steer_vec){(float)(expression), 0}))
#define FLAGS(flag) NUMBERS((record_of(programs, slot)->flags & (flag)) != 0)

void st_read_field(const Programs *programs, const ProgramStep *step, steer_op field, Reading reading) {
  const steer_world *world = programs->world;
  const bool is_own = reading.own_flags != NULL;
  switch (field) {
  case STEER_OP_FORCE: VECTORS(record_of(programs, slot)->force);
  case STEER_OP_HEADING: VECTORS(record_of(programs, slot)->heading);
  case STEER_OP_RADIUS: NUMBERS(record_of(programs, slot)->radius);
  case STEER_OP_MAX_TURN_RATE:
    NUMBERS(record_of(programs, slot)->flags & TURN_LIMITED ? steering_at(world, slot)->max_turn_rate
                                                            : INFINITY);
  case STEER_OP_PRIORITY: NUMBERS(traits_of(world, slot).priority);
  case STEER_OP_INDEX: NUMBERS((int32_t)slot + 1); /* signed, or GCC converts it with a fused add */
  case STEER_OP_GENERATION: NUMBERS(pool_slots(&world->pools[STEER_MOVER])[slot].generation);
  case STEER_OP_GROUP: NUMBERS(steering_at(world, slot)->group);
  case STEER_OP_WHEELED: FLAGS(WHEELED);
  case STEER_OP_SOLID: FLAGS(SOLID);
  case STEER_OP_PINNED: FLAGS(PINNED);
  case STEER_OP_PUSHABLE: NUMBERS(!(record_of(programs, slot)->flags & UNPUSHABLE));
  case STEER_OP_HAS_TARGET:
  case STEER_OP_TARGET_POINT:
  case STEER_OP_TARGET_MOVER: VECTORS(own_target_of(programs, field, slot));
  case STEER_OP_ARRIVED:
  case STEER_OP_HAS_WAY:
  case STEER_OP_REACHABLE:
  case STEER_OP_WAYPOINT:
  case STEER_OP_REMAINING: VECTORS(progress_of(programs, field, slot, is_own ? reading.own_flags + i : NULL));
  case STEER_OP_IS:
    NUMBERS(
        ((is_own && programs->writes_traits ? programs->pending_traits[slot] : traits_of(world, slot)).tags &
         step->subject) != 0);
  default: /* STEER_OP_ON */ NUMBERS((st_tags_underfoot(world, slot) & step->subject) != 0);
  }
}

Floats st_floats_of(const Programs *programs, const ProgramStep *step, steer_op field) {
  const Mover *movers = mover_at(programs->world, 0);
  switch (field) {
  case STEER_OP_POSITION: return (Floats){&movers->position.x, sizeof *movers};
  case STEER_OP_VELOCITY: return (Floats){&movers->velocity.x, sizeof *movers};
  case STEER_OP_MAX_SPEED: return (Floats){&movers->max_speed, sizeof *movers};
  case STEER_OP_MAX_FORCE: return (Floats){&movers->max_force, sizeof *movers};
  case STEER_OP_MASS: return (Floats){&movers->mass, sizeof *movers};
  case STEER_OP_REACTION_TIME: return (Floats){&movers->reaction_time, sizeof *movers};
  case STEER_OP_VARIABLE:
  case STEER_OP_VEC_VARIABLE: {
    bool is_pending = !step->operands[0] && programs->written >> step->subject & 1U;
    const steer_vec *values = is_pending ? programs->pending[step->subject]
                                         : values_of(variable_at(programs->world, step->subject));
    return (Floats){&values->x, sizeof *values};
  }
  default: return (Floats){0};
  }
}
