-- How a whole program uses what its files define: what is assigned again, what counts, and when each is read.
local part = ...
local paths, new_places = part "paths", part "places"

---@class steer.Use
---@field is_constant boolean
---@field counts boolean
---@field at_start boolean
---@field later boolean

---@class steer.Usage
---@field private places steer.Places
---@field private homes table<steer.Definition, steer.Place>
---@field private definitions table<steer.Place, steer.Definition[]>
---@field private assignments table<steer.Place, number>
---@field private counted table<steer.Place, true>
---@field private at_start steer.Reach
---@field private later steer.Reach
local Usage = {}
Usage.__index = Usage

--- What some code can come to read.
---@class steer.Reach
---@field read table<steer.Place, true>
---@field run table<steer.Place, true> those whose definitions it depends on

local AT_START, LATER, NONE = { "setup", "world" }, { "update", "draw", "reload" }, {}

---@param path steer.NamePath
---@param times number
function Usage:count_assignments(path, times)
  for _, place in ipairs(self.places:named(path)) do
    self.assignments[place] = (self.assignments[place] or 0) + times
  end
end

---@param definition steer.Definition
function Usage:define(definition)
  local home = self.places:home(definition.path)
  self.homes[definition], self.definitions[home] = home, self.definitions[home] or {}
  table.insert(self.definitions[home], definition)
  if definition.alias then self.places:add_alias(home, definition.alias) end
end

--- Variables come first, so that a field is defined in the table that they stand for, in whichever file that is.
---@param scans steer.Scan[]
---@param modules table<string, steer.Scan>
function Usage:define_all(scans, modules)
  local places = self.places
  for name, scan in pairs(modules) do
    places:add_alias(places:home { of = paths.MODULES, key = name }, scan.survey.result)
  end
  for _, are_variables in ipairs { true, false } do
    for _, scan in ipairs(scans) do
      for _, definition in ipairs(scan.survey.definitions) do
        if are_variables == not definition.path.of then self:define(definition) end
      end
    end
  end
  for _, scan in ipairs(scans) do
    for variable, alias in pairs(scan.survey.aliases) do
      places:add_alias(places:home(variable), alias)
    end
  end
  places:settle()
end

---@param survey steer.Survey
function Usage:count_uses(survey)
  for _, definition in ipairs(survey.definitions) do
    self:count_assignments(definition.path, 1)
  end
  for _, path in ipairs(survey.writes) do
    self:count_assignments(path, math.huge)
  end
  for _, path in ipairs(survey.counted) do
    for _, place in ipairs(self.places:meant(path)) do
      self.counted[place] = true
    end
  end
end

--- A call with a colon hands over its table, unless it is of a method whose `self` has been followed.
---@param path steer.NamePath
---@return steer.Place[]
function Usage:read_by(path)
  local found = self.places:named(path)
  if not path.is_method then return found end
  for _, place in ipairs(found) do
    local definitions = self.definitions[place]
    if definitions and #definitions == 1 and definitions[1].is_method then return found end
  end
  return self.places:named(path.of)
end

--- To read a table is to read all that is in it; to read a field is to depend on how its table was made.
---@param reach steer.Reach
---@param reads steer.NamePath[]
function Usage:spread(reach, reads)
  local queue = {}
  ---@param places steer.Place[]
  local function add(places)
    for _, place in ipairs(places) do
      if not reach.read[place] then
        queue[#queue + 1], reach.read[place] = place, true
      end
    end
  end
  ---@param list steer.NamePath[]
  local function add_reads(list)
    for _, path in ipairs(list) do
      add(self:read_by(path))
    end
  end
  add_reads(reads)
  for _, place in ipairs(queue) do -- which grows
    add(place.children)
    add(self.places:aliased(place))
    while place and not reach.run[place] do
      reach.run[place] = true
      for _, definition in ipairs(self.definitions[place] or NONE) do
        add_reads(definition.reads)
      end
      place = place.parent
    end
  end
end

--- Those of these fields that the scene is seen to define.
---@param scene steer.NamePath
---@param keys string[]
---@return steer.NamePath[]
function Usage:hooks(scene, keys)
  local found = {}
  for _, key in ipairs(keys) do
    local path = { of = scene, key = key }
    for _, place in ipairs(self.places:named(path)) do
      if self.definitions[place] then found[#found + 1] = path end
    end
  end
  return found
end

--- What nothing is seen to use may be used at any time, as by the host.
---@param scans steer.Scan[]
function Usage:find_readers(scans)
  local scene = scans[1].survey.result
  self:spread(self.at_start, self:hooks(scene, AT_START))
  self:spread(self.later, self:hooks(scene, LATER))
  for _, scan in ipairs(scans) do
    self:spread(self.later, scan.survey.loose_reads)
    for _, definition in ipairs(scan.survey.definitions) do
      if not self.at_start.run[self.homes[definition]] then self:spread(self.later, definition.reads) end
    end
  end
end

---@param definition steer.Definition
---@return steer.Use
function Usage:of(definition)
  local home = self.homes[definition]
  local place = home ---@type steer.Place?
  while place and (self.assignments[place] or 0) <= 1 do
    place = place.parent
  end
  return {
    is_constant = not place,
    counts = self.counted[home] or false,
    at_start = self.at_start.read[home] or false,
    later = self.later.read[home] or false,
  }
end

---@param scans steer.Scan[] the scene's first
---@param modules table<string, steer.Scan> by each name that they were required by
---@return steer.Usage
return function(scans, modules)
  local self = setmetatable({
    places = new_places(),
    homes = {},
    definitions = {},
    assignments = {},
    counted = {},
    at_start = { read = {}, run = {} },
    later = { read = {}, run = {} },
  }, Usage)
  self:define_all(scans, modules)
  for _, scan in ipairs(scans) do
    self:count_uses(scan.survey)
  end
  -- No constants in `scene.world`: each scene has a size there, which its layout assumes and a host may override.
  self:count_assignments({ of = scans[1].survey.result, key = "world" }, math.huge)
  self:find_readers(scans)
  return self
end
