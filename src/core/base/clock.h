#ifndef STEER_CLOCK_H
#define STEER_CLOCK_H

/* Seconds that never go back. Only reports may depend on it. */
double st_now(void);

#endif
