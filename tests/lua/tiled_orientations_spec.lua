local steer, checks = require "steer", require "support.checks"
local maps = dofile "tests/fixtures/tiled/builders/maps.lua"
local corners, points = maps.corners, maps.points

local function grid(orientation, axis, index, side, width, height)
  local def = { orientation = orientation, staggeraxis = axis, staggerindex = index, hexsidelength = side }
  def.tilewidth, def.tileheight = width or 64, height or 32
  return def
end

local function solid() return { properties = { solid = true } } end
local function import(layer, tiles, def) return maps.import(maps.map({ layer }, tiles or { solid() }, def)) end
local function made(layer, tiles, def) return select(3, import(layer, tiles, def or grid "isometric")) end

describe("the cells of a Tiled map", function()
  it("are where Tiled draws them", function()
    local function cell(def) return corners(made(maps.tiles { "000", "001" }, nil, def)[1].thing) end
    assert.equal("128,48 128,80 160,64 96,64", cell(grid "isometric"))
    assert.equal("160,32 192,16 192,48 224,32", cell(grid("staggered", "y", "odd")))
    assert.equal("128,32 160,16 160,48 192,32", cell(grid("staggered", "y", "even")))
    assert.equal("128,48 64,48 96,32 96,64", cell(grid("staggered", "x", "odd")))
    assert.equal("128,64 64,64 96,48 96,80", cell(grid("staggered", "x", "even", nil, 65, 33)))
    assert.equal("160,32 160,40 192,20 192,52 224,32 224,40", cell(grid("hexagonal", "y", "odd", 8)))
    assert.equal("100,48 100,80 108,48 108,80 136,64 72,64", cell(grid("hexagonal", "x", "even", 8)))
  end)

  it("of odd sizes are rounded as their version of Tiled does", function()
    local function cell(version)
      local def = grid("hexagonal", "y", "odd", 9, 21, 21)
      def.tiledversion = version
      return corners(made(maps.tiles { "0", "0", "1" }, nil, def)[1].thing)
    end
    assert.equal("0,33 0,42 10,28 10,47 20,33 20,42", cell "1.8.2")
    assert.equal("0,36 0,45 10,30 10,51 20,36 20,45", cell "1.11.0")
  end)

  it("are joined across chunks, also left of and above the origin", function()
    local layer = maps.tiles { "0" }
    layer.chunks = { maps.tiles { "00", "01" }, maps.tiles { "00", "10" } }
    layer.chunks[1].x, layer.chunks[1].y, layer.chunks[2].y, layer.offsetx = -2, -2, -2, 4
    local all = made(layer)
    assert.same({ 1, "100,-32 132,16 164,0 68,-16" }, { #all, corners(all[1].thing) })
    all = made(layer, nil, grid("staggered", "y", "odd"))
    assert.equal("-28,0 36,0 4,-16 4,16", corners(all[1].thing))
  end)

  it("are covered once, with holes and in few polygons", function()
    local rows = { "1111111", "1001011", "1011101", "1110101", "1111111" }
    for _, def in ipairs {
      grid "isometric",
      grid("staggered", "x", "even"),
      grid("hexagonal", "y", "odd", 12),
      grid("hexagonal", "x", "odd", 64),
    } do
      local all = made(maps.tiles(rows), nil, def)
      checks.below(7, #all, "the number of polygons")
      for index, gid in ipairs(maps.tiles(rows).data) do
        local alone = maps.tiles { "0000000", "0000000", "0000000", "0000000", "0000000" }
        alone.data[index] = 1
        local outline, sum = made(alone, nil, def)[1].thing.points, steer.vec(0, 0)
        for _, point in ipairs(outline) do
          sum = sum + point
        end
        for _, point in ipairs(outline) do
          local within = sum / #outline * 0.1 + point * 0.9 + { 0.01, 0.02 }
          assert.equal(gid, maps.depth(all, within.x, within.y))
        end
      end
    end
  end)

  it("make a room whose walls have no seam to catch on", function()
    local rows = { "111111111", "100000001", "100000001", "100000001", "111111111" }
    local ring = import(maps.tiles(rows), nil, grid "isometric")
    for i = 2, 4 do
      rows[i] = rows[1]
    end
    local block = import(maps.tiles(rows), nil, grid "isometric")
    -- Along the outside of the long lower wall, which the ring's cut reaches.
    local ends = {}
    for i, world in ipairs { ring, block } do
      local mover = world:mover { position = { -50, 92 }, radius = 6, max_speed = 100, solid = true }
      for _ = 1, 170 do
        mover:steer(steer.vec(400, 60))
        world:update(1 / 60)
      end
      ends[i] = mover.position
    end
    checks.above(150, ends[1].x, "how far it slid")
    assert.near(0, ends[1]:distance(ends[2]), 0.01)
    for y = 0, 224, 8 do
      local from, to = { -200, y }, { 600, y }
      assert.equal(block:raycast(from, to), (ring:raycast(from, to)))
    end
  end)

  it("join a collision shape that is the cell, and place the others on the picture", function()
    local diamond = { objectGroup = maps.objects { { polygon = points(0, 16, 32, 32, 64, 16, 32, 0) } } }
    local wedge = { objectGroup = maps.objects { { polygon = points(0, 0, 8, 0, 0, 4) } } }
    local all = made(maps.tiles { "123" }, { solid(), diamond, wedge })
    assert.same({ 2, "128,32 128,36 136,32" }, { #all, corners(all[1].thing) })
    assert.equal("128,48 160,32 64,16 96,0", corners(all[2].thing))
  end)

  it("project the shapes of an isometric tileset, at the foot of a tall picture", function()
    local map = maps.map(
      { maps.tiles { "1" } },
      { { objectGroup = maps.objects { { width = 16 } } } },
      grid "isometric"
    )
    map.tilesets[1].tileheight, map.tilesets[1].grid = 80, { orientation = "isometric", width = 64, height = 32 }
    assert.equal("112,8 64,16 80,24 96,0", corners(select(3, maps.import(map))[1].thing))
  end)

  it("turn a hexagon's shapes by sixths", function()
    local spoke = { objectGroup = maps.objects { { x = 32, y = 16, polyline = points(0, 0, 10, 0) } } }
    local layer = maps.tiles { "1" }
    for flags, expected in ipairs { "27,24.7 32,16", "32,16 37,24.7", "22,16 32,16" } do
      layer.data[1] = 1 + flags * 0x10000000
      assert.equal(expected, corners(made(layer, { spoke }, grid("hexagonal", "y", "odd", 8))[1].thing))
    end
  end)
end)

describe("the objects of an isometric map", function()
  local function thing(object) return made(maps.objects({ object }, { solid = true }))[1].thing end

  it("are projected, and then turned", function()
    assert.equal("0,48 32,32 32,64 64,48", corners(thing { y = 64 }))
    assert.equal("0,32 16,0 16,64 32,32", corners(thing { y = 64, rotation = 90 }))
    for _, point in ipairs(thing({ shape = "ellipse" }).points) do
      assert.near(0.5, ((point.x - 96) / 32) ^ 2 + ((point.y - 16) / 16) ^ 2, 1e-5)
    end
  end)

  it(
    "stand upright on the middle of their foot if they are tiles",
    function() assert.equal("22,32 22,8 42,32 42,8", corners(thing { y = 64, gid = 1, width = 20, height = 24 })) end
  )
end)
