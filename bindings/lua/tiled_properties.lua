-- The custom properties that Steer reads from a Tiled map, and how they are inherited.
-- Games use the same names. So a value is looked at only when it would decide something, and it is a mistake only
-- if it looks like a try at what Steer wants.
local part = ...
local check = part "tiled_check"
local properties = {}

local LONGEST_TAG = 63 -- STEER_MAX_TAG_LENGTH
local OR_RENAME = "; if the property is the game's own, rename it"
local BOOLEANS = { ["true"] = true, ["false"] = false, ["1"] = true, ["0"] = false }
local NEARLY_BOOLEANS = " yes no y n on off t f ture tru flase fasle fals "

---@class steer.tiled.Level the properties of one group, layer, tileset, tile or object
---@field where string
---@field given table<string, any>

---@alias steer.tiled.Properties steer.tiled.Level[] from the outermost in

---@param where string
---@param holder table
---@return steer.tiled.Properties
function properties.of(where, holder) return { { where = where, given = check.table(where, holder, "properties", {}) } } end

---@param outer steer.tiled.Properties
---@param inner steer.tiled.Properties
---@return steer.tiled.Properties
function properties.merged(outer, inner)
  local levels = {}
  for i = 1, #outer + #inner do
    levels[i] = outer[i] or inner[i - #outer]
  end
  return levels
end

--- The first answer that `read` has, from the innermost level out.
---@param levels steer.tiled.Properties
---@param read fun(level: steer.tiled.Level): any
---@return any
function properties.nearest(levels, read)
  for i = #levels, 1, -1 do
    local value = read(levels[i])
    if value ~= nil then return value end
  end
  return nil
end

---@param level steer.tiled.Level
---@param key string
---@param wanted string
function properties.refuse(level, key, wanted) check.wrong(level.where, key, wanted, level.given[key], OR_RENAME) end

---@param value any
---@return string word empty for what is no bool, number or string
local function word_of(value)
  if value == nil then return "" end
  if type(value) == "number" then return ("%g"):format(value) end
  return (type(value) == "string" or type(value) == "boolean") and tostring(value):lower():match "^%s*(.-)%s*$" or ""
end

---@param level steer.tiled.Level
---@param key string
---@param is_steers? boolean whether it cannot be the game's own
---@return boolean?
function properties.boolean(level, key, is_steers)
  if level.given[key] == nil then return nil end
  local word = word_of(level.given[key])
  if BOOLEANS[word] ~= nil then return BOOLEANS[word] end
  if is_steers or NEARLY_BOOLEANS:find(" " .. word .. " ", 1, true) then
    properties.refuse(level, key, "a bool property, or the string true or false")
  end
  return nil
end

--- Whether it has a number there, or a try at one, such as "0,5" or "50%".
---@param level steer.tiled.Level
---@param key string
---@param is_steers? boolean
---@return boolean
function properties.has_number(level, key, is_steers)
  local value = level.given[key]
  if type(value) ~= "string" or is_steers then
    return type(value) == "number" or (is_steers == true and value ~= nil)
  end
  return value:find "%d" ~= nil and (tonumber(value) ~= nil or value:find "^[%s%d%p]*[xf]?$" ~= nil)
end

---@param level steer.tiled.Level
---@return boolean?
local function solid_at(level)
  if word_of(level.given.sensor) == "true" then return false end
  local solid, collidable = properties.boolean(level, "solid"), properties.boolean(level, "collidable")
  if solid == nil then return collidable end
  if collidable == not solid then check.fail(level.where, "'solid' and 'collidable' disagree; remove one") end
  return solid
end

---@param levels steer.tiled.Properties
---@return boolean? solid nil if nothing has said
function properties.solid(levels) return properties.nearest(levels, solid_at) end

--- Whether it is true, and nothing nearer says solid. On the innermost level, an empty string counts, as that is
--- what a new property holds.
---@param levels steer.tiled.Properties
---@param key "area"|"link"
---@return boolean
function properties.is_on(levels, key)
  for i = #levels, 1, -1 do
    local value = levels[i].given[key]
    if word_of(value) == "false" then return false end
    if word_of(value) == "true" or (value == "" and i == #levels) then
      for nearer = i + 1, #levels do
        if solid_at(levels[nearer]) then return false end
      end
      return true
    end
  end
  return false
end

--- Whether the innermost level has it with a name or a number for its value, as in `area = "swamp"`.
---@param levels steer.tiled.Properties
---@param key "area"|"link"
---@return boolean
function properties.is_labeled(levels, key)
  local word = word_of(levels[#levels].given[key])
  return word ~= "" and word ~= "true" and word ~= "false"
end

--- Whether they say anything of a kind of tile.
---@param levels steer.tiled.Properties
---@return boolean
function properties.any(levels)
  for _, level in ipairs(levels) do
    local given = level.given
    if BOOLEANS[word_of(given.solid)] ~= nil or BOOLEANS[word_of(given.collidable)] ~= nil then return true end
    if properties.has_number(level, "speed") or properties.has_number(level, "cost") then return true end
    if type(given.tags) == "string" then return true end
  end
  return false
end

---@param levels steer.tiled.Properties
---@param key "tags"|"needs"
---@param is_steers? boolean
---@return string[]
function properties.names(levels, key, is_steers)
  local names, seen = {}, { [""] = true }
  for _, level in ipairs(levels) do
    local text = level.given[key]
    if type(text) ~= "string" then
      if text ~= nil and is_steers then properties.refuse(level, key, "a string of names with commas between") end
      text = ""
    end
    for piece in text:gmatch "[^,]+" do
      local name = piece:match "^%s*(.-)%s*$"
      if not seen[name] and (is_steers or #name <= LONGEST_TAG) then
        names[#names + 1], seen[name] = name, true
      end
    end
  end
  return names
end

---@alias steer.tiled.Use
---| "area" # it says that it is for Steer
---| "ground"
---| "moot" # no one walks on it, so a bad number does no harm

---@param levels steer.tiled.Properties
---@param key "speed"|"cost"
---@param use steer.tiled.Use
---@return number?
local function factor_of(levels, key, use)
  return properties.nearest(levels, function(level)
    if not properties.has_number(level, key, use == "area") then return nil end
    local factor = tonumber(level.given[key])
    if factor and factor >= 0.001 and factor <= 1000 then return factor end
    if use ~= "moot" then properties.refuse(level, key, "a number from 0.001 to 1000 (for a wall, use 'solid')") end
    return nil
  end)
end

--- It serves as the options of an area too.
---@param levels steer.tiled.Properties
---@param solid boolean
---@param use steer.tiled.Use
---@return steer.TileKind
function properties.kind(levels, solid, use)
  local speed, cost = factor_of(levels, "speed", use), factor_of(levels, "cost", use)
  return { solid = solid, speed = speed, cost = cost, tags = properties.names(levels, "tags", use == "area") }
end

---@param kind steer.TileKind
---@return boolean
function properties.is_plain(kind) return not (kind.solid or kind.speed or kind.cost or kind.tags[1]) end

return properties
