-- `steer --new DIR`: a first scene, and what the Lua language server needs to know the interface.
local part, host = ...

local SCENE = [[
-- Run this with `steer scene.lua`. Then change a weight and save.
local PURSUIT, SPACING, WANDERING = 1, 1.5, 0.5

---@type steer.Scene
local scene = { title = "My scene", world = { size = { 1280, 720 }, edges = "solid" } }

-- Runs once. Keep what must outlive a save in `state`.
function scene.setup(world, state)
  state.pack = world:group { count = 60 }
end

function scene.update(world, state, dt, input)
  local pack = state.pack
  pack:steer(pack:arrive(input.mouse, 200) * PURSUIT + pack:separate(30) * SPACING + pack:wander() * WANDERING)
  world:update(dt)
end

return scene
]]

local SETTINGS = [[
{
  "runtime.version": "%s",
  "workspace.library": [".steer"]
}
]]

---@param path string
---@param text string
---@return string? why_not
local function write_new(path, text)
  if part("scenes").is_file(path) then return print("kept  " .. path) end
  local file, why = io.open(path, "wb")
  if not file then return why end
  local written, write_error = file:write(text)
  local closed, close_error = file:close()
  if not (written and closed) then return path .. ": " .. (write_error or close_error) end
  return print("wrote " .. path)
end

---@param folder string
---@return string? why_not
return function(folder)
  folder = folder:gsub("(.)/+$", "%1")
  for stop in (folder .. "/.steer/"):gmatch ".()/" do
    local path = (folder .. "/.steer"):sub(1, stop - 1)
    local why = host.make_folder(path)
    if why then return path .. ": " .. why end
  end
  return write_new(folder .. "/scene.lua", SCENE)
    or write_new(folder .. "/.luarc.json", SETTINGS:format(jit and "LuaJIT" or _VERSION))
    or write_new(folder .. "/.steer/steer.lua", host.sources.steer)
end
