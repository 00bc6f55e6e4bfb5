-- Covers what some edges enclose with few polygons that a world takes: none has a hole or touches itself.
local part = ...
local trapezoids_of = part "tiled_trapezoids"

local STRAIGHT = 1e-7 -- pixels off a line

---@class steer.tiled.Region a set of trapezoids, in a union-find forest
---@field after table<integer, integer> the next point of its outline, clockwise
---@field size integer how many those are
---@field first integer the top left one
---@field parent steer.tiled.Region?

---@param trapezoid steer.tiled.Trapezoid
---@return steer.tiled.Region
local function region_of(trapezoid)
  local after = { [trapezoid.top_right] = trapezoid.bottom_right, [trapezoid.bottom_left] = trapezoid.top_left }
  for point = trapezoid.top_left, trapezoid.top_right - 1 do
    after[point] = point + 1
  end
  for point = trapezoid.bottom_left + 1, trapezoid.bottom_right do
    after[point] = point - 1
  end
  local size = trapezoid.top_right - trapezoid.top_left + trapezoid.bottom_right - trapezoid.bottom_left + 2
  return { after = after, size = size, first = trapezoid.top_left }
end

---@param region steer.tiled.Region
---@return steer.tiled.Region
local function root_of(region)
  local parent = region.parent
  if parent then return root_of(parent) end
  return region
end

--- Two neighbors make a simple polygon if they meet in one unbroken run, which has one more point than edges.
---@param large steer.tiled.Region
---@param small steer.tiled.Region
---@param most_points integer
local function try_joining(large, small, most_points)
  if large.size < small.size then
    large, small = small, large
  end
  local after, shared, meetings = large.after, {}, 0
  for point, following in pairs(small.after) do
    if after[point] then meetings = meetings + 1 end
    if after[following] == point then shared[#shared + 1] = point end
  end
  local size = large.size + small.size - 2 * #shared
  if meetings ~= #shared + 1 or size > most_points then return end
  for _, point in ipairs(shared) do
    after[small.after[point]], small.after[point] = nil, nil
  end
  for point, following in pairs(small.after) do
    after[point] = following
  end
  large.size, large.first, small.parent = size, math.min(large.first, small.first), large
end

---@param region steer.tiled.Region
---@param points number[][]
---@return number[][]
local function corners_of(region, points)
  local corners, index = { points[region.first] }, region.after[region.first]
  while index ~= region.first do
    local a, b, c = corners[#corners], points[index], points[region.after[index]]
    local dx, dy = c[1] - a[1], c[2] - a[2]
    local off_line = (b[1] - a[1]) * dy - (b[2] - a[2]) * dx
    if math.abs(off_line) > STRAIGHT * (math.abs(dx) + math.abs(dy)) then corners[#corners + 1] = b end
    index = region.after[index]
  end
  return corners
end

---@param edges steer.tiled.Edge[]
---@param crossings number[] the y of each place where two cross
---@param most_points integer trapezoids are not joined past this
---@return number[][][] polygons
return function(edges, crossings, most_points)
  local trapezoids, points = trapezoids_of(edges, crossings)
  local regions, above, polygons = {}, {}, {}
  for i, trapezoid in ipairs(trapezoids) do
    regions[i] = region_of(trapezoid)
    for point = trapezoid.top_left, trapezoid.top_right - 1 do
      local own, other = root_of(regions[i]), above[point] and root_of(above[point])
      if other and other ~= own then try_joining(other, own, most_points) end
    end
    for point = trapezoid.bottom_left, trapezoid.bottom_right - 1 do
      above[point] = regions[i]
    end
  end
  for _, region in ipairs(regions) do
    if not region.parent then polygons[#polygons + 1] = corners_of(region, points) end
  end
  return polygons
end
