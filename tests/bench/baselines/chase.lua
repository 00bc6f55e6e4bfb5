-- The chase workload as Lua games usually write it: a Mover class over vector tables.
-- Usage: chase.lua [N]. Prints the movers, their mean end position, and each tick's milliseconds.
local COUNT, TICKS, DT = tonumber(arg[1]) or 10000, 30, 1 / 60
local MAX_SPEED, MAX_FORCE, REACTION = 100, 200, 0.1

local Vec = {}
Vec.__index = Vec
local function vec(x, y) return setmetatable({ x = x, y = y }, Vec) end
function Vec.__add(a, b) return vec(a.x + b.x, a.y + b.y) end
function Vec.__sub(a, b) return vec(a.x - b.x, a.y - b.y) end
function Vec.__mul(a, k) return vec(a.x * k, a.y * k) end
function Vec:length() return math.sqrt(self.x * self.x + self.y * self.y) end
function Vec:limit(most)
  local length = self:length()
  return length > most and self * (most / length) or self
end

local ZERO = vec(0, 0)
local Mover = {}
Mover.__index = Mover
local function mover(x, y) return setmetatable({ position = vec(x, y), velocity = ZERO, force = ZERO }, Mover) end
function Mover:along(direction)
  local length = direction:length()
  if length == 0 then return ZERO end
  return ((direction * (MAX_SPEED / length) - self.velocity) * (1 / REACTION)):limit(MAX_FORCE)
end
function Mover:seek(target) return self:along(target - self.position) end
function Mover:evade(threat)
  local offset = self.position - threat.position
  local lead = math.min(offset:length() / (MAX_SPEED + threat.velocity:length()), 2)
  return self:along(offset - threat.velocity * lead)
end
function Mover:steer(force) self.force = self.force + force end
function Mover:update(dt)
  self.velocity = (self.velocity + self.force:limit(MAX_FORCE) * dt):limit(MAX_SPEED)
  self.position = self.position + self.velocity * dt
  self.force = ZERO
end

local movers, goal, foe = {}, vec(403, 303), mover(10, 10)
for i = 1, COUNT do
  movers[i] = mover(i % 100 * 7, i / 100 * 7)
end

local times = {}
for tick = 1, TICKS do
  local began = os.clock()
  for i = 1, COUNT do
    local m = movers[i]
    m:steer(m:seek(goal) + m:evade(foe) * 0.5)
    m:update(DT)
  end
  times[tick] = (os.clock() - began) * 1e3
end

local sum = ZERO
for i = 1, COUNT do
  sum = sum + movers[i].position
end
print(("movers=%d x=%.3f y=%.3f"):format(COUNT, sum.x / COUNT, sum.y / COUNT), table.concat(times, " "))
