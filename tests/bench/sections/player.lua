-- The player: drawing, and the time from a save to the screen.
local files, measure, report = require "support.files", require "bench.measure", require "bench.report"

return function()
  report.heading("the player", "ms")
  local times = measure.numbers(files.quoted(host.build .. "/tests/bench/drawing"))
  report.row("draws 10,000 movers", report.shown(times[1]))
  report.row("the same, with an SDL2_gfx call for each", report.shown(times[2]))
  if files.shell "command -v xvfb-run" ~= 0 then
    return print "xvfb-run is not installed, so the time from a save to the screen is skipped"
  end
  times = measure.numbers("xvfb-run -a " .. measure.lua .. " tests/bench/reload.lua")
  report.row("a save shows: the median of 20", report.shown(times[1]))
  report.row("a save shows: the slowest", report.shown(times[2]))
end
