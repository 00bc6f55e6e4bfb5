/* What an update shares with its vector code. */
#ifndef STEER_MOTION_H
#define STEER_MOTION_H

#include "contacts.h"

typedef struct Step {
  steer_world *world;
  const uint32_t *slots;
  float dt;
  bool track; /* tell the index of each move */
} Step;

typedef struct MotionKernel {
  PartFn *integrate;                /* takes a Step */
  PartFn *survey;                   /* takes a Survey */
  PartFn *list_touches, *negotiate; /* take a Contacts; the second goes by its blocks */
  void (*solve)(Contacts *contacts);
  uint32_t lanes;
  size_t block_size, constraint_size;
} MotionKernel;

/* For the behaviors this ends the mover's tick, as an update would. */
void st_end_tick_of_one(steer_world *world, uint32_t slot, float dt);

#endif
