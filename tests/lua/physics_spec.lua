local steer, checks = require "steer", require "support.checks"

describe("a host with its own physics", function()
  local world, group
  before_each(function()
    world = steer.world()
    group = world:group { count = 2, max_force = 100 }
  end)

  it("writes motion, and takes forces within max_force", function()
    group:import { 1, 2, 3, 4, 5, 6, 0, 0 }
    assert.same({ steer.vec(1, 2), 5 }, { group[1].position, group[1].speed })
    group:steer(steer.vec(0, 500))
    assert.same({ 0, 100, 0, 100 }, (group:take_forces({}, 1 / 60)))
    assert.same({ 0, 0 }, { group[2]:take_force(1 / 60) })
    assert.equal(steer.vec(5, 6), group[2].position)
    checks.fails("x, y, vx, vy", function() group:import { 1, 2, 3 } end)
  end)

  it("gets round an obstacle as with Steer's own update, and makes no garbage", function()
    world:circle({ 200, 0 }, 40)
    local motion, forces, mix =
      { 0, 0, 0, 0, 0, 500, 0, 0 }, {}, group:prioritize(group:avoid_obstacles(), group:arrive { 400, 0 })
    local function tick()
      group:import(motion)
      group:steer(mix)
      group:take_forces(forces, 1 / 60)
      for axis = 1, 2 do
        motion[axis + 2] = motion[axis + 2] + forces[axis] / 60
        motion[axis] = motion[axis] + motion[axis + 2] / 60
      end
      assert((motion[1] - 200) ^ 2 + motion[2] ^ 2 > 48 ^ 2)
    end
    checks.stop_compiler(finally)
    tick()
    collectgarbage "stop"
    local before = collectgarbage "count"
    for _ = 1, 900 do
      tick()
    end
    local garbage = collectgarbage "count" - before
    collectgarbage "restart"
    checks.below(4, garbage)
    assert.is_true(group[1].arrived)
  end)
end)
