/* From a request to a route, and what the world keeps for that. None of it is state. */
#ifndef STEER_ROUTER_H
#define STEER_ROUTER_H

#include "search.h"

/* A link that a route takes, from one of its waypoints to the next. */
typedef struct Ride {
  uint32_t waypoint, end;
} Ride;

/* All that one query writes, but for the graph and a shared search. */
typedef struct Pathfinder {
  Navigator nav;
  Search inward, outward; /* from the goals; from the start */
  Array waypoints, rides; /* the result */
  Array hops, pending, hull, spots, traced, straightened, places, blocks;
} Pathfinder;

typedef struct FieldCache {
  GoalIndex index;
  Goal only_goal; /* of a field that has no list */
  Search for_followers, for_questions;
} FieldCache;

enum { KEPT_INDEXES = 4 };

/* The goals of the term at hand, once one of its followers has had to search among them. */
typedef struct Gathered {
  Array goals, ids; /* an Intent's goal_id for each */
  GoalIndex indexes[KEPT_INDEXES];
  const void *of; /* the Choices; NULL at the start of a call */
  Goals found;
  bool has_movers;
} Gathered;

typedef struct Router {
  Pathfinder finder;
  Pathfinder slow_finder; /* for the agenda's SlowQuery */
  Search shared[SHARED_SEARCHES];
  Array fields;             /* a FieldCache by a field's slot */
  Array journal;            /* what the call at hand has changed, as it was before */
  uint32_t old_route_words; /* in SCRATCH_OLD_ROUTES */
  Gathered gathered;
  Array helpers;   /* a Pathfinder for each thread */
  Array forecasts; /* for the next who wait */
} Router;

static inline Waypoint *waypoints_of(const Pathfinder *finder) { return finder->waypoints.buffer.data; }
static inline Ride *rides_of(const Pathfinder *finder) { return finder->rides.buffer.data; }
static inline void clear_route(Pathfinder *finder) { finder->waypoints.count = finder->rides.count = 0; }
static inline steer_status add_waypoint(Pathfinder *finder, steer_vec place, steer_vec outward) {
  return append(finder->nav.world, &finder->waypoints, &(Waypoint){place, outward}, sizeof(Waypoint));
}

static inline void reverse_waypoints(const Pathfinder *finder, uint32_t first) {
  Waypoint *waypoints = waypoints_of(finder);
  for (uint32_t last = finder->waypoints.count; first + 1 < last; first++) {
    Waypoint waypoint = waypoints[first];
    waypoints[first] = waypoints[--last];
    waypoints[last] = waypoint;
  }
}

