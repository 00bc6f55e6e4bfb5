-- A live scene whose files are in memory. Its own is "s.lua".
local steer = require "steer"

local Project = {}
Project.__index = Project

-- One field of each constant, by name.
function Project:listed(field)
  local found = {}
  for _, constant in ipairs(self.live:constants()) do
    assert(found[constant.name] == nil, constant.name)
    found[constant.name] = constant[field or "value"]
  end
  return found
end

function Project:names()
  local names = {}
  for i, constant in ipairs(self.live:constants()) do
    names[i] = constant.name
  end
  return table.concat(names, " ")
end

-- What an update leaves in `state.seen`.
function Project:seen()
  assert(self.live:update(1 / 60))
  return self.live.state.seen
end

function Project:save(path, bytes)
  self.files[path] = bytes
  return self.live:poll() or self.live:poll()
end

-- `refusing` has why a path cannot be written.
return function(scene, modules)
  local self = setmetatable({ files = { ["s.lua"] = scene }, refusing = {} }, Project)
  for name, bytes in pairs(modules or {}) do
    self.files[name:gsub("%.", "/") .. ".lua"] = bytes
  end
  self.live = steer.live("s.lua", {
    read = function(path) return self.files[path] end,
    write = function(path, bytes)
      if self.refusing[path] then return false, self.refusing[path] end
      self.files[path] = bytes
      return true
    end,
  })
  if self.live.error then error(self.live.error .. "\n" .. scene) end
  return self
end
