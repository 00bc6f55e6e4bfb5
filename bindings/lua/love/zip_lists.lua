-- Whether a zip archive, which may have a program before it, lists a file.
local END_MARK, END_SIZE, LONGEST_COMMENT, ENTRY_SIZE = "PK\5\6", 22, 65535, 46

---@param bytes string
---@param offset integer from 0
---@param size integer
---@return integer
local function little_endian(bytes, offset, size)
  local value = 0
  for i = offset + size, offset + 1, -1 do
    value = value * 256 + (bytes:byte(i) or 0)
  end
  return value
end

---@param file file*
---@return string? directory
local function read_directory(file)
  local start = math.max(0, (file:seek "end" or 0) - END_SIZE - LONGEST_COMMENT)
  local tail = file:seek("set", start) and file:read(END_SIZE + LONGEST_COMMENT)
  local before = tail and tail:match("^(.*)" .. END_MARK)
  if not before then return nil end
  -- By its size, as its recorded offset is wrong behind a program.
  local size = little_endian(tail, #before + 12, 4)
  return file:seek("set", start + #before - size) and file:read(size)
end

---@param archive string
---@param path string
---@return boolean
return function(archive, path)
  local file = io.open(archive, "rb")
  if not file then return false end
  local directory, at = read_directory(file) or "", 0
  file:close()
  while at < #directory do
    local name_end = at + ENTRY_SIZE + little_endian(directory, at + 28, 2)
    if directory:sub(at + ENTRY_SIZE + 1, name_end) == path then return true end
    at = name_end + little_endian(directory, at + 30, 2) + little_endian(directory, at + 32, 2)
  end
  return false
end
