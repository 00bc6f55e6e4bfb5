#include "schema.h"

#define VALUE STEER_MAX_VALUE
#define WIDE_VALUE (2 * VALUE) /* for what rounding may carry a little past the limit */
#define UNIT 1.01f

/* clang-format off */
#define REAL(field, low, high) {.offset = offsetof(RECORD, field), .least.real = (low), .most.real = (high)}
#define LENGTH(field) REAL(field, -0.0f, VALUE)
#define WAY_LENGTH(field) REAL(field, -0.0f, ENDLESS)
#define AGE(field) REAL(field, -0.0f, AGE_PERIOD)
#define PAIR(field, limit) REAL(field.x, -(limit), limit), REAL(field.y, -(limit), limit) /* NOLINT(bugprone-macro-parentheses) */
#define FACTOR(field) {.offset = offsetof(RECORD, field), .least.real = 1 / STEER_MAX_TILE_FACTOR, .most.real = STEER_MAX_TILE_FACTOR, .fallback.real = 1}
#define COSTS_NUMBER(field) WHOLE(field, FIRST_COSTS + STEER_MAX_COSTS - 1)
#define WHOLE(field, high) {.offset = offsetof(RECORD, field), .most.whole = (high)}
#define BITS(field) {.offset = offsetof(RECORD, field), .least.whole = UINT32_MAX, .most.whole = INT32_MAX}
#define BOX(field) PAIR(field.low, FAR), PAIR(field.high, FAR) /* NOLINT(bugprone-macro-parentheses) */
#define PROGRESS_OF(of) BITS(of key), BITS(of steps), BITS(of outward_steps), BOX(of seen), BITS(of revision), BITS(of paused_in), \
    BITS(of record), WHOLE(of setbacks, MOST_SETBACKS) /* NOLINT(bugprone-macro-parentheses) */
#define LIST(count, buffer, item) {offsetof(RECORD, count), offsetof(RECORD, buffer), sizeof(item)}

#define RECORD Settings
static const Column settings[] = {
    LENGTH(size.x), LENGTH(size.y), WHOLE(edges, STEER_SOLID),
    BITS(seed_low), BITS(seed_high), BITS(random_low), BITS(random_high), BITS(tickets),
};
#undef RECORD

#define RECORD Mover
static const Column mover[] = {
    PAIR(position, VALUE), PAIR(velocity, WIDE_VALUE), PAIR(force, FORCE_LIMIT), PAIR(heading, UNIT),
    LENGTH(max_speed), LENGTH(max_force), REAL(mass, STEER_MIN_VALUE, VALUE), LENGTH(reaction_time),
    LENGTH(radius), REAL(last_dt, -0.0f, STEER_MAX_DT), AGE(age), WHOLE(flags, ALL_FLAGS),
};
#undef RECORD

#define RECORD SteeringState
static const Column steering[] = {
    PAIR(aim, VALUE), PAIR(goal, VALUE), PAIR(face, UNIT), LENGTH(max_turn_rate), BITS(stream),
    PAIR(target, VALUE), WHOLE(target_index, OBSTACLE_TARGET + STEER_MAX_MOVERS), WHOLE(target_generation, LAST_GENERATION),
    WHOLE(group, STEER_MAX_MOVERS), WHOLE(member, STEER_MAX_MOVERS),
    BITS(path), WHOLE(leg, STEER_MAX_PATH), WHOLE(place, STEER_MAX_MOVERS),
    PAIR(sidestep, WIDE_VALUE), PAIR(last_sidestep, WIDE_VALUE), PAIR(snag, VALUE),
    REAL(route_say, -STEER_MAX_DT, STEER_MAX_DT),
    PAIR(glance.way, UNIT), PAIR(glance.lead, VALUE), AGE(glance.age), LENGTH(glance.look_ahead),
};
#undef RECORD

/* A group's record is preceded by its defaults, a Mover and a SteeringState. */
#define RECORD Group
static const Column group[] = {
    WHOLE(count, STEER_MAX_MOVERS), BITS(shape), BITS(shuffles),
    BITS(model.traits.tags), BITS(model.traits.ignores),
    PAIR(old_march.position, WIDE_VALUE), PAIR(old_march.heading, UNIT), PAIR(old_march.aim, WIDE_VALUE), PAIR(old_march.goal, VALUE),
    LENGTH(old_march.speed), WAY_LENGTH(old_march.beyond), AGE(old_march.clock), WHOLE(old_march.marks, ALL_MARKS), BITS(old_march.revision),
    REAL(model.traits.priority, -VALUE, VALUE), COSTS_NUMBER(model.traits.costs),
};
static const List group_lists[] = {LIST(count, members, uint32_t)};
#undef RECORD

