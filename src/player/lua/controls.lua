-- What keys and the mouse do in the window. Anything that the player does not use goes to the scene.
local part = ...
local view, hud = part "view", part "hud"

local controls = {}
controls.HELP = "space pause   [,] back   [.] step   r restart   n next   f forces   tab sliders   h hide text"
  .. "\nwheel zoom   middle button pan   end follow   home fit   page down, page up speed   esc quit"
controls.PAUSED_HELP = "space go on   left, right or the bar: rewind   [.] step   f forces   tab sliders"
controls.HALTED_HELP = "left, right or the bar: rewind   r restart   n next"

---@type table<string, fun(window: player.Window)>
local always = {
  space = function(window) window:set_paused(not window.paused) end,
  [","] = function(window) window:seek(window.play.tick - 1, -1) end,
  ["."] = function(window) window:step_once() end,
  r = function(window) window:restart() end,
  n = function(window) window:next_scene() end,
  f = function(window) window:toggle_forces() end,
  h = function(window) window.quiet = not window.quiet end,
  escape = function(window) window.closed = true end,
}
local while_stopped = { left = always[","], right = function(window) window:seek(window.play.tick + 1, 1) end }
--- The scene gets these keys as well.
---@type table<string, fun(window: player.Window)>
local shared = {
  tab = function(window)
    if not (window.down["left alt"] or window.down["right alt"]) then window.sliders:toggle() end
  end,
  s = function(window)
    for _, key in ipairs { "left ctrl", "right ctrl", "left gui", "right gui", "left command", "right command" } do
      if window.down[key] and window.sliders.open then return window.sliders:write() end
    end
  end,
  home = function(window)
    view.users, window.following = nil, false
  end,
  ["end"] = function(window) window:toggle_following() end,
  pageup = function(window) window:scale_pace(2) end,
  pagedown = function(window) window:scale_pace(0.5) end,
}
local ZOOM_STEP = 1.25
local REPEATING = { [","] = true, ["."] = true, left = true, right = true }

--- Returns whether the player took the event.
---@param window player.Window
---@param kind string
---@param name string
---@return boolean
local function use_mouse(window, kind, name)
  local x, y = window.pointer[1], window.pointer[2]
  if kind == "down" and (name == "mouse1" or name == "mouse2") and not window.holding then
    local area = hud.find(x, y, "use")
    local use = area and (name == "mouse1" or not area.left_only) and area.use
    window.holding = use and { use = use, button = name }
  end
  local holding = window.holding
  if holding and (kind == "move" or name == holding.button) then
    holding.use(kind, name, x)
    window.holding = kind ~= "up" and holding or nil
    return true
  end
  local picks = kind == "down" and name == "mouse1" and window.picking
  if picks then window:watch(window.play.world:nearest(view.to_world(x, y))) end
  return picks
end

--- The wheel zooms about the pointer, and the middle button drags.
---@param window player.Window
---@param kind string
---@param name string
local function move_camera(window, kind, name)
  local pointer = window.pointer or { view.width / 2, view.height / 2 }
  local x, y = pointer[1], pointer[2]
  if name == "mouse3" then window.grabbed = kind == "down" and view.to_world(x, y) or nil end
  local list = kind == "wheel" and hud.find(x, y, "scroll")
  if list then return list.scroll(name == "in" and -1 or 1) end
  if kind == "wheel" then view.hold(view.to_world(x, y), x, y, name == "in" and ZOOM_STEP or 1 / ZOOM_STEP) end
  if kind == "move" and window.grabbed then
    view.hold(window.grabbed, x, y)
    window.following = false
  end
end

---@param window player.Window
---@param kind "quit"|"down"|"repeat"|"up"|"move"|"wheel"
---@param name string
---@param x number?
---@param y number?
function controls.handle(window, kind, name, x, y)
  name = name:lower()
  local command = always[name] or window:stopped() and while_stopped[name]
  if kind == "quit" then window.closed = true end
  if x then window.pointer = { x, y } end
  move_camera(window, kind, name)
  if kind == "wheel" or x and use_mouse(window, kind, name) then return end
  if x then
    window.scene_pointer = window.sliders.open and hud.find(x, y, "use") and window.scene_pointer or window.pointer
  end
  if kind == "down" and shared[name] then shared[name](window) end
  if command and (kind == "down" or (kind == "repeat" and REPEATING[name])) then command(window) end
  if kind == "down" then
    window.down[name], window.pressed[name] = true, not (command or x) or nil
    if x then table.insert(window.clicks, { name = name, point = view.to_world(x, y) }) end
  elseif kind == "up" then
    window.down[name] = nil
  end
  local is_scenes = not (command or shared[name]) or name == "s"
  if is_scenes and window:running() then window.history:forget_input_after(window.play.tick) end
end

return controls
