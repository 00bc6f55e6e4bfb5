-- WebAssembly against native code.
local measure, report, wasm = require "bench.measure", require "bench.report", require "bench.wasm"

return function(options)
  if not wasm.is_built then return print "\nWebAssembly is skipped: ./run bench web builds it" end
  report.heading("WebAssembly", "ns", "native, four lanes", "ratio", "target")
  for _, case in ipairs {
    { "flock", "flock", options.n, "at most 1.3×" },
    { "town", "a town, with a tenth as many", options.n / 10, "at most 1.3×" },
    { "plaza", "plaza", options.n },
  } do
    local web, native = wasm.commands(case[1], case[3])
    local costs = measure.costs { { "native", native }, { "web", web } }
    report.row(
      case[2],
      report.shown(costs.web.ns),
      report.shown(costs.native.ns),
      report.ratio(costs.web.ns / costs.native.ns, case[4])
    )
  end
end
