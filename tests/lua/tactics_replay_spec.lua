-- As route_replay_spec.lua, for choices, ranges and escapes.
local steer, motion, towns = require "steer", require "support.motion", require "support.towns"
local replay = require "support.replay"
local TICKS = 80
local LEGEND = { { solid = true }, { cost = 4, tags = "mud" } }

local list = require "support.list"

local function build(seed)
  local town = towns.new(seed % 2 == 0 and 128 or 48, {
    seed = seed,
    legend = LEGEND,
    edges = ({ "solid", "wrap", "open" })[(seed - 1) % 3 + 1],
  })
  town:boxes(seed % 4 < 2 and 60 or 6, { tags = "tree" })
  town:walkers(12, { tags = "wolf", solid = true })
  for i = 1, 5 do
    local count = i == 1 and seed % 4 == 1 and 1100 or 30
    town:walkers(count, function(k) return { radius = town.random(6, 14), solid = i > 1 and k % 3 > 0 } end)
  end
  town.world:group { count = 5, position = town:place() }
  for _ = 1, seed % 2 * 3 do
    town.world:link(town.world:random_point { radius = 16 }, town.world:random_point { radius = 16 }, { time = 0.2 })
  end
  return town.world
end

local wary = steer.behavior("wary", function(me, wolves)
  if me.radius > 10 then return me:escape(wolves, 200) end
  return me:go_to("tree", { within = 60, clearance = 10 }) + me:flee("wolf", 80)
end)

-- What happens depends on the seed and the tick alone.
local function play(world, seed, tick)
  local random = motion.generator(seed * 7919 + tick * 104729)
  local groups, trees, map = list(world:groups()), list(world:obstacles()), list(world:tile_maps())[1]
  local function pick(count) return math.floor(random(1, count + 1)) end
  local function place() return steer.vec(random(), random()) * world.size.x end
  local wolves, drifting = groups[1], world.size * 0.4 + { tick, 0 }
  if random() < 0.2 then
    map:fill(pick(map.columns - 4), pick(map.rows - 4), pick(4), pick(4), pick(2 + seed % 2) - 1)
  end
  if random() < 0.1 and #trees > 1 then trees[pick(#trees)]:remove() end
  if random() < 0.1 then world:circle(place(), random(5, 40), { tags = "tree", solid = random() < 0.5 }) end
  if random() < 0.1 then
    wolves[pick(#wolves)]:remove()
    wolves:add { position = place(), tags = "wolf", solid = true }
  end
  wolves:steer(wolves:go_to(groups[3], { arrive = false }))
  groups[2]:steer(groups[2]:go_to { "tree", drifting, wolves[1] })
  groups[3]:steer(groups[3]:escape("wolf", 400))
  groups[4]:steer(groups[4]:go_to("wolf", { beyond = 150, within = 300, sight = true }))
  groups[5]:steer(wary(groups[5], wolves))
  for m in groups[6]:movers() do
    m:steer(m:first(m:evade(wolves, 60), m:go_to(wolves[2], { sight = true, clearance = 20 })) + m:hide "wolf" * 0.1)
  end
  groups[7]:steer(groups[7]:go_to("tree", { formation = "wedge", beyond = 80 }))
  world:update(1 / 30)
end

local function ask(world, random) world:route(world.size * random(), world.size * random(), { radius = 8 }) end

describe("tactics go on bit for bit, whatever is cached,", function()
  for seed = 1, tonumber(os.getenv "STEER_SEEDS") or 4 do
    it("in random game " .. seed, function() replay(build(seed), seed, TICKS, play, ask) end)
  end
end)
