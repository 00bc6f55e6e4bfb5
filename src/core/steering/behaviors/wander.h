#pragma once

#include "steering/vector/behavior.h"

/* Smooth noise from -1 to 1, with a new random value at each whole `time`. */
INLINE wide drift(wide_bits stream, wide time) {
  wide knot = rounded(time - 0.5f), t = time - knot;
  wide_bits index = stream + bits_of(knot + 12582912.0f);
  wide from = fraction_of(scrambled(index)), to = fraction_of(scrambled(index + 1U));
  return (from + (to - from) * (t * t * (3.0f - 2.0f * t))) * 2.0f - 1.0f;
}

INLINE wide_vec force_to_wander(const Batch *batch, const Call *call, Option given_radius,
                                Option given_distance, Option rate) {
  /* The default circle turns a mover at up to about two radians a second, however quick it is. */
  wide share = at_most(lag_of(batch) * 2.5f, 0.7f);
  wide distance =
      or_else(given_distance, given_radius.is_given ? given_radius.value / share : batch->max_speed * 0.5f);
  wide radius = or_else(given_radius, distance * share);
  wide_bits stream = stream_of(batch);
  wide time = batch->age * at_most(or_else(rate, splat(1.5f)), 500) + fraction_of(stream);
  wide_vec center = scaled(batch->heading, lesser(distance, splat(ENDLESS)));
  wide_vec point =
      plus_scaled(center, turned(batch->heading, direction_of_turns(drift(stream, time) * 0.5f)), radius);
  note_circle(batch, call, "range", plus(batch->position, center), radius);
  note_point(batch, call, "whim", plus(batch->position, point));
  return force_along(batch, point);
}

INLINE wide_vec wander_force(Batch *batch, const Call *call) {
  const steer_term *term = call->term;
  return force_to_wander(batch, call, option_of(term->radius), option_of(term->distance),
                         option_of(term->rate));
}
