-- Where the time goes, averaged so that it can be read.
local _, host = ...

local SECONDS, PHASES = 0.5, { "tick", "script", "steering", "routes", "contacts" }

---@class workbench.Readout
---@field rate string ticks a second
---@field times string
---@field private since number
---@field private sums table<string, number>
local Readout = {}
Readout.__index = Readout

---@param name string
---@param amount number
function Readout:add(name, amount) self.sums[name] = (self.sums[name] or 0) + amount end

---@param time steer.Times
function Readout:add_tick(time)
  for _, phase in ipairs(PHASES) do
    self:add(phase, time[phase])
  end
  self:add("ticks", 1)
  self.sums.slowest = time.slowest
end

---@param seconds number that it took to draw
function Readout:add_frame(seconds)
  self:add("frames", 1)
  self:add("draw", seconds)
  local sums, now = self.sums, host.now()
  if now - self.since < SECONDS then return end
  self.rate = ("%.0f ticks/s   draw %.1f ms"):format(
    (sums.ticks or 0) / (now - self.since),
    1000 * sums.draw / sums.frames
  )
  if sums.ticks then
    local function mean(phase) return 1000 * sums[phase] / sums.ticks end
    self.times = ("tick %.2f ms, slowest %.2f\nscript %.2f  steering %.2f  routes %.2f  contacts %.2f"):format(
      mean "tick",
      1000 * sums.slowest,
      mean "script",
      mean "steering",
      mean "routes",
      mean "contacts"
    )
  end
  self.since, self.sums = now, {}
end

---@return workbench.Readout
return function() return setmetatable({ since = host.now(), sums = {}, rate = "", times = "\n" }, Readout) end
