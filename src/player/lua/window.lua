-- A run in a window: the frame loop.
local part, host = ...
local view, controls, overlay, preview = part "view", part "controls", part "overlay", part "preview"
local steer, named, History = require "steer", part("colors").named, part "history"

local POLL_SECONDS, NOTICE_SECONDS = 0.025, 1.5
local CATCH_UP_SECONDS = 0.04 -- of ticks in one frame; a scene that needs more runs slow
local PREVIEW_DELAY = 0.1 -- seconds of calm, so that scrubbing stays quick
local SLOWEST_PACE, FASTEST_PACE = 1 / 16, 8
local HISTORY_BYTES = 160 * 2 ^ 20

---@class player.Window
---@field play player.Play
---@field history player.History
---@field sliders player.Sliders
---@field mixer player.Mixer? for the picked mover
---@field readout player.Readout
---@field holding { use: function, button: string }? the control that has the mouse
---@field clicks { name: string, point: steer.Vec }[] that the scene has yet to get
---@field paused boolean
---@field pace number seconds of the scene to one of the clock
---@field following boolean? the camera keeps to the picked mover
---@field grabbed steer.Vec? the point of the world that is being dragged
---@field owed number seconds that the scene is behind the clock
---@field pointer number[]? in points, once the mouse has moved
---@field scene_pointer number[]? the same, but for visits to the sliders
local Window = {}
Window.__index = Window

---@param text string
---@param seconds number?
---@param color integer?
function Window:notify(text, seconds, color)
  self.notice, self.notice_ends = { text, color or named.green }, host.now() + (seconds or NOTICE_SECONDS)
end

---@return boolean
function Window:stopped() return self.paused or self.play.live.halted end

---@return boolean
function Window:running() return not self:stopped() and self.ticks_run ~= self.options.ticks end

function Window:expire_preview()
  self.trails, self.preview_due = nil, host.now() + PREVIEW_DELAY
end

--- The old trails stay until the new ones are there.
function Window:refresh_preview() self.preview_due = self.preview_due or 0 end

---@param paused boolean
function Window:set_paused(paused)
  self.paused = paused
  self:expire_preview()
end

---@param mover steer.Mover?
function Window:watch(mover)
  self.play.world:watch(mover)
  self.report, self.mixer = self.play.world:report(), mover and part "mixer"(self.play.world, mover, self.mixer)
  self:expire_preview()
end

function Window:begin_world()
  local limit = self.options.memory_limit
  self.owed, self.clicks, self.remembered, self.picking = 0, {}, false, self.options.watch ~= nil
  self.history = History.new(limit > 0 and math.min(limit * 2 ^ 20 / 8, HISTORY_BYTES) or HISTORY_BYTES)
  if self.play.live.scene then self.history:record(self.play) end
  self:watch(self.picking and overlay.nth(self.play.world, self.options.watch) or nil)
end

---@return steer.Vec
function Window:mouse()
  local pointer = self.scene_pointer
  return pointer and view.to_world(pointer[1], pointer[2]) or view.idle_mouse(self.play.tick)
end

--- A click is where it was made, however far the mouse has gone since; so clicks elsewhere wait for the next tick.
---@return steer.Input
function Window:take_input()
  local clicks, pressed = self.clicks, self.pressed
  local mouse = clicks[1] and clicks[1].point or self:mouse()
  while clicks[1] and clicks[1].point == mouse and not pressed[clicks[1].name] do
    pressed[table.remove(clicks, 1).name] = true
  end
  return { mouse = mouse, down = History.copy(self.down, {}), pressed = pressed }
end

function Window:tick()
  local play = self.play
  local recorded = self.history.inputs[play.tick + 1]
  local input = recorded or self:take_input()
  self.pressed, self.clicks = {}, recorded and {} or self.clicks
  if not play:step(input) then return end
  self.ticks_run, self.report = self.ticks_run + 1, play.world:report()
  self.readout:add_tick(play.world:stats().time)
  self.mixer = self.report and part "mixer"(play.world, self.report.mover, self.mixer)
  if self.mixer then self.mixer:record(play.tick, self.report) end
  self.history:record(play)
  self.outputs:trace(play.tick, play.world)
end

function Window:step_once()
  if self.paused then self:tick() end
  self:set_paused(true)
end

---@param tick number
---@param direction 1|-1
function Window:seek(tick, direction)
  self.history:seek(self.play, tick, direction)
  self:set_paused(true)
  if self.report then self.report = self.report.mover.alive and { mover = self.report.mover, notes = {} } or nil end
end

