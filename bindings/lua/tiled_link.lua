-- The call that makes a Link of a Tiled polyline.
local part = ...
local properties = part "tiled_properties"

---@param own steer.tiled.Properties
---@param key string
---@param is_steers boolean
---@return number?
local function number_of(own, key, is_steers)
  return properties.nearest(own, function(level)
    local value = level.given[key]
    if key == "time" and value == "inf" then return math.huge end -- Tiled has no number for it
    if not properties.has_number(level, key, is_steers) then return nil end
    local number = tostring(value):find "%d" and tonumber(value) or (value == math.huge and value)
    return number or properties.refuse(level, key, key == "time" and "a number, or the string inf" or "a number")
  end)
end

---@param shape steer.tiled.Shape
---@param own steer.tiled.Properties
---@param is_steers boolean whether none of the properties can be the game's own
---@return steer.tiled.Call
return function(shape, own, is_steers)
  local needs = properties.names(own, "needs", is_steers)
  local options = { needs = needs[1] and needs }
  for _, key in ipairs { "time", "cost", "capacity" } do
    options[key] = number_of(own, key, is_steers)
  end
  for _, key in ipairs { "one_way", "open" } do
    options[key] = properties.nearest(own, function(level) return properties.boolean(level, key, is_steers) end)
  end
  return { "link", shape.points[1], shape.points[#shape.points], options }
end
