local steer, motion, towns = require "steer", require "support.motion", require "support.towns"
local replay = require "support.replay"
local TICKS, MEMBERS = 90, 12
local LEGEND = { { solid = true }, { tags = "road" }, { cost = 4, tags = "mud" } }
local AREAS = { { cost = 30, tags = "fire" }, { speed = 0.5 }, { solid = false, tags = "road" }, { cost = 0.5 } }

local list = require "support.list"

local function costs_of(random)
  return ({ { road = 0.5 }, { fire = 0.1, mud = 5 }, { road = random(0.2, 9) }, {} })[math.floor(random(1, 5))]
end

local function build(seed)
  local town = towns.new(seed % 2 == 0 and 96 or 40, {
    seed = seed,
    legend = LEGEND,
    edges = ({ "solid", "open", "solid", "wrap" })[(seed - 1) % 4 + 1],
  })
  local world = town.world
  for i = 1, 12 do
    local place, area = town:place(), AREAS[i % 3 == 1 and 1 or town:pick(#AREAS)]
    if i % 2 == 0 then
      world:circle(place, town.random(20, 150), area)
    else
      world:polygon({ place, place + { 250, 40 }, place + { 60, 70 }, place + { 10, 200 } }, area)
    end
  end
  town:boxes(seed % 3, { tags = "crate" })
  for i = 1, seed % 3 == 0 and 40 or 6 do
    local options = { time = i % 3 * 0.4, cost = i % 2 * 50, capacity = i % 2 == 0 and 1 or nil, one_way = i % 5 == 0 }
    options.needs = i % 4 == 0 and "team1" or nil
    pcall(world.link, world, town:place(), town:place(), options) -- a crate may be in the way
  end
  for team = 1, 6 do
    town:walkers(
      MEMBERS,
      function() return { tags = "team" .. team, costs = costs_of(town.random), solid = team % 2 == 1, max_speed = 200 } end
    )
  end
  world:flow_field({ town:place(), town:place() }, { clearance = 8, costs = { road = 0.3 }, tags = "team1" })
  return world
end

local function edit(world, random, tick)
  local function any(things) return things[math.floor(random(1, #things + 1))] end
  local function place() return steer.vec(random(), random()) * world.size.x end
  local shapes, links, map = list(world:obstacles()), list(world:links()), world:tile_maps()()
  for i, shape in ipairs(shapes) do
    if i % 3 == 1 and tick % 80 < 50 + 2 * i then shape:move { 1, i / 4 - 2 } end
  end
  local shape, link, chance = any(shapes), any(links), random(0, 24)
  if chance < 1 then
    shape:remove()
  elseif chance < 2 then
    world:circle(place(), random(5, 200), any(AREAS))
  elseif chance < 3 then
    shape.tags = any { "fire", "road", "mud" }
  elseif chance < 4 and not shape.solid then
    shape.cost = any { 0.5, 1, 20 }
  elseif chance < 6 then
    map:fill(math.floor(random(1, 30)), math.floor(random(1, 30)), 6, 3, any { 0, 2, 3 })
  elseif chance < 7 then
    link.open = not link.open
  elseif chance < 7.5 and #links > 1 then
    link:remove()
  elseif chance < 12 then
    any(list(world:movers())).costs = costs_of(random)
  elseif chance < 15 then
    local m = world:groups()()[math.floor(random(1, MEMBERS + 1))]
    m.target = chance < 13 and shape or world:random_point { near = m, within = 600, radius = m.radius }
  end
end

local function play(world, seed, tick)
  edit(world, motion.generator(seed * 7919 + tick * 104729), tick)
  local walkers, flow, hunters, archers, prey, squad = (table.unpack or unpack)(list(world:groups()))
  walkers:steer(walkers:go_to(nil, { clearance = 10 }) + walkers:separate(20))
  flow:steer(flow:follow_flow(world:fields()()))
  hunters:steer(hunters:go_to { "team5", "crate", world.size * 0.9 })
  archers:steer(archers:go_to(walkers, { within = 250, beyond = 120, sight = true }))
  prey:steer(prey:escape(hunters, 300))
  squad:steer(squad:go_to(world.size * 0.2, { formation = "wedge" }))
  world:update(1 / 20)
end

local function ask(world, random)
  local function place() return steer.vec(random(), random()) * world.size.x end
  world:route(place(), place(), { radius = 8, costs = costs_of(random), tags = "team1" })
  world:fields()():sample(place())
  world:ground(place())
end

describe("areas, costs, links and tactics go on bit for bit, whatever is cached,", function()
  for seed = tonumber(os.getenv "STEER_FIRST_SEED") or 1, tonumber(os.getenv "STEER_SEEDS") or 4 do
    it("in random game " .. seed, function() replay(build(seed), seed, TICKS, play, ask) end)
  end
end)
