-- Where the movers will go under the current code. The scene runs ahead on a copy of its state, and
-- the world is put back.
local part, host = ...
local History, colors = part "history", part "colors"

local preview = {}
local FEW = 12
local TICKS, TICKS_PER_POINT, MOST_TRAILS, MOST_SECONDS, FAINT = 180, 6, 300, 0.25, 0x50

---@param world steer.World
---@return table[]
local function begin_trails(world)
  local trails, every, seen = {}, math.ceil(world:stats().movers / MOST_TRAILS), 0
  local report = world:report()
  for mover in world:movers() do
    -- Those who stand out are never sampled away.
    local notable = (report and report.mover == mover) or not mover.group or #mover.group <= FEW
    if seen % every == 0 or (notable and #trails < 2 * MOST_TRAILS) then
      trails[#trails + 1] =
        { mover = mover, color = colors.faded(colors.of_mover(mover), notable and 0xB0 or FAINT), mover:xy() }
    end
    seen = seen + 1
  end
  return trails
end

--- A jump, as across a seam, ends a trail and begins another.
---@param trails table[]
---@param seconds number since the last point
local function extend(trails, seconds)
  for i = 1, #trails do
    local trail = trails[i]
    local mover = trail.mover
    if mover and mover.alive then
      local x, y = mover:xy()
      if
        math.abs(x - trail[#trail - 1]) + math.abs(y - trail[#trail]) > 3 * mover.max_speed * seconds + mover.radius
      then
        trail.mover, trails[#trails + 1] = nil, { mover = mover, color = trail.color, x, y }
      else
        trail[#trail + 1], trail[#trail + 2] = x, y
      end
    end
  end
end

---@param play player.Play
---@param inputs table<integer, steer.Input> as recorded, by tick
---@return table[] trails
---@return string? trouble an error that lies ahead
---@return steer.Report? report of the very next tick
function preview.run(play, inputs)
  local live, world, began = play.live, play.world, host.now()
  local state, snapshot, trails, trouble = live.state, world:save(), begin_trails(world), nil
  local shown, input, report = live.fault, play.input, nil
  live.state = History.copy(state, {})
  for ahead = 1, TICKS do
    input = inputs[play.tick + ahead] or { mouse = input.mouse, down = input.down, pressed = {} }
    trouble = select(2, live:update(play.DT, History.copy(input, {})))
    if ahead == 1 then report = world:report() end
    if trouble or host.now() - began > MOST_SECONDS then break end
    if ahead % TICKS_PER_POINT == 0 then extend(trails, TICKS_PER_POINT * play.DT) end
  end
  live.state = state
  world:restore(snapshot)
  if live.fault ~= shown then live:resume() end
  return trails, trouble, report
end

---@param trails table[]
function preview.draw(trails)
  for _, trail in ipairs(trails) do
    host.outline(trail, trail.color, 1, false)
  end
end

return preview
