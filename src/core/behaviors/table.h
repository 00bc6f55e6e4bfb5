/* One row for each behavior; the including file defines what a row expands to.
 *
 * BEHAVIOR(ID, name, parameters) needs name_force in name.h. NEIGHBOR_BEHAVIOR(ID, name, needs,
 * parameters) needs name_reach and name_gather as well. A parameter is its name in Lua, its type, and
 * its field in steer_term. */
#ifndef BEHAVIOR
#define BEHAVIOR(...)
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
NEIGHBOR_BEHAVIOR(SEPARATE, separate, 0, REQUIRED(radius, NUMBER, radius), NEIGHBORS)
NEIGHBOR_BEHAVIOR(ALIGN, align, NEEDS_VELOCITIES, REQUIRED(radius, NUMBER, radius), NEIGHBORS)
NEIGHBOR_BEHAVIOR(COHERE, cohere, 0, REQUIRED(radius, NUMBER, radius), NEIGHBORS)
BEHAVIOR(MATCH_VELOCITY, match_velocity, REQUIRED(velocity, VECTOR, vector))
BEHAVIOR(BRAKE, brake, NOTHING)
BEHAVIOR(CONTAIN, contain, OPTIONAL(margin, NUMBER, distance))
/* clang-format on */

#undef BEHAVIOR
#undef NEIGHBOR_BEHAVIOR
