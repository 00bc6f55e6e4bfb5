/* Keeps solid movers out of each other: position-based dynamics (Müller et al. 2007) by Jacobi iterations,
 * each of which reads only the last one's steps, so that lanes and threads cannot change the result.
 *
 * The first iterations push, by mass, which lets a crowd flow. The rest only shorten the steps of those who
 * go too far, which always ends, and keeps pressure from building up through more than a few rows. */
#ifndef STEER_SOLVER_H
#define STEER_SOLVER_H

#include "constraints.h"
#include "keep_off.h"
#include "obstacles/vector/confine.h"

enum {
  SOLVE_GRAIN = 1024,
  WAKES_ALL = 16,          /* if one in so many has moved, finding their neighbors costs more than it saves */
  PUSHES_AMONG_EQUALS = 8, /* iterations: with half as many, packs are off center */
  PUSHES = 24,             /* a shove must get through a row of idle ones */
  MOST_ITERATIONS = 64,    /* a shortened step has to be passed down a whole line */
  WALLS_EVERY = 16         /* iterations, from the second: they cost several times as much as one */
};
#define MOMENTUM 0.5f   /* of the last push, which takes a squeeze through a crowd in far fewer iterations */
#define RELAXATION 0.6f /* several pushes at once would overshoot in full, and be slow if averaged */
#define SKEW 0.003f     /* of a push, sideways, so that no perfect arch can stand */
#define CLOSES_UP 1.1f  /* times the speed of one whom it waits behind, so that a line can start */

/* NOLINTBEGIN(bugprone-macro-parentheses): `c` is a name to declare */
#define EACH_CONSTRAINT(c, contacts, status)                                                                 \
  for (const Constraint *c = constraints_of(contacts, status), *past = c + (status)->rows; c < past; c++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The movers from a block's first on. */
INLINE Slots movers_of(const Contacts *contacts, uint32_t index) {
  return (Slots){contacts->touching.slots + (size_t)index * LANES, contacts->touching.count - index * LANES};
}

INLINE wide others_step(const Contacts *contacts, const Constraint *constraint) {
  void *rows[LANES];
  for (int lane = 0; lane < LANES; lane++) rows[lane] = contacts->steps + constraint->others[lane];
  wide_quad quad = load_quads(rows, 0);
  return dot((wide_vec){quad.a, quad.b}, constraint->normal);
}

/* The steps are first the last tick's velocities. Those who wait go by these, which spares a jam most
 * iterations. */
static void warm_start_part(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i++) {
    SolverBlock *block = block_at(contacts, i);
    wide_quad quad = LOAD_BY_SLOT(block->slot, mover_at(contacts->world, 0), Mover, position);
    wide_vec step = offset_between(contacts->world, block->start, (wide_vec){quad.a, quad.b});
    block->planned = block->applied = step;
    EACH_CONSTRAINT (c, contacts, &contacts->statuses[i]) {
      if (!any(c->waits)) continue;
      wide most = at_least(c->slack + at_least(others_step(contacts, c), 0) * (contacts->dt * CLOSES_UP), 0);
      step = pick_vec(c->waits, plus_scaled(step, c->normal, at_most(most - dot(step, c->normal), 0)), step);
    }
    block->step = step, block->push = zero_vec(), contacts->statuses[i].due = UINT16_MAX;
    block->pace = greater(block->pace * contacts->dt * 1.05f, length(block->planned));
    block->walls[0] = block->walls[1] = (Plane){zero_vec(), splat(0)};
    publish(contacts->next_steps, i, step);
  }
}

/* What a block's constraints ask of it in one iteration. */
typedef struct Correction {
  wide_vec push;
  wide shares, kept; /* the second is of its step */
  mask restless;
} Correction;

