-- Reads a map that Simple-Tiled-Implementation (STI) has loaded as the export that it was. The map is not changed:
-- what differs is laid over it.
local part = ...
local check, shapes = part "tiled_check", part "tiled_shapes"
local sti = {}

local DECIMALS = 1e6 -- rounding to these takes out the error of STI's sines, which differs between platforms

---@param original table
---@param changes table
---@return table
local function overlaid(original, changes)
  changes.sti_original = original
  return setmetatable(changes, { __index = original })
end

--- STI has rows of tiles, with holes for the empty ones.
---@param where string
---@param chunk table or a whole layer
---@return integer[]
local function gids_of(where, chunk)
  local rows, gids, width = check.table(where, chunk, "data"), {}, check.count(where, chunk, "width")
  for y = 1, check.count(where, chunk, "height") do
    local row = check.table(where, { row = rows[y] }, "row", {})
    for x = 1, width do
      gids[#gids + 1] = type(row[x]) == "table" and row[x].gid or row[x] or 0
    end
  end
  return gids
end

--- Where STI has put an object's own 0, 0, but for the origin of an isometric map.
---@param where string
---@param grid steer.tiled.Grid
---@param layer table
---@param object table
---@return number, number
local function anchor_of(where, grid, layer, object)
  local x, y = check.number(where, object, "x"), check.number(where, object, "y")
  return grid.project(check.number(where, layer, "x", 0) + x, check.number(where, layer, "y", 0) + y)
end

--- Early versions of STI go by the map's height, as Tiled does, and later ones by its width. An outline that
--- starts at its object's position tells which.
---@param map table
---@param grid steer.tiled.Grid
---@return number
local function origin_of(map, grid)
  if grid.orientation ~= "isometric" then return 0 end
  local by_width, by_height = check.count("the map", map, "width") * grid.width / 2, map.height * grid.width / 2
  for _, layer in ipairs(map.layers) do
    local where = "layer " .. check.shown(layer.name)
    for _, object in ipairs(check.list(where, layer, "objects", {})) do
      local first = (object.rectangle or object.polygon or object.polyline or {})[1]
      if first then
        local x, y = anchor_of(where, grid, layer, object)
        for _, origin in ipairs { by_width, by_height } do
          if shapes.close(first.x, origin + x) and shapes.close(first.y, y) then return origin end
        end
      end
    end
  end
  return by_width
end

--- STI has moved, projected and turned the points of polygons and polylines.
---@param where string
---@param grid steer.tiled.Grid
---@param origin number
---@param layer table
---@param object table
---@return table
local function object_of(where, grid, origin, layer, object)
  local form, points = object.shape, {}
  if form ~= "polygon" and form ~= "polyline" then return object end
  local left, top = anchor_of(where, grid, layer, object)
  local turn_back = shapes.rotation(-check.number(where, object, "rotation", 0))
  for i, point in ipairs(check.list(where, object, form)) do
    local x, y = turn_back(check.number(where, point, "x") - left - origin, check.number(where, point, "y") - top)
    x, y = grid.unproject(x, y)
    points[i] = { x = math.floor(x * DECIMALS + 0.5) / DECIMALS, y = math.floor(y * DECIMALS + 0.5) / DECIMALS }
  end
  return overlaid(object, { [form] = points })
end

--- In the order of their ids, since STI has sorted them for drawing.
---@param where string
---@param grid steer.tiled.Grid
---@param origin number
---@param layer table
---@return table[]
local function objects_of(where, grid, origin, layer)
  local objects, ids, places = {}, {}, {}
  for i, given in ipairs(check.list(where, layer, "objects")) do
    local object = object_of(where, grid, origin, layer, given)
    objects[i], ids[object], places[object] = object, check.number(where, given, "id", 0), i
  end
  table.sort(objects, function(a, b) return ids[a] < ids[b] or (ids[a] == ids[b] and places[a] < places[b]) end)
  return objects
end

--- STI has made the layer's x and y its place in pixels.
---@param where string
---@param layer table
---@return table
local function tile_layer_of(where, layer)
  if not layer.chunks then return overlaid(layer, { encoding = "lua", x = 0, y = 0, data = gids_of(where, layer) }) end
  local chunks = {}
  for i, chunk in ipairs(check.list(where, layer, "chunks")) do
    chunks[i] = overlaid(chunk, { data = gids_of(where, chunk) })
  end
  return overlaid(layer, { encoding = "lua", chunks = chunks })
end

---@param map table
---@return boolean
function sti.has_loaded(map) return type(map.tileInstances) == "table" and type(map.layers) == "table" end

---@param map table
---@param grid steer.tiled.Grid
---@return table[] layers without the game's custom ones
function sti.layers(map, grid)
  local layers, origin = {}, origin_of(map, grid)
  for _, layer in ipairs(map.layers) do
    local where = "layer " .. check.shown(layer.name)
    if layer.type == "tilelayer" then
      layers[#layers + 1] = tile_layer_of(where, layer)
    elseif layer.type == "objectgroup" then
      layers[#layers + 1] = overlaid(layer, { objects = objects_of(where, grid, origin, layer) })
    elseif layer.type ~= "customlayer" then
      layers[#layers + 1] = layer
    end
  end
  return layers
end

--- STI dissolves groups, and calls their layers "group.layer".
---@param path string
---@param name string
---@return boolean
function sti.is_under(path, name) return ("." .. path .. "."):find("." .. name .. ".", 1, true) ~= nil end

--- The table that the game knows.
---@param given table? a layer or an object
---@return table?
function sti.original(given) return given and rawget(given, "sti_original") or given end

return sti
