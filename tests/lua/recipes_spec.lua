-- The recipes of docs/writing.md and docs/recipes.md do what their headings say.
local steer, checks, files = require "steer", require "support.checks", require "support.files"
local scene = require "support.scene"
local DT = 1 / 60

-- One of writing.md, which is run whole at every tick.
local function recipe(heading, def)
  local source = assert(files.read("docs/writing.md"):match("\n### " .. heading .. "\n.-```lua\n(.-)\n```"))
  local world = steer.world()
  local env = { steer = steer, world = world, dt = DT, time = 0, hawk = world:mover(), birds = world:group(def) }
  local chunk = assert(setfenv and setfenv(assert(loadstring(source)), env) or load(source, heading, "t", env))
  local function play(seconds, each_tick)
    for _ = 1, math.floor(seconds / DT + 0.5) do
      chunk()
      if each_tick then each_tick() end
      world:update(DT)
      env.time = env.time + DT
    end
  end
  return play, env.birds, env.hawk
end

describe("the recipe", function()
  it("orbit keeps to the ring at speed, the way that each spins", function()
    local play, birds = recipe("Orbit", { count = 20, area = { -500, -500, 1000, 1000 } })
    play(DT)
    birds[1].spin = -1
    play(10)
    for m in birds:movers() do
      checks.below(6, math.abs(m.position:length() - 100))
      checks.above(110, -m.position:unit():cross(m.velocity) * m.spin)
    end
  end)

  it("keep a distance comes to rest there, from inside and outside", function()
    local play, birds = recipe("Keep a distance", { count = 20, area = { -200, -200, 400, 400 } })
    play(5)
    for m in birds:movers() do
      checks.below(1, math.abs(m.position:length() - 120) + m.speed)
    end
  end)

  it("zigzag swings to both sides on its way", function()
    local play, birds = recipe("Zigzag", { count = 1, position = { -900, 0 } })
    local swings, side = 0, 1
    play(5, function()
      if birds[1].velocity.y * side > 25 then
        swings, side = swings + 1, -side
      end
    end)
    checks.above(7, swings)
    checks.above(-450, birds[1].x)
  end)

  it("a timer clears each one's tag two seconds after it got it", function()
    local play, birds = recipe("A timer that clears a tag", { count = 2 })
    birds[1]:tag "stunned"
    play(1)
    birds[2]:tag "stunned"
    play(0.95)
    assert.same({ true, 0 }, { birds[1]:is "stunned", birds[1].speed })
    play(0.1)
    assert.same({ false, true }, { birds[1]:is "stunned", birds[2]:is "stunned" })
  end)

  it("panic runs down a line that the threat is nowhere near, and dies away", function()
    local play, birds, hawk = recipe "Panic that spreads"
    for i = 1, 12 do
      birds:add { position = { 30 + 15 * i, 0 } }
    end
    play(0.1)
    checks.below(0.01, birds[12].fear)
    play(1)
    checks.above(0.2, birds[12].fear)
    hawk.x = -1000
    play(6)
    checks.below(0.01, birds[1].fear + birds[12].fear)
  end)

  it("a ship turns round before it thrusts, and then gets there", function()
    local play, birds = recipe("A ship with thrust", { count = 1, position = { 300, 0 }, heading = 0.1 })
    local ship, nearest = birds[1], math.huge
    play(0.4)
    assert.equal(0, ship.speed)
    play(4, function()
      checks.below(0.01, math.abs(ship.force:cross(steer.vec(1, 0):rotate(ship.heading))))
      nearest = math.min(nearest, ship.position:length())
    end)
    checks.below(8, nearest)
  end)
end)

local function scene_recipe(heading)
  local live = scene.of(assert(files.read("docs/recipes.md"):match("\n## " .. heading .. "\n.-```lua\n(.-)\n```")))
  local play, input = scene.player(live)
  return play, live.state, live.world, input
end

describe("a hero on keys", function()
  it("is at full speed in a third of a second, no faster on a diagonal, and stops as soon", function()
    for _, keys in ipairs { { d = true }, { d = true, w = true } } do
      local play, state, _, input = scene_recipe "A hero on keys"
      input.down = keys
      play(1 / 3)
      checks.below(15, 200 - state.hero.speed)
      play(0.6)
      checks.below(0.1, state.hero.velocity:distance(steer.vec(1, keys.w and -1 or 0):unit() * 200))
      input.down = {}
      play(1 / 3)
      checks.below(15, state.hero.speed)
    end
  end)

  it("slides along a wall, and stands firm in a crowd", function()
    local play, state, world, input = scene_recipe "A hero on keys"
    local hero = state.hero
    hero.position, input.down = { 490, 150 }, { d = true, s = true }
    play(1.5)
    checks.below(0.5, math.abs(hero.x - 492))
    checks.above(330, hero.y)
    hero.position, hero.velocity, input.down = { 300, 300 }, { 0, 0 }, {}
    local crowd = world:group { count = 40, area = { 100, 250, 100, 100 }, solid = true }
    play(4, function() crowd:steer(crowd:seek(hero)) end)
    checks.below(16.5, hero:nearest().position:distance(hero))
    checks.below(0.01, hero.position:distance { 300, 300 })
  end)
end)

