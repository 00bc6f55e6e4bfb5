local files = {}

function files.quoted(text) return "'" .. text:gsub("'", "'\\''") .. "'" end

function files.read(path)
  local file = io.open(path, "rb")
  if not file then return nil end
  local bytes = file:read "*a"
  file:close()
  return bytes
end

function files.write(path, bytes)
  local file = assert(io.open(path, "wb"))
  file:write(bytes)
  file:close()
  return path
end

-- Returns the exit status, stdout and stderr.
function files.shell(command)
  local errors = os.tmpname()
  local pipe = io.popen("(" .. command .. ") 2>" .. errors .. "; printf ':%d' $?")
  local output, status = pipe:read("*a"):match "^(.*):(%d+)$"
  pipe:close()
  local error_text = files.read(errors)
  os.remove(errors)
  return tonumber(status), output, error_text
end

function files.folder() return (select(2, files.shell "mktemp -d"):gsub("\n", "")) end
function files.remove_folder(path) files.shell("rm -rf " .. files.quoted(path)) end

function files.list(pattern)
  local names = {}
  for name in select(2, files.shell("ls " .. pattern)):gmatch "[^\n]+" do
    names[#names + 1] = name
  end
  return names
end

return files
