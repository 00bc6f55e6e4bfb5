/* The records that decide a world's future. snapshots/schema.c lists their fields, and must learn of a new
 * one. */
#ifndef STEER_RECORDS_H
#define STEER_RECORDS_H

#include "base/geometry.h"
#include "base/memory.h"

enum {
  /* Signals: raised while steering. An update moves them to the byte above, where behaviors read
   * them, so that calling a behavior twice in a tick gives one answer. */
  AIMING = 1 << 0,   /* it heads straight for SteeringState.aim */
  ARRIVING = 1 << 1, /* it means to stop there, by whatever way */
  DODGING_LEFT = 1 << 2,
  DODGING_RIGHT = 1 << 3,
  ON_A_CLEAR_PATH = DODGING_LEFT | DODGING_RIGHT, /* both: it has nothing to dodge */
  AVOIDING = 1 << 4,
  QUEUING = 1 << 5,
  HALTING = 1 << 6,
  FACING = 1 << 7,
  SIGNALS = 0xFF,
  INTENDS = AIMING | ARRIVING | QUEUING, /* without any, its Intent is all zeros */

  ALIVE = 1 << 16,
  WHEELED = 1 << 17,
  TURN_LIMITED = 1 << 18,
  HAS_TARGET = 1 << 19,
  ARRIVED = 1 << 20,
  SOLID = 1 << 21,
  PINNED = 1 << 22,
  SETTLED = 1 << 23, /* at rest in a pack round its goal */
  UNPUSHABLE = 1 << 24,
  KNOCKED = 1 << 25,  /* a push has left it over its top speed */
  IGNORING = 1 << 26, /* it has Traits.ignores, or is on a link */
  ROUTED = 1 << 27,   /* a signal: it is on its Route */
  WAS_ROUTED = 1 << 28,
  IN_CROWD = 1 << 29, /* it touches others, or did of late; else its CrowdState means nothing */
  STEERED = 1 << 30,  /* a signal, for solid movers: behaviors drive it, and not bare forces alone */
  ALL_FLAGS = INT32_MAX
};
#define IN_PLAY 0x80000000U /* only while contacts are resolved */
#define WAS(signals) ((uint32_t)(signals) << 8)

/* What every tick reads: one cache line, in the quads that the vector code loads. */
typedef struct Mover {
  steer_vec position, velocity;
  steer_vec force, heading;
  float max_speed, max_force, mass, reaction_time;
  float radius, last_dt;
  float age; /* seconds, modulo AGE_PERIOD: the clock of wander */
  uint32_t flags;
} Mover;
#define AGE_PERIOD 4096.0f
#define FORCE_LIMIT 1e18f /* sums of forces saturate here, where their squares are still finite */

/* The way round that avoid_obstacles last found, which serves it for a few ticks. */
typedef struct Glance {
  steer_vec way;
  steer_vec lead; /* a point just ahead of the mover, which shifts with its position and its velocity */
  float age, look_ahead; /* the mover's, and the term's */
} Glance;

enum { OBSTACLE_TARGET = 1 << 24 };

/* What only some behaviors read. A crowd on its way needs just the first few. */
typedef struct SteeringState {
  steer_vec aim, goal; /* this tick's and the last one's */
  steer_vec target;
  uint32_t target_index,
      target_generation;             /* of a mover, or with OBSTACLE_TARGET; index 0: the point above */
  steer_vec sidestep, last_sidestep; /* for avoid_movers: this tick's and the last one's */
  uint32_t group, member;            /* the group's slot + 1 or 0, and the place in it */
  uint32_t path, leg;                /* a mark of the path that it follows, and how far it is */
  steer_vec face;
  float max_turn_rate;
  uint32_t stream; /* its own random numbers */
  uint32_t place;  /* its place in a formation + 1, or 0 */
  float route_say; /* seconds for which its route still keeps it off dear ground; up to format 2, its patience
                    */
  steer_vec snag;  /* where what it is dodging came into its way */
  Glance glance;
} SteeringState;

/* What most worlds have no use for, so there is none until one is set. Tags are a bit each. */
typedef struct Traits {
  uint32_t tags, ignores;
  float priority;
  uint32_t draws;  /* from its own random numbers */
  uint32_t costs;  /* the number of its Costs, or 0 */
  uint32_t ride;   /* while it is on a link: the end that it is bound for, as in link_end; else 0 */
  float ride_left; /* seconds; below 0 while there is no room to land, and FAR until the script says */
  float waited;    /* seconds, at a link that is full */
} Traits;

