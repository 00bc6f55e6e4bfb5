-- Where scenes are.
local _, host = ...
local scenes = {}

---@return string
local function bundled_folder()
  local note = io.open(host.program_folder() .. "scenes-folder.txt", "rb")
  if not note then return host.program_folder() .. host.installed_scenes .. "/" end
  local folder = note:read "*a"
  note:close()
  return folder .. "/"
end

local FOLDER = bundled_folder()

---@return string[]
function scenes.bundled()
  local names = {}
  for _, file in ipairs(host.list_folder(FOLDER) or {}) do
    names[#names + 1] = file:match "^([^.].*)%.lua$"
  end
  table.sort(names)
  return names
end

---@param path string
---@return boolean
function scenes.is_file(path)
  local file = not host.list_folder(path) and io.open(path, "rb")
  return file and file:close() or false
end

---@param name string a file, a folder with a scene.lua, or a bundled scene
---@return string?
function scenes.find(name)
  for _, path in ipairs { name, name .. ".lua", name .. "/scene.lua", FOLDER .. name .. ".lua", FOLDER .. name } do
    if scenes.is_file(path) then return path end
  end
  return nil
end

--- The scenes that the "next" key goes through, from this one on.
---@param path string
---@return string[]
function scenes.tour(path)
  local names, tour, start = scenes.bundled(), { path }, 0
  for i, name in ipairs(names) do
    if FOLDER .. name .. ".lua" == path then start = i end
  end
  for i = 1, #names - (start > 0 and 1 or 0) do
    tour[i + 1] = FOLDER .. names[(start + i - 1) % #names + 1] .. ".lua"
  end
  return tour
end

return scenes
