-- What a gid of a Tiled map stands for: a tile, its walls and areas, and where Tiled draws it.
local part = ...
local check, properties, shapes = part "tiled_check", part "tiled_properties", part "tiled_shapes"
local grids = part "tiled_grid"
local tilesets = {}

local FLIP_UNIT = 0x10000000 -- the four bits from here up are flags

---@class steer.tiled.Tileset
---@field where string
---@field given table
---@field first integer its first gid
---@field count integer
---@field is_embedded boolean
---@field properties steer.tiled.Properties
---@field listed table<integer, table> by gid, the tiles that the export says more about

---@class steer.tiled.Tile
---@field where string
---@field tileset steer.tiled.Tileset
---@field given table
---@field properties steer.tiled.Properties with its tileset's

---@class steer.tiled.Picture
---@field width number
---@field height number
---@field x number its drawing offset
---@field y number

---@class steer.tiled.Part a wall or an area of a tile
---@field shape steer.tiled.Shape
---@field options steer.tiled.Options
---@field properties steer.tiled.Properties?

---@param map table
---@return steer.tiled.Tileset[]
function tilesets.of(map)
  local sets = {}
  for i, given in ipairs(check.list("the map", map, "tilesets", {})) do
    local where = "tileset " .. check.shown(given.name or i)
    local first, listed = check.count(where, given, "firstgid"), {}
    if i > 1 and first < sets[i - 1].first then check.fail(where, "'firstgid' is out of order; export it again") end
    for _, tile in ipairs(check.list(where, given, "tiles", {})) do
      listed[first + check.count(where, tile, "id")] = tile
    end
    local count, own = check.count(where, given, "tilecount", 0), properties.of(where, given)
    sets[i] = { where = where, given = given, first = first, count = count, properties = own, listed = listed }
    sets[i].is_embedded = given.tiles ~= nil or not (given.filename or given.exportfilename or given.source)
  end
  return sets
end

---@param where string
---@param value any a tile as a layer or object stores it
---@return integer gid
---@return integer flips
function tilesets.split(where, value)
  if type(value) ~= "number" or value % 1 ~= 0 or value < 0 or value >= 2 ^ 32 then
    check.fail(where, "a gid must be a whole number from 0 to 2^32 - 1, got " .. check.shown(value))
  end
  return math.floor(value % FLIP_UNIT), math.floor(value / FLIP_UNIT)
end

---@param where string
---@param sets steer.tiled.Tileset[]
---@param gid integer
---@return steer.tiled.Tile
function tilesets.tile(where, sets, gid)
  local index = #sets
  while index > 0 and sets[index].first > gid do
    index = index - 1
  end
  local set = sets[index] or check.fail(where, ("no tileset has the gid %d"):format(gid))
  if not set.is_embedded then
    check.fail(
      set.where,
      "it is not embedded; turn on Embed Tilesets in Edit > Preferences, or export with --embed-tilesets"
    )
  end
  local given, name = set.listed[gid] or {}, ("tile %d of %s"):format(gid - set.first, set.where)
  local own = properties.merged(set.properties, properties.of(name, given))
  return { where = name, tileset = set, given = given, properties = own }
end

---@param tile steer.tiled.Tile
---@return steer.tiled.Picture
function tilesets.picture(tile)
  local where, given, set = tile.where, tile.given, tile.tileset.given
  if (set.tilerendersize or "tile") ~= "tile" or (set.fillmode or "stretch") ~= "stretch" then
    check.fail(tile.tileset.where, "set its Tile Render Size to Tile Size, and its Fill Mode to Stretch")
  end
  if given.image and not given.width then
    check.fail(where, "it has no size, as Tiled could not find its image; mend that and export again")
  end
  local offset = check.table(where, set, "tileoffset", {})
  return {
    width = check.size(where, given, "width", set.tilewidth),
    height = check.size(where, given, "height", set.tileheight),
    x = check.number(where, offset, "x", 0),
    y = check.number(where, offset, "y", 0),
  }
