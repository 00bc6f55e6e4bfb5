-- Writes steer.c and steer_lua.c, from their templates here and the ordinary sources. Any Lua runs it.
-- Usage, in the repository's root: lua dist/amalgam/main.lua FOLDER
package.path = "dist/amalgam/?.lua"
local files, join = require "files", require "join"
local folder = assert(arg[1], "usage: lua dist/amalgam/main.lua FOLDER")

---@param where string folders
---@param pattern string
---@return string[] paths
local function list(where, pattern)
  local paths, find = {}, assert(io.popen(("find %s -name '%s'"):format(where, pattern)))
  for path in find:lines() do
    paths[#paths + 1] = path
  end
  find:close()
  assert(paths[1], "there is no " .. pattern .. " in " .. where)
  table.sort(paths)
  return paths
end

---@param name string
---@param text string
local function save(name, text)
  local file = assert(io.open(folder .. "/" .. name, "wb"))
  assert(file:write(text))
  assert(file:close())
end

---@param where string folders
---@param suffix string
---@return string, string
local function join_all(where, suffix)
  local units = {}
  for i, path in ipairs(list(where, "*.c")) do
    units[i] = files.read(path)
  end
  return join(units, suffix)
end

---As cmake/embed.cmake does. They are numbers because MSVC limits the length of a string.
---@param symbol string
---@param where string
---@return string
local function embed(symbol, where)
  local arrays, rows = {}, {}
  for i, path in ipairs(list(where, "*.lua")) do
    local parent, name = path:match "([^/]+)/([^/]+)%.lua$"
    local array = symbol .. "_" .. name
    local bytes = files.text(path):gsub(".", function(byte) return byte:byte() .. (byte == "\n" and ",\n" or ",") end)
    arrays[i] = ("\n/* ---- %s */\nstatic const unsigned char %s[] = {\n"):format(path, array) .. bytes .. "0};\n"
    rows[i] = ('{"%s", "%s", (const char *)%s},\n'):format(name, parent, array)
  end
  return table.concat(arrays)
    .. "\nconst steer_embedded "
    .. symbol
    .. "[] = {\n"
    .. table.concat(rows)
    .. "{0, 0, 0}};\n"
end

---Puts headers into a template as they are.
---@param path string
---@return string
local function expand(path)
  files.skip(path)
  local text = files.text(path):gsub('#include "([^\n]-)"\n', function(name)
    local header = assert(files.find(name, path))
    return path:find "^dist/" and expand(header) or ""
  end)
  return text
end

files.folders = { "src/include", "src/core", "bindings", "bindings/include", "src/workbench", folder }
local templates =
  { ["steer.c"] = expand "dist/amalgam/steer.c.in", ["steer_lua.c"] = expand "dist/amalgam/steer_lua.c.in" }

-- As src/core/CMakeLists.txt does.
local behaviors = {}
for _, path in ipairs(list("src/core/steering/behaviors", "*.h")) do
  if not path:find "/table%.h$" then
    behaviors[#behaviors + 1] = ('#include "%s"\n'):format(path:match "^src/core/(.*)")
  end
end
save("all_behaviors.h", table.concat(behaviors))

local parts = { LICENSE = files.text "LICENSE" }
parts.CORE, parts.CORE_SYSTEM = join_all("src/core", "__st")
parts.MODULE, parts.MODULE_SYSTEM = join_all("bindings src/workbench", "__sl")
parts.LUA = embed("steer_lua_parts", "bindings/lua") .. embed("steer_workbench_parts", "src/workbench/lua")
os.remove(folder .. "/all_behaviors.h")
for name, template in pairs(templates) do
  save(name, (template:gsub("@([%u_]+)@", parts)))
end
