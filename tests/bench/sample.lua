-- Usage: sample.lua WORKLOAD N THREADS SIMD wall|processor MODULE SHORTCUT. Runs a workload once, and prints the
-- movers, the bytes for each, the allocations after the first tick, and each tick's milliseconds.
local name, n, def, shortcut = arg[1], tonumber(arg[2]), { threads = tonumber(arg[3]), simd = arg[4] }, arg[7]
local now = arg[5] == "wall" and host.now or os.clock
if not package.loaded.steer then -- WebAssembly has it linked in
  package.preload.steer = assert(package.loadlib(arg[6], "luaopen_steer"))
end
local games, workloads = require "bench.games", require "bench.workloads"
local workload = games[name] or workloads[name]

-- Its ticks are too short for the clock, so they count as one, and the best of many such worlds.
local function time_small_world()
  local least, last = math.huge, nil
  for _ = 1, 20 do
    local tick, ticks, world = workload(n, def)
    local began = now()
    for _ = 1, ticks do
      tick()
    end
    least, last = math.min(least, (now() - began) * 1e3 / ticks), world
  end
  return { least }, last
end

local function time_each_tick()
  local tick, ticks, world, between = workload(n, def, shortcut)
  local times, warm = {}, nil
  collectgarbage()
  for i = 1, ticks do
    if between then between() end
    local began = now()
    tick()
    times[i] = (now() - began) * 1e3
    warm = warm or world:stats().allocations
  end
  print("allocations=" .. world:stats().allocations - warm)
  return times, world
end

local times, world = (n <= 100 and not games[name] and time_small_world or time_each_tick)()
local stats = world:stats()
local movers = stats.movers > 0 and stats.movers or n -- a workload of edits makes n of them
print(("movers=%d bytes=%f"):format(movers, stats.memory / movers), table.concat(times, " "))
if name == "town" then print "by_median=1" end -- its first seconds go to answering the orders, as DetourCrowd's do
