-- Loads damaged saved games whose sizes and checksum are right, so that they reach the reader.
-- Long runs: build/tests/lua_host tests/fuzz_saved_games.lua SECONDS
local format, motion, scene = require "support.saved_format", require "support.motion", require "support.scene"

local SCENE = [[
local steer, Class = require "steer", { act = function() end }
local scene = { classes = { Class = Class } }
function scene.setup(world, state)
  local m, gone, v = world:mover(), world:mover(), steer.vec(1, 2)
  gone:remove()
  state.list = { 1, -300, 0.5, 2 ^ 60, "text", "text", true, false, v, v, world, m, gone, state, Class }
  state.keys = { [m] = 1, [gone] = 2, [v] = 3, [state.list] = 4, [true] = 5, [0.5] = 6, [-1] = 7 }
  state.object, state.weak = setmetatable({ 1, nil, 3 }, Class), setmetatable({ [m] = {} }, { __mode = "k" })
  state.things = { world:group(), world:circle({ 9, 9 }, 2), world:link({ 0, 0 }, { 5, 5 }) }
end
function scene.update() end
return scene
]]

local COUNTS = { 0, 1, 2, 127, 128, 2 ^ 14, 2 ^ 24, 2 ^ 29, 2 ^ 29 + 1, 2 ^ 31, 2 ^ 32, 2 ^ 53 }

local function mutated(bytes, random)
  local function below(limit) return math.floor(random(0, limit)) end
  local at, from, choice = below(#bytes + 1), below(#bytes) + 1, below(8)
  local piece = choice < 2 and string.char(below(14))
    or choice < 4 and string.char(below(256))
    or choice == 4 and format.count(math.floor(COUNTS[below(#COUNTS) + 1]))
    or choice == 5 and bytes:sub(from, from + below(12))
    or choice == 6 and ("\255"):rep(below(12))
    or ""
  return bytes:sub(1, at) .. piece .. bytes:sub(at + 1 + (random() < 0.7 and #piece or below(4)))
end

-- Returns how many were loaded, and how many refused.
return function(seed, tries)
  local random, live = motion.generator(seed * 7919 + 13), scene.of(SCENE)
  local snapshot, original = format.split(live:save())
  local tables, loaded = original, 0
  for try = 1, tries do
    local damaged = mutated(tables, random)
    while random() < 0.3 do
      damaged = mutated(damaged, random)
    end
    live.world:mover() -- so that a restore would show
    local state, hash, where = live.state, live.world:hash(), ("seed %d, try %d: "):format(seed, try)
    local ok, why = live:load(format.join(random() < 0.03 and mutated(snapshot, random) or snapshot, damaged))
    if ok then
      assert(not rawequal(live.state, state) and live.world:stats().movers == 1, where .. "it did not load")
      local sound, why_not = live:load(live:save())
      assert(sound, where .. tostring(why_not))
      tables, loaded = random() < 0.95 and damaged or original, loaded + 1
    else
      assert(why:find "saved game" or why:find "snapshot", where .. why)
      assert(rawequal(live.state, state) and live.world:hash() == hash, where .. "a refusal changed something")
    end
  end
  return loaded, tries - loaded
end
