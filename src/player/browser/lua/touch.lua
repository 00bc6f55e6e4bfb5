-- Playing by touch.
local part, host = ...
local workbench = part "workbench"
local view, hud = workbench "view", workbench "hud"
local touch = {}

local SLOP, ROW = 8, 18 -- in points

---@type { x: number, y: number, scroll: fun(rows: integer), scrolls: boolean? }? where the finger came down on one
local list
---@type string? the button that the finger holds
local held
---@type table<string, true> the keys and buttons that the scene has asked about
local asked = {}

--- Over a list of sliders, the first stretch of a drag tells a scroll from a slide.
---@param stage workbench.Stage
---@param kind string
---@param x number
---@param y number
local function drag_list(stage, kind, x, y)
  local from = assert(list)
  from.scrolls = from.scrolls or math.abs(y - from.y) > math.max(SLOP, math.abs(x - from.x))
  if from.scrolls then
    local rows = math.modf((from.y - y) / ROW)
    from.scroll(math.floor(rows))
    from.y, list = from.y - rows * ROW, kind == "move" and from or nil
  elseif kind == "up" or math.abs(x - from.x) > SLOP then
    list, held = nil, "mouse1"
    stage:handle("down", held, from.x, from.y)
  end
end

--- A finger that only points still works the panels, and picks a mover.
---@param stage workbench.Stage
---@param kind "down"|"move"|"up"
---@param button string what it stands for: a mouse button, or "" for none
---@param x number in points
---@param y number
function touch.finger(stage, kind, button, x, y)
  if kind == "down" then
    local pane = hud.find(x, y, "scroll")
    local is_control = hud.find(x, y, "use") or stage.picking and button == ""
    list = pane and { x = x, y = y, scroll = pane.scroll }
    held = not list and (is_control and "mouse1" or button ~= "" and button) or nil
  elseif list then
    drag_list(stage, kind, x, y)
  end
  stage:handle("move", "", x, y)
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
