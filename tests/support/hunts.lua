-- Seeded dungeons with loops, and a hunt through one, for the tests and the benchmark of tactics.
local steer, motion, levels = require "steer", require "support.motion", require "support.levels"
local hunts = { CELL = 32 }

-- `count`² rooms, `pitch` tiles apart. Beyond those that connect them, a share `loops` of the walls have a door.
function hunts.dungeon(seed, count, pitch, door, loops)
  local random, side, walls, floor, joined = motion.generator(seed * 7919 + 13), count * pitch + 1, {}, {}, {}
  local function region(room) return joined[room] and region(joined[room]) or room end
  for room = 0, count * count - 1 do
    local x, y = room % count, math.floor(room / count)
    if x > 0 then walls[#walls + 1] = { rank = random(), room = room, other = room - 1, stride = side } end
    if y > 0 then walls[#walls + 1] = { rank = random(), room = room, other = room - count, stride = 1 } end
  end
  table.sort(walls, function(a, b) return a.rank < b.rank end)
  for _, wall in ipairs(walls) do
    local a, b = region(wall.room), region(wall.other)
    local corner = (math.floor(wall.room / count) * side + wall.room % count) * pitch
    local first = math.floor(random(1, pitch - door + 1))
    for i = first, (a ~= b or random() < loops) and first + door - 1 or 0 do
      floor[corner + i * wall.stride] = true
    end
    if a ~= b then joined[a] = b end
  end
  local rows = {}
  for y = 0, side - 1 do
    local row = {}
    for x = 0, side - 1 do
      row[x + 1] = (x % pitch == 0 or y % pitch == 0) and not floor[y * side + x] and "#" or "."
    end
    rows[y + 1] = table.concat(row)
  end
  return rows
end

-- A world with those tiles, and random places on their floor.
function hunts.world(rows, seed, count)
  local world, places = steer.world(), levels.places(rows, count, seed * 104729 + 7)
  world:tiles { cell = hunts.CELL, rows = rows }
  for i, place in ipairs(places) do
    places[i] = steer.vec(place) * hunts.CELL
  end
  return world, places
end

-- Whether a hunter with `odds` times its quarry's speed, who starts at least 250 away, comes within 20 of it.
function hunts.is_caught(rows, seed, odds, seconds, behavior)
  local world, places = hunts.world(rows, seed, 30)
  local hunter, start = world:mover { position = places[1] }, 2
  while places[start]:distance(hunter) < 250 do
    start = start + 1
  end
  local quarry = world:mover { position = places[start] }
  hunter.max_speed = quarry.max_speed * odds
  for _ = 1, seconds * 60 do
    quarry:steer(behavior(quarry, hunter))
    hunter:steer(hunter:go_to(quarry, { arrive = false }))
    world:update(motion.DT)
    if quarry.position:distance(hunter) < 20 then return true end
  end
  return false
end

return hunts
