local assert = require "luassert"
local checks = {}

function checks.below(limit, value, what)
  assert(value and value < limit, ("%s is %s, not below %s"):format(what or "the value", tostring(value), limit))
end

function checks.above(limit, value, what)
  assert(value and value > limit, ("%s is %s, not above %s"):format(what or "the value", tostring(value), limit))
end

function checks.contains(text, part)
  assert(tostring(text):find(part, 1, true), ("'%s' is not in: %s"):format(part, tostring(text)))
end

function checks.fails(part, action)
  local ok, message = pcall(action)
  assert(not ok, "expected an error about " .. part)
  checks.contains(message, part)
  return message
end

-- For tests that count memory. LuaJIT's traces would count, and old ones go on adding new ones even
-- with the compiler off.
function checks.stop_compiler(finally)
  if not jit then return end
  jit.off()
  jit.flush()
  finally(jit.on)
end

return checks
