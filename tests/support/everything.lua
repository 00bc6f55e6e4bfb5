-- The scene of tests/core/everything.h, through the Lua interface.
local steer = require "steer"
local everything = { TICKS = 240 }

local CALLS = {
  function(g, hero) return g:seek(hero) end,
  function(g, hero) return g:flee(hero, 40) end,
  function(g, hero) return g:arrive(hero, 40) end,
  function(g, hero) return g:pursue(hero) end,
  function(g, hero) return g:evade(hero, 40) end,
  function(g) return g:wander { radius = 40 } end,
  function(g) return g:separate(40) end,
  function(g) return g:align(40) end,
  function(g) return g:cohere(40) end,
  function(g) return g:match_velocity { -30, 20 } end,
  function(g) return g:brake() end,
  function(g) return g:contain() end,
  function(g) return g:avoid_obstacles() end,
  function(g, hero) return g:follow_leader(hero, { sight = 40 }) end,
  function(g, hero) return g:queue(g:seek(hero), { radius = 40 }) end,
  function(g, _, world) return g:follow_path(world:paths()()) end,
  function(g, _, world) return g:follow_flow(world:fields()()) end,
  function(g, hero) return g:keep_offset(hero, { -30, 20 }) end,
  function(g, hero) return g:keep_formation(hero, "line") end,
  function(g, hero) return g:hide(hero) end,
  function(g, hero) return g:interpose(hero, { 320, 400 }) end,
  function(g) return g:avoid_movers { range = 40 } end,
}

local swirl = steer.behavior("swirl", function(me)
  local sum = me:total(30, function(other) return steer.exp(other.heat) end) + me:random()
  me.heat = steer.sin(sum)
  return me.velocity:rotate(steer.atan2(me.heat, sum ^ me.heat))
end)

local function add_tactics(world)
  world:polygon({ { 40, 330 }, { 100, 350 }, { 90, 440 } }, { speed = 0.5, tags = "bog" })
  world:circle({ 560, 80 }, 25, { cost = 20 })
  world:link({ 30, 440 }, { 500, 40 }, { time = 0.5, cost = 10, capacity = 2, needs = "scout" })
  world:group { count = 6, area = { 20, 280, 70, 40 }, solid = true, radius = 5, tags = "scout", costs = { bog = 8 } }
  for _ = 1, 2 do
    world:group { count = 3, area = { 440, 20, 60, 100 } }
  end
end

local function steer_tactics(world, groups)
  local scouts, archers, runners, fire = groups(), groups(), groups(), nil
  for obstacle in world:obstacles() do
    fire = obstacle
  end
  fire:move { 0, -0.125 }
  scouts:steer(scouts:go_to({ { 620, 90 }, { 620, 30 } }, { clearance = 6 }))
  archers:steer(archers:go_to("scout", { within = 120, beyond = 60, sight = true }))
  runners:steer(runners:escape("scout", 150))
end

function everything.new(simd)
  local world = steer.world { size = { 640, 480 }, edges = "wrap", seed = 7, simd = simd }
  local corners = { { 300, 100 }, { 420, 120 }, { 360, 160 }, { 400, 260 }, { 290, 220 } }
  world:variables { heat = 0 }
  world:circle({ 150, 300 }, 40)
  world:box(480, 300, 60, 90)
  world:wall({ 100, 60 }, { 200, 140 })
  world:polygon(corners)
  world:path(corners, { radius = 20, loop = true })
  world:flow_field({ 600, 420 }, { cell = 8, clearance = 6 })
  for behavior = 4, #CALLS + 3 do
    world:group {
      count = 13,
      radius = 2 + behavior % 5 * 2,
      mass = 1 + behavior % 2,
      solid = behavior % 3 ~= 0,
      wheeled = behavior % 7 == 0,
      max_turn_rate = behavior % 7 < 2 and 3,
    }
  end
  world:group { count = 101 }
  world:tiles {
    cell = 24,
    origin = { 200, 330 },
    rows = { "##.==#", "#~~~.#", ".~~..#" },
    legend = { ["#"] = { solid = true }, ["="] = { solid = true, tags = "low" }, ["~"] = { speed = 0.5 } },
  }
  local horde = world:group { count = 70, area = { 150, 280, 250, 200 }, solid = true, radius = 5 }
  for i = 1, #horde, 3 do
    horde[i]:set { tags = "bat", ignores = { "low", "bat" }, pushable = i > 1 }
  end
  world:group { count = 9, area = { 20, 150, 70, 70 }, solid = true, radius = 6 }
  world:box(460, 190, 120, 6)
  world:box(460, 212, 120, 6)
  local rivals = world:group { solid = true, radius = 6 }
  for i = 0, 3 do
    rivals:add { position = { 490 + 20 * i, 204 }, target = { i < 2 and 620 or 430, 204 }, priority = i }
  end
  add_tactics(world)
  return world
end

function everything.run(world, ticks)
  for _ = 1, ticks do
    local hero, groups, group = world:movers()(), world:groups(), nil
    for _, call in ipairs(CALLS) do
      group = groups()
      group:steer(
        group:prioritize(group:first(group:avoid_obstacles(), group:wander() * 0.25) * 0.5, call(group, hero, world))
      )
    end
    local flock, horde, squad, rivals = groups(), groups(), groups(), groups() -- none is in the version 1 snapshot
    if flock then
      flock:steer(flock:separate(20) + flock:align(40) + flock:cohere(40) + steer.vec(300, 200))
      flock:steer(swirl(flock))
      horde:steer(horde:when("bat", horde:seek { 270, 370 }, horde:go_to(hero)) + horde:avoid_movers() * 1.5)
      squad:steer(squad:go_to({ 260, 290 }, { formation = "wedge" }) + squad:avoid_movers())
      rivals:steer(rivals:go_to())
      steer_tactics(world, groups)
      if world:random() < 0.05 then horde[2]:push { 300, -200 } end
    end
    if world:random() < 0.05 then world:obstacles()():move { 2, 0 } end
    if world:random() < 0.1 then
      group[1]:remove()
      group:add()
    end
    world:update(1 / 64)
  end
  return world:hash()
end

return everything
