-- Finds a function that a scene keeps in its state, where a reload cannot replace it.
local MOST_TABLES = 10000 -- searched at each reload

---@param step table? how a value was reached: `from` the step before, by `key`
---@return string
local function path_of(step)
  local parts = {}
  while step and #parts < 20 do
    local key = step.key
    table.insert(parts, 1, type(key) == "string" and "." .. key or "[" .. (type(key) == "number" and key or "?") .. "]")
    step = step.from
  end
  return (step and "..." or "state") .. table.concat(parts)
end

--- The path to a function inside `state`, or nil.
---@param state table
---@return string?
return function(state)
  local queue, steps = { state }, { [state] = false }
  local function visit(holder, key, value)
    if type(value) == "table" and steps[value] == nil and #queue < MOST_TABLES then
      queue[#queue + 1], steps[value] = value, { from = steps[holder], key = key }
    end
  end
  for _, holder in ipairs(queue) do
    visit(holder, "(metatable)", getmetatable(holder))
    for key, value in next, holder do
      if type(value) == "function" or type(value) == "thread" then
        return path_of { from = steps[holder], key = key }
      end
      visit(holder, key, value)
    end
  end
  return nil
end
