/* What shunning.c, which decides what ground a follower shuns, shares with keep_off.c, which holds it to
 * that. */
#ifndef STEER_SHUNNING_H
#define STEER_SHUNNING_H

#include "follower.h"

#define SLIVER 0.05f   /* radii of ground that do not count as crossing it */
#define SAY_LASTS 2.0f /* seconds of being outvoted by max_force; neighbors do it weakly, and for moments */

static inline float most_borne(const Route *route) { return MUCH_DEARER * at_least(route->dearest, 1); }

/* Amid traffic, that mark is about the areas that move. */
static inline bool is_wading(const Route *route) { return (route->marks & (WADES | AMID_TRAFFIC)) == WADES; }

#endif
