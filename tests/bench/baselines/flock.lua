-- The flock workload in tuned Lua: flat arrays (FFI under LuaJIT), a sorted grid, no garbage.
-- Usage: flock.lua N. Prints the movers, the mean distance moved, and each tick's milliseconds.

-- Left to itself, LuaJIT picks its traces by where the code lies in memory, and is often a quarter slower.
if jit then jit.opt.start "hotloop=10" end

local count = assert(tonumber(arg[1]), "usage: flock.lua N")
local TICKS, DT = 30, 1 / 60
local MAX_SPEED, MAX_FORCE, REACTION = 100, 200, 0.1
local RANGE, PERSONAL = 50, 25
local sqrt, floor, min = math.sqrt, math.floor, math.min
local has_ffi, ffi = pcall(require, "ffi")

local function array(size, ctype)
  if has_ffi then return ffi.new((ctype or "double") .. "[?]", size) end
  local values = {}
  for i = 0, size - 1 do
    values[i] = 0
  end
  return values
end

local seed = 1
local function random()
  seed = seed * 48271 % 2147483647
  return seed / 2147483647
end

local side = sqrt(count * math.pi * RANGE * RANGE / 20)
local columns = floor(side / RANGE) + 6 -- the margin holds every mover for the whole run
local x, y, vx, vy = array(count), array(count), array(count), array(count)
local sx, sy, svx, svy = array(count), array(count), array(count), array(count) -- sorted by cell
local x0, y0 = array(count), array(count)
local cell, order, start = array(count, "int"), array(count, "int"), array(columns * columns + 2, "int")

for i = 0, count - 1 do
  x[i] = random() * side
  y[i] = random() * side
  x0[i], y0[i] = x[i], y[i]
  local angle = random() * 2 * math.pi
  vx[i], vy[i] = MAX_SPEED * math.cos(angle), MAX_SPEED * math.sin(angle)
end

local function sort_into_cells()
  for c = 0, columns * columns + 1 do
    start[c] = 0
  end
  for i = 0, count - 1 do
    local c = floor(y[i] / RANGE + 2.5) * columns + floor(x[i] / RANGE + 2.5)
    cell[i], start[c + 2] = c, start[c + 2] + 1
  end
  for c = 2, columns * columns + 1 do
    start[c] = start[c] + start[c - 1]
  end
  for i = 0, count - 1 do
    local slot = start[cell[i] + 1]
    start[cell[i] + 1], order[slot] = slot + 1, i
    sx[slot], sy[slot], svx[slot], svy[slot] = x[i], y[i], vx[i], vy[i]
  end
end

local function force_along(dx, dy, u, v)
  local squared = dx * dx + dy * dy
  if squared == 0 then return 0, 0 end
  local scale = MAX_SPEED / sqrt(squared)
  local fx, fy = (dx * scale - u) / REACTION, (dy * scale - v) / REACTION
  scale = min(1, MAX_FORCE / sqrt(fx * fx + fy * fy))
  return fx * scale, fy * scale
end

local function steer_and_move()
  local range2, personal2 = RANGE * RANGE, PERSONAL * PERSONAL
  for slot = 0, count - 1 do
    local i, px, py, u, v = order[slot], sx[slot], sy[slot], svx[slot], svy[slot]
    local away_x, away_y, along_x, along_y, center_x, center_y = 0, 0, 0, 0, 0, 0
    for c = cell[i] - columns, cell[i] + columns, columns do
      for j = start[c - 1], start[c + 2] - 1 do
        local dx, dy = sx[j] - px, sy[j] - py
        local squared = dx * dx + dy * dy
        if squared < range2 and squared > 0 then
          along_x, along_y = along_x + svx[j], along_y + svy[j]
          center_x, center_y = center_x + dx, center_y + dy
          if squared < personal2 then
            away_x, away_y = away_x - dx / squared, away_y - dy / squared
          end
        end
      end
    end
    away_x, away_y = force_along(away_x, away_y, u, v)
    along_x, along_y = force_along(along_x, along_y, u, v)
    center_x, center_y = force_along(center_x, center_y, u, v)
    local fx, fy = 1.5 * away_x + along_x + center_x, 1.5 * away_y + along_y + center_y
    local scale = min(1, MAX_FORCE / sqrt(fx * fx + fy * fy)) * DT
    u, v = u + fx * scale, v + fy * scale
    scale = min(1, MAX_SPEED / sqrt(u * u + v * v))
    vx[i], vy[i] = u * scale, v * scale
    x[i], y[i] = px + vx[i] * DT, py + vy[i] * DT
  end
end

local times = {}
for tick = 1, TICKS do
  local began = os.clock()
  sort_into_cells()
  steer_and_move()
  times[tick] = (os.clock() - began) * 1e3
end

local moved = 0
for i = 0, count - 1 do
  moved = moved + sqrt((x[i] - x0[i]) ^ 2 + (y[i] - y0[i]) ^ 2)
end
print(("movers=%d moved=%.4f"):format(count, moved / count), table.concat(times, " "))