/* By tag: what the cost of ground with it is multiplied by. */
typedef struct Costs {
  float factors[STEER_MAX_TAGS];
  /* Worked out from those. */
  uint32_t tags; /* whose factor is not 1 */
  uint32_t hash;
} Costs;

/* What a goal is, in the top byte of its id; the rest is a slot. */
enum {
  NO_GOAL,
  POINT_GOAL = 1 << 24,
  MOVER_GOAL = 2 << 24,
  OBSTACLE_GOAL = 3 << 24,
  FIELD_GOAL = 4 << 24,
  LINK_GOAL = 5 << 24,
  GOAL_KINDS = 0x7F << 24
};

/* What a mix wants of a mover. Each term with a goal bids one, and one is kept: see `bid`. */
typedef struct Intent {
  steer_vec velocity; /* preferred: with no one in its way */
  steer_vec goal;
  float distance; /* to go, by its route */
  uint32_t goal_id;
  float straight; /* how far it means to go before it turns or stops */
  float weight;   /* of the term that made the bid */
} Intent;

/* A right of way. Of two, the higher priority is stronger, then the earlier ticket, then the fewer hops. */
typedef struct Claim {
  float priority;
  uint32_t ticket; /* 0: there is no claim */
  uint32_t hops;   /* from the one who took the ticket */
} Claim;

/* Roles. */
enum {
  INHERITS = 1 << 0, /* its claim is another's */
  YIELDS = 1 << 1,   /* and it gets out of that one's way */
  DEMOTED = 1 << 2,  /* its last claim got it nowhere, so its priority does not count */
  SHUT_OUT = 1 << 3, /* it heads straight for a place behind a wall */
  PACKED = 1 << 4,   /* it is arriving, and a chain of others joins it to its goal */
  SHIFTS = 1 << 5,   /* along its goal, to make room in the first row */
  HEMMED = 1 << 6,   /* it has no use for a sidestep */
  SQUEEZED = 1 << 7, /* the solver had work with it, so neither it nor those beside it may sleep */
  ALL_ROLES = (1 << 8) - 1
};

/* How a solid mover stands with those whom it touches, who read the first three quads. Only motion writes it.
 * A world has none until it updates a solid mover. */
typedef struct CrowdState {
  steer_vec drive; /* the velocity that it tries for */
  float ripple;    /* hops that unrest has left to spread through its pack */
  uint32_t role;
  Claim claim;    /* the strongest that it holds */
  float stalled;  /* seconds for which it has been held up */
  steer_vec goal; /* these three are from its last Intent */
  float distance;
  uint32_t goal_id;
  uint32_t ticket;  /* of its own claim */
  float calm;       /* seconds since that was of any use */
  float nearest;    /* its distance when it last gained ground, or settled */
  float patience;   /* seconds since it gained ground */
  float detour;     /* turns from its preferred direction, round those who cannot be shifted */
  uint32_t touches; /* how many it listed */
} CrowdState;

/* A place that a route runs through. */
typedef struct Waypoint {
  steer_vec place;
  steer_vec outward; /* from the corner that it rounds; zero if there is none */
} Waypoint;

enum { CORRIDOR_SIZE = 8 };

/* The next stretch of a route. */
typedef struct Corridor {
  Waypoint waypoints[CORRIDOR_SIZE];
  uint32_t link;    /* with TO_LINK, the end that it leads to; else the one that it last landed at, or 0 */
  uint32_t version; /* of the goals that it was chosen from */
  uint32_t area, area_generation; /* with HEEDS_AREA, its slot */
} Corridor;

