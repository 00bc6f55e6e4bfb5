-- The calls that make walls and areas of Tiled's shapes.
local part, steer = ...
local shapes, regions_of, tangles_of = part "tiled_shapes", part "tiled_regions", part "tiled_tangles"
local obstacles = {}

local MOST_POINTS = 1024 -- in a polygon that is put together here, as a world checks each edge against each
local PRECISION = 2 ^ -20 -- of a coordinate, a few times what a world's floats resolve

---@alias steer.tiled.Options steer.TileKind for an area, or only the tags for a wall

---@param corners number[][]
---@param options steer.tiled.Options
---@return steer.tiled.Call
local function ellipse_call(corners, options)
  local first = steer.vec(corners[1])
  local across, down = (steer.vec(corners[2]) - first) / 2, (steer.vec(corners[4]) - first) / 2
  local center, radius = first + across + down, across:length()
  if shapes.close(radius, down:length()) and shapes.close(across:unit():dot(down), 0) then
    return { "circle", center, radius, options }
  end
  local points = {}
  for i = 1, shapes.ROUND_SIDES do
    local cos, sin = shapes.round_direction(i)
    points[i] = center + across * cos + down * sin
  end
  return { "polygon", points, options }
end

--- Whether a world's floats could flatten it.
---@param points number[][]
---@return boolean
local function is_sliver(points)
  local first, twice_area, length, farthest = points[1], 0, 0, 0
  for i, a in ipairs(points) do
    local b = points[i % #points + 1]
    twice_area = twice_area + (a[1] - first[1]) * (b[2] - first[2]) - (a[2] - first[2]) * (b[1] - first[1])
    length = length + math.abs(b[1] - a[1]) + math.abs(b[2] - a[2])
    farthest = math.max(farthest, math.abs(a[1]), math.abs(a[2]))
  end
  return math.abs(twice_area) <= length * math.min(farthest * PRECISION, 1)
end

--- Walls along a line; an area has no use for them.
---@param calls steer.tiled.Call[] to add to
---@param points number[][]
---@param options steer.tiled.Options
local function add_line(calls, points, options)
  for i = 2, options.solid == false and 0 or #points do
    calls[#calls + 1] = { "wall", points[i - 1], points[i], options }
  end
end

--- Rounding to floats can make a polygon touch itself after all. Then it is given in trapezoids.
---@param edges steer.tiled.Edge[]
---@param crossings number[] the y of each place where two cross
---@param options steer.tiled.Options
---@return steer.tiled.Call[]
function obstacles.enclosed(edges, crossings, options)
  local calls = {}
  for i, points in ipairs(regions_of(edges, crossings, MOST_POINTS)) do
    calls[i] = { "polygon", points, options }
    calls[i].in_pieces = function()
      local pieces, own_edges, own_crossings = {}, tangles_of(points)
      for _, piece in ipairs(regions_of(own_edges, own_crossings, 0)) do
        if is_sliver(piece) then
          add_line(pieces, piece, options)
        else
          pieces[#pieces + 1] = { "polygon", piece, options }
        end
      end
      return pieces
    end
  end
  return calls
end

--- What Tiled fills, and walls where it draws only a line.
---@param points number[][]
---@param options steer.tiled.Options
---@return steer.tiled.Call[]
local function untangled(points, options)
  local edges, crossings, doubled = tangles_of(points)
  local calls = obstacles.enclosed(edges, crossings, options)
  for _, ends in ipairs(doubled) do
    add_line(calls, ends, options)
  end
  return calls
end

---@param shape steer.tiled.Shape
---@param options steer.tiled.Options
---@return steer.tiled.Call[]
function obstacles.of(shape, options)
  local calls, points, box = {}, shape.points, shapes.as_box(shape)
  if box then
    local is_flat_area = options.solid == false and (box[3] == 0 or box[4] == 0)
    calls[1] = not is_flat_area and { "box", box[1], box[2], box[3], box[4], options } or nil
  elseif shape.form == "ellipse" then
    calls[1] = ellipse_call(points, options)
  elseif shape.form == "polygon" or options.solid == false then
    calls[1] = { "polygon", points, options, in_pieces = function() return untangled(points, options) end }
  else
    add_line(calls, points, options)
  end
  return calls
end

return obstacles
