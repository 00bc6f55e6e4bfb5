/* Finds a way past what is ahead: it turns from piece to piece, to one side, until the way is free. */
#include "tiles.h"

enum { TURNS = 12, PROBES = 8 };
#define ALERT 1.1   /* radii: nearer than this counts as a hit */
#define SQUEEZE 1.2 /* and it passes at this, where a wide berth is blocked */
#define BERTH 1.6
#define LEANING 0.9 /* the cosine between its travel and its goal */

/* *length is how far it is to the end that it passes. */
static Point past(const Dodge *dodge, const Piece *piece, double berth, int side, double *length) {
  Point a = from_to(dodge->position, exact(piece->a)), b = from_to(dodge->position, exact(piece->b));
  Point nearest = nearest_on_segment(a, b, (Point){0, 0}), end = across(a, b) * side > 0 ? b : a;
  double gap = dodge->radius * berth + (double)piece->radius;
  Point way = tangent(end, gap, side), other_way = tangent(across(a, b) * side > 0 ? a : b, gap, side);
  if (across(way, other_way) * side > 0 && along(way, other_way) > 0) way = other_way;
  *length = norm(end) + dodge->radius;
  /* Too close already, it edges out as well, against whatever pulls it in. */
  double crowding = within((gap - norm(nearest)) / (dodge->radius * (berth - 1)), 0, 1);
  Point inward = normalized(nearest);
  return crowding > 0 ? normalized(step(way, inward, -crowding * (most(along(way, inward), 0) + 0.6))) : way;
}

/* Returns how far round it had to turn, as 1 - cos for each step. */
static double way_round(Walls walls, const Dodge *dodge, Touch threat, int side, double reach, Point *way) {
  double turning = 0, length;
  for (int turn = 0; threat.hit && turn < TURNS; turn++) {
    Point before = *way;
    *way = past(dodge, &threat.piece, BERTH, side, &length);
    Touch next = st_blocker(walls, dodge->position, *way, least(length, reach), dodge->radius * ALERT);
    if (next.hit && (next.piece.obstacle != threat.piece.obstacle || next.piece.obstacle & TILE_PIECE)) {
      *way = past(dodge, &threat.piece, SQUEEZE, side, &length);
      next = st_blocker(walls, dodge->position, *way, least(length, reach), dodge->radius * ALERT);
    }
    turning += distance_between(before, *way);
    if (next.hit) next.piece = st_whole_wall(walls, next.piece);
    next.hit =
        next.hit && (next.piece.obstacle != threat.piece.obstacle || next.piece.edge != threat.piece.edge);
    threat = next;
  }
  return turning + (threat.hit ? TURNS : 0);
}

INLINE Touch threat_along(Walls walls, const Dodge *dodge, Point direction, double reach) {
  const double alert = dodge->radius * ALERT;
  return (reach + alert) * 1.001 < dodge->room ? (Touch){0}
                                               : st_blocker(walls, dodge->position, direction, reach, alert);
}

static Touch find_threat(Walls walls, const Dodge *dodge, Point *blocked, double *reach) {
  Point to_goal = from_to(dodge->position, dodge->goal);
  double alert = dodge->radius * ALERT, left = dodge->has_goal ? norm(to_goal) - alert : (double)FAR;
  Touch threat = {0};
  /* Once it has begun, it goes on round until the way to the goal is free past where it first snagged. */
  if (dodge->side && dodge->has_goal && left > 0) {
    *blocked = normalized(to_goal);
    *reach = within(left - distance_between(dodge->snag, dodge->goal) + 2 * alert, 0, left);
    *reach = most(*reach, least(dodge->look, left));
    threat = threat_along(walls, dodge, *blocked, *reach);
  }
  if (threat.hit) return threat;
  *blocked = dodge->direction;
  *reach = along(dodge->direction, to_goal) > 0 ? least(dodge->look, left) : dodge->look;
  if (*reach > 0) threat = threat_along(walls, dodge, *blocked, *reach);
  /* One who leans on a wall, or slides along it, is not moving toward what holds it. */
  bool leans = dodge->look < dodge->radius || along(dodge->direction, to_goal) < LEANING * norm(to_goal);
  if (threat.hit || !dodge->has_goal || left <= 0 || !leans) return threat;
  *blocked = normalized(to_goal), *reach = least(left, alert - dodge->radius);
  return threat_along(walls, dodge, *blocked, *reach);
}

static uint32_t holder_of(Walls walls, Point point, Held *last) {
  if (!last->known || last->ignores != walls.ignores || last->point.x != point.x || last->point.y != point.y)
    *last = (Held){true, point, walls.ignores, st_holder(walls, point)};
  return last->holder;
}

/* Whether the goal is in the same solid mass as the threat, however many boxes or tiles that is made of. */
static bool holds_goal(Walls walls, const Dodge *dodge, const Touch *threat, Point blocked, Held *last_goal) {
  uint32_t holder = holder_of(walls, dodge->goal, last_goal);
  if (holder == NO_SLOT) return false;
  if (holder == threat->piece.obstacle && !(holder & TILE_PIECE)) return true;
  Point stop = step(dodge->position, blocked, threat->distance),
        edge = nearest_on_segment(exact(threat->piece.a), exact(threat->piece.b), stop);
  for (int probe = 0; probe < PROBES; probe++)
    if (st_holder(walls, step(edge, from_to(edge, dodge->goal), (probe + 0.5) / PROBES)) == NO_SLOT)
      return false;
  return true;
}

Point st_dodge(Walls walls, Dodge *dodge, Held *last_goal, Touch *threat) {
  Point blocked;
  double reach;
  *threat = find_threat(walls, dodge, &blocked, &reach);
  /* There is no way round to a goal that lies inside it. */
  if (!threat->hit || (dodge->has_goal && holds_goal(walls, dodge, threat, blocked, last_goal))) {
    dodge->side = 0;
    return (Point){0, 0};
  }
  threat->piece = st_whole_wall(walls, threat->piece);
  reach = most(reach, 3 * dodge->radius);
  Point way = blocked, other_way = blocked;
  if (dodge->side) {
    way_round(walls, dodge, *threat, dodge->side, reach, &way);
    return way;
  }
  Point wish = dodge->has_goal ? normalized(from_to(dodge->position, dodge->goal)) : blocked;
  double cost = way_round(walls, dodge, *threat, 1, reach, &way),
         other_cost = way_round(walls, dodge, *threat, -1, reach, &other_way);
  bool first = cost + distance_between(way, wish) <= other_cost + distance_between(other_way, wish) + 1e-4;
  dodge->side = first ? 1 : -1;
  dodge->snag = step(dodge->position, blocked, threat->distance);
  return first ? way : other_way;
}
