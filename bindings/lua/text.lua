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
---@return "little"|"big"|nil end_first nil unless it is UTF-16
local function utf16_order(bytes)
  local a, b = bytes:byte(1, 2)
  return ((a == 0xFF and b == 0xFE) or b == 0) and "little" or ((a == 0xFE and b == 0xFF) or a == 0) and "big" or nil
end

---@param bytes string
---@return string? source
---@return string? why_not
function text.decode(bytes)
  local a, b, c, d = bytes:byte(1, 4)
  if a == 27 then return nil, "this is compiled Lua; a scene must be source text" end
  if (a == 0 and b == 0) or (c == 0 and d == 0) then return nil, "the file is UTF-32 or not text; save it as UTF-8" end
  if utf16_order(bytes) then bytes = from_utf16(bytes, utf16_order(bytes) == "big") end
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

--- A byte for each of the file's units, of which only the ASCII ones keep their meaning.
---@param bytes string
---@return string
function text.narrowed(bytes)
  local order = utf16_order(bytes)
  if not order then return bytes end
  return (
    bytes:gsub("(.)(.)", function(low, high)
      if order == "big" then
        low, high = high, low
      end
      return high == "\0" and low or "\128"
    end)
  )
end

--- Replaces units of a file with ASCII, in the file's encoding.
---@param bytes string
---@param at integer a place in what `narrowed` gives
---@param count integer
---@param ascii string
---@return string
function text.splice(bytes, at, count, ascii)
  local order = utf16_order(bytes)
  local width = order and 2 or 1
  if order then ascii = ascii:gsub(".", function(low) return order == "big" and "\0" .. low or low .. "\0" end) end
  return bytes:sub(1, (at - 1) * width) .. ascii .. bytes:sub((at + count - 1) * width + 1)
end

--- `tonumber` may want the locale's decimal mark.
---@param literal string
---@return number?
function text.number(literal)
  return tonumber(literal) or tonumber((literal:gsub("%.", ("%.1f"):format(0.5):sub(2, -2))))
end

return text
