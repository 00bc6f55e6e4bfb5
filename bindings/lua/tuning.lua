-- Values that stand in for a script's constants, and the script with those written in.
local part = ...
local text, find_constants = part "text", part "constants"

---@class steer.Tuning
---@field values table<string, { value: number, saved: number }> with what the file said when each was set
---@field private bytes string?
---@field private found steer.FoundConstant[]
local Tuning = {}
Tuning.__index = Tuning

---@param bytes string
---@return steer.FoundConstant[]
function Tuning:constants(bytes)
  if bytes ~= self.bytes then
    self.found, self.bytes = find_constants(bytes), bytes
  end
  return self.found
end

--- A number that has since been edited in the file wins.
---@param constant steer.FoundConstant
---@return number
function Tuning:value_of(constant)
  local set = self.values[constant.name]
  return set and set.saved == constant.saved and set.value or constant.saved
end

---@param bytes string of the code that now runs
function Tuning:forget_outdated(bytes)
  for name, set in pairs(self.values) do
    local constant = self:constants(bytes)[name]
    if not constant or constant.saved ~= set.saved then self.values[name] = nil end
  end
end

--- In the manner of the old one, so that a float stays a float.
---@param value number not negative
---@param literal string
---@return string
local function spelled(value, literal)
  if value % 1 == 0 and value < 2 ^ 53 then
    if literal:find "^0[xX]%x+$" and value < 2 ^ 32 then
      return literal:sub(1, 2)
        .. ("%0" .. math.min(#literal - 2, 16) .. (literal:find "[a-f]" and "x" or "X")):format(value)
    end
    return ("%.0f"):format(value) .. ((literal:find "^%d+$" or literal:find "^0[xX]%x+$") and "" or ".0")
  end
  for digits = 15, 17 do
    local written = ("%." .. digits .. "g"):format(value):gsub("[^%de+-]+", ".") -- in any locale
    if digits == 17 or text.number(written) == value then return written end
  end
end

---@param bytes string
---@return string
function Tuning:applied(bytes)
  local constants = next(self.values) and self:constants(bytes) or {}
  for i = #constants, 1, -1 do
    local constant = constants[i]
    local value = self:value_of(constant)
    if value ~= constant.saved then
      local sign = value < 0 and not constant.minus_at and "-" or ""
      bytes = text.splice(bytes, constant.at, #constant.literal, sign .. spelled(math.abs(value), constant.literal))
      if value >= 0 and constant.minus_at then bytes = text.splice(bytes, constant.minus_at, 1, "") end
    end
  end
  return bytes
end

---@return steer.Tuning
return function() return setmetatable({ values = {} }, Tuning) end
