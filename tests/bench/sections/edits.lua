-- Edits of small and large maps, and sweeps among movers.
local measure, report = require "bench.measure", require "bench.report"

-- A label, a workload, and the label and workload that it is measured against.
local CASES = {
  { "a tile set, of 4,096²", "large_map_edits", "of 64²", "small_map_edits" },
  { "a box added, a ray cast and the box removed, among 65,536", "many_box_edits", "among 256", "few_box_edits" },
  { "1,000 bullets swept among 10,000 walkers", "bullets", "a plaza tick", "plaza", movers_each = 10 },
}

return function(options)
  report.heading("edits and hits", "ns each", "against", "ratio")
  for _, case in ipairs(CASES) do
    local costs =
      measure.costs { { case[2], measure.steer(case[2], options.n) }, { case[4], measure.steer(case[4], options.n) } }
    local ns = costs[case[2]].ns
    report.row(case[1], report.shown(ns * (case.movers_each or 1)), case[3], (report.ratio(ns / costs[case[4]].ns)))
  end
end
