/* Two of Dijkstra's searches over the graph's vertices: the threats', and that of one who runs from them,
 * which goes on only where it comes first. Where the threats' ways meet head on, they have gone round
 * something. The runner is safe on the far side of that, as it can keep going round too. */
#ifndef STEER_FLOODS_H
#define STEER_FLOODS_H

#include "router.h"

enum { THREAT, RUNNER };

/* How the runner comes to a point. */
typedef struct Approach {
  float cost;
  float lead;       /* the least that it has on the way */
  steer_vec course; /* that it sets out on */
} Approach;

/* Where two of a threat's ways meet. */
typedef struct Ridge {
  steer_vec place;
  float cost;     /* the threat's */
  float loop;     /* the length round what lies between them; 0 if there is no ridge */
  float tautness; /* a cosine: below 1, that way bends at no corner */
} Ridge;

/* A vertex, or where a flood starts. */
typedef struct Place {
  Waypoint waypoint;
  uint32_t block;
  uint32_t parents[2]; /* on each one's way there; NO_SLOT for its start */
  bool is_settled[2];
  uint32_t threat;   /* which of them comes first... */
  float danger;      /* ...at this cost */
  steer_vec source;  /* the last place before it on that way, and... */
  float source_cost; /* ...the threat's cost to that */
  float loop;        /* the longest that it lies on, or 0 */
  Ridge ridge;       /* the most taut beside it */
  Approach run;
  uint32_t link; /* the end at which the runner got on, if it lands here; or 0 */
} Place;

typedef struct Floods {
  Pathfinder *finder;
  Navigator nav;
  const Chase *chase;
  float horizon;
  float unexplored;  /* below the threats' cost to where their flood did not come */
  float widest_shut; /* of their sectors */
  Place start;       /* the runner's */
  Threats in_sight;  /* of that */
} Floods;

static inline Place *place_at(const Floods *floods, uint32_t index) {
  return (Place *)floods->finder->places.buffer.data + index;
}
static inline const Place *place_before(const Floods *floods, const Place *place) {
  return place->parents[RUNNER] == NO_SLOT ? &floods->start : place_at(floods, place->parents[RUNNER]);
}
static inline float danger_at(const Floods *floods, const Place *place) {
  return lesser(place->danger, floods->unexplored);
}

/* Fills in the finder's `places`. The first four fields must be set. */
steer_status st_flood(Floods *floods, steer_vec from);
/* Makes the finder's route the runner's way to a place, and straight on to a point. */
steer_status st_trace_run(const Floods *floods, const Place *place, steer_vec point);
/* Straight on from a place, for a cost, to a point that a threat comes to at the cost `danger`. */
Approach st_run_on(const Floods *floods, const Place *from, steer_vec to, float cost, float danger);

#endif
