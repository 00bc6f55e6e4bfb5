local steer = require "steer"
local motion = { DT = 1 / 60 }

-- Runs a test in meters and again in pixels. `s` builds things at that scale.
function motion.at_both_scales(it, name, test)
  for _, unit in ipairs { 1, 32 } do
    it(name .. (unit == 1 and " (meters)" or " (pixels)"), function()
      local s = { unit = unit, world = steer.world() }
      function s.at(x, y) return steer.vec(x * unit, y * unit) end
      function s.def(def)
        local scaled = { radius = 0.5, max_speed = 2, max_force = 4 }
        for key, value in pairs(def or {}) do
          scaled[key] = value
        end
        for _, key in ipairs { "radius", "max_speed", "max_force" } do
          scaled[key] = scaled[key] * unit
        end
        return scaled
      end
      function s.mover(def) return s.world:mover(s.def(def)) end
      function s.group(def) return s.world:group(s.def(def)) end
      function s.points(list)
        local points = {}
        for i = 1, #list, 2 do
          points[#points + 1] = s.at(list[i], list[i + 1])
        end
        return points
      end
      function s.apart(a, b) return steer.vec(a):distance(b) / unit end
      -- Returns the time at which `tick` first returned true, if it did.
      function s.run(seconds, tick, dt)
        dt = dt or motion.DT
        for i = 1, math.floor(seconds / dt + 0.5) do
          if tick(i) == true then return i * dt end
          s.world:update(dt)
        end
      end
      test(s)
    end)
  end
end

function motion.turn(from, to) return math.abs((to - from + math.pi) % (2 * math.pi) - math.pi) end

function motion.top_speed(group)
  local top = 0
  for m in group:movers() do
    top = math.max(top, m.speed)
  end
  return top
end

-- The deepest overlap of any pair, as a share of the sum of their radii.
function motion.overlap(world, widest)
  local deepest = 0
  for m in world:movers() do
    for _, other in ipairs(m:near(m.radius + (widest or m.radius))) do
      deepest = math.max(deepest, 1 - m.position:distance(other) / (m.radius + other.radius))
    end
  end
  return deepest
end

function motion.generator(seed)
  local s = seed or 1
  return function(low, high)
    s = s * 48271 % 2147483647
    return (low or 0) + s / 2147483647 * ((high or 1) - (low or 0))
  end
end

return motion
