-- Saved games that releases made. They are never made again.
local steer, checks, files = require "steer", require "support.checks", require "support.files"

describe("a saved game of version 1", function()
  local live, state, world

  before_each(function()
    -- With no setup, all that is there comes from the file.
    local text = files.read("tests/fixtures/saved-game-1.lua"):gsub("function scene.setup", "function scene.unused")
    live = steer.live("scene.lua", { read = function() return text end })
    assert(live:load(files.read "tests/fixtures/saved-game-1.save"))
    state, world = live.state, live.world
  end)

  local function count(t)
    local total = 0
    for _ in pairs(t) do
      total = total + 1
    end
    return total
  end

  it("knows the code that saved it", function()
    assert.is_true(state.reloaded)
    local text = files.read("tests/fixtures/saved-game-1.lua")
    local same = steer.live("scene.lua", { read = function() return text end })
    assert(same:load(files.read "tests/fixtures/saved-game-1.save"))
    assert.is_nil(same.state.reloaded)
    assert.equal(19, count(same.state))
  end)

  it("has its numbers and strings", function()
    assert.same({ 0, -1, 300, math.maxinteger or 2 ^ 63, math.mininteger or -2 ^ 63 }, state.integers)
    local floats = state.floats
    assert.same({ 3, 0.1, 5e-324, 1 / 0, -1 / 0 }, { floats[1], floats[2], floats[3], floats[4], floats[5] })
    assert.is_true(1 / floats[6] == -1 / 0 and floats[7] ~= floats[7] and #floats == 7)
    if math.type then assert.same({ "integer", "float" }, { math.type(state.integers[3]), math.type(floats[1]) }) end
    assert.same({ "", "\0\255\r\n\26", "café", "café" }, state.strings)
    assert.same({ 60, 250.1, 25 }, { state.ticks, state.goal:unpack() })
  end)

  it("has its tables", function()
    local keys = state.keys
    assert.is_true(state.self == state and state.world == world)
    assert.same({ true, nil, false }, state.holes)
    assert.same({ 1, 2, 3 }, { keys[state.hero], keys[state.fallen], keys[state.goal] })
    assert.same({ 4, 5, 6, 6 }, { keys[state.holes], keys[false], keys[0.5], count(keys) })
    assert.same({ 9, 0, 3 }, { state.defaults.hp, count(state.defaults), state.purse.coins })
    assert.equal(live.scene.classes.Purse, getmetatable(state.purse))
  end)

  it("has its world", function()
    local hero = state.hero
    assert.same({ 81.880439758300781, 92.669921875 }, { hero:xy() })
    assert.same({ 64.342414855957031, 76.547340393066406 }, { hero.velocity:unpack() })
    assert.same({ 50331649, 0.5, { "hero" } }, { hero.id, hero.fear, hero.tags })
    assert.same({ "Mover", 16777217, false }, { steer.type(state.fallen), state.fallen.id, state.fallen.alive })
    assert.same({ 6, 5, "#", 10 }, { world:stats().movers, #state.herd, state.map:get(4, 1), state.rock.radius })
    assert.same({ 390, 350, 2, false }, { state.lane.points[2].x, state.way.goal.x, state.lift.time, state.lift.open })
  end)

  -- Not by a hash, as motion may change between releases.
  it("plays on round the wall to its goals", function()
    for _ = 1, 360 do
      assert(live:update(1 / 60))
    end
    assert.same({ 420, 13 }, { state.ticks, state.purse.coins })
    checks.below(1, state.hero.position:distance(state.goal))
    checks.below(8, state.herd:center():distance { 350, 100 })
  end)
end)
