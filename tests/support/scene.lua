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

-- Returns a function that plays some seconds of a live scene, and the input that the scene gets.
local function player(live)
  local input, time = { mouse = steer.vec(), down = {}, pressed = {} }, 0
  local function play(seconds, after_each_tick)
    for _ = 1, math.floor(seconds * 60 + 0.5) do
      assert(live:update(1 / 60, input))
      time, input.pressed = time + 1 / 60, {}
      if after_each_tick then after_each_tick(time) end
    end
  end
  return play, input
end

return {
  counting = counting,
  open = open,
  player = player,
  of = function(text) return open { ["game/scene.lua"] = text } end,
}
