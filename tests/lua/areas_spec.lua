local steer, checks, lava = require "steer", require "support.checks", require "support.lava"
local grids, motion = require "support.grid_costs", require "support.motion"
local below, above, fails, GOAL, HOT = checks.below, checks.above, checks.fails, lava.GOAL, lava.HOT

local SHAPES = {
  circle = function(world, options) return world:circle({ 700, 384 }, 120, options) end,
  box = function(world, options) return world:box(600, 284, 200, 200, options) end,
  polygon = function(world, options) return world:polygon({ { 580, 384 }, { 800, 220 }, { 800, 550 } }, options) end,
}

for _, name in ipairs { "circle", "box", "polygon" } do
  describe("an area that is a " .. name, function()
    it("slows those on it who do not ignore it", function()
      local world = lava.world()
      SHAPES[name](world, { speed = 0.25, tags = "mud" })
      local walker, bat =
        world:mover { position = { 650, 384 } }, world:mover { position = { 650, 384 }, ignores = "mud" }
      for _ = 1, 30 do
        walker:steer(walker:seek(GOAL))
        bat:steer(bat:seek(GOAL))
        world:update(1 / 60)
      end
      assert.near(30, walker.speed, 1)
      above(100, bat.speed)
      assert.is_true(walker:on "mud")
    end)

    it("stops no ray, sight or dodge", function()
      local world = lava.world()
      SHAPES[name](world, HOT)
      local m = world:mover { position = { 560, 384 }, velocity = { 120, 0 } }
      assert.is_nil(world:raycast(m, GOAL))
      assert.is_nil(world:sweep(m, GOAL, 5, {}))
      assert.is_true(m:sees(GOAL))
      assert.equal(0, m:avoid_obstacles():length())
    end)

    it("is gone round, unless it is ignored", function()
      local world = lava.world()
      SHAPES[name](world, HOT)
      above(2, #world:route({ 100, 384 }, GOAL, { radius = 8 }))
      assert.equal(2, #world:route({ 100, 384 }, GOAL, { radius = 8, ignores = "lava" }))
    end)
  end)
end

describe("one who is on a link", function()
  it("is not on the ground that it passes over", function()
    local world = lava.world()
    world:box(480, 0, 384, 768, HOT)
    world:link({ 440, 384 }, { 900, 384 }, { time = 1, capacity = 3 })
    local walkers = lava.crowd(world, 10)
    local burnt, time = lava.cross(world, function() walkers:steer(walkers:go_to(GOAL)) end)
    assert.equal(0, burnt)
    below(15, time, "the time")
  end)
end)

describe("routes among areas", function()
  for _, kind in ipairs { "patches", "roads" } do
    it("are as cheap as a grid's on " .. kind, function()
      local side, cell, random = 24, 20, motion.generator(7919)
      local grid, world =
        grids.made(kind, side, random), steer.world { size = { side * cell, side * cell }, edges = "solid" }
      local function center(tile) return steer.vec(tile % side + 0.5, math.floor(tile / side) + 0.5) * cell end
      for tile = 0, side * side - 1 do
        local corner = center(tile) - { cell / 2, cell / 2 }
        if grid[tile] ~= 1 then world:box(corner.x, corner.y, cell, cell, { cost = grids.COSTS[grid[tile]] }) end
      end
      local sum, count = 0, 0
      for start = 5, side * side - 1, 97 do
        local cheapest = grid[start] ~= grids.WALL and grids.cheapest_from(grid, start) or {}
        for goal = 0, side * side - 1, 41 do
          if cheapest[goal] and goal ~= start then
            local excess = grids.cost_along(grid, world:route(center(start), center(goal), { radius = 5 }), cell)
              / cheapest[goal]
            below(1.1, excess, "a route's cost over the cheapest")
            sum, count = sum + excess, count + 1
          end
        end
      end
      below(1.02, sum / count, "the mean of that")
    end)
  end
end)

-- Each makes lava of the middle of the field, a second after the walkers have set out.
local CHANGES = {
  {
    "is made",
    function(world)
      return function() SHAPES.circle(world, HOT) end
    end,
  },
  {
    "is moved there",
    function(world)
      local area = world:circle({ 700, -200 }, 120, HOT)
      return function() area:move { 0, 584 } end
    end,
  },
  {
    "is given a cost",
    function(world)
      local area = SHAPES.box(world, { solid = false })
      return function()
        area.cost, area.tags = 100, "lava"
      end
    end,
  },
  {
    "loses a tag that they ignore",
    function(world, walkers)
      local area = SHAPES.polygon(world, { cost = 100, tags = "ice" })
      walkers:set { ignores = "ice" }
      return function() area.tags = "lava" end
    end,
  },
}

describe("those on their way", function()
  for _, change in ipairs(CHANGES) do
    it("go round an area that " .. change[1], function()
      local world = lava.world()
      local walkers = lava.crowd(world, 20)
      local happen = change[2](world, walkers)
      local burnt, time = lava.cross(world, function(tick)
        if tick == 60 then happen() end
        walkers:steer(walkers:go_to(GOAL))
      end)
      assert.equal(0, burnt)
      below(11, time, "the time")
    end)
  end

  it("go straight when it is removed", function()
    local world = lava.world()
    local area, m = world:box(700, 30, 100, 700, HOT), world:mover { position = { 100, 384 } }
    lava.cross(world, function(tick)
      if tick == 30 then area:remove() end
      m:steer(m:go_to(GOAL))
    end)
    below(20, math.abs(m.y - GOAL.y), "how far it is off the line")
  end)
end)

describe("an area that moves at every tick", function()
  local function past(world, count, area, stride, goal)
    local walkers = lava.crowd(world, count)
    return lava.cross(world, function(tick)
      area:move(stride(tick))
      walkers:steer(walkers:go_to(goal or GOAL) + walkers:avoid_movers())
    end, goal and function(m) return m.arrived end)
  end
  local function flicker(tick) return { 0, tick % 2 == 0 and 1 or -1 } end

  for _, fire in ipairs {
    { "crosses the way", { 700, 100 }, function() return { 0, 1 } end },
    { "comes head on", { 1000, 384 }, function() return { -0.8, 0 } end },
    { "flickers", { 700, 384 }, flicker },
  } do
    it("is kept off if it " .. fire[1], function()
      local world = lava.world()
      assert.equal(0, (past(world, 4, world:circle(fire[2], 90, HOT), fire[3])))
      world = lava.world()
      local _, time, time_on = past(world, 50, world:circle(fire[2], 90, HOT), fire[3])
      below(14, time, "a crowd's time")
      below(3, time_on, "its time on lava")
    end)
  end

  it("sends them to another door, or is crossed if there is none", function()
    for _, has_other in ipairs { true, false } do
      local world = lava.world()
      world:box(650, has_other and 100 or 0, 40, has_other and 230 or 330)
      world:box(650, 430, 40, 338)
      local burnt, time = past(world, 3, world:circle({ 670, 384 }, 80, HOT), flicker)
      assert.equal(has_other and 0 or 3, burnt)
      below(22, time, "the time")
    end
  end)

  it("is entered by one whose goal is in it", function()
    local world = lava.world()
    local _, time = past(world, 1, SHAPES.box(world, HOT), flicker, steer.vec(700, 384))
    below(12, time, "the time")
  end)

  it("is crossed if it is mild and the way round is long", function()
    local world = lava.world()
    assert.equal(3, (past(world, 3, world:box(650, 50, 30, 668, { cost = 2, tags = "lava" }), flicker)))
  end)
end)

describe("an area's fields", function()
  it("have a cost that follows the speed, unless it has one of its own", function()
    local world = lava.world()
    local bog, fire = SHAPES.box(world, { speed = 0.5 }), SHAPES.box(world, { cost = 20 })
    bog.speed, fire.speed = 0.25, 0.5
    assert.same({ false, 4, 20 }, { bog.solid, bog.cost, fire.cost })
  end)

  it("refuse what is wrong, and change nothing", function()
    local world = lava.world()
    local area, rock = SHAPES.circle(world, HOT), SHAPES.box(world)
    local hash = world:hash()
    for _, wrong in ipairs { 0, -1, 0 / 0, 1 / 0, 5000, "dear" } do
      fails("'cost' must be", function() SHAPES.polygon(world, { cost = wrong, tags = "new" }) end)
      fails("'speed' must be", function() area.speed = wrong end)
    end
    fails("solid = false", function() rock.cost = 2 end)
    fails("solid = false", function() SHAPES.box(world, { solid = true, speed = 2 }) end)
    fails("make a box or a polygon", function() world:wall({ 0, 0 }, { 9, 9 }, { solid = false }) end)
    assert.equal(hash, world:hash())
  end)
end)
