-- A run in a window: the frame loop and the keys.
local part, host = ...
local colors, view, hud = part "colors", part "view", part "hud"

local POLL_SECONDS, NOTICE_SECONDS, READOUT_SECONDS = 0.025, 1.5, 0.5
local CATCH_UP_SECONDS = 0.04 -- of ticks in one frame; a scene that needs more runs slow
local HELP = "space pause   . step   r restart   n next scene   f forces   h hide text   esc quit"
local named = colors.named

---@class player.Window
---@field play player.Play
---@field paused boolean
---@field owed number seconds that the scene is behind the clock
local Window = {}
Window.__index = Window

---@param text string
---@param seconds number?
function Window:notify(text, seconds)
  self.notice, self.notice_ends = text, host.now() + (seconds or NOTICE_SECONDS)
end

function Window:begin_world()
  self.owed, self.remembered, self.picking = 0, false, self.options.watch ~= nil
  if self.picking then part("overlay").watch_nth(self.play.world, self.options.watch) end
end

function Window:tick()
  local play = self.play
  local mouse = self.pointer and view.to_world(self.pointer[1], self.pointer[2]) or view.idle_mouse(play.tick)
  local input, began = { mouse = mouse, down = {}, pressed = self.pressed }, host.now()
  for name in pairs(self.down) do
    input.down[name] = true
  end
  self.pressed = {}
  if not play:step(input) then return end
  self.ticks_run = self.ticks_run + 1
  self.meter.ticks, self.meter.script = self.meter.ticks + 1, self.meter.script + host.now() - began
  self.outputs:trace(play.tick, play.world)
end

---@return boolean
function Window:running() return not (self.paused or self.play.live.halted) and self.ticks_run ~= self.options.ticks end

---@param elapsed number
function Window:advance(elapsed)
  local dt, began = self.play.DT, host.now()
  self.owed = self:running() and self.owed + elapsed or 0
  while self.owed >= dt and self:running() do
    self.owed = host.now() - began > CATCH_UP_SECONDS and 0 or math.min(self.owed - dt, 4 * dt)
    for group in self.play.world:groups() do
      host.remember(group)
    end
    host.remember(self.play.world)
    self.remembered = true
    self:tick()
  end
  if not self:running() then self.remembered = false end
end

function Window:poll()
  local play = self.play
  if host.now() < self.next_poll then return end
  self.next_poll = host.now() + POLL_SECONDS
  local warned = play.live.warning
  if play.live:poll() then self:notify "reloaded" end
  if play.live.warning ~= warned and play.live.warning then self:notify(play.live.warning, 8) end
  if play:review() then self:begin_world() end
end

local commands = {}

function commands.space(self) self.paused = not self.paused end

commands["."] = function(self)
  if self.paused then self:tick() end
  self.paused = true
end

function commands.r(self)
  if self.play.live:restart() then self:notify "restarted" end
  if self.play:review() then self:begin_world() end
end

function commands.n(self)
  self.stop = self.stop % #self.tour + 1
  self.play, self.paused = part "play"(self.tour[self.stop], self.options), false
  self:begin_world()
end

function commands.f(self)
  local world = self.play.world
  self.picking = not self.picking
  world:watch(
    self.picking
        and world:nearest(self.pointer and view.to_world(self.pointer[1], self.pointer[2]) or self.play.input.mouse)
      or nil
  )
  if self.picking then self:notify("showing forces: click a mover", 3) end
end

function commands.h(self) self.quiet = not self.quiet end
function commands.escape(self) self.closed = true end

local REPEATING = { ["."] = true }

---@param kind string
---@param name string
---@param x number?
---@param y number?
function Window:handle(kind, name, x, y)
  name = name:lower()
  if x then self.pointer = { x, y } end
  if kind == "quit" then self.closed = true end
  if commands[name] and (kind == "down" or (kind == "repeat" and REPEATING[name])) then commands[name](self) end
  if kind == "down" and name == "mouse1" and self.picking then
    self.play.world:watch(self.play.world:nearest(view.to_world(x, y)))
  elseif kind == "down" then
    self.down[name], self.pressed[name] = true, not commands[name] or nil
  elseif kind == "up" then
    self.down[name] = nil
  end
end

function Window:read_meter()
  local meter, now = self.meter, host.now()
  if now - meter.since < READOUT_SECONDS then return end
  self.readout = ("%.0f ticks/s   script %.1f ms   draw %.1f ms"):format(
    meter.ticks / (now - meter.since),
    1000 * meter.script / math.max(meter.ticks, 1),
    1000 * meter.draw / math.max(meter.frames, 1)
  )
  self.meter = { since = now, ticks = 0, frames = 0, script = 0, draw = 0 }
end

function Window:draw_text()
  local play, y = self.play, 8
  local title = play:label "title" or play.live.path:match "[^/\\]*$"
  if title ~= self.title then host.set_title("Steer: " .. part("draw").ascii(title):gsub("\n", " ")) end
  self.title = title
  if not self.quiet then
    local readout = ("%d movers   %s"):format(play.world:stats().movers, self.paused and "paused" or self.readout)
    y = hud.panel({ { title, named.white }, { readout, named.gray } }, y)
    hud.panel(
      play:label "help" and { { play:label "help", named.white }, { HELP, named.gray } } or { { HELP, named.gray } },
      -8
    )
  end
  if host.now() < self.notice_ends then y = hud.panel({ { self.notice, named.green } }, y) end
  if play.live.fault then hud.fault(play.live.fault, play.live.halted, y) end
end

function Window:render()
  host.set_blend(self.remembered and math.min(self.owed / self.play.DT, 1) or 1)
  self.play:render()
  if self.picking then part("overlay").draw(self.play.world, self.play.draw) end
  view.use_points()
  self:draw_text()
end

---@param elapsed number
function Window:frame(elapsed)
  while not self.closed do
    local kind, name, x, y = host.next_event()
    if not kind then break end
    self:handle(kind, name, x, y)
  end
  self:poll()
  self:advance(elapsed)
  local began = host.now()
  self:render()
  if self.outputs:wants_frame(self.play.tick) then self.outputs:add_frame(self.play.tick) end
  host.present()
  self.meter.frames, self.meter.draw = self.meter.frames + 1, self.meter.draw + host.now() - began
  self:read_meter()
  self:poll()
end

---@param play player.Play
---@param options player.Options
---@param outputs player.Outputs
---@return integer status
---@return player.Play last
return function(play, options, outputs)
  local self = setmetatable({ play = play, options = options, outputs = outputs, down = {}, pressed = {} }, Window)
  self.tour, self.stop = part("scenes").tour(play.live.path), 1
  self.paused, self.ticks_run, self.next_poll, self.notice_ends, self.readout = false, 0, 0, 0, ""
  self.meter = { since = host.now(), ticks = 0, frames = 0, script = 0, draw = 0 }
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
  self:render()
  outputs:finish(self.play.tick)
  return 0, self.play
end
