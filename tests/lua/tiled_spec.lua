local steer, checks, files = require "steer", require "support.checks", require "support.files"

local function export(name) return dofile("tests/fixtures/tiled/" .. name .. ".lua") end

local function import(map, options)
  local world = steer.world()
  return world, world:tiled(type(map) == "string" and export(map) or map, options)
end

-- An outline as text, whichever corner it starts from.
local function outline(thing)
  local points = {}
  for i, point in ipairs(thing.points) do
    points[i] = ("%g,%g"):format(math.floor(point.x * 10 + 0.5) / 10, math.floor(point.y * 10 + 0.5) / 10)
  end
  if steer.type(thing) == "Path" then return table.concat(points, " ") end
  table.sort(points)
  return thing.shape .. " " .. table.concat(points, " ") .. (thing.radius > 0 and (" r%g"):format(thing.radius) or "")
end

local function is_blocked(world, x, y) return world:sweep({ x, y }, { x + 0.01, y }, 0.01) ~= nil end

-- What rays meet from the open tiles of room.tmx, with the room's corner at x, y.
local function walls_of_room(world, x, y)
  local lengths = {}
  for _, start in ipairs { steer.vec(x + 24, y + 24), steer.vec(x + 56, y + 40) } do
    for step = 1, 40 do
      local hit = world:raycast(start, start + steer.vec(60, 0):rotate(step * 0.157))
      lengths[#lengths + 1] = hit and hit:distance(start) or -1
    end
  end
  return lengths
end

local function assert_room_at(world, x, y)
  local found = walls_of_room(world, x, y)
  for i, length in ipairs(walls_of_room(import "room", 0, 0)) do
    assert.near(length, found[i], 0.05)
  end
end

local function piped(command, bytes)
  local path = files.write(os.tmpname(), bytes)
  local _, output = files.shell(command .. " <" .. path)
  os.remove(path)
  return output
end

local function decompress(bytes, format)
  -- Under gzip's header, zlib's stream comes out whole before gzip misses its checksum.
  if format == "zlib" then bytes = "\31\139\8\0\0\0\0\0\0\3" .. bytes:sub(3, -5) .. ("\0"):rep(8) end
  return piped(format == "zstd" and "zstd -dc" or "gzip -dc", bytes)
end

describe("a Tiled tile layer", function()
  it("becomes a Tiles of gids without flip bits", function()
    local _, named = import "room"
    local gids, solid = {}, {}
    for i = 0, 14 do
      local column, row = i % 5 + 1, math.floor(i / 5) + 1
      gids[i + 1], solid[i + 1] = named.room:get(column, row), named.room:kind(column, row).solid and "#" or "."
    end
    assert.same({ 2, 2, 2, 2, 2, 7, 1, 3, 5, 2, 4, 6, 0, 1, 4 }, gids)
    assert.equal("#####" .. "#...#" .. "#...#", table.concat(solid))
    assert.same({ solid = false, speed = 0.5, cost = 4, tags = { "mud", "wet" } }, named.room:kind(3, 2))
    assert.same({ "low" }, named.room:kind(1, 3).tags)
    assert.is_nil(named.blank)
  end)

  it("makes obstacles only of the shapes that do not fill their tile", function()
    local world, _, all = import "room"
    assert.equal(2, world:stats().obstacles)
    assert.equal("polygon 48,16 64,16 64,24", outline(all[2].thing))
    assert.equal("circle 20,38 r4", outline(all[3].thing))
    assert.same({ "room" }, { all[3].layer.name, all[3].name })
  end)

  it("can be set to tiles that it did not use", function()
    local world, named = import("nested", { solid = "grass" })
    assert.is_true(is_blocked(world, 8, 8))
    named.grass:set(1, 1, 0)
    assert.is_false(is_blocked(world, 8, 8))
    named.grass:set(1, 1, 8)
    assert.is_false(is_blocked(world, 8, 8))
    named.grass:set(1, 1, 3)
    assert.same({ solid = true, speed = 0.5, cost = 4, tags = { "mud", "wet" } }, named.grass:kind(1, 1))
    named = select(2, import("room", { solid = { "blank" } }))
    named.blank:set(1, 1, 1)
    assert.is_true(named.blank:kind(1, 1).solid)
  end)

  it("can be solid with a tileset of more tiles than a Tiles tells apart", function()
    local map = export "nested"
    map.tilesets[1].tilecount = 40000
    assert.is_true(is_blocked(import(map, { solid = "grass" }), 8, 8))
  end)

  for _, format in ipairs { "base64", "zlib", "gzip", "zstd" } do
    local test = (format ~= "zstd" or files.shell "command -v zstd" == 0) and it or pending
    test("is the same in " .. format, function()
      local map = export("room-" .. format)
      assert.equal(format, map.layers[1].compression or map.layers[1].encoding)
      assert.equal(import("room"):hash(), import(map, { decompress = decompress }):hash())
    end)
  end

  it("is decompressed by LÖVE if that is there and knows the format", function()
    finally(function() rawset(_G, "love", nil) end)
    local function like_love(container, format, bytes) return container == "string" and decompress(bytes, format) end
    rawset(_G, "love", { data = { decompress = like_love } })
    assert.equal(import("room"):hash(), import("room-zlib"):hash())
    checks.fails("give the option 'decompress'", function() import "room-zstd" end)
  end)

  it("is the same in chunks", function()
    assert_room_at(import "room-infinite", 0, 0)
    assert.equal(import("room-infinite"):hash(), import("room-infinite-gzip", { decompress = decompress }):hash())
  end)

  it("joins near chunks, and keeps far ones apart", function()
    local world, _, all = import "far"
    assert_room_at(world, -512, -256)
    assert_room_at(world, 0, 0)
    assert_room_at(world, 256000, -256000)
    assert.equal(2, world:stats().tile_maps)
    assert.same({ "room", 48, "room", 16 }, { all[1].name, all[1].thing.columns, all[2].name, all[2].thing.columns })
  end)

  it("takes offsets and properties from its groups", function()
    local world, named = import "nested"
    assert_room_at(world, 83, -30.5)
    assert.same({ "mud", "outer", "wet" }, named.room:kind(3, 2).tags)
    assert.same({ solid = true, speed = 2, cost = 0.5, tags = { "keep", "tower" } }, named.towers:kind(1, 1))
    assert.equal("box 201,202 201,222 211,202 211,222", outline(named.well))
    assert.same({ "keep", "well" }, named.well.tags)
    assert.is_nil(named.grass)
  end)

  it("lets the nearest property win", function()
    local world, named = import "nested"
    assert.is_false(named.towers:kind(2, 1).solid)
    assert.equal(0.5, named.towers:kind(3, 1).speed)
    assert.is_nil(world:raycast({ -5, 302 }, { 47, 302 }))
    assert.is_true(named.banners:kind(4, 1).solid)
    assert.equal("Path", steer.type(named.round))
  end)

  it("flips collision shapes with their tiles, of any size", function()
    local _, _, all = import "flips"
    -- Plain, horizontal, vertical and both; then the same with the diagonal flip. Then a solid crate.
    for i, expected in ipairs {
      "polygon 0,0 0,8 16,0",
      "polygon 48,0 64,0 64,8",
      "polygon 112,16 96,16 96,8",
      "polygon 144,16 160,16 160,8",
      "polygon 192,0 192,16 200,0",
      "polygon 248,0 256,0 256,16",
      "polygon 288,0 288,16 296,16",
      "polygon 344,16 352,0 352,16",
      "polygon 14,29 2,29 2,57",
      "polygon 54,29 66,29 66,57",
      "polygon 110,61 98,33 98,61",
      "polygon 150,61 162,33 162,61",
      "polygon 194,45 194,57 222,45",
      "polygon 246,45 274,45 274,57",
      "polygon 290,49 290,61 318,61",
      "polygon 342,61 370,49 370,61",
      "box 2,109 2,89 26,109 26,89",
    } do
      assert.equal(expected, outline(all[i].thing))
    end
  end)

  it("may have cells that are not square if it needs no Tiles", function()
    local map = export "flips"
    map.tileheight = 20
    assert.equal("polygon 0,12 0,4 16,4", outline(select(3, import(map))[1].thing))
  end)
end)

describe("Tiled objects", function()
  it("become obstacles, turned about their position", function()
    local _, named = import "objects"
    assert.equal("box 10,20 10,60 40,20 40,60", outline(named.box))
    assert.equal("box 100,-10 100,20 140,-10 140,20", outline(named.upright))
    assert.equal("polygon 190,37.3 200,20 224.6,57.3 234.6,40", outline(named.slanted))
    assert.equal("circle 40,110 r10", outline(named.circle))
    assert.equal("polygon 260,100 290,90 300,100 300,70", outline(named.polygon))
    assert.equal(32, #named.ellipse.points)
    for _, point in ipairs(named.ellipse.points) do
      local own = (point - { 150, 100 }):rotate(-math.pi / 6) - { 40, 10 }
      assert.near(1, (own.x / 40) ^ 2 + (own.y / 10) ^ 2, 1e-4)
    end
  end)

  it("become paths if they are polylines and not solid", function()
    local _, named = import "objects"
    assert.same({ "100,200 100,230 80,230", false }, { outline(named.road), named.road.loop })
    assert.same({ "200,200 230,200 230,220", true }, { outline(named.patrol), named.patrol.loop })
  end)

  it("are all listed, though a name gives only the first", function()
    local _, named, all = import "objects"
    local ids = {}
    for i, entry in ipairs(all) do
      ids[i] = entry.object.id
    end
    assert.same({ 1, 2, 3, 4, 5, 6, 7, 7, 8, 9, 12, 13 }, ids)
    assert.equal("wall 50,200 50,230", outline(named.fence))
    assert.equal("wall 30,230 50,230", outline(all[8].thing))
    assert.equal(all[1].thing, named.box)
    assert.equal("box", all[9].name)
    assert.is_nil(all[10].name)
    assert.is_nil(named[""])
  end)

  it("take their tile's shapes, flipped, stretched, aligned and turned", function()
    local _, named = import "flips"
    assert.equal("polygon 20,132 52,132 52,156", outline(named.wedge))
    assert.equal("box 80,140 80,172 96,140 96,172", outline(named.stone))
    assert.equal("polygon 124,138 124,162 180,138", outline(named.tall))
    assert.equal("circle 228,150 r8", outline(named.post))
    assert.equal("polygon", named.oval.shape)
    assert.is_nil(named.ghost or named.flower)
  end)
end)

describe("world:tiled", function()
  local function busy_world()
    local world = steer.world { size = { 500, 500 } }
    local group = world:group { count = 20, tags = "herd" }
    world:circle({ 9, 9 }, 3):remove()
    group:steer(group:wander())
    return world, group
  end

  local function refuses(part, map, options)
    local world, group = busy_world()
    local message = checks.fails(part, function() world:tiled(map, options) end)
    assert.matches("^tests/lua/tiled_spec.lua:%d+: tiled: ", message)
    assert.not_matches("steer/", message)
    local untouched = busy_world()
    assert.equal(untouched:hash(), world:hash())
    for _, each in ipairs { world, untouched } do
      each:tiled(export "room")
      each:update(0.1)
    end
    assert.equal(untouched:hash(), world:hash())
    assert.equal(20, #group)
  end

  local function changed(name, change)
    local map = export(name)
    change(map, map.layers[1])
    return map
  end

  it("names the setting to change for what it cannot read", function()
    refuses("'oblique' maps are not supported", changed("room", function(map) map.orientation = "oblique" end))
    refuses("'staggeraxis' must be 'y' or 'x'", changed("room-staggered", function(map) map.staggeraxis = "z" end))
    refuses("Tile Side Length", changed("room-hexagonal", function(map) map.hexsidelength = 17 end))
    refuses("tileset 'ground': it is not embedded; turn on Embed Tilesets", export "room-external")
    refuses("layer 'room': it is compressed with zlib; give the option", export "room-zlib")
    refuses("make Tile Width and Tile Height equal", changed("room", function(map) map.tileheight = 8 end))
    refuses("Parallax Factor", changed("nested", function(_, group) group.parallaxx = 0.5 end))
    refuses("Tile Render Size", changed("room", function(map) map.tilesets[1].tilerendersize = "grid" end))
    refuses("could not find its image", changed("flips", function(map) map.tilesets[2].tiles[1].width = nil end))
    refuses("shape 'star'", changed("objects", function(_, layer) layer.objects[1].shape = "star" end))
  end)

  it("names Detach templates and the template's file for an object that lost its tile or shape", function()
    for _, advice in ipairs { "turn on Detach templates", "no template file is missing" } do
      refuses(advice, export "templates")
      refuses(advice, export "templates-detached")
    end
    refuses("object 1 'crate': its tile is not in the export", export "templates")
    refuses("object 2: its shape is not in the export", export "templates-detached")
    local _, named = import(changed("templates-detached", function(_, layer) layer.objects[2].name = "marker" end))
    assert.equal("box 16,16 16,32 32,16 32,32", outline(named.crate))
    assert.is_nil(named.marker)
  end)

  it("refuses bad arguments", function()
    refuses("'map' must be the table", "level.tmx")
    refuses("has no 'layers'", {})
    refuses("'options' must be a table", export "room", "room")
    refuses("unknown key 'solids'", export "room", { solids = {} })
    refuses("a list of names", export "room", { solid = { room = true } })
    refuses("'solid' names 'Room'", export "room", { solid = "Room" })
    refuses("'decompress' must be a function", export "room", { decompress = true })
    refuses("must return a string, got nil", export "room-gzip", { decompress = function() end })
    refuses("decompress gzip: torn", export "room-gzip", { decompress = function() error("torn", 0) end })
    refuses("has 2 bytes, not 60", export "room-gzip", { decompress = function() return "no" end })
    checks.fails("with a colon", function() steer.world().tiled(export "room") end)
  end)

  it("refuses bad properties and damaged layers", function()
    local function with(properties)
      return changed("room", function(_, layer) layer.properties = properties end)
    end
    refuses("'solid' must be a bool property", with { solid = "yes" })
    refuses("disagree", with { solid = true, collidable = false })
    refuses("'speed' must be a number from 0.001 to 1000", with { speed = "0,5" })
    refuses("'cost' must be a number", with { cost = 0 })
    refuses("'tags' must be a string", with { tags = 3 })
    refuses("has 14 tiles, not 15", changed("room", function(_, layer) layer.data[15] = nil end))
    refuses("a gid must be", changed("room", function(_, layer) layer.data[3] = 0 / 0 end))
    refuses("no tileset has the gid 2", changed("room", function(map) map.tilesets = {} end))
    refuses("not base64", changed("room-base64", function(_, layer) layer.data = "*" end))
    refuses("groups nest at most", changed("nested", function(_, group) group.layers[1] = group end))
  end)

  it("changes nothing when the last object is at fault", function()
    local function ending_in(object)
      object.id, object.x, object.y, object.properties.solid = 99, 0, 0, true
      return changed(
        "nested",
        function(map) table.insert(map.layers, { type = "objectgroup", objects = { object } }) end
      )
    end
    local names = {}
    for i = 1, 25 do -- the world and the map have eight more
      names[i] = "tag" .. i
    end
    local tags = table.concat(names, ",")
    refuses(
      "object 99: a world has room for 32 tags, and 'tag25'",
      ending_in { shape = "rectangle", width = 1, height = 1, properties = { tags = tags } }
    )
    local far = { { x = 0, y = 0 }, { x = 9e9, y = 9e9 }, { x = 9e9, y = 0 }, { x = 0, y = 9e9 } }
    refuses("object 99: 'points'", ending_in { shape = "polygon", polygon = far, properties = {} })
  end)

  it("makes the same world every time, also once LuaJIT has compiled it", function()
    local maps, hashes = { export "room", export "nested", export "far", export "flips", export "objects" }, {}
    for round = 1, 600 do
      if jit and round % 40 == 0 then jit.flush() end
      local map = maps[round * round % 31 % #maps + 1]
      local hash = import(map):hash()
      hashes[map] = hashes[map] or hash
      assert.equal(hashes[map], hash)
    end
  end)

  it("leaves the map as it was given", function()
    for _, name in ipairs { "nested", "far", "flips", "objects" } do
      local map = export(name)
      import(map, { solid = map.layers[1].name })
      assert.same(export(name), map)
    end
  end)
end)
