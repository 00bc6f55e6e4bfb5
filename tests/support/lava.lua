-- A field with costly ground across its middle, and a count of those who set foot on that.
local steer = require "steer"
local lava = { GOAL = steer.vec(1250, 384), HOT = { cost = 100, tags = "lava" } }

function lava.world() return steer.world { size = { 1344, 768 }, edges = "solid" } end

local function tiles(is_safe)
  return function(world)
    local rows = {}
    for row = 1, 24 do
      rows[row] = ""
      for column = 1, 42 do
        rows[row] = rows[row] .. ((column < 16 or column > 27 or is_safe(column, row)) and "." or "~")
      end
    end
    world:tiles { cell = 32, rows = rows, legend = { ["~"] = lava.HOT } }
  end
end

-- Each has a name, and a function that lays it in a world.
lava.SHAPES = {
  { "a causeway one tile wide", tiles(function(_, row) return row == 12 end) },
  { "a staircase of tiles", tiles(function(column, row) return math.abs(column - 10 - row) <= 1 end) },
  {
    "a gap between two pools",
    function(world)
      world:circle({ 672, 130 }, 230, lava.HOT)
      world:circle({ 672, 640 }, 230, lava.HOT)
    end,
  },
  {
    "a cup",
    function(world)
      local points = { { 500, 150 }, { 800, 150 }, { 800, 620 }, { 500, 620 } }
      points[5], points[6], points[7], points[8] = { 500, 560 }, { 740, 560 }, { 740, 210 }, { 500, 210 }
      world:polygon(points, lava.HOT)
    end,
  },
}

function lava.crowd(world, count, def)
  local crowd = world:group { count = count, area = { 60, 220, 320, 320 }, radius = 10, solid = true }
  crowd:set(def or {})
  return crowd
end

local function is_across(m) return m.x > 1000 end

-- Plays until all have been across, for a minute at the most. Returns how many were on lava, the seconds that it took,
-- and the seconds that they spent on lava between them.
function lava.cross(world, step, is_done)
  local burnt, done, count, left, ticks_on = {}, {}, 0, world:stats().movers, 0
  for tick = 1, 60 * 60 do
    step(tick)
    world:update(1 / 60)
    for m in world:movers() do
      if m:on "lava" then
        count, burnt[m], ticks_on = count + (burnt[m] and 0 or 1), true, ticks_on + 1
      end
      if not done[m] and (is_done or is_across)(m) then
        done[m], left = true, left - 1
      end
    end
    if left == 0 then return count, tick / 60, ticks_on / 60 end
  end
  return count, math.huge, ticks_on / 60
end

return lava
