/* Notes on the one mover whose forces are shown. */
#ifndef STEER_WATCH_H
#define STEER_WATCH_H

#include "base/memory.h"

enum { MAX_NOTES = 256, MAX_NAMES = 256 };

/* A program's, kept for as long as the world, since notes point to it. */
typedef struct KeptName {
  char text[STEER_MAX_NAME_LENGTH + 1];
  bool muted;
} KeptName;

typedef struct Watch {
  steer_mover mover;
  Buffer notes;
  uint32_t count;
  bool closed;     /* the notes are of a tick that is over */
  steer_vec force; /* the net force of that tick */
  uint64_t muted;  /* a bit for each behavior; that of STEER_PROGRAM is for the names that are marked */
  Array names;
} Watch;

uint64_t st_muted_for(const steer_world *world, uint32_t slot);
/* The watched mover is being steered. */
void st_watch_open(steer_world *world);
/* The watched mover is about to be updated. */
void st_watch_close(steer_world *world);
void st_watch_note(steer_world *world, steer_note note);
bool st_is_name_muted(const steer_world *world, const char *name);
/* A program's name, for a note. */
const char *st_watch_name(steer_world *world, const char *name);
/* Makes the notes from `first` on a program's own, and drops the forces among them, which are parts of its.
 */
void st_watch_adopt(steer_world *world, uint32_t first, const char *name);

#endif
