-- Playing by touch.
local part, host = ...
local workbench = part "workbench"
local view, hud = workbench "view", workbench "hud"
local touch = {}

---@type string? the button that the finger holds
local held
---@type table<string, true> the keys and buttons that the scene has asked about
local asked = {}

--- A finger that only points still works the panels, and picks a mover.
---@param stage workbench.Stage
---@param kind "down"|"move"|"up"
---@param button string what it stands for: a mouse button, or "" for none
---@param x number in points
---@param y number
function touch.finger(stage, kind, button, x, y)
  stage:handle("move", "", x, y)
  if kind == "down" then
    held = (hud.find(x, y, "use") or stage.picking and button == "") and "mouse1" or button ~= "" and button or nil
  end
  if kind ~= "move" and held then stage:handle(kind, held, x, y) end
end

--- Carries the world from one place on the canvas to another.
---@param from_x number
---@param from_y number
---@param x number
---@param y number
---@param factor number by which to zoom in
function touch.pinch(from_x, from_y, x, y, factor) view.hold(view.to_world(from_x, from_y), x, y, factor) end

local LISTENER = {
  __index = function(_, name)
    if type(name) ~= "string" or asked[name] then return end
    asked[name] = true
    host.post("key", name)
  end,
}

--- From now on, tells the page of each key that the scene asks about, so that it can have a button.
---@param devices workbench.Devices
function touch.list_keys(devices)
  local take = getmetatable(devices).take
  ---@param ... any
  ---@return steer.Input
  function devices.take(...)
    local input = take(...)
    setmetatable(input.down, LISTENER)
    setmetatable(input.pressed, LISTENER)
    return input
  end
end

return touch
