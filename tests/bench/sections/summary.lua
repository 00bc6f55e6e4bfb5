-- The tables of docs/performance.md.
local measure, report = require "bench.measure", require "bench.report"
local luajit, wasm = require "bench.luajit", require "bench.wasm"
local heading, row, shown = report.heading, report.row, report.shown
local GAMES = { "chase", "flock", "plaza", "town", "horde", "squads" }

local function print_games(n)
  local costs = require "bench.sizes"(GAMES, n)
  heading(
    "game",
    "movers",
    "ms a tick",
    "slowest tick, ms",
    "bytes a mover",
    "ten times the size, ms",
    "that on two threads, ms"
  )
  for _, name in ipairs(GAMES) do
    local small, large, threads = costs[name].small, costs[name].large, costs[name].threads
    local movers = small.movers - small.movers % 5 -- without the hero
    row(
      name,
      shown(movers),
      shown(small.ms),
      shown(small.slowest),
      shown(small.bytes),
      shown(large.ms),
      shown(threads.ms)
    )
  end
end

-- Each is a label, its command, and the label and command of what it is measured against.
local function variants(n)
  local function steer(name, def) return measure.steer(name, n, def) end
  local flock, chase, plaza = steer "flock", steer "chase", steer "plaza"
  local web_flock, native_flock = wasm.commands("flock", n)
  local web_town, native_town = wasm.commands("town", n / 10)
  return {
    { "flock, by Mover calls", steer "flock_by_mover", "flock", flock },
    { "the same on LuaJIT", luajit.steer and steer("flock_by_mover", luajit.steer), "flock", flock },
    { "chase, by Mover calls", steer "chase_by_mover", "chase", chase },
    { "flock, in groups of 20", steer "small_groups", "flock", flock },
    { "flock, with its rules written in Lua", steer "own_flock", "flock", flock },
    { "chase, with its rules written in Lua", steer "own_chase", "chase", chase },
    { "solid walkers with radii from 1 to 100", steer "mixed_radii", "plaza", plaza },
    { "solid walkers, all pressing toward one point", steer "crush", "plaza", plaza },
    { "`avoid_obstacles`, with an obstacle for every ten movers", steer "zombies", "plaza", plaza },
    { 'flock, with `simd = "off"`', steer("flock", { simd = "off" }), "flock", flock },
    { "flock, in WebAssembly", web_flock, "native SSE2", native_flock },
    { "a town of 1,000, in WebAssembly", web_town, "native SSE2", native_town },
  }
end

local function print_variants(n)
  local cases, runners, names = variants(n), {}, {}
  for _, case in ipairs(cases) do
    for i = 2, 4, 2 do
      if case[i] and not names[case[i]] then
        names[case[i]] = i == 2 and case[1] or ("%s, for %s"):format(case[3], case[1])
        runners[#runners + 1] = { names[case[i]], case[i] }
      end
    end
  end
  local costs = measure.costs(runners)
  heading("variant", "against", "costs")
  for _, case in ipairs(cases) do
    if case[2] then row(case[1], case[3], (report.ratio(costs[names[case[2]]].ns / costs[names[case[4]]].ns))) end
  end
end

return function(options)
  print_games(options.n)
  require "bench.sections.peers"(options)
  print_variants(options.n)
end
