-- The workbench: runs a Play in fixed ticks, and pauses, paces, rewinds and watches it.
local part, host = ...
local canvas, view, named = part "canvas", part "view", part("colors").named
local overlay, preview = part "overlay", part "preview"

local POLL_SECONDS, NOTICE_SECONDS = 0.025, 1.5
local CATCH_UP_SECONDS, MOST_OWED = 0.04, 0.25 -- by the clock in one frame, and of the scene. One that needs more runs slow
local SLOWEST_PACE, FASTEST_PACE = 1 / 16, 8
local PREVIEW_DELAY = 0.1 -- seconds of calm, so that scrubbing stays quick

---@class workbench.Settings
---@field memory number? bytes for going back
---@field room number? bytes for the copy of `state` that a preview takes
---@field preview boolean? false if the scene must never run but for real
---@field watch integer? which mover to pick in each new world
---@field writes_at_once boolean? a slider is written when it is let go, as the files are in an editor that can undo

---@class workbench.Bench
---@field play workbench.Play
---@field settings workbench.Settings
---@field commands workbench.Command[]
---@field history workbench.History
---@field devices workbench.Devices
---@field sliders workbench.Sliders
---@field readout workbench.Readout
---@field mixer workbench.Mixer? for the picked mover
---@field report steer.Report?
---@field given any a game's input, or its function for that, in place of the devices'
---@field input any of the last tick
---@field visible boolean
---@field quiet boolean? it shows no text
---@field picking boolean?
---@field paused boolean
---@field scrubbing boolean?
---@field pace number seconds of the scene to one of the clock
---@field pointer number[]? in points
---@field holding { use: function, button: string }? the control that has the mouse
---@field taken table<string, boolean> whether each key and button that is down is the workbench's
---@field notice table?
---@field notice_ends number
---@field ticks_left number
---@field on_tick fun()?
---@field navigate fun(self: workbench.Bench, kind: workbench.Event, name: string)? moves the camera
---@field protected owed number seconds that the scene is behind the clock
---@field protected remembered boolean the canvas knows where movers were a tick ago
---@field private steps integer that have been asked for
---@field private trails table[]?
---@field private preview_due number?
---@field private next_poll number
local Bench = { MEMORY = 160 * 2 ^ 20 }
Bench.__index = Bench

---@param text string
---@param seconds number?
---@param color integer?
function Bench:notify(text, seconds, color)
  self.notice, self.notice_ends = { text, color or named.green }, host.now() + (seconds or NOTICE_SECONDS)
end

---@return boolean
function Bench:stopped() return self.paused or self.play.live.halted end

---@return boolean
function Bench:running() return not self:stopped() and self.ticks_left > 0 end

function Bench:expire_preview()
  self.trails, self.preview_due = nil, host.now() + PREVIEW_DELAY
end

--- The old trails stay until the new ones are there.
function Bench:refresh_preview() self.preview_due = self.preview_due or 0 end

---@param paused boolean
function Bench:set_paused(paused)
  self.paused = paused
  self:expire_preview()
end

---@param mover steer.Mover?
function Bench:watch(mover)
  self.play.world:watch(mover)
  self.report, self.mixer = self.play.world:report(), mover and part "mixer"(self.play, mover, self.mixer)
  self:expire_preview()
end

function Bench:begin_world()
  local number = self.settings.watch
  self.owed, self.steps, self.remembered, self.input, self.trails = 0, 0, false, nil, nil
  self.history = part "history"(self.play, self.settings.memory or Bench.MEMORY)
  self.devices.clicks, self.play.room = {}, self.settings.room or math.huge
  self.report, self.mixer = nil, nil
  if self.picking or number then self:watch(number and overlay.nth(self.play.world, number) or nil) end
  self.picking = number ~= nil
  self:expire_preview()
end

function Bench:review()
  if self.play:review() then self:begin_world() end
end

--- Recorded input plays again until the user takes over. A game's is always its own.
---@return any
function Bench:next_input()
  local input, recorded = self.given, self.history.inputs[self.play.tick + 1]
  if input == nil and not recorded then return self.devices:take(self.play.tick) end
  self.devices:drop_presses()
  if input == nil then return recorded:put_back() end
  if type(input) == "function" then return (input(self.play.dt)) end
  return input
end

---@param ahead integer ticks
---@param journal workbench.Memento
---@return any
function Bench:input_ahead(ahead, journal)
  local inputs, tick = self.history.inputs, self.play.tick
  if self.given ~= nil then
    local input = self.given
    if type(input) == "function" then input = self.input end
    if ahead == 1 then journal:add(input) end
    return input
  end
  if inputs[tick + ahead] then return inputs[tick + ahead]:put_back(journal) end
  while ahead > 0 and not inputs[tick + ahead] do
    ahead = ahead - 1
  end
  local last = inputs[tick + ahead] and inputs[tick + ahead].root or { mouse = self.devices:mouse(tick), down = {} }
  journal:add(last)
  return { mouse = last.mouse, down = last.down, pressed = {} }
end

function Bench:tick()
  local play, input = self.play, self:next_input()
  self:review() -- the game's function may have loaded or restarted
  local was_recorded = self.history.inputs[play.tick + 1]
  self.history:record_input(input)
  local ok = play:step(input)
  if play:review() then return self:begin_world() end
  if not ok then
    self.history.inputs[play.tick + 1] = was_recorded
    return
  end
  self.input = input
  self.ticks_left, self.report = self.ticks_left - 1, play.world:report()
  self.readout:add_tick(play.world:stats().time)
  self.mixer = self.report and part "mixer"(play, self.report.mover, self.mixer)
  if self.mixer then self.mixer:record(play.tick, self.report) end
  self.history:record()
  if self.on_tick then self.on_tick() end
