#pragma once

#include "steering/vector/behavior.h"

#define DODGING (DODGING_LEFT | DODGING_RIGHT)

/* One who dodges looks again at least so often in the time, and the distance, that it looks ahead. */
#define GLANCES 16
#define UNWATCHED 0.75f     /* of its size: the farthest that it goes between two glances */
#define RETHINKS_AFTER 0.5f /* seconds of being blocked */

/* The way out or round for one lane, or zero. */
static steer_vec dodge_in_lane(const Batch *batch, const Call *call, int lane, Dodge *dodge,
                               Held *last_goal) {
  Walls walls = walls_of(batch, lane);
  const uint32_t slot = slot_in(batch, lane);
  const steer_vec position = inexact(dodge->position);
  if (!has_tiles(batch->world)) dodge->room = (double)st_known_room(batch->world, slot, position);
  const bool may_be_held =
      has_tiles(batch->world) || (dodge->room <= 0 && st_may_touch(batch->world, slot, position, 0));
  if (may_be_held && st_holder(walls, dodge->position) != NO_SLOT) {
    dodge->side = 0;
    return inexact(normalized(from_to(dodge->position, st_way_out(walls, dodge->position, dodge->radius))));
  }
  Touch threat;
  steer_vec way = inexact(st_dodge(walls, dodge, last_goal, &threat));
  if (dodge->side)
    note(batch, call, STEER_NOTE_LINE, "threat", splat_vec(threat.piece.a), splat_vec(threat.piece.b),
         splat(threat.piece.radius));
  return way;
}

/* One who keeps to a route or a free path will turn before the wall that it is heading for. */
static bool knows_its_way(const Batch *batch, int lane, const Dodge *dodge) {
  uint32_t flags = LANE(batch->flags, lane);
  if (!(flags & WAS_ROUTED)) return (flags & WAS(ON_A_CLEAR_PATH)) == WAS(ON_A_CLEAR_PATH);
  const Route *route = route_at(batch->world, slot_in(batch, lane));
  return route->marks & HAS_ROUTE &&
         (dodge->look < dodge->radius ||
          along(dodge->direction, from_to(dodge->position, exact(route->aim))) > 0);
}

INLINE wide_vec avoid_obstacles_force(Batch *batch, const Call *call) {
  wide speed = length(batch->velocity), size = size_of(batch),
       pace = at_most(ratio(speed, batch->max_speed), 1);
  wide ahead = at_most(batch->max_speed / acceleration_of(batch) + lag_of(batch) + 0.5f, STEER_MAX_DT);
  wide look = call->term->distance > 0 ? call->term->distance * pace : speed * ahead;
  wide_vec direction = unit(batch->velocity), way = zero_vec();
  note(batch, call, STEER_NOTE_LINE, "look-ahead", batch->position,
       plus_scaled(batch->position, direction, look), size);

  unsigned lanes = near_obstacles(batch, batch->position, look + size * 1.2f);
  if (has_obstacles(batch->world)) lanes |= lanes_of(has(batch->flags, WAS(DODGING)));
  if (!lanes) return way;
  wide lasts = ahead * (1.0f / GLANCES),
       leeway = lesser(size * UNWATCHED,
                       given_or(call->term->distance, batch->max_speed * ahead) * (1.0f / GLANCES));
  wide_vec lead = clamp_vec(plus_scaled(batch->position, batch->velocity, lasts * 2), STEER_MAX_VALUE);
  Held last_goal = {0};
  EACH_ACTIVE_LANE (lane, batch) PREFETCH(&steering_in(batch, lane)->glance);
  EACH_ACTIVE_LANE (lane, batch) {
    if (!(lanes >> lane & 1U)) continue;
    SteeringState *steering = steering_in(batch, lane);
    uint32_t flags = LANE(batch->flags, lane);
    Dodge dodge = {.position = exact(lane_vec(batch->position, lane)),
                   .direction = exact(lane_vec(direction, lane)),
                   .radius = (double)LANE(size, lane),
                   .look = (double)LANE(look, lane),
                   .has_goal = (flags & WAS(AIMING)) != 0,
                   .goal = exact(steering->goal),
                   .side = flags & WAS(DODGING_RIGHT)  ? 1
                           : flags & WAS(DODGING_LEFT) ? -1
                                                       : 0,
                   .snag = exact(steering->snag)};
    if (knows_its_way(batch, lane, &dodge)) continue;
    if (flags & SETTLED) { /* it stands, and keeps its side for when it sets off again */
      LANE(batch->flags, lane) = flags | (flags & WAS(DODGING)) >> 8;
      continue;
    }
    Glance *glance = &steering->glance;
    float elapsed = LANE(batch->age, lane) - glance->age;
    bool remembers =
        dodge.side && elapsed > 0 && elapsed < LANE(lasts, lane) &&
        glance->look_ahead == call->term->distance &&
        distance_between(exact(lane_vec(lead, lane)), exact(glance->lead)) < (double)LANE(leeway, lane);
    /* Two who go round opposite ways would lock at the wall; choosing afresh, they part or go alike. */
    if (!remembers && flags & IN_CROWD &&
        crowd_at(batch->world, slot_in(batch, lane))->stalled > RETHINKS_AFTER)
      dodge.side = 0;
    Dodge unused = dodge;
    if (remembers && batch->watched) dodge_in_lane(batch, call, lane, &unused, &last_goal); /* for its note */
    steer_vec found = remembers ? glance->way : dodge_in_lane(batch, call, lane, &dodge, &last_goal);
    set_lane(&way, lane, found);
    if (!dodge.side) continue;
    if (!remembers)
      *glance = (Glance){found, lane_vec(lead, lane), LANE(batch->age, lane), call->term->distance};
    steering->snag = storable(dodge.snag);
    LANE(batch->flags, lane) = flags | (dodge.side > 0 ? DODGING_RIGHT : DODGING_LEFT);
  }
  return force_along(batch, way);
}
