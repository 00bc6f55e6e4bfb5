-- A live scene whose files are in memory.
local steer = require "steer"

local function counting(weight)
  return ([[
local WEIGHT = %s
local scene = {}
function scene.setup(world, state) state.m, state.sum = world:mover(), 0 end
function scene.update(world, state, dt)
  state.sum = state.sum + WEIGHT
end
return scene
]]):format(weight)
end

local function open(files, options)
  options = options or {}
  function options.read(path) return files[path] end
  local live = steer.live("game/scene.lua", options)
  local function save(path, text)
    files["game/" .. path] = text
    return live:poll() or live:poll()
  end
  -- How much one tick adds to state.sum.
  local function step()
    local before = live.state.sum
    live:update(1 / 60)
    return live.state.sum - before
  end
  return live, save, step
end

return { counting = counting, open = open, of = function(text) return open { ["game/scene.lua"] = text } end }
