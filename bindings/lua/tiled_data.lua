-- The tiles of a Tiled layer or chunk, from any layer format.
local part = ...
local check = part "tiled_check"
local data = {}
local floor, char = math.floor, string.char

local TO_CSV = "or set Tile Layer Format to CSV in Map > Map Properties"
local DIGITS = {}
for place, digit in ("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"):gmatch "()(.)" do
  DIGITS[digit:byte()] = place - 1
end

---@param where string
---@param text string
---@return string
local function from_base64(where, text)
  local digits, pieces = text:gsub("%s", ""):match "^([A-Za-z0-9+/]*)=?=?$", {}
  if not digits then check.fail(where, "'data' is not base64; export the map again") end
  for i = 1, #digits, 4 do
    local a, b, c, d = digits:byte(i, i + 3)
    local bits = ((DIGITS[a] * 64 + (DIGITS[b] or 0)) * 64 + (DIGITS[c] or 0)) * 64 + (DIGITS[d] or 0)
    pieces[#pieces + 1] = char(floor(bits / 65536), floor(bits / 256) % 256, bits % 256)
  end
  return table.concat(pieces):sub(1, floor(#digits * 3 / 4))
end

---@param format string
---@return (fun(bytes: string): string)?
local function from_love(format)
  local love = rawget(_G, "love")
  if type(love) ~= "table" or not love.data or (format ~= "zlib" and format ~= "gzip") then return nil end
  return function(bytes) return love.data.decompress("string", format, bytes) end
end

---@param where string
---@param bytes string
---@param format string
---@param decompress function?
---@return string
local function decompressed(where, bytes, format, decompress)
  decompress = decompress or from_love(format)
  if not decompress then
    check.fail(where, ("it is compressed with %s; give the option 'decompress', %s"):format(format, TO_CSV))
  end
  local ok, result = pcall(decompress, bytes, format)
  if not ok then check.fail(where, ("could not decompress %s: %s"):format(format, tostring(result))) end
  if type(result) ~= "string" then check.fail(where, "'decompress' must return a string, got " .. type(result)) end
  return result
end

---@param where string
---@param layer table
---@param chunk table one of the layer's chunks, or the layer itself
---@param count integer how many tiles it should hold
---@param decompress function?
---@return any[] values gids with flip bits, not yet checked
local function read_values(where, layer, chunk, count, decompress)
  local encoding = check.string(where, layer, "encoding", "lua")
  if encoding == "lua" then
    local values = check.table(where, chunk, "data")
    if #values ~= count then check.fail(where, ("'data' has %d tiles, not %.0f"):format(#values, count)) end
    return values
  end
  if encoding ~= "base64" then check.wrong(where, "encoding", "'lua' or 'base64'", encoding) end

  local bytes, values = from_base64(where, check.string(where, chunk, "data")), {}
  local format = check.string(where, layer, "compression", "")
  if format ~= "" then bytes = decompressed(where, bytes, format, decompress) end
  if #bytes ~= 4 * count then check.fail(where, ("'data' has %d bytes, not %.0f"):format(#bytes, 4 * count)) end
  for i = 1, count do
    local a, b, c, d = bytes:byte(4 * i - 3, 4 * i)
    values[i] = ((d * 256 + c) * 256 + b) * 256 + a
  end
  return values
end

---@param layer steer.tiled.Layer
---@param decompress function?
---@return steer.tiled.Chunk[]
function data.chunks(layer, decompress)
  local where, chunks = layer.where, {}
  for index, given in ipairs(check.list(where, layer.given, "chunks", { layer.given })) do
    local width, height = check.count(where, given, "width"), check.count(where, given, "height")
    local x, y = check.whole(where, given, "x", 0), check.whole(where, given, "y", 0)
    local values = read_values(where, layer.given, given, width * height, decompress)
    if #values > 0 then
      chunks[#chunks + 1] = { x = x, y = y, width = width, height = height, values = values, index = index }
    end
  end
  return chunks
end

---@param chunk steer.tiled.Chunk
---@param index integer of one of its values
---@return integer column in the map, from 0
---@return integer row
function data.place(chunk, index) return chunk.x + (index - 1) % chunk.width, chunk.y + floor((index - 1) / chunk.width) end

return data
