-- A live scene's files in LÖVE. love.filesystem writes only to the save folder, where a copy hides the game's own
-- file from then on, so files are replaced where they really are.
local part = ...

---@class steer.LoveFiles
---@field fs table love.filesystem
---@field write function love.filesystem.write, which `replace_through` stands in for at times
---@field plain steer.Disk the system's files
local Files = {}
Files.__index = Files

---@param path string
---@return boolean
local function is_absolute(path) return path:find "^[/\\]" ~= nil or path:find "^%a:" ~= nil end

---@param folder string
---@param path string
---@return string
local function join(folder, path) return folder:gsub("[/\\]+$", "") .. "/" .. path:gsub("^/+", "") end

---@param path string
---@return boolean
local function is_file(path)
  local file = io.open(path, "rb")
  if not file then return false end
  local byte = file:read(1) -- some systems open a folder, but none reads one
  file:close()
  return byte ~= nil
end

---@param path string
---@return string|false
function Files:read(path)
  local ok, bytes = pcall(self.fs.read, path)
  return ok and bytes ~= "" and bytes or false
end

---@param path string
---@return boolean
function Files:comes_from_save_folder(path) return self.fs.getRealDirectory(path) == self.fs.getSaveDirectory() end

--- Even one that is empty, or that `appendidentity` puts behind the game's.
---@param path string
---@return string|false
function Files:saved_copy(path)
  if self:comes_from_save_folder(path) then return self:read(path) or "" end
  return self.plain.read(join(self.fs.getSaveDirectory(), path))
end

---@param path string
---@return string? complaint if a copy in the save folder is read in place of the game's file
function Files:hidden(path)
  local source, save = self.fs.getSource(), self.fs.getSaveDirectory()
  if source == save or not self:comes_from_save_folder(path) then return nil end
  local ok, packed = pcall(part "zip_lists", source, (path:gsub("^/+", "")))
  if not (ok and packed or self.plain.read(join(source, path))) then return nil end
  return ("%s hides the game's own %s; move what you need from that copy, and delete it"):format(join(save, path), path)
end

--- LÖVE does not tell where a folder is mounted, so any tail of the path may be the name within it.
---@param folder string
---@param path string
---@param bytes string
---@return string[]
function Files:matches_in_mount(folder, path, bytes)
  local found = {}
  for start in path:gmatch "()[^/]+" do
    local file = join(folder, path:sub(start --[[@as integer]]))
    if self.plain.read(file) == bytes then found[#found + 1] = file end
  end
  return found
end

---@param path string
---@param old string
---@param new string
---@return string? why_not
function Files:replace(path, old, new)
  local home, hidden = self.fs.getRealDirectory(path), self:hidden(path)
  if hidden or not home then return hidden or "it is no longer among the game's files" end
  local file = join(home, path)
  if self:comes_from_save_folder(path) and not self.plain.read(file) then
    local ok, why = self.write(path, new) -- LÖVE opens names that `io` cannot, on Windows
    return not ok and tostring(why) or nil
  end
  local ok, packed = pcall(is_file, home)
  if not ok then return "this state lacks Lua's 'io' library" end
  if packed or not is_absolute(home) then -- an archive mounted from memory has only a name
    local cure = home == self.fs.getSource() and "run the game from its source folder" or "mount it as a folder"
    return ("it is inside the archive %s; %s to write it"):format(home, cure)
  end
  if home ~= self.fs.getSource() and not self:comes_from_save_folder(path) then
    local found = self:matches_in_mount(home, path, old)
    if #found ~= 1 then
      return ("cannot tell which file it is in the mounted folder %s; give steer.live its full path"):format(home)
    end
    file = found[1]
  end
  local why_not = self.plain.replace(file, old, new)
  return why_not and file .. ": " .. why_not
end

--- Takes back what a `write` has just put in the save folder over a game's file, and puts it in the right place.
---@param path string
---@param old string
---@param new string
---@param write fun(): string? returns why it could not
---@return string? why_not
function Files:undoing_copy(path, old, new, write)
  local is_games = self.fs.getRealDirectory(path) and not self:comes_from_save_folder(path) or self:hidden(path)
  local before = self:saved_copy(path)
  local why_not = write()
  local after = self:saved_copy(path)
  if not is_games or after == before then return why_not end
  if before then
    self.write(path, before)
  else
    self.fs.remove(path)
  end
  if self:saved_copy(path) ~= before then
    return ("'write' has left a copy at %s; delete it"):format(join(self.fs.getSaveDirectory(), path))
  end
  if after == new and self:read(path) == old then return self:replace(path, old, new) end
  return why_not or "'write' puts it in the save folder, where it would hide the game's own file"
end

--- Calls the user's `write`, which may be a wrapper of LÖVE's. Standing in for that during the call also catches
--- a path that the wrapper changes, and a subfolder that the save folder lacks.
---@param given steer.Disk
---@param path string
---@param old string
---@param new string
---@return string? why_not
function Files:replace_through(given, path, old, new)
  return self:undoing_copy(path, old, new, function()
    local hosts_write, caught, why_not = self.fs.write, false, nil
    self.fs.write = function(name, bytes, ...)
      if bytes ~= new or self:read(name) ~= old then return hosts_write(name, bytes, ...) end
      caught, why_not = true, self:replace(name, old, new)
      return not why_not, why_not
    end
    local given_why_not = given.replace(path, old, new)
    self.fs.write = hosts_write
    if caught then return why_not end
    return given_why_not
  end)
end

---@param files table<string, string|false>
---@return string?
function Files:warning(files)
  local complaints = {}
  for path, bytes in pairs(files) do
    local hidden = bytes and self:hidden(path)
    if hidden and self:read(path) == bytes then complaints[#complaints + 1] = hidden end
  end
  table.sort(complaints)
  return complaints[1] and table.concat(complaints, "\n")
end

---@param fs table love.filesystem
---@param options steer.LiveOptions
---@param given steer.Disk what the options mean outside LÖVE
---@param plain steer.Disk
---@return steer.Disk
return function(fs, options, given, plain)
  local files = setmetatable({ fs = fs, write = fs.write, plain = plain }, Files)
  local own_write = options.write ~= nil and options.write ~= fs.write
  local game = {
    read = function(path) return files:read(path) end,
    replace = function(path, old, new) return files:replace(path, old, new) end,
    warning = function(read) return files:warning(read) end,
  }

  -- The first file that is found is the scene. Its modules and later versions come from the same place.
  local place = options.read == fs.read and game or options.read and given or nil
  ---@param path string
  ---@return steer.Disk?
  local function find(path)
    -- A `write` of the user's, with no `read`, was made for the file that `io` finds.
    if is_absolute(path) or own_write and plain.read(path) then return plain end
    return game.read(path) and game or plain.read(path) and plain or nil
  end

  return {
    read = function(path)
      place = place or find(path)
      return place ~= nil and place.read(path)
    end,
    replace = function(path, old, new)
      if place ~= given and not own_write then return assert(place).replace(path, old, new) end
      if options.write == files.write and files:read(path) == old then return files:replace(path, old, new) end
      return files:replace_through(given, path, old, new)
    end,
    warning = function(read) return place ~= plain and files:warning(read) or nil end,
  }
end
