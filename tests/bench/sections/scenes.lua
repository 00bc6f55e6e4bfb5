-- Uneven crowds, at two sizes.
local measure, report = require "bench.measure", require "bench.report"

return function(options)
  report.heading("uneven scenes", "ns", "at ten times the size")
  for _, scene in ipairs(require "bench.uneven") do
    local name, large = scene[1], scene[1] .. ", large"
    local costs =
      measure.costs({ { name, measure.steer(name, options.n) }, { large, measure.steer(name, options.n * 10) } }, 3)
    report.row(scene[2], report.shown(costs[name].ns), report.shown(costs[large].ns))
  end
end
