local checks, stage = require "support.checks", require "support.stage"
local below, above = checks.below, checks.above
local function case(name, instances, test) stage(it, name, instances, test) end

describe("a pack", function()
  case("that files round a wall is centered on its goal", {
    { "people", 45 },
    { "sprites", 90, by_field = true },
    { "knights", 60 },
  }, function(s, count, instance)
    s.box(0, -40, 1, 44)
    local crowd, goal = s.rows(s.group(), count, -6, -6, 9, 1.8), s.at(17, -5)
    local way = instance.by_field and crowd:follow_flow(s.world:flow_field(goal)) or crowd:go_to(goal)
    s.walk(300 / s.speed, crowd, "plain", way)
    below(1, s.apart(crowd:center(), goal), "its center's distance")
  end)

  case("whose goal is just past a bridge leaves room for all to cross", {
    { "people", 80, width = 2.7, past = 2 },
    { "knights", 120, width = 3.6, past = 3 },
  }, function(s, count, bridge)
    s.gap(bridge.width, 5)
    local army, goal, astray = s.rows(s.group(), count, -5, 3, 11, 1.6), s.at(5 + bridge.past, 0), 0
    s.walk((100 + 3 * count) / s.speed, army, "plain", army:go_to(goal))
    for m in army:movers() do
      local settled = m.arrived and m.x > 5 * s.body and s.apart(m, goal) < 1.06 * math.sqrt(count)
      astray = astray + (settled and 0 or 1)
    end
    below(0.055, astray / count, "the share that is not at rest on the far bank")
  end)
end)

describe("attackers", function()
  -- Returns how many end within a fifth of a body of a target that has so many places round it.
  local function in_reach(s, count, places)
    local radius = 0.5 / math.sin(math.pi / (places + 0.4)) - 0.5
    local target = s.world:mover { radius = radius * s.body, solid = true, pinned = true }
    local army = s.rows(s.group(), count, -12, 2, 4, 1.7, 1)
    s.walk(180 / s.speed, army, "plain", army:go_to(target))
    return #target:near((radius + 0.7) * s.body)
  end

  case("who are too many fill the places round their target", {
    { "people", 22, places = 9 },
    { "sprites", 45, places = 18 },
  }, function(s, count, ring) above(0.83, in_reach(s, count, ring.places) / ring.places, "the share filled") end)

  case("for whom there is room all get within reach", {
    { "cattle", 7, places = 9 },
    { "knights", 13, places = 16 },
  }, function(s, count, ring) assert.equal(count, in_reach(s, count, ring.places)) end)
end)

describe("the middle of a pack", function()
  local steer = require "steer"

  it("arrives though each mover is updated by itself", function()
    for seed = 1, 120 do
      local world, arrived = steer.world { seed = seed }, 0
      local pack = world:group { solid = true, count = 4, area = { 0, 0, 300, 300 }, target = { 150, 150 } }
      for _ = 1, 900 do
        arrived = 0
        for m in pack:movers() do
          m:steer(m:arrive() + m:avoid_movers() * 1.5)
          m:update(1 / 60)
          arrived = arrived + (m.arrived and 1 or 0)
        end
        if arrived == 4 then break end
      end
      assert.equal(4, arrived, "seed " .. seed)
    end
  end)

  it("does not shift along if it is not pushable", function()
    local world = steer.world()
    local heavy = world:mover { position = { 300, 300 }, radius = 20, solid = true, pushable = false }
    local crowd = world:group { count = 12, area = { 100, 200, 100, 200 }, solid = true }
    for _ = 1, 600 do
      heavy:steer(heavy:arrive { 300, 300 })
      crowd:steer(crowd:seek(heavy))
      world:update(1 / 60)
      below(0.01, heavy.position:distance { 300, 300 })
    end
  end)
end)
