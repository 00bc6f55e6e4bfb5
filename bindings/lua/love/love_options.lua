-- Checks the options of `workbench` and `run`.
local part = ...
local Events = part "love_events"

local options = {}

---@param least number
---@param most number
---@return { test: (fun(value: any): boolean), wanted: string }
local function number(least, most)
  return {
    test = function(value) return type(value) == "number" and value >= least and value <= most end,
    wanted = ("a number from %g to %g"):format(least, most),
  }
end

---@param name string
---@return { test: (fun(value: any): boolean), wanted: string }
local function of_type(name)
  return { test = function(value) return type(value) == name end, wanted = "a " .. name }
end

local KINDS = {
  tick = number(0.001, 1),
  memory = number(0, 1e7),
  time_limit = number(0, 86400),
  seed = number(-2 ^ 53, 2 ^ 53),
  threads = number(1, 64),
  visible = of_type "boolean",
  paused = of_type "boolean",
  preview = of_type "boolean",
  pace = number(1 / 16, 8),
  keys = of_type "table",
  state = of_type "table",
}

---@param name string
---@param value any
---@return string? why_not
function options.check_one(name, value)
  local kind = KINDS[name]
  if kind.test(value) then return nil end
  return ("'%s' must be %s, got %s"):format(
    name,
    kind.wanted,
    type(value) == "number" and tostring(value) or type(value)
  )
end

---@param given any
---@param names string[]
---@return string? why_not
function options.check(given, names)
  if type(given) ~= "table" then return "'options' must be a table, got " .. type(given) end
  for key, value in pairs(given) do
    local is_known = false
    for _, name in ipairs(names) do
      is_known = is_known or key == name
    end
    if not is_known then return ("unknown key '%s'; there are %s"):format(tostring(key), table.concat(names, ", ")) end
    local why_not = options.check_one(key, value)
    if why_not then return why_not end
  end
  return nil
end

--- Gives commands the game's keys, and takes out those that it set to false, or whose key another has taken.
---@param commands workbench.Command[]
---@param keys table<string, string|false>?
---@return string? why_not
function options.rebind(commands, keys)
  local names, taken = {}, {}
  for _, command in ipairs(commands) do
    names[#names + 1], names[command.name] = command.run and command.name, command.run and command
  end
  for name, key in pairs(keys or {}) do
    if type(name) ~= "string" or not names[name] then
      return ("'keys' has no command '%s'; there are %s"):format(tostring(name), table.concat(names, ", "))
    end
    if key ~= false and not (type(key) == "string" and pcall(love.keyboard.isDown, key)) then
      return ("keys.%s must be false or one of LÖVE's names for a key, got '%s'"):format(name, tostring(key))
    end
    if key then
      names[name].key, taken[Events.name_of(key)] = Events.name_of(key), true
    end
  end
  for i = #commands, 1, -1 do
    local own = (keys or {})[commands[i].name]
    if own == false or own == nil and taken[commands[i].key] and commands[i].name ~= "write" then
      table.remove(commands, i)
    end
  end
  return nil
end

return options
