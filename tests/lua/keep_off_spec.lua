local steer, checks, lava = require "steer", require "support.checks", require "support.lava"
local below, GOAL = checks.below, lava.GOAL

local function steering(group, mix)
  return function() group:steer(mix) end
end

-- Each returns its step, and perhaps who is across.
local CROWDS = {
  {
    "a solid crowd",
    function(world)
      local crowd = lava.crowd(world, 50)
      return steering(crowd, crowd:go_to(GOAL) + crowd:avoid_movers() * 1.5)
    end,
  },
  {
    "a crowd that only separates",
    function(world)
      local crowd = lava.crowd(world, 50, { solid = false })
      return steering(crowd, crowd:go_to(GOAL) + crowd:separate(25) * 1.5)
    end,
  },
  {
    "a crowd on a flow field",
    function(world)
      local crowd = lava.crowd(world, 50)
      return steering(crowd, crowd:follow_flow(world:flow_field(GOAL, { clearance = 10 })))
    end,
  },
  {
    "a queue by Mover calls",
    function(world)
      local crowd = lava.crowd(world, 25)
      return function()
        for m in crowd:movers() do
          m:steer(m:queue(m:go_to(GOAL)) + m:avoid_movers())
        end
      end
    end,
  },
  {
    "a march",
    function(world)
      local crowd = lava.crowd(world, 12)
      return steering(crowd, crowd:go_to(GOAL, { formation = "wedge" }) + crowd:avoid_movers())
    end,
  },
  {
    "a crowd that meets another",
    function(world)
      local crowd = lava.crowd(world, 40, { target = GOAL })
      for i = 1, 20 do
        crowd[i]:set { x = crowd[i].x + 900, target = { 90, 384 } }
      end
      return steering(crowd, crowd:go_to() + crowd:avoid_movers() * 1.5),
        function(m) return math.abs(m.x - m.target.x) < 250 end
    end,
  },
}

for _, crowd in ipairs(CROWDS) do
  describe(crowd[1] .. " keeps off the lava of", function()
    for _, shape in ipairs(lava.SHAPES) do
      it(shape[1], function()
        local world = lava.world()
        shape[2](world)
        local burnt, time = lava.cross(world, crowd[2](world))
        below(2, burnt, "the count of the burnt")
        below(45, time, "the time")
      end)
    end
  end)
end

describe("ground that a route goes round", function()
  it("is kept off before and after other ground that it must cross", function()
    local world = lava.world()
    world:box(640, 0, 30, 768, { cost = 100 })
    world:circle({ 480, 384 }, 60, lava.HOT)
    world:circle({ 860, 384 }, 100, lava.HOT)
    local crowd = lava.crowd(world, 40)
    local burnt, time = lava.cross(world, steering(crowd, crowd:go_to(GOAL)))
    below(3, burnt, "the count of the burnt")
    below(20, time, "the time")
  end)

  it("does not hold one whom the mix or a push sends there", function()
    for name, drive in pairs {
      flight = function(m) m:steer(m:go_to { 100, 700 } + m:flee { 0, 384 } * 3) end,
      ["a dropped force"] = function(m) m:steer(m:go_to { 100, 700 } * 0 + { 480, 0 }) end,
      ["another goal"] = function(m) m:steer(m:go_to { 100, 700 } * 0 + m:seek(GOAL)) end,
      ["a push"] = function(m, tick)
        m:steer(m:go_to { 300, 700 })
        if tick == 5 then m:push { 600, 0 } end
      end,
    } do
      local world = lava.world()
      world:box(340, 0, 400, 768, lava.HOT)
      local m = world:mover { position = { 300, 384 } }
      local _, time = lava.cross(world, function(tick) drive(m, tick) end, function() return m.x > 380 end)
      below(2, time, "with " .. name .. ", the time")
    end
  end)

  it("traps no one, among slivers and in pinches", function()
    for seed = 1, 12 do
      local world = steer.world { size = { 700, 500 }, edges = "solid", seed = seed }
      local function any(list) return list[math.floor(world:random(1, #list + 1))] end
      for _ = 1, 10 do
        local from, way = world:random_point(), steer.vec(1, 0):rotate(world:random(0, 7))
        local to, width = from + way * world:random(50, 400), way:perp() * any { 0.3, 2, 6, 40 }
        world:polygon({ from, to, to + width, from + width }, { cost = any { 3, 20, 1000 } })
      end
      local walkers = world:group { radius = any { 6, 16 } }
      for _ = 1, 8 do
        local def = { max_speed = any { 120, 300 }, max_force = any { 200, 2000 } }
        def.position, def.target = world:random_point { radius = 17 }, world:random_point { radius = 17 }
        walkers:add(def)
      end
      local _, time = lava.cross(world, steering(walkers, walkers:go_to()), function(m) return m.arrived end)
      below(60, time, "in world " .. seed .. ", the time")
    end
  end)
end)
