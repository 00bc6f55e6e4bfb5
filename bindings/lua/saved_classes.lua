-- The tables of `scene.classes`, which a saved game holds by name.
local saved_classes = {}

local WEAK_KEYS = { __mode = "k" }

-- Instances outlive a reload, and keep the class that made them.
---@type table<steer.Live, table<table, string>>
local known = setmetatable({}, WEAK_KEYS)

--- By bytes, since `<` goes by the locale.
---@param a string
---@param b string
---@return boolean
local function precedes(a, b)
  local at = 1
  while at <= #a and a:byte(at) == b:byte(at) do
    at = at + 1
  end
  return (a:byte(at) or -1) < (b:byte(at) or -1)
end

--- The running scene's classes. They are remembered, so that their instances can be saved after a reload.
---@param live steer.Live
---@return table<string, table>
function saved_classes.note(live)
  local listed, classes, names = rawget(live.scene, "classes"), {}, {}
  for name, class in next, type(listed) == "table" and listed or {} do
    if type(name) == "string" and type(class) == "table" then
      classes[name] = class
      if not names[class] or precedes(name, names[class]) then names[class] = name end
    end
  end
  known[live] = known[live] or setmetatable({}, WEAK_KEYS)
  for class, name in pairs(names) do
    known[live][class] = name
  end
  return classes
end

--- A new table of the classes, past and present, whose names the running scene could load.
---@param live steer.Live
---@return table<table, string>
function saved_classes.names(live)
  local classes, names = saved_classes.note(live), {}
  for class, name in pairs(known[live]) do
    names[class] = classes[name] and name
  end
  return names
end

--- Gives earlier classes the contents of those that now have their names, so that their instances run the new code.
---@param live steer.Live
function saved_classes.renew(live)
  local classes = saved_classes.note(live)
  for old, name in pairs(known[live]) do
    local new = classes[name]
    if new and not rawequal(old, new) then
      for key in next, old do
        if rawget(new, key) == nil then rawset(old, key, nil) end
      end
      for key, value in next, new do
        rawset(old, key, value)
      end
      debug.setmetatable(old, debug.getmetatable(new))
    end
  end
end

return saved_classes
