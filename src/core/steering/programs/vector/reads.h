/* The ops that read movers. */
#ifndef STEER_READS_H
#define STEER_READS_H

#include "rows.h"

/* Where a batch holds a field of its own movers as a Mover call would give it, or NULL. */
INLINE const void *field_in(const Batch *batch, steer_op field) {
  switch (field) {
  case STEER_OP_POSITION: return &batch->position;
  case STEER_OP_VELOCITY: return &batch->velocity;
  case STEER_OP_FORCE: return &batch->force;
  case STEER_OP_MAX_SPEED: return has_tiles(batch->world) ? NULL : &batch->max_speed;
  case STEER_OP_MAX_FORCE: return &batch->max_force;
  case STEER_OP_MASS: return &batch->mass;
  case STEER_OP_RADIUS: return &batch->radius;
  default: return NULL;
  }
}

INLINE wide_bits movers_at(const Frame *frame, const ProgramStep *step, int row) {
  return step->operands[0] ? bits_of(*operand_at(frame, step, 0, row)) : batch_of(frame, row)->slot + 1U;
}

/* `mover` is a slot + 1. */
INLINE float float_of(Floats floats, uint32_t mover, size_t part) {
  float value;
  memcpy(&value, (const char *)floats.first + (mover - 1) * floats.stride + part * sizeof value,
         sizeof value);
  return value;
}

/* One row of a field; `y` is NULL for a number. */
INLINE void read_row(const Frame *frame, const ProgramStep *step, steer_op field, Floats floats, int row,
                     wide *x, wide *y) {
  const Batch *own = step->operands[0] ? NULL : batch_of(frame, row);
  uint32_t movers[LANES], flags[LANES];
  wide_bits mover = movers_at(frame, step, row);
  wide unused;
  memcpy(movers, &mover, sizeof movers);
  if (own && y && field == STEER_OP_HEADING) {
    *x = own->heading.x, *y = own->heading.y;
  } else if (own && (field == STEER_OP_MAX_SPEED || field == STEER_OP_REACTION_TIME)) {
    wide_quad quad = load_quads(own->rows, offsetof(Mover, max_speed));
    *x = field == STEER_OP_MAX_SPEED ? quad.a : quad.d;
  } else if (floats.first) {
    for (int lane = 0; lane < LANES; lane++)
      ((float *)x)[lane] = movers[lane] ? float_of(floats, movers[lane], 0) : 0;
    for (int lane = 0; y && lane < LANES; lane++)
      ((float *)y)[lane] = movers[lane] ? float_of(floats, movers[lane], 1) : 0;
  } else {
    if (own) memcpy(flags, &own->flags, sizeof flags);
    st_read_field(frame->workspace->programs, step, field,
                  (Reading){movers, own ? flags : NULL, LANES, (float *)x, (float *)(y ? y : &unused)});
  }
}

/* Where all lanes have the same neighbors, each is read once. */
INLINE void read_shared(const Frame *frame, const ProgramStep *step, steer_op field, Floats floats, wide *out,
                        bool is_vec, int stride) {
  const wide_bits *others = frame->view->neighbors->mover;
  const int count = frame->count;
  uint32_t movers[NEIGHBORS_AT_ONCE];
  float x[NEIGHBORS_AT_ONCE], y[NEIGHBORS_AT_ONCE];
  for (int row = 0; floats.first && row < count; row++, out += stride) {
    const uint32_t mover = LANE(others[row], 0);
    out[0] = splat(float_of(floats, mover, 0));
    if (is_vec) out[1] = splat(float_of(floats, mover, 1));
  }
  if (floats.first) return;
  for (int row = 0; row < count; row++) movers[row] = LANE(others[row], 0);
  st_read_field(frame->workspace->programs, step, field, (Reading){movers, NULL, count, x, y});
  for (int row = 0; row < count; row++, out += stride) {
    uint32_t bits; /* which may be a mover's, and must not pass through arithmetic */
    memcpy(&bits, &x[row], sizeof bits);
    out[0] = from_bits(splat_bits(bits));
    if (is_vec) out[1] = splat(y[row]);
  }
}

