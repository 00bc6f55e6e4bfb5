// DetourCrowd on one flat polygon, with obstacle avoidance on and velocities requested directly.
// Usage: detour time|quality TICKS, with "x y goal_x goal_y" for each walker on stdin.
// "time" prints nanoseconds per walker and tick. "quality" prints the seconds until all are at their
// goals, the deepest overlap until then, and the mean speed in the last five seconds.
#include <DetourCrowd.h>
#include <DetourNavMeshBuilder.h>

#include <algorithm>
#include <chrono>
#include <cmath>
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

} // namespace

int main(int count, char **arguments) {
  if (count != 3) return 2;
  std::vector<Walker> walkers;
  for (Walker w; std::cin >> w.x >> w.y >> w.goal_x >> w.goal_y;) walkers.push_back(w);
  dtNavMesh mesh;
  dtCrowd crowd;
  make_floor(mesh);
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
  if (std::string(arguments[1]) == "quality") {
    print_quality(crowd, walkers, ticks);
    return 0;
  }
  auto began = std::chrono::steady_clock::now();
  for (int tick = 0; tick < ticks; tick++) step(crowd, walkers);
  std::chrono::duration<double, std::nano> elapsed = std::chrono::steady_clock::now() - began;
  std::cout << elapsed.count() / ticks / double(walkers.size()) << '\n';
}
