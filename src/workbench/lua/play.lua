-- One scene being played: what a workbench and a headless run have in common.
local part, host = ...
local view, Memento = part "view", part "memento"

---@class workbench.Fault: steer.Fault
---@field advice string? in place of the usual words on what to do

---@class workbench.Live: steer.Live
---@field fault workbench.Fault?
---@field version integer of its code
---@field load_fault steer.Fault? of files that differ from the running code
---@field is_plain boolean? it stands for a World

---@class workbench.Play
---@field live workbench.Live
---@field world steer.World
---@field tick integer
---@field dt number
---@field draw steer.Draw
---@field room number bytes for a copy of `state`
---@field private state table
---@field private reported steer.Fault?
---@field private warned string?
local Play = {}
Play.__index = Play

--- Notices what has become of `live`: an error, a warning, a restart or a loaded game.
---@return boolean new_world
function Play:review()
  local live, fault = self.live, self.live.fault
  if fault and fault ~= self.reported and (not host.on_fault or host.on_fault(fault)) then
    io.stderr:write(fault.file, ":", fault.line, ": ", fault.reason, "\n")
  end
  if live.warning and live.warning ~= self.warned then io.stderr:write(live.path, ": warning: ", live.warning, "\n") end
  self.reported, self.warned = fault, live.warning
  if live.world == self.world and live.state == self.state then return false end
  self.world, self.state, self.tick = live.world, live.state, 0
  view.frame(live.world)
  return true
end

---@param input any
---@return boolean ok
function Play:step(input)
  local ok = self.live:update(self.dt, input)
  if ok then self.tick = self.tick + 1 end
  return ok
end

--- Lets `work` run the scene, and then puts back the world, `state`, any error, and what its journal was given.
---@param work fun(journal: workbench.Memento)
---@return boolean ran false if there is no room for that
function Play:aside(work)
  local live, journal = self.live, Memento.within(self.room, self.live.state)
  if not journal then return false end
  local snapshot, halted, fault, message = self.world:save(), live.halted, live.fault, live.error
  if live.is_plain and not halted then live:resume() end -- so that it catches errors
  local ok, why = pcall(work, journal)
  journal:put_back()
  self.world:restore(snapshot)
  live.world, live.state, live.halted, live.fault, live.error = self.world, self.state, halted, fault, message
  if not ok then error(why, 0) end
  return true
end

---@param name "title"|"help"
---@return string?
function Play:label(name)
  local text = self.live.scene and rawget(self.live.scene, name)
  return type(text) == "string" and text or nil
end

---@return string
function Play:title() return self:label "title" or self.live.path:match "[^/\\]*$" end

--- Draws the scene alone, and leaves the view in world units.
function Play:render()
  view.begin(self.world)
  self.live:draw(self.draw)
  view.use_world()
end

---@param live steer.Live
---@param dt number?
---@return workbench.Play
return function(live, dt)
  local self = setmetatable({ live = live, dt = dt or (1 / 60), room = math.huge }, Play)
  self.draw = part("draw").new(function() return live.world end)
  Memento.foreign[live] = true
  self:review()
  return self
end
