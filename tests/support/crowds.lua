-- The scenes that measure crowd quality, for the tests and the benchmark. In meters, times `unit`.
local steer, motion = require "steer", require "support.motion"
local crowds = {}

function crowds.walkers(world, unit, def)
  def = def or {}
  return world:group {
    radius = (def.radius or 0.25) * unit,
    max_speed = (def.max_speed or 1.4) * unit,
    max_force = (def.max_force or 8) * unit,
    solid = true,
  }
end

local function walking(group, unit) return group:arrive() + group:avoid_movers { horizon = 2, range = 3 * unit } * 1.5 end

-- Walks until all are within `near` of their targets. Returns the seconds and the deepest overlap.
function crowds.walk(world, group, mix, options)
  local overlap, dt = 0, options.dt
  if options.at_start then options.at_start(world) end
  for tick = 1, math.floor(options.seconds / dt) do
    group:steer(mix)
    world:update(dt)
    if options.each_tick then options.each_tick(world) end
    if not options.quick then overlap = math.max(overlap, motion.overlap(world, options.widest)) end
    local done = true
    for m in group:movers() do
      done = m.position:distance(m.target) < options.near
      if not done then break end
    end
    if done then return tick * dt, overlap end
  end
  return math.huge, overlap
end

local function with_defaults(options, unit)
  options = options or {}
  options.unit = options.unit or 1
  options.dt, options.near = options.dt or 1 / 30, 0.25 * (unit or options.unit)
  return options, options.unit, steer.world()
end

-- Returns the time over that of a straight walk, and the overlap.
function crowds.ring(count, radius, given)
  local options, unit, world = with_defaults(given)
  local group, straight = crowds.walkers(world, unit), 2 * radius / 1.4
  for i = 1, count do
    local place = steer.vec(radius * unit, 0):rotate(2 * math.pi * i / count)
    group:add { position = place, target = -place }
  end
  options.seconds = 3 * straight
  local seconds, overlap = crowds.walk(world, group, walking(group, unit), options)
  return seconds / straight, overlap
end

-- 200 walk 30 m to one point. Returns the mean speed in seconds 55 to 60, the overlap, and the group.
function crowds.rally(given)
  local options, unit, world = with_defaults(given)
  local group, speed, samples, overlap = crowds.walkers(world, unit), 0, 0, 0
  for i = 0, (options.count or 200) - 1 do
    group:add {
      position = { (-30 + i % 20 * 0.7 - 7) * unit, (math.floor(i / 20) * 0.7 - 3.15) * unit },
      target = { 0, 0 },
    }
  end
  if options.at_start then options.at_start(world) end
  for tick = 1, math.floor(60 / options.dt + 0.5) do
    local before = tick * options.dt > 55 and group:export()
    group:steer(walking(group, unit))
    world:update(options.dt)
    if options.each_tick then options.each_tick(world) end
    if not options.quick then overlap = math.max(overlap, motion.overlap(world)) end
    for i = 1, before and #group or 0 do
      local moved = group[i].position:distance { before[3 * i - 2], before[3 * i - 1] } / options.dt
      speed, samples = speed + math.max(group[i].speed, moved) / unit, samples + 1
    end
  end
  return speed / samples, overlap, group
end

-- Returns walkers per meter and second, from the 11th to the 140th of 150, or 0 if any stay in.
function crowds.doorway(width, given)
  local options, unit, world = with_defaults(given)
  local group, random = crowds.walkers(world, unit, { radius = 0.2, max_speed = 1.34 }), motion.generator(options.seed)
  world:box(0, width / 2 * unit, 0.4 * unit, 20 * unit)
  world:box(0, (-20 - width / 2) * unit, 0.4 * unit, 20 * unit)
  for i = 0, 149 do
    group:add {
      position = steer.vec(-1 - math.floor(i / 15) * 0.6 - random(0, 0.1), (i % 15 - 7) * 0.6 + random(0, 0.1)) * unit,
    }
  end
  local mix, times = group:queue(group:follow_flow(world:flow_field { 12 * unit, 0 }) + group:avoid_movers()), {}
  local through = {}
  for tick = 1, math.floor(240 / options.dt) do
    group:steer(mix)
    world:update(options.dt)
    if options.each_tick then options.each_tick(world) end
    for m in group:movers() do
      if m.x > 0.4 * unit and not through[m] then
        through[m], times[#times + 1] = true, tick * options.dt
      end
      if m.x > 5 * unit then m:remove() end
    end
    if #times == 150 then return 129 / (times[140] - times[11]) / width end
  end
  return 0
end

-- Two blocks of walkers pass through each other: head on in a corridor, or at a right angle in the open.
function crowds.meet(angle, given)
  local options, unit, world = with_defaults(given)
  local group = crowds.walkers(world, unit)
  if angle == math.pi then
    world:wall({ -40 * unit, 3 * unit }, { 40 * unit, 3 * unit })
    world:wall({ -40 * unit, -3 * unit }, { 40 * unit, -3 * unit })
  end
  for i = 0, 119 do
    local place, turn = steer.vec(-4 - math.floor(i % 60 / 6) * 1.2, (i % 6 - 2.5) * 0.9) * unit, i < 60 and 0 or angle
    group:add { position = place:rotate(turn), target = (place + { 24 * unit, 0 }):rotate(turn) }
  end
  options.seconds = 80
  local seconds, overlap = crowds.walk(world, group, walking(group, unit), options)
  return seconds / (24 / 1.4), overlap
end

return crowds
