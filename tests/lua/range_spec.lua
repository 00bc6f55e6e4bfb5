local steer, motion, checks = require "steer", require "support.motion", require "support.checks"
local hunts = require "support.hunts"
local below, above = checks.below, checks.above
local function case(name, test) motion.at_both_scales(it, name, test) end

local function band(s, beyond, within, sight)
  return { beyond = beyond and beyond * s.unit, within = within and within * s.unit, sight = sight }
end

local function hold(s, who, target, options, seconds)
  s.run(seconds, function() who:steer(who:go_to(target, options)) end)
end

local function rests_between(s, m, target, low, high)
  assert.is_true(m.arrived)
  below(0.01, m.speed / s.unit)
  above(low - 0.01, m:offset(target):length() / s.unit)
  below(high + 0.01, m:offset(target):length() / s.unit)
end

describe("go_to with a range", function()
  for _, start in ipairs { 0, 2, 9, 30 } do
    case("comes to rest in its band, from " .. start .. " away", function(s)
      local m, group = s.mover { position = s.at(start, 0) }, s.group { count = 1, position = s.at(start, 0) }
      s.run(15, function()
        m:steer(m:go_to(s.at(0, 0), band(s, 8, 10)))
        group:steer(group:go_to(s.at(0, 0), band(s, 8, 10)))
      end)
      rests_between(s, m, s.at(0, 0), 8, 10)
      rests_between(s, group[1], s.at(0, 0), 8, 10)
      if start > 0 then assert.equal(m.position, group[1].position) end
    end)
  end

  case("keeps a band of two radii with `beyond` alone", function(s)
    local m = s.mover { position = s.at(20, 0) }
    hold(s, m, s.at(0, 0), band(s, 8), 10)
    rests_between(s, m, s.at(0, 0), 8, 9)
  end)

  for name, way in pairs { leaves = 1, comes = -1 } do
    case("holds its band from one who " .. name .. " at half its speed", function(s)
      local foe, m = s.mover { position = s.at(9, 0), max_speed = 1, solid = true }, s.mover { solid = true }
      s.run(20, function()
        foe:steer(foe:seek(s.at(way * 100, 0)))
        m:steer(m:go_to(foe, band(s, 8, 10)))
        below(1, math.abs(s.apart(m, foe) - 9))
      end)
    end)
  end

  case("backs off round a corner, and stays if it is shut in", function(s)
    local map = s.world:tiles { cell = 2 * s.unit, rows = { "#####", "#...#", "###.#", "###.#", "###.#", "#####" } }
    local m, foe = s.mover { position = map:center(3, 2) }, map:center(2, 2)
    hold(s, m, foe, band(s, 6, 8), 10)
    rests_between(s, m, foe, 6, 8)
    hold(s, m, foe, band(s, 20, 25), 10)
    assert.same({ false, false }, { m.arrived, m.reachable })
    below(0.01, m.speed / s.unit)
    above(6, s.apart(m, foe))
  end)

  case("kites a slower hunter round a walled yard", function(s)
    s.world = steer.world { size = s.at(40, 40), edges = "solid" }
    local foe, m = s.mover { position = s.at(20, 20), max_speed = 1 }, s.mover { position = s.at(26, 23) }
    s.run(120, function()
      foe:steer(foe:go_to(m, { arrive = false }))
      m:steer(m:go_to(foe, band(s, 6, 10)))
      above(2.5, s.apart(m, foe))
    end)
  end)

  case("backs out from between two of its targets", function(s)
    local m, foes = s.mover(), s.group()
    foes:add { position = s.at(2, 0) }
    foes:add { position = s.at(-9, 0) }
    hold(s, m, foes, band(s, 8, 10), 15)
    rests_between(s, m, m.goal, 8, 10)
    above(7.9, math.min(s.apart(m, foes[1]), s.apart(m, foes[2])))
  end)
end)

