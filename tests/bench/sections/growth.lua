-- A flock at other sizes and with other loads.
local measure, report = require "bench.measure", require "bench.report"

return function(options)
  local n = options.n
  local cases = {
    { "as it is", measure.steer("flock", n) },
    { "100 movers", measure.steer("flock", 100) },
    { "100 times the size", measure.steer("flock", n * 100), rounds = 3 },
    { "at most AVX2", measure.steer("flock", n, { simd = "avx2" }) },
    { "1,000 obstacles out of range", measure.steer("far_obstacles", n) },
    { "save and restore", measure.steer("snapshot", n) },
    { "by Mover calls", measure.steer("flock_by_mover", n) },
    { "by Mover calls, at ten times the size", measure.steer("flock_by_mover", n * 10), rounds = 3 },
  }
  local costs = measure.costs(cases)
  report.heading("flock", "ns", "ratio")
  for _, case in ipairs(cases) do
    local ns = costs[case[1]].ns
    report.row(case[1], report.shown(ns), (report.ratio(ns / costs["as it is"].ns)))
  end
end
