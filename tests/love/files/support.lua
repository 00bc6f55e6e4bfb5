-- Files that a case makes and changes, which are put back after it.
local support, originals = {}, {}

function support.scene(speed, from)
  return ('local SPEED = %d return { update = function() end, speed = SPEED, from = "%s" }\n'):format(speed, from)
end

function support.read(path)
  local file = io.open(path, "rb")
  local bytes = file and file:read "*a"
  if file then file:close() end
  return bytes
end

local function write(path, bytes)
  local file = assert(io.open(path, "wb"))
  file:write(bytes)
  file:close()
end

function support.put(path, bytes)
  if originals[path] == nil then originals[path] = support.read(path) or false end
  write(path, bytes)
end

function support.saved_files()
  local pipe = assert(io.popen 'find "$XDG_DATA_HOME" -type f 2>/dev/null')
  local list = pipe:read "*a"
  pipe:close()
  return list
end

function support.tidy()
  for path, bytes in pairs(originals) do
    if bytes then
      write(path, bytes)
    else
      os.remove(path)
    end
  end
  originals = {}
  for path in support.saved_files():gmatch "[^\n]+" do
    os.remove(path)
  end
  love.filesystem.remove "scènes"
end

return support