end

---@param shape steer.tiled.Shape
---@param own steer.tiled.Properties
---@param is_area boolean
---@return steer.tiled.Part
local function part_of(shape, own, is_area)
  local options = is_area and properties.kind(own, false, "area") or { tags = properties.names(own, "tags") }
  return { shape = shape, options = options, properties = own }
end

--- The shapes of an isometric tileset lie on one cell of its own grid, at the bottom left of the picture.
---@param tile steer.tiled.Tile
---@param object table
---@param map_grid steer.tiled.Grid
---@return steer.tiled.Shape?
local function shape_in_picture(tile, object, map_grid)
  local where, given = tile.tileset.where, tile.tileset.given.grid
  if map_grid.orientation == "orthogonal" or type(given) ~= "table" or given.orientation ~= "isometric" then
    return shapes.of(tile.where, object, grids.orthogonal(map_grid.width, map_grid.height))
  end
  local grid = grids.isometric(check.size(where, given, "width"), check.size(where, given, "height"), 1)
  local shape = shapes.of(tile.where, object, grid)
  return shape and shapes.moved(shape, 0, tilesets.picture(tile).height - grid.height)
end

--- Its collision shapes that nothing turns off, in its picture.
---@param tile steer.tiled.Tile
---@param inherited steer.tiled.Properties all that holds for the tile where it is used
---@param grid steer.tiled.Grid
---@return steer.tiled.Part[] parts
---@return boolean has_shapes
function tilesets.parts(tile, inherited, grid)
  local where, parts, has_shapes = tile.where, {}, false
  local group = check.table(where, tile.given, "objectGroup", {})
  local shared = properties.merged(inherited, properties.of(where, group))
  for _, object in ipairs(check.list(where, group, "objects", {})) do
    local own, shape = properties.merged(shared, properties.of(where, object)), shape_in_picture(tile, object, grid)
    if shape then
      local is_area = shapes.is_closed(shape) and properties.is_on(own, "area")
      if is_area or properties.solid(own) ~= false then parts[#parts + 1] = part_of(shape, own, is_area) end
      has_shapes = true
    end
  end
  return parts, has_shapes
end

--- Its whole picture.
---@param tile steer.tiled.Tile
---@return steer.tiled.Shape
function tilesets.box(tile)
  local picture = tilesets.picture(tile)
  return shapes.rectangle(picture.width, picture.height)
end

--- The kind of a cell that no wall fills. If its tile has areas, they stand for it, or a speed would count twice.
---@param own steer.tiled.Properties
---@param parts steer.tiled.Part[]
---@param layer steer.tiled.Layer
---@return steer.TileKind
function tilesets.ground(own, parts, layer)
  for _, each in ipairs(parts) do
    if each.options.solid == false then return properties.kind({}, false, "moot") end
  end
  return properties.kind(own, false, (layer.has_parallax or properties.solid(own)) and "moot" or "ground")
end

--- From a picture's coordinates to ones that start at its bottom left corner, which flips leave in place.
---@param picture steer.tiled.Picture
---@param flips integer
---@param grid steer.tiled.Grid
---@return steer.tiled.Transform
function tilesets.drawing(picture, flips, grid)
  local horizontal, vertical, diagonal = flips >= 8, flips % 8 >= 4, flips % 4 >= 2
  local turn
  if grid.orientation == "hexagonal" and flips % 4 > 0 then -- the two low flags are turns about the middle
    local degrees = (diagonal and 60 or 0) + flips % 2 * 120
    turn, diagonal = shapes.rotation(degrees, picture.width / 2, -picture.height / 2), false
  end
  return function(x, y)
    local width, height = picture.width, picture.height
    if diagonal then
      x, y, width, height = y, x, height, width
    end
    x, y = horizontal and width - x or x, vertical and -y or y - height
    if turn then
      x, y = turn(x - width / 2, y + height / 2)
    end
    return x + picture.x, y + picture.y
  end
end

return tilesets
