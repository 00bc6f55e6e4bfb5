-- Lists a program's constants: the numerals that are never assigned again, under names that no two share.
local part = ...
local usage_of = part "usage"

---@class steer.FoundConstant
---@field name string
---@field file steer.SourceFile
---@field numeral steer.Numeral
---@field whole boolean
---@field restart boolean
---@field at_start boolean

---@class steer.Constants
---@field [integer] steer.FoundConstant
---@field named table<string, steer.FoundConstant> a module's are also here as `module:name`
---@field listed table<steer.Numeral, true>

local COUNTS = { count = 1, num = 1, number = 1, n = 1, seed = 1, rows = 1, columns = 1, threads = 1 } -- words in a name

--- Its own name, or else that of its list.
---@param path steer.NamePath
---@return string
local function last_name(path)
  if not path.of then return path.name or "" end
  return type(path.key) == "string" and path.key or last_name(path.of)
end

---@param numeral steer.Numeral
---@param counts boolean
---@return boolean
local function is_whole(numeral, counts)
  local literal = numeral.literal
  if not literal:find "^%d+$" then return (literal:find "^0[xX]%x+$" or literal:find "^0[bB]") ~= nil end
  for word in last_name(numeral.definition.path):gsub("(%l)(%u)", "%1_%2"):lower():gmatch "%a+" do
    if COUNTS[word] then return true end
  end
  return counts
end

---@param files steer.SourceFile[] the scene's first
---@param scans steer.Scan[] of each
---@return steer.Constants
return function(files, scans)
  local constants, modules = { named = {}, listed = {} }, {}
  for i, file in ipairs(files) do
    for name in pairs(file.names) do
      modules[name] = scans[i]
    end
  end
  local usage, named = usage_of(scans, modules), constants.named
  for i, file in ipairs(files) do
    for _, numeral in ipairs(scans[i].numerals) do
      local use = usage:of(numeral.definition)
      if use.is_constant then
        local qualified = file.module and file.module .. ":" .. numeral.name or numeral.name
        local constant = {
          name = named[numeral.name] and qualified or numeral.name,
          file = file,
          numeral = numeral,
          whole = is_whole(numeral, use.counts),
          restart = use.at_start and not use.later,
          at_start = use.at_start,
        }
        constants[#constants + 1], constants.listed[numeral] = constant, true
        named[constant.name], named[qualified] = constant, constant
      end
    end
  end
  return constants
end
