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
  avoid_obstacles = function(m) return m:avoid_obstacles() end,
  follow_leader = function(m, c) return m:follow_leader(c.other) end,
  queue = function(m, c) return m:queue(m:seek(c.point)) end,
  queue_stop = function(m, c) return m:queue(m:seek(c.point), { style = "stop" }) end,
  queue_brake = function(m, c) return m:queue(m:seek(c.point), { style = "brake", ahead = c.range }) end,
  follow_path = function(m, c) return m:follow_path(c.path) end,
  follow_flow = function(m, c) return m:follow_flow(c.field) end,
  go_to = function(m, c) return m:go_to(c.point + { c.range * 5, c.range * 6 }) end,
  go_to_mover = function(m, c) return m:go_to(c.other, { within = c.range, arrive = false }) end,
  go_to_own = function(m) return m:go_to() end,
  go_to_nearest = function(m, c) return m:go_to { c.point, c.others } end,
  go_to_range = function(m, c) return m:go_to(c.other, { beyond = c.range, sight = true, clearance = c.range }) end,
  escape_nearest = function(m, c) return m:escape(c.others, c.range * 2) end,
  pursue_nearest = function(m, c) return m:pursue(c.others) end,
  keep_offset = function(m, c) return m:keep_offset(c.other, c.point) end,
  avoid_movers = function(m) return m:avoid_movers() end,
  hide = function(m, c) return m:hide(c.other) end,
  escape = function(m, c) return m:escape(c.other, c.range * 4) end,
  interpose = function(m, c) return m:interpose(c.other, c.point) end,
  when = function(m, c) return m:when("red", m:seek(c.point), m:separate(c.range, { among = { "red", c.others } })) end,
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
  world:circle(point + { range * 3, 0 }, range)
  world:polygon {
    point + { 0, range * 2 },
    point + { range * 4, range * 5 },
    point + { 0, range * 3 },
    point + { -range * 2, range * 5 },
  }
  local path = world:path { point, point + { range * 5, range }, point + { range * 5, range * 4 } }
  return {
    point = point,
    range = range,
    others = others,
    other = others[1],
    path = path,
    field = world:flow_field(point),
  }
end

return behaviors
