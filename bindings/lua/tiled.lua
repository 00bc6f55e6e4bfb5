-- world:tiled: walls, ground, paths and links from the table that the Tiled editor exports as Lua.
local part = ...
local check, properties, new_plan = part "tiled_check", part "tiled_properties", part "tiled_plan"
local grids, sti, data = part "tiled_grid", part "tiled_sti", part "tiled_data"
local plan_objects, plan_squares, plan_cells = part "tiled_object_layer", part "tiled_tile_layer", part "tiled_cells"

local SOLID = properties.of("the option 'solid'", { properties = { solid = true } })
local DEEPEST = 100 -- groups in groups

--- A layer, with all that it has from the groups round it.
---@class steer.tiled.Layer
---@field given table
---@field name string
---@field where string
---@field x number
---@field y number
---@field has_parallax boolean
---@field properties steer.tiled.Properties
---@field depth integer

---@param options any
---@return string[] solid
---@return function? decompress
local function read_options(options)
  if options == nil then return {}, nil end
  if type(options) ~= "table" then error("'options' must be a table, got " .. type(options), 0) end
  for key in pairs(options) do
    if key ~= "solid" and key ~= "decompress" then
      error("unknown key " .. check.shown(key) .. "; did you mean 'solid' or 'decompress'?", 0)
    end
  end
  local solid, decompress, count = options.solid, options.decompress, 0
  if decompress ~= nil and type(decompress) ~= "function" then
    error("'decompress' must be a function, got " .. type(decompress), 0)
  end
  if type(solid) ~= "table" then solid = { solid } end
  for _ in pairs(solid) do
    count = count + 1
    if type(solid[count]) ~= "string" then error("'solid' must be a layer's name, or a list of names", 0) end
  end
  return solid, decompress
end

---@param map any
local function check_map(map)
  local wanted = "'map' must be the table that a Lua export from Tiled returns, as in require \"level\""
  if type(map) ~= "table" then error(wanted .. "; got " .. type(map), 0) end
  if map.layers == nil then error(wanted .. "; this one has no 'layers'", 0) end
end

---@param given table
---@param parent steer.tiled.Layer
---@return steer.tiled.Layer
local function read_layer(given, parent)
  local name = check.string("a layer", given, "name", "")
  local where = "layer " .. check.shown(name ~= "" and name or given.id or name)
  if parent.depth == DEEPEST then check.fail(where, "groups nest at most " .. DEEPEST .. " deep") end
  local has_parallax = check.number(where, given, "parallaxx", 1) ~= 1
    or check.number(where, given, "parallaxy", 1) ~= 1
  return {
    given = given,
    name = name,
    where = where,
    x = parent.x + check.number(where, given, "offsetx", 0),
    y = parent.y + check.number(where, given, "offsety", 0),
    has_parallax = parent.has_parallax or has_parallax,
    properties = properties.merged(parent.properties, properties.of(where, given)),
    depth = parent.depth + 1,
  }
end

--- The tile and object layers, from the bottom up.
---@param map table
---@param grid steer.tiled.Grid
---@param solid string[]
---@return steer.tiled.Layer[]
local function layers_of(map, grid, solid)
  local layers, found, is_sti = {}, {}, sti.has_loaded(map)
  local function visit(group)
    for _, given in ipairs(check.list(group.where, group.given, "layers")) do
      local layer = read_layer(given, group)
      for _, name in ipairs(given.type ~= "imagelayer" and solid or {}) do
        if layer.name == name or (is_sti and sti.is_under(layer.name, name)) then
          found[name], layer.properties = true, properties.merged(layer.properties, SOLID)
        end
      end
      if given.type == "group" then
        visit(layer)
      elseif given.type == "tilelayer" or given.type == "objectgroup" then
        layers[#layers + 1] = layer
      elseif given.type ~= "imagelayer" then
        check.wrong(layer.where, "type", "'tilelayer', 'objectgroup', 'imagelayer' or 'group'", given.type)
      end
    end
  end
  local root = { given = map, where = "the map", x = 0, y = 0, properties = {}, depth = 0 }
  if is_sti then
    root.given = { layers = sti.layers(map, grid) }
    root.x, root.y = check.number("the map", map, "offsetx", 0), check.number("the map", map, "offsety", 0)
  end
  visit(root)
  for _, name in ipairs(solid) do
    if not found[name] then
      error("'solid' names " .. check.shown(name) .. ", but no tile layer, object layer or group has that name", 0)
    end
  end
  return layers
end

---@param world steer.World
---@param map any
---@param options any
---@return table<string, any>, steer.TiledEntry[]
local function import(world, map, options)
  check_map(map)
  local grid, solid, decompress = grids.of(map), read_options(options)
  local plan, plan_tiles = new_plan(map, grid), grid.orientation == "orthogonal" and plan_squares or plan_cells
  for _, layer in ipairs(layers_of(map, grid, solid)) do
    if layer.given.type == "tilelayer" then
      plan_tiles(plan, layer, data.chunks(layer, decompress))
    else
      plan_objects(plan, layer)
    end
  end
  local named, all = {}, plan:carry_out(world)
  for _, entry in ipairs(all) do
    if entry.name and not named[entry.name] then named[entry.name] = entry.thing end
  end
  return named, all
end

---@param world steer.World
---@param map table
---@param options? steer.TiledOptions
---@return table<string, any>? named
---@return steer.TiledEntry[]|string all or why not, for classes/tiled.c to raise
return function(world, map, options)
  local ok, named, all = pcall(import, world, map, options)
  if ok then return named, all end
  return nil, tostring(named)
end
