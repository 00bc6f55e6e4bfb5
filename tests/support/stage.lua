-- Runs a crowd test on several instances. Its lengths are in widths of a body, whatever the instance's units.
local steer, traffic = require "steer", require "support.traffic"

local BUILDS = {
  people = { radius = 0.3, max_speed = 1.3, max_force = 7, rate = 30 },
  cattle = { radius = 0.6, max_speed = 2, max_force = 10, rate = 24 },
  sprites = { radius = 7, max_speed = 85, max_force = 400, rate = 50 },
  knights = { radius = 16, max_speed = 130, max_force = 640, rate = 40 },
}

local function new(build, seed)
  local body, world = 2 * build.radius, steer.world { seed = seed }
  local s = { world = world, body = body, dt = 1 / build.rate, speed = build.max_speed / body }
  function s.again(other_seed) return new(build, other_seed or seed) end
  function s.at(x, y) return steer.vec(x, y) * body end
  function s.apart(a, b) return steer.vec(a):distance(b) / body end
  function s.box(x, y, w, h) return world:box(x * body, y * body, w * body, h * body) end
  -- A thick wall from x = 0 to `length`, with a gap round y = 0.
  function s.gap(width, length)
    s.box(0, width / 2, length, 60)
    s.box(0, -60 - width / 2, length, 60)
  end
  function s.group()
    return world:group { radius = build.radius, max_speed = build.max_speed, max_force = build.max_force, solid = true }
  end
  -- Adds loose rows of `abreast`, from the middle of the first one westward, and then turns them about the origin.
  function s.rows(group, count, x, y, abreast, pitch, turn)
    for i = 0, count - 1 do
      local place = steer.vec(x - math.floor(i / abreast) * pitch, y + (i % abreast - (abreast - 1) / 2) * pitch)
      place = place + steer.vec(world:random(-0.5, 0.5), world:random(-0.5, 0.5)) * (pitch - 1)
      group:add { position = place:rotate(turn or 0) * body }
    end
    return group
  end
  -- Returns the time at which `tick` first returned true, if it did.
  function s.run(seconds, tick)
    for i = 1, math.floor(seconds * build.rate) do
      if tick(i * s.dt) == true then return i * s.dt end
      world:update(s.dt)
    end
  end
  -- Steers by one of the two mixes, and takes out those who are `through`. Returns the time when none was left.
  function s.walk(seconds, group, mix, way, through)
    local steering = traffic.MIXES[mix](group, way)
    return s.run(seconds, function(time)
      if through then
        for m in group:movers() do
          if through(m, time) then m:remove() end
        end
      end
      group:steer(steering)
      return #group == 0
    end)
  end
  return s
end

-- An instance is { build, count, ... }.
return function(it, name, instances, test)
  for seed, instance in ipairs(instances) do
    local title = ("%s (%d %s)"):format(name, instance[2], instance[1])
    it(title, function() test(new(BUILDS[instance[1]], seed), instance[2], instance) end)
  end
end
