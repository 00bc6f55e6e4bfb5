-- Plans a Tiled object layer: walls, areas, paths and links.
local part = ...
local check, properties = part "tiled_check", part "tiled_properties"
local shapes, tilesets = part "tiled_shapes", part "tiled_tilesets"
local obstacles, link_call = part "tiled_obstacles", part "tiled_link"

-- Where a tile object's position is in its picture: across from the left, and up from the bottom.
local ANCHORS = {
  bottomleft = { 0, 0 },
  bottom = { 0.5, 0 },
  bottomright = { 1, 0 },
  left = { 0, 0.5 },
  center = { 0.5, 0.5 },
  right = { 1, 0.5 },
  topleft = { 0, 1 },
  top = { 0.5, 1 },
  topright = { 1, 1 },
}

---@param where string
---@param lacking string
local function refuse_template(where, lacking)
  local why = "%s. If it comes from a template, turn on Detach templates in Edit > Preferences, or export with "
    .. "--detach-templates, and see that no template file is missing; if it is a stray, delete it"
  check.fail(where, why:format(lacking))
end

--- From a tile's picture to the layer of an object that shows it.
---@param source steer.tiled.Source
---@param tile steer.tiled.Tile
---@param flips integer
---@param grid steer.tiled.Grid
---@return steer.tiled.Transform
local function tile_placement(source, tile, flips, grid)
  local where, object = source.where, source.object --[[@as table]]
  local picture, alignment = tilesets.picture(tile), tile.tileset.given.objectalignment or "unspecified"
  if alignment == "unspecified" then alignment = grid.orientation == "isometric" and "bottom" or "bottomleft" end
  local anchor = ANCHORS[alignment] or check.wrong(tile.tileset.where, "objectalignment", "one of Tiled's", alignment)
  local width = check.size(where, object, "width", picture.width)
  local height = check.size(where, object, "height", picture.height)
  local drawing, placement = tilesets.drawing(picture, flips, grid), shapes.placement(where, object, grid)
  return function(x, y)
    x, y = drawing(x, y)
    return placement(x * width / picture.width - anchor[1] * width, y * height / picture.height + anchor[2] * height)
  end
end

--- A label, which may be the game's own, unmakes no wall and is no reason to refuse a layer with parallax.
---@param own steer.tiled.Properties
---@param layer steer.tiled.Layer
---@param key "area"|"link"
---@return boolean
local function is_labeled(own, layer, key)
  return properties.is_labeled(own, key) and not properties.solid(own) and not layer.has_parallax
end

---@param own steer.tiled.Properties
---@param layer steer.tiled.Layer
---@param can_be_area boolean
---@return steer.tiled.Options? options nil if it is neither a wall nor an area
local function options_of(own, layer, can_be_area)
  if can_be_area and properties.is_on(own, "area") then return properties.kind(own, false, "area") end
  if can_be_area and is_labeled(own, layer, "area") then return properties.kind(own, false, "ground") end
  return properties.solid(own) and { tags = properties.names(own, "tags") } or nil
end

---@param plan steer.tiled.Plan
---@param source steer.tiled.Source
local function add_tile_object(plan, source)
  local where, layer, object = source.where, source.layer, source.object --[[@as table]]
  local gid, flips = tilesets.split(where, object.gid)
  if gid == 0 then refuse_template(where, "its tile is not in the export") end
  local tile = tilesets.tile(where, plan.tilesets, gid)
  local own = properties.merged(properties.merged(layer.properties, tile.properties), properties.of(where, object))
  local parts, has_shapes = tilesets.parts(tile, own, plan.grid)
  local options = not has_shapes and options_of(own, layer, true)
  if options then parts[1] = { shape = tilesets.box(tile), options = options } end
  for _, each in ipairs(parts) do
    local shape = shapes.transformed(each.shape, tile_placement(source, tile, flips, plan.grid))
    plan:add(source, obstacles.of(shapes.moved(shape, layer.x, layer.y), each.options))
  end
end

--- Tiled exports an object whose template it cannot find as a rectangle of no size. Maps have those as markers
--- too, but a marker has a name or a class, and is not itself said to be solid or an area.
---@param source steer.tiled.Source
---@param own steer.tiled.Properties
---@return boolean
local function lacks_template(source, own)
  local object = source.object --[[@as table]]
  if (object.shape or "rectangle") ~= "rectangle" or (object.width or 0) ~= 0 or (object.height or 0) ~= 0 then
    return false
  end
  local is_marker = source.name ~= "" or (object.class or object.type or "") ~= ""
  if is_marker and not object.template then own = { own[#own] } end
  return properties.is_on(own, "area") or properties.solid(own) == true
end

---@param plan steer.tiled.Plan
---@param source steer.tiled.Source
local function add_shape(plan, source)
  local where, layer, object = source.where, source.layer, source.object --[[@as table]]
  local own, is_line = properties.merged(layer.properties, properties.of(where, object)), object.shape == "polyline"
  if object.shape == "point" or object.shape == "text" then return end
  if lacks_template(source, own) then
    local file = object.template and ", as it is in the template " .. check.shown(object.template) or ""
    refuse_template(where, "its shape is not in the export" .. file)
  end
  if not (is_line or options_of(own, layer, true)) then return end
  local shape = shapes.of(where, object, plan.grid)
  if not shape then return end
  shape = shapes.moved(shape, layer.x, layer.y)

  local is_link, is_closed = is_line and properties.is_on(own, "link"), shapes.is_closed(shape)
  if is_link or (is_line and is_labeled(own, layer, "link")) then
    return plan:add(source, { link_call(shape, own, is_link) })
  end
  if not is_closed and properties.is_on({ own[#own] }, "area") and own[#own].given.area ~= "" then
    check.fail(where, "an area must be a closed shape; draw it as a polygon, or remove the property 'area'")
  end
  -- A label does not turn a path that loops into an area.
  local options = options_of(own, layer, is_closed and (not is_line or properties.is_on(own, "area")))
  if options then
    plan:add(source, obstacles.of(shape, options))
  elseif is_line then
    plan:add(source, { { "path", shape.points, { loop = is_closed } } })
  end
end

---@param plan steer.tiled.Plan
---@param layer steer.tiled.Layer
return function(plan, layer)
  for index, object in ipairs(check.list(layer.where, layer.given, "objects")) do
    local where = ("%s, object %s"):format(layer.where, check.shown(object.id or index))
    local name = check.string(where, object, "name", "")
    if name ~= "" then where = where .. " " .. check.shown(name) end
    local add = object.gid and add_tile_object or add_shape
    add(plan, { where = where, layer = layer, object = object, name = name })
  end
end
