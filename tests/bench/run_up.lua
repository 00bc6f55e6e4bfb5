-- Plays the ticks that bring a world to where it is timed. That takes long, so the file `shortcut` keeps the result
-- for later runs. Those call `replay` in place of `tick`, for what the game keeps outside its world.
local files = require "support.files"

return function(world, shortcut, ticks, tick, replay)
  local saved = shortcut and files.read(shortcut)
  local step = saved and (replay or function() end) or tick
  for _ = 1, ticks do
    step()
  end
  if not saved then
    saved = world:save()
    if shortcut then files.write(shortcut, saved) end
  end
  world:restore(saved) -- in the first run too, so that all go on alike
end
