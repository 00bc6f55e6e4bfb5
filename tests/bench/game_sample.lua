-- Usage: game_sample.lua GAME N THREADS SHORTCUT [SIMD]. Prints the median tick's nanoseconds per mover; the median, the
-- slowest and the first tick in milliseconds; the ticks until all have had a way; the bytes per mover; the movers.
local games, measure = require "bench.games", require "bench.measure"
local tick, ticks, world =
  games[arg[1]](math.floor(tonumber(arg[2])), { threads = tonumber(arg[3]), simd = arg[5] }, arg[4])
local times, waiting, ticks_waited = {}, {}, 0
for m in world:movers() do
  if m.target then waiting[#waiting + 1] = m end
end

collectgarbage()
for i = 1, ticks do
  local began = host.now()
  tick()
  times[i] = (host.now() - began) * 1e3
  if #waiting > 0 then ticks_waited = i end
  while #waiting > 0 and waiting[#waiting].remaining do
    waiting[#waiting] = nil
  end
end

local first, stats = times[1], world:stats()
local median, slowest = measure.median(times), math.max(table.unpack(times))
ticks_waited = #waiting > 0 and math.huge or ticks_waited
print(median * 1e6 / stats.movers, median, slowest, first, ticks_waited, stats.memory / stats.movers, stats.movers)
