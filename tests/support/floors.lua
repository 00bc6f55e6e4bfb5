-- Floors side by side, 400 wide and 40 apart, and what the tests of links and jams do on them.
local steer = require "steer"
local floors = { DT = 1 / 60 }

function floors.world(count, options)
  local world = steer.world { size = { count * 440 - 40, 400 }, edges = "solid", threads = options and options.threads }
  for floor = 1, count - 1 do
    world:box(floor * 440 - 40, 0, 40, 400)
  end
  return world
end

-- Rows of six that stand apart, from a top left corner.
function floors.crowd(world, count, x, y, target)
  local group = world:group { solid = true, target = target }
  for i = 0, count - 1 do
    group:add { position = { x + math.floor(i / 6) * 22, y + i % 6 * 22 } }
  end
  return group
end

function floors.all(group, holds)
  for m in group:movers() do
    if not holds(m) then return false end
  end
  return true
end

function floors.is_home(m) return m.arrived and m.position:distance(m.target) < 120 end

-- Calls `tick(seconds)` and updates, until that returns true. Returns the time that it took.
function floors.play(world, limit, tick)
  for ticks = 1, limit / floors.DT do
    if tick(ticks * floors.DT) then return ticks * floors.DT end
    world:update(floors.DT)
  end
  error(("it did not end within %g s"):format(limit), 2)
end

return floors
