/* Notes on the one mover whose forces are shown. */
#ifndef STEER_WATCH_H
#define STEER_WATCH_H

#include "base/memory.h"

enum { MAX_NOTES = 256 };

typedef struct Watch {
  steer_mover mover;
  Buffer notes;
  uint32_t count;
  bool closed;     /* the notes are of a tick that is over */
  steer_vec force; /* the net force of that tick */
  uint64_t muted;  /* a bit for each behavior */
} Watch;

uint64_t st_muted_for(const steer_world *world, uint32_t slot);
/* The watched mover is being steered. */
void st_watch_open(steer_world *world);
/* The watched mover is about to be updated. */
void st_watch_close(steer_world *world);
void st_watch_note(steer_world *world, steer_note note);

#endif
