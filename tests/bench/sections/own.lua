-- Behaviors written in Lua, against the built-in ones. Each Mix is made anew at every tick.
local measure, report, workloads = require "bench.measure", require "bench.report", require "bench.workloads"
local luajit = require "bench.luajit"
local row, shown, judged = report.row, report.shown, report.judged

local function ends_of(name, n)
  local tick, ticks, world = workloads[name](n, {})
  for _ = 1, ticks do
    tick()
  end
  return (world:groups()():export({}, { "x", "y" }))
end

-- Two who pass a range's edge a tick apart go different ways, so it is the typical mover that counts.
local function must_agree(name, n)
  local built_in, own, gaps = ends_of(name, n), ends_of("own_" .. name, n), {}
  for i = 1, #own do
    gaps[i] = math.abs(own[i] - built_in[i])
  end
  assert(measure.median(gaps) < 0.01, name .. " written in Lua does not agree with the built-in one")
end

return function(options)
  local n = options.n
  must_agree("chase", n)
  must_agree("flock", n)
  report.heading("written in Lua", "ns", "against", "ns", "ratio", "target")
  for _, host in ipairs { { "Lua 5.4" }, { "LuaJIT", luajit.steer } } do
    if host[2] == false then return end
    local runners = { { "tuned", luajit.command and luajit.command .. " tests/bench/baselines/flock.lua " .. n } }
    for _, name in ipairs { "chase", "own_chase", "flock", "own_flock", "orbit", "orbit_by_mover" } do
      runners[#runners + 1] = { name, measure.steer(name, name:find "^orbit" and 100 or n, host[2]) }
    end
    local costs = measure.costs(runners)
    for _, case in ipairs {
      { "chase: its cost", "own_chase", "built-in", "chase", "at most 2×" },
      { "flock: its cost", "own_flock", "built-in", "flock", "at most 2.5×" },
      { "flock: faster by", "own_flock", "LuaJIT, tuned", "tuned", "at least 5×" },
      { "orbit of 100: faster by", "orbit", "Mover calls", "orbit_by_mover", "at least 5×" },
    } do
      local own, other = costs[case[2]].ns, costs[case[4]] and costs[case[4]].ns
      if other then
        row(
          host[1] .. ", " .. case[1],
          shown(own),
          case[3],
          shown(other),
          judged(case[5]:find "most" and own / other or other / own, case[5])
        )
      end
    end
  end
end
