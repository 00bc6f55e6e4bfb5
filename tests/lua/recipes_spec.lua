-- The recipes of docs/writing.md do what their headings say. Each is run whole at every tick.
local steer, checks, files = require "steer", require "support.checks", require "support.files"
local DT = 1 / 60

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
