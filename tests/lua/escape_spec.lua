local steer, motion, checks = require "steer", require "support.motion", require "support.checks"
local hunts = require "support.hunts"
local below, above = checks.below, checks.above
local function case(name, test) motion.at_both_scales(it, name, test) end

local function escape(s, m, threat, distance, seconds)
  s.run(seconds or 20, function() m:steer(m:escape(threat, distance * s.unit)) end)
  below(0.01, m.speed / s.unit)
end

describe("escape", function()
  case("runs straight off in the open, and rests", function(s)
    local m, far = s.mover { position = s.at(1, 0) }, s.mover { position = s.at(0, 11) }
    escape(s, m, s.at(0, 0), 10)
    below(0.5, s.apart(m, s.at(10.25, 0)))
    assert.is_true(m.arrived)
    escape(s, far, s.at(0, 0), 10, 1)
    assert.equal(s.at(0, 11), far.position)
  end)

  case("turns off from a dead end that would be far enough", function(s)
    local map = s.world:tiles {
      cell = 2 * s.unit,
      rows = { "############", "#..........#", "####.#######", "####.#######", "####.#######" },
    }
    local m = s.mover { position = map:center(4, 2) }
    escape(s, m, map:center(2, 2), 14)
    assert.is_true(m.arrived)
    above(10 * s.unit, m.y)
  end)

  case("does not run past the threat, though the only way out is there", function(s)
    local map = s.world:tiles { cell = 2 * s.unit, rows = { "########", ".......#", "########" } }
    local m = s.mover { position = map:center(4, 2) }
    escape(s, m, map:center(3, 2), 20)
    assert.same({ false, false }, { m.arrived, m.reachable })
    above(12 * s.unit, m.x)
  end)

  case("leaves by a link, by a gap too narrow for others, and across a seam", function(s)
    local map = s.world:tiles { cell = 2 * s.unit, rows = { "######", "#....#", "######" } }
    local m = s.mover { position = map:center(3, 2) }
    s.world:link(map:center(5, 2), s.at(14, 3), { time = 0.5 })
    escape(s, m, map:center(2, 2), 20)
    assert.is_true(m.arrived)

    s.world = steer.world()
    map = s.world:tiles { cell = s.unit, rows = { "######", "#....#", "#.....", "#....#", "######" } }
    local wide = s.mover { position = s.at(-20, 0), radius = 0.5 }
    s.world:box(5 * s.unit, 2 * s.unit, s.unit, 0.2 * s.unit)
    wide.radius = 0.49 * s.unit
    wide:steer(wide:go_to(s.at(30, 0)))
    m = s.mover { position = map:center(4, 3), radius = 0.3 }
    escape(s, m, map:center(2, 3), 10)
    assert.is_true(m.arrived)

    s.world = steer.world { size = s.at(50, 50), edges = "wrap" }
    s.world:circle(s.at(38, 25), 2 * s.unit)
    m = s.mover { position = s.at(2, 25) }
    escape(s, m, s.at(3, 25), 10)
    above(9.99, m:offset(s.at(3, 25)):length() / s.unit)
  end)

  case("gets out from between two threats, and out of an area", function(s)
    local m = s.mover()
    local wolves =
      { s.mover { position = s.at(4, 0), tags = "danger" }, s.mover { position = s.at(-5, 0), tags = "danger" } }
    escape(s, m, "danger", 15)
    above(14.9, math.min(s.apart(m, wolves[1]), s.apart(m, wolves[2])))
    local fire = m.position + s.at(1, 0)
    s.world:circle(fire, 4 * s.unit, { solid = false, tags = "fire" })
    escape(s, m, "fire", 3)
    above(6.4, s.apart(m, fire))
    local from = m.position
    s.world:box(m.x - 2 * s.unit, m.y - 20 * s.unit, 30 * s.unit, 40 * s.unit, { solid = false, tags = "gas" })
    escape(s, m, "gas", 3)
    below(1, s.apart(m, from - s.at(5, 0)))
  end)

  it("finds somewhere far enough in any dungeon, and a Group goes as a Mover does", function()
    for seed = 1, 12 do
      local rows, ends = hunts.dungeon(seed, 5, 7, 2, 0.4), {}
      for i = 1, 2 do
        local world, places = hunts.world(rows, seed, 1)
        local group = world:group { count = 1, position = places[1] }
        local who, threat = i == 1 and group or group[1], places[1] + { 3, 4 }
        for _ = 1, 15 * 60 do
          who:steer(who:escape(threat, 300))
          world:update(motion.DT)
        end
        assert.is_true(group[1].arrived, "in dungeon " .. seed)
        above(299.9, threat:distance(group[1]))
        ends[i] = group[1].position
      end
      assert.equal(ends[1], ends[2])
    end
  end)

  for _, odds in ipairs { 1, 0.9 } do
    it("as a rule outruns a hunter of " .. odds .. " times its speed, among loops", function()
      local caught = 0
      for seed = 101, 120 do
        local rows = hunts.dungeon(seed, 5, 8, 2, 0.5)
        if hunts.is_caught(rows, seed, odds, 30, function(m, hunter) return m:escape(hunter, 300) end) then
          caught = caught + 1
        end
      end
      below(6, caught)
    end)
  end

  it("dashes out of a corner, past a slower hunter", function()
    local yard = { ("#"):rep(30) }
    for row = 2, 30 do
      yard[row] = row < 30 and "#" .. ("."):rep(28) .. "#" or yard[1]
    end
    for seed = 1, 4 do
      assert.is_false(hunts.is_caught(yard, seed, 0.8, 40, function(m, hunter) return m:escape(hunter, 300) end))
    end
  end)
end)
