-- The web section: WebAssembly with SIMD under Node.js, against native code of the same width.
local files, measure, report = require "support.files", require "bench.measure", require "bench.report"

return function(n, peers)
  local program = files.quoted(host.build .. "/web/lua_host.js")
  if files.shell("test -f " .. program) ~= 0 then return print "\nWebAssembly is skipped: ./run bench web builds it" end
  -- A page has its optimized code within seconds, which is longer than a sample.
  local node = "node --no-experimental-fetch --no-liftoff --no-wasm-lazy-compilation " .. program
  local function town(lua)
    return measure.command(("%s tests/bench/game_sample.lua town %d 1 '' baseline"):format(lua, n / 10))
  end
  local cases = {
    {
      "flock",
      measure.steer("flock", n, { simd = "baseline" }),
      measure.steer("flock", n, { lua = node }),
      "at most 1.3×",
    },
    { "a town, with a tenth as many", town(peers.lua), town(node), "at most 1.3×" },
    { "plaza", measure.steer("plaza", n, { simd = "baseline" }), measure.steer("plaza", n, { lua = node }) },
  }
  report.heading("WebAssembly", "ns", "native, four lanes", "ratio", "target")
  for _, case in ipairs(cases) do
    local times = measure.interleaved { { "native", case[2] }, { "web", case[3] } }
    local ratio, target = report.shown(times.web / times.native) .. "×", ""
    if case[4] then
      ratio, target = report.judged(times.web / times.native, case[4])
    end
    report.row(case[1], report.shown(times.web), report.shown(times.native), ratio, target)
  end
end