/* `firm` says that equals no longer push, and is a constant. */
INLINE Correction correction_for(const Contacts *contacts, uint32_t index, bool firm) {
  const SolverBlock *block = block_at(contacts, index);
  const mask all_firm = mask_of(contacts->iteration >= PUSHES ? ~0U : 0);
  /* At first one who is stalled loses only what goes too far, or a graze could hold it for ever. */
  const mask slides = block->slides & mask_of(contacts->iteration == PUSHES_AMONG_EQUALS ? ~0U : 0);
  wide_vec sum = zero_vec(), step = block->step;
  wide shares = splat(0), kept = splat(1);
  mask restless = positive(shares);
  EACH_CONSTRAINT (c, contacts, &contacts->statuses[index]) {
    wide own = dot(step, c->normal), others = -others_step(contacts, c), excess = own + others - c->slack,
         too_far = own + others - c->limit;
    mask is_firm = firm ? c->equals | all_firm : mask_of(0), pushes = unless(positive(excess), is_firm),
         stops = is_firm & positive(too_far) & positive(own);
    sum = add_vec_if(pushes, sum, scaled(c->normal, -excess * c->share));
    shares = add_if(pushes, shares, at_least(c->share, 0.5f));
    restless |= stops | (pushes & (above(excess, block->tolerance) | positive(too_far)));
    if (!firm) continue;
    wide fault = ratio(too_far + block->tolerance, own + at_least(others, 0));
    sum = add_vec_if(stops & slides, sum, scaled(c->normal, -own * at_most(fault, 1)));
    kept = pick(unless(stops, slides), lesser(kept, 1.0f - fault), kept);
  }
  return (Correction){plus_scaled(sum, sideways(sum), splat(SKEW)), shares, kept, restless};
}

INLINE wide_vec pushed_step(const SolverBlock *block, const Correction *correction) {
  wide_vec push = scaled(correction->push, 1.0f / at_least(correction->shares * RELAXATION, 1));
  push = pick_vec(positive(dot(block->push, push)), plus_scaled(push, block->push, splat(MOMENTUM)), push);
  return pick_vec(below(correction->kept, splat(1)), scaled(block->step, at_least(correction->kept, 0)),
                  truncated(plus(block->step, push), block->pace));
}

/* A block that is pushed is due again in the next iteration, so both lists of steps hear of it. */
INLINE void take_step(const Contacts *contacts, uint32_t index, wide_vec to, mask restless) {
  SolverBlock *block = block_at(contacts, index);
  BlockStatus *status = &contacts->statuses[index];
  for (const Plane *wall = block->walls; wall < block->walls + 2; wall++)
    to = plus_scaled(to, wall->normal, at_most(wall->most - dot(to, wall->normal), 0));
  restless &= mask_of(status->due);
  block->push = keep_vec(restless, minus(to, block->step)), block->step = pick_vec(restless, to, block->step);
  status->pushed = (uint16_t)lanes_of(restless), status->due = 0, block->squeezed |= status->pushed;
  publish(contacts->next_steps, index, block->step);
}

static void iterate_part(void *context, Part part) {
  const Contacts copy = *(const Contacts *)context, *contacts = &copy; /* which no store can change */
  for (uint32_t next = part.begin; next < part.end;) {
    uint32_t due[INTERLEAVED];
    Correction corrections[INTERLEAVED];
    wide_vec steps[INTERLEAVED];
    int count = 0;
    for (; next < part.end && count < INTERLEAVED; next++)
      due[count] = next, count += contacts->statuses[next].due != 0;
    for (int b = 0; b < count; b++)
      corrections[b] = contacts->iteration < PUSHES_AMONG_EQUALS ? correction_for(contacts, due[b], false)
                                                                 : correction_for(contacts, due[b], true);
    for (int b = 0; b < count; b++) steps[b] = pushed_step(block_at(contacts, due[b]), &corrections[b]);
    for (int b = 0; b < count; b++) take_step(contacts, due[b], steps[b], corrections[b].restless);
  }
}

INLINE Plane pick_plane(mask lanes, Plane a, Plane b) {
  return (Plane){pick_vec(lanes, a.normal, b.normal), pick(lanes, a.most, b.most)};
}

/* Moves them by their steps, as far as the walls let them. Iterations then know those walls as planes. */
static void apply_part(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i++) {
    SolverBlock *block = block_at(contacts, i);
    mask moves = has_direction(minus(block->step, block->applied));
    if (!any(moves)) continue;
    Batch batch;
    Slots movers = movers_of(contacts, i);
    load_batch(&batch, contacts->world, movers.slots, movers.count);
    wide_vec to = batch.position = plus(block->start, block->step);
    const unsigned routed = routed_over_costs(&batch, moves);
    if (routed) keep_off(&batch, routed, block->start);
    confine(&batch, block->start, moves);
    wide_vec refused = offset_between(batch.world, batch.position, to), normal = unit(refused);
    mask walled = moves & above(length(refused), block->tolerance * 0.1f);
    block->step = pick_vec(walled, minus(block->step, refused), block->step);
    block->applied = pick_vec(moves, block->step, block->applied);
    block->walls[1] = pick_plane(walled, block->walls[0], block->walls[1]);
    block->walls[0] =
        pick_plane(walled, (Plane){normal, at_least(dot(block->step, normal), 0)}, block->walls[0]);
    contacts->statuses[i].pushed = (uint16_t)lanes_of(walled);
    publish(contacts->steps, i, block->step), publish(contacts->next_steps, i, block->step);
    EACH_LANE (lane, &batch)
      if (in_lane(moves, lane)) ((Mover *)batch.rows[lane])->position = lane_vec(batch.position, lane);
  }
}

