-- What there is to say of a mover, in words.
local part = ...
local steer, canvas = part "steer", part "canvas"

---@param value any
---@return string
local function shown(value)
  if steer.type(value) == "Vec" then return "(" .. shown(value.x) .. ", " .. shown(value.y) .. ")" end
  if type(value) ~= "number" then return tostring(value) end
  return (math.abs(value) >= 100 and "%.0f" or "%.3g"):format(value)
end

---@param world steer.World
---@param mover steer.Mover
---@return string[][] by topic
return function(world, mover)
  local variables, is_variable = {}, {}
  for i, name in ipairs(canvas.variables(world)) do
    variables[i], is_variable[name] = name .. "=" .. shown(mover[name]), true
  end
  ---@param name string of a field that gives way to a variable
  ---@return any
  local function field(name) return not is_variable[name] and mover[name] or nil end

  local motion = { "at " .. shown(mover.position), "speed " .. shown(mover.speed) .. "/" .. shown(mover.max_speed) }
  local goal, way = field "goal" or mover.target, {}
  way[#way + 1] = goal and "goal " .. shown(goal) or nil
  way[#way + 1] = mover.remaining and "remaining " .. shown(mover.remaining) or nil
  way[#way + 1] = mover.arrived and "arrived" or mover.reachable == false and "unreachable" or nil
  way[#way + 1] = field "link" and "on " .. shown(mover.link) or nil
  local sorts = { mover.group and tostring(mover.group) }
  sorts[#sorts + 1] = mover.tags[1] and "tags " .. table.concat(mover.tags --[[@as string[] ]], ", ")
  return { motion, way, sorts, variables }
end