/* Into rows of `stride`. */
SELDOM void read_rows(const Frame *frame, const ProgramStep *step, steer_op field, wide *out, int stride) {
  const Programs *programs = frame->workspace->programs;
  const Floats floats = st_floats_of(programs, step, field);
  const bool is_vec = st_ops[field].result == A_VECTOR;
  if (frame->view && frame->view->neighbors->shared &&
      programs->steps[step->operands[0]].op == STEER_OP_OTHER)
    read_shared(frame, step, field, floats, out, is_vec, stride);
  else
    for (int row = 0; row < frame->count; row++, out += stride)
      read_row(frame, step, field, floats, row, out, is_vec ? out + 1 : NULL);
}

SELDOM wide sight_of(const Frame *frame, const ProgramStep *step, int row) {
  wide_vec eye, heading;
  read_row(frame, step, STEER_OP_POSITION, st_floats_of(frame->workspace->programs, step, STEER_OP_POSITION),
           row, &eye.x, &eye.y);
  read_row(frame, step, STEER_OP_HEADING, (Floats){0}, row, &heading.x, &heading.y);
  const wide_vec point = vec_in(operand_at(frame, step, 1, row)), within = clamp_vec(point, STEER_MAX_VALUE);
  const wide range = length_at(frame, step, 2, row), fov = length_at(frame, step, 3, row);
  mask asks = both(is_finite(point), has(movers_at(frame, step, row), ~0U));
  if (frame->view) asks = both(asks, sees(frame->view, row));
  wide seen = splat(0);
  for (int lane = 0; lane < LANES; lane++)
    if (in_lane(asks, lane) &&
        st_sees((Walls){frame->workspace->programs->world, step->subject}, lane_vec(eye, lane),
                lane_vec(heading, lane), lane_vec(within, lane), LANE(range, lane), LANE(fov, lane)))
      LANE(seen, lane) = 1;
  return seen;
}

static void read_field(const Frame *frame, const ProgramStep *step, Value value) {
  const void *at_hand = step->operands[0] ? NULL : field_in(frame->batches, step->op);
  if (at_hand) {
    borrow_rows(frame, value, at_hand, sizeof(Batch));
  } else if (step->op == STEER_OP_SEES) {
    wide *out = claim_rows(frame, step, value);
    for (int row = 0; row < frame->count; row++) out[row] = sight_of(frame, step, row);
  } else if (step->op == STEER_OP_TARGET_OF) {
    wide *out = claim_rows(frame, step, value);
    read_rows(frame, step, STEER_OP_POSITION, out, WIDEST);
    read_rows(frame, step, STEER_OP_VELOCITY, out + 2, WIDEST);
    for (int row = 0; row < frame->count; row++)
      out[WIDEST * row + 4] = from_bits(movers_at(frame, step, row));
  } else {
    read_rows(frame, step, step->op, claim_rows(frame, step, value), step->width);
  }
}

INLINE void read_neighbors(const Frame *frame, const ProgramStep *step, Value value) {
  const Neighbors *neighbors = frame->view->neighbors;
  if (step->width > 1)
    borrow_rows(frame, value, step->op == STEER_OP_VELOCITY ? neighbors->velocity : neighbors->offset,
                sizeof(wide_vec));
  else
    borrow_rows(frame, value,
                step->op == STEER_OP_OTHER ? (const void *)neighbors->mover : neighbors->distance2,
                sizeof(wide));
}

static wide nearest_of(const Frame *frame, const ProgramStep *step, int row) {
  const Batch *batch = batch_of(frame, row);
  wide_bits found = splat_bits(0);
  wide least = splat(INFINITY); /* squared */
  if (step->lists_candidates) {
    for (const uint32_t *slot = step->column; slot < step->column + step->candidates; slot++) {
      wide_vec offset = offset_to(batch, splat_vec(mover_at(batch->world, *slot)->position));
      mask nearer = both(below(dot(offset, offset), least), differ(batch->slot, splat_bits(*slot)));
      found = pick_bits(nearer, splat_bits(*slot + 1), found),
      least = pick(nearer, dot(offset, offset), least);
    }
  } else {
    wide_vec position = batch->position;
    for (int lane = 0; lane < LANES; lane++) {
      uint32_t mover = LANE(found, lane) = step->column[slot_in(batch, lane)];
      if (mover && step->operands[0]) set_lane(&position, lane, mover_at(batch->world, mover - 1)->position);
    }
    least = dot(offset_to(batch, position), offset_to(batch, position));
  }
  if (!step->operands[0]) return from_bits(found);
  wide radius = at_least(*operand_at(frame, step, 0, row), 0);
  return keep(invert(above(least, radius * radius)), from_bits(found));
}

#endif
