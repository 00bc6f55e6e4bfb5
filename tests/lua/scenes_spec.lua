-- The bundled scenes of levels and tactics show what they say that they show.
local steer, checks, scene = require "steer", require "support.checks", require "support.scene"

local function open(name, seed)
  local live = steer.live("scripts/" .. name .. ".lua", { world = { seed = seed } })
  local play, input = scene.player(live)
  return play, live.state, live.world, input
end

describe("the floors scene", function()
  -- Calls `boards` as each gets on a link.
  local function on_boarding(world, boards)
    local rides = {}
    return function()
      for m in world:movers() do
        if m.link and m.link ~= rides[m] then boards(m, m.link.needs[1] and "stairs" or "lift") end
        rides[m] = m.link
      end
    end
  end

  it("brings everyone to every errand, by stairs and lift, and carts by the lift alone", function()
    local play, _, world = open "floors"
    local rides, rested_at = { stairs = 0, lift = 0, carts = 0 }, {}
    local count_rides = on_boarding(world, function(m, kind)
      assert(m:is "legs" or kind == "lift")
      kind = m:is "legs" and kind or "carts"
      rides[kind] = rides[kind] + 1
    end)
    play(90, function(time)
      count_rides()
      for m in world:movers() do
        if m.arrived then rested_at[m] = time end
        checks.below(45, time - (rested_at[m] or 0), "the seconds of one errand")
      end
    end)
    checks.above(40, rides.stairs)
    checks.above(100, rides.lift)
    checks.above(10, rides.carts)
  end)

  it("sends people to the stairs while the lift is stopped, and carts on when it runs again", function()
    local play, state, world, input = open "floors"
    play(6)
    local stairs, stranded = 0, {}
    local count_rides = on_boarding(world, function(_, kind)
      assert.equal("stairs", kind)
      stairs = stairs + 1
    end)
    input.down.mouse1 = true
    play(3)
    play(30, count_rides)
    checks.above(80, stairs)
    for cart in state.crowds[2]:movers() do
      stranded[cart] = cart.reachable == false or nil
    end
    assert.truthy(next(stranded))
    input.down.mouse1 = nil
    play(30, function()
      for cart in pairs(stranded) do
        if cart.link then stranded[cart] = nil end
      end
    end)
    assert.is_nil(next(stranded))
  end)
end)

describe("the skirmish scene", function()
  it("keeps both sides fighting and off the fire, and archers out of reach", function()
    local play, state, world = open "skirmish"
    local seen, fallen, ticks = {}, { blue = 0, red = 0 }, { all = 0, burning = 0, archers = 0, pressed = 0 }
    local function count(name, holds) ticks[name] = ticks[name] + (holds and 1 or 0) end
    play(60, function()
      for _, troop in ipairs(state.troops) do
        for m in troop.units:movers() do
          seen[m] = troop.side
          count("all", true)
          count("burning", m:on "fire")
          count("archers", troop.has_bows)
          count("pressed", troop.has_bows and m:nearest(troop.side == "red" and "blue" or "red", 100))
        end
      end
    end)
    for m, side in pairs(seen) do
      fallen[side] = fallen[side] + (m.alive and 0 or 1)
    end
    checks.above(40, math.min(fallen.blue, fallen.red))
    checks.above(35, world:stats().movers)
    checks.below(0.02, ticks.burning / ticks.all)
    checks.below(0.03, ticks.pressed / ticks.archers)
  end)
end)

describe("the rts scene", function()
  local function drag(play, input, from, to)
    input.mouse, input.down, input.pressed = steer.vec(from), { mouse1 = true }, { mouse1 = true }
    play(1 / 60)
    input.mouse, input.down = steer.vec(to), {}
    play(1 / 60)
  end

  it("sends those that a drag took, from both squads, and leaves the rest to their orders", function()
    local play, state, world, input = open "rts"
    play(30)
    drag(play, input, { 25.5, 15 }, { 20, 0 })
    checks.above(5, #state.selected)
    checks.below(21, #state.selected)
    drag(play, input, { 6, 12 }, { 6.1, 12 })
    play(40)
    local is_sent = {}
    for _, unit in ipairs(state.selected) do
      is_sent[unit] = true
    end
    assert.equal(3, #state.squads)
    for unit in world:movers() do
      if is_sent[unit] then
        checks.below(4.5, unit.position:distance { 6, 12 })
      elseif unit.group ~= state.workers then
        checks.above(16, unit.x)
      end
    end
    checks.above(50, state.ore)
  end)

  it("keeps no group that an order has emptied, and takes a click with no one selected", function()
    local play, state, world, input = open "rts"
    drag(play, input, { 9, 9 }, { 9, 9 })
    assert.equal(3, world:stats().groups)
    drag(play, input, { 0, 0 }, { 32, 16 })
    drag(play, input, { 9, 9 }, { 9, 9 })
    assert.same({ 26, 2 }, { #state.selected, world:stats().groups })
  end)
end)
