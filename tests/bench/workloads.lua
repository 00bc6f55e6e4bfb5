-- Each workload builds a world of n movers, and returns its tick, how many to time, the world, and perhaps what to do
-- between ticks. It may be given the world's options, and the file for run_up.lua.
local steer, motion = require "steer", require "support.motion"
local run_up = require "bench.run_up"
local workloads = {}

local function flock_side(n) return math.sqrt(n * math.pi * 2500 / 20) end

local function flock_world(n, def, groups)
  local random, side, world = motion.generator(), flock_side(n), steer.world(def)
  local motions, list = {}, {}
  for i = 0, n - 1 do
    local x, y, angle = random() * side, random() * side, random() * 2 * math.pi
    motions[4 * i + 1], motions[4 * i + 2], motions[4 * i + 3], motions[4 * i + 4] =
      x, y, 100 * math.cos(angle), 100 * math.sin(angle)
  end
  for g = 1, groups or 1 do
    local size, own = math.floor(n / (groups or 1)), {}
    for i = 1, groups and size * 4 or 0 do
      own[i] = motions[(g - 1) * size * 4 + i]
    end
    list[g] = world:group { count = size, max_speed = 100, max_force = 200 }
    list[g]:import(groups and own or motions)
  end
  return world, groups and list or list[1], side
end

local function flocking(g, options) return g:separate(25, options) * 1.5 + g:align(50, options) + g:cohere(50, options) end

local function ticker(world, group, mix, dt)
  return function()
    group:steer(mix or flocking(group))
    world:update(dt or 1 / 60)
  end
end

function workloads.flock(n, def)
  local world, group = flock_world(n, def)
  return ticker(world, group), 30, world
end

function workloads.flock_by_mover(n)
  local world, group = flock_world(n)
  return function()
    for m in group:movers() do
      m:steer(flocking(m))
      m:update(1 / 60)
    end
  end,
    5,
    world
end

local function chase_world(n, def)
  local world, movers = steer.world(def), {}
  local group = world:group { max_speed = 100, max_force = 200 }
  for i = 1, n do
    movers[i] = group:add { position = { i % 100 * 7, i / 100 * 7 } }
  end
  return world, group, movers, steer.vec(403, 303), world:mover { position = { 10, 10 } }
end

function workloads.chase_by_mover(n)
  local world, _, movers, goal, foe = chase_world(n)
  return function()
    for i = 1, n do
      local m = movers[i]
      m:steer(m:seek(goal) + m:evade(foe) * 0.5)
      m:update(1 / 60)
    end
  end,
    100,
    world
end

function workloads.chase(n, def)
  local world, group, _, goal, foe = chase_world(n, def)
  return function()
    group:steer(group:seek(goal) + group:evade(foe) * 0.5)
    group:update(1 / 60)
  end,
    100,
    world
end

-- These ask for the rules late, so that the rest also run on a release without steer.behavior.
function workloads.own_chase(n, def)
  local rules = require "bench.rules"
  local world, group, _, goal, foe = chase_world(n, def)
  return function()
    group:steer(rules.seek(group, goal) + rules.evade(group, foe) * 0.5)
    group:update(1 / 60)
  end,
    100,
    world
end

function workloads.own_flock(n, def)
  local rules = require "bench.rules"
  local world, group = flock_world(n, def)
  return function()
    group:steer(rules.separate(group, 25) * 1.5 + rules.align(group, 50) + rules.cohere(group, 50))
    world:update(1 / 60)
  end,
    30,
    world
end

local function orbiting(n, def, steer_all)
  local orbit, world = require("bench.rules").orbit, steer.world(def)
  world:variables { spin = 1 }
  local group, hero = world:group { count = n, area = { -400, -400, 800, 800 } }, world:mover()
  return function()
    steer_all(orbit, group, hero)
    world:update(1 / 60)
  end, 300, world
end

function workloads.orbit(n, def)
  return orbiting(n, def, function(orbit, group, hero) group:steer(orbit(group, hero, 80)) end)
end

function workloads.orbit_by_mover(n, def)
  return orbiting(n, def, function(orbit, group, hero)
    for m in group:movers() do
      m:steer(orbit(m, hero, 80))
    end
  end)
end

-- Solid walkers, one to every 2 m². `target_of` is given a walker's number and place, and may name its target.
local function plaza(n, def, target_of)
  local random, world, columns, gap = motion.generator(), steer.world(def), math.ceil(math.sqrt(n)), math.sqrt(2)
  local group = world:group { radius = 0.25, max_speed = 1.4, max_force = 8, solid = true }
  for i = 0, n - 1 do
    local position = { (i % columns + random(0.25, 0.75)) * gap, (math.floor(i / columns) + random(0.25, 0.75)) * gap }
    local anywhere = { random() * columns * gap, random() * columns * gap }
    group:add { position = position, target = target_of and target_of(i, position) or anywhere }
  end
  return ticker(world, group, group:arrive() + group:avoid_movers { horizon = 2, range = 3 } * 1.5, 1 / 30), 60, world
