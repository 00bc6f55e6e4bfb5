-- The picked mover's speed and forces over the last seconds, with mute and solo for each behavior.
local part = ...
local canvas, colors, hud, text = part "canvas", part "colors", part "hud", part "text"
local named, PAD = colors.named, hud.PAD

local SECONDS_SHOWN, SECONDS_KEPT = 3, 15
local LARGE = { row = 28, name = 15 * text.CELL + 4, button = 44, plot = 180, mute = "mute", solo = "solo" }
local SMALL = { row = 20, name = 12 * text.CELL + 4, button = 20, plot = 120, mute = "m", solo = "s" }
local JOINING = { constant = true, sum = true, first = true, prioritize = true, when = true }

--- Shares of its limits, ahead of it and to its right.
---@class workbench.Sample
---@field speed steer.Vec?
---@field net steer.Vec? nil if its forces are not known
---@field forces table<string, steer.Vec>?
---@field attempt any how they were last sought

---@class workbench.Mixer
---@field mover steer.Mover
---@field samples table<integer, workbench.Sample> by tick
---@field ticks integer that it shows
---@field failed any the attempt at its past that ended in an error
---@field private play workbench.Play
---@field private before workbench.Mixer? that of the last mover, in case this one was picked by mistake
---@field private names string[] of the behaviors that it has had
---@field private hues table<string, integer>
---@field private muted table<string, boolean>
---@field private solo string?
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
  self.play.world:watch(self.mover) -- the scene may have watched another
  self.play.world:mute((table.unpack or unpack)(silent))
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

---@param vector steer.Vec
---@param full number
---@return steer.Vec
function Mixer:share(vector, full) return vector:rotate(-self.mover.heading) / math.max(full, 1e-9) end

---@param tick integer
function Mixer:record_speed(tick)
  local sample = self.samples[tick] or {}
  if self.mover.alive and not sample.speed then sample.speed = self:share(self.mover.velocity, self.mover.max_speed) end
  self.samples[tick] = sample
end

---@param tick integer
---@param report steer.Report
function Mixer:record(tick, report)
  local most, known, forces = self.mover.max_force, #self.names, {}
  for _, note in ipairs(report.notes) do
    if note.kind == "force" then
      self:color_of(note.behavior)
      forces[note.behavior] = self:share(note.force, most) + (forces[note.behavior] or { 0, 0 })
    end
  end
  self.samples[tick] = { net = self:share(report.force, most), forces = forces }
  self:record_speed(tick)
  self.samples[tick - math.ceil(SECONDS_KEPT / self.play.dt)] = nil
  if self.before and tick == self.play.tick then self.before.samples[tick] = nil end -- it is of another future
  if self.solo and #self.names > known then self:apply() end
end

local NO_FORCE = { x = 0, y = 0 }

--- The bright line is along its heading and the dim one across it, where trembling shows.
---@param value_of fun(sample: workbench.Sample): { x: number, y: number }?
---@param box workbench.Box
---@param color integer
---@param sideways boolean
function Mixer:plot(value_of, box, color, sideways)
  local values, top, middle = {}, 1, box.y + box.height / 2
  for i = 1, self.ticks do
    local sample = self.samples[self.play.tick - self.ticks + i]
    values[i] = sample and value_of(sample) or false
    if values[i] then top = math.max(top, math.abs(values[i].x), math.abs(values[i].y)) end
  end
  canvas.hairlines({ box.x, middle, box.x + box.width, middle }, colors.stone)
  for _, axis in ipairs(sideways and { "y", "x" } or { "x" }) do
    local line = {}
    for i, value in ipairs(values) do
      if value then
        line[#line + 1], line[#line + 2] =
          box.x + box.width * i / self.ticks, middle - value[axis] / top * (box.height / 2 - 2)
      end
    end
    canvas.hairlines(line, axis == "y" and colors.faded(color, 0x80) or color)
  end
end

---@return table
local function metrics() return hud.is_small() and SMALL or LARGE end

---@param name string
---@param x number
---@param y number
---@param changed fun()
function Mixer:draw_switches(name, x, y, changed)
  hud.button(metrics().mute, x, y, self.muted[name] and named.red, function()
    self.muted[name], self.solo = not self.muted[name], nil
    self:apply()
    changed()
  end)
  hud.button(metrics().solo, x + metrics().button, y, self.solo == name and named.yellow, function()
    self.solo = self.solo ~= name and name or nil
    self:apply()
    changed()
  end)
end

---@return number width
---@return number height
function Mixer:size()
  local size = metrics()
  return 2 * PAD + size.name + 2 * size.button + size.plot, (#self.names + 2) * size.row
end

---@param top number
---@param changed fun() for when a switch is thrown
function Mixer:draw(top, changed)
  local size = metrics()
  for row = -1, #self.names do
    local name = self.names[row] or row == 0 and "net" or "speed"
    local box = {
      x = 2 * PAD + size.name + 2 * size.button,
      y = top + (row + 1) * size.row,
      width = size.plot,
      height = size.row,
    }
    local color = row > 0 and (self:is_silent(name) and colors.edge or self.hues[name]) or named.white
    self:plot(function(sample)
      if row <= 0 then return sample[name] end
      return sample.forces and (sample.forces[name] or NO_FORCE)
    end, box, color, row >= 0)
    if row > 0 and not JOINING[name] then
      self:draw_switches(name, 2 * PAD + size.name, box.y + size.row / 2 - 9, changed)
    end
    text.draw(2 * PAD, box.y + size.row / 2 - 5, text.fitted(name, size.name - 4), color)
  end
end

---@param play workbench.Play
---@param mover steer.Mover which its world watches
---@param before workbench.Mixer? whose switches are kept, if it was for one of the same group
---@return workbench.Mixer
function Mixer.new(play, mover, before)
  if before and before.mover == mover then return before end
  local self = { play = play, mover = mover, before = before, names = {}, hues = {}, muted = {}, samples = {} }
  self.ticks = math.ceil(SECONDS_SHOWN / play.dt - 1e-9)
  local earlier = before and before.before
  if earlier and earlier.mover == mover then
    self.samples, self.names, self.hues = earlier.samples, earlier.names, earlier.hues
  end
  if before and before.mover.alive and mover.group and before.mover.group == mover.group then
    self.names, self.hues, self.muted, self.solo = before.names, before.hues, before.muted, before.solo
  end
  if before then before.before = nil end
  setmetatable(self, Mixer):apply()
  return self
end

return Mixer.new
