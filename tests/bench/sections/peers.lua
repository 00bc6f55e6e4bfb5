-- Steer beside other programs, on the same workloads.
local files, games, workloads = require "support.files", require "bench.games", require "bench.workloads"
local measure, peers, report = require "bench.measure", require "bench.peers", require "bench.report"
local SLOW_ROUNDS = 3 -- for a program that takes seconds

local function script(lua, arguments) return lua and lua .. " " .. arguments end

-- Each is a workload's name, and its runners. Steer's is the first.
local function races(n)
  local flock, chase = "tests/bench/baselines/flock.lua " .. n, "tests/bench/baselines/chase.lua " .. n
  local _, plaza_ticks, plaza = workloads.plaza(n)
  local _, town_ticks, town = games.town(n)
  return {
    {
      name = "town",
      { "Steer", measure.steer("town", n), rounds = SLOW_ROUNDS },
      { "DetourCrowd", peers.detour(town, "town", town_ticks, games.town_rows(n)), rounds = SLOW_ROUNDS },
    },
    {
      name = "plaza",
      { "Steer", measure.steer("plaza", n) },
      { "DetourCrowd", peers.detour(plaza, "time", plaza_ticks), rounds = SLOW_ROUNDS },
    },
    {
      name = "flock",
      { "Steer", measure.steer("flock", n) },
      { "LuaJIT, tuned", script(peers.luajit, flock) },
      { "Lua 5.4, tuned", script(measure.lua, flock) },
      { "Yuka", script(peers.yuka, n), rounds = SLOW_ROUNDS },
    },
    {
      name = "chase",
      { "Steer", measure.steer("chase", n) },
      -- Several times as fast as at LuaJIT's default limit, so that figure alone would flatter Steer.
      { "LuaJIT, tables, loopunroll=60", script(peers.luajit, "-Oloopunroll=60 " .. chase) },
      { "LuaJIT, tables", script(peers.luajit, chase) },
      { "Lua 5.4, tables", script(measure.lua, chase), rounds = SLOW_ROUNDS },
    },
  }
end

local function flock_must_agree(n, expected)
  local tick, ticks, world = workloads.flock(n)
  local group, moved = world:groups()(), 0
  local from = group:export({}, { "x", "y" })
  for _ = 1, ticks do
    tick()
  end
  for i = 1, n do
    moved = moved + group[i].position:distance { from[2 * i - 1], from[2 * i] } / n
  end
  assert(math.abs(moved / expected - 1) < 0.001, "the flock does not agree with its baseline")
end

return function(options)
  local panels, detour_routes = {}, nil
  report.heading("workload", "Steer, ns", "peer", "ns", "Steer is faster by")
  for i, race in ipairs(races(options.n)) do
    local costs = measure.costs(race)
    local own = costs.Steer.ns
    panels[i] = { race.name, { "Steer", own } }
    for k = 2, #race do
      local name, is_first = race[k][1], #panels[i] == 2
      if costs[name] then
        local ns = costs[name].ns
        report.row(
          is_first and race.name or "",
          is_first and report.shown(own) or "",
          name,
          report.shown(ns),
          (report.ratio(ns / own))
        )
        table.insert(panels[i], { name, ns })
      end
    end
    if race.name == "town" then detour_routes = costs.DetourCrowd and costs.DetourCrowd.routes end
    if race.name == "flock" then flock_must_agree(options.n, costs["Lua 5.4, tuned"].moved) end
  end
  if detour_routes then
    print(("\nBy the end of the town, DetourCrowd has found %d of its routes."):format(detour_routes))
  end
  if options.chart then files.write("docs/images/speed.svg", require "bench.chart"(panels)) end
end
