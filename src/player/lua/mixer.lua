-- The picked mover's speed and forces over the last seconds, with mute and solo for each behavior.
local part, host = ...
local colors, hud, text, view = part "colors", part "hud", part "text", part "view"
local named = colors.named

local TICKS_SHOWN, TICKS_KEPT = 180, 15 * 60
local ROW, NAME_WIDTH, BUTTON_WIDTH, PAD = 30, 16 * text.CELL, 44, hud.PAD
local PLOT_X = 3 * PAD + NAME_WIDTH + 2 * BUTTON_WIDTH
local JOINING = { constant = true, sum = true, first = true, prioritize = true, when = true }

---@class player.Mixer
---@field mover steer.Mover
---@field private world steer.World
---@field private names string[] of the behaviors that it has had
---@field private hues table<string, integer>
---@field private muted table<string, boolean>
---@field private low boolean
---@field private solo string?
---@field private samples table<integer, table<string, steer.Vec>> by tick: shares, ahead of it and to its right
local Mixer = {}
Mixer.__index = Mixer

---@param name string
---@return boolean
function Mixer:is_silent(name)
  if self.solo then return name ~= self.solo and not JOINING[name] end
  return self.muted[name] == true
end

function Mixer:apply()
  local silent = {}
  for _, name in ipairs(self.names) do
    silent[#silent + 1] = self:is_silent(name) and name or nil
  end
  if not self.mover.alive then return end
  self.world:watch(self.mover) -- the scene may have watched another
  self.world:mute((table.unpack or unpack)(silent))
end

---@param name string
---@return integer
function Mixer:color_of(name)
  if not self.hues[name] then
    self.names[#self.names + 1] = name
    self.hues[name] = colors.series(#self.names + 1)
  end
  return self.hues[name]
end

---@param tick integer
---@param report steer.Report
function Mixer:record(tick, report)
  local mover, known = self.mover, #self.names
  local function share(vector, full) return vector:rotate(-mover.heading) / math.max(full, 1e-9) end
  local sample = { speed = share(mover.velocity, mover.max_speed), net = share(report.force, mover.max_force) }
  for _, note in ipairs(report.notes) do
    if note.kind == "force" then
      self:color_of(note.behavior)
      sample[note.behavior] = share(note.force, mover.max_force) + (sample[note.behavior] or { 0, 0 })
    end
  end
  self.samples[tick], self.samples[tick - TICKS_KEPT] = sample, nil
  if self.solo and #self.names > known then self:apply() end
end

--- The bright line is along its heading and the dim one across it, where trembling shows.
---@param name string
---@param tick integer
---@param x number
---@param y number of the middle
---@param color integer
function Mixer:plot(name, tick, x, y, color)
  local lines, top = { x = {}, y = {} }, 1
  for past = tick - TICKS_SHOWN + 1, tick do
    local value = self.samples[past] and self.samples[past][name]
    if value then top = math.max(top, math.abs(value.x), math.abs(value.y)) end
  end
  host.polyline({ x, y, x + TICKS_SHOWN, y }, colors.stone)
  for axis, line in pairs(lines) do
    for i = 1, TICKS_SHOWN do
      local sample = self.samples[tick - TICKS_SHOWN + i]
      if sample then
        line[#line + 1] = x + i
        line[#line + 1] = y - (sample[name] and sample[name][axis] or 0) / top * (ROW / 2 - 2)
      end
    end
  end
  if name ~= "speed" then host.polyline(lines.y, colors.faded(color, 0x80)) end
  host.polyline(lines.x, color)
end

---@param name string
---@param x number
---@param y number
---@param changed fun()
function Mixer:draw_switches(name, x, y, changed)
  hud.button("mute", x, y, self.muted[name] and named.red, function()
    self.muted[name], self.solo = not self.muted[name], nil
    self:apply()
    changed()
  end)
  hud.button("solo", x + BUTTON_WIDTH, y, self.solo == name and named.yellow, function()
    self.solo = self.solo ~= name and name or nil
    self:apply()
    changed()
  end)
end

--- It keeps to one end of the space, and goes to the other when its mover comes under it and the pointer is not.
---@param top number of the space
---@param bottom number
---@param height number
---@param pointer number[]?
---@return number top
function Mixer:find_room(top, bottom, height, pointer)
  local tops = { [false] = top, [true] = math.max(bottom - height - PAD / 2, top) }
  local function covers(low, x, y, margin)
    return x < PLOT_X + TICKS_SHOWN + PAD + margin and y > tops[low] - margin and y < tops[low] + height + margin
  end
  local x, y = view.to_points(self.mover)
  local in_use = pointer and covers(self.low, pointer[1], pointer[2], 0) and self.has_been_placed
  if covers(self.low, x, y, ROW) and not covers(not self.low, x, y, 0) and not in_use then self.low = not self.low end
  self.has_been_placed = true
  return tops[self.low]
end

---@param tick integer
---@param from number how far up it may reach
---@param to number and down
---@param pointer number[]?
---@param changed fun() for when a switch is thrown
---@return number below where the next panel can go
function Mixer:draw(tick, from, to, pointer, changed)
  local height = (#self.names + 2) * ROW + PAD + text.LINE
  local top = self:find_room(from, to, height, pointer)
  hud.pane(PAD, top, PLOT_X + TICKS_SHOWN, height)
  host.text(PLOT_X, top + PAD, "3 s: ahead", named.white)
  host.text(PLOT_X + 10 * text.CELL, top + PAD, ", sideways", named.gray)
  for row = -1, #self.names do
    local name, y = self.names[row] or row == 0 and "net" or "speed", top + text.LINE + PAD / 2 + (row + 1.5) * ROW
    local color = self:is_silent(name) and row > 0 and colors.edge or self.hues[name] or named.white
    host.text(2 * PAD, y - 5, name, color)
    if row > 0 and not JOINING[name] then self:draw_switches(name, 2 * PAD + NAME_WIDTH, y - 9, changed) end
    self:plot(name, tick, PLOT_X, y, color)
  end
  return self.low and from or top + height + PAD / 2
end

---@param world steer.World
---@param mover steer.Mover which it watches
---@param before player.Mixer? whose switches are kept, if it was for one of the same group
---@return player.Mixer
return function(world, mover, before)
  if before and before.mover == mover then return before end
  local self = { world = world, mover = mover, names = {}, hues = {}, muted = {}, samples = {}, low = false }
  if before and before.mover.alive and mover.group and before.mover.group == mover.group then
    self.names, self.hues, self.muted, self.solo = before.names, before.hues, before.muted, before.solo
  end
  setmetatable(self, Mixer):apply()
  return self
end