#define RECORD Outline
static const Column outline[] = {
    WHOLE(count, STEER_MAX_PATH), WHOLE(shape, STEER_POLYGON), WHOLE(loop, 1), LENGTH(radius), BITS(tags),
    WHOLE(is_area, 1), FACTOR(speed), FACTOR(cost),
};
static const Column motion[] = {
    WHOLE(motion, KEEPS_MOVING), PAIR(shift, VALUE), PAIR(velocity, VALUE), REAL(idle, -0.0f, 2 * STEER_MAX_DT), WAY_LENGTH(breadth),
};
static const List outline_lists[] = {LIST(count, points, steer_vec)};
#undef RECORD

#define RECORD Field
static const Column field[] = {
    PAIR(def.goal, VALUE), LENGTH(def.cell), LENGTH(def.clearance), BITS(def.ignores), WHOLE(goal_count, STEER_MAX_PATH),
    BITS(version), PROGRESS_OF(progress.), COSTS_NUMBER(def.costs), BITS(def.tags),
};
static const List field_lists[] = {LIST(goal_count, goals, Goal)};
#undef RECORD

#define RECORD TileMap
static const Column tile_map[] = {
    PAIR(origin, VALUE), REAL(cell, STEER_MIN_VALUE, VALUE), WHOLE(columns, STEER_MAX_TILES), WHOLE(rows, STEER_MAX_TILES),
    WHOLE(has_legend, 1), WHOLE(kind_count, STEER_MAX_TILE_VALUES), WHOLE(old_pair_count, STEER_MAX_TILES),
    WHOLE(packed_count, STEER_MAX_TILES),
};
static const List tile_map_lists[] = {
    LIST(kind_count, kinds, TileKind), LIST(old_pair_count, tiles, uint32_t), LIST(packed_count, packed, uint32_t),
};
#undef RECORD

#define RECORD Traits
static const Column traits[] = {
    BITS(tags), BITS(ignores), REAL(priority, -VALUE, VALUE), BITS(draws),
    COSTS_NUMBER(costs), WHOLE(ride, LAST_END), REAL(ride_left, -VALUE, FAR), LENGTH(waited),
};
#undef RECORD

#define RECORD SearchBudget
#define FOUR(COLUMN, array, first) COLUMN(array[first]), COLUMN(array[(first) + 1]), COLUMN(array[(first) + 2]), COLUMN(array[(first) + 3]) /* NOLINT(bugprone-macro-parentheses) */
#define SIXTEEN(COLUMN, array, first) FOUR(COLUMN, array, first), FOUR(COLUMN, array, (first) + 4), FOUR(COLUMN, array, (first) + 8), FOUR(COLUMN, array, (first) + 12)
static const Column budget[] = {
    LENGTH(spent[URGENT]), LENGTH(spent[ROUTINE]), BITS(rounds[URGENT]), BITS(rounds[ROUTINE]), BITS(refused),
    REAL(updated, -0.0f, STEER_MAX_MOVERS), BITS(revision), FOUR(BITS, recent, 0), FOUR(BITS, recent, 4),
    SIXTEEN(LENGTH, radii, 0),
    BITS(tick), REAL(active, -0.0f, STEER_MAX_MOVERS), WHOLE(logged, EDITS_LOGGED), WHOLE(is_edit_open, 1), LENGTH(spent_early),
    FOUR(BITS, askers, 0), FOUR(BITS, askers, 4),
    SIXTEEN(LENGTH, widest, 0),
};
#undef RECORD

#define RECORD Route
/* A route from before this was kept may lead onto any ground. */
#define DEAREST(field) {.offset = offsetof(RECORD, field), .least.real = -0.0f, .most.real = VALUE, .fallback.real = VALUE}
static const Column route[] = {
    PAIR(aim, VALUE), PAIR(end, VALUE), WAY_LENGTH(beyond), LENGTH(corner_speed), WHOLE(marks, ALL_MARKS),
    BITS(subject), BITS(generation), BITS(revision), PAIR(planned, VALUE), PAIR(looked_from, VALUE),
    AGE(looked_at), AGE(planned_at), LENGTH(radius), BITS(ignores), WHOLE(next, CORRIDOR_SIZE - 1), WHOLE(count, CORRIDOR_SIZE),
    WAY_LENGTH(tail), REAL(room, -1, VALUE), REAL(crowding, -0.0f, 1), REAL(excess, -VALUE, WIDE_VALUE),
    BITS(served[URGENT]), BITS(served[ROUTINE]),
    BITS(tick), WHOLE(chosen, OBSTACLE_GOAL + STEER_MAX_MOVERS), DEAREST(dearest), WAY_LENGTH(cost), WAY_LENGTH(nearest), AGE(gained_at),
};
#undef RECORD