---@return integer first
---@return integer last
function Window:span()
  local moments, now = self.history.moments, self.play.tick
  return moments[1] and moments[1].tick or now, math.max(moments[1] and moments[#moments].tick or now, now)
end

function Window:restart()
  if self.play.live:restart() then self:notify "restarted" end
  if self.play:review() then self:begin_world() end
end

function Window:next_scene()
  self.sliders:print_changes()
  self.stop = self.stop % #self.tour + 1
  self.play, self.paused = part "play"(self.tour[self.stop], self.options), false
  view.users, self.following, self.holding, self.scrubbing = nil, false, nil, false
  self.sliders:forget()
  self:begin_world()
end

function Window:toggle_forces()
  self.picking = not self.picking
  self:watch(self.picking and self.play.world:nearest(self:mouse()) or nil)
  if self.picking then self:notify("showing forces: click a mover", 3) end
end

function Window:toggle_following()
  self.following = self.report ~= nil and not self.following
  self:notify(self.following and "following" or self.report and "not following" or "to follow a mover, pick it with f")
end

---@return string
function Window:pace_name()
  return self.pace < 1 and ("speed 1/%.0f"):format(1 / self.pace) or ("speed %.0fx"):format(self.pace)
end

---@param factor number
function Window:scale_pace(factor)
  self.pace = math.min(math.max(self.pace * factor, SLOWEST_PACE), FASTEST_PACE)
  self:notify(self:pace_name())
end

---@param elapsed number
function Window:advance(elapsed)
  local dt, began = self.play.DT, host.now()
  self.owed = self:running() and self.owed + elapsed * self.pace or 0
  while self.owed >= dt and self:running() do
    self.owed = host.now() - began > CATCH_UP_SECONDS and 0 or math.min(self.owed - dt, 4 * dt * math.max(self.pace, 1))
    for group in self.play.world:groups() do
      host.remember(group)
    end
    host.remember(self.play.world)
    self.remembered = true
    self:tick()
  end
  if not self:running() then self.remembered = false end
  if
    self.paused
    and self.preview_due
    and began > self.preview_due
    and not (self.scrubbing or self.play.live.halted)
  then
    local trails, trouble, report = preview.run(self.play, self.history.inputs)
    self.trails, self.report, self.preview_due = trails, report, nil
    if self.mixer then self.mixer:apply() end
    if trouble then self:notify("ahead: " .. trouble, 6) end
  end
end

function Window:poll()
  local play = self.play
  if host.now() < self.next_poll then return end
  self.next_poll = host.now() + POLL_SECONDS
  local warned = play.live.warning
  if play.live:poll() then
    self:notify "reloaded"
    self:refresh_preview()
  end
  if play.live.warning ~= warned and play.live.warning then self:notify(play.live.warning, 8) end
  if play:review() then self:begin_world() end
end

function Window:render()
  host.set_blend(self.remembered and math.min(self.owed / self.play.DT, 1) or 1)
  if self.following and self.report and self.report.mover.alive then
    view.hold(steer.vec(host.place_of(self.report.mover)), view.width / 2, view.height / 2)
  end
  self.play:render()
  if self.paused and self.trails then preview.draw(self.trails) end
  overlay.draw(self.play.world, self.report, self.play.draw, self.mixer)
  view.use_points()
  part "panels"(self)
end

---@param elapsed number
function Window:frame(elapsed)
  while not self.closed do
    local kind, name, x, y = host.next_event()
    if not kind then break end
    controls.handle(self, kind, name, x, y)
  end
  if self.closed then return end
  self:poll()
  self.sliders:apply()
  self:advance(elapsed)
  local began = host.now()
  self:render()
  if self.outputs:wants_frame(self.play.tick) then self.outputs:add_frame(self.play.tick) end
  host.present()
  self.readout:add_frame(host.now() - began)
  self:poll()
end

---@param play player.Play
---@param options player.Options
---@param outputs player.Outputs
---@return integer status
---@return player.Play last
return function(play, options, outputs)
  local self =
    setmetatable({ play = play, options = options, outputs = outputs, down = {}, pressed = {}, pace = 1 }, Window)
  self.tour, self.stop = part("scenes").tour(play.live.path), 1
  self.paused, self.ticks_run, self.next_poll, self.notice_ends = false, 0, 0, 0
  self.readout, self.sliders = part "readout"(), part "sliders"(self)
  self:begin_world()
  outputs:trace(0, play.world)

  -- Vsync is left off: SDL's software renderer claims it and may not wait.
  local period, last = 1 / host.refresh_rate(), host.now()
  local due = last
  while not self.closed and self.ticks_run ~= options.ticks do
    local now = host.now()
    self:frame(now - last)
    last, due = now, math.max(due + period, host.now())
    host.sleep(due - host.now())
  end
  self.remembered = false
  self.sliders:print_changes()
  if options.screenshot or options.record then self:render() end
  outputs:finish(self.play.tick)
  return 0, self.play
end
