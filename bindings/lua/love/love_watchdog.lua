-- Stops a scene's code that runs too long. That code always runs in a coroutine, and all else outside it.
local INSTRUCTIONS = 20000 -- between two looks at the clock

---@param hook function?
---@param mask string?
---@param count integer?
---@param ok boolean
---@param result any
---@return any
local function finish(hook, mask, count, ok, result)
  if type(hook) == "function" then
    debug.sethook(hook, mask or "", count)
  else
    debug.sethook()
  end
  if not ok then error(result, 0) end
  return result
end

---@param seconds number 0 for no limit
---@param now fun(): number
---@return fun(work: fun(): any): any
return function(seconds, now)
  if seconds == 0 or not jit then -- in other Luas, a hook is for one coroutine
    return function(work) return work() end
  end
  jit.off() -- compiled loops never reach a hook
  jit.flush()
  local outside, began

  local function check()
    if coroutine.running() == outside then
      if now() - began > seconds then debug.sethook(check, "", INSTRUCTIONS) end
      began = now()
    elseif now() - began > seconds then
      debug.sethook(check, "", 1) -- so that no pcall can hold it
      error(
        ("the script ran for over %.0f ms at once: an endless loop? (time_limit changes this)"):format(1000 * seconds),
        2
      )
    end
  end

  return function(work)
    local hook, mask, count = debug.gethook()
    outside, began = coroutine.running(), now()
    debug.sethook(check, "", INSTRUCTIONS)
    return finish(hook, mask, count, pcall(work))
  end
end