/* A Route's marks. */
enum {
  HAS_ROUTE = 1 << 0,
  DIRECT = 1 << 1,        /* the goal itself is in sight */
  SHORT = 1 << 2,         /* it does not end at the goal */
  PARTIAL = 1 << 3,       /* it has more waypoints than the corridor holds */
  LOST = 1 << 4,          /* the next waypoint is out of sight */
  STALE = 1 << 5,         /* there may be a better one */
  OUTLASTS_TICK = 1 << 6, /* its last search did not end within a tick's budget */
  AMID_TRAFFIC = 1 << 7,  /* moving obstacles are near */
  HEEDS_MOVING = 1 << 8,  /* it got nowhere by steering round them, so they count as walls */
  TO_LINK = 1 << 9,       /* the corridor ends at a link */
  POSTED = 1 << 10,       /* it ends at a place in range of the target, and not at the target */
  MISPLACED = 1 << 11,    /* the follower is out of that range, or out of sight of the target */
  GOALS_MOVE = 1 << 12,   /* there were movers among the goals that it chose from */
  RECHOOSE = 1 << 13,     /* another of those may be nearer now */
  ON_LINK = 1 << 14,      /* the follower has got on a link, and has found no route since */
  HEEDS_JAMS = 1 << 15,   /* it has turned from a jam, so its searches count tolls */
  WEIGHS_JAM = 1 << 16,   /* it is its turn to look for a way round the one ahead */
  FIRST_JAM = 1 << 17,
  SHUNNED_JAM = 31 * FIRST_JAM, /* with HEEDS_JAMS, the number of the one that it has turned from */
  HEEDS_AREA = 1 << 22,         /* a moving area has held it up, so its searches count that one */
  WADES = 1 << 23,              /* keeping off dear ground gets it nowhere, so for now it does not */
  TRIED_TWICE = 1 << 24,        /* to find a way round the area that it heeds */
  FLANKED = 1 << 25,            /* to back straight away from one threat would lead it to another */
  ALL_MARKS = (1 << 26) - 1
};

/* Searches wait in two queues. */
typedef enum Urgency { URGENT, ROUTINE, URGENCIES } Urgency;

enum { ROUTES_EACH = 4 /* that a mover keeps, for as many routed behaviors in one tick */ };

/* A follower's progress along its route. Like Traits, there are none until one is needed. */
typedef struct Route {
  steer_vec aim, end;
  float beyond; /* the length from the one to the other */
  float corner_speed;
  uint32_t marks;
  uint32_t subject, generation; /* what it is bound for: see Order */
  uint32_t revision;            /* of the map, up to which the edits have been looked at */
  steer_vec planned;            /* where the goal was when the route was found */
  steer_vec looked_from;
  float looked_at, planned_at; /* by the follower's age */
  float radius;
  uint32_t ignores;
  uint32_t next, count; /* among the waypoints */
  float tail;           /* the length after the last of them */
  float room;           /* beside the next one */
  float crowding;       /* from 0 to 1 */
  float excess;         /* how much of the route it need not go; below 0, what a march has still to go */
  uint32_t served[URGENCIES]; /* the last round in which it had a search + 1 */
  uint32_t tick;   /* + 1: of a mover's first route, when the mover was last updated; of another, when it was
                      last used */
  uint32_t chosen; /* among several goals, as an Intent's goal_id; a point is `planned` */
  float dearest;   /* the cost of the dearest ground that its corridor leads onto */
  float cost;      /* when it was found */
  float nearest, gained_at; /* amid traffic or dear ground: the least that was left of it, and when */
} Route;

enum {
  SHARED_SEARCHES = 8,
  EXACT_RADII = 16,
  OCTAVES = 16,
  EDITS_LOGGED = 64,
  KINDS_OF_EDIT = 8,
  MOST_SETBACKS = 10
};

enum { MOST_JAMS = 32, JAM_RINGS = 16 };

/* A line from wall to wall, which all cross who take a passage; or a link, from `a` to `b`. */
typedef struct Gate {
  steer_vec a, middle, b;
  uint32_t link; /* either end, or 0 */
} Gate;

/* What the census under way has found at a gate. */
typedef struct Tally {
  float rings[JAM_RINGS]; /* of those who are bound for it, how many are in each ring round it */
  uint32_t count, held_up;
  float bulk;                  /* the sum over them of the width times the time that each takes to pass */
  float flux;                  /* movers a second */
  uint32_t past, held_up_past; /* of those who have just passed it */
} Tally;

