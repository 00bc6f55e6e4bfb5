-- Compiles a scene's files. One that has not changed is only given new globals, as a drag reloads once a frame.
local part = ...
local text = part "text"

---@class steer.Compiled
---@field bytes string
---@field source string? as decoded
---@field chunk function?
---@field why_not string?

local IS_51 = _VERSION == "Lua 5.1"

---@param source string
---@param path string
---@param globals table
---@return function?, string?
local function load_text(source, path, globals)
  if not IS_51 then return load(source, "@" .. path, "t", globals) end
  local chunk, why = loadstring(source, "@" .. path)
  return chunk and setfenv(chunk, globals), why
end

---@param path string
---@param bytes string
---@param globals table
---@return steer.Compiled
local function compile(path, bytes, globals)
  local source, unreadable = text.decode(bytes)
  if not source then return { bytes = bytes, why_not = path .. ":1: " .. unreadable } end
  local chunk, why = load_text(source, path, globals)
  if why and (why:find "near '<\\%d+>'$" or why:find "near '[\128-\255]") then
    why = why .. " (an unseen or non-ASCII character, such as a no-break space, is outside any string)"
  end
  return { bytes = bytes, source = source, chunk = chunk, why_not = why }
end

--- The functions that it made before keep the globals that they had.
---@param chunk function
---@param globals table
---@return boolean done false if the host has left out the means
local function rebind(chunk, globals)
  if IS_51 then return setfenv(chunk, globals) ~= nil end
  if not debug.upvaluejoin then return false end
  debug.upvaluejoin(chunk, 1, function() return globals end, 1)
  return true
end

---@class steer.Chunks
---@field private latest table<string, steer.Compiled> by path
local Chunks = {}
Chunks.__index = Chunks

---@param path string
---@param bytes string
---@param globals table
---@return steer.Compiled
function Chunks:get(path, bytes, globals)
  local latest = self.latest[path]
  if not (latest and latest.chunk and latest.bytes == bytes and rebind(latest.chunk, globals)) then
    self.latest[path] = compile(path, bytes, globals)
  end
  return self.latest[path]
end

---@param path string
---@return string as Lua's messages have it
function Chunks.short_name(path) return debug.getinfo(assert(load_text("", path, {})), "S").short_src end

---@return steer.Chunks
return function() return setmetatable({ latest = {} }, Chunks) end
