-- Where the movers will go under the current code. The scene runs ahead, and all is put back.
local part, host = ...
local canvas, colors, view = part "canvas", part "colors", part "view"

local preview = {}
local SECONDS, POINTS_A_SECOND, MOST_SECONDS = 3, 10, 0.25 -- the last is by the clock
local FEW, MOST_TRAILS, FAINT = 12, 300, 0x50
local PICKED = 0xFF3DDBFF -- like no mover or force

---@param world steer.World
---@return table[]
local function begin_trails(world)
  local trails, every, seen = {}, math.ceil(world:stats().movers / MOST_TRAILS), 0
  local report = world:report()
  for mover in world:movers() do
    -- Those who stand out are never sampled away.
    local picked = report ~= nil and report.mover == mover
    local notable = not mover.group or #mover.group <= FEW
    if picked or seen % every == 0 or (notable and #trails < 2 * MOST_TRAILS) then
      local color = colors.faded(colors.of_mover(mover), (notable or view.is_games) and 0xB0 or FAINT) -- a game's ground may be bright
      trails[#trails + 1] = { mover = mover, picked = picked, color = color, mover:xy() }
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
        trail.mover, trails[#trails + 1] = nil, { mover = mover, picked = trail.picked, color = trail.color, x, y }
      else
        trail[#trail + 1], trail[#trail + 2] = x, y
      end
    end
  end
end

---@param play workbench.Play
---@param input_at fun(ahead: integer, journal: workbench.Memento): any
---@return table[] trails
---@return string? trouble an error that lies ahead
---@return steer.Report? report of the very next tick
function preview.run(play, input_at)
  local began, every = host.now(), math.max(math.floor(1 / POINTS_A_SECOND / play.dt + 0.5), 1)
  local trails, trouble, report = begin_trails(play.world), nil, nil
  local ran = play:aside(function(journal)
    for ahead = 1, math.floor(SECONDS / play.dt + 0.5) do
      trouble = select(2, play.live:update(play.dt, input_at(ahead, journal)))
      if ahead == 1 then report = play.world:report() end
      if trouble or host.now() - began > MOST_SECONDS then break end
      if ahead % every == 0 then extend(trails, every * play.dt) end
    end
  end)
  return trails, not ran and "state is too large to copy" or trouble, report
end

--- Wide, with a dark rim, and a bead at each second.
---@param trail table
local function draw_picked(trail)
  canvas.outline(trail, colors.outside, 7, false)
  canvas.outline(trail, PICKED, 3, false)
  for i = 2 * POINTS_A_SECOND + 1, #trail, 2 * POINTS_A_SECOND do
    canvas.circle(trail[i], trail[i + 1], 6 / view.zoom, colors.outside, 0)
    canvas.circle(trail[i], trail[i + 1], 4 / view.zoom, PICKED, 0)
  end
end

---@param trails table[]
function preview.draw(trails)
  for _, trail in ipairs(trails) do
    if not trail.picked then canvas.outline(trail, trail.color, 1, false) end
  end
  for _, trail in ipairs(trails) do
    if trail.picked then draw_picked(trail) end
  end
end

return preview