describe("workers", function()
  it("empty the mine that is nearest by route, then the other, and rest", function()
    local play, state, world = scene_recipe "Workers and mines"
    local mines, loads = {}, {}
    for mine in pairs(state.ore) do
      mines[mine.points[1].x < 400 and "walled" or "open"] = mine
    end
    local was_loaded = {}
    play(50, function()
      for worker in state.workers:movers() do
        if worker:is "loaded" and not was_loaded[worker] then
          loads[#loads + 1] = worker.x < 400 and "walled" or "open"
          checks.below(25 + 2 * worker.radius, worker.position:distance { worker.x < 400 and 230 or 650, 300 })
        end
        was_loaded[worker] = worker:is "loaded"
      end
    end)
    assert.equal(("open "):rep(12) .. ("walled "):rep(12), table.concat(loads, " ") .. " ")
    assert.same({ 24, false, false, 2 }, { state.stock, mines.open.alive, mines.walled.alive, world:stats().obstacles })
    for worker in state.workers:movers() do
      checks.below(0.1, worker.speed)
    end
  end)
end)

describe("a patrol", function()
  local POSTS = { { 100, 100 }, { 700, 100 }, { 700, 500 }, { 100, 500 } }

  -- The posts at which the guard stood for most of a second.
  local function stops(play, guard, seconds)
    local stood, ticks = {}, 0
    play(seconds, function()
      ticks = guard.speed < 10 and ticks + 1 or 0
      for post, place in ipairs(POSTS) do
        if ticks == 55 and guard.position:distance(place) < 1 then stood[#stood + 1] = post end
      end
    end)
    return stood
  end

  it("waits at each post in turn, and begins again", function()
    local play, state = scene_recipe "A patrol"
    assert.same({ 1, 2, 3, 4, 1, 2 }, stops(play, state.guard, 32))
  end)

  it("skips a post that is walled off, and no other", function()
    local play, state, world = scene_recipe "A patrol"
    world:wall({ 650, 600 }, { 650, 450 })
    world:wall({ 650, 450 }, { 800, 450 })
    world:wall({ 800, 450 }, { 800, 600 })
    world:wall({ 800, 600 }, { 650, 600 })
    assert.same({ 1, 2, 4, 1, 2 }, stops(play, state.guard, 30))
  end)
end)

describe("kiting", function()
  it("is never caught in a closed room, from a corner either, and nearly always has a shot", function()
    for _, start in ipairs { { 150, 200 }, { 30, 30 }, { 700, 100 }, { 400, 560 } } do
      local play, state = scene_recipe "Kiting"
      local archer, brute, shots = state.archer, state.brute, 0
      archer.position = start
      play(60, function()
        checks.above(archer.radius + brute.radius + 10, archer.position:distance(brute))
        shots = shots + (state.has_shot and 1 or 0)
      end)
      checks.above(0.85, shots / 3600)
    end
  end)

  it("comes round the rock to rest in range of a brute that stands, and faces it", function()
    local play, state = scene_recipe "Kiting"
    local archer, brute = state.archer, state.brute
    archer.position, brute.position, brute.max_speed = { 300, 300 }, { 500, 300 }, 0
    play(8)
    assert.same({ true, true }, { state.has_shot, archer.arrived })
    checks.above(150, archer.position:distance(brute))
    checks.above(0.999, archer:offset(brute):unit():dot(steer.vec(1, 0):rotate(archer.heading)))
  end)
end)

describe("a line at a counter", function()
  it("stands in single file, and is served in order, one at a time", function()
    local play, state = scene_recipe "A line at a counter"
    local waiting, last_at = {}, -math.huge
    for place, customer in ipairs(state.line) do
      waiting[place] = customer
    end
    play(32, function(time)
      if #state.line == #waiting then return end
      for place, customer in ipairs(waiting) do
        checks.below(2, customer.position:distance { 600 - 24 * (place - 1), 300 })
      end
      checks.above(1.5, time - last_at)
      last_at = time
      table.remove(waiting, 1)
    end)
    assert.equal(0, #waiting)
    for customer in state.customers:movers() do
      checks.below(60, customer.position:distance { 700, 550 })
    end
  end)
end)

describe("a heavy unit", function()
  local LIGHT = { mass = 1, max_force = 480, reaction_time = 0.1 }

  it("starts, turns and stops as a light one does", function()
    local function track(def)
      local play, state, _, input = scene_recipe "A heavy unit that is not sluggish"
      local places = {}
      state.ogre:set(def)
      state.goblins:set { solid = false }
      for _, goal in ipairs { { 400, 300 }, { 200, 100 }, { 210, 200 } } do
        input.mouse = steer.vec(goal)
        play(1.5, function() places[#places + 1] = state.ogre.position end)
      end
      return places
    end
    local heavy, light, sluggish = track {}, track(LIGHT), track { reaction_time = 0.1 }
    for tick, place in ipairs(light) do
      checks.below(1, heavy[tick]:distance(place))
    end
    checks.above(50, sluggish[90]:distance(light[90]))
  end)

  it("gives far less ground to a charge than a light one", function()
    local function farthest_shove(def)
      local play, state, _, input = scene_recipe "A heavy unit that is not sluggish"
      local farthest = 0
      state.ogre:set(def)
      input.mouse = state.ogre.position
      play(8, function() farthest = math.max(farthest, state.ogre.position:distance(input.mouse)) end)
      return farthest
    end
    checks.below(farthest_shove(LIGHT) / 3, farthest_shove {})
  end)
end)
