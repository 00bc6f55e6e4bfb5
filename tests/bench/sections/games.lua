-- The targets for whole games that need no other commit: size, threads, memory, slow ticks, and movers at rest.
local games, measure, report = require "bench.games", require "bench.measure", require "bench.report"
local heading, row, shown, judged, ratio = report.heading, report.row, report.shown, report.judged, report.ratio
local GAMES, TOWN_RATE = { "flock", "plaza", "town", "horde", "squads" }, 30

local function print_sizes(costs)
  heading("whole games", "ns", "at ten times the size", "ratio", "target", "that, on two threads", "speed-up", "target")
  for _, name in ipairs(GAMES) do
    local small, large, threads = costs[name].small.ns, costs[name].large.ns, costs[name].threads.ns
    local growth, bound = ratio(large / small, "at most 1.5×")
    local speed_up = name ~= "squads" and "at least 1.6×" or nil -- its groups are too small to share out
    row(name, shown(small), shown(large), growth, bound, shown(threads), ratio(large / threads, speed_up))
  end
end

local function seconds_until_all_have_a_way(n)
  local tick, ticks, world = games.town(n)
  local waiting = {}
  for m in world:movers() do
    waiting[#waiting + 1] = m
  end
  for i = 1, ticks do
    tick()
    while #waiting > 0 and waiting[#waiting].remaining do
      waiting[#waiting] = nil
    end
    if #waiting == 0 then return i / TOWN_RATE end
  end
  return math.huge
end

local function print_ticks_and_memory(costs, n)
  heading("ticks and memory", "figure", "target")
  for _, name in ipairs { "town", "horde", "squads" } do
    local own = costs[name].small
    local allowed = math.max(5 * own.median, 2 * costs.plaza.small.ms)
    row(name .. ": slowest tick, against 5 median or 2 plaza ticks", judged(own.slowest / allowed, "at most 1×"))
  end
  row("town: ms for the first tick, on a new map", shown(costs.town.small[1]), "")
  row("town: seconds until all have a way", judged(seconds_until_all_have_a_way(n), "at most 1.8"))
  row("town: bytes for a mover, the map included", judged(costs.town.small.bytes, "at most 900"))
  for _, name in ipairs { "flock", "plaza" } do
    row(name .. ": bytes for a mover", shown(costs[name].small.bytes), "")
    row(name .. ": allocations after the first tick", judged(costs[name].small.allocations, "at most 0"))
  end
end

local function print_rest(n)
  heading(("%d solid movers, 90%% at rest"):format(n), "ns", "all under way", "ratio", "target")
  for _, case in ipairs {
    { "apart, each on its own target", "resting_apart", "plaza" },
    { "in packs of 50", "resting_in_packs", "walking_in_packs" },
  } do
    local costs = measure.costs({ { "rest", measure.steer(case[2], n) }, { "walk", measure.steer(case[3], n) } }, 15)
    row(case[1], shown(costs.rest.ns), shown(costs.walk.ns), ratio(costs.rest.ns / costs.walk.ns, "at most 0.15×"))
  end
end

return function(options)
  local costs = require "bench.sizes"(GAMES, options.n)
  print_sizes(costs)
  print_ticks_and_memory(costs, options.n)
  print_rest(options.n / 2)
end
