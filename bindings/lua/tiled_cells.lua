-- Plans the tiles of a layer whose cells are diamonds or hexagons: neighbors of one kind become one wall or area.
local part = ...
local properties, shapes, obstacles = part "tiled_properties", part "tiled_shapes", part "tiled_obstacles"
local tilesets, data = part "tiled_tilesets", part "tiled_data"

--- All the cells of one kind.
---@class steer.tiled.Patch
---@field options steer.tiled.Options
---@field edges table<number, table<number, steer.tiled.Edge>> round it, by twice their middle's y and x

--- What a gid with its flips means in one layer.
---@class steer.tiled.Cell
---@field patch steer.tiled.Patch?
---@field parts steer.tiled.Part[] those that do not fill the cell, from its base

---@param patches table a list of them, which also has them by a key
---@param options steer.tiled.Options
---@return steer.tiled.Patch
local function patch_for(patches, options)
  local names = {}
  for i, name in
    ipairs(options.tags --[=[@as string[]]=])
  do
    names[i] = name
  end
  table.sort(names)
  local key = ("%s %.17g %.17g "):format(tostring(options.solid), options.speed or 0, options.cost or 0)
    .. table.concat(names, ",")
  if not patches[key] then
    patches[key] = { options = options, edges = {} }
    patches[#patches + 1] = patches[key]
  end
  return patches[key]
end

---@param plan steer.tiled.Plan
---@param layer steer.tiled.Layer
---@param patches table
---@param value any
---@return steer.tiled.Cell
local function cell_of(plan, layer, patches, value)
  local gid, flips = tilesets.split(layer.where, value)
  if gid == 0 then return { parts = {} } end
  local tile = tilesets.tile(layer.where, plan.tilesets, gid)
  local own, loose, options = properties.merged(layer.properties, tile.properties), {}, nil
  local parts, has_shapes = tilesets.parts(tile, own, plan.grid)
  for _, each in ipairs(parts) do
    local shape = shapes.transformed(each.shape, tilesets.drawing(tilesets.picture(tile), flips, plan.grid))
    if not options and shapes.has_corners(shape, plan.grid.corners) then
      options = each.options
    else
      loose[#loose + 1] = { shape = shape, options = each.options }
    end
  end
  if not has_shapes and properties.solid(own) then options = { tags = properties.names(own, "tags") } end
  if not (options or layer.has_parallax) then
    local kind = tilesets.ground(own, parts, layer)
    options = not properties.is_plain(kind) and kind or nil
  end
  return { patch = options and patch_for(patches, options), parts = loose }
end

--- An edge that two cells of a patch share is no edge of it.
---@param patch steer.tiled.Patch
---@param corners number[][]
---@param x number
---@param y number
local function add_cell(patch, corners, x, y)
  local a = corners[#corners]
  for _, b in ipairs(corners) do
    local row_key, key = 2 * y + a[2] + b[2], 2 * x + a[1] + b[1]
    local row = patch.edges[row_key] or {}
    patch.edges[row_key], row[key] = row, not row[key] and { x + a[1], y + a[2], x + b[1], y + b[2] } or nil
    a = b
  end
end

---@param patch steer.tiled.Patch
---@param layer steer.tiled.Layer
---@return steer.tiled.Edge[] edges in no set order
local function outline_of(patch, layer)
  local edges = {}
  for _, row in pairs(patch.edges) do
    for _, edge in pairs(row) do
      edges[#edges + 1] = { edge[1] + layer.x, edge[2] + layer.y, edge[3] + layer.x, edge[4] + layer.y }
    end
  end
  return edges
end

---@param plan steer.tiled.Plan
---@param layer steer.tiled.Layer
---@param chunks steer.tiled.Chunk[]
return function(plan, layer, chunks)
  local cells, patches = {}, {}
  for _, chunk in ipairs(chunks) do
    for index = 1, chunk.width * chunk.height do
      local value = chunk.values[index]
      local cell = cells[value] or cell_of(plan, layer, patches, value)
      cells[value] = cell
      if cell.patch then add_cell(cell.patch, plan.grid.corners, plan.grid.base(data.place(chunk, index))) end
      if cell.parts[1] then plan:add_parts(layer, cell.parts, data.place(chunk, index)) end
    end
  end
  for _, patch in ipairs(patches) do
    local source = { where = layer.where, layer = layer, name = layer.name }
    plan:add(source, obstacles.enclosed(outline_of(patch, layer), {}, patch.options))
  end
end
