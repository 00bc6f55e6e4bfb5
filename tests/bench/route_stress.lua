-- The loads of route_loads.lua, and what routes cost over ground with costs.
local steer, towns = require "steer", require "support.towns"
local grids, motion = require "support.grid_costs", require "support.motion"
local measure, report = require "bench.measure", require "bench.report"
local heading, row, shown, judged = report.heading, report.row, report.shown, report.judged

-- In ms. Every run does the same work in each tick, so each tick counts with the least that it took.
local function ticks_of(load, control, smoke)
  local times = {}
  for _ = 1, measure.rounds(3) do
    local town, step, warm, timed = load(control, function(side) return smoke and 64 or side end)
    collectgarbage()
    for tick = 1, warm + timed do
      local began = host.now()
      step(tick)
      town.world:update(towns.DT)
      if tick > warm then times[tick - warm] = math.min(times[tick - warm] or math.huge, (host.now() - began) * 1e3) end
    end
  end
  return measure.summed_up(times)
end

local function print_loads(title, loads, smoke)
  local n = smoke and 400 or 10000
  local plaza_tick = measure.costs({ { "plaza", measure.steer("plaza", n) } }).plaza.ms
  heading(title, "tick", "ms", "control", "ratio", "target", "slowest, against 5 median or 2 plaza ticks", "target")
  for _, entry in ipairs(loads) do
    measure.progress(entry.label)
    local own, control = ticks_of(entry.load, false, smoke), ticks_of(entry.load, true, smoke)
    local ratio, target = judged(own[entry.by] / control[entry.by], "at most " .. entry.bound .. "×")
    measure.progress ""
    row(
      entry.label,
      entry.by,
      shown(own[entry.by]),
      shown(control[entry.by]),
      ratio,
      target,
      judged(own.slowest / math.max(5 * own.median, 2 * plaza_tick), "at most 1×")
    )
  end
end

local function excess_on(kind, maps)
  local side, sum, count, worst = 48, 0, 0, 0
  local function center(tile) return steer.vec(tile % side + 0.5, math.floor(tile / side) + 0.5) end
  for seed = 1, maps do
    local random, world = motion.generator(seed * 7919), steer.world { size = { side, side }, edges = "solid" }
    local grid = grids.made(kind, side, random)
    world:tiles { cell = 1, data = table.move(grid, 0, side * side - 1, 1, {}), columns = side, legend = grids.legend() }
    for _ = 1, 8 do
      local start = math.floor(random(0, side * side))
      local cheapest = grid[start] ~= grids.WALL and grids.cheapest_from(grid, start) or {}
      for _ = 1, 25 do
        local goal = math.floor(random(0, side * side))
        if cheapest[goal] and goal ~= start then
          local excess = grids.cost_along(grid, world:route(center(start), center(goal), { radius = 0.25 }), 1)
            / cheapest[goal]
          sum, count, worst = sum + excess, count + 1, math.max(worst, excess)
        end
      end
    end
  end
  return sum / count, worst
end

return function(smoke)
  print_loads("loads on routes", require "bench.route_loads", smoke)
  print_loads("loads of ground and links", require "bench.ground_loads", smoke)
  print_loads("loads of tactics", require "bench.tactics_loads", smoke)
  heading("a route's cost over a grid's cheapest", "mean", "target", "worst", "target")
  for _, kind in ipairs(grids.KINDS) do
    local mean, worst = excess_on(kind, smoke and 1 or 20)
    local shown_mean, target = judged(mean, "at most 1.02")
    row(kind, shown_mean, target, judged(worst, "at most 1.10"))
  end
end
