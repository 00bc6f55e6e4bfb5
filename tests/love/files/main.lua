-- Runs the cases for the kind of game that .ci/love-files has started.
local cases, support = require "cases", require "support"

function love.run()
  local passed, failed = 0, 0
  for _, case in ipairs(cases) do
    if case.kinds:find(os.getenv "KIND", 1, true) then
      local ok, why = xpcall(case.run, debug.traceback)
      if not ok then print("FAILED " .. case.name .. ": " .. why) end
      passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
      support.tidy()
    end
  end
  print(failed == 0 and passed .. " cases passed" or failed .. " cases failed")
  return function() return failed == 0 and 0 or 1 end
end
