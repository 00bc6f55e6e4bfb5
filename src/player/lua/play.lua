-- One scene being played: what a window and a headless run have in common.
local part, host = ...
local steer, view = require "steer", part "view"

---@class player.Play
---@field live steer.Live
---@field tick integer
---@field input steer.Input of the last tick
---@field draw steer.Draw
local Play = {}
Play.__index = Play
Play.DT = 1 / 60

--- Notices what the scene has done to `live`: a new world, an error, a warning.
---@return boolean new_world
function Play:review()
  local live = self.live
  if live.fault and live.fault ~= self.reported and not host.quit_signal() then
    if live.fault.reason:find "not enough memory" then
      live.fault.reason = live.fault.reason .. " (--memory-limit is " .. self.options.memory_limit .. " MB)"
      collectgarbage()
      host.make_room()
    end
    io.stderr:write(live.fault.file, ":", live.fault.line, ": ", live.fault.reason, "\n")
  end
  if live.warning and live.warning ~= self.warned then io.stderr:write(live.path, ": warning: ", live.warning, "\n") end
  self.reported, self.warned = live.fault, live.warning
  if live.world == self.world then return false end
  self.world, self.tick = live.world, 0
  view.frame(live.world)
  self.input = { mouse = view.idle_mouse(0), down = {}, pressed = {} }
  return true
end

---@param input steer.Input? nil when no one is at the controls
---@return boolean ok
function Play:step(input)
  input = input or { mouse = view.idle_mouse(self.tick), down = {}, pressed = {} }
  local ok = self.live:update(self.DT, input)
  if ok then
    self.tick, self.input = self.tick + 1, input
  end
  self:review()
  return ok
end

---@param name "title"|"help"
---@return string?
function Play:label(name)
  local text = self.live.scene and rawget(self.live.scene, name)
  return type(text) == "string" and text or nil
end

--- Draws the scene alone, and leaves the view in world units.
function Play:render()
  view.begin(self.world)
  self.live:draw(self.draw)
  view.use_world()
  self:review()
end

---@param path string
---@param options player.Options
---@return player.Play
return function(path, options)
  local self = setmetatable({ options = options }, Play)
  self.live = steer.live(path, { world = { seed = options.seed, threads = options.threads or host.cores() } })
  self.draw = part("draw").new(function() return self.live.world end)
  self:review()
  return self
end
