-- Snapshots that releases saved. Motion may change, so what follows a load is judged by its outcome alone.
local steer, checks, files = require "steer", require "support.checks", require "support.files"
local everything = require "support.everything"

describe("snapshots of version 1", function()
  it("open whole", function()
    local world = steer.load(files.read "tests/fixtures/version-1.snapshot")
    local stats = world:stats()
    assert.same({ 286, 22, 4, 1, 1 }, { stats.movers, stats.groups, stats.obstacles, stats.paths, stats.fields })
    for line in files.read("tests/fixtures/version-1.txt"):gmatch "[^\n]+" do
      local words = line:gmatch "%S+"
      local m = world:find(tonumber(words()))
      for _, value in ipairs { m.group.id, m.x, m.y, m.velocity.x, m.velocity.y, m.radius } do
        assert.near(tonumber(words()), value, math.abs(value) * 1e-8)
      end
      assert.equal(words(), tostring(m.solid))
    end
    assert.same({ "wrap", 20, steer.vec(600, 420) }, { world.edges, world:paths()().radius, world:fields()().goal })
    assert.not_equal(world:hash(), everything.run(world, 5))
  end)

  it("open with gaps in their pools, and on each kind of edge", function()
    for _, edges in ipairs { "open", "wrap", "solid" } do
      local world = steer.load(files.read("tests/fixtures/version-1-" .. edges .. ".snapshot"))
      local group = world:groups()()
      assert.same({ edges, 5, group[1], 2 }, { world.edges, #group, group[2].target, group[2].max_turn_rate })
      assert.same({ steer.vec(80, 60), 3 * 2 ^ 24 + 6 }, { world:fields()().goal, world:mover().id })
    end
  end)
end)

describe("snapshots of version 2", function()
  local FOLDER = "tests/released/0.1.0-eb60411/snapshots/"
  local scenes, dump = dofile(FOLDER .. "scenes.lua"), dofile(FOLDER .. "dump.lua")
  local nth, tagged = scenes.nth, scenes.tagged
  -- These are worked out when they are read, and may round otherwise. The rest is as exact as the dump's digits.
  local DERIVED = { heading = true, speed = true, remaining = true, center = true }

  local function read(name, extension) return assert(files.read("tests/fixtures/version-2-" .. name .. extension)) end

  local function split(text, pattern)
    local parts = {}
    for part in text:gmatch(pattern) do
      parts[#parts + 1] = part
    end
    return parts
  end

  local function agree(wanted, found)
    local tolerance = DERIVED[wanted:match "^[^=]*"] and 1e-5 or 2e-8
    wanted, found = split(wanted, "[^=,]+"), split(found, "[^=,]+")
    for i = 1, math.max(#wanted, #found) do
      local a, b = tonumber(wanted[i] or ""), tonumber(found[i] or "")
      if wanted[i] ~= found[i] and not (a and b and math.abs(a - b) <= tolerance * math.abs(a)) then return false end
    end
    return true
  end

  local by_name = {}
  for _, saved in ipairs(scenes.saved) do
    local name = saved.name
    by_name[name] = saved

    it("open whole: " .. name, function()
      local bytes = read(name, ".snapshot")
      assert.equal("STEERSNP\2\0\0\0", bytes:sub(1, 12))
      local wanted, found = split(read(name, ".txt"), "[^\n]+"), split(dump(steer.load(bytes)), "[^\n]+")
      assert.equal(#wanted, #found)
      for line = 1, #wanted do
        local words = split(found[line], "%S+")
        for i, word in ipairs(split(wanted[line], "%S+")) do
          assert(agree(word, words[i] or ""), ("line %d has %s, not %s"):format(line, tostring(words[i]), word))
        end
      end
    end)

    it("are saved again with nothing lost: " .. name, function()
      local world = steer.load(read(name, ".snapshot"))
      local again = steer.load(world:save())
      assert.equal(world:hash(), again:hash())
      assert.equal(dump(world), dump(again))
    end)
  end

  -- Gives the world, its scene, and a function that plays one tick.
  local function open(name)
    local world, scene, steered = steer.load(read(name, ".snapshot")), by_name[name].scene, by_name[name].mid_tick
    local function tick()
      if not steered then scene.steer(world) end
      steered = false
      world:update(scenes.DT)
    end
    return world, scene, tick
  end

  -- None of the `aims` may be met at the start, and each must be met within the time.
  local function reach(seconds, tick, aims)
    for name, is_met in pairs(aims) do
      assert(not is_met(), "true from the start: " .. name)
    end
    for _ = 1, seconds / scenes.DT do
      tick()
      for name, is_met in pairs(aims) do
        if is_met() then aims[name] = nil end
      end
      if not next(aims) then return end
    end
    error(("not true after %d s: %s"):format(seconds, (next(aims))))
  end

  local function all(group, holds)
    assert(#group > 0, "the group is empty")
    return function()
      for m in group:movers() do
        if not holds(m) then return false end
      end
      return true
    end
  end

  local function is_at(m, point, distance) return m.arrived and m.position:distance(point) < distance end

  for _, name in ipairs { "routes", "routes-mid-tick" } do
    it("go on until the routed arrive: " .. name, function()
      local world, scene, tick = open(name)
      local walker, bat, hunter = tagged(world, "walker"), tagged(world, "bat"), tagged(world, "hunter")
      local miner, car, ball = tagged(world, "miner"), tagged(world, "car"), tagged(world, "ball")
      local mine = nth(world, "obstacles", 1)
      local function is_at_mine(m) return is_at(m, mine.points[1], mine.radius + 3 * m.radius) end
      reach(60, tick, {
        ["the walker is at its point"] = function() return is_at(walker, scene.goal, walker.radius) end,
        ["the bat is at its target"] = function() return is_at(bat, bat.target, bat.radius) end,
        ["the hunter is at its quarry"] = function() return is_at(hunter, hunter.target, 3 * hunter.radius) end,
        ["the miner is at the mine"] = function() return is_at_mine(miner) end,
        ["the field has led the workers to the mine"] = all(nth(world, "groups", 1), is_at_mine),
        ["the strollers are at their target"] = all(
          nth(world, "groups", 2),
          function(m) return is_at(m, m.target, m.radius) end
        ),
        ["the car is on the far side of its loop"] = function() return car.y > 420 and car.x < 100 end,
        ["the push on the ball has worn off"] = function() return ball.speed < 1 end,
      })
      local shut_out = tagged(world, "shut out")
      assert.same({ false, false }, { shut_out.reachable, shut_out.arrived })
    end)
  end

  it("go on from the middle of a tick with the forces that were steered", function()
    local kept, dropped = open "routes-mid-tick", open "routes-mid-tick"
    dropped:clear_forces()
    kept:update(scenes.DT)
    dropped:update(scenes.DT)
    local most = 0
    for m in kept:movers() do
      most = math.max(most, m.velocity:distance(dropped:find(m.id).velocity))
    end
    checks.above(1, most, "the largest change of velocity that they made")
  end)

  it("go on until the march gets there", function()
    local world, scene, tick = open "march"
    local aims = {}
    for i, goal in ipairs(scene.goals) do
      local squad = nth(world, "groups", i)
      local rests = all(squad, function(m) return is_at(m, goal, 150) end)
      aims["squad " .. i .. " stands round its goal"] = function() return rests() and squad:center():distance(goal) < 16 end
    end
    reach(90, tick, aims)
  end)

  for _, name in ipairs { "jam", "jam-queue", "jam-mid-tick" } do
    it("go on until the jam clears: " .. name, function()
      local world, scene, tick = open(name)
      reach(240, tick, {
        ["the eastbound are through"] = all(nth(world, "groups", 1), function(m) return m.x > scene.east end),
        ["the westbound are through"] = all(nth(world, "groups", 2), function(m) return m.x < scene.west end),
      })
    end)
  end

  it("go on until the walkers are round the pinned", function()
    local world, scene, tick = open "pinned"
    local row = nth(world, "groups", 2)
    local places = row:export({}, { "x", "y" })
    reach(90, tick, { ["all are past"] = all(nth(world, "groups", 1), function(m) return m.x > scene.east end) })
    assert.same(places, (row:export({}, { "x", "y" })))
  end)

  it("leave a settled pack at rest round its goal", function()
    local world, _, tick = open "pack"
    local places = {}
    for m in world:movers() do
      places[m] = m.position
    end
    for _ = 1, 10 / scenes.DT do
      tick()
      for m, place in pairs(places) do
        assert(m.arrived, "one of the pack has set off")
        checks.below(m.radius, m.position:distance(place), "its drift")
      end
    end
    for m in world:movers() do
      checks.below(m.max_speed / 100, m.speed, "its speed")
    end
  end)
end)
