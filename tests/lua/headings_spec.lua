local steer = require "steer"
local checks, stage, traffic = require "support.checks", require "support.stage", require "support.traffic"
local below, above = checks.below, checks.above
local function case(name, instances, test) stage(it, name, instances, test) end

-- Watches movers as sprites with eight directions. A flip is a turn that is undone within half a second.
local function new_watch(s)
  local watch, sprites, seconds, flips, walked, forward = {}, {}, 0, 0, 0, 0
  function watch.see(m, time)
    local sprite, facing = sprites[m] or {}, math.floor(m.heading * 4 / math.pi + 0.5) % 8
    if facing ~= sprite.facing then
      if facing == sprite.faced and time - sprite.turned_at <= 0.5 then flips = flips + 1 end
      sprites[m] = { facing = facing, faced = sprite.facing, turned_at = time }
    end
    seconds, walked, forward = seconds + s.dt, walked + m.speed, forward + m.velocity:rotate(-m.heading).x
  end
  function watch.check()
    above(0.7, forward / walked, "the share of their motion that is forward") -- or a frozen heading would pass
    below(0.2, flips / seconds, "the flips of each in a second")
  end
  return watch
end

describe("headings are steady", function()
  case("in a jam at a gate", {
    { "sprites", 90, width = 1.8 },
    { "knights", 70, width = 1.4 },
    { "people", 100, width = 2.2 },
  }, function(s, count, gate)
    s.gap(gate.width, 1)
    local crowd, watch = s.rows(s.group(), count, -4, 2, 10, 1.5), new_watch(s)
    assert(s.walk(6 * count / s.speed, crowd, "plain", crowd:go_to(s.at(25, 0)), function(m, time)
      watch.see(m, time)
      return m.x > 2.5 * s.body
    end))
    watch.check()
  end)

  case("in a pack that chases a hero", {
    { "sprites", 120, circle = 13, pace = 0.7 },
    { "knights", 160, circle = 17, pace = 0.8 },
  }, function(s, count, lap)
    local hero = s.world:mover { radius = 0.6 * s.body, solid = true, pinned = true }
    local pack, watch = s.rows(s.group(), count, 4, 0, 12, 1.5), new_watch(s)
    local steering = traffic.MIXES.plain(pack, pack:go_to(hero, { arrive = false }))
    s.run(150 / s.speed, function(time)
      hero.position = s.at(lap.circle, 0):rotate(-time * lap.pace * s.speed / lap.circle)
      pack:steer(steering)
      for m in pack:movers() do
        watch.see(m, time)
      end
    end)
    below(lap.circle, s.apart(pack:center(), hero), "the pack's distance")
    watch.check()
  end)
end)

it("a heading stays a direction for one who is jostled and all but still", function()
  local world = steer.world()
  local crowd = world:group { count = 8, area = { 0, 0, 20, 20 }, solid = true, max_speed = 1e-18 }
  for _ = 1, 60 do
    crowd:steer(crowd:seek { 10, 10 } + crowd:avoid_movers() + { 5, 5 })
    world:update(1)
    assert.equal(world:hash(), steer.load(world:save()):hash())
  end
end)
