#include "base/clock.h"
#include "world.h"

enum { STRETCH = 120 /* ticks */ };

void st_enter_phase(Meter *meter, Phase phase) {
  double now = st_now();
  if (meter->phase != IN_SCRIPT || meter->bracketed) meter->spent[meter->phase] += now - meter->since;
  meter->phase = phase, meter->since = now;
}

void st_close_tick(Meter *meter) {
  const double *spent = meter->spent;
  double tick = spent[IN_SCRIPT] + spent[IN_STEERING] + spent[IN_ROUTES] + spent[IN_CONTACTS];
  if (meter->ticks++ % STRETCH == 0) meter->slowest[1] = meter->slowest[0], meter->slowest[0] = 0;
  meter->slowest[0] = most(meter->slowest[0], tick);
  meter->last = (steer_times){spent[IN_SCRIPT],
                              spent[IN_STEERING],
                              spent[IN_ROUTES],
                              spent[IN_CONTACTS],
                              tick,
                              most(meter->slowest[0], meter->slowest[1])};
  memset(meter->spent, 0, sizeof meter->spent);
  meter->updated = 0;
}

void steer_world_begin_tick(steer_world *world) {
  Meter *meter = &world->meter;
  memset(meter->spent, 0, sizeof meter->spent);
  meter->since = st_now(), meter->bracketed = true;
}

void steer_world_end_tick(steer_world *world) {
  if (!world->meter.bracketed) return;
  st_enter_phase(&world->meter, IN_SCRIPT);
  st_close_tick(&world->meter);
  world->meter.bracketed = false;
}
