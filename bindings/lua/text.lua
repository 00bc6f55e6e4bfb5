-- Turns a file, as an editor saved it, into source that every Lua reads, with the same line numbers.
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

---@param bytes string
---@param big_endian boolean
---@return string
local function from_utf16(bytes, big_endian)
  local parts, lead = {}, 0xD800
  for i = 1, #bytes - 1, 2 do
    local first, second = bytes:byte(i, i + 1)
    local unit = big_endian and first * 256 + second or second * 256 + first
    if unit >= 0xD800 and unit < 0xDC00 then
      lead = unit
    elseif unit >= 0xDC00 and unit < 0xE000 then
      parts[#parts + 1] = utf8_of(0x10000 + (lead - 0xD800) * 1024 + unit - 0xDC00)
    else
      parts[#parts + 1] = utf8_of(unit)
    end
  end
  return table.concat(parts)
end

---@param bytes string
---@return string? source
---@return string? why_not
function text.decode(bytes)
  local a, b, c, d = bytes:byte(1, 4)
  if a == 27 then return nil, "this is compiled Lua; a scene must be source text" end
  if (a == 0 and b == 0) or (c == 0 and d == 0) then return nil, "the file is UTF-32 or not text; save it as UTF-8" end
  if (a == 0xFF and b == 0xFE) or b == 0 then bytes = from_utf16(bytes, false) end
  if (a == 0xFE and b == 0xFF) or a == 0 then bytes = from_utf16(bytes, true) end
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

return text
