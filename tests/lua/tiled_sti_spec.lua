local maps = dofile "tests/fixtures/tiled/builders/maps.lua"
local as_sti = dofile "tests/fixtures/tiled/builders/sti.lua"
local export, import = maps.export, maps.import

describe("a map that Simple-Tiled-Implementation has loaded", function()
  for _, name in ipairs { "room", "room-infinite", "far", "flips", "objects" } do
    it(
      "makes the same world as the export " .. name,
      function() assert.equal(import(export(name)):hash(), import(as_sti(export(name))):hash()) end
    )
  end

  it("is not decoded twice", function()
    local map = as_sti(export "room")
    map.layers.room.encoding, map.layers.room.compression = "base64", "zlib"
    assert.equal(import(export "room"):hash(), import(map):hash())
  end)

  for _, orientation in ipairs { "isometric", "staggered", "hexagonal" } do
    it("is in Tiled's pixels if it is " .. orientation .. ", whichever version loaded it", function()
      local function level()
        local map = export "objects"
        map.orientation, map.tilewidth, map.hexsidelength, map.layers[1].offsetx = orientation, 40, 6, 13
        map.layers[3] = maps.tiles({ "110", "010" }, { solid = true })
        map.tilesets = maps.map({}).tilesets
        return map
      end
      for _, origin in ipairs { "width", "height" } do
        assert.equal(import(level()):hash(), import(as_sti(level(), { origin = origin })):hash())
      end
    end)
  end

  it("keeps its groups' offsets, and is moved by its own", function()
    local _, named = import(as_sti(export "nested", { x = 1000, y = 2000 }))
    assert.equal("1201,2202 1201,2222 1211,2202 1211,2222", maps.corners(named.well))
    assert.equal("1200,2200 1209,2200", maps.corners(named.round))
    assert.same({ 1091, 1977.5 }, { named["outer.inner.room"]:center(1, 1):unpack() })
  end)

  it("knows a layer by its own name, its group's, or both", function()
    for _, name in ipairs { "room", "outer", "outer.inner.room" } do
      local _, named = import(as_sti(export "nested"), { solid = name })
      assert.is_true(named["outer.inner.room"]:kind(2, 2).solid)
      assert.is_nil(named.grass)
    end
  end)

  it("may have custom layers and changed tiles", function()
    local map = as_sti(export "room")
    table.insert(map.layers, 1, { type = "customlayer", name = "sprites", properties = {} })
    map.layers.room.data[2][2] = { gid = 2 }
    assert.is_true(select(2, import(map)).room:kind(2, 2).solid)
  end)

  it("is left as it was, and the list has its own tables", function()
    local map = as_sti(export "objects")
    local _, _, all = import(map)
    assert.same(as_sti(export "objects"), map)
    for _, entry in ipairs(all) do
      assert.equal(map.layers[entry.layer.name], entry.layer)
      assert.equal(entry.layer, rawget(entry.object, "layer"))
    end
  end)
end)
