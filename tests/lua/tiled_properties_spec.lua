local checks = require "support.checks"
local maps = dofile "tests/fixtures/tiled/builders/maps.lua"
local import, objects, tiles = maps.import, maps.objects, maps.tiles

local function is_wall(world, x, y) return world:raycast({ x, y - 20 }, { x, y }) ~= nil end

describe("a property of the game's own", function()
  local function level(place, key, value)
    local wall = { properties = { solid = true } }
    local map = maps.map({
      tiles { "12" },
      objects { { x = 100, properties = { solid = true } }, { x = 200 }, { x = 300, gid = 2 } },
      objects { { shape = "point" }, { polyline = maps.points(0, 90, 9, 90) } },
      { type = "imagelayer", name = "sky" },
    }, { wall, {}, {} })
    local set, things = map.tilesets[1], map.layers[2].objects
    local holder = ({
      map = map,
      tile_layer = map.layers[1],
      object_layer = map.layers[2],
      image_layer = map.layers[4],
      wall = things[1],
      zone = things[2],
      sprite = things[3],
      point = map.layers[3].objects[1],
      path = map.layers[3].objects[2],
      tileset = set,
      wall_tile = wall,
      floor_tile = set.tiles[2],
      unplaced_tile = set.tiles[3],
    })[place]
    if holder then
      holder.properties = holder.properties or {}
      if holder.properties[key] == nil then holder.properties[key] = value end
    end
    return map
  end

  local function changes_nothing(places, keys, values)
    local plain = import(level()):hash()
    for place in places:gmatch "%S+" do
      for key in keys:gmatch "%S+" do
        for _, value in ipairs(values) do
          assert.equal(plain, import(level(place, key, value)):hash(), place .. " " .. key .. " " .. tostring(value))
        end
      end
    end
  end

  it("changes nothing if Steer has no use for such a value", function()
    local places = "map tile_layer object_layer image_layer wall zone sprite point path tileset wall_tile floor_tile"
    changes_nothing(places, "speed cost", { "fast", "10 gold", "", true, { id = 3 } })
    changes_nothing(places, "tags", { true, { "a" } })
    changes_nothing(places, "solid collidable sensor", { "top", 15, { id = 3 } })
    changes_nothing(places, "area link", { false, { id = 3 } })
    changes_nothing("object_layer wall zone sprite tileset wall_tile floor_tile", "tags", { 7 })
  end)

  it("changes nothing where it would decide nothing", function()
    changes_nothing("map object_layer image_layer wall zone sprite point path", "speed cost", { 120, 0, -1, "0,5" })
    changes_nothing("wall_tile unplaced_tile", "speed cost", { 0, 5000 })
    changes_nothing("map image_layer point unplaced_tile", "solid collidable", { "yes" })
    changes_nothing("map tile_layer object_layer wall point wall_tile", "area link", { "forest", 1 })
  end)

  it("leaves a path that loops a path", function()
    local _, _, all =
      import(maps.map { objects { { polyline = maps.points(0, 0, 9, 0, 0, 9, 0, 0), properties = { area = 2 } } } })
    assert.is_true(all[1].thing.loop)
  end)

  it("may be the speed at which a layer with parallax scrolls", function()
    for _, speed in ipairs { 0.5, -20 } do
      for _, orientation in ipairs { "orthogonal", "isometric" } do
        local clouds = tiles({ "1" }, { speed = speed })
        clouds.parallaxx = 0.5
        assert.same({}, (select(3, import(maps.map({ clouds }, nil, { orientation = orientation })))))
      end
    end
  end)

  it("is told from a mistake, whose error names the place and both fixes", function()
    local message = checks.fails(
      "tile 1 of tileset 'set': 'speed' must be a number from",
      function() import(level("floor_tile", "speed", "50%")) end
    )
    checks.contains(message, "rename it")
    checks.fails("object 2: 'solid' must be a bool", function() import(level("zone", "solid", "ture")) end)
  end)
end)

describe("a tile that is never placed", function()
  it("may be broken in any way", function()
    local broken = {
      { properties = { solid = true } },
      { properties = { solid = true, collidable = false } },
      { objectGroup = objects { { shape = "star" } } },
      { image = "lost.png", properties = { solid = true } },
      { properties = { speed = 0.5 } },
    }
    local map = maps.map({ tiles { "1" } }, broken)
    map.tilesets[2] = { name = "elsewhere", firstgid = 100, filename = "elsewhere.tsx" }
    local world, named = import(map)
    assert.is_true(is_wall(world, 16, 16))
    named.tiles:set(1, 1, 5)
    assert.equal(0.5, named.tiles:kind(1, 1).speed)
  end)

  it("takes no room for tags from what is placed", function()
    for _, count in ipairs { 31, 40 } do
      local set = { { properties = { solid = true, tags = "stone" } } }
      for i = 1, count do
        set[i + 1] = { properties = { tags = "stone, tag" .. i } }
      end
      local fence = objects { { name = "fence", properties = { solid = true, tags = "low" } } }
      local _, named = import(maps.map({ tiles { "1" }, fence }, set))
      named.tiles:set(1, 1, 2)
      assert.same({ { "stone" }, { "low" } }, { named.tiles:kind(1, 1).tags, named.fence.tags })
    end
  end)
end)

describe("a sensor", function()
  it("is no wall, as an object, a layer, a tile or a collision shape", function()
    local sensor = { collidable = true, sensor = true }
    for _, map in ipairs {
      maps.map { objects { { properties = sensor } } },
      maps.map { objects({ { properties = { sensor = "true" } } }, { solid = true }) },
      maps.map { objects({ {} }, sensor) },
      maps.map({ tiles { "1" } }, { { properties = sensor } }),
      maps.map({ tiles { "1" } }, { { objectGroup = objects { { properties = sensor } } } }),
    } do
      assert.is_false(is_wall(import(map), 16, 16))
    end
    assert.is_true(is_wall(import(maps.map { objects { { properties = { solid = true, sensor = false } } } }), 16, 16))
  end)
end)
