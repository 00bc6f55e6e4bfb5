-- Values that stand in for a program's constants, and its files with those written in.
local part = ...
local text = part "text" -- the parser's parts wait until a constant is asked for, as most programs never do

--- A tuned value, with what its numeral was like when it was set.
---@class steer.Setting
---@field value number
---@field saved number
---@field peers string

---@class steer.Tuning
---@field private settings table<string, table<string, steer.Setting>> by path, and by the name within that file
---@field private scans table<string, table<string, steer.Scan>> by path and bytes, for as long as they are in use
---@field private last { scans: steer.Scan[], names: integer, constants: steer.Constants }?
local Tuning = {}
Tuning.__index = Tuning

---@param file steer.SourceFile
---@param bytes string
---@return steer.Scan
function Tuning:scan(file, bytes)
  local versions = self.scans[file.path] or setmetatable({}, { __mode = "v" })
  local scan = versions[bytes]
  if not scan or scan.module ~= file.module then scan = part "scan"(bytes, file.module) end
  self.scans[file.path], versions[bytes] = versions, scan
  return scan
end

--- Found again only when a file has changed or joined.
---@param program steer.Program
---@return steer.Constants
function Tuning:constants(program)
  local last, scans, names = self.last, {}, 0
  for i, file in ipairs(program.loaded) do
    scans[i] = self:scan(file, program.files[file.path] --[[@as string]])
    if last and last.scans[i] ~= scans[i] then last = nil end
    for _ in pairs(file.names) do
      names = names + 1
    end
  end
  if not (last and #last.scans == #scans and last.names == names) then
    local ok, constants = pcall(part "constants", program.loaded, scans)
    last = { scans = scans, names = names, constants = ok and constants or { named = {}, listed = {} } }
  end
  self.last = last
  return last.constants
end

---@param program steer.Program
---@param module steer.SourceFile
---@return boolean whether any of the program's code could ask for it
function Tuning:may_require(program, module)
  for _, file in ipairs(program.loaded) do
    local requires = self:scan(file, program.files[file.path] --[[@as string]]).survey.requires
    for name in pairs(module.names) do
      if requires[name] or requires[part("paths").ANY] then return true end
    end
  end
  return false
end

--- A number that has since been edited in the file wins.
---@param path string
---@param numeral steer.Numeral
---@return number
function Tuning:value_of(path, numeral)
  local set = self.settings[path] and self.settings[path][numeral.name]
  return set and set.saved == numeral.saved and set.peers == numeral.peers and set.value or numeral.saved
end

---@param path string
---@param numeral steer.Numeral
---@param value number
function Tuning:set(path, numeral, value)
  local settings = self.settings[path] or {}
  settings[numeral.name] = value ~= numeral.saved and { value = value, saved = numeral.saved, peers = numeral.peers }
    or nil
  self.settings[path] = next(settings) and settings
end

---@param path string
function Tuning:forget(path) self.settings[path] = nil end

--- A file that is broken, or is not required for now, keeps its values.
---@param program steer.Program that has just loaded
---@return boolean stale whether it was given a value for what is no longer a constant
function Tuning:forget_outdated(program)
  local stale = false
  for _, file in ipairs(program.loaded) do
    local settings = self.settings[file.path]
    local scan = settings and self:scan(file, program.files[file.path] --[[@as string]])
    for name in pairs(scan and not scan.unreadable and settings or {}) do
      local numeral = scan.named[name]
      local applies = numeral and self:value_of(file.path, numeral) ~= numeral.saved
      if not (applies and self:constants(program).listed[numeral]) then
        settings[name], stale = nil, stale or applies or false
      end
    end
    if settings and not next(settings) then self:forget(file.path) end
  end
  return stale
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
  local written
  for digits = 15, 17 do
    written = ("%." .. digits .. "g"):format(value):gsub("[^%de+-]+", ".") -- in any locale
    if text.number(written) == value then break end
  end
  return written
end

---@param file steer.SourceFile
---@param bytes string
---@return string
function Tuning:applied(file, bytes)
  if not self.settings[file.path] then return bytes end
  local edits = {}
  for _, numeral in ipairs(self:scan(file, bytes).numerals) do
    local value, literal, minus_at = self:value_of(file.path, numeral), numeral.literal, numeral.minus_at
    if value ~= numeral.saved then
      local sign = value < 0 and not minus_at and "-" or ""
      edits[#edits + 1] = { at = numeral.at, count = #literal, ascii = sign .. spelled(math.abs(value), literal) }
      if value >= 0 and minus_at then edits[#edits + 1] = { at = minus_at, count = 1, ascii = "" } end
    end
  end
  return text.edited(bytes, edits)
end

---@return steer.Tuning
return function() return setmetatable({ settings = {}, scans = {} }, Tuning) end
