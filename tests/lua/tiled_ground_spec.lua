local steer, checks = require "steer", require "support.checks"
local maps = dofile "tests/fixtures/tiled/builders/maps.lua"
local import, objects, tiles, points = maps.import, maps.objects, maps.tiles, maps.points

local function refuses(part, map)
  local world = steer.world()
  checks.fails(part, function() world:tiled(map) end)
  assert.equal(steer.world():hash(), world:hash())
end

describe("a Tiled area", function()
  local function mud() return { area = true, speed = 0.5, cost = "3", tags = "mud" } end
  local MUD = { solid = false, speed = 0.5, cost = 3, tags = { "mud" } }

  it("may be any closed shape, also on a solid layer", function()
    for _, object in ipairs {
      {},
      { rotation = 5 },
      { shape = "ellipse" },
      { shape = "capsule", width = 60 },
      { polygon = points(0, 0, 40, 32, 40, 0, 0, 32) },
      { polyline = points(0, 0, 60, 0, 0, 60, 0, 0) },
      { gid = 1, y = 32 },
    } do
      object.name, object.properties = "bog", mud()
      local world, named = import(maps.map { objects({ object }, { solid = true }) })
      assert.same(MUD, world:ground { 10, 16 })
      assert.equal("Obstacle", steer.type(named.bog))
      assert.is_nil(world:raycast({ -9, 16 }, { 99, 16 }))
    end
  end)

  it("may be said so by its layer, which leaves walls and paths as they are", function()
    local layer = objects({ {}, { x = 50, properties = { solid = true } }, { polyline = points(0, 0, 9, 9) } }, mud())
    local world, _, all = import(maps.map { layer })
    assert.same(MUD, world:ground { 10, 16 })
    assert.same({ true, "Path" }, { world:ground({ 60, 16 }).solid, steer.type(all[3].thing) })
  end)

  it("may have a label for its value, and then properties of the game's own", function()
    local world = import(maps.map { objects { { properties = { area = "swamp", speed = 0.5, cost = "dear" } } } })
    assert.same({ solid = false, speed = 0.5, cost = 2, tags = {} }, world:ground { 10, 16 })
  end)

  it("may be a collision shape, which stands for its tile", function()
    local puddle = { properties = mud(), objectGroup = objects { { width = 16 } } }
    local world = import(maps.map({ tiles { "1" } }, { puddle }))
    assert.same(MUD, world:ground { 10, 16 })
    assert.equal(1, world:ground({ 24, 16 }).speed)
  end)

  it("is made of the slow tiles of a map without squares, with no gap or overlap", function()
    for _, orientation in ipairs { "isometric", "staggered", "hexagonal" } do
      local def = { orientation = orientation, tilewidth = 64, hexsidelength = 16 }
      local layer = tiles { "12121", "21212", "12021", "21212", "12121", "21212" }
      local world, _, all = import(maps.map({ layer }, { { properties = mud() }, { properties = mud() } }, def))
      checks.below(4, #all, "the number of areas")
      local covered = 0
      for y = 0, 180, 4 do
        for x = -99.5, 350, 7 do
          local is_inside = maps.depth(all, x, y - 0.01) + maps.depth(all, x, y + 0.01) == 2
          if is_inside then assert.same(MUD, world:ground { x, y }) end
          covered = covered + (is_inside and 1 or 0)
        end
      end
      checks.above(900, covered, "the number of points on mud")
    end
  end)

  it("is checked strictly", function()
    local function with(object, key, value)
      object.properties = mud()
      object.properties[key] = value
      return maps.map { objects { object } }
    end
    refuses("object 1: 'speed' must be a number", with({}, "speed", "slow"))
    refuses("object 1: 'tags' must be a string", with({}, "tags", 3))
    refuses("object 1: an area must be a closed shape", with({ polyline = points(0, 0, 9, 0, 9, 9) }, "cost", 1))
    refuses("Detach templates", with({ width = 0, height = 0 }, "cost", 1))
  end)
end)

describe("a Tiled link", function()
  local function level(properties, def)
    local stair = { name = "stair", x = 50, y = 16, polyline = points(0, 0, 5, 90, 150, 0), properties = properties }
    local wall = { x = 100, y = -500, height = 1000 }
    return maps.map({ objects({ stair }, { solid = true }), objects({ wall }, { solid = true }) }, nil, def)
  end

  it("joins a polyline's ends, and is no wall", function()
    local world, named, all = import(level { link = true })
    assert.same({ "Link", 2, "stair" }, { steer.type(named.stair), #all, all[2].name })
    assert.equal(steer.vec(50, 16), named.stair.a)
    assert.equal(steer.vec(200, 16), named.stair.b)
    assert.is_nil(world:raycast({ 0, 50 }, { 90, 50 }))
    local _, crossed = next((select(4, world:route({ 0, 16 }, { 250, 16 }))))
    assert.equal(named.stair, crossed)
  end)

  it("takes its options from properties", function()
    local given =
      { link = "", time = "1.5", cost = 0, one_way = true, needs = "key, ghost", capacity = 2, open = "false" }
    local link = select(2, import(level(given))).stair
    assert.same({ 1.5, 0, true, 2, false }, { link.time, link.cost, link.one_way, link.capacity, link.open })
    assert.same({ "ghost", "key" }, link.needs)
    assert.equal(math.huge, select(2, import(level { link = true, time = "inf" })).stair.time)
  end)

  it("may have a label for its value if it is not solid", function()
    assert.equal("Link", steer.type(select(2, import(level { link = "lift", solid = false, time = "night" })).stair))
    assert.equal("Obstacle", steer.type(select(2, import(level { link = "lift" })).stair))
  end)

  it("is projected on an isometric map", function()
    local link = select(2, import(level({ link = true }, { orientation = "isometric", tilewidth = 64 }))).stair
    assert.equal(steer.vec(130, 33), link.a)
  end)

  it("is refused for a bad option, or an end in a wall of a later layer", function()
    refuses("object 1 'stair': 'time' must be a number", level { link = true, time = "long" })
    refuses("object 1 'stair': 'one_way' must be a bool", level { link = true, one_way = "up" })
    refuses("object 1 'stair': 'capacity'", level { link = true, capacity = -1 })
    local map = level { link = true }
    map.layers[2].objects[1].width = 200
    refuses("object 1 'stair': ", map)
  end)
end)
