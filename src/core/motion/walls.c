/* What the walls round a mover mean for its place in a crowd. */
#include "contacts.h"

#define DOORWAY 12.0f   /* radii from wall to wall: a wider place leaves a way past a few who rest there */
#define ELBOW_ROOM 2.0f /* radii to one side, without which there is no way round another on that side */
#define GLANCING 1.5f   /* times what is left of a velocity along a wall: only one straight into it is lost */

bool st_is_shut_out(Walls walls, const Mover *mover, const Intent *intent) {
  return st_blocker(walls, exact(mover->position), exact(intent->velocity), (double)intent->straight, 0).hit;
}

steer_vec st_fit_retreat(Walls walls, const Mover *mover, steer_vec velocity, steer_vec sidestep) {
  steer_vec side = unit(sidestep);
  if (length(sidestep) > mover->radius &&
      st_blocker(walls, exact(mover->position), exact(side), (double)(length(sidestep) + mover->radius), 0)
          .hit)
    velocity = plus_scaled(velocity, side, -2 * at_least(dot(velocity, side), 0));
  steer_vec to = plus_scaled(mover->position, unit(velocity), mover->radius / 2), slid = velocity;
  if (!st_slide(walls, mover->position, &to, mover->radius, &slid)) return velocity;
  return truncated(scaled(slid, GLANCING), length(velocity));
}

static bool is_narrow(Walls walls, steer_vec place, steer_vec across, float width) {
  Touch left = st_blocker(walls, exact(place), exact(negated(across)), (double)width, 0);
  return left.hit && st_blocker(walls, exact(place), exact(across), (double)width - left.distance, 0).hit;
}

bool st_plugs_doorway(Walls walls, const Mover *mover, const Intent *intent) {
  return is_narrow(walls, mover->position, sideways(intent->velocity), DOORWAY * mover->radius) &&
         !is_narrow(walls, intent->goal, sideways(intent->velocity), DOORWAY * mover->radius);
}

static bool has_wall_beside(Walls walls, const Mover *mover, steer_vec side) {
  return st_is_in_way(walls, exact(mover->position), exact(side), (double)(ELBOW_ROOM * mover->radius),
                      (double)mover->radius / 2);
}

bool st_has_wall_to_left(Walls walls, const Mover *mover, const Intent *intent) {
  return has_wall_beside(walls, mover, negated(sideways(intent->velocity)));
}

bool st_has_wall_to_right(Walls walls, const Mover *mover, const Intent *intent) {
  return has_wall_beside(walls, mover, sideways(intent->velocity));
}