#define RECORD Corridor
#define WAYPOINT(at) PAIR(at.place, VALUE), PAIR(at.outward, 4 * VALUE) /* NOLINT(bugprone-macro-parentheses) */
static const Column corridor[] = {FOUR(WAYPOINT, waypoints, 0), FOUR(WAYPOINT, waypoints, 4), WHOLE(link, LAST_END), BITS(version),
    WHOLE(area, STEER_MAX_MOVERS), WHOLE(area_generation, LAST_GENERATION)};
#undef RECORD

#define RECORD Standing
static const Column standing[] = {
    PAIR(wish, UNIT), PAIR(give, UNIT), PAIR(goal, VALUE), WAY_LENGTH(left), BITS(subject),
    REAL(claim.priority, -FAR, VALUE), BITS(claim.ticket), BITS(claim.hops), WHOLE(role, (1 << 11) - 1),
    REAL(blocked, -2 * STEER_MAX_DT, 2 * STEER_MAX_DT), LENGTH(hold), LENGTH(pace), BITS(ticket), PAIR(snag, VALUE),
};
#undef RECORD

#define RECORD CrowdState
static const Column crowd_state[] = {
    PAIR(drive, WIDE_VALUE), LENGTH(ripple), WHOLE(role, ALL_ROLES),
    REAL(claim.priority, -FAR, VALUE), BITS(claim.ticket), BITS(claim.hops), LENGTH(stalled),
    PAIR(goal, VALUE), WAY_LENGTH(distance), BITS(goal_id),
    BITS(ticket), LENGTH(calm), WAY_LENGTH(nearest), LENGTH(patience), REAL(detour, -1, 1), BITS(touches),
};
#undef RECORD

#define RECORD Intent
static const Column intent[] = {
    PAIR(velocity, VALUE), PAIR(goal, VALUE), WAY_LENGTH(distance), BITS(goal_id), WAY_LENGTH(straight), LENGTH(weight),
};
#undef RECORD

#define RECORD Progress
static const Column progress[] = {PROGRESS_OF()};
#undef RECORD

#define RECORD SlowQuery
static const Column slow_query[] = {
    BITS(owner), WHOLE(urgency, ROUTINE), BITS(round), PAIR(from, VALUE), PAIR(goal, VALUE), WHOLE(hurried, 1), LENGTH(radius),
    BITS(stage), PROGRESS_OF(progress.), SIXTEEN(WAY_LENGTH, tolls, 0), SIXTEEN(WAY_LENGTH, tolls, 16),
    BOX(hazard.box), WHOLE(hazard.is_round, 1), LENGTH(hazard.surcharge),
};
#undef RECORD

#define RECORD LoggedEdit
static const Column logged_edit[] = {BOX(box), BITS(tags)};
#undef RECORD

#define RECORD EditKind
static const Column edit_kind[] = {BITS(tags), BITS(revision)};
#undef RECORD

#define RECORD Receipt
static const Column receipt[] = {
    WHOLE(sees_moving, 1), WAY_LENGTH(side), REAL(top, -ENDLESS, ENDLESS), REAL(left, -ENDLESS, ENDLESS), BITS(graph), BITS(ignores),
    WAY_LENGTH(margin), WHOLE(is_void, 1),
};
#undef RECORD

/* It is followed by its Route and its Corridor. */
#define RECORD March
static const Column march[] = {
    BITS(key), PAIR(position, VALUE), PAIR(heading, UNIT), PAIR(course, UNIT), PAIR(goal, VALUE), LENGTH(speed), AGE(clock),
    WHOLE(is_aimed, 1),
};
#undef RECORD

#define RECORD Link
static const Column link[] = {
    PAIR(ends[0], VALUE), PAIR(ends[1], VALUE), REAL(time, -0.0f, FAR), LENGTH(cost), WHOLE(one_way, 1), WHOLE(closed, 1), BITS(needs),
    BITS(capacity), BITS(tick), LENGTH(longest_wait[0]), LENGTH(longest_wait[1]), WHOLE(is_backed_up, 1),
};
#undef RECORD

#define RECORD Costs
static const Column costs[] = {SIXTEEN(FACTOR, factors, 0), SIXTEEN(FACTOR, factors, 16)};
#undef RECORD

