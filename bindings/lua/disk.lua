-- Where a live scene's files are read from and written to.
local part = ...
local system, read_file = part "system", part "read_file"

---@class steer.Disk
---@field read fun(path: string): string|false false if it is missing or empty
---@field replace fun(path: string, old: string, new: string): string? returns why it could not
---@field warning fun(files: table<string, string|false>): string? why edits to these files would not be seen

---@param path string
---@param old string
---@param new string
---@return string? why_not
local function replace_file(path, old, new)
  local file, why = io.open(path, "r+b") -- a host's own `io` has its say
  if file then file:close() end
  -- On Windows it cannot even read some of LÖVE's paths.
  if not file and read_file(path) then return (tostring(why):gsub("^.*: ", "")) end
  return system.replace(path, old, new)
end

---@param options steer.LiveOptions
---@return fun(path: string, old: string, new: string): string?
local function replacer(options)
  if options.write then
    return function(path, _, new)
      local ran, ok, why = pcall(options.write, path, new)
      return not (ran and ok) and tostring(not ran and ok or why or "'write' did not return true") or nil
    end
  end
  if options.read then
    return function() return "with a 'read' option, steer.live needs 'write' as well" end
  end
  return replace_file
end

---@param read fun(path: string): string?
---@return fun(path: string): string|false
local function reader(read)
  return function(path)
    local ok, bytes = pcall(read, path)
    return ok and type(bytes) == "string" and bytes ~= "" and bytes
  end
end

---@return nil
local function no_warning() return nil end

---@return table? filesystem nil outside LÖVE, and for a stand-in that has only some of it
local function love_filesystem()
  local love = rawget(_G, "love")
  local filesystem = type(love) == "table" and rawget(love, "filesystem")
  if type(filesystem) ~= "table" then return nil end
  for _, name in ipairs { "read", "write", "remove", "getRealDirectory", "getSource", "getSaveDirectory" } do
    if type(rawget(filesystem, name)) ~= "function" then return nil end
  end
  return filesystem
end

---@param options steer.LiveOptions
---@return steer.Disk
return function(options)
  local read = options.read or read_file
  if read == read_file and not pcall(function() return assert(io.open) end) then
    error("live: needs Lua's 'io' library, which this state lacks, or else a 'read' option", 3)
  end
  if type(read) ~= "function" then error("live: 'read' must be a function, got " .. type(read), 3) end
  if options.write ~= nil and type(options.write) ~= "function" then
    error("live: 'write' must be a function, got " .. type(options.write), 3)
  end
  local disk = { read = reader(read), replace = replacer(options), warning = no_warning }
  local filesystem = love_filesystem()
  if not filesystem then return disk end
  local plain = { read = reader(read_file), replace = replace_file, warning = no_warning }
  return part "love_files"(filesystem, options, disk, plain)
end
