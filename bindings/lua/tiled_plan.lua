-- The calls that a Tiled map comes to, which are made all together or not at all.
local part = ...
local check, tilesets = part "tiled_check", part "tiled_tilesets"
local shapes, obstacles, sti = part "tiled_shapes", part "tiled_obstacles", part "tiled_sti"
local unpack = table.unpack or unpack

--- The name of a World's method, then its arguments.
---@class steer.tiled.Call
---@field [integer] any
---@field in_pieces? fun(): steer.tiled.Call[] for a polygon whose outline the world refuses
---@field drop_spare_tags? fun() takes out the tags that the map can do without

---@alias steer.tiled.Step { source: steer.tiled.Source, call: steer.tiled.Call }

---@class steer.tiled.Source what in the map a call stands for
---@field where string
---@field layer steer.tiled.Layer
---@field object table?
---@field name string?

---@class steer.tiled.Plan
---@field grid steer.tiled.Grid
---@field tilesets steer.tiled.Tileset[]
---@field private steps steer.tiled.Step[]
---@field private links steer.tiled.Step[] made last, so that their ends are checked against all walls
local Plan = {}
Plan.__index = Plan

---@param source steer.tiled.Source
---@param calls steer.tiled.Call[]
function Plan:add(source, calls)
  if source.layer.has_parallax then
    check.fail(
      source.where,
      "with parallax it has no fixed place; set the Parallax Factor of the layer and its groups to 1"
    )
  end
  for _, call in ipairs(calls) do
    table.insert(call[1] == "link" and self.links or self.steps, { source = source, call = call })
  end
end

--- For the tile in one cell.
---@param layer steer.tiled.Layer
---@param parts steer.tiled.Part[] from the cell's base
---@param column integer
---@param row integer
function Plan:add_parts(layer, parts, column, row)
  local source = { where = ("%s, the tile at %d, %d"):format(layer.where, column, row), layer = layer }
  local left, bottom = self.grid.base(column, row)
  for _, each in ipairs(parts) do
    self:add(source, obstacles.of(shapes.moved(each.shape, layer.x + left, layer.y + bottom), each.options))
  end
end

---@param world steer.World
---@param source steer.tiled.Source
---@param call steer.tiled.Call
---@param all steer.TiledEntry[]
local function make(world, source, call, all)
  local ok, thing = pcall(world[call[1]], world, unpack(call, 2))
  if ok then
    local name = source.name ~= "" and source.name or nil
    local layer, object = sti.original(source.layer.given), sti.original(source.object)
    all[#all + 1] = {
      thing = thing,
      name = name,
      layer = layer --[[@as table]],
      object = object,
    }
  elseif call.in_pieces and not pcall(world.polygon, world, call[2]) then -- so its options are not the cause
    for _, piece in ipairs(call.in_pieces()) do
      make(world, source, piece, all)
    end
  else
    check.fail(source.where, tostring(thing))
  end
end

---@private
---@param world steer.World
---@return steer.TiledEntry[]
function Plan:make_all(world)
  local all = {}
  for _, steps in ipairs { self.steps, self.links } do
    for _, step in ipairs(steps) do
      make(world, step.source, step.call, all)
    end
  end
  return all
end

---@param world steer.World
---@return steer.TiledEntry[]
function Plan:carry_out(world)
  -- Removing what was made would not do: tags' names and ids' generations would stay.
  local before = world:save()
  local ok, all = pcall(self.make_all, self, world)
  if not ok then -- perhaps only for want of room for the tags of tiles that are never placed
    world:restore(before)
    for _, step in ipairs(self.steps) do
      if step.call.drop_spare_tags then step.call.drop_spare_tags() end
    end
    ok, all = pcall(self.make_all, self, world)
  end
  if ok then return all end
  world:restore(before)
  error(all, 0)
end

---@param map table
---@param grid steer.tiled.Grid
---@return steer.tiled.Plan
return function(map, grid)
  return setmetatable({ grid = grid, tilesets = tilesets.of(map), steps = {}, links = {} }, Plan)
end
