-- One call of each behavior, for the tests that go through them all. `c` is a cast of things in the world.
local behaviors = {}

behaviors.calls = {
  seek = function(m, c) return m:seek(c.point) end,
  seek_own = function(m) return m:seek() end,
  flee = function(m, c) return m:flee(c.other, c.range * 3) end,
  arrive = function(m, c) return m:arrive(c.point, c.range) end,
  arrive_own = function(m) return m:arrive() end,
  pursue = function(m, c) return m:pursue(c.other) end,
  evade = function(m, c) return m:evade(c.other) end,
  wander = function(m) return m:wander() end,
  separate = function(m, c) return m:separate(c.range) end,
  align = function(m, c) return m:align(c.range, { fov = 4 }) end,
  cohere = function(m, c) return m:cohere(c.range, { among = c.others }) end,
  match_velocity = function(m, c) return m:match_velocity(c.other.velocity) end,
  brake = function(m) return m:brake() end,
  contain = function(m) return m:contain() end,
  first = function(m, c) return m:first(m:separate(c.range / 3), m:seek(c.point) + m:brake()) end,
  prioritize = function(m, c) return m:prioritize(m:separate(c.range) * 0.4, m:cohere(c.range * 9), m:seek(c.point)) end,
}

behaviors.names = {}
for name in pairs(behaviors.calls) do
  behaviors.names[#behaviors.names + 1] = name
end
table.sort(behaviors.names)

function behaviors.cast(world, point, range, def)
  local others = world:group(def)
  return { point = point, range = range, others = others, other = others[1] }
end

return behaviors