describe("a squad that holds a range", function()
  it("moves out from under a fire that rolls onto it", function()
    local world, burnt = steer.world(), 0
    local fire, foe =
      world:circle({ 300, 100 }, 100, { cost = 12, tags = "fire" }), world:mover { position = { 550, 360 } }
    local squad = world:group { count = 12, area = { 280, 340, 60, 60 }, solid = true }
    for tick = 1, 900 do
      if tick <= 520 then fire:move { 0, 0.5 } end
      squad:steer(squad:go_to(foe, { within = 280, beyond = 160 }) + squad:avoid_movers())
      world:update(1 / 60)
      for m in squad:movers() do
        burnt = burnt + (m:on "fire" and 1 / 60 / #squad or 0)
      end
    end
    below(1, burnt, "the seconds that each was in it")
    for m in squad:movers() do
      assert(m.arrived and not m:on "fire")
    end
  end)
end)

describe("go_to with `sight`", function()
  case("does not stop behind a rock, and follows one who steps behind it", function(s)
    s.world:circle(s.at(20, 0), 3 * s.unit)
    local foe, m = s.mover { position = s.at(24, 0) }, s.mover()
    for _ = 1, 2 do
      assert.is_false(m:sees(foe))
      hold(s, m, foe, band(s, nil, 12, true), 20)
      rests_between(s, m, foe, 4, 12)
      assert.is_true(m:sees(foe))
      foe.position = s.at(20, 0) + (s.at(20, 0) - m.position):unit() * 4 * s.unit
    end
  end)

  for _, solid in ipairs { false, true } do
    case("and no range stops once it sees, " .. (solid and "if solid" or "if not solid"), function(s)
      s.world:box(3 * s.unit, -3 * s.unit, s.unit, 6 * s.unit)
      local foe, m = s.mover { position = s.at(40, 0), solid = solid }, s.mover { solid = solid }
      hold(s, m, foe, { sight = true }, 10)
      rests_between(s, m, foe, 30, 45)
      assert.is_true(m:sees(foe))
    end)

    it("spreads a squad over the places that see, " .. (solid and "if solid" or "if not solid"), function()
      for seed = 1, 8 do
        local world, places = hunts.world(hunts.dungeon(seed, 4, 8, 2, 0.3), seed, 30)
        local foe, start = world:mover { position = places[1] }, 2
        while foe:sees(places[start]) do
          start = start + 1
        end
        local squad, alone = world:group { count = 10, position = places[start], solid = solid }, 0
        for _ = 1, 30 * 60 do
          squad:steer(squad:go_to(foe, { within = 200, sight = true }))
          world:update(motion.DT)
        end
        for m in squad:movers() do
          assert.is_true(m.arrived and m:sees(foe), "in dungeon " .. seed)
          below(200.1, m.position:distance(foe))
          alone = alone + (#m:near(m.radius / 2) == 0 and 1 or 0)
        end
        below(0.1, motion.top_speed(squad))
        above(solid and 9 or 3, alone)
      end
    end)
  end

  case("takes a link to where it sees", function(s)
    local map = s.world:tiles { cell = 2 * s.unit, rows = { "#########", "#...#...#", "#########" } }
    s.world:link(map:center(4, 2), map:center(6, 2), { time = 0.5 })
    local m = s.mover { position = map:center(2, 2) }
    hold(s, m, map:center(8, 2), band(s, nil, 20, true), 10)
    rests_between(s, m, map:center(8, 2), 1, 5)
  end)

  case("heeds a wall beyond the seam of a world that wraps", function(s)
    s.world = steer.world { size = s.at(50, 50), edges = "wrap" }
    s.world:box(47 * s.unit, 23 * s.unit, s.unit, 4 * s.unit)
    local m = s.mover { position = s.at(2, 25) }
    hold(s, m, s.at(44, 25), band(s, nil, 12, true), 10)
    rests_between(s, m, s.at(44, 25), 3, 12)
    assert.is_true(m:sees(s.at(44, 25)))
  end)

  case("gets as near as it can to one whom it cannot see", function(s)
    local map = s.world:tiles { cell = 2 * s.unit, rows = { "###", "#.#", "###" } }
    local m = s.mover { position = s.at(20, 3) }
    hold(s, m, map:center(2, 2), band(s, nil, 10, true), 20)
    assert.same({ false, false }, { m.arrived, m.reachable })
    below(3.6, s.apart(m, map:center(2, 2)))
  end)
end)

describe("go_to with `clearance`", function()
  case("keeps from a wall that it goes round or along, and still arrives beside it", function(s)
    local low, high = s.at(10, -5), s.at(20, 15)
    s.world:box(low.x, low.y, high.x - low.x, high.y - low.y)
    for _, trip in ipairs { { s.at(0, 0), s.at(30, 0) }, { s.at(9.4, -15), s.at(9.4, 14) } } do
      local m = s.mover { position = trip[1] }
      below(
        25,
        s.run(30, function()
          m:steer(m:go_to(trip[2], { clearance = 2 * s.unit }))
          local nearest = steer.vec(steer.clamp(m.x, low.x, high.x), steer.clamp(m.y, low.y, high.y))
          if s.apart(m, trip[2]) > 6 then above(0.5 + 1.8, s.apart(m, nearest)) end
          return m.arrived
        end)
      )
    end
  end)

  it("takes gaps that it only just fits, without dithering", function()
    for seed = 1, 40 do
      local ticks = {}
      for i, clearance in ipairs { 0, seed % 2 == 0 and 20 or 80 } do
        local world, places = hunts.world(hunts.dungeon(seed, 5, 3 + seed % 4, 1, 0.3), seed, 2)
        local m = world:mover { position = places[1], radius = 15.5 }
        ticks[i] = 0
        while not m.arrived and ticks[i] < 3600 do
          m:steer(m:go_to(places[2], { clearance = clearance }))
          world:update(motion.DT)
          ticks[i] = ticks[i] + 1
        end
      end
      below(1.3, ticks[2] / ticks[1], "in dungeon " .. seed .. ", the time over that without")
    end
  end)
end)
