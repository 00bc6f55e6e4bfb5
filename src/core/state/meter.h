/* Where a tick's time goes. */
#ifndef STEER_METER_H
#define STEER_METER_H

#include "steer.h"

typedef enum Phase { IN_SCRIPT, IN_STEERING, IN_ROUTES, IN_CONTACTS, PHASES } Phase;

typedef struct Meter {
  Phase phase;
  double since, spent[PHASES];
  bool bracketed;   /* the host says where this tick ends */
  uint32_t updated; /* or else it ends when so many have been updated as there are */
  steer_times last;
  uint32_t ticks;
  double slowest[2]; /* in this stretch of ticks, and in the one before */
} Meter;

/* Time counts for this phase from now on. */
void st_enter_phase(Meter *meter, Phase phase);
void st_close_tick(Meter *meter);

static inline void st_count_updates(Meter *meter, uint32_t movers, uint32_t of) {
  if (!meter->bracketed && (meter->updated += movers) >= of) st_close_tick(meter);
}

#endif
