-- Gives each event to a panel, a command or the camera, or else to the scene.
local part = ...
local view, hud = part "view", part "hud"

local PICKING_REACH = 24 -- points from a mover's rim

--- A game has all the keys but one while the workbench is hidden.
---@param bench workbench.Bench
---@param key string
---@return workbench.Command?
local function command_for(bench, key)
  for _, command in ipairs(bench.commands) do
    local is_on = bench.visible or command.name == "show" or not view.is_games
    if command.key == key and is_on and (not command.when or command.when(bench)) then return command end
  end
  return nil
end

---@param bench workbench.Bench
---@param kind workbench.Event
---@param key string
---@return boolean taken
---@return boolean is_scenes
local function use_key(bench, kind, key)
  local devices, command = bench.devices, command_for(bench, key)
  if kind == "repeat" and bench.taken[key] == false then command = nil end
  if command and (kind == "down" or kind == "repeat" and command.repeats) then command.run(bench) end
  if kind == "down" then
    devices.down[key], devices.pressed[key] = true, not command or command.shared or nil
  elseif kind == "up" then
    devices.down[key] = nil
  end
  return command ~= nil, command == nil
end

---@param bench workbench.Bench
---@param x number
---@param y number
---@return boolean picked
local function pick(bench, x, y)
  local point = view.to_world(x, y)
  local mover = bench:nearest(point)
  if not mover or (point:distance(mover) - mover.radius) * view.zoom > PICKING_REACH then return false end
  bench:watch(mover)
  return true
end

---@param bench workbench.Bench
---@param kind workbench.Event
---@param name string
---@param x number
---@param y number
---@return boolean taken
local function use_panels(bench, kind, name, x, y)
  if kind == "down" and (name == "mouse1" or name == "mouse2") and bench.visible then
    local area = hud.find(x, y, "use")
    local use = area and (name == "mouse1" or not area.left_only) and area.use
    if not (bench.holding and bench.holding.button ~= name) then
      bench.holding = use and { use = use, button = name } or nil
    end
  end
  local holding = bench.holding
  if holding and (kind == "move" or name == holding.button) then
    holding.use(kind, name, x)
    bench.holding = kind ~= "up" and holding or nil
    return true
  end
  if not (kind == "down" and name == "mouse1" and bench.picking and bench.visible) then return false end
  return hud.find(x, y) ~= nil or pick(bench, x, y)
end

---@param bench workbench.Bench
---@param kind workbench.Event
---@param name string
---@param x number
---@param y number
---@return boolean taken
---@return boolean is_scenes
local function use_mouse(bench, kind, name, x, y)
  local devices = bench.devices
  bench.pointer = { x, y }
  if bench.navigate then bench:navigate(kind, name) end
  if use_panels(bench, kind, name, x, y) then return true, false end
  if not (bench.sliders.open and hud.find(x, y, "use") and devices.pointer) then devices.pointer = bench.pointer end
  if kind == "down" then table.insert(devices.clicks, { name = name, point = view.to_world(x, y) }) end
  if kind ~= "move" then devices.down[name] = kind == "down" or nil end
  return false, true
end

---@param bench workbench.Bench
---@param name string
---@return boolean taken
local function use_wheel(bench, name)
  local pointer = bench.visible and bench.pointer
  if pointer and hud.find(pointer[1], pointer[2], "use") then
    local list = hud.find(pointer[1], pointer[2], "scroll")
    if list then list.scroll(name == "in" and -1 or 1) end
    return true
  end
  if bench.navigate then bench:navigate("wheel", name) end
  return false
end

---@param bench workbench.Bench
---@param kind workbench.Event
---@param name string
---@param x number?
---@param y number?
---@return boolean taken
return function(bench, kind, name, x, y)
  if kind == "wheel" then return use_wheel(bench, name) end
  local taken, is_scenes = (x and use_mouse or use_key)(bench, kind, name, x or 0, y or 0)
  if is_scenes and bench.given == nil and bench:running() then bench.history:forget_later_input() end
  -- A release belongs to whoever got the press.
  if kind == "up" then
    taken, bench.taken[name] = bench.taken[name] == true, nil
  elseif kind == "down" then
    bench.taken[name] = taken
  end
  return taken
end