/* A gate at which movers are held up. */
typedef struct Jam {
  Gate gate;
  float size;              /* the radius of the one who found it */
  uint32_t guard;          /* the slot + 1 of one who cannot be shifted, and shuts it; or 0 */
  float barred;            /* the least radius that the guard stops */
  float capacity;          /* movers a second, by its width or its link */
  float share;             /* of that, which its flow has been measured to be */
  float backlog;           /* from 0 to 1: how far what holds them up lies beyond it */
  float turns;             /* at looking for another way, that it has to give out */
  float eagerness;         /* from 0 to 1: how well that has gone of late */
  uint32_t idle;           /* censuses for which no one has been held up */
  float within[JAM_RINGS]; /* how many who are bound for it are within each ring */
  Tally tally;
} Jam;

typedef struct Jams {
  uint32_t used; /* a bit for each */
  Jam list[MOST_JAMS];
} Jams;

/* NOLINTBEGIN(bugprone-macro-parentheses): `number` is a name to declare */
#define EACH_JAM(number, jams)                                                                               \
  for (uint32_t number = 0; number < MOST_JAMS && (jams)->used >> number; number++)                          \
    if ((jams)->used >> number & 1U)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The rationing of searches. */
typedef struct SearchBudget {
  float spent[URGENCIES];
  float spent_early; /* in this tick, on new orders out of turn */
  uint32_t rounds[URGENCIES];
  uint32_t refused; /* a bit for each queue in which someone was turned away in this tick */
  uint32_t tick;
  float updated, active;     /* movers: so far in this tick, and in a tick of late */
  uint32_t revision, logged; /* edits of the map: all, and those that are in the log */
  uint32_t is_edit_open;     /* no route has been followed since the last edit, so the next may join it */
  uint32_t recent[SHARED_SEARCHES]; /* hashes of goals, with how often each was asked for in the low bits */
  uint32_t askers[SHARED_SEARCHES]; /* who asked for each last, as one who keeps asking is no crowd */
  float radii[EXACT_RADII];         /* those that have a graph of their own */
  float widest[OCTAVES];            /* of each octave of radii, the one whose graph the rest try first */
} SearchBudget;

/* How far a search has been paid for. The search itself is not state: it can be run again to this point. */
typedef struct Progress {
  uint32_t key;                  /* a hash of what it is for */
  uint32_t steps, outward_steps; /* from the goals, and from the start */
  Box seen;                      /* holds all that those steps depend on */
  uint32_t revision;             /* of the map, then */
  uint32_t paused_in;            /* the tick + 1, while someone waits for it to go on */
  uint32_t record, setbacks;     /* the most steps that it had when an edit made it begin again, and how often
                                    that came no later */
} Progress;

/* A moving area as one search counts it: where it was when that began. */
typedef struct Hazard {
  Box box; /* round it */
  uint32_t is_round;
  float surcharge; /* for each length of a way through it; 0 if there is none */
} Hazard;

/* The one query of a single follower that is kept from tick to tick. */
typedef struct SlowQuery {
  uint32_t owner; /* Follower.id, or 0 */
  uint32_t urgency, round;
  steer_vec from, goal;
  uint32_t hurried;
  float radius;   /* of the graph that it has come to */
  uint32_t stage; /* of a search for cover or for a post */
  Progress progress;
  float tolls[MOST_JAMS]; /* the length that each counts for */
  Hazard hazard;
} SlowQuery;

typedef struct LoggedEdit {
  Box box;
  uint32_t tags;
} LoggedEdit;

/* The last edit with these tags. It says what the log no longer can: that all since some revision were of
 * things ignored. */
typedef struct EditKind {
  uint32_t tags, revision;
} EditKind;

/* What is under way, and what it must look out for. */
typedef struct Agenda {
  Progress shared[SHARED_SEARCHES];
  SlowQuery slow;
  LoggedEdit edits[EDITS_LOGGED]; /* a ring, by revision */
  EditKind kinds[KINDS_OF_EDIT];  /* the latest first */
} Agenda;

/* Says that the building of a sector has been paid for. They are kept in the order of their first six fields.
 */
typedef struct Receipt {
  uint32_t sees_moving;
  float side, top, left;
  uint32_t graph, ignores;
  float margin;     /* the sector's */
  uint32_t is_void; /* an edit has come since */
} Receipt;

/* The middle of a formation that has no leader. */
typedef struct March {
  uint32_t key; /* which of its group's marches it is */
  steer_vec position, heading, course;
  steer_vec goal; /* of its last order */
  float speed;
  float clock;       /* a member's age, when it last moved */
  uint32_t is_aimed; /* it has taken up the direction of its last order */
  Route route;
  Corridor corridor;
} March;

