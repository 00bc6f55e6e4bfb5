/* A run of neighbors as each lane sees them: what a behavior's gather function reads. */
#ifndef STEER_TILE_H
#define STEER_TILE_H

#include "batch.h"

enum { TILE = 32 };

typedef struct Tile {
  wide_vec offset[TILE];   /* from the mover to the neighbor */
  wide distance2[TILE];    /* FAR where a lane has no neighbor */
  wide_vec velocity[TILE]; /* with NEEDS_VELOCITIES */
  wide radius[TILE];       /* with NEEDS_BODIES */
  wide_vec heading[TILE];  /* likewise */
  wide_bits tag[TILE];     /* likewise */
  int count;
} Tile;

typedef void TileFn(void *context, const Tile *tile);

typedef struct Search {
  wide range;
  const Batch *batch;
  const Grid *grid;
  Source source;
  unsigned needs;
  TileFn *take;
  void *context;
} Search;

/* One term's view of a tile. Neighbor k counts where distance2[k] < range2. */
typedef struct View {
  const steer_term *term;
  const Tile *tile;
  const wide *distance2; /* FAR also outside the field of view */
  wide range2;
} View;

INLINE mask sees(const View *view, int k) { return below(view->distance2[k], view->range2); }

#endif