end

function workloads.plaza(n, def) return plaza(n, def) end

local function under_way(tick, ticks, world)
  for _ = 1, 30 do
    tick()
  end
  return tick, ticks, world
end

-- Nine in ten stand on their own targets, and the rest walk among them.
function workloads.resting_apart(n, def)
  return under_way(plaza(n, def, function(i, position) return i % 10 ~= 0 and position end))
end

-- Nine in ten have settled in packs of about 50. The rest walk in a strip of their own, since
-- those who cross a pack keep half of it moving.
local function packs(n, def, shortcut)
  local tick, ticks, world = plaza(n, def, function(i, position)
    if i < n / 10 then return position end
    return { math.floor(position[1] / 10) * 10 + 5, math.max(math.floor(position[2] / 10), 1) * 10 + 5 }
  end)
  local group, random, side = world:groups()(), motion.generator(2), math.sqrt(2 * n)
  run_up(world, shortcut, 15 * 30, tick)
  for i = 1, n / 10 do
    group[i].target = { random(0, side), random(0, side / 10) }
  end
  return tick, ticks, world
end

function workloads.resting_in_packs(n, def, shortcut) return under_way(packs(n, def, shortcut)) end

function workloads.walking_in_packs(n, def, shortcut)
  local tick, ticks, world = packs(n, def, shortcut)
  local group = world:groups()()
  for i = math.floor(n / 10) + 1, n do
    group[i].target = group[i].target + { 0, 50 }
  end
  return under_way(tick, ticks, world)
end

function workloads.clumped(n, _, shortcut)
  local side = flock_side(n)
  local tick, ticks, world = workloads.flock(n, { size = { side, side }, edges = "wrap", threads = 2 })
  run_up(world, shortcut, n < 5000 and 60 or 3600, tick)
  world = steer.load(world:save()) -- on one thread
  return ticker(world, world:groups()()), ticks, world
end

function workloads.far_clusters(n)
  local world, side = steer.world(), flock_side(n / 2) / 50
  local group = world:group { count = n, area = { 0, 0, side, side }, max_speed = 2, max_force = 4, radius = 0.16 }
  for i = 1, n, 2 do
    group[i].position = group[i].position + { 1e6, 0 }
  end
  return ticker(world, group, group:separate(0.5) * 1.5 + group:align(1) + group:cohere(1)), 30, world
end

function workloads.one_spot(n)
  local world = steer.world()
  return ticker(world, world:group { count = n, position = { 0, 0 }, max_speed = 100, max_force = 200 }), 5, world
end

function workloads.mixed_radii(n)
  local random, side, world = motion.generator(), math.sqrt(n) * 14, steer.world()
  local group = world:group { solid = true, max_speed = 8, max_force = 40 }
  for _ = 1, n do
    -- Each octave of size covers about the same area.
    group:add {
      position = { random() * side, random() * side },
      radius = math.min(random() ^ -0.5, 100),
      target = { random() * side, random() * side },
    }
  end
  group[1].radius = 100
  return ticker(world, group, group:arrive() + group:avoid_movers() * 1.5), 30, world
end

-- Pressed together, and still closing in.
function workloads.crush(n, def)
  local world, columns = steer.world(def), math.ceil(math.sqrt(n))
  local group = world:group { radius = 0.25, max_speed = 1.4, max_force = 8, solid = true }
  for i = 0, n - 1 do
    group:add {
      position = { (i % columns + world:random(0, 0.1)) * 0.6, (math.floor(i / columns) + world:random(0, 0.1)) * 0.6 },
    }
  end
  return ticker(world, group, group:arrive { columns * 0.3, columns * 0.3 } + group:avoid_movers() * 1.5, 1 / 30),
    150,
    world
end

function workloads.two_ranges(n)
  local world, group = flock_world(n)
  return function()
    group:steer(group:separate(5))
    group:steer(group:cohere(150))
    world:update(1 / 60)
  end,
    30,
    world
end

function workloads.small_groups(n)
  local world, groups = flock_world(n, nil, math.floor(n / 20))
  return function()
    for _, group in ipairs(groups) do
      group:steer(flocking(group))
    end
    world:update(1 / 60)
  end,
    10,
    world
end

function workloads.churn(n)
  local world, group, side = flock_world(n)
  local tick, def = ticker(world, group), { x = 0, y = 0 }
  return function()
    for _ = 1, n / 10 do
      group[math.floor(world:random() * n) + 1]:remove()
      def.x, def.y = world:random() * side, world:random() * side
      group:add(def)
    end
    tick()
  end,
    30,
    world
end

local function scatter_obstacles(world, count, side, size)
  for i = 1, count do
    local x, y = world:random() * side, world:random() * side
    if i % 2 == 0 then
      world:circle({ x, y }, size)
    else
      world:box(x, y, 2 * size, 2 * size)
    end
  end
end

