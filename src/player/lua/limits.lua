-- The limits on time and memory. It tells the guard whenever a coroutine runs, and so must load before `steer`, which keeps `resume`.
local _, host = ...
local create, resume, close, plain_xpcall = coroutine.create, coroutine.resume, coroutine.close, xpcall
local depth, enter, leave, stopping = host.depth, host.enter, host.leave, host.stopping

-- Compiled loops never reach a hook.
if jit then jit.off() end

---@param run function
---@return function
local function guarded(run)
  return function(thread, ...)
    if type(thread) ~= "thread" then error("bad argument #1 (coroutine expected, got " .. type(thread) .. ")", 2) end
    local before = depth()
    enter(thread)
    return leave(before, run(thread, ...))
  end
end

local guarded_resume = guarded(resume)

local function unwrapped(ok, ...)
  if not ok then error((...), 0) end
  return ...
end

-- luacheck: push ignore 121 122
coroutine.resume = guarded_resume
coroutine.close = close and guarded(close)

function coroutine.wrap(body)
  local thread = create(body)
  return function(...) return unwrapped(guarded_resume(thread, ...)) end
end

-- A handler called from the hook would run with hooks off, and could loop for good.
function xpcall(body, handler, ...)
  return plain_xpcall(body, function(message)
    if stopping() then return message end
    return handler(message)
  end, ...)
end
-- luacheck: pop

local limits = {}

---@param seconds number for one call into the scene; 0 is no limit
---@param megabytes number
function limits.set(seconds, megabytes)
  host.set_limits(seconds, megabytes * 2 ^ 20)
  limits.for_rewind = megabytes > 0 and megabytes * 2 ^ 20 / 8 or math.huge -- in bytes
end

--- If memory has run out, adds a note to the fault, and makes room for the fix.
---@param fault steer.Fault
---@param note string
function limits.recover(fault, note)
  if not fault.reason:find "not enough memory" then return end
  fault.reason = fault.reason .. note
  collectgarbage()
  host.make_room()
end

return limits
