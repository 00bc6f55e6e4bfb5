#pragma once

#include "steering/vector/legs.h"

INLINE wide_vec escape_force(Batch *batch, const Call *call) {
  WideLeg leg = take_legs(batch, call);
  mask goes = has(leg.marks, LEG_ROUTES);
  if (any(goes)) note_point(batch, call, "refuge", leg.end);
  return keep_vec(goes, force_along_legs(batch, call, &leg));
}
