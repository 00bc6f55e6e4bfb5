// DetourCrowd, with obstacle avoidance on.
// Usage: detour time|quality|town TICKS ROWS, with "x y goal_x goal_y" for each walker on stdin.
// "town" requests each goal on a Recast mesh of the file ROWS. The other two leave ROWS unread, and request
// velocities on one flat polygon.
// "time" and "town" print the walkers and each tick's milliseconds. "quality" prints the seconds until all
// are at their goals, the deepest overlap until then, and the mean speed in the last five seconds.
#include "recast_mesh.h"

#include <DetourCrowd.h>
#include <DetourNavMeshBuilder.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <iostream>
#include <string>
#include <vector>

namespace {

const float RADIUS = 0.25f, SPEED = 1.4f, DT = 1.0f / 30, HALF_SIDE = 1000;

struct Walker {
  float x, y, goal_x, goal_y;
};

void make_floor(dtNavMesh &mesh) {
  const unsigned short side = static_cast<unsigned short>(2 * HALF_SIDE), none = 0xFFFF, flags = 1;
  const unsigned short corners[] = {0, 0, 0, 0, 0, side, side, 0, side, side, 0, 0},
                       polygon[] = {0, 1, 2, 3, none, none, none, none};
  const unsigned char area = 0;
  dtNavMeshCreateParams floor = {};
  floor.verts = corners, floor.vertCount = 4;
  floor.polys = polygon, floor.polyCount = 1, floor.nvp = 4, floor.polyFlags = &flags,
  floor.polyAreas = &area;
  floor.bmin[0] = floor.bmin[2] = -HALF_SIDE, floor.bmax[0] = floor.bmax[2] = HALF_SIDE, floor.bmax[1] = 2;
  floor.cs = floor.ch = 1, floor.walkableHeight = 2, floor.walkableRadius = RADIUS, floor.walkableClimb = 1;
  unsigned char *data;
  int size;
  dtCreateNavMeshData(&floor, &data, &size);
  mesh.init(data, size, DT_TILE_FREE_DATA);
}

// Returns the farthest that anyone is from its goal.
float step(dtCrowd &crowd, const std::vector<Walker> &walkers) {
  float farthest = 0;
  for (int i = 0; i < int(walkers.size()); i++) {
    const float *at = crowd.getAgent(i)->npos;
    float x = walkers[i].goal_x - at[0], y = walkers[i].goal_y - at[2], distance = std::sqrt(x * x + y * y);
    float scale = SPEED / std::max(distance, 2 * RADIUS), velocity[] = {x * scale, 0, y * scale};
    crowd.requestMoveVelocity(i, velocity);
    farthest = std::max(farthest, distance);
  }
  crowd.update(DT, nullptr);
  return farthest;
}

void print_quality(dtCrowd &crowd, const std::vector<Walker> &walkers, int ticks) {
  float seconds = INFINITY, overlap = 0, speed = 0;
  int count = int(walkers.size());
  for (int tick = 0; tick < ticks && std::isinf(seconds); tick++) {
    if (step(crowd, walkers) < 0.25f) seconds = float(tick) * DT;
    for (int i = 0; i < count; i++) {
      const dtCrowdAgent *a = crowd.getAgent(i);
      if (tick >= ticks - 150) speed += std::hypot(a->vel[0], a->vel[2]) / float(150 * count);
      for (int k = 0; k < i; k++) {
        const float *b = crowd.getAgent(k)->npos;
        overlap = std::max(overlap, 1 - std::hypot(a->npos[0] - b[0], a->npos[2] - b[2]) / (2 * RADIUS));
      }
    }
  }
  std::cout << seconds << ' ' << overlap << ' ' << speed << '\n';
}

template <typename Tick> void print_ticks(size_t walkers, int ticks, Tick tick) {
  std::cout << "movers=" << walkers << '\n';
  for (int i = 0; i < ticks; i++) {
    std::clock_t began = std::clock();
    tick();
    std::cout << double(std::clock() - began) * 1e3 / CLOCKS_PER_SEC << '\n';
  }
}

void print_town(dtCrowd &crowd, const std::vector<Walker> &walkers, int ticks) {
  int count = int(walkers.size()), routes = 0;
  for (int i = 0; i < count; i++) {
    float goal[] = {walkers[i].goal_x, 0, walkers[i].goal_y}, nearest[3];
    dtPolyRef polygon = 0;
    crowd.getNavMeshQuery()->findNearestPoly(goal, crowd.getQueryExtents(), crowd.getFilter(0), &polygon,
                                             nearest);
    crowd.requestMoveTarget(i, polygon, nearest);
  }
  print_ticks(walkers.size(), ticks, [&] { crowd.update(DT, nullptr); });
  for (int i = 0; i < count; i++) routes += crowd.getAgent(i)->targetState == DT_CROWDAGENT_TARGET_VALID;
  std::cout << "by_median=1 routes=" << routes << '\n';
}

} // namespace

int main(int count, char **arguments) {
  if (count != 4) return 2;
  const std::string mode = arguments[1];
  std::vector<Walker> walkers;
  for (Walker w; std::cin >> w.x >> w.y >> w.goal_x >> w.goal_y;) walkers.push_back(w);
  dtNavMesh mesh;
  dtCrowd crowd;
  if (mode != "town")
    make_floor(mesh);
  else if (!recast_mesh::build(recast_mesh::read_rows(arguments[3]), mesh))
    return 1;
  crowd.init(int(walkers.size()), RADIUS, &mesh);
  dtCrowdAgentParams agent = {};
  agent.radius = RADIUS, agent.height = 2, agent.maxAcceleration = 8, agent.maxSpeed = SPEED;
  agent.collisionQueryRange = 3, agent.pathOptimizationRange = 30 * RADIUS,
  agent.updateFlags = DT_CROWD_OBSTACLE_AVOIDANCE;
  for (const Walker &walker : walkers) {
    const float place[] = {walker.x, 0, walker.y};
    if (crowd.getAgent(crowd.addAgent(place, &agent))->state != DT_CROWDAGENT_STATE_WALKING) return 1;
  }

  int ticks = std::stoi(arguments[2]);
  if (mode == "time")
    print_ticks(walkers.size(), ticks, [&] { step(crowd, walkers); });
  else
    (mode == "town" ? print_town : print_quality)(crowd, walkers, ticks);
}
