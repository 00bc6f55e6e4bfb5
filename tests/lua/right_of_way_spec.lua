local steer, motion, checks = require "steer", require "support.motion", require "support.checks"
local traffic = require "support.traffic"
local below, above = checks.below, checks.above
local function case(name, test) motion.at_both_scales(it, name, test) end

-- From x = 0 to 8, and one and a half bodies wide.
local function passage(s)
  s.world:box(0, 0.75 * s.unit, 8 * s.unit, 50 * s.unit)
  s.world:box(0, -50.75 * s.unit, 8 * s.unit, 50 * s.unit)
end

local function walk(s, group, mix, seconds, done)
  return s.run(seconds, function()
    group:steer(traffic.MIXES[mix](group, group:go_to()))
    for m in group:movers() do
      if not done and not m.arrived then return false end
    end
    return not done or done()
  end)
end

describe("on random maps", function()
  -- STEER_SEEDS=2000 for a long run.
  for seed = 1, tonumber(os.getenv "STEER_SEEDS") or 20 do
    it("all get through, with seed " .. seed, function() assert(traffic.random_rooms(seed)) end)
  end
end)

for mix in pairs(traffic.MIXES) do
  describe("with the " .. mix .. " mix,", function()
    for name, def in pairs { ["on foot"] = {}, ["on wheels"] = { wheeled = true, max_turn_rate = 3 } } do
      case("two squads swap sides through a passage one wide, " .. name, function(s)
        passage(s)
        local group = s.group { solid = true }
        for i = 1, 4 do
          group:add { position = s.at(-2 * i, i - 2), target = s.at(12 + 2 * i, 0) }
          group:add { position = s.at(8 + 2 * i, i - 2), target = s.at(-4 - 2 * i, 0) }
        end
        group:set(def)
        below(120, walk(s, group, mix, 120))
      end)
    end

    case("the higher priority has the way, whichever came first", function(s)
      passage(s)
      for winner = 1, 2 do
        local pair = s.group { solid = true }
        pair:add { position = s.at(2, 0), target = s.at(14, 0) }
        pair:add { position = s.at(6, 0), target = s.at(-6, 0) }
        pair[winner].priority = 0.5
        below(30, walk(s, pair, mix, 30, function() return pair[1].arrived or pair[2].arrived end))
        assert.same({ true, 0.5, 0 }, { pair[winner].arrived, pair[winner].priority, pair[3 - winner].priority })
        pair:remove()
      end
    end)

    case("one with the way backs out of a dead end that another must leave", function(s)
      passage(s)
      s.world:box(8 * s.unit, -s.unit, s.unit, 2 * s.unit)
      local pair = s.group { solid = true }
      pair:add { position = s.at(2, 0), target = s.at(7.4, 0), priority = 9 }
      pair:add { position = s.at(6, 0), target = s.at(-6, 3) }
      below(
        60,
        walk(s, pair, mix, 60, function() return pair[2].arrived and s.apart(pair[1], pair[1].target) < 0.2 end)
      )
    end)

    case("an idle one steps out of a passage, and goes back", function(s)
      passage(s)
      local pair = s.group { solid = true }
      pair:add { position = s.at(4, 0), target = s.at(4, 0) }
      pair:add { position = s.at(-5, 0), target = s.at(15, 0) }
      below(40, walk(s, pair, mix, 40))
    end)

    case("those who are served get out through those who wait", function(s)
      local crowd = s.group { count = 40, area = { -12 * s.unit, -5 * s.unit, 10 * s.unit, 10 * s.unit }, solid = true }
      s.world:box(s.unit, -50 * s.unit, s.unit, 100 * s.unit)
      crowd:set { target = { 0, 0 } }
      below(
        400,
        walk(s, crowd, mix, 400, function()
          for _, m in ipairs(s.world:near({ 0, 0 }, 0.5 * s.unit)) do
            m.target = s.at(-30, 0)
          end
          for _, m in ipairs(s.world:near(s.at(-30, 0), 3 * s.unit)) do
            m:remove()
          end
          return #crowd == 0
        end)
      )
    end)

    for name, place in pairs {
      line = function(i) return 0, i * 1.1 end,
      ["slanting line"] = function(i) return i * 0.7, i * 0.8 end,
      cup = function(i) return 3.5 * math.cos(i * 0.3) - 3, 3.5 * math.sin(i * 0.3) end,
      ["line from a wall"] = function(i) return 0, i * 1.1 + 3 end,
    } do
      case("a " .. name .. " of pinned ones is walked round", function(s)
        s.world:box(-30 * s.unit, 10.2 * s.unit, 60 * s.unit, s.unit)
        for i = -6, 6 do
          s.mover { position = s.at(place(i)), solid = true, pinned = true }
        end
        for y = -2, 4, 0.7 do
          local group = s.group { count = 1, position = s.at(-10, y), target = s.at(10, 2), solid = true }
          below(50, walk(s, group, mix, 50))
          group:remove()
        end
      end)
    end

    it("no arch stands at a narrow door", function()
      local times = traffic.passage { width = 0.5, counts = { 60 }, mix = mix }
      assert.equal(60, #times)
      for i = 2, #times do
        below(10, times[i] - times[i - 1])
      end
    end)

    for _, rate in ipairs { 20, 30, 60 } do
      it(
        "two-way traffic keeps 40% of the flow at " .. rate .. " ticks a second",
        function() above(0.4, traffic.two_way_share(mix, rate)) end
      )
    end
    it("a deep crowd does not sink into itself", function() below(0.06, traffic.crush(mix, 20)) end)
    it("few bump in a ring of twenty", function() below(5.5, traffic.ring_bumps(mix, 20)) end)
  end)
end

case("one who is pinned while it has the way no longer drives others off", function(s)
  passage(s)
  local pair = s.group { solid = true }
  local holder = pair:add { position = s.at(2, 0), target = s.at(14, 0), priority = 1 }
  local other = pair:add { position = s.at(4, 0), target = s.at(-6, 0) }
  below(10, walk(s, pair, "plain", 10, function() return other.velocity.x > 0.5 * s.unit end))
  holder.pinned, other.target = true, holder.position + s.at(1.05, 0)
  walk(s, pair, "plain", 10, function() return false end)
  assert.is_true(other.arrived)
  below(0.01, other.speed / s.unit)
end)

describe("a queue", function()
  for _, density in ipairs { 0.5, 1, 2, 3, 5 } do
    it(
      "walks as fast as people do at " .. density .. " to a square meter",
      function() below(0.2, math.abs(traffic.corridor(density, "queue", 30) - traffic.weidmann(density))) end
    )
  end

  -- The rule was fitted to the densities above and to 1.2, at radii of 0.175, 0.2 and 0.23. Never tune it on these.
  for _, radii in ipairs { { 0.18 }, { 0.22 }, { 0.17, 0.2, 0.23 } } do
    for _, density in ipairs { 0.75, 1.5, 2.5, 3.5 } do
      it(
        ("does so at %g with radii of %s"):format(density, table.concat(radii, ", ")),
        function()
          below(0.2, math.abs(traffic.corridor(density, "queue", 30, false, radii) - traffic.weidmann(density)))
        end
      )
    end
  end

  for _, width in ipairs { 0.8, 1, 1.2 } do
    it("flows as people do through a neck of " .. width, function()
      local flow = traffic.flow { width = width, length = 2.8, counts = { 100 }, mix = "queue" } / width
      above(1.6, flow)
      below(2.1, flow)
    end)
  end
end)

describe("a pack", function()
  local function pack(s)
    return s.group { count = 50, area = { -20 * s.unit, -6 * s.unit, 12 * s.unit, 12 * s.unit }, solid = true }
  end

  case("closes in when its center empties, and is not arrived meanwhile", function(s)
    local group = pack(s)
    local function gather() group:steer(group:arrive { 0, 0 } + group:avoid_movers() * 1.5) end
    s.run(30, gather)
    for _, m in ipairs(s.world:near({ 0, 0 }, 1.5 * s.unit)) do
      m:remove()
    end
    s.run(0.3, gather)
    for m in group:movers() do
      assert.is_false(m.arrived)
    end
    s.run(20, gather)
    assert.is_true(s.world:nearest({ 0, 0 }).arrived)
    below(0.5, s.apart(s.world:nearest { 0, 0 }, { 0, 0 }))
  end)

  for name, goal in pairs { inside = { 3, 0.5, packs = 1, seconds = 90 }, behind = { 9, 0, packs = 3, seconds = 60 } } do
    case("comes to rest at a goal that is " .. name .. " an obstacle", function(s)
      for i = 0, 35 do
        s.world:box(i % 6 * s.unit, (math.floor(i / 6) - 3) * s.unit, s.unit, s.unit)
      end
      for _ = 1, goal.packs do
        local group = pack(s)
        local way = group:arrive(s.at(goal[1], goal[2])) + group:avoid_movers() * 1.5
        s.run(goal.seconds, function() group:steer(group:prioritize(group:avoid_obstacles(), way)) end)
        below(0.02, motion.top_speed(group) / s.unit)
        group:remove()
      end
    end)
  end

  case("that is at rest wakes for one of it that grows", function(s)
    local group = pack(s)
    local function gather() group:steer(group:arrive { 0, 0 } + group:avoid_movers() * 1.5) end
    s.run(40, gather)
    assert.equal(0, motion.top_speed(group))
    s.world:nearest({ 0, 0 }).radius = 0.55 * s.unit
    s.run(10, gather)
    below(0.01, motion.overlap(s.world, 0.55 * s.unit))
  end)

  case("that is at rest is plowed through by a heavy body", function(s)
    local group = pack(s)
    local function gather() group:steer(group:arrive { 0, 0 } + group:avoid_movers() * 1.5) end
    s.run(40, gather)
    local plow = s.mover { position = s.at(-9, 0), solid = true, mass = 50, max_force = 200, radius = 1 }
    s.run(15, function()
      gather()
      plow:steer(s.at(200, 0))
    end)
    above(9, plow.x / s.unit)
  end)

  case("is not scattered by one long frame", function(s)
    local group, farthest = pack(s), {}
    for _, dt in ipairs { motion.DT, 3 } do
      group:set { target = s.at(-14, 0) }
      s.run(2, function() group:steer(group:arrive() + group:avoid_movers() * 1.5) end)
      group:steer(group:arrive() + group:avoid_movers() * 1.5)
      s.world:update(dt)
      farthest[#farthest + 1] = s.apart(s.world:near(s.at(-14, 0), 1e6)[50], s.at(-14, 0))
    end
    below(farthest[1], farthest[2])
  end)
end)

it("cars on a loop never gridlock", function()
  local world = steer.world()
  local road = world:path({ { 0, 0 }, { 900, 0 }, { 900, 90 }, { 0, 90 } }, { loop = true, radius = 20 })
  local cars = world:group { radius = 12, wheeled = true, max_turn_rate = 3, max_force = 400, solid = true }
  for i = 1, 14 do
    cars:add { position = { i * 60, 0 }, max_speed = 200 - i * 10 }
  end
  for _ = 1, 12 do
    local driven = 0
    for _ = 1, 600 do
      cars:steer(cars:follow_path(road) + cars:avoid_movers() * 1.5)
      world:update(1 / 60)
      driven = driven + cars[1].speed / 60
      assert.is_false(cars[1].arrived)
    end
    above(100, driven)
  end
end)
