-- Plans a tile layer of an orthogonal map: a Tiles, and obstacles for the shapes that are not whole cells.
local part = ...
local check, properties, shapes = part "tiled_check", part "tiled_properties", part "tiled_shapes"
local tilesets, data, islands_of = part "tiled_tilesets", part "tiled_data", part "tiled_islands"

local MOST_TILES = 67108864 -- STEER_MAX_TILES, to refuse before building a table of that size
local MOST_UNUSED = 30000 -- in a legend, under STEER_MAX_TILE_VALUES

--- What a gid means in one layer.
---@class steer.tiled.Meaning
---@field kind steer.TileKind?
---@field parts steer.tiled.Part[] those that are not walls that fill the cell
---@field picture steer.tiled.Picture? if it has parts

---@param plan steer.tiled.Plan
---@param layer steer.tiled.Layer
---@param gid integer
---@return steer.tiled.Meaning
local function meaning_of(plan, layer, gid)
  local tile = tilesets.tile(layer.where, plan.tilesets, gid)
  local own, loose, filling = properties.merged(layer.properties, tile.properties), {}, nil
  local parts, has_shapes = tilesets.parts(tile, own, plan.grid)
  if not has_shapes and properties.solid(own) then
    parts[1] = { shape = tilesets.box(tile), options = { tags = properties.names(own, "tags") }, properties = own }
  end
  local picture = parts[1] and tilesets.picture(tile)
  local width, height = plan.grid.width, plan.grid.height
  local is_cell = picture and picture.width == width and picture.height == height and picture.x == 0 and picture.y == 0
  for _, each in ipairs(parts) do
    if is_cell and not filling and each.options.solid ~= false and shapes.fills(each.shape, width, height) then
      filling = each.properties
    else
      loose[#loose + 1] = each
    end
  end
  local kind = filling and properties.kind(filling, true, "moot") or tilesets.ground(own, parts, layer)
  return { kind = not properties.is_plain(kind) and kind or nil, parts = loose, picture = picture }
end

---@param plan steer.tiled.Plan
---@param layer steer.tiled.Layer
---@param chunks steer.tiled.Chunk[]
---@return table<integer, steer.tiled.Meaning> used by gid
---@return table<integer, integer> gids by value
local function survey(plan, layer, chunks)
  local used, gids = {}, { [0] = 0 }
  for _, chunk in ipairs(chunks) do
    for i = 1, chunk.width * chunk.height do
      local value = chunk.values[i]
      if not gids[value] then
        local gid = tilesets.split(layer.where, value)
        gids[value] = gid
        if gid > 0 and not used[gid] then used[gid] = meaning_of(plan, layer, gid) end
      end
    end
  end
  return used, gids
end

--- It has the tiles that the layer does not use too, for `set`. One of those that cannot be read is floor.
---@param plan steer.tiled.Plan
---@param layer steer.tiled.Layer
---@param used table<integer, steer.tiled.Meaning>
---@return table<integer, steer.TileKind>
local function legend_of(plan, layer, used)
  local legend, total = {}, 0
  local function learn(gid)
    local ok, meaning = true, used[gid]
    if not meaning then
      ok, meaning = pcall(meaning_of, plan, layer, gid)
    end
    if ok and gid > 0 then legend[gid] = meaning.kind end
  end
  for gid in pairs(used) do
    learn(gid)
  end
  for _, set in ipairs(plan.tilesets) do
    total = total + set.count
  end
  for _, set in ipairs(total <= MOST_UNUSED and plan.tilesets or {}) do
    for gid in pairs(set.listed) do
      learn(gid)
    end
    local is_sheet = set.given.image ~= nil -- a collection lists all its tiles, and its ids may have gaps
    if is_sheet and (properties.any(layer.properties) or properties.any(set.properties)) then
      for gid = set.first, set.first + set.count - 1 do
        if not set.listed[gid] then learn(gid) end
      end
    end
  end
  return legend
end

--- The legend without the tags that only unused tiles have.
---@param legend table<integer, steer.TileKind>
---@param used table<integer, steer.tiled.Meaning>
---@return table<integer, steer.TileKind>
local function without_spare_tags(legend, used)
  local lean, is_used = {}, {}
  for gid in pairs(used) do
    for _, name in ipairs(legend[gid] and legend[gid].tags or {}) do
      is_used[name] = true
    end
  end
  for gid, kind in pairs(legend) do
    local tags = {}
    for _, name in ipairs(kind.tags) do
      tags[#tags + 1] = is_used[name] and name or nil
    end
    lean[gid] = { solid = kind.solid, speed = kind.speed, cost = kind.cost, tags = tags }
  end
  return lean
end

---@param where string
---@param island steer.tiled.Island
---@param gids table<integer, integer>
---@return integer[]
local function flatten(where, island, gids)
  if island.width > MOST_TILES / island.height then
    check.fail(where, ("it spans over %d tiles; split it into several layers"):format(MOST_TILES))
  end
  local cells = {}
  for i = 1, island.width * island.height do
    cells[i] = 0
  end
  for _, chunk in ipairs(island.chunks) do
    for row = 0, chunk.height - 1 do
      local from, to = row * chunk.width, (chunk.y - island.y + row) * island.width + chunk.x - island.x
      for column = 1, chunk.width do
        cells[to + column] = gids[chunk.values[from + column]]
      end
    end
  end
  return cells
end

---@param plan steer.tiled.Plan
---@param layer steer.tiled.Layer
---@param chunk steer.tiled.Chunk
---@param index integer
---@param meaning steer.tiled.Meaning
local function add_parts(plan, layer, chunk, index, meaning)
  local _, flips = tilesets.split(layer.where, chunk.values[index])
  local drawing, drawn = tilesets.drawing(meaning.picture, flips, plan.grid), {}
  for i, each in ipairs(meaning.parts) do
    drawn[i] = { shape = shapes.transformed(each.shape, drawing), options = each.options }
  end
  plan:add_parts(layer, drawn, data.place(chunk, index))
end

---@param plan steer.tiled.Plan
---@param layer steer.tiled.Layer
---@param used table<integer, steer.tiled.Meaning>
---@return boolean
local function needs_tiles(plan, layer, used)
  local is_square, has_kinds, has_effect = plan.grid.width == plan.grid.height, false, false
  for _, meaning in pairs(used) do
    local kind = meaning.kind
    has_kinds = has_kinds or kind ~= nil
    local is_slow = kind ~= nil and (kind.speed or kind.cost) ~= nil and not layer.has_parallax
    has_effect = has_effect or is_slow or (kind ~= nil and kind.solid == true)
  end
  local own = layer.properties[#layer.properties]
  if has_effect and type(own.given.tags) == "number" then properties.names({ own }, "tags", true) end
  if has_effect and not is_square then
    check.fail(
      layer.where,
      "solid or slow tiles must be square; make Tile Width and Tile Height equal in Map > Map Properties, "
        .. "or draw the walls as objects"
    )
  end
  -- A layer that only looks like something is no reason to refuse a map.
  return has_effect or (is_square and not layer.has_parallax and (has_kinds or properties.any(layer.properties)))
end

---@param plan steer.tiled.Plan
---@param layer steer.tiled.Layer
---@param chunks steer.tiled.Chunk[]
return function(plan, layer, chunks)
  local used, gids = survey(plan, layer, chunks)
  if needs_tiles(plan, layer, used) then
    local cell, legend = plan.grid.width, legend_of(plan, layer, used)
    for _, island in ipairs(islands_of(chunks)) do
      local origin, cells = { layer.x + island.x * cell, layer.y + island.y * cell }, flatten(layer.where, island, gids)
      local def = { cell = cell, origin = origin, columns = island.width, data = cells, legend = legend }
      local call = { "tiles", def, drop_spare_tags = function() def.legend = without_spare_tags(legend, used) end }
      plan:add({ where = layer.where, layer = layer, name = layer.name }, { call })
    end
  end
  for _, chunk in ipairs(chunks) do
    for index, value in ipairs(chunk.values) do
      local meaning = used[gids[value]]
      if meaning and meaning.parts[1] then add_parts(plan, layer, chunk, index, meaning) end
    end
  end
end
