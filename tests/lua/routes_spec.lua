local steer, motion, checks, maps =
  require "steer", require "support.motion", require "support.checks", require "support.maps"
local below, above, fails = checks.below, checks.above, checks.fails
local SIDE, STEP = 16, 0.1

local function tiled(rows, legend)
  local world = steer.world { size = { #rows[1], #rows }, edges = "solid" }
  return world, world:tiles { cell = 1, rows = rows, legend = legend }
end

local function scatter(world, random, count)
  for i = 1, count do
    local place = steer.vec(random(0, SIDE), random(0, SIDE))
    local arm = steer.vec(random(0.5, 3), 0):rotate(random(0, 7))
    if i % 4 == 0 then
      world:circle(place, random(0.1, 1.5))
    elseif i % 4 == 1 then
      world:box(place.x, place.y, random(0.2, 3), random(0.2, 3))
    elseif i % 4 == 2 then
      world:wall(place - arm, place + arm)
    else
      world:polygon { place, place + arm, place + arm:rotate(0.8) * 0.3, place + arm:rotate(1.7) }
    end
  end
end

-- How much room there is at each point of a fine lattice, by plain geometry, up to 1.
local function room_on_lattice(world, rows)
  local count, room = math.floor(SIDE / STEP + 0.5), {}
  for i = 0, count * count - 1 do
    local x, y = i % count * STEP, math.floor(i / count) * STEP
    room[i] = math.min(x, y, SIDE - x, SIDE - y, 1)
  end
  local function carve(a, b, radius)
    local reach = radius + 1
    for row = math.max(0, math.floor((math.min(a.y, b.y) - reach) / STEP)), math.min(count - 1, math.ceil((math.max(a.y, b.y) + reach) / STEP)) do
      for column = math.max(0, math.floor((math.min(a.x, b.x) - reach) / STEP)), math.min(count - 1, math.ceil((math.max(a.x, b.x) + reach) / STEP)) do
        local i = row * count + column
        room[i] = math.min(room[i], maps.distance_to_segment(steer.vec(column * STEP, row * STEP), a, b) - radius)
      end
    end
  end
  local outlines = steer.load(world:save())
  maps.as_boxes(outlines, rows, 1)
  for obstacle in outlines:obstacles() do
    local points = obstacle.points
    for i, a in ipairs(points) do
      carve(a, points[i + 1] or points[1], obstacle.radius)
    end
  end
  return room, count, outlines
end

-- Steps from a point of the lattice to all that a disc can get to.
local function flood(room, count, start, radius)
  local steps, queue, head = { [start] = 0 }, { start }, 1
  while queue[head] do
    local i = queue[head]
    head = head + 1
    for _, other in ipairs { i - 1, i + 1, i - count, i + count } do
      if not steps[other] and (room[other] or 0) >= radius then
        steps[other], queue[#queue + 1] = steps[i] + 1, other
      end
    end
  end
  return steps
end

describe("route", function()
  it("gives both ends, the length, and whether it got there", function()
    local world = steer.world()
    assert.same({ { steer.vec(0, 0), steer.vec(3, 4) }, 5, true, {} }, { world:route({ 0, 0 }, { 3, 4 }) })
    assert.same({ { steer.vec(1, 1), steer.vec(1, 1) }, 0, true, {} }, { world:route({ 1, 1 }, { 1, 1 }) })
    world:box(3, -4, 2, 8)
    local points, length, reached = world:route({ 0, 0 }, { 8, 0 })
    assert.same({ 4, steer.vec(8, 0), true }, { #points, points[4], reached })
    below(0.01, math.abs(length - 12))
    points, length, reached = world:route({ 0, 0 }, { 3.5, 0 }, { radius = 0.5 })
    assert.is_false(reached)
    below(0.01, points[#points]:distance { 2.5, 0 } + math.abs(length - 2.5))
    fails("'radius'", function() world:route({ 0, 0 }, { 1, 1 }, { radius = -1 }) end)
    fails("radius", function() world:route({ 0, 0 }, { 1, 1 }, { raduis = 1 }) end)
  end)

  it("leads a disc along a corridor that it fits, and no wider one", function()
    local world = steer.world()
    world:tiles { cell = 32, rows = { "#########", "#...#...#", "#...#.#.#", "#.....#.#", "#########" } }
    for radius, fits in pairs { [14] = true, [15.9] = true, [16] = true, [16.2] = false } do
      assert.equal(fits, (select(3, world:route({ 80, 80 }, { 240, 112 }, { radius = radius }))))
    end
  end)

  for seed = 1, tonumber(os.getenv "STEER_SEEDS") or 6 do
    it("agrees with brute force on which gaps a disc fits, on random map " .. seed, function()
      local random = motion.generator(seed * 7919)
      local rows = maps.noise(random, SIDE, SIDE, seed % 3 * 0.1)
      local world = tiled(rows)
      scatter(world, random, 40 - seed % 3 * 14)
      local room, count, outlines = room_on_lattice(world, rows)
      local function place(i) return steer.vec(i % count * STEP, math.floor(i / count) * STEP) end
      local function free_node(radius)
        while true do
          local i = math.floor(random(0, count * count))
          local point = room[i] >= radius and world:route(place(i), place(i) + { 1e-3, 0 })
          if point and #point == 2 then return i end
        end
      end
      for _ = 1, 5 do
        local radius = random(0.16, 0.6)
        local start = free_node(radius + STEP)
        local surely, maybe = flood(room, count, start, radius + 0.02), flood(room, count, start, radius - STEP * 0.8)
        for _ = 1, 12 do
          local goal = free_node(radius + STEP)
          local points, length, reached = world:route(place(start), place(goal), { radius = radius })
          local story = ("from %s to %s with radius %.9g"):format(tostring(place(start)), tostring(place(goal)), radius)
          assert(reached or not surely[goal], "no way " .. story)
          assert(maybe[goal] or not reached, "a way " .. story)
          if surely[goal] then below(surely[goal] * STEP * 1.05 + 1e-3, length, "the length " .. story) end
          for i = 2, #points do
            assert.is_nil(outlines:sweep(points[i - 1], points[i], radius * 0.99), story)
          end
        end
      end
    end)
  end

  it("is within 1% of the shortest on average, and 10% at worst", function()
    local random = motion.generator(5)
    local world, corners, seen = steer.world(), {}, {}
    for i = 0, 80 do
      local x, y, w, h =
        i % 9 * 10 + random(0, 3), math.floor(i / 9) * 10 + random(0, 3), random(2, 6.5), random(2, 6.5)
      world:box(x, y, w, h)
      for k = 0, 3 do
        corners[#corners + 1] = steer.vec(x + k % 2 * (w + 0.002) - 0.001, y + math.floor(k / 2) * (h + 0.002) - 0.001)
      end
    end
    local function sees(a, b)
      seen[a] = seen[a] or {}
      if seen[a][b] == nil then seen[a][b] = not world:raycast(corners[a], corners[b]) end
      return seen[a][b]
    end
    local sum, count = 0, 0
    for start = 1, #corners, 61 do
      local lengths, done = { [start] = 0 }, {}
      for _ = 1, #corners do
        local best
        for i, length in pairs(lengths) do
          if not done[i] and (not best or length < lengths[best]) then best = i end
        end
        done[best] = true
        for i = 1, #corners do
          if not done[i] and sees(best, i) then
            lengths[i] = math.min(lengths[i] or math.huge, lengths[best] + corners[best]:distance(corners[i]))
          end
        end
      end
      for goal = start % 7 + 2, #corners, 7 do
        local excess = goal == start and 1 or select(2, world:route(corners[start], corners[goal])) / lengths[goal]
        below(1.1, excess)
        sum, count = sum + excess, count + 1
      end
    end
    below(1.01, sum / count)
  end)

  it("goes round mud, takes a road, and ignores what it is told to", function()
    local legend =
      { ["~"] = { speed = 0.2, tags = "mud" }, ["="] = { speed = 4 }, ["#"] = { solid = true, tags = "low" } }
    local world, map = tiled(
      { "...........", "....~~~....", "....~~~....", "....~~~....", "....~~~....", "...........", "..........." },
      legend
    )
    local from, to, thin = { 0.5, 2.5 }, { 10.5, 2.5 }, { radius = 0.1 }
    above(10.4, (select(2, world:route(from, to, thin))))
    assert.equal(10, (select(2, world:route(from, to, { ignores = "mud" }))))
    map:fill(1, 6, 11, 1, "=")
    above(4.9, world:route(from, to, thin)[3].y)
    map:fill(6, 1, 1, 7, "#")
    assert.is_false((select(3, world:route(from, to))))
    assert.is_true((select(3, world:route(from, to, { ignores = "low" }))))
  end)

  it("is the same after any edits and rollbacks as on a map that is new", function()
    local random = motion.generator(3)
    local world, map = tiled(maps.noise(random, 90, 90, 0.2), { ["#"] = { solid = true }, ["~"] = { speed = 0.5 } })
    local boxes, saved = {}, world:save()
    for edit = 1, 150 do
      local column, row = math.floor(random(1, 88)), math.floor(random(1, 88))
      if edit % 50 == 0 then
        world:restore(saved)
        boxes = {}
      elseif edit % 3 == 0 then
        map:fill(column, row, 3, 2, ({ "#", ".", edit > 100 and "~" or "." })[math.floor(random(1, 4))])
      elseif #boxes < 5 then
        boxes[#boxes + 1] = edit % 2 == 0 and world:box(column, row, random(1, 9), 2)
          or world:circle({ column, row }, random(1, 9))
      elseif edit % 3 == 1 then
        boxes[1]:move { random(-9, 9), random(-9, 9) }
      else
        table.remove(boxes, 2):remove()
      end
      local to, options = { random(0, 90), random(0, 90) }, { radius = 0.3 }
      assert.same(
        { steer.load(world:save()):route({ column, row }, to, options) },
        { world:route({ column, row }, to, options) }
      )
    end
  end)
end)

describe("a flow field", function()
  it("leads to the nearest of its points and obstacles, by cost", function()
    local world, map = tiled({ "............", "............", "............" }, { ["~"] = { cost = 9 } })
    local mine = world:box(10, 1, 1, 1)
    local field = world:flow_field({ mine, { 0.5, 1.5 } }, { clearance = 0.25 })
    assert.same({ mine, steer.vec(0.5, 1.5) }, field.goal)
    assert.same({ steer.vec(-1, 0), 3.5 }, { field:sample { 4, 1.5 } })
    below(0.01, math.abs(select(2, field:sample { 7, 1.5 }) - 2.75))
    map:fill(3, 1, 1, 3, "~")
    above(0.99, field:sample({ 4, 1.5 }).x)
    mine:remove()
    below(-0.9, field:sample({ 7, 1.5 }).x)
    field.goal = world:circle({ 6, 1.5 }, 0.5)
    assert.equal("Obstacle", steer.type(field.goal))
    field.goal:remove()
    assert.equal(math.huge, (select(2, field:sample { 1, 1 })))
    fails("removed", function() field.goal = { mine } end)
  end)

  it("takes memory by what was asked of it, however large the world", function()
    local world = steer.world { size = { 8192, 8192 } }
    for i = 1, 200 do
      world:box(i * 397 % 8000, i * 733 % 8000, 90, 90)
    end
    for i = 1, 100 do
      world:flow_field({ i * 80, 4000 }, { clearance = 4 }):sample { 10, 10 }
    end
    below(8e6, world:stats().memory)
  end)

  it("can be mixed with another", function()
    local world = steer.world()
    world:box(40, -20, 10, 60)
    local group, a, b =
      world:group { count = 3, position = { 0, 0 } }, world:flow_field { 100, 0 }, world:flow_field { 0, 200 }
    local apart = group[1]:follow_flow(a) + group[1]:follow_flow(b) * 0.5
    group:steer(group:follow_flow(a) + group:follow_flow(b) * 0.5)
    below(0.01, group[2].force:distance(apart))
    below(0.01, group[3]:follow_flow(b):distance { 0, 480 })
  end)
end)
