-- Tells the guard whenever a coroutine runs. This must load before `steer`, which keeps `resume`.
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

return true