/* Whether a waypoint's corner bends the way between two places. */
static inline bool is_held(steer_vec before, Waypoint waypoint, steer_vec after) {
  Point in = from_to(exact(before), exact(waypoint.place)),
        out = from_to(exact(waypoint.place), exact(after));
  double bend = across(in, out);
  return bend * across(in, exact(waypoint.outward)) < 0 && bend * across(out, exact(waypoint.outward)) < 0;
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

/* ---- query.c ---- */

/* The cheapest way from one clear place into a search. */
typedef struct PathQuery {
  Pathfinder *finder;
  Search *search;
  steer_vec from;
  uint32_t quad;
  uint32_t tried; /* ends, for a straight way */
  bool is_joined; /* the finder's `hops` lead from its sector's vertices to it */
  Hop straight;   /* the best such way */
  Hop best;       /* FAR if there is none yet; `next` is where it joins the search, or as `straight` */
  bool by_portal;
  bool is_done;
} PathQuery;

steer_status st_query(Pathfinder *finder, Search *search, steer_vec from, PathQuery *query);
/* Runs the search until the query is done, or the search has so many steps, or it meets a gap that is shut to
 * the graph and open to a disc of radius `fits`. */
steer_status st_pursue(PathQuery *query, uint32_t steps, float fits);
/* Adds the way to the finder's `waypoints`, with both ends. *goal is which one it leads to. */
steer_status st_trace(const PathQuery *query, uint32_t *goal);

/* ---- nearest.c ---- */

/* Until it has so many steps, or has been all round the nearest that it can get to its guide. */
steer_status st_explore(Search *search, uint32_t steps);
/* From the finder's outward search, the way for a disc to the nearest place that it can get to. */
steer_status st_get_near(Pathfinder *finder, steer_vec from, float radius);

/* ---- straighten.c, refine.c, tighten.c, shortcut.c ---- */

/* Does the next three for each walk between the route's links. */
steer_status st_straighten(Pathfinder *finder, uint32_t wanted, bool tries_shortcuts);

/* On ground with costs, searches the start of the finder's `waypoints` again more finely, or both their ends.
 */
steer_status st_refine(Pathfinder *finder, bool both_ends);
/* Pulls the finder's `waypoints` taut, until it has this many that will stay. */
steer_status st_tighten(Pathfinder *finder, uint32_t wanted);
/* Puts the shortest way in the place of a short, taut one. */
steer_status st_try_shortcut(Pathfinder *finder);

/* ---- route.c ---- */

typedef struct Request {
  steer_vec from;
  Goals goals;
  float radius;       /* of the one who asks */
  float graph_radius; /* if it is to be this and no other; else below 0 */
  TagSet ignores;
  bool or_nearest; /* where there is no way, as near as it can get */
  bool hurried;    /* a good way will do */
  uint32_t wanted; /* waypoints that must be taut; on plain ground, a search of its own makes all so */
  bool may_share;  /* a search with others who have asked for the same */
  Search *shared;  /* one that it does share, or NULL */
  uint32_t tags, landed_at; /* for links: see Navigator */
  const float *tolls;       /* likewise, for jams. Such a search cannot be shared */
  const Hazard *hazard;     /* likewise */
  /* These are NULL for a question. */
  Effort *effort;
  Progress *shared_progress;
  SlowQuery *own; /* how far its own searches have come */
} Request;

/* The route is in the finder's `waypoints`; there are none if there is no way. */
typedef struct Answer {
  bool reached;
  uint32_t goal;
  float cost;
  bool is_rough; /* a search that is not hurried may do better */
  bool was_shared;
  bool is_crowded;      /* of a search for a post: some were taken */
  uint32_t shared_goal; /* as st_count_request has it; 0 if it could not be shared */
} Answer;

steer_status st_find_route(steer_world *world, Pathfinder *finder, const Request *request, Answer *answer);
/* The same to the nearest of some places, or else nowhere. */
steer_status st_find_any(steer_world *world, Pathfinder *finder, Request request, const Goal *goals,
                         uint32_t count, Answer *answer);
/* The graph of a radius, as a request sees it; and the one that it is first tried on. */
steer_status st_navigator_of(steer_world *world, const Request *request, float radius, Navigator *nav);
steer_status st_first_navigator(steer_world *world, const Request *request, Navigator *nav);
/* Of the finder's `waypoints`, from one of them on. A link counts for its cost. */
float st_length_from(const Pathfinder *finder, uint32_t first);

/* ---- router.c ---- */

/* Gives so many helpers as much room as the router's own finder has needed. */
steer_status st_reserve_helpers(steer_world *world, uint32_t count);
void st_release_field_cache(steer_world *world, FieldCache *cache);
void st_router_release(steer_world *world);

/* ---- cover.c ---- */

/* As st_find_route, to a place that a threat cannot see. */
steer_status st_find_cover(steer_world *world, Pathfinder *finder, Request request, steer_vec threat,
                           float size, Answer *answer);

/* ---- posts.c ---- */

enum { MOST_THREATS = 5 };

typedef struct Threats {
  steer_vec places[MOST_THREATS];
  uint32_t count;
} Threats;

static inline float distance_to_threats(const Threats *threats, steer_vec point) {
  float distance = FAR;
  for (uint32_t i = 0; i < threats->count; i++)
    distance = lesser(distance, length(minus(threats->places[i], point)));
  return distance;
}

/* Where a follower is to stand. */
typedef struct Range {
  steer_vec target;
  float nearest, farthest;
  bool sight;
} Range;

typedef struct Posting {
  Range range;
  Threats others; /* that it keeps as far from */
  float size;
  float lead;          /* how far the target goes while it takes up a post */
  uint32_t taste;      /* a random number of the follower's own */
  uint32_t self;       /* its slot; NO_SLOT if it does not mind who stands where */
  bool is_stalled;     /* then no place beside it is to be had */
  bool waits_for_room; /* else it makes for a place that is taken, if all are */
} Posting;

/* Whether a moving area makes a place far dearer than it is. No one takes up a post there, or keeps one. */
bool st_is_under_hazard(Walls walls, steer_vec place);
/* As st_find_route, to a place in range that no one else stands on. */
steer_status st_find_post(steer_world *world, Pathfinder *finder, Request request, const Posting *posting,
                          Answer *answer);

/* ---- refuge.c ---- */

#define LEAST_ODDS 0.5f /* it gives a berth even to one who stands still */

typedef struct Chase {
  Threats threats;
  steer_vec course; /* on which the hunted one runs now, up to a length of 1 */
  float distance;   /* from the threat that is far enough */
  float size;
  float run_up;     /* the length that it loses by starting from rest */
  float odds;       /* the threat's speed over its own, up to 1 */
  bool is_hunted;   /* else the threat stands still */
  bool is_aimed_at; /* the threat heads straight for it */
} Chase;

/* As st_find_route, to a place that it gets to first, and that has room to run on. */
steer_status st_find_refuge(steer_world *world, Pathfinder *finder, Request request, Chase chase,
                            Answer *answer);

/* ---- radii.c ---- */

/* Lets the graph that an octave of radii shares be wide enough for this one. */
void st_note_radius(SearchBudget *budget, float radius);
/* Of the graph to try first. */
float st_first_radius(const SearchBudget *budget, float radius);
/* The widest that it must put up with, though a gap is shut to it. */
float st_tolerated_radius(const SearchBudget *budget, float radius);
/* Of the graph to try after one in which a gap was shut that a disc of radius `fits` can pass. */
float st_next_radius(SearchBudget *budget, float radius, float tried, float fits);

/* ---- agenda.c ---- */

/* The tree's `on_edit`. */
void st_hear_of_edit(steer_world *world, Edit edit, bool is_history);
/* Whether an edit that matters to those who ignore these tags has come since a revision, in a box that passes
 * a test. */
bool st_edited_since(const steer_world *world, uint32_t revision, TagSet ignores,
                     bool (*matters)(const void *context, Box box), const void *context);
/* Before a part of the state is changed in a call that may yet fail. It must stay where it is until the call
 * ends. */
steer_status st_remember(steer_world *world, void *record, size_t size);
void st_undo_journal(steer_world *world);
/* Before a search goes on: it begins again if it is for something else now, or the map has changed where it
 * has been. */
void st_review_progress(const Navigator *nav, Progress *progress, uint64_t key);
/* Of the search that those with a goal share, if several have asked for it lately; or NO_SLOT. `goal` is a
 * hash. */
uint32_t st_popular_place(const SearchBudget *budget, uint32_t goal);
void st_count_request(SearchBudget *budget, uint32_t goal, uint32_t asker);

#endif
