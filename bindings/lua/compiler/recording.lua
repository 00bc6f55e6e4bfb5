-- The part of a behavior that is the same for every member: its arguments, upvalues and globals, and what it works
-- out from those alone. That is recorded while compiling, and replayed in plain Lua for each Mix, so no value is ever
-- stale. As in a tracing compiler, guards end the replay if a value would have led to another program.
local part, steer = ...
local code, system = part "code", part "system"
local type, steer_type, unpack = type, steer.type, table.unpack or unpack

--- It puts a value in the slot of its own number. Those without `run` are the arguments.
---@class steer.Step
---@field [integer] integer the slots of its operands; below 0, of literals
---@field run function?
---@field count integer
---@field type string guards the type...
---@field identify (fun(value: any): any)? ...and what else the program rests on
---@field identity any

---@class steer.Recording
---@field steps steer.Step[]
---@field values table<integer, any> as they are now
---@field literals { __index: table<integer, any> }
---@field private literal_count integer
---@field private slots table<any, integer> of literals
---@field private results table<string, steer.Value>
local Recording = {}
Recording.__index = Recording

---@param value any
---@return any
local function itself(value) return value end

---@param f function
---@return any
local function identify_function(f) return code.of(f) or system.rule_of(f) and "behavior" or f end

local IDENTIFY = { boolean = itself, userdata = steer_type, ["function"] = identify_function }

---@private
---@param step table
---@param value any
---@return steer.Value
function Recording:add(step, value)
  step.type = type(value)
  step.identify = IDENTIFY[step.type]
  if step.identify then step.identity = step.identify(value) end
  self.steps[#self.steps + 1] = step
  self.values[#self.steps] = value
  return { kind = "known", value = value, slot = #self.steps }
end

---@param value any
---@return steer.Value
function Recording:argument(value) return self:add({ count = 0 }, value) end

---@private
---@param value any
---@return integer
function Recording:literal_slot(value)
  -- As keys, 1 and 1.0 would be one, and 0 and -0.
  local key = type(value) == "number" and ("%s %.17g"):format(tostring(value), value)
    or type(value) == "string" and "'" .. value
    or value == nil and "nil"
    or value
  if not self.slots[key] then
    self.literal_count = self.literal_count + 1
    self.slots[key], self.literals.__index[-self.literal_count] = -self.literal_count, value
  end
  return self.slots[key]
end

---@param known steer.Value
---@return integer
function Recording:slot_of(known) return known.slot or self:literal_slot(known.value) end

--- Calls a function that has no effects and gives one result: now, and unless all is literal, at each replay.
---@param run function
---@param operands steer.Value[] all known
---@return steer.Value? result nil after an error
---@return any why
function Recording:apply(run, operands)
  local step, values, is_literal = { run = run, count = #operands }, {}, true
  for i, operand in ipairs(operands) do
    step[i], values[i] = self:slot_of(operand), operand.value
    is_literal = is_literal and not operand.slot and type(operand.value) ~= "table"
  end
  local key = self:literal_slot(run) .. " " .. table.concat(step, " ")
  if self.results[key] then return self.results[key] end
  local ok, result = pcall(run, unpack(values, 1, #operands))
  if not ok then return nil, result end
  self.results[key] = is_literal and { kind = "known", value = result } or self:add(step, result)
  return self.results[key]
end

--- Makes the program rest on the value itself.
---@param known steer.Value
---@return any
function Recording:pin(known)
  local step = self.steps[known.slot]
  if step then
    step.identify, step.identity = itself, known.value
  end
  return known.value
end

--- Fills in the values after the arguments. False if a guard fails; it may also raise an error.
---@param steps steer.Step[]
---@param values table
---@return boolean
local function replay(steps, values)
  for slot = 1, #steps do
    local step = steps[slot]
    local run, count = step.run, step.count
    local value
    if not run then
      value = values[slot]
    elseif count == 2 then
      value = run(values[step[1]], values[step[2]])
    elseif count == 1 then
      value = run(values[step[1]])
    else
      local operands = {}
      for i = 1, count do
        operands[i] = values[step[i]]
      end
      value = run(unpack(operands, 1, count))
    end
    if type(value) ~= step.type or step.identify and step.identify(value) ~= step.identity then return false end
    values[slot] = value
  end
  return true
end

return {
  replay = replay,
  ---@return steer.Recording
  new = function()
    return setmetatable(
      { steps = {}, values = {}, literals = { __index = {} }, literal_count = 0, slots = {}, results = {} },
      Recording
    )
  end,
}
