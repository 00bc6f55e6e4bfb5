/* One row for each behavior; the including file defines what a row expands to.
 *
 * BEHAVIOR(ID, name, parameters) needs name_force in name.h. NEIGHBOR_BEHAVIOR(ID, name, needs,
 * parameters) needs name_reach and name_gather as well. JOINT_BEHAVIOR has name_forces instead, for several
 * batches at once. A parameter is its name in Lua, its type, and its field in steer_term. */
#ifndef BEHAVIOR
#define BEHAVIOR(...)
#endif
#ifndef TAKES_NEAREST
#define TAKES_NEAREST(...)
#define MORE_OPTIONS(...)
#endif
#ifndef JOINT_BEHAVIOR
#define JOINT_BEHAVIOR(...) BEHAVIOR(__VA_ARGS__)
#endif

/* clang-format off */
BEHAVIOR(CONSTANT, constant, REQUIRED(force, VECTOR, vector))
BEHAVIOR(SUM, sum, REQUIRED(force, INPUTS, inputs))
BEHAVIOR(FIRST, first, REQUIRED(force, INPUTS, inputs))
BEHAVIOR(PRIORITIZE, prioritize, REQUIRED(force, INPUTS, inputs))
BEHAVIOR(SEEK, seek, OPTIONAL(target, POINT_OR_OWN, target))
BEHAVIOR(FLEE, flee, REQUIRED(target, POINT, target), OPTIONAL(radius, NUMBER, radius))
BEHAVIOR(ARRIVE, arrive, OPTIONAL(target, POINT_OR_OWN, target), OPTIONAL(slow_radius, NUMBER, radius))
BEHAVIOR(PURSUE, pursue, REQUIRED(quarry, TARGET, target), OPTIONAL(max_lead, NUMBER, time))
BEHAVIOR(EVADE, evade, REQUIRED(threat, TARGET, target), OPTIONAL(radius, NUMBER, radius))
BEHAVIOR(WANDER, wander, NAMED(radius, NUMBER, radius), NAMED(distance, NUMBER, distance), NAMED(rate, NUMBER, rate))
NEIGHBOR_BEHAVIOR(SEPARATE, separate, NEEDS_ALL, REQUIRED(radius, NUMBER, radius), AMONG)
NEIGHBOR_BEHAVIOR(ALIGN, align, NEEDS_ALL, REQUIRED(radius, NUMBER, radius), AMONG)
NEIGHBOR_BEHAVIOR(COHERE, cohere, NEEDS_ALL, REQUIRED(radius, NUMBER, radius), AMONG)
BEHAVIOR(MATCH_VELOCITY, match_velocity, REQUIRED(velocity, VECTOR, vector))
BEHAVIOR(BRAKE, brake, NOTHING)
BEHAVIOR(CONTAIN, contain, OPTIONAL(margin, NUMBER, distance))
BEHAVIOR(AVOID_OBSTACLES, avoid_obstacles, OPTIONAL(look_ahead, NUMBER, distance))
NEIGHBOR_BEHAVIOR(FOLLOW_LEADER, follow_leader, NEEDS_ALL | NEEDS_OWN_REACH, REQUIRED(leader, TARGET, target),
                  NAMED(behind, NUMBER, distance), NAMED(sight, NUMBER, radius), NAMED(separation, NUMBER, spacing), AMONG)
NEIGHBOR_BEHAVIOR(QUEUE, queue, NEEDS_AHEAD | NEEDS_BODIES | NEEDS_PACKING | NEEDS_OWN_REACH,
                  REQUIRED(force, INPUT, inputs), NAMED(ahead, NUMBER, distance), NAMED(radius, NUMBER, radius),
                  NAMED(style, STYLE, style), AMONG)
BEHAVIOR(FOLLOW_PATH, follow_path, REQUIRED(path, PATH, path))
BEHAVIOR(FOLLOW_FLOW, follow_flow, REQUIRED(field, FIELD, field), NAMED(arrive, SWITCH, keep_speed))
BEHAVIOR(KEEP_OFFSET, keep_offset, REQUIRED(leader, TARGET, target), REQUIRED(offset, VECTOR, vector))
BEHAVIOR(KEEP_FORMATION, keep_formation, REQUIRED(leader, TARGET, target), REQUIRED(shape, SHAPE, style),
         OPTIONAL(spacing, NUMBER, spacing))
BEHAVIOR(HIDE, hide, REQUIRED(threat, POINT, target))
BEHAVIOR(INTERPOSE, interpose, REQUIRED(a, TARGET, target), REQUIRED(b, TARGET, other))
NEIGHBOR_BEHAVIOR(AVOID_MOVERS, avoid_movers, NEEDS_THREATS | NEEDS_BODIES | NEEDS_PACKING | NEEDS_OWN_REACH | NEEDS_RIMS,
                  NAMED(range, NUMBER, radius), NAMED(horizon, NUMBER, time), AMONG)
BEHAVIOR(WHEN, when, REQUIRED(tag, TAGS, tags), REQUIRED(force, INPUT, inputs), OPTIONAL(otherwise, INPUT, inputs))
BEHAVIOR(GO_TO, go_to, OPTIONAL(target, GOAL, target), NAMED(within, NUMBER, radius), NAMED(arrive, SWITCH, keep_speed),
         NAMED(formation, FORMATION, style), NAMED(spacing, NUMBER, spacing))
JOINT_BEHAVIOR(PROGRAM, program, REQUIRED(force, INPUTS, inputs))
NEIGHBOR_BEHAVIOR(NEIGHBORS, neighbors, NEEDS_ALL, AMONG)
BEHAVIOR(COMPUTED, computed, NOTHING)
BEHAVIOR(ESCAPE, escape, REQUIRED(threat, TARGET, target), REQUIRED(distance, NUMBER, distance))

MORE_OPTIONS(GO_TO, NAMED(beyond, NUMBER, beyond), NAMED(sight, FLAG, sight), NAMED(clearance, NUMBER, clearance))
TAKES_NEAREST(SEEK) TAKES_NEAREST(FLEE) TAKES_NEAREST(ARRIVE) TAKES_NEAREST(PURSUE) TAKES_NEAREST(EVADE)
TAKES_NEAREST(HIDE) TAKES_NEAREST(GO_TO) TAKES_NEAREST(ESCAPE)
/* clang-format on */

#undef TAKES_NEAREST
#undef MORE_OPTIONS
#undef JOINT_BEHAVIOR
#undef BEHAVIOR
#undef NEIGHBOR_BEHAVIOR
