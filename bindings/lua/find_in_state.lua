-- Finds a value inside a scene's state, and names its place, as in `state.a[3].f`.
local _, steer = ...

local MOST_STEPS, LONGEST_KEY = 20, 60

-- These stand for steps that are not to the value of a key.
local TO_METATABLE, TO_KEY = {}, {}

---@class steer.PlaceStep how a value was reached
---@field from steer.PlaceStep|false the step before
---@field key any

---@param key any
---@return string
local function text_of(key)
  if rawequal(key, TO_METATABLE) then return ".(metatable)" end
  if rawequal(key, TO_KEY) then return ".(key)" end
  local kind = type(key)
  if kind == "string" then
    if #key <= LONGEST_KEY and key:find "^[A-Za-z_][A-Za-z0-9_]*$" then return "." .. key end
    local shown = key:sub(1, LONGEST_KEY):gsub("[^ -~\128-\255]", "?")
    return '["' .. shown .. (#key > LONGEST_KEY and '..."]' or '"]')
  end
  return "[" .. ((kind == "number" or kind == "boolean" or steer.type(key)) and tostring(key) or "?") .. "]"
end

---@param step steer.PlaceStep|false
---@return string place
---@return boolean in_metatable
local function name(step)
  local parts, is_cut, in_metatable = {}, false, false
  while step do
    is_cut = #parts == MOST_STEPS
    if not is_cut then table.insert(parts, 1, text_of(step.key)) end
    in_metatable = in_metatable or rawequal(step.key, TO_METATABLE)
    step = step.from
  end
  return (is_cut and "..." or "state") .. table.concat(parts), in_metatable
end

--- Looks at the nearest first, and runs no metamethod.
---@param state table
---@param is_wanted fun(value: any): boolean
---@param most_tables number
---@param closed? table<table, any> tables to stay out of
---@return string? place
---@return boolean? in_metatable
return function(state, is_wanted, most_tables, closed)
  ---@type table[], table<table, steer.PlaceStep|false>
  local queue, steps = { state }, { [state] = false }

  ---@param holder table
  ---@param key any
  ---@param value any
  ---@return steer.PlaceStep? found
  local function visit(holder, key, value)
    if is_wanted(value) then return { from = steps[holder], key = key } end
    if type(value) == "table" and steps[value] == nil and #queue < most_tables and not (closed and closed[value]) then
      queue[#queue + 1], steps[value] = value, { from = steps[holder], key = key }
    end
    return nil
  end

  for _, holder in ipairs(queue) do
    visit(holder, TO_METATABLE, debug.getmetatable(holder))
    for key, value in next, holder do
      local found = visit(holder, key, value) or visit(holder, TO_KEY, key)
      if found then return name(found) end
    end
  end
  return nil
end
