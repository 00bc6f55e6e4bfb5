-- The variables and fields of a whole program, and which of them a path can mean once aliases are followed.
local part = ...
local paths = part "paths"

---@class steer.Place
---@field parent steer.Place?
---@field children steer.Place[]
---@field by_key table<any, steer.Place>
---@field aliases steer.NamePath[] what it may hold

---@class steer.Places
---@field private roots table<steer.NamePath, steer.Place>
---@field private followed table<steer.Place, steer.Place[]>
local Places = {}
Places.__index = Places

---@param parent steer.Place?
---@return steer.Place
local function new_place(parent) return { parent = parent, children = {}, by_key = {}, aliases = {} } end

---@param place steer.Place
---@param key any
---@return steer.Place
local function child(place, key)
  if not place.by_key[key] then
    place.by_key[key] = new_place(place)
    place.children[#place.children + 1] = place.by_key[key]
  end
  return place.by_key[key]
end

--- Where an assignment to the path may land. The last is the furthest along the aliases.
---@param path steer.NamePath
---@return steer.Place[]
function Places:named(path)
  if not path.of then
    self.roots[path] = self.roots[path] or new_place()
    return { self.roots[path] }
  end
  local found = {}
  for _, holder in ipairs(self:meant(path.of)) do
    local place = child(holder, path.key)
    for _, one in ipairs(path.key == paths.ANY and holder.children or { place }) do
      found[#found + 1] = one
    end
  end
  return found
end

--- The places whose value this one may hold.
---@param place steer.Place
---@return steer.Place[]
function Places:aliased(place)
  local found = self.followed[place]
  if found then return found end
  found, self.followed[place] = {}, {} -- an alias may lead back here
  for _, alias in ipairs(place.aliases) do
    for _, other in ipairs(self:named(alias)) do
      found[#found + 1] = other
    end
  end
  self.followed[place] = found
  return found
end

--- Where the path's value may have come from.
---@param path steer.NamePath
---@return steer.Place[]
function Places:meant(path)
  local found, seen = self:named(path), {}
  for _, place in ipairs(found) do
    seen[place] = true
  end
  for _, place in ipairs(found) do -- which grows
    for _, other in ipairs(self:aliased(place)) do
      if not seen[other] then
        found[#found + 1], seen[other] = other, true
      end
    end
  end
  return found
end

--- The place that a definition fills.
---@param path steer.NamePath
---@return steer.Place
function Places:home(path)
  local found = self:named(path)
  return found[#found]
end

---@param place steer.Place
---@param alias steer.NamePath
function Places:add_alias(place, alias)
  place.aliases[#place.aliases + 1], self.followed[place] = alias, nil
end

--- To be called after the last definition, as what was followed before that may have missed some.
function Places:settle() self.followed = {} end

---@return steer.Places
return function() return setmetatable({ roots = {}, followed = {} }, Places) end
