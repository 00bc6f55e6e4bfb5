-- The keys and the mouse, gathered into a scene's `input`.
local part = ...
local steer, view = part "steer", part "view"

---@class workbench.Devices
---@field down table<string, boolean>
---@field pressed table<string, boolean>
---@field clicks { name: string, point: steer.Vec }[] that the scene has yet to get
---@field pointer number[]? in points, once the mouse has moved; visits to the sliders do not count
local Devices = {}
Devices.__index = Devices

---@param tick integer
---@return steer.Vec
function Devices:mouse(tick)
  if self.pointer then return view.to_world(self.pointer[1], self.pointer[2]) end
  return view.is_games and steer.vec() or view.idle_mouse(tick)
end

---@param ... string
---@return boolean
function Devices:holds(...)
  for _, modifier in ipairs { ... } do
    if self.down["left " .. modifier] or self.down["right " .. modifier] then return true end
  end
  return false
end

--- For presses that no tick is going to get.
function Devices:drop_presses()
  self.pressed, self.clicks = {}, {}
end

--- A click is where it was made, however far the mouse has gone since; so clicks elsewhere wait for the next tick.
---@param tick integer
---@return steer.Input
function Devices:take(tick)
  local clicks, pressed, down = self.clicks, self.pressed, {}
  local mouse = clicks[1] and clicks[1].point or self:mouse(tick)
  while clicks[1] and clicks[1].point == mouse and not pressed[clicks[1].name] do
    pressed[table.remove(clicks, 1).name] = true
  end
  for name in pairs(self.down) do
    down[name] = true
  end
  self.pressed = {}
  return { mouse = mouse, down = down, pressed = pressed }
end

---@return workbench.Devices
return function() return setmetatable({ down = {}, pressed = {}, clicks = {} }, Devices) end
