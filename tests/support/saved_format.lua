-- Writes saved games by hand, as docs/saving.md describes them, and shares no code with the library.
local format = {}
local floor, char = math.floor, string.char

-- Lua 5.1 has no operators on bits.
local XOR = { [0] = 0 }
for both = 1, 65535 do
  local a, b = floor(both / 256), both % 256
  XOR[both] = 2 * XOR[floor(a / 2) * 256 + floor(b / 2)] + (a + b) % 2
end

local function xor(a, b)
  local result, scale = 0, 1
  for _ = 1, 4 do
    result, scale = result + XOR[a % 256 * 256 + b % 256] * scale, scale * 256
    a, b = floor(a / 256), floor(b / 256)
  end
  return result
end

function format.fixed(size, number)
  local bytes = {}
  for i = 1, size do
    bytes[i], number = char(number % 256), floor(number / 256)
  end
  return table.concat(bytes)
end

local REMAINDERS = {}
for byte = 0, 255 do
  local crc = byte
  for _ = 1, 8 do
    crc = xor(floor(crc / 2), crc % 2 * 0xEDB88320)
  end
  REMAINDERS[byte] = { format.fixed(4, crc):byte(1, 4) }
end

function format.crc32(bytes)
  local a, b, c, d = 255, 255, 255, 255
  for i = 1, #bytes do
    local row = REMAINDERS[XOR[a * 256 + bytes:byte(i)]]
    a, b, c, d = XOR[b * 256 + row[1]], XOR[c * 256 + row[2]], XOR[d * 256 + row[3]], row[4]
  end
  return char(255 - a, 255 - b, 255 - c, 255 - d)
end

function format.count(number)
  return number < 128 and char(number) or char(number % 128 + 128) .. format.count(floor(number / 128))
end

-- Adds the checksum.
function format.sealed(bytes) return bytes .. format.crc32(bytes) end

function format.join(snapshot, tables, version)
  local sizes = format.fixed(8, 32 + #snapshot + #tables) .. format.fixed(8, #snapshot)
  return format.sealed("STEERSAV" .. format.fixed(4, version or 1) .. sizes .. snapshot .. tables)
end

-- Returns the snapshot and the tables.
function format.split(game)
  local a, b, c, d = game:byte(21, 24)
  local last = 28 + a + 256 * (b + 256 * (c + 256 * d))
  return game:sub(29, last), game:sub(last + 1, -5)
end

return format
