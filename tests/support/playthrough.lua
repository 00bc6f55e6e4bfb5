-- Plays some ticks of any bundled scene, with input that depends on the tick alone: a drag, clicks and keys.
local steer = require "steer"

local HELD = { [5] = "mouse1", [6] = "mouse1", [7] = "mouse1", [12] = "mouse1", [15] = "1", [68] = "mouse1" }

-- Returns the world's hash.
return function(live, first, last)
  for tick = first, last do
    local down, pressed, name = {}, {}, HELD[tick]
    if name then
      down[name], pressed[name] = true, HELD[tick - 1] ~= name or nil
    end
    local mouse = live.world.size * (tick == 5 and 0 or tick == 8 and 1 or 0.3 + tick / 500)
    assert(live:update(1 / 60, { mouse = mouse, down = down, pressed = pressed, dog = mouse + steer.vec(1, 1) }))
  end
  return live.world:hash()
end
