/* Which radii the movers have, in bands. Searches that count the other mover's radius go band by band,
 * so that one giant does not make everyone look far. */
#ifndef STEER_SIZES_H
#define STEER_SIZES_H

#include "steer.h"

enum { SIZE_BINS = 208, MAX_SIZE_BANDS = 32 };

/* Radii above `least`, up to and including `most`. */
typedef struct SizeBand {
  float least, most;
} SizeBand;

typedef struct Sizes {
  uint32_t bins[SIZE_BINS]; /* movers in each quarter octave */
  uint32_t solids;
  SizeBand bands[MAX_SIZE_BANDS]; /* largest first */
  int band_count;                 /* 0 when they are out of date */
} Sizes;

struct Mover;
void st_sizes_add(Sizes *sizes, const struct Mover *mover);
void st_sizes_drop(Sizes *sizes, const struct Mover *mover);
int st_size_bands(Sizes *sizes);

#endif
