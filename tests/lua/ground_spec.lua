local steer, checks = require "steer", require "support.checks"
local below, above, fails = checks.below, checks.above, checks.fails

local function new_world(seed) return steer.world { size = { 1000, 600 }, edges = "solid", seed = seed } end

describe("world:ground", function()
  it("multiplies all tiles and shapes at a point", function()
    local world = new_world()
    world:tiles {
      cell = 400,
      rows = { "~#" },
      legend = { ["~"] = { speed = 0.5, tags = "mud" }, ["#"] = { solid = true } },
    }
    world:circle({ 100, 100 }, 50, { cost = 5, tags = "fire" })
    world:box(90, 90, 100, 20, { speed = 0.5, cost = 3 })
    world:box(300, 300, 20, 20, { tags = "rock" })
    assert.same({ solid = false, speed = 0.25, cost = 30, tags = { "fire", "mud" } }, world:ground { 100, 100 })
    assert.same({ solid = false, speed = 1, cost = 1, tags = {} }, world:ground { 900, 500 })
    assert.same({ "mud", "rock" }, world:ground({ 310, 310 }).tags)
    assert.is_true(world:ground({ 310, 310 }).solid and world:ground({ 500, 100 }).solid)
  end)
end)

describe("world:random_point", function()
  it("fits the disc, within range and on this side of a wall that it does not ignore", function()
    local world, near, beyond = new_world(), steer.vec(450, 300), 0
    world:box(500, 0, 10, 600, { tags = "fence" })
    for _ = 1, 200 do
      local point = world:random_point { near = near, within = 200, radius = 20 }
      below(200.01, point:distance(near))
      below(480.01, point.x)
      beyond = beyond + (world:random_point({ near = near, within = 200, ignores = "fence" }).x > 510 and 1 or 0)
    end
    above(40, beyond)
  end)

  it("is spread evenly, also over a thin strip of the map", function()
    for _, options in ipairs { {}, { near = { 20, 20 }, radius = 5 } } do
      local world, counts = new_world(), { 0, 0, 0, 0, 0 }
      world:box(0, 40, 1000, 5)
      for _ = 1, 1000 do
        local part = math.floor(world:random_point(options).x / 200) + 1
        counts[part] = counts[part] + 1
      end
      for _, count in ipairs(counts) do
        assert.near(200, count, 45)
      end
    end
  end)

  it("finds a small room in a large world", function()
    local world = steer.world { size = { 20000, 20000 }, edges = "solid" }
    world:box(0, 60, 65, 5)
    world:box(60, 0, 5, 65)
    for _ = 1, 20 do
      local point = world:random_point { near = { 30, 30 }, radius = 8 }
      below(52.01, math.max(point.x, point.y))
    end
  end)

  it("takes a link only the way that it leads", function()
    local world, farthest, nearest = new_world(), 0, 1000
    world:box(960, 0, 5, 600)
    world:link({ 900, 300 }, { 980, 300 }, { one_way = true })
    for _ = 1, 300 do
      farthest = math.max(farthest, world:random_point({ near = { 20, 20 } }).x)
      nearest = math.min(nearest, world:random_point({ near = { 980, 20 } }).x)
    end
    above(965, farthest)
    above(964.99, nearest)
  end)

  it("goes by the seed, and again after a restore", function()
    local world = new_world(5)
    local bytes, point = world:save(), world:random_point()
    assert.equal(point, new_world(5):random_point())
    assert.not_equal(point, world:random_point())
    world:restore(bytes)
    assert.equal(point, world:random_point())
  end)

  it("is nil where there is none", function()
    assert.is_nil(new_world():random_point { radius = 400 })
    assert.is_nil(steer.world():random_point())
    local world = new_world()
    world:box(0, 0, 300, 300)
    assert.is_nil(world:random_point { near = { 100, 100 }, within = 50 })
  end)

  it("refuses what is wrong, and draws nothing", function()
    local world = new_world()
    local hash = world:hash()
    fails("needs a point 'near'", function() world:random_point { within = 5 } end)
    fails("'radius' must be", function() world:random_point { radius = -1 } end)
    assert.equal(hash, world:hash())
  end)
end)