end

--- The tick waits for `update`, where a game expects its code to be called.
function Bench:step_once()
  self.steps = self.steps + (self.paused and 1 or 0)
  self:set_paused(true)
end

---@param tick number
---@param direction 1|-1
function Bench:seek(tick, direction)
  local from = self.play.tick
  self.history:seek(tick, direction)
  self:set_paused(true)
  if self.play.tick == from then return end
  local mover = self.mixer and self.mixer.mover
  self.report = mover and mover.alive and { mover = mover, notes = {} } or nil
end

function Bench:restart()
  if self.play.live:restart() then self:notify "restarted" end
  self:review()
end

---@param point steer.Vec
---@return steer.Mover?
function Bench:nearest(point)
  local ok, mover = pcall(self.play.world.nearest, self.play.world, point) -- a camera may look past the limits
  return ok and mover or nil
end

function Bench:toggle_forces()
  self.picking = not self.picking
  self:watch(self.picking and self:nearest(self.devices:mouse(self.play.tick)) or nil)
  if self.report then self:notify("showing forces: click a mover", 3) end
end

---@return string
function Bench:pace_name()
  return self.pace < 1 and ("speed 1/%.3g"):format(1 / self.pace) or ("speed %.3gx"):format(self.pace)
end

---@param factor number
function Bench:scale_pace(factor)
  self.pace = math.min(math.max(self.pace * factor, SLOWEST_PACE), FASTEST_PACE)
  self:notify(self:pace_name())
end

--- So that the canvas can draw movers between their last two ticks. A game draws its own where they are.
function Bench:remember_places()
  if view.is_games then return end
  for group in self.play.world:groups() do
    canvas.remember(group)
  end
  canvas.remember(self.play.world)
  self.remembered = true
end

---@param elapsed number
---@return integer ticks
function Bench:advance(elapsed)
  local dt, began, ticks = self.play.dt, host.now(), 0
  while self.steps > 0 and not self.play.live.halted do
    self.steps, ticks = self.steps - 1, ticks + 1
    self:tick()
  end
  self.steps, self.owed = 0, self:running() and self.owed + elapsed * self.pace or 0
  while self.owed >= dt * (1 - 1e-9) and self:running() do
    local is_late = host.now() - began > CATCH_UP_SECONDS
    self.owed, ticks = is_late and 0 or math.min(self.owed - dt, MOST_OWED * math.max(self.pace, 1)), ticks + 1
    self:remember_places()
    self:tick()
  end
  if not self:running() then self.remembered = false end
  return ticks
end

--- While time stands still: the picked mover's past, and everyone's future.
function Bench:look_round()
  if not self.visible or self.scrubbing or not self:stopped() then return end
  local can_run = self.settings.preview ~= false and not self.play.live.halted
  if self.mixer then part "recall"(self.play, self.history, self.mixer, can_run) end
  local lacks_input = type(self.given) == "function" and self.input == nil and self.play.tick == 0
  if lacks_input or not (can_run and self.preview_due and host.now() > self.preview_due) then return end
  local trails, trouble, report = preview.run(self.play, function(...) return self:input_ahead(...) end)
  self.trails, self.report, self.preview_due = trails, report, nil
  if self.mixer then self.mixer:apply() end
  if trouble then self:notify("ahead: " .. trouble, 6) end
end

--- By the clock or by the time that a host says has passed, whichever comes first.
---@param elapsed number
function Bench:poll(elapsed)
  local live, warned = self.play.live, self.play.live.warning
  self.next_poll = self.next_poll - elapsed
  if host.now() >= self.next_poll then
    self.next_poll = host.now() + POLL_SECONDS
    if live:poll() then
      self:notify "reloaded"
      self:refresh_preview()
    end
  end
  if live.warning ~= warned and live.warning then self:notify(live.warning, 8, named.yellow) end
  self:review()
end

---@param elapsed number seconds since the last call
---@return integer ticks
function Bench:update(elapsed)
  self:poll(elapsed)
  self.sliders:update()
  local ticks = self:advance(elapsed)
  self:look_round()
  return ticks
end

--- All that lies over the scene. The view must be in world units.
function Bench:draw()
  self:review()
  if self.visible and self.paused and self.trails then preview.draw(self.trails) end
  if self.visible then overlay.draw(self.play.world, self.report, self.play.draw, self.mixer) end
  view.use_points()
  part "panels"(self)
end

---@param kind workbench.Event
---@param name string
---@param x number? in points, for the mouse
---@param y number?
---@return boolean taken whether it was the workbench's
function Bench:handle(kind, name, x, y)
  self:review()
  return part "controls"(self, kind, name, x, y)
end

---@param play workbench.Play
---@param settings workbench.Settings
---@param commands workbench.Command[]
---@return workbench.Bench
function Bench.new(play, settings, commands)
  local self = { play = play, settings = settings, commands = commands, visible = true, paused = false, pace = 1 }
  self.taken, self.ticks_left, self.next_poll, self.notice_ends = {}, math.huge, 0, 0
  self.devices, self.readout, self.sliders = part "devices"(), part "readout"(), part "sliders"(self)
  setmetatable(self, Bench):begin_world()
  if play.live.warning then self:notify(play.live.warning, 8, named.yellow) end
  return self
end

return Bench
