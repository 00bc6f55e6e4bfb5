-- No result may depend on what a cache holds. One world is played straight through; its twin is asked questions, rolled back
-- and loaded afresh, and must agree with it at every tick.
local steer, assert, motion = require "steer", require "luassert", require "support.motion"

-- What `play(world, seed, tick)` does must depend on those alone. `ask(world, random)` must change nothing.
return function(world, seed, ticks, play, ask)
  local random = motion.generator(seed * 613)
  local twin, hashes, saves, tick = steer.load(world:save(), { threads = 2 }), {}, {}, 1
  for i = 1, ticks do
    play(world, seed, i)
    hashes[i] = world:hash()
  end
  while tick <= ticks do
    saves[tick] = twin:save()
    local chance = random()
    if chance < 0.05 then
      twin = steer.load(saves[tick])
    elseif chance < 0.15 then
      tick = math.max(1, tick - math.floor(random(0, 8)))
      twin:restore(saves[tick])
    elseif chance < 0.3 then
      ask(twin, random)
    end
    play(twin, seed, tick)
    assert.equal(hashes[tick], twin:hash(), "at tick " .. tick)
    tick = tick + 1
  end
end
