-- Workloads that are whole games on maps. Each grows its map with n, so that the density stays.
local steer, levels, motion = require "steer", require "support.levels", require "support.motion"
local run_up = require "bench.run_up"
local games = {}

local function side_for(side, share, multiple)
  return math.max(3, math.floor(side * math.sqrt(share) / multiple + 0.5)) * multiple
end

function games.town_rows(n) return levels.streets(side_for(512, n / 10000, 16), 1) end

-- Walkers cross a town, each to a place of its own, while one tile is shut or opened every tick.
function games.town(n, def)
  local world, rows = steer.world(def), games.town_rows(n)
  local map, places = world:tiles { cell = 1, rows = rows }, levels.places(rows, 2 * n + 200, 2)
  local walkers, random =
    world:group { radius = 0.25, max_speed = 1.4, max_force = 8, solid = true }, motion.generator()
  for i = 1, n do
    walkers:add {
      position = { places[i][1] + random(-0.2, 0.2), places[i][2] + random(-0.2, 0.2) },
      target = places[n + i],
    }
  end
  local mix, tick = walkers:go_to() + walkers:avoid_movers() * 1.5, 0
  return function()
    local column, row = map:locate(places[2 * n + math.floor(tick / 2) % 200 + 1])
    map:set(column, row, tick % 2 == 0 and "#" or ".")
    tick = tick + 1
    walkers:steer(mix)
    world:update(1 / 30)
  end,
    300,
    world
end

local function rooms(side)
  local rows = {}
  for y = 0, side - 1 do
    local row = {}
    for x = 0, side - 1 do
      local in_door = math.abs(x % 16 - 8) <= 1 or math.abs(y % 16 - 8) <= 1
      local wall = x == 0 or y == 0 or x == side - 1 or y == side - 1 or (x % 16 == 0 or y % 16 == 0) and not in_door
      row[x + 1] = wall and "#" or "."
    end
    rows[y + 1] = table.concat(row)
  end
  return rows
end

-- Half of n, in three sizes, chase a hero through rooms. It is timed once they have closed in.
function games.horde(n, def, shortcut)
  local side, random = side_for(128, n / 10000, 16), motion.generator()
  local world, rows, middle = steer.world(def), rooms(side), math.floor(side / 32) * 16 + 8.5
  local map, horde = world:tiles { cell = 1, rows = rows }, world:group { max_speed = 3, max_force = 18, solid = true }
  for i, place in ipairs(levels.places(rows, math.floor(n / 2), 2)) do
    local position = { place[1] + random(-0.3, 0.3), place[2] + random(-0.3, 0.3) }
    horde:add { position = position, radius = i % 100 < 80 and 0.2 or i % 100 < 97 and 0.3 or 0.6 }
  end
  local hero, ticks, door = world:mover { position = { middle + 4, middle }, radius = 0.3 }, 0, nil
  local mix = horde:go_to(hero) + horde:avoid_movers() * 1.5
  local function play()
    if ticks % 120 == 0 then
      door = { 16 * math.floor(random(1, side / 16)) + 1, 16 * math.floor(random(0, side / 16)) + 8 }
    end
    if ticks % 60 == 0 then map:fill(door[1], door[2], 1, 3, ticks % 120 == 0 and "#" or ".") end
    ticks = ticks + 1
    local arm = steer.vec(4, 0):rotate(ticks / 60 * 3 / 4)
    hero.position, hero.velocity = arm + { middle, middle }, arm:rotate(math.pi / 2) * 0.75
  end
  local function tick()
    play()
    horde:steer(mix)
    world:update(1 / 60)
  end
  run_up(world, shortcut, n < 5000 and 1 or 24 * 60, tick, play)
  for _ = 1, 60 do
    tick()
  end
  return tick, 120, world
end

-- The scene of that name at 20 s, with a hero who stands. It has one size.
function games.dungeon(n, def, shortcut)
  local scene = dofile "scripts/dungeon.lua"
  for option, value in pairs(def or {}) do
    scene.world[option] = value
  end
  local world, state, input = steer.world(scene.world), {}, { down = {}, mouse = steer.vec(630, 280) }
  local function tick() scene.update(world, state, 1 / 60, input) end
  scene.setup(world, state)
  run_up(world, shortcut, n < 5000 and 1 or 19 * 60 + 30, tick)
  for _ = 1, 30 do
    tick()
  end
  return tick, 100, world
end

-- A tenth of n, in groups of 25 with a flow field each, while a building goes up every second.
function games.squads(n, def)
  local world, rows, count = steer.world(def), levels.streets(side_for(256, n / 10000, 16), 1), math.ceil(n / 250)
  local places, squads, ticks = levels.places(rows, 2 * count + 10, 2), {}, 0
  world:tiles { cell = 1, rows = rows }
  for i = 1, count do
    local area = { places[i][1] - 0.25, places[i][2] - 0.25, 0.5, 0.5 }
    local squad = world:group { count = 25, area = area, radius = 0.25, max_speed = 1.4, max_force = 8, solid = true }
    squads[i] = { squad, squad:follow_flow(world:flow_field(places[count + i])) + squad:avoid_movers() * 1.5 }
  end
  local function tick()
    ticks = ticks + 1
    local site = ticks % 60 == 0 and places[2 * count + math.floor(ticks / 60) % 10 + 1]
    if site then world:box(site[1] - 1.5, site[2] - 1.5, 3, 3) end
    for _, squad in ipairs(squads) do
      squad[1]:steer(squad[2])
    end
    world:update(1 / 60)
  end
  for _ = 1, 120 do
    tick()
  end
  return tick, 360, world
end

return games
