-- Usage: lua_host tests/bench/saved_game.lua. Times live:save and live:load, with 10,000 movers.
local scene = require "support.scene"

local STATES = {
  { "nothing", function() end },
  { "a list of 100,000 numbers", function(state, i) state[i] = i / 7 end },
  { "100,000 string keys", function(state, i) state["item " .. i] = i end },
  { "100,000 nested tables", function(state, i) state.list = { value = i, next = state.list } end },
  {
    "a table of 10 fields for each mover",
    function(state, i, group)
      if i % 10 ~= 0 then return end
      local m = group[i / 10]
      state[m] =
        { body = m, home = m.position, name = "n" .. i, hp = i, a = 1, b = 2, c = 3, d = 0.5, e = true, f = "f" }
    end,
  },
}

local function median_ms(action)
  local times = {}
  for i = 1, 9 do
    collectgarbage()
    local began = os.clock()
    assert(action())
    times[i] = os.clock() - began
  end
  table.sort(times)
  return times[5] * 1000
end

for _, case in ipairs(STATES) do
  local live = scene.of "return { world = { size = { 4000, 4000 } }, update = function() end }"
  local group = live.world:group { count = 10000 }
  group:steer(group:wander())
  live.world:update(1 / 60)
  for i = 1, 100000 do
    case[2](live.state, i, group)
  end
  local bytes = live:save()
  local save, load = median_ms(function() return live:save() end), median_ms(function() return live:load(bytes) end)
  print(("%-36s %5.2f MB   save %5.1f ms   load %5.1f ms"):format(case[1], #bytes / 1e6, save, load))
end
