/* Searches over a survey, and what the world keeps for them. None of it is state. */
#ifndef STEER_ROUTER_H
#define STEER_ROUTER_H

#include "survey.h"

enum { MOST_SURVEYS = 256 };

/* The cheapest ways from portals to some goals, worked out only as far as anyone has asked. */
typedef struct WaySearch {
  Survey *survey;
  Array goals;
  Array visits, labels, hops, heap;
  Buffer visit_of_quad;
  bool guided;  /* toward `guide`: that is A*, and serves that one place */
  bool hurried; /* it leans toward the guide, and may miss the shortest way */
  steer_vec guide;
  uint32_t work;         /* portals settled */
  float nearest, enough; /* while exploring: how near the guide it has come, and the key to stop at */
  /* For one that is kept. */
  bool ready;
  float radius;
  uint32_t ignores;
  uint64_t drops, last_use;
} WaySearch;

typedef struct Router {
  Buffer surveys;
  uint32_t survey_count;
  uint64_t uses, serials;
  uint64_t drops; /* of sectors */
  WaySearch single, outward, shared[SHARED_SEARCHES];
  Array field_searches;         /* by a field's slot */
  Array old_journeys, old_ways; /* as they were before the call at hand */
  /* Working memory. */
  Array vertices, portals, blocks, edges, open, hops, turns, pending, hull, goals, spots, wanted;
} Router;

static inline Turn *turns_of(const Router *router) { return router->turns.buffer.data; }
static inline steer_status add_turn(steer_world *world, steer_vec place) {
  return append(world, &world->router->turns, &(Turn){.place = place}, sizeof(Turn));
}

static inline void reverse_turns(const Router *router, uint32_t first) {
  Turn *turns = turns_of(router);
  for (uint32_t last = router->turns.count; first + 1 < last; first++) {
    Turn turn = turns[first];
    turns[first] = turns[--last];
    turns[last] = turn;
  }
}

/* A place to choose from: the lower the score, the better. */
typedef struct Spot {
  float score;
  steer_vec place;
} Spot;

static inline bool is_better_spot(const void *a, const void *b) {
  const Spot *first = a, *second = b;
  return first->score != second->score       ? first->score < second->score
         : first->place.x != second->place.x ? first->place.x < second->place.x
                                             : first->place.y < second->place.y;
}

static inline bool same_goal(const Goal *a, const Goal *b) {
  return a->point.x == b->point.x && a->point.y == b->point.y && a->obstacle == b->obstacle &&
         a->generation == b->generation;
}

/* ---- search.c ---- */

/* Points among the goals must be clear. */
steer_status st_search_begin(WaySearch *search, Survey *survey, const Goal *goals, uint32_t count,
                             const steer_vec *guide);
/* The same without a guide, but it goes on from where it was if nothing that it has seen has changed. */
steer_status st_search_resume(WaySearch *search, Survey *survey, const Goal *goals, uint32_t count);
void st_search_release(steer_world *world, WaySearch *search);
/* Where a disc that comes from a place ends, for a goal. */
steer_vec st_end_at(const steer_world *world, const Goal *goal, steer_vec from, float radius);

/* The search for the way from one clear place. */
typedef struct Inquiry {
  WaySearch *search;
  steer_vec from;
  uint32_t visit;
  float cost;      /* the lowest so far; FAR if there is no way yet */
  uint32_t vertex; /* where it joins the search's ways; or STRAIGHT_THERE */
  bool by_portal;
  bool done;
} Inquiry;

steer_status st_inquire(WaySearch *search, steer_vec from, Inquiry *inquiry);
/* Until it is done, or has settled so many more portals. */
steer_status st_pursue(Inquiry *inquiry, uint32_t most);
/* Adds the way to the router's `turns`, with both ends. *goal is which one it leads to. */
steer_status st_trace(const Inquiry *inquiry, uint32_t *goal);
/* Goes on by up to `most` portals, or until it has been all round the nearest that it can get to its guide.
 */
steer_status st_explore(WaySearch *search, uint32_t most, bool *done);
/* Adds the vertices that it has reached near its guide to the router's `spots`. */
steer_status st_list_reached(const WaySearch *search);

/* ---- tighten.c, shortcut.c ---- */

/* Pulls the router's `turns` taut, until it has this many that will stay. */
steer_status st_tighten(Survey *survey, uint32_t wanted);
/* Puts the shortest way in the place of a short, taut one. */
steer_status st_try_shortcut(Survey *survey);

/* ---- route.c ---- */

typedef struct Request {
  steer_vec from;
  const Goal *goals;
  uint32_t goal_count;
  float radius;     /* of the survey */
  float own_radius; /* of the one who asks; it may end nearer to a wall than the survey allows */
  uint32_t ignores;
  WaySearch *shared; /* or NULL */
  bool or_nearest;   /* where there is no way, as near as it can get */
  bool hurried;      /* a good way will do */
  uint32_t wanted;   /* turns that must be taut */
} Request;

/* The way is in the router's `turns`; there are none if there is no way. */
typedef struct Answer {
  bool reached;
  uint32_t goal;
  uint32_t work; /* about how many portals' worth of time it took, whatever was cached */
} Answer;

steer_status st_find_way(steer_world *world, const Request *request, Answer *answer);
/* Of the router's `turns`, from one of them on. */
float st_length_from(const Router *router, uint32_t first);
void st_router_release(steer_world *world);

#endif
