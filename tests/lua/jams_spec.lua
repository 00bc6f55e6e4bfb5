local steer, checks, floors = require "steer", require "support.checks", require "support.floors"
local motion, traffic = require "support.motion", require "support.traffic"
local all, play = floors.all, floors.play
local WALL, GOAL = 500, steer.vec(900, 400)

-- Each door is its middle and its width.
local function walled(thickness, doors, threads)
  local world, top = steer.world { size = { 1000, 900 }, edges = "solid", threads = threads }, -50
  for _, door in ipairs(doors) do
    world:box(WALL, top, thickness, door[1] - door[2] / 2 - top)
    top = door[1] + door[2] / 2
  end
  world:box(WALL, top, thickness, 950 - top)
  return world
end

local function army_of(world, count)
  return world:group { count = count, area = { 50, 250, 300, 300 }, solid = true, target = GOAL }
end
local function guard_at(world, x, y, radius)
  return world:mover { position = { x, y }, radius = radius or 10, solid = true, pinned = true }
end

-- Returns the time, how many went below y = 500, and how many changed their minds more than once.
local function cross(world, army, mix, limit)
  local low, dithered, sides, changes = 0, 0, {}, {}
  local time = play(world, limit or 90, function(time)
    army:steer(mix)
    for m in army:movers() do
      local side = m.waypoint and m.waypoint.y > 500
      if time > 1 and m.x < WALL and sides[m] ~= nil and side ~= sides[m] then changes[m] = (changes[m] or 0) + 1 end
      sides[m] = side
      if m.x > WALL + 150 then
        low, dithered = low + (m.y > 500 and 1 or 0), dithered + ((changes[m] or 0) > 1 and 1 or 0)
        m:remove()
      end
    end
    return #army == 0
  end)
  return time, low, dithered
end

for name, mixed in pairs(traffic.MIXES) do
  describe("with the " .. name .. " mix,", function()
    local function cross_by(doors, count, by_field)
      local world = walled(64, doors)
      local army = army_of(world, count)
      return cross(world, army, mixed(army, by_field and army:follow_flow(world:flow_field(GOAL)) or army:go_to()))
    end

    for _, by_field in ipairs { false, true } do
      it("an army uses both doors, and few turn back" .. (by_field and ", by a field" or ""), function()
        local time, low, dithered = cross_by({ { 380, 32 }, { 640, 32 } }, 200, by_field)
        checks.below(0.75, time / cross_by({ { 380, 32 } }, 200, by_field), "the time, over that with one door")
        assert(low > 50 and low < 120, low)
        checks.below(10, dithered)
      end)
    end

    it(
      "a few wait their turn, and do not go a long way round",
      function() assert.equal(0, (select(2, cross_by({ { 380, 32 }, { 850, 32 } }, 20)))) end
    )

    it("all find the one door of several that no guards hold", function()
      for seed = 1, 25 do
        local random, doors = motion.generator(seed * 31), {}
        local thickness, count = random(2, 100), 2 + seed % 3
        for i = 1, count do
          doors[i] = { (i - 0.5) * 900 / count, random(22, 75) }
        end
        local world, free = walled(thickness, doors), math.floor(random(1, count + 1))
        for i, door in ipairs(doors) do
          local guards, x = i == free and 0 or math.ceil((door[2] - 12) / 32), WALL + random(0, thickness)
          local gap = (door[2] - guards * 20) / (guards + 1)
          for j = 1, guards do
            guard_at(world, x, door[1] - door[2] / 2 + j * gap + (2 * j - 1) * 10)
          end
        end
        local army = army_of(world, seed % 2 == 0 and 1 or 30)
        checks.below(30, (cross(world, army, mixed(army, army:go_to()))), "seed " .. seed)
      end
    end)
  end)
end

describe("a guard", function()
  it("in the only door is waited for, and passed when it leaves", function()
    local world = walled(32, { { 400, 30 } })
    local guard, army = guard_at(world, WALL + 16, 400), army_of(world, 8)
    local mix = army:go_to() + army:avoid_movers() * 1.5
    play(world, 16, function(time)
      army:steer(mix)
      return time > 15
    end)
    assert.is_true(
      all(army, function(m) return m.reachable and m.x < WALL + 16 and m.position:distance(guard) < 100 end)
    )
    guard:remove()
    cross(world, army, mix, 8)
  end)

  it("turns back only those whom it stops", function()
    local world = walled(32, { { 400, 44 }, { 700, 44 } })
    guard_at(world, WALL + 16, 400):tag "guard"
    local army = army_of(world, 4)
    cross(world, army, army:go_to())
    for _, def in ipairs { { radius = 3 }, { ignores = "guard" }, { solid = false } } do
      def.position, def.target = { 300, 400 }, GOAL
      army:add(def)
      assert.equal(0, (select(2, cross(world, army, army:go_to()))))
    end
  end)

  it("who is the target is not gone round", function()
    local world = walled(32, { { 400, 30 }, { 600, 60 } })
    local guard, army = guard_at(world, WALL + 4, 400), army_of(world, 1)
    play(world, 11, function(time)
      army:steer(army:go_to(guard))
      return time > 10
    end)
    assert(army[1].arrived and army[1].x < WALL)
  end)

  it("by a wall is passed on the side that has room", function()
    for offset = 0, 8 do
      local world = steer.world()
      world:box(-500, -100, 1000, 100)
      guard_at(world, 0, offset, 12)
      local m = world:mover { position = { -100, 8 }, solid = true }
      play(world, 4, function()
        m:steer(m:go_to { 100, 8 })
        return m.arrived
      end)
    end
  end)
end)

it("jams replay bit for bit from a snapshot, on any number of threads", function()
  local function run(world, ticks)
    local army = world:groups()()
    for _ = 1, ticks do
      army:steer(army:go_to() + army:avoid_movers() * 1.5)
      world:update(floors.DT)
    end
    return world:hash()
  end
  local function begin(threads)
    local world = walled(32, { { 150, 30 }, { 400, 30 }, { 650, 30 } }, threads)
    guard_at(world, WALL + 16, 150)
    army_of(world, 200)
    return world
  end
  local world, other = begin(1), begin(3)
  for _ = 1, 12 do
    local saved = world:save()
    local hash = run(world, 47)
    assert.equal(hash, run(other, 47))
    assert.equal(hash, run(steer.load(saved), 47))
    world:restore(saved)
    assert.equal(hash, run(world, 47))
  end
end)
