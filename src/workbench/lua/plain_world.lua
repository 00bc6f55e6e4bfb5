-- A game's own World, in the shape of a Live whose code never changes.

---@class workbench.PlainWorld: workbench.Live
---@field tick fun(dt: number) the game's
---@field private has_traveled boolean? in time
local PlainWorld = { is_plain = true, path = "World", scene = {}, version = 0, halted = false }
PlainWorld.__index = PlainWorld

local ADVICE = "Paused. If the game holds movers that were made since, give its tables as the option `state`. "
  .. "Going forward again brings those back."

--- Once it has been rewound or run ahead, an error may be the workbench's doing, and must not end the game.
---@param dt number
---@return boolean ok
---@return string? why_not
function PlainWorld:update(dt)
  if self.halted then return false, self.error end
  if not self.has_traveled then
    self.tick(dt)
    return true
  end
  local ok, why = pcall(self.tick, dt)
  if ok then return true end
  self.halted, self.error = true, tostring(why)
  local file, line, reason = self.error:match "^(.-):(%d+): (.*)$"
  self.fault = {
    file = file or "tick",
    line = tonumber(line) or 0,
    reason = reason or self.error,
    message = self.error,
    traceback = {},
    advice = ADVICE,
  }
  return false, self.error
end

---@param draw steer.Draw
function PlainWorld:draw(draw) draw.world(self.world) end

function PlainWorld.poll() return false end

function PlainWorld:resume()
  self.has_traveled, self.halted, self.error, self.fault = true, false, nil, nil
end

---@param world steer.World
---@param state table? to go back in time with it
---@return workbench.PlainWorld
return function(world, state) return setmetatable({ world = world, state = state or {} }, PlainWorld) end