function workloads.zombies(n)
  local world, group, side = flock_world(n)
  scatter_obstacles(world, n / 10, side, 10)
  return ticker(
    world,
    group,
    group:prioritize(group:avoid_obstacles(), group:seek { side / 2, side / 2 }) + group:separate(25)
  ),
    30,
    world
end

-- The obstacles stand in a ring round the flock.
function workloads.far_obstacles(n)
  local tick, ticks, world = workloads.flock(n)
  local side = flock_side(n)
  for i = 1, 1000 do
    world:circle(steer.vec(side + 300, 0):rotate(i * math.pi / 500) + { side / 2, side / 2 }, 4)
  end
  return tick, ticks, world
end

function workloads.moving_obstacles(n)
  local tick, ticks, world = workloads.flock(n)
  local side, step = flock_side(n), steer.vec(1, 0.5)
  scatter_obstacles(world, n / 100, side, 10)
  return function()
    for obstacle in world:obstacles() do
      obstacle:move(step)
    end
    tick()
  end,
    ticks,
    world
end

function workloads.jumping_obstacles(n)
  local tick, ticks, world = workloads.zombies(n)
  local side, obstacles, turn = flock_side(n), {}, 0
  for obstacle in world:obstacles() do
    obstacles[#obstacles + 1] = obstacle
  end
  local function jump()
    turn = turn % #obstacles + 1
    obstacles[turn]:move(steer.vec(world:random(0, side), world:random(0, side)) - obstacles[turn].points[1])
  end
  for _ = 1, #obstacles do
    jump()
    world:raycast({ 0, 0 }, { 1, 1 }) -- so that the index meets each jump
  end
  return function()
    jump()
    tick()
  end, ticks, world
end

function workloads.flow(n)
  local side = flock_side(n)
  local world, group = flock_world(n, { size = { side, side }, edges = "solid" })
  scatter_obstacles(world, 200, side, side / 90)
  local field = world:flow_field { side / 2, side / 2 }
  field:sample { 0, 0 }
  return ticker(world, group, group:follow_flow(field)), 30, world
end

local function changing_flow(n, change)
  local tick, _, world = workloads.flow(n)
  return function()
    change(world)
    tick()
  end, 3, world
end

function workloads.flow_goal(n)
  return changing_flow(n, function(world)
    local field = world:fields()()
    field.goal = field.goal + { 50, 0 }
  end)
end

function workloads.flow_obstacle(n)
  return changing_flow(n, function(world) world:obstacles()():move { 50, 0 } end)
end

function workloads.queue(n)
  local world, group, side = flock_world(n)
  return ticker(world, group, group:queue(group:seek { side / 2, side / 2 })), 30, world
end

function workloads.follow_leader(n)
  local world, group, side = flock_world(n)
  return ticker(
    world,
    group,
    group:follow_leader(world:mover { position = { side / 2, side / 2 }, velocity = { 50, 0 } })
  ),
    30,
    world
end

-- A tenth as many bullets as walkers, each going 0.7 m. The walkers move between volleys, which is not timed.
function workloads.bullets(n)
  local walk, _, world = workloads.plaza(n)
  local side, ends = math.sqrt(2 * n), {}
  for i = 1, n / 10 do
    local from = steer.vec(world:random(0, side), world:random(0, side))
    ends[i] = { from, from + steer.vec(0.7, 0):rotate(i) }
  end
  world:groups()():tag "enemy"
  return function()
    for _, shot in ipairs(ends) do
      world:sweep(shot[1], shot[2], 0.05, "enemy")
    end
  end,
    30,
    world,
    walk
end

-- Each of n edits is a tile set, on a map of this side.
local function tile_edits(side)
  return function(n)
    local world = steer.world()
    local map, turn = world:tiles { cell = 1, rows = (("."):rep(side) .. "\n"):rep(side) }, 0
    return function()
      for i = 1, n do
        turn = turn + 1
        map:set(i % 64 + 1, turn % 61 + 1, turn % 2 == 0 and "#" or ".")
      end
    end,
      20,
      world
  end
end
workloads.small_map_edits, workloads.large_map_edits = tile_edits(64), tile_edits(4096)

-- Each of n edits is a box added, a ray cast and the box removed, among side² boxes.
local function box_edits(side)
  return function(n)
    local world = steer.world()
    for i = 0, side * side - 1 do
      world:box(i % side * 2, math.floor(i / side) * 2, 1, 1)
    end
    world:raycast({ 0, 0 }, { 1, 1 })
    return function()
      for _ = 1, n do
        local x, y = world:random(0, 2 * side), world:random(0, 2 * side)
        local box = world:box(x, y, 1, 1)
        world:raycast({ x - 1, y }, { x + 3, y + 1 })
        box:remove()
      end
    end,
      2,
      world
  end
end
workloads.few_box_edits, workloads.many_box_edits = box_edits(16), box_edits(256)

function workloads.snapshot(n)
  local tick, _, world = workloads.flock(n)
  tick()
  return function() world:restore(world:save()) end, 30, world
end

return workloads
