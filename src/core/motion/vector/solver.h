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

/* NOLINTBEGIN(bugprone-macro-parentheses): `block` is a name to declare */
#define EACH_BLOCK(block, contacts, part)                                                                    \
  for (SolverBlock *block = blocks_of(contacts) + part.begin; block < blocks_of(contacts) + part.end; block++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The movers from its first on. */
INLINE Slots movers_of(const Contacts *contacts, const SolverBlock *block) {
  uint32_t first = (uint32_t)(block - blocks_of(contacts)) * LANES;
  return (Slots){contacts->touching.slots + first, contacts->touching.count - first};
}

INLINE wide others_step(const Contacts *contacts, const Constraint *constraint) {
  void *rows[LANES];
  for (int lane = 0; lane < LANES; lane++) rows[lane] = contacts->steps + constraint->others[lane];
  wide_quad quad = load_quads(rows, 0);
  return dot((wide_vec){quad.a, quad.b}, constraint->normal);
}

INLINE void publish(const Contacts *contacts, const SolverBlock *block) {
  void *rows[LANES];
  for (int lane = 0; lane < LANES; lane++)
    rows[lane] = contacts->steps + (block - blocks_of(contacts)) * LANES + lane;
  store_quads(rows, 0, (wide_quad){block->step.x, block->step.y, splat(0), splat(0)});
}

/* The steps are first the last tick's velocities. Those who wait go by these, which spares a jam most
 * iterations. */
static void warm_start_part(void *context, Part part) {
  const Contacts *contacts = context;
  EACH_BLOCK (block, contacts, part) {
    wide_quad quad = LOAD_BY_SLOT(block->slot, mover_at(contacts->world, 0), Mover, position);
    wide_vec step = offset_between(contacts->world, block->start, (wide_vec){quad.a, quad.b});
    block->planned = block->applied = step;
    for (const Constraint *c = block->constraints; c < block->constraints + block->count; c++) {
      if (!any(c->waits)) continue;
      wide most = at_least(c->slack + at_least(others_step(contacts, c), 0) * (contacts->dt * CLOSES_UP), 0);
      step = pick_vec(c->waits, plus_scaled(step, c->normal, at_most(most - dot(step, c->normal), 0)), step);
    }
    block->step = step, block->push = zero_vec(), block->due = ~0U;
    block->pace = greater(block->pace * contacts->dt * 1.05f, length(block->planned));
    block->walls[0] = block->walls[1] = (Plane){zero_vec(), splat(0)};
  }
}

/* `firm` says that equals no longer push, and is a constant. */
INLINE void iterate(const Contacts *contacts, SolverBlock *block, bool firm) {
  const mask all_firm = mask_of(contacts->iteration >= PUSHES ? ~0U : 0);
  /* At first one who is stalled loses only what goes too far, or a graze could hold it for ever. */
  const mask slides = block->slides & mask_of(contacts->iteration == PUSHES_AMONG_EQUALS ? ~0U : 0);
  wide_vec sum = zero_vec(), step = block->step;
  wide shares = splat(0), kept = splat(1);
  mask restless = positive(shares);
  for (const Constraint *c = block->constraints; c < block->constraints + block->count; c++) {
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
  wide_vec push =
      scaled(plus_scaled(sum, sideways(sum), splat(SKEW)), 1.0f / at_least(shares * RELAXATION, 1));
  push = pick_vec(positive(dot(block->push, push)), plus_scaled(push, block->push, splat(MOMENTUM)), push);
  wide_vec to = pick_vec(below(kept, splat(1)), scaled(step, at_least(kept, 0)),
                         truncated(plus(step, push), block->pace));
  for (const Plane *wall = block->walls; wall < block->walls + 2; wall++)
    to = plus_scaled(to, wall->normal, at_most(wall->most - dot(to, wall->normal), 0));
  restless &= mask_of(block->due);
  block->step = pick_vec(restless, to, step), block->push = keep_vec(restless, minus(to, step));
  block->pushed = lanes_of(restless), block->squeezed |= block->pushed, block->due = 0;
}

static void iterate_part(void *context, Part part) {
  const Contacts *contacts = context;
  EACH_BLOCK (block, contacts, part) {
    if (!block->due) continue;
    if (contacts->iteration < PUSHES_AMONG_EQUALS)
      iterate(contacts, block, false);
    else
      iterate(contacts, block, true);
  }
}

INLINE Plane pick_plane(mask lanes, Plane a, Plane b) {
  return (Plane){pick_vec(lanes, a.normal, b.normal), pick(lanes, a.most, b.most)};
}

/* Moves them by their steps, as far as the walls let them. Iterations then know those walls as planes. */
static void apply_part(void *context, Part part) {
  const Contacts *contacts = context;
  EACH_BLOCK (block, contacts, part) {
    mask moves = has_direction(minus(block->step, block->applied));
    if (!any(moves)) continue;
    Batch batch;
    Slots movers = movers_of(contacts, block);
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
    block->pushed |= lanes_of(walled);
    EACH_LANE (lane, &batch)
      if (in_lane(moves, lane)) ((Mover *)batch.rows[lane])->position = lane_vec(batch.position, lane);
  }
}

/* Publishes the steps that changed, and wakes those beside them; or all, if that is quicker. False if none
 * did. */
static bool exchange(const Contacts *contacts) {
  const Part all = {0, contacts->block_count, 0};
  uint32_t pushed = 0, many = contacts->touching.count / WAKES_ALL + 1;
  EACH_BLOCK (block, contacts, all) {
    uint32_t count = movers_of(contacts, block).count;
    unsigned lanes = block->pushed & (count < LANES ? (1U << count) - 1 : ~0U);
    block->pushed = 0, block->due |= lanes;
    if (lanes) publish(contacts, block);
    for (; lanes && pushed < many; lanes &= lanes - 1, pushed++)
      for (const Constraint *c = block->constraints; c < block->constraints + block->count; c++) {
        uint32_t place = c->others[lowest_bit(lanes)];
        if (place < contacts->touching.count) blocks_of(contacts)[place / LANES].due |= 1U << place % LANES;
      }
  }
  if (pushed == many)
    EACH_BLOCK (block, contacts, all) block->due = ~0U;
  return pushed > 0;
}

/* A mover loses the velocity that it could not use. One that is under way is also carried along, but never
 * faster than those round it go, so nothing is flung. */
static void finish_part(void *context, Part part) {
  const Contacts *contacts = context;
  EACH_BLOCK (block, contacts, part) {
    Batch batch;
    Mover nowhere;
    Slots movers = movers_of(contacts, block);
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

static void solve(Contacts *contacts) {
  const Part all = {0, contacts->block_count, 0};
  contacts->steps[(size_t)contacts->block_count * LANES] = (Stride){0};
  EACH_BLOCK (block, contacts, all) publish(contacts, block);
  for_blocks(contacts, warm_start_part);
  EACH_BLOCK (block, contacts, all) publish(contacts, block);
  for (bool busy = true; busy && contacts->iteration < MOST_ITERATIONS;) {
    for_blocks(contacts, iterate_part);
    busy = exchange(contacts);
    if (++contacts->iteration % WALLS_EVERY != 2 && busy && contacts->iteration < MOST_ITERATIONS) continue;
    for_blocks(contacts, apply_part);
    busy |= exchange(contacts);
  }
  for_blocks(contacts, finish_part);
}

#endif
