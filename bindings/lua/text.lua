-- Files as editors save them: read as source that every Lua takes, with the same line numbers, and changed in place.
local text = {}
local floor, char = math.floor, string.char

---@param code integer
---@return string
local function utf8_of(code)
  if code < 0x80 then return char(code) end
  local tail, room = "", 0x3F
  while code > room do
    tail, code, room = char(0x80 + code % 64) .. tail, floor(code / 64), floor(room / 2)
  end
  return char(0xFE - 2 * room + code) .. tail
end

--- Half of a pair, if it is alone, is taken for a character, so that every unit has its place in the result.
---@param bytes string
---@param big_endian boolean
---@return string
local function from_utf16(bytes, big_endian)
  local parts, before = {}, 0
  for i = 1, #bytes - 1, 2 do
    local first, second = bytes:byte(i, i + 1)
    local unit = big_endian and first * 256 + second or second * 256 + first
    if unit >= 0xDC00 and unit < 0xE000 and before >= 0xD800 and before < 0xDC00 then
      parts[#parts] = utf8_of(0x10000 + (before - 0xD800) * 1024 + unit - 0xDC00)
    else
      parts[#parts + 1] = utf8_of(unit)
    end
    before = unit
  end
  return table.concat(parts)
end

---@param bytes string
---@return "little"|"big"|nil end_first nil unless it is UTF-16
local function utf16_order(bytes)
  local a, b = bytes:byte(1, 2)
  return ((a == 0xFF and b == 0xFE) or b == 0) and "little" or ((a == 0xFE and b == 0xFF) or a == 0) and "big" or nil
end

--- Converts UTF-16, and changes nothing else.
---@param bytes string
---@return string
function text.as_utf8(bytes)
  local order = utf16_order(bytes)
  return order and from_utf16(bytes, order == "big") or bytes
end

---@param bytes string
---@return string? source
---@return string? why_not
function text.decode(bytes)
  local a, b, c, d = bytes:byte(1, 4)
  if a == 27 then return nil, "this is compiled Lua; a scene must be source text" end
  if (a == 0 and b == 0) or (c == 0 and d == 0) then return nil, "the file is UTF-32 or not text; save it as UTF-8" end
  bytes = text.as_utf8(bytes)
  while bytes:sub(1, 3) == "\239\187\191" do
    bytes = bytes:sub(4)
  end
  if bytes:byte(1) == 27 then return nil, "this is compiled Lua; a scene must be source text" end
  return (bytes:gsub("^#[^\r\n]*", ""):gsub("\r\n?", "\n"):gsub("\26\n?$", ""))
end

---@param source string
---@param number integer
---@return string?
function text.line(source, number)
  for line in (source .. "\n"):gmatch("([^\n]*)\n") do
    number = number - 1
    if number == 0 then return line end
  end
  return nil
end

---@param utf8 string
---@return integer bytes that it takes in UTF-16
local function utf16_size(utf8)
  return 2 * (select(2, utf8:gsub("[^\128-\191]", "")) + select(2, utf8:gsub("[\240-\255]", "")))
end

--- Replaces pieces of ASCII in a file with others, in the file's encoding.
---@param bytes string
---@param edits { at: integer, count: integer, ascii: string }[] at places in what `as_utf8` gives
---@return string
function text.edited(bytes, edits)
  table.sort(edits, function(a, b) return a.at < b.at end)
  local order, source = utf16_order(bytes), text.as_utf8(bytes)
  local size_of = order and utf16_size or string.len
  local function widened(low) return order == "big" and "\0" .. low or low .. "\0" end
  local parts, from, offset = {}, 1, 0
  for _, edit in ipairs(edits) do
    local kept = size_of(source:sub(from, edit.at - 1))
    parts[#parts + 1] = bytes:sub(offset + 1, offset + kept)
    parts[#parts + 1] = order and edit.ascii:gsub(".", widened) or edit.ascii
    from, offset = edit.at + edit.count, offset + kept + edit.count * (order and 2 or 1)
  end
  return table.concat(parts) .. bytes:sub(offset + 1)
end

--- `tonumber` may want the locale's decimal mark.
---@param literal string
---@return number?
function text.number(literal)
  return tonumber(literal) or tonumber((literal:gsub("%.", ("%.1f"):format(0.5):sub(2, -2))))
end

return text
