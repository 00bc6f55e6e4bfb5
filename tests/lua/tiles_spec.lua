local steer, motion, checks = require "steer", require "support.motion", require "support.checks"
local maps = require "support.maps"
local below, above, fails = checks.below, checks.above, checks.fails
local function case(name, test) motion.at_both_scales(it, name, test) end

local function picture(map)
  local text = ""
  for row = 1, map.rows do
    for column = 1, map.columns do
      text = text .. (map:kind(column, row).solid and "#" or ".")
    end
    text = text .. "/"
  end
  return text
end

describe("a tile map", function()
  for name, def in pairs {
    lines = { rows = { "#.#", "", ".#" } },
    ["lines with their ends"] = { rows = { "\239\187\191#.#\r", "\r\n", ".#\n" } },
    ["one string"] = { rows = "#.#\n\n.#\n" },
    ["one string from Windows"] = { rows = "\239\187\191#.#\r\n\r\n.#" },
    ["one string from an old Mac"] = { rows = "#.#\r\r.#\r" },
    ["UTF-8"] = {
      rows = { "█é🌲", "", "#█" },
      legend = { ["█"] = { solid = true }, ["🌲"] = { solid = true } },
    },
    ["rows whose space is a wall"] = { rows = { " . ", "", ". " }, legend = { [" "] = { solid = true } } },
    lists = { rows = { { 1, 0, 7 }, {}, { 0, -1 } } },
    ["lists whose 0 is a wall"] = { rows = { { 0, 1, 0 }, {}, { 1, 0 } }, legend = { [0] = { solid = true } } },
    ["flat data"] = { data = { 1, 0, 2 ^ 32 - 1, 0, 0, 0, 0, 3, 0 }, columns = 3 },
  } do
    it("is read from " .. name, function()
      def.cell = 8
      local world = steer.world()
      assert.equal("#.#/.../.#./", picture(world:tiles(def)))
      assert.equal("#.#/.../.#./", picture(steer.load(world:save()):tile_maps()()))
    end)
  end

  it("is read, written and located by column and row", function()
    local world = steer.world()
    local map = world:tiles { cell = 10, origin = { -20, 5 }, rows = { "#é€", "🌲.." } }
    assert.same({ "#", "é", "€", "🌲" }, { map:get(1, 1), map:get(2, 1), map:get(3, 1), map:get(1, 2) })
    assert.same({ 3, 2, 10, "Tiles" }, { map.columns, map.rows, map.cell, steer.type(map) })
    assert.same({ steer.vec(5, 20), 3, 2 }, { map:center(3, 2), map:locate { 9.9, 15 } })
    assert.is_nil(map:locate { 10, 15 } or map:locate { -20.1, 6 } or map:get(0, 1) or map:get(1, 3))
    map:fill(2, 1, 2, 2, 5)
    map:set(3, 1, 0)
    assert.same({ "##./.##/", 5 }, { picture(map), map:get(2, 2) })
    assert.equal(map, select(3, world:raycast({ -30, 10 }, { 0, 10 })))
    map:remove()
    assert.is_nil(world:raycast({ -30, 10 }, { 0, 10 }))
    fails("removed", function() map:get(1, 1) end)
  end)

  it("is refused with the cause, and nothing changes", function()
    local world, many = steer.world(), {}
    local map = world:tiles { cell = 1, rows = { "..", ".." } }
    for i = 1, 33 do
      many[i] = { tags = "tag " .. i }
    end
    local hash, wide = world:hash(), { ("."):rep(9000) }
    for i = 2, 9000 do
      wide[i] = ""
    end
    for cause, def in pairs {
      ["no whole number of rows"] = { cell = 1, data = { 1, 2, 3 }, columns = 2 },
      ["'cell' must be from"] = { cell = 0, rows = "#" },
      ["'cell', the size"] = { rows = "#" },
      ["did you mean 'solid'"] = { cell = 1, rows = "#", legend = { ["#"] = { tags = "new", soild = true } } },
      ["room for 32 tags"] = { cell = 1, rows = { { 1 } }, legend = many },
      ["use solid = true"] = { cell = 1, rows = "~", legend = { ["~"] = { speed = 0 } } },
      ["one character"] = { cell = 1, rows = "#", legend = { wall = { solid = true } } },
      ["characters for keys"] = { cell = 1, rows = "01", legend = { { solid = true } } },
      ["row 2 is not UTF-8 at column 3"] = { cell = 1, rows = "..\n..\233." },
      ["'rows[2][1]'"] = { cell = 1, rows = { { 1 }, { 0.5 } } },
      ["give that as 'data'"] = { cell = 1, rows = { 1, 0 } },
      ["all strings or all lists"] = { cell = 1, rows = { "#", { 1 } } },
      ["at least one tile"] = { cell = 1, rows = {} },
      ["at most 67108864 tiles"] = { cell = 1, rows = wide },
      ["reaches past"] = { cell = 1e9, rows = "##" },
    } do
      fails(cause, function() world:tiles(def) end)
    end
    fails("'column' must be a whole number from 1 to 2", function() map:set(0, 1, "#") end)
    fails("'rows' must be a whole number from 0 to 1", function() map:fill(1, 2, 1, 2, "#") end)
    fails("one character", function() map:set(1, 1, "##") end)
    assert.equal(hash, world:hash())
  end)

  it("takes two bits a tile, and one for snapshots", function()
    local world = steer.world()
    world:tiles { cell = 1, rows = (("."):rep(1024) .. "\n"):rep(1024) }
    below(0.1 + 3 / 8, world:stats().memory / 1024 ^ 2)
  end)

  it("keeps its tiles through saves and restores as it gets more kinds", function()
    local world, random, saves = steer.world(), motion.generator(5), {}
    local map = world:tiles { cell = 1, rows = (("."):rep(37) .. "\n"):rep(61) }
    local function tiles(some_map)
      local values = {}
      for i = 0, 37 * 61 - 1 do
        values[i] = some_map:get(i % 37 + 1, math.floor(i / 37) + 1)
      end
      return values
    end
    for kind = 1, 300 do
      map:fill(math.floor(random(1, 35)), math.floor(random(1, 59)), 3, 3, kind)
      if kind < 6 or kind % 15 < 2 then saves[#saves + 1] = { world:save(), world:hash(), tiles(map) } end
    end
    for _ = 1, 60 do
      local save = saves[math.floor(random(1, #saves + 1))]
      world:restore(save[1])
      assert.same({ save[2], save[3] }, { world:hash(), tiles(map) })
    end
    assert.same(saves[#saves][3], tiles(steer.load(saves[#saves][1]):tile_maps()()))
  end)

  it("answers alike as one map and as many", function()
    local towns = require "support.towns"
    local whole, cut = towns.new(96, towns.roads(1)), towns.new(96, towns.roads(12))
    for _ = 1, 300 do
      local from, to, radius = whole:place() + { 3, 5 }, whole:place(), whole.random(0, 10)
      local _, point = whole.world:sweep(from, to, radius)
      local _, same_point = cut.world:sweep(from, to, radius)
      below(1e-2, (point or to):distance(same_point or to))
    end
    local function walk(town)
      local walker = town.world:mover { position = { 5.5 * 32, 100 }, radius = 8 }
      town:work(300, function() walker:steer(walker:seek { 1000, 3000 }) end)
      return walker.position
    end
    below(0.1, walk(whole):distance(walk(cut)))
  end)

  case("meets rays and discs where a box for each tile would", function(s)
    for seed = 1, 6 do
      local random, boxes, tiles = motion.generator(seed * 7919), steer.world(), steer.world()
      local rows, origin, hits = maps.noise(random, 14, 11, seed * 0.06), s.at(-3, 2), 0
      local map = tiles:tiles { cell = s.unit, rows = rows, origin = origin }
      maps.as_boxes(boxes, rows, s.unit, origin)
      for i = 1, 400 do
        local from, to = maps.free_point(map, random), s.at(random(-9, 18), random(-4, 18))
        if i % 5 == 0 then from = s.at(-9, random(-4, 18)) end
        local radius = random() < 0.3 and 0 or random() * math.min(maps.distance_to_shapes(boxes, from), 3 * s.unit)
        local point, normal = tiles:sweep(from, to, radius)
        local expected, expected_normal = boxes:sweep(from, to, radius)
        assert.equal(expected == nil, point == nil)
        if point then
          below(1e-3, s.apart(point, expected) + normal:distance(expected_normal) * math.min(radius, 1))
          hits = hits + 1
        end
      end
      above(80, hits)
    end
  end)

  for name, build in pairs {
    tiles = function(s, rows) s.world:tiles { cell = s.unit, rows = rows } end,
    boxes = function(s, rows) maps.as_boxes(s.world, rows, s.unit) end,
  } do
    case("of " .. name .. " has no seams for rays or slides", function(s)
      build(s, { ("#"):rep(60), ("#"):rep(60) })
      for x = -3, 3 do
        local point, normal = s.world:raycast(s.at(9 + x, 3), s.at(9 - x, 1))
        below(1e-5, s.apart(point, s.at(9, 2)) + normal:distance { 0, 1 })
      end
      for _, radius in ipairs { 0, 0.3, 0.5, 1.7 } do
        local m = s.mover { position = s.at(3, 2.01 + radius), radius = radius, max_speed = 50, velocity = s.at(4, 0) }
        s.run(10, function(tick)
          m:steer(s.at(0, -4))
          if tick > 10 then below(1e-3, math.abs(m.velocity.x / s.unit - 4) + math.abs(m.y / s.unit - 2 - radius)) end
        end)
      end
    end)

    case("of " .. name .. " leaves no gap where two touch at a corner", function(s)
      build(s, { "..#", ".#.", "#.." })
      assert.truthy(s.world:raycast(s.at(1.5, 0.5), s.at(2.5, 1.5)))
      local m = s.mover { position = s.at(1.5, 0.5), radius = 0 }
      s.run(3, function() m:steer(m:seek(s.at(2.5, 1.5))) end)
      below(3, (m.x + m.y) / s.unit)
    end)

    case("of " .. name .. " is walked round and hidden behind", function(s)
      build(s, { "###", "###", "###", "###", "###", "###" })
      local m, shy = s.mover { position = s.at(-8, 3.2) }, s.mover { position = s.at(-2, 1) }
      local flowing, field = s.mover { position = s.at(-8, 3) }, s.world:flow_field(s.at(10, 3))
      s.run(20, function()
        m:steer(m:prioritize(m:avoid_obstacles(), m:arrive(s.at(10, 3))))
        shy:steer(shy:hide(s.at(-12, 3)))
        flowing:steer(flowing:follow_flow(field))
      end)
      assert.same({ true, true, false }, { m.arrived, flowing.arrived, shy:sees(s.at(-12, 3)) })
    end)
  end

  case("holds fast movers of any size", function(s)
    local random = motion.generator(5)
    local rows = maps.noise(random, 12, 12, 0.15)
    for i, row in ipairs(rows) do
      rows[i] = (i == 1 or i == 12) and ("#"):rep(14) or "#" .. row .. "#"
    end
    local map, boxes, group = s.world:tiles { cell = s.unit, rows = rows }, steer.world(), s.group { max_speed = 300 }
    maps.as_boxes(boxes, rows, s.unit)
    for i = 1, 12 do
      group:add { position = maps.free_point(map, random, 0.49), radius = i * 0.04 * s.unit }
    end
    s.run(1, function()
      for m in group:movers() do
        above(-0.01, (maps.distance_to_shapes(boxes, m.position) - m.radius) / s.unit)
        assert.equal(".", map:get(map:locate(m)))
        m.velocity = s.at(random(-200, 200), random(-200, 200))
      end
    end)
  end)

  case("slows and speeds those who stand on it, unless they ignore it", function(s)
    s.world:tiles {
      cell = s.unit,
      rows = { ("~"):rep(40), ("="):rep(40), ("#"):rep(40) },
      legend = { ["~"] = { speed = 0.25, tags = "mud" }, ["="] = { speed = 2 }, ["#"] = { solid = true, tags = "low" } },
    }
    local group = s.group { radius = 0.2 }
    for _, def in ipairs { { 0.5 }, { 0.5, "mud" }, { 1.5 }, { 2.5, "low" }, { 9 } } do
      group:add { position = s.at(1, def[1]), ignores = def[2] }
    end
    s.run(3, function()
      for m in group:movers() do
        m:steer(m:seek { 1e6, m.y })
      end
    end)
    for i, speed in ipairs { 0.5, 2, 4, 2, 2 } do
      assert.near(speed, group[i].speed / s.unit, 1e-3)
    end
    assert.same({ 2 * s.unit, 2.5 * s.unit }, { group[1].max_speed, group[4].y })
  end)
end)

it("shapes that come, move and go are met as in a world that is built afresh", function()
  local world, random, shapes = steer.world(), motion.generator(3), {}
  local group = world:group { count = 60, area = { 0, 0, 900, 900 }, radius = 5 }
  for tick = 1, 300 do
    for _ = 1, 12 do
      local x, y, pick = random(0, 900), random(0, 900), math.floor(random(0, #shapes)) + 1
      if #shapes == 0 or random() < (tick % 150 < 75 and 0.6 or 0.1) then
        shapes[#shapes + 1] = random() < 0.5 and world:circle({ x, y }, 9) or world:box(x, y, 30, 8)
      elseif random() < 0.6 then
        table.remove(shapes, pick):remove()
      else
        shapes[pick]:move { random(-20, 20), random(-20, 20) }
      end
    end
    local fresh = steer.load(world:save())
    for _ = 1, 10 do
      local a, b = { random(0, 900), random(0, 900) }, { random(0, 900), random(0, 900) }
      assert.equal((fresh:raycast(a, b)), (world:raycast(a, b)))
    end
    for _, of in ipairs { world, fresh } do
      of:groups()():steer(of:groups()():avoid_obstacles(30) + of:groups()():wander() * 0.1)
      of:update(1 / 30)
    end
    assert.equal(fresh:hash(), world:hash())
  end
  above(10, motion.top_speed(group))
end)

describe("a mover on a tile that turns solid", function()
  for _, edges in ipairs { "solid", "wrap" } do
    it("is put on floor within the world, if its edges are " .. edges, function()
      local world = steer.world { size = { 128, 96 }, edges = edges }
      local map, mover = world:tiles { cell = 32, rows = { "#..#", "...#", "#..#" } }, world:mover { x = 10, y = 48 }
      map:set(1, 2, "#")
      assert.same({ 32 + mover.radius, 48 }, { mover.x, mover.y })
    end)
  end

  it("is not put in the wall of the next map", function()
    local world = steer.world()
    world:tiles { cell = 32, rows = { ".#", ".#", ".#" }, origin = { -64, 0 } }
    local map, mover = world:tiles { cell = 32, rows = { "#.", "..", "#." } }, world:mover { x = 10, y = 48 }
    map:set(1, 2, "#")
    assert.same({ 32 + mover.radius, 48 }, { mover.x, mover.y })
  end)
end)

describe("a mover past a solid edge", function()
  it("comes in, though a wall runs along it", function()
    local world = steer.world { size = { 128, 96 }, edges = "solid" }
    world:tiles { cell = 32, rows = { "#...", "#...", "#..." } }
    local mover = world:mover { x = -50, y = 48 }
    world:update(1 / 60)
    above(32, mover.x)
  end)
end)