#define RECORD Jam
static const Column jam[] = {
    PAIR(gate.a, VALUE), PAIR(gate.middle, VALUE), PAIR(gate.b, VALUE), WHOLE(gate.link, LAST_END), LENGTH(size),
    WHOLE(guard, STEER_MAX_MOVERS), LENGTH(barred), REAL(capacity, STEER_MIN_VALUE, VALUE), REAL(share, STEER_MIN_VALUE, VALUE),
    REAL(backlog, -0.0f, 1), LENGTH(turns), REAL(eagerness, -0.0f, 1), BITS(idle), SIXTEEN(LENGTH, within, 0),
    SIXTEEN(LENGTH, tally.rings, 0), BITS(tally.count), BITS(tally.held_up), WAY_LENGTH(tally.bulk), WAY_LENGTH(tally.flux),
    BITS(tally.past), BITS(tally.held_up_past),
};
#undef RECORD

#define ALL(array) array, sizeof(array) / sizeof *(array)
#define LISTS(array) sizeof(array) / sizeof *(array), array
const Schema st_schemas[SCHEMAS] = {
    [SETTINGS] = {sizeof(Settings), ALL(settings), 0, NULL},
    [MOVER] = {sizeof(Mover), ALL(mover), 0, NULL},
    [STEERING] = {sizeof(SteeringState), ALL(steering), 0, NULL},
    [GROUP] = {sizeof(Group), ALL(group), LISTS(group_lists)},
    [OUTLINE] = {sizeof(Outline), ALL(outline), LISTS(outline_lists)},
    [FIELD] = {sizeof(Field), ALL(field), LISTS(field_lists)},
    [TILE_MAP] = {sizeof(TileMap), ALL(tile_map), LISTS(tile_map_lists)},
    [TRAITS] = {sizeof(Traits), ALL(traits), 0, NULL},
    [BUDGET] = {sizeof(SearchBudget), ALL(budget), 0, NULL},
    [ROUTE] = {sizeof(Route), ALL(route), 0, NULL},
    [CORRIDOR] = {sizeof(Corridor), ALL(corridor), 0, NULL},
    [STANDING] = {sizeof(Standing), ALL(standing), 0, NULL},
    [CROWD_STATE] = {sizeof(CrowdState), ALL(crowd_state), 0, NULL},
    [INTENT] = {sizeof(Intent), ALL(intent), 0, NULL},
    [PROGRESS] = {sizeof(Progress), ALL(progress), 0, NULL},
    [SLOW_QUERY] = {sizeof(SlowQuery), ALL(slow_query), 0, NULL},
    [LOGGED_EDIT] = {sizeof(LoggedEdit), ALL(logged_edit), 0, NULL},
    [EDIT_KIND] = {sizeof(EditKind), ALL(edit_kind), 0, NULL},
    [RECEIPT] = {sizeof(Receipt), ALL(receipt), 0, NULL},
    [MOTION] = {sizeof(Outline), ALL(motion), 0, NULL},
    [MARCH] = {sizeof(March), ALL(march), 0, NULL},
    [LINK] = {sizeof(Link), ALL(link), 0, NULL},
    [COSTS] = {sizeof(Costs), ALL(costs), 0, NULL},
    [JAM] = {sizeof(Jam), ALL(jam), 0, NULL},
};
/* clang-format on */

_Static_assert((sizeof(Route) | sizeof(Corridor) | sizeof(Traits) | sizeof(SteeringState) |
                sizeof(CrowdState)) %
                       (2 * (size_t)WORD) ==
                   0,
               "these are packed in pairs of words");
_Static_assert(sizeof mover / sizeof *mover * WORD == sizeof(Mover) &&
                   sizeof steering / sizeof *steering * WORD == sizeof(SteeringState) &&
                   sizeof traits / sizeof *traits * WORD == sizeof(Traits) &&
                   sizeof route / sizeof *route * WORD == sizeof(Route) &&
                   sizeof corridor / sizeof *corridor * WORD == sizeof(Corridor) &&
                   sizeof crowd_state / sizeof *crowd_state * WORD == sizeof(CrowdState) &&
                   sizeof intent / sizeof *intent * WORD == sizeof(Intent) &&
                   sizeof progress / sizeof *progress * WORD == sizeof(Progress) &&
                   sizeof slow_query / sizeof *slow_query * WORD == sizeof(SlowQuery) &&
                   sizeof jam / sizeof *jam * WORD == sizeof(Jam) &&
                   sizeof receipt / sizeof *receipt * WORD == sizeof(Receipt) &&
                   sizeof budget / sizeof *budget * WORD == sizeof(SearchBudget),
               "each word of these needs a column");
