-- Where Tiled draws the cells and objects of a map, in each orientation.
local part = ...
local check = part "tiled_check"
local grids = {}
local floor = math.floor

---@class steer.tiled.Grid
---@field orientation string
---@field width number of a cell
---@field height number
---@field corners number[][] of a cell, from the bottom left of the box round it, where a tile's picture stands
---@field base steer.tiled.Transform from a column and row to that point
---@field origin number the x at which an object's 0, 0 is drawn
---@field project steer.tiled.Transform from an offset in objects' coordinates to one in pixels
---@field unproject steer.tiled.Transform

---@type steer.tiled.Transform
local function unchanged(x, y) return x, y end

---@param width number
---@param height number
---@return steer.tiled.Grid
function grids.orthogonal(width, height)
  return {
    orientation = "orthogonal",
    width = width,
    height = height,
    corners = { { 0, -height }, { width, -height }, { width, 0 }, { 0, 0 } },
    base = function(column, row) return column * width, (row + 1) * height end,
    origin = 0,
    project = unchanged,
    unproject = unchanged,
  }
end

--- Objects are measured along the two axes, with a cell's height for a cell's side.
---@param width number
---@param height number
---@param rows integer
---@return steer.tiled.Grid
function grids.isometric(width, height, rows)
  local origin = floor(rows * width / 2)
  return {
    orientation = "isometric",
    width = width,
    height = height,
    corners = { { width / 2, -height }, { width, -height / 2 }, { width / 2, 0 }, { 0, -height / 2 } },
    base = function(column, row) return origin + (column - row - 1) * width / 2, (column + row + 2) * height / 2 end,
    origin = origin,
    project = function(x, y) return (x - y) * width / (2 * height), (x + y) / 2 end,
    unproject = function(x, y) return y + x * height / width, y - x * height / width end,
  }
end

--- Tiled did so before 1.10.1, which tells only if the side of a hexagon is odd.
---@param map table
---@return boolean
local function rounds_cells_to_even(map)
  local major, minor, patch = tostring(map.tiledversion):match "^(%d+)%.(%d+)%.?(%d*)"
  return major ~= nil and (tonumber(major) * 100 + tonumber(minor)) * 100 + (tonumber(patch) or 0) < 11001
end

---@param map table
---@param key string
---@param default string
---@param other string
---@return boolean
local function is_other(map, key, default, other)
  local value = check.string("the map", map, key, default)
  if value ~= default and value ~= other then
    check.wrong("the map", key, ("'%s' or '%s'"):format(default, other), value)
  end
  return value == other
end

--- A staggered map's diamond is a hexagon with two sides of no length. `along` is the stagger axis.
---@param map table
---@param width number
---@param height number
---@return steer.tiled.Grid
local function staggered(map, width, height)
  local side = map.orientation == "hexagonal" and check.count("the map", map, "hexsidelength", 0) or 0
  local turned = is_other(map, "staggeraxis", "y", "x") and function(x, y) return y, x end or unchanged
  local shifted = is_other(map, "staggerindex", "odd", "even") and 0 or 1
  local across, along = turned(width, height)
  if side > along or across < 2 or along < 2 then
    check.fail("the map", "its cells have no shape; mend the tile size or Tile Side Length in Map > Map Properties")
  end
  local is_rounded = rounds_cells_to_even(map)
  if is_rounded then along = along - along % 2 end
  local half, tip = floor(across / 2), floor(math.max(along - side, 0) / 2)
  local step = tip + side
  local _, bottom = turned(2 * half, is_rounded and along or step + tip)
  local corners = { { half, 0 }, { 2 * half, tip }, { 2 * half, step }, { half, step + tip }, { 0, step }, { 0, tip } }
  if side == 0 then corners = { corners[1], corners[2], corners[4], corners[5] } end
  for _, corner in ipairs(corners) do
    local x, y = turned(corner[1], corner[2])
    corner[1], corner[2] = x, y - bottom
  end
  ---@type steer.tiled.Transform
  local function base(column, row)
    local place, line = turned(column, row)
    local x, y = turned((2 * place + (line % 2 == shifted and 1 or 0)) * half, line * step)
    return x, y + bottom
  end
  local grid = grids.orthogonal(width, height)
  grid.orientation, grid.corners, grid.base = map.orientation, corners, base
  return grid
end

---@param map table
---@return steer.tiled.Grid
function grids.of(map)
  local orientation = check.string("the map", map, "orientation")
  local width, height = check.size("the map", map, "tilewidth"), check.size("the map", map, "tileheight")
  if orientation == "orthogonal" then return grids.orthogonal(width, height) end
  if orientation == "isometric" then return grids.isometric(width, height, check.count("the map", map, "height")) end
  if orientation == "staggered" or orientation == "hexagonal" then return staggered(map, width, height) end
  local why = "%s maps are not supported; choose another Orientation in Map > Map Properties"
  error(why:format(check.shown(orientation)), 0)
end

return grids
