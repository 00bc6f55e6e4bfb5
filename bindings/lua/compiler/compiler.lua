-- From a behavior's function and arguments to the template of a program, and the values that fill it in.
-- docs/architecture.md has the whole way.
local part = ...
local call, code, convert, indexing = part "interpreter", part "code", part "convert", part "indexing"
local library, new_compilation, recording, values = part "library", part "compilation", part "recording", part "values"
local replay = recording.replay

local MOST_TRACES = 64

--- A program, and the steps that show whether it still serves.
---@class steer.Trace
---@field count integer of its arguments
---@field steps steer.Step[]
---@field literals table
---@field template userdata

---@param c steer.Compilation
---@param given table the function, the group, and the other arguments
---@param count integer
---@return userdata template
local function translate(c, given, count)
  local rule, arguments = c.recording:argument(given[1]), {}
  for i = 2, count do
    arguments[i - 1] = c.recording:argument(given[i])
  end
  c.group, arguments[1] = arguments[1], { kind = "mover", node = c:node "me", is_me = true }
  c.me = arguments[1]
  local mixes = {}
  for i, argument in ipairs(arguments) do
    for _, earlier in ipairs(values.type(argument) == "Mix" and mixes or {}) do
      if c:apply(rawequal, argument, earlier.mix).value then arguments[i] = earlier.force end
    end
    if values.type(arguments[i]) == "Mix" then
      arguments[i] = convert.to_vec(c:effect("", { op = "input", input = function() return argument end }))
      mixes[#mixes + 1] = { mix = argument, force = arguments[i] }
    end
  end
  local force = values.resolve(c, library.apply_behavior(c, rule, arguments))
  return c:finish(force.node)
end

---@param given table which becomes the values
---@param count integer
---@return steer.Trace
local function compile(given, count)
  local c = new_compilation(call, indexing.get)
  local ok, template = pcall(translate, c, given, count)
  if not ok then
    local why = template --[[@as any]]
    local overflows = type(why) == "string" and why:find "stack overflow"
    error(type(why) == "table" and why.message or overflows and c:at_line "the behavior is nested too deeply" or why, 0)
  end
  for slot, value in pairs(c.recording.values) do
    given[slot] = value
  end
  setmetatable(given, c.recording.literals)
  return { count = count, steps = c.recording.steps, literals = c.recording.literals, template = template }
end

---@param rule function
---@param ... any the group, and the other arguments
---@return userdata template
---@return table values
return function(rule, ...)
  local count, own = select("#", ...) + 1, code.of(rule)
  local traces = own and own.traces or {}
  for i = 1, #traces do
    local trace = traces[i]
    if trace.count == count then
      local filled = setmetatable({ rule, ... }, trace.literals)
      local ran, holds = pcall(replay, trace.steps, filled)
      if ran and holds then
        if i > 1 then table.insert(traces, 1, table.remove(traces, i)) end
        return trace.template, filled
      end
    end
  end
  local filled = { rule, ... }
  table.insert(traces, 1, compile(filled, count))
  traces[MOST_TRACES + 1] = nil
  return traces[1].template, filled
end
