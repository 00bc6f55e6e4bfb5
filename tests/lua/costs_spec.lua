local checks, lava = require "support.checks", require "support.lava"
local below, above, fails, GOAL, START = checks.below, checks.above, checks.fails, lava.GOAL, { 100, 384 }

-- Each lays a box of plain ground with a tag.
local GROUNDS = {
  tiles = function(world, x, y, columns, rows, tag)
    local text = (("~"):rep(columns) .. "\n"):rep(rows)
    world:tiles { cell = 32, origin = { x, y }, rows = text, legend = { ["~"] = { tags = tag } } }
  end,
  areas = function(world, x, y, columns, rows, tag)
    world:box(x, y, columns * 32, rows * 32, { solid = false, tags = tag })
  end,
}

local function lowest(points)
  local y = 0
  for _, point in ipairs(points) do
    y = math.max(y, point.y)
  end
  return y
end

for _, name in ipairs { "tiles", "areas" } do
  local function field()
    local world = lava.world()
    GROUNDS[name](world, 608, 288, 6, 6, "lava")
    GROUNDS[name](world, 96, 576, 36, 1, "road")
    return world
  end

  describe("costs on " .. name, function()
    it("bend one route and not the next", function()
      local world = field()
      above(2, #world:route(START, GOAL, { costs = { lava = 20 } }))
      assert.equal(2, #world:route(START, GOAL))
      above(576, lowest(world:route(START, GOAL, { costs = { road = 0.3 } })))
      assert.equal(2, #world:route(START, GOAL, { costs = { unknown = 9, lava = 0.5 } }))
    end)

    it("belong to each member of a Group", function()
      local world = field()
      local walkers = world:group { count = 4, position = START, costs = { lava = 20 } }
      walkers[1].costs, walkers[2].costs = nil, { lava = 1 }
      assert.equal(2, (lava.cross(world, function() walkers:steer(walkers:go_to(GOAL)) end)))
    end)

    it("belong to a flow field, and not to its followers", function()
      local world = field()
      local flow, walkers = world:flow_field(GOAL, { clearance = 10, costs = { lava = 20 } }), lava.crowd(world, 20)
      local burnt, time = lava.cross(world, function() walkers:steer(walkers:follow_flow(flow)) end)
      assert.equal(0, burnt)
      below(12, time, "the time")
    end)

    for _, formation in ipairs { false, "line" } do
      it("count as soon as they are changed" .. (formation and ", in a march" or ""), function()
        local world = field()
        local walkers = lava.crowd(world, 6)
        local burnt, time = lava.cross(world, function(tick)
          if tick == 60 then walkers:set { costs = { lava = 20 } } end
          walkers:steer(walkers:go_to(GOAL, { formation = formation or nil }))
        end)
        assert.equal(0, burnt)
        below(20, time, "the time")
      end)
    end
  end)
end

describe("costs", function()
  it("serve more kinds of mover than there are graphs", function()
    local world = lava.world()
    world:box(608, 288, 192, 192, { solid = false, tags = "lava" })
    local walkers = world:group { count = 300, position = START }
    for i = 1, #walkers do
      walkers[i].costs = { lava = 5 + i }
    end
    local burnt, time = lava.cross(world, function() walkers:steer(walkers:go_to(GOAL)) end)
    assert.equal(0, burnt)
    below(20, time, "the time")
  end)

  it("are limited in how many differ at once, and not over time", function()
    local world = lava.world()
    local walkers = world:group { count = 1025 }
    for i = 1, 1024 do
      walkers[i].costs = { lava = 1 + i / 8 }
    end
    local hash = world:hash()
    fails("let movers of a kind share theirs", function() walkers[1025].costs = { mud = 2 } end)
    assert.equal(hash, world:hash())
    walkers[1].costs = nil
    for i = 2, 1024 do
      walkers[i].costs = { lava = 200 + i / 8 }
    end
    assert.same({ lava = 328 }, walkers[1024].costs)
  end)

  it("refuse what is wrong, and change nothing", function()
    local world = lava.world()
    local m = world:mover { costs = { lava = 3 } }
    local hash = world:hash()
    for _, wrong in ipairs { 0, -1, 0 / 0, 1 / 0, 5000, "dear" } do
      local costs = { road = 0.5, mud = wrong }
      fails("'mud' in 'costs' must be", function() m.costs = costs end)
      fails("'mud' in 'costs' must be", function() world:group { count = 2, costs = costs } end)
      fails("'mud' in 'costs' must be", function() world:route(START, GOAL, { costs = costs }) end)
      fails("'mud' in 'costs' must be", function() world:flow_field(GOAL, { costs = costs }) end)
    end
    fails("{ lava = 20", function() m.costs = { "mud", 3 } end)
    fails("{ lava = 20", function() m.costs = { [5] = 3 } end)
    assert.equal(hash, world:hash())
  end)
end)
