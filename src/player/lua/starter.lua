-- `steer --new DIR`: a first scene, and what the Lua language server needs to know the interface.
local part, host = ...

local SCENE = "-- Run this with `steer scene.lua`.\n" .. host.sources.first_scene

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
