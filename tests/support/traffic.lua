-- Scenes in which movers are in each other's way, for the tests and the benchmark. In meters.
local steer, motion, rooms = require "steer", require "support.motion", require "support.rooms"
local traffic = {}

traffic.MIXES = {
  plain = function(group, way) return way + group:avoid_movers() * 1.5 end,
  queue = function(group, way) return group:queue(way + group:avoid_movers()) end,
}

local function people(world, count, area)
  return world:group { count = count, area = area, radius = 0.2, max_speed = 1.34, max_force = 8, solid = true }
end

local function free_place(world, random, radius, taken)
  while true do
    local place = steer.vec(random(radius, world.size.x - radius), random(radius, world.size.y - radius))
    local points = world:route(place, place + { 1e-3, 0 }, { radius = radius * 1.05 })
    local free = #points == 2 and points[2]:distance(place) < 0.01
    for _, other in ipairs(taken) do
      free = free and place:distance(other[1]) > (radius + other[2]) * 1.1
    end
    if free then
      taken[#taken + 1] = { place, radius }
      return place
    end
  end
end

-- Movers of mixed sizes cross random rooms, each to a place of its own. Returns the seconds until all have
-- arrived at once (nil if they never do), and what the scene was.
function traffic.random_rooms(seed, each_tick)
  local random = motion.generator(seed * 7919 % 2147483647)
  for _ = 1, 3 do
    random()
  end
  local count, spread, rate = math.floor(2 * 100.5 ^ random()), random(1, 2), math.floor(random(20, 121))
  local columns, rows, mix = math.floor(random(2, 5)), math.floor(random(1, 4)), seed % 2 == 0 and "plain" or "queue"
  local side = math.max(7, 2 + math.sqrt(count * spread ^ 2 / (columns * rows)))
  local world = steer.world { size = { columns * side, rows * side }, edges = "solid" }
  for _, box in ipairs(rooms(random, columns, rows, side, 0.4 * spread, 1)) do
    world:box(box[1], box[2], box[3], box[4])
  end
  local group, starts, goals = world:group { max_force = 8, solid = true }, {}, {}
  for _ = 1, count do
    local radius = 0.2 * random(1, spread)
    local position, target = free_place(world, random, radius, starts), free_place(world, random, radius, goals)
    group:add { position = position, target = target, radius = radius, max_speed = random(1, 1.8) }
  end
  if seed % 5 == 0 then group:set { wheeled = true, max_turn_rate = 4 } end
  local story = ("%d movers, %s, %d ticks a second%s"):format(count, mix, rate, seed % 5 == 0 and ", wheeled" or "")
  local steering = traffic.MIXES[mix](group, group:go_to())
  for tick = 1, (120 + 4 * count) * rate do
    group:steer(steering)
    world:update(1 / rate)
    if each_tick then each_tick(world, tick / rate) end
    local done = tick % 10 == 0
    for m in group:movers() do
      done = done and m.arrived and m.position:distance(m.target) < 1.5
      if not done then break end
    end
    if done then return tick / rate, story end
  end
  return nil, story
end

local function gap_in_wall(world, width, length)
  world:box(0, width / 2, length, 40)
  world:box(0, -40 - width / 2, length, 40)
end

-- `counts` walk east and west through a gap. Returns the times at which they were through.
function traffic.passage(options)
  local world, crowds, times = steer.world { seed = options.seed }, {}, {}
  local length, dt = options.length or 0.4, 1 / (options.rate or 30)
  gap_in_wall(world, options.width, length)
  for i, count in ipairs(options.counts) do
    local side, depth = i == 1 and 1 or -1, math.sqrt(count) * 0.7
    local group = people(world, count, { i == 1 and -1 - depth or length + 1, -depth / 2, depth, depth })
    local way = group:go_to { length / 2 + 20 * side, 0 }
    crowds[i] = { group = group, side = side, mix = traffic.MIXES[options.mix](group, way) }
  end
  for tick = 1, math.floor((options.seconds or 300) / dt) do
    local left = 0
    for _, crowd in ipairs(crowds) do
      crowd.group:steer(crowd.mix)
    end
    world:update(dt)
    if options.each_tick then options.each_tick(world, tick * dt) end
    for _, crowd in ipairs(crowds) do
      for m in crowd.group:movers() do
        if (m.x - length / 2) * crowd.side > length / 2 + 8 then
          m:remove()
          times[#times + 1] = tick * dt
        end
      end
      left = left + #crowd.group
    end
    if left == 0 then break end
  end
  return times
end

-- Walkers a second, from the tenth part to the ninth; 0 unless all get through.
function traffic.flow(options)
  local times, total = traffic.passage(options), options.counts[1] + (options.counts[2] or 0)
  local first, last = math.floor(total * 0.1), math.floor(total * 0.9)
  return #times == total and (last - first) / (times[last] - times[first]) or 0
end

-- Two-way traffic in a pass four bodies wide, as a share of the flow one way.
function traffic.two_way_share(mix, rate)
  local function flow(counts) return traffic.flow { width = 1.6, length = 4, counts = counts, mix = mix, rate = rate } end
  return flow { 60, 60 } / flow { 120 }
end

-- The deepest overlap while a thousand make for a passage.
function traffic.crush(mix, rate)
  local deepest, ticks = 0, 0
  local function measure(world)
    ticks = ticks + 1
    if ticks % 20 == 0 and ticks > 3 * rate then deepest = math.max(deepest, motion.overlap(world)) end
  end
  traffic.passage {
    width = 1.2,
    length = 2,
    counts = { 1000 },
    mix = mix,
    rate = rate,
    seconds = 40,
    each_tick = measure,
  }
  return deepest
end

function traffic.weidmann(density) return 1.34 * (1 - math.exp(-1.913 * (1 / density - 1 / 5.4))) end

-- The mean speed in a corridor that wraps, with one crowd or two opposed ones. Walkers take the `radii` in turn.
function traffic.corridor(density, mix, rate, two_way, radii)
  local world, crowds, gained = steer.world { size = { 20, 12 }, edges = "wrap" }, {}, 0
  local total = math.floor(density * 20 * 3.6 / 2) * 2
  world:box(-2, 3, 24, 1)
  world:box(-2, 7.6, 24, 1)
  for i = 1, two_way and 2 or 1 do
    local group = people(world, math.floor(total / (two_way and 2 or 1)), { 0, 4.2, 20, 3.2 })
    for k = 1, radii and #group or 0 do
      group[k].radius = radii[k % #radii + 1]
    end
    crowds[i] = { group, traffic.MIXES[mix](group, group:match_velocity { i == 1 and 1.34 or -1.34, 0 }) }
  end
  for tick = 1, 40 * rate do
    for _, crowd in ipairs(crowds) do
      crowd[1]:steer(crowd[2])
      crowd.was = tick > 30 * rate and crowd[1]:export({}, { "x" })
    end
    world:update(1 / rate)
    for i, crowd in ipairs(crowds) do
      for k, x in ipairs(crowd.was or {}) do
        gained = gained + ((crowd[1][k].x - x + 10) % 20 - 10) * (i == 1 and 1 or -1)
      end
    end
  end
  return gained / total / 10
end

-- The pairs that overlap by more than 1% while twenty cross a roomy ring.
function traffic.ring_bumps(mix, rate, count)
  local world, bumped, bumps = steer.world(), {}, 0
  local crowd = world:group { radius = 0.5, max_speed = 1.3, max_force = 8, solid = true }
  for i = 1, count or 20 do
    local place = steer.vec(10, 0):rotate(2 * math.pi * i / (count or 20))
    crowd:add { position = place, target = -place }
  end
  for _ = 1, 30 * rate do
    crowd:steer(traffic.MIXES[mix](crowd, crowd:arrive()))
    world:update(1 / rate)
    for a in crowd:movers() do
      for _, b in ipairs(a:near(0.99)) do
        local pair = a.id .. " " .. b.id
        if a.id < b.id and not bumped[pair] then
          bumped[pair], bumps = true, bumps + 1
        end
      end
    end
  end
  return bumps
end

return traffic
