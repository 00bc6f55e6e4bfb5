local steer, motion, towns = require "steer", require "support.motion", require "support.towns"
local replay = require "support.replay"
local TICKS = 70
local LEGEND = { { solid = true }, { speed = 1.5 }, { cost = 4, tags = "mud" }, { solid = true, tags = "gate" } }

local list = require "support.list"

local function build(seed)
  local side = seed % 2 == 0 and 384 or 128
  local town = towns.new(side, {
    seed = seed,
    legend = LEGEND,
    ground = towns.river(side).ground,
    chunks = seed % 3 == 0 and 4 or 1,
    edges = ({ "solid", "solid", "open", "wrap", "open" })[(seed - 1) % 5 + 1],
  })
  local world, goals = town.world, town:boxes(6, { tags = "gate" })
  town:boxes(6)
  for _ = 1, 3 do
    town:walkers(25, function(i) return { radius = town.random(6, 18), ignores = ({ "gate", "mud" })[i % 5] } end)
  end
  world:group { count = 6, position = town:place(), radius = 8 }
  world:flow_field({ town:place(), goals[1] }, { clearance = 8 })
  for i = 7, 60 do
    goals[i] = town:place()
  end
  world:flow_field(goals, { clearance = 8, ignores = "mud" })
  return world
end

-- What happens depends on the seed and the tick alone.
local function play(world, seed, tick)
  local random = motion.generator(seed * 7919 + tick * 104729)
  local groups, fields, boxes, maps =
    list(world:groups()), list(world:fields()), list(world:obstacles()), list(world:tile_maps())
  local function pick(count) return math.floor(random(1, count + 1)) end
  local function place() return steer.vec(random(), random()) * world.size.x end
  local map, goal = maps[pick(#maps)], world.size * 0.3 + { math.floor(tick / 25) * 300, 0 }
  for _ = 1, random() < 0.4 and pick(3) or 0 do
    map:fill(pick(map.columns - 8), pick(map.rows - 8), pick(8), pick(8), pick(seed % 4 < 2 and 2 or 6) - 1)
  end
  for i, box in ipairs(boxes) do
    if i % 3 == 1 and tick % 60 < 15 + 2 * i then box:move { 3, i - 6 } end
  end
  if random() < 0.05 then boxes[pick(#boxes)]:remove() end
  if random() < 0.1 then world:circle(place(), random(5, 200)) end
  if random() < 0.05 then fields[1].goal = place() end
  groups[1][pick(25)].target = place()
  groups[1]:steer(groups[1]:go_to() + groups[1]:hide(goal) * 0.1)
  groups[2]:steer(groups[2]:follow_flow(fields[1]) + groups[2]:follow_flow(fields[2]) * 0.5)
  groups[3]:steer(groups[3]:go_to(tick < 35 and goal or groups[1][1]))
  groups[4]:steer(groups[4]:go_to(goal, { formation = "wedge" }))
  world:update(1 / 30)
end

local function ask(world, random)
  local function place() return steer.vec(random(), random()) * world.size.x end
  local from = place()
  world:route(
    from,
    from:lerp(place(), 0.3),
    { radius = 8, blocked = random() < 0.5 and { from.x + 50, from.y, 300, 40 } or nil }
  )
  list(world:fields())[random() < 0.5 and 1 or 2]:sample(place())
end

describe("routes go on bit for bit, whatever is cached,", function()
  for seed = 1, tonumber(os.getenv "STEER_SEEDS") or 5 do
    it("in random game " .. seed, function() replay(build(seed), seed, TICKS, play, ask) end)
  end
end)
