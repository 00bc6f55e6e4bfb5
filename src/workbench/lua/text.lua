-- Text as a host takes it: valid UTF-8, in cells of one width.
local part, host = ...
local accents = part "accents"

local text = { CELL = 8, LINE = 16 }
local SECOND_BYTES =
  { [0xE0] = "^.[\160-\191]", [0xED] = "^.[\128-\159]", [0xF0] = "^.[\144-\191]", [0xF4] = "^.[\128-\143]" }

---@param bytes string
---@return string
local function from_latin_1(bytes)
  return (
    bytes:gsub(".", function(byte) return string.char(0xC0 + math.floor(byte:byte() / 64), 0x80 + byte:byte() % 64) end)
  )
end

---@param run string a byte past ASCII, and the trailing bytes after it
---@return string
local function repaired(run)
  local lead = run:byte()
  local length = lead < 0xC2 and 0 or lead < 0xE0 and 2 or lead < 0xF0 and 3 or lead < 0xF5 and 4 or 0
  return #run == length and run:find(SECOND_BYTES[lead] or "") and run or from_latin_1(run)
end

--- What is not UTF-8 is taken for Latin-1.
---@param value any
---@return string
function text.clean(value)
  local shown = tostring(value):gsub("\t", "  "):gsub("\r", ""):gsub("[^\n -~\128-\255]", "?")
  return (shown:gsub("[\128-\255][\128-\191]*", repaired))
end

--- Each with its accents.
---@param line string clean
---@return string[]
function text.letters(line)
  local letters = {}
  for character in line:gmatch(accents.CHARACTER) do
    if letters[1] and #character > 1 and accents.is_one(character) then
      letters[#letters] = accents.put_on(letters[#letters], character)
    else
      letters[#letters + 1] = character
    end
  end
  return letters
end

---@param line string clean
---@return number points
function text.width(line) return text.CELL * (line:find "[\128-\255]" and #text.letters(line) or #line) end

--- Its first line, cut to a width.
---@param value any
---@param width number points
---@param keep_end boolean?
---@return string
function text.fitted(value, width, keep_end)
  local line, columns = text.clean(value):match "[^\n]*", math.max(math.floor(width / text.CELL), 2)
  if text.width(line) <= columns * text.CELL then return line end
  local letters = text.letters(line)
  if keep_end then return ".." .. table.concat(letters, "", #letters - columns + 3) end
  return table.concat(letters, "", 1, columns - 2) .. ".."
end

---@param x number in points
---@param y number
---@param line string
---@param color integer
function text.draw(x, y, line, color)
  if not line:find "[^ -~]" then return host.text(x, y, line, color) end
  local letters = text.letters((text.clean(line):gsub("\n", " ")))
  for i, letter in ipairs(letters) do
    letters[i] = letter:match(accents.CHARACTER)
    for accent in letter:sub(#letters[i] + 1):gmatch(accents.CHARACTER) do
      host.text(x + (i - 1) * text.CELL, y, accent, color, true)
    end
  end
  host.text(x, y, table.concat(letters), color)
end

return text