/* What snapshots up to format 2 have in its place. */
typedef struct OldMarch {
  steer_vec position, heading, aim, goal;
  float speed, beyond, clock;
  uint32_t marks, revision;
} OldMarch;

/* A mover that is not in the world. */
typedef struct Model {
  Mover mover;
  SteeringState steering;
  Traits traits;
} Model;

typedef struct Group {
  Model model; /* the defaults for new members */
  uint32_t count;
  uint32_t shape;    /* a mark of the formation that its places were chosen for */
  uint32_t shuffles; /* turns taken by the search for better formation places */
  OldMarch old_march;
  Buffer members; /* slots */
  Array marches;
} Group;

/* Of an obstacle. One that is moved in a second tick before it has rested keeps moving. */
typedef enum Motion { AT_REST, JUST_MOVED, MOVED_ONCE, KEEPS_MOVING } Motion;

/* An obstacle or a path. */
typedef struct Outline {
  uint32_t count, shape, loop;
  float radius;
  uint32_t tags, motion;
  uint32_t is_area;
  float speed, cost; /* of an area; else 1 */
  steer_vec shift;   /* in this tick */
  steer_vec velocity;
  float idle;    /* seconds since the last tick in which it moved */
  float breadth; /* of its box, as of that tick */
  Buffer points;
} Outline;

typedef struct FieldDef {
  steer_vec goal;
  float cell, clearance;
  uint32_t ignores, costs, tags; /* as in Traits */
} FieldDef;

typedef struct Goal {
  steer_vec point;
  uint32_t obstacle, generation; /* its slot + 1; or 0, for the point */
} Goal;

typedef struct Field {
  FieldDef def;
  uint32_t goal_count; /* 0: the one point in `def` */
  uint32_t version;    /* counts the changes to that list */
  Progress progress;   /* of the search that its followers share */
  Buffer goals;
} Field;

typedef struct Link {
  steer_vec ends[2];
  float time, cost; /* the time is FAR for one that waits for the script */
  uint32_t one_way, closed, needs, capacity;
  uint32_t tick;         /* + 1, in which these two were last brought up to date: */
  float longest_wait[2]; /* of those whom it turned away: in the tick before, and in that one */
  uint32_t is_backed_up; /* a rider has found no room to land, and none has landed since */
  uint32_t riders;       /* worked out from their Traits */
} Link;

typedef struct TileKind {
  uint32_t value_low, value_high, solid, tags;
  float speed, cost;
} TileKind;

/* What some ground that is not solid may do to those on it. */
typedef struct Terrain {
  bool changes_speed, changes_cost, raises_cost;
  float least_cost; /* at most 1 */
  uint32_t tags;
} Terrain;

#define PLAIN_TERRAIN ((Terrain){.least_cost = 1})

typedef struct TileMap {
  steer_vec origin;
  float cell;
  uint32_t columns, rows;
  uint32_t has_legend;
  uint32_t kind_count, packed_count;
  uint32_t old_pair_count; /* words of `tiles`, which only snapshots up to format 2 hold */
  Buffer kinds;
  Buffer packed; /* each tile's kind, in as few bits as the kinds need: 1, 2, 4, 8 or 16 */
  Buffer tiles;  /* only while it is made or loaded: see whole_tile */
  /* Worked out from those. */
  Buffer solid;    /* see solid_bits */
  Buffer order;    /* the kinds' indices, by value */
  Buffer uses;     /* how many tiles each kind has */
  Terrain terrain; /* of the kinds in use */
  uint32_t tags;   /* of those of them that are not plain ground */
} TileMap;

/* A group's own default for a variable. */
typedef struct GroupDefault {
  steer_vec value;
  uint32_t is_set; /* else new members get the world's */
} GroupDefault;

typedef struct Variable {
  char name[STEER_MAX_NAME_LENGTH + 1];
  steer_vec fallback; /* the world's default. The y of a number is 0, here and in the rest */
  uint32_t is_vec;
  Buffer values;   /* a steer_vec by a mover's slot */
  Buffer defaults; /* a GroupDefault by a group's slot */
} Variable;

typedef struct TagNames {
  uint32_t count;
  char names[STEER_MAX_TAGS][STEER_MAX_TAG_LENGTH + 1];
} TagNames;

#endif