/* Wakes those whose steps changed and those beside them; or all, if that is quicker. False if none did. */
static bool wake(const Contacts *contacts) {
  BlockStatus *statuses = contacts->statuses, *end = statuses + contacts->block_count;
  uint32_t pushed = 0, many = contacts->touching.count / WAKES_ALL + 1;
  end[-1].pushed &= (uint16_t)((1U << movers_of(contacts, contacts->block_count - 1).count) - 1);
  for (const BlockStatus *status = statuses; status < end && pushed < many; status++)
    pushed += count_bits(status->pushed);
  for (BlockStatus *status = statuses; pushed && status < end; status++) {
    status->due |= pushed < many ? status->pushed : UINT16_MAX;
    EACH_BIT (lane, pushed < many ? status->pushed : 0)
      EACH_CONSTRAINT (c, contacts, status) {
        const uint32_t place = c->others[lane];
        if (place < contacts->touching.count) statuses[place / LANES].due |= (uint16_t)(1U << place % LANES);
      }
    status->pushed = 0;
  }
  return pushed > 0;
}

/* A mover loses the velocity that it could not use. One that is under way is also carried along, but never
 * faster than those round it go, so nothing is flung. */
static void finish_part(void *context, Part part) {
  const Contacts *contacts = context;
  for (uint32_t i = part.begin; i < part.end; i++) {
    SolverBlock *block = block_at(contacts, i);
    Batch batch;
    Mover nowhere;
    Slots movers = movers_of(contacts, i);
    load_batch(&batch, contacts->world, movers.slots, movers.count);
    wide_vec pushed = minus(block->step, block->planned), way = unit(pushed), velocity = batch.velocity;
    wide change = at_most(ratio(length(pushed), splat(contacts->dt)), STEER_MAX_VALUE),
         lost = lesser(change, at_least(-dot(velocity, way), 0)),
         fastest = lesser(root(greater(block->fastest2, dot(velocity, velocity))),
                          top_speed_of(batch.max_speed, velocity));
    assert(!any(invert(below(change, splat(FAR)))));
    velocity = pick_vec(positive(change),
                        truncated(plus_scaled(velocity, way, lost + (change - lost) * block->carry), fastest),
                        velocity);
    batch.flags &= ~IN_PLAY;
    divert_spare_lanes(&batch, &nowhere);
    store_quads(batch.rows, offsetof(Mover, position),
                (wide_quad){batch.position.x, batch.position.y, velocity.x, velocity.y});
    store_flags(&batch);
    EACH_LANE (lane, &batch) {
      if (block->squeezed >> lane & 1U) crowd_at(batch.world, slot_in(&batch, lane))->role |= SQUEEZED;
      if (contacts->track) st_index_moved(batch.world, slot_in(&batch, lane), lane_vec(block->start, lane));
    }
  }
}

static void for_blocks(Contacts *contacts, PartFn *work) {
  Jobs *jobs = &contacts->world->jobs;
  st_parallel(jobs, work, contacts, contacts->block_count,
              contacts->track ? 1 : st_parts(jobs, contacts->touching.count, SOLVE_GRAIN));
}

static void take_next_steps(Contacts *contacts, PartFn *work) {
  steer_vec *old = contacts->steps;
  for_blocks(contacts, work);
  contacts->steps = contacts->next_steps, contacts->next_steps = old;
}

static void solve(Contacts *contacts) {
  const size_t still = (size_t)contacts->block_count * LANES;
  memset(contacts->steps + still, 0, QUAD_SIZE), memset(contacts->next_steps + still, 0, QUAD_SIZE);
  take_next_steps(contacts, warm_start_part);
  for (bool busy = true; busy && contacts->iteration < MOST_ITERATIONS;) {
    take_next_steps(contacts, iterate_part);
    busy = wake(contacts);
    if (++contacts->iteration % WALLS_EVERY != 2 && busy && contacts->iteration < MOST_ITERATIONS) continue;
    for_blocks(contacts, apply_part);
    busy |= wake(contacts);
  }
  for_blocks(contacts, finish_part);
}

#endif
