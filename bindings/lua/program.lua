-- One version of a scene's code: its files, its globals and its modules.
local _, steer = ...

---@class steer.SourceFile
---@field path string
---@field module string? the name that it was first required by; nil for the scene's own
---@field names table<string, true> all that it was required by
---@field late boolean it was not required until the scene had loaded

---@class steer.Program
---@field loaded steer.SourceFile[] the scene's own, and then its modules in the order that they were required
---@field files table<string, string|false> every file that it asked for; false if it was not there
---@field sources table<string, string> the decoded text, by path
---@field paths table<string, string> by the shortened name that Lua's messages use
---@field private path string
---@field private read fun(path: string): string|false
---@field private tuning steer.Tuning
---@field private chunks steer.Chunks
---@field private globals table
---@field private modules table<string, any>
---@field private has_run boolean?
local Program = {}
Program.__index = Program

local LOADING = {}
local HOOKS = { "setup", "update", "draw", "reload" }

---@param path string
---@return steer.SourceFile?
function Program:find(path)
  for _, file in ipairs(self.loaded) do
    if file.path == path then return file end
  end
  return nil
end

---@param path string
---@param module string?
---@return function? chunk nil if there is no such file
function Program:chunk(path, module)
  local bytes = self.files[path] or self.read(path)
  self.files[path] = bytes
  if not bytes then return nil end
  self.paths[self.chunks.short_name(path)] = path
  local file = self:find(path)
  if not file then
    file = { path = path, module = module, names = {}, late = self.has_run or false }
    self.loaded[#self.loaded + 1] = file
  end
  if module then file.names[module] = true end
  local compiled = self.chunks:get(path, self.tuning:applied(file, bytes), self.globals)
  self.sources[path] = compiled.source
  return compiled.chunk or error(compiled.why_not, 0)
end

--- Looks in the scene's folder first. Anything else is the host's, and is not reloaded.
---@param name string
---@return any
function Program:require(name)
  if type(name) ~= "string" then error("require: the name must be a string, got " .. type(name), 0) end
  if name == "steer" then return steer end
  if self.modules[name] == LOADING then error("module '" .. name .. "' requires itself, or failed to load", 0) end
  if self.modules[name] ~= nil then return self.modules[name] end
  local stem = (self.path:match "^.*[/\\]" or "") .. name:gsub("%.", "/")
  local chunk = self:chunk(stem .. ".lua", name) or self:chunk(stem .. "/init.lua", name)
  if not chunk and not pcall(function() return assert(require) end) then
    error("module '" .. name .. "' is not beside the scene, and this state has no 'require'", 0)
  end
  if not chunk then return (require(name)) end
  self.modules[name] = LOADING
  local result = chunk(name)
  self.modules[name] = result == nil and true or result
  return self.modules[name]
end

--- Runs the main file.
---@return steer.Scene
function Program:run()
  local chunk = self:chunk(self.path) or error(self.path .. ":1: cannot read the file, or it is empty", 0)
  local scene = chunk()
  local last_line = select(2, self.sources[self.path]:gsub("\n$", ""):gsub("\n", "")) + 1
  local place = self.path .. ":" .. last_line .. ": "
  if type(scene) ~= "table" then
    error(place .. "a scene ends with 'return scene'; this returned " .. type(scene), 0)
  end
  for _, name in ipairs(HOOKS) do
    local kind = type(scene[name])
    if kind ~= "function" and (kind ~= "nil" or name == "update") then
      error(place .. "scene." .. name .. " must be a function, got " .. kind, 0)
    end
  end
  if scene.world ~= nil and type(scene.world) ~= "table" then
    error(place .. "scene.world must be a table such as { size = { 1280, 720 } }", 0)
  end
  self.has_run = true
  return scene
end

--- Takes on the modules that an earlier version required late, as from `setup`. This one may not ask for them for a
--- long while, and their constants should not come and go.
---@param earlier steer.Program
function Program:inherit(earlier)
  for _, file in ipairs(earlier.loaded) do
    local bytes = file.late
      and not self:find(file.path)
      and self.tuning:may_require(self, file)
      and self.read(file.path)
    if bytes then
      self.loaded[#self.loaded + 1], self.files[file.path] = file, bytes
    end
  end
end

---@param path string
---@param read fun(path: string): string|false
---@param tuning steer.Tuning
---@param chunks steer.Chunks
---@return steer.Program
return function(path, read, tuning, chunks)
  local self = setmetatable({
    path = path,
    read = read,
    tuning = tuning,
    chunks = chunks,
    files = {},
    loaded = {},
    sources = {},
    paths = {},
    modules = {},
  }, Program)
  self.globals = setmetatable({ require = function(name) return self:require(name) end }, { __index = _G })
  self.globals._G = self.globals
  return self
end
